// SPDX-License-Identifier: GPL-2.0
/*
 * A load generator for the race tests. Several threads write and read randomly
 * chosen files until the program is killed.
 *
 * Usage: hammer SEED COUNTER PATH VALUE [PATH VALUE]...
 *
 * An empty VALUE means that PATH is read. The program counts its successful
 * writes in the file COUNTER. It prints every error, except for the errors that
 * are expected while a device is unbound or unavailable.
 */

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#define THREADS	6

static unsigned long *writes;
static char **pairs;
static int count;

static ssize_t access_file(const char *path, const char *value, unsigned int *seed)
{
	size_t len = strlen(value), part = 0;
	int fd = open(path, (len ? O_WRONLY : O_RDONLY) | (rand_r(seed) % 4 ? 0 : O_NONBLOCK));
	struct pollfd ready = { fd, POLLOUT };
	char buf[4096];
	ssize_t ret = 0;

	if (fd < 0)
		return -errno;

	/*
	 * Write a frame to a device node in two parts, and sometimes wait for
	 * it with fsync().
	 */
	if (len && !strncmp(path, "/dev/", 5)) {
		poll(&ready, 1, -1);
		part = rand_r(seed) % len;
		ret = write(fd, value, part);
	}
	if (ret >= 0)
		ret = len ? write(fd, value + part, len - part) : read(fd, buf, sizeof(buf));
	if (ret >= 0 && part % 4 == 1)
		ret = fsync(fd);
	if (ret < 0)
		ret = -errno;
	else if (len)
		__atomic_add_fetch(writes, 1, __ATOMIC_RELAXED);

	close(fd);
	return ret;
}

static void *hammer(void *arg)
{
	unsigned int seed = (unsigned long)arg;
	char **pair;
	ssize_t ret;

	for (;;) {
		pair = &pairs[rand_r(&seed) % count * 2];
		ret = access_file(pair[0], pair[1], &seed);
		if (ret == -ENOENT || ret == -ENODEV || ret == -EBUSY || ret == -ENXIO)
			usleep(100);
		else if (ret < 0)
			fprintf(stderr, "%s: %s\n", pair[0], strerror(-ret));
	}

	return NULL;
}

int main(int argc, char **argv)
{
	pthread_t thread;
	long i;

	writes = mmap(NULL, sizeof(*writes), PROT_READ | PROT_WRITE, MAP_SHARED,
		      open(argv[2], O_RDWR), 0);
	if (writes == MAP_FAILED) {
		perror(argv[2]);
		return 1;
	}

	pairs = argv + 3;
	count = (argc - 3) / 2;
	for (i = 0; i < THREADS; i++)
		pthread_create(&thread, NULL, hammer, (void *)(atol(argv[1]) * THREADS + i));

	return pthread_join(thread, NULL);
}
