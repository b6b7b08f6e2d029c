/* SPDX-License-Identifier: GPL-2.0 */
#ifndef GNLED_OUTPUT_H
#define GNLED_OUTPUT_H

#include <linux/atomic.h>
#include <linux/device.h>
#include <linux/mutex.h>
#include <linux/notifier.h>
#include <linux/pm.h>
#include <linux/workqueue.h>

struct gnled_output;
struct regulator;

/**
 * struct gnled_output_ops - how a driver reaches its chip
 * @send: send what changed, or with @all the whole state
 * @blank: darken the LEDs and keep the picture; @unpowered says that the
 *	supply is about to go
 *
 * Both may sleep, and are called with the output's lock held.
 */
struct gnled_output_ops {
	int (*send)(struct gnled_output *out, bool all);
	int (*blank)(struct gnled_output *out, bool unpowered);
};

/**
 * struct gnled_output - keeps a write-only chip in step with a driver's picture
 * @dev: the device; its driver data points here
 * @ops: the driver's side
 * @lock: guards the wire, the driver's picture and the plain members below.
 *	It is for process context only, so never for an LED's brightness_set().
 * @wq: this device's own queue, so that a slow bus holds up nothing else
 * @update: sends what LED triggers, and writers that do not wait, have changed
 * @scheduled: there is such a change, and no send has started since
 * @refresh: resends everything each @refresh_ms
 * @refresh_ms: 0 for never
 * @retry: sends again after a failure
 * @retry_ms: the time until that, or 0 if nothing has failed
 * @vdd: the supply, or NULL
 * @vdd_error: why it could not be switched on
 * @vdd_events: learns of a supply that failed
 * @stale: what the chip holds is unknown
 * @running: the chip has power and may be written
 * @retained: the chip was left lit at shutdown
 */
struct gnled_output {
	struct device *dev;
	const struct gnled_output_ops *ops;
	struct mutex lock;	/* see above */
	struct workqueue_struct *wq;
	struct work_struct update;
	atomic_t scheduled;
	struct delayed_work refresh;
	u32 refresh_ms;
	struct delayed_work retry;
	unsigned int retry_ms;
	struct regulator *vdd;
	int vdd_error;
	struct notifier_block vdd_events;
	atomic_t stale;
	bool running;
	bool retained;
};

int devm_gnled_output_init(struct device *dev, struct gnled_output *out,
			   const struct gnled_output_ops *ops);
int gnled_output_start(struct gnled_output *out);
int gnled_output_lock(struct gnled_output *out);
int gnled_output_sync(struct gnled_output *out);
void gnled_output_flush(struct gnled_output *out);
void gnled_output_shutdown(struct device *dev);

static inline void gnled_output_unlock(struct gnled_output *out)
{
	mutex_unlock(&out->lock);
}

/* Has the picture sent soon. For any context; calls merge. */
static inline void gnled_output_schedule(struct gnled_output *out)
{
	atomic_set_release(&out->scheduled, 1);
	queue_work(out->wq, &out->update);
}

/* The output behind one of a device's LEDs. */
static inline struct gnled_output *gnled_output_of(struct device *led)
{
	return dev_get_drvdata(led->parent);
}

extern struct device_attribute gnled_attr_refresh_ms;
extern const struct dev_pm_ops gnled_output_pm_ops;

#endif
