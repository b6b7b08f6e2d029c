// SPDX-License-Identifier: GPL-2.0
/*
 * The guest's init process. It receives requests from the host, makes the
 * requested system calls and returns the results. The host's side of the
 * protocol is in gnsim/guest.py.
 *
 * Usage: agent RECORDER.ko PARAMETERS LINK
 *
 * The agent loads the recorder module with PARAMETERS, and then opens the file
 * LINK to communicate with the host.
 */

#define _GNU_SOURCE
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <linux/types.h>
#include <net/if.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mount.h>
#include <sys/reboot.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

/* The order must match Op in gnsim/guest.py. */
enum op {
	OPEN, CLOSE, READ, WRITE, SEEK, FSYNC, LIST, MKDIR, MOUNT, INSMOD, RMMOD,
	SLEEP, PTY, SPAWN, WAIT, KILL, POWEROFF,
};

/* A request has up to three arguments, and is followed by @len bytes of data. */
struct request {
	__s64 op, len, a, b, c;
};

/* @ret is the result or a negative error number. @len bytes of data follow. */
struct reply {
	__s64 ret, len;
};

static char data[4 << 20];
static sigset_t sigchld;

static void die(const char *what)
{
	perror(what);
	reboot(RB_POWER_OFF);
	exit(1);
}

/* Write (if @out is set) or read exactly @len bytes. */
static void transfer(int fd, void *buf, size_t len, int out)
{
	ssize_t n;

	for (; len; len -= n, buf = (char *)buf + n) {
		n = out ? write(fd, buf, len) : read(fd, buf, len);
		if (n <= 0)
			die("link to the host");
	}
}

static char *next_string(char *string)
{
	return string + strlen(string) + 1;
}

static long insmod(const char *path, const char *parameters)
{
	int fd = open(path, O_RDONLY);
	long ret;

	if (fd < 0)
		return -1;

	ret = syscall(SYS_finit_module, fd, parameters, 0);
	close(fd);
	return ret;
}

/* SIGUSR2 powers the guest off, as it does with BusyBox's init. */
static void power_off(int signal)
{
	reboot(RB_POWER_OFF);
}

/* Bring up the loopback interface, unless the kernel has no networking. */
static void enable_loopback(void)
{
	struct ifreq request = { .ifr_name = "lo", .ifr_flags = IFF_UP };
	int fd = socket(AF_INET, SOCK_DGRAM, 0);

	if (fd < 0)
		return;

	if (ioctl(fd, SIOCSIFFLAGS, &request))
		die("lo");
	close(fd);
}

static long open_pty(void)
{
	int fd = posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);

	return fd < 0 || unlockpt(fd) ? -1 : fd;
}

/*
 * Start a shell command in a new session, with its output on @fd. If @fd is the
 * master of a pseudo-terminal, the command also reads its input from that
 * terminal.
 */
static long spawn(const char *command, int fd)
{
	pid_t pid = fork();
	const char *terminal;

	if (pid)
		return pid;

	setsid();
	sigprocmask(SIG_UNBLOCK, &sigchld, NULL);
	terminal = ptsname(fd);
	dup2(open(terminal ? terminal : "/dev/null", O_RDWR | O_CLOEXEC), 0);
	dup2(terminal ? 0 : fd, 1);
	dup2(1, 2);
	execl("/bin/sh", "sh", "-c", command, NULL);
	_exit(127);
}

static struct timespec to_timespec(__s64 ns)
{
	return (struct timespec){ ns / 1000000000, ns % 1000000000 };
}

static __s64 now(void)
{
	struct timespec t;

	clock_gettime(CLOCK_MONOTONIC, &t);
	return t.tv_sec * 1000000000LL + t.tv_nsec;
}

/* Return the wait status of @pid, or fail with ETIMEDOUT after @ns. */
static long wait_for(pid_t pid, __s64 ns)
{
	__s64 end = now() + ns;
	struct timespec left;
	int status, ret;

	while (!(ret = waitpid(pid, &status, WNOHANG))) {
		ns = end - now();
		if (ns <= 0) {
			errno = ETIMEDOUT;
			return -1;
		}
		left = to_timespec(ns);
		sigtimedwait(&sigchld, NULL, &left);
	}

	return ret < 0 ? -1 : status;
}

static long serve(const struct request *r)
{
	struct timespec t = to_timespec(r->a);

	switch (r->op) {
	case OPEN:
		return open(data, r->a | O_CLOEXEC, 0755);
	case CLOSE:
		return close(r->a);
	case READ:
		return read(r->a, data, r->b);
	case WRITE:
		return write(r->a, data, r->len);
	case SEEK:
		return lseek(r->a, r->b, r->c);
	case FSYNC:
		return fsync(r->a);
	case LIST:
		return syscall(SYS_getdents64, r->a, data, sizeof(data));
	case MKDIR:
		return mkdir(data, 0755);
	case MOUNT:
		return mount(data, next_string(data), next_string(next_string(data)), r->a, NULL);
	case INSMOD:
		return insmod(data, "");
	case RMMOD:
		return syscall(SYS_delete_module, data, O_NONBLOCK);
	case SLEEP:
		return nanosleep(&t, NULL);
	case PTY:
		return open_pty();
	case SPAWN:
		return spawn(data, r->a);
	case WAIT:
		return wait_for(r->b, r->a);
	case KILL:
		return kill(r->a, r->b);
	case POWEROFF:
		return reboot(RB_POWER_OFF);
	}

	errno = EINVAL;
	return -1;
}

int main(int argc, char **argv)
{
	struct request request;
	struct reply reply;
	int link, tries;

	if (argc < 4 || mount("none", "/sys", "sysfs", 0, NULL) ||
	    mount("none", "/sys/kernel/debug", "debugfs", 0, NULL) ||
	    mount("none", "/dev", "devtmpfs", 0, NULL))
		die("mount");
	if (insmod(argv[1], argv[2]))
		die(argv[1]);

	/* A virtio port appears shortly after its driver has loaded, so retry. */
	for (tries = 0; (link = open(argv[3], O_RDWR | O_CLOEXEC)) < 0; tries++) {
		if (tries == 1000)
			die(argv[3]);
		usleep(10000);
	}

	enable_loopback();
	signal(SIGUSR2, power_off);
	sigaddset(&sigchld, SIGCHLD);
	sigprocmask(SIG_BLOCK, &sigchld, NULL);
	setenv("PATH", "/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin", 1);

	for (;;) {
		transfer(link, &request, sizeof(request), 0);
		transfer(link, data, request.len, 0);
		data[request.len] = 0;

		reply.ret = serve(&request);
		reply.len = reply.ret > 0 && (request.op == READ || request.op == LIST) ?
			    reply.ret : 0;
		if (reply.ret < 0)
			reply.ret = -errno;

		transfer(link, &reply, sizeof(reply), 1);
		transfer(link, data, reply.len, 1);
	}
}
