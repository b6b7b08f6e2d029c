// SPDX-License-Identifier: GPL-2.0
/*
 * Tests when a running output sends: after a change, after an error and for a
 * refresh. The output is the part of each device that decides when to write to
 * the chips. gnled-output.h defines its other terms, such as a suspect frame,
 * which is a frame that the chips may have misread although the bus reported no
 * error. power_kunit.c tests how the output starts and stops.
 */

#include <linux/delay.h>

#include "../fakes/output.h"

static int output_test_init(struct kunit *test)
{
	test->priv = gnled_fake_output_start(test, NULL);
	return 0;
}

/* Returns true if the timer for retries and refreshes was last started with a delay of @ms. */
static bool timer_is(struct gnled_fake_output *fake, unsigned int ms)
{
	return gnled_test_timer_is(&fake->out.resend, fake->created, ms);
}

static void run_timer(struct kunit *test, struct gnled_fake_output *fake)
{
	KUNIT_ASSERT_TRUE(test, gnled_test_run_timer(&fake->out.resend));
}

/* Returns 0 or the error code of writing @value to the refresh_ms attribute. */
static int write_refresh_ms(struct kunit *test, struct gnled_fake_output *fake, const char *value)
{
	return gnled_fake_output_write(test, fake, &gnled_attr_refresh_ms, value);
}

static void send_on_a_healthy_bus_sends_only_changes(struct kunit *test)
{
	struct gnled_fake_output *fake = test->priv;

	KUNIT_EXPECT_EQ(test, gnled_fake_output_send(fake, 0), 0);
	KUNIT_EXPECT_STREQ(test, gnled_fake_take_calls(test, fake), "send changes");
	KUNIT_EXPECT_FALSE(test, delayed_work_pending(&fake->out.resend));
}

static void scheduled_changes_share_one_send(struct kunit *test)
{
	struct gnled_fake_output *fake = test->priv;

	gnled_output_schedule(&fake->out, false);
	gnled_output_schedule(&fake->out, true);
	KUNIT_EXPECT_STREQ(test, gnled_fake_take_calls(test, fake), "");

	KUNIT_EXPECT_TRUE(test, gnled_test_run_update(&fake->out));
	KUNIT_EXPECT_FALSE(test, gnled_test_run_update(&fake->out));
	KUNIT_EXPECT_STREQ(test, gnled_fake_take_calls(test, fake), "send changes");
}

static void writer_takes_over_a_scheduled_send(struct kunit *test)
{
	struct gnled_fake_output *fake = test->priv;

	gnled_output_schedule(&fake->out, false);
	KUNIT_EXPECT_EQ(test, gnled_fake_output_send(fake, 0), 0);
	KUNIT_EXPECT_TRUE(test, gnled_test_run_update(&fake->out));

	KUNIT_EXPECT_STREQ(test, gnled_fake_take_calls(test, fake), "send changes");
}

static void error_makes_the_next_send_complete(struct kunit *test)
{
	struct gnled_fake_output *fake = test->priv;

	KUNIT_EXPECT_EQ(test, gnled_fake_output_send(fake, -EIO), -EIO);
	KUNIT_EXPECT_EQ(test, gnled_fake_output_send(fake, 0), 0);
	KUNIT_EXPECT_EQ(test, gnled_fake_output_send(fake, 0), 0);

	KUNIT_EXPECT_STREQ(test, gnled_fake_take_calls(test, fake),
			   "send changes, send all, send changes");
}

static void error_is_logged_only_at_its_start_and_end(struct kunit *test)
{
	struct kmsg_dump_iter log = gnled_test_log_mark();
	struct gnled_fake_output *fake = test->priv;

	gnled_fake_output_send(fake, -EIO);
	gnled_fake_output_send(fake, -EIO);
	KUNIT_EXPECT_EQ(test, gnled_test_logged(log, "update failed: -5"), 1);
	KUNIT_EXPECT_EQ(test, gnled_test_logged(log, "updates work again"), 0);

	gnled_fake_output_send(fake, 0);
	gnled_fake_output_send(fake, 0);
	KUNIT_EXPECT_EQ(test, gnled_test_logged(log, "updates work again"), 1);
}

