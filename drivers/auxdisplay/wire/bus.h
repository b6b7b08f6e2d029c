/* SPDX-License-Identifier: GPL-2.0 */
/* The seam between the display core and a chip's framing. */
#ifndef GNLED_BUS_H
#define GNLED_BUS_H

#include <linux/types.h>

#include "../chip.h"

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
 * @idle: bring the lines of all the chips to rest, from any state
 * @start: open a frame for the current chip, from rest; leave CLK high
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
 * struct gnled_gpio - one GPIO line
 * @desc: the line
 * @level: what it was last set to, or -1 if that is unknown
 */
struct gnled_gpio {
	struct gpio_desc *desc;
	s8 level;
};

/**
 * struct gnled_bus - the lines to a display's chips
 * @framing: the chips' side
 * @chips: how many there are
 * @lines: for each pin, 1 if the chips share a line and @chips if each has its own
 * @gpios: those lines
 * @chip: the current chip, which the last frame was for
 * @phase_ns: half a clock period
 * @error: the first error of this frame; no line moves after it
 * @at_rest: the next frame may start at once
 * @cut_short: the last frame ended in an error, and may still be open
 */
struct gnled_bus {
	const struct gnled_framing *framing;
	unsigned int chips;
	unsigned int lines[GNLED_PINS];
	struct gnled_gpio gpios[GNLED_PINS][GNLED_CHIPS_MAX];
	unsigned int chip;
	u32 phase_ns;
	int error;
	bool at_rest;
	bool cut_short;
};

/* Whether several chips listen to one line on this pin. */
static inline bool gnled_bus_shares(const struct gnled_bus *bus, enum gnled_pin pin)
{
	return bus->lines[pin] < bus->chips;
}

/* A framing moves the lines with these. */
void gnled_bus_set(struct gnled_bus *bus, enum gnled_pin pin, bool level);
void gnled_bus_set_all(struct gnled_bus *bus, enum gnled_pin pin, bool level);
void gnled_bus_wait(struct gnled_bus *bus, unsigned int phases);
void gnled_bus_bit(struct gnled_bus *bus, bool bit);

/* The display core sends with these. */
int gnled_bus_count_chips(struct device *dev, struct gnled_bus *bus,
			  const struct gnled_framing *framing);
int devm_gnled_bus_init(struct device *dev, struct gnled_bus *bus);
int gnled_bus_write(struct gnled_bus *bus, unsigned int chip, const u8 *bytes, size_t len);
int gnled_bus_ground(struct gnled_bus *bus);

#endif
