// SPDX-License-Identifier: GPL-2.0
/* Tests the code that splits a sysfs write into tokens, numbers and names. */

#include "../helpers/helpers.h"

static const struct init_case {
	const char *name;
	const char *written;
	const char *text;
} init_cases[] = {
	{ .name = "an empty write is an empty text", .written = "", .text = "" },
	{ .name = "a final LF is removed", .written = "a\n", .text = "a" },
	{ .name = "a final CRLF is removed", .written = "a\r\n", .text = "a" },
	{ .name = "only one line ending is removed", .written = "a\n\n", .text = "a\n" },
	{ .name = "a CR without an LF is kept", .written = "a\r", .text = "a\r" },
	{ .name = "a UTF-8 byte-order mark is removed", .written = "\xef\xbb\xbfx", .text = "x" },
	{
		.name = "a UTF-16 mark without a NUL byte is ordinary data",
		.written = "\xff\xfexy",
		.text = "\xff\xfexy",
	},
};

KUNIT_ARRAY_PARAM_DESC(init, init_cases, name);

static void text_init_strips_mark_and_line_ending(struct kunit *test)
{
	const struct init_case *c = test->param_value;
	struct gnled_text text;

	KUNIT_ASSERT_EQ(test, gnled_text_init(&text, c->written, strlen(c->written)), 0);
	KUNIT_ASSERT_EQ(test, text.len, strlen(c->text));
	KUNIT_EXPECT_MEMEQ(test, text.s, c->text, text.len);
}

static void text_init_rejects_utf16(struct kunit *test)
{
	struct gnled_text text;

	KUNIT_EXPECT_EQ(test, gnled_text_init(&text, "\xff\xfex\0", 4), -EILSEQ);
	KUNIT_EXPECT_EQ(test, gnled_text_init(&text, "\xfe\xff\0x", 4), -EILSEQ);

	/* A NUL byte alone does not make the data UTF-16. */
	KUNIT_EXPECT_EQ(test, gnled_text_init(&text, "x\0y\0", 4), 0);
}

/* sysfs truncates a longer write to one page, so a full page may be incomplete. */
static void parsers_reject_a_full_page(struct kunit *test)
{
	char *page = gnled_test_zalloc(test, PAGE_SIZE);
	static const char * const names[] = { "1" };
	u32 value;

	memset(page, ' ', PAGE_SIZE);
	page[0] = '1';

	KUNIT_EXPECT_EQ(test, gnled_parse_uint(page, PAGE_SIZE - 1, &value), 0);
	KUNIT_EXPECT_EQ(test, gnled_parse_uint(page, PAGE_SIZE, &value), -EMSGSIZE);
	KUNIT_EXPECT_EQ(test, gnled_parse_choice(page, PAGE_SIZE, names, 1), -EMSGSIZE);
}

static void text_skip_stays_within_the_text(struct kunit *test)
{
	struct gnled_text text = { .s = "abc", .len = 2 };

	KUNIT_EXPECT_FALSE(test, gnled_text_skip(&text, "abc"));
	KUNIT_EXPECT_FALSE(test, gnled_text_skip(&text, "ax"));
	KUNIT_EXPECT_EQ(test, text.len, 2);

	KUNIT_EXPECT_TRUE(test, gnled_text_skip(&text, "ab"));
	KUNIT_EXPECT_EQ(test, text.len, 0);
}

static const struct token_case {
	const char *name;
	const char *text;
	const char *tokens;
} token_cases[] = {
	{ .name = "separators alone give no token", .text = " ,;\n", .tokens = "" },
	{ .name = "white space separates", .text = "a b\tc\nd", .tokens = "a|b|c|d" },
	{ .name = "commas and semicolons separate", .text = "a,b;c", .tokens = "a|b|c" },
	{ .name = "a no-break space separates", .text = "a\xc2\xa0z", .tokens = "a|z" },
	{ .name = "repeated separators count once", .text = " ab, ;cd ", .tokens = "ab|cd" },
	{ .name = "other punctuation is part of a token", .text = "1-2=a.b", .tokens = "1-2=a.b" },
};

