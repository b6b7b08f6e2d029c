/* SPDX-License-Identifier: GPL-2.0 */
#ifndef GNLED_FRAMES_H
#define GNLED_FRAMES_H

#include <linux/types.h>

#include "../chip.h"

/* An update is at most the data mode, six runs of RAM and the control command. */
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
