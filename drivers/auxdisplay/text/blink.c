// SPDX-License-Identifier: GPL-2.0
/*
 * Works out which characters of a message blink.
 *
 * The text is drawn only once, with every character visible. Each cell records
 * which of its parts belong to a blinking character, and those parts are left
 * out when the cells are converted to RAM bits. Blinking therefore cannot move
 * the text.
 */

#include <linux/bitmap.h>
#include <linux/errno.h>
#include <linux/kernel.h>

#include "text.h"

const char * const gnled_blink_names[GNLED_BLINK_LIST] = {
	[GNLED_BLINK_NONE] = "none",
	[GNLED_BLINK_ALL] = "all",
	[GNLED_BLINK_COLONS] = "colons",
};

/* Adds the position "N" or the range "N-M" in @token to the bitmap @positions. */
static int gnled_parse_positions(struct gnled_text token, unsigned long *positions)
{
	u32 first, last;
	int ret;

	ret = gnled_text_range(&token, &first, &last);
	if (ret)
		return ret;

	if (token.len)
		return -EINVAL;

	/* No message has a code point at a higher position, so those are not stored. */
	for (; first <= last && first < GNLED_MESSAGE_MAX; first++)
		__set_bit(first, positions);

	return 0;
}

/**
 * gnled_parse_blink() - parse a value of the blink attribute
 * @buf: one of the names in gnled_blink_names, or a list of positions and ranges
 * @count: length of @buf
 * @blink: zeroed structure that receives the value
 *
 * Context: Any context.
 * Return: 0, -ERANGE if a number does not fit in 32 bits, -EINVAL, or an error
 * from gnled_text_init(). After an error, @blink may be partly filled.
 */
int gnled_parse_blink(const char *buf, size_t count, struct gnled_blink *blink)
{
	struct gnled_text text, token;
	int mode, ret;

	mode = gnled_parse_choice(buf, count, gnled_blink_names, ARRAY_SIZE(gnled_blink_names));
	if (mode >= 0) {
		blink->mode = mode;
		return 0;
	}

	ret = gnled_text_init(&text, buf, count);
	if (ret)
		return ret;

	if (!gnled_text_token(&text, &token))
		return -EINVAL;

	do {
		ret = gnled_parse_positions(token, blink->positions);
		if (ret)
			return ret;
	} while (gnled_text_token(&text, &token));

	if (!bitmap_empty(blink->positions, GNLED_MESSAGE_MAX))
		blink->mode = GNLED_BLINK_LIST;

	return 0;
}
EXPORT_SYMBOL_IF_KUNIT(gnled_parse_blink);

/* Returns true if the character @c, which shows code point number @position, blinks. */
static bool gnled_blink_selects(const struct gnled_blink *blink, unsigned int position, u16 c)
{
	if (blink->mode == GNLED_BLINK_LIST)
		return test_bit(position, blink->positions);

	return blink->mode == GNLED_BLINK_ALL || c == ':';
}

/**
 * gnled_blink_select() - find the characters of a message that blink
 * @blink: the value of the blink attribute
 * @text: the message, of at most GNLED_MESSAGE_MAX bytes
 * @font: the line's font
 * @blinking: bitmap of GNLED_MESSAGE_MAX bits. It receives one bit for each
 *	character that gnled_text_to_chars() returns for @text and @font.
 *
 * The user counts code points, but one code point can be shown as several
 * characters or as none. This function therefore decodes the message again.
 *
 * Context: Any context. The caller must serialise access to @font.
 */
void gnled_blink_select(const struct gnled_blink *blink, struct gnled_text text,
			const struct gnled_font *font, unsigned long *blinking)
{
	u16 chars[GNLED_CHARS_PER_CODE], previous = 0;
	unsigned int position, i, count, index = 0;

	bitmap_zero(blinking, GNLED_MESSAGE_MAX);
	if (blink->mode == GNLED_BLINK_NONE)
		return;

	for (position = 0; text.len; position++) {
		count = gnled_next_chars(&text, font, previous, chars);
		for (i = 0; i < count; i++, index++) {
			previous = chars[i];
			if (gnled_blink_selects(blink, position, chars[i]))
				__set_bit(index, blinking);
		}
	}
}
EXPORT_SYMBOL_IF_KUNIT(gnled_blink_select);

/**
 * gnled_steady_parts() - get the lit parts of a cell that do not blink
 * @cell: the cell's lit parts and its GNLED_BLINK_* flags
 *
 * Context: Any context.
 * Return: the mask of parts that stay lit while the blinking characters are off.
 */
u32 gnled_steady_parts(u32 cell)
{
	u32 parts = cell & ~(GNLED_BLINK_BODY | GNLED_BLINK_POINT | GNLED_BLINK_COLON);

	if (cell & GNLED_BLINK_BODY)
		parts &= GNLED_MARKS;
	if (cell & GNLED_BLINK_POINT)
		parts &= ~GNLED_POINT;
	if (cell & GNLED_BLINK_COLON)
		parts &= ~GNLED_COLON;

	return parts;
}
EXPORT_SYMBOL_IF_KUNIT(gnled_steady_parts);