KUNIT_ARRAY_PARAM_DESC(token, token_cases, name);

static void text_token_splits_at_separators(struct kunit *test)
{
	const struct token_case *c = test->param_value;
	struct gnled_text token, text = gnled_test_text(c->text);
	char *tokens = gnled_test_string(test);

	while (gnled_text_token(&text, &token))
		gnled_test_append(tokens, "|", "%.*s", (int)token.len, token.s);

	KUNIT_EXPECT_STREQ(test, tokens, c->tokens);
}

/* In these cases, the delimiters are '=' and '/'. */
static const struct until_case {
	const char *name;
	const char *text;
	const char *part;
	const char *rest;
} until_cases[] = {
	{ .name = "one delimiter is consumed", .text = "ab=c=d", .part = "ab", .rest = "c=d" },
	{ .name = "any delimiter ends the part", .text = "a/b=c", .part = "a", .rest = "b=c" },
	{ .name = "repeated delimiters count singly", .text = "==a", .part = "", .rest = "=a" },
	{ .name = "a final delimiter leaves nothing", .text = "a=", .part = "a", .rest = "" },
	{ .name = "without a delimiter all is consumed", .text = "a b", .part = "a b", .rest = "" },
	{ .name = "an empty text stays empty", .text = "", .part = "", .rest = "" },
};

KUNIT_ARRAY_PARAM_DESC(until, until_cases, name);

static void expect_text(struct kunit *test, struct gnled_text text, const char *expected)
{
	KUNIT_ASSERT_EQ(test, text.len, strlen(expected));
	KUNIT_EXPECT_MEMEQ(test, text.s, expected, text.len);
}

static void text_until_splits_at_the_first_delimiter(struct kunit *test)
{
	const struct until_case *c = test->param_value;
	struct gnled_text text = gnled_test_text(c->text);

	expect_text(test, gnled_text_until(&text, "=/"), c->part);
	expect_text(test, text, c->rest);
}

static void text_until_passes_a_nul_and_stops_at_the_length(struct kunit *test)
{
	struct gnled_text text = { .s = "a\0bc=", .len = 3 };

	KUNIT_EXPECT_EQ(test, gnled_text_until(&text, "=").len, 3);
	KUNIT_EXPECT_EQ(test, text.len, 0);
}

static const struct range_case {
	const char *name;
	const char *text;
	u32 first;
	u32 last;
	const char *rest;
	int error;
} range_cases[] = {
	{ .name = "one number is both ends", .text = "7", .first = 7, .last = 7 },
	{ .name = "a hyphen joins two numbers", .text = "3-12", .first = 3, .last = 12 },
	{ .name = "both ends may be equal", .text = "4-4", .first = 4, .last = 4 },
	{ .name = "the widest range fits", .text = "0-4294967295", .first = 0, .last = U32_MAX },
	{ .name = "a third number is left", .text = "1-2-3", .first = 1, .last = 2, .rest = "-3" },
	{ .name = "a space ends the range", .text = "1 -2", .first = 1, .last = 1, .rest = " -2" },
	{ .name = "a backward range is rejected", .text = "5-4", .error = -EINVAL },
	{ .name = "a missing start is rejected", .text = "-4", .error = -EINVAL },
	{ .name = "a missing end is rejected", .text = "4-", .error = -EINVAL },
	{ .name = "an empty text is rejected", .text = "", .error = -EINVAL },
	{ .name = "an overflowing start is rejected", .text = "4294967296-1", .error = -ERANGE },
	{ .name = "an overflowing end is rejected", .text = "1-4294967296", .error = -ERANGE },
};

KUNIT_ARRAY_PARAM_DESC(range, range_cases, name);

