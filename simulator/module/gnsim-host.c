// SPDX-License-Identifier: GPL-2.0
/*
 * The debugfs file gnsim/host, which connects the agent to the host's socket
 * under User-Mode Linux. A read blocks the whole guest kernel, so virtual time
 * does not advance until the host sends its next request.
 */

#include <linux/module.h>
#include <linux/sizes.h>
#include <linux/uaccess.h>

#include <os.h>

#include "gnsim.h"

static int host_fd = -1;
module_param(host_fd, int, 0);
MODULE_PARM_DESC(host_fd, "file descriptor of the socket to the host");

static char gnsim_bounce[SZ_64K];

static int gnsim_host_send(int len)
{
	int done, ret;

	for (done = 0; done < len; done += max(ret, 0)) {
		ret = os_write_file(host_fd, gnsim_bounce + done, len - done);
		if (ret < 0 && ret != -EINTR)
			return ret;
	}

	return len;
}

static ssize_t gnsim_host_read(struct file *file, char __user *buf, size_t count, loff_t *pos)
{
	int ret;

	do {
		ret = os_read_file(host_fd, gnsim_bounce, min(count, sizeof(gnsim_bounce)));
	} while (ret == -EINTR);

	if (ret > 0 && copy_to_user(buf, gnsim_bounce, ret))
		return -EFAULT;

	return ret;
}

static ssize_t gnsim_host_write(struct file *file, const char __user *buf, size_t count,
				loff_t *pos)
{
	count = min(count, sizeof(gnsim_bounce));

	if (copy_from_user(gnsim_bounce, buf, count))
		return -EFAULT;

	return gnsim_host_send(count);
}

static const struct file_operations gnsim_host_fops = {
	.read = gnsim_host_read,
	.write = gnsim_host_write,
};

/*
 * The agent can no longer reply during a shutdown. Answer the host's pending
 * request with the result that means "powered off", followed by the unread part
 * of the log.
 */
void gnsim_host_flush(void)
{
	static const s64 powered_off[] = { S64_MIN, 0 };

	memcpy(gnsim_bounce, powered_off, sizeof(powered_off));
	gnsim_host_send(sizeof(powered_off));

	while (gnsim_host_send(gnsim_drain(gnsim_bounce, sizeof(gnsim_bounce))) > 0)
		;
}

void gnsim_host_init(struct dentry *dir)
{
	debugfs_create_file("host", 0600, dir, NULL, &gnsim_host_fops);
}
