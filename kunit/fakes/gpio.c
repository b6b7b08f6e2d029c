// SPDX-License-Identifier: GPL-2.0
/*
 * A fake GPIO controller that decodes the edges on its lines as a GN1640 or a
 * GN6932 would.
 *
 * The decoder follows the datasheets, and uses no definition from the drivers.
 * It checks the order of the edges but not their timing, which the Python tests
 * measure in virtual time.
 */

#include <linux/bitops.h>

#include "gpio.h"

/* The two highest bits of a frame's first byte select the command. */
#define COMMAND_MASK	0xc0
#define COMMAND_ADDRESS	0xc0

/* gpiolib resolves a reference to this node by finding the gpio_chip with this name as label. */
const struct software_node gnled_fake_gpio_node = {
	.name = "gnled-fake-gpio",
};

static void execute_frame(struct gnled_fake_gpio *gpio, struct gnled_fake_chip *chip, int len)
{
	u8 command = chip->bytes[0] & COMMAND_MASK;
	u8 address = chip->bytes[0] & ~COMMAND_MASK;

	gnled_test_append(chip->log, "; ", "%*ph", len, chip->bytes);

	if (command != COMMAND_ADDRESS)
		return;

	if (address + len - 1 > GNLED_FAKE_RAM_SIZE)
		KUNIT_FAIL(gpio->test, "a frame writes past the end of the display RAM");
	else
		memcpy(&chip->ram[address], &chip->bytes[1], len - 1);
}

/* Ends the current frame, if there is one. The chip discards an incomplete last byte. */
static void end_frame(struct gnled_fake_gpio *gpio, struct gnled_fake_chip *chip)
{
	if (chip->bits >= BITS_PER_BYTE)
		execute_frame(gpio, chip, chip->bits / BITS_PER_BYTE);

	chip->in_frame = false;
	chip->bits = 0;
}

static void start_frame(struct gnled_fake_gpio *gpio, struct gnled_fake_chip *chip)
{
	end_frame(gpio, chip);
	memset(chip->bytes, 0, sizeof(chip->bytes));
	chip->in_frame = true;
	chip->starts++;
}

/* Samples DATA. The least significant bit of each byte arrives first. */
static void receive_bit(struct gnled_fake_gpio *gpio, struct gnled_fake_chip *chip)
{
	unsigned int byte = chip->bits / BITS_PER_BYTE;

	if (byte < sizeof(chip->bytes) && test_bit(chip->pins.data, &gpio->levels))
		chip->bytes[byte] |= BIT(chip->bits % BITS_PER_BYTE);

	if (++chip->bits / BITS_PER_BYTE > sizeof(chip->bytes)) {
		KUNIT_FAIL(gpio->test, "a frame is longer than any command");
		chip->bits = 0;
	}
}

/*
 * A falling edge starts a frame and a rising edge ends it. On a GN6932 these
 * are edges of STB. On a GN1640 they are edges of DATA while CLK is high.
 */
static void receive_edge(struct gnled_fake_gpio *gpio, struct gnled_fake_chip *chip,
			 unsigned int line, bool rising)
{
	const struct gnled_fake_pins *pins = &chip->pins;
	bool data_while_clk_high = line == pins->data && test_bit(pins->clk, &gpio->levels);
	bool is_boundary = pins->has_stb ? line == pins->stb : data_while_clk_high;

	if (is_boundary && rising)
		end_frame(gpio, chip);
	else if (is_boundary)
		start_frame(gpio, chip);
	else if (chip->in_frame && data_while_clk_high)
		KUNIT_FAIL(gpio->test, "DATA changed while CLK was high");
	else if (chip->in_frame && line == pins->clk && rising)
		receive_bit(gpio, chip);
}

static int fake_gpio_output(struct gpio_chip *controller, unsigned int line, int level)
{
	struct gnled_fake_gpio *gpio = gpiochip_get_data(controller);
	unsigned int i;

	if (gpio->spared_writes) {
		gpio->spared_writes--;
	} else if (gpio->failures) {
		gpio->failures--;
		return -EIO;
	}

	gpio->writes++;
	if (test_bit(line, &gpio->levels) == !!level)
		return 0;

	__change_bit(line, &gpio->levels);
	for (i = 0; i < gpio->num_chips; i++)
		receive_edge(gpio, &gpio->chips[i], line, level);

	return 0;
}

