// SPDX-License-Identifier: GPL-2.0
/* Computes which chip shows each pixel. */

#include <linux/kernel.h>

#include "picture.h"

/**
 * ge1604n_layout_chips() - count the chips that a layout needs
 * @layout: the layout
 *
 * Context: Any context.
 * Return: the number of chips up to and including the last one that shows a
 * pixel. It has 64 bits because an invalid node can ask for more than U32_MAX.
 */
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
EXPORT_SYMBOL_IF_KUNIT(ge1604n_layout_chips);

/**
 * ge1604n_layout_chip() - find the chip that shows a pixel
 * @layout: the layout
 * @pixel: index of the pixel, less than @layout->length
 *
 * Context: Any context.
 * Return: the index of the chip.
 */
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
EXPORT_SYMBOL_IF_KUNIT(ge1604n_layout_chip);
