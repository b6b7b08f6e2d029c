// SPDX-License-Identifier: GPL-2.0
/* Decides where a text stands in its cells: placed if it fits, and scrolled if not. */

#include <linux/bitops.h>
#include <linux/kernel.h>
#include <linux/string.h>

#include "segments.h"
#include "builtin.h"
#include "layout.h"

/* In gap mode: the blanks after the text, and its rest as the time of so many numerals. */
#define GNLED_GAP_BLANKS	3
#define GNLED_REST_NUMERALS	2

const SEG7_DEFAULT_MAP(gnled_default_seg7);

/* The caller adds the cells, and for digits what each can show. */
void gnled_layout_init(struct gnled_layout *layout, unsigned int width, unsigned int height)
{
	layout->width = width;
	layout->height = height;
	layout->colors = BIT(0);
	layout->seg7 = gnled_default_seg7;
	gnled_default_seg14(&layout->seg14);
}

/* Fills the digit or column at @x and moves @at on. Returns the flaws in it. */
static unsigned int gnled_fill(struct gnled_layout *layout, unsigned int x,
			       struct gnled_position *at)
{
	if (!gnled_layout_is_matrix(layout))
		return gnled_fill_digit(layout, x, at);

	gnled_fill_column(layout, x, at);
	return 0;
}

/* The blank column after the last glyph does not count. */
static bool gnled_at_end(struct gnled_layout *layout, const struct gnled_position *at)
{
	if (at->glyph >= layout->count)
		return true;

	return gnled_layout_is_matrix(layout) && at->glyph == layout->count - 1 &&
	       at->column == gnled_font_width(layout->glyphs[at->glyph]);
}

/**
 * struct gnled_placement - how a text comes out from one start
 * @start: its first digit or column
 * @flaws: its characters that are not drawn as they should be
 * @misalignment: how far it is from where the alignment wants it
 */
struct gnled_placement {
	unsigned int start;
	unsigned int flaws;
	unsigned int misalignment;
};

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

/* Draws the text from @start on. Returns false if it does not fit. */
static bool gnled_place(struct gnled_layout *layout, unsigned int start,
			struct gnled_placement *placement)
{
	struct gnled_position at = { };
	unsigned int x, flaws = 0;

	for (x = start; !gnled_at_end(layout, &at); x++) {
		if (x == layout->width)
			return false;

		flaws += gnled_fill(layout, x, &at);
	}

	placement->start = start;
	placement->flaws = flaws;
	placement->misalignment = gnled_misalignment(layout, start, layout->width - x);
	return true;
}

static bool gnled_is_better(const struct gnled_placement *a, const struct gnled_placement *b)
{
	if (a->flaws != b->flaws)
		return a->flaws < b->flaws;

	return a->misalignment < b->misalignment;
}

/*
 * Digits differ in their points, colons and segments, so this tries each start.
 * Returns false if the text fits from none.
 */
static bool gnled_find_placement(struct gnled_layout *layout, struct gnled_placement *best)
{
	struct gnled_placement placement;
	unsigned int start;
	bool found = false;

	for (start = 0; start < layout->width; start++) {
		if (!gnled_place(layout, start, &placement))
			continue;

		if (!found || gnled_is_better(&placement, best))
			*best = placement;
		found = true;
	}

	return found;
}

/* Scripts blink a colon by writing a blank for it. That is tried only if the text needs it. */
static bool gnled_choose_placement(struct gnled_layout *layout, struct gnled_placement *best)
{
	layout->blank_is_colon = false;
	if (gnled_find_placement(layout, best))
		return true;

	layout->blank_is_colon = true;
	if (gnled_find_placement(layout, best))
		return true;

	layout->blank_is_colon = false;
	return false;
}

/* Fills one place of a text that scrolls. Returns true if the text then starts again. */
static bool gnled_fill_scrolled(struct gnled_layout *layout, unsigned int x,
				struct gnled_position *at)
{
	unsigned int period = layout->count;

	gnled_fill(layout, x, at);

	if (layout->mode == GNLED_SCROLL_ONCE)
		return false;

	if (layout->mode == GNLED_SCROLL_GAP)
		period += GNLED_GAP_BLANKS;
	if (at->glyph < period)
		return false;

	at->glyph = 0;
	return true;
}

/* Returns whether the end of a text that does not start again is in view. */
static bool gnled_draw_scrolled(struct gnled_layout *layout)
{
	struct gnled_position at = layout->left_edge;
	unsigned int x;

	for (x = 0; x < layout->width; x++)
		gnled_fill_scrolled(layout, x, &at);

	return layout->mode == GNLED_SCROLL_ONCE && gnled_at_end(layout, &at);
}

/* Draws the text where it now stands. Returns false if it is too long to fit. */
bool gnled_layout_draw(struct gnled_layout *layout)
{
	struct gnled_placement best;
	bool fits;

	fits = gnled_choose_placement(layout, &best);

	memset(layout->cells, 0, gnled_layout_size(layout) * sizeof(*layout->cells));
	if (fits)
		gnled_place(layout, best.start, &best);
	else
		gnled_draw_scrolled(layout);

	return fits;
}

/* The steps for which the text stays at its start. */
static unsigned int gnled_rest_steps(const struct gnled_layout *layout)
{
	if (layout->mode != GNLED_SCROLL_GAP)
		return 0;

	if (gnled_layout_is_matrix(layout))
		return GNLED_REST_NUMERALS * gnled_font_advance('0');

	return GNLED_REST_NUMERALS;
}

/* Draws the text from its start, and counts its passes from 0. */
void gnled_layout_rewind(struct gnled_layout *layout)
{
	layout->left_edge = (struct gnled_position){ };
	layout->rest = gnled_rest_steps(layout);
	layout->passes = 0;
	layout->scrolls = !gnled_layout_draw(layout);

	/* A script that waits for the end of a text must not wait for ever. */
	if (layout->mode == GNLED_SCROLL_ONCE && layout->count && !layout->scrolls)
		layout->passes = 1;
}

/* Shows @glyphs from their start. They stay the caller's. */
void gnled_layout_set_text(struct gnled_layout *layout, const u8 *glyphs, size_t count)
{
	layout->glyphs = glyphs;
	layout->count = count;
	gnled_layout_rewind(layout);
}

/* Shows a bit for each cell of a matrix, in place of the text. */
void gnled_layout_set_dots(struct gnled_layout *layout, const unsigned long *dots)
{
	unsigned int cell;

	gnled_layout_set_text(layout, NULL, 0);
	for_each_set_bit(cell, dots, gnled_layout_size(layout))
		layout->cells[cell] = GNLED_DOT;
}

/* Moves a text that scrolls by one digit or column, unless it is resting. */
void gnled_layout_step(struct gnled_layout *layout)
{
	if (layout->rest) {
		layout->rest--;
		return;
	}

	/* The left edge moves past what the first place showed. */
	if (gnled_fill_scrolled(layout, 0, &layout->left_edge)) {
		layout->rest = gnled_rest_steps(layout);
		layout->passes++;
	}

	if (gnled_draw_scrolled(layout)) {
		layout->scrolls = false;
		layout->passes++;
	}
}

unsigned int gnled_layout_num_chars(const struct gnled_layout *layout)
{
	if (gnled_layout_is_matrix(layout))
		return (layout->width + 1) / gnled_font_advance('0');

	return layout->width;
}
