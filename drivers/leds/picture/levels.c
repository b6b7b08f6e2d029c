// SPDX-License-Identifier: GPL-2.0
/*
 * From the picture to the levels of each chip:
 *
 *	gamma -> white -> balance and brightness -> limit -> rounding or dither
 *
 * Up to the last step a level runs from 0 to 255 and has a fraction.
 */

#include <linux/hash.h>
#include <linux/kernel.h>
#include <linux/math64.h>
#include <linux/string.h>

#include "picture.h"

#define GE1604N_FULL		255

/* A pin sinks 16.5 mA at 255, so 11 mA for every 170 of level. */
#define GE1604N_MA		11
#define GE1604N_MA_LEVEL	170

/* The fraction bits of a level, with which the sum of two just fits 32 bits. */
#define GE1604N_LEVEL_SHIFT	23
#define GE1604N_STEP		((u32)BIT(GE1604N_LEVEL_SHIFT))
#define GE1604N_QUARTER		(GE1604N_STEP / GE1604N_PHASES)

/* Those of a factor from 0 to 1, and of an exponent. */
#define GE1604N_FACTOR_SHIFT		31
#define GE1604N_EXP_SHIFT	28

/**
 * struct ge1604n_fit - how one frame stays within the current limit
 * @scale: for each colour, with the limit's share in it
 * @reached: the limit leaves no room to round up
 */
struct ge1604n_limit {
	u32 scale[GE1604N_CHANNELS];
	bool reached;
};

/* A product of repeated square roots, one for each bit of the fraction. */
static u64 ge1604n_pow(u64 x, unsigned int gamma)
{
	u32 exponent = div_u64((u64)gamma << GE1604N_EXP_SHIFT, GE1604N_GAMMA_ONE);
	u64 result = BIT_ULL(GE1604N_FACTOR_SHIFT);
	int i;

	for (i = exponent >> GE1604N_EXP_SHIFT; i; i--)
		result = (result * x) >> GE1604N_FACTOR_SHIFT;

	for (i = GE1604N_EXP_SHIFT - 1; i >= 0; i--) {
		x = int_sqrt64(x << GE1604N_FACTOR_SHIFT);
		if (exponent & BIT(i))
			result = (result * x) >> GE1604N_FACTOR_SHIFT;
	}

	return result;
}

/* 255 * (value / 255) ^ gamma. At a gamma of 1 it is exact. */
static u32 ge1604n_apply_gamma(unsigned int value, unsigned int gamma)
{
	u64 x = DIV_ROUND_CLOSEST_ULL((u64)value << GE1604N_FACTOR_SHIFT, GE1604N_FULL);

	return DIV_ROUND_CLOSEST_ULL(ge1604n_pow(x, gamma) * GE1604N_FULL,
				     1U << (GE1604N_FACTOR_SHIFT - GE1604N_LEVEL_SHIFT));
}

static u32 ge1604n_scale(u32 level, u32 factor)
{
	return mul_u32_u32(level, factor) >> GE1604N_FACTOR_SHIFT;
}

static u8 ge1604n_round(u32 level, bool down)
{
	return (level + (down ? 0 : GE1604N_STEP / 2)) / GE1604N_STEP;
}

/* Settings that change nothing. */
void ge1604n_corrections_init(struct ge1604n_corrections *corrections)
{
	*corrections = (struct ge1604n_corrections){
		.gamma = GE1604N_GAMMA_ONE,
		.white_color = { { GE1604N_FULL, GE1604N_FULL, GE1604N_FULL } },
		.balance.word = U32_MAX,
		.brightness = GE1604N_FULL,
	};
}

static void ge1604n_fill_white(struct ge1604n_levels *levels, unsigned int channel, u8 tint)
{
	unsigned int value;
	u64 white;

	levels->from_white[channel] = div_u64((u64)tint << GE1604N_FACTOR_SHIFT, GE1604N_FULL);

	/* A colour that the white LED has none of sets no bound. */
	for (value = 0; value < GE1604N_VALUES; value++) {
		white = tint ? div_u64((u64)levels->gamma[value] * GE1604N_FULL, tint) : U64_MAX;
		levels->to_white[channel][value] = min_t(u64, white, GE1604N_FULL * GE1604N_STEP);
	}
}

