// SPDX-License-Identifier: GPL-2.0
/*
 * Driver for the GN1640 LED display controller. This file contains only the
 * framing of the chip's two-wire bus. Everything else is in the four layers in
 * the subdirectories, which both display drivers share.
 *
 * A frame starts when DATA falls while CLK is high (a start condition). It ends
 * when DATA rises while CLK is high (a stop condition).
 *
 * Several chips can share either CLK or DATA. A chip ignores CLK while it has
 * no open frame, so the bus normally idles with both signals high. A chip
 * ignores DATA only while its CLK is low, so CLK idles low if DATA is shared.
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
	/*
	 * Set CLK first. DATA then only rises, which is either a stop condition
	 * or has no effect. It can never be a start condition.
	 */
	gnled_bus_wait(bus, 1);
	gnled_bus_set_all(bus, GNLED_CLK, !gnled_bus_shares(bus, GNLED_DATA));
	gnled_bus_wait(bus, 1);
	gnled_bus_set_all(bus, GNLED_DATA, 1);
	gnled_bus_wait(bus, 1);

	/*
	 * If a frame was aborted while DATA was high, the code above produced
	 * no stop condition and the frame is still open. That chip would
	 * receive the clock pulses that are meant for the other chips, so close
	 * the frame with a start and a stop condition.
	 */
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
	/*
	 * A stop condition is a rising edge, so DATA must go low first. That
	 * clocks in one extra bit, which the chip discards as an incomplete
	 * byte.
	 */
	gnled_bus_bit(bus, 0);
	gn1640_set_data(bus, 1);

	if (gnled_bus_shares(bus, GNLED_DATA))
		gn1640_set_clock(bus, 0);
}

VISIBLE_IF_KUNIT const struct gnled_framing gn1640_framing = {
	.idle = gn1640_idle,
	.start = gn1640_start,
	.stop = gn1640_stop,
};
EXPORT_SYMBOL_IF_KUNIT(gn1640_framing);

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
