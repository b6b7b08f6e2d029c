// SPDX-License-Identifier: GPL-2.0
/* Tests the built-in fonts of a matrix, and the lookup of custom glyphs. */

#include "layout.h"

/* Returns the rows of a glyph from the top, such as "#.# .#.", where '#' is a lit dot. */
static const char *rows_of(struct kunit *test, struct gnled_glyph glyph)
{
	char *rows = gnled_test_string(test);
	unsigned int x, y;

	for (y = 0; y < glyph.height; y++) {
		for (x = 0; x < glyph.width; x++)
			gnled_test_append(rows, x ? "" : " ", "%c",
					  glyph.columns[x] & BIT(y) ? '#' : '.');
	}

	return rows;
}

static const struct builtin_case {
	const char *name;
	unsigned int rows;
	u16 character;
	const char *glyph;
} builtin_cases[] = {
	{
		.name = "eight rows leave room for a descender",
		.rows = 8, .character = 'p', .glyph = "... ... ##. #.# #.# ##. #.. #..",
	}, {
		.name = "a taller matrix uses the font for eight rows",
		.rows = 16, .character = 'p', .glyph = "... ... ##. #.# #.# ##. #.. #..",
	}, {
		.name = "seven rows raise a letter with a descender",
		.rows = 7, .character = 'p', .glyph = "... ##. #.# #.# ##. #.. #..",
	}, {
		.name = "seven rows keep the other characters",
		.rows = 7, .character = '1', .glyph = ".#. ##. .#. .#. .#. .#. ###",
	}, {
		.name = "six rows use the small font",
		.rows = 6, .character = '1', .glyph = ".#. ##. .#. .#. ###",
	}, {
		.name = "five rows use the small font",
		.rows = 5, .character = 0xb0, .glyph = ".#. #.# .#. ... ...",
	}, {
		.name = "four rows show a block instead of part of a character",
		.rows = 4, .character = '1', .glyph = "### ### ### ###",
	}, {
		.name = "four rows leave a space empty",
		.rows = 4, .character = ' ', .glyph = ".. .. .. ..",
	}, {
		.name = "an unknown character is a space",
		.rows = 5, .character = 0xe9, .glyph = ".. .. .. .. ..",
	},
};

KUNIT_ARRAY_PARAM_DESC(builtin, builtin_cases, name);

static void matrix_height_selects_the_builtin_font(struct kunit *test)
{
	const struct builtin_case *c = test->param_value;

	KUNIT_EXPECT_STREQ(test, rows_of(test, gnled_builtin_glyph(c->character, c->rows)),
			   c->glyph);
}

static const struct height_case {
	const char *name;
	unsigned int rows;
} height_cases[] = {
	{ .name = "the font for five rows", .rows = 5 },
	{ .name = "the font for seven rows", .rows = 7 },
	{ .name = "the font for eight rows", .rows = 8 },
};

KUNIT_ARRAY_PARAM_DESC(height, height_cases, name);

static void every_builtin_character_is_visible_and_whole(struct kunit *test)
{
	const struct height_case *c = test->param_value;
	unsigned int code, x, dots, characters = 0;
	struct gnled_glyph glyph;

	for (code = '!'; code <= U16_MAX; code++) {
		if (code == 0x7f || !gnled_builtin_has(code))
			continue;

		glyph = gnled_builtin_glyph(code, c->rows);
		for (dots = 0, x = 0; x < glyph.width; x++)
			dots |= glyph.columns[x];

		KUNIT_EXPECT_NE_MSG(test, dots, 0, "U+%04X is empty", code);
		KUNIT_EXPECT_LT_MSG(test, dots, BIT(c->rows), "U+%04X is too tall", code);
		characters++;
	}

	/* The fonts have the printable ASCII characters, a degree sign and seven currencies. */
	KUNIT_EXPECT_EQ(test, characters, 94 + 1 + 7);
}

static void builtin_numerals_resemble_no_other_character(struct kunit *test)
{
	const struct height_case *c = test->param_value;
	struct gnled_glyph numeral, other;
	u16 i, j;

	for (i = '0'; i <= '9'; i++) {
		numeral = gnled_builtin_glyph(i, c->rows);
		KUNIT_EXPECT_EQ(test, numeral.width, 3);

		for (j = ' '; j <= '~'; j++) {
			other = gnled_builtin_glyph(j, c->rows);
			if (i != j)
				KUNIT_EXPECT_MEMNEQ_MSG(test, numeral.columns, other.columns,
							sizeof(other.columns), "%c and %c", i, j);
		}
	}
}

