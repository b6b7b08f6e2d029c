// SPDX-License-Identifier: GPL-2.0
/*
 * Parses the values that user space writes to the bitmap, display_ram, colors
 * and fields attributes. Except in fields, tokens are separated by white space,
 * commas or semicolons.
 */

#include <linux/bitops.h>
#include <linux/ctype.h>
#include <linux/kernel.h>
#include <linux/string.h>

#include "text.h"

static void gnled_skip_hex_prefix(struct gnled_text *token)
{
	if (!gnled_text_skip(token, "0x"))
		gnled_text_skip(token, "0X");
}

/*
 * Parses one row of @width dots from a hex number, and stores it in @dots from
 * bit @first onwards. The most significant bit is the leftmost dot.
 */
static int gnled_parse_hex(struct gnled_text token, unsigned int width, unsigned long *dots,
			   unsigned int first)
{
	unsigned int weight;
	int digit;

	gnled_skip_hex_prefix(&token);

	/*
	 * Reject a token with more hex digits than the row's bytes need. It is
	 * probably a binary number, or several rows without a separator.
	 */
	if (!token.len || token.len > 2 * DIV_ROUND_UP(width, BITS_PER_BYTE))
		return -EINVAL;

	for (weight = 0; weight < 4 * token.len; weight++) {
		digit = hex_to_bin(token.s[token.len - 1 - weight / 4]);
		if (digit < 0)
			return -EINVAL;

		if (!(digit & BIT(weight % 4)))
			continue;

		if (weight >= width)
			return -EINVAL;

		__set_bit(first + width - 1 - weight, dots);
	}

	return 0;
}

/*
 * Parses one row of @width dots that is drawn with '#' (lit) and '.' (unlit),
 * and stores it in @dots from bit @first onwards.
 */
static int gnled_parse_drawing(struct gnled_text token, unsigned int width, unsigned long *dots,
			       unsigned int first)
{
	unsigned int x;

	if (token.len != width)
		return -EINVAL;

	for (x = 0; x < width; x++) {
		if (token.s[x] == '#')
			__set_bit(first + x, dots);
		else if (token.s[x] != '.')
			return -EINVAL;
	}

	return 0;
}

/**
 * gnled_parse_bitmap() - parse a bitmap for a matrix
 * @buf: one token for each row from the top: a hex number, or '#' and '.'
 *	characters
 * @count: length of @buf
 * @width: number of columns
 * @height: number of rows
 * @dots: zeroed bitmap that receives the dots, row by row from the top left
 *
 * Context: Any context.
 * Return: 0, -EINVAL, or an error from gnled_text_init(). After an error, @dots
 * may be partly filled.
 */
int gnled_parse_bitmap(const char *buf, size_t count, unsigned int width, unsigned int height,
		       unsigned long *dots)
{
	struct gnled_text text, token;
	unsigned int y;
	int ret;

	ret = gnled_text_init(&text, buf, count);
	if (ret)
		return ret;

	for (y = 0; y < height; y++) {
		if (!gnled_text_token(&text, &token))
			return -EINVAL;

		if (*token.s == '.' || *token.s == '#')
			ret = gnled_parse_drawing(token, width, dots, y * width);
		else
			ret = gnled_parse_hex(token, width, dots, y * width);
		if (ret)
			return ret;
	}

	if (gnled_text_token(&text, &token))
		return -EINVAL;

	return 0;
}
EXPORT_SYMBOL_IF_KUNIT(gnled_parse_bitmap);

/* Parses one or two hex digits. Returns the byte, or -EINVAL. */
static int gnled_parse_byte(struct gnled_text token)
{
	u8 byte;

	gnled_skip_hex_prefix(&token);

	if (token.len == 1 && isxdigit(*token.s))
		return hex_to_bin(*token.s);

	if (token.len == 2 && !hex2bin(&byte, token.s, 1))
		return byte;

	return -EINVAL;
}

/**
 * gnled_parse_ram() - parse a list of hex bytes
 * @buf: one token for each byte, with or without "0x"
 * @count: length of @buf
 * @ram: receives the bytes
 * @grids: size of @ram
 *
 * Context: Any context.
 * Return: the number of bytes (1 to @grids), -EINVAL, or an error from
 * gnled_text_init().
 */
