// SPDX-License-Identifier: GPL-2.0
/*
 * Tests how an output starts and stops: its supply, suspend and resume, and the
 * last frame at an unbind or a shutdown.
 */

#include <linux/regulator/consumer.h>

#include "../fakes/output.h"

static const struct property_entry with_supply[] = {
	FLAG("vdd-supply"),
	{ }
};

static const struct property_entry retaining_state[] = {
	FLAG("vdd-supply"),
	FLAG("retain-state-shutdown"),
	{ }
};

static void suspend(struct kunit *test, struct gnled_fake_output *fake)
{
	if (!IS_ENABLED(CONFIG_PM_SLEEP))
		kunit_skip(test, "this kernel lacks CONFIG_PM_SLEEP");

	KUNIT_ASSERT_EQ(test, gnled_output_pm_ops.suspend(fake->out.dev), 0);
}

static int resume(struct gnled_fake_output *fake)
{
	return gnled_output_pm_ops.resume(fake->out.dev);
}

static void nothing_is_sent_before_the_start(struct kunit *test)
{
	struct gnled_fake_output *fake = gnled_fake_output_create(test, with_supply);

	KUNIT_EXPECT_EQ(test, gnled_fake_output_send(fake, 0), 0);
	KUNIT_EXPECT_STREQ(test, gnled_fake_take_calls(test, fake), "");

	KUNIT_EXPECT_EQ(test, devm_gnled_output_start(&fake->out), 0);
	KUNIT_EXPECT_STREQ(test, gnled_fake_take_calls(test, fake), "power on, send all");
}

static void start_reports_a_bus_error(struct kunit *test)
{
	struct gnled_fake_output *fake = gnled_fake_output_create(test, NULL);

	fake->send_result = -EIO;
	KUNIT_EXPECT_EQ(test, devm_gnled_output_start(&fake->out), -EIO);
}

static void undervoltage_makes_the_next_send_complete(struct kunit *test)
{
	struct gnled_fake_output *fake = gnled_fake_output_start(test, with_supply);
	struct regulator_dev *regulator = fake->supply->regulator;

	regulator_notifier_call_chain(regulator, REGULATOR_EVENT_OVER_TEMP_WARN, NULL);
	gnled_fake_output_send(fake, 0);
	KUNIT_EXPECT_STREQ(test, gnled_fake_take_calls(test, fake), "send changes");

	regulator_notifier_call_chain(regulator, REGULATOR_EVENT_UNDER_VOLTAGE, NULL);
	gnled_fake_output_send(fake, 0);
	KUNIT_EXPECT_STREQ(test, gnled_fake_take_calls(test, fake), "send all");
}

static void changes_during_suspend_wait_for_resume(struct kunit *test)
{
	struct gnled_fake_output *fake = gnled_fake_output_start(test, with_supply);

	suspend(test, fake);
	KUNIT_EXPECT_STREQ(test, gnled_fake_take_calls(test, fake),
			   "turn off, drive low, power off");

	KUNIT_EXPECT_EQ(test, gnled_fake_output_send(fake, 0), 0);
	KUNIT_EXPECT_STREQ(test, gnled_fake_take_calls(test, fake), "");

	KUNIT_EXPECT_EQ(test, resume(fake), 0);
	KUNIT_EXPECT_STREQ(test, gnled_fake_take_calls(test, fake), "power on, send all");
}

static void retry_does_not_power_on_during_suspend(struct kunit *test)
{
	struct gnled_fake_output *fake = gnled_fake_output_start(test, with_supply);

	gnled_fake_output_send(fake, -EIO);
	suspend(test, fake);
	gnled_fake_take_calls(test, fake);

	gnled_test_run_timer(&fake->out.resend);
	KUNIT_EXPECT_STREQ(test, gnled_fake_take_calls(test, fake), "");
}

static void supply_that_fails_at_resume_is_retried(struct kunit *test)
{
	struct gnled_fake_output *fake = gnled_fake_output_start(test, with_supply);

	suspend(test, fake);
	gnled_fake_take_calls(test, fake);

	fake->supply->error = -EBUSY;
	KUNIT_EXPECT_EQ(test, resume(fake), -EBUSY);
	KUNIT_EXPECT_EQ(test, gnled_fake_output_send(fake, 0), -EBUSY);
	KUNIT_EXPECT_TRUE(test, gnled_test_timer_is(&fake->out.resend, fake->created, 100));
	KUNIT_EXPECT_STREQ(test, gnled_fake_take_calls(test, fake), "");

	fake->supply->error = 0;
	KUNIT_EXPECT_TRUE(test, gnled_test_run_timer(&fake->out.resend));
	KUNIT_EXPECT_STREQ(test, gnled_fake_take_calls(test, fake), "power on, send all");
	KUNIT_EXPECT_FALSE(test, delayed_work_pending(&fake->out.resend));
}

