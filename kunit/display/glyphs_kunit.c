// SPDX-License-Identifier: GPL-2.0
/* Tests how the definitions of custom glyphs are parsed and printed. */

#include "layout.h"

#define SIXTEEN_COLUMNS	"#..............#"
#define SIXTEEN_ROWS	"# . . . . . . . . . . . . . . #"

/* In these cases, the matrix has 20 rows unless @rows gives another height. */
static const struct definition_case {
	const char *name;
	unsigned int rows;
	const char *text;
	const char *printed;
	int error;
} definition_cases[] = {
	{
		.name = "the rows run from the top, and the columns from the left",
		.text = "A ##. #..", .printed = "U+0041 ##. #..\n",
	}, {
		.name = "a character can be given in UTF-8",
		.text = "♥ #", .printed = "U+2665 #\n",
	}, {
		.name = "an emoji selector after the character is ignored",
		.text = "♥\xef\xb8\x8f #", .printed = "U+2665 #\n",
	}, {
		.name = "a code point can be given in either case",
		.text = "u+1f600 #\nU+10FFFF .", .printed = "U+1F600 #\nU+10FFFF .\n",
	}, {
		.name = "a space can be defined by its code point",
		.text = "U+20 .", .printed = "U+0020 .\n",
	}, {
		.name = "a comma can be defined, and can also separate rows",
		.text = ", #,.", .printed = "U+002C # .\n",
	}, {
		.name = "indentation, empty lines and CRLF are ignored",
		.text = " \tA\t#\r\n\n\t\nB .", .printed = "U+0041 #\nU+0042 .\n",
	}, {
		.name = "glyphs are sorted by code point",
		.text = "C #\nA ##\nB ###", .printed = "U+0041 ##\nU+0042 ###\nU+0043 #\n",
	}, {
		.name = "a later definition replaces an earlier one",
		.text = "A ##\nB .\nA #", .printed = "U+0041 #\nU+0042 .\n",
	}, {
		.name = "clear removes only the earlier glyphs",
		.text = "A #\nclear\nB .", .printed = "U+0042 .\n",
	}, {
		.name = "16 columns are accepted",
		.text = "A " SIXTEEN_COLUMNS, .printed = "U+0041 " SIXTEEN_COLUMNS "\n",
	}, {
		.name = "16 rows are accepted",
		.text = "A " SIXTEEN_ROWS, .printed = "U+0041 " SIXTEEN_ROWS "\n",
	},
	{ .name = "17 columns are rejected", .text = "A #" SIXTEEN_COLUMNS, .error = -ERANGE },
	{ .name = "17 rows are rejected", .text = "A # " SIXTEEN_ROWS, .error = -ERANGE },
	{
		.name = "more rows than the matrix are rejected",
		.rows = 1, .text = "A # #", .error = -ERANGE,
	},
	{ .name = "rows of different widths are rejected", .text = "A ## #", .error = -EINVAL },
	{ .name = "an unknown dot is rejected", .text = "A #x", .error = -EINVAL },
	{ .name = "a glyph without rows is rejected", .text = "A", .error = -EINVAL },
	{ .name = "two characters are rejected", .text = "AB #", .error = -EINVAL },
	{ .name = "invalid UTF-8 is rejected", .text = "\xff #", .error = -EINVAL },
	{ .name = "a control character is rejected", .text = "U+1F #", .error = -EINVAL },
	{ .name = "a surrogate is rejected", .text = "U+D800 #", .error = -EINVAL },
	{ .name = "a value beyond Unicode is rejected", .text = "U+110000 #", .error = -EINVAL },
	{ .name = "seven hex digits are rejected", .text = "U+0000041 #", .error = -EINVAL },
	{ .name = "an invalid hex digit is rejected", .text = "U+4G #", .error = -EINVAL },
	{ .name = "clear with an argument is rejected", .text = "clear A", .error = -EINVAL },
	{ .name = "a valid line does not hide an invalid one", .text = "A\nB #", .error = -EINVAL },
};

KUNIT_ARRAY_PARAM_DESC(definition, definition_cases, name);

static void parse_glyphs_accepts_only_valid_definitions(struct kunit *test)
{
	const struct definition_case *c = test->param_value;
	struct gnled_text text = gnled_test_text(c->text);
	struct gnled_font font = { .rows = c->rows ?: 20 };
	char *printed = gnled_test_string(test);
	char definition[GNLED_DEFINITION_MAX];
	unsigned int i;

	font.custom = gnled_test_zalloc(test,
					gnled_glyphs_capacity(&font, text) * sizeof(*font.custom));
	KUNIT_ASSERT_EQ(test, gnled_parse_glyphs(text, &font), c->error);
	if (c->error)
		return;

	for (i = 0; i < font.count; i++)
		gnled_test_append(printed, "", "%.*s",
				  (int)gnled_print_glyph(&font.custom[i], definition), definition);
	KUNIT_EXPECT_STREQ(test, printed, c->printed);
}

static void capacity_adds_one_glyph_per_line(struct kunit *test)
{
	struct gnled_text text = gnled_test_text("A #\r\n\nB #");
	struct gnled_font font = { .count = 5 };

	KUNIT_EXPECT_EQ(test, gnled_glyphs_capacity(&font, text), 7);

	font.count = 2047;
	KUNIT_EXPECT_EQ(test, gnled_glyphs_capacity(&font, text), 2048);
}

static void full_font_accepts_only_replacements(struct kunit *test)
{
	struct gnled_font font = { .rows = 1, .count = 2047 };
	unsigned int i;

	font.custom = gnled_test_zalloc(test, 2048 * sizeof(*font.custom));
	for (i = 0; i < font.count; i++)
		font.custom[i].code = 0x4e00 + i;

	KUNIT_EXPECT_EQ(test, gnled_parse_glyphs(gnled_test_text("A #"), &font), 0);
	KUNIT_EXPECT_EQ(test, gnled_parse_glyphs(gnled_test_text("B #"), &font), -ENOSPC);
	KUNIT_EXPECT_EQ(test, gnled_parse_glyphs(gnled_test_text("A ##"), &font), 0);
	KUNIT_EXPECT_EQ(test, font.count, 2048);
	KUNIT_EXPECT_EQ(test, font.custom[0].width, 2);
}

static void largest_definition_fits_its_buffer(struct kunit *test)
{
	const struct gnled_glyph glyph = { .code = 0x10ffff, .width = 16, .height = 16 };
	char *buf = gnled_test_zalloc(test, 2 * GNLED_DEFINITION_MAX);

	KUNIT_EXPECT_LE(test, gnled_print_glyph(&glyph, buf), GNLED_DEFINITION_MAX);
}

static struct kunit_case glyphs_test_cases[] = {
	KUNIT_CASE_PARAM(parse_glyphs_accepts_only_valid_definitions, definition_gen_params),
	KUNIT_CASE(capacity_adds_one_glyph_per_line),
	KUNIT_CASE(full_font_accepts_only_replacements),
	KUNIT_CASE(largest_definition_fits_its_buffer),
	{ }
};

static struct kunit_suite glyphs_test_suite = {
	.name = "gnled_display_glyphs",
	.test_cases = glyphs_test_cases,
};

kunit_test_suite(glyphs_test_suite);
