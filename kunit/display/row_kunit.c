// SPDX-License-Identifier: GPL-2.0
/*
 * Tests where a text is placed on a row of 7-segment digits. In each case,
 * @digits describes the LEDs of the row as gnled_test_digits() explains.
 */

#include "layout.h"

struct row_case {
	const char *name;
	const char *digits;
	enum gnled_align align;
	const char *text;
	const char *shown;
};

static void expect_shown(struct kunit *test, const struct row_case *c, enum gnled_scroll_mode mode)
{
	struct gnled_layout *layout = gnled_test_digits(test, c->digits);

	layout->align = c->align;
	layout->mode = mode;
	gnled_test_set_text(test, layout, c->text);

	KUNIT_EXPECT_STREQ(test, gnled_test_shown(test, layout), c->shown);
}

static const struct row_case align_cases[] = {
	{
		.name = "the default is left",
		.digits = "8 8 8", .text = "1", .shown = "1  ",
	}, {
		.name = "right alignment pads on the left",
		.digits = "8 8 8", .align = GNLED_ALIGN_RIGHT, .text = "1", .shown = "  1",
	}, {
		.name = "centring pads both sides",
		.digits = "8 8 8", .align = GNLED_ALIGN_CENTER, .text = "1", .shown = " 1 ",
	}, {
		.name = "centring puts an odd blank on the right",
		.digits = "8 8 8 8", .align = GNLED_ALIGN_CENTER, .text = "1", .shown = " 1  ",
	}, {
		.name = "a point occupies no digit",
		.digits = "8. 8. 8.", .align = GNLED_ALIGN_RIGHT, .text = "1.2", .shown = " 1.2",
	}, {
		.name = "a digit with a point takes precedence over the alignment",
		.digits = "8 8. 8", .text = "1.2", .shown = " 1.2",
	}, {
		.name = "a real colon takes precedence over a point",
		.digits = "8. 8: 8", .text = "1:2", .shown = " 1:2",
	}, {
		.name = "a letter avoids a digit that lacks its segments",
		.digits = "bc 8 8", .text = "AC", .shown = " AC",
	}, {
		.name = "an empty text is blank",
		.digits = "8 8", .text = "", .shown = "  ",
	},
};

KUNIT_ARRAY_PARAM_DESC(align, align_cases, name);

static void text_takes_the_best_position_nearest_its_alignment(struct kunit *test)
{
	expect_shown(test, test->param_value, GNLED_SCROLL_NEVER);
}

static const struct row_case mark_cases[] = {
	{
		.name = "a point joins the previous digit",
		.digits = "8. 8.", .text = "1.2.", .shown = "1.2.",
	}, {
		.name = "a comma is a point",
		.digits = "8. 8", .text = "1,2", .shown = "1.2",
	}, {
		.name = "a leading point occupies a blank digit",
		.digits = "8. 8.", .text = ".1", .shown = " .1",
	}, {
		.name = "each repeated point occupies a blank digit",
		.digits = "8. 8. 8.", .text = "1...", .shown = "1. . .",
	}, {
		.name = "a point without an LED is an underscore",
		.digits = "8 8 8", .text = "1.2", .shown = "1_2",
	}, {
		.name = "a point never uses the LED of the next digit",
		.digits = "8 abcdef. 8", .text = "2.1", .shown = "2_1",
	}, {
		.name = "a point never uses a colon",
		.digits = "8: 8: 8:", .text = "1.2", .shown = "1_2",
	}, {
		.name = "a colon prefers the colon LED",
		.digits = "8.: 8", .text = "1:2", .shown = "1:2",
	}, {
		.name = "a colon falls back to the point",
		.digits = "8. 8", .text = "1:2", .shown = "1.2",
	}, {
		.name = "one digit can show a point and a colon",
		.digits = "8.: 8", .text = "1.:2", .shown = "1.:2",
	}, {
		.name = "a point after a leading colon gets its own digit",
		.digits = "8.: 8.", .text = ":.", .shown = " : .",
	}, {
		.name = "a space occupies a digit if the text fits",
		.digits = "8: 8 8", .text = "1 2", .shown = "1 2",
	}, {
		.name = "a space is an unlit colon if the text fits only then",
		.digits = "8: 8 8", .text = "1 23", .shown = "123",
	}, {
		.name = "an unknown character is never an unlit colon",
		.digits = "8: 8 8", .text = "1·23", .shown = "---",
	}, {
		.name = "a space is never an unlit point",
		.digits = "8. 8 8", .text = "1 23", .shown = "---",
	},
};

