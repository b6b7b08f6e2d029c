// SPDX-License-Identifier: GPL-2.0
/*
 * Counts and requests the GPIOs that are listed in a display's device-tree
 * node, and reads the clock frequency.
 */

#include <linux/gpio/consumer.h>
#include <linux/time64.h>

#include "../../core/gnled-node.h"
#include "wire.h"

#define GNLED_CLOCK_MIN_HZ	100
#define GNLED_CLOCK_DEFAULT_HZ	500000
#define GNLED_CLOCK_MAX_HZ	1000000

static const char * const gnled_pin_names[GNLED_PINS] = {
	[GNLED_STB] = "stb",
	[GNLED_DATA] = "data",
	[GNLED_CLK] = "clk",
};

static int gnled_bus_check_count(struct device *dev, struct gnled_bus *bus, enum gnled_pin pin)
{
	const char *name = gnled_pin_names[pin];

	/*
	 * Chips with an STB pin are selected only by STB, so they cannot share
	 * it.
	 */
	if (pin == GNLED_STB && bus->count[pin] != bus->chips)
		return gnled_node_err(dev, dev_fwnode(dev),
				      "%s-gpios must list one GPIO for each of the %u chips",
				      name, bus->chips);

	if (bus->count[pin] != 1 && bus->count[pin] != bus->chips)
		return gnled_node_err(dev, dev_fwnode(dev),
				      "%s-gpios must list one shared GPIO, or one GPIO for each of the %u chips",
				      name, bus->chips);

	return 0;
}

/**
 * gnled_bus_count_chips() - find out how many chips a display has
 * @dev: the device being probed
 * @bus: the bus to set up; must be zeroed
 * @framing: the framing callbacks for this type of chip
 *
 * The number of chips is the length of the longest GPIO list. The lengths of
 * the other lists are checked against it. No GPIO is requested yet.
 *
 * Context: Process context, during probe. May sleep.
 * Return: 0, or -EINVAL after logging the reason.
 */
int gnled_bus_count_chips(struct device *dev, struct gnled_bus *bus,
			  const struct gnled_framing *framing)
{
	enum gnled_pin first = framing->strobe ? GNLED_STB : GNLED_DATA;
	enum gnled_pin pin;
	int ret;

	bus->framing = framing;

	for (pin = first; pin < GNLED_PINS; pin++) {
		/*
		 * Count a missing list as one GPIO. The error is reported
		 * later, when that GPIO cannot be requested.
		 */
		bus->count[pin] = max(gpiod_count(dev, gnled_pin_names[pin]), 1);
		if (bus->count[pin] > GNLED_CHIPS_MAX)
			return gnled_node_err(dev, dev_fwnode(dev),
					      "%s-gpios must list 1 to %d GPIOs",
					      gnled_pin_names[pin], GNLED_CHIPS_MAX);

		bus->chips = max(bus->chips, bus->count[pin]);
	}

	for (pin = first; pin < GNLED_PINS; pin++) {
		ret = gnled_bus_check_count(dev, bus, pin);
		if (ret)
			return ret;
	}

	return 0;
}
EXPORT_SYMBOL_IF_KUNIT(gnled_bus_count_chips);

static int devm_gnled_bus_claim(struct device *dev, struct gnled_bus *bus, enum gnled_pin pin)
{
	const char *name = gnled_pin_names[pin];
	struct gnled_gpio *gpio;
	unsigned int i;

	for (i = 0; i < bus->count[pin]; i++) {
		gpio = &bus->gpios[pin][i];
		gpio->level = GNLED_LEVEL_UNKNOWN;
		gpio->desc = devm_gpiod_get_index(dev, name, i, GPIOD_ASIS);
		if (IS_ERR(gpio->desc))
			return dev_err_probe(dev, PTR_ERR(gpio->desc),
					     "%s-gpios must name free GPIO lines, each only once\n",
					     name);
	}

	return 0;
}

/**
 * devm_gnled_bus_init() - read the clock frequency and request the GPIOs
 * @dev: the device being probed
 * @bus: a bus that gnled_bus_count_chips() has set up
 *
 * The GPIOs keep their direction and level until the first frame is sent.
 *
 * Context: Process context, during probe. May sleep.
 * Return: 0 or a negative error code, which may be -EPROBE_DEFER.
 */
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
EXPORT_SYMBOL_IF_KUNIT(devm_gnled_bus_init);
