// SPDX-License-Identifier: GPL-2.0
/*
 * Writes a device's state to its chips: after a change, from the refresh and
 * retry timer, when the watchdog expires, and when the power state changes.
 * gnled-output.h defines the terms.
 *
 * Nothing is sent before the output is started or after it is stopped. Changes
 * made in the meantime are sent at the next start.
 */

#include <linux/delay.h>
#include <linux/module.h>
#include <linux/property.h>
#include <linux/regulator/consumer.h>
#include <linux/sched/signal.h>

#include "gnled-output.h"

/* After a bus error, the backoff doubles from the minimum up to the maximum. */
#define GNLED_RETRY_MIN_MS	100
#define GNLED_RETRY_MAX_MS	60000

/*
 * After a GNLED_SEND_SUSPECT result, the ABI promises retries at most 2 s
 * apart. The limit is a little lower because the kernel may run a timer of this
 * length 80 ms late.
 */
#define GNLED_SUSPECT_MAX_MS	1900

/*
 * The longest backoff for the last frame at unbind, suspend or shutdown. The
 * total of the delays is 3.1 s, so a failed bus cannot block those for long.
 */
#define GNLED_LAST_RETRY_MS	1600

/* Flags in gnled_output.scheduled that record who requested the send. */
#define GNLED_BY_KERNEL		BIT(0)
#define GNLED_BY_WRITER		BIT(1)

/* After any of these regulator events, the chips may have lost their contents. */
#define GNLED_VDD_LOST	(REGULATOR_EVENT_UNDER_VOLTAGE | REGULATOR_EVENT_FAIL | \
			 REGULATOR_EVENT_REGULATION_OUT | REGULATOR_EVENT_DISABLE)

/**
 * gnled_output_lock() - take the output's lock on behalf of a user process
 * @out: the output
 *
 * On a slow bus, writers can be queued for minutes, so the wait is
 * interruptible.
 *
 * A killed process is rejected even if the lock is free. Processes that share
 * one open sysfs file wait uninterruptibly in sysfs and arrive here one at a
 * time. Without this check, each of them would still send a frame after it was
 * killed.
 *
 * Context: Process context. May sleep. On success, the caller must release the
 * lock with gnled_output_unlock().
 * Return: 0, -ERESTARTSYS if the process was killed or a signal interrupted the
 * wait, or -ENODEV if the output is closed.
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

static unsigned int gnled_output_max_retry_ms(struct gnled_output *out)
{
	lockdep_assert_held(&out->lock);

	return out->error ? GNLED_RETRY_MAX_MS : GNLED_SUSPECT_MAX_MS;
}

/*
 * Returns the delay until the whole state must be sent again, or 0 for never. A
 * refresh and a retry send the same data, so the shorter delay serves both.
 */
