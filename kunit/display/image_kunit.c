// SPDX-License-Identifier: GPL-2.0
/*
 * Tests how the display RAM is composed from the lines, the icons and the raw
 * bytes that were written to the display_ram attribute.
 *
 * The display "kunit-scale" has its main line on grids 0 and 1, where it shows
 * "0.1" (bf 06). The line "total" is on grids 2 and 3, and the icon "stable" is
 * bit 0 of grid 4.
 */

#include "display.h"

static int image_test_init(struct kunit *test)
{
	test->priv = gnled_test_probe_display(test, "kunit-scale");
	return 0;
}

static struct led_classdev *led(struct kunit *test, const char *name)
{
	struct gnled_test_display *display = test->priv;

	return gnled_test_led(test, display->dev, name);
}

static void set(struct kunit *test, const char *name, const char *attribute, const char *value)
{
	KUNIT_ASSERT_EQ(test, gnled_test_write(test, led(test, name), attribute, value), 0);
}

/* Performs any scheduled send, and returns the first five grids of the fake chip. */
static const char *ram(struct kunit *test)
{
	struct gnled_test_display *display = test->priv;

	gnled_test_run_update(display->out);
	return gnled_fake_ram(test, display->chip, 5);
}

static void main_brightness_changes_only_the_control_command(struct kunit *test)
{
	struct gnled_test_display *display = test->priv;

	gnled_fake_take_frames(test, display->chip);
	led_set_brightness(display->main, 1);

	/* A trigger may change the brightness in atomic context, so the send must come later. */
	KUNIT_EXPECT_STREQ(test, gnled_fake_take_frames(test, display->chip), "");
	KUNIT_EXPECT_TRUE(test, gnled_test_run_update(display->out));
	KUNIT_EXPECT_STREQ(test, gnled_fake_take_frames(test, display->chip), "88");
}

static void icon_follows_its_brightness(struct kunit *test)
{
	led_set_brightness(led(test, "kunit-scale::stable"), 1);
	KUNIT_EXPECT_STREQ(test, ram(test), "bf 06 00 00 01");

	led_set_brightness(led(test, "kunit-scale::stable"), 0);
	KUNIT_EXPECT_STREQ(test, ram(test), "bf 06 00 00 00");
}

static void hidden_line_keeps_its_text(struct kunit *test)
{
	set(test, "kunit-scale::total", "message", "23");

	led_set_brightness(led(test, "kunit-scale::total"), 0);
	KUNIT_EXPECT_STREQ(test, ram(test), "bf 06 00 00 00");

	led_set_brightness(led(test, "kunit-scale::total"), 1);
	KUNIT_EXPECT_STREQ(test, ram(test), "bf 06 5b 4f 00");
}

static void raw_bytes_cover_only_their_own_grids(struct kunit *test)
{
	set(test, "kunit-scale", "display_ram", "40");

	KUNIT_EXPECT_STREQ(test, ram(test), "40 06 00 00 00");
	KUNIT_EXPECT_STREQ(test, gnled_test_read(test, led(test, "kunit-scale"), "display_ram"),
			   "40 06 00 00 00 00 00 00 00 00 00 00 00 00 00 00");
}

static void line_or_icon_takes_back_only_its_own_bits(struct kunit *test)
{
	set(test, "kunit-scale", "display_ram", "ff ff ff ff ff");

	set(test, "kunit-scale", "message", "0.1");
	KUNIT_EXPECT_STREQ(test, ram(test), "bf 06 ff ff ff");

	led_set_brightness(led(test, "kunit-scale::stable"), 0);
	KUNIT_EXPECT_STREQ(test, ram(test), "bf 06 ff ff fe");
}

static void raw_bytes_override_an_earlier_unsent_icon(struct kunit *test)
{
	led_set_brightness(led(test, "kunit-scale::stable"), 1);
	set(test, "kunit-scale", "display_ram", "00 00 00 00 00");

	KUNIT_EXPECT_STREQ(test, ram(test), "00 00 00 00 00");
}

static void settings_of_an_empty_line_leave_raw_bytes_alone(struct kunit *test)
{
	set(test, "kunit-scale", "display_ram", "ff ff ff ff");

	set(test, "kunit-scale::total", "align", "right");
	set(test, "kunit-scale::total", "scroll_mode", "gap");

	KUNIT_EXPECT_STREQ(test, ram(test), "ff ff ff ff 00");
}

static struct kunit_case image_test_cases[] = {
	KUNIT_CASE(main_brightness_changes_only_the_control_command),
	KUNIT_CASE(icon_follows_its_brightness),
	KUNIT_CASE(hidden_line_keeps_its_text),
	KUNIT_CASE(raw_bytes_cover_only_their_own_grids),
	KUNIT_CASE(line_or_icon_takes_back_only_its_own_bits),
	KUNIT_CASE(raw_bytes_override_an_earlier_unsent_icon),
	KUNIT_CASE(settings_of_an_empty_line_leave_raw_bytes_alone),
	{ }
};

static struct kunit_suite image_test_suite = {
	.name = "gnled_display_image",
	.init = image_test_init,
	.test_cases = image_test_cases,
};

kunit_test_suite(image_test_suite);
