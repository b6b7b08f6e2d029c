// SPDX-License-Identifier: GPL-2.0
/* Reads what scripts write to a display: bitmaps, RAM bytes and colours. */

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

/* Reads a hex number of @width bits into @dots from @first on, its highest bit first. */
static int gnled_parse_hex(struct gnled_text token, unsigned int width, unsigned long *dots,
			   unsigned int first)
{
	unsigned int weight;
	int digit;

	gnled_skip_hex_prefix(&token);

	/* More digits are binary, or several bytes run together. */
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

/* The same for a word with one '#' or '.' for each dot. */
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
 * gnled_parse_bitmap() - read a matrix's picture
 * @buf: a word for each row from the top: hex, or '.' and '#'
 * @count: its length
 * @width: the columns
 * @height: the rows
 * @dots: all clear; gets a bit for each dot, row by row from the top left
 *
 * Return: 0 or an error code.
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

/* Returns a byte of one or two hex digits, or -EINVAL. */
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
 * gnled_parse_ram() - read hex bytes
 * @buf: a word for each byte
 * @count: its length
 * @ram: the result
 * @grids: the room in @ram
 *
 * Return: the number of bytes, at least 1, or an error code.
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

/*
 * Returns NULL for a number that is no single colour. The LED core's own table
 * is private in most kernels, and older ones end at LED_COLOR_ID_RGB.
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

/* Returns the number of the colour among @colors that @token names, or -EINVAL. */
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

/* Reads one or more names. Returns a bit for each one's number, or an error code. */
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
