// SPDX-License-Identifier: GPL-2.0
/*
 * Applies and removes device-tree overlays in a running guest, so that many
 * tests can share one boot. Writing a compiled overlay to the debugfs file
 * gnsim/plug applies it. Any write to gnsim/unplug removes all overlays.
 */

#include <linux/of.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "gnsim.h"

/*
 * of_overlay_remove_all() corrupts the kernel's list of overlays, so keep the
 * IDs here and remove the overlays one at a time.
 */
static int gnsim_overlays[8];
static unsigned int gnsim_plugged;

static ssize_t gnsim_plug(struct file *file, const char __user *buf, size_t count, loff_t *pos)
{
	void *blob;
	int ret;

	if (gnsim_plugged == ARRAY_SIZE(gnsim_overlays))
		return -ENOSPC;

	blob = vmemdup_user(buf, count);
	if (IS_ERR(blob))
		return PTR_ERR(blob);

	ret = of_overlay_fdt_apply(blob, count, &gnsim_overlays[gnsim_plugged++], NULL);
	kvfree(blob);
	return ret ?: count;
}

static ssize_t gnsim_unplug(struct file *file, const char __user *buf, size_t count, loff_t *pos)
{
	int ret = 0;

	while (gnsim_plugged && !ret)
		ret = of_overlay_remove(&gnsim_overlays[--gnsim_plugged]);

	return ret ?: count;
}

static const struct file_operations gnsim_plug_fops = {
	.write = gnsim_plug,
};

static const struct file_operations gnsim_unplug_fops = {
	.write = gnsim_unplug,
};

void gnsim_overlay_init(struct dentry *dir)
{
	debugfs_create_file("plug", 0200, dir, NULL, &gnsim_plug_fops);
	debugfs_create_file("unplug", 0200, dir, NULL, &gnsim_unplug_fops);
}
