// SPDX-License-Identifier: GPL-2.0
/*
 * Tests the parser of the blink attribute, and which parts of a line go dark for
 * each value. blinker_kunit.c tests when a display sends those changes.
 */

#include "layout.h"

/* This character is invisible in an editor, so it is written as UTF-8 bytes. */
#define COMBINING_ACUTE	"\xcc\x81"

/* Returns the numbers of the set bits, such as "0,3-4". */
static const char *list_of(struct kunit *test, const unsigned long *bits)
{
	char *list = gnled_test_string(test);

	gnled_test_append(list, "", "%*pbl", GNLED_MESSAGE_MAX, bits);
	return list;
}

static void parse(struct kunit *test, const char *value, struct gnled_blink *blink)
{
	memset(blink, 0, sizeof(*blink));
	KUNIT_ASSERT_EQ(test, gnled_parse_blink(value, strlen(value), blink), 0);
}

/* A case with @positions must give the mode GNLED_BLINK_LIST. */
static const struct parse_case {
	const char *name;
	const char *text;
	enum gnled_blink_mode mode;
	const char *positions;
	int error;
} parse_cases[] = {
	{ .name = "none is a name", .text = "none", .mode = GNLED_BLINK_NONE },
	{ .name = "all is a name", .text = " all\r\n", .mode = GNLED_BLINK_ALL },
	{ .name = "colons is a name", .text = "colons", .mode = GNLED_BLINK_COLONS },
	{ .name = "0 is a position", .text = "0\n", .positions = "0" },
	{ .name = "a range includes both ends", .text = "3-5", .positions = "3-5" },
	{ .name = "items may overlap in any order", .text = "9,2-4 3;0", .positions = "0,2-4,9" },
	{ .name = "1023 is the last position", .text = "1023,1024", .positions = "1023" },
	{ .name = "the widest range is cut", .text = "0-4294967295", .positions = "0-1023" },
	{ .name = "a list of only dropped positions is none", .text = "1024,4294967295" },
	{ .name = "a number beyond 32 bits is rejected", .text = "1,4294967296", .error = -ERANGE },
	{ .name = "a backward range is rejected", .text = "4-3", .error = -EINVAL },
	{ .name = "a range without an end is rejected", .text = "3-", .error = -EINVAL },
	{ .name = "a letter after a number is rejected", .text = "1,3a", .error = -EINVAL },
	{ .name = "a name in a list is rejected", .text = "colons,1", .error = -EINVAL },
	{ .name = "an abbreviation is rejected", .text = "colon", .error = -EINVAL },
	{ .name = "an empty list is rejected", .text = " ,\n", .error = -EINVAL },
};

KUNIT_ARRAY_PARAM_DESC(parse, parse_cases, name);

static void parse_blink_accepts_a_name_or_a_list(struct kunit *test)
{
	const struct parse_case *c = test->param_value;
	struct gnled_blink *blink = gnled_test_zalloc(test, sizeof(*blink));

	KUNIT_ASSERT_EQ(test, gnled_parse_blink(c->text, strlen(c->text), blink), c->error);
	if (c->error)
		return;

	KUNIT_EXPECT_EQ(test, blink->mode, c->positions ? GNLED_BLINK_LIST : c->mode);
	KUNIT_EXPECT_STREQ(test, list_of(test, blink->positions), c->positions ?: "");
}

static void parse_blink_rejects_utf16(struct kunit *test)
{
	static const char utf16[] = { 0xff, 0xfe, '1', 0 };
	struct gnled_blink blink = { };

	KUNIT_EXPECT_EQ(test, gnled_parse_blink(utf16, sizeof(utf16), &blink), -EILSEQ);
}

