// SPDX-License-Identifier: GPL-2.0
/* Reads what scripts write to a display: bitmaps, RAM bytes and colours. */

#include <linux/bitops.h>
#include <linux/ctype.h>
#include <linux/kernel.h>
#include <linux/string.h>

#include "text.h"

static void gnled_skip_hex_prefix(struct gnled_text *word)
{
	if (!gnled_text_skip(word, "0x"))
		gnled_text_skip(word, "0X");
}

/* Reads a hex number of @width bits into @dots from @first on, its highest bit first. */
static int gnled_parse_hex(struct gnled_text word, unsigned int width, unsigned long *dots,
			   unsigned int first)
{
	unsigned int weight;
	int digit;

	gnled_skip_hex_prefix(&word);

	/* More digits are binary, or several bytes run together. */
	if (!word.len || word.len > 2 * DIV_ROUND_UP(width, BITS_PER_BYTE))
		return -EINVAL;

	for (weight = 0; weight < 4 * word.len; weight++) {
		digit = hex_to_bin(word.s[word.len - 1 - weight / 4]);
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
static int gnled_parse_drawing(struct gnled_text word, unsigned int width, unsigned long *dots,
			       unsigned int first)
{
	unsigned int x;

	if (word.len != width)
		return -EINVAL;

	for (x = 0; x < width; x++) {
		if (word.s[x] == '#')
			__set_bit(first + x, dots);
		else if (word.s[x] != '.')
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
	struct gnled_text text, word;
	unsigned int y;
	int ret;

	ret = gnled_text_init(&text, buf, count);
	if (ret)
		return ret;

	for (y = 0; y < height; y++) {
		if (!gnled_text_token(&text, &word))
			return -EINVAL;

		if (*word.s == '.' || *word.s == '#')
			ret = gnled_parse_drawing(word, width, dots, y * width);
		else
			ret = gnled_parse_hex(word, width, dots, y * width);
		if (ret)
			return ret;
	}

	if (gnled_text_token(&text, &word))
		return -EINVAL;

	return 0;
}

/* Returns a byte of one or two hex digits, or -EINVAL. */
static int gnled_parse_byte(struct gnled_text word)
{
	u8 byte;

	gnled_skip_hex_prefix(&word);

	if (word.len == 1 && isxdigit(*word.s))
		return hex_to_bin(*word.s);

	if (word.len == 2 && !hex2bin(&byte, word.s, 1))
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
	struct gnled_text text, word;
	int byte, ret;
	int len = 0;

	ret = gnled_text_init(&text, buf, count);
	if (ret)
		return ret;

	while (gnled_text_token(&text, &word)) {
		byte = gnled_parse_byte(word);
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

/* Returns the number of the colour among @colors that @word names, or -EINVAL. */
static int gnled_colors_find(const struct gnled_colors *colors, struct gnled_text word)
{
	const char *name;
	unsigned int i;

	for (i = 0; i < colors->count; i++) {
		name = gnled_color_name(colors->list[i].id);
		if (word.len == strlen(name) && !strncasecmp(word.s, name, word.len))
			return colors->list[i].id;
	}

	return -EINVAL;
}

/* Reads one or more names. Returns a bit for each one's number, or an error code. */
int gnled_parse_colors(const struct gnled_colors *colors, const char *buf, size_t count)
{
	struct gnled_text text, word;
	int chosen = 0;
	int id, ret;

	ret = gnled_text_init(&text, buf, count);
	if (ret)
		return ret;

	while (gnled_text_token(&text, &word)) {
		id = gnled_colors_find(colors, word);
		if (id < 0)
			return id;

		chosen |= BIT(id);
	}

	if (!chosen)
		return -EINVAL;

	return chosen;
}
