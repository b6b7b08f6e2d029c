// SPDX-License-Identifier: GPL-2.0
/* Lays glyphs out in cells: marks beside their digits, alignment and scrolling. */

#include <linux/bitops.h>
#include <linux/kernel.h>
#include <linux/string.h>

#include "gnled-font.h"
#include "gnled-glyphs.h"
#include "gnled-layout.h"

#define GNLED_SEG7_DEGREE	(BIT(BIT_SEG7_A) | BIT(BIT_SEG7_B) | \
				 BIT(BIT_SEG7_F) | BIT(BIT_SEG7_G))
#define GNLED_SEG14_DEGREE	(GNLED_SEG7_DEGREE | BIT(BIT_SEG14_G2))

static const SEG7_DEFAULT_MAP(gnled_default_seg7);

/* The caller adds the cells, and for digits what each can show. */
void gnled_layout_init(struct gnled_layout *layout, unsigned int width, unsigned int height)
{
	layout->width = width;
	layout->height = height;
	layout->seg7 = gnled_default_seg7;
	gnled_default_seg14(&layout->seg14);
}

static u32 gnled_segments(struct gnled_layout *layout, unsigned int cell, u8 glyph)
{
	if (layout->digits[cell].segments == 7) {
		if (glyph == GNLED_DEGREE)
			return GNLED_SEG7_DEGREE;
		return map_to_seg7(&layout->seg7, glyph);
	}

	if (glyph == GNLED_DEGREE)
		return GNLED_SEG14_DEGREE;
	return map_to_seg14(&layout->seg14, glyph);
}

static bool gnled_is_mark(u8 glyph)
{
	return glyph == '.' || glyph == ',' || glyph == ':';
}

/* The part among @spare that shows a mark, or 0. A point may stand in for a colon. */
static u32 gnled_mark_part(u8 glyph, u32 spare)
{
	if (glyph == ':' && (spare & GNLED_COLON))
		return GNLED_COLON;

	return spare & GNLED_POINT;
}

/* Fills a digit with the next glyph, and the marks after it that the digit can show. */
static void gnled_fill_digit(struct gnled_layout *layout, unsigned int cell,
			     struct gnled_position *at)
{
	u32 spare = layout->digits[cell].wired & GNLED_MARKS;
	const u8 *glyphs = layout->glyphs;
	unsigned int i = at->glyph;
	u32 lit, mark;

	if (gnled_is_mark(glyphs[i])) {
		bool leads_or_repeats = !i || gnled_is_mark(glyphs[i - 1]);

		if (leads_or_repeats && (spare & GNLED_POINT))
			lit = GNLED_POINT;
		else
			lit = gnled_segments(layout, cell, '_');

		/* The point of a "_" would make one digit of two dots. */
		spare &= ~GNLED_POINT;
	} else {
		lit = gnled_segments(layout, cell, glyphs[i]);
	}

	for (i++; i < layout->count && gnled_is_mark(glyphs[i]); i++) {
		mark = gnled_mark_part(glyphs[i], spare);
		if (!mark)
			break;

		spare &= ~mark;
		lit |= mark;
	}

	layout->cells[cell] = lit;
	at->glyph = i;
}

/* A glyph on a matrix is followed by one blank column. */
static unsigned int gnled_advance(u8 glyph)
{
	return gnled_font_width(glyph) + 1;
}

/* Fills a column of a matrix with the next column of the text, halfway up. */
static void gnled_fill_column(struct gnled_layout *layout, unsigned int x,
			      struct gnled_position *at)
{
	unsigned int rows = min_t(unsigned int, layout->height, GNLED_FONT_HEIGHT);
	unsigned int top = (layout->height - rows) / 2;
	u8 glyph = layout->glyphs[at->glyph];
	u8 dots = gnled_font_column(glyph, at->column);
	unsigned int y;

	for (y = 0; y < rows; y++)
		layout->cells[(top + y) * layout->width + x] = (dots >> y) & GNLED_DOT;

	at->column++;
	if (at->column == gnled_advance(glyph)) {
		at->column = 0;
		at->glyph++;
	}
}

