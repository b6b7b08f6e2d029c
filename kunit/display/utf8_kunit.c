// SPDX-License-Identifier: GPL-2.0
/*
 * Tests how a UTF-8 message is decoded, and how a character that the font lacks
 * is replaced by a similar one.
 */

#include "layout.h"

static const struct decode_case {
	const char *name;
	const char *bytes;
	int result;
	size_t consumed;
} decode_cases[] = {
	{ .name = "the last one-byte code", .bytes = "\x7f", .result = 0x7f, .consumed = 1 },
	{ .name = "the first two-byte code", .bytes = "\xc2\x80x", .result = 0x80, .consumed = 2 },
	{ .name = "the last two-byte code", .bytes = "\xdf\xbf", .result = 0x7ff, .consumed = 2 },
	{
		.name = "the first three-byte code",
		.bytes = "\xe0\xa0\x80", .result = 0x800, .consumed = 3,
	}, {
		.name = "the first four-byte code",
		.bytes = "\xf0\x90\x80\x80", .result = 0x10000, .consumed = 4,
	}, {
		.name = "the last code point of Unicode",
		.bytes = "\xf4\x8f\xbf\xbf", .result = 0x10ffff, .consumed = 4,
	}, {
		.name = "a Latin-1 degree sign is accepted",
		.bytes = "\xb0x", .result = 0xb0, .consumed = 1,
	}, {
		.name = "a continuation byte on its own is invalid",
		.bytes = "\x80", .result = -EINVAL, .consumed = 1,
	}, {
		.name = "a truncated sequence is invalid",
		.bytes = "\xf0\x9f\x98", .result = -EINVAL, .consumed = 1,
	}, {
		.name = "ASCII within a sequence is invalid, and is not consumed",
		.bytes = "\xe2\x82x", .result = -EINVAL, .consumed = 1,
	}, {
		.name = "an overlong two-byte sequence is invalid",
		.bytes = "\xc1\xbf", .result = -EINVAL, .consumed = 1,
	}, {
		.name = "an overlong three-byte sequence is invalid",
		.bytes = "\xe0\x9f\xbf", .result = -EINVAL, .consumed = 1,
	}, {
		.name = "an overlong four-byte sequence is invalid",
		.bytes = "\xf0\x8f\xbf\xbf", .result = -EINVAL, .consumed = 1,
	}, {
		.name = "the first surrogate is invalid",
		.bytes = "\xed\xa0\x80", .result = -EINVAL, .consumed = 1,
	}, {
		.name = "the last surrogate is invalid",
		.bytes = "\xed\xbf\xbf", .result = -EINVAL, .consumed = 1,
	}, {
		.name = "a value beyond Unicode is invalid",
		.bytes = "\xf4\x90\x80\x80", .result = -EINVAL, .consumed = 1,
	},
};

KUNIT_ARRAY_PARAM_DESC(decode, decode_cases, name);

static void decode_utf8_consumes_one_code_point(struct kunit *test)
{
	const struct decode_case *c = test->param_value;
	struct gnled_text text = gnled_test_text(c->bytes);

	KUNIT_EXPECT_EQ(test, gnled_decode_utf8(&text), c->result);
	KUNIT_EXPECT_EQ(test, text.len, strlen(c->bytes) - c->consumed);
}

/* The expected characters are in Latin-1, so that each is one byte. */
#define LATIN1_DEGREE	"\xb0"
#define LATIN1_YEN	"\xa5"

/* Among the expected characters, a question mark stands for GNLED_UNKNOWN. */
#define UNKNOWN_SIGN	'?'

/* These characters are invisible in an editor, so they are written as UTF-8 bytes. */
#define COMBINING_ACUTE		"\xcc\x81"
#define EMOJI_SELECTOR		"\xef\xb8\x8f"
#define NO_BREAK_SPACE		"\xc2\xa0"

