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

#include "../../core/gnled-compat-device.h"
#include "../../core/gnled-node.h"
#include "bus.h"

#define GNLED_CLOCK_MIN_HZ	100
#define GNLED_CLOCK_DEFAULT_HZ	500000
#define GNLED_CLOCK_MAX_HZ	1000000

#define GNLED_LEVEL_UNKNOWN	(-1)

#define GNLED_SPIN_MAX_NS	10000

static const char * const gnled_pin_names[GNLED_PINS] = {
	[GNLED_STB] = "stb",
	[GNLED_DATA] = "data",
	[GNLED_CLK] = "clk",
};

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

	if (bus->error)
		gpio->level = GNLED_LEVEL_UNKNOWN;
	else
		gpio->level = level;
}

/* The line on a pin of the current chip. */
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

	for (i = 0; i < bus->lines[pin]; i++)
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

/* Sends one frame. After an error the next one first brings the lines to rest. */
int gnled_bus_write(struct gnled_bus *bus, unsigned int chip, const u8 *bytes, size_t len)
{
	unsigned int bit;

	bus->error = 0;
	if (!bus->at_rest)
		bus->framing->idle(bus);
	if (bus->error)
		return bus->error;

	bus->chip = chip;
	bus->framing->start(bus);
	for (; len && !bus->error; len--, bytes++) {
		for (bit = 0; bit < BITS_PER_BYTE; bit++)
			gnled_bus_bit(bus, *bytes & BIT(bit));
		cond_resched();
	}
	bus->framing->stop(bus);

	bus->at_rest = !bus->error;
	bus->cut_short = !bus->at_rest;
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

	gnled_bus_set_all(bus, GNLED_CLK, 0);
	gnled_bus_wait(bus, 1);
	gnled_bus_set_all(bus, GNLED_DATA, 0);
	gnled_bus_set_all(bus, GNLED_STB, 1);

	return bus->error;
}

static int gnled_bus_check_lines(struct device *dev, struct gnled_bus *bus, enum gnled_pin pin)
{
	const char *name = gnled_pin_names[pin];

	/* A strobe is all that tells such chips apart. */
	if (pin == GNLED_STB && bus->lines[pin] != bus->chips)
		return gnled_node_err(dev, dev_fwnode(dev),
				      "%s-gpios must have a line for each of the %u chips",
				      name, bus->chips);

	if (bus->lines[pin] != 1 && bus->lines[pin] != bus->chips)
		return gnled_node_err(dev, dev_fwnode(dev),
				      "%s-gpios must have one line, or one for each of the %u chips",
				      name, bus->chips);

	return 0;
}

/* The longest list of lines tells how many chips there are. No line is claimed yet. */
int gnled_bus_count_chips(struct device *dev, struct gnled_bus *bus,
			  const struct gnled_framing *framing)
{
	enum gnled_pin first = framing->strobe ? GNLED_STB : GNLED_DATA;
	enum gnled_pin pin;
	int ret;

	bus->framing = framing;

	for (pin = first; pin < GNLED_PINS; pin++) {
		/* A missing list is reported when its one line cannot be claimed. */
		bus->lines[pin] = max(gpiod_count(dev, gnled_pin_names[pin]), 1);
		if (bus->lines[pin] > GNLED_CHIPS_MAX)
			return gnled_node_err(dev, dev_fwnode(dev),
					      "%s-gpios must have 1 to %d lines",
					      gnled_pin_names[pin], GNLED_CHIPS_MAX);

		bus->chips = max(bus->chips, bus->lines[pin]);
	}

	for (pin = first; pin < GNLED_PINS; pin++) {
		ret = gnled_bus_check_lines(dev, bus, pin);
		if (ret)
			return ret;
	}

	return 0;
}

static int devm_gnled_bus_claim(struct device *dev, struct gnled_bus *bus, enum gnled_pin pin)
{
	const char *name = gnled_pin_names[pin];
	struct gnled_gpio *gpio;
	unsigned int i;

	for (i = 0; i < bus->lines[pin]; i++) {
		gpio = &bus->gpios[pin][i];
		gpio->level = GNLED_LEVEL_UNKNOWN;
		gpio->desc = devm_gpiod_get_index(dev, name, i, GPIOD_ASIS);
		if (IS_ERR(gpio->desc))
			return dev_err_probe(dev, PTR_ERR(gpio->desc),
					     "%s-gpios must name a free GPIO line, and each once\n",
					     name);
	}

	return 0;
}

/* Claims the lines and leaves them as they are until the first frame. */
int devm_gnled_bus_init(struct device *dev, struct gnled_bus *bus)
{
	u32 hz = GNLED_CLOCK_DEFAULT_HZ;
	enum gnled_pin pin;
	int ret;

	ret = gnled_node_u32(dev, dev_fwnode(dev), "clock-frequency",
			     GNLED_CLOCK_MIN_HZ, GNLED_CLOCK_MAX_HZ, &hz);
	if (ret)
		return ret;

	bus->phase_ns = DIV_ROUND_UP(NSEC_PER_SEC / 2, hz);

	for (pin = 0; pin < GNLED_PINS; pin++) {
		ret = devm_gnled_bus_claim(dev, bus, pin);
		if (ret)
			return ret;
	}

	return 0;
}
