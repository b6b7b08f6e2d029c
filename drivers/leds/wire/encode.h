/* SPDX-License-Identifier: GPL-2.0 */
#ifndef GE1604N_ENCODE_H
#define GE1604N_ENCODE_H

#include <linux/types.h>

#include "../picture/levels.h"
#include "timing.h"

/**
 * struct ge1604n_layout - which chip shows which pixel, and on which pins
 * @length: the pixels
 * @skip: the chips before them, which stay dark
 * @columns: the pixels in a row, which divides @length. Every second row is
 *	wired backwards. A plain strip is one row.
 * @reversed: pixel 0 is the last chip
 * @order: the colour that is wired to each pin
 */
struct ge1604n_layout {
	u32 length;
	u32 skip;
	u32 columns;
	bool reversed;
	u8 order[GE1604N_CHANNELS];
};

/**
 * struct ge1604n_encoder - a chain's frame, kept encoded
 * @timing: the symbols
 * @layout: the chips
 * @offset: where each colour's symbols are among those of a chip
 * @table: the symbols of each byte value
 * @wire: a latch, the symbols of @shown, and a latch
 * @shown: the corrected colours of each chip, whose symbols are in @wire
 * @cut: the chip where the last frame's closing latch was put
 */
struct ge1604n_encoder {
	struct ge1604n_timing timing;
	struct ge1604n_layout layout;
	size_t offset[GE1604N_CHANNELS];
	u8 *table;
	u8 *wire;
	union ge1604n_pixel *shown;
	unsigned int cut;
};

static inline unsigned int ge1604n_chips(const struct ge1604n_layout *layout)
{
	return layout->skip + layout->length;
}

static inline size_t ge1604n_table_size(const struct ge1604n_timing *timing)
{
	return GE1604N_VALUES * timing->bits;
}

static inline size_t ge1604n_frame_size(const struct ge1604n_timing *timing,
					unsigned int chips)
{
	return 2 * timing->latch + chips * GE1604N_CHANNELS * timing->bits;
}

void ge1604n_encoder_init(struct ge1604n_encoder *enc);
size_t ge1604n_encode(struct ge1604n_encoder *enc, const union ge1604n_pixel *picture,
		      const struct ge1604n_levels *levels, bool all);

#endif
