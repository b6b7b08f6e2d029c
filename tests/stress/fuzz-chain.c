// SPDX-License-Identifier: GPL-2.0
/* Fuzzes what reads the writes to a chain. */

#include <linux/errno.h>

#include "leds/picture/picture.h"
#include "fuzz.h"

/* What is printed into so many bytes paints the same picture again. */
static void require_read_back(const union ge1604n_pixel *picture, unsigned int length, size_t size)
{
	union ge1604n_pixel *again = calloc(length, sizeof(*again));
	char *line = calloc(size, 1);
	int len = ge1604n_print_pixels(line, size, picture, length);

	memset(again, 1, length * sizeof(*again));
	if (len != -EFBIG) {
		require(len > 0 && len < size);
		require(!ge1604n_parse_pixels((struct gnled_text){ line, len }, again, length));
		require(!memcmp(again, picture, length * sizeof(*again)));
	}
	free(again);
	free(line);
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
	if (!ret)
		require_read_back(picture, length, (shape >> 8) % 400 + 1);
	free(picture);
}

static void fuzz_gamma(struct gnled_text text, u32 shape)
{
	int gamma = ge1604n_parse_gamma(text.s, text.len);
	struct ge1604n_corrections corrections;
	static struct ge1604n_levels levels;
	u32 number;
	int i;

	gnled_parse_uint(text.s, text.len, &number);
	if (gamma < 0)
		return;

	require(gamma >= GE1604N_GAMMA_ONE && gamma <= GE1604N_GAMMA_MAX);
	if (shape % 64)
		return;

	ge1604n_corrections_init(&corrections);
	corrections.gamma = gamma;
	ge1604n_levels_update(&levels, &corrections);
	require(!levels.light[0] && levels.light[255] == 255 << 23);
	for (i = 1; i < GE1604N_VALUES; i++)
		require(levels.light[i] >= levels.light[i - 1]);
}

static void fuzz_channels(struct gnled_text text, u32 shape)
{
	unsigned int channels = GE1604N_WHITE + shape % 2;
	union ge1604n_pixel color = { .word = shape };

	if (ge1604n_parse_channels(text.s, text.len, channels, &color))
		require(color.word == shape);
	else
		require(channels == GE1604N_CHANNELS || !color.channel[GE1604N_WHITE]);
}

/*
 * Whatever the settings and the layout, no frame passes the current limit, and
 * no skipped chip is lit. The text is a white colour, a balance and the pixels.
 */
static void fuzz_levels(struct gnled_text text, u32 shape)
{
	static struct ge1604n_levels levels;
	struct ge1604n_corrections corrections = {
		.gamma = 2200,
		.white_mode = shape & 1,
		.dither = shape >> 1 & 1,
		.brightness = shape >> 2 & 0xff,
		.limit_ma = shape >> 22,
	};
	struct ge1604n_layout layout = { .skip = shape >> 10 & 3, .reversed = shape >> 12 & 1 };
	union ge1604n_pixel *words, *chips;
	struct ge1604n_picture picture;
	unsigned int i, sum = 0;

	layout.columns = (shape >> 13 & 7) + 1;
	layout.length = rounddown(max_t(size_t, text.len / 4, 2) - 2, layout.columns);
	if (!layout.length)
		return;

	words = memcpy(calloc(text.len, 1), text.s, text.len);
	corrections.white_color = words[0];
	corrections.balance = words[1];
	picture = (struct ge1604n_picture){ words + 2, calloc(layout.length, 2), layout.length };
	for (i = 0; i < layout.length; i++)
		picture.map[i] = ge1604n_layout_chip(&layout, i);

	chips = calloc(ge1604n_layout_chips(&layout), sizeof(*chips));
	ge1604n_levels_update(&levels, &corrections);
	require(ge1604n_correct(&levels, &picture, shape >> 16 & 3, chips) <=
		corrections.dither * ge1604n_layout_chips(&layout));

	for (i = 0; i < layout.skip; i++)
		require(!chips[i].word);
	for (i = 0; i < GE1604N_CHANNELS * layout.length; i++)
		sum += ((u8 *)&chips[layout.skip])[i];
	require(!corrections.limit_ma || sum * 33 <= corrections.limit_ma * 510);
	free(picture.map);
	free(chips);
	free(words);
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
