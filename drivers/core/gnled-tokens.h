/* SPDX-License-Identifier: GPL-2.0 */
#ifndef GNLED_TOKENS_H
#define GNLED_TOKENS_H

#include <linux/types.h>

/* A stretch of text, not terminated. */
struct gnled_text {
	const char *s;
	size_t len;
};

static inline void gnled_text_drop(struct gnled_text *text, size_t n)
{
	text->s += n;
	text->len -= n;
}

int gnled_text_init(struct gnled_text *text, const char *buf, size_t count);
bool gnled_text_skip(struct gnled_text *text, const char *prefix);
bool gnled_text_token(struct gnled_text *text, struct gnled_text *token);
int gnled_text_decimal(struct gnled_text *text, u32 *value);
int gnled_parse_uint(const char *buf, size_t count, u32 *value);
int gnled_parse_choice(const char *buf, size_t count, const char * const *names,
		       unsigned int num_names);

#endif
