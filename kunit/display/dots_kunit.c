// SPDX-License-Identifier: GPL-2.0
/* Tests how a static text or a bitmap is drawn on a dot matrix. */

#include "layout.h"

#define GLYPHS	"a #\nb ## #.\nc # # #\n- ##"

/* In these cases, the matrix has three rows and the glyphs above. */
static const struct text_case {
	const char *name;
	unsigned int width;
	enum gnled_align align;
	const char *text;
	const char *shown;
} text_cases[] = {
	{
		.name = "one empty column separates two glyphs",
		.width = 4, .text = "cc", .shown = "#.#. #.#. #.#.",
	}, {
		.name = "a short glyph is centred vertically",
		.width = 2, .text = "a", .shown = ".. #. ..",
	}, {
		.name = "an odd empty row goes below the glyph",
		.width = 2, .text = "b", .shown = "## #. ..",
	}, {
		.name = "the last glyph needs no empty column",
		.width = 4, .text = "cb", .shown = "#.## #.#. #...",
	}, {
		.name = "right alignment reaches the last column",
		.width = 4, .align = GNLED_ALIGN_RIGHT, .text = "b", .shown = "..## ..#. ....",
	}, {
		.name = "centring puts an odd empty column on the right",
		.width = 4, .align = GNLED_ALIGN_CENTER, .text = "c", .shown = ".#.. .#.. .#..",
	}, {
		.name = "a text that is one column too wide becomes dashes",
		.width = 5, .text = "ccb", .shown = "..... ##.## .....",
	}, {
		.name = "only whole dashes follow the first",
		.width = 4, .text = "ccb", .shown = ".... ##.. ....",
	}, {
		.name = "the first dash is drawn even if it is clipped",
		.width = 1, .text = "b", .shown = ". # .",
	},
};

KUNIT_ARRAY_PARAM_DESC(text, text_cases, name);

static void static_text_is_drawn_whole_or_as_dashes(struct kunit *test)
{
	const struct text_case *c = test->param_value;
	struct gnled_layout *layout = gnled_test_matrix(test, c->width, 3);

	layout->align = c->align;
	layout->mode = GNLED_SCROLL_NEVER;
	gnled_test_add_glyphs(test, &layout->font, GLYPHS);

	KUNIT_EXPECT_FALSE(test, gnled_test_set_text(test, layout, c->text));
	KUNIT_EXPECT_STREQ(test, gnled_test_shown(test, layout), c->shown);
}

static void builtin_font_is_used_by_default(struct kunit *test)
{
	struct gnled_layout *layout = gnled_test_matrix(test, 9, 5);

	gnled_test_set_text(test, layout, "1.2");

	KUNIT_EXPECT_STREQ(test, gnled_test_shown(test, layout),
			   ".#....### ##......# .#....### .#....#.. ###.#.###");
}

static void num_chars_counts_the_numerals_that_fit(struct kunit *test)
{
	struct gnled_layout *layout = gnled_test_matrix(test, 15, 8);

	KUNIT_EXPECT_EQ(test, gnled_layout_num_chars(layout), 4);
	KUNIT_EXPECT_EQ(test, gnled_layout_num_chars(gnled_test_matrix(test, 14, 8)), 3);
	KUNIT_EXPECT_EQ(test, gnled_layout_num_chars(gnled_test_digits(test, "8 8")), 2);

	gnled_test_add_glyphs(test, &layout->font, "0 #######");
	KUNIT_EXPECT_EQ(test, gnled_layout_num_chars(layout), 2);
}

static void bitmap_stays_until_the_next_text(struct kunit *test)
{
	struct gnled_layout *layout = gnled_test_matrix(test, 2, 2);
	const unsigned long dots = BIT(0) | BIT(3);

	KUNIT_ASSERT_TRUE(test, gnled_test_set_text(test, layout, "scrolling"));

	gnled_layout_set_bitmap(layout, &dots);
	KUNIT_EXPECT_EQ(test, layout->state, GNLED_STATIC);
	KUNIT_EXPECT_STREQ(test, gnled_test_shown(test, layout), "#. .#");

	KUNIT_EXPECT_FALSE(test, gnled_layout_rewind(layout));
	KUNIT_EXPECT_STREQ(test, gnled_test_shown(test, layout), "#. .#");

	gnled_test_set_text(test, layout, "");
	KUNIT_EXPECT_STREQ(test, gnled_test_shown(test, layout), ".. ..");
}

static struct kunit_case dots_test_cases[] = {
	KUNIT_CASE_PARAM(static_text_is_drawn_whole_or_as_dashes, text_gen_params),
	KUNIT_CASE(builtin_font_is_used_by_default),
	KUNIT_CASE(num_chars_counts_the_numerals_that_fit),
	KUNIT_CASE(bitmap_stays_until_the_next_text),
	{ }
};

static struct kunit_suite dots_test_suite = {
	.name = "gnled_display_dots",
	.test_cases = dots_test_cases,
};

kunit_test_suite(dots_test_suite);
