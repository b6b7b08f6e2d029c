// SPDX-License-Identifier: GPL-2.0
/*
 * Tests how the LED class devices for parts of a chain change its pixels. The
 * chain in gnled_chain.dtso has the zone "bar" on pixels 1 and 2, and the LED
 * "status" on the green pin of pixel 2.
 */

#include "chain.h"

#define ALL	"kunit-strip:multicolor:all"
#define BAR	"kunit-strip:rgb:bar"
#define STATUS	"kunit-strip::status"

static struct led_classdev *led(struct kunit *test, const char *name)
{
	struct gnled_test_chain *ctx = test->priv;

	return gnled_test_led(test, ctx->dev, name);
}

/* Performs the send that a change of brightness has scheduled, and returns the chips' levels. */
static const char *shown_after_update(struct kunit *test)
{
	struct gnled_test_chain *ctx = test->priv;

	KUNIT_EXPECT_TRUE(test, gnled_test_run_update(&ctx->chain->out));
	return gnled_test_chain_shown(test);
}

static void whole_chain_has_a_zone_that_is_white_by_default(struct kunit *test)
{
	led_set_brightness(led(test, ALL), 0x80);

	KUNIT_EXPECT_STREQ(test, shown_after_update(test), "00000080 00000080 00000080");
}

/* The multicolor core can store any number as an intensity. */
static void zone_scales_and_clamps_its_intensities(struct kunit *test)
{
	struct mc_subled *colors = lcdev_to_mccdev(led(test, BAR))->subled_info;

	gnled_test_set_chain(test, "pixels", "0-2=white");
	colors[0].intensity = 1000;
	colors[1].intensity = 101;
	colors[2].intensity = 0;
	led_set_brightness(led(test, BAR), 0x80);

	KUNIT_EXPECT_STREQ(test, shown_after_update(test), "000000ff 80330000 80330000");
	KUNIT_EXPECT_EQ(test, colors[0].intensity, 255);
}

static void single_pin_keeps_the_other_channels(struct kunit *test)
{
	gnled_test_set_chain(test, "pixels", "2=11223344");
	led_set_brightness(led(test, STATUS), 0x99);

	KUNIT_EXPECT_STREQ(test, shown_after_update(test), "00000000 00000000 11993344");
}

static void overlapping_zones_apply_in_the_order_of_their_last_changes(struct kunit *test)
{
	led_set_brightness(led(test, STATUS), 0x11);
	led_set_brightness(led(test, BAR), 0x22);
	led_set_brightness(led(test, STATUS), 0x33);

	KUNIT_EXPECT_STREQ(test, shown_after_update(test), "00000000 22222200 22332200");
}

static void written_pixel_overrides_an_earlier_unsent_zone(struct kunit *test)
{
	led_set_brightness(led(test, BAR), 0x22);
	gnled_test_set_chain(test, "pixels", "2=red");

	KUNIT_EXPECT_STREQ(test, shown_after_update(test), "00000000 22222200 ff000000");
}

static struct kunit_case zones_test_cases[] = {
	KUNIT_CASE(whole_chain_has_a_zone_that_is_white_by_default),
	KUNIT_CASE(zone_scales_and_clamps_its_intensities),
	KUNIT_CASE(single_pin_keeps_the_other_channels),
	KUNIT_CASE(overlapping_zones_apply_in_the_order_of_their_last_changes),
	KUNIT_CASE(written_pixel_overrides_an_earlier_unsent_zone),
	{ }
};

static struct kunit_suite zones_test_suite = {
	.name = "ge1604n_zones",
	.init = gnled_test_probe_chain,
	.test_cases = zones_test_cases,
};

kunit_test_suite(zones_test_suite);
