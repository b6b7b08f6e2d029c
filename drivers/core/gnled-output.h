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
 * @lock: guards the wire, the driver's picture, @running and @refresh_ms;
 *	process context only, so never from an LED's brightness_set()
 * @wq: this device's own queue, so that a slow bus holds up nothing else
 * @update: sends what LED triggers changed
 * @refresh: resends everything each @refresh_ms
 * @refresh_ms: 0 for never
 * @vdd: the supply, or NULL
 * @vdd_error: why it could not be switched on
 * @vdd_events: learns of a supply that failed
 * @stale: what the chip holds is unknown
 * @running: the chip has power and may be written
 */
struct gnled_output {
	struct device *dev;
	const struct gnled_output_ops *ops;
	struct mutex lock;	/* see above */
	struct workqueue_struct *wq;
	struct work_struct update;
	struct delayed_work refresh;
	u32 refresh_ms;
	struct regulator *vdd;
	int vdd_error;
	struct notifier_block vdd_events;
	atomic_t stale;
	bool running;
};

int devm_gnled_output_init(struct device *dev, struct gnled_output *out,
			   const struct gnled_output_ops *ops);
int gnled_output_start(struct gnled_output *out);
int gnled_output_sync(struct gnled_output *out);
void gnled_output_shutdown(struct device *dev);

/* Has the picture sent soon. For any context; calls merge. */
static inline void gnled_output_kick(struct gnled_output *out)
{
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