static void ge1604n_fill_scale(struct ge1604n_levels *levels, unsigned int channel, u64 product)
{
	/* Up, so that a level that should be whole does not fall just short. */
	u32 scale = DIV_ROUND_UP_ULL(product << GE1604N_FACTOR_SHIFT, GE1604N_FULL * GE1604N_FULL);
	unsigned int value;

	levels->scale[channel] = scale;
	for (value = 0; value < GE1604N_VALUES; value++)
		levels->rounded[channel][value] =
			ge1604n_round(ge1604n_scale(levels->gamma[value], scale), false);
}

/* Makes anew those tables whose settings have changed. */
void ge1604n_levels_update(struct ge1604n_levels *levels,
			   const struct ge1604n_corrections *corrections)
{
	struct ge1604n_corrections old = levels->corrections;
	bool new_gamma = old.gamma != corrections->gamma;
	unsigned int channel, value;

	levels->corrections = *corrections;

	if (new_gamma) {
		for (value = 0; value < GE1604N_VALUES; value++)
			levels->gamma[value] = ge1604n_apply_gamma(value, corrections->gamma);
	}

	if (new_gamma || old.white_color.word != corrections->white_color.word) {
		for (channel = 0; channel < GE1604N_WHITE; channel++)
			ge1604n_fill_white(levels, channel,
					   corrections->white_color.channel[channel]);
	}

	if (new_gamma || old.balance.word != corrections->balance.word ||
	    old.brightness != corrections->brightness) {
		for (channel = 0; channel < GE1604N_CHANNELS; channel++)
			ge1604n_fill_scale(levels, channel, corrections->brightness *
					   corrections->balance.channel[channel]);
	}
}

/* A pixel after gamma and white. The colours are written out, as a loop is slower. */
static __always_inline void ge1604n_mix(const struct ge1604n_levels *levels,
					const union ge1604n_pixel *pixel, u32 *level)
{
	const u8 *value = pixel->channel;
	u32 white;

	level[GE1604N_RED] = levels->gamma[value[GE1604N_RED]];
	level[GE1604N_GREEN] = levels->gamma[value[GE1604N_GREEN]];
	level[GE1604N_BLUE] = levels->gamma[value[GE1604N_BLUE]];
	level[GE1604N_WHITE] = levels->gamma[value[GE1604N_WHITE]];
	if (levels->corrections.white_mode != GE1604N_WHITE_EXTRACT)
		return;

	white = min3(levels->to_white[GE1604N_RED][value[GE1604N_RED]],
		     levels->to_white[GE1604N_GREEN][value[GE1604N_GREEN]],
		     levels->to_white[GE1604N_BLUE][value[GE1604N_BLUE]]);

	level[GE1604N_RED] -= ge1604n_scale(white, levels->from_white[GE1604N_RED]);
	level[GE1604N_GREEN] -= ge1604n_scale(white, levels->from_white[GE1604N_GREEN]);
	level[GE1604N_BLUE] -= ge1604n_scale(white, levels->from_white[GE1604N_BLUE]);
	level[GE1604N_WHITE] = min(level[GE1604N_WHITE] + white, GE1604N_FULL * GE1604N_STEP);
}

/* The same, scaled: all but the last step. */
static __always_inline void ge1604n_exact(const struct ge1604n_levels *levels, const u32 *scale,
					  const union ge1604n_pixel *pixel, u32 *level)
{
	ge1604n_mix(levels, pixel, level);

	level[GE1604N_RED] = ge1604n_scale(level[GE1604N_RED], scale[GE1604N_RED]);
	level[GE1604N_GREEN] = ge1604n_scale(level[GE1604N_GREEN], scale[GE1604N_GREEN]);
	level[GE1604N_BLUE] = ge1604n_scale(level[GE1604N_BLUE], scale[GE1604N_BLUE]);
	level[GE1604N_WHITE] = ge1604n_scale(level[GE1604N_WHITE], scale[GE1604N_WHITE]);
}

