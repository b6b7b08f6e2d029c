// SPDX-License-Identifier: GPL-2.0
/*
 * Tests how the driver chooses an SPI rate on controllers that can produce
 * different sets of rates, and what it concludes about each controller.
 */

#include "chain.h"

struct rate_test {
	struct gnled_fake_spi *spi;
	struct ge1604n_bus bus;
	struct kmsg_dump_iter log;
};

static struct rate_test *create_bus(struct kunit *test, const struct gnled_fake_spi_model *model,
				    const struct gnled_test_node *controller, u32 max_hz)
{
	struct rate_test *ctx = gnled_test_zalloc(test, sizeof(*ctx));

	ctx->spi = gnled_fake_spi_create(test, model,
					 controller ? gnled_test_nodes(test, controller) : NULL);
	ctx->bus.spi = gnled_fake_spi_add_device(ctx->spi, max_hz);
	ctx->log = gnled_test_log_mark();

	return ctx;
}

/* @max_hz is the device's spi-max-frequency. @bits is the number of SPI bits per data bit. */
static const struct rate_case {
	const char *name;
	struct gnled_fake_spi_model model;
	u32 max_hz;
	u32 hz;
	u8 bits;
	bool needs_search;
} rate_cases[] = {
	{
		.name = "a Pi with a 250 MHz core clock divides by 76",
		.model = { GNLED_FAKE_SPI_PI },
		.hz = 3289473, .bits = 4,
	}, {
		.name = "a Pi 5 divides 200 MHz by 62",
		.model = { .parent_hz = 200000000, .even_divider = true },
		.hz = 3225806, .bits = 4,
	}, {
		.name = "a BeagleBone hides its rate, so the requested rate is assumed",
		.model = { .parent_hz = 48000000, .hides_rate = true },
		.hz = 3300000, .bits = 4,
	}, {
		.name = "spi-max-frequency lowers the first request",
		.model = { GNLED_FAKE_SPI_PI },
		.max_hz = 3250000, .hz = 3205128, .bits = 4,
	}, {
		.name = "the lowest spi-max-frequency of the binding is usable",
		.model = { .parent_hz = 3157895 },
		.max_hz = 3157895, .hz = 3157895, .bits = 4,
	}, {
		.name = "the search finds four bits just above the default rate",
		.model = { .parent_hz = 10000000 },
		.hz = 3333333, .bits = 4, .needs_search = true,
	}, {
		.name = "the search prefers bytes that end low to a shorter symbol",
		.model = { .parent_hz = 3400000 },
		.hz = 3400000, .bits = 8, .needs_search = true,
	}, {
		.name = "the search prefers the shorter of two symbols that end low",
		.model = { .parent_hz = 31000000 },
		.hz = 3444444, .bits = 8, .needs_search = true,
	}, {
		.name = "the search accepts bytes that end high if nothing else fits",
		.model = { .parent_hz = 12000000 },
		.hz = 12000000, .bits = 15, .needs_search = true,
	},
};

KUNIT_ARRAY_PARAM_DESC(rate, rate_cases, name);

static void chosen_rate_is_one_that_the_controller_produces(struct kunit *test)
{
	const struct rate_case *c = test->param_value;
	struct rate_test *ctx = create_bus(test, &c->model, NULL, c->max_hz);

	KUNIT_ASSERT_GE(test, ge1604n_rate_choose(&ctx->bus, 8), 8);

	KUNIT_EXPECT_EQ(test, ctx->bus.timing.hz, c->hz);
	KUNIT_EXPECT_EQ(test, ctx->bus.timing.bits, c->bits);
	KUNIT_EXPECT_EQ(test, ctx->bus.rate_reported, !c->model.hides_rate);
	KUNIT_EXPECT_EQ(test, ctx->spi->transfers > 1, c->needs_search);
	KUNIT_EXPECT_EQ_MSG(test, ctx->spi->chain.frames, 0, "the search must change no LED");
}

static const struct unusable_case {
	const char *name;
	struct gnled_fake_spi_model model;
	u32 max_hz;
	const char *error;
} unusable_cases[] = {
	{
		.name = "no divider of 8 MHz below the maximum fits",
		.model = { .parent_hz = 8000000 },
		.max_hz = 5000000,
		.error = "5000000 Hz (see spi-max-frequency) gives valid pulses: at 2666666 Hz",
	}, {
		.name = "the maximum is below every valid rate",
		.model = { GNLED_FAKE_SPI_PI },
		.max_hz = 1000000,
		.error = "at 1000000 Hz an SPI bit lasts 1000 ns",
	},
};

KUNIT_ARRAY_PARAM_DESC(unusable, unusable_cases, name);

static void controller_without_a_valid_rate_is_rejected(struct kunit *test)
{
	const struct unusable_case *c = test->param_value;
	struct rate_test *ctx = create_bus(test, &c->model, NULL, c->max_hz);

	gnled_test_assert_outcome(test, ge1604n_rate_choose(&ctx->bus, 8), ctx->log, c->error);
}

static void transfer_error_ends_the_search(struct kunit *test)
{
	static const struct gnled_fake_spi_model model = { GNLED_FAKE_SPI_PI };
	struct rate_test *ctx = create_bus(test, &model, NULL, 0);

	ctx->spi->error = -ETIMEDOUT;

	KUNIT_EXPECT_EQ(test, ge1604n_rate_choose(&ctx->bus, 8), -ETIMEDOUT);
	KUNIT_EXPECT_EQ(test, ctx->spi->transfers, 1);
}

static void lsb_first_is_rejected(struct kunit *test)
{
	static const struct gnled_fake_spi_model model = { GNLED_FAKE_SPI_PI };
	struct rate_test *ctx = create_bus(test, &model, NULL, 0);

	ctx->bus.spi->mode |= SPI_LSB_FIRST;

	gnled_test_assert_outcome(test, ge1604n_rate_choose(&ctx->bus, 8), ctx->log,
				  "spi-lsb-first must be absent");
}

