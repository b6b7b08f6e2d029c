// SPDX-License-Identifier: GPL-2.0
/* Tests how the GPIO lists and the clock frequency of a display's node are read. */

#include "display.h"

#define ONE_CLK		GPIOS("clk-gpios", LINE(0))
#define ONE_DATA	GPIOS("data-gpios", LINE(1))
#define EIGHT_DATA	GPIOS("data-gpios", LINE(1), LINE(2), LINE(3), LINE(4),	\
			      LINE(5), LINE(6), LINE(7), LINE(8))

static const struct claim_case {
	const char *name;
	const struct gnled_framing *framing;
	const struct property_entry *properties;
	unsigned int chips;
	u32 half_period_ns;
	const char *error;
} claim_cases[] = {
	{
		.name = "one line for each pin is one chip at 500 kHz",
		.framing = &gn1640_framing,
		.properties = PROPERTIES(ONE_CLK, ONE_DATA),
		.chips = 1, .half_period_ns = 1000,
	}, {
		.name = "eight chips can share a clock",
		.framing = &gn1640_framing,
		.properties = PROPERTIES(ONE_CLK, EIGHT_DATA),
		.chips = 8, .half_period_ns = 1000,
	}, {
		.name = "each strobe is a chip",
		.framing = &gn6932_framing,
		.properties = PROPERTIES(ONE_CLK, ONE_DATA, GPIOS("stb-gpios", LINE(2), LINE(3))),
		.chips = 2, .half_period_ns = 1000,
	}, {
		.name = "the datasheet's 1 MHz is accepted",
		.framing = &gn1640_framing,
		.properties = PROPERTIES(ONE_CLK, ONE_DATA, CELLS("clock-frequency", 1000000)),
		.chips = 1, .half_period_ns = 500,
	}, {
		.name = "the period is rounded up, so the clock is never too fast",
		.framing = &gn1640_framing,
		.properties = PROPERTIES(ONE_CLK, ONE_DATA, CELLS("clock-frequency", 600000)),
		.chips = 1, .half_period_ns = 834,
	}, {
		.name = "a clock above 1 MHz is rejected",
		.framing = &gn1640_framing,
		.properties = PROPERTIES(ONE_CLK, ONE_DATA, CELLS("clock-frequency", 1000001)),
		.error = "clock-frequency must be one number from 100 to 1000000",
	}, {
		.name = "a clock below 100 Hz is rejected",
		.framing = &gn1640_framing,
		.properties = PROPERTIES(ONE_CLK, ONE_DATA, CELLS("clock-frequency", 99)),
		.error = "clock-frequency must be one number from 100 to 1000000",
	}, {
		.name = "nine chips are rejected",
		.framing = &gn1640_framing,
		.properties = PROPERTIES(ONE_CLK,
					 GPIOS("data-gpios", LINE(1), LINE(2), LINE(3), LINE(4),
					       LINE(5), LINE(6), LINE(7), LINE(8), LINE(9))),
		.error = "data-gpios must list 1 to 8 GPIOs",
	}, {
		.name = "two clocks for eight chips are rejected",
		.framing = &gn1640_framing,
		.properties = PROPERTIES(GPIOS("clk-gpios", LINE(0), LINE(9)), EIGHT_DATA),
		.error = "clk-gpios must list one shared GPIO, or one GPIO for each of the 8 chips",
	}, {
		.name = "a shared strobe is rejected",
		.framing = &gn6932_framing,
		.properties = PROPERTIES(ONE_CLK, GPIOS("data-gpios", LINE(1), LINE(2)),
					 GPIOS("stb-gpios", LINE(3))),
		.error = "stb-gpios must list one GPIO for each of the 2 chips",
	},
};

KUNIT_ARRAY_PARAM_DESC(claim, claim_cases, name);

static void node_gives_the_chips_and_the_clock(struct kunit *test)
{
	struct gnled_fake_gpio *gpio = gnled_fake_gpio_create(test, NULL);
	const struct claim_case *c = test->param_value;
	struct gnled_bus *bus = gnled_test_bus(test, c->framing, c->properties, c->error);

	KUNIT_EXPECT_EQ_MSG(test, gpio->writes, 0, "claiming a line must not drive it");
	if (!bus)
		return;

	KUNIT_EXPECT_EQ(test, bus->chips, c->chips);
	KUNIT_EXPECT_EQ(test, bus->phase_ns, c->half_period_ns);
}

static const struct line_case {
	const char *name;
	struct gnled_test_node node;
	int error;
} line_cases[] = {
	{
		.name = "a missing list is rejected",
		.node.properties = PROPERTIES(ONE_DATA),
		.error = -ENOENT,
	}, {
		.name = "a line that is listed twice is rejected",
		.node.properties = PROPERTIES(ONE_DATA, GPIOS("clk-gpios", LINE(1))),
		.error = -EBUSY,
	},
};

KUNIT_ARRAY_PARAM_DESC(line, line_cases, name);

static void unavailable_line_is_named_in_the_error(struct kunit *test)
{
	struct gnled_bus *bus = gnled_test_zalloc(test, sizeof(*bus));
	struct kmsg_dump_iter log = gnled_test_log_mark();
	const struct line_case *c = test->param_value;
	struct device *dev;

	gnled_fake_gpio_create(test, NULL);
	dev = gnled_test_device(test, &c->node);

	KUNIT_ASSERT_EQ(test, gnled_bus_count_chips(dev, bus, &gn1640_framing), 0);
	KUNIT_EXPECT_EQ(test, devm_gnled_bus_init(dev, bus), c->error);
	KUNIT_EXPECT_EQ(test, gnled_test_logged(log, "clk-gpios must name free GPIO lines"), 1);
}

static struct kunit_case claim_test_cases[] = {
	KUNIT_CASE_PARAM(node_gives_the_chips_and_the_clock, claim_gen_params),
	KUNIT_CASE_PARAM(unavailable_line_is_named_in_the_error, line_gen_params),
	{ }
};

static struct kunit_suite claim_test_suite = {
	.name = "gnled_display_claim",
	.test_cases = claim_test_cases,
};

kunit_test_suite(claim_test_suite);
