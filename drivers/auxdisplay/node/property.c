// SPDX-License-Identifier: GPL-2.0
/* Reads the properties of digits, matrices and icons, and enters their LEDs in the wiring. */

#include "node.h"

#define GNLED_COLORS_PROPERTY	"gnsemic,colors"

/* Reads 1 to @max groups of @size numbers. Returns how many, or an error code. */
int gnled_read_groups(const struct gnled_property *prop, u32 *cells, int size, int max)
{
	int count = gnled_property_cells(prop);

	if (count < size || count > size * max || count % size ||
	    fwnode_property_read_u32_array(prop->node, prop->name, cells, count))
		return gnled_property_err(prop, "must have %d to %d cells, in groups of %d cells",
					  size, size * max, size);

	return count / size;
}

/* Reads @count numbers under @limit, one for @item thing. If absent, they count up from 0. */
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

/* Reads an angle that is a multiple of @step, 90 or 180. Returns it, or an error code. */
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

/* Fails unless the LED is on one of the first @grids. */
int gnled_check_led(const struct gnled_property *prop, u32 grid, u32 segment, unsigned int grids)
{
	if (grid >= grids || segment >= GNLED_SEGMENTS)
		return gnled_property_err(prop,
					  "must refer to grids 0 to %u and segments 0 to %d, not <%u %u>",
					  grids - 1, GNLED_SEGMENTS - 1, grid, segment);

	return 0;
}

/* Returns an LED's RAM bit, or an error code. */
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
	return gnled_property_err(prop, "must use each LED only once, but <%u %u> is already in use",
				  grid, segment);
}

/* Reads a line's colours, before it is wired. It is drawn in the first. */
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

/* Gives @area @width digits, or with a @height a matrix, in the colours of @node. */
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

/* Makes the LED at @grid and @segment show a part of a cell, and its like in each colour. */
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

	/* What is wrong even before an offset is added is not the colours' fault. */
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

/* Makes the LED at @grid and @segment a part of an icon. */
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
