// SPDX-License-Identifier: GPL-2.0
/*
 * Bit-bangs frames on the GPIOs.
 *
 * The chips specify minimum times but no maximum times. This code therefore
 * runs with interrupts enabled, and may sleep or be preempted at any point.
 */

#include <linux/bits.h>
#include <linux/delay.h>
#include <linux/export.h>
#include <linux/gpio/consumer.h>
#include <linux/kernel.h>
#include <linux/sched.h>
#include <linux/string.h>
#include <linux/time64.h>

#include "../../core/gnled-compat-device.h"
#include "wire.h"

/* Delays up to this length busy-wait. Longer delays sleep. */
#define GNLED_SPIN_MAX_NS	10000

static void gnled_bus_delay(u32 ns)
{
	if (ns <= GNLED_SPIN_MAX_NS)
		ndelay(ns);
	else
		fsleep(DIV_ROUND_UP(ns, NSEC_PER_USEC));
}

/**
 * gnled_bus_wait() - wait for a number of clock phases
 * @bus: the bus
 * @phases: number of half clock periods; each lasts at least 500 ns
 *
 * Context: Process context. The caller must hold the output's lock. May sleep.
 */
void gnled_bus_wait(struct gnled_bus *bus, unsigned int phases)
{
	gnled_bus_delay(phases * bus->phase_ns);
}
EXPORT_SYMBOL_NS_GPL(gnled_bus_wait, GNLED);

/*
 * Sets a GPIO, unless it already has @level. Redundant calls are skipped
 * because on a GPIO expander each call is an I2C or SPI transfer.
 */
static void gnled_bus_drive(struct gnled_bus *bus, struct gnled_gpio *gpio, bool level)
{
	if (bus->error || gpio->level == level)
		return;

	if (gpio->level == GNLED_LEVEL_UNKNOWN)
		bus->error = gpiod_direction_output(gpio->desc, level);
	else
		bus->error = gnled_gpiod_set(gpio->desc, level);

	if (bus->error) {
		gpio->level = GNLED_LEVEL_UNKNOWN;
		return;
	}

	gpio->level = level;

	/*
	 * If the GPIO controller is behind PCIe, the write is posted. It may
	 * arrive late, which would shorten the delay that follows. Reading the
	 * GPIO back flushes the write. A controller that can sleep has already
	 * waited for its write, and a read would only cost another transfer.
	 */
	if (!gpiod_cansleep(gpio->desc))
		gpiod_get_raw_value(gpio->desc);
}

/* Returns the GPIO that is connected to @pin of the current chip. */
static struct gnled_gpio *gnled_bus_gpio(struct gnled_bus *bus, enum gnled_pin pin)
{
	if (gnled_bus_shares(bus, pin))
		return &bus->gpios[pin][0];

	return &bus->gpios[pin][bus->chip];
}

/**
 * gnled_bus_set() - set a pin of the current chip
 * @bus: the bus
 * @pin: the pin to set
 * @level: the logical level; for STB, true means asserted
 *
 * A GPIO error is recorded in @bus->error. Further calls then do nothing until
 * the next frame.
 *
 * Context: Process context. The caller must hold the output's lock. May sleep.
 */
void gnled_bus_set(struct gnled_bus *bus, enum gnled_pin pin, bool level)
{
	gnled_bus_drive(bus, gnled_bus_gpio(bus, pin), level);
}
EXPORT_SYMBOL_NS_GPL(gnled_bus_set, GNLED);

/**
 * gnled_bus_set_all() - set a pin of every chip
 * @bus: the bus
 * @pin: the pin to set
 * @level: the logical level; for STB, true means asserted
 *
 * Errors are handled as in gnled_bus_set().
 *
 * Context: Process context. The caller must hold the output's lock. May sleep.
 */
void gnled_bus_set_all(struct gnled_bus *bus, enum gnled_pin pin, bool level)
{
	unsigned int i;

	for (i = 0; i < bus->count[pin]; i++)
		gnled_bus_drive(bus, &bus->gpios[pin][i], level);
}
EXPORT_SYMBOL_NS_GPL(gnled_bus_set_all, GNLED);

/**
 * gnled_bus_bit() - send one bit to the current chip
 * @bus: the bus
 * @bit: the value of the bit
 *
 * This generates one clock period. CLK is high on entry and on return, and the
 * chip samples DATA on the rising edge. Errors are handled as in
 * gnled_bus_set().
 *
 * Context: Process context. The caller must hold the output's lock. May sleep.
 */