static const struct backoff_case {
	const char *name;
	int send_result;
	int writer_result;
	unsigned int delays_ms[12];
} backoff_cases[] = {
	{
		.name = "a bus error fails the write, and the delay grows to a minute",
		.send_result = -EIO,
		.writer_result = -EIO,
		.delays_ms = { 100, 200, 400, 800, 1600, 3200, 6400, 12800, 25600, 51200,
			       60000, 60000 },
	}, {
		.name = "a suspect frame does not fail the write, and the delay stays under 2 s",
		.send_result = GNLED_SEND_SUSPECT,
		.writer_result = 0,
		.delays_ms = { 100, 200, 400, 800, 1600, 1900, 1900 },
	},
};

KUNIT_ARRAY_PARAM_DESC(backoff, backoff_cases, name);

static void retries_back_off_until_a_send_succeeds(struct kunit *test)
{
	const struct backoff_case *c = test->param_value;
	struct gnled_fake_output *fake = test->priv;
	unsigned int i;

	KUNIT_EXPECT_EQ(test, gnled_fake_output_send(fake, c->send_result), c->writer_result);
	KUNIT_EXPECT_STREQ(test, gnled_fake_take_calls(test, fake), "send changes");

	for (i = 0; i < ARRAY_SIZE(c->delays_ms) && c->delays_ms[i]; i++) {
		KUNIT_EXPECT_TRUE_MSG(test, timer_is(fake, c->delays_ms[i]), "retry %u", i);
		run_timer(test, fake);
		KUNIT_EXPECT_STREQ(test, gnled_fake_take_calls(test, fake), "send all");
	}

	fake->send_result = 0;
	run_timer(test, fake);
	KUNIT_EXPECT_STREQ(test, gnled_fake_take_calls(test, fake), "send all");
	KUNIT_EXPECT_FALSE(test, delayed_work_pending(&fake->out.resend));
}

static void failing_writer_does_not_postpone_a_retry(struct kunit *test)
{
	struct gnled_fake_output *fake = test->priv;
	unsigned long expires;

	gnled_fake_output_send(fake, -EIO);
	expires = fake->out.resend.timer.expires;

	/* Let jiffies advance, so that a restarted timer would expire later. */
	msleep(20);
	gnled_fake_output_send(fake, -EIO);

	KUNIT_EXPECT_EQ(test, fake->out.resend.timer.expires, expires);
}

static void suspect_frame_after_errors_restarts_the_backoff(struct kunit *test)
{
	struct gnled_fake_output *fake = test->priv;

	gnled_fake_output_send(fake, -EIO);
	run_timer(test, fake);
	run_timer(test, fake);
	KUNIT_ASSERT_TRUE(test, timer_is(fake, 400));

	gnled_fake_output_send(fake, GNLED_SEND_SUSPECT);
	KUNIT_EXPECT_TRUE(test, timer_is(fake, 100));
}

static void only_a_writer_bypasses_the_backoff(struct kunit *test)
{
	struct gnled_fake_output *fake = test->priv;

	gnled_fake_output_send(fake, -EIO);
	gnled_fake_take_calls(test, fake);

	gnled_output_schedule(&fake->out, false);
	KUNIT_EXPECT_TRUE(test, gnled_test_run_update(&fake->out));
	KUNIT_EXPECT_STREQ(test, gnled_fake_take_calls(test, fake), "");

	gnled_output_schedule(&fake->out, true);
	KUNIT_EXPECT_TRUE(test, gnled_test_run_update(&fake->out));
	KUNIT_EXPECT_STREQ(test, gnled_fake_take_calls(test, fake), "send all");
}

static const struct period_case {
	const char *name;
	const char *value;
	int error;
} period_cases[] = {
	{ .name = "100 ms is the shortest period", .value = "100" },
	{ .name = "2147483647 ms is the longest period", .value = "2147483647" },
	{ .name = "a shorter period is rejected", .value = "99", .error = -ERANGE },
	{ .name = "a longer period is rejected", .value = "2147483648", .error = -ERANGE },
	{ .name = "a unit is rejected", .value = "100ms", .error = -EINVAL },
};

KUNIT_ARRAY_PARAM_DESC(period, period_cases, name);

static void refresh_starts_only_with_a_valid_period(struct kunit *test)
{
	const struct period_case *c = test->param_value;
	struct gnled_fake_output *fake = test->priv;

	KUNIT_EXPECT_EQ(test, write_refresh_ms(test, fake, c->value), c->error);
	KUNIT_EXPECT_STREQ(test, gnled_fake_take_calls(test, fake), c->error ? "" : "send all");
	KUNIT_EXPECT_EQ(test, delayed_work_pending(&fake->out.resend), !c->error);
}