int gnled_parse_ram(const char *buf, size_t count, u8 *ram, unsigned int grids)
{
	struct gnled_text text, token;
	int byte, ret;
	int len = 0;

	ret = gnled_text_init(&text, buf, count);
	if (ret)
		return ret;

	while (gnled_text_token(&text, &token)) {
		byte = gnled_parse_byte(token);
		if (byte < 0)
			return byte;

		if (len == grids)
			return -EINVAL;

		ram[len++] = byte;
	}

	if (!len)
		return -EINVAL;

	return len;
}
EXPORT_SYMBOL_IF_KUNIT(gnled_parse_ram);

/**
 * gnled_color_name() - get the name of a colour
 * @id: an LED_COLOR_ID_* value
 *
 * The driver has its own table of names. The LED core's table is private in
 * most kernel versions, and in older versions it ends at LED_COLOR_ID_RGB.
 *
 * Context: Any context.
 * Return: the name, or NULL if @id is unknown or is not a single colour.
 */
const char *gnled_color_name(u32 id)
{
	static const char * const names[] = {
		"white", "red", "green", "blue", "amber", "violet", "yellow", "ir",
		[LED_COLOR_ID_RGB + 1] = "purple", "orange", "pink", "cyan", "lime",
	};

	if (id >= ARRAY_SIZE(names))
		return NULL;

	return names[id];
}
EXPORT_SYMBOL_IF_KUNIT(gnled_color_name);

/* Returns the ID of the colour in @colors that is named @token, or -EINVAL. */
static int gnled_colors_find(const struct gnled_colors *colors, struct gnled_text token)
{
	const char *name;
	unsigned int i;

	for (i = 0; i < colors->count; i++) {
		name = gnled_color_name(colors->list[i].id);
		if (token.len == strlen(name) && !strncasecmp(token.s, name, token.len))
			return colors->list[i].id;
	}

	return -EINVAL;
}

/**
 * gnled_parse_colors() - parse a list of colour names
 * @colors: the colours that the line has
 * @buf: one or more names, in upper or lower case
 * @count: length of @buf
 *
 * Context: Any context.
 * Return: a non-zero mask of BIT(LED_COLOR_ID_*) values, -EINVAL if the list is
 * empty or has a name that is not in @colors, or an error from
 * gnled_text_init().
 */
int gnled_parse_colors(const struct gnled_colors *colors, const char *buf, size_t count)
{
	struct gnled_text text, token;
	int selected = 0;
	int id, ret;

	ret = gnled_text_init(&text, buf, count);
	if (ret)
		return ret;

	while (gnled_text_token(&text, &token)) {
		id = gnled_colors_find(colors, token);
		if (id < 0)
			return id;

		selected |= BIT(id);
	}

	if (!selected)
		return -EINVAL;

	return selected;
}
EXPORT_SYMBOL_IF_KUNIT(gnled_parse_colors);

/**
 * gnled_parse_field() - consume the next item of a write to the fields attribute
 * @text: the remaining text. Tabs, LF and CRLF separate its items, and empty
 *	items are skipped.
 * @name: receives the part of the item before the first '='
 * @value: receives the rest of the item, which may be empty or contain '='
 *
 * Context: Any context.
 * Return: 1 if there was an item, 0 if none is left, or -EINVAL if the item has
 * no '=' or no name.
 */
int gnled_parse_field(struct gnled_text *text, struct gnled_text *name, struct gnled_text *value)
{
	size_t len;

	do {
		if (!text->len)
			return 0;

		len = text->len;
		*value = gnled_text_until(text, "\t\n");
		if (value->len && value->len < len && !memcmp(&value->s[value->len - 1], "\r\n", 2))
			value->len--;
	} while (!value->len);

	len = value->len;
	*name = gnled_text_until(value, "=");

	return name->len && name->len < len ? 1 : -EINVAL;
}
EXPORT_SYMBOL_IF_KUNIT(gnled_parse_field);
