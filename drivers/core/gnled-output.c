// SPDX-License-Identifier: GPL-2.0
/* When a chip is written: on a change, on a timer, and around power. */

#include <linux/module.h>
#include <linux/property.h>
#include <linux/regulator/consumer.h>
#include <linux/sysfs.h>

#include "gnled-output.h"
#include "gnled-words.h"

#define GNLED_REFRESH_MIN_MS	100

#define GNLED_VDD_LOST	(REGULATOR_EVENT_UNDER_VOLTAGE | REGULATOR_EVENT_FAIL | \
			 REGULATOR_EVENT_REGULATION_OUT | REGULATOR_EVENT_DISABLE)

/**
 * gnled_output_sync() - send what changed and wait for it
 * @out: the output, locked
 *
 * While the chip is not running the change is kept for its next start.
 *
 * Return: 0, the error that kept the supply off, or the bus's error, after
 * which the next call sends everything.
 */
int gnled_output_sync(struct gnled_output *out)
{
	int ret;

	lockdep_assert_held(&out->lock);

	if (!out->running)
		return out->vdd_error;

	ret = out->ops->send(out, atomic_xchg(&out->stale, 0));
	if (ret) {
		atomic_set(&out->stale, 1);
		dev_err_ratelimited(out->dev, "update failed: %d\n", ret);
	}

	return ret;
}
EXPORT_SYMBOL_GPL(gnled_output_sync);

static void gnled_output_update(struct work_struct *work)
{
	struct gnled_output *out = container_of(work, struct gnled_output, update);

	mutex_lock(&out->lock);
	gnled_output_sync(out);
	mutex_unlock(&out->lock);
}

/* The timer starts after the send, so a slow bus cannot fall behind it. */
static int gnled_output_resend(struct gnled_output *out)
{
	int ret;

	atomic_set(&out->stale, 1);
	ret = gnled_output_sync(out);

	if (out->refresh_ms && out->running)
		mod_delayed_work(out->wq, &out->refresh, msecs_to_jiffies(out->refresh_ms));

	return ret;
}

static void gnled_output_refresh(struct work_struct *work)
{
	struct gnled_output *out = container_of(work, struct gnled_output, refresh.work);

	mutex_lock(&out->lock);
	if (out->refresh_ms)
		gnled_output_resend(out);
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

	mutex_lock(&out->lock);
	WRITE_ONCE(out->refresh_ms, ms);
	if (ms)
		ret = gnled_output_resend(out);
	else
		cancel_delayed_work(&out->refresh);
	mutex_unlock(&out->lock);

	return ret ?: count;
}

struct device_attribute gnled_attr_refresh_ms = __ATTR_RW(refresh_ms);
EXPORT_SYMBOL_GPL(gnled_attr_refresh_ms);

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
	out->vdd_error = out->vdd ? regulator_enable(out->vdd) : 0;
	if (out->vdd_error)
		dev_err(out->dev, "cannot enable vdd-supply: %d\n", out->vdd_error);

	out->running = !out->vdd_error;
	ret = gnled_output_resend(out);
	mutex_unlock(&out->lock);

	return ret;
}
EXPORT_SYMBOL_GPL(gnled_output_start);

/* A dead bus must not keep the system from going down, so this cannot fail. */
static void gnled_output_stop(struct gnled_output *out)
{
	int ret;

	mutex_lock(&out->lock);
	if (out->running) {
		out->running = false;
		ret = out->ops->blank(out, out->vdd);
		if (ret)
			dev_warn(out->dev, "cannot switch the LEDs off: %d\n", ret);
		if (out->vdd)
			regulator_disable(out->vdd);
	}
	mutex_unlock(&out->lock);
}

void gnled_output_shutdown(struct device *dev)
{
	struct gnled_output *out = dev_get_drvdata(dev);

	if (!device_property_read_bool(dev, "retain-state-shutdown")) {
		gnled_output_stop(out);
		return;
	}

	/* Finish what is pending, and start no frame that the halt would cut. */
	mutex_lock(&out->lock);
	gnled_output_sync(out);
	out->running = false;
	mutex_unlock(&out->lock);
}
EXPORT_SYMBOL_GPL(gnled_output_shutdown);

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
EXPORT_SYMBOL_GPL(gnled_output_pm_ops);

static void gnled_output_release(void *data)
{
	struct gnled_output *out = data;

	gnled_output_stop(out);
	cancel_delayed_work_sync(&out->refresh);
	destroy_workqueue(out->wq);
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
	INIT_WORK(&out->update, gnled_output_update);
	INIT_DELAYED_WORK(&out->refresh, gnled_output_refresh);
	dev_set_drvdata(dev, out);

	if (device_property_present(dev, "vdd-supply")) {
		out->vdd = devm_regulator_get(dev, "vdd");
		if (IS_ERR(out->vdd))
			return dev_err_probe(dev, PTR_ERR(out->vdd), "cannot get vdd-supply\n");

		out->vdd_events.notifier_call = gnled_output_vdd_event;
		ret = devm_regulator_register_notifier(out->vdd, &out->vdd_events);
		if (ret)
			return ret;
	}

	out->wq = alloc_ordered_workqueue("gnled-%s", 0, dev_name(dev));
	if (!out->wq)
		return -ENOMEM;

	return devm_add_action_or_reset(dev, gnled_output_release, out);
}
EXPORT_SYMBOL_GPL(devm_gnled_output_init);

MODULE_DESCRIPTION("Common code of the gnled drivers");
MODULE_LICENSE("GPL");
