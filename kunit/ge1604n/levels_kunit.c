// SPDX-License-Identifier: GPL-2.0
/*
 * Tests how the colour corrections turn a pixel into the levels that are sent
 * to its chip. The expected levels were calculated from the formulas in
 * Documentation/ABI/testing/sysfs-class-led-ge1604n.
 */

#include <linux/prandom.h>

#include "../../drivers/leds/picture/picture.h"
#include "../helpers/helpers.h"

#define RGBW(r, g, b, w)	{ .channel = { r, g, b, w } }
#define ALL_FULL		RGBW(255, 255, 255, 255)
#define MAX_PIXELS		16

/* The picture has one pixel unless a test changes its length. Pixel n is on chip n. */
struct levels_test {
	struct ge1604n_levels levels;
	struct ge1604n_picture picture;
	union ge1604n_pixel pixels[MAX_PIXELS];
	union ge1604n_pixel chips[MAX_PIXELS];
	u16 map[MAX_PIXELS];
};

static int levels_test_init(struct kunit *test)
{
	struct levels_test *ctx = gnled_test_zalloc(test, sizeof(*ctx));
	unsigned int i;

	for (i = 0; i < MAX_PIXELS; i++)
		ctx->map[i] = i;
	ctx->picture.pixels = ctx->pixels;
	ctx->picture.map = ctx->map;
	ctx->picture.length = 1;

	test->priv = ctx;
	return 0;
}

/* Applies @settings, in which each member that is zero stands for the driver's default. */
static void apply(struct levels_test *ctx, struct ge1604n_corrections settings)
{
	struct ge1604n_corrections defaults;

	ge1604n_corrections_init(&defaults);
	settings.gamma = settings.gamma ?: defaults.gamma;
	settings.white_color.word = settings.white_color.word ?: defaults.white_color.word;
	settings.balance.word = settings.balance.word ?: defaults.balance.word;
	settings.brightness = settings.brightness ?: defaults.brightness;

	ge1604n_levels_update(&ctx->levels, &settings);
}

static unsigned int correct(struct levels_test *ctx, unsigned int phase)
{
	return ge1604n_correct(&ctx->levels, &ctx->picture, phase, ctx->chips);
}

