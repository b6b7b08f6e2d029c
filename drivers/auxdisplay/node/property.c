// SPDX-License-Identifier: GPL-2.0
/*
 * Helpers for the digits, matrix and icon nodes. They read and check
 * properties, create layouts, and add LEDs to the wiring table.
 */

#include "node.h"

#define GNLED_COLORS_PROPERTY	"gnsemic,colors"

/**
 * gnled_read_groups() - read a property that consists of equal groups of numbers
 * @prop: the property, which must contain 1 to @max groups
 * @cells: array of @size * @max elements that receives the numbers
 * @size: number of 32-bit cells in each group
 * @max: maximum number of groups
 *
 * Context: Process context, during probe. May sleep.
 * Return: the number of groups, or -EINVAL after logging the reason.
 */
int gnled_read_groups(const struct gnled_property *prop, u32 *cells, int size, int max)
{
	int count = gnled_property_cells(prop);

	if (count < size || count > size * max || count % size ||
	    fwnode_property_read_u32_array(prop->node, prop->name, cells, count))
		return gnled_property_err(prop, "must have %d to %d cells, in groups of %d cells",
					  size, size * max, size);

	return count / size;
}

/**
 * gnled_read_order() - read an optional list of grid or segment numbers
 * @prop: the property; if it is absent, the list is 0, 1, 2 and so on
 * @order: array that receives the numbers
 * @count: the exact number of entries that the property must have
 * @limit: every entry must be less than this
 * @item: what an entry describes, such as "digit", for the error message
 *
 * Context: Process context, during probe. May sleep.
 * Return: 0, or -EINVAL after logging the reason.
 */
int gnled_read_order(const struct gnled_property *prop, u32 *order, int count, u32 limit,
		     const char *item)
{
	int i;

	for (i = 0; i < count; i++)
		order[i] = i;

	if (!gnled_property_present(prop))
		return 0;

	if (gnled_property_cells(prop) != count ||
	    fwnode_property_read_u32_array(prop->node, prop->name, order, count))
		return gnled_property_err(prop, "must have %d cells, one for each %s", count, item);

	for (i = 0; i < count; i++) {
		if (order[i] >= limit)
			return gnled_property_err(prop, "must have values from 0 to %u, not %u",
						  limit - 1, order[i]);
	}

	return 0;
}

/**
 * gnled_read_rotation() - read an optional rotation angle
 * @prop: the property
 * @step: 90 or 180; the angle must be a multiple of this, and less than 360
 *
 * Context: Process context, during probe. May sleep.
 * Return: the angle in degrees, 0 if the property is absent, or -EINVAL after
 * logging the reason.
 */
int gnled_read_rotation(const struct gnled_property *prop, unsigned int step)
{
	u32 degrees;

	if (!gnled_property_present(prop))
		return 0;

	if (!gnled_node_read_u32(prop->node, prop->name, &degrees) &&
	    degrees < 360 && degrees % step == 0)
		return degrees;

	return gnled_property_err(prop, "must be %s",
				  step == 90 ? "0, 90, 180 or 270" : "0 or 180");
}

/**
 * gnled_check_led() - check that a grid and a segment are in range
 * @prop: the property to name in the error message
 * @grid: the LED's grid
 * @segment: the LED's segment
 * @grids: number of valid grids
 *
 * Context: Process context, during probe. May sleep.
 * Return: 0, or -EINVAL after logging the reason.
 */
int gnled_check_led(const struct gnled_property *prop, u32 grid, u32 segment, unsigned int grids)
{
	if (grid >= grids || segment >= GNLED_SEGMENTS)
		return gnled_property_err(prop,
					  "must refer to grids 0 to %u and segments 0 to %d, not <%u %u>",
					  grids - 1, GNLED_SEGMENTS - 1, grid, segment);

	return 0;
}

/* Returns the RAM bit of an LED, or -EINVAL if the display has no such LED. */
static int gnled_property_bit(const struct gnled_property *prop, u32 grid, u32 segment)
{
	int ret;

	ret = gnled_check_led(prop, grid, segment, gnled_board_grids(prop->area->board));
	if (ret)
		return ret;

	return grid * GNLED_SEGMENTS + segment;
}

static int gnled_property_conflict(const struct gnled_property *prop, u32 grid, u32 segment)
{
	return gnled_property_err(prop,
				  "must use each LED only once, but <%u %u> is already in use",
				  grid, segment);
}

/*
 * Reads the colours of a line. This must be done before the line's LEDs are
 * wired, because the wiring is repeated for each colour. The first colour in
 * the list is selected by default.
 */
