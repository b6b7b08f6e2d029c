// SPDX-License-Identifier: GPL-2.0
/*
 * Decides whether a text is static, scrolls or is replaced by dashes, and keeps
 * track of the scroll position. row.c and dots.c do the drawing.
 */

#include <linux/bitops.h>
#include <linux/kernel.h>
#include <linux/string.h>

#include "text.h"

/*
 * In "gap" mode, GNLED_GAP_SPACES spaces follow the text. The text also pauses
 * at its start, for as long as GNLED_PAUSE_NUMERALS numerals take to scroll by.
 */
#define GNLED_GAP_SPACES	3
#define GNLED_PAUSE_NUMERALS	2

/**
 * gnled_layout_init() - initialise a layout with the default fonts
 * @layout: the layout, which must start out zeroed
 * @width: number of digits, or number of columns of a matrix
 * @height: number of rows of a matrix, or 0 for digits
 *
 * Before anything is drawn, the caller must also provide @layout->cells and,
 * for a row of digits, @layout->digits.
 *
 * Context: Any context.
 */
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
EXPORT_SYMBOL_IF_KUNIT(gnled_layout_init);

/* Returns the number of steps that it takes to scroll by one numeral. */
static unsigned int gnled_numeral_steps(const struct gnled_layout *layout)
{
	return gnled_layout_is_matrix(layout) ? layout->font.numeral_width + 1 : 1;
}

/**
 * gnled_layout_num_chars() - get the capacity of a line
 * @layout: the layout
 *
 * Context: Any context. No lock is needed, but the result for a matrix changes
 * with its font.
 * Return: the number of digits, or the number of numerals that fit on a matrix.
 */
unsigned int gnled_layout_num_chars(const struct gnled_layout *layout)
{
	if (gnled_layout_is_matrix(layout))
		return (layout->width + 1) / gnled_numeral_steps(layout);

	return layout->width;
}
EXPORT_SYMBOL_IF_KUNIT(gnled_layout_num_chars);

