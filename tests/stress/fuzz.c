// SPDX-License-Identifier: GPL-2.0
/*
 * libFuzzer's entry to the drivers' parsers. TARGET names one function below.
 * Each buffer has exactly its promised size, so that ASan sees one byte more.
 */

#include <linux/kernel.h>

#include "auxdisplay/display-frames.h"
#include "auxdisplay/display-line.h"
#include "auxdisplay/display-parse.h"
#include "leds/ge1604n-levels.h"
#include "leds/ge1604n-parse.h"
#include "../lib/libc.h"

static void require(bool condition)
{
	if (!condition)
		__builtin_trap();
}

static void fuzz_message(struct gnled_text text, u32 shape)
{
	struct gnled_line line = {
		.width = shape % GNLED_CELLS_MAX + 1,
		.height = shape & BIT(8) ? (shape >> 9) % 16 + 1 : 0,
		.align = (shape >> 13) % 3,
	};
	u8 *glyphs = calloc(text.len, 1);
	size_t i, count = gnled_parse_message(text, glyphs);

	require(count <= text.len);
	for (i = 0; i < count; i++)
		require(glyphs[i] <= GNLED_DEGREE);

	gnled_line_init(&line);
	for (i = 0; i < line.width; i++)
		line.slots[i] = (shape >> (16 + i % 14) & 3) << GNLED_SLOT_POINT |
				(shape >> i & 1 ? 0x3fff : 0x7f);

	gnled_line_set_text(&line, glyphs, count);
	for (i = 0; i < 40 && line.scrolls; i++) {
		gnled_line_step(&line);
		require(line.first < count);
	}
	free(glyphs);
}

static void fuzz_display_ram(struct gnled_text text, u32 shape)
{
	u8 *ram = calloc(GNLED_GRIDS, 1);
	int count = gnled_parse_ram(text, ram);

	require(count == -EINVAL || (count > 0 && count <= GNLED_GRIDS));
	free(ram);
}

static void fuzz_bitmap(struct gnled_text text, u32 shape)
{
	unsigned int x, width = shape % 16 + 1, height = (shape >> 8) % 16 + 1;
	u32 *columns = calloc(width, sizeof(*columns));

	gnled_parse_bitmap(text, width, height, columns);
	for (x = 0; x < width; x++)
		require(!(columns[x] >> height));
	free(columns);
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
	int gamma = ge1604n_parse_gamma(text);
	u16 curve[GE1604N_VALUES];
	u32 number;
	int i;

	gnled_parse_uint(text.s, text.len, &number);
	if (gamma < 0)
		return;

	require(gamma >= GE1604N_GAMMA_ONE && gamma <= GE1604N_GAMMA_MAX);
	if (shape % 64)
		return;

	ge1604n_gamma_curve(curve, gamma);
	require(!curve[0] && curve[255] == 255 << 8);
	for (i = 1; i < GE1604N_VALUES; i++)
		require(curve[i] >= curve[i - 1]);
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
