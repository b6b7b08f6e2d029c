// SPDX-License-Identifier: GPL-2.0
/* Tests what a chain sends when its watchdog expires, and which writes prevent that. */

#include "chain.h"

#define ALL_CHIPS_RED	"ff000000 ff000000 ff000000"

static int timeout_test_init(struct kunit *test)
{
	gnled_test_probe_chain(test);
	gnled_test_set_chain(test, "timeout_ms", GNLED_TEST_TIMEOUT);
	gnled_test_set_chain(test, "pixels", "all=red");

	return 0;
}

static void expiry_discards_the_pixels_but_not_the_settings(struct kunit *test)
{
	struct gnled_test_chain *ctx = test->priv;

	gnled_test_set_chain(test, "gamma", "2");
	gnled_test_time_out(test, &ctx->chain->out);
	KUNIT_EXPECT_STREQ(test, gnled_test_chain_shown(test), ALL_CHIPS_DARK);

	gnled_test_set_chain(test, "pixels", "1=800000");
	KUNIT_EXPECT_STREQ(test, gnled_test_chain_shown(test), "00000000 40000000 00000000");
}

static void expiry_discards_a_zone_that_was_not_yet_sent(struct kunit *test)
{
	struct gnled_test_chain *ctx = test->priv;

	led_set_brightness(gnled_test_led(test, ctx->dev, "kunit-strip:rgb:bar"), 0x22);
	gnled_test_time_out(test, &ctx->chain->out);
	gnled_test_run_update(&ctx->chain->out);

	KUNIT_EXPECT_STREQ(test, gnled_test_chain_shown(test), ALL_CHIPS_DARK);
}

static void expiry_stops_the_dither(struct kunit *test)
{
	struct gnled_test_chain *ctx = test->priv;

	/* The red level is 1.4, which the chips can show only with the dither. */
	gnled_test_set_chain(test, "color_balance", "51 51 51 51");
	gnled_test_set_chain(test, "pixels", "all=070000");
	gnled_test_set_chain(test, "dither", "1");
	KUNIT_ASSERT_NE(test, ctx->chain->dither.frame_ns, 0);

	gnled_test_time_out(test, &ctx->chain->out);

	KUNIT_EXPECT_STREQ(test, gnled_test_chain_shown(test), ALL_CHIPS_DARK);
	KUNIT_EXPECT_FALSE(test, hrtimer_active(&ctx->chain->dither.timer));
}

static void retry_switches_the_pixels_off_after_a_bus_error(struct kunit *test)
{
	struct gnled_test_chain *ctx = test->priv;

	ctx->spi->error = -EIO;
	gnled_test_time_out(test, &ctx->chain->out);
	ctx->spi->error = 0;
	KUNIT_ASSERT_STREQ(test, gnled_test_chain_shown(test), ALL_CHIPS_RED);

	KUNIT_ASSERT_TRUE(test, gnled_test_run_timer(&ctx->chain->out.resend));
	KUNIT_EXPECT_STREQ(test, gnled_test_chain_shown(test), ALL_CHIPS_DARK);
}

/* None of these writes changes what the chain shows. */
static const struct feed_case {
	const char *name;
	const char *attribute;
	const char *value;
	int error;
	bool feeds;
} feed_cases[] = {
	{ .name = "a pixel feeds", .attribute = "pixels", .value = "red", .feeds = true },
	{ .name = "a setting does not feed", .attribute = "gamma", .value = "2" },
	{ .name = "the brightness does not feed", .attribute = "brightness", .value = "255" },
	{
		.name = "a rejected pixel does not feed",
		.attribute = "pixels", .value = "3=red", .error = -ERANGE,
	},
};

KUNIT_ARRAY_PARAM_DESC(feed, feed_cases, name);

static void unchanged_pixels_prevent_the_expiry_without_a_frame(struct kunit *test)
{
	const struct feed_case *c = test->param_value;
	struct gnled_test_chain *ctx = test->priv;

	ctx->spi->transfers = 0;
	gnled_test_age_watchdog(&ctx->chain->out, GNLED_TEST_TIMEOUT_MS);
	KUNIT_EXPECT_EQ(test, gnled_test_write(test, ctx->main, c->attribute, c->value), c->error);
	KUNIT_ASSERT_TRUE(test, gnled_test_run_watchdog(&ctx->chain->out));
	gnled_test_run_update(&ctx->chain->out);

	KUNIT_EXPECT_EQ(test, ctx->spi->transfers, c->feeds ? 0 : 1);
	KUNIT_EXPECT_STREQ(test, gnled_test_chain_shown(test),
			   c->feeds ? ALL_CHIPS_RED : ALL_CHIPS_DARK);
}

static struct kunit_case timeout_test_cases[] = {
	KUNIT_CASE(expiry_discards_the_pixels_but_not_the_settings),
	KUNIT_CASE(expiry_discards_a_zone_that_was_not_yet_sent),
	KUNIT_CASE(expiry_stops_the_dither),
	KUNIT_CASE(retry_switches_the_pixels_off_after_a_bus_error),
	KUNIT_CASE_PARAM(unchanged_pixels_prevent_the_expiry_without_a_frame, feed_gen_params),
	{ }
};

static struct kunit_suite timeout_test_suite = {
	.name = "ge1604n_timeout",
	.init = timeout_test_init,
	.test_cases = timeout_test_cases,
};

kunit_test_suite(timeout_test_suite);
