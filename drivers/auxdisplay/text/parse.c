// SPDX-License-Identifier: GPL-2.0
/* Reads the pictures that scripts write to a display: RAM bytes and bitmaps. */

#include <linux/bitops.h>
#include <linux/kernel.h>

#include "../../core/gnled-compat.h"
#include "../../core/gnled-words.h"
#include "parse.h"

/* Reads a hex number of @width bits into @dots from @first on, its highest bit first. */
static int gnled_parse_hex(struct gnled_text word, unsigned int width, unsigned long *dots,
			   unsigned int first)
{
	unsigned int weight;
	int digit;

	if (!gnled_text_skip(&word, "0x"))
		gnled_text_skip(&word, "0X");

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
		if (!gnled_text_word(&text, &word))
			return -EINVAL;

		if (*word.s == '.' || *word.s == '#')
			ret = gnled_parse_drawing(word, width, dots, y * width);
		else
			ret = gnled_parse_hex(word, width, dots, y * width);
		if (ret)
			return ret;
	}

	if (gnled_text_word(&text, &word))
		return -EINVAL;

	return 0;
}

/* Returns a byte of one or two hex digits, or -EINVAL. */
static int gnled_parse_byte(struct gnled_text word)
{
	unsigned long dots = 0;
	unsigned int x;
	int byte = 0;
	int ret;

	ret = gnled_parse_hex(word, BITS_PER_BYTE, &dots, 0);
	if (ret)
		return ret;

	for (x = 0; x < BITS_PER_BYTE; x++)
		byte = (byte << 1) | test_bit(x, &dots);

	return byte;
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

	while (gnled_text_word(&text, &word)) {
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
