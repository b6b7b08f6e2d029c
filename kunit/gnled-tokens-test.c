// SPDX-License-Identifier: GPL-2.0
/* Tests the tokenizer and the parsers for numbers and names. */

#include "gnled-test.h"

static const struct tokens_case {
	const char *name;
	const char *text;
	const char *tokens;
} tokens_cases[] = {
	{ "no tokens", " ,;\n", "" },
	{ "separators", "a b,c;d\te\xc2\xa0z", "a|b|c|d|e|z|" },
	{ "byte-order mark and CRLF", "\xef\xbb\xbfone\r\n", "one|" },
};

KUNIT_ARRAY_PARAM_DESC(tokens, tokens_cases, name);

static void test_tokens(struct kunit *test)
{
	const struct tokens_case *c = test->param_value;
	struct gnled_text text, token;
	char tokens[32] = "";
	int len = 0;

	KUNIT_ASSERT_EQ(test, gnled_text_init(&text, c->text, strlen(c->text)), 0);
	while (gnled_text_token(&text, &token))
		len += scnprintf(tokens + len, sizeof(tokens) - len, "%.*s|",
				 (int)token.len, token.s);

	KUNIT_EXPECT_STREQ(test, tokens, c->tokens);
}

static const struct number_case {
	const char *text;
	int ret;
	u32 value;
} number_cases[] = {
	{ "010", 0, 10 },
	{ " +4294967295 ", 0, U32_MAX },
	{ "4294967296", -ERANGE },
	{ "-1", -EINVAL },
	{ "0x10", -EINVAL },
	{ "1 2", -EINVAL },
};

KUNIT_ARRAY_PARAM_DESC(number, number_cases, text);

static void test_number(struct kunit *test)
{
	const struct number_case *c = test->param_value;
	u32 value;

	KUNIT_ASSERT_EQ(test, gnled_parse_uint(c->text, strlen(c->text), &value), c->ret);
	if (!c->ret)
		KUNIT_EXPECT_EQ(test, value, c->value);
}

static const struct choice_case {
	const char *text;
	int ret;
} choice_cases[] = {
	{ "rgb", 0 }, { " rgbw ", 1 }, { "rg", -EINVAL }, { "rgb rgb", -EINVAL }, { " ", -EINVAL },
};

KUNIT_ARRAY_PARAM_DESC(choice, choice_cases, text);

static void test_choice(struct kunit *test)
{
	static const char * const names[] = { "rgb", "rgbw" };
	const struct choice_case *c = test->param_value;

	KUNIT_EXPECT_EQ(test, gnled_parse_choice(c->text, strlen(c->text), names, 2), c->ret);
}

static struct kunit_case gnled_tokens_test_cases[] = {
	KUNIT_CASE_PARAM(test_tokens, tokens_gen_params),
	KUNIT_CASE_PARAM(test_number, number_gen_params),
	KUNIT_CASE_PARAM(test_choice, choice_gen_params),
	{ }
};

static struct kunit_suite gnled_tokens_suite = {
	.name = "gnled-tokens",
	.test_cases = gnled_tokens_test_cases,
};

kunit_test_suite(gnled_tokens_suite);
