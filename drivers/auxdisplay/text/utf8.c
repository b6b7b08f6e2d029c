// SPDX-License-Identifier: GPL-2.0
/*
 * Decodes a UTF-8 message into characters.
 *
 * The fonts contain little more than ASCII. A code point that is not in the
 * font is replaced by a look-alike, such as "e" for an accented e, or by
 * GNLED_UNKNOWN if there is none.
 */

#include <linux/ctype.h>
#include <linux/kernel.h>
#include <linux/string.h>

#include "text.h"

#define UNICODE_LATIN		0x00c0
#define UNICODE_GREEK		0x0380
#define UNICODE_CYRILLIC	0x0400
#define UNICODE_LATIN_EXTRA	0x1e00
#define UNICODE_FULLWIDTH_FIRST	0xff01
#define UNICODE_FULLWIDTH_LAST	0xff5e

/*
 * Each of these tables covers a range of Unicode. It contains the ASCII
 * look-alike of each code point, or a space if there is none.
 */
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

static const char gnled_latin_extra[] =
	"AaBbBbBbCcDdDdDdDdDdEeEeEeEeEeFf"	/* U+1E00 */
	"GgHhHhHhHhHhIiIiKkKkKkLlLlLlLlMm"	/* U+1E20 */
	"MmMmNnNnNnNnOoOoOoOoPpPpRrRrRrRr"	/* U+1E40 */
	"SsSsSsSsSsTtTtTtTtUuUuUuUuUuVvVv"	/* U+1E60 */
	"WwWwWwWwWwXxXxYyZzZzZzhtwy      "	/* U+1E80 */
	"AaAaAaAaAaAaAaAaAaAaAaAaEeEeEeEe"	/* U+1EA0 */
	"EeEeEeEeIiIiOoOoOoOoOoOoOoOoOoOo"	/* U+1EC0 */
	"OoOoUuUuUuUuUuUuUuYyYyYyYy      ";	/* U+1EE0 */

/*
 * These are the look-alikes of individual code points, sorted by code point. A
 * replacement must not have more characters than the code point has bytes in
 * UTF-8, because callers size the character array by the number of bytes.
 */
static const struct {
	u16 code;
	char chars[GNLED_CHARS_PER_CODE + 1];
} gnled_lookalikes[] = {
	{ 0x00aa, "a" },		/* feminine ordinal */
	{ 0x00b2, "2" },		/* superscripts */
	{ 0x00b3, "3" },
	{ 0x00b4, "'" },		/* acute accent */
	{ 0x00b5, "u" },		/* micro */
	{ 0x00b9, "1" },
	{ 0x00ba, "\260" },		/* masculine ordinal, used for a degree sign (\260) */
	{ 0x00c6, "AE" },
	{ 0x00e6, "ae" },
	{ 0x0152, "OE" },
	{ 0x0153, "oe" },
	{ 0x02bc, "'" },		/* apostrophe as a letter */
	{ 0x02da, "\260" },		/* ring above */
	{ 0x066b, "." },		/* Arabic decimal point */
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
	{ 0x2070, "\260" },		/* superscript zero */
	{ 0x2103, "\260C" },
	{ 0x2109, "\260F" },
	{ 0x212a, "K" },		/* kelvin */
	{ 0x2218, "\260" },		/* ring operator */
	{ 0x2236, ":" },		/* ratio */
	{ 0x3001, "," },		/* ideographic comma and full stop */
	{ 0x3002, "." },
	{ 0xfe52, "." },		/* small full stop */
	{ 0xffe0, "\242" },		/* full-width cent, pound and yen */
	{ 0xffe1, "\243" },
	{ 0xffe5, "\245" },
};

/*
 * Returns the number of continuation bytes that follow @lead, or 0 if @lead
 * does not start a multi-byte sequence.
 */
static unsigned int gnled_utf8_continuations(u8 lead)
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

/**
 * gnled_decode_utf8() - consume one code point from a text
 * @text: the text, which must not be empty; it is advanced past the code point,
 *	or by one byte if the sequence is invalid
 *
 * The kernel's utf8_to_utf32() is not used because it would make the drivers
 * depend on CONFIG_NLS.
 *
 * Context: Any context.
 * Return: the code point, or -EINVAL if the sequence is invalid.
 */
int gnled_decode_utf8(struct gnled_text *text)
{
	static const u32 min_code[] = { 0, 0x80, 0x800, 0x10000 };
	u8 lead = *text->s;
	unsigned int i, tail;
	u32 c;

	/*
	 * Accept a single 0xb0 byte too. It is the degree sign in a shell
	 * script that was saved as ISO 8859-1.
	 */
	gnled_text_drop(text, 1);
	if (lead < 0x80 || lead == GNLED_DEGREE)
		return lead;

	tail = gnled_utf8_continuations(lead);
	if (!tail || text->len < tail)
		return -EINVAL;

	c = lead & (0x3f >> tail);
	for (i = 0; i < tail; i++) {
		if ((text->s[i] & 0xc0) != 0x80)
			return -EINVAL;
		c = (c << 6) | (text->s[i] & 0x3f);
	}

	/* Reject overlong encodings, surrogates and values beyond Unicode. */
	if (c < min_code[tail] || !gnled_is_code_point(c))
		return -EINVAL;

	gnled_text_drop(text, tail);
	return c;
}
EXPORT_SYMBOL_IF_KUNIT(gnled_decode_utf8);