/* @chars lists the characters that blink. The font has the custom glyph U+2109. */
static const struct select_case {
	const char *name;
	const char *blink;
	const char *text;
	const char *chars;
} select_cases[] = {
	{ .name = "none selects nothing", .blink = "none", .text = "1:2", .chars = "" },
	{ .name = "all selects every character", .blink = "all", .text = "1:…", .chars = "0-4" },
	{ .name = "colons selects no point", .blink = "colons", .text = ":1.2:;", .chars = "0,4" },
	{ .name = "a wide colon is a colon", .blink = "colons", .text = "℃：", .chars = "2" },
	{ .name = "a list selects no other colon", .blink = "0,3", .text = "1.:2", .chars = "0,3" },
	{ .name = "a range may pass the end", .blink = "1-9", .text = "ab", .chars = "1" },
	{ .name = "a position is not a byte", .blink = "2", .text = "é😀ab", .chars = "2" },
	{ .name = "an invalid byte counts", .blink = "2", .text = "\xe2\x82x", .chars = "2" },
	{ .name = "an ellipsis blinks as a whole", .blink = "1", .text = "a…b", .chars = "1-3" },
	{ .name = "an ellipsis is one position", .blink = "2", .text = "a…b", .chars = "4" },
	{ .name = "a custom glyph is one character", .blink = "1", .text = "℉a", .chars = "1" },
	{
		.name = "a combining accent is a position without a character",
		.blink = "1,3", .text = "e" COMBINING_ACUTE "xyz", .chars = "2",
	}, {
		.name = "an accent combines with the last character of a replacement",
		.blink = "2", .text = "℃" COMBINING_ACUTE "x", .chars = "2",
	}, {
		.name = "an accent that cannot combine has a character",
		.blink = "2", .text = "1" COMBINING_ACUTE "x", .chars = "2",
	},
};

KUNIT_ARRAY_PARAM_DESC(select, select_cases, name);

static void select_maps_code_points_to_characters(struct kunit *test)
{
	const struct select_case *c = test->param_value;
	DECLARE_BITMAP(blinking, GNLED_MESSAGE_MAX);
	struct gnled_font font = { .rows = 1 };
	struct gnled_blink blink;

	gnled_test_add_glyphs(test, &font, "U+2109 #");
	parse(test, c->blink, &blink);
	bitmap_fill(blinking, GNLED_MESSAGE_MAX);
	gnled_blink_select(&blink, gnled_test_text(c->text), &font, blinking);

	KUNIT_EXPECT_STREQ(test, list_of(test, blinking), c->chars);
}

/*
 * Returns the row of digits that gnled_test_digits() creates from @digits. If
 * @digits is NULL, returns a matrix of one row and six columns instead.
 */
static struct gnled_layout *create_line(struct kunit *test, const char *digits)
{
	struct gnled_layout *layout;

	if (digits)
		return gnled_test_digits(test, digits);

	layout = gnled_test_matrix(test, 6, 1);
	gnled_test_add_glyphs(test, &layout->font, "a #\nb ###\n: ##\n- ##");
	return layout;
}

/* Applies a value of the blink attribute to a line that shows @text. */
static void set_blink(struct kunit *test, struct gnled_layout *layout, const char *text,
		      const char *value)
{
	parse(test, value, &layout->blink);
	gnled_blink_select(&layout->blink, gnled_test_text(text), &layout->font, layout->blinking);
	gnled_layout_update_blink(layout);
}

