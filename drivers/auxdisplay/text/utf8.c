// SPDX-License-Identifier: GPL-2.0
/* Turns UTF-8 into the glyphs that look most like it. */

#include <linux/ctype.h>
#include <linux/kernel.h>
#include <linux/string.h>

#include "utf8.h"

#define UNICODE_DEGREE		0x00b0
#define UNICODE_LATIN		0x00c0
#define UNICODE_GREEK		0x0380
#define UNICODE_CYRILLIC	0x0400
#define UNICODE_LATIN_MORE	0x1e00
#define UNICODE_WIDE_FIRST	0xff01
#define UNICODE_WIDE_LAST	0xff5e
#define UNICODE_REPLACEMENT	0xfffd

/* For each character of a block, the ASCII one that it looks like, or a blank. */
static const char gnled_latin[] =
	"AAAAAA CEEEEIIIIDNOOOOOxOUUUUY B"	/* U+00C0 */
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

static const char gnled_greek[] =
	"      A EHI O Y iAB  EZH IK MN O"	/* U+0380 */
	" P  TY X  IYaeniuaBy e n ik uv o"	/* U+03A0 */
	" pc tu x wiuouw                 ";	/* U+03C0 */

static const char gnled_cyrillic[] =
	"EE   SIIJ   K Y A B  E 3  K MHO "	/* U+0400 */
	"PCTY X      b   a6B  e 3  K MHo "	/* U+0420 */
	"pcTy x      b   ee   siij  hK y ";	/* U+0440 */

static const char gnled_latin_more[] =
	"AaBbBbBbCcDdDdDdDdDdEeEeEeEeEeFf"	/* U+1E00 */
	"GgHhHhHhHhHhIiIiKkKkKkLlLlLlLlMm"	/* U+1E20 */
	"MmMmNnNnNnNnOoOoOoOoPpPpRrRrRrRr"	/* U+1E40 */
	"SsSsSsSsSsTtTtTtTtUuUuUuUuUuVvVv"	/* U+1E60 */
	"WwWwWwWwWwXxXxYyZzZzZzhtwy      "	/* U+1E80 */
	"AaAaAaAaAaAaAaAaAaAaAaAaEeEeEeEe"	/* U+1EA0 */
	"EeEeEeEeIiIiOoOoOoOoOoOoOoOoOoOo"	/* U+1EC0 */
	"OoOoUuUuUuUuUuUuUuYyYyYyYy      ";	/* U+1EE0 */

/*
 * Single characters, in rising order. None has more glyphs here than bytes in
 * UTF-8. \200 is GNLED_DEGREE.
 */
static const struct {
	u16 code;
	char glyphs[4];
} gnled_lookalikes[] = {
	{ 0x00aa, "a" },		/* feminine ordinal */
	{ 0x00b0, "\200" },		/* degree */
	{ 0x00b2, "2" },		/* superscripts */
	{ 0x00b3, "3" },
	{ 0x00b4, "'" },		/* acute accent */
	{ 0x00b5, "u" },		/* micro */
	{ 0x00b9, "1" },
	{ 0x00ba, "\200" },		/* masculine ordinal, typed for a degree */
	{ 0x00c6, "AE" },
	{ 0x00e6, "ae" },
	{ 0x0152, "OE" },
	{ 0x0153, "oe" },
	{ 0x02bc, "'" },		/* apostrophe as a letter */
	{ 0x02da, "\200" },		/* ring above */
	{ 0x1e9e, "B" },		/* capital sharp s */
	{ 0x2018, "'" },		/* curly quotes */
	{ 0x2019, "'" },
	{ 0x201a, "'" },
	{ 0x201c, "\"" },
	{ 0x201d, "\"" },
	{ 0x201e, "\"" },
	{ 0x2026, "..." },
	{ 0x2032, "'" },		/* minutes and seconds */
	{ 0x2033, "\"" },
	{ 0x2044, "/" },		/* fraction slash */
	{ 0x2070, "\200" },		/* superscript zero */
	{ 0x2103, "\200C" },
	{ 0x2109, "\200F" },
	{ 0x212a, "K" },		/* kelvin */
	{ 0x2218, "\200" },		/* ring operator */
	{ 0x2236, ":" },		/* ratio */
	{ 0x3001, "," },		/* ideographic comma and full stop */
	{ 0x3002, "." },
};

