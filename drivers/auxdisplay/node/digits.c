// SPDX-License-Identifier: GPL-2.0
/*
 * Reads a digits node. Its long form has a child for each digit, which lists
 * the LEDs. Its short form has digits that are all wired alike.
 */

#include <linux/property.h>

#include "../../core/gnled-compat-device.h"
#include "../../core/gnled-node.h"
#include "digits.h"
#include "../device/line.h"
#include "property.h"

/* A chip's 128 LEDs make at most 18 whole digits. */
#define GNLED_DIGITS_PER_CHIP	18
#define GNLED_DIGIT_PARTS_MAX	17
#define GNLED_COLON_LEDS_MAX	32

/* As both grid and segment, this marks a segment that a digit does not have. */
#define GNLED_ABSENT		255

/* The part that a list's entry @index stands for. The point follows the segments. */
static u32 gnled_listed_part(const struct gnled_digit *digit, unsigned int index)
{
	if (index == digit->segments)
		return GNLED_POINT;

	return BIT(index);
}

/* Reads the LEDs of one digit. Their number tells its kind. */
static int gnled_parse_segments(const struct gnled_property *prop, struct gnled_line *line,
				unsigned int cell)
{
	struct gnled_digit *digit = &line->layout.digits[cell];
	u32 pairs[GNLED_DIGIT_PARTS_MAX][2];
	int i, cells, ret;

	cells = fwnode_property_count_u32(prop->node, prop->name);
	switch (cells) {
	case 2 * 7:
	case 2 * 8:
		digit->segments = 7;
		break;
	case 2 * 14:
	case 2 * 15:
		digit->segments = 14;
		break;
	case 2 * 16:
	case 2 * 17:
		digit->segments = 16;
		break;
	default:
		return gnled_property_err(prop, "must have 7, 8, 14, 15, 16 or 17 pairs");
	}

	ret = fwnode_property_read_u32_array(prop->node, prop->name, (u32 *)pairs, cells);
	if (ret)
		return ret;

	if (digit->segments > 7 && !GNLED_HAVE_SEG14_FONT)
		dev_warn_once(prop->display->dev,
			      "this kernel has no 14-segment font: using the 7-segment one; see map_seg14\n");

	for (i = 0; i < cells / 2; i++) {
		if (pairs[i][0] == GNLED_ABSENT && pairs[i][1] == GNLED_ABSENT)
			continue;

		ret = gnled_property_wire(prop, pairs[i][0], pairs[i][1], line, cell,
					  gnled_listed_part(digit, i));
		if (ret)
			return ret;
	}

	return 0;
}

static int gnled_parse_digit(void *data, struct fwnode_handle *node)
{
	struct gnled_led *led = data;
	struct gnled_display *display = led->display;
	struct gnled_property first = { display, node, "segments" };
	struct gnled_property second = { display, node, "gnsemic,second-segments" };
	struct gnled_layout *layout = &led->line->layout;
	int cells, ret;
	u32 cell;

	ret = gnled_node_required_u32(display->dev, node, "reg", 0,
				      display->bus.chips * GNLED_DIGITS_PER_CHIP - 1, &cell);
	if (ret)
		return ret;

	if (cell >= layout->width)
		return gnled_node_err(display->dev, node,
				      "reg of the digits must be 0 to %u, with no gap",
				      layout->width - 1);

	if (layout->digits[cell].segments)
		return gnled_node_err(display->dev, node, "reg must be unique: %u is taken", cell);

	ret = gnled_parse_segments(&first, led->line, cell);
	if (ret)
		return ret;

	if (!gnled_property_present(&second))
		return 0;

	cells = fwnode_property_count_u32(node, first.name);
	if (fwnode_property_count_u32(node, second.name) != cells)
		return gnled_property_err(&second, "must have %d pairs, like segments", cells / 2);

	return gnled_parse_segments(&second, led->line, cell);
}

static int gnled_parse_long_form(struct gnled_led *led, struct fwnode_handle *node)
{
	static const char * const short_form[] = {
		"gnsemic,num-digits", "gnsemic,digit-order", "gnsemic,second-digit-order",
		"gnsemic,segment-order", "gnsemic,common-anode",
	};
	int i;

	for (i = 0; i < ARRAY_SIZE(short_form); i++) {
		if (fwnode_property_present(node, short_form[i]))
			return gnled_node_err(led->display->dev, node,
					      "%s must be absent beside digit nodes",
					      short_form[i]);
	}

	return gnled_node_walk(node, led, gnled_parse_digit);
}

/**
 * struct gnled_short_form - how all the digits of a line are wired
 * @segments: the entry of each segment, and of the point if there is one
 * @count: how many
 * @common_anode: a digit is one bit of eight grids, and not one grid
 */
struct gnled_short_form {
	u32 segments[GNLED_SEGMENTS];
	int count;
	bool common_anode;
};

static int gnled_parse_segment_order(const struct gnled_property *prop,
				     struct gnled_short_form *form)
{
	unsigned long seen = 0;
	int i;

	if (!gnled_property_present(prop))
		return 0;

	form->count = gnled_property_array(prop, form->segments, 7, GNLED_SEGMENTS);
	if (form->count < 0)
		return form->count;

	for (i = 0; i < form->count; i++) {
		if (form->segments[i] >= GNLED_SEGMENTS ||
		    __test_and_set_bit(form->segments[i], &seen))
			return gnled_property_err(prop, "must have 0 to %d, each once",
						  GNLED_SEGMENTS - 1);
	}

	return 0;
}