/* All of a picture's levels together, with no limit. */
static u64 ge1604n_sum_exact(const struct ge1604n_levels *levels,
			     const struct ge1604n_picture *picture)
{
	u64 red = 0, green = 0, blue = 0, white = 0;
	u32 level[GE1604N_CHANNELS];
	unsigned int i;

	for (i = 0; i < picture->length; i++) {
		ge1604n_mix(levels, &picture->pixels[i], level);
		red += level[GE1604N_RED];
		green += level[GE1604N_GREEN];
		blue += level[GE1604N_BLUE];
		white += level[GE1604N_WHITE];
	}

	return mul_u64_u32_shr(red, levels->scale[GE1604N_RED], GE1604N_FACTOR_SHIFT) +
	       mul_u64_u32_shr(green, levels->scale[GE1604N_GREEN], GE1604N_FACTOR_SHIFT) +
	       mul_u64_u32_shr(blue, levels->scale[GE1604N_BLUE], GE1604N_FACTOR_SHIFT) +
	       mul_u64_u32_shr(white, levels->scale[GE1604N_WHITE], GE1604N_FACTOR_SHIFT);
}

/* The most that they come to after rounding, or in any phase of the dither. */
static u64 ge1604n_sum_rounded(const struct ge1604n_levels *levels,
			       const struct ge1604n_picture *picture)
{
	u32 bias = levels->corrections.dither ? GE1604N_STEP - GE1604N_QUARTER / 2 :
						GE1604N_STEP / 2;
	u32 level[GE1604N_CHANNELS];
	unsigned int i, channel;
	u64 sum = 0;

	for (i = 0; i < picture->length; i++) {
		ge1604n_exact(levels, levels->scale, &picture->pixels[i], level);
		for (channel = 0; channel < GE1604N_CHANNELS; channel++)
			sum += round_down(level[channel] + bias, GE1604N_STEP);
	}

	return sum;
}

/*
 * The factor that takes @sum down to @budget, rounded up so that a whole level
 * stays whole. On the longest chain that adds under 1/11 of a level in all, too
 * little to pass a limit in whole milliamps.
 */
static u32 ge1604n_limit_factor(u64 budget, u64 sum)
{
	int shift = max(fls64(sum) - 32, 0);

	return div_u64(((budget >> shift) + 1) << GE1604N_FACTOR_SHIFT, sum >> shift) + 1;
}

static void ge1604n_apply_limit(struct ge1604n_limit *limit, const struct ge1604n_levels *levels,
				const struct ge1604n_picture *picture)
{
	const struct ge1604n_corrections *corrections = &levels->corrections;
	u64 budget = div_u64((u64)corrections->limit_ma * GE1604N_MA_LEVEL * GE1604N_STEP,
			     GE1604N_MA);
	u64 max_rounding = (u64)picture->length * GE1604N_CHANNELS * GE1604N_STEP;
	u64 sum = ge1604n_sum_exact(levels, picture);
	unsigned int channel;
	u32 factor;

	if (sum + max_rounding <= budget)
		return;

	if (sum <= budget && ge1604n_sum_rounded(levels, picture) <= budget)
		return;

	limit->reached = true;

	/* A dithered frame may come to the next whole level. */
	if (corrections->dither)
		budget = round_down(budget, GE1604N_STEP);

	if (sum <= budget)
		return;

	factor = ge1604n_limit_factor(budget, sum);
	for (channel = 0; channel < GE1604N_CHANNELS; channel++)
		limit->scale[channel] = ge1604n_scale(limit->scale[channel], factor) + 1;
}

/* The loops take @picture as a copy: a byte store may alias anything, and forces reloads. */
static void ge1604n_correct_by_table(const struct ge1604n_levels *levels,
				     struct ge1604n_picture picture, union ge1604n_pixel *chips)
{
	const u8 *value;
	unsigned int i;

	for (i = 0; i < picture.length; i++) {
		value = picture.pixels[i].channel;
		chips[picture.map[i]] = (union ge1604n_pixel){ {
			levels->rounded[GE1604N_RED][value[GE1604N_RED]],
			levels->rounded[GE1604N_GREEN][value[GE1604N_GREEN]],
			levels->rounded[GE1604N_BLUE][value[GE1604N_BLUE]],
			levels->rounded[GE1604N_WHITE][value[GE1604N_WHITE]],
		} };
	}
}

