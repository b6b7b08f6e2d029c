// SPDX-License-Identifier: GPL-2.0
/* Which chip shows which pixel. */

#include <linux/kernel.h>

#include "picture.h"

/* The chips up to the last that shows a pixel. A node may ask for far too many. */
u64 ge1604n_layout_chips(const struct ge1604n_layout *layout)
{
	unsigned int pixel;
	u32 last = 0;

	if (!layout->pixel_map)
		return (u64)layout->skip + layout->length;

	for (pixel = 0; pixel < layout->length; pixel++)
		last = max(last, layout->pixel_map[pixel]);

	return (u64)last + 1;
}

unsigned int ge1604n_layout_chip(const struct ge1604n_layout *layout, unsigned int pixel)
{
	unsigned int row, column, position;

	if (layout->pixel_map)
		return layout->pixel_map[pixel];

	row = pixel / layout->columns;
	column = pixel % layout->columns;
	if (row % 2)
		column = layout->columns - 1 - column;

	position = row * layout->columns + column;
	if (layout->reversed)
		position = layout->length - 1 - position;

	return layout->skip + position;
}
