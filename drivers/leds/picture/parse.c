// SPDX-License-Identifier: GPL-2.0
/*
 * Parses the text that is written to a chain's sysfs attributes, and prints the
 * picture in the same syntax.
 */

#include <linux/ctype.h>
#include <linux/errno.h>
#include <linux/kernel.h>
#include <linux/string.h>

#include "picture.h"

static const struct {
	const char *name;
	union ge1604n_pixel color;
} ge1604n_color_names[] = {
	{ "off",	{ {   0,   0,   0,   0 } } },
	{ "red",	{ { 255,   0,   0,   0 } } },
	{ "green",	{ {   0, 255,   0,   0 } } },
	{ "blue",	{ {   0,   0, 255,   0 } } },
	{ "white",	{ {   0,   0,   0, 255 } } },
	{ "yellow",	{ { 255, 255,   0,   0 } } },
	{ "cyan",	{ {   0, 255, 255,   0 } } },
	{ "magenta",	{ { 255,   0, 255,   0 } } },
	{ "orange",	{ { 255, 128,   0,   0 } } },
	{ "purple",	{ { 128,   0, 255,   0 } } },
};

/*
 * Consumes "N=", "N-M=" or "all=" from the start of a token, for a picture of
 * @length pixels. If the token has no range, @first and @last are unchanged.
 */
static int ge1604n_parse_range(struct gnled_text *token, unsigned int length, u32 *first,
			       u32 *last)
{
	struct gnled_text range;
	int ret;

	if (!memchr(token->s, '=', token->len))
		return 0;

	range = gnled_text_until(token, "=");
	if (range.len == strlen("all") && !strncasecmp(range.s, "all", range.len)) {
		*first = 0;
		*last = length - 1;
		return 0;
	}

	ret = gnled_text_range(&range, first, last);
	if (ret)
		return ret;

	return range.len ? -EINVAL : 0;
}

static int ge1604n_parse_color(struct gnled_text token, union ge1604n_pixel *color)
{
	const char *name;
	int i;

	for (i = 0; i < ARRAY_SIZE(ge1604n_color_names); i++) {
		name = ge1604n_color_names[i].name;
		if (token.len == strlen(name) && !strncasecmp(token.s, name, token.len)) {
			*color = ge1604n_color_names[i].color;
			return 0;
		}
	}

	if (!gnled_text_skip(&token, "#") && !gnled_text_skip(&token, "0x"))
		gnled_text_skip(&token, "0X");

	if (token.len != sizeof("RRGGBB") - 1 && token.len != sizeof("RRGGBBWW") - 1)
		return -EINVAL;

	color->word = 0;
	return hex2bin(color->channel, token.s, token.len / 2);
}

/* If @pixels is NULL, this function only validates the text. */
static int ge1604n_paint(struct gnled_text text, union ge1604n_pixel *pixels,
			 unsigned int length)
{
	union ge1604n_pixel color;
	struct gnled_text token;
	u32 first = 0, last = 0;
	int ret;

	if (!gnled_text_token(&text, &token))
		return -EINVAL;

	do {
		ret = ge1604n_parse_range(&token, length, &first, &last);
		if (ret)
			return ret;

		ret = ge1604n_parse_color(token, &color);
		if (ret)
			return ret;

		if (last >= length)
			return -ERANGE;

		if (pixels)
			memset32(&pixels[first].word, color.word, last - first + 1);

		/* A colour without a range applies to the next pixel. */
		last++;
		first = last;
	} while (gnled_text_token(&text, &token));

	return 0;
}

/**
 * ge1604n_parse_pixels() - parse a list of colours and store them in the picture
 * @text: the list, in the syntax of the pixels attribute
 * @pixels: the picture's pixels, which are unchanged on error
 * @length: number of pixels
 *
 * Context: Any context.
 * Return: 0, -ERANGE for a pixel beyond the end of the picture, or -EINVAL.
 */
int ge1604n_parse_pixels(struct gnled_text text, union ge1604n_pixel *pixels,
			 unsigned int length)
{
	int ret;

	ret = ge1604n_paint(text, NULL, length);
	if (ret)
		return ret;

	return ge1604n_paint(text, pixels, length);
}
EXPORT_SYMBOL_IF_KUNIT(ge1604n_parse_pixels);

/**
 * ge1604n_print_pixels() - print the picture as a list of colours
 * @buf: receives one NUL-terminated line that ge1604n_parse_pixels() accepts
 * @size: size of @buf
 * @pixels: the picture's pixels
 * @length: number of pixels
 *
 * Context: Any context.
 * Return: the length of the line, or -EFBIG if it does not fit in @buf.
 */
