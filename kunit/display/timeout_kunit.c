// SPDX-License-Identifier: GPL-2.0
/*
 * Tests what a display sends when its watchdog expires, and which writes prevent
 * that.
 *
 * The display "kunit-scale" has its main line on grids 0 and 1, where it shows
 * "0.1" (bf 06). The line "total" is on grids 2 and 3, the icon "stable" is bit
 * 0 of grid 4, and a hidden line is on grid 5. A dash is the byte 40.
 */

#include "display.h"

static void set(struct kunit *test, struct gnled_test_display *display, const char *attribute,
		const char *value)
{
	KUNIT_ASSERT_EQ(test, gnled_test_write(test, display->main, attribute, value), 0);
}

static struct gnled_test_display *probe_with_timeout(struct kunit *test, const char *name)
{
	struct gnled_test_display *display = gnled_test_probe_display(test, name);

	set(test, display, "timeout_ms", GNLED_TEST_TIMEOUT);
	gnled_fake_take_frames(test, display->chip);

	return display;
}

static void expiry_replaces_all_content_in_one_frame(struct kunit *test)
{
	struct gnled_test_display *display = probe_with_timeout(test, "kunit-scale");

	set(test, display, "display_ram", "ff ff ff ff 00 ff ff");
	set(test, display, "fields", "message=12\tstable=1");
	gnled_fake_take_frames(test, display->chip);

	gnled_test_time_out(test, display->out);
	gnled_test_run_update(display->out);

	KUNIT_EXPECT_STREQ(test, gnled_fake_take_frames(test, display->chip),
			   "40; c0 40 40 40 40 00 00 00");
}

/* The dash of the built-in font is three dots in the middle row. */
static void each_line_of_a_matrix_gets_its_own_dashes(struct kunit *test)
{
	struct gnled_test_display *display = probe_with_timeout(test, "kunit-panel");

	KUNIT_EXPECT_STREQ(test, gnled_fake_ram(test, display->chip, 7), "00 00 00 00 01 1f 01");

	gnled_test_time_out(test, display->out);
	KUNIT_EXPECT_STREQ(test, gnled_fake_ram(test, display->chip, 7), "04 04 04 00 04 04 04");
}

static void dashes_follow_a_new_glyph(struct kunit *test)
{
	struct gnled_test_display *display = probe_with_timeout(test, "kunit-sign");

	gnled_test_time_out(test, display->out);
	set(test, display, "glyphs", "- #");

	KUNIT_EXPECT_STREQ(test, gnled_fake_ram(test, display->chip, 3), "04 00 04");
}

static void expiry_stops_the_scroll_timer(struct kunit *test)
{
	struct gnled_test_display *display = probe_with_timeout(test, "kunit-scale");
	struct gnled_line *line = gnled_led_of(display->main->dev)->line;

	set(test, display, "message", "ACE");
	gnled_test_time_out(test, display->out);

	KUNIT_EXPECT_FALSE(test, delayed_work_pending(&line->scroll));
}

static void retry_sends_the_dashes_and_not_the_old_text(struct kunit *test)
{
	struct gnled_test_display *display = probe_with_timeout(test, "kunit-scale");

	gnled_fake_gpio_fail(display->gpio, 0, 1);
	gnled_test_time_out(test, display->out);

	KUNIT_ASSERT_TRUE(test, gnled_test_run_timer(&display->out->resend));
	KUNIT_EXPECT_STREQ(test, gnled_fake_ram(test, display->chip, 4), "40 40 40 40");
}

static void shutdown_retains_dashes_instead_of_the_text(struct kunit *test)
{
	struct gnled_test_display *display = probe_with_timeout(test, "kunit-clock");

	display->dev->bus->shutdown(display->dev);

	KUNIT_EXPECT_STREQ(test, gnled_fake_take_frames(test, display->chip), "40; c0 40 40 40");
}

