// SPDX-License-Identifier: GPL-2.0
/*
 * Clocks bytes out over GPIO lines. The chips have minimum times but no
 * maximum, so this runs with interrupts on and may sleep anywhere.
 */

#include <linux/bits.h>
#include <linux/delay.h>
#include <linux/export.h>
#include <linux/gpio/consumer.h>
#include <linux/kernel.h>
#include <linux/sched.h>
#include <linux/time64.h>

#include "../core/gnled-compat.h"
#include "../core/gnled-node.h"
#include "gnled-bus.h"

#define GNLED_CLOCK_MIN_HZ	100
#define GNLED_CLOCK_DEFAULT_HZ	500000
#define GNLED_CLOCK_MAX_HZ	1000000

#define GNLED_LEVEL_UNKNOWN	(-1)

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
void gnled_bus_set(struct gnled_bus *bus, enum gnled_pin pin, bool level)
{
	if (bus->error || bus->level[pin] == level)
		return;

	if (bus->level[pin] == GNLED_LEVEL_UNKNOWN)
		bus->error = gpiod_direction_output(bus->gpio[pin], level);
	else
		bus->error = gnled_gpiod_set(bus->gpio[pin], level);

	if (bus->error)
		bus->level[pin] = GNLED_LEVEL_UNKNOWN;
	else
		bus->level[pin] = level;
}
EXPORT_SYMBOL_NS_GPL(gnled_bus_set, GNLED);

/* One clock period, from CLK high to CLK high. */
void gnled_bus_bit(struct gnled_bus *bus, bool bit)
{
	u32 low_ns = bus->phase_ns;

	gnled_bus_set(bus, GNLED_CLK, 0);
	if (bus->level[GNLED_DATA] != bit) {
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

/* Sends one frame. After an error the next one first brings the lines to rest. */
int gnled_bus_write(struct gnled_bus *bus, const u8 *bytes, size_t len)
{
	unsigned int bit;

	bus->error = 0;
	if (!bus->at_rest)
		bus->framing->idle(bus);

	bus->framing->start(bus);
	for (; len && !bus->error; len--, bytes++) {
		for (bit = 0; bit < BITS_PER_BYTE; bit++)
			gnled_bus_bit(bus, *bytes & BIT(bit));
		cond_resched();
	}
	bus->framing->stop(bus);

	bus->at_rest = !bus->error;
	return bus->error;
}

/*
 * Pulls the lines low, as a high input would feed a chip whose supply is off.
 * CLK goes first, so that a GN1640 sees no start.
 */
int gnled_bus_ground(struct gnled_bus *bus)
{
	bus->error = 0;
	bus->at_rest = false;

	gnled_bus_set(bus, GNLED_CLK, 0);
	gnled_bus_wait(bus, 1);
	gnled_bus_set(bus, GNLED_DATA, 0);
	if (bus->framing->strobe)
		gnled_bus_set(bus, GNLED_STB, 1);

	return bus->error;
}

/* Claims the lines and leaves them as they are until the first frame. */
int devm_gnled_bus_init(struct device *dev, struct gnled_bus *bus,
			const struct gnled_framing *framing)
{
	static const char * const names[GNLED_PINS] = {
		[GNLED_STB] = "stb",
		[GNLED_DATA] = "data",
		[GNLED_CLK] = "clk",
	};
	u32 hz = GNLED_CLOCK_DEFAULT_HZ;
	int pin, ret;

	ret = gnled_node_u32(dev, dev_fwnode(dev), "clock-frequency",
			     GNLED_CLOCK_MIN_HZ, GNLED_CLOCK_MAX_HZ, &hz);
	if (ret)
		return ret;

	bus->framing = framing;
	bus->phase_ns = DIV_ROUND_UP(NSEC_PER_SEC / 2, hz);

	for (pin = framing->strobe ? GNLED_STB : GNLED_DATA; pin < GNLED_PINS; pin++) {
		bus->level[pin] = GNLED_LEVEL_UNKNOWN;
		bus->gpio[pin] = devm_gpiod_get(dev, names[pin], GPIOD_ASIS);
		ret = PTR_ERR_OR_ZERO(bus->gpio[pin]);
		if (ret)
			return dev_err_probe(dev, ret, "%s-gpios must name a free GPIO line\n",
					     names[pin]);
	}

	return 0;
}
