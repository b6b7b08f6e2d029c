/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Hides differences between the supported kernel versions in the device model,
 * timers, LEDs and GPIOs.
 */
#ifndef GNLED_COMPAT_DEVICE_H
#define GNLED_COMPAT_DEVICE_H

#include <linux/gpio/consumer.h>
#include <linux/hrtimer.h>
#include <linux/led-class-multicolor.h>
#include <linux/pm.h>
#include <linux/sysfs.h>

#include "gnled-compat.h"

#ifndef pm_sleep_ptr
#define pm_sleep_ptr(ops)	(IS_ENABLED(CONFIG_PM_SLEEP) ? (ops) : NULL)
#endif

#ifndef SYSTEM_SLEEP_PM_OPS
#define SYSTEM_SLEEP_PM_OPS	SET_SYSTEM_SLEEP_PM_OPS
#endif

/* hrtimer_setup() was added in 6.13, and hrtimer_init() was removed in 6.15. */
static inline void gnled_hrtimer_setup(struct hrtimer *timer,
				       enum hrtimer_restart (*function)(struct hrtimer *timer),
				       clockid_t clock)
{
#if GNLED_LINUX_FROM(6, 13)
	hrtimer_setup(timer, function, clock, HRTIMER_MODE_ABS);
#else
	hrtimer_init(timer, clock, HRTIMER_MODE_ABS);
	timer->function = function;
#endif
}

/*
 * From 7.2, the LED core limits each intensity. The limit defaults to the LED's
 * maximum brightness unless the driver sets another.
 */
static inline void gnled_set_max_intensity(struct mc_subled *subled, unsigned int max)
{
#if GNLED_LINUX_FROM(7, 2)
	subled->max_intensity = max;
#endif
}

/*
 * Between 6.13 and 6.17, struct bin_attribute became const in the callbacks and
 * in struct attribute_group. These macros give the types that the kernel being
 * built against uses.
 */
#define GNLED_BIN_ATTR_IS_CONST								\
	__same_type(((struct bin_attribute *)NULL)->write,				\
		    ssize_t (*)(struct file *, struct kobject *,			\
				const struct bin_attribute *, char *, loff_t, size_t))
#define GNLED_BIN_ATTR_ARG								\
	typeof(__builtin_choose_expr(GNLED_BIN_ATTR_IS_CONST,				\
				     (const struct bin_attribute *)NULL,		\
				     (struct bin_attribute *)NULL))
#define GNLED_BIN_ATTR_ENTRY	typeof(*((struct attribute_group *)NULL)->bin_attrs)

static inline bool gnled_led_has_trigger(struct led_classdev *cdev)
{
#ifdef CONFIG_LEDS_TRIGGERS
	return READ_ONCE(cdev->trigger);
#else
	return false;
#endif
}

/* Older LED cores lack this flag, and always add a number to a duplicate name. */
#ifndef LED_REJECT_NAME_CONFLICT
#define LED_REJECT_NAME_CONFLICT	0
#endif

/*
 * gpiod_set_value_cansleep() returns void in older kernels and an error code in
 * newer ones. The change was backported, so this wrapper tests the return type
 * instead of the kernel version.
 */
static inline int gnled_gpiod_set(struct gpio_desc *desc, int value)
{
	return __builtin_choose_expr(__same_type(gpiod_set_value_cansleep(desc, value), int),
				     gpiod_set_value_cansleep(desc, value),
				     (gpiod_set_value_cansleep(desc, value), 0));
}

#endif