/* A frame has two latches of 125 bytes, and 16 bytes for each chip. */
static const struct capacity_case {
	const char *name;
	struct gnled_fake_spi_model model;
	int chips;
} capacity_cases[] = {
	{
		.name = "a controller that reports no limit gets the 65532 bytes of a Pi",
		.model = { GNLED_FAKE_SPI_PI },
		.chips = 4080,
	}, {
		.name = "a lower limit of the controller applies",
		.model = { GNLED_FAKE_SPI_PI, .hides_rate = true, .max_transfer = 1000 },
		.chips = 46,
	},
};

KUNIT_ARRAY_PARAM_DESC(capacity, capacity_cases, name);

static void longest_transfer_limits_the_chips(struct kunit *test)
{
	const struct capacity_case *c = test->param_value;
	struct rate_test *ctx = create_bus(test, &c->model, NULL, 0);

	KUNIT_EXPECT_EQ(test, ge1604n_rate_choose(&ctx->bus, c->chips + 1), c->chips);
	KUNIT_EXPECT_EQ_MSG(test, ctx->bus.request_hz, 0, "no rate may be chosen");

	KUNIT_EXPECT_EQ(test, ge1604n_rate_choose(&ctx->bus, c->chips), c->chips);
	KUNIT_EXPECT_EQ(test, ctx->bus.timing.bits, 4);
}

#define COMPATIBLE(string)	PROPERTIES(STRINGS("compatible", string))
#define SPI_DEVICE(node_name, chip_select) \
	{ .name = node_name, .properties = PROPERTIES(CELLS("reg", chip_select)) }

static const struct controller_case {
	const char *name;
	struct gnled_test_node node;
	bool lacks_dma;
	bool inverted;
	bool fixed_clock;
	bool shared;
	const char *error;
} controller_cases[] = {
	{
		.name = "the clock of a Pi can drop",
		.node.properties = COMPATIBLE("brcm,bcm2835-spi"),
	}, {
		.name = "the clock of a Pi 5 is fixed",
		.node.properties = COMPATIBLE("snps,dw-apb-ssi"),
		.fixed_clock = true,
	}, {
		.name = "the clock of a BeagleBone is fixed",
		.node.properties = COMPATIBLE("ti,omap4-mcspi"),
		.fixed_clock = true,
	}, {
		.name = "a controller without DMA causes a warning",
		.node.properties = COMPATIBLE("brcm,bcm2835-aux-spi"),
		.lacks_dma = true,
	}, {
		.name = "a second device on the bus causes a warning",
		.node.children = CHILDREN(SPI_DEVICE("leds@0", 0), SPI_DEVICE("adc@1", 1)),
		.shared = true,
	}, {
		.name = "a child without reg is not a second device",
		.node.children = CHILDREN(SPI_DEVICE("leds@0", 0), { .name = "pins" }),
	}, {
		.name = "an inverter is accepted on a Pi with DMA",
		.node.properties = COMPATIBLE("brcm,bcm2835-spi"),
		.inverted = true,
	}, {
		.name = "an inverter is accepted on another controller without DMA",
		.lacks_dma = true, .inverted = true,
	}, {
		.name = "an inverter is rejected on a Pi without DMA",
		.node.properties = COMPATIBLE("brcm,bcm2835-spi"),
		.lacks_dma = true, .inverted = true,
		.error = "greeled,inverted needs an SPI controller with DMA",
	}, {
		.name = "an inverter is rejected on the auxiliary controller of a Pi",
		.node.properties = COMPATIBLE("brcm,bcm2835-aux-spi"),
		.lacks_dma = true, .inverted = true,
		.error = "greeled,inverted needs an SPI controller with DMA",
	},
};

KUNIT_ARRAY_PARAM_DESC(controller, controller_cases, name);

static void risks_of_the_controller_are_recognised(struct kunit *test)
{
	const struct controller_case *c = test->param_value;
	const struct gnled_fake_spi_model model = { GNLED_FAKE_SPI_PI, .lacks_dma = c->lacks_dma };
	struct rate_test *ctx = create_bus(test, &model, &c->node, 0);
	int ret;

	ctx->spi->chain.inverted = c->inverted;
	ctx->bus.low = c->inverted ? 0xff : 0;

	ret = ge1604n_rate_choose(&ctx->bus, 8);
	gnled_test_assert_outcome(test, min(ret, 0), ctx->log, c->error);
	if (c->error)
		return;

	KUNIT_EXPECT_EQ(test, ctx->bus.fixed_clock, c->fixed_clock);
	KUNIT_EXPECT_EQ(test, gnled_test_logged(ctx->log, "has no DMA"), c->lacks_dma);
	KUNIT_EXPECT_EQ(test, gnled_test_logged(ctx->log, "shares the SPI bus"), c->shared);
}

static struct kunit_case rate_test_cases[] = {
	KUNIT_CASE_PARAM(chosen_rate_is_one_that_the_controller_produces, rate_gen_params),
	KUNIT_CASE_PARAM(controller_without_a_valid_rate_is_rejected, unusable_gen_params),
	KUNIT_CASE(transfer_error_ends_the_search),
	KUNIT_CASE(lsb_first_is_rejected),
	KUNIT_CASE_PARAM(longest_transfer_limits_the_chips, capacity_gen_params),
	KUNIT_CASE_PARAM(risks_of_the_controller_are_recognised, controller_gen_params),
	{ }
};

static struct kunit_suite rate_test_suite = {
	.name = "ge1604n_rate",
	.test_cases = rate_test_cases,
};

kunit_test_suite(rate_test_suite);
