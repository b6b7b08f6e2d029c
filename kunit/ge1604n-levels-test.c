// SPDX-License-Identifier: GPL-2.0
/* Tests how the colour corrections turn a pixel into the levels that are sent. */

#include <kunit/test.h>

#include "../drivers/leds/picture/picture.h"

#define FULL	{ { 255, 255, 255, 255 } }

static const struct levels_case {
	const char *name;
	enum ge1604n_white_mode white_mode;
	unsigned int gamma;
	union ge1604n_pixel balance;
	unsigned int brightness;
	u32 limit_ma;
	union ge1604n_pixel pixel, sent;
	union ge1604n_pixel white_color;	/* zero selects the default */
} levels_cases[] = {
	{ "unchanged", GE1604N_WHITE_NONE, 1000, FULL, 255, 0,
	  { { 0, 1, 128, 255 } }, { { 0, 1, 128, 255 } } },
	{ "gamma", GE1604N_WHITE_NONE, 2200, FULL, 255, 0,
	  { { 0, 1, 128, 255 } }, { { 0, 0, 56, 255 } } },
	{ "at the limit", GE1604N_WHITE_NONE, 1000, FULL, 255, 66, FULL, FULL },
	{ "over the limit", GE1604N_WHITE_NONE, 1000, FULL, 255, 33,
	  FULL, { { 127, 127, 127, 127 } } },
	{ "white is extracted", GE1604N_WHITE_EXTRACT, 1000, FULL, 255, 0,
	  { { 200, 100, 50, 10 } }, { { 150, 50, 0, 60 } } },
	{ "white is clamped to 255", GE1604N_WHITE_EXTRACT, 1000, FULL, 255, 0,
	  { { 200, 200, 200, 200 } }, { { 0, 0, 0, 255 } } },
	{ "white after gamma", GE1604N_WHITE_EXTRACT, 2200, FULL, 255, 0,
	  { { 255, 127, 127, 1 } }, { { 200, 0, 0, 55 } } },
	{ "a warm white", GE1604N_WHITE_EXTRACT, 1000, FULL, 255, 0,
	  { { 255, 255, 255 } }, { { 0, 65, 135, 255 } }, { { 255, 190, 120 } } },
	{ "a white with no blue", GE1604N_WHITE_EXTRACT, 1000, FULL, 255, 0,
	  { { 100, 100, 7 } }, { { 0, 80, 7, 100 } }, { { 255, 51, 0 } } },
	{ "a weak white limits the extraction", GE1604N_WHITE_EXTRACT, 1000, FULL, 255, 0,
	  { { 255, 255, 255 } }, { { 155, 155, 155, 255 } }, { { 100, 100, 100 } } },
	{ "balance after gamma", GE1604N_WHITE_NONE, 2200, { { 255, 128, 0, 51 } }, 255, 0,
	  FULL, { { 255, 128, 0, 51 } } },
	{ "balance and brightness", GE1604N_WHITE_NONE, 1000, { { 255, 128, 0, 51 } }, 128, 0,
	  FULL, { { 128, 64, 0, 26 } } },
	{ "limit comes last", GE1604N_WHITE_EXTRACT, 1000, FULL, 255, 17,
	  { { 255, 255, 255, 0 } }, { { 0, 0, 0, 255 } } },
};

KUNIT_ARRAY_PARAM_DESC(levels, levels_cases, name);

/*
 * Applies the corrections to @pixel in place. Returns true if the result
 * depends on @phase.
 */
static bool correct(struct kunit *test, const struct ge1604n_corrections *corrections,
		    union ge1604n_pixel *pixel, unsigned int phase)
{
	struct ge1604n_levels *levels = kunit_kzalloc(test, sizeof(*levels), GFP_KERNEL);
	union ge1604n_pixel written = *pixel;
	u16 chip = 0;
	const struct ge1604n_picture picture = { &written, &chip, 1 };

	KUNIT_ASSERT_NOT_NULL(test, levels);
	ge1604n_levels_update(levels, corrections);

	return ge1604n_correct(levels, &picture, phase, pixel);
}

static void test_levels(struct kunit *test)
{
	const struct levels_case *c = test->param_value;
	struct ge1604n_corrections corrections = {
		.gamma = c->gamma,
		.white_mode = c->white_mode,
		.white_color.word = c->white_color.word ?: U32_MAX,
		.balance = c->balance,
		.brightness = c->brightness,
		.limit_ma = c->limit_ma,
	};
	union ge1604n_pixel pixel = c->pixel;

	KUNIT_EXPECT_FALSE(test, correct(test, &corrections, &pixel, 0));
	KUNIT_EXPECT_EQ(test, pixel.word, c->sent.word);
}

/*
 * At a brightness of 1/5, the values 5, 6, 7 and 9 give the levels 1, 1.2, 1.4
 * and 1.8. The sum over the four phases is each level in quarters, rounded.
 */
static void test_dither(struct kunit *test)
{
	const union ge1604n_pixel quarters = { { 4, 5, 6, 7 } };
	struct ge1604n_corrections corrections;
	union ge1604n_pixel pixel, sum = { };
	unsigned int phase;

	ge1604n_corrections_init(&corrections);
	corrections.brightness = 51;
	corrections.dither = 1;

	for (phase = 0; phase < GE1604N_PHASES; phase++) {
		pixel = (union ge1604n_pixel){ { 5, 6, 7, 9 } };
		KUNIT_EXPECT_TRUE(test, correct(test, &corrections, &pixel, phase));
		sum.word += pixel.word;
	}
	KUNIT_EXPECT_EQ(test, sum.word, quarters.word);

	pixel = (union ge1604n_pixel){ { 0, 5, 10, 255 } };
	KUNIT_EXPECT_FALSE(test, correct(test, &corrections, &pixel, 0));
}

static void test_current(struct kunit *test)
{
	const union ge1604n_pixel shown[] = { FULL, { { 0, 170 } } };

	KUNIT_EXPECT_EQ(test, ge1604n_current_ma(shown, 1), 66);
	KUNIT_EXPECT_EQ(test, ge1604n_current_ma(shown, 2), 77);
}

static struct kunit_case levels_test_cases[] = {
	KUNIT_CASE_PARAM(test_levels, levels_gen_params),
	KUNIT_CASE(test_dither),
	KUNIT_CASE(test_current),
	{ }
};

static struct kunit_suite levels_suite = {
	.name = "ge1604n-levels",
	.test_cases = levels_test_cases,
};

kunit_test_suite(levels_suite);
