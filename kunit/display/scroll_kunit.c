// SPDX-License-Identifier: GPL-2.0
/*
 * Tests the four scroll modes on digits and on a matrix, and what happens to the
 * position of a text when the text or its font changes, or when it times out.
 */

#include "layout.h"

/*
 * Returns the row of digits that gnled_test_digits() creates from @digits. If
 * @digits is NULL, returns a matrix of one row and four columns instead.
 */
static struct gnled_layout *create_line(struct kunit *test, const char *digits,
					enum gnled_scroll_mode mode)
{
	struct gnled_layout *layout;

	if (digits) {
		layout = gnled_test_digits(test, digits);
	} else {
		layout = gnled_test_matrix(test, 4, 1);
		gnled_test_add_glyphs(test, &layout->font, "a #\nb ###\n- #\n: ##\nU+20 .\n1 ###");
	}
	layout->mode = mode;

	return layout;
}

static void scroll(struct kunit *test, struct gnled_layout *layout, unsigned int steps)
{
	while (steps--) {
		KUNIT_ASSERT_EQ(test, layout->state, GNLED_SCROLLING);
		gnled_layout_step(layout);
	}
}

/*
 * @shown lists what the line shows at the start and after each step. It omits
 * the first @pause steps, during which the text must not move.
 */
static const struct pass_case {
	const char *name;
	const char *digits;
	enum gnled_scroll_mode mode;
	const char *text;
	unsigned int pause;
	const char *shown;
	enum gnled_scroll_state final_state;
} pass_cases[] = {
	{
		.name = "wrap on digits joins the start to the end",
		.digits = "8 8 8", .mode = GNLED_SCROLL_WRAP, .text = "ACEF",
		.shown = "ACE|CEF|EFA|FAC|ACE",
		.final_state = GNLED_SCROLLING,
	}, {
		.name = "wrap on digits moves a point with its digit",
		.digits = "8. 8. 8.", .mode = GNLED_SCROLL_WRAP, .text = "A.CEF.",
		.shown = "A.CE|CEF.|EF.A.|F.A.C|A.CE",
		.final_state = GNLED_SCROLLING,
	}, {
		.name = "wrap on digits puts one space between two numbers",
		.digits = "8 8 8", .mode = GNLED_SCROLL_WRAP, .text = "9999",
		.shown = "999|999|99 |9 9| 99|999",
		.final_state = GNLED_SCROLLING,
	}, {
		.name = "wrap on digits adds no space between a number and a letter",
		.digits = "8 8 8", .mode = GNLED_SCROLL_WRAP, .text = "A123",
		.shown = "A12|123|23A|3A1|A12",
		.final_state = GNLED_SCROLLING,
	}, {
		.name = "gap on digits adds no fourth space between two numbers",
		.digits = "8 8 8", .mode = GNLED_SCROLL_GAP, .text = "1234", .pause = 2,
		.shown = "123|234|34 |4  |   |  1| 12|123",
		.final_state = GNLED_SCROLLING,
	}, {
		.name = "gap on digits pauses for two steps and adds three spaces",
		.digits = "8 8 8", .mode = GNLED_SCROLL_GAP, .text = "ACEF", .pause = 2,
		.shown = "ACE|CEF|EF |F  |   |  A| AC|ACE",
		.final_state = GNLED_SCROLLING,
	}, {
		.name = "once on digits stops when the last character is visible",
		.digits = "8 8 8", .mode = GNLED_SCROLL_ONCE, .text = "12345",
		.shown = "123|234|345",
		.final_state = GNLED_ENDED,
	}, {
		.name = "wrap on a matrix moves by one column",
		.mode = GNLED_SCROLL_WRAP, .text = "ab",
		.shown = "#.##|.###|###.|##.#|#.#.|.#.#|#.##",
		.final_state = GNLED_SCROLLING,
	}, {
		.name = "wrap on a matrix puts one space between two numbers",
		.mode = GNLED_SCROLL_WRAP, .text = "11",
		.shown = "###.|##.#|#.##|.###|###.|##..|#...|...#|..##|.###|###.",
		.final_state = GNLED_SCROLLING,
	}, {
		.name = "gap on a matrix pauses for the width of two numerals",
		.mode = GNLED_SCROLL_GAP, .text = "ab", .pause = 8,
		.shown = "#.##|.###|###.|##..|#...|....|....|....|....|...#|..#.|.#.#|#.##",
		.final_state = GNLED_SCROLLING,
	}, {
		.name = "once on a matrix stops when the last glyph is whole",
		.mode = GNLED_SCROLL_ONCE, .text = "bb",
		.shown = "###.|##.#|#.##|.###",
		.final_state = GNLED_ENDED,
	},
};