/* Returns the number of characters after which a scrolling text repeats. */
static unsigned int gnled_period(const struct gnled_layout *layout)
{
	switch (layout->mode) {
	case GNLED_SCROLL_GAP:
		return layout->string.count + GNLED_GAP_SPACES;
	case GNLED_SCROLL_ONCE:
		return UINT_MAX;
	default:
		/* Without a space, "99999" would scroll as a steady row of nines. */
		return layout->string.count + gnled_ends_join(&layout->string);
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

/*
 * Draws the text if it fits, or dashes if it has timed out, or neither fits nor
 * can scroll. If the text has to scroll, this leaves the cells clear and returns
 * false.
 */
static bool gnled_draw_static(struct gnled_layout *layout)
{
	gnled_clear_cells(layout);

	if (layout->timed_out) {
		layout->ops->draw_dashes(layout);
		return true;
	}

	layout->start = layout->ops->draw_static(layout);
	if (layout->start != GNLED_NO_FIT)
		return true;

	layout->window = layout->ops->window(layout);
	if (layout->mode != GNLED_SCROLL_NEVER && layout->window.start < layout->window.end)
		return false;

	layout->ops->draw_dashes(layout);
	return true;
}

/*
 * Draws the final position of a text in "once" mode. That is the first scroll
 * position at which the last character is visible.
 */
static void gnled_draw_end(struct gnled_layout *layout)
{
	gnled_go_to_start(layout);

	/*
	 * Every glyph occupies at least one column, so only the last
	 * layout->width characters can be visible. Start the search there.
	 */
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

/*
 * Draws the text and updates the scroll state. Returns true if the text starts
 * to scroll, and false if it is static or continues from its current position.
 */
static bool gnled_draw(struct gnled_layout *layout)
{
	bool starts = layout->state == GNLED_STATIC;
	bool at_end;

	if (layout->has_bitmap || gnled_draw_static(layout)) {
		layout->state = GNLED_STATIC;
		/*
		 * In "once" mode, static content counts as one complete pass.
		 * Otherwise a script that waits for scroll_passes would wait
		 * forever.
		 */
		layout->passes = layout->mode == GNLED_SCROLL_ONCE;
		return false;
	}

	if (starts) {
		layout->state = GNLED_SCROLLING;
		layout->passes = 0;
		gnled_go_to_start(layout);
	}

	at_end = layout->ops->draw_scrolled(layout, gnled_period(layout));

	/*
	 * A new font moves the end of the text, possibly to before the current
	 * scroll position. Find the end again.
	 */
	if (!starts && layout->mode == GNLED_SCROLL_ONCE &&
	    (at_end || layout->state == GNLED_ENDED))
		gnled_draw_end(layout);

	return starts;
}

/**
 * gnled_layout_redraw() - draw the text again after a change of font or alignment
 * @layout: the layout
 *
 * A static text is positioned again. A scrolling text keeps its position.
 *
 * Context: Any context. The caller must serialise access to @layout.
 * Return: true if the text starts to scroll, so the caller must restart its
 * timer.
 */
bool gnled_layout_redraw(struct gnled_layout *layout)
{
	layout->start = GNLED_NO_FIT;
	return gnled_draw(layout);
}
EXPORT_SYMBOL_IF_KUNIT(gnled_layout_redraw);

/**
 * gnled_layout_rewind() - draw the text again from its beginning
 * @layout: the layout
 *
 * This is like gnled_layout_redraw(), but a scrolling text starts again.
 *
 * Context: Any context. The caller must serialise access to @layout.
 * Return: true if the text starts to scroll, so the caller must restart its
 * timer.
 */
bool gnled_layout_rewind(struct gnled_layout *layout)
{
	layout->state = GNLED_STATIC;
	return gnled_layout_redraw(layout);
}
EXPORT_SYMBOL_IF_KUNIT(gnled_layout_rewind);

/**
 * gnled_layout_set_chars() - replace the characters without drawing them
 * @layout: the layout; its previous characters must not have been freed yet
 * @chars: the new characters; the array is not copied, and may be modified
 * @count: number of characters
 *
 * Context: Any context. The caller must serialise access to @layout.
 * Return: true if the old and the new text have the same shape, as
 * gnled_match_shape() defines it.
 */
bool gnled_layout_set_chars(struct gnled_layout *layout, u16 *chars, size_t count)
{
	bool same_shape = gnled_match_shape(&layout->string, chars, count);

	layout->string = (struct gnled_string){ chars, count, layout->blinking };
	return same_shape;
}

/*
 * Moves the scroll position from the text @old to the matching place in the
 * current text. Returns false if @old was not scrolling, or if anything but its
 * numbers has changed.
 */
static bool gnled_keep_scrolling(struct gnled_layout *layout, const struct gnled_string *old)
{
	int index;

	if (layout->state != GNLED_SCROLLING)
		return false;

	index = gnled_follow_index(old, &layout->string, layout->left_edge.index);
	if (index < 0)
		return false;

	layout->left_edge.index = index;
	layout->left_edge = layout->ops->resume(layout);
	if (layout->left_edge.index >= gnled_period(layout))
		gnled_go_to_start(layout);

	return true;
}

/**
 * gnled_layout_set_text() - replace the text and draw it
 * @layout: the layout; its previous characters must not have been freed yet
 * @chars: the new characters; the array is not copied, and may be modified
 * @count: number of characters
 *
 * A text with the same shape as the old text keeps its position, unless the old
 * text has ended in "once" mode. A scrolling text also continues if its numbers
 * change their length. Otherwise frequent updates would keep it at its start.
 * The pass count starts again in every case.
 *
 * Context: Any context. The caller must serialise access to @layout.
 * Return: true if the text starts to scroll, so the caller must restart its
 * timer.
 */
bool gnled_layout_set_text(struct gnled_layout *layout, u16 *chars, size_t count)
{
	struct gnled_string old = layout->string;
	bool keep;

	if (gnled_layout_set_chars(layout, chars, count))
		keep = layout->state != GNLED_ENDED;
	else
		keep = gnled_keep_scrolling(layout, &old);

	layout->has_bitmap = false;
	layout->timed_out = false;
	layout->passes = 0;

	return keep ? gnled_draw(layout) : gnled_layout_rewind(layout);
}
EXPORT_SYMBOL_IF_KUNIT(gnled_layout_set_text);

/**
 * gnled_layout_update_blink() - apply a new selection of what blinks
 * @layout: the layout, with its members blink and blinking already updated
 *
 * The text keeps its position.
 *
 * Context: Any context. The caller must serialise access to @layout.
 */
void gnled_layout_update_blink(struct gnled_layout *layout)
{
	unsigned int cell;

	if (!layout->has_bitmap) {
		gnled_draw(layout);
		return;
	}

	/* A bitmap has no characters, so it can only blink as a whole. */
	for (cell = 0; cell < gnled_layout_size(layout); cell++) {
		layout->cells[cell] &= GNLED_DOT;
		if (layout->blink.mode == GNLED_BLINK_ALL)
			layout->cells[cell] |= GNLED_BLINK_BODY;
	}
}
EXPORT_SYMBOL_IF_KUNIT(gnled_layout_update_blink);

/**
 * gnled_layout_set_bitmap() - replace the text of a matrix with a bitmap
 * @layout: the layout, which must be a matrix
 * @dots: one bit for each cell, row by row from the top left
 *
 * Context: Any context. The caller must serialise access to @layout.
 */
void gnled_layout_set_bitmap(struct gnled_layout *layout, const unsigned long *dots)
{
	unsigned int cell;

	gnled_layout_set_text(layout, NULL, 0);
	layout->has_bitmap = true;
	for_each_set_bit(cell, dots, gnled_layout_size(layout))
		layout->cells[cell] = GNLED_DOT;

	gnled_layout_update_blink(layout);
}
EXPORT_SYMBOL_IF_KUNIT(gnled_layout_set_bitmap);

/**
 * gnled_layout_time_out() - replace the text or the bitmap with dashes
 * @layout: the layout
 *
 * The dashes remain until the next text or bitmap is set.
 *
 * Context: Any context. The caller must serialise access to @layout.
 */
void gnled_layout_time_out(struct gnled_layout *layout)
{
	gnled_layout_set_text(layout, NULL, 0);
	layout->timed_out = true;
	gnled_draw(layout);
}
EXPORT_SYMBOL_IF_KUNIT(gnled_layout_time_out);

/**
 * gnled_layout_step() - scroll the text by one digit or one column
 * @layout: the layout, which must be in the state GNLED_SCROLLING
 *
 * During the pause of "gap" mode, this only counts the pause down. The step
 * that completes a pass increments the pass count. In "once" mode, it also
 * changes the state to GNLED_ENDED.
 *
 * Context: Any context. The caller must serialise access to @layout.
 */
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
EXPORT_SYMBOL_IF_KUNIT(gnled_layout_step);
