// SPDX-License-Identifier: GPL-2.0
/*
 * Tests how the numbers in a text are found. scroll_kunit.c tests the effect on
 * what a line shows.
 */

#include "layout.h"

/* In @text, '?' stands for an unknown character, and ';' for a colon that is switched off. */
static const struct gnled_string *string_of(struct kunit *test, const char *text)
{
	struct gnled_string *string = gnled_test_zalloc(test, sizeof(*string));
	u16 *chars = gnled_test_zalloc(test, strlen(text) * sizeof(*chars));
	unsigned int i;

	for (i = 0; text[i]; i++) {
		if (text[i] == '?')
			chars[i] = GNLED_UNKNOWN;
		else if (text[i] == ';')
			chars[i] = GNLED_UNLIT_COLON;
		else
			chars[i] = text[i];
	}

	string->chars = chars;
	string->count = i;
	return string;
}

/*
 * @indexes lists the result for each character of @old, and for the first two
 * positions after its end. It is NULL if more than the numbers has changed.
 */
static const struct follow_case {
	const char *name;
	const char *old;
	const char *new;
	const char *indexes;
} follow_cases[] = {
	{ .name = "equal words keep every index", .old = "ab", .new = "ab", .indexes = "0 1 2 3" },
	{
		.name = "a longer number moves what follows it",
		.old = "a9b", .new = "a100b", .indexes = "0 1 4 5 6",
	}, {
		.name = "the lost part of a shorter number leads to what follows it",
		.old = "a1000b", .new = "a99b", .indexes = "0 1 2 3 3 3 4 5",
	}, {
		.name = "a number at the end moves the positions after the end",
		.old = "123", .new = "4", .indexes = "0 1 1 1 2",
	}, {
		.name = "each number changes on its own",
		.old = "1a22b", .new = "11a2b", .indexes = "0 2 3 4 4 5 6",
	}, {
		.name = "spaces on both sides belong to the number",
		.old = "a 1 b", .new = "a1b", .indexes = "0 1 2 2 2 3 4",
	}, {
		.name = "an unknown character pads like a space",
		.old = "1b", .new = "?1b", .indexes = "0 2 3 4",
	}, {
		.name = "a minus sign belongs to the number",
		.old = "a1b", .new = "a-1b", .indexes = "0 1 3 4 5",
	}, {
		.name = "a plus sign belongs to the number",
		.old = "+1b", .new = "1b", .indexes = "0 1 1 2 3",
	}, {
		.name = "a point and a comma belong to the number",
		.old = "1b", .new = "1,0.5b", .indexes = "0 5 6 7",
	}, {
		.name = "a hyphen separates two numbers",
		.old = "9-12", .new = "10-1", .indexes = "0 2 3 4 4 5",
	}, {
		.name = "a hyphen after a later numeral separates too",
		.old = "10-1", .new = "9-12", .indexes = "0 1 1 2 4 5",
	}, {
		.name = "a colon separates two numbers, whether it is lit or not",
		.old = "9;59", .new = "10:00", .indexes = "0 2 3 4 5 6",
	}, {
		.name = "an unknown character matches a space between words",
		.old = "a?b", .new = "a b", .indexes = "0 1 2 3 4",
	},
	{ .name = "another letter before a number is a change", .old = "a1", .new = "b12" },
	{ .name = "another letter after a number is a change", .old = "1a", .new = "12b" },
	{ .name = "an added letter is a change", .old = "1", .new = "1a" },
	{ .name = "a removed letter is a change", .old = "1a", .new = "1" },
	{ .name = "a letter in place of a number is a change", .old = "1", .new = "a" },
	{ .name = "a number in place of a dash is a change", .old = "a-", .new = "a-1" },
	{ .name = "a lost numeral is a change", .old = " 1", .new = "  " },
	{ .name = "a numeral in place of a space is a change", .old = "  ", .new = " 1" },
	{ .name = "more space between words is a change", .old = "a b", .new = "a  b" },
	{ .name = "a letter in place of a space is a change", .old = "a b", .new = "acb" },
	{ .name = "a space in place of a letter is a change", .old = "acb", .new = "a b" },
	{ .name = "a letter in place of a colon is a change", .old = "a:b", .new = "acb" },
	{ .name = "a colon in place of a letter is a change", .old = "acb", .new = "a:b" },
	{ .name = "a lost hyphen is a change", .old = "1-2", .new = "12" },
	{ .name = "a space in place of a colon is a change", .old = "9:59", .new = "10 00" },
	{ .name = "an empty text is a change", .old = "1", .new = "" },
};

KUNIT_ARRAY_PARAM_DESC(follow, follow_cases, name);

static void index_follows_the_text_if_only_numbers_change(struct kunit *test)
{
	const struct follow_case *c = test->param_value;
	const struct gnled_string *old = string_of(test, c->old), *new = string_of(test, c->new);
	char *indexes = gnled_test_string(test);
	unsigned int index;

	if (!c->indexes) {
		KUNIT_EXPECT_EQ(test, gnled_follow_index(old, new, 0), -ENOENT);
		return;
	}

	for (index = 0; index < old->count + 2; index++)
		gnled_test_append(indexes, " ", "%d", gnled_follow_index(old, new, index));

	KUNIT_EXPECT_STREQ(test, indexes, c->indexes);
}

static const struct join_case {
	const char *name;
	const char *text;
	bool joins;
} join_cases[] = {
	{ .name = "one number joins itself", .text = "09", .joins = true },
	{ .name = "one numeral is both ends", .text = "5", .joins = true },
	{ .name = "two numbers join across the ends", .text = "1 of 2", .joins = true },
	{ .name = "a leading sign and point do not separate", .text = "-.5", .joins = true },
	{ .name = "a trailing comma and sign do not separate", .text = "5,+", .joins = true },
	{ .name = "colons do not separate, lit or not", .text = ":5;", .joins = true },
	{ .name = "a leading letter separates", .text = "a1" },
	{ .name = "a trailing letter separates", .text = "1a" },
	{ .name = "a leading space separates", .text = " 1" },
	{ .name = "a trailing space separates", .text = "1 " },
	{ .name = "a trailing unknown character separates", .text = "1?" },
	{ .name = "a letter before a final point separates", .text = "1a." },
	{ .name = "signs and points alone are not a number", .text = "-.-" },
	{ .name = "an empty text is not a number", .text = "" },
};

KUNIT_ARRAY_PARAM_DESC(join, join_cases, name);

static void ends_join_only_if_both_are_numbers(struct kunit *test)
{
	const struct join_case *c = test->param_value;

	KUNIT_EXPECT_EQ(test, gnled_ends_join(string_of(test, c->text)), c->joins);
}

static struct kunit_case shape_test_cases[] = {
	KUNIT_CASE_PARAM(index_follows_the_text_if_only_numbers_change, follow_gen_params),
	KUNIT_CASE_PARAM(ends_join_only_if_both_are_numbers, join_gen_params),
	{ }
};

static struct kunit_suite shape_test_suite = {
	.name = "gnled_display_shape",
	.test_cases = shape_test_cases,
};

kunit_test_suite(shape_test_suite);
