// SPDX-License-Identifier: GPL-2.0
/* Sets up either a whole display or only its bus, on a fake GPIO controller. */

#include <kunit/of.h>
#include <linux/of_platform.h>
#include <linux/platform_device.h>

#include "display.h"

static void destroy_device(void *dev)
{
	of_platform_device_destroy(dev, NULL);
}

/*
 * Creates the device for the node @name in gnled_displays.dtso. The driver core
 * chooses the driver by the node's compatible string, and probes it.
 */
struct gnled_test_display *gnled_test_probe_display(struct kunit *test, const char *name)
{
	struct gnled_test_display *display = gnled_test_zalloc(test, sizeof(*display));
	struct gnled_fake_pins pins = {
		.clk = GNLED_TEST_CLK,
		.data = GNLED_TEST_DATA,
		.stb = GNLED_TEST_STB,
	};
	struct platform_device *pdev;
	struct fwnode_handle *node;

	KUNIT_ASSERT_EQ(test, of_overlay_apply_kunit(test, gnled_displays), 0);
	node = gnled_test_overlay_node(test, name);
	pins.has_stb = fwnode_property_present(node, "stb-gpios");

	display->gpio = gnled_fake_gpio_create(test, gnled_test_overlay_node(test, "gpio"));
	display->chip = gnled_fake_gpio_connect(display->gpio, pins);
	display->created = jiffies;

	pdev = of_platform_device_create(to_of_node(node), NULL, NULL);
	KUNIT_ASSERT_NOT_NULL(test, pdev);
	KUNIT_ASSERT_EQ(test, kunit_add_action_or_reset(test, destroy_device, &pdev->dev), 0);

	/* No node in the overlay has a label, so each main LED is named after its node. */
	display->dev = &pdev->dev;
	display->main = gnled_test_led(test, display->dev, name);
	display->out = dev_get_drvdata(display->dev);
	gnled_test_pause_queue(test, display->out);

	return display;
}

/*
 * Sets up a bus from a software node with @properties. The test must have
 * created the fake GPIO controller. If @error is not NULL, the node must be
 * rejected with a message that contains @error, and the result is NULL.
 */
struct gnled_bus *gnled_test_bus(struct kunit *test, const struct gnled_framing *framing,
				 const struct property_entry *properties, const char *error)
{
	struct gnled_bus *bus = gnled_test_zalloc(test, sizeof(*bus));
	const struct gnled_test_node node = { .properties = properties };
	struct device *dev = gnled_test_device(test, &node);
	struct kmsg_dump_iter log = gnled_test_log_mark();
	int ret;

	ret = gnled_bus_count_chips(dev, bus, framing) ?: devm_gnled_bus_init(dev, bus);
	gnled_test_assert_outcome(test, ret, log, error);

	return error ? NULL : bus;
}
