// SPDX-License-Identifier: GPL-2.0
/*
 * Tests the rule for slow frames. A frame is slow if its transfer takes more
 * than 4/3 of its nominal time plus 100 us, because the SPI clock may then have
 * slowed down.
 *
 * The tests use a very low rate, so that the limit is long enough to measure in
 * real time. The fake controller ignores the rate, and takes as long as each
 * test specifies.
 */

#include "chain.h"

/* One byte lasts 1 ms, so the nominal time is 60 ms and the limit is 80.1 ms. */
#define RATE_HZ		8000
#define FRAME_BYTES	60

struct bus_test {
	struct gnled_fake_spi *spi;
	struct ge1604n_bus bus;
	u8 *frame;
};

static int bus_test_init(struct kunit *test)
{
	static const struct gnled_fake_spi_model model = { GNLED_FAKE_SPI_PI };
	struct bus_test *ctx = gnled_test_zalloc(test, sizeof(*ctx));

	ctx->frame = gnled_test_zalloc(test, FRAME_BYTES);
	ctx->spi = gnled_fake_spi_create(test, &model, NULL);
	ctx->bus.spi = gnled_fake_spi_add_device(ctx->spi, 0);
	ctx->bus.request_hz = RATE_HZ;
	ctx->bus.timing.hz = RATE_HZ;

	test->priv = ctx;
	return 0;
}

static int send_in(struct bus_test *ctx, unsigned int ms)
{
	ctx->spi->delay_ms = ms;
	return ge1604n_bus_send(&ctx->bus, ctx->frame, FRAME_BYTES);
}

/*
 * A busy machine can delay any frame beyond the limit, but it can never make a
 * frame faster. One frame that is on time therefore proves that @ms is allowed.
 */
static bool can_be_on_time(struct bus_test *ctx, unsigned int ms)
{
	int attempts;

	for (attempts = 0; attempts < 50; attempts++) {
		if (!send_in(ctx, ms))
			return true;
	}

	return false;
}

static void nominal_time_follows_the_rate(struct kunit *test)
{
	struct bus_test *ctx = test->priv;

	KUNIT_EXPECT_EQ(test, ge1604n_bus_ns(&ctx->bus, FRAME_BYTES), 60 * NSEC_PER_MSEC);
}

/* A real controller pauses between bytes, which makes a frame one eighth longer. */
static void normal_gaps_between_bytes_are_on_time(struct kunit *test)
{
	KUNIT_EXPECT_TRUE(test, can_be_on_time(test->priv, 68));
}

static void frame_beyond_the_limit_is_suspect_and_counted(struct kunit *test)
{
	struct bus_test *ctx = test->priv;

	KUNIT_EXPECT_EQ(test, send_in(ctx, 81), GNLED_SEND_SUSPECT);
	KUNIT_EXPECT_EQ(test, send_in(ctx, 81), GNLED_SEND_SUSPECT);
	KUNIT_EXPECT_EQ(test, ctx->bus.slow_frames, 2);
	KUNIT_EXPECT_EQ(test, ctx->bus.consecutive_slow, 2);

	KUNIT_EXPECT_TRUE(test, can_be_on_time(ctx, 0));
	KUNIT_EXPECT_GE(test, ctx->bus.slow_frames, 2);
	KUNIT_EXPECT_EQ(test, ctx->bus.consecutive_slow, 0);
}

static void controller_with_a_fixed_clock_is_not_timed(struct kunit *test)
{
	struct bus_test *ctx = test->priv;

	ctx->bus.fixed_clock = true;

	KUNIT_EXPECT_EQ(test, send_in(ctx, 81), 0);
	KUNIT_EXPECT_EQ(test, ctx->bus.slow_frames, 0);
}

static void transfer_error_is_not_a_slow_frame(struct kunit *test)
{
	struct bus_test *ctx = test->priv;

	ctx->spi->error = -ETIMEDOUT;

	KUNIT_EXPECT_EQ(test, send_in(ctx, 81), -ETIMEDOUT);
	KUNIT_EXPECT_EQ(test, ctx->bus.slow_frames, 0);
}

static struct kunit_case bus_test_cases[] = {
	KUNIT_CASE(nominal_time_follows_the_rate),
	KUNIT_CASE(normal_gaps_between_bytes_are_on_time),
	KUNIT_CASE(frame_beyond_the_limit_is_suspect_and_counted),
	KUNIT_CASE(controller_with_a_fixed_clock_is_not_timed),
	KUNIT_CASE(transfer_error_is_not_a_slow_frame),
	{ }
};

static struct kunit_suite bus_test_suite = {
	.name = "ge1604n_bus",
	.init = bus_test_init,
	.test_cases = bus_test_cases,
};

kunit_test_suite(bus_test_suite);
