// SPDX-License-Identifier: GPL-2.0
/* From the bytes of a message to the cells of a line. */

#include <kunit/test.h>

#include "../drivers/auxdisplay/display-font.c"
#include "../drivers/auxdisplay/display-line.c"
#include "../drivers/auxdisplay/display-parse.c"

#define DP	GNLED_POINT
#define CL	GNLED_COLON

struct glyph_case {
	const char *name;
	const char *message;
	const char *glyphs;
};

static const struct glyph_case glyph_cases[] = {
	{ "ASCII", "Az 09~", "Az 09~" },
	{ "degree", "\xc2\xb0\xb0", "\x80\x80" },
	{ "Celsius and Fahrenheit", "\xe2\x84\x83\xe2\x84\x89", "\x80\x43\x80\x46" },
	{ "dashes", "\xe2\x80\x93\xe2\x88\x92\xef\xbc\x8d", "---" },
	{ "accents", "\xc3\x80\xc3\xbf\xc5\xbe\xe1\xbb\xb9", "Ayzy" },
	{ "combining accents", "e\xcc\xa3\xcc\x82", "e" },
	{ "accent on no letter", "\xcc\x81", " " },
	{ "four bytes", "\xf0\x9f\x98\x80", " " },
	{ "cut short", "\xf0\x9f\x98", "   " },
	{ "overlong", "\xc0\xae", "  " },
	{ "past Unicode", "\xf4\x90\x80\x80", "    " },
};

static void glyph_case_name(const struct glyph_case *c, char *name)
{
	strscpy(name, c->name, KUNIT_PARAM_DESC_SIZE);
}

KUNIT_ARRAY_PARAM(glyph, glyph_cases, glyph_case_name);

static struct gnled_text text_of(const char *s)
{
	return (struct gnled_text){ s, strlen(s) };
}

static void test_glyphs(struct kunit *test)
{
	const struct glyph_case *c = test->param_value;
	char glyphs[16] = { };

	KUNIT_EXPECT_EQ(test, gnled_parse_message(text_of(c->message), (u8 *)glyphs),
			strlen(c->glyphs));
	KUNIT_EXPECT_STREQ(test, glyphs, c->glyphs);
}

struct layout_case {
	const char *name;
	const char *glyphs;
	u32 marks[3];
	enum gnled_align align;
	unsigned int steps;
	u32 cells[3];
};

static const struct layout_case layout_cases[] = {
	{ "padded", "1", { }, .cells = { 0x06 } },
	{ "point", "1.2", { DP }, .cells = { 0x06 | DP, 0x5b } },
	{ "last point", "123.", { 0, 0, DP }, .cells = { 0x06, 0x5b, 0x4f | DP } },
	{ "leading point", ".1", { DP }, .cells = { DP, 0x06 } },
	{ "no point", "1.2", { 0, DP }, .cells = { 0x06, 0x08, 0x5b } },
	{ "no point, twice", "1..", { 0, DP, DP }, .cells = { 0x06, 0x08, DP } },
	{ "colon", "1:2", { DP | CL }, .cells = { 0x06 | CL, 0x5b } },
	{ "colon as a point", "1:2", { DP }, .cells = { 0x06 | DP, 0x5b } },
	{ "point is no colon", "1.2", { CL }, .cells = { 0x06, 0x08, 0x5b } },
	{ "right", "1", { }, GNLED_ALIGN_RIGHT, .cells = { 0, 0, 0x06 } },
	{ "center", "1", { }, GNLED_ALIGN_CENTER, .cells = { 0, 0x06, 0 } },
	{ "one step", "1.234", { DP }, .steps = 1, .cells = { 0x5b, 0x4f, 0x66 } },
	{ "wrapped", "1234", { }, .steps = 3, .cells = { 0x66, 0x06, 0x5b } },
};

static void layout_case_name(const struct layout_case *c, char *name)
{
	strscpy(name, c->name, KUNIT_PARAM_DESC_SIZE);
}

KUNIT_ARRAY_PARAM(layout, layout_cases, layout_case_name);

static void test_layout(struct kunit *test)
{
	const struct layout_case *c = test->param_value;
	struct gnled_line line = { .width = 3, .align = c->align };
	unsigned int i;

	gnled_line_init(&line);
	for (i = 0; i < line.width; i++)
		line.slots[i] = 0x7f | c->marks[i];

	gnled_line_set_text(&line, (const u8 *)c->glyphs, strlen(c->glyphs));
	KUNIT_ASSERT_EQ(test, line.scrolls, c->steps > 0);
	for (i = 0; i < c->steps; i++)
		gnled_line_step(&line);

	for (i = 0; i < line.width; i++)
		KUNIT_EXPECT_EQ(test, line.cells[i], c->cells[i]);
}

static void test_bitmap(struct kunit *test)
{
	u32 columns[3];

	KUNIT_ASSERT_EQ(test, gnled_parse_bitmap(text_of("#.. 6"), 3, 2, columns), 0);
	KUNIT_EXPECT_EQ(test, columns[0], 3);
	KUNIT_EXPECT_EQ(test, columns[1], 2);
	KUNIT_EXPECT_EQ(test, columns[2], 0);
	KUNIT_EXPECT_EQ(test, gnled_parse_bitmap(text_of("#.. 8"), 3, 2, columns), -EINVAL);
}

static struct kunit_case text_cases[] = {
	KUNIT_CASE_PARAM(test_glyphs, glyph_gen_params),
	KUNIT_CASE_PARAM(test_layout, layout_gen_params),
	KUNIT_CASE(test_bitmap),
	{ }
};

static struct kunit_suite text_suite = {
	.name = "gnled-text",
	.test_cases = text_cases,
};

kunit_test_suite(text_suite);

MODULE_DESCRIPTION("KUnit tests of gnled's text layout");
MODULE_LICENSE("GPL");
