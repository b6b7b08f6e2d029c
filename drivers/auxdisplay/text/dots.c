// SPDX-License-Identifier: GPL-2.0
/*
 * Draws text on a dot matrix. Each glyph is centred vertically and is followed
 * by one empty column.
 */

#include <linux/kernel.h>

#include "text.h"

static struct gnled_glyph gnled_glyph_at(const struct gnled_layout *layout, unsigned int index)
{
	return gnled_font_glyph(&layout->font, gnled_char_at(&layout->string, index));
}

/*
 * Draws @glyph with its first column at @left, which may be negative. Columns
 * outside the matrix are clipped.
 */
static void gnled_draw_glyph(struct gnled_layout *layout, const struct gnled_glyph *glyph, int left,
			     bool blinks)
{
	u32 lit = blinks ? GNLED_DOT | GNLED_BLINK_BODY : GNLED_DOT;
	unsigned int y, top = (layout->height - glyph->height) / 2;
	int x, end = min_t(int, left + glyph->width, layout->width);

	for (x = max(left, 0); x < end; x++) {
		for (y = 0; y < glyph->height; y++)
			layout->cells[(top + y) * layout->width + x] =
				(glyph->columns[x - left] & BIT(y)) ? lit : 0;
	}
}

/*
 * Returns the number of columns that the text leaves free, or a negative number
 * if the text does not fit.
 */
static int gnled_free_columns(const struct gnled_layout *layout)
{
	int unused = layout->width + 1;	/* the last glyph needs no empty column */
	unsigned int i;

	for (i = 0; i < layout->string.count && unused >= 0; i++)
		unused -= gnled_glyph_at(layout, i).width + 1;

	return unused;
}

static int gnled_dots_draw_static(struct gnled_layout *layout)
{
	int x, start = 0, unused = gnled_free_columns(layout);
	struct gnled_glyph glyph;
	unsigned int i;

	if (unused < 0)
		return GNLED_NO_FIT;

	if (layout->align == GNLED_ALIGN_RIGHT)
		start = unused;
	else if (layout->align == GNLED_ALIGN_CENTER)
		start = unused / 2;

	for (x = start, i = 0; i < layout->string.count; i++) {
		glyph = gnled_glyph_at(layout, i);
		gnled_draw_glyph(layout, &glyph, x, gnled_char_blinks(&layout->string, i));
		x += glyph.width + 1;
	}

	return start;
}

static bool gnled_dots_draw_scrolled(struct gnled_layout *layout, unsigned int period)
{
	int x = -layout->left_edge.column, width = layout->width;
	unsigned int index = layout->left_edge.index;
	struct gnled_glyph glyph;
	bool ended = false;

	while (x < width) {
		glyph = gnled_glyph_at(layout, index);
		gnled_draw_glyph(layout, &glyph, x, gnled_char_blinks(&layout->string, index));

		index++;
		if (index >= layout->string.count && x + glyph.width <= width)
			ended = true;
		if (index >= period)
			index = 0;
		x += glyph.width + 1;
	}

	return ended;
}

static void gnled_dots_draw_dashes(struct gnled_layout *layout)
{
	struct gnled_glyph dash = gnled_font_glyph(&layout->font, '-');
	unsigned int x = 0;

	do {
		gnled_draw_glyph(layout, &dash, x, false);
		x += dash.width + 1;
	} while (x + dash.width <= layout->width);
}

static struct gnled_window gnled_dots_window(const struct gnled_layout *layout)
{
	return (struct gnled_window){ 0, layout->width };
}

static struct gnled_position gnled_dots_next(const struct gnled_layout *layout)
{
	struct gnled_position pos = layout->left_edge;

	if (pos.column >= gnled_glyph_at(layout, pos.index).width)
		return (struct gnled_position){ .index = pos.index + 1 };

	pos.column++;
	return pos;
}

/* Skips the glyph at the left edge if it is too narrow to contain the current column. */
static struct gnled_position gnled_dots_resume(const struct gnled_layout *layout)
{
	if (layout->left_edge.column > gnled_glyph_at(layout, layout->left_edge.index).width)
		return gnled_dots_next(layout);

	return layout->left_edge;
}

const struct gnled_layout_ops gnled_dots_ops = {
	.draw_static = gnled_dots_draw_static,
	.draw_scrolled = gnled_dots_draw_scrolled,
	.draw_dashes = gnled_dots_draw_dashes,
	.window = gnled_dots_window,
	.next = gnled_dots_next,
	.resume = gnled_dots_resume,
};
