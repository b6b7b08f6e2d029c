// SPDX-License-Identifier: GPL-2.0
/*
 * Tests the watchdog of an output: when its countdown runs, and when the output
 * makes the driver discard the content and send the result. To "feed" the
 * watchdog is to restart its countdown, as a driver does for new content.
 */

#include "../fakes/output.h"

#define HALF_TIMEOUT_MS	(GNLED_TEST_TIMEOUT_MS / 2)

static void set_timeout(struct kunit *test, struct gnled_fake_output *fake, const char *ms)
{
	KUNIT_ASSERT_EQ(test, gnled_fake_output_write(test, fake, &gnled_attr_timeout_ms, ms), 0);
}

static struct gnled_fake_output *start_countdown(struct kunit *test,
						 const struct property_entry *properties)
{
	struct gnled_fake_output *fake = gnled_fake_output_start(test, properties);

	set_timeout(test, fake, GNLED_TEST_TIMEOUT);
	return fake;
}

/* Lets @ms pass, runs the watchdog's timer, and returns the resulting calls of the driver. */
static const char *calls_after(struct kunit *test, struct gnled_fake_output *fake, unsigned int ms)
{
	gnled_test_age_watchdog(&fake->out, ms);
	KUNIT_EXPECT_TRUE(test, gnled_test_run_watchdog(&fake->out));

	return gnled_fake_take_calls(test, fake);
}

static void suspend(struct kunit *test, struct gnled_fake_output *fake)
{
	if (!IS_ENABLED(CONFIG_PM_SLEEP))
		kunit_skip(test, "this kernel lacks CONFIG_PM_SLEEP");

	KUNIT_ASSERT_EQ(test, gnled_output_pm_ops.suspend(fake->out.dev), 0);
	gnled_fake_take_calls(test, fake);
}

static const char *calls_of_resume(struct kunit *test, struct gnled_fake_output *fake)
{
	KUNIT_EXPECT_EQ(test, gnled_output_pm_ops.resume(fake->out.dev), 0);

	return gnled_fake_take_calls(test, fake);
}

static const struct value_case {
	const char *name;
	const char *value;
	u32 ms;
	int error;
} value_cases[] = {
	{ .name = "100 ms is the shortest timeout", .value = "100", .ms = 100 },
	{ .name = "2147483647 ms is the longest timeout", .value = "2147483647", .ms = INT_MAX },
	{ .name = "a shorter timeout is rejected", .value = "99", .error = -ERANGE },
	{ .name = "a longer timeout is rejected", .value = "2147483648", .error = -ERANGE },
	{ .name = "a unit is rejected", .value = "100ms", .error = -EINVAL },
};

KUNIT_ARRAY_PARAM_DESC(value, value_cases, name);

static void only_a_valid_timeout_restarts_the_countdown(struct kunit *test)
{
	const struct value_case *c = test->param_value;
	struct gnled_fake_output *fake = start_countdown(test, NULL);
	struct gnled_watchdog *dog = &fake->out.watchdog;
	ktime_t before = ktime_get_boottime(), old = dog->deadline;

	KUNIT_ASSERT_EQ(test, gnled_fake_output_write(test, fake, &gnled_attr_timeout_ms, c->value),
			c->error);
	KUNIT_EXPECT_STREQ(test, gnled_fake_take_calls(test, fake), "");
	KUNIT_EXPECT_EQ(test, hrtimer_get_expires(&dog->timer), dog->deadline);

	if (c->error) {
		KUNIT_EXPECT_EQ(test, dog->deadline, old);
	} else {
		KUNIT_EXPECT_GE(test, dog->deadline, ktime_add_ms(before, c->ms));
		KUNIT_EXPECT_LE(test, dog->deadline, ktime_add_ms(ktime_get_boottime(), c->ms));
	}
}

static void watchdog_is_disabled_by_default(struct kunit *test)
{
	struct gnled_watchdog *dog = &gnled_fake_output_start(test, NULL)->out.watchdog;

	KUNIT_EXPECT_FALSE(test, gnled_watchdog_expire(dog));

	gnled_watchdog_feed(dog);
	KUNIT_EXPECT_FALSE(test, hrtimer_active(&dog->timer));
	KUNIT_EXPECT_FALSE(test, gnled_watchdog_expire(dog));
}

static void expiry_discards_the_content_and_sends_once(struct kunit *test)
{
	struct gnled_fake_output *fake = start_countdown(test, NULL);
	struct gnled_watchdog *dog = &fake->out.watchdog;

	KUNIT_EXPECT_STREQ(test, calls_after(test, fake, GNLED_TEST_TIMEOUT_MS),
			   "discard, send changes");
	KUNIT_EXPECT_TRUE(test, dog->timed_out);
	KUNIT_EXPECT_FALSE(test, hrtimer_active(&dog->timer));
	KUNIT_EXPECT_FALSE(test, gnled_watchdog_expire(dog));
}

