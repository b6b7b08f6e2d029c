// SPDX-License-Identifier: GPL-2.0
/* Decides whether a text stands, scrolls or gives way to dashes, and keeps its place. */

#include <linux/bitops.h>
#include <linux/kernel.h>
#include <linux/string.h>

#include "text.h"

/* In gap mode: the blanks after the text, and its rest as the time of so many numerals. */
#define GNLED_GAP_SPACES	3
#define GNLED_PAUSE_NUMERALS	2

/* The caller adds the cells, and for digits what each can show. */
void gnled_layout_init(struct gnled_layout *layout, unsigned int width, unsigned int height)
{
	layout->ops = height ? &gnled_dots_ops : &gnled_row_ops;
	layout->width = width;
	layout->height = height;
	layout->colors = BIT(0);
	layout->maps.seg7 = gnled_default_seg7;
	gnled_default_seg14(&layout->maps.seg14);
	layout->font.rows = height;
	gnled_font_measure(&layout->font);
}

/* The steps in which a numeral passes. */
static unsigned int gnled_numeral_steps(const struct gnled_layout *layout)
{
	return gnled_layout_is_matrix(layout) ? layout->font.numeral_width + 1 : 1;
}

unsigned int gnled_layout_num_chars(const struct gnled_layout *layout)
{
	if (gnled_layout_is_matrix(layout))
		return (layout->width + 1) / gnled_numeral_steps(layout);

	return layout->width;
}

/* The characters after which a text that scrolls starts again. */
static unsigned int gnled_period(const struct gnled_layout *layout)
{
	switch (layout->mode) {
	case GNLED_SCROLL_GAP:
		return layout->string.count + GNLED_GAP_SPACES;
	case GNLED_SCROLL_ONCE:
		return UINT_MAX;
	default:
		return layout->string.count;
	}
}

static void gnled_clear_cells(struct gnled_layout *layout)
{
	memset(layout->cells, 0, gnled_layout_size(layout) * sizeof(*layout->cells));
}

static void gnled_go_to_start(struct gnled_layout *layout)
{
	layout->left_edge = (struct gnled_position){ };
	layout->pause_steps = 0;
	if (layout->mode == GNLED_SCROLL_GAP)
		layout->pause_steps = GNLED_PAUSE_NUMERALS * gnled_numeral_steps(layout);
}

/* Draws the text if it cannot scroll. Returns false, with the cells clear, if it must. */
static bool gnled_draw_static(struct gnled_layout *layout)
{
	gnled_clear_cells(layout);

	layout->start = layout->ops->draw_static(layout);
	if (layout->start != GNLED_NO_FIT)
		return true;

	layout->window = layout->ops->window(layout);
	if (layout->mode != GNLED_SCROLL_NEVER && layout->window.start < layout->window.end)
		return false;

	layout->ops->draw_dashes(layout);
	return true;
}

/* Ends a text in once mode at the first position from which its last character is in view. */
static void gnled_draw_end(struct gnled_layout *layout)
{
	gnled_go_to_start(layout);

	/* A glyph occupies at least one column, so the earlier ones are out of view. */
	if (gnled_layout_is_matrix(layout) && layout->string.count > layout->width)
		layout->left_edge.index = layout->string.count - layout->width;

	for (;;) {
		gnled_clear_cells(layout);
		if (layout->ops->draw_scrolled(layout, gnled_period(layout)))
			break;
		layout->left_edge = layout->ops->next(layout);
	}

	layout->state = GNLED_ENDED;
	layout->passes = 1;
}

/* Returns true if the text starts to scroll, and false if it goes on or is still. */
static bool gnled_draw(struct gnled_layout *layout)
{
	bool starts = layout->state == GNLED_STATIC;
	bool at_end;

	if (layout->has_bitmap || gnled_draw_static(layout)) {
		layout->state = GNLED_STATIC;
		/* A script that waits for the end of a text must not wait for ever. */
		layout->passes = layout->mode == GNLED_SCROLL_ONCE;
		return false;
	}

	if (starts) {
		layout->state = GNLED_SCROLLING;
		layout->passes = 0;
		gnled_go_to_start(layout);
	}

	at_end = layout->ops->draw_scrolled(layout, gnled_period(layout));

	/* A new font moves the end of the text, possibly to before the current position. */
	if (!starts && layout->mode == GNLED_SCROLL_ONCE &&
	    (at_end || layout->state == GNLED_ENDED))
		gnled_draw_end(layout);

	return starts;
}

/* After a change of font or alignment. Returns true if the text starts to scroll. */
bool gnled_layout_redraw(struct gnled_layout *layout)
{
	layout->start = GNLED_NO_FIT;
	return gnled_draw(layout);
}

/* The same, but a text that scrolls starts again. */
bool gnled_layout_rewind(struct gnled_layout *layout)
{
	layout->state = GNLED_STATIC;
	return gnled_layout_redraw(layout);
}

/* Two texts have one shape if they differ only in numerals, and in colons going dark. */
static bool gnled_same_shape(u16 old, u16 new)
{
	if (gnled_is_numeral(old))
		return gnled_is_numeral(new);

	if (gnled_is_colon(old))
		return new == ':' || new == ' ';

	return old == new;
}

/**
 * gnled_layout_set_chars() - replace the characters, and draw nothing yet
 * @layout: the line; its old characters must still be there
 * @chars: they stay the caller's
 * @count: how many
 *
 * In a text of the old one's shape, a blank in place of a colon becomes a dark
 * colon, which takes the same room.
 *
 * Return: whether the shape is the same.
 */
bool gnled_layout_set_chars(struct gnled_layout *layout, u16 *chars, size_t count)
{
	struct gnled_string old = layout->string;
	unsigned int i;

	layout->string = (struct gnled_string){ chars, count };
	if (count != old.count)
		return false;

	for (i = 0; i < count; i++) {
		if (!gnled_same_shape(old.chars[i], chars[i]))
			return false;
	}

	for (i = 0; i < count; i++) {
		if (gnled_is_colon(old.chars[i]) && chars[i] == ' ')
			chars[i] = GNLED_UNLIT_COLON;
	}

	return true;
}

/* Shows a new text. One of the same shape keeps its place. Returns true if it starts to scroll. */
bool gnled_layout_set_text(struct gnled_layout *layout, u16 *chars, size_t count)
{
	bool same_shape = gnled_layout_set_chars(layout, chars, count);

	layout->has_bitmap = false;
	layout->passes = 0;
	if (!same_shape || layout->state == GNLED_ENDED)
		return gnled_layout_rewind(layout);

	return gnled_draw(layout);
}

/* Shows a bit for each cell of a matrix, in place of the text. */
void gnled_layout_set_dots(struct gnled_layout *layout, const unsigned long *dots)
{
	unsigned int cell;

	gnled_layout_set_text(layout, NULL, 0);
	layout->has_bitmap = true;
	for_each_set_bit(cell, dots, gnled_layout_size(layout))
		layout->cells[cell] = GNLED_DOT;
}

/* Moves a text that scrolls by one digit or column, unless it is resting. */
void gnled_layout_step(struct gnled_layout *layout)
{
	unsigned int period = gnled_period(layout);

	if (layout->pause_steps) {
		layout->pause_steps--;
		return;
	}

	layout->left_edge = layout->ops->next(layout);
	if (layout->left_edge.index >= period) {
		gnled_go_to_start(layout);
		layout->passes++;
	}

	gnled_clear_cells(layout);
	if (layout->ops->draw_scrolled(layout, period) && layout->mode == GNLED_SCROLL_ONCE) {
		layout->state = GNLED_ENDED;
		layout->passes++;
	}
}
