// SPDX-License-Identifier: GPL-2.0
/*
 * Tests the state of a line of text on a probed display: when its scroll timer
 * runs, when a pass (one complete scroll of the text) is counted, and which
 * changes redraw the text.
 *
 * On the digits of "kunit-scale", the letters A, C, E and F are the bytes 77,
 * 39, 79 and 71. The main line has two digits, so three letters scroll.
 */

#include <linux/delay.h>

#include "display.h"

static void set(struct kunit *test, struct gnled_test_display *display, const char *attribute,
		const char *value)
{
	KUNIT_ASSERT_EQ(test, gnled_test_write(test, display->main, attribute, value), 0);
}

static struct delayed_work *scroll_timer(struct gnled_test_display *display)
{
	return &gnled_led_of(display->main->dev)->line->scroll;
}

static struct gnled_test_display *probe_scrolling_display(struct kunit *test)
{
	struct gnled_test_display *display = gnled_test_probe_display(test, "kunit-scale");

	set(test, display, "message", "ACE");
	return display;
}

static void step(struct kunit *test, struct gnled_test_display *display)
{
	KUNIT_ASSERT_TRUE(test, gnled_test_run_timer(scroll_timer(display)));
}

static void timer_runs_only_while_the_text_scrolls(struct kunit *test)
{
	struct gnled_test_display *display = probe_scrolling_display(test);
	struct delayed_work *timer = scroll_timer(display);

	KUNIT_EXPECT_STREQ(test, gnled_fake_ram(test, display->chip, 2), "77 39");
	KUNIT_EXPECT_TRUE(test, gnled_test_timer_is(timer, display->created, 500));

	step(test, display);
	KUNIT_EXPECT_STREQ(test, gnled_fake_ram(test, display->chip, 2), "39 79");
	KUNIT_EXPECT_TRUE(test, gnled_test_timer_is(timer, display->created, 500));

	set(test, display, "message", "F");
	KUNIT_EXPECT_FALSE(test, delayed_work_pending(timer));
}

static void long_default_message_scrolls_without_a_write(struct kunit *test)
{
	struct device *dev = gnled_test_probe_display(test, "kunit-scale")->dev;
	struct led_classdev *ticker = gnled_test_led(test, dev, "kunit-scale::ticker");

	KUNIT_EXPECT_TRUE(test, delayed_work_pending(&gnled_led_of(ticker->dev)->line->scroll));
}

static void new_step_time_applies_at_once(struct kunit *test)
{
	struct gnled_test_display *display = probe_scrolling_display(test);
	struct delayed_work *timer = scroll_timer(display);

	set(test, display, "scroll_step_ms", "0");
	KUNIT_EXPECT_FALSE(test, delayed_work_pending(timer));

	set(test, display, "scroll_step_ms", "9000");
	KUNIT_EXPECT_TRUE(test, gnled_test_timer_is(timer, display->created, 9000));
}

static const struct setting_case {
	const char *name;
	const char *attribute;
} setting_cases[] = {
	{ .name = "the same text", .attribute = "message" },
	{ .name = "the same step time", .attribute = "scroll_step_ms" },
	{ .name = "the same mode", .attribute = "scroll_mode" },
	{ .name = "the same alignment", .attribute = "align" },
};

KUNIT_ARRAY_PARAM_DESC(setting, setting_cases, name);

static void current_value_does_not_disturb_the_scrolling(struct kunit *test)
{
	struct gnled_test_display *display = probe_scrolling_display(test);
	const struct setting_case *c = test->param_value;
	unsigned long expires;

	step(test, display);
	expires = scroll_timer(display)->timer.expires;
	gnled_fake_take_frames(test, display->chip);

	/* Let jiffies advance, so that a restarted timer would expire later. */
	msleep(20);
	set(test, display, c->attribute, gnled_test_read(test, display->main, c->attribute));

	KUNIT_EXPECT_EQ(test, scroll_timer(display)->timer.expires, expires);
	KUNIT_EXPECT_STREQ(test, gnled_fake_take_frames(test, display->chip), "");
}

