/* SPDX-License-Identifier: GPL-2.0 */
/*
 * libFuzzer's entry to the drivers' parsers. TARGET names the function to call.
 * Each buffer has exactly its promised size, so that ASan sees one byte more.
 */

#include <linux/kernel.h>

#include "core/gnled-tokens.h"
#include "../lib/libc.h"

static void require(bool condition)
{
	if (!condition)
		__builtin_trap();
}

static void TARGET(struct gnled_text text, u32 params);

int fuzz_one(const u8 *data, size_t size)
{
	struct gnled_text text;
	u32 params;

	if (size < sizeof(params))
		return 0;

	__builtin_memcpy(&params, data, sizeof(params));
	if (!gnled_text_init(&text, (const char *)data + sizeof(params), size - sizeof(params)))
		TARGET(text, params);

	return 0;
}
