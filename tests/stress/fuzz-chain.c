// SPDX-License-Identifier: GPL-2.0
/* Fuzz targets for the chain's parsers, colour corrections and pixel formats. */

#include <linux/errno.h>

#include "leds/picture/picture.h"
#include "fuzz.h"

/*
 * Prints the picture into a buffer of @size bytes. If the line fits, parsing it
 * must reproduce the picture.
 */
static void require_read_back(const union ge1604n_pixel *picture, unsigned int length, size_t size)
{
	union ge1604n_pixel *parsed = calloc(length, sizeof(*parsed));
	char *line = calloc(size, 1);
	int len = ge1604n_print_pixels(line, size, picture, length);

	memset(parsed, 1, length * sizeof(*parsed));
	if (len != -EFBIG) {
		require(len > 0 && len < size);
		require(!ge1604n_parse_pixels((struct gnled_text){ line, len }, parsed, length));
		require(!memcmp(parsed, picture, length * sizeof(*parsed)));
	}
	free(parsed);
	free(line);
}

static void fuzz_pixels(struct gnled_text text, u32 params)
{
	unsigned int i, length = params % 40 + 1;
	/* ASan cannot check memset32() if it is assembly, so add a guard pixel. */
	union ge1604n_pixel *picture = calloc(length + 1, sizeof(*picture));
	int ret = ge1604n_parse_pixels(text, picture, length);

	require(!picture[length].word);
	for (i = 0; ret && i < length; i++)
		require(!picture[i].word);
	if (!ret)
		require_read_back(picture, length, (params >> 8) % 400 + 1);
	free(picture);
}

/* Parses @prefix followed by @text into a new picture. */
static int parse_with_prefix(const char *prefix, struct gnled_text text,
			     union ge1604n_pixel **picture, unsigned int length)
{
	size_t len = strlen(prefix);
	char *line = memcpy(calloc(len + text.len, 1), prefix, len);
	int ret;

	memcpy(&line[len], text.s, text.len);
	*picture = calloc(length, sizeof(**picture));
	ret = ge1604n_parse_pixels((struct gnled_text){ line, len + text.len }, *picture, length);
	free(line);

	return ret;
}

/* Whatever follows it, "all=" must act like the range from the first pixel to the last. */
static void fuzz_all(struct gnled_text text, u32 params)
{
	unsigned int length = params % 40 + 1;
	union ge1604n_pixel *named, *numbered;
	char range[sizeof("red 0-39=")];

	sprintf(range, "red 0-%u=", length - 1);
	require(parse_with_prefix("red all=", text, &named, length) ==
		parse_with_prefix(range, text, &numbered, length));
	require(!memcmp(named, numbered, length * sizeof(*named)));
	free(named);
	free(numbered);
}

static void fuzz_gamma(struct gnled_text text, u32 params)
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
	if (params % 64)
		return;

	ge1604n_corrections_init(&corrections);
	corrections.gamma = gamma;
	ge1604n_levels_update(&levels, &corrections);
	require(!levels.gamma[0] && levels.gamma[255] == 255 << 23);
	for (i = 1; i < GE1604N_VALUES; i++)
		require(levels.gamma[i] >= levels.gamma[i - 1]);
}

static void fuzz_channels(struct gnled_text text, u32 params)
{
	unsigned int channels = GE1604N_WHITE + params % 2;
	union ge1604n_pixel color = { .word = params };

	if (ge1604n_parse_channels(text.s, text.len, channels, &color))
		require(color.word == params);
	else
		require(channels == GE1604N_CHANNELS || !color.channel[GE1604N_WHITE]);
}

/*
 * Checks that no frame exceeds the current limit and that no skipped chip is
 * lit, for any settings and layout. The text is used as binary data: the white
 * colour, the balance and then the pixels.
 */
static void fuzz_levels(struct gnled_text text, u32 params)
{
	static struct ge1604n_levels levels;
	struct ge1604n_corrections corrections = {
		.gamma = 2200,
		.white_mode = params & 1,
		.dither = params >> 1 & 1,
		.brightness = params >> 2 & 0xff,
		.limit_ma = params >> 22,
	};
	struct ge1604n_layout layout = { .skip = params >> 10 & 3, .reversed = params >> 12 & 1 };
	union ge1604n_pixel *colors, *chips;
	struct ge1604n_picture picture;
	unsigned int i, sum = 0;

	layout.columns = (params >> 13 & 7) + 1;
	layout.length = rounddown(max_t(size_t, text.len / 4, 2) - 2, layout.columns);
	if (!layout.length)
		return;

	colors = memcpy(calloc(text.len, 1), text.s, text.len);
	corrections.white_color = colors[0];
	corrections.balance = colors[1];
	picture = (struct ge1604n_picture){ colors + 2, calloc(layout.length, 2), layout.length };
	for (i = 0; i < layout.length; i++)
		picture.map[i] = ge1604n_layout_chip(&layout, i);

	chips = calloc(ge1604n_layout_chips(&layout), sizeof(*chips));
	ge1604n_levels_update(&levels, &corrections);
	require(ge1604n_correct(&levels, &picture, params >> 16 & 3, chips) <=
		corrections.dither * ge1604n_layout_chips(&layout));

	for (i = 0; i < layout.skip; i++)
		require(!chips[i].word);
	for (i = 0; i < GE1604N_CHANNELS * layout.length; i++)
		sum += ((u8 *)&chips[layout.skip])[i];
	require(!corrections.limit_ma || sum * 33 <= corrections.limit_ma * 510);
	free(picture.map);
	free(chips);
	free(colors);
}

/*
 * Paints a frame in two parts and checks that it reads back unchanged. In the
 * rgbx format, the fourth byte of each pixel must read as 0.
 */
static void fuzz_frame(struct gnled_text text, u32 params)
{
	enum ge1604n_format format = params % 3;
	unsigned int i, bytes = ge1604n_format_bytes(format), length = text.len / bytes;
	unsigned int size = length * bytes, split = (params >> 2) % (size + 1);
	union ge1604n_pixel *picture = calloc(length, sizeof(*picture));
	const u8 *frame = (const u8 *)text.s;
	u8 *read_back = calloc(size, 1);

	ge1604n_format_paint(format, picture, frame, split, size);
	ge1604n_format_paint(format, picture, frame, 0, split);
	ge1604n_format_read(format, read_back, picture, length);

	for (i = 0; i < size; i++)
		require(read_back[i] ==
			(format == GE1604N_FORMAT_RGBX && i % 4 == 3 ? 0 : frame[i]));
	for (i = 0; format != GE1604N_FORMAT_RGBW && i < length; i++)
		require(!picture[i].channel[GE1604N_WHITE]);
	free(picture);
	free(read_back);
}