/*
 * A writer can restart the timer while the timer's function is waiting for the
 * lock. The function then runs although the timer is pending.
 */
static void step_is_skipped_if_its_timer_was_restarted(struct kunit *test)
{
	struct gnled_test_display *display = probe_scrolling_display(test);
	struct work_struct *work = &scroll_timer(display)->work;

	work->func(work);

	KUNIT_EXPECT_STREQ(test, gnled_fake_ram(test, display->chip, 2), "77 39");
}

static void once_mode_restarts_only_a_text_that_has_ended(struct kunit *test)
{
	struct gnled_test_display *display = probe_scrolling_display(test);

	step(test, display);
	set(test, display, "scroll_mode", "once");
	KUNIT_EXPECT_STREQ(test, gnled_fake_ram(test, display->chip, 2), "77 39");

	step(test, display);
	KUNIT_EXPECT_STREQ(test, gnled_test_read(test, display->main, "scroll_passes"), "1");
	KUNIT_EXPECT_FALSE(test, delayed_work_pending(scroll_timer(display)));

	set(test, display, "message", "ACE");
	KUNIT_EXPECT_STREQ(test, gnled_test_read(test, display->main, "scroll_passes"), "0");
	KUNIT_EXPECT_TRUE(test, delayed_work_pending(scroll_timer(display)));
}

static void failing_bus_holds_back_the_steps_and_the_count(struct kunit *test)
{
	struct gnled_test_display *display = probe_scrolling_display(test);

	step(test, display);
	step(test, display);

	/*
	 * The third step brings the text back to its start, but cannot be sent.
	 * Until the retry, the pass is not counted and the text must not move on.
	 */
	gnled_fake_gpio_fail(display->gpio, 0, 1);
	step(test, display);
	step(test, display);
	KUNIT_EXPECT_STREQ(test, gnled_test_read(test, display->main, "scroll_passes"), "0");

	KUNIT_ASSERT_TRUE(test, gnled_test_run_timer(&display->out->resend));
	KUNIT_EXPECT_STREQ(test, gnled_fake_ram(test, display->chip, 2), "77 39");
	KUNIT_EXPECT_STREQ(test, gnled_test_read(test, display->main, "scroll_passes"), "1");
}

static void text_that_fails_to_send_is_kept_with_a_new_count(struct kunit *test)
{
	struct gnled_test_display *display = gnled_test_probe_display(test, "kunit-scale");

	set(test, display, "scroll_mode", "once");
	KUNIT_ASSERT_STREQ(test, gnled_test_read(test, display->main, "scroll_passes"), "1");

	gnled_fake_gpio_fail(display->gpio, 0, 1);
	KUNIT_EXPECT_EQ(test, gnled_test_write(test, display->main, "message", "F"), -EIO);
	KUNIT_EXPECT_STREQ(test, gnled_test_read(test, display->main, "scroll_passes"), "0");

	KUNIT_ASSERT_TRUE(test, gnled_test_run_timer(&display->out->resend));
	KUNIT_EXPECT_STREQ(test, gnled_fake_ram(test, display->chip, 2), "71 00");
}

static void text_beyond_1024_bytes_changes_nothing(struct kunit *test)
{
	struct gnled_test_display *display = gnled_test_probe_display(test, "kunit-scale");
	char *text = gnled_test_zalloc(test, 1025 + 1);

	memset(text, 'A', 1025);
	KUNIT_EXPECT_EQ(test, gnled_test_write(test, display->main, "message", text), -EMSGSIZE);
	KUNIT_EXPECT_STREQ(test, gnled_test_read(test, display->main, "message"), "0.1");

	KUNIT_EXPECT_EQ(test, gnled_test_write(test, display->main, "message", text + 1), 0);
}

static void new_alignment_redraws_the_text(struct kunit *test)
{
	struct gnled_test_display *display = gnled_test_probe_display(test, "kunit-scale");

	set(test, display, "message", "F");
	set(test, display, "align", "right");

	KUNIT_EXPECT_STREQ(test, gnled_fake_ram(test, display->chip, 2), "00 71");
}

