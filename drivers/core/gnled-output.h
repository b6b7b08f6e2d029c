/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The output: the code that decides when a device's chips are written.
 *
 * The display chips and the GE1604N are write-only, so the driver keeps the
 * state that they should show. Each device embeds one struct gnled_output,
 * which provides the device's lock, work queue, watchdog, supply and power
 * management. The driver provides the callbacks that access the bus.
 *
 * These terms are used here and in both drivers:
 *
 * - To "send" is to write to the chips now and wait for the result.
 * - To "schedule" is to request a send from the work queue. This is how an LED
 *   trigger, which must not sleep, updates the chips.
 * - To "flush" is to perform a scheduled send now, in the caller's context.
 * - A "refresh" sends the whole state periodically, so that a chip recovers
 *   from a loss of power.
 * - A "retry" sends the whole state after a failure. The delay between retries,
 *   the "backoff", doubles until a send succeeds.
 * - A "writer" is a user-space process that changes the state, as opposed to a
 *   trigger or a timer.
 */
#ifndef GNLED_OUTPUT_H
#define GNLED_OUTPUT_H

#include <linux/atomic.h>
#include <linux/device.h>
#include <linux/lockdep.h>
#include <linux/mutex.h>
#include <linux/notifier.h>
#include <linux/pm.h>
#include <linux/ratelimit.h>
#include <linux/workqueue.h>

#include "gnled-compat-device.h"
#include "gnled-watchdog.h"

struct gnled_output;
struct regulator;

/*
 * A callback returns this value if the bus reported no error but the chips may
 * have received wrong data. The output retries, but the writer sees no error.
 */
#define GNLED_SEND_SUSPECT	1

/**
 * struct gnled_output_ops - driver callbacks
 * @send: send the changes, or the whole state if @all is true
 * @turn_off: switch the LEDs off without changing the driver's state
 * @drive_low: drive the chips' inputs low before the supply is disabled (optional)
 * @expire: call gnled_watchdog_expire(), discard the content if that returns
 *	true, and return the same value. It must not access the bus.
 *
 * The callbacks may sleep, and are called with the output's lock held. All but
 * @expire return 0, GNLED_SEND_SUSPECT or a negative error code.
 */
struct gnled_output_ops {
	int (*send)(struct gnled_output *out, bool all);
	int (*turn_off)(struct gnled_output *out);
	int (*drive_low)(struct gnled_output *out);
	bool (*expire)(struct gnled_output *out);
};

/**
 * struct gnled_output - keeps write-only chips in sync with the driver's state
 * @dev: the device, whose driver data points to this structure
 * @ops: driver callbacks
 * @lock: protects the bus, the driver's state, @refresh_ms, @retry_ms, @error,
 *	@bound, @running and @left_on. It is a mutex, so an LED's
 *	brightness_set() callback must not take it.
 * @wq: per-device work queue, so that a slow bus delays no other device
 * @update: work that performs a scheduled send
 * @scheduled: GNLED_BY_* flags of those who scheduled a send since the last
 *	send started
 * @resend: delayed work, called the timer, that sends the whole state, as a
 *	refresh or as a retry
 * @watchdog: detects that the content is no longer being updated
 * @refresh_ms: refresh period, or 0 for no refresh
 * @retry_ms: current backoff, or 0 if no retry is needed
 * @error: error from the last send or from enabling the supply, or 0
 * @log_limit: per-device rate limit, so that an intermittent bus does not
 *	suppress the messages of other devices
 * @vdd: the supply, or NULL if the device tree gives none
 * @vdd_events: notifier for failures of @vdd
 * @stale: the chips' contents are unknown, so the next send must be complete
 * @bound: all of the device's LEDs are registered. This is true from the first
 *	start of the output until the unbind.
 * @running: the chips are powered and may be written
 * @closed: an unbind or a shutdown has begun (set without @lock)
 * @left_on: the LEDs and the supply were left on at shutdown
 */
