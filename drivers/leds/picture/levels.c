// SPDX-License-Identifier: GPL-2.0
/*
 * Applies the corrections to the picture, which gives the levels for each chip.
 * The stages are:
 *
 *	gamma -> white -> balance and brightness -> limit -> rounding or dither
 *
 * Until the last stage, a level is a fixed-point number from 0 to 255. Rounding
 * only once preserves the hue of dim colours.
 */

#include <linux/hash.h>
#include <linux/kernel.h>
#include <linux/math64.h>
#include <linux/string.h>

#include "picture.h"

#define GE1604N_FULL		255

/* A pin sinks 16.5 mA at level 255, which is exactly 11 mA per 170 steps. */
#define GE1604N_MA		11
#define GE1604N_MA_LEVEL	170

/*
 * The number of fractional bits of a level. With 23 bits, the sum of two levels
 * just fits in a u32.
 */
#define GE1604N_LEVEL_SHIFT	23
#define GE1604N_STEP		((u32)BIT(GE1604N_LEVEL_SHIFT))
#define GE1604N_QUARTER		(GE1604N_STEP / GE1604N_PHASES)

/* Fractional bits of a scale factor (Q1.31) and of the gamma exponent (Q4.28). */
#define GE1604N_FACTOR_SHIFT	31
#define GE1604N_EXP_SHIFT	28

/**
 * struct ge1604n_limit - how one frame is kept within the current limit
 * @scale: scale factor for each channel, including any reduction for the limit
 * @reached: rounding up could exceed the limit, so levels must be rounded down
 */
struct ge1604n_limit {
	u32 scale[GE1604N_CHANNELS];
	bool reached;
};

/*
 * Raises the Q1.31 number @x to the power of @gamma, which is in thousandths.
 * Each fractional bit of the exponent contributes one repeated square root of
 * @x to the product.
 */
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

/* Returns the level 255 * (value / 255) ^ gamma. It is exact for a gamma of 1. */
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

/**
 * ge1604n_corrections_init() - set the default corrections
 * @corrections: the settings to initialise
 *
 * With the defaults, every level is equal to its value in the picture.
 *
 * Context: Any context.
 */
void ge1604n_corrections_init(struct ge1604n_corrections *corrections)
{
	*corrections = (struct ge1604n_corrections){
		.gamma = GE1604N_GAMMA_ONE,
		.white_color = { { GE1604N_FULL, GE1604N_FULL, GE1604N_FULL } },
		.balance.word = U32_MAX,
		.brightness = GE1604N_FULL,
	};
}
EXPORT_SYMBOL_IF_KUNIT(ge1604n_corrections_init);

/*
 * Fills the white-extraction tables of one channel. @tint is the level of that
 * channel which matches the white LED at full brightness.
 */
static void ge1604n_fill_white(struct ge1604n_levels *levels, unsigned int channel, u8 tint)
{
	unsigned int value;
	u64 white;

	levels->from_white[channel] = div_u64((u64)tint << GE1604N_FACTOR_SHIFT, GE1604N_FULL);

	/* A channel that is absent from the white LED's colour does not limit white. */
	for (value = 0; value < GE1604N_VALUES; value++) {
		white = tint ? div_u64((u64)levels->gamma[value] * GE1604N_FULL, tint) : U64_MAX;
		levels->to_white[channel][value] = min_t(u64, white, GE1604N_FULL * GE1604N_STEP);
	}
}

/* Fills the scale tables of one channel. @product is brightness times balance. */
static void ge1604n_fill_scale(struct ge1604n_levels *levels, unsigned int channel, u64 product)
{
	/* Round up, so that an exact level such as 100 does not become 99.999. */
	u32 scale = DIV_ROUND_UP_ULL(product << GE1604N_FACTOR_SHIFT, GE1604N_FULL * GE1604N_FULL);
	unsigned int value;

	levels->scale[channel] = scale;
	for (value = 0; value < GE1604N_VALUES; value++)
		levels->rounded[channel][value] =
			ge1604n_round(ge1604n_scale(levels->gamma[value], scale), false);
}

/**
 * ge1604n_levels_update() - bring the lookup tables up to date
 * @levels: the tables
 * @corrections: the current settings
 *
 * Only the tables whose settings changed are computed again, so it is cheap to
 * call this function before every frame.
 *
 * Context: Any context.
 */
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
EXPORT_SYMBOL_IF_KUNIT(ge1604n_levels_update);

/*
 * Computes the four levels of a pixel after gamma and white extraction. The
 * code is unrolled because a loop over the channels is slower.
 */
