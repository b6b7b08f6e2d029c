// SPDX-License-Identifier: GPL-2.0
/* Cuts what was written to an attribute into words and numbers. */

#include <linux/ctype.h>
#include <linux/errno.h>
#include <linux/export.h>
#include <linux/overflow.h>
#include <linux/string.h>

#include <asm/page.h>

#include "gnled-compat.h"
#include "gnled-tokens.h"

#define UTF8_BOM	"\xef\xbb\xbf"
#define UTF8_NBSP	"\xc2\xa0"
#define UTF16_LE_BOM	"\xff\xfe"
#define UTF16_BE_BOM	"\xfe\xff"

/**
 * gnled_text_skip() - drop a prefix, if it is there
 * @text: the text
 * @prefix: the bytes to look for
 *
 * Return: whether it was there.
 */
bool gnled_text_skip(struct gnled_text *text, const char *prefix)
{
	size_t len = strlen(prefix);

	if (text->len < len || memcmp(text->s, prefix, len))
		return false;

	gnled_text_drop(text, len);
	return true;
}
EXPORT_SYMBOL_NS_GPL(gnled_text_skip, GNLED);

static bool gnled_is_utf16(const char *buf, size_t count)
{
	/* With no NUL after them, the two bytes of the mark are just stray bytes. */
	if (count <= 2 || !memchr(buf, 0, count))
		return false;

	return !memcmp(buf, UTF16_LE_BOM, 2) || !memcmp(buf, UTF16_BE_BOM, 2);
}

/**
 * gnled_text_init() - take a sysfs write, less its byte-order mark and line end
 * @text: the result
 * @buf: what was written
 * @count: its length
 *
 * Return: 0, -EMSGSIZE if it fills a page, as sysfs may then have cut it, or
 * -EILSEQ for UTF-16.
 */
int gnled_text_init(struct gnled_text *text, const char *buf, size_t count)
{
	if (count >= PAGE_SIZE)
		return -EMSGSIZE;

	if (gnled_is_utf16(buf, count))
		return -EILSEQ;

	if (count && buf[count - 1] == '\n') {
		count--;
		if (count && buf[count - 1] == '\r')
			count--;
	}

	text->s = buf;
	text->len = count;
	gnled_text_skip(text, UTF8_BOM);
	return 0;
}
EXPORT_SYMBOL_NS_GPL(gnled_text_init, GNLED);

static bool gnled_skip_separator(struct gnled_text *text)
{
	if (!text->len)
		return false;

	if (isspace(*text->s) || *text->s == ',' || *text->s == ';') {
		gnled_text_drop(text, 1);
		return true;
	}

	return gnled_text_skip(text, UTF8_NBSP);
}

/**
 * gnled_text_token() - take the next token
 * @text: words parted by white space, commas or semicolons
 * @token: the result
 *
 * Return: false if there is none left.
 */
bool gnled_text_token(struct gnled_text *text, struct gnled_text *token)
{
	while (gnled_skip_separator(text))
		;

	token->s = text->s;
	token->len = 0;
	while (text->len && !gnled_skip_separator(text)) {
		gnled_text_drop(text, 1);
		token->len++;
	}

	return token->len > 0;
}
EXPORT_SYMBOL_NS_GPL(gnled_text_token, GNLED);

/**
 * gnled_text_decimal() - take the decimal digits that a text starts with
 * @text: the text
 * @value: the result
 *
 * Return: 0, -EINVAL if there are none, or -ERANGE.
 */
int gnled_text_decimal(struct gnled_text *text, u32 *value)
{
	if (!text->len || !isdigit(*text->s))
		return -EINVAL;

	*value = 0;
	while (text->len && isdigit(*text->s)) {
		if (check_mul_overflow(*value, 10U, value) ||
		    check_add_overflow(*value, (u32)(*text->s - '0'), value))
			return -ERANGE;

		gnled_text_drop(text, 1);
	}

	return 0;
}
EXPORT_SYMBOL_NS_GPL(gnled_text_decimal, GNLED);

/**
 * gnled_parse_uint() - kstrtouint() in base 10 that also takes padding and CRLF
 * @buf: what was written
 * @count: its length
 * @value: the result
 *
 * Return: 0 or an error code.
 */
int gnled_parse_uint(const char *buf, size_t count, u32 *value)
{
	struct gnled_text text, token;
	int ret;

	ret = gnled_text_init(&text, buf, count);
	if (ret)
		return ret;

	gnled_text_token(&text, &token);
	gnled_text_skip(&token, "+");
	ret = gnled_text_decimal(&token, value);
	if (ret)
		return ret;

	if (token.len || gnled_text_token(&text, &token))
		return -EINVAL;

	return 0;
}
EXPORT_SYMBOL_NS_GPL(gnled_parse_uint, GNLED);

/**
 * gnled_parse_choice() - read one word out of a list
 * @buf: what was written
 * @count: its length
 * @names: the words that are allowed
 * @num_names: how many
 *
 * Return: the word's index in @names, or an error code.
 */
int gnled_parse_choice(const char *buf, size_t count, const char * const *names,
		       unsigned int num_names)
{
	struct gnled_text text, token, extra;
	int i, ret;

	ret = gnled_text_init(&text, buf, count);
	if (ret)
		return ret;

	if (!gnled_text_token(&text, &token) || gnled_text_token(&text, &extra))
		return -EINVAL;

	for (i = 0; i < num_names; i++) {
		if (token.len == strlen(names[i]) && !memcmp(token.s, names[i], token.len))
			return i;
	}

	return -EINVAL;
}
EXPORT_SYMBOL_NS_GPL(gnled_parse_choice, GNLED);
