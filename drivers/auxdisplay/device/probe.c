// SPDX-License-Identifier: GPL-2.0
/*
 * Probes a display: reads its device-tree node, requests its GPIOs, registers
 * its LED class devices and starts its output. This file also has the callbacks
 * through which the output reaches the chips.
 *
 * All resources are device-managed, so there is no remove function. An unbind
 * releases them in the reverse order.
 */

#include <linux/bitmap.h>
#include <linux/module.h>
#include <linux/slab.h>

#include "device.h"

static int gnled_display_send(struct gnled_output *out, bool all)
{
	struct gnled_display *display = container_of(out, struct gnled_display, out);
	unsigned int level = READ_ONCE(display->main.level);
	u8 ram[GNLED_GRIDS_MAX];
	struct gnled_led *led;
	int ret;

	lockdep_assert_held(&out->lock);

	gnled_image_apply_levels(display);
	gnled_image_compose(display, gnled_blinker_step(display), ram);

	ret = gnled_bus_send(&display->bus, ram, level, all);
	gnled_blinker_schedule(display, !ret && level && gnled_image_blinks(display));
	if (ret)
		return ret;

	list_for_each_entry(led, &display->leds, list) {
		if (led->line)
			gnled_line_update_passes(led->line);
	}

	return 0;
}

static int gnled_display_turn_off(struct gnled_output *out)
{
	struct gnled_display *display = container_of(out, struct gnled_display, out);

	lockdep_assert_held(&out->lock);

	gnled_blinker_schedule(display, false);
	return gnled_bus_turn_off(&display->bus);
}

static int gnled_display_drive_low(struct gnled_output *out)
{
	lockdep_assert_held(&out->lock);

	return gnled_bus_drive_low(&container_of(out, struct gnled_display, out)->bus);
}

static bool gnled_display_expire(struct gnled_output *out)
{
	struct gnled_display *display = container_of(out, struct gnled_display, out);
	struct gnled_led *led;

	lockdep_assert_held(&out->lock);

	if (!gnled_watchdog_expire(&out->watchdog))
		return false;

	list_for_each_entry(led, &display->leds, list) {
		if (led->line)
			gnled_line_time_out(led->line);
		else if (led != &display->main)
			gnled_icon_time_out(led);
	}
	bitmap_zero(display->raw_mask, display->board.wiring.bits);

	return true;
}

static const struct gnled_output_ops gnled_display_ops = {
	.send = gnled_display_send,
	.turn_off = gnled_display_turn_off,
	.drive_low = gnled_display_drive_low,
	.expire = gnled_display_expire,
};

/*
 * Triggers may call this in atomic context, so it only records the level and
 * schedules an update.
 */
static void gnled_led_brightness_set(struct led_classdev *cdev, enum led_brightness level)
{
	struct gnled_led *led = container_of(cdev, struct gnled_led, cdev);

	WRITE_ONCE(led->level, level);
	atomic_set_release(&led->changed, 1);
	gnled_output_schedule_led(&led->display->out, cdev);
}

static int gnled_led_init(struct gnled_display *display, struct gnled_led *led,
			  const struct gnled_area *area, u32 max, u32 initial)
{
	int ret;

	ret = gnled_node_led(display->board.dev, area->node, &led->cdev, max, initial);
	if (ret)
		return ret;

	led->cdev.brightness_set = gnled_led_brightness_set;
	led->cdev.groups = led->groups;
	led->level = led->cdev.brightness;
	led->init.fwnode = area->node;
	led->display = display;
	led->area = area;
	list_add_tail(&led->list, &display->leds);

	return 0;
}

/*
 * Creates the LED of a named line or an icon, which can only be on or off. By
 * default, a line is on and an icon is off.
 */