/* Gamma is in thousandths. A pin at level 255 draws 16.5 mA. */
static const struct correction_case {
	const char *name;
	struct ge1604n_corrections settings;
	union ge1604n_pixel written;
	union ge1604n_pixel sent;
} correction_cases[] = {
	{
		.name = "the defaults change nothing",
		.written = RGBW(0, 1, 128, 255), .sent = RGBW(0, 1, 128, 255),
	}, {
		.name = "gamma darkens everything except black and full",
		.settings = { .gamma = 2200 },
		.written = RGBW(0, 64, 128, 255), .sent = RGBW(0, 12, 56, 255),
	}, {
		.name = "the highest gamma is a cube",
		.settings = { .gamma = 3000 },
		.written = RGBW(51, 85, 170, 254), .sent = RGBW(2, 9, 76, 252),
	}, {
		.name = "brightness rounds to the nearest level",
		.settings = { .brightness = 51 },
		.written = RGBW(2, 3, 252, 255), .sent = RGBW(0, 1, 50, 51),
	}, {
		.name = "balance applies after gamma",
		.settings = { .gamma = 2200, .balance = RGBW(255, 128, 0, 51) },
		.written = ALL_FULL, .sent = RGBW(255, 128, 0, 51),
	}, {
		.name = "balance and brightness multiply",
		.settings = { .brightness = 128, .balance = RGBW(255, 128, 0, 51) },
		.written = ALL_FULL, .sent = RGBW(128, 64, 0, 26),
	}, {
		.name = "extraction moves the common part to white",
		.settings = { .white_mode = GE1604N_WHITE_EXTRACT },
		.written = RGBW(200, 100, 50, 10), .sent = RGBW(150, 50, 0, 60),
	}, {
		.name = "extraction saturates white",
		.settings = { .white_mode = GE1604N_WHITE_EXTRACT },
		.written = RGBW(200, 200, 200, 200), .sent = RGBW(0, 0, 0, 255),
	}, {
		.name = "extraction applies after gamma",
		.settings = { .white_mode = GE1604N_WHITE_EXTRACT, .gamma = 2200 },
		.written = RGBW(255, 127, 127, 1), .sent = RGBW(200, 0, 0, 55),
	}, {
		.name = "balance applies after extraction",
		.settings = {
			.white_mode = GE1604N_WHITE_EXTRACT,
			.balance = RGBW(255, 51, 85, 102),
		},
		.written = RGBW(50, 100, 200, 0), .sent = RGBW(0, 10, 50, 20),
	}, {
		.name = "a warm white LED leaves some green and blue",
		.settings = {
			.white_mode = GE1604N_WHITE_EXTRACT,
			.white_color = RGBW(255, 190, 120, 0),
		},
		.written = RGBW(255, 255, 255, 0), .sent = RGBW(0, 65, 135, 255),
	}, {
		.name = "a white LED without blue is not limited by blue",
		.settings = {
			.white_mode = GE1604N_WHITE_EXTRACT,
			.white_color = RGBW(255, 51, 0, 0),
		},
		.written = RGBW(100, 100, 7, 0), .sent = RGBW(0, 80, 7, 100),
	}, {
		.name = "a weak white LED replaces only what it can show",
		.settings = {
			.white_mode = GE1604N_WHITE_EXTRACT,
			.white_color = RGBW(100, 100, 100, 0),
		},
		.written = RGBW(255, 255, 255, 0), .sent = RGBW(155, 155, 155, 255),
	}, {
		.name = "a pixel far below the limit is unchanged",
		.settings = { .limit_ma = 1000 },
		.written = ALL_FULL, .sent = ALL_FULL,
	}, {
		.name = "a pixel exactly at the limit is unchanged",
		.settings = { .limit_ma = 66 },
		.written = ALL_FULL, .sent = ALL_FULL,
	}, {
		.name = "a pixel above the limit is scaled and rounded down",
		.settings = { .limit_ma = 33 },
		.written = ALL_FULL, .sent = RGBW(127, 127, 127, 127),
	}, {
		.name = "the limit keeps the ratio of the channels",
		.settings = { .limit_ma = 11 },
		.written = RGBW(200, 100, 40, 0), .sent = RGBW(100, 50, 20, 0),
	}, {
		.name = "levels are rounded down if rounding up would exceed the limit",
		.settings = { .limit_ma = 11, .brightness = 51 },
		.written = RGBW(213, 213, 213, 208), .sent = RGBW(42, 42, 42, 41),
	}, {
		.name = "levels are rounded up if the result is still within the limit",
		.settings = { .limit_ma = 11, .brightness = 51 },
		.written = RGBW(213, 213, 208, 208), .sent = RGBW(43, 43, 42, 42),
	}, {
		.name = "the limit counts the current after extraction",
		.settings = { .white_mode = GE1604N_WHITE_EXTRACT, .limit_ma = 17 },
		.written = RGBW(255, 255, 255, 0), .sent = RGBW(0, 0, 0, 255),
	},
};

KUNIT_ARRAY_PARAM_DESC(correction, correction_cases, name);

static void corrections_give_the_documented_levels(struct kunit *test)
{
	const struct correction_case *c = test->param_value;
	struct levels_test *ctx = test->priv;

	ctx->pixels[0] = c->written;
	apply(ctx, c->settings);

	KUNIT_EXPECT_EQ(test, correct(ctx, 0), 0);
	KUNIT_EXPECT_MEMEQ(test, ctx->chips[0].channel, c->sent.channel, GE1604N_CHANNELS);
}

/* The driver computes a table again only if a setting that the table depends on has changed. */
static const struct change_case {
	const char *name;
	struct ge1604n_corrections settings;
} change_cases[] = {
	{ .name = "a new gamma", .settings.gamma = 2200 },
	{ .name = "a new white colour", .settings.white_color = RGBW(255, 190, 120, 0) },
	{ .name = "a new balance", .settings.balance = RGBW(255, 255, 255, 10) },
	{ .name = "a new brightness", .settings.brightness = 100 },
};

KUNIT_ARRAY_PARAM_DESC(change, change_cases, name);

static void updated_tables_equal_new_tables(struct kunit *test)
{
	struct levels_test *fresh = gnled_test_zalloc(test, sizeof(*fresh));
	const struct change_case *c = test->param_value;
	struct levels_test *ctx = test->priv;

	apply(ctx, (struct ge1604n_corrections){ });
	apply(ctx, c->settings);
	apply(fresh, c->settings);

	KUNIT_EXPECT_MEMEQ(test, ctx->levels.gamma, fresh->levels.gamma,
			   sizeof(fresh->levels) - offsetof(struct ge1604n_levels, gamma));
}

