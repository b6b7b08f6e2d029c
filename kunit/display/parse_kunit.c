// SPDX-License-Identifier: GPL-2.0
/* Tests the parsers of the bitmap, display_ram, colors and fields attributes. */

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

/* @items lists each item as "NAME(VALUE)". @result is what the parser returns after them. */
static const struct field_case {
	const char *name;
	const char *text;
	const char *items;
	int result;
} field_cases[] = {
	{ .name = "an empty text has no item", .text = "", .items = "" },
	{ .name = "a tab separates", .text = "a=1\tred:pm=23", .items = "a(1) red:pm(23)" },
	{ .name = "LF and CRLF separate", .text = "a=1\nb=2\r\nc=3", .items = "a(1) b(2) c(3)" },
	{ .name = "empty items are skipped", .text = "\t\na=1\t\r\n\tb=\n", .items = "a(1) b()" },
	{ .name = "spaces and commas are kept", .text = " a = 1,2; ", .items = " a ( 1,2; )" },
	{ .name = "a value may be empty", .text = "a=\tb=\r\nc=", .items = "a() b() c()" },
	{ .name = "a value may contain equals signs", .text = "a==b=", .items = "a(=b=)" },
	{ .name = "a CR before a tab is kept", .text = "a=1\r\tb=2", .items = "a(1\r) b(2)" },
	{ .name = "only one CR is removed", .text = "a=1\r\r\n", .items = "a(1\r)" },
	{ .name = "a name alone is rejected", .text = "a", .items = "", .result = -EINVAL },
	{ .name = "an empty name is rejected", .text = "=1", .items = "", .result = -EINVAL },
	{
		.name = "a name does not continue in the next item",
		.text = "a=1\tb\tc=2", .items = "a(1)", .result = -EINVAL,
	},
};

KUNIT_ARRAY_PARAM_DESC(field, field_cases, name);

static void parse_field_splits_items_into_names_and_values(struct kunit *test)
{
	const struct field_case *c = test->param_value;
	struct gnled_text name, value, text = gnled_test_text(c->text);
	char *items = gnled_test_string(test);
	int ret;

	while ((ret = gnled_parse_field(&text, &name, &value)) == 1)
		gnled_test_append(items, " ", "%.*s(%.*s)", (int)name.len, name.s, (int)value.len,
				  value.s);

	KUNIT_EXPECT_STREQ(test, items, c->items);
	KUNIT_EXPECT_EQ(test, ret, c->result);
}

static void parse_field_ignores_an_lf_beyond_the_text(struct kunit *test)
{
	struct gnled_text name, value, text = { .s = "a=1\r\n", .len = 4 };

	KUNIT_ASSERT_EQ(test, gnled_parse_field(&text, &name, &value), 1);
	KUNIT_EXPECT_EQ(test, value.len, strlen("1\r"));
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
	KUNIT_CASE_PARAM(parse_field_splits_items_into_names_and_values, field_gen_params),
	KUNIT_CASE(parse_field_ignores_an_lf_beyond_the_text),
	KUNIT_CASE(parsers_reject_utf16),
	{ }
};

static struct kunit_suite parse_test_suite = {
	.name = "gnled_display_parse",
	.test_cases = parse_test_cases,
};

kunit_test_suite(parse_test_suite);
