// SPDX-License-Identifier: GPL-2.0
/* Reads what scripts write to a chain: colours, gamma and balance. */

#include <linux/ctype.h>
#include <linux/kernel.h>
#include <linux/string.h>

#include "../../core/gnled-compat.h"
#include "levels.h"
#include "parse.h"

/* Takes "N=" or "N-M=" off a word; without either the range stays. */
static int ge1604n_parse_range(struct gnled_text *word, u32 *first, u32 *last)
{
	int ret;

	if (!memchr(word->s, '=', word->len))
		return 0;

	ret = gnled_text_decimal(word, first);
	if (ret)
		return ret;

	*last = *first;
	if (gnled_text_skip(word, "-")) {
		ret = gnled_text_decimal(word, last);
		if (ret)
			return ret;
	}

	if (!gnled_text_skip(word, "=") || *first > *last)
		return -EINVAL;

	return 0;
}

static int ge1604n_parse_color(struct gnled_text word, union ge1604n_pixel *color)
{
	if (!gnled_text_skip(&word, "#") && !gnled_text_skip(&word, "0x"))
		gnled_text_skip(&word, "0X");

	if (word.len != sizeof("RRGGBB") - 1 && word.len != sizeof("RRGGBBWW") - 1)
		return -EINVAL;

	color->word = 0;
	return hex2bin(color->channel, word.s, word.len / 2);
}

/* With no @picture this only checks. */
static int ge1604n_paint(struct gnled_text text, union ge1604n_pixel *picture,
			 unsigned int length)
{
	union ge1604n_pixel color;
	struct gnled_text word;
	u32 first = 0, last = 0;
	int ret;

	if (!gnled_text_word(&text, &word))
		return -EINVAL;

	do {
		ret = ge1604n_parse_range(&word, &first, &last);
		if (ret)
			return ret;

		ret = ge1604n_parse_color(word, &color);
		if (ret)
			return ret;

		if (last >= length)
			return -ERANGE;

		if (picture)
			memset32(&picture[first].word, color.word, last - first + 1);

		/* A colour with no range is for the next pixel. */
		last++;
		first = last;
	} while (gnled_text_word(&text, &word));

	return 0;
}

/**
 * ge1604n_parse_pixels() - paint a list of colours, all or nothing
 * @text: the list
 * @picture: the pixels
 * @length: how many
 *
 * Return: 0, -ERANGE for a pixel past the end, or -EINVAL.
 */
int ge1604n_parse_pixels(struct gnled_text text, union ge1604n_pixel *picture,
			 unsigned int length)
{
	int ret;

	ret = ge1604n_paint(text, NULL, length);
	if (ret)
		return ret;

	return ge1604n_paint(text, picture, length);
}

static void ge1604n_skip_blanks(struct gnled_text *text)
{
	while (text->len && isspace(*text->s))
		gnled_text_drop(text, 1);
}

/* Takes the digits after a point, as thousandths. Returns whether any was not 0. */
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

/* Returns thousandths, or an error code. Further decimals are dropped. */
int ge1604n_parse_gamma(const char *buf, size_t count)
{
	const u32 most = GE1604N_GAMMA_MAX / GE1604N_GAMMA_ONE;
	unsigned int thousandths = 0;
	bool has_fraction = false;
	struct gnled_text text;
	u32 whole;
	int ret;

	ret = gnled_text_init(&text, buf, count);
	if (ret)
		return ret;

	ge1604n_skip_blanks(&text);
	ret = gnled_text_decimal(&text, &whole);
	if (ret)
		return ret;

	if (gnled_text_skip(&text, ".") || gnled_text_skip(&text, ","))
		has_fraction = ge1604n_parse_fraction(&text, &thousandths);

	ge1604n_skip_blanks(&text);
	if (text.len)
		return -EINVAL;

	if (whole < 1 || whole > most || (whole == most && has_fraction))
		return -ERANGE;

	return whole * GE1604N_GAMMA_ONE + thousandths;
}

/* Reads four numbers, or changes nothing. Returns 0, -ERANGE above 255, or another error. */
int ge1604n_parse_balance(const char *buf, size_t count, union ge1604n_pixel *balance)
{
	struct gnled_text text, word;
	union ge1604n_pixel parsed;
	unsigned int channel;
	u32 value;
	int ret;

	ret = gnled_text_init(&text, buf, count);
	if (ret)
		return ret;

	for (channel = 0; channel < GE1604N_CHANNELS; channel++) {
		gnled_text_word(&text, &word);
		ret = gnled_parse_uint(word.s, word.len, &value);
		if (ret)
			return ret;

		if (value > U8_MAX)
			return -ERANGE;

		parsed.channel[channel] = value;
	}

	if (gnled_text_word(&text, &word))
		return -EINVAL;

	*balance = parsed;
	return 0;
}