static void refresh_repeats_until_it_is_disabled(struct kunit *test)
{
	struct gnled_fake_output *fake = test->priv;

	KUNIT_ASSERT_EQ(test, write_refresh_ms(test, fake, "500"), 0);
	KUNIT_EXPECT_TRUE(test, timer_is(fake, 500));
	run_timer(test, fake);
	KUNIT_EXPECT_TRUE(test, timer_is(fake, 500));
	KUNIT_EXPECT_STREQ(test, gnled_fake_take_calls(test, fake), "send all, send all");

	KUNIT_ASSERT_EQ(test, write_refresh_ms(test, fake, "0"), 0);
	gnled_test_run_timer(&fake->out.resend);
	KUNIT_EXPECT_STREQ(test, gnled_fake_take_calls(test, fake), "");
	KUNIT_EXPECT_FALSE(test, delayed_work_pending(&fake->out.resend));
}

static void refresh_pauses_while_the_bus_fails(struct kunit *test)
{
	struct gnled_fake_output *fake = test->priv;

	KUNIT_ASSERT_EQ(test, write_refresh_ms(test, fake, "150"), 0);
	gnled_fake_output_send(fake, -EIO);
	run_timer(test, fake);
	run_timer(test, fake);
	KUNIT_EXPECT_TRUE(test, timer_is(fake, 400));

	gnled_fake_output_send(fake, 0);
	KUNIT_EXPECT_TRUE(test, timer_is(fake, 150));
}

/*
 * Unlike a bus error, a result of GNLED_SEND_SUSPECT does not pause the refresh.
 * A refresh can therefore be due before the next retry.
 */
static void refresh_does_not_double_the_backoff(struct kunit *test)
{
	struct gnled_fake_output *fake = test->priv;

	KUNIT_ASSERT_EQ(test, write_refresh_ms(test, fake, "150"), 0);
	gnled_fake_output_send(fake, GNLED_SEND_SUSPECT);
	run_timer(test, fake);
	KUNIT_ASSERT_EQ(test, fake->out.retry_ms, 200);
	KUNIT_EXPECT_TRUE(test, timer_is(fake, 150));

	run_timer(test, fake);
	KUNIT_EXPECT_EQ(test, fake->out.retry_ms, 200);
}

/*
 * A writer can restart the timer while the timer's function is waiting for the
 * lock. The function then runs although the timer is pending.
 */
static void refresh_is_skipped_if_its_timer_was_restarted(struct kunit *test)
{
	struct gnled_fake_output *fake = test->priv;
	struct work_struct *work = &fake->out.resend.work;

	KUNIT_ASSERT_EQ(test, write_refresh_ms(test, fake, "500"), 0);
	gnled_fake_take_calls(test, fake);

	work->func(work);
	KUNIT_EXPECT_STREQ(test, gnled_fake_take_calls(test, fake), "");
}

static struct kunit_case output_test_cases[] = {
	KUNIT_CASE(send_on_a_healthy_bus_sends_only_changes),
	KUNIT_CASE(scheduled_changes_share_one_send),
	KUNIT_CASE(writer_takes_over_a_scheduled_send),
	KUNIT_CASE(error_makes_the_next_send_complete),
	KUNIT_CASE(error_is_logged_only_at_its_start_and_end),
	KUNIT_CASE_PARAM(retries_back_off_until_a_send_succeeds, backoff_gen_params),
	KUNIT_CASE(failing_writer_does_not_postpone_a_retry),
	KUNIT_CASE(suspect_frame_after_errors_restarts_the_backoff),
	KUNIT_CASE(only_a_writer_bypasses_the_backoff),
	KUNIT_CASE_PARAM(refresh_starts_only_with_a_valid_period, period_gen_params),
	KUNIT_CASE(refresh_repeats_until_it_is_disabled),
	KUNIT_CASE(refresh_pauses_while_the_bus_fails),
	KUNIT_CASE(refresh_does_not_double_the_backoff),
	KUNIT_CASE(refresh_is_skipped_if_its_timer_was_restarted),
	{ }
};

static struct kunit_suite output_test_suite = {
	.name = "gnled_core_output",
	.init = output_test_init,
	.test_cases = output_test_cases,
};

kunit_test_suite(output_test_suite);
