// SPDX-License-Identifier: GPL-2.0
/* Reads what scripts write to a display: messages, RAM bytes and bitmaps. */

#include <linux/bitops.h>
#include <linux/ctype.h>
#include <linux/kernel.h>
#include <linux/string.h>

#include "../core/gnled-compat.h"
#include "display-frames.h"
#include "display-parse.h"

#define UNICODE_DEGREE		0x00b0
#define UNICODE_LATIN		0x00c0
#define UNICODE_LATIN_MORE	0x1e00
#define UNICODE_CELSIUS		0x2103
#define UNICODE_FAHRENHEIT	0x2109
#define UNICODE_REPLACEMENT	0xfffd

/* Each accented letter's base letter. */
static const char gnled_latin[] =
	"AAAAAA CEEEEIIII NOOOOO OUUUUY  "	/* U+00C0 */
	"aaaaaa ceeeeiiii nooooo ouuuuy y"	/* U+00E0 */
	"AaAaAaCcCcCcCcDdDdEeEeEeEeEeGgGg"	/* U+0100 */
	"GgGgHhHhIiIiIiIiIi  JjKk LlLlLlL"	/* U+0120 */
	"lLlNnNnNn   OoOoOo  RrRrRrSsSsSs"	/* U+0140 */
	"SsTtTtTtUuUuUuUuUuUuWwYyYZzZzZz "	/* U+0160 */
	"                                "	/* U+0180 */
	"Oo             Uu               "	/* U+01A0 */
	"             AaIiOoUuUuUuUuUu Aa"	/* U+01C0 */
	"Aa    GgKkOoOo  j   Gg  NnAa    "	/* U+01E0 */
	"AaAaEeEeIiIiOoOoRrRrUuUuSsTt  Hh"	/* U+0200 */
	"      AaEeOoOoOoOoYy            ";	/* U+0220 */

static const char gnled_latin_more[] =
	"AaBbBbBbCcDdDdDdDdDdEeEeEeEeEeFf"	/* U+1E00 */
	"GgHhHhHhHhHhIiIiKkKkKkLlLlLlLlMm"	/* U+1E20 */
	"MmMmNnNnNnNnOoOoOoOoPpPpRrRrRrRr"	/* U+1E40 */
	"SsSsSsSsSsTtTtTtTtUuUuUuUuUuVvVv"	/* U+1E60 */
	"WwWwWwWwWwXxXxYyZzZzZzhtwy      "	/* U+1E80 */
	"AaAaAaAaAaAaAaAaAaAaAaAaEeEeEeEe"	/* U+1EA0 */
	"EeEeEeEeIiIiOoOoOoOoOoOoOoOoOoOo"	/* U+1EC0 */
	"OoOoUuUuUuUuUuUuUuYyYyYyYy      ";	/* U+1EE0 */

/* utf8_to_utf32() would tie these modules to the file systems' CONFIG_NLS. */
static u32 gnled_next_char(struct gnled_text *text)
{
	static const u32 least[] = { 0, 0x80, 0x800, 0x10000 };
	u8 lead = *text->s;
	unsigned int i, more;
	u32 c;

	gnled_text_drop(text, 1);
	if (lead < 0x80 || lead == UNICODE_DEGREE)
		return lead;

	more = (lead >= 0xc0) + (lead >= 0xe0) + (lead >= 0xf0);
	if (!more || lead >= 0xf8 || text->len < more)
		return UNICODE_REPLACEMENT;

	c = lead & (0x3f >> more);
	for (i = 0; i < more; i++) {
		if ((text->s[i] & 0xc0) != 0x80)
			return UNICODE_REPLACEMENT;
		c = c << 6 | (text->s[i] & 0x3f);
	}

	if (c < least[more] || c > 0x10ffff || (c >= 0xd800 && c <= 0xdfff))
		return UNICODE_REPLACEMENT;

	gnled_text_drop(text, more);
	return c;
}

