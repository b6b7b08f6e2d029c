// SPDX-License-Identifier: GPL-2.0
/*
 * The LED trigger "gnsim", which fires when a process writes a brightness to
 * the debugfs file gnsim/trigger. Like the mmc trigger, it sets the brightness
 * in the context of a user process.
 */

#include <linux/leds.h>

#include "gnsim.h"

static struct led_trigger gnsim_trigger = { .name = "gnsim" };

static int gnsim_trigger_fire(void *data, u64 level)
{
	led_trigger_event(&gnsim_trigger, level);
	return 0;
}
DEFINE_DEBUGFS_ATTRIBUTE(gnsim_trigger_fops, NULL, gnsim_trigger_fire, "%llu\n");

int gnsim_trigger_init(struct dentry *dir)
{
	debugfs_create_file_unsafe("trigger", 0200, dir, NULL, &gnsim_trigger_fops);

	return led_trigger_register(&gnsim_trigger);
}
