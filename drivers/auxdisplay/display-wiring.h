/* SPDX-License-Identifier: GPL-2.0 */
#ifndef GNLED_DISPLAY_WIRING_H
#define GNLED_DISPLAY_WIRING_H

#include <linux/bitmap.h>
#include <linux/types.h>

#include "display-frames.h"
#include "display-line.h"

/* An LED's number is 8 * grid + segment: its bit in the chip's RAM. */
#define GNLED_LEDS	(GNLED_GRIDS * GNLED_SEGMENTS)

/**
 * struct gnled_wiring - what each LED of a chip shows
 * @leds: its line (from 1; 0 is none), and the cell and slot there
 * @icons: the LEDs that icons light
 */
struct gnled_wiring {
	struct gnled_tap {
		u8 line;
		u8 cell;
		u8 slot;
	} leds[GNLED_LEDS];
	DECLARE_BITMAP(icons, GNLED_LEDS);
};

int gnled_wiring_add(struct gnled_wiring *wiring, unsigned int led, struct gnled_tap tap);
int gnled_wiring_add_icon(struct gnled_wiring *wiring, unsigned int led);
void gnled_wiring_turn(struct gnled_wiring *wiring, u8 id, const struct gnled_line *line);
void gnled_wiring_slots(const struct gnled_wiring *wiring, u8 id, struct gnled_line *line,
			unsigned long *leds);
void gnled_wiring_render(const struct gnled_wiring *wiring, u8 id,
			 const struct gnled_line *line, unsigned long *picture);

#endif
