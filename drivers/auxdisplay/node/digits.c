// SPDX-License-Identifier: GPL-2.0
/*
 * Reads a "digits" or "digits-NAME" node, which can have two forms.
 *
 * In the long form, each digit has a child node that lists the LED of every
 * segment. In the short form, all digits have 7 segments and are wired in the
 * same way, so a digit order and a segment order describe the whole line.
 */

#include "node.h"

/* A chip drives 128 LEDs, which is enough for at most 18 complete digits. */
#define GNLED_DIGITS_PER_CHIP	18
#define GNLED_DIGIT_PARTS_MAX	17
#define GNLED_COLON_LEDS_MAX	32

/* The pair <255 255> marks a segment that a digit does not have. */
#define GNLED_ABSENT		255

/*
 * Returns the part that entry @index of a segment list describes. The list has
 * the segments first, and then the decimal point if there is one.
 */
static u32 gnled_listed_part(const struct gnled_digit *digit, unsigned int index)
{
	if (index == digit->segments)
		return GNLED_POINT;

	return BIT(index);
}

/*
 * Reads the <grid segment> pairs of one digit in the long form. Each pair names
 * the chip's two outputs for one bar of the digit. The number of pairs
 * determines whether the digit has 7, 14 or 16 segments. One additional pair is
 * the decimal point.
 */
static int gnled_read_segments(const struct gnled_property *prop, unsigned int cell)
{
	struct gnled_digit *digit = &prop->area->layout->digits[cell];
	u32 pairs[GNLED_DIGIT_PARTS_MAX][2];
	int i, cells, ret;

	cells = gnled_property_cells(prop);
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
		dev_warn_once(prop->area->board->dev,
			      "this kernel has no 14-segment font, so the 7-segment font is used; write map_seg14 to replace it\n");

	for (i = 0; i < cells / 2; i++) {
		if (pairs[i][0] == GNLED_ABSENT && pairs[i][1] == GNLED_ABSENT)
			continue;

		ret = gnled_wire_part(prop, pairs[i][0], pairs[i][1], cell,
				      gnled_listed_part(digit, i));
		if (ret)
			return ret;
	}

	return 0;
}

static int gnled_read_digit_node(void *data, struct fwnode_handle *node)
{
	struct gnled_area *area = data;
	struct device *dev = area->board->dev;
	struct gnled_property first = { area, node, "segments" };
	struct gnled_property second = { area, node, "gnsemic,second-segments" };
	struct gnled_layout *layout = area->layout;
	int cells, ret;
	u32 cell;

	ret = gnled_node_required_u32(dev, node, "reg", 0,
				      area->board->chips * GNLED_DIGITS_PER_CHIP - 1, &cell);
	if (ret)
		return ret;

	if (cell >= layout->width)
		return gnled_node_err(dev, node,
				      "reg must number the digits from 0 to %u, with no gaps",
				      layout->width - 1);

	if (layout->digits[cell].segments)
		return gnled_node_err(dev, node, "reg must be unique, but %u is used twice", cell);

	ret = gnled_read_segments(&first, cell);
	if (ret)
		return ret;

	if (!gnled_property_present(&second))
		return 0;

	cells = gnled_property_cells(&first);
	if (gnled_property_cells(&second) != cells)
		return gnled_property_err(&second, "must have %d pairs, as many as segments has",
					  cells / 2);

	return gnled_read_segments(&second, cell);
}

static int gnled_read_long_form(struct gnled_area *area, struct fwnode_handle *node)
{
	static const char * const short_form[] = {
		"gnsemic,num-digits", "gnsemic,digit-order", "gnsemic,second-digit-order",
		"gnsemic,segment-order", "gnsemic,common-anode", NULL
	};
	int ret;

	ret = gnled_node_absent(area->board->dev, node, short_form, "digit nodes");
	if (ret)
		return ret;

	return gnled_node_walk(node, area, gnled_read_digit_node);
}

/**
 * struct gnled_short_form - the wiring that all digits share in the short form
 * @segments: for segments a to g and the decimal point, the bit within the
 *	digit's grid; with @common_anode, the grid within the digit's group of
 *	eight grids
 * @count: number of entries in @segments: 8 with a decimal point, otherwise 7
 * @common_anode: true if a digit uses the same bit in each of eight grids,
 *	false if it uses the bits of one grid
 */
struct gnled_short_form {
	u32 segments[GNLED_SEGMENTS];
	int count;
	bool common_anode;
};

static int gnled_read_segment_order(const struct gnled_property *prop,
				    struct gnled_short_form *form)
{
	unsigned long seen = 0;
	int i, ret;

	form->count = GNLED_SEGMENTS;
	if (gnled_property_present(prop))
		form->count = gnled_property_cells(prop);
	if (form->count != 7 && form->count != 8)
		return gnled_property_err(prop, "must have 7 or 8 cells");

	ret = gnled_read_order(prop, form->segments, form->count, GNLED_SEGMENTS, "segment");
	if (ret)
		return ret;

	for (i = 0; i < form->count; i++) {
		if (__test_and_set_bit(form->segments[i], &seen))
			return gnled_property_err(prop,
						  "must use each value from 0 to %d at most once",
						  GNLED_SEGMENTS - 1);
	}

	return 0;
}