void gnled_bus_bit(struct gnled_bus *bus, bool bit)
{
	u32 low_ns = bus->phase_ns;

	gnled_bus_set(bus, GNLED_CLK, 0);
	if (gnled_bus_gpio(bus, GNLED_DATA)->level != bit) {
		/*
		 * Give CLK time to fall before DATA changes. Otherwise a GN1640
		 * could see a start or stop condition.
		 */
		gnled_bus_delay(low_ns / 4);
		low_ns -= low_ns / 4;
		gnled_bus_set(bus, GNLED_DATA, bit);
	}
	gnled_bus_delay(low_ns);
	gnled_bus_set(bus, GNLED_CLK, 1);
	gnled_bus_wait(bus, 1);
}
EXPORT_SYMBOL_NS_GPL(gnled_bus_bit, GNLED);

/*
 * Sends one frame, with the least significant bit of each byte first. If the
 * GPIOs are not known to be idle, for example after an error, they are first
 * put into the idle state.
 */
static int gnled_bus_write(struct gnled_bus *bus, unsigned int chip,
			   const struct gnled_frame *frame)
{
	unsigned int i, bit;

	bus->error = 0;
	if (!bus->idle)
		bus->framing->idle(bus);
	if (bus->error)
		return bus->error;

	bus->chip = chip;
	bus->framing->start(bus);
	for (i = 0; i < frame->len && !bus->error; i++) {
		for (bit = 0; bit < BITS_PER_BYTE; bit++)
			gnled_bus_bit(bus, frame->bytes[i] & BIT(bit));
		cond_resched();
	}
	bus->framing->stop(bus);

	bus->idle = !bus->error;
	bus->aborted = !bus->idle;
	return bus->error;
}

/**
 * gnled_bus_send() - update the display RAM and the brightness of every chip
 * @bus: the bus
 * @ram: the display RAM, GNLED_GRIDS bytes for each chip
 * @brightness: 1 to GNLED_LEVELS, or 0 to switch the display off
 * @all: true to send everything, false to send only what has changed
 *
 * After an error the state of the chips is unknown, so the next call must set
 * @all.
 *
 * Context: Process context. The caller must hold the output's lock. May sleep.
 * Return: 0, or the first GPIO error.
 */
int gnled_bus_send(struct gnled_bus *bus, const u8 *ram, u8 brightness, bool all)
{
	struct gnled_state state = { .brightness = brightness };
	struct gnled_frame frames[GNLED_FRAMES_MAX];
	unsigned int chip, i, count;
	int ret;

	for (chip = 0; chip < bus->chips; chip++) {
		memcpy(state.ram, &ram[chip * GNLED_GRIDS], GNLED_GRIDS);
		count = gnled_plan_frames(all ? NULL : &bus->sent[chip], &state, frames);

		for (i = 0; i < count; i++) {
			ret = gnled_bus_write(bus, chip, &frames[i]);
			if (ret)
				return ret;
		}

		bus->sent[chip] = state;
	}

	return 0;
}
EXPORT_SYMBOL_IF_KUNIT(gnled_bus_send);

/**
 * gnled_bus_turn_off() - switch off the LEDs of every chip
 * @bus: the bus
 *
 * An error on one chip does not prevent the other chips from being switched
 * off. The cached state is not updated, so the next gnled_bus_send() must send
 * everything.
 *
 * Context: Process context. The caller must hold the output's lock. May sleep.
 * Return: 0, or the error of the last chip that failed.
 */
int gnled_bus_turn_off(struct gnled_bus *bus)
{
	struct gnled_frame off = gnled_control_frame(0);
	unsigned int chip;
	int ret, error = 0;

	for (chip = 0; chip < bus->chips; chip++) {
		ret = gnled_bus_write(bus, chip, &off);
		if (ret)
			error = ret;
	}

	return error;
}
EXPORT_SYMBOL_IF_KUNIT(gnled_bus_turn_off);

/**
 * gnled_bus_drive_low() - drive all the chips' inputs low
 * @bus: the bus
 *
 * Call this before the supply is switched off, because a chip without a supply
 * would draw power from a high input. CLK goes low first, so that a GN1640 does
 * not see a start condition. STB is active low, so it is asserted.
 *
 * Context: Process context. The caller must hold the output's lock. May sleep.
 * Return: 0, or the first GPIO error.
 */
int gnled_bus_drive_low(struct gnled_bus *bus)
{
	bus->error = 0;
	bus->idle = false;

	gnled_bus_set_all(bus, GNLED_CLK, 0);
	gnled_bus_wait(bus, 1);
	gnled_bus_set_all(bus, GNLED_DATA, 0);
	gnled_bus_set_all(bus, GNLED_STB, 1);

	return bus->error;
}
EXPORT_SYMBOL_IF_KUNIT(gnled_bus_drive_low);
