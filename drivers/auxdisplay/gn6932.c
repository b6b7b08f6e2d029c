// SPDX-License-Identifier: GPL-2.0
/*
 * Driver for the GN6932 LED display controller. This file contains only the
 * framing of the chip's three-wire bus. Everything else is in the four layers
 * in the subdirectories, which both display drivers share.
 *
 * A frame lasts for as long as the strobe (STB) is asserted. Several chips can
 * share CLK and DATA, but each chip needs its own STB.
 */

#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/platform_device.h>

#include "device/device.h"

/*
 * The chip needs 1 us both before and after STB is deasserted. A phase is half
 * a clock period, so two phases last at least 1 us. One more is added as a
 * safety margin.
 */
#define GN6932_STB_PHASES	3

static void gn6932_start(struct gnled_bus *bus)
{
	gnled_bus_set(bus, GNLED_STB, 1);
	gnled_bus_wait(bus, 1);
}

static void gn6932_stop(struct gnled_bus *bus)
{
	gnled_bus_wait(bus, GN6932_STB_PHASES);
	gnled_bus_set(bus, GNLED_STB, 0);
	gnled_bus_wait(bus, GN6932_STB_PHASES);
}

/* STB is deasserted first, so that the chips ignore the edge on CLK. */
static void gn6932_idle(struct gnled_bus *bus)
{
	gnled_bus_wait(bus, GN6932_STB_PHASES);
	gnled_bus_set_all(bus, GNLED_STB, 0);
	gnled_bus_wait(bus, GN6932_STB_PHASES);
	gnled_bus_set_all(bus, GNLED_CLK, 1);
	gnled_bus_wait(bus, 1);
}

VISIBLE_IF_KUNIT const struct gnled_framing gn6932_framing = {
	.strobe = true,
	.idle = gn6932_idle,
	.start = gn6932_start,
	.stop = gn6932_stop,
};
EXPORT_SYMBOL_IF_KUNIT(gn6932_framing);

static int gn6932_probe(struct platform_device *pdev)
{
	return gnled_display_probe(&pdev->dev, &gn6932_framing);
}

static void gn6932_shutdown(struct platform_device *pdev)
{
	gnled_output_shutdown(&pdev->dev);
}

static const struct of_device_id gn6932_of_match[] = {
	{ .compatible = "gnsemic,gn6932" },
	{ }
};
MODULE_DEVICE_TABLE(of, gn6932_of_match);

static struct platform_driver gn6932_driver = {
	.probe = gn6932_probe,
	.shutdown = gn6932_shutdown,
	.driver = {
		.name = "gn6932",
		.of_match_table = gn6932_of_match,
		.pm = pm_sleep_ptr(&gnled_output_pm_ops),
	},
};
module_platform_driver(gn6932_driver);

MODULE_DESCRIPTION("GN6932 LED display controller");
MODULE_LICENSE("GPL");
MODULE_IMPORT_NS(GNLED);