KUNIT_ARRAY_PARAM_DESC(pass, pass_cases, name);

static void one_pass_shows_every_position(struct kunit *test)
{
	const struct pass_case *c = test->param_value;
	struct gnled_layout *layout = create_line(test, c->digits, c->mode);
	char *shown = gnled_test_string(test);
	unsigned int steps;

	KUNIT_EXPECT_TRUE(test, gnled_test_set_text(test, layout, c->text));
	gnled_test_append(shown, "|", "%s", gnled_test_shown(test, layout));

	scroll(test, layout, c->pause);
	KUNIT_EXPECT_STREQ(test, gnled_test_shown(test, layout), shown);

	for (steps = 0; !layout->passes && steps < 50; steps++) {
		scroll(test, layout, 1);
		gnled_test_append(shown, "|", "%s", gnled_test_shown(test, layout));
	}

	KUNIT_EXPECT_STREQ(test, shown, c->shown);
	KUNIT_EXPECT_EQ(test, layout->passes, 1);
	KUNIT_EXPECT_EQ(test, layout->state, c->final_state);
}

static void gap_mode_pauses_in_every_pass(struct kunit *test)
{
	struct gnled_layout *layout = create_line(test, "8 8 8", GNLED_SCROLL_GAP);

	/* A pass has two steps of pause, and one step for each character and each added space. */
	gnled_test_set_text(test, layout, "ACEF");
	scroll(test, layout, 2 * (2 + 4 + 3) - 1);
	KUNIT_EXPECT_EQ(test, layout->passes, 1);

	scroll(test, layout, 1);
	KUNIT_EXPECT_EQ(test, layout->passes, 2);
}

static const struct static_case {
	const char *name;
	const char *digits;
	enum gnled_scroll_mode mode;
	const char *text;
	const char *shown;
	unsigned int passes;
} static_cases[] = {
	{
		.name = "never replaces a long text on digits with dashes",
		.digits = "8 8 8", .mode = GNLED_SCROLL_NEVER, .text = "1234", .shown = "---",
	}, {
		.name = "never replaces a long text on a matrix with dashes",
		.mode = GNLED_SCROLL_NEVER, .text = "ab", .shown = "#.#.",
	}, {
		.name = "wrap leaves a text that fills the line in place",
		.digits = "8 8 8", .mode = GNLED_SCROLL_WRAP, .text = "123", .shown = "123",
	}, {
		.name = "once counts a text that fits as one pass",
		.digits = "8 8 8", .mode = GNLED_SCROLL_ONCE, .text = "12", .shown = "12 ",
		.passes = 1,
	},
};

KUNIT_ARRAY_PARAM_DESC(static, static_cases, name);

static void static_content_does_not_scroll(struct kunit *test)
{
	const struct static_case *c = test->param_value;
	struct gnled_layout *layout = create_line(test, c->digits, c->mode);

	KUNIT_EXPECT_FALSE(test, gnled_test_set_text(test, layout, c->text));
	KUNIT_EXPECT_STREQ(test, gnled_test_shown(test, layout), c->shown);
	KUNIT_EXPECT_EQ(test, layout->state, GNLED_STATIC);
	KUNIT_EXPECT_EQ(test, layout->passes, c->passes);
}

/*
 * Two texts have the same shape if they differ only in their numerals, or in a
 * space that replaces a colon. In each case, @old scrolls for @steps and is
 * then replaced by @new.
 */