static void ge1604n_correct_rounded(const struct ge1604n_levels *levels, struct ge1604n_limit limit,
				    struct ge1604n_picture picture, union ge1604n_pixel *chips)
{
	u32 level[GE1604N_CHANNELS];
	unsigned int i;

	for (i = 0; i < picture.length; i++) {
		ge1604n_exact(levels, limit.scale, &picture.pixels[i], level);
		chips[picture.map[i]] = (union ge1604n_pixel){ {
			ge1604n_round(level[GE1604N_RED], limit.reached),
			ge1604n_round(level[GE1604N_GREEN], limit.reached),
			ge1604n_round(level[GE1604N_BLUE], limit.reached),
			ge1604n_round(level[GE1604N_WHITE], limit.reached),
		} };
	}
}

/*
 * A level gains 0 to 3 quarters and is rounded down. Each phase has another
 * gain, so their mean is the level; in this order a half alternates fastest.
 *
 * With room under the limit, a hash gives each pixel its own place in the cycle,
 * so that pixels neither blink in step nor depend on each other. Without, each
 * output gains what the one before lost, so that a whole frame gains under one
 * level. The hash then only chooses the colour that a pixel starts with.
 */
static unsigned int ge1604n_correct_dithered(const struct ge1604n_levels *levels,
					     struct ge1604n_limit limit,
					     struct ge1604n_picture picture, unsigned int phase,
					     union ge1604n_pixel *chips)
{
	static const u8 biases[GE1604N_PHASES] = { 0, 2, 1, 3 };
	unsigned int i, n, chip, hash, channel, quarters, dithered = 0;
	u32 nearest = limit.reached ? 0 : GE1604N_QUARTER / 2;
	unsigned int carry = biases[phase];
	u32 level[GE1604N_CHANNELS];

	for (i = 0; i < picture.length; i++) {
		chip = picture.map[i];
		hash = hash_32(i, 2);
		ge1604n_exact(levels, limit.scale, &picture.pixels[i], level);

		for (n = 0; n < GE1604N_CHANNELS; n++) {
			channel = (n + hash) % GE1604N_CHANNELS;
			quarters = (level[channel] + nearest) / GE1604N_QUARTER;
			if (quarters % GE1604N_PHASES)
				dithered = max(dithered, chip + 1);

			quarters += limit.reached ? carry : (biases[phase] + hash) % GE1604N_PHASES;
			chips[chip].channel[channel] = quarters / GE1604N_PHASES;
			carry = quarters % GE1604N_PHASES;
		}
	}

	return dithered;
}

/**
 * ge1604n_correct() - work out what to send for a picture
 * @levels: from ge1604n_levels_update()
 * @picture: the pixels and their chips
 * @phase: of the dither
 * @chips: gets the levels of each chip that shows a pixel
 *
 * Return: one past the last chip whose levels depend on @phase, or 0.
 */
unsigned int ge1604n_correct(const struct ge1604n_levels *levels,
			     const struct ge1604n_picture *picture, unsigned int phase,
			     union ge1604n_pixel *chips)
{
	const struct ge1604n_corrections *corrections = &levels->corrections;
	struct ge1604n_limit limit = { };

	memcpy(limit.scale, levels->scale, sizeof(limit.scale));
	if (corrections->limit_ma)
		ge1604n_apply_limit(&limit, levels, picture);

	if (corrections->dither)
		return ge1604n_correct_dithered(levels, limit, *picture, phase, chips);

	if (limit.reached || corrections->white_mode == GE1604N_WHITE_EXTRACT)
		ge1604n_correct_rounded(levels, limit, *picture, chips);
	else
		ge1604n_correct_by_table(levels, *picture, chips);

	return 0;
}

unsigned int ge1604n_current_ma(const union ge1604n_pixel *chips, unsigned int count)
{
	unsigned int chip, channel;
	u32 sum = 0;

	for (chip = 0; chip < count; chip++) {
		for (channel = 0; channel < GE1604N_CHANNELS; channel++)
			sum += chips[chip].channel[channel];
	}

	return DIV_ROUND_CLOSEST(sum * GE1604N_MA, GE1604N_MA_LEVEL);
}
