// SPDX-License-Identifier: GPL-2.0
/*
 * When a chip is written: on a change, on a timer, and around power.
 *
 * To send is to write now and wait. To schedule is to have that done soon, and
 * to flush is to send now what is scheduled. A refresh is the whole state on a
 * timer, and a retry is the whole state after a failure. Nothing is sent before
 * the start or after the stop.
 */

#include <linux/delay.h>
#include <linux/module.h>
#include <linux/property.h>
#include <linux/regulator/consumer.h>
#include <linux/sched/signal.h>
#include <linux/sysfs.h>

#include "gnled-output.h"
#include "gnled-tokens.h"

#define GNLED_REFRESH_MIN_MS	100

/* The time between two tries on a failed bus doubles from the one to the other. */
#define GNLED_RETRY_MIN_MS	100
#define GNLED_RETRY_MAX_MS	60000

/*
 * After a frame that may have arrived wrong, retries must be at most 2 s apart.
 * This is a little less, because the kernel may run such a timer 80 ms late.
 */
#define GNLED_SUSPECT_MAX_MS	1900

/* A dead bus must not keep the system from going down: the last frame gets 3.1 s. */
#define GNLED_LAST_RETRY_MS	1600

/* Who has scheduled a send. */
#define GNLED_BY_KERNEL		BIT(0)
#define GNLED_BY_WRITER		BIT(1)

#define GNLED_VDD_LOST	(REGULATOR_EVENT_UNDER_VOLTAGE | REGULATOR_EVENT_FAIL | \
			 REGULATOR_EVENT_REGULATION_OUT | REGULATOR_EVENT_DISABLE)

/**
 * gnled_output_lock() - take the output's lock on behalf of a user's process
 * @out: the output
 *
 * On a slow bus a queue of writers can last for minutes, so a signal ends the
 * wait. A killed process is refused even if the lock is free. Otherwise processes
 * that were queued in sysfs, for one shared file, would each still send a frame.
 *
 * Return: 0, -ERESTARTSYS, or -ENODEV if the output is closed.
 */
int gnled_output_lock(struct gnled_output *out)
{
	if (READ_ONCE(out->closed))
		return -ENODEV;

	if (fatal_signal_pending(current) || mutex_lock_interruptible(&out->lock))
		return -ERESTARTSYS;

	if (READ_ONCE(out->closed)) {
		mutex_unlock(&out->lock);
		return -ENODEV;
	}

	return 0;
}
EXPORT_SYMBOL_NS_GPL(gnled_output_lock, GNLED);

ssize_t gnled_attribute_store(struct device *dev, struct device_attribute *attr,
			      const char *buf, size_t count)
{
	struct gnled_output *out = gnled_output_of(dev);
	int ret;

	ret = gnled_output_lock(out);
	if (ret)
		return ret;

	ret = container_of(attr, struct gnled_attribute, dev)->apply(dev, buf, count);
	gnled_output_unlock(out);

	return ret ?: count;
}
EXPORT_SYMBOL_NS_GPL(gnled_attribute_store, GNLED);

static unsigned int gnled_output_max_retry_ms(struct gnled_output *out)
{
	return out->error ? GNLED_RETRY_MAX_MS : GNLED_SUSPECT_MAX_MS;
}

/* Returns the time from one resend of the whole state to the next, or 0 for none. */
static unsigned int gnled_output_resend_ms(struct gnled_output *out)
{
	/* A refresh would defeat the backoff on a failed bus. */
	if (!gnled_output_is_up(out))
		return out->retry_ms;

	return min_not_zero(out->retry_ms, out->refresh_ms);
}

static void gnled_output_restart_timer(struct gnled_output *out)
{
	unsigned int ms = gnled_output_resend_ms(out);

	lockdep_assert_held(&out->lock);

	if (ms)
		mod_delayed_work(out->wq, &out->resend, msecs_to_jiffies(ms));
	else
		cancel_delayed_work(&out->resend);
}

/* Sets the time until the next retry. An @ms of 0 ends the retries. */
static void gnled_output_set_backoff(struct gnled_output *out, unsigned int ms)
{
	lockdep_assert_held(&out->lock);

	out->retry_ms = min(ms, gnled_output_max_retry_ms(out));
	gnled_output_restart_timer(out);
}

/* A dead bus is logged once when it dies, and once when it is back. */
static void gnled_output_set_error(struct gnled_output *out, int error)
{
	lockdep_assert_held(&out->lock);

	if (error && !out->error && __ratelimit(&out->log_limit))
		dev_err(out->dev, "update failed: %d\n", error);
	if (!error && out->error && __ratelimit(&out->log_limit))
		dev_info(out->dev, "updates work again\n");

	out->error = error;
}

