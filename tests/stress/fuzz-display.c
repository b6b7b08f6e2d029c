// SPDX-License-Identifier: GPL-2.0
/*
 * Fuzz targets for the code that parses and draws what is written to a display.
 *
 * fuzz.h calls one fuzz_*() function for each input. @text is the data written
 * to the attribute. @params contains 32 more bits of the input, from which the
 * target derives the size and other properties of the line.
 */

#include "auxdisplay/chip.h"
#include "auxdisplay/text/text.h"
#include "fuzz.h"

/*
 * Builds a matrix or a row of digits from @params. The digits have a mixture of
 * types, missing segments and marks.
 */
static void init_layout(struct gnled_layout *layout, u32 params)
{
	unsigned int i, bit;
	u32 wired;

	gnled_layout_init(layout, params % 37 + 1, params & BIT(8) ? (params >> 9) % 16 + 1 : 0);
	layout->align = (params >> 13) % 3;
	layout->mode = (params >> 5) % 4;
	layout->cells = calloc(gnled_layout_size(layout), sizeof(*layout->cells));
	if (!gnled_layout_is_matrix(layout))
		layout->digits = calloc(layout->width, sizeof(*layout->digits));

	for (i = 0; layout->digits && i < layout->width; i++) {
		layout->digits[i].segments = params >> i % 32 & 1 ? 14 + 2 * (i % 2) : 7;
		wired = params >> (i + 7) % 32 & 1 ? U32_MAX : params >> i % 16;
		wired &= BIT(layout->digits[i].segments) - 1;
		wired |= (params >> (16 + i % 14) & 3) * GNLED_POINT;
		for (bit = 0; bit < 32; bit++)
			gnled_digit_add_led(&layout->digits[i], wired & BIT(bit));
	}
}

/*
 * Draws @text, scrolls it for up to 40 steps, and then frees the layout's
 * arrays.
 */
static void show_and_scroll(struct gnled_layout *layout, struct gnled_text text)
{
	u16 *chars = calloc(text.len, sizeof(*chars));
	size_t i, count = gnled_text_to_chars(text, &layout->font, chars);

	require(count <= text.len);
	for (i = 0; i < count; i++)
		require(layout->font.count || gnled_is_blank(chars[i]) ||
			gnled_builtin_has(chars[i]));

	gnled_layout_set_text(layout, chars, count);
	for (i = 0; i < 40 && layout->state == GNLED_SCROLLING; i++) {
		gnled_layout_step(layout);
		require(layout->left_edge.index < count + 3);
	}
	if (layout->mode == GNLED_SCROLL_ONCE)
		require(layout->passes == (layout->state != GNLED_SCROLLING));

	free(layout->digits);
	free(layout->cells);
	free(chars);
}

static void fuzz_message(struct gnled_text text, u32 params)
{
	struct gnled_layout layout = { };

	init_layout(&layout, params);
	show_and_scroll(&layout, text);
}

/*
 * The accepted glyphs must be sorted. Printing each glyph and parsing the
 * result must give the same glyph. The input is then drawn with the new font.
 */
static void fuzz_glyphs(struct gnled_text text, u32 params)
{
	struct gnled_layout layout = { };
	struct gnled_font *font = &layout.font;
	char printed[GNLED_DEFINITION_MAX];
	struct gnled_text definition = { printed };
	struct gnled_glyph reparsed;
	struct gnled_font other;
	unsigned int i;

	init_layout(&layout, params | BIT(8));
	font->custom = calloc(gnled_glyphs_capacity(font, text), sizeof(*font->custom));
	if (gnled_parse_glyphs(text, font))
		font->count = 0;

	for (i = 0; i < font->count; i++) {
		require(!i || font->custom[i - 1].code < font->custom[i].code);
		other = (struct gnled_font){ .rows = font->rows, .custom = &reparsed };
		definition.len = gnled_print_glyph(&font->custom[i], printed);
		require(!gnled_parse_glyphs(definition, &other));
		require(other.count == 1 && !memcmp(&reparsed, &font->custom[i], sizeof(reparsed)));
	}

	show_and_scroll(&layout, text);
	free(font->custom);
}

static void fuzz_display_ram(struct gnled_text text, u32 params)
{
	int count, grids = (params % GNLED_CHIPS_MAX + 1) * GNLED_GRIDS;
	u8 *ram = calloc(grids, 1);

	count = gnled_parse_ram(text.s, text.len, ram, grids);
	require(count == -EINVAL || count == -EILSEQ || (count > 0 && count <= grids));
	free(ram);
}

/* The parser must not set any bit beyond the last dot. */
static void fuzz_bitmap(struct gnled_text text, u32 params)
{
	unsigned int bit, width = params % 128 + 1, height = (params >> 8) % 16 + 1;
	unsigned int longs = BITS_TO_LONGS(width * height);
	unsigned long *dots = calloc(longs, sizeof(*dots));

	gnled_parse_bitmap(text.s, text.len, width, height, dots);
	for (bit = width * height; bit < longs * BITS_PER_LONG; bit++)
		require(!(dots[bit / BITS_PER_LONG] & BIT(bit % BITS_PER_LONG)));
	free(dots);
}

/*
 * The parser must select only colours that the line has. This target also
 * covers the parser for a choice of keywords, which scroll_mode and align use.
 */
static void fuzz_colors(struct gnled_text text, u32 params)
{
	static const char * const modes[] = { "wrap", "gap", "once" };
	struct gnled_colors colors = { };
	int id, selected, listed = 0;

	for (id = 0; id < 32 && colors.count < GNLED_COLORS_MAX; id++) {
		if (params >> id & 1 && gnled_color_name(id)) {
			colors.list[colors.count++].id = id;
			listed |= BIT(id);
		}
	}

	selected = gnled_parse_colors(&colors, text.s, text.len);
	require(selected < 0 || (selected && !(selected & ~listed)));
	require(gnled_parse_choice(text.s, text.len, modes, 3) < 3);
}
