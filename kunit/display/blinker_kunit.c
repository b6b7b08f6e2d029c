// SPDX-License-Identifier: GPL-2.0
/*
 * Tests which frames a display sends for blinking text, and when its blink timer
 * runs. The Python tests measure the rhythm.
 *
 * The display "kunit-clock" shows "1:2" (86 5b) on grids 0 and 1, where the
 * colon is bit 7 of grid 0. The line "day" is on grid 2.
 */

#include "display.h"

/* The text is on for this long, and then off for this long. */
#define PHASE_MS	500

enum phase { ON, OFF };

static struct gnled_blinker *blinker_of(struct gnled_test_display *display)
{
	return &gnled_led_of(display->main->dev)->display->blinker;
}

static void set(struct kunit *test, struct led_classdev *led, const char *attribute,
		const char *value)
{
	KUNIT_ASSERT_EQ(test, gnled_test_write(test, led, attribute, value), 0);
}

/*
 * Moves the start of the rhythm so that @phase begins now, and sends the image.
 * A busy machine can delay the send into the next phase, so the function then
 * tries again.
 */
static void enter_phase(struct gnled_test_display *display, enum phase phase)
{
	ktime_t now;

	do {
		now = ktime_get();
		blinker_of(display)->start = ktime_sub_ms(now, phase == OFF ? PHASE_MS : 0);
		gnled_output_schedule(display->out, false);
		gnled_test_run_update(display->out);
	} while (ktime_ms_delta(ktime_get(), now) >= PHASE_MS);
}

/* Returns true if the blink timer is running, or has already fired and asked for a send. */
static bool switch_is_due(struct gnled_test_display *display)
{
	return hrtimer_active(&blinker_of(display)->timer) || atomic_read(&display->out->scheduled);
}

static struct gnled_test_display *probe_blinking_clock(struct kunit *test)
{
	struct gnled_test_display *display = gnled_test_probe_display(test, "kunit-clock");

	set(test, display->main, "blink", "colons");
	enter_phase(display, ON);
	gnled_fake_take_frames(test, display->chip);

	return display;
}

static void each_switch_of_a_colon_sends_three_bytes(struct kunit *test)
{
	struct gnled_test_display *display = probe_blinking_clock(test);

	enter_phase(display, OFF);
	KUNIT_EXPECT_STREQ(test, gnled_fake_take_frames(test, display->chip), "40; c0 06");

	enter_phase(display, ON);
	KUNIT_EXPECT_STREQ(test, gnled_fake_take_frames(test, display->chip), "40; c0 86");
}

static void timer_asks_for_a_send_at_the_end_of_the_phase(struct kunit *test)
{
	struct gnled_test_display *display = probe_blinking_clock(test);
	struct gnled_blinker *blinker = blinker_of(display);

	enter_phase(display, OFF);
	KUNIT_EXPECT_EQ(test, hrtimer_get_expires(&blinker->timer),
			ktime_add_ms(blinker->start, 2 * PHASE_MS));

	gnled_test_run_hrtimer(&blinker->timer);
	KUNIT_EXPECT_TRUE(test, gnled_test_run_update(display->out));
}

static void all_lines_share_the_rhythm_of_the_first(struct kunit *test)
{
	struct gnled_test_display *display = probe_blinking_clock(test);
	struct led_classdev *day = gnled_test_led(test, display->dev, "kunit-clock::day");
	ktime_t start;

	enter_phase(display, OFF);
	start = blinker_of(display)->start;

	set(test, day, "message", "7");
	set(test, day, "blink", "all");
	set(test, display->main, "message", "3:4");
	set(test, display->main, "blink", "2");
	KUNIT_EXPECT_EQ(test, blinker_of(display)->start, start);

	enter_phase(display, OFF);
	KUNIT_EXPECT_STREQ(test, gnled_fake_ram(test, display->chip, 3), "cf 00 00");
}

static void first_blinking_line_starts_a_new_rhythm(struct kunit *test)
{
	struct gnled_test_display *display = probe_blinking_clock(test);
	ktime_t before;

	enter_phase(display, OFF);
	set(test, display->main, "blink", "none");
	KUNIT_EXPECT_STREQ(test, gnled_fake_ram(test, display->chip, 2), "86 5b");

	before = ktime_get();
	set(test, display->main, "blink", "all");
	KUNIT_EXPECT_GE(test, blinker_of(display)->start, before);
}

/* Each case makes the blinking invisible with @hide, and visible again with @show. */
static const struct idle_case {
	const char *name;
	const char *attribute;
	const char *hide;
	const char *show;
} idle_cases[] = {
	{ .name = "blink is none", .attribute = "blink", .hide = "none", .show = "all" },
	{ .name = "the position is past the end", .attribute = "blink", .hide = "3", .show = "2" },
	{ .name = "the text has no colon", .attribute = "message", .hide = "12", .show = "3:4" },
	{ .name = "the colon is unseen", .attribute = "message", .hide = "123:", .show = "3:" },
	{ .name = "the display is off", .attribute = "brightness", .hide = "0", .show = "1" },
};