static u8 gnled_glyph(u32 c)
{
	switch (c) {
	case 0x0000 ... 0x007f:
		return c;
	case UNICODE_DEGREE:
		return GNLED_DEGREE;
	case UNICODE_LATIN ... UNICODE_LATIN + sizeof(gnled_latin) - 2:
		return gnled_latin[c - UNICODE_LATIN];
	case UNICODE_LATIN_MORE ... UNICODE_LATIN_MORE + sizeof(gnled_latin_more) - 2:
		return gnled_latin_more[c - UNICODE_LATIN_MORE];
	case 0x2010 ... 0x2015:		/* hyphens and dashes */
	case 0x2212:			/* minus */
	case 0xfe58:			/* small and wide forms of them */
	case 0xfe63:
	case 0xff0d:
		return '-';
	default:
		return ' ';
	}
}

static bool gnled_is_accent(u32 c)
{
	return c >= 0x0300 && c <= 0x036f;
}

/**
 * gnled_parse_message() - turn UTF-8 into glyphs
 * @text: any bytes
 * @glyphs: room for as many as @text has bytes
 *
 * Return: the number of glyphs.
 */
size_t gnled_parse_message(struct gnled_text text, u8 *glyphs)
{
	size_t n = 0;
	u32 c;

	/* As blanks, a file's empty last lines would shift or scroll its text. */
	while (text.len && (text.s[text.len - 1] == '\n' || text.s[text.len - 1] == '\r'))
		text.len--;

	while (text.len) {
		c = gnled_next_char(&text);
		if (c == UNICODE_CELSIUS || c == UNICODE_FAHRENHEIT) {
			glyphs[n++] = GNLED_DEGREE;
			glyphs[n++] = c == UNICODE_CELSIUS ? 'C' : 'F';
		} else if (!gnled_is_accent(c) || !n || !isalpha(glyphs[n - 1])) {
			glyphs[n++] = gnled_glyph(c);
		}
	}

	return n;
}

static int gnled_parse_hex(struct gnled_text word, unsigned int bits)
{
	int digit, value = 0;

	if (!gnled_text_skip(&word, "0x"))
		gnled_text_skip(&word, "0X");

	/* More digits are binary, or several bytes run together. */
	if (!word.len || word.len > 2 * DIV_ROUND_UP(bits, BITS_PER_BYTE))
		return -EINVAL;

	for (; word.len; gnled_text_drop(&word, 1)) {
		digit = hex_to_bin(*word.s);
		if (digit < 0)
			return -EINVAL;
		value = value << 4 | digit;
		if (value >> bits)
			return -EINVAL;
	}

	return value;
}

/**
 * gnled_parse_ram() - read hex bytes
 * @text: a word for each byte
 * @ram: room for GNLED_GRIDS
 *
 * Return: the number of bytes, at least 1, or -EINVAL.
 */
int gnled_parse_ram(struct gnled_text text, u8 *ram)
{
	struct gnled_text word;
	int byte, n = 0;

	while (gnled_text_word(&text, &word)) {
		byte = gnled_parse_hex(word, GNLED_SEGMENTS);
		if (byte < 0 || n == GNLED_GRIDS)
			return -EINVAL;
		ram[n++] = byte;
	}

	return n ?: -EINVAL;
}

static int gnled_parse_row(struct gnled_text word, unsigned int width)
{
	int row = 0;

	if (!word.len || (*word.s != '.' && *word.s != '#'))
		return gnled_parse_hex(word, width);

	if (word.len != width)
		return -EINVAL;

	for (; word.len; gnled_text_drop(&word, 1)) {
		if (*word.s != '.' && *word.s != '#')
			return -EINVAL;
		row = row << 1 | (*word.s == '#');
	}

	return row;
}

/**
 * gnled_parse_bitmap() - read a matrix's picture
 * @text: a word for each row from the top: hex, or '.' and '#'
 * @width: columns, up to 16; the leftmost is a row's highest bit
 * @height: rows, up to 16
 * @columns: the result; bit 0 is the top row
 *
 * Return: 0 or -EINVAL.
 */
int gnled_parse_bitmap(struct gnled_text text, unsigned int width,
		       unsigned int height, u32 *columns)
{
	struct gnled_text word;
	unsigned int x, y;
	int row;

	memset(columns, 0, width * sizeof(*columns));

	for (y = 0; y < height; y++) {
		gnled_text_word(&text, &word);
		row = gnled_parse_row(word, width);
		if (row < 0)
			return row;
		for (x = 0; x < width; x++)
			columns[x] |= (row >> (width - 1 - x) & 1) << y;
	}

	return gnled_text_word(&text, &word) ? -EINVAL : 0;
}