static const struct shape_case {
	const char *name;
	const char *digits;
	enum gnled_scroll_mode mode;
	const char *old;
	unsigned int steps;
	const char *new;
	const char *shown;
	bool restarts;
} shape_cases[] = {
	{
		.name = "new numerals keep the scroll position",
		.digits = "8 8 8", .old = "A123", .steps = 1, .new = "A456", .shown = "456",
	}, {
		.name = "a new letter restarts the scrolling",
		.digits = "8 8 8", .old = "A123", .steps = 1, .new = "C123", .shown = "C12",
		.restarts = true,
	}, {
		.name = "a letter in place of a numeral restarts the scrolling",
		.digits = "8 8 8", .old = "A123", .steps = 1, .new = "A12F", .shown = "A12",
		.restarts = true,
	}, {
		.name = "an added letter restarts the scrolling",
		.digits = "8 8 8", .old = "ACEF", .steps = 1, .new = "ACEFA", .shown = "ACE",
		.restarts = true,
	}, {
		.name = "a text that has ended in once mode starts again",
		.digits = "8 8 8", .mode = GNLED_SCROLL_ONCE,
		.old = "A123", .steps = 1, .new = "A456", .shown = "A45",
		.restarts = true,
	}, {
		.name = "new numerals keep a static position",
		.digits = "bc 8 8", .old = "23", .new = "12", .shown = " 12",
	}, {
		.name = "a text of another shape is aligned again",
		.digits = "bc 8 8", .old = "23", .new = "1A", .shown = "1A ",
	}, {
		.name = "a number moves if its position would show it wrongly",
		.digits = "bc 8 8", .old = "12", .new = "23", .shown = " 23",
	}, {
		.name = "a space switches a colon off and occupies no digit",
		.digits = "8: 8 8", .old = "1:2", .new = "1 3", .shown = "13 ",
	}, {
		.name = "an unknown character does not switch a colon off",
		.digits = "8: 8 8", .old = "1:2", .new = "1·3", .shown = "1 3",
	}, {
		.name = "a space does not switch a colon off if the rest has changed",
		.digits = "8: 8 8", .old = "1:2", .new = "1 A", .shown = "1 A",
	}, {
		.name = "a space does not switch a point off",
		.digits = "8.: 8 8", .old = "1.2", .new = "1 3", .shown = "1 3",
	}, {
		.name = "a shorter text does not have the same shape",
		.digits = "8: 8 8", .old = "1:23", .new = "1 3", .shown = "1 3",
	}, {
		.name = "an unknown character has the shape of a space",
		.digits = "bc 8 8 8", .old = "2 3", .new = "1·3", .shown = " 1 3",
	}, {
		.name = "a space switches off the underscore that stood for a colon",
		.digits = "8 8 8", .old = "1:2", .new = "1 3", .shown = "1 3",
	}, {
		.name = "a space in place of a colon keeps the scroll position",
		.digits = "8: 8:", .old = "12:34", .steps = 1, .new = "12 35", .shown = "23",
	}, {
		.name = "a space on a matrix is as wide as the colon that it replaces",
		.old = ":a", .new = " a", .shown = "...#",
	},
};

KUNIT_ARRAY_PARAM_DESC(shape, shape_cases, name);

static void expect_replacement(struct kunit *test, const struct shape_case *c)
{
	struct gnled_layout *layout = create_line(test, c->digits, c->mode);

	gnled_test_set_text(test, layout, c->old);
	scroll(test, layout, c->steps);

	KUNIT_EXPECT_EQ(test, gnled_test_set_text(test, layout, c->new), c->restarts);
	KUNIT_EXPECT_STREQ(test, gnled_test_shown(test, layout), c->shown);
}

static void text_of_the_same_shape_keeps_its_position(struct kunit *test)
{
	expect_replacement(test, test->param_value);
}

