// SPDX-License-Identifier: GPL-2.0
/* KUnit tests for the parsers of the bitmap, display_ram and colors attributes. */

#include "../drivers/auxdisplay/text/text.h"
#include "gnled-test.h"

/* The matrix has three columns and two rows. Bit 0 of @dots is the top left dot. */
static const struct bitmap_case {
	const char *text;
	int ret;
	unsigned long dots;
} bitmap_cases[] = {
	{ "#.. 6", 0, 0x19 },
	{ "0x1,###", 0, 0x3c },
	{ "#.. 8", -EINVAL },
	{ "#. 0", -EINVAL },
	{ "#x. 0", -EINVAL },
	{ "001 0", -EINVAL },
	{ "1", -EINVAL },
	{ "1 2 3", -EINVAL },
};

KUNIT_ARRAY_PARAM_DESC(bitmap, bitmap_cases, text);

static void test_bitmap(struct kunit *test)
{
	const struct bitmap_case *c = test->param_value;
	unsigned long dots = 0;

	KUNIT_ASSERT_EQ(test, gnled_parse_bitmap(c->text, strlen(c->text), 3, 2, &dots), c->ret);
	if (!c->ret)
		KUNIT_EXPECT_EQ(test, dots, c->dots);
}

static const struct ram_case {
	const char *text;
	int ret;
	u8 ram[2];
} ram_cases[] = {
	{ "3f", 1, { 0x3f } },
	{ "0X1;0xA0", 2, { 0x01, 0xa0 } },
	{ "1 2 3", -EINVAL },
	{ "100", -EINVAL },
	{ "0x", -EINVAL },
	{ ",", -EINVAL },
};

KUNIT_ARRAY_PARAM_DESC(ram, ram_cases, text);

static void test_ram(struct kunit *test)
{
	const struct ram_case *c = test->param_value;
	u8 ram[2];

	KUNIT_ASSERT_EQ(test, gnled_parse_ram(c->text, strlen(c->text), ram, sizeof(ram)), c->ret);
	if (c->ret > 0)
		KUNIT_EXPECT_MEMEQ(test, ram, c->ram, c->ret);
}

static const struct colors_case {
	const char *text;
	int ret;
} colors_cases[] = {
	{ "red", BIT(LED_COLOR_ID_RED) },
	{ "GREEN,Red red", BIT(LED_COLOR_ID_RED) | BIT(LED_COLOR_ID_GREEN) },
	{ "red blue", -EINVAL },
	{ "re", -EINVAL },
	{ " ", -EINVAL },
};

KUNIT_ARRAY_PARAM_DESC(colors, colors_cases, text);

static void test_colors(struct kunit *test)
{
	const struct gnled_colors colors = { 2, { { LED_COLOR_ID_RED }, { LED_COLOR_ID_GREEN } } };
	const struct colors_case *c = test->param_value;

	KUNIT_EXPECT_EQ(test, gnled_parse_colors(&colors, c->text, strlen(c->text)), c->ret);
}

static struct kunit_case gnled_parse_test_cases[] = {
	KUNIT_CASE_PARAM(test_bitmap, bitmap_gen_params),
	KUNIT_CASE_PARAM(test_ram, ram_gen_params),
	KUNIT_CASE_PARAM(test_colors, colors_gen_params),
	{ }
};

static struct kunit_suite gnled_parse_suite = {
	.name = "gnled-parse",
	.test_cases = gnled_parse_test_cases,
};

kunit_test_suite(gnled_parse_suite);
