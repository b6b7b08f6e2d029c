// SPDX-License-Identifier: GPL-2.0
/*
 * Works out which segments and marks one digit lights for the characters at a
 * given position in a string.
 */

#include <linux/bitops.h>
#include <linux/kernel.h>

#include "text.h"

#define GNLED_SEG7_DEGREE	(BIT(BIT_SEG7_A) | BIT(BIT_SEG7_B) | \
				 BIT(BIT_SEG7_F) | BIT(BIT_SEG7_G))
#define GNLED_SEG14_DEGREE	(GNLED_SEG7_DEGREE | BIT(BIT_SEG14_G2))

const SEG7_DEFAULT_MAP(gnled_default_seg7);

/*
 * In the kernel's 7-segment font, '+' looks like -1, '#' like 11, '$' like 5 and
 * '&' like 6. Returns true if @c is one of these signs, and @segments is its
 * pattern in that font. The digit is then left blank.
 *
 * Correcting the default font would not be enough, because a saved settings
 * file can contain a copy of the kernel's font.
 */
static bool gnled_looks_like_number(u16 c, u32 segments)
{
	return (c == '+' || c == '#' || c == '$' || c == '&') &&
	       segments == gnled_default_seg7.table[c];
}

static u32 gnled_seg7(const struct gnled_maps *maps, u16 c)
{
	u32 lit;

	if (c == GNLED_DEGREE)
		return GNLED_SEG7_DEGREE;

	lit = maps->seg7.table[c] & GENMASK(BIT_SEG7_G, 0);
	return gnled_looks_like_number(c, lit) ? 0 : lit;
}

static u32 gnled_seg14(const struct gnled_maps *maps, u16 c)
{
	u32 lit;

	if (c == GNLED_DEGREE)
		return GNLED_SEG14_DEGREE;

	/*
	 * Before Linux 5.16, the default 14-segment font is the 7-segment font
	 * with a second half of the middle bar.
	 */
	lit = be16_to_cpu(maps->seg14.table[c]) & GENMASK(BIT_SEG14_M, 0);
	return gnled_looks_like_number(c, lit & ~BIT(BIT_SEG14_G2)) ? 0 : lit;
}

/*
 * A 16-segment digit uses the 14-segment font, and lights both halves of the
 * top and bottom bars.
 */
static u32 gnled_seg16(const struct gnled_maps *maps, u16 c)
{
	u32 lit = gnled_seg14(maps, c);

	if (lit & BIT(BIT_SEG14_A))
		lit |= BIT(GNLED_SEG16_A2);
	if (lit & BIT(BIT_SEG14_D))
		lit |= BIT(GNLED_SEG16_D2);

	return lit;
}

/**
 * gnled_segments() - look up the segments of a character
 * @digit: the digit, whose type selects the font
 * @maps: the fonts
 * @c: the character; anything other than ASCII or the degree sign is treated as
 *	a space
 *
 * Context: Any context. The caller must serialise access to @maps.
 * Return: the mask of segments, which may include segments that @digit has no
 * LED for.
 */
u32 gnled_segments(const struct gnled_digit *digit, const struct gnled_maps *maps, u16 c)
{
	if (c >= GNLED_ASCII && c != GNLED_DEGREE)
		c = ' ';

	switch (digit->segments) {
	case 16:
		return gnled_seg16(maps, c);
	case 14:
		return gnled_seg14(maps, c);
	default:
		return gnled_seg7(maps, c);
	}
}
EXPORT_SYMBOL_IF_KUNIT(gnled_segments);

/**
 * gnled_digit_add_led() - record that a digit has an LED
 * @digit: the digit
 * @parts: mask of all the parts that this one LED shows
 *
 * Context: Any context. The caller must serialise access to @digit.
 */
void gnled_digit_add_led(struct gnled_digit *digit, u32 parts)
{
	unsigned long segments = parts;
	unsigned int segment;

	digit->wired |= parts;
	for_each_set_bit(segment, &segments, ARRAY_SIZE(digit->led_parts))
		digit->led_parts[segment] |= parts;
}
EXPORT_SYMBOL_IF_KUNIT(gnled_digit_add_led);

