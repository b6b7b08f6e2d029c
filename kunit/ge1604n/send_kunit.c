// SPDX-License-Identifier: GPL-2.0
/*
 * Tests which frames a probed chain sends: after a new setting, after an error
 * or a slow frame, and when it is removed.
 */

#include "chain.h"

/* Each case changes one setting while the first pixel is 80 40 20 00. */
static const struct setting_case {
	const char *name;
	const char *attribute;
	const char *value;
	const char *levels;
} setting_cases[] = {
	{
		.name = "a gamma of 2 squares each channel",
		.attribute = "gamma", .value = "2.0", .levels = "40100400",
	}, {
		.name = "the balance scales each channel",
		.attribute = "color_balance", .value = "255 0 128 255", .levels = "80001000",
	}, {
		.name = "extraction moves the common part to white",
		.attribute = "white_mode", .value = "extract", .levels = "60200020",
	}, {
		.name = "the limit dims the pixel",
		.attribute = "current_limit_ma", .value = "11", .levels = "61301800",
	},
};

KUNIT_ARRAY_PARAM_DESC(setting, setting_cases, name);

static void new_setting_changes_the_levels_but_not_the_picture(struct kunit *test)
{
	const struct setting_case *c = test->param_value;
	struct gnled_test_chain *ctx = test->priv;

	gnled_test_set_chain(test, "pixels", "804020");
	gnled_test_set_chain(test, c->attribute, c->value);

	KUNIT_EXPECT_STREQ(test, gnled_fake_chain_levels(&ctx->spi->chain, 1), c->levels);
	KUNIT_EXPECT_STREQ(test, gnled_test_read(test, ctx->main, c->attribute), c->value);
	KUNIT_EXPECT_STREQ(test, gnled_test_read(test, ctx->main, "pixels"), "804020 1-2=000000");
}

static void brightness_is_sent_from_the_workqueue(struct kunit *test)
{
	struct gnled_test_chain *ctx = test->priv;

	gnled_test_set_chain(test, "pixels", "red");
	led_set_brightness(ctx->main, 0x10);
	KUNIT_EXPECT_STREQ(test, gnled_fake_chain_levels(&ctx->spi->chain, 1), "ff000000");

	KUNIT_EXPECT_TRUE(test, gnled_test_run_update(&ctx->chain->out));
	KUNIT_EXPECT_STREQ(test, gnled_fake_chain_levels(&ctx->spi->chain, 1), "10000000");
}

static void unchanged_picture_needs_no_transfer(struct kunit *test)
{
	struct gnled_test_chain *ctx = test->priv;

	ctx->spi->transfers = 0;
	gnled_test_set_chain(test, "pixels", "off");

	KUNIT_EXPECT_EQ(test, ctx->spi->transfers, 0);
}

/* After an error, the chips may show the last successful frame or any later attempt. */
static void current_after_an_error_is_the_worst_case(struct kunit *test)
{
	struct gnled_test_chain *ctx = test->priv;

	gnled_test_set_chain(test, "pixels", "ffffffff");
	ctx->spi->error = -EIO;
	KUNIT_EXPECT_EQ(test, gnled_test_write(test, ctx->main, "pixels", "off"), -EIO);
	KUNIT_EXPECT_EQ(test, gnled_test_write(test, ctx->main, "pixels", "yellow"), -EIO);
	KUNIT_EXPECT_STREQ(test, gnled_test_read(test, ctx->main, "current_ma"), "66");

	ctx->spi->error = 0;
	KUNIT_ASSERT_TRUE(test, gnled_test_run_timer(&ctx->chain->out.resend));
	KUNIT_EXPECT_STREQ(test, gnled_test_chain_shown(test), "ffff0000 00000000 00000000");
	KUNIT_EXPECT_STREQ(test, gnled_test_read(test, ctx->main, "current_ma"), "33");
}

/* Writes @pixels on a controller whose clock can slow down, in a transfer that is far too slow. */
static void write_slowly(struct kunit *test, const char *pixels)
{
	struct gnled_test_chain *ctx = test->priv;

	ctx->chain->bus.fixed_clock = false;
	ctx->spi->delay_ms = 5;
	gnled_test_set_chain(test, "pixels", pixels);
	ctx->spi->delay_ms = 0;
	ctx->chain->bus.fixed_clock = true;
}

static void slow_frame_is_repeated_for_the_whole_chain(struct kunit *test)
{
	struct gnled_test_chain *ctx = test->priv;

	write_slowly(test, "red");
	KUNIT_EXPECT_EQ(test, ctx->spi->chain.frame_chips, 1);
	KUNIT_EXPECT_STREQ(test, gnled_test_read(test, ctx->main, "slow_frames"), "1");

	KUNIT_ASSERT_TRUE(test, gnled_test_run_timer(&ctx->chain->out.resend));
	KUNIT_EXPECT_EQ(test, ctx->spi->chain.frame_chips, 3);
	KUNIT_EXPECT_FALSE(test, delayed_work_pending(&ctx->chain->out.resend));
}

/* If the SPI clock has slowed down, even a dark frame turns the chain white. */
static void dark_chain_gets_no_frame_at_removal(struct kunit *test)
{
	struct gnled_test_chain *ctx = test->priv;

	ctx->spi->transfers = 0;
	device_release_driver(ctx->dev);

	KUNIT_EXPECT_EQ(test, ctx->spi->transfers, 0);
}

static void chain_is_not_known_to_be_dark_after_a_slow_frame(struct kunit *test)
{
	struct gnled_test_chain *ctx = test->priv;

	gnled_test_set_chain(test, "pixels", "red");
	write_slowly(test, "off");

	/* A slow clock makes the chips read every bit as a 1. */
	memset(ctx->spi->chain.levels, 0xff, sizeof(ctx->spi->chain.levels));
	device_release_driver(ctx->dev);

	KUNIT_EXPECT_STREQ(test, gnled_test_chain_shown(test), ALL_CHIPS_DARK);
}

static struct kunit_case send_test_cases[] = {
	KUNIT_CASE_PARAM(new_setting_changes_the_levels_but_not_the_picture, setting_gen_params),
	KUNIT_CASE(brightness_is_sent_from_the_workqueue),
	KUNIT_CASE(unchanged_picture_needs_no_transfer),
	KUNIT_CASE(current_after_an_error_is_the_worst_case),
	KUNIT_CASE(slow_frame_is_repeated_for_the_whole_chain),
	KUNIT_CASE(dark_chain_gets_no_frame_at_removal),
	KUNIT_CASE(chain_is_not_known_to_be_dark_after_a_slow_frame),
	{ }
};

static struct kunit_suite send_test_suite = {
	.name = "ge1604n_send",
	.init = gnled_test_probe_chain,
	.test_cases = send_test_cases,
};

kunit_test_suite(send_test_suite);