/* The driver has separate code for plain frames, for white extraction and for dither. */
static const struct method_case {
	const char *name;
	struct ge1604n_corrections settings;
} method_cases[] = {
	{ .name = "with the defaults" },
	{ .name = "with white extraction", .settings.white_mode = GE1604N_WHITE_EXTRACT },
	{ .name = "with dither", .settings.dither = true },
};

KUNIT_ARRAY_PARAM_DESC(method, method_cases, name);

static void map_selects_the_chip_of_each_pixel(struct kunit *test)
{
	const struct method_case *c = test->param_value;
	struct levels_test *ctx = test->priv;

	ctx->picture.length = 2;
	ctx->map[0] = 2;
	ctx->map[1] = 0;
	ctx->pixels[0].channel[GE1604N_RED] = 10;
	ctx->pixels[1].channel[GE1604N_RED] = 20;
	ctx->chips[1].channel[GE1604N_RED] = 99;
	apply(ctx, c->settings);

	correct(ctx, 0);

	KUNIT_EXPECT_EQ(test, ctx->chips[0].channel[GE1604N_RED], 20);
	KUNIT_EXPECT_EQ(test, ctx->chips[1].channel[GE1604N_RED], 99);
	KUNIT_EXPECT_EQ(test, ctx->chips[2].channel[GE1604N_RED], 10);
}

/* Returns the current of the chips in units of 1/510 mA. Each level draws 16.5/255 mA. */
static unsigned int exact_current(const struct levels_test *ctx)
{
	unsigned int i, sum = 0;

	for (i = 0; i < MAX_PIXELS * GE1604N_CHANNELS; i++)
		sum += ctx->chips[i / GE1604N_CHANNELS].channel[i % GE1604N_CHANNELS];

	return 33 * sum;
}

static void expect_within_limit(struct kunit *test, struct levels_test *ctx,
				struct ge1604n_corrections settings)
{
	unsigned int phase;

	apply(ctx, settings);

	for (phase = 0; phase < GE1604N_PHASES; phase++) {
		correct(ctx, phase);
		KUNIT_ASSERT_LE_MSG(test, exact_current(ctx), 510 * settings.limit_ma,
				    "%u mA, phase %u", settings.limit_ma, phase);
	}
}

/*
 * The limits run from far below to above the current of a random picture, so
 * they include the cases in which only the rounding would exceed the limit.
 */
static void no_frame_exceeds_the_current_limit(struct kunit *test)
{
	const struct method_case *c = test->param_value;
	struct ge1604n_corrections settings = c->settings;
	struct levels_test *ctx = test->priv;
	struct rnd_state random;

	prandom_seed_state(&random, 1604);
	ctx->picture.length = MAX_PIXELS;
	settings.brightness = 40;

	for (settings.limit_ma = 1; settings.limit_ma <= 2000; settings.limit_ma++) {
		prandom_bytes_state(&random, ctx->pixels, sizeof(ctx->pixels));
		expect_within_limit(test, ctx, settings);
	}
}

/*
 * The four channels of this pixel have the same fraction. A frame would exceed
 * the limit if all four were rounded up together.
 */
static void equal_channels_stay_within_the_current_limit(struct kunit *test)
{
	const struct method_case *c = test->param_value;
	struct ge1604n_corrections settings = c->settings;
	struct levels_test *ctx = test->priv;

	ctx->pixels[0] = (union ge1604n_pixel)ALL_FULL;

	for (settings.limit_ma = 1; settings.limit_ma <= 66; settings.limit_ma++)
		expect_within_limit(test, ctx, settings);
}

/* @quarters is the sum of each level over the four phases, which is its mean in quarters. */
static const struct dither_case {
	const char *name;
	struct ge1604n_corrections settings;
	union ge1604n_pixel written;
	union ge1604n_pixel quarters;
} dither_cases[] = {
	{
		.name = "the levels 1, 1.2, 1.4 and 1.8 go to the nearest quarter",
		.settings = { .dither = true, .brightness = 51 },
		.written = RGBW(5, 6, 7, 9), .quarters = RGBW(4, 5, 6, 7),
	}, {
		.name = "at the limit, the levels 2.42, 4.84 and 7.74 go down to a quarter",
		.settings = { .dither = true, .limit_ma = 1 },
		.written = RGBW(0, 50, 100, 160), .quarters = RGBW(0, 9, 19, 30),
	},
};