/* In these cases, @new differs from @old in the length or the form of a number. */
static const struct shape_case number_cases[] = {
	{
		.name = "less padding keeps the position",
		.digits = "8 8 8", .old = "CA  9 F", .steps = 3, .new = "CA 10 F", .shown = "10 ",
	}, {
		.name = "a longer number keeps the position within it",
		.digits = "8 8 8", .old = "12345", .steps = 2, .new = "123456", .shown = "345",
	}, {
		.name = "a longer number does not move the letters after it",
		.digits = "8 8 8", .old = "9ACEF", .steps = 2, .new = "100ACEF", .shown = "CEF",
	}, {
		.name = "a shorter number does not move the letters after it",
		.digits = "8 8 8", .old = "100ACEF", .steps = 4, .new = "9ACEF", .shown = "CEF",
	}, {
		.name = "a position at the start stays there",
		.digits = "8. 8. 8.", .old = "1234", .steps = 0, .new = ".1234", .shown = " .12",
	}, {
		.name = "a point whose digit has scrolled out is skipped",
		.digits = "8. 8. 8.", .old = "12345", .steps = 1, .new = "1.2345", .shown = "234",
	}, {
		.name = "a point that needs its own digit is not skipped",
		.digits = "8 8 8", .old = "12345", .steps = 1, .new = "1.2345", .shown = "_23",
	}, {
		.name = "a point is skipped according to the first digit that scrolls",
		.digits = "bc 8. 8.", .old = "23456", .steps = 1, .new = "2.3456", .shown = " 34",
	}, {
		.name = "a position beyond a shorter number becomes the space after it",
		.digits = "8 8 8", .old = "123456", .steps = 5, .new = "1234", .shown = " 12",
	}, {
		.name = "a position beyond the text becomes its start",
		.digits = "8 8 8", .old = "A12345", .steps = 5, .new = "A1234", .shown = "A12",
	}, {
		.name = "a position in the gap stays in the gap",
		.digits = "8 8 8", .mode = GNLED_SCROLL_GAP,
		.old = "1234", .steps = 2 + 5, .new = "56789", .shown = "  5",
	}, {
		.name = "once mode continues towards the new end",
		.digits = "8 8 8", .mode = GNLED_SCROLL_ONCE,
		.old = "12345", .steps = 1, .new = "123456", .shown = "234",
	}, {
		.name = "once mode shows the end if the position is past it",
		.digits = "8 8 8", .mode = GNLED_SCROLL_ONCE,
		.old = "1234567", .steps = 3, .new = "1234", .shown = "234",
	}, {
		.name = "a text that has ended in once mode starts again",
		.digits = "8 8 8", .mode = GNLED_SCROLL_ONCE,
		.old = "1234", .steps = 1, .new = "12345", .shown = "123",
		.restarts = true,
	}, {
		.name = "a new letter beside a longer number restarts the scrolling",
		.digits = "8 8 8", .old = "A123", .steps = 1, .new = "C1234", .shown = "C12",
		.restarts = true,
	}, {
		.name = "a number that now fits is static",
		.digits = "8 8 8", .old = "1234", .steps = 2, .new = "12", .shown = "12 ",
	}, {
		.name = "a static number of another length is aligned again",
		.digits = "bc 8 8", .old = "23", .new = "1", .shown = "1  ",
	}, {
		.name = "a matrix keeps the column within the glyph",
		.old = "1ba", .steps = 5, .new = "11ba", .shown = "##.#",
	}, {
		.name = "a matrix can stay on the empty column after a narrower glyph",
		.old = "11b", .steps = 1, .new = "-11b", .shown = ".###",
	}, {
		.name = "a matrix skips a glyph that is too narrow for the column",
		.old = "11b", .steps = 2, .new = "-11b", .shown = "###.",
	},
};

KUNIT_ARRAY_PARAM_DESC(number, number_cases, name);

static void scrolling_continues_if_only_numbers_change(struct kunit *test)
{
	expect_replacement(test, test->param_value);
}

/* The text is replaced twice between steps, as it is by a program that writes often. */
static void frequent_updates_do_not_stop_the_scrolling(struct kunit *test)
{
	struct gnled_layout *layout = create_line(test, "8. 8. 8. 8.", GNLED_SCROLL_WRAP);
	char *shown = gnled_test_string(test);
	unsigned int steps;

	for (steps = 0; steps < 8; steps++) {
		gnled_test_set_text(test, layout, "12345.62");
		gnled_test_set_text(test, layout, "12345.6");
		gnled_test_append(shown, "|", "%s", gnled_test_shown(test, layout));
		scroll(test, layout, 1);
	}

	KUNIT_EXPECT_STREQ(test, shown, "1234|2345.|345.6|45.6 |5.6 1|6 12| 123|1234");
}

static void new_number_does_not_change_the_pause(struct kunit *test)
{
	struct gnled_layout *layout = create_line(test, "8 8 8", GNLED_SCROLL_GAP);

	gnled_test_set_text(test, layout, "1234");
	scroll(test, layout, 1);
	gnled_test_set_text(test, layout, "12345");

	scroll(test, layout, 1);
	KUNIT_EXPECT_STREQ(test, gnled_test_shown(test, layout), "123");
	scroll(test, layout, 1);
	KUNIT_EXPECT_STREQ(test, gnled_test_shown(test, layout), "234");
}