static void unbind_sends_a_scheduled_change_first(struct kunit *test)
{
	struct gnled_fake_output *fake = gnled_fake_output_start(test, with_supply);

	gnled_output_schedule(&fake->out, true);
	device_release_driver(fake->out.dev);

	KUNIT_EXPECT_STREQ(test, gnled_fake_take_calls(test, fake),
			   "send changes, turn off, drive low, power off");
}

static void unbind_without_a_supply_only_turns_off(struct kunit *test)
{
	struct gnled_fake_output *fake = gnled_fake_output_start(test, NULL);

	device_release_driver(fake->out.dev);

	KUNIT_EXPECT_STREQ(test, gnled_fake_take_calls(test, fake), "turn off");
	KUNIT_EXPECT_EQ(test, gnled_fake_output_send(fake, 0), -ENODEV);
}

static void last_frame_is_retried_before_the_power_off(struct kunit *test)
{
	struct gnled_fake_output *fake = gnled_fake_output_start(test, with_supply);
	struct kmsg_dump_iter log = gnled_test_log_mark();

	fake->off_failures = 1;
	device_release_driver(fake->out.dev);

	KUNIT_EXPECT_STREQ(test, gnled_fake_take_calls(test, fake),
			   "turn off, turn off, drive low, power off");
	KUNIT_EXPECT_EQ(test, gnled_test_logged(log, "may still be lit"), 0);
}

/* The chain driver omits its last frame if it believes that the chips are already dark. */
static void failed_last_frame_makes_the_state_unknown(struct kunit *test)
{
	struct gnled_fake_output *fake = gnled_fake_output_start(test, NULL);

	KUNIT_ASSERT_FALSE(test, atomic_read(&fake->out.stale));
	fake->off_failures = 1;
	device_release_driver(fake->out.dev);

	KUNIT_EXPECT_TRUE(test, atomic_read(&fake->out.stale));
}

static void last_frame_is_abandoned_after_six_attempts(struct kunit *test)
{
	struct gnled_fake_output *fake = gnled_fake_output_start(test, with_supply);
	struct kmsg_dump_iter log = gnled_test_log_mark();

	fake->off_failures = 10;
	device_release_driver(fake->out.dev);

	KUNIT_EXPECT_STREQ(test, gnled_fake_take_calls(test, fake),
			   "turn off, turn off, turn off, turn off, turn off, turn off, drive low, power off");
	KUNIT_EXPECT_EQ(test, gnled_test_logged(log, "may still be lit"), 1);
}

static void shutdown_turns_off_and_rejects_writers(struct kunit *test)
{
	struct gnled_fake_output *fake = gnled_fake_output_start(test, with_supply);

	gnled_output_shutdown(fake->out.dev);
	KUNIT_EXPECT_EQ(test, gnled_fake_output_send(fake, 0), -ENODEV);

	/* Some SPI controllers unbind their devices after the shutdown. */
	device_release_driver(fake->out.dev);
	KUNIT_EXPECT_STREQ(test, gnled_fake_take_calls(test, fake),
			   "turn off, drive low, power off");
}

static void shutdown_can_retain_the_last_change(struct kunit *test)
{
	struct gnled_fake_output *fake = gnled_fake_output_start(test, retaining_state);

	gnled_output_schedule(&fake->out, false);
	gnled_output_shutdown(fake->out.dev);

	KUNIT_EXPECT_STREQ(test, gnled_fake_take_calls(test, fake), "send changes");
	KUNIT_ASSERT_TRUE(test, fake->out.left_on);

	/* A real shutdown would end here. This kernel keeps running, so release the supply. */
	KUNIT_EXPECT_EQ(test, regulator_disable(fake->out.vdd), 0);
	fake->out.left_on = false;
}

static struct kunit_case power_test_cases[] = {
	KUNIT_CASE(nothing_is_sent_before_the_start),
	KUNIT_CASE(start_reports_a_bus_error),
	KUNIT_CASE(undervoltage_makes_the_next_send_complete),
	KUNIT_CASE(changes_during_suspend_wait_for_resume),
	KUNIT_CASE(retry_does_not_power_on_during_suspend),
	KUNIT_CASE(supply_that_fails_at_resume_is_retried),
	KUNIT_CASE(unbind_sends_a_scheduled_change_first),
	KUNIT_CASE(unbind_without_a_supply_only_turns_off),
	KUNIT_CASE(last_frame_is_retried_before_the_power_off),
	KUNIT_CASE(failed_last_frame_makes_the_state_unknown),
	KUNIT_CASE_SLOW(last_frame_is_abandoned_after_six_attempts),
	KUNIT_CASE(shutdown_turns_off_and_rejects_writers),
	KUNIT_CASE(shutdown_can_retain_the_last_change),
	{ }
};

static struct kunit_suite power_test_suite = {
	.name = "gnled_core_power",
	.test_cases = power_test_cases,
};

kunit_test_suite(power_test_suite);