/* Without a glyph of its own, the accented letter is shown as a plain T. */
static void new_glyph_replaces_a_look_alike_in_the_text(struct kunit *test)
{
	struct gnled_test_display *display = gnled_test_probe_display(test, "kunit-sign");

	set(test, display, "message", "Ť");
	KUNIT_EXPECT_STREQ(test, gnled_fake_ram(test, display->chip, 3), "01 1f 01");

	set(test, display, "glyphs", "Ť #.#");
	KUNIT_EXPECT_STREQ(test, gnled_fake_ram(test, display->chip, 3), "04 00 04");

	set(test, display, "glyphs", "clear");
	KUNIT_EXPECT_STREQ(test, gnled_fake_ram(test, display->chip, 3), "01 1f 01");
}

static void invalid_glyph_discards_the_whole_write(struct kunit *test)
{
	struct gnled_test_display *display = gnled_test_probe_display(test, "kunit-sign");

	set(test, display, "glyphs", "a #");
	set(test, display, "glyphs", "b ##");
	KUNIT_EXPECT_EQ(test, gnled_test_write(test, display->main, "glyphs", "a .\nc x"), -EINVAL);

	KUNIT_EXPECT_STREQ(test, gnled_test_read(test, display->main, "glyphs"),
			   "U+0061 #\nU+0062 ##");
}

static void bitmap_and_text_replace_each_other(struct kunit *test)
{
	struct gnled_test_display *display = gnled_test_probe_display(test, "kunit-sign");

	set(test, display, "message", "scrolling");
	set(test, display, "bitmap", "#.. ... ... ... .##");
	KUNIT_EXPECT_STREQ(test, gnled_fake_ram(test, display->chip, 3), "01 10 10");
	KUNIT_EXPECT_STREQ(test, gnled_test_read(test, display->main, "bitmap"), "4 0 0 0 3");
	KUNIT_EXPECT_STREQ(test, gnled_test_read(test, display->main, "message"), "");
	KUNIT_EXPECT_FALSE(test, delayed_work_pending(scroll_timer(display)));

	set(test, display, "message", "");
	KUNIT_EXPECT_STREQ(test, gnled_fake_ram(test, display->chip, 3), "00 00 00");
}

static void new_colour_moves_the_text_to_other_grids(struct kunit *test)
{
	struct gnled_test_display *display = gnled_test_probe_display(test, "kunit-sign");

	set(test, display, "message", "T");
	set(test, display, "colors", "green");

	KUNIT_EXPECT_STREQ(test, gnled_fake_ram(test, display->chip, 6), "00 00 00 01 1f 01");
	KUNIT_EXPECT_STREQ(test, gnled_test_read(test, display->main, "colors"), "green");
}

static struct kunit_case line_test_cases[] = {
	KUNIT_CASE(timer_runs_only_while_the_text_scrolls),
	KUNIT_CASE(long_default_message_scrolls_without_a_write),
	KUNIT_CASE(new_step_time_applies_at_once),
	KUNIT_CASE_PARAM(current_value_does_not_disturb_the_scrolling, setting_gen_params),
	KUNIT_CASE(step_is_skipped_if_its_timer_was_restarted),
	KUNIT_CASE(once_mode_restarts_only_a_text_that_has_ended),
	KUNIT_CASE(failing_bus_holds_back_the_steps_and_the_count),
	KUNIT_CASE(text_that_fails_to_send_is_kept_with_a_new_count),
	KUNIT_CASE(text_beyond_1024_bytes_changes_nothing),
	KUNIT_CASE(new_alignment_redraws_the_text),
	KUNIT_CASE(new_glyph_replaces_a_look_alike_in_the_text),
	KUNIT_CASE(invalid_glyph_discards_the_whole_write),
	KUNIT_CASE(bitmap_and_text_replace_each_other),
	KUNIT_CASE(new_colour_moves_the_text_to_other_grids),
	{ }
};

static struct kunit_suite line_test_suite = {
	.name = "gnled_display_line",
	.test_cases = line_test_cases,
};

kunit_test_suite(line_test_suite);
