// SPDX-License-Identifier: GPL-2.0
/* Tests the parsers of a chain's pixels, gamma and color_balance attributes. */

#include "../../drivers/leds/picture/picture.h"
#include "../helpers/helpers.h"

/* Each case writes to three pixels that are all 11111111. An error must leave them unchanged. */
static const struct pixels_case {
	const char *name;
	const char *text;
	const char *pixels;
	int error;
} pixels_cases[] = {
	{
		.name = "a colour of six digits clears white in pixel 0",
		.text = "ff8000", .pixels = "ff800000 11111111 11111111",
	}, {
		.name = "each colour goes to the next pixel, and may have a prefix",
		.text = "#01020304,0x050607;0X08090a", .pixels = "01020304 05060700 08090a00",
	}, {
		.name = "the list continues after a numbered pixel",
		.text = "1=aaaaaa bbbbbb", .pixels = "11111111 aaaaaa00 bbbbbb00",
	}, {
		.name = "the list continues after the end of a range",
		.text = "0-1=aaaaaa bbbbbb", .pixels = "aaaaaa00 aaaaaa00 bbbbbb00",
	}, {
		.name = "a later colour overrides an earlier one",
		.text = "0-2=aaaaaa 1-1=off", .pixels = "aaaaaa00 00000000 aaaaaa00",
	}, {
		.name = "red, green and blue are known in any case",
		.text = "Red GREEN blue", .pixels = "ff000000 00ff0000 0000ff00",
	}, {
		.name = "yellow, cyan and magenta mix two channels",
		.text = "yellow cyan magenta", .pixels = "ffff0000 00ffff00 ff00ff00",
	}, {
		.name = "white uses only the white LED, and orange and purple are known",
		.text = "white orange purple", .pixels = "000000ff ff800000 8000ff00",
	}, {
		.name = "all is the range of every pixel",
		.text = "all=blue", .pixels = "0000ff00 0000ff00 0000ff00",
	}, {
		.name = "a later colour overrides all",
		.text = "all=blue 0=red green", .pixels = "ff000000 00ff0000 0000ff00",
	}, {
		.name = "all starts at pixel 0 after another colour, and is known in any case",
		.text = "1=red ALL=off", .pixels = "00000000 00000000 00000000",
	},
	{ .name = "a list after all is rejected", .text = "all=red red", .error = -ERANGE },
	{ .name = "all without a colour is rejected", .text = "all=", .error = -EINVAL },
	{ .name = "all is not a colour", .text = "all", .error = -EINVAL },
	{ .name = "an abbreviation of all is rejected", .text = "al=red", .error = -EINVAL },
	{ .name = "a similar word is rejected", .text = "alt=red", .error = -EINVAL },
	{ .name = "all is not the start of a range", .text = "all-2=red", .error = -EINVAL },
	{ .name = "an empty range is rejected", .text = "=red", .error = -EINVAL },
	{ .name = "a second range is rejected", .text = "all=1=red", .error = -EINVAL },
	{ .name = "a pixel past the end is rejected", .text = "red 3=red", .error = -ERANGE },
	{ .name = "a range past the end is rejected", .text = "1-3=red", .error = -ERANGE },
	{ .name = "a list past the end is rejected", .text = "2=red red", .error = -ERANGE },
	{ .name = "an overflowing index is rejected", .text = "4294967296=red", .error = -ERANGE },
	{ .name = "a backward range is rejected", .text = "red 2-1=red", .error = -EINVAL },
	{ .name = "a range without a start is rejected", .text = "-1=red", .error = -EINVAL },
	{ .name = "a range without an end is rejected", .text = "1-=red", .error = -EINVAL },
	{ .name = "a letter in an index is rejected", .text = "1a=red", .error = -EINVAL },
	{ .name = "three hex digits are rejected", .text = "red fff", .error = -EINVAL },
	{ .name = "an invalid hex digit is rejected", .text = "fffffg", .error = -EINVAL },
	{ .name = "a prefix before a name is rejected", .text = "#red", .error = -EINVAL },
	{ .name = "an abbreviated name is rejected", .text = "re", .error = -EINVAL },
	{ .name = "an empty list is rejected", .text = " ", .error = -EINVAL },
};

KUNIT_ARRAY_PARAM_DESC(pixels, pixels_cases, name);

static void parse_pixels_applies_all_colours_or_none(struct kunit *test)
{
	const struct pixels_case *c = test->param_value;
	char *hex = gnled_test_string(test);
	/* The fourth pixel is spare, so that a write past the end corrupts nothing. */
	union ge1604n_pixel pixels[4];

	memset(pixels, 0x11, sizeof(pixels));
	KUNIT_EXPECT_EQ(test, ge1604n_parse_pixels(gnled_test_text(c->text), pixels, 3), c->error);

	gnled_test_append(hex, "", "%4phN %4phN %4phN", &pixels[0], &pixels[1], &pixels[2]);
	KUNIT_EXPECT_STREQ(test, hex, c->error ? "11111111 11111111 11111111" : c->pixels);
}

static const union ge1604n_pixel printed_pixels[] = {
	{ .channel = { 1, 2, 3, 0 } },
	{ .channel = { 4, 0, 0, 0 } },
	{ .channel = { 4, 0, 0, 0 } },
	{ .channel = { 4, 0, 0, 5 } },
	{ .channel = { 4, 0, 0, 5 } },
};

