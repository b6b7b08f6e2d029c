// SPDX-License-Identifier: GPL-2.0
/* Gamma, brightness and the current limit, folded into one table of levels. */

#include <linux/kernel.h>
#include <linux/math64.h>

#include "ge1604n-levels.h"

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
void ge1604n_gamma_curve(u16 *curve, unsigned int gamma)
{
	unsigned int value;
	u64 x;

	for (value = 0; value < GE1604N_VALUES; value++) {
		x = ge1604n_pow(div_u64((u64)value << GE1604N_FIXED, GE1604N_FULL), gamma);
		curve[value] = DIV_ROUND_CLOSEST_ULL(x * GE1604N_FULL,
						     BIT(GE1604N_FIXED - GE1604N_CURVE));
	}
}

/* The sum of the levels that a picture would send. */
static u32 ge1604n_sum_levels(const union ge1604n_pixel *picture, unsigned int length,
			      const u8 *levels)
{
	unsigned int pixel, channel;
	u32 sum = 0;

	for (pixel = 0; pixel < length; pixel++) {
		for (channel = 0; channel < GE1604N_CHANNELS; channel++)
			sum += levels[picture[pixel].channel[channel]];
	}

	return sum;
}

/**
 * ge1604n_levels() - what to send for each value of a picture
 * @levels: the result
 * @curve: from ge1604n_gamma_curve()
 * @brightness: 0 to 255
 * @limit_ma: the most that the pins may sink together, or 0
 * @picture: the pixels
 * @length: how many
 */
void ge1604n_levels(u8 *levels, const u16 *curve, unsigned int brightness, u32 limit_ma,
		    const union ge1604n_pixel *picture, unsigned int length)
{
	u64 budget = div_u64((u64)limit_ma * GE1604N_MA_LEVEL, GE1604N_MA);
	unsigned int value;
	u32 sum;

	for (value = 0; value < GE1604N_VALUES; value++)
		levels[value] = DIV_ROUND_CLOSEST(curve[value] * brightness,
						  GE1604N_FULL << GE1604N_CURVE);

	if (!limit_ma)
		return;

	sum = ge1604n_sum_levels(picture, length, levels);
	if (sum <= budget)
		return;

	/* Rounding down keeps every frame within the limit. */
	for (value = 0; value < GE1604N_VALUES; value++)
		levels[value] = div_u64(levels[value] * budget, sum);
}

unsigned int ge1604n_current_ma(const union ge1604n_pixel *shown, unsigned int length)
{
	unsigned int pixel, channel;
	u32 sum = 0;

	for (pixel = 0; pixel < length; pixel++) {
		for (channel = 0; channel < GE1604N_CHANNELS; channel++)
			sum += shown[pixel].channel[channel];
	}

	return DIV_ROUND_CLOSEST(sum * GE1604N_MA, GE1604N_MA_LEVEL);
}
