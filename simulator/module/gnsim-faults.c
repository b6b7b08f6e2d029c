// SPDX-License-Identifier: GPL-2.0
/* Makes the simulated board's hardware fail on demand. */

#include "gnsim.h"

/* Of the calls that can fail, pass this many and then fail that many. */
static atomic_t gnsim_pass, gnsim_fail;

bool gnsim_fails(void)
{
	if (atomic_dec_if_positive(&gnsim_pass) >= 0)
		return false;

	return atomic_dec_if_positive(&gnsim_fail) >= 0;
}

void gnsim_faults_init(struct dentry *dir)
{
	debugfs_create_atomic_t("pass", 0600, dir, &gnsim_pass);
	debugfs_create_atomic_t("fail", 0600, dir, &gnsim_fail);
}
