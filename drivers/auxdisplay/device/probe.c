// SPDX-License-Identifier: GPL-2.0
/* Brings a display up. Everything is managed, so an unbind runs the other way. */

#include <linux/module.h>
#include <linux/slab.h>

#include "../../core/gnled-compat-device.h"
#include "../../core/gnled-node.h"
#include "../node/board.h"
#include "led.h"
#include "line.h"
#include "probe.h"
#include "send.h"
#include "display-sysfs.h"

static void gnled_display_free_wiring(void *entries)
{
	kfree(entries);
}

/* The table is a power of two in size, which devm's header would double. */
static int gnled_display_alloc_wiring(struct gnled_display *display)
{
	struct gnled_wiring *wiring = &display->wiring;

	wiring->bits = gnled_display_grids(display) * GNLED_SEGMENTS;
	wiring->entries = kcalloc(wiring->bits, sizeof(*wiring->entries), GFP_KERNEL);
	if (!wiring->entries)
		return -ENOMEM;

	return devm_add_action_or_reset(display->dev, gnled_display_free_wiring,
					wiring->entries);
}

static int gnled_display_register(struct gnled_display *display)
{
	struct gnled_led *led;
	int ret;

	list_for_each_entry(led, &display->leds, list) {
		led->cdev.groups = gnled_led_groups(led);

		if (led->line) {
			ret = devm_gnled_line_start(led->line);
			if (ret)
				return ret;
		}

		ret = gnled_node_register(display->dev, &led->cdev, &led->init,
					  devm_led_classdev_register_ext);
		if (ret)
			return ret;

		if (led->line)
			gnled_line_registered(led->line);
	}

	return 0;
}

/**
 * gnled_display_probe() - the whole probe of a display
 * @dev: its device
 * @framing: how its kind of chip tells frames apart
 *
 * No GPIO line moves before the whole node has been accepted. The driver's
 * shutdown and power management are the output's.
 *
 * Return: 0 or an error code.
 */
int gnled_display_probe(struct device *dev, const struct gnled_framing *framing)
{
	struct gnled_display *display;
	int ret;

	display = devm_kzalloc(dev, sizeof(*display), GFP_KERNEL);
	if (!display)
		return -ENOMEM;

	display->dev = dev;
	INIT_LIST_HEAD(&display->leds);

	ret = gnled_bus_count_chips(dev, &display->bus, framing);
	if (ret)
		return ret;

	ret = gnled_display_alloc_wiring(display);
	if (ret)
		return ret;

	ret = gnled_led_init_main(display);
	if (ret)
		return ret;

	ret = gnled_board_parse(display);
	if (ret)
		return ret;

	ret = devm_gnled_bus_init(dev, &display->bus);
	if (ret)
		return ret;

	ret = devm_gnled_output_init(dev, &display->out, &gnled_send_ops);
	if (ret)
		return ret;

	ret = gnled_display_register(display);
	if (ret)
		return ret;

	return devm_gnled_output_start(&display->out);
}
EXPORT_SYMBOL_NS_GPL(gnled_display_probe, GNLED);

MODULE_DESCRIPTION("Display core for the GN1640 and GN6932");
MODULE_LICENSE("GPL");
MODULE_IMPORT_NS(GNLED);
