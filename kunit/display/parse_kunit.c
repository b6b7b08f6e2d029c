// SPDX-License-Identifier: GPL-2.0
/* Tests the parsers of the bitmap, display_ram and colors attributes. */

#include "layout.h"

static const struct gnled_colors palette = {
	.count = 2,
	.list = { { .id = LED_COLOR_ID_RED }, { .id = LED_COLOR_ID_LIME } },
};

/* In these cases, the matrix has two rows of five dots. */
static const struct bitmap_case {
	const char *name;
	const char *text;
	const char *shown;
} bitmap_cases[] = {
	{ .name = "a drawing is copied", .text = "##... ....#", .shown = "##... ....#" },
	{ .name = "the highest bit is the leftmost dot", .text = "18 1", .shown = "##... ....#" },
	{ .name = "hex may have a prefix", .text = "0x1F,0X0a", .shown = "##### .#.#." },
	{ .name = "the two forms may be mixed", .text = "#....\n2\n", .shown = "#.... ...#." },
	{ .name = "a bit beyond the width is rejected", .text = "20 0" },
	{ .name = "more hex digits than whole bytes need are rejected", .text = "001 0" },
	{ .name = "a prefix without digits is rejected", .text = "0x 0" },
	{ .name = "an invalid hex digit is rejected", .text = "g1 0" },
	{ .name = "a short drawing is rejected", .text = "#... 0" },
	{ .name = "a long drawing is rejected", .text = "#..... 0" },
	{ .name = "an unknown dot is rejected", .text = "#x... 0" },
	{ .name = "a missing row is rejected", .text = "1" },
	{ .name = "an extra row is rejected", .text = "1 2 3" },
};

KUNIT_ARRAY_PARAM_DESC(bitmap, bitmap_cases, name);

static void parse_bitmap_needs_one_valid_token_per_row(struct kunit *test)
{
	const struct bitmap_case *c = test->param_value;
	struct gnled_layout *layout = gnled_test_matrix(test, 5, 2);
	unsigned long dots = 0;

	KUNIT_ASSERT_EQ(test, gnled_parse_bitmap(c->text, strlen(c->text), 5, 2, &dots),
			c->shown ? 0 : -EINVAL);
	if (!c->shown)
		return;

	gnled_layout_set_bitmap(layout, &dots);
	KUNIT_EXPECT_STREQ(test, gnled_test_shown(test, layout), c->shown);
}

/* In these cases, the RAM has two bytes. The result is the number of bytes, or an error. */
static const struct ram_case {
	const char *name;
	const char *text;
	int result;
	u8 ram[2];
} ram_cases[] = {
	{ .name = "part of the RAM can be written", .text = "3f", .result = 1, .ram = { 0x3f } },
	{
		.name = "a byte may have one digit or a prefix",
		.text = "0Xc;0xA0", .result = 2, .ram = { 0x0c, 0xa0 },
	},
	{ .name = "more bytes than the RAM has are rejected", .text = "1 2 3", .result = -EINVAL },
	{ .name = "three digits are rejected", .text = "100", .result = -EINVAL },
	{ .name = "one invalid digit is rejected", .text = "g", .result = -EINVAL },
	{ .name = "an invalid second digit is rejected", .text = "1g", .result = -EINVAL },
	{ .name = "a prefix without digits is rejected", .text = "0x", .result = -EINVAL },
	{ .name = "an empty list is rejected", .text = ",", .result = -EINVAL },
};

KUNIT_ARRAY_PARAM_DESC(ram, ram_cases, name);

static void parse_ram_accepts_hex_bytes(struct kunit *test)
{
	const struct ram_case *c = test->param_value;
	u8 ram[2] = { };

	KUNIT_ASSERT_EQ(test, gnled_parse_ram(c->text, strlen(c->text), ram, sizeof(ram)),
			c->result);
	if (c->result > 0)
		KUNIT_EXPECT_MEMEQ(test, ram, c->ram, sizeof(ram));
}

static const struct colors_case {
	const char *name;
	const char *text;
	int result;
} colors_cases[] = {
	{ .name = "one colour is selected", .text = "red", .result = BIT(LED_COLOR_ID_RED) },
	{
		.name = "names combine in any case and may repeat",
		.text = "LIME,Red red", .result = BIT(LED_COLOR_ID_RED) | BIT(LED_COLOR_ID_LIME),
	}, {
		.name = "a colour that the line lacks is rejected",
		.text = "red blue", .result = -EINVAL,
	},
	{ .name = "an abbreviation is rejected", .text = "re", .result = -EINVAL },
	{ .name = "an empty list is rejected", .text = " ", .result = -EINVAL },
};

KUNIT_ARRAY_PARAM_DESC(colors, colors_cases, name);

static void parse_colors_accepts_the_colours_of_the_line(struct kunit *test)
{
	const struct colors_case *c = test->param_value;

	KUNIT_EXPECT_EQ(test, gnled_parse_colors(&palette, c->text, strlen(c->text)), c->result);
}

static void color_names_match_those_of_the_led_core(struct kunit *test)
{
	u32 id;

	for (id = 0; id <= LED_COLOR_ID_LIME; id++) {
		if (id == LED_COLOR_ID_MULTI || id == LED_COLOR_ID_RGB)
			KUNIT_EXPECT_NULL(test, gnled_color_name(id));
		else
			KUNIT_EXPECT_STREQ(test, gnled_color_name(id), led_get_color_name(id));
	}

	KUNIT_EXPECT_NULL(test, gnled_color_name(LED_COLOR_ID_LIME + 1));
}

static void parsers_reject_utf16(struct kunit *test)
{
	static const char utf16[] = { 0xff, 0xfe, '1', 0 };
	unsigned long dots = 0;
	u8 ram;

	KUNIT_EXPECT_EQ(test, gnled_parse_bitmap(utf16, sizeof(utf16), 1, 1, &dots), -EILSEQ);
	KUNIT_EXPECT_EQ(test, gnled_parse_ram(utf16, sizeof(utf16), &ram, 1), -EILSEQ);
	KUNIT_EXPECT_EQ(test, gnled_parse_colors(&palette, utf16, sizeof(utf16)), -EILSEQ);
}

static struct kunit_case parse_test_cases[] = {
	KUNIT_CASE_PARAM(parse_bitmap_needs_one_valid_token_per_row, bitmap_gen_params),
	KUNIT_CASE_PARAM(parse_ram_accepts_hex_bytes, ram_gen_params),
	KUNIT_CASE_PARAM(parse_colors_accepts_the_colours_of_the_line, colors_gen_params),
	KUNIT_CASE(color_names_match_those_of_the_led_core),
	KUNIT_CASE(parsers_reject_utf16),
	{ }
};

static struct kunit_suite parse_test_suite = {
	.name = "gnled_display_parse",
	.test_cases = parse_test_cases,
};

kunit_test_suite(parse_test_suite);
