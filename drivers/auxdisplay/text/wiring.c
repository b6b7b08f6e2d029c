// SPDX-License-Identifier: GPL-2.0
/*
 * Builds and renders the wiring table, which says what the LED on each RAM bit
 * shows.
 *
 * During probe, the node layer adds the LEDs of all lines and icons, and splits
 * a matrix that has several lines. It then resolves the decimal points, rotates
 * the lines that are upside down, and finishes each line. After that the table
 * does not change.
 */

#include <linux/errno.h>
#include <linux/kernel.h>

#include "text.h"

/*
 * Returns true if both entries are different segments of the same digit in the
 * same colour. Such segments may share an LED.
 */
static bool gnled_same_digit(const struct gnled_wiring_entry *a, const struct gnled_wiring_entry *b)
{
	if (a->layout != b->layout || a->cell != b->cell || a->color != b->color)
		return false;

	return !((a->parts | b->parts) & GNLED_MARKS) && !(a->parts & b->parts);
}

/**
 * gnled_wiring_add() - assign a RAM bit to a line
 * @wiring: the wiring table
 * @bit: the RAM bit, which must be within the table
 * @entry: what the bit shows
 *
 * One LED may serve several segments of the same digit.
 *
 * A conflict that involves a decimal point is only recorded here, because a
 * later node may still assign the LED to an icon or a colon.
 * gnled_wiring_resolve_points() decides those cases.
 *
 * Context: Any context. The caller must serialise access to @wiring.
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
EXPORT_SYMBOL_IF_KUNIT(gnled_wiring_add);

static void gnled_wiring_unwire(struct gnled_wiring_entry *entry)
{
	entry->layout = NULL;
	entry->parts = 0;
}

/**
 * gnled_wiring_add_icon() - assign a RAM bit to an icon
 * @wiring: the wiring table
 * @bit: the RAM bit, which must be within the table
 *
 * An icon may share a bit with a line, but not with another icon.
 *
 * Context: Any context. The caller must serialise access to @wiring.
 * Return: 0, or -EBUSY if the bit already belongs to an icon.
 */
int gnled_wiring_add_icon(struct gnled_wiring *wiring, unsigned int bit)
{
	struct gnled_wiring_entry *entry = &wiring->entries[bit];

	if (entry->icon)
		return -EBUSY;

	entry->icon = true;
	return 0;
}
EXPORT_SYMBOL_IF_KUNIT(gnled_wiring_add_icon);

/**
 * gnled_wiring_resolve_points() - resolve conflicts over decimal points
 * @wiring: the wiring table
 *
 * If the LED of a decimal point also belongs to an icon or a colon, the icon or
 * colon takes precedence and the digit has no point. Any other decimal point
 * must have an LED of its own.
 *
 * Call this after the last node has been read, so that the result does not
 * depend on the order of the nodes.
 *
 * Context: Any context. The caller must serialise access to @wiring.
 * Return: the first RAM bit with a conflict, or -ENOENT if there is no
 * conflict.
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
EXPORT_SYMBOL_IF_KUNIT(gnled_wiring_resolve_points);

/*
 * Returns the segment that @segment becomes when its digit is rotated by 180
 * degrees. @segments is the type of the digit: 7, 14 or 16.
 */
