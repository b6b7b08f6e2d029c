// SPDX-License-Identifier: GPL-2.0
/* The table of what each RAM bit shows, and the one renderer that reads it. */

#include <linux/errno.h>
#include <linux/kernel.h>

#include "text.h"

static bool gnled_same_digit(const struct gnled_wiring_entry *a, const struct gnled_wiring_entry *b)
{
	if (a->layout != b->layout || a->cell != b->cell || a->color != b->color)
		return false;

	return !((a->parts | b->parts) & GNLED_MARKS) && !(a->parts & b->parts);
}

/**
 * gnled_wiring_add() - give a RAM bit to a line
 * @wiring: the table
 * @bit: the bit
 * @entry: what it shows
 *
 * One LED may stand for several segments of one digit. A decimal point on a
 * shared LED is only noted here, because a later node may still give that LED to
 * an icon or a colon. gnled_wiring_resolve_points() decides those cases.
 *
 * Return: 0, or -EBUSY if the bit already shows something else.
 */
int gnled_wiring_add(struct gnled_wiring *wiring, unsigned int bit,
		     struct gnled_wiring_entry entry)
{
	struct gnled_wiring_entry *old = &wiring->entries[bit];

	if (gnled_same_digit(old, &entry)) {
		old->parts |= entry.parts;
	} else if (old->layout && entry.parts == GNLED_POINT) {
		old->displaced_point = true;
	} else if (!old->layout || old->parts == GNLED_POINT) {
		entry.icon = old->icon;
		entry.displaced_point = !!old->layout;
		*old = entry;
	} else {
		return -EBUSY;
	}

	return 0;
}

static void gnled_wiring_unwire(struct gnled_wiring_entry *entry)
{
	entry->layout = NULL;
	entry->parts = 0;
}

/* Returns -EBUSY if another icon has the bit. It may share one with a line. */
int gnled_wiring_add_icon(struct gnled_wiring *wiring, unsigned int bit)
{
	struct gnled_wiring_entry *entry = &wiring->entries[bit];

	if (entry->icon)
		return -EBUSY;

	entry->icon = true;
	return 0;
}

/*
 * Call this after the last node, so that their order does not matter. An LED of
 * an icon or a colon is not a decimal point, and any other point needs its own LED.
 * Returns the first bit that breaks this rule, or -ENOENT if none does.
 */
int gnled_wiring_resolve_points(struct gnled_wiring *wiring)
{
	struct gnled_wiring_entry *entry;
	unsigned int bit;

	for (bit = 0; bit < wiring->bits; bit++) {
		entry = &wiring->entries[bit];
		if (entry->displaced_point && !entry->icon && entry->parts != GNLED_COLON)
			return bit;

		if (entry->icon && entry->parts == GNLED_POINT)
			gnled_wiring_unwire(entry);
	}

	return -ENOENT;
}

/* Where a segment of a digit of this kind comes to lie after half a turn. */
static unsigned int gnled_opposite_segment(unsigned int segments, unsigned int segment)
{
	static const u8 opposite[] = {
		BIT_SEG14_D, BIT_SEG14_E, BIT_SEG14_F, BIT_SEG14_A, BIT_SEG14_B,
		BIT_SEG14_C, BIT_SEG14_G2, BIT_SEG14_G1, BIT_SEG14_M, BIT_SEG14_L,
		BIT_SEG14_K, BIT_SEG14_J, BIT_SEG14_I, BIT_SEG14_H,
	};

	if (segments == 7 && segment == BIT_SEG7_G)
		return segment;

	/* The halves of the top and bottom bars change sides too. */
	if (segments == 16) {
		switch (segment) {
		case BIT_SEG14_A:
			return GNLED_SEG16_D2;
		case BIT_SEG14_D:
			return GNLED_SEG16_A2;
		case GNLED_SEG16_A2:
			return BIT_SEG14_D;
		case GNLED_SEG16_D2:
			return BIT_SEG14_A;
		}
	}

	return opposite[segment];
}

static void gnled_rotate_segments(struct gnled_wiring_entry *entry)
{
	unsigned int segments = entry->layout->digits[entry->cell].segments;
	unsigned long parts = entry->parts;
	unsigned int segment;

	entry->parts = 0;
	for_each_set_bit(segment, &parts, segments)
		entry->parts |= BIT(gnled_opposite_segment(segments, segment));

	entry->cell = entry->layout->width - 1 - entry->cell;
}

/* A mark stays between the same two digits, so it passes to the one now on its left. */
static void gnled_rotate_mark(struct gnled_wiring_entry *entry)
{
	unsigned int last = entry->layout->width - 1;

	if (entry->cell == last)
		gnled_wiring_unwire(entry);
	else
		entry->cell = last - 1 - entry->cell;
}

/* Turns a line of digits upside down. */
void gnled_wiring_rotate(struct gnled_wiring *wiring, struct gnled_layout *layout)
{
	struct gnled_wiring_entry *entry;
	unsigned int bit, cell;

	for (bit = 0; bit < wiring->bits; bit++) {
		entry = &wiring->entries[bit];
		if (entry->layout != layout)
			continue;

		if (entry->parts & GNLED_MARKS)
			gnled_rotate_mark(entry);
		else
			gnled_rotate_segments(entry);
	}

	for (cell = 0; cell < layout->width / 2; cell++)
		swap(layout->digits[cell], layout->digits[layout->width - 1 - cell]);
}

/* Tells a line's digits which parts they have, and marks the line's RAM bits in @bits. */
void gnled_wiring_finish(const struct gnled_wiring *wiring, struct gnled_layout *layout,
			 unsigned long *bits)
{
	const struct gnled_wiring_entry *entry;
	unsigned int bit;

	for (bit = 0; bit < wiring->bits; bit++) {
		entry = &wiring->entries[bit];
		if (entry->layout != layout)
			continue;

		__set_bit(bit, bits);
		if (layout->digits)
			gnled_digit_add_led(&layout->digits[entry->cell], entry->parts);
	}
}

/* Adds what all the lines show to a picture of RAM bits. */
void gnled_wiring_render(const struct gnled_wiring *wiring, unsigned long *image)
{
	const struct gnled_wiring_entry *entry;
	unsigned int bit;

	for (bit = 0; bit < wiring->bits; bit++) {
		entry = &wiring->entries[bit];
		if (!entry->layout || entry->layout->hidden)
			continue;

		if ((entry->layout->colors & BIT(entry->color)) &&
		    (entry->layout->cells[entry->cell] & entry->parts))
			__set_bit(bit, image);
	}
}
