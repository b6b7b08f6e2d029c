/* SPDX-License-Identifier: GPL-2.0 */
/*
 * From what a program wrote to the picture, and from that to the levels of each
 * chip. These functions are pure: they know no device and no bus.
 */
#ifndef GE1604N_PICTURE_H
#define GE1604N_PICTURE_H

#include <linux/types.h>

#include "../../core/gnled-tokens.h"

#define GE1604N_VALUES		256

/* Gamma is in thousandths. */
#define GE1604N_GAMMA_ONE	1000
#define GE1604N_GAMMA_MAX	3000

/*
 * Dither goes through this many phases, and so shows quarters of a level. More
 * would be finer, but would flicker on all but the shortest chains.
 */
#define GE1604N_PHASES		4

enum ge1604n_channel {
	GE1604N_RED,
	GE1604N_GREEN,
	GE1604N_BLUE,
	GE1604N_WHITE,
	GE1604N_CHANNELS
};

/* The colours of one chip, whichever of its pins they are wired to. */
union ge1604n_pixel {
	u8 channel[GE1604N_CHANNELS];
	u32 word;
};

/**
 * struct ge1604n_picture - what the writers painted, before any correction
 * @pixels: the colours
 * @map: the chip that shows each of them, counted along the wire
 * @length: how many
 */
struct ge1604n_picture {
	union ge1604n_pixel *pixels;
	u16 *map;
	unsigned int length;
};

/**
 * struct ge1604n_layout - what the map is made from
 * @length: the pixels
 * @pixel_map: the chip of each pixel; or NULL, and then the next three apply
 * @skip: the chips before the pixels
 * @columns: the pixels in a row, which divides @length. Every second row is
 *	wired backwards. A plain strip is one row.
 * @reversed: pixel 0 is the last chip
 */
struct ge1604n_layout {
	u32 length;
	u32 *pixel_map;
	u32 skip;
	u32 columns;
	bool reversed;
};

/* What a pixel is on the stream device. */
enum ge1604n_format {
	GE1604N_FORMAT_RGBW,
	GE1604N_FORMAT_RGB,
	GE1604N_FORMAT_RGBX,
};

enum ge1604n_white_mode {
	GE1604N_WHITE_NONE,
	GE1604N_WHITE_EXTRACT,
};

/**
 * struct ge1604n_corrections - the settings that apply on the way out, in their order
 * @gamma: in thousandths
 * @white_mode: whether the white in a colour moves to the white LED
 * @white_color: the red, green and blue that match the white LED at full
 * @balance: scales each colour, where 255 leaves it alone
 * @brightness: scales them all
 * @limit_ma: the most that the pins may sink together, or 0
 * @dither: a level between two steps alternates between them
 */
struct ge1604n_corrections {
	u32 gamma;
	enum ge1604n_white_mode white_mode;
	union ge1604n_pixel white_color;
	union ge1604n_pixel balance;
	u32 brightness;
	u32 limit_ma;
	bool dither;
};

/**
 * struct ge1604n_levels - the corrections, ready to apply; zeroed at first
 * @corrections: those that the rest was made from
 * @gamma: each value after gamma
 * @to_white: the white that each value of red, green or blue is enough for
 * @from_white: the red, green and blue that one unit of white stands for
 * @scale: balance and brightness together
 * @rounded: each value after gamma and @scale, for frames that need no more
 */
struct ge1604n_levels {
	struct ge1604n_corrections corrections;
	u32 gamma[GE1604N_VALUES];
	u32 to_white[GE1604N_WHITE][GE1604N_VALUES];
	u32 from_white[GE1604N_WHITE];
	u32 scale[GE1604N_CHANNELS];
	u8 rounded[GE1604N_CHANNELS][GE1604N_VALUES];
};

/* format.c */
unsigned int ge1604n_format_bytes(enum ge1604n_format format);
void ge1604n_format_paint(enum ge1604n_format format, union ge1604n_pixel *pixels,
			  const u8 *frame, unsigned int start, unsigned int end);
void ge1604n_format_read(enum ge1604n_format format, u8 *frame,
			 const union ge1604n_pixel *pixels, unsigned int length);

/* layout.c */
u64 ge1604n_layout_chips(const struct ge1604n_layout *layout);
unsigned int ge1604n_layout_chip(const struct ge1604n_layout *layout, unsigned int pixel);

/* levels.c */
void ge1604n_corrections_init(struct ge1604n_corrections *corrections);
void ge1604n_levels_update(struct ge1604n_levels *levels,
			   const struct ge1604n_corrections *corrections);
unsigned int ge1604n_correct(const struct ge1604n_levels *levels,
			     const struct ge1604n_picture *picture, unsigned int phase,
			     union ge1604n_pixel *chips);
unsigned int ge1604n_current_ma(const union ge1604n_pixel *chips, unsigned int count);

/* parse.c */
int ge1604n_parse_pixels(struct gnled_text text, union ge1604n_pixel *pixels,
			 unsigned int length);
int ge1604n_print_pixels(char *buf, size_t size, const union ge1604n_pixel *pixels,
			 unsigned int length);
int ge1604n_parse_gamma(const char *buf, size_t count);
int ge1604n_parse_channels(const char *buf, size_t count, unsigned int channels,
			   union ge1604n_pixel *color);

#endif
