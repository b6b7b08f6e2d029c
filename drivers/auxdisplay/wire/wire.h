/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The wire layer sends the contents of the display RAM to the chips. It knows
 * nothing about text or LED class devices.
 *
 * A frame is one transfer to one chip: a command byte, optionally followed by
 * data bytes. frames.c works out which frames are needed to update a chip.
 * bus.c bit-bangs the frames on GPIOs, and claim.c requests those GPIOs.
 *
 * A pin is one of a chip's inputs: CLK, DATA or STB. A phase is half a clock
 * period. The framing is the way in which a chip recognises the start and the
 * end of a frame. It is the only difference between the supported chips, and
 * each chip's driver provides it.
 *
 * This layer has no lock of its own. After probe it is entered only through the
 * output's callbacks in device/probe.c, which assert the output's lock.
 */
#ifndef GNLED_WIRE_H
#define GNLED_WIRE_H

#include <linux/types.h>

#include "../../core/gnled-compat.h"
#include "../chip.h"

struct device;
struct gnled_bus;
struct gpio_desc;

/*
 * The longest update of one chip consists of the data mode command, six
 * separate ranges of display RAM, and the display control command.
 */
#define GNLED_FRAMES_MAX	8

#define GNLED_LEVEL_UNKNOWN	(-1)

/**
 * struct gnled_state - the complete state of one chip
 * @ram: the display RAM, one byte per grid
 * @brightness: 1 to GNLED_LEVELS, or 0 if the display is off
 */
struct gnled_state {
	u8 ram[GNLED_GRIDS];
	u8 brightness;
};

/**
 * struct gnled_frame - one transfer to one chip
 * @len: number of bytes used in @bytes
 * @bytes: the command byte, followed by any data bytes
 */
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
 * struct gnled_framing - how a type of chip marks the start and end of a frame
 * @strobe: true if the chip has an STB pin
 * @idle: puts the GPIOs of all the chips into the idle state, from any state
 * @start: starts a frame for the current chip; the bus is idle on entry, and
 *	CLK must be high on return
 * @stop: ends the frame after its last bit, and returns the bus to the idle
 *	state
 *
 * The callbacks are called with the output's lock held, and may sleep. They do
 * not check for errors, because the bus records the first error itself.
 */
struct gnled_framing {
	bool strobe;
	void (*idle)(struct gnled_bus *bus);
	void (*start)(struct gnled_bus *bus);
	void (*stop)(struct gnled_bus *bus);
};

/**
 * struct gnled_gpio - a GPIO and its cached level
 * @desc: the GPIO descriptor
 * @level: the logical level that was last set, or GNLED_LEVEL_UNKNOWN
 */
struct gnled_gpio {
	struct gpio_desc *desc;
	s8 level;
};

/**
 * struct gnled_bus - the GPIOs that connect to a display's chips
 * @framing: the framing callbacks for this type of chip
 * @chips: number of chips
 * @count: number of GPIOs for each pin: 1 if the chips share a GPIO, @chips if
 *	each chip has its own, or 0 if the chips do not have the pin
 * @gpios: the GPIOs for each pin
 * @sent: the state that was last sent to each chip
 * @chip: index of the current chip, to which the current or last frame is
 *	addressed
 * @phase_ns: half a clock period, in nanoseconds
 * @error: the first GPIO error in the current frame; while it is set, no GPIO
 *	is changed
 * @idle: true if the GPIOs are in the idle state, so a frame can start
 *	immediately
 * @aborted: true if the last frame ended with an error and may still be open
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

/* Returns true if several chips share one GPIO for @pin. */
static inline bool gnled_bus_shares(const struct gnled_bus *bus, enum gnled_pin pin)
{
	return bus->count[pin] < bus->chips;
}

/* The framings are private to gn1640.c and gn6932.c, except for the KUnit suites. */
#if IS_ENABLED(CONFIG_KUNIT)
extern const struct gnled_framing gn1640_framing;
extern const struct gnled_framing gn6932_framing;
#endif

/* frames.c */
struct gnled_frame gnled_control_frame(u8 brightness);
unsigned int gnled_plan_frames(const struct gnled_state *from, const struct gnled_state *to,
			       struct gnled_frame *frames);

/* bus.c: helpers for the framing callbacks */
void gnled_bus_set(struct gnled_bus *bus, enum gnled_pin pin, bool level);
void gnled_bus_set_all(struct gnled_bus *bus, enum gnled_pin pin, bool level);
void gnled_bus_wait(struct gnled_bus *bus, unsigned int phases);
void gnled_bus_bit(struct gnled_bus *bus, bool bit);

/* bus.c: functions for the device layer */
int gnled_bus_send(struct gnled_bus *bus, const u8 *ram, u8 brightness, bool all);
int gnled_bus_turn_off(struct gnled_bus *bus);
int gnled_bus_drive_low(struct gnled_bus *bus);

/* claim.c */
int gnled_bus_count_chips(struct device *dev, struct gnled_bus *bus,
			  const struct gnled_framing *framing);
int devm_gnled_bus_init(struct device *dev, struct gnled_bus *bus);

#endif
