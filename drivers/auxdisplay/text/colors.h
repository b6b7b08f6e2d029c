/* SPDX-License-Identifier: GPL-2.0 */
#ifndef GNLED_COLORS_H
#define GNLED_COLORS_H

#include <dt-bindings/leds/common.h>
#include <linux/types.h>

#define GNLED_COLORS_MAX	8

/**
 * struct gnled_colors - the colours of a line, which each repeat its wiring
 * @count: how many; 0 for a line of one colour that has no name
 * @list: each one's LED_COLOR_ID_*, and how many grids further on its LEDs are
 */
struct gnled_colors {
	unsigned int count;
	struct gnled_color {
		u32 id;
		u32 offset;
	} list[GNLED_COLORS_MAX];
};

const char *gnled_color_name(u32 id);
int gnled_colors_parse(const struct gnled_colors *colors, const char *buf, size_t count);

#endif
