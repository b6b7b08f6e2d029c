/* SPDX-License-Identifier: GPL-2.0 */
/* All that differs between the kernels that gnled supports. */
#ifndef GNLED_COMPAT_H
#define GNLED_COMPAT_H

#include <linux/gpio/consumer.h>
#include <linux/kernel.h>
#include <linux/leds.h>

/* hex2bin() and hex_to_bin() moved here, and later left kernel.h. */
#ifdef __has_include
#if __has_include("linux/hex.h")
#include <linux/hex.h>
#endif
#endif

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