KUNIT_ARRAY_PARAM_DESC(dither, dither_cases, name);

static void dither_shows_a_fraction_as_a_mean(struct kunit *test)
{
	const struct dither_case *c = test->param_value;
	struct levels_test *ctx = test->priv;
	union ge1604n_pixel sum = { };
	unsigned int phase;

	ctx->pixels[0] = c->written;
	apply(ctx, c->settings);

	/* No channel's sum reaches 256, so all four channels can be added as one word. */
	for (phase = 0; phase < GE1604N_PHASES; phase++) {
		KUNIT_EXPECT_EQ(test, correct(ctx, phase), 1);
		sum.word += ctx->chips[0].word;
	}

	KUNIT_EXPECT_MEMEQ(test, sum.channel, c->quarters.channel, GE1604N_CHANNELS);
}

static void dither_reports_the_last_chip_with_a_fraction(struct kunit *test)
{
	struct levels_test *ctx = test->priv;

	/* At a brightness of one fifth, only a multiple of 5 gives a whole level. */
	apply(ctx, (struct ge1604n_corrections){ .dither = true, .brightness = 51 });
	ctx->picture.length = 3;
	ctx->map[0] = 7;
	ctx->pixels[0].channel[GE1604N_BLUE] = 255;
	KUNIT_EXPECT_EQ(test, correct(ctx, 0), 0);

	ctx->pixels[1].channel[GE1604N_WHITE] = 7;
	KUNIT_EXPECT_EQ(test, correct(ctx, 0), 2);

	ctx->pixels[0].channel[GE1604N_BLUE] = 254;
	KUNIT_EXPECT_EQ(test, correct(ctx, 0), 8);
}

static void equal_pixels_do_not_dither_in_unison(struct kunit *test)
{
	struct levels_test *ctx = test->priv;
	unsigned int i, lit = 0;

	/* Each red level of 0.2 is rounded to a quarter, so it is 1 in one phase of four. */
	apply(ctx, (struct ge1604n_corrections){ .dither = true, .brightness = 51 });
	ctx->picture.length = MAX_PIXELS;
	for (i = 0; i < MAX_PIXELS; i++)
		ctx->pixels[i].channel[GE1604N_RED] = 1;

	correct(ctx, 0);
	for (i = 0; i < MAX_PIXELS; i++)
		lit += ctx->chips[i].channel[GE1604N_RED];

	KUNIT_EXPECT_GT(test, lit, 0);
	KUNIT_EXPECT_LT(test, lit, MAX_PIXELS / 2);
}

static void current_is_16_5_ma_for_each_full_pin(struct kunit *test)
{
	static const union ge1604n_pixel chips[] = { ALL_FULL, RGBW(0, 7, 0, 0), RGBW(0, 0, 1, 0) };

	KUNIT_EXPECT_EQ(test, ge1604n_current_ma(chips, 0), 0);
	KUNIT_EXPECT_EQ(test, ge1604n_current_ma(chips, 1), 66);

	/* The exact currents are 66.45 mA and 66.52 mA. */
	KUNIT_EXPECT_EQ(test, ge1604n_current_ma(chips, 2), 66);
	KUNIT_EXPECT_EQ(test, ge1604n_current_ma(chips, 3), 67);
}

static struct kunit_case levels_test_cases[] = {
	KUNIT_CASE_PARAM(corrections_give_the_documented_levels, correction_gen_params),
	KUNIT_CASE_PARAM(updated_tables_equal_new_tables, change_gen_params),
	KUNIT_CASE_PARAM(map_selects_the_chip_of_each_pixel, method_gen_params),
	KUNIT_CASE_PARAM(no_frame_exceeds_the_current_limit, method_gen_params),
	KUNIT_CASE_PARAM(equal_channels_stay_within_the_current_limit, method_gen_params),
	KUNIT_CASE_PARAM(dither_shows_a_fraction_as_a_mean, dither_gen_params),
	KUNIT_CASE(dither_reports_the_last_chip_with_a_fraction),
	KUNIT_CASE(equal_pixels_do_not_dither_in_unison),
	KUNIT_CASE(current_is_16_5_ma_for_each_full_pin),
	{ }
};

static struct kunit_suite levels_test_suite = {
	.name = "ge1604n_levels",
	.init = levels_test_init,
	.test_cases = levels_test_cases,
};

kunit_test_suite(levels_test_suite);