KUNIT_ARRAY_PARAM_DESC(mark, mark_cases, name);

static void points_and_colons_use_the_leds_that_exist(struct kunit *test)
{
	expect_shown(test, test->param_value, GNLED_SCROLL_NEVER);
}

/* The digit "bc" can show only a 1. Scrolling is off, so a text that does not fit is dashes. */
static const struct row_case number_cases[] = {
	{
		.name = "complete digits show 0 to 4",
		.digits = "8 8 8 8 8", .text = "01234", .shown = "01234",
	}, {
		.name = "complete digits show 5 to 9",
		.digits = "8 8 8 8 8", .text = "56789", .shown = "56789",
	}, {
		.name = "a numeral may use a partial digit that has its segments",
		.digits = "bc 8 8", .text = "123", .shown = "123",
	}, {
		.name = "a 0 does not fit on a partial digit",
		.digits = "bc 8 8", .text = "012", .shown = " --",
	}, {
		.name = "a 9 does not fit on a partial digit",
		.digits = "bc 8 8", .text = "912", .shown = " --",
	}, {
		.name = "a minus sign does not fit on a partial digit",
		.digits = "bc 8 8", .text = "-12", .shown = " --",
	}, {
		.name = "the underscore for a point does not fit on a partial digit",
		.digits = "8 bc 8", .text = "1.2", .shown = "- -",
	}, {
		.name = "the underscore for a comma does not fit on a partial digit",
		.digits = "8 bc 8", .text = "1,2", .shown = "- -",
	}, {
		.name = "a plus sign occupies a blank digit",
		.digits = "8. 8. 8. 8.", .text = "+21.5", .shown = " 21.5",
	}, {
		.name = "a letter may lose segments",
		.digits = "abcef 8 8", .text = "ACE", .shown = "?CE",
	},
};

KUNIT_ARRAY_PARAM_DESC(number, number_cases, name);

static void static_number_is_exact_or_not_shown(struct kunit *test)
{
	expect_shown(test, test->param_value, GNLED_SCROLL_NEVER);
}

/* Each text is too long, so the cases show the position at which it starts to scroll. */
static const struct row_case window_cases[] = {
	{
		.name = "letters scroll over every digit",
		.digits = "bc 8 8", .text = "ACEF", .shown = "1CE",
	}, {
		.name = "a numeral keeps the text off a partial digit",
		.digits = "bc 8 8", .text = "ACE1", .shown = " AC",
	}, {
		.name = "a minus sign keeps the text off a partial digit",
		.digits = "bc 8 8", .text = "ACE-", .shown = " AC",
	}, {
		.name = "a point keeps the text off a partial digit",
		.digits = "bc 8 8", .text = ".ACE", .shown = " _A",
	}, {
		.name = "a comma keeps the text off a partial digit",
		.digits = "bc 8 8", .text = ",ACE", .shown = " _A",
	}, {
		.name = "a number uses the longest run of complete digits",
		.digits = "8 8 bc 8", .text = "23456", .shown = "23  ",
	}, {
		.name = "a number uses the last of two equal runs",
		.digits = "8 bc 8", .text = "2345", .shown = "  2",
	}, {
		.name = "a number becomes dashes if no digit is complete",
		.digits = "bcg bcg", .text = "234", .shown = "--",
	},
};

KUNIT_ARRAY_PARAM_DESC(window, window_cases, name);

static void number_scrolls_only_over_complete_digits(struct kunit *test)
{
	expect_shown(test, test->param_value, GNLED_SCROLL_WRAP);
}

static struct kunit_case row_test_cases[] = {
	KUNIT_CASE_PARAM(text_takes_the_best_position_nearest_its_alignment, align_gen_params),
	KUNIT_CASE_PARAM(points_and_colons_use_the_leds_that_exist, mark_gen_params),
	KUNIT_CASE_PARAM(static_number_is_exact_or_not_shown, number_gen_params),
	KUNIT_CASE_PARAM(number_scrolls_only_over_complete_digits, window_gen_params),
	{ }
};

static struct kunit_suite row_test_suite = {
	.name = "gnled_display_row",
	.test_cases = row_test_cases,
};

kunit_test_suite(row_test_suite);
