// SPDX-License-Identifier: GPL-2.0
/* The font of a matrix: its own glyphs, before the built-in ones. */

#include <linux/kernel.h>
#include <linux/string.h>

#include "text.h"

/* Where the glyph for @code is among the font's own, or would go. */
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

/* Returns the character that shows a code point, or -ENOENT if the font has none. */
int gnled_font_char(const struct gnled_font *font, u32 code)
{
	const struct gnled_glyph *custom;

	if (gnled_builtin_has(code))
		return code;

	custom = gnled_font_find(font, code);
	if (!custom)
		return -ENOENT;

	if (code >= GNLED_UNLIT_COLON)
		return GNLED_INDEX_BASE + (custom - font->custom);

	return code;
}

/* All numerals are as wide as the widest, so that a change of one moves nothing. */
struct gnled_glyph gnled_font_glyph(const struct gnled_font *font, u16 c)
{
	u16 code = c == GNLED_UNLIT_COLON ? ':' : c;
	const struct gnled_glyph *custom;
	struct gnled_glyph glyph;

	if (c >= GNLED_INDEX_BASE && c < GNLED_INDEX_BASE + font->count)
		return font->custom[c - GNLED_INDEX_BASE];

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

/* Call it when the font's own glyphs have changed. */
void gnled_font_measure(struct gnled_font *font)
{
	u16 c;

	font->numeral_width = 0;
	for (c = '0'; c <= '9'; c++)
		font->numeral_width = gnled_font_glyph(font, c).width;
}