static int devm_gnled_add_led(struct gnled_display *display, const struct gnled_area *area)
{
	struct device *dev = display->board.dev;
	struct gnled_led *led;

	led = devm_kzalloc(dev, sizeof(*led), GFP_KERNEL);
	if (!led)
		return -ENOMEM;

	led->init.devicename = display->main.cdev.name;
	led->init.devname_mandatory = true;
	if (area->name) {
		led->init.default_label = devm_kasprintf(dev, GFP_KERNEL, ":%s", area->name);
		if (!led->init.default_label)
			return -ENOMEM;
	}

	return gnled_led_init(display, led, area, 1, area->layout ? 1 : 0);
}

/*
 * Prepares an LED for each area, but does not register it yet. The LED of the
 * main area controls the brightness of the whole panel.
 */
static int devm_gnled_add_leds(struct gnled_display *display)
{
	struct gnled_board *board = &display->board;
	struct gnled_area *area;
	int ret;

	ret = gnled_node_label(board->dev, &display->main.cdev.name);
	if (ret)
		return ret;

	INIT_LIST_HEAD(&display->leds);
	list_for_each_entry(area, &board->areas, list) {
		if (area == &board->main)
			ret = gnled_led_init(display, &display->main, area, GNLED_LEVELS,
					     GNLED_LEVELS);
		else
			ret = devm_gnled_add_led(display, area);
		if (ret)
			return ret;
	}

	return 0;
}

static int devm_gnled_register_led(struct gnled_led *led)
{
	const struct attribute_group **group = led->groups;
	int ret;

	if (led == &led->display->main)
		*group++ = &gnled_display_group;

	if (led->area->layout) {
		*group++ = &gnled_line_group;
		*group++ = &gnled_message_group;
		if (gnled_layout_is_matrix(led->area->layout))
			*group++ = &gnled_glyphs_group;

		ret = devm_gnled_line_init(led);
		if (ret)
			return ret;
	}

	ret = gnled_node_register(led->display->board.dev, &led->cdev, &led->init,
				  devm_led_classdev_register_ext);
	if (ret)
		return ret;

	if (led->line)
		gnled_line_registered(led->line);

	return 0;
}

/**
 * gnled_display_probe() - probe a GN1640 or GN6932 display
 * @dev: the device being probed
 * @framing: the framing callbacks for this type of chip
 *
 * This does all the work of a chip driver's probe function. No GPIO changes its
 * level until the whole node has been validated and the LEDs are registered.
 *
 * The chip driver must also call gnled_output_shutdown() at shutdown, and use
 * gnled_output_pm_ops for power management.
 *
 * Context: Process context. May sleep. Takes and releases the output's lock.
 * Return: 0 or a negative error code.
 */
int gnled_display_probe(struct device *dev, const struct gnled_framing *framing)
{
	struct gnled_display *display;
	struct gnled_led *led;
	int ret;

	display = devm_kzalloc(dev, sizeof(*display), GFP_KERNEL);
	if (!display)
		return -ENOMEM;

	ret = gnled_bus_count_chips(dev, &display->bus, framing);
	if (ret)
		return ret;

	ret = devm_gnled_read_board(dev, &display->board, display->bus.chips);
	if (ret)
		return ret;

	ret = devm_gnled_image_init(display);
	if (ret)
		return ret;

	ret = devm_gnled_add_leds(display);
	if (ret)
		return ret;

	ret = devm_gnled_bus_init(dev, &display->bus);
	if (ret)
		return ret;

	ret = devm_gnled_output_init(dev, &display->out, &gnled_display_ops);
	if (ret)
		return ret;

	ret = devm_gnled_blinker_init(display);
	if (ret)
		return ret;

	list_for_each_entry(led, &display->leds, list) {
		ret = devm_gnled_register_led(led);
		if (ret)
			return ret;
	}

	return devm_gnled_output_start(&display->out);
}
EXPORT_SYMBOL_NS_GPL(gnled_display_probe, GNLED);

MODULE_DESCRIPTION("Display core for the GN1640 and GN6932");
MODULE_LICENSE("GPL");
MODULE_IMPORT_NS(GNLED);