/* How many bytes follow this first byte of a character; 0 if it starts none. */
static unsigned int gnled_utf8_tail(u8 lead)
{
	switch (lead) {
	case 0xc0 ... 0xdf:
		return 1;
	case 0xe0 ... 0xef:
		return 2;
	case 0xf0 ... 0xf7:
		return 3;
	default:
		return 0;
	}
}

/*
 * Takes one character, or one stray byte. The kernel's utf8_to_utf32() would
 * tie these modules to the file systems' CONFIG_NLS.
 */
static u32 gnled_next_char(struct gnled_text *text)
{
	static const u32 least[] = { 0, 0x80, 0x800, 0x10000 };
	u8 lead = *text->s;
	unsigned int i, tail;
	u32 c;

	/* Scripts saved as Latin-1 have the degree sign as one byte. */
	gnled_text_drop(text, 1);
	if (lead < 0x80 || lead == UNICODE_DEGREE)
		return lead;

	tail = gnled_utf8_tail(lead);
	if (!tail || text->len < tail)
		return UNICODE_REPLACEMENT;

	c = lead & (0x3f >> tail);
	for (i = 0; i < tail; i++) {
		if ((text->s[i] & 0xc0) != 0x80)
			return UNICODE_REPLACEMENT;
		c = (c << 6) | (text->s[i] & 0x3f);
	}

	/* Overlong forms, numbers past Unicode and surrogates are no characters. */
	if (c < least[tail] || c > 0x10ffff || (c >= 0xd800 && c <= 0xdfff))
		return UNICODE_REPLACEMENT;

	gnled_text_drop(text, tail);
	return c;
}

static u8 gnled_glyph(u32 c)
{
	switch (c) {
	case 0x0000 ... 0x007f:
		return c;
	case UNICODE_GREEK ... UNICODE_GREEK + sizeof(gnled_greek) - 2:
		return gnled_greek[c - UNICODE_GREEK];
	case UNICODE_CYRILLIC ... UNICODE_CYRILLIC + sizeof(gnled_cyrillic) - 2:
		return gnled_cyrillic[c - UNICODE_CYRILLIC];
	case UNICODE_WIDE_FIRST ... UNICODE_WIDE_LAST:
		return c - UNICODE_WIDE_FIRST + '!';
	case 0x2080 ... 0x2089:		/* subscripts, as in CO2 */
		return c - 0x2080 + '0';
	case UNICODE_LATIN ... UNICODE_LATIN + sizeof(gnled_latin) - 2:
		return gnled_latin[c - UNICODE_LATIN];
	case UNICODE_LATIN_MORE ... UNICODE_LATIN_MORE + sizeof(gnled_latin_more) - 2:
		return gnled_latin_more[c - UNICODE_LATIN_MORE];
	case 0x2010 ... 0x2015:		/* hyphens and dashes */
	case 0x2212:			/* minus */
	case 0xfe58:			/* small forms of them */
	case 0xfe63:
		return '-';
	default:
		return ' ';
	}
}

/* Writes the glyphs of one character, and returns how many. */
static size_t gnled_put_glyphs(u32 c, u8 *glyphs)
{
	unsigned int i;
	size_t count;

	for (i = 0; i < ARRAY_SIZE(gnled_lookalikes) && gnled_lookalikes[i].code <= c; i++) {
		if (gnled_lookalikes[i].code == c) {
			count = strlen(gnled_lookalikes[i].glyphs);
			memcpy(glyphs, gnled_lookalikes[i].glyphs, count);
			return count;
		}
	}

	*glyphs = gnled_glyph(c);
	return 1;
}

static bool gnled_is_accent(u32 c)
{
	return c >= 0x0300 && c <= 0x036f;
}

/**
 * gnled_text_to_glyphs() - turn UTF-8 into glyphs
 * @text: any bytes
 * @glyphs: room for as many as @text has bytes
 *
 * Return: the number of glyphs.
 */
size_t gnled_text_to_glyphs(struct gnled_text text, u8 *glyphs)
{
	size_t n = 0;
	u32 c;

	/* As blanks, a file's empty last lines would shift or scroll its text. */
	while (text.len && (text.s[text.len - 1] == '\n' || text.s[text.len - 1] == '\r'))
		text.len--;

	while (text.len) {
		c = gnled_next_char(&text);

		/* A combining accent goes the way of a composed letter's. */
		if (gnled_is_accent(c) && n && isalpha(glyphs[n - 1]))
			continue;

		n += gnled_put_glyphs(c, &glyphs[n]);
	}

	return n;
}
