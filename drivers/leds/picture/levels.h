/* SPDX-License-Identifier: GPL-2.0 */
#ifndef GE1604N_LEVELS_H
#define GE1604N_LEVELS_H

#include <linux/kernel.h>

#include "pixel.h"

/* Gamma is in thousandths. */
#define GE1604N_GAMMA_ONE	1000
#define GE1604N_GAMMA_MAX	3000

enum ge1604n_white_mode {
	GE1604N_WHITE_NONE,
	GE1604N_WHITE_EXTRACT,
};

/**
 * struct ge1604n_corrections - the settings that apply on the way out
 * @white_mode: whether the grey in a colour moves to the white LED
 * @gamma: in thousandths
 * @curve: the table of @gamma
 * @balance: scales each colour, where 255 leaves it alone
 * @limit_ma: the most that the pins may sink together, or 0
 */
struct ge1604n_corrections {
	enum ge1604n_white_mode white_mode;
	unsigned int gamma;
	u16 curve[GE1604N_VALUES];
	union ge1604n_pixel balance;
	u32 limit_ma;
};

/**
 * struct ge1604n_levels - the corrections of one frame, ready to apply
 * @extract_white: the grey in a colour first moves to white
 * @table: what to send for each value of each colour
 */
struct ge1604n_levels {
	bool extract_white;
	u8 table[GE1604N_CHANNELS][GE1604N_VALUES];
};

/* What to send for a pixel. With a constant @extract_white, a loop has no branch. */
static __always_inline union ge1604n_pixel ge1604n_correct(const struct ge1604n_levels *levels,
							   const union ge1604n_pixel *pixel,
							   bool extract_white)
{
	unsigned int red = pixel->channel[GE1604N_RED];
	unsigned int green = pixel->channel[GE1604N_GREEN];
	unsigned int blue = pixel->channel[GE1604N_BLUE];
	unsigned int white = pixel->channel[GE1604N_WHITE];
	unsigned int grey;

	if (extract_white) {
		grey = min3(red, green, blue);
		red -= grey;
		green -= grey;
		blue -= grey;
		white = min_t(unsigned int, white + grey, U8_MAX);
	}

	return (union ge1604n_pixel){ {
		levels->table[GE1604N_RED][red],
		levels->table[GE1604N_GREEN][green],
		levels->table[GE1604N_BLUE][blue],
		levels->table[GE1604N_WHITE][white],
	} };
}

void ge1604n_corrections_init(struct ge1604n_corrections *corrections);
void ge1604n_set_gamma(struct ge1604n_corrections *corrections, unsigned int gamma);
void ge1604n_levels_init(struct ge1604n_levels *levels,
			 const struct ge1604n_corrections *corrections, unsigned int brightness);
void ge1604n_levels_limit(struct ge1604n_levels *levels, u32 limit_ma,
			  const union ge1604n_pixel *picture, unsigned int length);
unsigned int ge1604n_current_ma(const union ge1604n_pixel *shown, unsigned int length);

#endif
