// SPDX-License-Identifier: GPL-2.0
/*
 * Measures the CPU time of one scroll step, from drawing the text to planning
 * the frames. It prints two times in nanoseconds: for 1 chip and for 8 chips.
 *
 * Usage: scroll ROWS GLYPHS
 *
 * ROWS is the height of the matrix, or 0 for digits. GLYPHS is the number of
 * custom glyphs from which the text is made, or 0 for a text of numerals.
 */

#include <linux/kernel.h>

#include "auxdisplay/wire/wire.h"
#include "auxdisplay/text/text.h"
#include "../lib/libc.h"

#define ROUNDS	200
#define STEPS	200

static u16 text[1024];
static struct gnled_glyph glyphs[GNLED_GLYPHS_MAX];
static unsigned int glyph_count;

/*
 * Sets up a line with one digit on each grid. If @rows is not 0, it sets up a
 * matrix with one column on each grid instead.
 */
static void init_wiring(struct gnled_wiring *wiring, struct gnled_layout *layout,
			unsigned int grids, unsigned int rows)
{
	struct gnled_wiring_entry entry = { .layout = layout, .parts = GNLED_DOT };
	unsigned int bit, grid, segment;

	gnled_layout_init(layout, grids, rows);
	layout->cells = calloc(gnled_layout_size(layout), sizeof(*layout->cells));
	layout->digits = calloc(grids, sizeof(*layout->digits));
	wiring->bits = grids * GNLED_SEGMENTS;
	wiring->entries = calloc(wiring->bits, sizeof(*wiring->entries));

	for (bit = 0; bit < wiring->bits; bit++) {
		grid = bit / GNLED_SEGMENTS;
		segment = bit % GNLED_SEGMENTS;
		if (rows) {
			entry.cell = segment * grids + grid;
		} else {
			entry.cell = grid;
			entry.parts = segment < 7 ? BIT(segment) : GNLED_POINT;
			layout->digits[grid].segments = 7;
			gnled_digit_add_led(&layout->digits[grid], entry.parts);
		}
		gnled_wiring_add(wiring, bit, entry);
	}
}

static void step(struct gnled_wiring *wiring, struct gnled_layout *layout, unsigned int chips)
{
	static struct gnled_state sent[GNLED_CHIPS_MAX];
	DECLARE_BITMAP(image, GNLED_BITS_MAX) = { };
	struct gnled_frame frames[GNLED_FRAMES_MAX];
	struct gnled_state state = { };
	unsigned int chip;

	gnled_layout_step(layout);
	gnled_wiring_render(wiring, false, image);
	for (chip = 0; chip < chips; chip++) {
		memcpy(state.ram, (u8 *)image + chip * GNLED_GRIDS, GNLED_GRIDS);
		gnled_plan_frames(&sent[chip], &state, frames);
		sent[chip] = state;
	}
}

/* Returns the time per step in the fastest round, which has the least noise. */
static double fastest_step_ns(unsigned int chips, unsigned int rows)
{
	struct gnled_layout layout = { };
	struct gnled_wiring wiring;
	long start, best = LONG_MAX;
	int round, n;

	init_wiring(&wiring, &layout, chips * GNLED_GRIDS, rows);
	layout.font.custom = glyphs;
	layout.font.count = glyph_count;
	gnled_layout_set_text(&layout, text, ARRAY_SIZE(text));

	for (round = 0; round < ROUNDS; round++) {
		start = thread_ns();
		for (n = 0; n < STEPS; n++)
			step(&wiring, &layout, chips);
		best = min(best, thread_ns() - start);
	}

	return (double)best / STEPS;
}

int main(int argc, char **argv)
{
	unsigned int i, rows = atoi(argv[1]);

	/*
	 * The custom glyphs are copies of the numerals. Both kinds of text then
	 * need the same drawing work, and only the glyph lookup differs.
	 */
	glyph_count = atoi(argv[2]);
	for (i = 0; i < glyph_count; i++) {
		glyphs[i] = gnled_builtin_glyph('0' + i % 10, rows);
		glyphs[i].code = 0x400 + i;
	}

	for (i = 0; i < ARRAY_SIZE(text); i++)
		text[i] = glyph_count ? glyphs[rand() % glyph_count].code : '0' + rand() % 10;

	printf("%f %f\n", fastest_step_ns(1, rows), fastest_step_ns(GNLED_CHIPS_MAX, rows));
	return 0;
}
