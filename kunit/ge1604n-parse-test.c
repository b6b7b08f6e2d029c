// SPDX-License-Identifier: GPL-2.0
/* Tests the parsers for a chain's pixels, gamma and colour balance. */

#include "../drivers/leds/picture/picture.h"
#include "gnled-test.h"

/* Each case writes to three dark pixels. The expected picture is in hex. */
static const struct pixels_case {
	const char *text;
	int ret;
	const char *picture;
} pixels_cases[] = {
	{ "ff8000", 0, "ff8000000000000000000000" },
	{ "#01020304,0x050607", 0, "010203040506070000000000" },
	{ "1=111111 222222", 0, "000000001111110022222200" },
	{ "0-2=11111111 1=000000", 0, "111111110000000011111111" },
	{ "Red 1-2=WHITE off", -ERANGE },
	{ "Red 1-2=WHITE 2=off", 0, "ff000000000000ff00000000" },
	{ "#red", -EINVAL },
	{ "re", -EINVAL },
	{ "ffffff 3=ffffff", -ERANGE },
	{ "ffffff 2-1=ffffff", -EINVAL },
	{ "ffffff fff", -EINVAL },
	{ " ", -EINVAL },
};

KUNIT_ARRAY_PARAM_DESC(pixels, pixels_cases, text);

static void test_pixels(struct kunit *test)
{
	const struct pixels_case *c = test->param_value;
	union ge1604n_pixel picture[3] = { };
	char hex[2 * sizeof(picture) + 1];

	KUNIT_ASSERT_EQ(test, ge1604n_parse_pixels(text_of(c->text), picture, 3), c->ret);
	snprintf(hex, sizeof(hex), "%12phN", picture);
	KUNIT_EXPECT_STREQ(test, hex, c->ret ? "000000000000000000000000" : c->picture);
}

static void test_print(struct kunit *test)
{
	const union ge1604n_pixel pixels[] = {
		{ { 1, 2, 3 } }, { { 4 } }, { { 4 } }, { { 4, 0, 0, 5 } },
	};
	static const char line[] = "010203 1-2=040000 04000005\n";
	char buf[sizeof(line)];

	KUNIT_EXPECT_EQ(test, ge1604n_print_pixels(buf, sizeof(buf), pixels, 4), strlen(line));
	KUNIT_EXPECT_STREQ(test, buf, line);
	KUNIT_EXPECT_EQ(test, ge1604n_print_pixels(buf, sizeof(buf) - 1, pixels, 4), -EFBIG);
}

static const struct gamma_case {
	const char *text;
	int ret;
} gamma_cases[] = {
	{ "1", 1000 }, { " 2,2 ", 2200 }, { "2.2229", 2222 }, { "3.000", 3000 },
	{ "3.0001", -ERANGE }, { "0.9", -ERANGE }, { ".5", -EINVAL }, { "2 2", -EINVAL },
};

KUNIT_ARRAY_PARAM_DESC(gamma, gamma_cases, text);

static void test_gamma(struct kunit *test)
{
	const struct gamma_case *c = test->param_value;

	KUNIT_EXPECT_EQ(test, ge1604n_parse_gamma(c->text, strlen(c->text)), c->ret);
}

static const struct balance_case {
	const char *text;
	int ret;
} balance_cases[] = {
	{ "1 2 3 255", 0 }, { " 01,2;+3 255 ", 0 }, { "1 2 3 256", -ERANGE }, { "1 2 3", -EINVAL },
	{ "1 2 3 4 5", -EINVAL }, { "1 2 -3 4", -EINVAL }, { "1 2 3 4.0", -EINVAL },
};

KUNIT_ARRAY_PARAM_DESC(balance, balance_cases, text);

static void test_balance(struct kunit *test)
{
	const struct balance_case *c = test->param_value;
	const union ge1604n_pixel read = { { 1, 2, 3, 255 } };
	union ge1604n_pixel balance = { };

	KUNIT_ASSERT_EQ(test, ge1604n_parse_channels(c->text, strlen(c->text), GE1604N_CHANNELS,
						     &balance), c->ret);
	KUNIT_EXPECT_EQ(test, balance.word, c->ret ? 0 : read.word);
}

static struct kunit_case ge1604n_parse_test_cases[] = {
	KUNIT_CASE_PARAM(test_pixels, pixels_gen_params),
	KUNIT_CASE(test_print),
	KUNIT_CASE_PARAM(test_gamma, gamma_gen_params),
	KUNIT_CASE_PARAM(test_balance, balance_gen_params),
	{ }
};

static struct kunit_suite ge1604n_parse_suite = {
	.name = "ge1604n-parse",
	.test_cases = ge1604n_parse_test_cases,
};

kunit_test_suite(ge1604n_parse_suite);