/* The text scrolls for @steps. @on and @off are what the line then shows in turn. */
static const struct draw_case {
	const char *name;
	const char *digits;
	enum gnled_scroll_mode mode;
	const char *text;
	const char *blink;
	unsigned int steps;
	const char *on;
	const char *off;
} draw_cases[] = {
	{
		.name = "all hides the segments and both marks",
		.digits = "8.: 8", .text = "1.:2", .blink = "all", .on = "1.:2", .off = "  ",
	}, {
		.name = "a numeral blinks without its marks",
		.digits = "8.: 8", .text = "1.:2", .blink = "0", .on = "1.:2", .off = " .:2",
	}, {
		.name = "a point blinks without its digit and its colon",
		.digits = "8.: 8", .text = "1.:2", .blink = "1", .on = "1.:2", .off = "1:2",
	}, {
		.name = "a colon blinks without its digit and its point",
		.digits = "8.: 8", .text = "1.:2", .blink = "colons", .on = "1.:2", .off = "1.2",
	}, {
		.name = "points and colons count as positions",
		.digits = "8.: 8", .text = "1.:2", .blink = "3", .on = "1.:2", .off = "1.: ",
	}, {
		.name = "a colon that is drawn with a point blinks",
		.digits = "8. 8. 8", .text = "1:2.3", .blink = "colons",
		.on = "1.2.3", .off = "12.3",
	}, {
		.name = "a colon that is drawn as an underscore blinks",
		.digits = "8 8 8", .text = "1:2", .blink = "colons", .on = "1_2", .off = "1 2",
	}, {
		.name = "a leading point blinks on its own digit",
		.digits = "8. 8", .text = ".5", .blink = "0", .on = " .5", .off = " 5",
	}, {
		.name = "a position refers to the text and not to the digit",
		.digits = "bc 8 8", .text = "23", .blink = "0", .on = " 23", .off = "  3",
	}, {
		.name = "a space that stands for a colon keeps its position",
		.digits = "8: 8 8", .text = "1 23", .blink = "2", .on = "123", .off = "1 3",
	}, {
		.name = "a blinking character scrolls with the text",
		.digits = "8 8 8", .text = "ACEF", .blink = "2", .steps = 1,
		.on = "CEF", .off = "C F",
	}, {
		.name = "the repeated start of a scrolling text blinks",
		.digits = "8 8 8", .text = "ACEF", .blink = "0", .steps = 3,
		.on = "FAC", .off = "F C",
	}, {
		.name = "a text that has ended in once mode blinks",
		.digits = "8 8 8", .mode = GNLED_SCROLL_ONCE, .text = "ACEF", .blink = "3",
		.steps = 1, .on = "CEF", .off = "CE ",
	}, {
		.name = "the dashes for an overflow on digits do not blink",
		.digits = "8 8", .mode = GNLED_SCROLL_NEVER, .text = "123", .blink = "all",
		.on = "--", .off = "--",
	}, {
		.name = "a hidden glyph keeps its width",
		.text = "a:a", .blink = "colons", .on = "#.##.#", .off = "#....#",
	}, {
		.name = "a glyph that is partly visible blinks",
		.text = "bab", .blink = "0", .steps = 1, .on = "##.#.#", .off = "...#.#",
	}, {
		.name = "the repeated start of a scrolling text on a matrix blinks",
		.text = "abb", .blink = "0", .steps = 6, .on = "###.#.", .off = "###...",
	}, {
		.name = "the dashes for an overflow on a matrix do not blink",
		.mode = GNLED_SCROLL_NEVER, .text = "bb", .blink = "all",
		.on = "##.##.", .off = "##.##.",
	},
};

KUNIT_ARRAY_PARAM_DESC(draw, draw_cases, name);

static void expect_blinking(struct kunit *test, const struct draw_case *c, bool blink_first)
{
	struct gnled_layout *layout = create_line(test, c->digits);
	unsigned int step;

	layout->mode = c->mode;
	if (blink_first)
		set_blink(test, layout, "", c->blink);

	gnled_test_set_text(test, layout, c->text);
	for (step = 0; step < c->steps; step++)
		gnled_layout_step(layout);

	if (!blink_first)
		set_blink(test, layout, c->text, c->blink);

	KUNIT_EXPECT_STREQ(test, gnled_test_shown(test, layout), c->on);
	KUNIT_EXPECT_STREQ(test, gnled_test_steady(test, layout), c->off);

	set_blink(test, layout, c->text, "none");
	KUNIT_EXPECT_STREQ(test, gnled_test_steady(test, layout), c->on);
}

static void same_parts_blink_whichever_is_set_first(struct kunit *test)
{
	expect_blinking(test, test->param_value, true);
	expect_blinking(test, test->param_value, false);
}

