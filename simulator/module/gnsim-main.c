// SPDX-License-Identifier: GPL-2.0
/*
 * The recorder: a module that provides the simulated board's GPIO chips, SPI
 * controllers and power supply, and logs what the drivers do with them.
 */

#include <linux/module.h>

#include "gnsim.h"

/* The module has no exit function, because it is needed until the guest stops. */
static int __init gnsim_init(void)
{
	static struct platform_driver * const drivers[] = {
		&gnsim_gpio_driver, &gnsim_supply_driver, &gnsim_spi_driver,
	};
	struct dentry *dir = debugfs_create_dir("gnsim", NULL);
	int ret;

	ret = gnsim_log_init(dir);
	if (ret)
		return ret;

	ret = gnsim_trigger_init(dir);
	if (ret)
		return ret;

	gnsim_faults_init(dir);
	gnsim_overlay_init(dir);
	if (IS_ENABLED(CONFIG_UML))
		gnsim_host_init(dir);

	return platform_register_drivers(drivers, ARRAY_SIZE(drivers));
}
module_init(gnsim_init);

MODULE_DESCRIPTION("Recording GPIO chip, SPI controller and supply");
MODULE_LICENSE("GPL");
