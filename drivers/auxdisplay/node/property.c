// SPDX-License-Identifier: GPL-2.0
/* Reads the properties of digits, matrices and icons, and enters their LEDs in the wiring. */

#include <linux/property.h>

#include "../../core/gnled-node.h"
#include "property.h"

#define GNLED_COLORS_PROPERTY	"gnsemic,colors"

bool gnled_property_present(const struct gnled_property *prop)
{
	return fwnode_property_present(prop->node, prop->name);
}

/* Reads @min to @max numbers. Returns how many, or an error code. */
int gnled_property_array(const struct gnled_property *prop, u32 *values, int min, int max)
{
	int count = fwnode_property_count_u32(prop->node, prop->name);

	if (count < min || count > max ||
	    fwnode_property_read_u32_array(prop->node, prop->name, values, count))
		return gnled_property_err(prop, "must have %d to %d cells", min, max);

	return count;
}

/* Reads 1 to @max groups of @size numbers. Returns how many, or an error code. */
int gnled_property_groups(const struct gnled_property *prop, u32 *cells, int size, int max)
{
	int count = fwnode_property_count_u32(prop->node, prop->name);

	if (count < size || count > size * max || count % size ||
	    fwnode_property_read_u32_array(prop->node, prop->name, cells, count))
		return gnled_property_err(prop, "must have %d to %d cells, in groups of %d cells",
					  size, size * max, size);

	return count / size;
}

/* Reads an angle that is a multiple of @step, 90 or 180. Returns it, or an error code. */
int gnled_property_rotation(const struct gnled_property *prop, unsigned int step)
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

/* Returns an LED's RAM bit, or an error code. */
static int gnled_property_bit(const struct gnled_property *prop, u32 grid, u32 segment)
{
	unsigned int grids = gnled_display_grids(prop->display);

	if (grid >= grids || segment >= GNLED_SEGMENTS)
		return gnled_property_err(prop,
					  "must have grids 0 to %u and segments 0 to %d, not <%u %u>",
					  grids - 1, GNLED_SEGMENTS - 1, grid, segment);

	return grid * GNLED_SEGMENTS + segment;
}

static int gnled_property_taken(const struct gnled_property *prop, u32 grid, u32 segment)
{
	return gnled_property_err(prop, "must use each LED once: <%u %u> is taken", grid, segment);
}

/* Reads a line's colours, before it is wired. It is drawn in the first. */
int gnled_property_colors(struct gnled_line *line, struct fwnode_handle *node)
{
	struct gnled_property prop = { line->led->display, node, GNLED_COLORS_PROPERTY };
	unsigned int grids = gnled_display_grids(prop.display);
	struct gnled_color *list = line->colors.list;
	unsigned long seen = 0;
	int i, count;

	if (!gnled_property_present(&prop))
		return 0;

	count = gnled_property_groups(&prop, (u32 *)list, 2, GNLED_COLORS_MAX);
	if (count < 0)
		return count;

	for (i = 0; i < count; i++) {
		if (!gnled_color_name(list[i].id) || __test_and_set_bit(list[i].id, &seen))
			return gnled_property_err(&prop,
						  "must have single colours, each once, not %u",
						  list[i].id);

		if (list[i].offset >= grids)
			return gnled_property_err(&prop, "must have offsets 0 to %u, not %u",
						  grids - 1, list[i].offset);
	}

	line->colors.count = count;
	line->layout.colors = BIT(list[0].id);
	return 0;
}

static int gnled_property_add(const struct gnled_property *prop, u32 grid, u32 segment,
			      struct gnled_wiring_entry entry)
{
	int bit;

	bit = gnled_property_bit(prop, grid, segment);
	if (bit < 0)
		return bit;

	if (gnled_wiring_add(&prop->display->wiring, bit, entry))
		return gnled_property_taken(prop, grid, segment);

	return 0;
}

/* Makes the LED at @grid and @segment show a part of a cell, and its like in each colour. */
int gnled_property_wire(const struct gnled_property *prop, u32 grid, u32 segment,
			struct gnled_line *line, unsigned int cell, u32 part)
{
	struct gnled_property colors = { prop->display, prop->node, GNLED_COLORS_PROPERTY };
	struct gnled_wiring_entry entry = { .layout = &line->layout, .cell = cell, .parts = part };
	const struct gnled_color *color;
	int i, ret;

	if (!line->colors.count)
		return gnled_property_add(prop, grid, segment, entry);

	/* What is wrong even before an offset is added is not the colours' fault. */
	ret = gnled_property_bit(prop, grid, segment);
	if (ret < 0)
		return ret;

	for (i = 0; i < line->colors.count; i++) {
		color = &line->colors.list[i];
		entry.color = color->id;

		ret = gnled_property_add(&colors, grid + color->offset, segment, entry);
		if (ret)
			return ret;
	}

	return 0;
}

/* Makes the LED at @grid and @segment a part of @icon. */
int gnled_property_wire_icon(const struct gnled_property *prop, u32 grid, u32 segment,
			     struct gnled_led *icon)
{
	int bit;

	bit = gnled_property_bit(prop, grid, segment);
	if (bit < 0)
		return bit;

	if (gnled_wiring_add_icon(&prop->display->wiring, bit))
		return gnled_property_taken(prop, grid, segment);

	__set_bit(bit, icon->bits);
	return 0;
}
