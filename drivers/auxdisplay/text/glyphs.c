// SPDX-License-Identifier: GPL-2.0
/*
 * Parses and prints the definitions of custom glyphs.
 *
 * A definition is one line of text. It has the character, followed by one token
 * for each row of dots from the top, for example "U+2665 #.# ### .#.".
 */

#include <linux/kernel.h>
#include <linux/string.h>

#include "text.h"

/*
 * Parses either a literal character or "U+" followed by a hex number. Returns
 * the code point, which the caller must validate, or -EINVAL.
 */
static int gnled_parse_code(struct gnled_text token)
{
	int code = 0, digit;

	if (!gnled_text_skip(&token, "U+") && !gnled_text_skip(&token, "u+")) {
		code = gnled_decode_utf8(&token);
		/*
		 * Keyboards often append the variation selector U+FE0F to an
		 * emoji.
		 */
		gnled_text_skip(&token, "\xef\xb8\x8f");
		return token.len ? -EINVAL : code;
	}

	if (token.len > 6)
		return -EINVAL;

	for (; token.len; gnled_text_drop(&token, 1)) {
		digit = hex_to_bin(*token.s);
		if (digit < 0)
			return -EINVAL;

		code = 16 * code + digit;
	}

	return code;
}

/* Parses the rows of a glyph, which must all have the same width. */
static int gnled_parse_dots(struct gnled_text text, unsigned int rows, struct gnled_glyph *glyph)
{
	struct gnled_text token;
	unsigned int x;

	for (; gnled_text_token(&text, &token); glyph->height++) {
		if (token.len > GNLED_GLYPH_SIZE || glyph->height == min(rows, GNLED_GLYPH_SIZE))
			return -ERANGE;

		if (glyph->height && token.len != glyph->width)
			return -EINVAL;

		glyph->width = token.len;
		for (x = 0; x < token.len; x++) {
			if (token.s[x] == '#')
				glyph->columns[x] |= BIT(glyph->height);
			else if (token.s[x] != '.')
				return -EINVAL;
		}
	}

	return glyph->height ? 0 : -EINVAL;
}

/*
 * Inserts a glyph in sorted order, or replaces the glyph with the same code
 * point.
 */
static int gnled_add_glyph(struct gnled_font *font, const struct gnled_glyph *glyph)
{
	unsigned int i = gnled_font_search(font, glyph->code);

	if (i == font->count || font->custom[i].code != glyph->code) {
		if (font->count == GNLED_GLYPHS_MAX)
			return -ENOSPC;

		memmove(&font->custom[i + 1], &font->custom[i], (font->count - i) * sizeof(*glyph));
		font->count++;
	}

	font->custom[i] = *glyph;
	return 0;
}

/* Parses one line of input, which is a definition, "clear" or empty. */
static int gnled_parse_definition(struct gnled_text text, struct gnled_font *font)
{
	struct gnled_glyph glyph = { };
	struct gnled_text first;
	int code, ret;

	/*
	 * The character being defined may be a comma or a semicolon, which
	 * gnled_text_token() treats as separators. The first field therefore
	 * ends only at a space or a tab.
	 */
	do {
		first = gnled_text_until(&text, " \t");
	} while (!first.len && text.len);

	if (!first.len)
		return 0;

	if (first.len == strlen("clear") && !memcmp(first.s, "clear", first.len)) {
		font->count = 0;
		return gnled_text_token(&text, &first) ? -EINVAL : 0;
	}

	code = gnled_parse_code(first);
	if (code < ' ' || !gnled_is_code_point(code))
		return -EINVAL;

	glyph.code = code;
	ret = gnled_parse_dots(text, font->rows, &glyph);
	if (ret)
		return ret;

	return gnled_add_glyph(font, &glyph);
}

/**
 * gnled_glyphs_capacity() - compute the array size that gnled_parse_glyphs() needs
 * @font: the current font
 * @text: the definitions that will be added
 *
 * Context: Any context. The caller must serialise access to @font.
 * Return: the maximum number of custom glyphs that @font can have while @text
 * is parsed into it.
 */
unsigned int gnled_glyphs_capacity(const struct gnled_font *font, struct gnled_text text)
{
	unsigned int capacity = font->count;

	while (text.len) {
		if (gnled_text_until(&text, "\r\n").len)
			capacity++;
	}

	return min(capacity, GNLED_GLYPHS_MAX);
}
EXPORT_SYMBOL_IF_KUNIT(gnled_glyphs_capacity);

/**
 * gnled_parse_glyphs() - add custom glyphs to a font
 * @text: one definition per line; a line "clear" removes all custom glyphs
 * @font: the font; its array must have gnled_glyphs_capacity() elements
 *
 * An error can leave @font partly changed, so pass a copy of the font in use.
 *
 * Context: Any context. The caller must serialise access to @font.
 * Return: 0, -ERANGE if a glyph is too large, -ENOSPC if there are too many
 * glyphs, or -EINVAL for any other invalid line.
 */
int gnled_parse_glyphs(struct gnled_text text, struct gnled_font *font)
{
	int ret;

	while (text.len) {
		ret = gnled_parse_definition(gnled_text_until(&text, "\r\n"), font);
		if (ret)
			return ret;
	}

	gnled_font_measure(font);
	return 0;
}
EXPORT_SYMBOL_IF_KUNIT(gnled_parse_glyphs);

/**
 * gnled_print_glyph() - print the definition of a glyph
 * @glyph: the glyph
 * @buf: buffer of GNLED_DEFINITION_MAX bytes; receives the definition and a
 *	newline, without a terminating NUL
 *
 * Context: Any context.
 * Return: the number of bytes written.
 */
size_t gnled_print_glyph(const struct gnled_glyph *glyph, char *buf)
{
	unsigned int x, y;
	size_t len;

	len = snprintf(buf, GNLED_DEFINITION_MAX, "U+%04X", glyph->code);
	for (y = 0; y < glyph->height; y++) {
		buf[len++] = ' ';
		for (x = 0; x < glyph->width; x++)
			buf[len++] = (glyph->columns[x] & BIT(y)) ? '#' : '.';
	}
	buf[len++] = '\n';

	return len;
}
EXPORT_SYMBOL_IF_KUNIT(gnled_print_glyph);