static void unlit_colon_can_stay_off_and_light_again(struct kunit *test)
{
	struct gnled_layout *layout = create_line(test, "8 8: 8 8", GNLED_SCROLL_WRAP);

	gnled_test_set_text(test, layout, "1:2");
	gnled_test_set_text(test, layout, "1 3");
	gnled_test_set_text(test, layout, "1 4");
	KUNIT_EXPECT_STREQ(test, gnled_test_shown(test, layout), " 14 ");

	gnled_test_set_text(test, layout, "1:5");
	KUNIT_EXPECT_STREQ(test, gnled_test_shown(test, layout), " 1:5 ");
}

static void new_text_resets_the_pass_count(struct kunit *test)
{
	struct gnled_layout *layout = create_line(test, "8 8", GNLED_SCROLL_WRAP);

	gnled_test_set_text(test, layout, "A1C");
	scroll(test, layout, 3);
	KUNIT_ASSERT_EQ(test, layout->passes, 1);

	gnled_test_set_text(test, layout, "A2C");
	KUNIT_EXPECT_EQ(test, layout->passes, 0);
}

static void redraw_applies_a_new_alignment(struct kunit *test)
{
	struct gnled_layout *layout = create_line(test, "8 8 8", GNLED_SCROLL_WRAP);

	gnled_test_set_text(test, layout, "1");
	layout->align = GNLED_ALIGN_RIGHT;

	KUNIT_EXPECT_FALSE(test, gnled_layout_redraw(layout));
	KUNIT_EXPECT_STREQ(test, gnled_test_shown(test, layout), "  1");
}

static void only_rewind_resets_the_scroll_position(struct kunit *test)
{
	struct gnled_layout *layout = create_line(test, "8 8 8", GNLED_SCROLL_WRAP);

	gnled_test_set_text(test, layout, "ACEF");
	scroll(test, layout, 5);

	KUNIT_EXPECT_FALSE(test, gnled_layout_redraw(layout));
	KUNIT_EXPECT_STREQ(test, gnled_test_shown(test, layout), "CEF");
	KUNIT_EXPECT_EQ(test, layout->passes, 1);

	KUNIT_EXPECT_TRUE(test, gnled_layout_rewind(layout));
	KUNIT_EXPECT_STREQ(test, gnled_test_shown(test, layout), "ACE");
	KUNIT_EXPECT_EQ(test, layout->passes, 0);
}

static const struct static_case timeout_cases[] = {
	{
		.name = "a static text on digits is replaced with its marks",
		.digits = "8.: 8 8", .text = "1.:2", .shown = "---",
	}, {
		.name = "a scrolling text on digits stops",
		.digits = "8 8 8", .text = "1234", .shown = "---",
	}, {
		.name = "an empty line shows dashes too",
		.digits = "8 8 8", .text = "", .shown = "---",
	}, {
		.name = "a digit that has no dash becomes blank",
		.digits = "bc 8 8", .text = "123", .shown = " --",
	}, {
		.name = "a matrix shows dashes",
		.text = "b", .shown = "#.#.",
	}, {
		.name = "once counts the dashes as one pass",
		.digits = "8 8 8", .mode = GNLED_SCROLL_ONCE, .text = "1234", .shown = "---",
		.passes = 1,
	},
};

KUNIT_ARRAY_PARAM_DESC(timeout, timeout_cases, name);

static void timeout_shows_dashes_until_the_next_text(struct kunit *test)
{
	const struct static_case *c = test->param_value;
	struct gnled_layout *layout = create_line(test, c->digits, c->mode);
	const char *before;

	gnled_test_set_text(test, layout, c->text);
	before = gnled_test_shown(test, layout);

	gnled_layout_time_out(layout);
	KUNIT_EXPECT_STREQ(test, gnled_test_shown(test, layout), c->shown);
	KUNIT_EXPECT_EQ(test, layout->string.count, 0);
	KUNIT_EXPECT_EQ(test, layout->state, GNLED_STATIC);
	KUNIT_EXPECT_EQ(test, layout->passes, c->passes);

	KUNIT_EXPECT_FALSE(test, gnled_layout_rewind(layout));
	KUNIT_EXPECT_STREQ(test, gnled_test_shown(test, layout), c->shown);

	gnled_test_set_text(test, layout, c->text);
	KUNIT_EXPECT_STREQ(test, gnled_test_shown(test, layout), before);
}

