// SPDX-License-Identifier: GPL-2.0
/* Gamma, balance, brightness and the current limit, folded into one table of levels. */

#include <linux/kernel.h>
#include <linux/math64.h>

#include "levels.h"

#define GE1604N_FULL		255

/* A pin sinks 16.5 mA at 255, so 11 mA for every 170 of level. */
#define GE1604N_MA		11
#define GE1604N_MA_LEVEL	170

/* The fraction bits of a value, of the exponent, and of an entry of the curve. */
#define GE1604N_FIXED		30
#define GE1604N_EXPONENT	16
#define GE1604N_CURVE		8

/* A product of repeated square roots, one for each bit of the fraction. */
static u64 ge1604n_pow(u64 x, unsigned int gamma)
{
	unsigned int exponent = (gamma << GE1604N_EXPONENT) / GE1604N_GAMMA_ONE;
	u64 result = BIT_ULL(GE1604N_FIXED);
	int i;

	for (i = exponent >> GE1604N_EXPONENT; i; i--)
		result = (result * x) >> GE1604N_FIXED;

	for (i = GE1604N_EXPONENT - 1; i >= 0; i--) {
		x = int_sqrt64(x << GE1604N_FIXED);
		if (exponent & BIT(i))
			result = (result * x) >> GE1604N_FIXED;
	}

	return result;
}

/* 255 * (value / 255) ^ gamma, with a fraction so that dimming rounds only once. */
void ge1604n_set_gamma(struct ge1604n_corrections *corrections, unsigned int gamma)
{
	u16 *curve = corrections->curve;
	unsigned int value;
	u64 x;

	WRITE_ONCE(corrections->gamma, gamma);

	for (value = 0; value < GE1604N_VALUES; value++) {
		x = ge1604n_pow(div_u64((u64)value << GE1604N_FIXED, GE1604N_FULL), gamma);
		curve[value] = DIV_ROUND_CLOSEST_ULL(x * GE1604N_FULL,
						     BIT(GE1604N_FIXED - GE1604N_CURVE));
	}
}

/* Settings that change nothing. */
void ge1604n_corrections_init(struct ge1604n_corrections *corrections)
{
	corrections->white_mode = GE1604N_WHITE_NONE;
	corrections->balance.word = U32_MAX;
	corrections->limit_ma = 0;
	ge1604n_set_gamma(corrections, GE1604N_GAMMA_ONE);
}

/* Fills @levels for a @brightness from 0 to 255, with no current limit yet. */
void ge1604n_levels_init(struct ge1604n_levels *levels,
			 const struct ge1604n_corrections *corrections, unsigned int brightness)
{
	/* The largest product, 255 cubed with its fraction, just fits 32 bits. */
	const u32 one = (GE1604N_FULL * GE1604N_FULL) << GE1604N_CURVE;
	unsigned int channel, value;
	u32 scale;

	levels->extract_white = corrections->white_mode == GE1604N_WHITE_EXTRACT;

	for (channel = 0; channel < GE1604N_CHANNELS; channel++) {
		scale = brightness * corrections->balance.channel[channel];

		for (value = 0; value < GE1604N_VALUES; value++)
			levels->table[channel][value] =
				DIV_ROUND_CLOSEST(corrections->curve[value] * scale, one);
	}
}

static u32 ge1604n_pixel_sum(union ge1604n_pixel pixel)
{
	return pixel.channel[GE1604N_RED] + pixel.channel[GE1604N_GREEN] +
	       pixel.channel[GE1604N_BLUE] + pixel.channel[GE1604N_WHITE];
}

/**
 * ge1604n_levels_limit() - scale the levels down if a picture would draw too much
 * @levels: from ge1604n_levels_init()
 * @limit_ma: the most that the pins may sink together, or 0
 * @picture: the pixels
 * @length: how many
 */
void ge1604n_levels_limit(struct ge1604n_levels *levels, u32 limit_ma,
			  const union ge1604n_pixel *picture, unsigned int length)
{
	u64 budget = div_u64((u64)limit_ma * GE1604N_MA_LEVEL, GE1604N_MA);
	unsigned int i, channel, value;
	u8 scaled[GE1604N_VALUES];
	u32 sum = 0;

	if (!limit_ma)
		return;

	for (i = 0; i < length; i++)
		sum += ge1604n_pixel_sum(ge1604n_correct(levels, &picture[i],
							 levels->extract_white));
	if (sum <= budget)
		return;

	/* Rounding down keeps every frame within the limit. */
	for (value = 0; value < GE1604N_VALUES; value++)
		scaled[value] = div_u64(value * budget, sum);

	for (channel = 0; channel < GE1604N_CHANNELS; channel++) {
		for (value = 0; value < GE1604N_VALUES; value++)
			levels->table[channel][value] = scaled[levels->table[channel][value]];
	}
}

unsigned int ge1604n_current_ma(const union ge1604n_pixel *shown, unsigned int length)
{
	unsigned int i;
	u32 sum = 0;

	for (i = 0; i < length; i++)
		sum += ge1604n_pixel_sum(shown[i]);

	return DIV_ROUND_CLOSEST(sum * GE1604N_MA, GE1604N_MA_LEVEL);
}
