/* SPDX-License-Identifier: GPL-2.0 */
/* All that differs between the kernels that gnled supports. */
#ifndef GNLED_COMPAT_H
#define GNLED_COMPAT_H

#include <linux/bitmap.h>
#include <linux/gpio/consumer.h>
#include <linux/kernel.h>
#include <linux/led-class-multicolor.h>
#include <linux/leds.h>
#include <linux/map_to_7segment.h>
#include <linux/pm.h>
#include <linux/sysfs.h>
#include <linux/version.h>

#define GNLED_LINUX_FROM(major, minor)	(KERNEL_VERSION(major, minor, 0) <= LINUX_VERSION_CODE)

/* In 6.12 kernel.h still brings hex2bin() and hex_to_bin(). Later it does not. */
#if GNLED_LINUX_FROM(6, 12)
#include <linux/hex.h>
#endif

#ifndef pm_sleep_ptr
#define pm_sleep_ptr(ops)	(IS_ENABLED(CONFIG_PM_SLEEP) ? (ops) : NULL)
#endif

#ifndef SYSTEM_SLEEP_PM_OPS
#define SYSTEM_SLEEP_PM_OPS	SET_SYSTEM_SLEEP_PM_OPS
#endif

#ifndef for_each_set_bitrange
#define for_each_set_bitrange(start, end, map, size)	\
	bitmap_for_each_set_region(map, start, end, 0, size)
#endif

#if GNLED_LINUX_FROM(5, 16)
#include <linux/map_to_14segment.h>

#define GNLED_HAVE_SEG14_FONT	true

static inline void gnled_default_seg14(struct seg14_conversion_map *map)
{
	static const SEG14_DEFAULT_MAP(font);

	*map = font;
}
#else
/* Before 5.16 there is no 14-segment font. The format of map_seg14 is the same. */
#define GNLED_HAVE_SEG14_FONT	false

enum {
	BIT_SEG14_A, BIT_SEG14_B, BIT_SEG14_C, BIT_SEG14_D, BIT_SEG14_E,
	BIT_SEG14_F, BIT_SEG14_G1, BIT_SEG14_G2, BIT_SEG14_H, BIT_SEG14_I,
	BIT_SEG14_J, BIT_SEG14_K, BIT_SEG14_L, BIT_SEG14_M,
};

struct seg14_conversion_map {
	__be16 table[128];
};

static inline int map_to_seg14(struct seg14_conversion_map *map, u8 glyph)
{
	return be16_to_cpu(map->table[glyph]);
}

/* The 7-segment font, with both halves of the middle bar. */
static inline void gnled_default_seg14(struct seg14_conversion_map *map)
{
	static const SEG7_DEFAULT_MAP(font);
	unsigned int glyph, segments;

	for (glyph = 0; glyph < ARRAY_SIZE(map->table); glyph++) {
		segments = font.table[glyph];
		if (segments & BIT(BIT_SEG7_G))
			segments |= BIT(BIT_SEG14_G2);
		map->table[glyph] = cpu_to_be16(segments);
	}
}
#endif

/* From 7.2 the LED core caps an intensity, at the highest brightness if not told. */
static inline void gnled_set_max_intensity(struct mc_subled *subled, unsigned int max)
{
#if GNLED_LINUX_FROM(7, 2)
	subled->max_intensity = max;
#endif
}

/* The namespace of our exports is a bare word up to 6.12, and a string after. */
#if GNLED_LINUX_FROM(6, 13)
#define GNLED	"GNLED"
#endif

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