static int gnled_read_colors(struct gnled_area *area, struct fwnode_handle *node)
{
	struct gnled_property prop = { area, node, GNLED_COLORS_PROPERTY };
	unsigned int grids = gnled_board_grids(area->board);
	struct gnled_color *list = area->layout->palette.list;
	unsigned long seen = 0;
	int i, count;

	if (!gnled_property_present(&prop))
		return 0;

	count = gnled_read_groups(&prop, (u32 *)list, 2, GNLED_COLORS_MAX);
	if (count < 0)
		return count;

	for (i = 0; i < count; i++) {
		if (!gnled_color_name(list[i].id) || __test_and_set_bit(list[i].id, &seen))
			return gnled_property_err(&prop,
						  "must list only single colours, each at most once, but colour %u is invalid or repeated",
						  list[i].id);

		if (list[i].offset >= grids)
			return gnled_property_err(&prop, "must have offsets from 0 to %u, not %u",
						  grids - 1, list[i].offset);
	}

	area->layout->palette.count = count;
	area->layout->colors = BIT(list[0].id);
	return 0;
}

/**
 * devm_gnled_add_layout() - create the layout of an area
 * @area: the area that receives the layout
 * @node: the line's node, from which the colours are read; may be NULL
 * @width: number of digits, or number of columns of a matrix
 * @height: number of rows of a matrix, or 0 for a line of digits
 *
 * Context: Process context, during probe. May sleep.
 * Return: 0 or a negative error code.
 */
int devm_gnled_add_layout(struct gnled_area *area, struct fwnode_handle *node, unsigned int width,
			  unsigned int height)
{
	struct device *dev = area->board->dev;
	struct gnled_layout *layout;

	layout = devm_kzalloc(dev, sizeof(*layout), GFP_KERNEL);
	if (!layout)
		return -ENOMEM;

	gnled_layout_init(layout, width, height);

	layout->cells = devm_kcalloc(dev, gnled_layout_size(layout), sizeof(*layout->cells),
				     GFP_KERNEL);
	if (!layout->cells)
		return -ENOMEM;

	if (!gnled_layout_is_matrix(layout)) {
		layout->digits = devm_kcalloc(dev, width, sizeof(*layout->digits), GFP_KERNEL);
		if (!layout->digits)
			return -ENOMEM;
	}

	area->layout = layout;
	return gnled_read_colors(area, node);
}

static int gnled_property_add(const struct gnled_property *prop, u32 grid, u32 segment,
			      struct gnled_wiring_entry entry)
{
	int bit;

	bit = gnled_property_bit(prop, grid, segment);
	if (bit < 0)
		return bit;

	if (gnled_wiring_add(&prop->area->board->wiring, bit, entry))
		return gnled_property_conflict(prop, grid, segment);

	return 0;
}

/**
 * gnled_wire_part() - connect an LED to a part of a cell
 * @prop: the property that describes the LED; its area must have a layout
 * @grid: the LED's grid
 * @segment: the LED's segment
 * @cell: index of the digit or dot in the layout
 * @part: the segment bit, GNLED_POINT, GNLED_COLON or GNLED_DOT
 *
 * If the line has colours, one LED is connected for each colour, with that
 * colour's offset added to @grid.
 *
 * Context: Process context, during probe. May sleep.
 * Return: 0, or -EINVAL after logging that an LED is out of range or already in
 * use.
 */
int gnled_wire_part(const struct gnled_property *prop, u32 grid, u32 segment, unsigned int cell,
		    u32 part)
{
	struct gnled_area *area = prop->area;
	struct gnled_property colors = { area, prop->node, GNLED_COLORS_PROPERTY };
	struct gnled_wiring_entry entry = { .layout = area->layout, .cell = cell, .parts = part };
	const struct gnled_color *color;
	int i, ret;

	if (!area->layout->palette.count)
		return gnled_property_add(prop, grid, segment, entry);

	/*
	 * Check the LED without an offset first. An error message from this
	 * check names @prop, whereas those from the loop below name the colours
	 * property.
	 */
	ret = gnled_property_bit(prop, grid, segment);
	if (ret < 0)
		return ret;

	for (i = 0; i < area->layout->palette.count; i++) {
		color = &area->layout->palette.list[i];
		entry.color = color->id;

		ret = gnled_property_add(&colors, grid + color->offset, segment, entry);
		if (ret)
			return ret;
	}

	return 0;
}

/**
 * gnled_wire_icon() - connect an LED to an icon
 * @prop: the property that describes the LED; its area is the icon
 * @grid: the LED's grid
 * @segment: the LED's segment
 *
 * Context: Process context, during probe. May sleep.
 * Return: 0, or -EINVAL after logging that the LED is out of range or already
 * belongs to an icon.
 */
int gnled_wire_icon(const struct gnled_property *prop, u32 grid, u32 segment)
{
	int bit;

	bit = gnled_property_bit(prop, grid, segment);
	if (bit < 0)
		return bit;

	if (gnled_wiring_add_icon(&prop->area->board->wiring, bit))
		return gnled_property_conflict(prop, grid, segment);

	__set_bit(bit, prop->area->bits);
	return 0;
}