int ge1604n_print_pixels(char *buf, size_t size, const union ge1604n_pixel *pixels,
			 unsigned int length)
{
	char range[sizeof("4294967295-4294967295=")];
	unsigned int first, last, channels;
	char hex[sizeof("RRGGBBWW")];
	size_t len = 0;

	for (first = 0; first < length; first = last + 1) {
		last = first;
		while (last + 1 < length && pixels[last + 1].word == pixels[first].word)
			last++;

		range[0] = '\0';
		if (last > first)
			snprintf(range, sizeof(range), "%u-%u=", first, last);

		channels = pixels[first].channel[GE1604N_WHITE] ? GE1604N_CHANNELS : GE1604N_WHITE;
		*bin2hex(hex, pixels[first].channel, channels) = '\0';

		len += snprintf(buf + len, size - len, "%s%s%c", range, hex,
				last + 1 < length ? ' ' : '\n');
		if (len >= size)
			return -EFBIG;
	}

	return len;
}
EXPORT_SYMBOL_IF_KUNIT(ge1604n_print_pixels);

static void ge1604n_skip_spaces(struct gnled_text *text)
{
	while (text->len && isspace(*text->s))
		gnled_text_drop(text, 1);
}

/*
 * Consumes the digits after a decimal point and adds them to @thousandths.
 * Returns true if any digit was not 0, including digits after the third.
 */
static bool ge1604n_parse_fraction(struct gnled_text *text, unsigned int *thousandths)
{
	unsigned int unit = GE1604N_GAMMA_ONE;
	bool nonzero = false;

	while (text->len && isdigit(*text->s)) {
		unit /= 10;
		*thousandths += unit * (*text->s - '0');
		if (*text->s != '0')
			nonzero = true;
		gnled_text_drop(text, 1);
	}

	return nonzero;
}

/**
 * ge1604n_parse_gamma() - parse a gamma exponent from 1.0 to 3.0
 * @buf: the written data
 * @count: length of @buf
 *
 * The decimal separator is a point or a comma. Three decimals are kept.
 *
 * Context: Any context.
 * Return: gamma in thousandths, -ERANGE, -EINVAL, or an error from
 * gnled_text_init().
 */
int ge1604n_parse_gamma(const char *buf, size_t count)
{
	const u32 max_whole = GE1604N_GAMMA_MAX / GE1604N_GAMMA_ONE;
	unsigned int thousandths = 0;
	bool has_fraction = false;
	struct gnled_text text;
	u32 whole;
	int ret;

	ret = gnled_text_init(&text, buf, count);
	if (ret)
		return ret;

	ge1604n_skip_spaces(&text);
	ret = gnled_text_decimal(&text, &whole);
	if (ret)
		return ret;

	if (gnled_text_skip(&text, ".") || gnled_text_skip(&text, ","))
		has_fraction = ge1604n_parse_fraction(&text, &thousandths);

	ge1604n_skip_spaces(&text);
	if (text.len)
		return -EINVAL;

	if (whole < 1 || whole > max_whole || (whole == max_whole && has_fraction))
		return -ERANGE;

	return whole * GE1604N_GAMMA_ONE + thousandths;
}
EXPORT_SYMBOL_IF_KUNIT(ge1604n_parse_gamma);

/**
 * ge1604n_parse_channels() - parse one decimal number for each channel
 * @buf: the written data
 * @count: length of @buf
 * @channels: how many numbers are expected, starting with red
 * @color: receives the numbers, with 0 in any remaining channel. It is
 *	unchanged on error.
 *
 * Context: Any context.
 * Return: 0, -ERANGE for a number above 255, -EINVAL, or an error from
 * gnled_text_init().
 */
int ge1604n_parse_channels(const char *buf, size_t count, unsigned int channels,
			   union ge1604n_pixel *color)
{
	union ge1604n_pixel parsed = { };
	struct gnled_text text, token;
	unsigned int channel;
	u32 value;
	int ret;

	ret = gnled_text_init(&text, buf, count);
	if (ret)
		return ret;

	for (channel = 0; channel < channels; channel++) {
		gnled_text_token(&text, &token);
		ret = gnled_parse_uint(token.s, token.len, &value);
		if (ret)
			return ret;

		if (value > U8_MAX)
			return -ERANGE;

		parsed.channel[channel] = value;
	}

	if (gnled_text_token(&text, &token))
		return -EINVAL;

	*color = parsed;
	return 0;
}
EXPORT_SYMBOL_IF_KUNIT(ge1604n_parse_channels);
