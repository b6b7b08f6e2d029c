/* SPDX-License-Identifier: GPL-2.0 */
/* A fake GPIO controller, with fake GN1640 or GN6932 chips on its lines. */
#ifndef GNLED_FAKE_GPIO_H
#define GNLED_FAKE_GPIO_H

#include <linux/gpio/driver.h>
#include <linux/gpio/machine.h>

#include "../helpers/helpers.h"

#define GNLED_FAKE_LINES	16
#define GNLED_FAKE_CHIPS	2
#define GNLED_FAKE_RAM_SIZE	16

/**
 * struct gnled_fake_pins - the GPIO lines to which one chip is connected
 * @clk: the line of the CLK pin
 * @data: the line of the DATA pin
 * @stb: the line of the STB pin, if @has_stb is true
 * @has_stb: true for a GN6932, false for a GN1640
 */
struct gnled_fake_pins {
	unsigned int clk;
	unsigned int data;
	unsigned int stb;
	bool has_stb;
};

/**
 * struct gnled_fake_chip - one display chip
 * @pins: the chip's connections
 * @ram: the display RAM
 * @starts: number of frames that were started, including frames without a byte
 * @in_frame: true between the start and the end of a frame
 * @bits: number of bits received in the current frame
 * @bytes: the current frame, with room for a command and the whole RAM
 * @log: the frames that gnled_fake_take_frames() has not yet returned
 */
struct gnled_fake_chip {
	struct gnled_fake_pins pins;
	u8 ram[GNLED_FAKE_RAM_SIZE];
	unsigned int starts;
	bool in_frame;
	unsigned int bits;
	u8 bytes[1 + GNLED_FAKE_RAM_SIZE];
	char *log;
};

/**
 * struct gnled_fake_gpio - the GPIO controller
 * @test: the test that fails if a chip's protocol is violated
 * @controller: the GPIO chip that is registered with gpiolib
 * @levels: one bit for the voltage of each line. A line that is not driven is high.
 * @writes: number of successful writes to any line
 * @reads: number of reads of any line
 * @spared_writes: number of writes that still succeed before the failures begin
 * @failures: number of writes that will then fail
 * @chips: the connected chips
 * @num_chips: number of entries in use in @chips
 */
struct gnled_fake_gpio {
	struct kunit *test;
	struct gpio_chip controller;
	unsigned long levels;
	unsigned int writes;
	unsigned int reads;
	unsigned int spared_writes;
	unsigned int failures;
	struct gnled_fake_chip chips[GNLED_FAKE_CHIPS];
	unsigned int num_chips;
};

extern const struct software_node gnled_fake_gpio_node;

/*
 * GPIOS() is a property of a software node that lists lines of this controller.
 * The lines are open-drain, because Linux 6.12 can report a failed write only
 * for such a line.
 */
#define GPIOS(name, ...) \
	PROPERTY_LIST(name, DEV_PROP_REF, struct software_node_ref_args, __VA_ARGS__)
#define LINE_WITH(flags, n) \
	{ &gnled_fake_gpio_node, .nargs = 2, .args = { n, GPIO_OPEN_DRAIN | (flags) } }
#define LINE(n)			LINE_WITH(GPIO_ACTIVE_HIGH, n)
#define ACTIVE_LOW_LINE(n)	LINE_WITH(GPIO_ACTIVE_LOW, n)

struct gnled_fake_gpio *gnled_fake_gpio_create(struct kunit *test, struct fwnode_handle *node);
struct gnled_fake_chip *gnled_fake_gpio_connect(struct gnled_fake_gpio *gpio,
						struct gnled_fake_pins pins);
void gnled_fake_gpio_fail(struct gnled_fake_gpio *gpio, unsigned int spared_writes,
			  unsigned int failures);
const char *gnled_fake_take_frames(struct kunit *test, struct gnled_fake_chip *chip);
const char *gnled_fake_ram(struct kunit *test, const struct gnled_fake_chip *chip, int count);

#endif
