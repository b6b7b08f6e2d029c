/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A tokenizer for text that is written to sysfs attributes.
 *
 * A token is a run of characters between separators. The separators are white
 * space, no-break spaces, commas and semicolons. The functions never copy or
 * modify the characters. They consume a struct gnled_text by advancing its
 * start.
 */
#ifndef GNLED_TOKENS_H
#define GNLED_TOKENS_H

#include <linux/types.h>

/**
 * struct gnled_text - part of a string, not NUL-terminated
 * @s: first byte
 * @len: number of bytes
 */
struct gnled_text {
	const char *s;
	size_t len;
};

/* Consumes the first @n bytes. @n must not exceed the length of @text. */
static inline void gnled_text_drop(struct gnled_text *text, size_t n)
{
	text->s += n;
	text->len -= n;
}

int gnled_text_init(struct gnled_text *text, const char *buf, size_t count);
bool gnled_text_skip(struct gnled_text *text, const char *prefix);
bool gnled_text_token(struct gnled_text *text, struct gnled_text *token);
struct gnled_text gnled_text_until(struct gnled_text *text, const char *delimiters);
int gnled_text_decimal(struct gnled_text *text, u32 *value);
int gnled_text_range(struct gnled_text *text, u32 *first, u32 *last);
int gnled_parse_uint(const char *buf, size_t count, u32 *value);
int gnled_parse_choice(const char *buf, size_t count, const char * const *names,
		       unsigned int num_names);

#endif
