// SPDX-License-Identifier: GPL-2.0
/*
 * Tests both display drivers as a whole: from a node in gnled_displays.dtso to
 * a message on the fake chip, and then the removal of the device.
 */

#include "display.h"

static void gn1640_shows_a_message_until_it_is_removed(struct kunit *test)
{
	struct gnled_test_display *display = gnled_test_probe_display(test, "kunit-scale");
	struct gnled_fake_chip *chip = display->chip;

	/* The node has the default message "0.1" and a default brightness of 4. */
	KUNIT_EXPECT_STREQ(test, gnled_fake_take_frames(test, chip), WHOLE_STATE("bf 06", "8b"));

	KUNIT_EXPECT_EQ(test, gnled_test_write(test, display->main, "message", "23"), 0);
	KUNIT_EXPECT_STREQ(test, gnled_fake_take_frames(test, chip), "40; c0 5b 4f");
	KUNIT_EXPECT_STREQ(test, gnled_test_read(test, display->main, "message"), "23");

	device_release_driver(display->dev);
	KUNIT_EXPECT_STREQ(test, gnled_fake_take_frames(test, chip), "80");
	KUNIT_EXPECT_NULL(test, gnled_test_find_led(display->dev, "kunit-scale"));
}

static void gn6932_shows_a_message_until_it_is_removed(struct kunit *test)
{
	struct gnled_test_display *display = gnled_test_probe_display(test, "kunit-sign");
	struct gnled_fake_chip *chip = display->chip;

	KUNIT_EXPECT_STREQ(test, gnled_fake_take_frames(test, chip), WHOLE_STATE("00 00", "8f"));

	/* Each byte is one column of the letter, with the top dot in bit 0. */
	KUNIT_EXPECT_EQ(test, gnled_test_write(test, display->main, "message", "T"), 0);
	KUNIT_EXPECT_STREQ(test, gnled_fake_take_frames(test, chip), "40; c0 01 1f 01");

	device_release_driver(display->dev);
	KUNIT_EXPECT_STREQ(test, gnled_fake_take_frames(test, chip), "80");
	KUNIT_EXPECT_NULL(test, gnled_test_find_led(display->dev, "kunit-sign"));
}

static void each_enabled_line_and_icon_gets_an_led(struct kunit *test)
{
	struct device *dev = gnled_test_probe_display(test, "kunit-scale")->dev;

	KUNIT_EXPECT_EQ(test, gnled_test_led(test, dev, "kunit-scale")->max_brightness, 8);
	KUNIT_EXPECT_EQ(test, gnled_test_led(test, dev, "kunit-scale::total")->brightness, 1);
	KUNIT_EXPECT_EQ(test, gnled_test_led(test, dev, "kunit-scale::ticker")->brightness, 0);
	KUNIT_EXPECT_EQ(test, gnled_test_led(test, dev, "kunit-scale::stable")->brightness, 0);
	KUNIT_EXPECT_NULL(test, gnled_test_find_led(dev, "kunit-scale::unused"));
}

static const struct driver_case {
	const char *name;
	const char *node;
} driver_cases[] = {
	{ .name = "GN1640", .node = "kunit-scale" },
	{ .name = "GN6932", .node = "kunit-sign" },
};

KUNIT_ARRAY_PARAM_DESC(driver, driver_cases, name);

static void shutdown_switches_the_display_off(struct kunit *test)
{
	const struct driver_case *c = test->param_value;
	struct gnled_test_display *display = gnled_test_probe_display(test, c->node);

	gnled_fake_take_frames(test, display->chip);
	display->dev->bus->shutdown(display->dev);

	KUNIT_EXPECT_STREQ(test, gnled_fake_take_frames(test, display->chip), "80");
}

static struct kunit_case probe_test_cases[] = {
	KUNIT_CASE(gn1640_shows_a_message_until_it_is_removed),
	KUNIT_CASE(gn6932_shows_a_message_until_it_is_removed),
	KUNIT_CASE(each_enabled_line_and_icon_gets_an_led),
	KUNIT_CASE_PARAM(shutdown_switches_the_display_off, driver_gen_params),
	{ }
};

static struct kunit_suite probe_test_suite = {
	.name = "gnled_display_probe",
	.test_cases = probe_test_cases,
};

kunit_test_suite(probe_test_suite);
