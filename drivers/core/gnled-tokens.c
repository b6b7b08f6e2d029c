// SPDX-License-Identifier: GPL-2.0
/* Splits text that was written to a sysfs attribute into tokens and numbers. */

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
 * gnled_text_skip() - consume a prefix if the text starts with it
 * @text: the text
 * @prefix: NUL-terminated prefix
 *
 * Context: Any context.
 * Return: true if the prefix was found and consumed.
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
	/*
	 * UTF-16 text nearly always contains a NUL byte. Without one, the two
	 * bytes of the byte-order mark are treated as ordinary invalid bytes.
	 */
	if (count <= 2 || !memchr(buf, 0, count))
		return false;

	return !memcmp(buf, UTF16_LE_BOM, 2) || !memcmp(buf, UTF16_BE_BOM, 2);
}

/**
 * gnled_text_init() - prepare the data of a sysfs write for parsing
 * @text: set to the data without a UTF-8 byte-order mark and without a final LF
 *	or CRLF
 * @buf: the written data
 * @count: length of @buf
 *
 * Context: Any context.
 * Return: 0, -EILSEQ if the data is UTF-16, or -EMSGSIZE if it fills a page,
 * because sysfs may then have truncated it.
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
 * gnled_text_token() - consume the next token
 * @text: the remaining text
 * @token: set to the token, or to an empty text if none is left
 *
 * Context: Any context.
 * Return: true if there was a token.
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
 * gnled_text_until() - consume the text up to and including a delimiter
 * @text: the remaining text
 * @delimiters: NUL-terminated list of bytes, any of which is a delimiter
 *
 * Context: Any context.
 * Return: the text before the first delimiter, or all of it if there is none.
 */
struct gnled_text gnled_text_until(struct gnled_text *text, const char *delimiters)
{
	struct gnled_text part = { text->s, 0 };

	while (part.len < text->len && !memchr(delimiters, part.s[part.len], strlen(delimiters)))
		part.len++;

	gnled_text_drop(text, min(part.len + 1, text->len));
	return part;
}
EXPORT_SYMBOL_NS_GPL(gnled_text_until, GNLED);

/**
 * gnled_text_decimal() - consume the decimal digits at the start of a text
 * @text: the remaining text
 * @value: where to store the number
 *
 * Context: Any context.
 * Return: 0, -EINVAL if @text does not start with a digit, or -ERANGE if the
 * number does not fit in 32 bits.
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
 * gnled_text_range() - consume "N" or "N-M" at the start of a text
 * @text: the remaining text
 * @first: where to store N
 * @last: where to store M, or N if there is only one number
 *
 * Context: Any context.
 * Return: 0, -ERANGE if a number does not fit in 32 bits, or -EINVAL if a
 * number is missing or N is greater than M.
 */
int gnled_text_range(struct gnled_text *text, u32 *first, u32 *last)
{
	int ret;

	ret = gnled_text_decimal(text, first);
	if (ret)
		return ret;

	*last = *first;
	if (gnled_text_skip(text, "-")) {
		ret = gnled_text_decimal(text, last);
		if (ret)
			return ret;
	}

	return *first <= *last ? 0 : -EINVAL;
}
EXPORT_SYMBOL_NS_GPL(gnled_text_range, GNLED);

/**
 * gnled_parse_uint() - parse a sysfs write that is one decimal number
 * @buf: the written data
 * @count: length of @buf
 * @value: where to store the number. It may be changed even on error.
 *
 * Unlike kstrtouint(), this function accepts separators around the number, a
 * byte-order mark and CRLF.
 *
 * Context: Any context.
 * Return: 0, -ERANGE if the number does not fit in 32 bits, -EINVAL, or an
 * error from gnled_text_init().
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
 * gnled_parse_choice() - parse a sysfs write that is one name from a list
 * @buf: the written data
 * @count: length of @buf
 * @names: the valid names, which are case-sensitive
 * @num_names: number of entries in @names
 *
 * Context: Any context.
 * Return: the index in @names, -EINVAL, or an error from gnled_text_init().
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
