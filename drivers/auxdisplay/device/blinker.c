// SPDX-License-Identifier: GPL-2.0
/*
 * Decides when the blinking text of a display is on and when it is off.
 *
 * The state is computed from the current time whenever an image is composed, so
 * neither a write nor a late timer can shift the rhythm. The timer only asks
 * for a send. Each successful send starts the timer again if anything visible
 * blinks, so the timer stops by itself while the bus is failing.
 */

#include <linux/ktime.h>
#include <linux/math64.h>

#include "device.h"

/* The text is on for this long, and then off for this long. */
#define GNLED_BLINK_NS	(500 * NSEC_PER_MSEC)

static enum hrtimer_restart gnled_blinker_tick(struct hrtimer *timer)
{
	struct gnled_display *display = container_of(timer, struct gnled_display, blinker.timer);

	gnled_output_schedule(&display->out, false);
	return HRTIMER_NORESTART;
}

/**
 * gnled_blinker_sync() - start the rhythm now, unless a line already uses it
 * @display: the display
 *
 * Call this before changing a line's blink attribute. The first line that
 * blinks then starts by showing its text for the full 500 ms.
 *
 * Context: Process context. The caller must hold the output's lock. Does not
 * sleep.
 */
void gnled_blinker_sync(struct gnled_display *display)
{
	if (!gnled_display_uses_blink(display))
		display->blinker.start = ktime_get();
}

/**
 * gnled_blinker_step() - find out whether the blinking text is off at this moment
 * @display: the display
 *
 * Call this before composing an image, and gnled_blinker_schedule() after
 * sending it.
 *
 * Context: Process context. The caller must hold the output's lock. Does not
 * sleep.
 * Return: true if the blinking text is off.
 */
bool gnled_blinker_step(struct gnled_display *display)
{
	struct gnled_blinker *blinker = &display->blinker;
	u64 periods = div_u64(ktime_to_ns(ktime_sub(ktime_get(), blinker->start)), GNLED_BLINK_NS);

	lockdep_assert_held(&display->out.lock);

	blinker->next = ktime_add_ns(blinker->start, (periods + 1) * GNLED_BLINK_NS);

	/* The last image before a shutdown can stay on the display, so its text must be on. */
	blinker->off = (periods & 1) && !READ_ONCE(display->out.closed);

	return blinker->off;
}

/**
 * gnled_blinker_schedule() - start or stop the timer for the next switch
 * @display: the display
 * @visible: true if the switch would change what the display shows
 *
 * Context: Process context. The caller must hold the output's lock.
 */
void gnled_blinker_schedule(struct gnled_display *display, bool visible)
{
	struct gnled_blinker *blinker = &display->blinker;

	lockdep_assert_held(&display->out.lock);

	if (visible)
		hrtimer_start(&blinker->timer, blinker->next, HRTIMER_MODE_ABS);
	else
		hrtimer_cancel(&blinker->timer);
}

static void gnled_blinker_release(void *timer)
{
	hrtimer_cancel(timer);
}

/**
 * devm_gnled_blinker_init() - initialise the blink timer
 * @display: the display
 *
 * Call this between devm_gnled_output_init() and devm_gnled_output_start(). On
 * unbind, the timer is then cancelled after the last send and before the
 * output's workqueue is destroyed.
 *
 * Context: Process context, during probe. May sleep.
 * Return: 0 or -ENOMEM.
 */
int devm_gnled_blinker_init(struct gnled_display *display)
{
	struct hrtimer *timer = &display->blinker.timer;

	gnled_hrtimer_setup(timer, gnled_blinker_tick, CLOCK_MONOTONIC);

	return devm_add_action_or_reset(display->out.dev, gnled_blinker_release, timer);
}
