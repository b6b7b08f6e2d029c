/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The picture layer: from the data that a program writes to the brightness of
 * each LED.
 *
 * - A "chain" is a series of GE1604N chips on one data line. Chip 0 is the
 *   nearest to the SPI controller.
 * - A "pixel" is the colour of one chip, with four "channels": red, green, blue
 *   and white.
 * - The "picture" is the array of pixels as user space wrote them. Each channel
 *   has a "value" from 0 to 255.
 * - The "map" gives the chip for each pixel. Chips that are not in the map stay
 *   dark.
 * - The "corrections" are the settings, such as gamma and brightness, that turn
 *   values into levels. They never modify the picture.
 * - A "level" is the brightness that is sent to one pin of a chip, from 0 to
 *   255. A "step" is the difference between two adjacent levels.
 * - "Dither" shows a fractional level by alternating between the two nearest
 *   levels, in a cycle of "phases".
 *
 * This layer only computes. It uses no device, bus or lock, so the tests can
 * also build it as a host program. The caller must serialise access to the
 * data.
 */
#ifndef GE1604N_PICTURE_H
#define GE1604N_PICTURE_H

#include <linux/types.h>

#include "../../core/gnled-compat.h"
#include "../../core/gnled-tokens.h"

/* The number of different values of a channel. */
#define GE1604N_VALUES		256

/* Gamma is stored in thousandths. */
#define GE1604N_GAMMA_ONE	1000
#define GE1604N_GAMMA_MAX	3000

/*
 * The number of phases in a dither cycle. Four phases give a resolution of a
 * quarter of a step. More phases would be finer, but would flicker on all but
 * the shortest chains.
 */
#define GE1604N_PHASES		4

enum ge1604n_channel {
	GE1604N_RED,
	GE1604N_GREEN,
	GE1604N_BLUE,
	GE1604N_WHITE,
	GE1604N_CHANNELS
};

/**
 * union ge1604n_pixel - the four channels of one chip
 * @channel: indexed by enum ge1604n_channel, regardless of how the pins are wired
 * @word: all channels at once, for copying and comparing
 */
union ge1604n_pixel {
	u8 channel[GE1604N_CHANNELS];
	u32 word;
};

/**
 * struct ge1604n_picture - the pixels as written, before any correction
 * @pixels: colour of each pixel
 * @map: index of the chip that shows each pixel
 * @length: number of entries in @pixels and @map
 */
struct ge1604n_picture {
	union ge1604n_pixel *pixels;
	u16 *map;
	unsigned int length;
};

/**
 * struct ge1604n_layout - the device-tree description from which the map is built
 * @length: number of pixels
 * @pixel_map: index of the chip for each pixel. If it is NULL, the remaining
 *	members describe the layout.
 * @skip: number of unused chips at the start of the chain
 * @columns: pixels per row, which must divide @length. Every second row is
 *	wired backwards. A plain strip is a single row.
 * @reversed: pixel 0 is on the last chip
 */
struct ge1604n_layout {
	u32 length;
	u32 *pixel_map;
	u32 skip;
	u32 columns;
	bool reversed;
};

/* The pixel formats of the stream device, /dev/ge1604n/<label>. */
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
 * struct ge1604n_corrections - colour settings, in the order in which they apply
 * @gamma: gamma exponent, in thousandths
 * @white_mode: selects whether the white part of a colour is moved to the white LED
 * @white_color: levels of red, green and blue that match the white LED at full
 *	brightness
 * @balance: scale factor for each channel, where 255 means 1
 * @brightness: scale factor for all channels, where 255 means 1
 * @limit_ma: maximum total current of all pins, or 0 for no limit
 * @dither: dither fractional levels instead of rounding them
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
 * struct ge1604n_levels - lookup tables that are computed from the corrections
 * @corrections: the settings that the tables were computed from
 * @gamma: level of each value after gamma correction
 * @to_white: for each value of red, green and blue, the highest white level
 *	that can be extracted from it
 * @from_white: fraction of the extracted white level to subtract from red,
 *	green and blue
 * @scale: product of balance and brightness for each channel
 * @rounded: final level of each value, for frames that need no white
 *	extraction, current limiting or dither
 *
 * The structure must be zeroed before the first ge1604n_levels_update(). All
 * tables except @rounded use the fixed-point formats that levels.c defines.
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
