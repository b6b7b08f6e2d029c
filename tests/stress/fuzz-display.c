// SPDX-License-Identifier: GPL-2.0
/* Fuzzes what reads the writes to a display. */

#include "auxdisplay/chip.h"
#include "auxdisplay/text/text.h"
#include "fuzz.h"

static void init_layout(struct gnled_layout *layout, u32 shape)
{
	unsigned int i, bit;
	u32 wired;

	gnled_layout_init(layout, shape % 37 + 1, shape & BIT(8) ? (shape >> 9) % 16 + 1 : 0);
	layout->align = (shape >> 13) % 3;
	layout->mode = (shape >> 5) % 4;
	layout->cells = calloc(gnled_layout_size(layout), sizeof(*layout->cells));
	if (!gnled_layout_is_matrix(layout))
		layout->digits = calloc(layout->width, sizeof(*layout->digits));

	for (i = 0; layout->digits && i < layout->width; i++) {
		layout->digits[i].segments = shape >> i % 32 & 1 ? 14 + 2 * (i % 2) : 7;
		wired = shape >> (i + 7) % 32 & 1 ? U32_MAX : shape >> i % 16;
		wired &= BIT(layout->digits[i].segments) - 1;
		wired |= (shape >> (16 + i % 14) & 3) * GNLED_POINT;
		for (bit = 0; bit < 32; bit++)
			gnled_digit_add_led(&layout->digits[i], wired & BIT(bit));
	}
}

static void play(struct gnled_layout *layout, struct gnled_text text)
{
	u16 *chars = calloc(text.len, sizeof(*chars));
	size_t i, count = gnled_text_to_chars(text, &layout->font, chars);

	require(count <= text.len);
	for (i = 0; i < count; i++)
		require(layout->font.count || gnled_builtin_has(chars[i]));

	gnled_layout_set_text(layout, chars, count);
	for (i = 0; i < 40 && layout->motion == GNLED_SCROLLING; i++) {
		gnled_layout_step(layout);
		require(layout->left_edge.index < count + 3);
	}
	if (layout->mode == GNLED_SCROLL_ONCE)
		require(layout->passes == (layout->motion != GNLED_SCROLLING));

	free(layout->digits);
	free(layout->cells);
	free(chars);
}

static void fuzz_message(struct gnled_text text, u32 shape)
{
	struct gnled_layout layout = { };

	init_layout(&layout, shape);
	play(&layout, text);
}

/* Each glyph that is taken prints as text that gives it again, and can be drawn. */
static void fuzz_glyphs(struct gnled_text text, u32 shape)
{
	struct gnled_layout layout = { };
	struct gnled_font *font = &layout.font;
	char printed[GNLED_DEFINITION_MAX];
	struct gnled_text definition = { printed };
	struct gnled_glyph again;
	struct gnled_font other;
	unsigned int i;

	init_layout(&layout, shape | BIT(8));
	font->own = calloc(gnled_glyphs_room(font, text), sizeof(*font->own));
	if (gnled_parse_glyphs(text, font))
		font->count = 0;

	for (i = 0; i < font->count; i++) {
		require(!i || font->own[i - 1].code < font->own[i].code);
		other = (struct gnled_font){ .rows = font->rows, .own = &again };
		definition.len = gnled_print_glyph(&font->own[i], printed);
		require(!gnled_parse_glyphs(definition, &other));
		require(other.count == 1 && !memcmp(&again, &font->own[i], sizeof(again)));
	}

	play(&layout, text);
	free(font->own);
}

static void fuzz_display_ram(struct gnled_text text, u32 shape)
{
	int count, grids = (shape % GNLED_CHIPS_MAX + 1) * GNLED_GRIDS;
	u8 *ram = calloc(grids, 1);

	count = gnled_parse_ram(text.s, text.len, ram, grids);
	require(count == -EINVAL || count == -EILSEQ || (count > 0 && count <= grids));
	free(ram);
}

static void fuzz_bitmap(struct gnled_text text, u32 shape)
{
	unsigned int bit, width = shape % 128 + 1, height = (shape >> 8) % 16 + 1;
	unsigned int longs = BITS_TO_LONGS(width * height);
	unsigned long *dots = calloc(longs, sizeof(*dots));

	gnled_parse_bitmap(text.s, text.len, width, height, dots);
	for (bit = width * height; bit < longs * BITS_PER_LONG; bit++)
		require(!(dots[bit / BITS_PER_LONG] & BIT(bit % BITS_PER_LONG)));
	free(dots);
}

static void fuzz_colors(struct gnled_text text, u32 shape)
{
	static const char * const modes[] = { "wrap", "gap", "once" };
	struct gnled_colors colors = { };
	int id, chosen, listed = 0;

	for (id = 0; id < 32 && colors.count < GNLED_COLORS_MAX; id++) {
		if (shape >> id & 1 && gnled_color_name(id)) {
			colors.list[colors.count++].id = id;
			listed |= BIT(id);
		}
	}

	chosen = gnled_parse_colors(&colors, text.s, text.len);
	require(chosen < 0 || (chosen && !(chosen & ~listed)));
	require(gnled_parse_choice(text.s, text.len, modes, 3) < 3);
}
