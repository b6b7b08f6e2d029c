// SPDX-License-Identifier: GPL-2.0
/* A display's LED devices, and the picture that they make together. */

#include <linux/module.h>
#include <linux/slab.h>

#include "../core/gnled-node.h"
#include "display.h"

/* A line or an icon that was switched since is drawn over the raw bytes. */
static void gnled_display_settle(struct gnled_display *display)
{
	struct gnled_light *light;

	list_for_each_entry(light, &display->lights, list) {
		if (atomic_xchg(&light->touched, 0) && light != &display->main)
			bitmap_andnot(display->raw_mask, display->raw_mask, light->leds,
				      GNLED_LEDS);
	}
}

/* What the chip should hold. With the lock held. */
void gnled_display_compose(struct gnled_display *display, struct gnled_state *state)
{
	DECLARE_BITMAP(picture, GNLED_LEDS) = { };
	struct gnled_light *light;
	unsigned int grid;

	gnled_display_settle(display);

	list_for_each_entry(light, &display->lights, list) {
		if (light != &display->main && !READ_ONCE(light->level))
			continue;
		if (light->field)
			gnled_wiring_render(&display->wiring, light->field->id,
					    &light->field->line, picture);
		else
			bitmap_or(picture, picture, light->leds, GNLED_LEDS);
	}
	bitmap_replace(picture, picture, display->raw, display->raw_mask, GNLED_LEDS);

	for (grid = 0; grid < GNLED_GRIDS; grid++)
		state->ram[grid] = bitmap_get_value8(picture, grid * GNLED_SEGMENTS);
	state->brightness = READ_ONCE(display->main.level);
}

/* Shows raw bytes from address 0. With the lock held. */
int gnled_display_set_ram(struct gnled_display *display, const u8 *ram, unsigned int len)
{
	unsigned int grid;

	gnled_display_settle(display);

	for (grid = 0; grid < len; grid++)
		bitmap_set_value8(display->raw, ram[grid], grid * GNLED_SEGMENTS);
	bitmap_set(display->raw_mask, 0, len * GNLED_SEGMENTS);

	return gnled_output_sync(&display->out);
}

static int gnled_display_write(struct gnled_display *display,
			       const struct gnled_state *from,
			       const struct gnled_state *to)
{
	struct gnled_frame frames[GNLED_FRAMES_MAX];
	unsigned int i, count = gnled_plan_frames(from, to, frames);
	int ret = 0;

	for (i = 0; i < count && !ret; i++)
		ret = gnled_bus_write(&display->bus, frames[i].bytes, frames[i].len);

	display->sent = *to;
	return ret;
}

static int gnled_display_send(struct gnled_output *out, bool all)
{
	struct gnled_display *display = container_of(out, struct gnled_display, out);
	struct gnled_state state;

	gnled_display_compose(display, &state);
	return gnled_display_write(display, all ? NULL : &display->sent, &state);
}

static int gnled_display_blank(struct gnled_output *out, bool unpowered)
{
	struct gnled_display *display = container_of(out, struct gnled_display, out);
	struct gnled_state off = display->sent;
	int ret;

	/* Take it to be lit: after a bus error it may be. */
	display->sent.brightness = GNLED_LEVELS;
	off.brightness = 0;
	ret = gnled_display_write(display, &display->sent, &off);

	return (unpowered ? gnled_bus_ground(&display->bus) : 0) ?: ret;
}

static const struct gnled_output_ops gnled_display_ops = {
	.send = gnled_display_send,
	.blank = gnled_display_blank,
};

static void gnled_light_set(struct led_classdev *cdev, enum led_brightness level)
{
	struct gnled_light *light = container_of(cdev, struct gnled_light, cdev);

	WRITE_ONCE(light->level, level);
	atomic_set_release(&light->touched, 1);
	gnled_output_schedule(&light->display->out);
}

static int gnled_light_init(struct gnled_display *display, struct gnled_light *light,
			    struct fwnode_handle *node, u32 max, u32 initial)
{
	int ret;

	ret = gnled_node_led(display->dev, node, &light->cdev, max, initial);
	if (ret)
		return ret;

	light->cdev.brightness_set = gnled_light_set;
	light->level = light->cdev.brightness;
	light->init.fwnode = node;
	light->display = display;
	list_add_tail(&light->list, &display->lights);
	return 0;
}

/* An on/off LED device below the display's own, registered later. */
struct gnled_light *gnled_light_new(struct gnled_display *display,
				    struct fwnode_handle *node, bool on)
{
	struct gnled_light *light;
	int ret;

	light = devm_kzalloc(display->dev, sizeof(*light), GFP_KERNEL);
	if (!light)
		return ERR_PTR(-ENOMEM);

	light->init.devicename = display->main.cdev.name;
	light->init.devname_mandatory = true;
	ret = gnled_light_init(display, light, node, 1, on);

	return ret ? ERR_PTR(ret) : light;
}

static void gnled_display_stop_scrolling(void *data)
{
	struct gnled_display *display = data;
	struct gnled_light *light;

	list_for_each_entry(light, &display->lights, list) {
		if (light->field)
			cancel_delayed_work_sync(&light->field->scroll);
	}
}

static int gnled_display_register(struct gnled_display *display)
{
	struct gnled_light *light;
	int ret;

	ret = devm_add_action_or_reset(display->dev, gnled_display_stop_scrolling, display);
	if (ret)
		return ret;

	list_for_each_entry(light, &display->lights, list) {
		if (light == &display->main)
			light->cdev.groups = gnled_display_groups;
		else if (light->field)
			light->cdev.groups = gnled_field_groups;

		/* A default message may have to scroll. */
		if (light->field)
			gnled_field_schedule(light->field);

		ret = gnled_node_register(display->dev, &light->cdev, &light->init,
					  devm_led_classdev_register_ext);
		if (ret)
			return ret;
	}

	return 0;
}

/**
 * gnled_display_probe() - the whole probe of a display chip
 * @dev: the chip
 * @framing: how it tells frames apart
 *
 * No line moves before the whole node has been accepted. Everything is
 * managed; the driver's shutdown and power management are the output's.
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
	INIT_LIST_HEAD(&display->lights);

	ret = gnled_node_label(dev, &display->main.cdev.name);
	if (ret)
		return ret;

	ret = gnled_light_init(display, &display->main, dev_fwnode(dev),
			       GNLED_LEVELS, GNLED_LEVELS);
	if (ret)
		return ret;

	ret = gnled_board_parse(display);
	if (ret)
		return ret;

	ret = devm_gnled_bus_init(dev, &display->bus, framing);
	if (ret)
		return ret;

	ret = devm_gnled_output_init(dev, &display->out, &gnled_display_ops);
	if (ret)
		return ret;

	ret = gnled_display_register(display);
	if (ret)
		return ret;

	return gnled_output_start(&display->out);
}
EXPORT_SYMBOL_GPL(gnled_display_probe);

MODULE_DESCRIPTION("Display core for the GN1640 and GN6932");
MODULE_LICENSE("GPL");