static void text_range_consumes_one_or_two_numbers(struct kunit *test)
{
	const struct range_case *c = test->param_value;
	struct gnled_text text = gnled_test_text(c->text);
	u32 first = 99, last = 99;

	KUNIT_ASSERT_EQ(test, gnled_text_range(&text, &first, &last), c->error);
	if (c->error)
		return;

	KUNIT_EXPECT_EQ(test, first, c->first);
	KUNIT_EXPECT_EQ(test, last, c->last);
	expect_text(test, text, c->rest ?: "");
}

static const struct uint_case {
	const char *name;
	const char *text;
	u32 value;
	int error;
} uint_cases[] = {
	{ .name = "a leading zero does not mean octal", .text = "010", .value = 10 },
	{ .name = "spaces and a plus sign are accepted", .text = " +7 \r\n", .value = 7 },
	{ .name = "the largest number fits", .text = "4294967295", .value = U32_MAX },
	{ .name = "overflow in the last digit is found", .text = "4294967296", .error = -ERANGE },
	{ .name = "overflow by a further digit is found", .text = "42949672950", .error = -ERANGE },
	{ .name = "a negative number is rejected", .text = "-1", .error = -EINVAL },
	{ .name = "hex is rejected", .text = "0x10", .error = -EINVAL },
	{ .name = "a second number is rejected", .text = "1 2", .error = -EINVAL },
	{ .name = "an empty write is rejected", .text = "\n", .error = -EINVAL },
};

KUNIT_ARRAY_PARAM_DESC(uint, uint_cases, name);

static void parse_uint_accepts_one_decimal_number(struct kunit *test)
{
	const struct uint_case *c = test->param_value;
	u32 value;

	KUNIT_ASSERT_EQ(test, gnled_parse_uint(c->text, strlen(c->text), &value), c->error);
	if (!c->error)
		KUNIT_EXPECT_EQ(test, value, c->value);
}

static const char * const choices[] = { "rgb", "rgbw" };

static const struct choice_case {
	const char *name;
	const char *text;
	int result;
} choice_cases[] = {
	{ .name = "the first name gives index 0", .text = "rgb\n", .result = 0 },
	{ .name = "a longer name is not confused with its prefix", .text = " rgbw ", .result = 1 },
	{ .name = "an abbreviation is rejected", .text = "rg", .result = -EINVAL },
	{ .name = "upper case is rejected", .text = "RGB", .result = -EINVAL },
	{ .name = "a second name is rejected", .text = "rgb rgb", .result = -EINVAL },
	{ .name = "an empty write is rejected", .text = " ", .result = -EINVAL },
};

KUNIT_ARRAY_PARAM_DESC(choice, choice_cases, name);

static void parse_choice_accepts_one_exact_name(struct kunit *test)
{
	const struct choice_case *c = test->param_value;

	KUNIT_EXPECT_EQ(test,
			gnled_parse_choice(c->text, strlen(c->text), choices, ARRAY_SIZE(choices)),
			c->result);
}

static struct kunit_case tokens_test_cases[] = {
	KUNIT_CASE_PARAM(text_init_strips_mark_and_line_ending, init_gen_params),
	KUNIT_CASE(text_init_rejects_utf16),
	KUNIT_CASE(parsers_reject_a_full_page),
	KUNIT_CASE(text_skip_stays_within_the_text),
	KUNIT_CASE_PARAM(text_token_splits_at_separators, token_gen_params),
	KUNIT_CASE_PARAM(text_until_splits_at_the_first_delimiter, until_gen_params),
	KUNIT_CASE(text_until_passes_a_nul_and_stops_at_the_length),
	KUNIT_CASE_PARAM(text_range_consumes_one_or_two_numbers, range_gen_params),
	KUNIT_CASE_PARAM(parse_uint_accepts_one_decimal_number, uint_gen_params),
	KUNIT_CASE_PARAM(parse_choice_accepts_one_exact_name, choice_gen_params),
	{ }
};

static struct kunit_suite tokens_test_suite = {
	.name = "gnled_core_tokens",
	.test_cases = tokens_test_cases,
};

kunit_test_suite(tokens_test_suite);