/* Fills the digit or column at @x, and moves @at past what it took. */
static void gnled_fill(struct gnled_layout *layout, unsigned int x, struct gnled_position *at)
{
	if (gnled_layout_is_matrix(layout))
		gnled_fill_column(layout, x, at);
	else
		gnled_fill_digit(layout, x, at);
}

/* The blank column after the last glyph does not count. */
static bool gnled_at_end(struct gnled_layout *layout, const struct gnled_position *at)
{
	if (at->glyph == layout->count)
		return true;

	return gnled_layout_is_matrix(layout) && at->glyph == layout->count - 1 &&
	       at->column == gnled_font_width(layout->glyphs[at->glyph]);
}

static void gnled_clear(struct gnled_layout *layout)
{
	memset(layout->cells, 0, gnled_layout_size(layout) * sizeof(*layout->cells));
}

/* Draws the text from @start on. Returns the room left on the right, or -1 if it lacks some. */
static int gnled_place(struct gnled_layout *layout, unsigned int start)
{
	struct gnled_position at = { };
	unsigned int x;

	for (x = start; !gnled_at_end(layout, &at); x++) {
		if (x == layout->width)
			return -1;

		gnled_fill(layout, x, &at);
	}

	return layout->width - x;
}

/* How far a text with this room on each side is from its alignment. */
static unsigned int gnled_misalignment(struct gnled_layout *layout, int left, int right)
{
	switch (layout->align) {
	case GNLED_ALIGN_RIGHT:
		return layout->width - left;
	case GNLED_ALIGN_CENTER:
		return abs(left - right);
	default:
		return left;
	}
}

/*
 * How many digits a text takes depends on where it starts, as not every digit
 * has a point or a colon. So this tries each start. Returns -1 if none fits.
 */
static int gnled_best_start(struct gnled_layout *layout)
{
	unsigned int cost, least = UINT_MAX;
	int start, room, best = -1;

	for (start = 0; start < layout->width; start++) {
		room = gnled_place(layout, start);
		if (room < 0)
			continue;

		cost = gnled_misalignment(layout, start, room);
		if (cost < least) {
			least = cost;
			best = start;
		}
	}

	return best;
}

/* A text that scrolls starts again after its end. */
static void gnled_fill_wrapping(struct gnled_layout *layout, unsigned int x,
				struct gnled_position *at)
{
	gnled_fill(layout, x, at);
	if (at->glyph == layout->count)
		at->glyph = 0;
}

static void gnled_draw_scrolled(struct gnled_layout *layout)
{
	struct gnled_position at = layout->left_edge;
	unsigned int x;

	for (x = 0; x < layout->width; x++)
		gnled_fill_wrapping(layout, x, &at);
}

/* Draws the text anew, after a change of font or alignment. */
void gnled_layout_draw(struct gnled_layout *layout)
{
	int start = gnled_best_start(layout);

	gnled_clear(layout);
	layout->scrolls = start < 0;
	if (layout->scrolls)
		gnled_draw_scrolled(layout);
	else
		gnled_place(layout, start);
}

/* Shows @glyphs from their start. They stay the caller's. */
void gnled_layout_set_text(struct gnled_layout *layout, const u8 *glyphs, size_t count)
{
	layout->glyphs = glyphs;
	layout->count = count;
	layout->left_edge = (struct gnled_position){ };
	gnled_layout_draw(layout);
}

/* Shows a bit for each cell of a matrix, in place of the text. */
void gnled_layout_set_dots(struct gnled_layout *layout, const unsigned long *dots)
{
	unsigned int cell;

	gnled_layout_set_text(layout, NULL, 0);
	for_each_set_bit(cell, dots, gnled_layout_size(layout))
		layout->cells[cell] = GNLED_DOT;
}

/* Moves a text that scrolls by one digit or column. */
void gnled_layout_step(struct gnled_layout *layout)
{
	gnled_fill_wrapping(layout, 0, &layout->left_edge);
	gnled_draw_scrolled(layout);
}

unsigned int gnled_layout_num_chars(const struct gnled_layout *layout)
{
	if (gnled_layout_is_matrix(layout))
		return (layout->width + 1) / gnled_advance('0');

	return layout->width;
}