/* Returns the ASCII character that looks like code point @c, or a space. */
static u8 gnled_lookalike(u32 c)
{
	switch (c) {
	case UNICODE_GREEK ... UNICODE_GREEK + sizeof(gnled_greek) - 2:
		return gnled_greek[c - UNICODE_GREEK];
	case UNICODE_CYRILLIC ... UNICODE_CYRILLIC + sizeof(gnled_cyrillic) - 2:
		return gnled_cyrillic[c - UNICODE_CYRILLIC];
	case UNICODE_FULLWIDTH_FIRST ... UNICODE_FULLWIDTH_LAST:
		return c - UNICODE_FULLWIDTH_FIRST + '!';
	case 0x0660 ... 0x0669:		/* Arabic and Persian numerals */
	case 0x06f0 ... 0x06f9:
	case 0x2074 ... 0x2079:		/* superscripts */
	case 0x2080 ... 0x2089:		/* subscripts, as in CO2 */
		return c % 16 + '0';
	case 0x0966 ... 0x096f:		/* Devanagari numerals */
		return c - 0x0966 + '0';
	case UNICODE_LATIN ... UNICODE_LATIN + sizeof(gnled_latin) - 2:
		return gnled_latin[c - UNICODE_LATIN];
	case UNICODE_LATIN_EXTRA ... UNICODE_LATIN_EXTRA + sizeof(gnled_latin_extra) - 2:
		return gnled_latin_extra[c - UNICODE_LATIN_EXTRA];
	case 0x2010 ... 0x2015:		/* hyphens and dashes */
	case 0x2212:			/* minus signs: plain, raised, lowered and heavy */
	case 0x02d7:
	case 0x207b:
	case 0x208b:
	case 0x2796:
	case 0xfe58:			/* small dashes */
	case 0xfe63:
		return '-';
	default:
		return ' ';
	}
}

/* Stores the characters that show @code in @chars, and returns their number. */
static size_t gnled_put_chars(const struct gnled_font *font, u32 code, u16 *chars)
{
	int c = gnled_font_char(font, code);
	unsigned int i, n;

	if (c >= 0) {
		*chars = c;
		return 1;
	}

	for (i = 0; i < ARRAY_SIZE(gnled_lookalikes) && gnled_lookalikes[i].code <= code; i++) {
		if (gnled_lookalikes[i].code != code)
			continue;

		for (n = 0; gnled_lookalikes[i].chars[n]; n++)
			chars[n] = (u8)gnled_lookalikes[i].chars[n];
		return n;
	}

	c = gnled_lookalike(code);
	*chars = c == ' ' ? GNLED_UNKNOWN : c;
	return 1;
}

/*
 * Returns true if @code only modifies the previous character, and should be
 * dropped. This applies to a combining accent after a letter, because the
 * precomposed form of that letter is also shown without its accent. It also
 * applies to the emoji variation selector (U+FE0F) after a character that is
 * not ASCII.
 */
static bool gnled_combines(u16 previous, int code)
{
	if (previous == GNLED_UNKNOWN)
		return false;

	if (code == 0xfe0f)
		return previous >= GNLED_ASCII;

	return code >= 0x0300 && code <= 0x036f && (previous >= UNICODE_LATIN || isalpha(previous));
}

/**
 * gnled_next_chars() - consume one code point, and get the characters that show it
 * @text: the text, which must not be empty; an invalid byte counts as one code
 *	point
 * @font: the line's font
 * @previous: the last character before this code point, or 0 if there is none
 * @chars: receives at most GNLED_CHARS_PER_CODE characters, and never more
 *	characters than the code point has bytes
 *
 * Context: Any context. The caller must serialise access to @font.
 * Return: the number of characters, which is 0 for a combining accent.
 */
size_t gnled_next_chars(struct gnled_text *text, const struct gnled_font *font, u16 previous,
			u16 *chars)
{
	int code = gnled_decode_utf8(text);

	if (code < 0) {
		*chars = GNLED_UNKNOWN;
		return 1;
	}

	if (gnled_combines(previous, code))
		return 0;

	return gnled_put_chars(font, code, chars);
}

/**
 * gnled_text_to_chars() - decode a UTF-8 message into characters
 * @text: the message; each invalid byte becomes GNLED_UNKNOWN
 * @font: the line's font; code points that it lacks are replaced by look-alikes
 * @chars: receives the characters; must have one element for each byte of @text
 *
 * Context: Any context. The caller must serialise access to @font.
 * Return: the number of characters.
 */
size_t gnled_text_to_chars(struct gnled_text text, const struct gnled_font *font, u16 *chars)
{
	size_t n = 0;

	/*
	 * Drop trailing newlines, as found at the end of a file. They would be
	 * shown as spaces, which could shift the text or make it scroll.
	 */
	while (text.len && (text.s[text.len - 1] == '\n' || text.s[text.len - 1] == '\r'))
		text.len--;

	while (text.len)
		n += gnled_next_chars(&text, font, n ? chars[n - 1] : 0, &chars[n]);

	return n;
}
EXPORT_SYMBOL_IF_KUNIT(gnled_text_to_chars);
