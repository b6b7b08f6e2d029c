// SPDX-License-Identifier: GPL-2.0
/* The attributes of a whole display; see Documentation/ABI/testing/sysfs-class-led-gnled. */

#include <linux/sysfs.h>

#include "sysfs.h"
#include "message.h"
#include "../text/parse.h"
#include "picture.h"
#include "display-sysfs.h"

static ssize_t display_ram_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct gnled_display *display = gnled_led_of(dev)->display;
	u8 ram[GNLED_GRIDS_MAX];
	unsigned int chip;
	int len = 0;
	int ret;

	ret = gnled_output_lock(&display->out);
	if (ret)
		return ret;

	gnled_picture_compose(display, ram);
	gnled_output_unlock(&display->out);

	for (chip = 0; chip < display->bus.chips; chip++)
		len += sysfs_emit_at(buf, len, "%*ph ", GNLED_GRIDS, &ram[chip * GNLED_GRIDS]);
	buf[len - 1] = '\n';

	return len;
}

static ssize_t display_ram_store(struct device *dev, struct device_attribute *attr,
				 const char *buf, size_t count)
{
	struct gnled_display *display = gnled_led_of(dev)->display;
	u8 ram[GNLED_GRIDS_MAX];
	int len, ret;

	len = gnled_parse_ram(buf, count, ram, gnled_display_grids(display));
	if (len < 0)
		return len;

	ret = gnled_output_lock(&display->out);
	if (ret)
		return ret;

	gnled_picture_set_raw(display, ram, len);
	ret = gnled_output_send(&display->out);
	gnled_output_unlock(&display->out);

	return ret ?: count;
}
static DEVICE_ATTR_RW(display_ram);

static struct attribute *gnled_display_attrs[] = {
	&dev_attr_display_ram.attr,
	&gnled_attr_refresh_ms.dev.attr,
	NULL
};

static const struct attribute_group gnled_display_group = {
	.attrs = gnled_display_attrs,
};

/* The attributes that an LED class device has beside the LED core's, or NULL. */
const struct attribute_group **gnled_led_groups(const struct gnled_led *led)
{
	static const struct attribute_group *display_and_line[] = {
		&gnled_display_group, &gnled_line_group, &gnled_message_group, NULL
	};
	static const struct attribute_group *display[] = { &gnled_display_group, NULL };
	static const struct attribute_group *line[] = {
		&gnled_line_group, &gnled_message_group, NULL
	};

	if (led == &led->display->main)
		return led->line ? display_and_line : display;

	return led->line ? line : NULL;
}
