// SPDX-License-Identifier: GPL-2.0
/*
 * Creates layouts for the tests of drivers/auxdisplay/text, and converts their
 * cells to strings that a table of cases can contain.
 */

#include "layout.h"

#define DIGITS_MAX	8

/*
 * This table gives the character that a person reads for each pattern of lit
 * segments. Bit 0 is segment a, and bit 6 is segment g. The table is not
 * derived from the driver's font, so that it can reveal an error there.
 */
static const char readings[128] = {
	[0x3f] = '0', [0x06] = '1', [0x5b] = '2', [0x4f] = '3', [0x66] = '4',
	[0x6d] = '5', [0x7d] = '6', [0x07] = '7', [0x7f] = '8', [0x6f] = '9',
	[0x77] = 'A', [0x39] = 'C', [0x79] = 'E', [0x71] = 'F',
	[0x00] = ' ', [0x40] = '-', [0x08] = '_',
};

static struct gnled_layout *create_layout(struct kunit *test, unsigned int width,
					  unsigned int height)
{
	struct gnled_layout *layout = gnled_test_zalloc(test, sizeof(*layout));

	gnled_layout_init(layout, width, height);
	layout->cells = gnled_test_zalloc(test, gnled_layout_size(layout) * sizeof(*layout->cells));

	return layout;
}

static void add_leds(struct gnled_digit *digit, char part)
{
	unsigned int segment;

	digit->segments = 7;
	if (part == '.')
		gnled_digit_add_led(digit, GNLED_POINT);
	if (part == ':')
		gnled_digit_add_led(digit, GNLED_COLON);

	for (segment = 0; segment < 7; segment++) {
		if (part == '8' || part == 'a' + segment)
			gnled_digit_add_led(digit, BIT(segment));
	}
}

/*
 * Creates a line of 7-segment digits. @digits lists the LEDs of each digit, and
 * a space separates two digits. A letter from 'a' to 'g' is one segment, '8' is
 * all seven segments, '.' is a decimal point and ':' is a colon. For example,
 * "bc 8: 8." has three digits, of which the first can show only a "1".
 */
struct gnled_layout *gnled_test_digits(struct kunit *test, const char *digits)
{
	struct gnled_digit *array = gnled_test_zalloc(test, DIGITS_MAX * sizeof(*array));
	struct gnled_layout *layout;
	unsigned int last = 0;

	for (; *digits; digits++) {
		if (*digits == ' ')
			last++;
		KUNIT_ASSERT_LT(test, last, DIGITS_MAX);
		add_leds(&array[last], *digits);
	}

	layout = create_layout(test, last + 1, 0);
	layout->digits = array;

	return layout;
}

struct gnled_layout *gnled_test_matrix(struct kunit *test, unsigned int width, unsigned int height)
{
	return create_layout(test, width, height);
}

/* Adds custom glyphs to a font. @definitions has the syntax of the glyphs attribute. */
void gnled_test_add_glyphs(struct kunit *test, struct gnled_font *font, const char *definitions)
{
	struct gnled_text text = gnled_test_text(definitions);
	struct gnled_glyph *custom;

	custom = gnled_test_zalloc(test, gnled_glyphs_capacity(font, text) * sizeof(*custom));
	if (font->count)
		memcpy(custom, font->custom, font->count * sizeof(*custom));
	font->custom = custom;

	KUNIT_ASSERT_EQ(test, gnled_parse_glyphs(text, font), 0);
}

/* Decodes and draws a UTF-8 text. Returns true if the text starts to scroll. */
bool gnled_test_set_text(struct kunit *test, struct gnled_layout *layout, const char *text)
{
	u16 *chars = gnled_test_zalloc(test, strlen(text) * sizeof(*chars));
	size_t count = gnled_text_to_chars(gnled_test_text(text), &layout->font, chars);

	gnled_blink_select(&layout->blink, gnled_test_text(text), &layout->font, layout->blinking);
	return gnled_layout_set_text(layout, chars, count);
}

static u32 lit_parts(const struct gnled_layout *layout, unsigned int cell, bool blink_off)
{
	return blink_off ? gnled_steady_parts(layout->cells[cell]) : layout->cells[cell];
}

static void read_digits(const struct gnled_layout *layout, bool blink_off, char *shown)
{
	unsigned int x;
	u32 lit;

	for (x = 0; x < layout->width; x++) {
		lit = lit_parts(layout, x, blink_off) & layout->digits[x].wired;
		gnled_test_append(shown, "", "%c%s%s", readings[lit & 0x7f] ?: '?',
				  lit & GNLED_POINT ? "." : "", lit & GNLED_COLON ? ":" : "");
	}
}

static void read_dots(const struct gnled_layout *layout, bool blink_off, char *shown)
{
	unsigned int cell;

	for (cell = 0; cell < gnled_layout_size(layout); cell++)
		gnled_test_append(shown, cell % layout->width ? "" : " ", "%c",
				  lit_parts(layout, cell, blink_off) & GNLED_DOT ? '#' : '.');
}

static const char *read_cells(struct kunit *test, const struct gnled_layout *layout, bool blink_off)
{
	char *shown = gnled_test_string(test);

	if (gnled_layout_is_matrix(layout))
		read_dots(layout, blink_off, shown);
	else
		read_digits(layout, blink_off, shown);

	return shown;
}

/*
 * Returns what a person would see. For digits that is a text such as " 9:41",
 * with '?' for an unknown pattern. For a matrix it is the rows from the top,
 * such as "#.# .#.", where '#' is a lit dot.
 */
const char *gnled_test_shown(struct kunit *test, const struct gnled_layout *layout)
{
	return read_cells(test, layout, false);
}

/* This is like gnled_test_shown(), but for the time during which the blinking parts are off. */
const char *gnled_test_steady(struct kunit *test, const struct gnled_layout *layout)
{
	return read_cells(test, layout, true);
}
