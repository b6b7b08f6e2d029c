// SPDX-License-Identifier: GPL-2.0
/*
 * Tests the framing of the GN1640 and of the GN6932, by sending to two fake
 * chips that decode the edges on their pins. Every test runs once for each way
 * in which two chips can be wired.
 *
 * The expected bytes come from the datasheets; frames_kunit.c explains them.
 */

#include "display.h"

static const struct wiring_case {
	const char *name;
	const struct gnled_framing *framing;
	const struct property_entry *properties;
	struct gnled_fake_pins pins[GNLED_FAKE_CHIPS];
} wiring_cases[] = {
	{
		.name = "GN1640 with separate lines",
		.framing = &gn1640_framing,
		.properties = PROPERTIES(GPIOS("clk-gpios", LINE(0), LINE(2)),
					 GPIOS("data-gpios", LINE(1), LINE(3))),
		.pins = { { .clk = 0, .data = 1 }, { .clk = 2, .data = 3 } },
	}, {
		.name = "GN1640 with a shared CLK",
		.framing = &gn1640_framing,
		.properties = PROPERTIES(GPIOS("clk-gpios", LINE(0)),
					 GPIOS("data-gpios", LINE(1), LINE(2))),
		.pins = { { .clk = 0, .data = 1 }, { .clk = 0, .data = 2 } },
	}, {
		.name = "GN1640 with a shared DATA",
		.framing = &gn1640_framing,
		.properties = PROPERTIES(GPIOS("clk-gpios", LINE(0), LINE(2)),
					 GPIOS("data-gpios", LINE(1))),
		.pins = { { .clk = 0, .data = 1 }, { .clk = 2, .data = 1 } },
	}, {
		.name = "GN6932 with a shared CLK and DATA",
		.framing = &gn6932_framing,
		.properties = PROPERTIES(GPIOS("clk-gpios", LINE(0)),
					 GPIOS("data-gpios", LINE(1)),
					 GPIOS("stb-gpios", ACTIVE_LOW_LINE(2),
					       ACTIVE_LOW_LINE(3))),
		.pins = {
			{ .clk = 0, .data = 1, .stb = 2, .has_stb = true },
			{ .clk = 0, .data = 1, .stb = 3, .has_stb = true },
		},
	},
};

KUNIT_ARRAY_PARAM_DESC(wiring, wiring_cases, name);

struct bus_test {
	struct gnled_fake_gpio *gpio;
	struct gnled_fake_chip *first;
	struct gnled_fake_chip *second;
	struct gnled_bus *bus;
	u8 ram[GNLED_FAKE_CHIPS * GNLED_FAKE_RAM_SIZE];
};

static int bus_test_init(struct kunit *test)
{
	struct bus_test *ctx = gnled_test_zalloc(test, sizeof(*ctx));
	const struct wiring_case *wiring = test->param_value;

	ctx->gpio = gnled_fake_gpio_create(test, NULL);
	ctx->first = gnled_fake_gpio_connect(ctx->gpio, wiring->pins[0]);
	ctx->second = gnled_fake_gpio_connect(ctx->gpio, wiring->pins[1]);
	ctx->bus = gnled_test_bus(test, wiring->framing, wiring->properties, NULL);

	/* The first chip shows "01", and the second chip shows "23". */
	ctx->ram[0] = 0x3f;
	ctx->ram[1] = 0x06;
	ctx->ram[16] = 0x5b;
	ctx->ram[17] = 0x4f;

	test->priv = ctx;
	return 0;
}

/* Sends the whole state at the highest brightness, and checks what both chips receive. */
static void expect_whole_state_arrives(struct kunit *test, struct bus_test *ctx)
{
	KUNIT_ASSERT_EQ(test, gnled_bus_send(ctx->bus, ctx->ram, 8, true), 0);
	KUNIT_EXPECT_STREQ(test, gnled_fake_take_frames(test, ctx->first),
			   WHOLE_STATE("3f 06", "8f"));
	KUNIT_EXPECT_STREQ(test, gnled_fake_take_frames(test, ctx->second),
			   WHOLE_STATE("5b 4f", "8f"));
}

static void each_chip_receives_its_own_state(struct kunit *test)
{
	expect_whole_state_arrives(test, test->priv);

	/* A complete send repeats the state even though nothing has changed. */
	expect_whole_state_arrives(test, test->priv);
}

static void unchanged_chip_sees_no_frame(struct kunit *test)
{
	struct bus_test *ctx = test->priv;

	expect_whole_state_arrives(test, ctx);
	ctx->first->starts = 0;

	ctx->ram[31] = 0x01;
	KUNIT_ASSERT_EQ(test, gnled_bus_send(ctx->bus, ctx->ram, 8, false), 0);

	KUNIT_EXPECT_STREQ(test, gnled_fake_take_frames(test, ctx->second), "40; cf 01");
	KUNIT_EXPECT_EQ(test, ctx->first->starts, 0);
}

/*
 * A GN1640 frame ends with a rising edge of DATA. After a last bit of 1, DATA is
 * already high, so the driver must lower it first.
 */
