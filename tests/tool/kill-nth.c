// SPDX-License-Identifier: GPL-2.0
/*
 * An LD_PRELOAD library that makes one chosen process of a command fail.
 * test_failures.py controls it with these environment variables:
 *
 * KILL_LOG:    Each program except dash appends its name to this file when it
 *              starts. The entries have a fixed size, so the file offset gives
 *              each process its number, starting at 1.
 * KILL_FORKS:  If this is set, each fork of dash also adds an entry, "fork".
 * KILL_NTH:    The process with this number fails. 0 selects no process.
 * KILL_STATUS: The process exits with this status, as a program does when it
 *              runs out of memory. If this is 0, it is killed with SIGKILL.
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