/* The timer may fire just before a write, so its work must check the deadline again. */
static void feeding_postpones_the_expiry(struct kunit *test)
{
	struct gnled_fake_output *fake = start_countdown(test, NULL);

	gnled_test_age_watchdog(&fake->out, GNLED_TEST_TIMEOUT_MS);
	gnled_watchdog_feed(&fake->out.watchdog);

	KUNIT_EXPECT_STREQ(test, calls_after(test, fake, HALF_TIMEOUT_MS), "");
	KUNIT_EXPECT_FALSE(test, fake->out.watchdog.timed_out);
}

static void same_timeout_does_not_postpone_the_expiry(struct kunit *test)
{
	struct gnled_fake_output *fake = start_countdown(test, NULL);

	gnled_test_age_watchdog(&fake->out, HALF_TIMEOUT_MS);
	set_timeout(test, fake, GNLED_TEST_TIMEOUT);

	KUNIT_EXPECT_STREQ(test, calls_after(test, fake, HALF_TIMEOUT_MS), "discard, send changes");
}

static void timeout_of_0_stops_the_countdown(struct kunit *test)
{
	struct gnled_fake_output *fake = start_countdown(test, NULL);

	gnled_test_age_watchdog(&fake->out, GNLED_TEST_TIMEOUT_MS);
	set_timeout(test, fake, "0");

	KUNIT_EXPECT_FALSE(test, hrtimer_active(&fake->out.watchdog.timer));
	KUNIT_EXPECT_FALSE(test, gnled_watchdog_expire(&fake->out.watchdog));
}

static void only_feeding_ends_the_timed_out_state(struct kunit *test)
{
	struct gnled_fake_output *fake = start_countdown(test, NULL);
	struct gnled_watchdog *dog = &fake->out.watchdog;

	calls_after(test, fake, GNLED_TEST_TIMEOUT_MS);
	set_timeout(test, fake, "0");
	set_timeout(test, fake, GNLED_TEST_TIMEOUT);
	KUNIT_EXPECT_TRUE(test, dog->timed_out);

	gnled_watchdog_feed(dog);
	KUNIT_EXPECT_FALSE(test, dog->timed_out);
}

static void feeding_after_an_expiry_starts_a_new_countdown(struct kunit *test)
{
	struct gnled_fake_output *fake = start_countdown(test, NULL);

	calls_after(test, fake, GNLED_TEST_TIMEOUT_MS);
	gnled_watchdog_feed(&fake->out.watchdog);

	KUNIT_EXPECT_STREQ(test, calls_after(test, fake, GNLED_TEST_TIMEOUT_MS),
			   "discard, send changes");
}

static void expiry_bypasses_the_backoff_once(struct kunit *test)
{
	struct gnled_fake_output *fake = start_countdown(test, NULL);

	gnled_fake_output_send(fake, -EIO);
	KUNIT_ASSERT_TRUE(test, gnled_test_run_timer(&fake->out.resend));
	gnled_fake_take_calls(test, fake);

	KUNIT_EXPECT_STREQ(test, calls_after(test, fake, GNLED_TEST_TIMEOUT_MS),
			   "discard, send all");
	KUNIT_EXPECT_TRUE(test, gnled_test_timer_is(&fake->out.resend, fake->created, 200));
}

/* A driver cannot discard its content while it is still registering its LEDs. */
static void expiry_during_probe_waits_for_the_start(struct kunit *test)
{
	struct gnled_fake_output *fake = gnled_fake_output_create(test, NULL);

	set_timeout(test, fake, GNLED_TEST_TIMEOUT);
	KUNIT_EXPECT_STREQ(test, calls_after(test, fake, GNLED_TEST_TIMEOUT_MS), "");

	KUNIT_ASSERT_EQ(test, devm_gnled_output_start(&fake->out), 0);
	KUNIT_EXPECT_STREQ(test, gnled_fake_take_calls(test, fake), "discard, send all");
}

static void expiry_during_suspend_sends_nothing(struct kunit *test)
{
	struct gnled_fake_output *fake = start_countdown(test, NULL);

	suspend(test, fake);
	KUNIT_EXPECT_STREQ(test, calls_after(test, fake, GNLED_TEST_TIMEOUT_MS), "discard");
	KUNIT_EXPECT_STREQ(test, calls_of_resume(test, fake), "send all");
}

