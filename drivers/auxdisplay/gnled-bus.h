/* SPDX-License-Identifier: GPL-2.0 */
/* The seam between the display core and a chip's framing. */
#ifndef GNLED_BUS_H
#define GNLED_BUS_H

#include <linux/types.h>

struct device;
struct gnled_bus;
struct gpio_desc;

enum gnled_pin {
	GNLED_STB,
	GNLED_DATA,
	GNLED_CLK,
	GNLED_PINS
};

/**
 * struct gnled_framing - how a chip tells frames apart
 * @strobe: it has an STB line
 * @idle: bring the lines to rest from any state
 * @start: open a frame, from rest; leave CLK high
 * @stop: close it after the last bit, back to rest
 *
 * All may sleep. They do not check for errors: the bus keeps the first.
 */
struct gnled_framing {
	bool strobe;
	void (*idle)(struct gnled_bus *bus);
	void (*start)(struct gnled_bus *bus);
	void (*stop)(struct gnled_bus *bus);
};

/**
 * struct gnled_bus - the lines to one chip
 * @framing: the chip's side
 * @gpio: the lines
 * @level: what each was last set to, or -1 if that is unknown
 * @phase_ns: half a clock period
 * @error: the first error of this frame; no line moves after it
 * @at_rest: the next frame may start at once
 */
struct gnled_bus {
	const struct gnled_framing *framing;
	struct gpio_desc *gpio[GNLED_PINS];
	s8 level[GNLED_PINS];
	u32 phase_ns;
	int error;
	bool at_rest;
};

/* A framing moves the lines with these. */
void gnled_bus_set(struct gnled_bus *bus, enum gnled_pin pin, bool level);
void gnled_bus_wait(struct gnled_bus *bus, unsigned int phases);
void gnled_bus_bit(struct gnled_bus *bus, bool bit);

/* The display core sends with these. */
int devm_gnled_bus_init(struct device *dev, struct gnled_bus *bus,
			const struct gnled_framing *framing);
int gnled_bus_write(struct gnled_bus *bus, const u8 *bytes, size_t len);
int gnled_bus_ground(struct gnled_bus *bus);

#endif
