// SPDX-License-Identifier: GPL-2.0
/*
 * libFuzzer's entry to the drivers' parsers. TARGET names one function below.
 * Each buffer has exactly its promised size, so that ASan sees one byte more.
 */

#include <linux/kernel.h>

#include "auxdisplay/chip.h"
#include "auxdisplay/text/colors.h"
#include "auxdisplay/text/utf8.h"
#include "auxdisplay/text/layout.h"
#include "auxdisplay/text/parse.h"
#include "leds/picture/format.h"
#include "leds/picture/levels.h"
#include "leds/picture/parse.h"
#include "../lib/libc.h"

static void require(bool condition)
{
	if (!condition)
		__builtin_trap();
}

static void fuzz_message(struct gnled_text text, u32 shape)
{
	struct gnled_layout layout = { .align = (shape >> 13) % 3, .mode = (shape >> 5) % 3 };
	u8 *glyphs = calloc(text.len, 1);
	size_t i, count = gnled_text_to_glyphs(text, glyphs);

	require(count <= text.len);
	for (i = 0; i < count; i++)
		require(glyphs[i] <= GNLED_DEGREE);

	gnled_layout_init(&layout, shape % 37 + 1, shape & BIT(8) ? (shape >> 9) % 16 + 1 : 0);
	layout.cells = calloc(gnled_layout_size(&layout), sizeof(*layout.cells));
	if (!gnled_layout_is_matrix(&layout))
		layout.digits = calloc(layout.width, sizeof(*layout.digits));

	for (i = 0; layout.digits && i < layout.width; i++) {
		layout.digits[i].segments = shape >> i % 32 & 1 ? 14 + 2 * (i % 2) : 7;
		layout.digits[i].wired = (shape >> (16 + i % 14) & 3) * GNLED_POINT |
					 (shape >> i % 16 & (BIT(layout.digits[i].segments) - 1));
	}

	gnled_layout_set_text(&layout, glyphs, count);
	for (i = 0; i < 40 && layout.scrolls; i++) {
		gnled_layout_step(&layout);
		require(layout.left_edge.glyph < count + 3);
	}
	require(layout.mode != GNLED_SCROLL_ONCE || layout.passes == (count && !layout.scrolls));
	free(layout.digits);
	free(layout.cells);
	free(glyphs);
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

	chosen = gnled_colors_parse(&colors, text.s, text.len);
	require(chosen < 0 || (chosen && !(chosen & ~listed)));
	require(gnled_parse_choice(text.s, text.len, modes, 3) < 3);
}

static void fuzz_pixels(struct gnled_text text, u32 shape)
{
	unsigned int i, length = shape % 40 + 1;
	/* memset32() may be assembly, which ASan cannot see into. */
	union ge1604n_pixel *picture = calloc(length + 1, sizeof(*picture));
	int ret = ge1604n_parse_pixels(text, picture, length);

	require(!picture[length].word);
	for (i = 0; ret && i < length; i++)
		require(!picture[i].word);
	free(picture);
}

static void fuzz_gamma(struct gnled_text text, u32 shape)
{
	int gamma = ge1604n_parse_gamma(text.s, text.len);
	struct ge1604n_corrections corrections;
	const u16 *curve = corrections.curve;
	u32 number;
	int i;

	gnled_parse_uint(text.s, text.len, &number);
	if (gamma < 0)
		return;

	require(gamma >= GE1604N_GAMMA_ONE && gamma <= GE1604N_GAMMA_MAX);
	if (shape % 64)
		return;

	ge1604n_set_gamma(&corrections, gamma);
	require(!curve[0] && curve[255] == 255 << 8);
	for (i = 1; i < GE1604N_VALUES; i++)
		require(curve[i] >= curve[i - 1]);
}

/* Whatever the settings, a frame stays within its current limit. */
static void fuzz_balance(struct gnled_text text, u32 shape)
{
	static struct ge1604n_corrections corrections;
	union ge1604n_pixel pixel = { .word = shape * 2654435761U };
	u32 before, limit_ma = (shape >> 9) % 66 + 1;
	struct ge1604n_levels levels;

	if (!corrections.gamma)
		ge1604n_corrections_init(&corrections);

	before = corrections.balance.word;
	if (ge1604n_parse_balance(text.s, text.len, &corrections.balance)) {
		require(corrections.balance.word == before);
		return;
	}

	corrections.white_mode = shape >> 8 & 1;
	ge1604n_levels_init(&levels, &corrections, shape % 256);
	ge1604n_levels_limit(&levels, limit_ma, &pixel, 1);
	pixel = ge1604n_correct(&levels, &pixel, levels.extract_white);
	require(ge1604n_current_ma(&pixel, 1) <= limit_ma);
}

/* A frame that is painted in two pieces reads back, less its fourth bytes in rgbx. */
static void fuzz_frame(struct gnled_text text, u32 shape)
{
	enum ge1604n_format format = shape % 3;
	unsigned int i, bytes = ge1604n_format_bytes(format), length = text.len / bytes;
	unsigned int size = length * bytes, cut = (shape >> 2) % (size + 1);
	union ge1604n_pixel *picture = calloc(length, sizeof(*picture));
	const u8 *frame = (const u8 *)text.s;
	u8 *back = calloc(size, 1);

	ge1604n_format_paint(format, picture, frame, cut, size);
	ge1604n_format_paint(format, picture, frame, 0, cut);
	ge1604n_format_read(format, back, picture, length);

	for (i = 0; i < size; i++)
		require(back[i] == (format == GE1604N_FORMAT_RGBX && i % 4 == 3 ? 0 : frame[i]));
	for (i = 0; format != GE1604N_FORMAT_RGBW && i < length; i++)
		require(!picture[i].channel[GE1604N_WHITE]);
	free(picture);
	free(back);
}

int fuzz_one(const u8 *data, size_t size)
{
	struct gnled_text text;
	u32 shape;

	if (size < sizeof(shape))
		return 0;

	__builtin_memcpy(&shape, data, sizeof(shape));
	if (!gnled_text_init(&text, (const char *)data + sizeof(shape), size - sizeof(shape)))
		TARGET(text, shape);

	return 0;
}