/* Each case writes after the expiry. @ram is the first four grids afterwards. */
static const struct recovery_case {
	const char *name;
	const char *attribute;
	const char *value;
	const char *ram;
} recovery_cases[] = {
	{ .name = "the old text", .attribute = "message", .value = "0.1", .ram = "bf 06 40 40" },
	{ .name = "an empty text", .attribute = "message", .value = "", .ram = "00 00 40 40" },
	{ .name = "another line", .attribute = "fields", .value = "total=", .ram = "40 40 00 00" },
	{ .name = "a raw byte", .attribute = "display_ram", .value = "1", .ram = "01 40 40 40" },
	{ .name = "an alignment", .attribute = "align", .value = "right", .ram = "40 40 40 40" },
	{ .name = "a mode", .attribute = "scroll_mode", .value = "gap", .ram = "40 40 40 40" },
};

KUNIT_ARRAY_PARAM_DESC(recovery, recovery_cases, name);

static void write_replaces_only_the_dashes_that_it_covers(struct kunit *test)
{
	struct gnled_test_display *display = probe_with_timeout(test, "kunit-scale");
	const struct recovery_case *c = test->param_value;

	gnled_test_time_out(test, display->out);
	set(test, display, c->attribute, c->value);

	KUNIT_EXPECT_STREQ(test, gnled_fake_ram(test, display->chip, 4), c->ram);
}

/* Each case writes to the blank matrix "kunit-sign", and does not change what it shows. */
static const struct feed_case {
	const char *name;
	const char *attribute;
	const char *value;
	int error;
	bool feeds;
} feed_cases[] = {
	{ .name = "a message feeds", .attribute = "message", .value = "", .feeds = true },
	{ .name = "a bitmap feeds", .attribute = "bitmap", .value = "0 0 0 0 0", .feeds = true },
	{ .name = "a raw byte feeds", .attribute = "display_ram", .value = "0", .feeds = true },
	{ .name = "an item feeds", .attribute = "fields", .value = "message=", .feeds = true },
	{ .name = "a write without items does not feed", .attribute = "fields", .value = "" },
	{ .name = "a blink setting does not feed", .attribute = "blink", .value = "all" },
	{ .name = "a glyph does not feed", .attribute = "glyphs", .value = "a #" },
	{
		.name = "a rejected bitmap does not feed",
		.attribute = "bitmap", .value = "0", .error = -EINVAL,
	}, {
		.name = "a rejected raw byte does not feed",
		.attribute = "display_ram", .value = "x", .error = -EINVAL,
	}, {
		.name = "a valid item before a rejected item does not feed",
		.attribute = "fields", .value = "message=\tx=1", .error = -ENOENT,
	},
};

KUNIT_ARRAY_PARAM_DESC(feed, feed_cases, name);

static void unchanged_content_prevents_the_dashes_without_a_frame(struct kunit *test)
{
	struct gnled_test_display *display = probe_with_timeout(test, "kunit-sign");
	const struct feed_case *c = test->param_value;

	gnled_test_age_watchdog(display->out, GNLED_TEST_TIMEOUT_MS);
	KUNIT_EXPECT_EQ(test, gnled_test_write(test, display->main, c->attribute, c->value),
			c->error);
	KUNIT_ASSERT_TRUE(test, gnled_test_run_watchdog(display->out));

	KUNIT_EXPECT_STREQ(test, gnled_fake_take_frames(test, display->chip),
			   c->feeds ? "" : "40; c0 04 04 04");
}

static struct kunit_case timeout_test_cases[] = {
	KUNIT_CASE(expiry_replaces_all_content_in_one_frame),
	KUNIT_CASE(each_line_of_a_matrix_gets_its_own_dashes),
	KUNIT_CASE(dashes_follow_a_new_glyph),
	KUNIT_CASE(expiry_stops_the_scroll_timer),
	KUNIT_CASE(retry_sends_the_dashes_and_not_the_old_text),
	KUNIT_CASE(shutdown_retains_dashes_instead_of_the_text),
	KUNIT_CASE_PARAM(write_replaces_only_the_dashes_that_it_covers, recovery_gen_params),
	KUNIT_CASE_PARAM(unchanged_content_prevents_the_dashes_without_a_frame, feed_gen_params),
	{ }
};

static struct kunit_suite timeout_test_suite = {
	.name = "gnled_display_timeout",
	.test_cases = timeout_test_cases,
};

kunit_test_suite(timeout_test_suite);
