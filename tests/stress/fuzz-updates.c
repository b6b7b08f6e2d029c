// SPDX-License-Identifier: GPL-2.0
/*
 * Fuzz targets for a line whose text and blink setting change while it scrolls.
 * fuzz-display.c explains the arguments of a target.
 */

#include "fuzz.h"
#include "fuzz-layout.h"

#define BLINK_FLAGS	(GNLED_BLINK_BODY | GNLED_BLINK_POINT | GNLED_BLINK_COLON)

/* The scroll position can be on one of the three spaces that "gap" mode adds. */
#define GAP_SPACES	3

/*
 * Replaces the text as the driver does. The old characters are freed afterwards,
 * so that ASan detects any later use of them.
 */
static void set_text(struct gnled_layout *layout, struct gnled_text text)
{
	u16 *old = (u16 *)layout->string.chars, *chars = calloc(text.len, sizeof(*chars));

	gnled_blink_select(&layout->blink, text, &layout->font, layout->blinking);
	gnled_layout_set_text(layout, chars, gnled_text_to_chars(text, &layout->font, chars));
	free(old);
}

static void require_valid_position(const struct gnled_layout *layout)
{
	const struct gnled_string *string = &layout->string;
	struct gnled_position edge = layout->left_edge;
	unsigned int spaces = 0;

	if (layout->state == GNLED_STATIC)
		return;

	if (layout->mode == GNLED_SCROLL_GAP)
		spaces = GAP_SPACES;
	else if (layout->mode == GNLED_SCROLL_WRAP)
		spaces = gnled_ends_join(string);
	require(edge.index < string->count + spaces);

	if (gnled_layout_is_matrix(layout))
		require(edge.column <=
			gnled_font_glyph(&layout->font, gnled_char_at(string, edge.index)).width);
	else
		require(!edge.column);
}

/* Returns true if the line shows dashes because its text neither fits nor can scroll. */
static bool overflows(const struct gnled_layout *layout)
{
	return layout->state == GNLED_STATIC && layout->start == GNLED_NO_FIT;
}

/*
 * Compares a line that may blink with a line that has never blinked. Blinking
 * must not move the text, and may only switch lit parts off.
 */
static void require_same_text(const struct gnled_layout *line, const struct gnled_layout *plain)
{
	bool is_steady = line->blink.mode == GNLED_BLINK_NONE || overflows(line);
	unsigned int cell, size = gnled_layout_size(line);
	u32 on, off;

	require_valid_position(line);
	require(line->state == plain->state && line->passes == plain->passes);

	for (cell = 0; cell < size; cell++) {
		if (!line->cells[cell] && !plain->cells[cell])
			continue;

		on = line->cells[cell] & ~BLINK_FLAGS;
		off = gnled_steady_parts(line->cells[cell]);
		require(on == plain->cells[cell] && !(off & ~on));

		if (is_steady)
			require(off == on);
		else if (line->blink.mode == GNLED_BLINK_ALL)
			require(!off);
		else if (line->blink.mode == GNLED_BLINK_COLONS)
			require(!(off & GNLED_COLON));
	}
}

static void scroll_both(struct gnled_layout *line, struct gnled_layout *plain, unsigned int steps)
{
	require_same_text(line, plain);
	while (steps-- && line->state == GNLED_SCROLLING) {
		gnled_layout_step(line);
		gnled_layout_step(plain);
	}
	require_same_text(line, plain);
}

/*
 * The text has the form "MESSAGE|BLINK|MESSAGE". Each part is applied in turn,
 * with scroll steps in between. A second line gets only the messages.
 */
static void fuzz_updates(struct gnled_text text, u32 params)
{
	struct gnled_text first = limit_message(gnled_text_until(&text, "|"));
	struct gnled_text value = gnled_text_until(&text, "|");
	struct gnled_layout line = { }, plain = { };
	struct gnled_blink blink = { };

	init_layout(&line, params);
	init_layout(&plain, params);

	set_text(&line, first);
	set_text(&plain, first);
	scroll_both(&line, &plain, params >> 27);

	if (!gnled_parse_blink(value.s, value.len, &blink))
		line.blink = blink;
	gnled_blink_select(&line.blink, first, &line.font, line.blinking);
	gnled_layout_update_blink(&line);
	scroll_both(&line, &plain, params >> 25 & 3);

	set_text(&line, limit_message(text));
	set_text(&plain, limit_message(text));
	scroll_both(&line, &plain, params >> 22 & 7);

	free((u16 *)line.string.chars);
	free((u16 *)plain.string.chars);
	free_layout(&line);
	free_layout(&plain);
}

/*
 * Following an index must keep the order of neighbouring positions, so that the
 * text cannot scroll backwards. A letter must lead to the same letter.
 */
static void require_order(const struct gnled_string *old, const struct gnled_string *new,
			  unsigned int index)
{
	int result = gnled_follow_index(old, new, index);
	u16 c = gnled_char_at(old, index);

	require(result >= 0 && result <= gnled_follow_index(old, new, index + 1));
	require(index || !result);
	require(index > old->count || result <= new->count);
	if (c >= 'A' && c <= 'z')
		require(gnled_char_at(new, result) == c);
}

/*
 * Makes a second text in which each numeral has a 1 before it. The two texts then
 * replace each other after every step, which must never restart the scrolling.
 */
static void fuzz_numbers(struct gnled_text text, u32 params)
{
	struct gnled_layout layout = { };
	struct gnled_string strings[2];
	size_t i, counts[2] = { };
	bool scrolled, starts;
	u16 *chars[2];

	text.len = min_t(size_t, text.len, GNLED_MESSAGE_MAX / 2);
	init_layout(&layout, params);
	chars[0] = calloc(text.len, sizeof(u16));
	chars[1] = calloc(2 * text.len, sizeof(u16));

	counts[0] = gnled_text_to_chars(text, &layout.font, chars[0]);
	for (i = 0; i < counts[0]; i++) {
		if (gnled_is_numeral(chars[0][i]))
			chars[1][counts[1]++] = '1';
		chars[1][counts[1]++] = chars[0][i];
	}

	for (i = 0; i < 2; i++)
		strings[i] = (struct gnled_string){ chars[i], counts[i] };
	i = params >> 28 & 1;
	require_order(&strings[i], &strings[!i], (params >> 20 & 0xff) % (counts[i] + GAP_SPACES));

	for (i = 0; i <= params >> 29; i++) {
		scrolled = layout.state == GNLED_SCROLLING;
		starts = gnled_layout_set_text(&layout, chars[i % 2], counts[i % 2]);
		require(!scrolled || !starts);
		require_valid_position(&layout);

		if (layout.state == GNLED_SCROLLING)
			gnled_layout_step(&layout);
	}

	free(chars[0]);
	free(chars[1]);
	free_layout(&layout);
}