static const char printed_line[] = "010203 1-2=040000 3-4=04000005\n";

static void print_pixels_merges_runs_and_omits_dark_white(struct kunit *test)
{
	char buf[sizeof(printed_line)];

	KUNIT_ASSERT_EQ(test, ge1604n_print_pixels(buf, sizeof(buf), printed_pixels,
						   ARRAY_SIZE(printed_pixels)),
			strlen(printed_line));
	KUNIT_EXPECT_STREQ(test, buf, printed_line);
}

static void print_pixels_fails_instead_of_truncating(struct kunit *test)
{
	char buf[sizeof(printed_line) - 1];

	KUNIT_EXPECT_EQ(test, ge1604n_print_pixels(buf, sizeof(buf), printed_pixels,
						   ARRAY_SIZE(printed_pixels)), -EFBIG);
}

/* The result is the exponent in thousandths, or an error. */
static const struct gamma_case {
	const char *name;
	const char *text;
	int result;
} gamma_cases[] = {
	{ .name = "1 is the lowest exponent", .text = "1", .result = 1000 },
	{ .name = "3 is the highest exponent", .text = "3.000", .result = 3000 },
	{ .name = "a decimal comma and spaces are accepted", .text = " 2,2 ", .result = 2200 },
	{ .name = "a fourth decimal is discarded", .text = "2.1239", .result = 2123 },
	{ .name = "a fourth decimal can exceed the maximum", .text = "3.0001", .result = -ERANGE },
	{ .name = "4 is rejected", .text = "4", .result = -ERANGE },
	{ .name = "an exponent below 1 is rejected", .text = "0.999", .result = -ERANGE },
	{ .name = "a missing whole part is rejected", .text = ".5", .result = -EINVAL },
	{ .name = "a second number is rejected", .text = "2 2", .result = -EINVAL },
};

KUNIT_ARRAY_PARAM_DESC(gamma, gamma_cases, name);

static void parse_gamma_accepts_one_to_three(struct kunit *test)
{
	const struct gamma_case *c = test->param_value;

	KUNIT_EXPECT_EQ(test, ge1604n_parse_gamma(c->text, strlen(c->text)), c->result);
}

/* The colour starts as all ones, and an error must leave it unchanged. */
static const struct channels_case {
	const char *name;
	unsigned int channels;
	const char *text;
	u8 color[GE1604N_CHANNELS];
	int error;
} channels_cases[] = {
	{
		.name = "four numbers are red, green, blue and white",
		.channels = 4, .text = " 0,02;+3 255 ", .color = { 0, 2, 3, 255 },
	}, {
		.name = "three numbers clear white",
		.channels = 3, .text = "7 8 9", .color = { 7, 8, 9, 0 },
	},
	{ .name = "256 is rejected", .channels = 3, .text = "7 8 256", .error = -ERANGE },
	{
		.name = "too few numbers are rejected",
		.channels = 4, .text = "7 8 9", .error = -EINVAL,
	}, {
		.name = "too many numbers are rejected",
		.channels = 3, .text = "6 7 8 9", .error = -EINVAL,
	},
	{ .name = "a fraction is rejected", .channels = 3, .text = "7 8 9.0", .error = -EINVAL },
};

KUNIT_ARRAY_PARAM_DESC(channels, channels_cases, name);

static void parse_channels_needs_one_byte_per_channel(struct kunit *test)
{
	const struct channels_case *c = test->param_value;
	union ge1604n_pixel color = { .word = U32_MAX };

	KUNIT_ASSERT_EQ(test, ge1604n_parse_channels(c->text, strlen(c->text), c->channels, &color),
			c->error);
	if (c->error)
		KUNIT_EXPECT_EQ(test, color.word, U32_MAX);
	else
		KUNIT_EXPECT_MEMEQ(test, color.channel, c->color, sizeof(c->color));
}

static void parsers_reject_utf16(struct kunit *test)
{
	static const char utf16[] = { 0xff, 0xfe, '1', 0 };
	union ge1604n_pixel color;

	KUNIT_EXPECT_EQ(test, ge1604n_parse_gamma(utf16, sizeof(utf16)), -EILSEQ);
	KUNIT_EXPECT_EQ(test, ge1604n_parse_channels(utf16, sizeof(utf16), 1, &color), -EILSEQ);
}

static struct kunit_case parse_test_cases[] = {
	KUNIT_CASE_PARAM(parse_pixels_applies_all_colours_or_none, pixels_gen_params),
	KUNIT_CASE(print_pixels_merges_runs_and_omits_dark_white),
	KUNIT_CASE(print_pixels_fails_instead_of_truncating),
	KUNIT_CASE_PARAM(parse_gamma_accepts_one_to_three, gamma_gen_params),
	KUNIT_CASE_PARAM(parse_channels_needs_one_byte_per_channel, channels_gen_params),
	KUNIT_CASE(parsers_reject_utf16),
	{ }
};

static struct kunit_suite parse_test_suite = {
	.name = "ge1604n_parse",
	.test_cases = parse_test_cases,
};

kunit_test_suite(parse_test_suite);