static unsigned int gnled_output_resend_ms(struct gnled_output *out)
{
	/*
	 * Refreshes pause while the bus is down, so that they do not bypass the
	 * backoff.
	 */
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

/* Logs only the start and the end of a bus failure, not every failed retry. */
static void gnled_output_set_error(struct gnled_output *out, int error)
{
	lockdep_assert_held(&out->lock);

	if (error && !out->error && __ratelimit(&out->log_limit))
		dev_err(out->dev, "update failed: %d\n", error);
	if (!error && out->error && __ratelimit(&out->log_limit))
		dev_info(out->dev, "updates work again\n");

	out->error = error;
}

/*
 * Calls the driver's send callback and returns its result. An error or a
 * suspect frame starts the retries, and only a result of 0 ends them.
 */
static int gnled_output_try_send(struct gnled_output *out)
{
	bool all = atomic_xchg(&out->stale, 0);
	bool had_error = out->error;
	int ret;

	lockdep_assert_held(&out->lock);

	/*
	 * The exchange is a full barrier. If this send misses a concurrent
	 * change, the flag for that change stays set and causes another send.
	 */
	atomic_xchg(&out->scheduled, 0);

	ret = out->ops->send(out, all);
	gnled_output_set_error(out, min(ret, 0));

	if (ret) {
		atomic_set(&out->stale, 1);
		/*
		 * Start the retries. Also restart them if the result has
		 * changed from an error to GNLED_SEND_SUSPECT, which allows
		 * only a short backoff. Otherwise leave the timer alone, so
		 * that writers cannot postpone a retry.
		 */
		if (!out->retry_ms || (had_error && !out->error))
			gnled_output_set_backoff(out, GNLED_RETRY_MIN_MS);
	} else if (out->retry_ms) {
		gnled_output_set_backoff(out, 0);
	}

	return ret;
}

/**
 * gnled_output_send() - send the changes and wait for the result
 * @out: the output
 *
 * If the output is stopped, the changes are sent at its next start. After a bus
 * error, the output retries with the whole state until a send succeeds.
 *
 * Context: Process context. May sleep. The caller must hold @out->lock.
 * Return: 0, the bus error, or the error from enabling the supply. A suspect
 * frame counts as success.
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
 * gnled_output_schedule() - request a send from the work queue
 * @out: the output
 * @by_writer: true if user space made the change. Such a change is sent even
 *	during the backoff after a bus error.
 *
 * Several calls may result in a single send.
 *
 * Context: Any context.
 */
void gnled_output_schedule(struct gnled_output *out, bool by_writer)
{
	atomic_fetch_or_release(by_writer ? GNLED_BY_WRITER : GNLED_BY_KERNEL, &out->scheduled);
	queue_work(out->wq, &out->update);
}
EXPORT_SYMBOL_NS_GPL(gnled_output_schedule, GNLED);

/**
 * gnled_output_flush() - perform a scheduled send now
 * @out: the output
 *
 * After a bus error, only a writer's change is sent. Changes from triggers and
 * timers wait for the next retry, so that they do not bypass the backoff.
 *
 * Context: Process context. May sleep. The caller must hold @out->lock.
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

/*
 * Sends the whole state. The timer restarts after the send, so that a slow bus
 * still gets a full period of idle time.
 */
static int gnled_output_refresh(struct gnled_output *out)
{
	int ret;

	lockdep_assert_held(&out->lock);

	atomic_set(&out->stale, 1);
	ret = gnled_output_send(out);
	/* After an error, the retry code sets the timer. */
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
		/* A refresh that comes before the retry does not double the backoff. */
		bool is_retry = gnled_output_resend_ms(out) == out->retry_ms;

		/* If the output is not running, enabling the supply failed earlier. */
		if (out->running)
			gnled_output_refresh(out);
		else
			gnled_output_power_on(out);

		gnled_output_set_backoff(out, is_retry ? 2 * out->retry_ms : out->retry_ms);
	}
	mutex_unlock(&out->lock);
}

/**
 * gnled_output_set_refresh() - set the refresh period
 * @out: the output
 * @ms: the period in milliseconds, or 0 for no refresh
 *
 * Unless @ms is 0, the first refresh happens immediately.
 *
 * Context: Process context. May sleep. The caller must hold @out->lock.
 * Return: 0, or the error from gnled_output_send().
 */
int gnled_output_set_refresh(struct gnled_output *out, u32 ms)
{
	lockdep_assert_held(&out->lock);

	WRITE_ONCE(out->refresh_ms, ms);
	if (ms)
		return gnled_output_refresh(out);

	/* The timer is left running, because a retry may need it. */
	return 0;
}

/* Discards the content if the watchdog's deadline has passed, and returns true if it did. */
static bool gnled_output_expire(struct gnled_output *out)
{
	lockdep_assert_held(&out->lock);

	return out->bound && out->ops->expire(out);
}

static void gnled_output_watchdog_work(struct work_struct *work)
{
	struct gnled_output *out = container_of(work, struct gnled_output, watchdog.work);

	/*
	 * Send even during the backoff after a bus error. The bus may have
	 * recovered, and the next retry can be a minute away.
	 */
	mutex_lock(&out->lock);
	if (gnled_output_expire(out))
		gnled_output_send(out);
	mutex_unlock(&out->lock);
}

