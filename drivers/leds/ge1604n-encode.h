/* SPDX-License-Identifier: GPL-2.0 */
#ifndef GE1604N_ENCODE_H
#define GE1604N_ENCODE_H

#include <linux/types.h>

#include "ge1604n-timing.h"

#define GE1604N_CHANNELS	4
#define GE1604N_VALUES		256

/* In the picture R, G, B, W; once corrected, the pins in the order they are sent. */
union ge1604n_pixel {
	u8 channel[GE1604N_CHANNELS];
	u32 word;
};

/**
 * struct ge1604n_encoder - a chain's frame, kept encoded
 * @timing: the symbols
 * @length: the pixels
 * @order: the colour that is wired to each pin
 * @table: the symbols of each byte value
 * @wire: a latch, the symbols of @shown, and a latch
 * @shown: the corrected pixels whose symbols are in @wire
 * @cut: the pixel where the last frame's closing latch was put
 */
struct ge1604n_encoder {
	struct ge1604n_timing timing;
	unsigned int length;
	u8 order[GE1604N_CHANNELS];
	u8 *table;
	u8 *wire;
	union ge1604n_pixel *shown;
	unsigned int cut;
};

static inline size_t ge1604n_table_size(const struct ge1604n_timing *timing)
{
	return GE1604N_VALUES * timing->bits;
}

static inline size_t ge1604n_frame_size(const struct ge1604n_timing *timing,
					unsigned int pixels)
{
	return 2 * timing->latch + pixels * GE1604N_CHANNELS * timing->bits;
}

void ge1604n_encoder_init(struct ge1604n_encoder *enc);
size_t ge1604n_encode(struct ge1604n_encoder *enc, const union ge1604n_pixel *picture,
		      const u8 *levels, bool all);

#endif
