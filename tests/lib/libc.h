/* SPDX-License-Identifier: GPL-2.0 */
/* From the C library, whose headers do not mix with the kernel's. */

void *calloc(size_t count, size_t size);
void free(void *block);
int atoi(const char *text);
int rand(void);
int printf(const char *format, ...);
int clock_gettime(int clock, long time[2]);
