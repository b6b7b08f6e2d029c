/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The libFuzzer entry point for the drivers' parsers.
 *
 * The macro TARGET names the function to fuzz. That function receives the first
 * four bytes of the input as @params, from which it derives sizes and settings.
 * The rest of the input is the text to parse.
 *
 * A target should allocate each buffer with exactly the size that the code
 * under test is given, so that ASan detects an overrun of even one byte.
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
