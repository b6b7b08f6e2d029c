// SPDX-License-Identifier: GPL-2.0
/*
 * Tests the conversion between the pixel formats of the stream device and the
 * driver's pixels, which always have four channels.
 *
 * The tests use letters as byte values, and write a zero byte as a point.
 */

#include "../../drivers/leds/picture/picture.h"
#include "../helpers/helpers.h"

static const char *as_letters(struct kunit *test, const void *data, size_t size)
{
	char *letters = gnled_test_string(test);
	const char *bytes = data;
	size_t i;

	for (i = 0; i < size; i++)
		gnled_test_append(letters, "", "%c", bytes[i] ?: '.');

	return letters;
}

/* Each case copies part of the frame "abcdefgh" into two pixels that are filled with dashes. */
static const struct paint_case {
	const char *name;
	enum ge1604n_format format;
	unsigned int start;
	unsigned int end;
	const char *pixels;
} paint_cases[] = {
	{
		.name = "rgbw copies every byte",
		.format = GE1604N_FORMAT_RGBW, .start = 0, .end = 8, .pixels = "abcdefgh",
	}, {
		.name = "rgbw can start and end within a pixel",
		.format = GE1604N_FORMAT_RGBW, .start = 2, .end = 5, .pixels = "--cde---",
	}, {
		.name = "rgb has three bytes per pixel and clears white",
		.format = GE1604N_FORMAT_RGB, .start = 0, .end = 6, .pixels = "abc.def.",
	}, {
		.name = "rgb clears white only in the pixels that it touches",
		.format = GE1604N_FORMAT_RGB, .start = 4, .end = 5, .pixels = "-----e-.",
	}, {
		.name = "rgbx ignores every fourth byte",
		.format = GE1604N_FORMAT_RGBX, .start = 0, .end = 8, .pixels = "abc.efg.",
	}, {
		.name = "rgbx can start within a pixel",
		.format = GE1604N_FORMAT_RGBX, .start = 1, .end = 4, .pixels = "-bc.----",
	},
};

KUNIT_ARRAY_PARAM_DESC(paint, paint_cases, name);

static void format_paint_copies_a_range_of_bytes(struct kunit *test)
{
	const struct paint_case *c = test->param_value;
	union ge1604n_pixel pixels[2];

	memset(pixels, '-', sizeof(pixels));
	ge1604n_format_paint(c->format, pixels, (const u8 *)"abcdefgh", c->start, c->end);

	KUNIT_EXPECT_STREQ(test, as_letters(test, pixels, sizeof(pixels)), c->pixels);
}

/* Each case reads the two pixels "abcd" and "efgh". */
static const struct read_case {
	const char *name;
	enum ge1604n_format format;
	const char *frame;
} read_cases[] = {
	{ .name = "rgbw has every channel", .format = GE1604N_FORMAT_RGBW, .frame = "abcdefgh" },
	{ .name = "rgb omits white", .format = GE1604N_FORMAT_RGB, .frame = "abcefg" },
	{ .name = "rgbx reads white as zero", .format = GE1604N_FORMAT_RGBX, .frame = "abc.efg." },
};

KUNIT_ARRAY_PARAM_DESC(read, read_cases, name);

static void format_read_produces_a_frame(struct kunit *test)
{
	const struct read_case *c = test->param_value;
	union ge1604n_pixel pixels[2];
	u8 frame[sizeof(pixels)];

	memcpy(pixels, "abcdefgh", sizeof(pixels));
	ge1604n_format_read(c->format, frame, pixels, 2);

	KUNIT_EXPECT_STREQ(test, as_letters(test, frame, 2 * ge1604n_format_bytes(c->format)),
			   c->frame);
}

static struct kunit_case format_test_cases[] = {
	KUNIT_CASE_PARAM(format_paint_copies_a_range_of_bytes, paint_gen_params),
	KUNIT_CASE_PARAM(format_read_produces_a_frame, read_gen_params),
	{ }
};

static struct kunit_suite format_test_suite = {
	.name = "ge1604n_format",
	.test_cases = format_test_cases,
};

kunit_test_suite(format_test_suite);
