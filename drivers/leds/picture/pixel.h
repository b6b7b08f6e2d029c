/* SPDX-License-Identifier: GPL-2.0 */
#ifndef GE1604N_PIXEL_H
#define GE1604N_PIXEL_H

#include <linux/types.h>

#define GE1604N_VALUES	256

enum ge1604n_channel {
	GE1604N_RED,
	GE1604N_GREEN,
	GE1604N_BLUE,
	GE1604N_WHITE,
	GE1604N_CHANNELS
};

/* The colours of one chip, whichever of its pins they are wired to. */
union ge1604n_pixel {
	u8 channel[GE1604N_CHANNELS];
	u32 word;
};

#endif
