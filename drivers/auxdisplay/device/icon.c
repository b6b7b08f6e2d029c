// SPDX-License-Identifier: GPL-2.0
/*
 * Switches an icon on behalf of the fields attribute or the watchdog.
 *
 * These functions go through the LED core and take its lock, as a write to the
 * icon's brightness attribute does. That attribute therefore always agrees with
 * what the icon shows. They may only be called while the output is bound,
 * because the LED class device must be registered.
 */

#include "device.h"

/**
 * gnled_icon_set() - switch an icon as a write to its brightness attribute would
 * @icon: the icon
 * @on: the new state. Switching an icon off also removes its trigger.
 *
 * Context: Process context. The caller must hold the output's lock. May sleep.
 */
void gnled_icon_set(struct gnled_led *icon, bool on)
{
	lockdep_assert_held(&icon->display->out.lock);

	mutex_lock(&icon->cdev.led_access);
	if (!on)
		led_trigger_remove(&icon->cdev);
	led_set_brightness(&icon->cdev, on);
	mutex_unlock(&icon->cdev.led_access);
}

/**
 * gnled_icon_time_out() - switch an icon off, unless a trigger controls it
 * @icon: the icon
 *
 * Context: Process context. The caller must hold the output's lock. May sleep.
 */
void gnled_icon_time_out(struct gnled_led *icon)
{
	lockdep_assert_held(&icon->display->out.lock);

	mutex_lock(&icon->cdev.led_access);
	if (!gnled_led_has_trigger(&icon->cdev))
		led_set_brightness(&icon->cdev, LED_OFF);
	mutex_unlock(&icon->cdev.led_access);
}