static unsigned int gnled_opposite_segment(unsigned int segments, unsigned int segment)
{
	static const u8 opposite[] = {
		BIT_SEG14_D, BIT_SEG14_E, BIT_SEG14_F, BIT_SEG14_A, BIT_SEG14_B,
		BIT_SEG14_C, BIT_SEG14_G2, BIT_SEG14_G1, BIT_SEG14_M, BIT_SEG14_L,
		BIT_SEG14_K, BIT_SEG14_J, BIT_SEG14_I, BIT_SEG14_H,
	};

	if (segments == 7 && segment == BIT_SEG7_G)
		return segment;

	/* The halves of the top and bottom bars also swap left and right. */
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

/*
 * A mark belongs to the digit on its left. When the line is upside down, the
 * mark's other neighbour is on its left, so the mark now belongs to that digit.
 * The mark of the digit that was rightmost before the rotation has no digit on
 * its left, so it is not used.
 */
static void gnled_rotate_mark(struct gnled_wiring_entry *entry)
{
	unsigned int last = entry->layout->width - 1;

	if (entry->cell == last)
		gnled_wiring_unwire(entry);
	else
		entry->cell = last - 1 - entry->cell;
}

/**
 * gnled_wiring_rotate() - rotate a line of digits by 180 degrees
 * @wiring: the wiring table
 * @layout: the line, which must not be a matrix
 *
 * Call this before gnled_wiring_finish().
 *
 * Context: Any context. The caller must serialise access to @wiring and
 * @layout.
 */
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
EXPORT_SYMBOL_IF_KUNIT(gnled_wiring_rotate);

/**
 * gnled_wiring_split() - move a range of a matrix's columns to another line
 * @wiring: the wiring table
 * @matrix: the whole matrix
 * @first: the column of @matrix that becomes the first column of @line
 * @line: the line, which is as high as @matrix and does not extend past it
 *
 * Context: Any context. The caller must serialise access to @wiring.
 * Return: 0, or -EBUSY if one of the columns has already been moved to a line.
 * The table is then only partly updated, and must not be used.
 */
int gnled_wiring_split(struct gnled_wiring *wiring, const struct gnled_layout *matrix,
		       unsigned int first, const struct gnled_layout *line)
{
	unsigned int bit, x, y, moved = 0;
	struct gnled_wiring_entry *entry;

	for (bit = 0; bit < wiring->bits; bit++) {
		entry = &wiring->entries[bit];
		x = entry->cell % matrix->width;
		y = entry->cell / matrix->width;
		if (entry->layout != matrix || x < first || x - first >= line->width)
			continue;

		entry->layout = line;
		entry->cell = y * line->width + x - first;
		moved++;
	}

	/* Every dot has one LED for each colour, unless another line has taken it. */
	if (moved < gnled_layout_size(line) * max(matrix->palette.count, 1U))
		return -EBUSY;

	return 0;
}
EXPORT_SYMBOL_IF_KUNIT(gnled_wiring_split);

/**
 * gnled_wiring_finish() - complete a line from the final wiring table
 * @wiring: the wiring table
 * @layout: the line; each of its digits is told which LEDs it has
 * @bits: bitmap in which the line's RAM bits are set
 *
 * Context: Any context. The caller must serialise access to @wiring and
 * @layout.
 */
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
EXPORT_SYMBOL_IF_KUNIT(gnled_wiring_finish);

/**
 * gnled_wiring_render() - convert the cells of all lines to RAM bits
 * @wiring: the wiring table
 * @blink_off: true to leave out the parts that blink
 * @image: bitmap of RAM bits; the bits of lit LEDs are set, and none are
 *	cleared
 *
 * Hidden lines and colours that are not selected are skipped. Icons are not
 * rendered here.
 *
 * Context: Any context. The caller must serialise access to the layouts.
 */
void gnled_wiring_render(const struct gnled_wiring *wiring, bool blink_off, unsigned long *image)
{
	const struct gnled_wiring_entry *entry;
	unsigned int bit;
	u32 parts;

	for (bit = 0; bit < wiring->bits; bit++) {
		entry = &wiring->entries[bit];
		if (!entry->layout || entry->layout->hidden)
			continue;

		parts = entry->layout->cells[entry->cell];
		if (blink_off)
			parts = gnled_steady_parts(parts);

		if ((entry->layout->colors & BIT(entry->color)) && (parts & entry->parts))
			__set_bit(bit, image);
	}
}
EXPORT_SYMBOL_IF_KUNIT(gnled_wiring_render);
