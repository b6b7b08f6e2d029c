// SPDX-License-Identifier: GPL-2.0
/* When a chip is written: on a change, on a timer, and around power. */

#include <linux/module.h>
#include <linux/property.h>
#include <linux/regulator/consumer.h>
#include <linux/sysfs.h>

#include "gnled-compat.h"
#include "gnled-output.h"
#include "gnled-words.h"

#define GNLED_REFRESH_MIN_MS	100

/* The time between two tries on a failed bus doubles from the one to the other. */
#define GNLED_RETRY_MIN_MS	100
#define GNLED_RETRY_MAX_MS	60000

/* The last frame before a stop has no later chance. */
#define GNLED_LAST_FRAME_TRIES	3

#define GNLED_VDD_LOST	(REGULATOR_EVENT_UNDER_VOLTAGE | REGULATOR_EVENT_FAIL | \
			 REGULATOR_EVENT_REGULATION_OUT | REGULATOR_EVENT_DISABLE)

/**
 * gnled_output_lock() - take the output's lock on behalf of a user's process
 * @out: the output
 *
 * On a slow bus a queue of writers is long enough to outlast the freezer, so
 * a signal ends the wait.
 *
 * Return: 0 or -ERESTARTSYS.
 */
int gnled_output_lock(struct gnled_output *out)
{
	if (mutex_lock_interruptible(&out->lock))
		return -ERESTARTSYS;

	return 0;
}
EXPORT_SYMBOL_NS_GPL(gnled_output_lock, GNLED);

static int gnled_output_send(struct gnled_output *out)
{
	bool all = atomic_xchg(&out->stale, 0);
	int ret;

	/* Fully ordered: a change that this send misses sets it again. */
	atomic_xchg(&out->scheduled, 0);

	ret = out->ops->send(out, all);
	if (ret) {
		atomic_set(&out->stale, 1);
		return ret;
	}

	if (out->retry_ms) {
		out->retry_ms = 0;
		cancel_delayed_work(&out->retry);
	}

	return 0;
}

static void gnled_output_retry_in(struct gnled_output *out, unsigned int ms)
{
	out->retry_ms = min_t(unsigned int, ms, GNLED_RETRY_MAX_MS);
	mod_delayed_work(out->wq, &out->retry, msecs_to_jiffies(out->retry_ms));
}

/**
 * gnled_output_sync() - send what changed and wait for it
 * @out: the output, locked
 *
 * While the chip is not running the change is kept for its next start. After a
 * bus error the whole state is sent again, until that succeeds.
 *
 * Return: 0, the error that keeps the supply off, or the bus's error.
 */
int gnled_output_sync(struct gnled_output *out)
{
	int ret;

	lockdep_assert_held(&out->lock);

	if (!out->running)
		return out->vdd_error;

	ret = gnled_output_send(out);
	if (ret) {
		dev_err_ratelimited(out->dev, "update failed: %d\n", ret);
		gnled_output_retry_in(out, GNLED_RETRY_MIN_MS);
	}

	return ret;
}
EXPORT_SYMBOL_NS_GPL(gnled_output_sync, GNLED);

/**
 * gnled_output_flush() - send now what gnled_output_schedule() has asked for
 * @out: the output, locked
 */
void gnled_output_flush(struct gnled_output *out)
{
	if (atomic_read(&out->scheduled))
		gnled_output_sync(out);
}
EXPORT_SYMBOL_NS_GPL(gnled_output_flush, GNLED);

static void gnled_output_update_work(struct work_struct *work)
{
	struct gnled_output *out = container_of(work, struct gnled_output, update);

	mutex_lock(&out->lock);
	gnled_output_flush(out);
	mutex_unlock(&out->lock);
}

static void gnled_output_arm_refresh(struct gnled_output *out)
{
	if (out->refresh_ms && out->running)
		mod_delayed_work(out->wq, &out->refresh, msecs_to_jiffies(out->refresh_ms));
}

/* The timer starts after the send, so a slow bus cannot fall behind it. */
static int gnled_output_resend(struct gnled_output *out)
{
	int ret;

	atomic_set(&out->stale, 1);
	ret = gnled_output_sync(out);
	gnled_output_arm_refresh(out);

	return ret;
}

