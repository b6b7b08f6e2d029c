// SPDX-License-Identifier: GPL-2.0
/*
 * Fuzz targets for the code that parses and draws what is written to a display.
 *
 * fuzz.h calls one fuzz_*() function for each input. @text is the data written
 * to the attribute. @params contains 32 more bits of the input, from which the
 * target derives the size and other properties of the line.
 */

#include <linux/ctype.h>

#include "auxdisplay/chip.h"
#include "fuzz.h"
#include "fuzz-layout.h"

unsigned long long strtoull(const char *text, char **end, int base);

/*
 * Draws @text, scrolls it for up to 40 steps, and then frees the layout's
 * arrays.
 */
static void show_and_scroll(struct gnled_layout *layout, struct gnled_text text)
{
	u16 *chars = calloc(text.len, sizeof(*chars));
	size_t i, count = gnled_text_to_chars(text, &layout->font, chars);

	require(count <= text.len);
	for (i = 0; i < count; i++)
		require(layout->font.count || gnled_is_blank(chars[i]) ||
			gnled_builtin_has(chars[i]));

	gnled_layout_set_text(layout, chars, count);
	for (i = 0; i < 40 && layout->state == GNLED_SCROLLING; i++) {
		gnled_layout_step(layout);
		require(layout->left_edge.index < count + 3);
	}
	if (layout->mode == GNLED_SCROLL_ONCE)
		require(layout->passes == (layout->state != GNLED_SCROLLING));

	free_layout(layout);
	free(chars);
}

static void fuzz_message(struct gnled_text text, u32 params)
{
	struct gnled_layout layout = { };

	init_layout(&layout, params);
	show_and_scroll(&layout, limit_message(text));
}

/*
 * The accepted glyphs must be sorted. Printing each glyph and parsing the
 * result must give the same glyph. The input is then drawn with the new font.
 */
static void fuzz_glyphs(struct gnled_text text, u32 params)
{
	struct gnled_layout layout = { };
	struct gnled_font *font = &layout.font;
	char printed[GNLED_DEFINITION_MAX];
	struct gnled_text definition = { printed };
	struct gnled_glyph reparsed;
	struct gnled_font other;
	unsigned int i;

	init_layout(&layout, params | BIT(8));
	font->custom = calloc(gnled_glyphs_capacity(font, text), sizeof(*font->custom));
	if (gnled_parse_glyphs(text, font))
		font->count = 0;

	for (i = 0; i < font->count; i++) {
		require(!i || font->custom[i - 1].code < font->custom[i].code);
		other = (struct gnled_font){ .rows = font->rows, .custom = &reparsed };
		definition.len = gnled_print_glyph(&font->custom[i], printed);
		require(!gnled_parse_glyphs(definition, &other));
		require(other.count == 1 && !memcmp(&reparsed, &font->custom[i], sizeof(reparsed)));
	}

	show_and_scroll(&layout, limit_message(text));
	free(font->custom);
}

static void fuzz_display_ram(struct gnled_text text, u32 params)
{
	int count, grids = (params % GNLED_CHIPS_MAX + 1) * GNLED_GRIDS;
	u8 *ram = calloc(grids, 1);

	count = gnled_parse_ram(text.s, text.len, ram, grids);
	require(count == -EINVAL || count == -EILSEQ || (count > 0 && count <= grids));
	free(ram);
}

/* The parser must not set any bit beyond the last dot. */
static void fuzz_bitmap(struct gnled_text text, u32 params)
{
	unsigned int bit, width = params % 128 + 1, height = (params >> 8) % 16 + 1;
	unsigned int longs = BITS_TO_LONGS(width * height);
	unsigned long *dots = calloc(longs, sizeof(*dots));

	gnled_parse_bitmap(text.s, text.len, width, height, dots);
	for (bit = width * height; bit < longs * BITS_PER_LONG; bit++)
		require(!(dots[bit / BITS_PER_LONG] & BIT(bit % BITS_PER_LONG)));
	free(dots);
}

