// SPDX-License-Identifier: GPL-2.0
/*
 * Turns a picture into the bytes for the SPI controller, by table and only
 * where it changed.
 *
 * The chips read return-to-zero pulses. Each data bit becomes a symbol: a run
 * of high SPI bits, and then low ones. With four SPI bits of 303 ns:
 *
 *	data bit        0               1
 *	                 ___             ___________
 *	MOSI        ____|   |___________|           |___
 *	SPI bits          1   0   0   0   1   1   1   0
 *
 * A frame has 32 symbols for each chip, the nearest chip's first. A latch of at
 * least 300 us of low stands on each side, and makes the chips show their data.
 *
 *	| latch | chip 0: pins 0 to 3 | chip 1 | ... | latch |
 */

#include <linux/bits.h>
#include <linux/kernel.h>
#include <linux/string.h>

#include "encode.h"

/* What the Raspberry Pi and the BeagleBone use: a colour byte is one word. */
#define GE1604N_COMMON_BITS	4

static __always_inline void ge1604n_put_symbols(u8 *wire, const size_t *offset, const u8 *table,
						unsigned int bits, union ge1604n_pixel pixel)
{
	memcpy(wire + offset[GE1604N_RED], table + pixel.channel[GE1604N_RED] * bits, bits);
	memcpy(wire + offset[GE1604N_GREEN], table + pixel.channel[GE1604N_GREEN] * bits, bits);
	memcpy(wire + offset[GE1604N_BLUE], table + pixel.channel[GE1604N_BLUE] * bits, bits);
	memcpy(wire + offset[GE1604N_WHITE], table + pixel.channel[GE1604N_WHITE] * bits, bits);
}

static u8 *ge1604n_symbols(struct ge1604n_encoder *enc, unsigned int chip)
{
	return enc->wire + enc->timing.latch + chip * GE1604N_CHANNELS * enc->timing.bits;
}

/* Writes the symbols of what is shown, for @count chips or up to the last. */
static void ge1604n_restore_symbols(struct ge1604n_encoder *enc, unsigned int first,
				    unsigned int count)
{
	unsigned int chip, end = min(first + count, ge1604n_chips(&enc->layout));

	for (chip = first; chip < end; chip++)
		ge1604n_put_symbols(ge1604n_symbols(enc, chip), enc->offset, enc->table,
				    enc->timing.bits, enc->shown[chip]);
}

/* Sets the high SPI bits among the eight symbols of a byte. */
static void ge1604n_fill_entry(u8 *entry, const struct ge1604n_timing *timing, u8 value)
{
	unsigned int symbol, high, i, at;

	for (symbol = 0; symbol < BITS_PER_BYTE; symbol++) {
		high = (value & (0x80 >> symbol)) ? timing->high1 : timing->high0;

		for (i = 0; i < high; i++) {
			at = symbol * timing->bits + i;
			entry[at / BITS_PER_BYTE] |= 0x80 >> (at % BITS_PER_BYTE);
		}
	}
}

/* Fills the table and encodes a dark chain. The buffers must be zeroed. */
void ge1604n_encoder_init(struct ge1604n_encoder *enc)
{
	unsigned int value, pin;

	for (value = 0; value < GE1604N_VALUES; value++)
		ge1604n_fill_entry(enc->table + value * enc->timing.bits, &enc->timing, value);

	for (pin = 0; pin < GE1604N_CHANNELS; pin++)
		enc->offset[enc->layout.order[pin]] = pin * enc->timing.bits;

	enc->cut = ge1604n_chips(&enc->layout);
	ge1604n_restore_symbols(enc, 0, enc->cut);
}

/**
 * struct ge1604n_run - the chips of one row, and the pixels that they show
 * @chip: the nearest of the chips
 * @pixel: its pixel
 * @step: to the next chip's pixel, 1 or -1
 */
struct ge1604n_run {
	unsigned int chip;
	const union ge1604n_pixel *pixel;
	int step;
};