static void custom_glyph_overrides_only_its_own_character(struct kunit *test)
{
	struct gnled_font font = { .rows = 5 };

	gnled_test_add_glyphs(test, &font, "+ #\n. ##");

	KUNIT_EXPECT_STREQ(test, rows_of(test, gnled_font_glyph(&font, '+')), "#");
	KUNIT_EXPECT_STREQ(test, rows_of(test, gnled_font_glyph(&font, '.')), "##");
	KUNIT_EXPECT_STREQ(test, rows_of(test, gnled_font_glyph(&font, '-')),
			   "... ... ### ... ...");
}

static const struct lookup_case {
	const char *name;
	u32 code;
	const char *glyph;
} lookup_cases[] = {
	{ .name = "a code point of 16 bits is found", .code = 0x2665, .glyph = "#" },
	{ .name = "U+FFFE is not mistaken for an unknown one", .code = 0xfffe, .glyph = "#.#" },
	{ .name = "U+FFFF is not mistaken for an unlit colon", .code = 0xffff, .glyph = "##" },
	{ .name = "a code point beyond 16 bits is found", .code = 0x1f600, .glyph = "###" },
	{ .name = "a code point before the first glyph is not found", .code = 0x2664 },
	{ .name = "a code point between two glyphs is not found", .code = 0x12665 },
	{ .name = "a code point after the last glyph is not found", .code = 0x1f601 },
};

KUNIT_ARRAY_PARAM_DESC(lookup, lookup_cases, name);

static void font_char_leads_to_the_custom_glyph(struct kunit *test)
{
	const struct lookup_case *c = test->param_value;
	struct gnled_font font = { .rows = 1 };
	int character;

	gnled_test_add_glyphs(test, &font, "U+1F600 ###\nU+2665 #\nU+FFFE #.#\nU+FFFF ##");
	character = gnled_font_char(&font, c->code);

	if (c->glyph)
		KUNIT_EXPECT_STREQ(test, rows_of(test, gnled_font_glyph(&font, character)),
				   c->glyph);
	else
		KUNIT_EXPECT_EQ(test, character, -ENOENT);
}

static void numerals_are_padded_to_the_widest(struct kunit *test)
{
	struct gnled_font font = { .rows = 5 };
	u16 c;

	gnled_test_add_glyphs(test, &font, "1 #\n9 #####");
	KUNIT_EXPECT_STREQ(test, rows_of(test, gnled_font_glyph(&font, '1')), "#....");
	KUNIT_EXPECT_EQ(test, gnled_font_glyph(&font, '-').width, 3);

	/* When the widest numeral is replaced by a narrow one, all numerals become narrower. */
	gnled_test_add_glyphs(test, &font, "0 ####\n9 #");
	for (c = '0'; c <= '9'; c++)
		KUNIT_EXPECT_EQ_MSG(test, gnled_font_glyph(&font, c).width, 4, "numeral %c", c);
}

static void unlit_colon_is_as_wide_as_a_colon(struct kunit *test)
{
	struct gnled_font font = { .rows = 2 };

	gnled_test_add_glyphs(test, &font, ": #### ####");

	KUNIT_EXPECT_STREQ(test, rows_of(test, gnled_font_glyph(&font, GNLED_UNLIT_COLON)),
			   ".... ....");
}

static void unknown_character_has_the_glyph_of_a_space(struct kunit *test)
{
	struct gnled_font font = { .rows = 1 };

	gnled_test_add_glyphs(test, &font, "U+20 ..#..");

	KUNIT_EXPECT_STREQ(test, rows_of(test, gnled_font_glyph(&font, GNLED_UNKNOWN)), "..#..");
}

static struct kunit_case font_test_cases[] = {
	KUNIT_CASE_PARAM(matrix_height_selects_the_builtin_font, builtin_gen_params),
	KUNIT_CASE_PARAM(every_builtin_character_is_visible_and_whole, height_gen_params),
	KUNIT_CASE_PARAM(builtin_numerals_resemble_no_other_character, height_gen_params),
	KUNIT_CASE(custom_glyph_overrides_only_its_own_character),
	KUNIT_CASE_PARAM(font_char_leads_to_the_custom_glyph, lookup_gen_params),
	KUNIT_CASE(numerals_are_padded_to_the_widest),
	KUNIT_CASE(unlit_colon_is_as_wide_as_a_colon),
	KUNIT_CASE(unknown_character_has_the_glyph_of_a_space),
	{ }
};

static struct kunit_suite font_test_suite = {
	.name = "gnled_display_font",
	.test_cases = font_test_cases,
};

kunit_test_suite(font_test_suite);
