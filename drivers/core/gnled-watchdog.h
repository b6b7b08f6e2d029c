/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The watchdog detects that the program which supplies a device's content has
 * stopped. Content is what the device shows, such as a text or the colours of
 * the pixels, as opposed to a setting such as the brightness.
 *
 * To "feed" the watchdog is to restart its countdown, which every write of
 * content does. If the countdown runs out, the watchdog "expires", and the
 * output (see gnled-output.h) makes the driver discard the content.
 */
#ifndef GNLED_WATCHDOG_H
#define GNLED_WATCHDOG_H

#include <linux/hrtimer.h>
#include <linux/spinlock.h>
#include <linux/workqueue.h>

/**
 * struct gnled_watchdog - the countdown behind the timeout_ms attribute
 * @lock: protects @timeout_ms, @deadline and @timed_out. The output's lock is
 *	not used, because a chain accepts new frames while that lock is held.
 * @timeout_ms: length of the countdown, or 0 if the watchdog is disabled
 * @timed_out: the watchdog has expired, and has not been fed since
 * @deadline: end of the countdown, or KTIME_MAX if none is running. The clock
 *	is CLOCK_BOOTTIME, so time spent in suspend counts too.
 * @timer: queues @work at the deadline. It is a high-resolution timer, because
 *	an ordinary timer can be late by an eighth of its delay.
 * @wq: the work queue for @work
 * @work: work that makes the driver discard the content
 */
struct gnled_watchdog {
	spinlock_t lock;	/* see the description above */
	u32 timeout_ms;
	bool timed_out;
	ktime_t deadline;
	struct hrtimer timer;
	struct workqueue_struct *wq;
	struct work_struct work;
};

void gnled_watchdog_init(struct gnled_watchdog *dog, struct workqueue_struct *wq, work_func_t func);
void gnled_watchdog_set_timeout(struct gnled_watchdog *dog, u32 ms);
void gnled_watchdog_feed(struct gnled_watchdog *dog);
void gnled_watchdog_end_countdown(struct gnled_watchdog *dog);
bool gnled_watchdog_expire(struct gnled_watchdog *dog);
bool gnled_watchdog_is_too_old(struct gnled_watchdog *dog, ktime_t written);

#endif
