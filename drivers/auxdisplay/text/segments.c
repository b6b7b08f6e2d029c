// SPDX-License-Identifier: GPL-2.0
/* Fills one digit, or one column of a matrix, from a place in the text. */

#include <linux/kernel.h>

#include "segments.h"
#include "builtin.h"
#include "utf8.h"

#define GNLED_SEG7_DEGREE	(BIT(BIT_SEG7_A) | BIT(BIT_SEG7_B) | \
				 BIT(BIT_SEG7_F) | BIT(BIT_SEG7_G))
#define GNLED_SEG14_DEGREE	(GNLED_SEG7_DEGREE | BIT(BIT_SEG14_G2))

/* Blanks follow the end of the text. */
static u8 gnled_glyph_at(const struct gnled_layout *layout, unsigned int i)
{
	if (i >= layout->count)
		return ' ';

	return layout->glyphs[i];
}

static u32 gnled_seg7(struct gnled_layout *layout, u8 glyph)
{
	if (glyph == GNLED_DEGREE)
		return GNLED_SEG7_DEGREE;

	return map_to_seg7(&layout->seg7, glyph) & GENMASK(BIT_SEG7_G, 0);
}

static u32 gnled_seg14(struct gnled_layout *layout, u8 glyph)
{
	if (glyph == GNLED_DEGREE)
		return GNLED_SEG14_DEGREE;

	return map_to_seg14(&layout->seg14, glyph) & GENMASK(BIT_SEG14_M, 0);
}

/* The 14-segment shape, with both halves of its top and bottom bars. */
static u32 gnled_seg16(struct gnled_layout *layout, u8 glyph)
{
	u32 lit = gnled_seg14(layout, glyph);

	if (lit & BIT(BIT_SEG14_A))
		lit |= BIT(GNLED_SEG16_A2);
	if (lit & BIT(BIT_SEG14_D))
		lit |= BIT(GNLED_SEG16_D2);

	return lit;
}

static u32 gnled_segments(struct gnled_layout *layout, unsigned int cell, u8 glyph)
{
	switch (layout->digits[cell].segments) {
	case 16:
		return gnled_seg16(layout, glyph);
	case 14:
		return gnled_seg14(layout, glyph);
	default:
		return gnled_seg7(layout, glyph);
	}
}

static bool gnled_is_mark(u8 glyph)
{
	return glyph == '.' || glyph == ',' || glyph == ':';
}

/* The part among @spare that shows a mark, or 0. A point may stand in for a colon. */
static u32 gnled_mark_part(u8 glyph, u32 spare)
{
	if (!gnled_is_mark(glyph))
		return 0;

	if (glyph == ':' && (spare & GNLED_COLON))
		return GNLED_COLON;

	return spare & GNLED_POINT;
}

/**
 * struct gnled_filling - a digit that is being filled
 * @lit: its parts so far
 * @spare: the marks that it can still take
 * @flaws: the characters in it that are not drawn as they should be
 */
struct gnled_filling {
	u32 lit;
	u32 spare;
	unsigned int flaws;
};

/* Returns false if the digit has no part left for this glyph. */
static bool gnled_take_mark(struct gnled_filling *digit, u8 glyph)
{
	u32 part = gnled_mark_part(glyph, digit->spare);

	if (!part)
		return false;

	if (glyph == ':' && part != GNLED_COLON)
		digit->flaws++;

	digit->lit |= part;
	digit->spare &= ~part;
	return true;
}

/* Starts a digit with glyph @i. A mark gets here if the digit before could not take it. */
static void gnled_take_first(struct gnled_layout *layout, unsigned int cell, unsigned int i,
			     struct gnled_filling *digit)
{
	u8 glyph = gnled_glyph_at(layout, i);
	bool leads_or_repeats;

	if (!gnled_is_mark(glyph)) {
		digit->lit = gnled_segments(layout, cell, glyph);
		if (digit->lit & ~layout->digits[cell].wired)
			digit->flaws++;
		return;
	}

	leads_or_repeats = !i || gnled_is_mark(layout->glyphs[i - 1]);
	if (!leads_or_repeats || !gnled_take_mark(digit, glyph)) {
		digit->lit = gnled_segments(layout, cell, '_');
		digit->flaws++;
	}

	/* One more point would make one digit of two dots. */
	digit->spare &= ~GNLED_POINT;
}

/**
 * gnled_fill_digit() - show a glyph, and the marks after it that the digit has
 * @layout: the line
 * @cell: the digit
 * @at: the glyph; it is moved past what the digit took
 *
 * Return: how many characters got a substitute or lack a segment.
 */
unsigned int gnled_fill_digit(struct gnled_layout *layout, unsigned int cell,
			      struct gnled_position *at)
{
	struct gnled_filling digit = { .spare = layout->digits[cell].wired & GNLED_MARKS };
	u8 glyph;

	gnled_take_first(layout, cell, at->glyph, &digit);

	for (at->glyph++; at->glyph < layout->count; at->glyph++) {
		glyph = layout->glyphs[at->glyph];

		if (glyph == ' ' && layout->blank_is_colon && (digit.spare & GNLED_COLON))
			digit.spare = 0;
		else if (!gnled_take_mark(&digit, glyph))
			break;
	}

	layout->cells[cell] = digit.lit;
	return digit.flaws;
}

/* Shows the column of the text at @at in column @x, halfway up, and moves @at on. */
void gnled_fill_column(struct gnled_layout *layout, unsigned int x, struct gnled_position *at)
{
	unsigned int rows = min_t(unsigned int, layout->height, GNLED_FONT_HEIGHT);
	unsigned int top = (layout->height - rows) / 2;
	u8 glyph = gnled_glyph_at(layout, at->glyph);
	u8 dots = gnled_font_column(glyph, at->column);
	unsigned int y;

	for (y = 0; y < rows; y++)
		layout->cells[(top + y) * layout->width + x] = (dots >> y) & GNLED_DOT;

	at->column++;
	if (at->column == gnled_font_advance(glyph)) {
		at->column = 0;
		at->glyph++;
	}
}
