/* SPDX-License-Identifier: GPL-2.0 */
/* Helpers that several KUnit suites use. */
#ifndef GNLED_TEST_H
#define GNLED_TEST_H

#include <kunit/test.h>
#include <linux/string.h>

#include "../drivers/core/gnled-tokens.h"

static inline struct gnled_text text_of(const char *s)
{
	return (struct gnled_text){ s, strlen(s) };
}

#endif
