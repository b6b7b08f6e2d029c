/* SPDX-License-Identifier: GPL-2.0 */
/* The wire part: from RAM to frames, and from those to edges on the GPIOs. */
#ifndef GNLED_WIRE_H
#define GNLED_WIRE_H

#include <linux/types.h>

#include "../chip.h"

struct device;
struct gnled_bus;
struct gpio_desc;

/* An update is at most the data mode, six runs of RAM and the control command. */
#define GNLED_FRAMES_MAX	8

#define GNLED_LEVEL_UNKNOWN	(-1)

/* All that a chip holds. Brightness 0 is off. */
struct gnled_state {
	u8 ram[GNLED_GRIDS];
	u8 brightness;
};

struct gnled_frame {
	u8 len;
	u8 bytes[1 + GNLED_GRIDS];
};

enum gnled_pin {
	GNLED_STB,
	GNLED_DATA,
	GNLED_CLK,
	GNLED_PINS
};

/**
 * struct gnled_framing - how a chip tells frames apart
 * @strobe: it has an STB GPIO
 * @idle: bring the GPIOs of all the chips to rest, from any state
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
 * struct gnled_gpio - one GPIO
 * @desc: the GPIO
 * @level: what it was last set to, or GNLED_LEVEL_UNKNOWN
 */
struct gnled_gpio {
	struct gpio_desc *desc;
	s8 level;
};

/**
 * struct gnled_bus - the GPIOs to a display's chips
 * @framing: the chips' side
 * @chips: how many there are
 * @count: for each pin, 1 if the chips share a GPIO and @chips if each has its own
 * @gpios: those GPIOs
 * @sent: what each chip holds
 * @chip: the current chip, which the last frame was for
 * @phase_ns: half a clock period
 * @error: the first error of this frame; no GPIO moves after it
 * @idle: the next frame may start at once
 * @aborted: the last frame ended in an error, and may still be open
 */
struct gnled_bus {
	const struct gnled_framing *framing;
	unsigned int chips;
	unsigned int count[GNLED_PINS];
	struct gnled_gpio gpios[GNLED_PINS][GNLED_CHIPS_MAX];
	struct gnled_state sent[GNLED_CHIPS_MAX];
	unsigned int chip;
	u32 phase_ns;
	int error;
	bool idle;
	bool aborted;
};

/* Whether several chips listen to one GPIO on this pin. */
static inline bool gnled_bus_shares(const struct gnled_bus *bus, enum gnled_pin pin)
{
	return bus->count[pin] < bus->chips;
}

/* frames.c */
struct gnled_frame gnled_control_frame(u8 brightness);
unsigned int gnled_plan_frames(const struct gnled_state *from, const struct gnled_state *to,
			       struct gnled_frame *frames);

/* bus.c: a framing moves the GPIOs with these. */
void gnled_bus_set(struct gnled_bus *bus, enum gnled_pin pin, bool level);
void gnled_bus_set_all(struct gnled_bus *bus, enum gnled_pin pin, bool level);
void gnled_bus_wait(struct gnled_bus *bus, unsigned int phases);
void gnled_bus_bit(struct gnled_bus *bus, bool bit);

/* bus.c: the device sends with these. */
int gnled_bus_send(struct gnled_bus *bus, const u8 *ram, u8 brightness, bool all);
int gnled_bus_turn_off(struct gnled_bus *bus);
int gnled_bus_drive_low(struct gnled_bus *bus);

/* claim.c */
int gnled_bus_count_chips(struct device *dev, struct gnled_bus *bus,
			  const struct gnled_framing *framing);
int devm_gnled_bus_init(struct device *dev, struct gnled_bus *bus);

#endif