/* The @nth row along the wire. */
static struct ge1604n_run ge1604n_nth_run(const struct ge1604n_layout *layout,
					  const union ge1604n_pixel *picture, unsigned int nth)
{
	struct ge1604n_run run = { .chip = layout->skip + nth * layout->columns, .step = 1 };
	unsigned int row = nth;

	if (layout->reversed) {
		row = layout->length / layout->columns - 1 - nth;
		run.step = -1;
	}

	if (row % 2)
		run.step = -run.step;

	run.pixel = &picture[row * layout->columns];
	if (run.step < 0)
		run.pixel += layout->columns - 1;

	return run;
}

/*
 * Returns one past the last chip that changed, or 0. All it needs is in locals:
 * a byte store may alias anything, and would force a reload of each field.
 */
static __always_inline unsigned int ge1604n_update(struct ge1604n_encoder *enc,
						   struct ge1604n_run run,
						   const struct ge1604n_levels *levels,
						   bool extract_white, unsigned int bits)
{
	const size_t offset[] = { enc->offset[0], enc->offset[1], enc->offset[2], enc->offset[3] };
	union ge1604n_pixel *shown = &enc->shown[run.chip];
	union ge1604n_pixel *end = shown + enc->layout.columns;
	union ge1604n_pixel *last = enc->shown;
	u8 *wire = ge1604n_symbols(enc, run.chip);
	const u8 *table = enc->table;
	union ge1604n_pixel now;

	for (; shown < end; shown++, run.pixel += run.step, wire += GE1604N_CHANNELS * bits) {
		now = ge1604n_correct(levels, run.pixel, extract_white);
		if (now.word == shown->word)
			continue;

		*shown = now;
		ge1604n_put_symbols(wire, offset, table, bits, now);
		last = shown + 1;
	}

	return last - enc->shown;
}

/* The common cases get loops of their own, with the choices as constants. */
static unsigned int ge1604n_update_run(struct ge1604n_encoder *enc, struct ge1604n_run run,
				       const struct ge1604n_levels *levels)
{
	if (enc->timing.bits != GE1604N_COMMON_BITS)
		return ge1604n_update(enc, run, levels, levels->extract_white, enc->timing.bits);

	if (levels->extract_white)
		return ge1604n_update(enc, run, levels, true, GE1604N_COMMON_BITS);

	return ge1604n_update(enc, run, levels, false, GE1604N_COMMON_BITS);
}

/**
 * ge1604n_encode() - make the next frame
 * @enc: the encoder
 * @picture: the pixels
 * @levels: what to send for them
 * @all: cover the whole chain, changed or not
 *
 * The frame ends with a latch right after the last chip that changed.
 *
 * Return: the bytes of @enc->wire to send; 0 if nothing changed.
 */
size_t ge1604n_encode(struct ge1604n_encoder *enc, const union ge1604n_pixel *picture,
		      const struct ge1604n_levels *levels, bool all)
{
	const struct ge1604n_timing *timing = &enc->timing;
	const struct ge1604n_layout *layout = &enc->layout;
	unsigned int row, rows = layout->length / layout->columns;
	unsigned int changed, chips = 0;

	/* The last frame's latch took the place of these. */
	ge1604n_restore_symbols(enc, enc->cut,
				DIV_ROUND_UP(timing->latch, GE1604N_CHANNELS * timing->bits));

	for (row = 0; row < rows; row++) {
		changed = ge1604n_update_run(enc, ge1604n_nth_run(layout, picture, row), levels);
		chips = max(chips, changed);
	}

	if (all)
		chips = ge1604n_chips(layout);

	if (!chips) {
		enc->cut = ge1604n_chips(layout);
		return 0;
	}

	enc->cut = chips;
	memset(ge1604n_symbols(enc, enc->cut), 0, timing->latch);
	return ge1604n_frame_size(timing, enc->cut);
}
