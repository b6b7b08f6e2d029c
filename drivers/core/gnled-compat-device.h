/* SPDX-License-Identifier: GPL-2.0 */
/* What differs between the supported kernels in their devices, LEDs and GPIOs. */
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

/* hrtimer_setup() came in 6.13, and hrtimer_init() went in 6.15. */
static inline void gnled_hrtimer_setup(struct hrtimer *timer,
				       enum hrtimer_restart (*function)(struct hrtimer *timer))
{
#if GNLED_LINUX_FROM(6, 13)
	hrtimer_setup(timer, function, CLOCK_MONOTONIC, HRTIMER_MODE_ABS);
#else
	hrtimer_init(timer, CLOCK_MONOTONIC, HRTIMER_MODE_ABS);
	timer->function = function;
#endif
}

/* From 7.2 the LED core caps an intensity, at the highest brightness if not told. */
static inline void gnled_set_max_intensity(struct mc_subled *subled, unsigned int max)
{
#if GNLED_LINUX_FROM(7, 2)
	subled->max_intensity = max;
#endif
}

/*
 * From 6.13 to 6.17 a binary attribute turned const, in its callbacks and in
 * its group. These are the types of the kernel at hand.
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

/* Older LED cores always number a name that is taken. */
#ifndef LED_REJECT_NAME_CONFLICT
#define LED_REJECT_NAME_CONFLICT	0
#endif

/*
 * gpiod_set_value_cansleep() used to return nothing. Its error code was
 * backported, so go by the type and not by the version.
 */
static inline int gnled_gpiod_set(struct gpio_desc *desc, int value)
{
	return __builtin_choose_expr(__same_type(gpiod_set_value_cansleep(desc, value), int),
				     gpiod_set_value_cansleep(desc, value),
				     (gpiod_set_value_cansleep(desc, value), 0));
}

#endif