static void gnled_output_refresh_work(struct work_struct *work)
{
	struct gnled_output *out = container_of(work, struct gnled_output, refresh.work);

	mutex_lock(&out->lock);
	/* A writer may have stopped or restarted the timer while we waited. */
	if (out->refresh_ms && !delayed_work_pending(&out->refresh))
		gnled_output_resend(out);
	mutex_unlock(&out->lock);
}

static int gnled_output_power_on(struct gnled_output *out)
{
	if (out->vdd)
		out->vdd_error = regulator_enable(out->vdd);

	out->running = !out->vdd_error;
	atomic_set(&out->stale, 1);
	return out->vdd_error;
}

/* The first failure was logged, so these are silent. */
static int gnled_output_recover(struct gnled_output *out)
{
	int ret;

	if (!out->running) {
		ret = gnled_output_power_on(out);
		if (ret)
			return ret;

		gnled_output_arm_refresh(out);
	}

	return gnled_output_send(out);
}

static void gnled_output_retry_work(struct work_struct *work)
{
	struct gnled_output *out = container_of(work, struct gnled_output, retry.work);

	mutex_lock(&out->lock);
	/* A writer may have succeeded, or failed anew, while we waited. */
	if (out->retry_ms && !delayed_work_pending(&out->retry)) {
		if (gnled_output_recover(out))
			gnled_output_retry_in(out, 2 * out->retry_ms);
	}
	mutex_unlock(&out->lock);
}

static ssize_t refresh_ms_show(struct device *dev, struct device_attribute *attr,
			       char *buf)
{
	return sysfs_emit(buf, "%u\n", READ_ONCE(gnled_output_of(dev)->refresh_ms));
}

static ssize_t refresh_ms_store(struct device *dev, struct device_attribute *attr,
				const char *buf, size_t count)
{
	struct gnled_output *out = gnled_output_of(dev);
	u32 ms;
	int ret;

	ret = gnled_parse_uint(buf, count, &ms);
	if (ret)
		return ret;

	if (ms && (ms < GNLED_REFRESH_MIN_MS || ms > INT_MAX))
		return -ERANGE;

	ret = gnled_output_lock(out);
	if (ret)
		return ret;

	WRITE_ONCE(out->refresh_ms, ms);
	if (ms)
		ret = gnled_output_resend(out);
	else
		cancel_delayed_work(&out->refresh);
	gnled_output_unlock(out);

	return ret ?: count;
}

struct device_attribute gnled_attr_refresh_ms = __ATTR_RW(refresh_ms);
EXPORT_SYMBOL_NS_GPL(gnled_attr_refresh_ms, GNLED);

/* Runs under the regulator's lock, which nests inside ours. */
static int gnled_output_vdd_event(struct notifier_block *nb, unsigned long event,
				  void *data)
{
	struct gnled_output *out = container_of(nb, struct gnled_output, vdd_events);

	if (event & GNLED_VDD_LOST)
		atomic_set(&out->stale, 1);

	return NOTIFY_OK;
}

/**
 * gnled_output_start() - power the chip and send it the whole state
 * @out: the output
 *
 * Return: 0 or an error code.
 */
int gnled_output_start(struct gnled_output *out)
{
	int ret;

	mutex_lock(&out->lock);
	ret = gnled_output_power_on(out);
	if (ret) {
		dev_err(out->dev, "cannot enable vdd-supply: %d\n", ret);
		gnled_output_retry_in(out, GNLED_RETRY_MIN_MS);
	} else {
		ret = gnled_output_resend(out);
	}
	mutex_unlock(&out->lock);

	return ret;
}
EXPORT_SYMBOL_NS_GPL(gnled_output_start, GNLED);

/* No frame starts after this, and no retry switches the supply on. */
static void gnled_output_halt(struct gnled_output *out)
{
	out->running = false;
	out->vdd_error = 0;
	out->retry_ms = 0;
}

/* A dead bus must not keep the system from going down, so this cannot fail. */
static void gnled_output_power_off(struct gnled_output *out)
{
	int tries = GNLED_LAST_FRAME_TRIES;
	int ret;

	do {
		ret = out->ops->blank(out, out->vdd);
	} while (ret && --tries);
	if (ret)
		dev_warn(out->dev, "cannot switch the LEDs off: %d\n", ret);

	if (out->vdd)
		regulator_disable(out->vdd);
}

