// SPDX-License-Identifier: GPL-2.0
/* Gives a display an LED class device for each line and icon among its child nodes. */

#include <linux/property.h>
#include <linux/string.h>

#include "../../core/gnled-node.h"
#include "board.h"
#include "digits.h"
#include "../device/led.h"
#include "../device/line.h"
#include "matrix.h"
#include "property.h"

#define GNLED_ICON_LEDS_MAX	16

static int gnled_parse_default_message(struct gnled_led *led, struct fwnode_handle *node)
{
	struct gnled_property prop = { led->display, node, "gnsemic,default-message" };
	struct gnled_text text;
	const char *string;

	if (!gnled_property_present(&prop))
		return 0;

	if (gnled_node_read_string(node, prop.name, &string) ||
	    gnled_text_init(&text, string, strlen(string)) || text.len > GNLED_MESSAGE_MAX)
		return gnled_property_err(&prop, "must be one string of 0 to %d bytes",
					  GNLED_MESSAGE_MAX);

	return gnled_line_store_text(led->line, text);
}

static int gnled_parse_line(struct gnled_led *led, struct fwnode_handle *node,
			    int (*parse)(struct gnled_led *led, struct fwnode_handle *node))
{
	int ret;

	if (led->line)
		return gnled_node_err(led->display->dev, node,
				      "there must be one node called digits or matrix, not two");

	ret = parse(led, node);
	if (ret)
		return ret;

	return gnled_parse_default_message(led, node);
}

static int gnled_parse_named_line(struct gnled_display *display, struct fwnode_handle *node,
				  const char *name)
{
	struct gnled_led *led;

	led = gnled_led_alloc(display, node, true);
	if (IS_ERR(led))
		return PTR_ERR(led);

	led->init.default_label = devm_kasprintf(display->dev, GFP_KERNEL, ":%s", name);
	if (!led->init.default_label)
		return -ENOMEM;

	return gnled_parse_line(led, node, gnled_digits_parse);
}

static int gnled_parse_icon(void *display, struct fwnode_handle *node)
{
	struct gnled_property reg = { display, node, "reg" };
	u32 pairs[GNLED_ICON_LEDS_MAX][2];
	struct gnled_led *icon;
	int i, count, ret;

	icon = gnled_led_alloc(display, node, false);
	if (IS_ERR(icon))
		return PTR_ERR(icon);

	count = gnled_property_groups(&reg, (u32 *)pairs, 2, ARRAY_SIZE(pairs));
	if (count < 0)
		return count;

	for (i = 0; i < count; i++) {
		ret = gnled_property_wire_icon(&reg, pairs[i][0], pairs[i][1], icon);
		if (ret)
			return ret;
	}

	return 0;
}

static int gnled_parse_child(void *data, struct fwnode_handle *node)
{
	const char *name = fwnode_get_name(node);
	size_t prefix = str_has_prefix(name, "digits-");
	struct gnled_display *display = data;

	if (!strcmp(name, "digits"))
		return gnled_parse_line(&display->main, node, gnled_digits_parse);
	if (!strcmp(name, "matrix"))
		return gnled_parse_line(&display->main, node, gnled_matrix_parse);
	if (prefix && name[prefix])
		return gnled_parse_named_line(display, node, name + prefix);
	if (!strcmp(name, "leds"))
		return gnled_node_walk(node, display, gnled_parse_icon);

	return gnled_node_err(display->dev, node,
			      "a child must be called digits, digits-NAME, matrix or leds");
}

static bool gnled_has_line(struct gnled_display *display)
{
	struct gnled_led *led;

	list_for_each_entry(led, &display->leds, list) {
		if (led->line)
			return true;
	}

	return false;
}

/* Only after the last node is it known which points the icons and colons have left. */
static void gnled_finish_line(struct gnled_line *line)
{
	struct gnled_wiring *wiring = &line->led->display->wiring;

	if (line->upside_down)
		gnled_wiring_turn(wiring, &line->layout);

	gnled_wiring_finish(wiring, &line->layout, line->led->bits);
	gnled_layout_rewind(&line->layout);
}

int gnled_board_parse(struct gnled_display *display)
{
	struct gnled_led *led;
	int ret;

	ret = gnled_node_walk(dev_fwnode(display->dev), display, gnled_parse_child);
	if (ret)
		return ret;

	if (!gnled_has_line(display)) {
		ret = gnled_digits_parse(&display->main, NULL);
		if (ret)
			return ret;
	}

	list_for_each_entry(led, &display->leds, list) {
		if (led->line)
			gnled_finish_line(led->line);
	}

	return 0;
}
