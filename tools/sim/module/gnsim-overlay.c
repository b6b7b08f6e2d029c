// SPDX-License-Identifier: GPL-2.0
/* Changes the board of a running guest, so that one boot serves many tests. */

#include <linux/of.h>
#include <linux/slab.h>
#include <linux/string.h>
#include <linux/version.h>

#include "gnsim.h"

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 6, 0)
#define of_overlay_fdt_apply(blob, size, id, base) of_overlay_fdt_apply(blob, size, id)
#endif

static ssize_t gnsim_plug(struct file *file, const char __user *buf, size_t count, loff_t *pos)
{
	void *blob = vmemdup_user(buf, count);
	int id, ret;

	if (IS_ERR(blob))
		return PTR_ERR(blob);

	ret = of_overlay_fdt_apply(blob, count, &id, NULL);
	kvfree(blob);
	return ret ?: count;
}

static ssize_t gnsim_unplug(struct file *file, const char __user *buf, size_t count, loff_t *pos)
{
	return of_overlay_remove_all() ?: count;
}

static const struct file_operations gnsim_plug_fops = {
	.write = gnsim_plug,
};

static const struct file_operations gnsim_unplug_fops = {
	.write = gnsim_unplug,
};

void gnsim_overlay_init(void)
{
	debugfs_create_file("plug", 0200, gnsim_dir, NULL, &gnsim_plug_fops);
	debugfs_create_file("unplug", 0200, gnsim_dir, NULL, &gnsim_unplug_fops);
}