/* Each line has a pull-up resistor, so it goes high when it becomes an input. */
static int fake_gpio_input(struct gpio_chip *controller, unsigned int line)
{
	return fake_gpio_output(controller, line, 1);
}

static int fake_gpio_get(struct gpio_chip *controller, unsigned int line)
{
	struct gnled_fake_gpio *gpio = gpiochip_get_data(controller);

	gpio->reads++;
	return test_bit(line, &gpio->levels);
}

#if GNLED_LINUX_FROM(6, 17)
#define fake_gpio_set	fake_gpio_output
#else
static void fake_gpio_set(struct gpio_chip *controller, unsigned int line, int level)
{
	fake_gpio_output(controller, line, level);
}
#endif

KUNIT_DEFINE_ACTION_WRAPPER(remove_controller, gpiochip_remove, struct gpio_chip *);

/*
 * Registers the controller for a node of an overlay. If @node is NULL, the
 * controller provides the lines that GPIOS() lists in software nodes.
 */
struct gnled_fake_gpio *gnled_fake_gpio_create(struct kunit *test, struct fwnode_handle *node)
{
	struct gnled_fake_gpio *gpio = gnled_test_zalloc(test, sizeof(*gpio));
	struct gpio_chip *controller = &gpio->controller;
	unsigned int i;

	if (!node) {
		gnled_test_register_node(test, &gnled_fake_gpio_node);
		node = software_node_fwnode(&gnled_fake_gpio_node);
	}

	gpio->test = test;
	gpio->levels = ~0UL;

	/* The logs are allocated first, so that they outlive the last frame of an unbind. */
	for (i = 0; i < GNLED_FAKE_CHIPS; i++)
		gpio->chips[i].log = gnled_test_string(test);

	controller->label = gnled_fake_gpio_node.name;
	controller->fwnode = node;
	controller->owner = THIS_MODULE;
	controller->base = -1;
	controller->ngpio = GNLED_FAKE_LINES;
	controller->direction_output = fake_gpio_output;
	controller->direction_input = fake_gpio_input;
	controller->set = fake_gpio_set;
	controller->get = fake_gpio_get;
	KUNIT_ASSERT_EQ(test, gpiochip_add_data(controller, gpio), 0);
	KUNIT_ASSERT_EQ(test, kunit_add_action_or_reset(test, remove_controller, controller), 0);

	return gpio;
}

/* Connects one more chip to the controller's lines. */
struct gnled_fake_chip *gnled_fake_gpio_connect(struct gnled_fake_gpio *gpio,
						struct gnled_fake_pins pins)
{
	struct gnled_fake_chip *chip;

	KUNIT_ASSERT_LT(gpio->test, gpio->num_chips, GNLED_FAKE_CHIPS);
	chip = &gpio->chips[gpio->num_chips++];
	chip->pins = pins;

	/* The RAM is undefined at power-on. This value reveals a byte that was never written. */
	memset(chip->ram, 0xa5, sizeof(chip->ram));

	return chip;
}

/* Lets @spared_writes more writes succeed, and makes the next @failures writes fail. */
void gnled_fake_gpio_fail(struct gnled_fake_gpio *gpio, unsigned int spared_writes,
			  unsigned int failures)
{
	if (!__same_type(gpiod_set_value_cansleep(NULL, 0), int))
		kunit_skip(gpio->test, "this kernel does not report a failed GPIO write");

	gpio->spared_writes = spared_writes;
	gpio->failures = failures;
}

/* Returns the frames that have arrived since the last call, such as "40; c0 3f 06; 8f". */
const char *gnled_fake_take_frames(struct kunit *test, struct gnled_fake_chip *chip)
{
	return gnled_test_take(test, chip->log);
}

/* Returns the first @count bytes of the display RAM, such as "3f 06". */
const char *gnled_fake_ram(struct kunit *test, const struct gnled_fake_chip *chip, int count)
{
	char *bytes = gnled_test_string(test);

	gnled_test_append(bytes, "", "%*ph", count, chip->ram);
	return bytes;
}