/*
 * Adds the digit at position @cell to the wiring table. @number is its entry in
 * the digit order. For a common-cathode digit that is its grid. For a
 * common-anode digit it selects both a group of eight grids and a bit.
 */
static int gnled_wire_digit(const struct gnled_property *prop, const struct gnled_short_form *form,
			    unsigned int cell, u32 number)
{
	struct gnled_digit *digit = &prop->area->layout->digits[cell];
	u32 grid, segment;
	int i, ret;

	digit->segments = 7;

	for (i = 0; i < form->count; i++) {
		if (form->common_anode) {
			grid = round_down(number, GNLED_SEGMENTS) + form->segments[i];
			segment = number % GNLED_SEGMENTS;
		} else {
			grid = number;
			segment = form->segments[i];
		}

		ret = gnled_wire_part(prop, grid, segment, cell, gnled_listed_part(digit, i));
		if (ret)
			return ret;
	}

	return 0;
}

/* Reads a digit order, and adds each of its digits to the wiring table. */
static int gnled_read_digit_order(const struct gnled_property *prop,
				  const struct gnled_short_form *form)
{
	const struct gnled_layout *layout = prop->area->layout;
	u32 numbers[GNLED_GRIDS_MAX];
	unsigned int cell;
	int ret;

	ret = gnled_read_order(prop, numbers, layout->width, gnled_board_grids(prop->area->board),
			       "digit");
	if (ret)
		return ret;

	for (cell = 0; cell < layout->width; cell++) {
		ret = gnled_wire_digit(prop, form, cell, numbers[cell]);
		if (ret)
			return ret;
	}

	return 0;
}

static int gnled_read_short_form(struct gnled_area *area, struct fwnode_handle *node)
{
	struct gnled_property segment_order = { area, node, "gnsemic,segment-order" };
	struct gnled_property first = { area, node, "gnsemic,digit-order" };
	struct gnled_property second = { area, node, "gnsemic,second-digit-order" };
	struct gnled_short_form form = {
		.common_anode = fwnode_property_present(node, "gnsemic,common-anode"),
	};
	int ret;

	ret = gnled_read_segment_order(&segment_order, &form);
	if (ret)
		return ret;

	ret = gnled_read_digit_order(&first, &form);
	if (ret)
		return ret;

	if (!gnled_property_present(&second))
		return 0;

	return gnled_read_digit_order(&second, &form);
}

/* Returns the number of digits in the short form, or a negative error code. */
static int gnled_short_form_width(struct gnled_area *area, struct fwnode_handle *node)
{
	struct gnled_property number = { area, node, "gnsemic,num-digits" };
	struct gnled_property order = { area, node, "gnsemic,digit-order" };
	u32 grids = gnled_board_grids(area->board);
	u32 width = grids;
	int count, ret;

	if (!gnled_property_present(&order)) {
		ret = gnled_node_u32(area->board->dev, node, number.name, 1, grids, &width);
		if (ret)
			return ret;

		return width;
	}

	if (gnled_property_present(&number))
		return gnled_property_err(&number, "must be absent if the node has %s", order.name);

	count = gnled_property_cells(&order);
	if (count < 1 || count > grids)
		return gnled_property_err(&order, "must have 1 to %u cells", grids);

	return count;
}

static int gnled_read_colons(struct gnled_area *area, struct fwnode_handle *node)
{
	struct gnled_property prop = { area, node, "gnsemic,colons" };
	struct gnled_layout *layout = area->layout;
	struct {
		u32 digit, grid, segment;
	} colons[GNLED_COLON_LEDS_MAX];
	int i, count, ret;

	if (!gnled_property_present(&prop))
		return 0;

	count = gnled_read_groups(&prop, (u32 *)colons, 3, ARRAY_SIZE(colons));
	if (count < 0)
		return count;

	for (i = 0; i < count; i++) {
		if (colons[i].digit >= layout->width)
			return gnled_property_err(&prop, "must refer to digits 0 to %u, not %u",
						  layout->width - 1, colons[i].digit);

		ret = gnled_wire_part(&prop, colons[i].grid, colons[i].segment,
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

/**
 * gnled_read_digits() - read a line of digits
 * @area: the area that receives the layout
 * @node: the digits node, or NULL for the default line, which has one
 *	common-cathode 7-segment digit on each grid
 *
 * This creates the area's layout and adds its LEDs to the wiring table. A
 * rotation is only recorded here. devm_gnled_read_board() applies it after all
 * nodes have been read.
 *
 * Context: Process context, during probe. May sleep.
 * Return: 0 or a negative error code.
 */
int gnled_read_digits(struct gnled_area *area, struct fwnode_handle *node)
{
	struct gnled_property rotation = { area, node, "rotation" };
	int children = 0, width, degrees, ret;

	gnled_node_walk(node, &children, gnled_count_child);
	if (children)
		width = children;
	else
		width = gnled_short_form_width(area, node);
	if (width < 0)
		return width;

	degrees = gnled_read_rotation(&rotation, 180);
	if (degrees < 0)
		return degrees;

	area->upside_down = degrees;

	ret = devm_gnled_add_layout(area, node, width, 0);
	if (ret)
		return ret;

	if (children)
		ret = gnled_read_long_form(area, node);
	else
		ret = gnled_read_short_form(area, node);
	if (ret)
		return ret;

	return gnled_read_colons(area, node);
}