static void frame_ends_after_a_last_bit_of_one(struct kunit *test)
{
	struct bus_test *ctx = test->priv;

	expect_whole_state_arrives(test, ctx);

	ctx->ram[0] = 0x80;
	KUNIT_ASSERT_EQ(test, gnled_bus_send(ctx->bus, ctx->ram, 8, false), 0);

	KUNIT_EXPECT_STREQ(test, gnled_fake_take_frames(test, ctx->first), "40; c0 80");
	KUNIT_EXPECT_FALSE(test, ctx->first->in_frame);
}

/* A write to a controller behind PCIe can arrive late, unless a read follows. */
static void every_write_is_read_back(struct kunit *test)
{
	struct bus_test *ctx = test->priv;

	expect_whole_state_arrives(test, ctx);

	KUNIT_EXPECT_EQ(test, ctx->gpio->reads, ctx->gpio->writes);
}

static void turn_off_reaches_every_chip(struct kunit *test)
{
	struct bus_test *ctx = test->priv;

	KUNIT_EXPECT_EQ(test, gnled_bus_turn_off(ctx->bus), 0);

	KUNIT_EXPECT_STREQ(test, gnled_fake_take_frames(test, ctx->first), "80");
	KUNIT_EXPECT_STREQ(test, gnled_fake_take_frames(test, ctx->second), "80");
}

static void bus_works_again_after_it_was_driven_low(struct kunit *test)
{
	struct bus_test *ctx = test->priv;
	const struct gnled_fake_chip *chip;

	expect_whole_state_arrives(test, ctx);
	KUNIT_EXPECT_EQ(test, gnled_bus_drive_low(ctx->bus), 0);

	for (chip = ctx->first; chip <= ctx->second; chip++) {
		KUNIT_EXPECT_FALSE(test, test_bit(chip->pins.clk, &ctx->gpio->levels));
		KUNIT_EXPECT_FALSE(test, test_bit(chip->pins.data, &ctx->gpio->levels));
		if (chip->pins.has_stb)
			KUNIT_EXPECT_FALSE(test, test_bit(chip->pins.stb, &ctx->gpio->levels));
	}

	expect_whole_state_arrives(test, ctx);
}

/*
 * A failed write can leave the first chip within a frame. If CLK is shared, that
 * frame must be closed, or it would receive the second chip's clock pulses. The
 * loop makes each write of the first chip's frame fail in turn.
 */
static void failure_on_one_chip_does_not_affect_the_other(struct kunit *test)
{
	struct bus_test *ctx = test->priv;
	unsigned int spared, writes;

	expect_whole_state_arrives(test, ctx);
	ctx->gpio->writes = 0;
	KUNIT_ASSERT_EQ(test, gnled_bus_turn_off(ctx->bus), 0);
	writes = ctx->gpio->writes / GNLED_FAKE_CHIPS;
	KUNIT_ASSERT_GT(test, writes, 2 * BITS_PER_BYTE);

	for (spared = 0; spared < writes; spared++) {
		gnled_fake_take_frames(test, ctx->second);
		gnled_fake_gpio_fail(ctx->gpio, spared, 1);

		KUNIT_EXPECT_EQ(test, gnled_bus_turn_off(ctx->bus), -EIO);
		KUNIT_EXPECT_STREQ_MSG(test, ctx->second->log, "80", "write %u", spared);
		if (ctx->first->pins.clk == ctx->second->pins.clk)
			KUNIT_EXPECT_FALSE_MSG(test, ctx->first->in_frame, "write %u", spared);
	}
}

static void send_stops_at_the_first_error_and_can_be_repeated(struct kunit *test)
{
	struct bus_test *ctx = test->priv;

	expect_whole_state_arrives(test, ctx);

	gnled_fake_gpio_fail(ctx->gpio, 5, 1);
	ctx->gpio->writes = 0;
	KUNIT_EXPECT_EQ(test, gnled_bus_send(ctx->bus, ctx->ram, 8, true), -EIO);
	KUNIT_EXPECT_EQ(test, ctx->gpio->writes, 5);

	expect_whole_state_arrives(test, ctx);
}

static struct kunit_case bus_test_cases[] = {
	KUNIT_CASE_PARAM(each_chip_receives_its_own_state, wiring_gen_params),
	KUNIT_CASE_PARAM(unchanged_chip_sees_no_frame, wiring_gen_params),
	KUNIT_CASE_PARAM(frame_ends_after_a_last_bit_of_one, wiring_gen_params),
	KUNIT_CASE_PARAM(every_write_is_read_back, wiring_gen_params),
	KUNIT_CASE_PARAM(turn_off_reaches_every_chip, wiring_gen_params),
	KUNIT_CASE_PARAM(bus_works_again_after_it_was_driven_low, wiring_gen_params),
	KUNIT_CASE_PARAM(failure_on_one_chip_does_not_affect_the_other, wiring_gen_params),
	KUNIT_CASE_PARAM(send_stops_at_the_first_error_and_can_be_repeated, wiring_gen_params),
	{ }
};

static struct kunit_suite bus_test_suite = {
	.name = "gnled_display_bus",
	.init = bus_test_init,
	.test_cases = bus_test_cases,
};

kunit_test_suite(bus_test_suite);