/* After "23", the text "12" stays on the last two digits, although it would fit further left. */
static void new_value_does_not_move_a_static_text(struct kunit *test)
{
	struct gnled_layout *layout = create_line(test, "bc 8 8");

	gnled_test_set_text(test, layout, "23");
	gnled_test_set_text(test, layout, "12");
	set_blink(test, layout, "12", "1");

	KUNIT_EXPECT_STREQ(test, gnled_test_steady(test, layout), " 1 ");
}

/* A trailing newline is selected like any code point, but has no character on the line. */
static void spaces_after_a_scrolling_text_do_not_blink(struct kunit *test)
{
	struct gnled_layout *layout = create_line(test, NULL);
	unsigned int step;

	gnled_test_add_glyphs(test, &layout->font, "U+20 #\n1 ###");
	set_blink(test, layout, "", "all");
	gnled_test_set_text(test, layout, "11\n");
	for (step = 0; step < 4; step++)
		gnled_layout_step(layout);

	KUNIT_EXPECT_STREQ(test, gnled_test_steady(test, layout), "....#.");
}

static void blinking_body_includes_every_segment(struct kunit *test)
{
	const u32 segments = GENMASK(15, 0);

	KUNIT_EXPECT_EQ(test, gnled_steady_parts(segments | GNLED_BLINK_BODY), 0);
	KUNIT_EXPECT_EQ(test, gnled_steady_parts(segments | GNLED_BLINK_POINT | GNLED_BLINK_COLON),
			segments);
}

static void bitmap_blinks_only_as_a_whole(struct kunit *test)
{
	struct gnled_layout *layout = gnled_test_matrix(test, 2, 2);
	const unsigned long dots = BIT(0) | BIT(3);

	set_blink(test, layout, "", "all");
	gnled_layout_set_bitmap(layout, &dots);
	KUNIT_EXPECT_STREQ(test, gnled_test_shown(test, layout), "#. .#");
	KUNIT_EXPECT_STREQ(test, gnled_test_steady(test, layout), ".. ..");

	set_blink(test, layout, "", "0-3");
	KUNIT_EXPECT_STREQ(test, gnled_test_steady(test, layout), "#. .#");

	set_blink(test, layout, "", "colons");
	KUNIT_EXPECT_STREQ(test, gnled_test_steady(test, layout), "#. .#");

	set_blink(test, layout, "", "all");
	KUNIT_EXPECT_STREQ(test, gnled_test_steady(test, layout), ".. ..");
}

static void dashes_for_a_timeout_do_not_blink(struct kunit *test)
{
	struct gnled_layout *layout = create_line(test, "8 8");

	set_blink(test, layout, "", "all");
	gnled_test_set_text(test, layout, "12");
	gnled_layout_time_out(layout);
	KUNIT_EXPECT_STREQ(test, gnled_test_steady(test, layout), "--");

	set_blink(test, layout, "", "0-1");
	KUNIT_EXPECT_STREQ(test, gnled_test_steady(test, layout), "--");
}

static struct kunit_case blink_test_cases[] = {
	KUNIT_CASE_PARAM(parse_blink_accepts_a_name_or_a_list, parse_gen_params),
	KUNIT_CASE(parse_blink_rejects_utf16),
	KUNIT_CASE_PARAM(select_maps_code_points_to_characters, select_gen_params),
	KUNIT_CASE_PARAM(same_parts_blink_whichever_is_set_first, draw_gen_params),
	KUNIT_CASE(new_value_does_not_move_a_static_text),
	KUNIT_CASE(spaces_after_a_scrolling_text_do_not_blink),
	KUNIT_CASE(blinking_body_includes_every_segment),
	KUNIT_CASE(bitmap_blinks_only_as_a_whole),
	KUNIT_CASE(dashes_for_a_timeout_do_not_blink),
	{ }
};

static struct kunit_suite blink_test_suite = {
	.name = "gnled_display_blink",
	.test_cases = blink_test_cases,
};

kunit_test_suite(blink_test_suite);
