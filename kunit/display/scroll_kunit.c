// SPDX-License-Identifier: GPL-2.0
/*
 * Tests the four scroll modes on digits and on a matrix, and what happens to the
 * position of a text when the text or its font changes.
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
		gnled_test_add_glyphs(test, &layout->font, "a #\nb ###\n- #\n: ##\nU+20 .");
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

static void text_of_the_same_shape_keeps_its_position(struct kunit *test)
{
	const struct shape_case *c = test->param_value;
	struct gnled_layout *layout = create_line(test, c->digits, c->mode);

	gnled_test_set_text(test, layout, c->old);
	scroll(test, layout, c->steps);

	KUNIT_EXPECT_EQ(test, gnled_test_set_text(test, layout, c->new), c->restarts);
	KUNIT_EXPECT_STREQ(test, gnled_test_shown(test, layout), c->shown);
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
	KUNIT_CASE(unlit_colon_can_stay_off_and_light_again),
	KUNIT_CASE(new_text_resets_the_pass_count),
	KUNIT_CASE(redraw_applies_a_new_alignment),
	KUNIT_CASE(only_rewind_resets_the_scroll_position),
	KUNIT_CASE_PARAM(once_mode_finds_the_end_again_in_a_new_font, font_gen_params),
	{ }
};

static struct kunit_suite scroll_test_suite = {
	.name = "gnled_display_scroll",
	.test_cases = scroll_test_cases,
};

kunit_test_suite(scroll_test_suite);
