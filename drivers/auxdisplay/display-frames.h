/* SPDX-License-Identifier: GPL-2.0 */
#ifndef GNLED_DISPLAY_FRAMES_H
#define GNLED_DISPLAY_FRAMES_H

#include <linux/types.h>

#define GNLED_GRIDS	16
#define GNLED_SEGMENTS	8
#define GNLED_LEVELS	8

/* The data mode, six runs of RAM with two bytes between each, the control. */
#define GNLED_FRAMES_MAX	8

/* All that a chip holds. Brightness 0 is off. */
struct gnled_state {
	u8 ram[GNLED_GRIDS];
	u8 brightness;
};

struct gnled_frame {
	u8 len;
	u8 bytes[1 + GNLED_GRIDS];
};

unsigned int gnled_plan_frames(const struct gnled_state *from,
			       const struct gnled_state *to,
			       struct gnled_frame *frames);

#endif
