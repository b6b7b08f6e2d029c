// SPDX-License-Identifier: GPL-2.0
/*
 * Draws text on a row of digits.
 *
 * The digits of a row can differ. For example, the first digit may have only
 * the segments for a "1". A number with missing segments could be read as a
 * different number, so a numeral, a minus sign, a point or a comma is never
 * placed on a digit that cannot show it exactly.
 */

#include <linux/kernel.h>

#include "text.h"

static bool gnled_is_number_char(u16 c)
{
	return gnled_is_numeral(c) || c == '-' || gnled_is_point(c);
}

static struct gnled_digit_content gnled_row_fill(const struct gnled_layout *layout, unsigned int x,
						 const struct gnled_string *string,
						 unsigned int index)
{
	return gnled_fill_digit(&layout->digits[x], &layout->maps, string, index);
}

/**
 * struct gnled_placement - the quality of one possible position of a text
 * @start: the digit on which the text starts
 * @defects: number of characters that are shown imperfectly
 * @misalignment: distance from the preferred position; lower is better
 */
struct gnled_placement {
	unsigned int start;
	unsigned int defects;
	int misalignment;
};

/*
 * Rates a position that leaves @left and @right digits free on each side. The
 * previous start position gets the best rating, so that a text does not move
 * when only its numerals change. For any other new text, the caller has reset
 * the start position.
 */
static int gnled_misalignment(const struct gnled_layout *layout, int left, int right)
{
	if (left == layout->start)
		return -1;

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
 * Evaluates @string when it starts on digit @start. Returns false if it runs
 * past the last digit, or if a number would not be shown exactly.
 */
static bool gnled_measure(const struct gnled_layout *layout, const struct gnled_string *string,
			  unsigned int start, struct gnled_placement *placement)
{
	unsigned int x, index = 0, defects = 0;
	struct gnled_digit_content content;

	for (x = start; index < string->count; x++) {
		if (x == layout->width)
			return false;

		content = gnled_row_fill(layout, x, string, index);
		if (gnled_is_number_char(string->chars[index]) &&
		    !gnled_digit_can_show(&layout->digits[x], content.lit))
			return false;

		defects += content.defects;
		index = content.next;
	}

	placement->start = start;
	placement->defects = defects;
	placement->misalignment = gnled_misalignment(layout, start, layout->width - x);
	return true;
}

static bool gnled_is_better(const struct gnled_placement *a, const struct gnled_placement *b)
{
	if (a->defects != b->defects)
		return a->defects < b->defects;

	return a->misalignment < b->misalignment;
}

/*
 * Digits differ in their segments, points and colons, so try every start
 * position. The fewest defects win, and the alignment breaks a tie.
 */
static int gnled_best_start(const struct gnled_layout *layout, const struct gnled_string *string)
{
	struct gnled_placement placement, best = { .defects = UINT_MAX };
	unsigned int start;

	for (start = 0; start < layout->width; start++) {
		if (gnled_measure(layout, string, start, &placement) &&
		    gnled_is_better(&placement, &best))
			best = placement;
	}

	return best.defects == UINT_MAX ? GNLED_NO_FIT : best.start;
}

static int gnled_row_draw_static(struct gnled_layout *layout)
{
	struct gnled_string string = layout->string;
	struct gnled_digit_content content = { };
	int start, x;

	start = gnled_best_start(layout, &string);
	if (start == GNLED_NO_FIT) {
		/*
		 * Scripts blink a colon by writing a space in its place. Use
		 * that interpretation only if the text does not fit otherwise.
		 */
		string.space_is_colon = true;
		start = gnled_best_start(layout, &string);
	}
	if (start == GNLED_NO_FIT)
		return start;

	for (x = start; content.next < string.count; x++) {
		content = gnled_row_fill(layout, x, &string, content.next);
		layout->cells[x] = content.lit | content.blinking;
	}

	return start;
}

/*
 * Returns true if digit @x can show every character of a number. That includes
 * '_', which replaces a decimal point that has no LED.
 */
static bool gnled_can_show_numbers(const struct gnled_layout *layout, unsigned int x)
{
	const struct gnled_digit *digit = &layout->digits[x];
	const char *c;

	for (c = "0123456789-_"; *c; c++) {
		if (!gnled_digit_can_show(digit, gnled_segments(digit, &layout->maps, *c)))
			return false;
	}

	return true;
}

static bool gnled_has_number(const struct gnled_string *string)
{
	unsigned int i;

	for (i = 0; i < string->count; i++) {
		if (gnled_is_number_char(string->chars[i]))
			return true;
	}

	return false;
}

/*
 * A scrolling number passes over every digit of the window. If the text
 * contains a number, the window is therefore the longest run of digits that can
 * show any number. It is empty if there is no such digit.
 */
static struct gnled_window gnled_row_window(const struct gnled_layout *layout)
{
	struct gnled_window run = { }, longest = { };

	if (!gnled_has_number(&layout->string))
		return (struct gnled_window){ 0, layout->width };

	for (run.end = 1; run.end <= layout->width; run.end++) {
		if (!gnled_can_show_numbers(layout, run.end - 1))
			run.start = run.end;
		else if (run.end - run.start >= longest.end - longest.start)
			longest = run;
	}

	return longest;
}

static bool gnled_row_draw_scrolled(struct gnled_layout *layout, unsigned int period)
{
	unsigned int x, index = layout->left_edge.index;
	struct gnled_digit_content content;

	for (x = layout->window.start; x < layout->window.end; x++) {
		content = gnled_row_fill(layout, x, &layout->string, index);
		layout->cells[x] = content.lit | content.blinking;
		index = content.next < period ? content.next : 0;
	}

	return index >= layout->string.count;
}

static void gnled_row_draw_dashes(struct gnled_layout *layout)
{
	unsigned int x;
	u32 dash;

	for (x = 0; x < layout->width; x++) {
		dash = gnled_segments(&layout->digits[x], &layout->maps, '-');
		if (gnled_digit_can_show(&layout->digits[x], dash))
			layout->cells[x] = dash;
	}
}

static struct gnled_position gnled_row_next(const struct gnled_layout *layout)
{
	struct gnled_digit_content first = gnled_row_fill(layout, layout->window.start,
							  &layout->string, layout->left_edge.index);

	return (struct gnled_position){ .index = first.next };
}

/* Skips any marks that belong on the digit that has already scrolled out of view. */
static struct gnled_position gnled_row_resume(const struct gnled_layout *layout)
{
	unsigned int x = layout->window.start, index = layout->left_edge.index;

	if (index)
		index = gnled_row_fill(layout, x, &layout->string, index - 1).next;

	return (struct gnled_position){ .index = index };
}

const struct gnled_layout_ops gnled_row_ops = {
	.draw_static = gnled_row_draw_static,
	.draw_scrolled = gnled_row_draw_scrolled,
	.draw_dashes = gnled_row_draw_dashes,
	.window = gnled_row_window,
	.next = gnled_row_next,
	.resume = gnled_row_resume,
};
