// SPDX-License-Identifier: GPL-2.0
/*
 * Lets a test decide when an output's work items and timers run.
 *
 * The test first pauses the output's workqueue. It then takes each pending item
 * off the queue and calls its function directly. A test therefore never waits
 * for a timer, and its result does not depend on the speed of the machine.
 */

#include <linux/completion.h>
#include <linux/jiffies.h>

#include "helpers.h"

/* The workqueue runs one item at a time, so this item pauses it until @resume is completed. */
struct blocker {
	struct work_struct work;
	struct completion resume;
};

static void block_queue(struct work_struct *work)
{
	wait_for_completion(&container_of(work, struct blocker, work)->resume);
}

static void resume_queue(void *data)
{
	struct blocker *blocker = data;

	complete(&blocker->resume);
	flush_work(&blocker->work);
}

/* Finishes the work that is already queued, and then pauses the workqueue until the unbind. */
void gnled_test_pause_queue(struct kunit *test, struct gnled_output *out)
{
	struct blocker *blocker = devm_kzalloc(out->dev, sizeof(*blocker), GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, blocker);
	INIT_WORK(&blocker->work, block_queue);
	init_completion(&blocker->resume);

	flush_workqueue(out->wq);
	queue_work(out->wq, &blocker->work);
	KUNIT_ASSERT_EQ(test, devm_add_action_or_reset(out->dev, resume_queue, blocker), 0);
}

/* Runs the work item that performs a scheduled send. Returns false if it was not queued. */
bool gnled_test_run_update(struct gnled_output *out)
{
	if (!cancel_work(&out->update))
		return false;

	out->update.func(&out->update);
	return true;
}

/* Runs a timer's function as if the timer had expired. Returns false if the timer was stopped. */
bool gnled_test_run_timer(struct delayed_work *timer)
{
	if (!cancel_delayed_work(timer))
		return false;

	timer->work.func(&timer->work);
	return true;
}

/* This is like gnled_test_run_timer(), but for a high-resolution timer that does not repeat. */
bool gnled_test_run_hrtimer(struct hrtimer *timer)
{
	if (!hrtimer_cancel(timer))
		return false;

	ACCESS_PRIVATE(timer, function)(timer);
	return true;
}

/*
 * Returns true if @timer is running, and was started with a delay of @ms at
 * some moment between @since (in jiffies) and now.
 */
bool gnled_test_timer_is(struct delayed_work *timer, unsigned long since, unsigned int ms)
{
	unsigned long started = timer->timer.expires - msecs_to_jiffies(ms);

	return delayed_work_pending(timer) && time_in_range(started, since, jiffies);
}
