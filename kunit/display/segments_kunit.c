// SPDX-License-Identifier: GPL-2.0
/* Tests which segments one digit lights for a character, and which patterns it can show. */

#include "layout.h"

static const struct font_case {
	const char *name;
	u8 digit_segments;
	u16 character;
	u32 lit;
} font_cases[] = {
	{
		.name = "seven segments show the datasheet's 0",
		.digit_segments = 7, .character = '0', .lit = 0x3f,
	}, {
		.name = "seven segments show a degree sign",
		.digit_segments = 7, .character = 0xb0, .lit = 0x63,
	}, {
		.name = "any other character beyond ASCII is blank",
		.digit_segments = 7, .character = 0x80, .lit = 0,
	}, {
		.name = "a plus sign is blank on seven segments, where it would read as -1",
		.digit_segments = 7, .character = '+', .lit = 0,
	}, {
		.name = "a number sign is blank on seven segments, where it would read as 11",
		.digit_segments = 7, .character = '#', .lit = 0,
	}, {
		.name = "a dollar sign is blank on seven segments, where it would read as 5",
		.digit_segments = 7, .character = '$', .lit = 0,
	}, {
		.name = "an ampersand is blank on seven segments, where it would read as 6",
		.digit_segments = 7, .character = '&', .lit = 0,
	}, {
		.name = "the letter S is shown although it looks like 5",
		.digit_segments = 7, .character = 'S', .lit = 0x6d,
	}, {
		.name = "14 segments can show a plus sign",
		.digit_segments = 14, .character = '+', .lit = SEG(G1) | SEG(G2) | SEG(I) | SEG(L),
	}, {
		.name = "14 segments have a vertical bar",
		.digit_segments = 14, .character = 'T', .lit = SEG(A) | SEG(I) | SEG(L),
	}, {
		.name = "14 segments close a degree sign with both halves of the middle bar",
		.digit_segments = 14, .character = 0xb0,
		.lit = SEG(A) | SEG(B) | SEG(F) | SEG(G1) | SEG(G2),
	}, {
		.name = "16 segments light both halves of the top bar",
		.digit_segments = 16, .character = 'T',
		.lit = SEG(A) | BIT(GNLED_SEG16_A2) | SEG(I) | SEG(L),
	}, {
		.name = "16 segments light both halves of the bottom bar",
		.digit_segments = 16, .character = '_', .lit = SEG(D) | BIT(GNLED_SEG16_D2),
	},
};

KUNIT_ARRAY_PARAM_DESC(font, font_cases, name);

static void digit_type_selects_the_font(struct kunit *test)
{
	const struct font_case *c = test->param_value;
	const struct gnled_digit digit = { .segments = c->digit_segments };
	const struct gnled_layout *layout = gnled_test_digits(test, "8");

	KUNIT_EXPECT_EQ(test, gnled_segments(&digit, &layout->maps, c->character), c->lit);
}

/* User space can replace a font, and may set bits that stand for no segment. */
static void unused_bits_of_a_font_are_ignored(struct kunit *test)
{
	struct gnled_maps *maps = gnled_test_zalloc(test, sizeof(*maps));

	memset(maps, 0xff, sizeof(*maps));

	KUNIT_EXPECT_EQ(test, gnled_segments(&(struct gnled_digit){ .segments = 7 }, maps, 'a'),
			0x7f);
	KUNIT_EXPECT_EQ(test, gnled_segments(&(struct gnled_digit){ .segments = 14 }, maps, 'a'),
			0x3fff);
}

/* Each case replaces the plus sign in both fonts with @pattern. */
static const struct plus_case {
	const char *name;
	u8 digit_segments;
	u8 pattern;
	u32 lit;
} plus_cases[] = {
	{
		.name = "a custom pattern is shown on seven segments",
		.digit_segments = 7, .pattern = 0x70, .lit = 0x70,
	}, {
		.name = "an unused bit does not make the kernel's pattern a custom one",
		.digit_segments = 7, .pattern = 0xc6, .lit = 0,
	}, {
		.name = "the 7-segment pattern is blank in a 14-segment font too",
		.digit_segments = 14, .pattern = SEG(B) | SEG(C) | SEG(G1) | SEG(G2), .lit = 0,
	},
};

KUNIT_ARRAY_PARAM_DESC(plus, plus_cases, name);

static void only_the_misleading_plus_sign_is_blank(struct kunit *test)
{
	const struct plus_case *c = test->param_value;
	const struct gnled_digit digit = { .segments = c->digit_segments };
	struct gnled_maps *maps = gnled_test_zalloc(test, sizeof(*maps));

	maps->seg7.table['+'] = c->pattern;
	maps->seg14.table['+'] = cpu_to_be16(c->pattern);

	KUNIT_EXPECT_EQ(test, gnled_segments(&digit, maps, '+'), c->lit);
}

/* In these cases, the digit has one LED for segment a, and one LED for both b and c. */
static const struct pattern_case {
	const char *name;
	u32 parts;
	bool exact;
} pattern_cases[] = {
	{ .name = "a blank is always exact", .parts = 0, .exact = true },
	{ .name = "a segment with its own LED is exact", .parts = SEG(A), .exact = true },
	{
		.name = "both segments of a shared LED are exact",
		.parts = SEG(B) | SEG(C), .exact = true,
	},
	{ .name = "points and colons are ignored", .parts = SEG(A) | GNLED_MARKS, .exact = true },
	{ .name = "one segment of a shared LED is not exact", .parts = SEG(A) | SEG(B) },
	{ .name = "a segment without an LED is not exact", .parts = SEG(A) | SEG(D) },
};

KUNIT_ARRAY_PARAM_DESC(pattern, pattern_cases, name);

static void digit_can_show_only_exact_patterns(struct kunit *test)
{
	const struct pattern_case *c = test->param_value;
	struct gnled_digit digit = { .segments = 7 };

	gnled_digit_add_led(&digit, SEG(A));
	gnled_digit_add_led(&digit, SEG(B) | SEG(C));

	KUNIT_EXPECT_EQ(test, gnled_digit_can_show(&digit, c->parts), c->exact);
}

static struct kunit_case segments_test_cases[] = {
	KUNIT_CASE_PARAM(digit_type_selects_the_font, font_gen_params),
	KUNIT_CASE(unused_bits_of_a_font_are_ignored),
	KUNIT_CASE_PARAM(only_the_misleading_plus_sign_is_blank, plus_gen_params),
	KUNIT_CASE_PARAM(digit_can_show_only_exact_patterns, pattern_gen_params),
	{ }
};

static struct kunit_suite segments_test_suite = {
	.name = "gnled_display_segments",
	.test_cases = segments_test_cases,
};

kunit_test_suite(segments_test_suite);
