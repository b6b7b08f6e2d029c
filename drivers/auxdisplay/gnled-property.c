// SPDX-License-Identifier: GPL-2.0
/* Reads the properties of digits, matrices and icons, and enters their LEDs in the wiring. */

#include <linux/property.h>

#include "../core/gnled-node.h"
#include "gnled-property.h"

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
	int count;

	count = gnled_property_array(prop, cells, size, size * max);
	if (count < 0)
		return count;

	if (count % size)
		return gnled_property_err(prop, "must have 1 to %d groups of %d cells", max, size);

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

/* Makes the LED at @grid and @segment show @entry. */
int gnled_property_wire(const struct gnled_property *prop, u32 grid, u32 segment,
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
