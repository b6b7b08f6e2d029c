// SPDX-License-Identifier: GPL-2.0
/*
 * GN1640: DATA moving while CLK is high opens and closes a frame.
 *
 * A chip ignores a shared CLK while it has no frame open, so it rests with both
 * GPIOs high. It ignores a shared DATA only while its own CLK is low, so then it
 * rests so.
 */

#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/platform_device.h>

#include "device/device.h"

static void gn1640_set_clock(struct gnled_bus *bus, bool level)
{
	gnled_bus_set(bus, GNLED_CLK, level);
	gnled_bus_wait(bus, 1);
}

static void gn1640_set_data(struct gnled_bus *bus, bool level)
{
	gnled_bus_set(bus, GNLED_DATA, level);
	gnled_bus_wait(bus, 1);
}

static void gn1640_idle(struct gnled_bus *bus)
{
	/* CLK moves first, so DATA's rise is a stop or nothing, and never a start. */
	gnled_bus_wait(bus, 1);
	gnled_bus_set_all(bus, GNLED_CLK, !gnled_bus_shares(bus, GNLED_DATA));
	gnled_bus_wait(bus, 1);
	gnled_bus_set_all(bus, GNLED_DATA, 1);
	gnled_bus_wait(bus, 1);

	/* A frame cut short with DATA high is still open, and would take the others' clocks. */
	if (bus->aborted && gnled_bus_shares(bus, GNLED_CLK)) {
		gn1640_set_data(bus, 0);
		gn1640_set_data(bus, 1);
	}
}

static void gn1640_start(struct gnled_bus *bus)
{
	if (gnled_bus_shares(bus, GNLED_DATA))
		gn1640_set_clock(bus, 1);

	gn1640_set_data(bus, 0);
}

static void gn1640_stop(struct gnled_bus *bus)
{
	/* DATA must be low to rise. The chip drops this odd bit. */
	gnled_bus_bit(bus, 0);
	gn1640_set_data(bus, 1);

	if (gnled_bus_shares(bus, GNLED_DATA))
		gn1640_set_clock(bus, 0);
}

static const struct gnled_framing gn1640_framing = {
	.idle = gn1640_idle,
	.start = gn1640_start,
	.stop = gn1640_stop,
};

static int gn1640_probe(struct platform_device *pdev)
{
	return gnled_display_probe(&pdev->dev, &gn1640_framing);
}

static void gn1640_shutdown(struct platform_device *pdev)
{
	gnled_output_shutdown(&pdev->dev);
}

static const struct of_device_id gn1640_of_match[] = {
	{ .compatible = "gnsemic,gn1640" },
	{ }
};
MODULE_DEVICE_TABLE(of, gn1640_of_match);

static struct platform_driver gn1640_driver = {
	.probe = gn1640_probe,
	.shutdown = gn1640_shutdown,
	.driver = {
		.name = "gn1640",
		.of_match_table = gn1640_of_match,
		.pm = pm_sleep_ptr(&gnled_output_pm_ops),
	},
};
module_platform_driver(gn1640_driver);

MODULE_DESCRIPTION("GN1640 LED display controller");
MODULE_LICENSE("GPL");
MODULE_IMPORT_NS(GNLED);
