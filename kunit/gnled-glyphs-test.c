// SPDX-License-Identifier: GPL-2.0
/* KUnit tests for decoding a UTF-8 message into characters and look-alikes. */

#include "../drivers/auxdisplay/text/text.h"
#include "gnled-test.h"

struct glyph_case {
	const char *name;
	const char *message;
	const char *chars;
};

static const struct glyph_case glyph_cases[] = {
	{ "ASCII", "Az 09~", "Az 09~" },
	{ "degree", "\xc2\xb0\xb0", "\xb0\xb0" },
	{ "Celsius and Fahrenheit", "\xe2\x84\x83\xe2\x84\x89", "\xb0\x43\xb0\x46" },
	{ "dashes", "\xe2\x80\x93\xe2\x88\x92\xef\xbc\x8d", "---" },
	{ "accents", "\xc3\x80\xc3\xbf\xc5\xbe\xe1\xbb\xb9", "Ayzy" },
	{ "combining accents", "e\xcc\xa3\xcc\x82", "e" },
	{ "accent without a letter", "\xcc\x81", " " },
	{ "micro and ordinal", "\xc2\xb5\xc2\xba", "u\xb0" },
	{ "full-width forms", "\xef\xbc\x91\xef\xbc\x9a", "1:" },
	{ "Cyrillic and Greek", "\xd0\xa1\xce\x9f", "CO" },
	{ "ellipsis", "\xe2\x80\xa6", "..." },
	{ "four bytes", "\xf0\x9f\x98\x80", " " },
	{ "truncated sequence", "\xf0\x9f\x98", "   " },
	{ "overlong", "\xc0\xae", "  " },
	{ "beyond Unicode", "\xf4\x90\x80\x80", "    " },
};

KUNIT_ARRAY_PARAM_DESC(glyphs, glyph_cases, name);

static void test_glyphs(struct kunit *test)
{
	const struct glyph_case *c = test->param_value;
	const struct gnled_font font = { };
	size_t i, count;
	u16 chars[16];

	count = gnled_text_to_chars(text_of(c->message), &font, chars);
	KUNIT_ASSERT_EQ(test, count, strlen(c->chars));
	for (i = 0; i < count; i++)
		KUNIT_EXPECT_EQ(test, chars[i], (u8)c->chars[i]);
}

static struct kunit_case gnled_glyphs_test_cases[] = {
	KUNIT_CASE_PARAM(test_glyphs, glyphs_gen_params),
	{ }
};

static struct kunit_suite gnled_glyphs_suite = {
	.name = "gnled-glyphs",
	.test_cases = gnled_glyphs_test_cases,
};

kunit_test_suite(gnled_glyphs_suite);