static __always_inline void ge1604n_gamma_and_white(const struct ge1604n_levels *levels,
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

/* Computes the four levels of a pixel after every stage except rounding. */
static __always_inline void ge1604n_unrounded(const struct ge1604n_levels *levels, const u32 *scale,
					      const union ge1604n_pixel *pixel, u32 *level)
{
	ge1604n_gamma_and_white(levels, pixel, level);

	level[GE1604N_RED] = ge1604n_scale(level[GE1604N_RED], scale[GE1604N_RED]);
	level[GE1604N_GREEN] = ge1604n_scale(level[GE1604N_GREEN], scale[GE1604N_GREEN]);
	level[GE1604N_BLUE] = ge1604n_scale(level[GE1604N_BLUE], scale[GE1604N_BLUE]);
	level[GE1604N_WHITE] = ge1604n_scale(level[GE1604N_WHITE], scale[GE1604N_WHITE]);
}

/* Returns the sum of all levels of the picture, before limiting and rounding. */
static u64 ge1604n_sum_exact(const struct ge1604n_levels *levels,
			     const struct ge1604n_picture *picture)
{
	u64 red = 0, green = 0, blue = 0, white = 0;
	u32 level[GE1604N_CHANNELS];
	unsigned int i;

	for (i = 0; i < picture->length; i++) {
		ge1604n_gamma_and_white(levels, &picture->pixels[i], level);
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

/*
 * Returns the sum of all levels after rounding to the nearest step. With
 * dither, it returns an upper bound for the sum in any phase.
 */
static u64 ge1604n_sum_rounded(const struct ge1604n_levels *levels,
			       const struct ge1604n_picture *picture)
{
	u32 bias = levels->corrections.dither ? GE1604N_STEP - GE1604N_QUARTER / 2 :
						GE1604N_STEP / 2;
	u32 level[GE1604N_CHANNELS];
	unsigned int i, channel;
	u64 sum = 0;

	for (i = 0; i < picture->length; i++) {
		ge1604n_unrounded(levels, levels->scale, &picture->pixels[i], level);
		for (channel = 0; channel < GE1604N_CHANNELS; channel++)
			sum += round_down(level[channel] + bias, GE1604N_STEP);
	}

	return sum;
}

/*
 * Returns the factor that scales @sum down to @budget. The factor is rounded
 * up, so that a level that should be an integer is not rounded down by a whole
 * step.
 *
 * On the longest chain, this raises the sum of all levels by less than 1/11.
 * The frame still stays within the limit. The sum that is sent is an integer,
 * and the budget is a multiple of 1/11, because 1 mA equals 170/11 levels.
 */
static u32 ge1604n_limit_factor(u64 budget, u64 sum)
{
	int shift = max(fls64(sum) - 32, 0);

	return div_u64(((budget >> shift) + 1) << GE1604N_FACTOR_SHIFT, sum >> shift) + 1;
}

/*
 * Adjusts @limit so that the frame does not exceed the current limit. The
 * budget is that limit expressed as a sum of levels.
 */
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

	/* The frame fits even if every level is rounded up. */
	if (sum + max_rounding <= budget)
		return;

	if (sum <= budget && ge1604n_sum_rounded(levels, picture) <= budget)
		return;

	limit->reached = true;

	/* Dither may round the sum up to the next whole step. */
	if (corrections->dither)
		budget = round_down(budget, GE1604N_STEP);

	if (sum <= budget)
		return;

	factor = ge1604n_limit_factor(budget, sum);
	for (channel = 0; channel < GE1604N_CHANNELS; channel++)
		limit->scale[channel] = ge1604n_scale(limit->scale[channel], factor) + 1;
}

/*
 * This function and the next two receive @picture by value. A byte store may
 * alias anything, so with a pointer the compiler would reload the members for
 * every pixel.
 */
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
		ge1604n_unrounded(levels, limit.scale, &picture.pixels[i], level);
		chips[picture.map[i]] = (union ge1604n_pixel){ {
			ge1604n_round(level[GE1604N_RED], limit.reached),
			ge1604n_round(level[GE1604N_GREEN], limit.reached),
			ge1604n_round(level[GE1604N_BLUE], limit.reached),
			ge1604n_round(level[GE1604N_WHITE], limit.reached),
		} };
	}
}

/*
 * Adds a bias of 0 to 3 quarters of a step to each level, and rounds down. Each
 * phase uses a different bias, so the mean over a cycle is the level to a
 * quarter of a step. The biases are not in ascending order, so that a level of
 * n + 0.5 can be shown as n, n + 1, n, n + 1, which flickers less than n, n, n
 * + 1, n + 1. Below the current limit, this works only for pixels with an even
 * hash.
 *
 * Below the current limit, a hash of the pixel's index offsets the bias. Pixels
 * therefore do not blink in unison, and do not depend on each other.
 *
 * At the limit, the function uses error diffusion: the remainder that is
 * rounded off one channel becomes the bias of the next channel. The sum of the
 * whole frame then rises by less than one step. In this case, the hash only
 * chooses which channel of a pixel is processed first.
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
		ge1604n_unrounded(levels, limit.scale, &picture.pixels[i], level);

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
 * ge1604n_correct() - compute the levels to send for a picture
 * @levels: tables from ge1604n_levels_update()
 * @picture: the pixels and the map
 * @phase: dither phase, less than GE1604N_PHASES
 * @chips: receives the levels, indexed by chip. Chips that are not in the map
 *	are left unchanged.
 *
 * Context: Any context.
 * Return: the number of chips up to and including the last one whose levels
 * depend on @phase, or 0 if nothing is dithered.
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
EXPORT_SYMBOL_IF_KUNIT(ge1604n_correct);

/**
 * ge1604n_current_ma() - estimate the current that the LEDs draw
 * @chips: levels of each chip
 * @count: number of chips
 *
 * Context: Any context.
 * Return: the current in milliamps, without the chips' own consumption.
 */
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
EXPORT_SYMBOL_IF_KUNIT(ge1604n_current_ma);
