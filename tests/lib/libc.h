/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Declarations of the C library functions that the native test programs use.
 * The library's own headers cannot be included together with the kernel's.
 */

void *calloc(size_t count, size_t size);
void free(void *block);
int atoi(const char *text);
int rand(void);
int printf(const char *format, ...);
int clock_gettime(int clock, long time[2]);

/* Return the CPU time that this thread has used, in nanoseconds. */
static inline long thread_ns(void)
{
	const int clock_thread_cputime_id = 3;
	long time[2];

	clock_gettime(clock_thread_cputime_id, time);
	return time[0] * 1000000000 + time[1];
}
