// SPDX-License-Identifier: GPL-2.0
/*
 * Looks up glyphs in the font of a matrix. Custom glyphs, which user space
 * defines, take precedence over the built-in glyphs.
 */

#include <linux/kernel.h>
#include <linux/string.h>

#include "text.h"

/**
 * gnled_font_search() - binary search among the custom glyphs
 * @font: the font
 * @code: the code point to look for
 *
 * Context: Any context. The caller must serialise access to @font.
 * Return: the index of the glyph for @code, or the index at which such a glyph
 * would be inserted.
 */
unsigned int gnled_font_search(const struct gnled_font *font, u32 code)
{
	unsigned int middle, low = 0, high = font->count;

	while (low < high) {
		middle = (low + high) / 2;
		if (font->custom[middle].code < code)
			low = middle + 1;
		else
			high = middle;
	}

	return low;
}

static const struct gnled_glyph *gnled_font_find(const struct gnled_font *font, u32 code)
{
	unsigned int i = gnled_font_search(font, code);

	if (i == font->count || font->custom[i].code != code)
		return NULL;

	return &font->custom[i];
}

/**
 * gnled_font_char() - convert a code point to a 16-bit character
 * @font: the font
 * @code: the code point
 *
 * The result may be an index into the custom glyphs, so it is valid only until
 * the font changes.
 *
 * Context: Any context. The caller must serialise access to @font.
 * Return: the character, or -ENOENT if the font has no glyph for @code.
 */
int gnled_font_char(const struct gnled_font *font, u32 code)
{
	const struct gnled_glyph *custom;

	if (gnled_builtin_has(code))
		return code;

	custom = gnled_font_find(font, code);
	if (!custom)
		return -ENOENT;

	if (code >= GNLED_UNKNOWN)
		return GNLED_INDEX_BASE + (custom - font->custom);

	return code;
}
EXPORT_SYMBOL_IF_KUNIT(gnled_font_char);

/**
 * gnled_font_glyph() - get the glyph of a character
 * @font: the font
 * @c: a character from gnled_font_char(), GNLED_UNKNOWN or GNLED_UNLIT_COLON
 *
 * Every numeral is padded to the width of the widest numeral, so that the rest
 * of the text does not move when a number changes.
 *
 * Context: Any context. The caller must serialise access to @font.
 * Return: a copy of the glyph.
 */
struct gnled_glyph gnled_font_glyph(const struct gnled_font *font, u16 c)
{
	const struct gnled_glyph *custom;
	struct gnled_glyph glyph;
	u16 code = c;

	if (c >= GNLED_INDEX_BASE && c < GNLED_INDEX_BASE + font->count)
		return font->custom[c - GNLED_INDEX_BASE];

	if (gnled_is_colon(c))
		code = ':';
	else if (gnled_is_blank(c))
		code = ' ';

	custom = gnled_font_find(font, code);
	if (custom)
		glyph = *custom;
	else
		glyph = gnled_builtin_glyph(code, font->rows);

	if (c == GNLED_UNLIT_COLON)
		memset(glyph.columns, 0, sizeof(glyph.columns));
	if (gnled_is_numeral(c))
		glyph.width = max(glyph.width, font->numeral_width);

	return glyph;
}
EXPORT_SYMBOL_IF_KUNIT(gnled_font_glyph);

/**
 * gnled_font_measure() - update the numeral width of a font
 * @font: the font
 *
 * Call this after initialising the font and after changing its custom glyphs.
 *
 * Context: Any context. The caller must serialise access to @font.
 */
void gnled_font_measure(struct gnled_font *font)
{
	u16 c;

	/*
	 * gnled_font_glyph() pads a numeral to the current numeral_width, so
	 * this loop finds the maximum.
	 */
	font->numeral_width = 0;
	for (c = '0'; c <= '9'; c++)
		font->numeral_width = gnled_font_glyph(font, c).width;
}
