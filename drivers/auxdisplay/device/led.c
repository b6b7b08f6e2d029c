// SPDX-License-Identifier: GPL-2.0
/* Makes a display's LED class devices. The probe registers them later. */

#include <linux/err.h>

#include "../../core/gnled-node.h"
#include "led.h"

static void gnled_led_brightness_set(struct led_classdev *cdev, enum led_brightness level)
{
	struct gnled_led *led = container_of(cdev, struct gnled_led, cdev);

	WRITE_ONCE(led->level, level);
	atomic_set_release(&led->changed, 1);
	gnled_output_schedule(&led->display->out);
}

static int gnled_led_init(struct gnled_display *display, struct gnled_led *led,
			  struct fwnode_handle *node, u32 max, u32 initial)
{
	int ret;

	ret = gnled_node_led(display->dev, node, &led->cdev, max, initial);
	if (ret)
		return ret;

	led->cdev.brightness_set = gnled_led_brightness_set;
	led->level = led->cdev.brightness;
	led->init.fwnode = node;
	led->display = display;
	list_add_tail(&led->list, &display->leds);

	return 0;
}

/* The display's own LED sets the brightness of the whole panel. */
int gnled_led_init_main(struct gnled_display *display)
{
	struct gnled_led *led = &display->main;
	int ret;

	ret = gnled_node_label(display->dev, &led->cdev.name);
	if (ret)
		return ret;

	return gnled_led_init(display, led, dev_fwnode(display->dev), GNLED_LEVELS, GNLED_LEVELS);
}

/* The LED of an icon or a named line is only on or off. */
struct gnled_led *gnled_led_alloc(struct gnled_display *display, struct fwnode_handle *node,
				  bool on)
{
	struct gnled_led *led;
	int ret;

	led = devm_kzalloc(display->dev, sizeof(*led), GFP_KERNEL);
	if (!led)
		return ERR_PTR(-ENOMEM);

	led->init.devicename = display->main.cdev.name;
	led->init.devname_mandatory = true;

	ret = gnled_led_init(display, led, node, 1, on);
	if (ret)
		return ERR_PTR(ret);

	return led;
}
