// SPDX-License-Identifier: GPL-2.0
/*
 * The watchdog's countdown. gnled-watchdog.h defines the terms.
 *
 * Only the deadline decides whether the watchdog expires. The timer merely
 * prompts that check, so it does not matter if a write restarts the countdown
 * after the timer has fired.
 */

#include <linux/export.h>
#include <linux/ktime.h>

#include "gnled-compat-device.h"
#include "gnled-watchdog.h"

static enum hrtimer_restart gnled_watchdog_timer(struct hrtimer *timer)
{
	struct gnled_watchdog *dog = container_of(timer, struct gnled_watchdog, timer);

	queue_work(dog->wq, &dog->work);
	return HRTIMER_NORESTART;
}

/**
 * gnled_watchdog_init() - initialise a watchdog, which starts out disabled
 * @dog: the watchdog, zeroed
 * @wq: the work queue for @func. Disable the watchdog before you destroy the
 *	work queue.
 * @func: work function that runs at the end of a countdown, and must cause a
 *	call of gnled_watchdog_expire()
 *
 * Context: Any context.
 */
void gnled_watchdog_init(struct gnled_watchdog *dog, struct workqueue_struct *wq, work_func_t func)
{
	spin_lock_init(&dog->lock);
	dog->deadline = KTIME_MAX;
	gnled_hrtimer_setup(&dog->timer, gnled_watchdog_timer, CLOCK_BOOTTIME);
	dog->wq = wq;
	INIT_WORK(&dog->work, func);
}

static void gnled_watchdog_restart(struct gnled_watchdog *dog)
{
	lockdep_assert_held(&dog->lock);

	if (dog->timeout_ms) {
		dog->deadline = ktime_add_ms(ktime_get_boottime(), dog->timeout_ms);
		hrtimer_start(&dog->timer, dog->deadline, HRTIMER_MODE_ABS);
	} else {
		dog->deadline = KTIME_MAX;
		hrtimer_cancel(&dog->timer);
	}
}

/**
 * gnled_watchdog_set_timeout() - set the length of the countdown
 * @dog: the watchdog
 * @ms: the length in milliseconds, or 0 to disable the watchdog
 *
 * The countdown restarts only if @ms differs from the current length. A script
 * that keeps writing its settings therefore does not feed the watchdog.
 *
 * Context: Process context. Takes and releases @dog->lock.
 */
void gnled_watchdog_set_timeout(struct gnled_watchdog *dog, u32 ms)
{
	spin_lock(&dog->lock);
	if (ms != dog->timeout_ms) {
		WRITE_ONCE(dog->timeout_ms, ms);
		gnled_watchdog_restart(dog);
	}
	spin_unlock(&dog->lock);
}

/**
 * gnled_watchdog_feed() - restart the countdown after a write of content
 * @dog: the watchdog
 *
 * Context: Process context. Takes and releases @dog->lock. The caller must store
 * the content and call this function without releasing the content's lock.
 */
void gnled_watchdog_feed(struct gnled_watchdog *dog)
{
	spin_lock(&dog->lock);
	WRITE_ONCE(dog->timed_out, false);
	gnled_watchdog_restart(dog);
	spin_unlock(&dog->lock);
}
EXPORT_SYMBOL_NS_GPL(gnled_watchdog_feed, GNLED);

/**
 * gnled_watchdog_end_countdown() - move the end of a running countdown to now
 * @dog: the watchdog
 *
 * The next call of gnled_watchdog_expire() then returns true. This function has
 * no effect if the watchdog is disabled or has already expired.
 *
 * Context: Process context. Takes and releases @dog->lock.
 */
void gnled_watchdog_end_countdown(struct gnled_watchdog *dog)
{
	spin_lock(&dog->lock);
	if (dog->deadline != KTIME_MAX)
		dog->deadline = ktime_get_boottime();
	spin_unlock(&dog->lock);
}
EXPORT_SYMBOL_IF_KUNIT(gnled_watchdog_end_countdown);

/**
 * gnled_watchdog_expire() - let the watchdog expire if its deadline has passed
 * @dog: the watchdog
 *
 * Context: Process context. Takes and releases @dog->lock. The caller must hold
 * the driver's lock for the content until it has discarded the content.
 * Otherwise it could discard content that was written after this check.
 * Return: true, once for each countdown, if the content must be discarded.
 */
bool gnled_watchdog_expire(struct gnled_watchdog *dog)
{
	bool expired;

	spin_lock(&dog->lock);
	expired = !ktime_before(ktime_get_boottime(), dog->deadline);
	if (expired) {
		dog->deadline = KTIME_MAX;
		WRITE_ONCE(dog->timed_out, true);
	}
	spin_unlock(&dog->lock);

	return expired;
}
EXPORT_SYMBOL_NS_GPL(gnled_watchdog_expire, GNLED);

/**
 * gnled_watchdog_is_too_old() - check whether buffered content has timed out
 * @dog: the watchdog
 * @written: the result of ktime_get_boottime() when the content was written
 *
 * Context: Any context.
 * Return: true if the watchdog is enabled, and the content is older than the
 * timeout.
 */
bool gnled_watchdog_is_too_old(struct gnled_watchdog *dog, ktime_t written)
{
	u32 ms = READ_ONCE(dog->timeout_ms);

	return ms && ktime_after(ktime_get_boottime(), ktime_add_ms(written, ms));
}
EXPORT_SYMBOL_NS_GPL(gnled_watchdog_is_too_old, GNLED);
