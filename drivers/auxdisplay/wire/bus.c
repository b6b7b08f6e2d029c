// SPDX-License-Identifier: GPL-2.0
/*
 * Clocks bytes out over GPIOs. The chips have minimum times but no
 * maximum, so this runs with interrupts on and may sleep anywhere.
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

#define GNLED_SPIN_MAX_NS	10000

static void gnled_bus_delay(u32 ns)
{
	if (ns <= GNLED_SPIN_MAX_NS)
		ndelay(ns);
	else
		fsleep(DIV_ROUND_UP(ns, NSEC_PER_USEC));
}

/* Waits for half clock periods, each at least 500 ns. */
void gnled_bus_wait(struct gnled_bus *bus, unsigned int phases)
{
	gnled_bus_delay(phases * bus->phase_ns);
}
EXPORT_SYMBOL_NS_GPL(gnled_bus_wait, GNLED);

/* Makes no call that changes nothing: on an expander each is a bus transfer. */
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
	 * Behind PCIe a write may arrive late, and shorten the time after it. A read
	 * waits for it. A GPIO that sleeps has waited already, and a read costs it more.
	 */
	if (!gpiod_cansleep(gpio->desc))
		gpiod_get_raw_value(gpio->desc);
}

/* The GPIO on a pin of the current chip. */
static struct gnled_gpio *gnled_bus_gpio(struct gnled_bus *bus, enum gnled_pin pin)
{
	if (gnled_bus_shares(bus, pin))
		return &bus->gpios[pin][0];

	return &bus->gpios[pin][bus->chip];
}

/* Sets a pin of the current chip. */
void gnled_bus_set(struct gnled_bus *bus, enum gnled_pin pin, bool level)
{
	gnled_bus_drive(bus, gnled_bus_gpio(bus, pin), level);
}
EXPORT_SYMBOL_NS_GPL(gnled_bus_set, GNLED);

/* Sets that pin of every chip. */
void gnled_bus_set_all(struct gnled_bus *bus, enum gnled_pin pin, bool level)
{
	unsigned int i;

	for (i = 0; i < bus->count[pin]; i++)
		gnled_bus_drive(bus, &bus->gpios[pin][i], level);
}
EXPORT_SYMBOL_NS_GPL(gnled_bus_set_all, GNLED);

/* One clock period, from CLK high to CLK high. */
void gnled_bus_bit(struct gnled_bus *bus, bool bit)
{
	u32 low_ns = bus->phase_ns;

	gnled_bus_set(bus, GNLED_CLK, 0);
	if (gnled_bus_gpio(bus, GNLED_DATA)->level != bit) {
		/* Let CLK fall first, or a GN1640 could see a start or a stop. */
		gnled_bus_delay(low_ns / 4);
		low_ns -= low_ns / 4;
		gnled_bus_set(bus, GNLED_DATA, bit);
	}
	gnled_bus_delay(low_ns);
	gnled_bus_set(bus, GNLED_CLK, 1);
	gnled_bus_wait(bus, 1);
}
EXPORT_SYMBOL_NS_GPL(gnled_bus_bit, GNLED);

/* Sends one frame. After an error the next one first brings the GPIOs to rest. */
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

/* Sends each chip what it lacks of its 16 bytes of @ram, or with @all everything. */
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

/* Switches every chip off. One that fails does not keep the others lit. */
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

/*
 * Pulls the GPIOs low, as a high input would feed a chip whose supply is off.
 * CLK goes first, so that a GN1640 sees no start.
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