/*
 * The parser must select only colours that the line has. This target also
 * covers the parser for a choice of keywords, which scroll_mode and align use.
 */
static void fuzz_colors(struct gnled_text text, u32 params)
{
	static const char * const modes[] = { "wrap", "gap", "once" };
	struct gnled_colors colors = { };
	int id, selected, listed = 0;

	for (id = 0; id < 32 && colors.count < GNLED_COLORS_MAX; id++) {
		if (params >> id & 1 && gnled_color_name(id)) {
			colors.list[colors.count++].id = id;
			listed |= BIT(id);
		}
	}

	selected = gnled_parse_colors(&colors, text.s, text.len);
	require(selected < 0 || (selected && !(selected & ~listed)));
	require(gnled_parse_choice(text.s, text.len, modes, 3) < 3);
}

/*
 * An accepted list must not be empty. Writing each of its positions as a
 * separate number must give the same value.
 */
static void fuzz_blink(struct gnled_text text, u32 params)
{
	struct gnled_blink *blink = calloc(1, sizeof(*blink));
	char list[GNLED_MESSAGE_MAX * sizeof("1023")];
	struct gnled_blink reparsed = { };
	unsigned int position, len = 0;
	int ret;

	ret = gnled_parse_blink(text.s, text.len, blink);
	require(!ret || ret == -EINVAL || ret == -ERANGE || ret == -EILSEQ);

	for_each_set_bit(position, blink->positions, GNLED_MESSAGE_MAX)
		len += sprintf(&list[len], "%u,", position);

	if (!ret)
		require((blink->mode == GNLED_BLINK_LIST) == (len > 0));
	if (!ret && len) {
		require(!gnled_parse_blink(list, len, &reparsed));
		require(!memcmp(reparsed.positions, blink->positions, sizeof(reparsed.positions)));
	}
	free(blink);
}

/*
 * Compares the parser for "N" and "N-M" with the C library's parser for numbers.
 * The blink and pixels attributes both use it.
 */
static void fuzz_range(struct gnled_text text, u32 params)
{
	char *end, *string = memcpy(calloc(text.len + 1, 1), text.s, text.len);
	unsigned long long expected[2];
	const char *start = text.s;
	int i, error = 0;
	u32 first, last;

	for (i = 0, end = string; i < 2 && !error; i++) {
		if (i && *end != '-') {
			expected[1] = expected[0];
		} else if (!isdigit(end[i])) {
			error = -EINVAL;
		} else {
			expected[i] = strtoull(&end[i], &end, 10);
			error = expected[i] > U32_MAX ? -ERANGE : 0;
		}
	}
	if (!error && expected[0] > expected[1])
		error = -EINVAL;

	require(gnled_text_range(&text, &first, &last) == error);
	if (!error)
		require(first == expected[0] && last == expected[1] &&
			text.s == start + (end - string));
	free(string);
}

static bool contains(struct gnled_text text, char c)
{
	return memchr(text.s, c, text.len);
}

/* Checks that the bytes from @s to @end are only tabs and line endings. */
static void require_separators(const char *s, const char *end)
{
	require(s <= end);
	for (; s < end; s++)
		require(*s == '\t' || *s == '\n' || (*s == '\r' && s + 1 < end && s[1] == '\n'));
}

/* The items and the separators between them must account for every accepted byte. */
static void fuzz_fields(struct gnled_text text, u32 params)
{
	const char *parsed = text.s, *end = text.s + text.len;
	struct gnled_text name, value;
	int ret;

	while ((ret = gnled_parse_field(&text, &name, &value)) == 1) {
		require_separators(parsed, name.s);
		require(name.len && !contains(name, '='));
		require(name.s[name.len] == '=' && value.s == &name.s[name.len + 1]);
		require(!contains(name, '\t') && !contains(name, '\n'));
		require(!contains(value, '\t') && !contains(value, '\n'));

		parsed = value.s + value.len;
		require(parsed == end || parsed < text.s);
	}

	require(!ret || ret == -EINVAL);
	if (!ret)
		require_separators(parsed, end);
}