static const struct chars_case {
	const char *name;
	const char *message;
	const char *chars;
} chars_cases[] = {
	{ .name = "ASCII is unchanged", .message = "Az 09~", .chars = "Az 09~" },
	{ .name = "trailing line endings are dropped", .message = "a\nb\r\n\n", .chars = "a\nb" },
	{ .name = "each invalid byte is unknown", .message = "\xf0\x9f\x98x", .chars = "???x" },
	{ .name = "an unknown code point is one character", .message = "a😀z", .chars = "a?z" },
	{ .name = "only an ASCII space is a space", .message = NO_BREAK_SPACE " ", .chars = "? " },
	{ .name = "a built-in sign is kept", .message = "°¥", .chars = LATIN1_DEGREE LATIN1_YEN },
	{ .name = "Celsius becomes two characters", .message = "℃", .chars = LATIN1_DEGREE "C" },
	{ .name = "an ellipsis becomes three points", .message = "…", .chars = "..." },
	{ .name = "a ligature is split", .message = "æŒ", .chars = "aeOE" },
	{ .name = "curly quotes become straight", .message = "‘’“”", .chars = "''\"\"" },
	{
		.name = "dashes become a minus sign",
		.message = "‐–―−⁻﹣", .chars = "------",
	},
	{ .name = "Latin letters lose their accents", .message = "Àÿžȳ", .chars = "Ayzy" },
	{ .name = "Vietnamese letters lose their accents", .message = "Ḁệỹ", .chars = "Aey" },
	{
		.name = "Greek letters that look Latin are replaced",
		.message = "ΑΟω", .chars = "AOw",
	}, {
		.name = "Cyrillic letters that look Latin are replaced",
		.message = "СЖу", .chars = "C?y",
	},
	{ .name = "full-width forms become ASCII", .message = "！１：～", .chars = "!1:~" },
	{
		.name = "a full-width yen becomes the built-in sign",
		.message = "￥", .chars = LATIN1_YEN,
	},
	{ .name = "superscripts become numerals", .message = "¹²³⁴⁹", .chars = "12349" },
	{ .name = "subscripts become numerals", .message = "₀₉", .chars = "09" },
	{ .name = "Devanagari numerals are converted", .message = "०९", .chars = "09" },
	{
		.name = "Arabic and Persian numerals are converted",
		.message = "\xd9\xa0\xd9\xa9\xdb\xb0\xdb\xb9",
		.chars = "0909",
	}, {
		.name = "an accent after a letter is dropped",
		.message = "e" COMBINING_ACUTE COMBINING_ACUTE "x",
		.chars = "ex",
	}, {
		.name = "an accent after anything else is unknown",
		.message = COMBINING_ACUTE "1" COMBINING_ACUTE,
		.chars = "?1?",
	}, {
		.name = "an accent or an emoji selector after an unknown character is unknown",
		.message = "😀" COMBINING_ACUTE EMOJI_SELECTOR,
		.chars = "???",
	}, {
		.name = "an emoji selector is dropped only after a character beyond ASCII",
		.message = "°" EMOJI_SELECTOR "a" EMOJI_SELECTOR,
		.chars = LATIN1_DEGREE "a?",
	},
};

KUNIT_ARRAY_PARAM_DESC(chars, chars_cases, name);

static void text_to_chars_replaces_unknown_characters(struct kunit *test)
{
	const struct chars_case *c = test->param_value;
	u16 *chars = gnled_test_zalloc(test, strlen(c->message) * sizeof(*chars));
	const struct gnled_font font = { };
	size_t i, count;
	u16 expected;

	count = gnled_text_to_chars(gnled_test_text(c->message), &font, chars);

	KUNIT_ASSERT_EQ(test, count, strlen(c->chars));
	for (i = 0; i < count; i++) {
		expected = c->chars[i] == UNKNOWN_SIGN ? GNLED_UNKNOWN : (u8)c->chars[i];
		KUNIT_EXPECT_EQ_MSG(test, chars[i], expected, "character %zu", i);
	}
}

static void text_to_chars_prefers_a_custom_glyph(struct kunit *test)
{
	struct gnled_font font = { .rows = 1 };
	u16 chars[sizeof("éè")];

	gnled_test_add_glyphs(test, &font, "é #");

	KUNIT_ASSERT_EQ(test, gnled_text_to_chars(gnled_test_text("éè"), &font, chars), 2);
	KUNIT_EXPECT_EQ(test, chars[0], 0xe9);
	KUNIT_EXPECT_EQ(test, chars[1], 'e');
}

/*
 * The driver allocates one character for each byte of a message. Only two-byte
 * and three-byte sequences have replacements, and none may need more room.
 */
static void replacement_never_exceeds_its_bytes(struct kunit *test)
{
	const struct gnled_font font = { };
	struct gnled_text text;
	char bytes[3];
	u16 chars[8];
	u32 code;

	for (code = 0x80; code <= 0xffff; code++) {
		bytes[0] = 0xe0 | code >> 12;
		bytes[1] = (code < 0x800 ? 0xc0 : 0x80) | (code >> 6 & 0x3f);
		bytes[2] = 0x80 | (code & 0x3f);
		text = (struct gnled_text){ .s = bytes, .len = sizeof(bytes) };
		if (code < 0x800)
			gnled_text_drop(&text, 1);

		KUNIT_ASSERT_LE_MSG(test, gnled_text_to_chars(text, &font, chars), text.len,
				    "U+%04X", code);
	}
}

static struct kunit_case utf8_test_cases[] = {
	KUNIT_CASE_PARAM(decode_utf8_consumes_one_code_point, decode_gen_params),
	KUNIT_CASE_PARAM(text_to_chars_replaces_unknown_characters, chars_gen_params),
	KUNIT_CASE(text_to_chars_prefers_a_custom_glyph),
	KUNIT_CASE(replacement_never_exceeds_its_bytes),
	{ }
};

static struct kunit_suite utf8_test_suite = {
	.name = "gnled_display_utf8",
	.test_cases = utf8_test_cases,
};

kunit_test_suite(utf8_test_suite);