struct gnled_output {
	struct device *dev;
	const struct gnled_output_ops *ops;
	struct mutex lock;	/* see the description above */
	struct workqueue_struct *wq;
	struct work_struct update;
	atomic_t scheduled;
	struct delayed_work resend;
	struct gnled_watchdog watchdog;
	u32 refresh_ms;
	unsigned int retry_ms;
	int error;
	struct ratelimit_state log_limit;
	struct regulator *vdd;
	struct notifier_block vdd_events;
	atomic_t stale;
	bool bound;
	bool running;
	bool closed;
	bool left_on;
};

int devm_gnled_output_init(struct device *dev, struct gnled_output *out,
			   const struct gnled_output_ops *ops);
int devm_gnled_output_start(struct gnled_output *out);
int gnled_output_lock(struct gnled_output *out);
int gnled_output_send(struct gnled_output *out);
void gnled_output_schedule(struct gnled_output *out, bool by_writer);
void gnled_output_flush(struct gnled_output *out);
int gnled_output_set_refresh(struct gnled_output *out, u32 ms);
void gnled_output_shutdown(struct device *dev);

static inline void gnled_output_unlock(struct gnled_output *out)
{
	mutex_unlock(&out->lock);
}

/**
 * gnled_output_schedule_led() - schedule a send after a brightness change
 * @out: the output
 * @cdev: the LED whose brightness changed
 *
 * The LED core does not tell brightness_set() who is calling, and some triggers
 * run in a user's process. A change is therefore attributed to the trigger
 * whenever the LED has one, and to a writer otherwise.
 *
 * Context: Any context.
 */
static inline void gnled_output_schedule_led(struct gnled_output *out, struct led_classdev *cdev)
{
	gnled_output_schedule(out, !gnled_led_has_trigger(cdev));
}

/**
 * gnled_output_close() - make gnled_output_lock() fail from now on
 * @out: the output
 *
 * Writers that are waiting for the lock then fail instead of sending, so an
 * unbind or a shutdown does not have to wait for their frames.
 *
 * Context: Any context.
 */
static inline void gnled_output_close(struct gnled_output *out)
{
	WRITE_ONCE(out->closed, true);
}

/**
 * gnled_output_is_up() - check whether the chips are accepting data
 * @out: the output
 *
 * Context: The caller must hold @out->lock. Does not sleep.
 * Return: true if the chips are powered and the last send had no bus error.
 */
static inline bool gnled_output_is_up(const struct gnled_output *out)
{
	lockdep_assert_held(&out->lock);

	return out->running && !out->error;
}

/**
 * gnled_output_of() - get the output that an LED class device belongs to
 * @led: the LED class device, as passed to a sysfs callback
 *
 * Context: Any context.
 * Return: the output of the LED's parent device.
 */
static inline struct gnled_output *gnled_output_of(struct device *led)
{
	return dev_get_drvdata(led->parent);
}

/**
 * struct gnled_attribute - sysfs attribute that is written under the output's lock
 * @dev: the device attribute, whose store callback is gnled_attribute_store()
 * @apply: parses and applies a written value. It is called with the output's
 *	lock held, and returns 0 or a negative error code.
 */
struct gnled_attribute {
	struct device_attribute dev;
	int (*apply)(struct device *dev, const char *buf, size_t count);
};

ssize_t gnled_attribute_store(struct device *dev, struct device_attribute *attr,
			      const char *buf, size_t count);

/* Defines gnled_attr_NAME, which uses the functions NAME_show() and NAME_apply(). */
#define GNLED_ATTR_RW(name)							\
	struct gnled_attribute gnled_attr_##name = {				\
		.dev = __ATTR(name, 0644, name##_show, gnled_attribute_store),	\
		.apply = name##_apply,						\
	}

/* Each driver adds these attributes to its main LED. */
extern struct gnled_attribute gnled_attr_refresh_ms;
extern struct gnled_attribute gnled_attr_timeout_ms;
extern struct device_attribute gnled_attr_timed_out;

/* Suspend switches the LEDs and the supply off. Resume restores both. */
extern const struct dev_pm_ops gnled_output_pm_ops;

#endif
