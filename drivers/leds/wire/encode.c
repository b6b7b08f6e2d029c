// SPDX-License-Identifier: GPL-2.0
/*
 * Turns the chips' levels into the bytes for the SPI controller, by table and
 * only where they changed.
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
 *
 * For a level shifter that inverts, every bit is inverted, the latches' too.
 */

#include <linux/bits.h>
#include <linux/kernel.h>
#include <linux/string.h>

#include "wire.h"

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
	unsigned int chip, end = min(first + count, enc->chips);

	for (chip = first; chip < end; chip++)
		ge1604n_put_symbols(ge1604n_symbols(enc, chip), enc->offset, enc->table,
				    enc->timing.bits, enc->shown[chip]);
}

/* Flips the high SPI bits among the eight symbols of a byte, which start low. */
static void ge1604n_fill_entry(u8 *entry, const struct ge1604n_timing *timing, u8 value)
{
	unsigned int symbol, high, i, pos;

	for (symbol = 0; symbol < BITS_PER_BYTE; symbol++) {
		high = (value & (0x80 >> symbol)) ? timing->high1 : timing->high0;

		for (i = 0; i < high; i++) {
			pos = symbol * timing->bits + i;
			entry[pos / BITS_PER_BYTE] ^= 0x80 >> (pos % BITS_PER_BYTE);
		}
	}
}

/* Fills the table and encodes a dark chain. The levels must be zeroed. */
void ge1604n_encoder_init(struct ge1604n_encoder *enc)
{
	unsigned int value, pin;

	memset(enc->table, enc->low, ge1604n_table_size(&enc->timing));
	memset(enc->wire, enc->low, enc->timing.latch);

	for (value = 0; value < GE1604N_VALUES; value++)
		ge1604n_fill_entry(enc->table + value * enc->timing.bits, &enc->timing, value);

	for (pin = 0; pin < GE1604N_CHANNELS; pin++)
		enc->offset[enc->order[pin]] = pin * enc->timing.bits;

	enc->latch_chip = enc->chips;
	ge1604n_restore_symbols(enc, 0, enc->latch_chip);
}

/*
 * Returns one past the last chip that changed, or 0. All it needs is in locals:
 * a byte store may alias anything, and would force a reload of each field.
 */
static __always_inline unsigned int ge1604n_encode_changes(struct ge1604n_encoder *enc,
							   unsigned int bits)
{
	const size_t offset[] = { enc->offset[0], enc->offset[1], enc->offset[2], enc->offset[3] };
	const union ge1604n_pixel *shown = enc->shown, *next = enc->next;
	unsigned int chip, chips = enc->chips, changed = 0;
	u8 *wire = ge1604n_symbols(enc, 0);
	const u8 *table = enc->table;

	for (chip = 0; chip < chips; chip++, wire += GE1604N_CHANNELS * bits) {
		if (next[chip].word == shown[chip].word)
			continue;

		ge1604n_put_symbols(wire, offset, table, bits, next[chip]);
		changed = chip + 1;
	}

	return changed;
}

/**
 * ge1604n_encode() - make the next frame
 * @enc: the encoder, with the new levels in its spare
 * @min_chips: the chips to cover, changed or not
 *
 * The frame ends with a latch right after the last chip that it needs.
 *
 * Return: the bytes of @enc->wire to send; 0 if it needs no chip.
 */
size_t ge1604n_encode(struct ge1604n_encoder *enc, unsigned int min_chips)
{
	const struct ge1604n_timing *timing = &enc->timing;
	unsigned int chips;

	/* The last frame's latch took the place of these. */
	ge1604n_restore_symbols(enc, enc->latch_chip,
				DIV_ROUND_UP(timing->latch, GE1604N_CHANNELS * timing->bits));

	/* The common case gets a loop of its own, with its size as a constant. */
	if (timing->bits == GE1604N_COMMON_BITS)
		chips = ge1604n_encode_changes(enc, GE1604N_COMMON_BITS);
	else
		chips = ge1604n_encode_changes(enc, timing->bits);
	swap(enc->shown, enc->next);

	chips = max(chips, min_chips);
	if (!chips) {
		enc->latch_chip = enc->chips;
		return 0;
	}

	enc->latch_chip = chips;
	memset(ge1604n_symbols(enc, enc->latch_chip), enc->low, timing->latch);
	return ge1604n_frame_size(timing, enc->latch_chip);
}