/* Returns what the driver's send() did. Only a sure one ends the back-off. */
static int gnled_output_try_send(struct gnled_output *out)
{
	bool all = atomic_xchg(&out->stale, 0);
	int ret;

	lockdep_assert_held(&out->lock);

	/* Fully ordered: a change that this send misses sets it again. */
	atomic_xchg(&out->scheduled, 0);

	ret = out->ops->send(out, all);
	gnled_output_set_error(out, min(ret, 0));

	if (ret) {
		atomic_set(&out->stale, 1);
		/* A bus that was dead and is now slow must not keep its long back-off. */
		if (!out->retry_ms || out->retry_ms > gnled_output_max_retry_ms(out))
			gnled_output_set_backoff(out, GNLED_RETRY_MIN_MS);
	} else if (out->retry_ms) {
		gnled_output_set_backoff(out, 0);
	}

	return ret;
}

/**
 * gnled_output_send() - send what changed and wait for it
 * @out: the output, locked
 *
 * While the chip is not running the change is kept for its next start. After a
 * bus error the whole state is sent again, until that succeeds.
 *
 * Return: 0, the error that keeps the supply off, or the bus's error.
 */
int gnled_output_send(struct gnled_output *out)
{
	lockdep_assert_held(&out->lock);

	if (out->running)
		gnled_output_try_send(out);

	return out->error;
}
EXPORT_SYMBOL_NS_GPL(gnled_output_send, GNLED);

/**
 * gnled_output_schedule() - have the picture sent soon
 * @out: the output
 * @by_writer: user space asked for the change, so it may be tried on a dead bus
 *
 * Context: Any context. Several calls may result in one send.
 */
void gnled_output_schedule(struct gnled_output *out, bool by_writer)
{
	atomic_fetch_or_release(by_writer ? GNLED_BY_WRITER : GNLED_BY_KERNEL, &out->scheduled);
	queue_work(out->wq, &out->update);
}
EXPORT_SYMBOL_NS_GPL(gnled_output_schedule, GNLED);

/**
 * gnled_output_flush() - send now what is scheduled
 * @out: the output, locked
 *
 * A writer may try a dead bus. Triggers and timers leave it to the retry.
 */
void gnled_output_flush(struct gnled_output *out)
{
	int scheduled = atomic_read(&out->scheduled);

	lockdep_assert_held(&out->lock);

	if ((scheduled & GNLED_BY_WRITER) || (scheduled && !out->error))
		gnled_output_send(out);
}
EXPORT_SYMBOL_NS_GPL(gnled_output_flush, GNLED);

static void gnled_output_update_work(struct work_struct *work)
{
	struct gnled_output *out = container_of(work, struct gnled_output, update);

	mutex_lock(&out->lock);
	gnled_output_flush(out);
	mutex_unlock(&out->lock);
}

/* The timer starts after the send, so a slow bus cannot fall behind it. */
static int gnled_output_refresh(struct gnled_output *out)
{
	int ret;

	lockdep_assert_held(&out->lock);

	atomic_set(&out->stale, 1);
	ret = gnled_output_send(out);
	/* After an error the timer belongs to the retry, which must not be delayed. */
	if (!ret)
		gnled_output_restart_timer(out);

	return ret;
}

static int gnled_output_power_on(struct gnled_output *out)
{
	int ret;

	lockdep_assert_held(&out->lock);

	if (out->vdd) {
		ret = regulator_enable(out->vdd);
		if (ret) {
			out->error = ret;
			return ret;
		}
	}

	out->running = true;
	return gnled_output_refresh(out);
}

static void gnled_output_resend_work(struct work_struct *work)
{
	struct gnled_output *out = container_of(work, struct gnled_output, resend.work);

	mutex_lock(&out->lock);
	/* The timer may have been stopped or restarted while we waited for the lock. */
	if (gnled_output_resend_ms(out) && !delayed_work_pending(&out->resend)) {
		bool is_retry = out->retry_ms;

		if (out->running)
			gnled_output_refresh(out);
		else
			gnled_output_power_on(out);

		if (is_retry)
			gnled_output_set_backoff(out, 2 * out->retry_ms);
	}
	mutex_unlock(&out->lock);
}

static ssize_t refresh_ms_show(struct device *dev, struct device_attribute *attr,
			       char *buf)
{
	return sysfs_emit(buf, "%u\n", READ_ONCE(gnled_output_of(dev)->refresh_ms));
}

