// SPDX-License-Identifier: GPL-2.0
/*
 * A simulated GPIO chip that logs every write. Its lines have pull-up
 * resistors. Device-tree properties can make it behave like an expander on a
 * slow bus, like a Raspberry Pi 5 with its posted writes, or like an
 * output-only chip.
 */

#include <linux/delay.h>
#include <linux/gpio/driver.h>
#include <linux/mod_devicetable.h>
#include <linux/property.h>

#include "gnsim.h"

/*
 * Posted writes reach the pins at least GNSIM_POSTED_GAP_NS apart. One write in
 * every GNSIM_WRITES_PER_WAKE finds the PCIe link to the GPIO controller
 * asleep, as on a Pi 5, and is delayed by wake_ns.
 */
#define GNSIM_POSTED_GAP_NS	200
#define GNSIM_WRITES_PER_WAKE	7

struct gnsim_gpio {
	struct gpio_chip chip;
	u32 first_id;
	u32 call_us;	/* duration of one bus transfer to an expander */
	u32 wake_ns;	/* wake-up time of the link; 0 if writes are not posted */
	u32 writes;
	u64 arrival_ns;	/* time at which the last write reaches its pin */
};

static void gnsim_gpio_transfer(struct gnsim_gpio *gpio)
{
	if (gpio->call_us)
		usleep_range(gpio->call_us, gpio->call_us + 1);
}

/*
 * Return the time at which a write that is made now reaches its pin. Posted
 * writes stay in order, so a delayed write also delays the writes behind it.
 */
static u64 gnsim_gpio_arrival(struct gnsim_gpio *gpio)
{
	u64 ns = gnsim_now();

	if (!gpio->wake_ns)
		return ns;

	if (gpio->writes++ % GNSIM_WRITES_PER_WAKE == 0)
		ns += gpio->wake_ns;

	gpio->arrival_ns = max(ns, gpio->arrival_ns + GNSIM_POSTED_GAP_NS);
	return gpio->arrival_ns;
}

static void gnsim_gpio_set(struct gpio_chip *chip, unsigned int line, int level)
{
	struct gnsim_gpio *gpio = gpiochip_get_data(chip);
	u16 id = gpio->first_id + line;

	gnsim_gpio_transfer(gpio);
	gnsim_log((struct gnsim_record){ gnsim_gpio_arrival(gpio), GNSIM_GPIO, 0, id, level },
		  NULL, NULL);
}

static int gnsim_gpio_output(struct gpio_chip *chip, unsigned int line, int level)
{
	if (gnsim_fails())
		return -EIO;

	gnsim_gpio_set(chip, line, level);
	return 0;
}

static int gnsim_gpio_input(struct gpio_chip *chip, unsigned int line)
{
	return gnsim_gpio_output(chip, line, 1);
}

/*
 * A read waits until all earlier writes have arrived. It always returns 1,
 * because the display chips never drive a line.
 */
static int gnsim_gpio_get(struct gpio_chip *chip, unsigned int line)
{
	struct gnsim_gpio *gpio = gpiochip_get_data(chip);
	u64 now = gnsim_now();

	gnsim_gpio_transfer(gpio);
	if (gpio->arrival_ns > now)
		ndelay(gpio->arrival_ns - now);

	return 1;
}

static int gnsim_gpio_request(struct gpio_chip *chip, unsigned int line)
{
	return gnsim_fails() ? -EIO : 0;
}

/* On a Raspberry Pi and a BeagleBone, a freed line becomes an input again. */
static void gnsim_gpio_free(struct gpio_chip *chip, unsigned int line)
{
	struct gnsim_gpio *gpio = gpiochip_get_data(chip);

	gnsim_log((struct gnsim_record){ gnsim_now(), GNSIM_RELEASE, 0, gpio->first_id + line },
		  NULL, NULL);
}

static int gnsim_gpio_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct gnsim_gpio *gpio;
	u32 lines = 0;

	gpio = devm_kzalloc(dev, sizeof(*gpio), GFP_KERNEL);
	if (!gpio)
		return -ENOMEM;

	device_property_read_u32(dev, "ngpios", &lines);
	device_property_read_u32(dev, "gnled,id", &gpio->first_id);
	device_property_read_u32(dev, "gnled,call-us", &gpio->call_us);
	device_property_read_u32(dev, "gnled,wake-ns", &gpio->wake_ns);

	gpio->chip.label = dev_name(dev);
	gpio->chip.parent = dev;
	gpio->chip.base = -1;
	gpio->chip.ngpio = lines;
	gpio->chip.can_sleep = gpio->call_us;
	gpio->chip.request = gnsim_gpio_request;
	gpio->chip.free = gnsim_gpio_free;
	gpio->chip.direction_output = gnsim_gpio_output;
	gpio->chip.set = gnsim_gpio_set;
	if (!device_property_read_bool(dev, "gnled,write-only")) {
		gpio->chip.direction_input = gnsim_gpio_input;
		gpio->chip.get = gnsim_gpio_get;
	}

	return devm_gpiochip_add_data(dev, &gpio->chip, gpio);
}

/*
 * Send the rest of the log to the host. The first GPIO chip is the board's
 * first device, so it is shut down last, after the drivers have sent their last
 * frames.
 */
static void gnsim_gpio_shutdown(struct platform_device *pdev)
{
	if (IS_ENABLED(CONFIG_UML))
		gnsim_host_flush();
}

static const struct of_device_id gnsim_gpio_match[] = {
	{ .compatible = "gnled,sim-gpio" },
	{ }
};

struct platform_driver gnsim_gpio_driver = {
	.probe = gnsim_gpio_probe,
	.shutdown = gnsim_gpio_shutdown,
	.driver = {
		.name = "gnsim-gpio",
		.of_match_table = gnsim_gpio_match,
	},
};