/* Wires the digit in @cell, whose entry in a digit order is @number. */
static int gnled_wire_digit(const struct gnled_property *prop, struct gnled_line *line,
			    const struct gnled_short_form *form, unsigned int cell, u32 number)
{
	struct gnled_digit *digit = &line->layout.digits[cell];
	unsigned int grids = gnled_display_grids(prop->display);
	u32 grid, segment;
	int i, ret;

	if (number >= grids)
		return gnled_property_err(prop, "must have 0 to %u, not %u", grids - 1, number);

	digit->segments = 7;

	for (i = 0; i < form->count; i++) {
		if (form->common_anode) {
			grid = round_down(number, GNLED_SEGMENTS) + form->segments[i];
			segment = number % GNLED_SEGMENTS;
		} else {
			grid = number;
			segment = form->segments[i];
		}

		ret = gnled_property_wire(prop, grid, segment, line, cell,
					  gnled_listed_part(digit, i));
		if (ret)
			return ret;
	}

	return 0;
}

/* Wires each digit as a digit order says. If that is absent, they count up from 0. */
static int gnled_parse_digit_order(const struct gnled_property *prop, struct gnled_line *line,
				   const struct gnled_short_form *form)
{
	const struct gnled_layout *layout = &line->layout;
	u32 numbers[GNLED_GRIDS_MAX];
	unsigned int cell;
	int ret;

	for (cell = 0; cell < layout->width; cell++)
		numbers[cell] = cell;

	if (gnled_property_present(prop)) {
		if (fwnode_property_count_u32(prop->node, prop->name) != layout->width ||
		    fwnode_property_read_u32_array(prop->node, prop->name, numbers, layout->width))
			return gnled_property_err(prop, "must have %u cells, one for each digit",
						  layout->width);
	}

	for (cell = 0; cell < layout->width; cell++) {
		ret = gnled_wire_digit(prop, line, form, cell, numbers[cell]);
		if (ret)
			return ret;
	}

	return 0;
}

static int gnled_parse_short_form(struct gnled_led *led, struct fwnode_handle *node)
{
	struct gnled_property segment_order = { led->display, node, "gnsemic,segment-order" };
	struct gnled_property first = { led->display, node, "gnsemic,digit-order" };
	struct gnled_property second = { led->display, node, "gnsemic,second-digit-order" };
	struct gnled_short_form form = {
		.segments = { 0, 1, 2, 3, 4, 5, 6, 7 },
		.count = GNLED_SEGMENTS,
		.common_anode = fwnode_property_present(node, "gnsemic,common-anode"),
	};
	int ret;

	ret = gnled_parse_segment_order(&segment_order, &form);
	if (ret)
		return ret;

	ret = gnled_parse_digit_order(&first, led->line, &form);
	if (ret)
		return ret;

	if (!gnled_property_present(&second))
		return 0;

	return gnled_parse_digit_order(&second, led->line, &form);
}

/* Returns the number of digits in the short form, or an error code. */
static int gnled_short_form_width(struct gnled_display *display, struct fwnode_handle *node)
{
	struct gnled_property number = { display, node, "gnsemic,num-digits" };
	struct gnled_property order = { display, node, "gnsemic,digit-order" };
	u32 grids = gnled_display_grids(display);
	u32 width = grids;
	int count, ret;

	if (!gnled_property_present(&order)) {
		ret = gnled_node_u32(display->dev, node, number.name, 1, grids, &width);
		if (ret)
			return ret;

		return width;
	}

	if (gnled_property_present(&number))
		return gnled_property_err(&number, "must be absent beside %s", order.name);

	count = fwnode_property_count_u32(node, order.name);
	if (count < 1 || count > grids)
		return gnled_property_err(&order, "must have 1 to %u cells", grids);

	return count;
}

static int gnled_parse_colons(struct gnled_led *led, struct fwnode_handle *node)
{
	struct gnled_property prop = { led->display, node, "gnsemic,colons" };
	struct gnled_layout *layout = &led->line->layout;
	struct {
		u32 digit, grid, segment;
	} colons[GNLED_COLON_LEDS_MAX];
	int i, count, ret;

	if (!gnled_property_present(&prop))
		return 0;

	count = gnled_property_groups(&prop, (u32 *)colons, 3, ARRAY_SIZE(colons));
	if (count < 0)
		return count;

	for (i = 0; i < count; i++) {
		if (colons[i].digit >= layout->width)
			return gnled_property_err(&prop, "must have digits 0 to %u, not %u",
						  layout->width - 1, colons[i].digit);

		ret = gnled_property_wire(&prop, colons[i].grid, colons[i].segment, led->line,
					  colons[i].digit, GNLED_COLON);
		if (ret)
			return ret;
	}

	return 0;
}

static int gnled_count_child(void *count, struct fwnode_handle *node)
{
	*(int *)count += 1;
	return 0;
}

/* Gives @led the line that @node describes. With no @node, that is one of plain digits. */
int gnled_digits_parse(struct gnled_led *led, struct fwnode_handle *node)
{
	struct gnled_property rotation = { led->display, node, "rotation" };
	int children = 0, width, degrees, ret;

	gnled_node_walk(node, &children, gnled_count_child);
	if (children)
		width = children;
	else
		width = gnled_short_form_width(led->display, node);
	if (width < 0)
		return width;

	degrees = gnled_property_rotation(&rotation, 180);
	if (degrees < 0)
		return degrees;

	ret = gnled_line_alloc(led, width, 0);
	if (ret)
		return ret;

	led->line->upside_down = degrees;

	ret = gnled_property_colors(led->line, node);
	if (ret)
		return ret;

	if (children)
		ret = gnled_parse_long_form(led, node);
	else
		ret = gnled_parse_short_form(led, node);
	if (ret)
		return ret;

	return gnled_parse_colons(led, node);
}
