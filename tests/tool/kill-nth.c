// SPDX-License-Identifier: GPL-2.0
/*
 * A library for LD_PRELOAD that ends one chosen process of a run.
 *
 * Each program that starts appends its name to the file $KILL_LOG. So does each
 * forked shell, as "fork". If that makes $KILL_NTH entries, the process is killed,
 * or exits with the status $KILL_STATUS as a program that is out of memory does.
 */

#define _GNU_SOURCE
#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define ENTRY_SIZE	16

static void count(const char *name)
{
	int log = open(getenv("KILL_LOG"), O_WRONLY | O_APPEND | O_CLOEXEC);
	int status = atoi(getenv("KILL_STATUS"));
	char entry[ENTRY_SIZE] = { };
	off_t number;

	memcpy(entry, name, strnlen(name, sizeof(entry)));
	if (write(log, entry, sizeof(entry)) != sizeof(entry))
		abort();

	number = lseek(log, 0, SEEK_CUR) / ENTRY_SIZE;
	close(log);
	if (number != atoi(getenv("KILL_NTH")))
		return;

	if (status)
		_exit(status);
	raise(SIGKILL);
}

static void count_fork(void)
{
	count("fork");
}

static void __attribute__((constructor)) start(void)
{
	if (strcmp(program_invocation_short_name, "dash"))
		count(program_invocation_short_name);
	else if (getenv("KILL_FORKS"))
		pthread_atfork(NULL, NULL, count_fork);
}
