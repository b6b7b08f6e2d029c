// SPDX-License-Identifier: GPL-2.0
/* From a pixel and a chain's settings to what is sent. */

#include <kunit/test.h>

#include "../drivers/leds/picture/levels.h"

#define PLAIN	{ { 255, 255, 255, 255 } }

static const struct levels_case {
	const char *name;
	enum ge1604n_white_mode white_mode;
	unsigned int gamma;
	union ge1604n_pixel balance;
	unsigned int brightness;
	u32 limit_ma;
	union ge1604n_pixel pixel, sent;
} levels_cases[] = {
	{ "unchanged", GE1604N_WHITE_NONE, 1000, PLAIN, 255, 0,
	  { { 0, 1, 128, 255 } }, { { 0, 1, 128, 255 } } },
	{ "gamma", GE1604N_WHITE_NONE, 2200, PLAIN, 255, 0,
	  { { 0, 1, 128, 255 } }, { { 0, 0, 56, 255 } } },
	{ "at the limit", GE1604N_WHITE_NONE, 1000, PLAIN, 255, 66, PLAIN, PLAIN },
	{ "over the limit", GE1604N_WHITE_NONE, 1000, PLAIN, 255, 33,
	  PLAIN, { { 127, 127, 127, 127 } } },
	{ "white moves", GE1604N_WHITE_EXTRACT, 1000, PLAIN, 255, 0,
	  { { 200, 100, 50, 10 } }, { { 150, 50, 0, 60 } } },
	{ "white stops at 255", GE1604N_WHITE_EXTRACT, 1000, PLAIN, 255, 0,
	  { { 200, 200, 200, 200 } }, { { 0, 0, 0, 255 } } },
	{ "white before gamma", GE1604N_WHITE_EXTRACT, 2200, PLAIN, 255, 0,
	  { { 255, 127, 127, 1 } }, { { 56, 0, 0, 56 } } },
	{ "balance after gamma", GE1604N_WHITE_NONE, 2200, { { 255, 128, 0, 51 } }, 255, 0,
	  PLAIN, { { 255, 128, 0, 51 } } },
	{ "balance and brightness", GE1604N_WHITE_NONE, 1000, { { 255, 128, 0, 51 } }, 128, 0,
	  PLAIN, { { 128, 64, 0, 26 } } },
	{ "limit comes last", GE1604N_WHITE_EXTRACT, 1000, PLAIN, 255, 17,
	  { { 255, 255, 255, 0 } }, { { 0, 0, 0, 255 } } },
};

KUNIT_ARRAY_PARAM_DESC(levels, levels_cases, name);

static void test_levels(struct kunit *test)
{
	struct ge1604n_levels *levels = kunit_kzalloc(test, sizeof(*levels), GFP_KERNEL);
	const struct levels_case *c = test->param_value;
	struct ge1604n_corrections corrections = {
		.white_mode = c->white_mode,
		.balance = c->balance,
	};
	union ge1604n_pixel sent;

	KUNIT_ASSERT_NOT_NULL(test, levels);
	ge1604n_set_gamma(&corrections, c->gamma);
	ge1604n_levels_init(levels, &corrections, c->brightness);
	ge1604n_levels_limit(levels, c->limit_ma, &c->pixel, 1);

	sent = ge1604n_correct(levels, &c->pixel, levels->extract_white);
	KUNIT_EXPECT_EQ(test, sent.word, c->sent.word);
}

static void test_current(struct kunit *test)
{
	const union ge1604n_pixel shown[] = { PLAIN, { { 0, 170 } } };

	KUNIT_EXPECT_EQ(test, ge1604n_current_ma(shown, 1), 66);
	KUNIT_EXPECT_EQ(test, ge1604n_current_ma(shown, 2), 77);
}

static struct kunit_case levels_test_cases[] = {
	KUNIT_CASE_PARAM(test_levels, levels_gen_params),
	KUNIT_CASE(test_current),
	{ }
};

static struct kunit_suite levels_suite = {
	.name = "ge1604n-levels",
	.test_cases = levels_test_cases,
};

kunit_test_suite(levels_suite);
