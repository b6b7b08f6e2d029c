/* SPDX-License-Identifier: GPL-2.0 */
#ifndef GNLED_WIRING_H
#define GNLED_WIRING_H

#include <linux/bitmap.h>
#include <linux/types.h>

#include "../chip.h"
#include "layout.h"

/**
 * struct gnled_wiring_entry - what the LED on one RAM bit shows
 * @layout: its line, or NULL
 * @parts: it is lit with any of these parts of the cell
 * @cell: its digit or dot
 * @color: it is lit only if the line is drawn in this colour
 * @icon: an icon lights it too
 */
struct gnled_wiring_entry {
	const struct gnled_layout *layout;
	u32 parts;
	u16 cell;
	u8 color;
	bool icon;
};

/**
 * struct gnled_wiring - the table that every kind of board comes down to
 * @entries: one for each RAM bit
 * @bits: how many
 */
struct gnled_wiring {
	struct gnled_wiring_entry *entries;
	unsigned int bits;
};

int gnled_wiring_add(struct gnled_wiring *wiring, unsigned int bit,
		     struct gnled_wiring_entry entry);
int gnled_wiring_add_icon(struct gnled_wiring *wiring, unsigned int bit);
void gnled_wiring_turn(struct gnled_wiring *wiring, struct gnled_layout *layout);
void gnled_wiring_finish(const struct gnled_wiring *wiring, struct gnled_layout *layout,
			 unsigned long *bits);
void gnled_wiring_render(const struct gnled_wiring *wiring, unsigned long *picture);

#endif