static void bitmap_and_timeout_replace_each_other(struct kunit *test)
{
	struct gnled_layout *layout = create_line(test, NULL, GNLED_SCROLL_WRAP);
	const unsigned long dots = BIT(1);

	gnled_layout_set_bitmap(layout, &dots);
	gnled_layout_time_out(layout);
	KUNIT_EXPECT_STREQ(test, gnled_test_shown(test, layout), "#.#.");

	gnled_layout_set_bitmap(layout, &dots);
	KUNIT_EXPECT_STREQ(test, gnled_test_shown(test, layout), ".#..");
}

/* In each case, the text scrolls for @steps on the matrix, and then @glyph is defined. */
static const struct font_case {
	const char *name;
	const char *text;
	unsigned int steps;
	const char *glyph;
	const char *shown;
	enum gnled_scroll_state state;
} font_cases[] = {
	{
		.name = "a narrower glyph after the end leaves the end visible",
		.text = "aaaaab", .steps = 9, .glyph = "b ##", .shown = "#.##",
		.state = GNLED_ENDED,
	}, {
		.name = "a wider glyph after the end leaves the end visible",
		.text = "ab", .steps = 1, .glyph = "b ##..##", .shown = "..##",
		.state = GNLED_ENDED,
	}, {
		.name = "a narrower glyph ends the text if the position is then past its end",
		.text = "aabb", .steps = 6, .glyph = "b #", .shown = ".#.#",
		.state = GNLED_ENDED,
	}, {
		.name = "a new glyph before the end keeps the text scrolling",
		.text = "abb", .steps = 2, .glyph = "b #.#", .shown = "#.#.",
		.state = GNLED_SCROLLING,
	},
};

KUNIT_ARRAY_PARAM_DESC(font, font_cases, name);

static void once_mode_finds_the_end_again_in_a_new_font(struct kunit *test)
{
	const struct font_case *c = test->param_value;
	struct gnled_layout *layout = create_line(test, NULL, GNLED_SCROLL_ONCE);

	gnled_test_set_text(test, layout, c->text);
	scroll(test, layout, c->steps);
	gnled_test_add_glyphs(test, &layout->font, c->glyph);

	KUNIT_EXPECT_FALSE(test, gnled_layout_redraw(layout));
	KUNIT_EXPECT_STREQ(test, gnled_test_shown(test, layout), c->shown);
	KUNIT_EXPECT_EQ(test, layout->state, c->state);
	KUNIT_EXPECT_EQ(test, layout->passes, c->state == GNLED_ENDED);
}

static struct kunit_case scroll_test_cases[] = {
	KUNIT_CASE_PARAM(one_pass_shows_every_position, pass_gen_params),
	KUNIT_CASE(gap_mode_pauses_in_every_pass),
	KUNIT_CASE_PARAM(static_content_does_not_scroll, static_gen_params),
	KUNIT_CASE_PARAM(text_of_the_same_shape_keeps_its_position, shape_gen_params),
	KUNIT_CASE_PARAM(scrolling_continues_if_only_numbers_change, number_gen_params),
	KUNIT_CASE(frequent_updates_do_not_stop_the_scrolling),
	KUNIT_CASE(new_number_does_not_change_the_pause),
	KUNIT_CASE(unlit_colon_can_stay_off_and_light_again),
	KUNIT_CASE(new_text_resets_the_pass_count),
	KUNIT_CASE(redraw_applies_a_new_alignment),
	KUNIT_CASE(only_rewind_resets_the_scroll_position),
	KUNIT_CASE_PARAM(timeout_shows_dashes_until_the_next_text, timeout_gen_params),
	KUNIT_CASE(bitmap_and_timeout_replace_each_other),
	KUNIT_CASE_PARAM(once_mode_finds_the_end_again_in_a_new_font, font_gen_params),
	{ }
};

static struct kunit_suite scroll_test_suite = {
	.name = "gnled_display_scroll",
	.test_cases = scroll_test_cases,
};

kunit_test_suite(scroll_test_suite);