/**
 * gnled_digit_can_show() - check whether a digit can show a pattern exactly
 * @digit: the digit
 * @parts: the pattern; its marks are ignored
 *
 * Context: Any context.
 * Return: true if every segment in @parts has an LED, and none of those LEDs
 * also lights a segment that is not in @parts.
 */
bool gnled_digit_can_show(const struct gnled_digit *digit, u32 parts)
{
	unsigned long segments = parts & ~GNLED_MARKS;
	unsigned int segment;
	u32 lit = 0;

	for_each_set_bit(segment, &segments, ARRAY_SIZE(digit->led_parts))
		lit |= digit->led_parts[segment];

	return lit == segments;
}
EXPORT_SYMBOL_IF_KUNIT(gnled_digit_can_show);

/*
 * Returns the part in @free_marks that can show @c, or 0 if there is none or @c
 * is not a mark. If no colon is available, a decimal point can replace it.
 */
static u32 gnled_mark_part(u16 c, u32 free_marks)
{
	if (!gnled_is_mark(c))
		return 0;

	if (gnled_is_colon(c) && (free_marks & GNLED_COLON))
		return GNLED_COLON;

	return free_marks & GNLED_POINT;
}

/*
 * Adds character @index of @string to a digit as a mark. Returns false if the
 * character is not a mark, or if the digit has no free part that can show it.
 */
static bool gnled_attach_mark(struct gnled_digit_content *content,
			      const struct gnled_string *string, unsigned int index)
{
	u16 c = string->chars[index];
	u32 part = gnled_mark_part(c, content->free_marks);

	if (!part)
		return false;

	if (gnled_is_colon(c) && part != GNLED_COLON)
		content->defects++;

	if (c != GNLED_UNLIT_COLON)
		content->lit |= part;
	if (gnled_char_blinks(string, index))
		content->blinking |= part == GNLED_COLON ? GNLED_BLINK_COLON : GNLED_BLINK_POINT;
	content->free_marks &= ~part;
	return true;
}

/**
 * gnled_fill_digit() - work out what one digit shows
 * @digit: the digit
 * @maps: the fonts
 * @string: the text
 * @first: index of the digit's first character; past the end, the digit is
 *	blank
 *
 * The digit shows character @first. It also shows the decimal points, commas
 * and colons that directly follow, as far as it has LEDs for them.
 *
 * If character @first is itself a mark, it occupies the digit. At the start of
 * the text or after another mark, it is shown on the digit's own point or
 * colon. It is shown as an underscore if the digit has no such LED, or if the
 * mark follows an ordinary character whose digit had no LED for it.
 *
 * Context: Any context. The caller must serialise access to @maps.
 * Return: the parts to light, and the index of the next digit's first
 * character.
 */
struct gnled_digit_content gnled_fill_digit(const struct gnled_digit *digit,
					    const struct gnled_maps *maps,
					    const struct gnled_string *string, unsigned int first)
{
	struct gnled_digit_content content = { .free_marks = digit->wired & GNLED_MARKS };
	bool first_or_after_mark = !first || gnled_is_mark(gnled_char_at(string, first - 1));
	u16 c = gnled_char_at(string, first);

	if (!gnled_is_mark(c)) {
		content.lit = gnled_segments(digit, maps, c);
		if (content.lit & ~digit->wired)
			content.defects++;
	} else if (!first_or_after_mark || !gnled_attach_mark(&content, string, first)) {
		/*
		 * Neither the previous digit nor this digit can show the mark
		 * in the right place, so substitute an underscore.
		 */
		if (c != GNLED_UNLIT_COLON)
			content.lit = gnled_segments(digit, maps, '_');
		content.defects++;
	}

	if ((content.lit & ~GNLED_MARKS) && gnled_char_blinks(string, first))
		content.blinking |= GNLED_BLINK_BODY;

	/*
	 * A digit that starts with a mark does not accept a following point.
	 * Otherwise the text ".." would be shown as a single point.
	 */
	if (gnled_is_mark(c))
		content.free_marks &= ~GNLED_POINT;

	for (content.next = first + 1; content.next < string->count; content.next++) {
		c = string->chars[content.next];

		if (c == ' ' && string->space_is_colon && (content.free_marks & GNLED_COLON))
			content.free_marks = 0;
		else if (!gnled_attach_mark(&content, string, content.next))
			break;
	}

	return content;
}
