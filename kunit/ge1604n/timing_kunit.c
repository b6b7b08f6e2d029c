// SPDX-License-Identifier: GPL-2.0
/*
 * Tests which SPI bits encode one data bit at each SPI clock rate.
 *
 * In the datasheet, a 0 is high for 250 to 350 ns and a 1 is high for 850 to
 * 950 ns. Each data bit lasts at least 1200 ns. A latch is a low period of at
 * least 300 us.
 */

#include "../../drivers/leds/wire/wire.h"
#include "../helpers/helpers.h"

/*
 * @zero and @one are the SPI bits for a data bit, or NULL if no encoding is
 * valid. With @must_end_low, no pulse may reach the last bit of an SPI byte.
 */
static const struct symbol_case {
	const char *name;
	u32 hz;
	bool must_end_low;
	const char *zero;
	const char *one;
	bool ends_low;
} symbol_cases[] = {
	{
		.name = "3157895 Hz is the lowest rate",
		.hz = 3157895, .zero = "1000", .one = "1110", .ends_low = true,
	}, {
		.name = "3333333 Hz is the highest rate for four bits",
		.hz = 3333333, .zero = "1000", .one = "1110", .ends_low = true,
	}, {
		.name = "3333334 Hz needs a fifth bit for the period",
		.hz = 3333334, .zero = "10000", .one = "11100",
	}, {
		.name = "five bits are padded to eight so that each byte ends low",
		.hz = 3400000, .must_end_low = true,
		.zero = "10000000", .one = "11100000", .ends_low = true,
	}, {
		.name = "6.4 MHz needs exactly one byte",
		.hz = 6400000, .zero = "11000000", .one = "11111100", .ends_low = true,
	}, {
		.name = "8 MHz gives the shortest pulse that is allowed",
		.hz = 8000000, .zero = "1100000000", .one = "1111111000",
	}, {
		.name = "ten bits are padded to two bytes so that each byte ends low",
		.hz = 8000000, .must_end_low = true,
		.zero = "1100000000000000", .one = "1111111000000000", .ends_low = true,
	}, {
		.name = "16 MHz is the highest rate",
		.hz = 16000000, .zero = "11111000000000000000", .one = "11111111111111000000",
	},
	{ .name = "the 2.4 MHz that is usual for a WS2812 is too slow", .hz = 2400000 },
	{ .name = "3157894 Hz makes a 1 too long", .hz = 3157894 },
	{ .name = "4 MHz makes a 1 too short or too long", .hz = 4000000 },
	{ .name = "4.4 MHz makes a 0 too short", .hz = 4400000 },
	{ .name = "a pulse of eight bits cannot end low", .hz = 8800000, .must_end_low = true },
	{ .name = "a rate above 16 MHz is refused", .hz = 16000001 },
};

KUNIT_ARRAY_PARAM_DESC(symbol, symbol_cases, name);

static const char *symbol(struct kunit *test, unsigned int bits, unsigned int high)
{
	char *text = gnled_test_string(test);
	unsigned int i;

	for (i = 0; i < bits; i++)
		gnled_test_append(text, "", "%d", i < high);

	return text;
}

static void timing_fit_finds_the_shortest_valid_symbols(struct kunit *test)
{
	const struct symbol_case *c = test->param_value;
	struct ge1604n_timing timing;

	KUNIT_ASSERT_EQ(test, ge1604n_timing_fit(&timing, c->hz, c->must_end_low), !!c->zero);
	if (!c->zero)
		return;

	KUNIT_EXPECT_STREQ(test, symbol(test, timing.bits, timing.high0), c->zero);
	KUNIT_EXPECT_STREQ(test, symbol(test, timing.bits, timing.high1), c->one);
	KUNIT_EXPECT_EQ(test, timing.ends_low, c->ends_low);
}

/* The data line may glitch as a transfer starts, so the first byte is not part of the 300 us. */
static void latch_is_300_us_and_one_spare_byte(struct kunit *test)
{
	/* At 3.2 MHz, 300 us are exactly 120 bytes. */
	KUNIT_EXPECT_EQ(test, ge1604n_timing_latch(3200000), 121);
	KUNIT_EXPECT_EQ(test, ge1604n_timing_latch(3200001), 122);
}

static void timing_ns_rounds_to_the_nearest_nanosecond(struct kunit *test)
{
	const struct ge1604n_timing beaglebone = { .hz = 3200000 };

	KUNIT_EXPECT_EQ(test, ge1604n_timing_ns(&beaglebone, 3), 938);
	KUNIT_EXPECT_EQ(test, ge1604n_timing_ns(&beaglebone, 4), 1250);
}

static struct kunit_case timing_test_cases[] = {
	KUNIT_CASE_PARAM(timing_fit_finds_the_shortest_valid_symbols, symbol_gen_params),
	KUNIT_CASE(latch_is_300_us_and_one_spare_byte),
	KUNIT_CASE(timing_ns_rounds_to_the_nearest_nanosecond),
	{ }
};

static struct kunit_suite timing_test_suite = {
	.name = "ge1604n_timing",
	.test_cases = timing_test_cases,
};

kunit_test_suite(timing_test_suite);
