// SPDX-License-Identifier: GPL-2.0
/*
 * Lets an output's watchdog run out without waiting for it.
 *
 * A test cannot advance the kernel's clock, so it moves the watchdog's deadline
 * back instead. The output's workqueue must be paused.
 */

#include "helpers.h"

/* Shortens the countdown as if @ms had passed. The countdown must be running. */
void gnled_test_age_watchdog(struct gnled_output *out, unsigned int ms)
{
	spin_lock(&out->watchdog.lock);
	out->watchdog.deadline = ktime_sub_ms(out->watchdog.deadline, ms);
	spin_unlock(&out->watchdog.lock);
}

/* Runs the watchdog's timer and the work that it queues. Returns false if either was idle. */
bool gnled_test_run_watchdog(struct gnled_output *out)
{
	struct gnled_watchdog *dog = &out->watchdog;

	if (!gnled_test_run_hrtimer(&dog->timer) || !cancel_work(&dog->work))
		return false;

	dog->work.func(&dog->work);
	return true;
}

/* Acts as if GNLED_TEST_TIMEOUT_MS had passed without a write. */
void gnled_test_time_out(struct kunit *test, struct gnled_output *out)
{
	gnled_test_age_watchdog(out, GNLED_TEST_TIMEOUT_MS);
	KUNIT_ASSERT_TRUE(test, gnled_test_run_watchdog(out));
}
