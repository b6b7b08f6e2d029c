/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Hides differences between the supported kernel versions. This header is for
 * code that does not use the device model; see also gnled-compat-device.h.
 */
#ifndef GNLED_COMPAT_H
#define GNLED_COMPAT_H

#include <linux/bitmap.h>
#include <linux/export.h>
#include <linux/kernel.h>
#include <linux/map_to_7segment.h>
#include <linux/version.h>

#define GNLED_LINUX_FROM(major, minor)	(KERNEL_VERSION(major, minor, 0) <= LINUX_VERSION_CODE)

/*
 * hex2bin() and hex_to_bin() need this header. kernel.h still includes it in
 * 6.12, but not in 7.3.
 */
#if GNLED_LINUX_FROM(6, 12)
#include <linux/hex.h>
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
/*
 * Kernels before 5.16 have no 14-segment font. These definitions give the
 * map_seg14 attribute the same format there.
 */
#define GNLED_HAVE_SEG14_FONT	false

enum {
	BIT_SEG14_A, BIT_SEG14_B, BIT_SEG14_C, BIT_SEG14_D, BIT_SEG14_E,
	BIT_SEG14_F, BIT_SEG14_G1, BIT_SEG14_G2, BIT_SEG14_H, BIT_SEG14_I,
	BIT_SEG14_J, BIT_SEG14_K, BIT_SEG14_L, BIT_SEG14_M,
};

struct seg14_conversion_map {
	__be16 table[128];
};

/*
 * Derives a 14-segment font from the 7-segment font. The middle bar has two
 * halves on a 14-segment digit, so both are lit.
 */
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

/*
 * The KUnit suites call some functions that are otherwise private to a module.
 * EXPORT_SYMBOL_IF_KUNIT() exports them only if the kernel has CONFIG_KUNIT.
 * Kernels before 6.2 lack that macro. They cannot run the suites either, so they
 * never get these exports.
 */
#if GNLED_LINUX_FROM(6, 2)
#include <kunit/visibility.h>
#else
#define EXPORT_SYMBOL_IF_KUNIT(...)
#if IS_ENABLED(CONFIG_KUNIT)
#define VISIBLE_IF_KUNIT
#else
#define VISIBLE_IF_KUNIT	static
#endif
#endif

/* A symbol namespace is an identifier up to 6.12, and a string from 6.13. */
#if GNLED_LINUX_FROM(6, 13)
#define GNLED				"GNLED"
#define EXPORTED_FOR_KUNIT_TESTING	"EXPORTED_FOR_KUNIT_TESTING"
#endif

#endif