static int refresh_ms_apply(struct device *dev, const char *buf, size_t count)
{
	struct gnled_output *out = gnled_output_of(dev);
	u32 ms;
	int ret;

	lockdep_assert_held(&out->lock);

	ret = gnled_parse_uint(buf, count, &ms);
	if (ret)
		return ret;

	if (ms && (ms < GNLED_REFRESH_MIN_MS || ms > INT_MAX))
		return -ERANGE;

	WRITE_ONCE(out->refresh_ms, ms);
	if (ms)
		return gnled_output_refresh(out);

	/* The timer is left running, because a retry may need it. */
	return 0;
}
GNLED_ATTR_RW(refresh_ms);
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

static int gnled_output_start(struct gnled_output *out)
{
	int ret;

	mutex_lock(&out->lock);
	ret = gnled_output_power_on(out);
	if (!out->running) {
		dev_err(out->dev, "cannot enable vdd-supply: %d\n", ret);
		gnled_output_set_backoff(out, GNLED_RETRY_MIN_MS);
	}
	mutex_unlock(&out->lock);

	return ret;
}

/* The last frame has no later chance, so its retries are made here. */
static int gnled_output_retry_sync(struct gnled_output *out, int (*send)(struct gnled_output *out))
{
	unsigned int ms;
	int ret;

	lockdep_assert_held(&out->lock);

	ret = send(out);
	for (ms = GNLED_RETRY_MIN_MS; ret && ms <= GNLED_LAST_RETRY_MS; ms *= 2) {
		msleep(ms);
		atomic_set(&out->stale, 1);
		ret = send(out);
	}

	return ret;
}

/* The supply may be shared or always on, so it is the frame that must darken the chip. */
static void gnled_output_power_off(struct gnled_output *out)
{
	lockdep_assert_held(&out->lock);

	if (gnled_output_retry_sync(out, out->ops->turn_off))
		dev_warn(out->dev, "cannot switch the LEDs off: they may still be lit\n");

	if (!out->vdd)
		return;

	if (out->ops->drive_low && gnled_output_retry_sync(out, out->ops->drive_low))
		dev_warn(out->dev, "cannot drive the inputs low: they may power the chip\n");

	regulator_disable(out->vdd);
}

/* With @retain_state the chip keeps its picture and its supply. */
static void gnled_output_stop(struct gnled_output *out, bool retain_state)
{
	mutex_lock(&out->lock);
	if (out->running && retain_state) {
		if (gnled_output_retry_sync(out, gnled_output_try_send))
			dev_warn(out->dev, "cannot send the final state: the LEDs may be wrong\n");
		out->left_on = true;
	} else if (out->running) {
		/* A writer that did not wait was promised that its change is shown. */
		gnled_output_flush(out);
		gnled_output_power_off(out);
	}

	/* No frame starts after this, and no retry switches the supply on. */
	out->running = false;
	out->error = 0;
	out->retry_ms = 0;
	mutex_unlock(&out->lock);
}

static void gnled_output_unbind(void *out)
{
	gnled_output_close(out);
	gnled_output_stop(out, false);
}

/**
 * devm_gnled_output_start() - power the chip and send it the whole state
 * @out: the output
 *
 * Call it once the LEDs are registered. An unbind then sends the last change and
 * darkens the chip before the LEDs go, which would clear the picture.
 *
 * Return: 0 or an error code.
 */
int devm_gnled_output_start(struct gnled_output *out)
{
	int ret;

	ret = devm_add_action(out->dev, gnled_output_unbind, out);
	if (ret)
		return ret;

	return gnled_output_start(out);
}
EXPORT_SYMBOL_NS_GPL(devm_gnled_output_start, GNLED);

void gnled_output_shutdown(struct device *dev)
{
	struct gnled_output *out = dev_get_drvdata(dev);

	gnled_output_close(out);
	gnled_output_stop(out, device_property_read_bool(dev, "retain-state-shutdown"));
}
EXPORT_SYMBOL_NS_GPL(gnled_output_shutdown, GNLED);

static int gnled_output_suspend(struct device *dev)
{
	gnled_output_stop(dev_get_drvdata(dev), false);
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

	cancel_delayed_work_sync(&out->resend);
	destroy_workqueue(out->wq);
}

/*
 * Some SPI controllers unbind their devices at shutdown. A supply that is to
 * stay on cannot be given back then, so this one is not a managed regulator.
 */
static void gnled_output_put_vdd(void *data)
{
	struct gnled_output *out = data;

	if (!out->left_on)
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
 * Call it after claiming what @ops use and before registering any LED.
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
	ratelimit_default_init(&out->log_limit);
	INIT_WORK(&out->update, gnled_output_update_work);
	INIT_DELAYED_WORK(&out->resend, gnled_output_resend_work);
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
