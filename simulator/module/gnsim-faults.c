// SPDX-License-Identifier: GPL-2.0
/*
 * Fault injection. Through debugfs, a test can make calls to the simulated
 * hardware fail, or keep the CPU busy.
 */

#include <linux/delay.h>

#include "gnsim.h"

/*
 * These two counters inject failures. First, @gnsim_pass hardware calls
 * succeed. Then the next @gnsim_fail calls fail.
 */
static atomic_t gnsim_pass, gnsim_fail;

bool gnsim_fails(void)
{
	if (atomic_dec_if_positive(&gnsim_pass) >= 0)
		return false;

	return atomic_dec_if_positive(&gnsim_fail) >= 0;
}

/*
 * Keep the CPU busy for @ms. A busy loop in user space would stop virtual time,
 * but mdelay() advances it.
 */
static int gnsim_spin(void *data, u64 ms)
{
	if (ms > MSEC_PER_SEC)
		return -ERANGE;

	mdelay(ms);
	return 0;
}
DEFINE_DEBUGFS_ATTRIBUTE(gnsim_spin_fops, NULL, gnsim_spin, "%llu\n");

void gnsim_faults_init(struct dentry *dir)
{
	debugfs_create_atomic_t("pass", 0600, dir, &gnsim_pass);
	debugfs_create_atomic_t("fail", 0600, dir, &gnsim_fail);
	debugfs_create_file_unsafe("spin_ms", 0200, dir, NULL, &gnsim_spin_fops);
}