static void gnled_output_stop(struct gnled_output *out)
{
	mutex_lock(&out->lock);
	/* A writer that did not wait was promised that its change is shown. */
	gnled_output_flush(out);
	if (out->running)
		gnled_output_power_off(out);
	gnled_output_halt(out);
	mutex_unlock(&out->lock);
}

/* Finishes what is pending, and starts no frame that the halt would cut. */
static void gnled_output_retain(struct gnled_output *out)
{
	int tries = GNLED_LAST_FRAME_TRIES;

	mutex_lock(&out->lock);
	while (tries-- && gnled_output_sync(out))
		;
	out->retained = out->running;
	gnled_output_halt(out);
	mutex_unlock(&out->lock);
}

void gnled_output_shutdown(struct device *dev)
{
	struct gnled_output *out = dev_get_drvdata(dev);

	if (device_property_read_bool(dev, "retain-state-shutdown"))
		gnled_output_retain(out);
	else
		gnled_output_stop(out);
}
EXPORT_SYMBOL_NS_GPL(gnled_output_shutdown, GNLED);

static int gnled_output_suspend(struct device *dev)
{
	gnled_output_stop(dev_get_drvdata(dev));
	return 0;
}

static int gnled_output_resume(struct device *dev)
{
	return gnled_output_start(dev_get_drvdata(dev));
}

const struct dev_pm_ops gnled_output_pm_ops = {
	SYSTEM_SLEEP_PM_OPS(gnled_output_suspend, gnled_output_resume)
};
EXPORT_SYMBOL_NS_GPL(gnled_output_pm_ops, GNLED);

static void gnled_output_release(void *data)
{
	struct gnled_output *out = data;

	gnled_output_stop(out);
	cancel_delayed_work_sync(&out->refresh);
	cancel_delayed_work_sync(&out->retry);
	destroy_workqueue(out->wq);
}

/*
 * Some SPI controllers unbind their devices at shutdown. A supply that is to
 * stay on cannot be given back then, so this one is not a managed regulator.
 */
static void gnled_output_put_vdd(void *data)
{
	struct gnled_output *out = data;

	if (!out->retained)
		regulator_put(out->vdd);
}

static int devm_gnled_output_get_vdd(struct device *dev, struct gnled_output *out)
{
	int ret;

	if (!device_property_present(dev, "vdd-supply"))
		return 0;

	out->vdd = regulator_get(dev, "vdd");
	if (IS_ERR(out->vdd))
		return dev_err_probe(dev, PTR_ERR(out->vdd), "cannot get vdd-supply\n");

	ret = devm_add_action_or_reset(dev, gnled_output_put_vdd, out);
	if (ret)
		return ret;

	out->vdd_events.notifier_call = gnled_output_vdd_event;
	return devm_regulator_register_notifier(out->vdd, &out->vdd_events);
}

/**
 * devm_gnled_output_init() - prepare an output; nothing is sent yet
 * @dev: the device being probed
 * @out: the output
 * @ops: the driver's side
 *
 * Call it after claiming what @ops use and before registering any LED: unbind
 * then removes the LEDs, darkens the chip and frees the bus, in that order.
 *
 * Return: 0 or an error code.
 */
int devm_gnled_output_init(struct device *dev, struct gnled_output *out,
			   const struct gnled_output_ops *ops)
{
	int ret;

	out->dev = dev;
	out->ops = ops;
	mutex_init(&out->lock);
	INIT_WORK(&out->update, gnled_output_update_work);
	INIT_DELAYED_WORK(&out->refresh, gnled_output_refresh_work);
	INIT_DELAYED_WORK(&out->retry, gnled_output_retry_work);
	dev_set_drvdata(dev, out);

	ret = devm_gnled_output_get_vdd(dev, out);
	if (ret)
		return ret;

	out->wq = alloc_ordered_workqueue("gnled-%s", 0, dev_name(dev));
	if (!out->wq)
		return -ENOMEM;

	return devm_add_action_or_reset(dev, gnled_output_release, out);
}
EXPORT_SYMBOL_NS_GPL(devm_gnled_output_init, GNLED);

MODULE_DESCRIPTION("Common code of the gnled drivers");
MODULE_LICENSE("GPL");
