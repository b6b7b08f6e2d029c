// SPDX-License-Identifier: GPL-2.0
/*
 * Encodes the chips' levels as bytes for the SPI controller. The encoder uses a
 * lookup table, and encodes only the chips whose levels changed.
 *
 * The chips read return-to-zero pulses. Each data bit becomes a symbol: a run
 * of high SPI bits followed by low bits. With four SPI bits of 303 ns:
 *
 *	data bit        0               1
 *	                 ___             ___________
 *	MOSI        ____|   |___________|           |___
 *	SPI bits          1   0   0   0   1   1   1   0
 *
 * A frame has 32 symbols for each chip, starting with the nearest chip. The
 * latch after the symbols makes the chips show their data. The latch before
 * them is needed because MOSI may be high while the bus is idle.
 *
 *	| latch | chip 0: pins 0 to 3 | chip 1 | ... | latch |
 *
 * For an inverting level shifter, every bit is inverted, including the latches.
 */

#include <linux/bits.h>
#include <linux/kernel.h>
#include <linux/string.h>

#include "wire.h"

/*
 * The symbol length on the Raspberry Pi and the BeagleBone. One level is then
 * encoded as 32 bits, which the CPU can copy in one operation.
 */
#define GE1604N_COMMON_BITS	4

static __always_inline void ge1604n_put_symbols(u8 *wire, const size_t *offset, const u8 *table,
						unsigned int bits, union ge1604n_pixel pixel)
{
	memcpy(wire + offset[GE1604N_RED], table + pixel.channel[GE1604N_RED] * bits, bits);
	memcpy(wire + offset[GE1604N_GREEN], table + pixel.channel[GE1604N_GREEN] * bits, bits);
	memcpy(wire + offset[GE1604N_BLUE], table + pixel.channel[GE1604N_BLUE] * bits, bits);
	memcpy(wire + offset[GE1604N_WHITE], table + pixel.channel[GE1604N_WHITE] * bits, bits);
}

/* Returns the position of a chip's symbols in the transmit buffer. */
static u8 *ge1604n_symbols(struct ge1604n_encoder *enc, unsigned int chip)
{
	return enc->tx_buf + enc->timing.latch + chip * GE1604N_CHANNELS * enc->timing.bits;
}

/* Encodes @enc->shown again for @count chips, or up to the end of the chain. */
static void ge1604n_restore_symbols(struct ge1604n_encoder *enc, unsigned int first,
				    unsigned int count)
{
	unsigned int chip, end = min(first + count, enc->chips);

	for (chip = first; chip < end; chip++)
		ge1604n_put_symbols(ge1604n_symbols(enc, chip), enc->offset, enc->table,
				    enc->timing.bits, enc->shown[chip]);
}

/*
 * Fills the table entry for @value. The entry must be all low on entry.
 * Toggling the bits of each pulse then works for both polarities.
 */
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

/**
 * ge1604n_encoder_init() - fill the table and encode an all-dark frame
 * @enc: the encoder. The caller sets timing, low, chips and order, and
 *	allocates table, wire, shown and next. The last two must be zeroed.
 *
 * Context: Any context.
 */
void ge1604n_encoder_init(struct ge1604n_encoder *enc)
{
	unsigned int value, pin;

	memset(enc->table, enc->low, ge1604n_table_size(&enc->timing));
	memset(enc->tx_buf, enc->low, enc->timing.latch);

	for (value = 0; value < GE1604N_VALUES; value++)
		ge1604n_fill_entry(enc->table + value * enc->timing.bits, &enc->timing, value);

	for (pin = 0; pin < GE1604N_CHANNELS; pin++)
		enc->offset[enc->order[pin]] = pin * enc->timing.bits;

	enc->latch_chip = enc->chips;
	ge1604n_restore_symbols(enc, 0, enc->latch_chip);
}
EXPORT_SYMBOL_IF_KUNIT(ge1604n_encoder_init);

/*
 * Encodes the chips whose levels changed. Returns the number of chips up to and
 * including the last changed one, or 0 if none changed.
 *
 * The loop uses only local variables. A byte store may alias anything, so the
 * compiler would otherwise reload the members of @enc for every chip.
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
 * ge1604n_encode() - encode the next frame
 * @enc: the encoder, with the new levels in @enc->next
 * @min_chips: number of chips that the frame must include even if they did not
 *	change
 *
 * The frame ends after the last chip that it has to include, and the chips
 * beyond it keep their levels. On return, @enc->shown has the new levels and
 * @enc->next has the previous ones.
 *
 * Context: Any context.
 * Return: the number of bytes of @enc->tx_buf to send, or 0 if there is nothing
 * to send.
 */
size_t ge1604n_encode(struct ge1604n_encoder *enc, unsigned int min_chips)
{
	const struct ge1604n_timing *timing = &enc->timing;
	unsigned int chips;

	/* Restore the symbols that the last frame's closing latch overwrote. */
	ge1604n_restore_symbols(enc, enc->latch_chip,
				DIV_ROUND_UP(timing->latch, GE1604N_CHANNELS * timing->bits));

	/* A constant symbol length lets the compiler optimise the common case. */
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
EXPORT_SYMBOL_IF_KUNIT(ge1604n_encode);
