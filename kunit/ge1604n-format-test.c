// SPDX-License-Identifier: GPL-2.0
/* Tests the conversion between the pixel formats of the stream device and the picture. */

#include <kunit/test.h>

#include "../drivers/leds/picture/picture.h"

/*
 * Each case paints a range of the frame "abcdefgh" into two pixels that are
 * filled with dashes, and then reads them back. A dot represents a zero byte.
 */
static const struct format_case {
	const char *picture;
	enum ge1604n_format format;
	unsigned int start, end;
	const char *read;
} format_cases[] = {
	{ "abcdefgh", GE1604N_FORMAT_RGBW, 0, 8, "abcdefgh" },
	{ "--cde---", GE1604N_FORMAT_RGBW, 2, 5, "--cde---" },
	{ "abc.def.", GE1604N_FORMAT_RGB, 0, 6, "abcdef" },
	{ "-----e-.", GE1604N_FORMAT_RGB, 4, 5, "----e-" },
	{ "abc.efg.", GE1604N_FORMAT_RGBX, 0, 8, "abc.efg." },
	{ "-bc.----", GE1604N_FORMAT_RGBX, 1, 4, "-bc.---." },
};

KUNIT_ARRAY_PARAM_DESC(format, format_cases, picture);

static void expect_bytes(struct kunit *test, const void *data, size_t size, const char *expected)
{
	const char *bytes = data;
	char text[9] = "";
	size_t i;

	for (i = 0; i < size; i++)
		text[i] = bytes[i] ?: '.';

	KUNIT_EXPECT_STREQ(test, text, expected);
}

static void test_format(struct kunit *test)
{
	const struct format_case *c = test->param_value;
	union ge1604n_pixel picture[2];
	u8 frame[sizeof(picture)];

	memset(picture, '-', sizeof(picture));
	ge1604n_format_paint(c->format, picture, (const u8 *)"abcdefgh", c->start, c->end);
	expect_bytes(test, picture, sizeof(picture), c->picture);

	ge1604n_format_read(c->format, frame, picture, ARRAY_SIZE(picture));
	expect_bytes(test, frame, ARRAY_SIZE(picture) * ge1604n_format_bytes(c->format), c->read);
}

static struct kunit_case format_test_cases[] = {
	KUNIT_CASE_PARAM(test_format, format_gen_params),
	{ }
};

static struct kunit_suite format_suite = {
	.name = "ge1604n-format",
	.test_cases = format_test_cases,
};

kunit_test_suite(format_suite);