/*
 * This notifier must not take the output's lock. regulator_disable() calls it
 * while gnled_output_power_off() holds that lock.
 */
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
	out->bound = true;
	/* Content that timed out during a suspend must not appear in the first frame. */
	gnled_output_expire(out);

	ret = gnled_output_power_on(out);
	if (!out->running) {
		dev_err(out->dev, "cannot enable vdd-supply: %d\n", ret);
		gnled_output_set_backoff(out, GNLED_RETRY_MIN_MS);
	}
	mutex_unlock(&out->lock);

	return ret;
}

/*
 * Calls @send until it succeeds or the time is up. The timer cannot retry the
 * last frame before a stop, so this function sleeps between the attempts.
 */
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

/*
 * Disabling the supply is not enough to switch the LEDs off, because the supply
 * may be shared or always on. The chips are therefore told to switch off first.
 */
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

/* With @retain_state, the LEDs stay lit and the supply stays enabled. */
static void gnled_output_stop(struct gnled_output *out, bool retain_state)
{
	mutex_lock(&out->lock);
	if (out->running && retain_state) {
		/* No program will feed the watchdog again, and no timer will run. */
		gnled_watchdog_end_countdown(&out->watchdog);
		gnled_output_expire(out);

		if (gnled_output_retry_sync(out, gnled_output_try_send))
			dev_warn(out->dev, "cannot send the final state: the LEDs may be wrong\n");
		out->left_on = true;
	} else if (out->running) {
		/* The ABI promises that a scheduled change is still shown. */
		gnled_output_flush(out);
		gnled_output_power_off(out);
	}

	/* This prevents further sends, and keeps a retry from enabling the supply. */
	out->running = false;
	out->error = 0;
	out->retry_ms = 0;
	mutex_unlock(&out->lock);
}

static void gnled_output_unbind(void *data)
{
	struct gnled_output *out = data;

	gnled_output_close(out);
	gnled_output_stop(out, false);

	mutex_lock(&out->lock);
	out->bound = false;
	mutex_unlock(&out->lock);
}

/**
 * devm_gnled_output_start() - enable the supply and send the whole state
 * @out: the output
 *
 * Call this function after registering the LEDs. At unbind, the output then
 * sends the last change and switches the LEDs off before they are unregistered.
 * Unregistering an LED sets its brightness to 0, and that change must not reach
 * the chips.
 *
 * Context: Probe. May sleep. Takes and releases @out->lock.
 * Return: 0 or a negative error code.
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

/**
 * gnled_output_shutdown() - stop the output at system shutdown
 * @dev: the device that was passed to devm_gnled_output_init()
 *
 * The LEDs and the supply are switched off, unless the device has the
 * retain-state-shutdown property.
 *
 * Context: Process context. Takes and releases the output's lock. May sleep for
 * several seconds if the bus fails.
 */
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

	gnled_watchdog_set_timeout(&out->watchdog, 0);
	cancel_delayed_work_sync(&out->resend);
	destroy_workqueue(out->wq);
}

/*
 * Some SPI controllers unbind their devices at shutdown. If the supply must
 * then stay enabled, the driver must not call regulator_put(). That is why it
 * does not use devm_regulator_get().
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
 * devm_gnled_output_init() - initialise an output without sending anything
 * @dev: the device being probed. Its driver data is set to @out.
 * @out: the output, zeroed
 * @ops: driver callbacks
 *
 * Call this function after acquiring the resources that @ops use, and before
 * registering any LED. Managed resources are released in reverse order.
 *
 * Context: Probe. May sleep.
 * Return: 0 or a negative error code.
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

	gnled_watchdog_init(&out->watchdog, out->wq, gnled_output_watchdog_work);

	return devm_add_action_or_reset(dev, gnled_output_release, out);
}
EXPORT_SYMBOL_NS_GPL(devm_gnled_output_init, GNLED);

MODULE_DESCRIPTION("Common code of the gnled drivers");
MODULE_LICENSE("GPL");