KUNIT_ARRAY_PARAM_DESC(idle, idle_cases, name);

static void timer_runs_only_while_something_visible_blinks(struct kunit *test)
{
	struct gnled_test_display *display = probe_blinking_clock(test);
	const struct idle_case *c = test->param_value;

	set(test, display->main, c->attribute, c->hide);
	enter_phase(display, ON);
	KUNIT_EXPECT_FALSE(test, switch_is_due(display));

	set(test, display->main, c->attribute, c->show);
	enter_phase(display, ON);
	KUNIT_EXPECT_TRUE(test, switch_is_due(display));
}

static void raw_bytes_do_not_blink(struct kunit *test)
{
	struct gnled_test_display *display = probe_blinking_clock(test);

	set(test, display->main, "display_ram", "ff");
	set(test, display->main, "blink", "0-1");
	enter_phase(display, OFF);

	KUNIT_EXPECT_STREQ(test, gnled_fake_ram(test, display->chip, 2), "ff 5b");
	KUNIT_EXPECT_FALSE(test, switch_is_due(display));
}

/* With its own glyph, the ellipsis is one character instead of three. */
static void new_glyph_does_not_change_which_code_point_blinks(struct kunit *test)
{
	struct gnled_test_display *display = gnled_test_probe_display(test, "kunit-sign");

	set(test, display->main, "message", "…a");
	set(test, display->main, "blink", "1");
	set(test, display->main, "glyphs", "… #\na #");

	enter_phase(display, ON);
	KUNIT_EXPECT_STREQ(test, gnled_fake_ram(test, display->chip, 3), "04 00 04");
	enter_phase(display, OFF);
	KUNIT_EXPECT_STREQ(test, gnled_fake_ram(test, display->chip, 3), "04 00 00");
}

/* The blinking would otherwise wake the system for frames that the backoff holds back. */
static void timer_stops_while_the_bus_fails(struct kunit *test)
{
	struct gnled_test_display *display = probe_blinking_clock(test);

	gnled_fake_gpio_fail(display->gpio, 0, 1);
	KUNIT_ASSERT_EQ(test, gnled_test_write(test, display->main, "message", "3:4"), -EIO);
	KUNIT_EXPECT_FALSE(test, hrtimer_active(&blinker_of(display)->timer));

	KUNIT_ASSERT_TRUE(test, gnled_test_run_timer(&display->out->resend));
	KUNIT_EXPECT_TRUE(test, switch_is_due(display));
}

static void timer_stops_during_suspend(struct kunit *test)
{
	struct gnled_test_display *display = probe_blinking_clock(test);

	if (!IS_ENABLED(CONFIG_PM_SLEEP))
		kunit_skip(test, "this kernel lacks CONFIG_PM_SLEEP");

	KUNIT_ASSERT_EQ(test, gnled_output_pm_ops.suspend(display->dev), 0);
	KUNIT_EXPECT_FALSE(test, hrtimer_active(&blinker_of(display)->timer));

	KUNIT_ASSERT_EQ(test, gnled_output_pm_ops.resume(display->dev), 0);
	KUNIT_EXPECT_TRUE(test, switch_is_due(display));
}

static void shutdown_retains_the_blinking_parts_lit(struct kunit *test)
{
	struct gnled_test_display *display = probe_blinking_clock(test);

	enter_phase(display, OFF);
	gnled_fake_take_frames(test, display->chip);
	display->dev->bus->shutdown(display->dev);

	KUNIT_EXPECT_STREQ(test, gnled_fake_take_frames(test, display->chip), "40; c0 86");
}

static struct kunit_case blinker_test_cases[] = {
	KUNIT_CASE(each_switch_of_a_colon_sends_three_bytes),
	KUNIT_CASE(timer_asks_for_a_send_at_the_end_of_the_phase),
	KUNIT_CASE(all_lines_share_the_rhythm_of_the_first),
	KUNIT_CASE(first_blinking_line_starts_a_new_rhythm),
	KUNIT_CASE_PARAM(timer_runs_only_while_something_visible_blinks, idle_gen_params),
	KUNIT_CASE(raw_bytes_do_not_blink),
	KUNIT_CASE(new_glyph_does_not_change_which_code_point_blinks),
	KUNIT_CASE(timer_stops_while_the_bus_fails),
	KUNIT_CASE(timer_stops_during_suspend),
	KUNIT_CASE(shutdown_retains_the_blinking_parts_lit),
	{ }
};

static struct kunit_suite blinker_test_suite = {
	.name = "gnled_display_blinker",
	.test_cases = blinker_test_cases,
};

kunit_test_suite(blinker_test_suite);