static void resume_discards_expired_content_before_the_first_frame(struct kunit *test)
{
	struct gnled_fake_output *fake = start_countdown(test, PROPERTIES(FLAG("vdd-supply")));

	suspend(test, fake);
	gnled_test_age_watchdog(&fake->out, GNLED_TEST_TIMEOUT_MS);

	KUNIT_EXPECT_STREQ(test, calls_of_resume(test, fake), "discard, power on, send all");
}

static void short_suspend_keeps_the_content_and_the_countdown(struct kunit *test)
{
	struct gnled_fake_output *fake = start_countdown(test, NULL);

	suspend(test, fake);
	gnled_test_age_watchdog(&fake->out, HALF_TIMEOUT_MS);
	KUNIT_EXPECT_STREQ(test, calls_of_resume(test, fake), "send all");

	KUNIT_EXPECT_STREQ(test, calls_after(test, fake, HALF_TIMEOUT_MS), "discard, send changes");
}

static void shutdown_does_not_retain_content_that_is_watched(struct kunit *test)
{
	struct gnled_fake_output *fake;

	fake = start_countdown(test, PROPERTIES(FLAG("retain-state-shutdown")));
	gnled_output_shutdown(fake->out.dev);

	KUNIT_EXPECT_STREQ(test, gnled_fake_take_calls(test, fake), "discard, send changes");
}

/* The unbind resumes the workqueue, which then runs the work that the timer has queued. */
static void expiry_during_unbind_does_not_call_the_driver(struct kunit *test)
{
	struct gnled_fake_output *fake = start_countdown(test, NULL);

	gnled_test_age_watchdog(&fake->out, GNLED_TEST_TIMEOUT_MS);
	KUNIT_ASSERT_TRUE(test, gnled_test_run_hrtimer(&fake->out.watchdog.timer));
	device_release_driver(fake->out.dev);

	KUNIT_EXPECT_STREQ(test, gnled_fake_take_calls(test, fake), "turn off");
}

static void unbind_stops_the_timer(struct kunit *test)
{
	struct gnled_fake_output *fake = start_countdown(test, NULL);

	device_release_driver(fake->out.dev);

	KUNIT_EXPECT_FALSE(test, hrtimer_cancel(&fake->out.watchdog.timer));
}

static void buffered_content_is_too_old_only_beyond_a_timeout(struct kunit *test)
{
	struct gnled_fake_output *fake = start_countdown(test, NULL);
	struct gnled_watchdog *dog = &fake->out.watchdog;
	ktime_t recent = ktime_sub_ms(ktime_get_boottime(), HALF_TIMEOUT_MS);
	ktime_t old = ktime_sub_ms(recent, HALF_TIMEOUT_MS + 1);

	KUNIT_EXPECT_FALSE(test, gnled_watchdog_is_too_old(dog, recent));
	KUNIT_EXPECT_TRUE(test, gnled_watchdog_is_too_old(dog, old));

	set_timeout(test, fake, "0");
	KUNIT_EXPECT_FALSE(test, gnled_watchdog_is_too_old(dog, old));
}

static struct kunit_case watchdog_test_cases[] = {
	KUNIT_CASE_PARAM(only_a_valid_timeout_restarts_the_countdown, value_gen_params),
	KUNIT_CASE(watchdog_is_disabled_by_default),
	KUNIT_CASE(expiry_discards_the_content_and_sends_once),
	KUNIT_CASE(feeding_postpones_the_expiry),
	KUNIT_CASE(same_timeout_does_not_postpone_the_expiry),
	KUNIT_CASE(timeout_of_0_stops_the_countdown),
	KUNIT_CASE(only_feeding_ends_the_timed_out_state),
	KUNIT_CASE(feeding_after_an_expiry_starts_a_new_countdown),
	KUNIT_CASE(expiry_bypasses_the_backoff_once),
	KUNIT_CASE(expiry_during_probe_waits_for_the_start),
	KUNIT_CASE(expiry_during_suspend_sends_nothing),
	KUNIT_CASE(resume_discards_expired_content_before_the_first_frame),
	KUNIT_CASE(short_suspend_keeps_the_content_and_the_countdown),
	KUNIT_CASE(shutdown_does_not_retain_content_that_is_watched),
	KUNIT_CASE(expiry_during_unbind_does_not_call_the_driver),
	KUNIT_CASE(unbind_stops_the_timer),
	KUNIT_CASE(buffered_content_is_too_old_only_beyond_a_timeout),
	{ }
};

static struct kunit_suite watchdog_test_suite = {
	.name = "gnled_core_watchdog",
	.test_cases = watchdog_test_cases,
};

kunit_test_suite(watchdog_test_suite);
