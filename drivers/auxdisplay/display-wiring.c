// SPDX-License-Identifier: GPL-2.0
/* The table that every kind of board comes down to, and its renderer. */

#include <linux/errno.h>
#include <linux/string.h>

#include "display-wiring.h"

/**
 * gnled_wiring_add() - give an LED to a line
 * @wiring: the table
 * @led: the LED
 * @tap: what it shows
 *
 * A decimal point gives way to a colon or an icon, whichever is added first.
 *
 * Return: 0, or -EBUSY if the LED already shows something else.
 */
int gnled_wiring_add(struct gnled_wiring *wiring, unsigned int led, struct gnled_tap tap)
{
	struct gnled_tap *old = &wiring->leds[led];

	if (tap.slot == GNLED_SLOT_POINT &&
	    ((old->line && old->slot == GNLED_SLOT_COLON) ||
	     (!old->line && test_bit(led, wiring->icons))))
		return 0;

	if (old->line && !(old->slot == GNLED_SLOT_POINT && tap.slot == GNLED_SLOT_COLON))
		return -EBUSY;

	*old = tap;
	return 0;
}

/* Returns -EBUSY if another icon has the LED. It may share one with text. */
int gnled_wiring_add_icon(struct gnled_wiring *wiring, unsigned int led)
{
	if (__test_and_set_bit(led, wiring->icons))
		return -EBUSY;

	if (wiring->leds[led].slot == GNLED_SLOT_POINT)
		wiring->leds[led] = (struct gnled_tap){ };

	return 0;
}

/*
 * Turns a line of digits upside down. A point or a colon keeps its place
 * between two digits, so it passes to the one that is now on its left.
 */
void gnled_wiring_turn(struct gnled_wiring *wiring, u8 id, const struct gnled_line *line)
{
	static const u8 opposite[] = {
		BIT_SEG14_D, BIT_SEG14_E, BIT_SEG14_F, BIT_SEG14_A, BIT_SEG14_B,
		BIT_SEG14_C, BIT_SEG14_G2, BIT_SEG14_G1, BIT_SEG14_M, BIT_SEG14_L,
		BIT_SEG14_K, BIT_SEG14_J, BIT_SEG14_I, BIT_SEG14_H,
	};
	struct gnled_tap *tap;

	for (tap = wiring->leds; tap < wiring->leds + GNLED_LEDS; tap++) {
		if (tap->line != id)
			continue;

		if (tap->slot < GNLED_SLOT_POINT) {
			if (tap->slot != BIT_SEG7_G || gnled_cell_is_seg14(line, tap->cell))
				tap->slot = opposite[tap->slot];
			tap->cell = line->width - 1 - tap->cell;
		} else if (tap->cell < line->width - 1) {
			tap->cell = line->width - 2 - tap->cell;
		} else {
			tap->line = 0;
		}
	}
}

/* Tells a line which slots it has, and lists its LEDs in @leds. */
void gnled_wiring_slots(const struct gnled_wiring *wiring, u8 id, struct gnled_line *line,
			unsigned long *leds)
{
	const struct gnled_tap *tap;
	unsigned int led;

	memset(line->slots, 0, sizeof(line->slots));

	for (led = 0; led < GNLED_LEDS; led++) {
		tap = &wiring->leds[led];
		__assign_bit(led, leds, tap->line == id);
		if (tap->line == id)
			line->slots[tap->cell] |= BIT(tap->slot);
	}
}

/* Adds what a line shows to a picture. */
void gnled_wiring_render(const struct gnled_wiring *wiring, u8 id,
			 const struct gnled_line *line, unsigned long *picture)
{
	const struct gnled_tap *tap;
	unsigned int led;

	for (led = 0; led < GNLED_LEDS; led++) {
		tap = &wiring->leds[led];
		if (tap->line == id && line->cells[tap->cell] & BIT(tap->slot))
			__set_bit(led, picture);
	}
}
