/* SPDX-License-Identifier: GPL-2.0 */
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

struct gnled_output;
struct regulator;

/* A frame went out but may have arrived wrong. It is retried, and fails no write. */
#define GNLED_SEND_SUSPECT	1

/**
 * struct gnled_output_ops - how a driver reaches its chip
 * @send: send what changed, or with @all the whole state
 * @turn_off: switch the LEDs off and keep the picture
 * @drive_low: optional; pull the chip's inputs low, as its supply is about to go
 *
 * All may sleep, and are called with the output's lock held. They return 0,
 * GNLED_SEND_SUSPECT or an error code.
 */
struct gnled_output_ops {
	int (*send)(struct gnled_output *out, bool all);
	int (*turn_off)(struct gnled_output *out);
	int (*drive_low)(struct gnled_output *out);
};

/**
 * struct gnled_output - keeps a write-only chip in step with a driver's picture
 * @dev: the device; its driver data points here
 * @ops: the driver's side
 * @lock: guards the wire, the driver's picture and the plain members below.
 *	It is for process context only, so never for an LED's brightness_set().
 * @wq: this device's own queue, so that a slow bus holds up nothing else
 * @update: sends what LED triggers, and writers that do not wait, have changed
 * @scheduled: who has made such a change since the last send started
 * @resend: timer that sends the whole state, as a refresh or as a retry
 * @refresh_ms: refresh period, or 0 for no refresh
 * @retry_ms: current backoff, or 0 if the last send succeeded
 * @error: of the last send, or what keeps the supply off
 * @log_limit: this device's own, so that a bus that comes and goes silences no other
 * @vdd: the supply, or NULL
 * @vdd_events: learns of a supply that failed
 * @stale: what the chip holds is unknown
 * @running: the chip has power and may be written
 * @closed: an unbind or a shutdown has begun; it is set without the lock
 * @left_on: the chip was left lit at shutdown
 */
struct gnled_output {
	struct device *dev;
	const struct gnled_output_ops *ops;
	struct mutex lock;	/* see above */
	struct workqueue_struct *wq;
	struct work_struct update;
	atomic_t scheduled;
	struct delayed_work resend;
	u32 refresh_ms;
	unsigned int retry_ms;
	int error;
	struct ratelimit_state log_limit;
	struct regulator *vdd;
	struct notifier_block vdd_events;
	atomic_t stale;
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
void gnled_output_shutdown(struct device *dev);

static inline void gnled_output_unlock(struct gnled_output *out)
{
	mutex_unlock(&out->lock);
}

/* For an LED's brightness_set(). A change counts as a trigger's while the LED has a trigger. */
static inline void gnled_output_schedule_led(struct gnled_output *out, struct led_classdev *cdev)
{
	gnled_output_schedule(out, !gnled_led_has_trigger(cdev));
}

/* Makes queued and later writers fail, so that an unbind does not wait for them. */
static inline void gnled_output_close(struct gnled_output *out)
{
	WRITE_ONCE(out->closed, true);
}

/* Whether the chip is taking what is sent. The output must be locked. */
static inline bool gnled_output_is_up(const struct gnled_output *out)
{
	lockdep_assert_held(&out->lock);

	return out->running && !out->error;
}

/* The output behind one of a device's LEDs. */
static inline struct gnled_output *gnled_output_of(struct device *led)
{
	return dev_get_drvdata(led->parent);
}

/**
 * struct gnled_attribute - a file in sysfs that is written under the output's lock
 * @dev: the file
 * @apply: takes what was written; returns 0 or an error code
 */
struct gnled_attribute {
	struct device_attribute dev;
	int (*apply)(struct device *dev, const char *buf, size_t count);
};

ssize_t gnled_attribute_store(struct device *dev, struct device_attribute *attr,
			      const char *buf, size_t count);

/* Defines gnled_attr_NAME from NAME_show() and NAME_apply(). */
#define GNLED_ATTR_RW(name)							\
	struct gnled_attribute gnled_attr_##name = {				\
		.dev = __ATTR(name, 0644, name##_show, gnled_attribute_store),	\
		.apply = name##_apply,						\
	}

extern struct gnled_attribute gnled_attr_refresh_ms;
extern const struct dev_pm_ops gnled_output_pm_ops;

#endif
