// SPDX-License-Identifier: GPL-2.0
/* Tests which chip of a chain shows each pixel. */

#include "../../drivers/leds/picture/picture.h"
#include "../helpers/helpers.h"

/*
 * @chips has one character for each chip, starting at the SPI controller. The
 * letters are the six pixels in their order, and a point is an unused chip.
 */
static const struct layout_case {
	const char *name;
	struct ge1604n_layout layout;
	const char *chips;
} layout_cases[] = {
	{
		.name = "a plain strip keeps the order",
		.layout = { .length = 6, .columns = 6 },
		.chips = "abcdef",
	}, {
		.name = "skipped chips come first",
		.layout = { .length = 6, .columns = 6, .skip = 2 },
		.chips = "..abcdef",
	}, {
		.name = "skipped chips come first in a reversed strip too",
		.layout = { .length = 6, .columns = 6, .skip = 1, .reversed = true },
		.chips = ".fedcba",
	}, {
		.name = "every second row runs backwards",
		.layout = { .length = 6, .columns = 2 },
		.chips = "abdcef",
	}, {
		.name = "reversing applies after the rows",
		.layout = { .length = 6, .columns = 3, .reversed = true },
		.chips = "defcba",
	}, {
		.name = "a map can place the pixels anywhere",
		.layout = { .length = 6, .pixel_map = (u32[]){ 4, 6, 1, 5, 7, 2 } },
		.chips = ".cf.adbe",
	},
};

KUNIT_ARRAY_PARAM_DESC(layout, layout_cases, name);

static void each_pixel_has_its_own_chip(struct kunit *test)
{
	const struct layout_case *c = test->param_value;
	u64 count = ge1604n_layout_chips(&c->layout);
	unsigned int pixel, chip;
	char chips[16] = "";

	KUNIT_ASSERT_EQ(test, count, strlen(c->chips));
	memset(chips, '.', count);

	for (pixel = 0; pixel < c->layout.length; pixel++) {
		chip = ge1604n_layout_chip(&c->layout, pixel);
		KUNIT_ASSERT_LT(test, chip, count);
		chips[chip] = 'a' + pixel;
	}

	KUNIT_EXPECT_STREQ(test, chips, c->chips);
}

/* If the count wrapped around, an absurd node would pass the check of the chain's length. */
static void chip_count_does_not_wrap_around(struct kunit *test)
{
	const struct ge1604n_layout skipping = { .length = 1, .skip = U32_MAX };
	const struct ge1604n_layout mapped = { .length = 1, .pixel_map = (u32[]){ U32_MAX } };

	KUNIT_EXPECT_EQ(test, ge1604n_layout_chips(&skipping), BIT_ULL(32));
	KUNIT_EXPECT_EQ(test, ge1604n_layout_chips(&mapped), BIT_ULL(32));
}

static struct kunit_case layout_test_cases[] = {
	KUNIT_CASE_PARAM(each_pixel_has_its_own_chip, layout_gen_params),
	KUNIT_CASE(chip_count_does_not_wrap_around),
	{ }
};

static struct kunit_suite layout_test_suite = {
	.name = "ge1604n_layout",
	.test_cases = layout_test_cases,
};

kunit_test_suite(layout_test_suite);
