// SPDX-License-Identifier: GPL-2.0
/*
 * Tests the chain driver as a whole: from the node in gnled_chain.dtso to a
 * pixel on the fake chips, and then the removal of the device.
 */

#include "chain.h"

static void probe_sends_one_dark_frame_to_every_chip(struct kunit *test)
{
	struct gnled_test_chain *ctx = test->priv;

	KUNIT_EXPECT_EQ(test, ctx->spi->chain.frames, 1);
	KUNIT_EXPECT_EQ(test, ctx->spi->chain.frame_chips, 3);
	KUNIT_EXPECT_STREQ(test, gnled_test_chain_shown(test), ALL_CHIPS_DARK);
}

static void chain_shows_a_pixel_until_it_is_removed(struct kunit *test)
{
	struct gnled_test_chain *ctx = test->priv;

	gnled_test_set_chain(test, "pixels", "1=ff800001");
	KUNIT_EXPECT_STREQ(test, gnled_test_chain_shown(test), "00000000 ff800001 00000000");
	KUNIT_EXPECT_EQ(test, ctx->spi->chain.frame_chips, 2);

	device_release_driver(ctx->dev);
	KUNIT_EXPECT_STREQ(test, gnled_test_chain_shown(test), ALL_CHIPS_DARK);
	KUNIT_EXPECT_NULL(test, gnled_test_find_led(ctx->dev, "kunit-strip"));
}

static void shutdown_switches_the_chain_off(struct kunit *test)
{
	struct gnled_test_chain *ctx = test->priv;

	gnled_test_set_chain(test, "pixels", "2=white");
	ctx->dev->bus->shutdown(ctx->dev);

	KUNIT_EXPECT_STREQ(test, gnled_test_chain_shown(test), ALL_CHIPS_DARK);
}

static struct kunit_case probe_test_cases[] = {
	KUNIT_CASE(probe_sends_one_dark_frame_to_every_chip),
	KUNIT_CASE(chain_shows_a_pixel_until_it_is_removed),
	KUNIT_CASE(shutdown_switches_the_chain_off),
	{ }
};

static struct kunit_suite probe_test_suite = {
	.name = "ge1604n_probe",
	.init = gnled_test_probe_chain,
	.test_cases = probe_test_cases,
};

kunit_test_suite(probe_test_suite);
