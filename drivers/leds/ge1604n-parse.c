// SPDX-License-Identifier: GPL-2.0
/* Reads what scripts write to a chain: colours and gamma. */

#include <linux/ctype.h>
#include <linux/kernel.h>
#include <linux/string.h>

#include "../core/gnled-compat.h"
#include "ge1604n-levels.h"
#include "ge1604n-parse.h"

/* Takes "N=" or "N-M=" off a word; without either the range stays. */
static int ge1604n_parse_range(struct gnled_text *word, u32 *first, u32 *last)
{
	int ret;

	if (!memchr(word->s, '=', word->len))
		return 0;

	ret = gnled_text_decimal(word, first);
	*last = *first;
	if (!ret && gnled_text_skip(word, "-"))
		ret = gnled_text_decimal(word, last);
	if (ret)
		return ret;

	return gnled_text_skip(word, "=") && *first <= *last ? 0 : -EINVAL;
}

static int ge1604n_parse_colour(struct gnled_text word, union ge1604n_pixel *colour)
{
	if (!gnled_text_skip(&word, "#") && !gnled_text_skip(&word, "0x"))
		gnled_text_skip(&word, "0X");

	if (word.len != sizeof("RRGGBB") - 1 && word.len != sizeof("RRGGBBWW") - 1)
		return -EINVAL;

	colour->word = 0;
	return hex2bin(colour->channel, word.s, word.len / 2);
}

/* With no @picture this only checks. */
static int ge1604n_paint(struct gnled_text text, union ge1604n_pixel *picture,
			 unsigned int length)
{
	union ge1604n_pixel colour;
	struct gnled_text word;
	u32 first = 0, last = 0;
	int ret = -EINVAL;

	while (gnled_text_word(&text, &word)) {
		ret = ge1604n_parse_range(&word, &first, &last) ?:
		      ge1604n_parse_colour(word, &colour);
		if (ret)
			return ret;
		if (last >= length)
			return -ERANGE;

		if (picture)
			memset32(&picture[first].word, colour.word, last - first + 1);
		first = ++last;
	}

	return ret;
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
	return ge1604n_paint(text, NULL, length) ?: ge1604n_paint(text, picture, length);
}

static void ge1604n_skip_blanks(struct gnled_text *text)
{
	while (text->len && isspace(*text->s))
		gnled_text_drop(text, 1);
}

/* Returns thousandths, or an error code. Further decimals are dropped. */
int ge1604n_parse_gamma(struct gnled_text text)
{
	unsigned int unit = GE1604N_GAMMA_ONE, fraction = 0;
	bool whole_number = true;
	u32 whole;
	int ret;

	ge1604n_skip_blanks(&text);
	ret = gnled_text_decimal(&text, &whole);
	if (ret)
		return ret;

	if (gnled_text_skip(&text, ".") || gnled_text_skip(&text, ",")) {
		for (; text.len && isdigit(*text.s); gnled_text_drop(&text, 1)) {
			unit /= 10;
			fraction += unit * (*text.s - '0');
			whole_number &= *text.s == '0';
		}
	}

	ge1604n_skip_blanks(&text);
	if (text.len)
		return -EINVAL;

	if (!whole || whole > GE1604N_GAMMA_MAX / GE1604N_GAMMA_ONE - !whole_number)
		return -ERANGE;

	return whole * GE1604N_GAMMA_ONE + fraction;
}
