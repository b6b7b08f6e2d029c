// SPDX-License-Identifier: GPL-2.0
/* Fills one digit from a place in a string. */

#include <linux/bitops.h>
#include <linux/kernel.h>

#include "text.h"

#define GNLED_SEG7_DEGREE	(BIT(BIT_SEG7_A) | BIT(BIT_SEG7_B) | \
				 BIT(BIT_SEG7_F) | BIT(BIT_SEG7_G))
#define GNLED_SEG14_DEGREE	(GNLED_SEG7_DEGREE | BIT(BIT_SEG14_G2))

const SEG7_DEFAULT_MAP(gnled_default_seg7);

static u32 gnled_seg7(const struct gnled_maps *maps, u16 c)
{
	if (c == GNLED_DEGREE)
		return GNLED_SEG7_DEGREE;

	return maps->seg7.table[c] & GENMASK(BIT_SEG7_G, 0);
}

static u32 gnled_seg14(const struct gnled_maps *maps, u16 c)
{
	if (c == GNLED_DEGREE)
		return GNLED_SEG14_DEGREE;

	return be16_to_cpu(maps->seg14.table[c]) & GENMASK(BIT_SEG14_M, 0);
}

/* The 14-segment shape, with both halves of its top and bottom bars. */
static u32 gnled_seg16(const struct gnled_maps *maps, u16 c)
{
	u32 lit = gnled_seg14(maps, c);

	if (lit & BIT(BIT_SEG14_A))
		lit |= BIT(GNLED_SEG16_A2);
	if (lit & BIT(BIT_SEG14_D))
		lit |= BIT(GNLED_SEG16_D2);

	return lit;
}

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

/* Gives a digit an LED, which stands for all of @parts. */
void gnled_digit_add_led(struct gnled_digit *digit, u32 parts)
{
	unsigned long segments = parts;
	unsigned int segment;

	digit->wired |= parts;
	for_each_set_bit(segment, &segments, ARRAY_SIZE(digit->led_parts))
		digit->led_parts[segment] |= parts;
}

/* Whether a digit can light all the segments among @parts, and no other with them. */
bool gnled_digit_can_show(const struct gnled_digit *digit, u32 parts)
{
	unsigned long segments = parts & ~GNLED_MARKS;
	unsigned int segment;
	u32 lit = 0;

	for_each_set_bit(segment, &segments, ARRAY_SIZE(digit->led_parts))
		lit |= digit->led_parts[segment];

	return lit == segments;
}

static bool gnled_is_mark(u16 c)
{
	return c == '.' || c == ',' || gnled_is_colon(c);
}

/* The part among @free_marks that shows a mark, or 0. A point may stand in for a colon. */
static u32 gnled_mark_part(u16 c, u32 free_marks)
{
	if (!gnled_is_mark(c))
		return 0;

	if (gnled_is_colon(c) && (free_marks & GNLED_COLON))
		return GNLED_COLON;

	return free_marks & GNLED_POINT;
}

/* Returns false if the digit has no part left for this character. */
static bool gnled_attach_mark(struct gnled_digit_content *content, u16 c)
{
	u32 part = gnled_mark_part(c, content->free_marks);

	if (!part)
		return false;

	if (gnled_is_colon(c) && part != GNLED_COLON)
		content->defects++;

	if (c != GNLED_UNLIT_COLON)
		content->lit |= part;
	content->free_marks &= ~part;
	return true;
}

/* Shows character @first, and the marks after it that the digit has. */
struct gnled_digit_content gnled_fill_digit(const struct gnled_digit *digit,
					    const struct gnled_maps *maps,
					    const struct gnled_string *string, unsigned int first)
{
	struct gnled_digit_content content = { .free_marks = digit->wired & GNLED_MARKS };
	bool leads_or_repeats = !first || gnled_is_mark(gnled_char_at(string, first - 1));
	u16 c = gnled_char_at(string, first);

	if (!gnled_is_mark(c)) {
		content.lit = gnled_segments(digit, maps, c);
		if (content.lit & ~digit->wired)
			content.defects++;
	} else if (!leads_or_repeats || !gnled_attach_mark(&content, c)) {
		/* The digit before could not take this mark. */
		if (c != GNLED_UNLIT_COLON)
			content.lit = gnled_segments(digit, maps, '_');
		content.defects++;
	}

	/* One more point would make one digit of two dots. */
	if (gnled_is_mark(c))
		content.free_marks &= ~GNLED_POINT;

	for (content.next = first + 1; content.next < string->count; content.next++) {
		c = string->chars[content.next];

		if (c == ' ' && string->space_is_colon && (content.free_marks & GNLED_COLON))
			content.free_marks = 0;
		else if (!gnled_attach_mark(&content, c))
			break;
	}

	return content;
}
