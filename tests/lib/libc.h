/* SPDX-License-Identifier: GPL-2.0 */
/* From the C library, whose headers do not mix with the kernel's. */

void *calloc(size_t count, size_t size);
void free(void *block);
int atoi(const char *text);
int rand(void);
int printf(const char *format, ...);
int clock_gettime(int clock, long time[2]);

/* The CPU time of this thread so far. */
static inline long thread_ns(void)
{
	const int clock_thread_cputime_id = 3;
	long time[2];

	clock_gettime(clock_thread_cputime_id, time);
	return time[0] * 1000000000 + time[1];
}
