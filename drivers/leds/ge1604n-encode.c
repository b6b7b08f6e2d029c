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

#include "ge1604n-encode.h"

/* What the Raspberry Pi and the BeagleBone use: a colour byte is one word. */
#define GE1604N_COMMON_BITS	4

static __always_inline void ge1604n_put_symbols(u8 *wire, const u8 *table, unsigned int bits,
						u8 pin0, u8 pin1, u8 pin2, u8 pin3)
{
	memcpy(wire, table + pin0 * bits, bits);
	memcpy(wire + bits, table + pin1 * bits, bits);
	memcpy(wire + 2 * bits, table + pin2 * bits, bits);
	memcpy(wire + 3 * bits, table + pin3 * bits, bits);
}

static u8 *ge1604n_symbols(struct ge1604n_encoder *enc, unsigned int pixel)
{
	return enc->wire + enc->timing.latch + pixel * GE1604N_CHANNELS * enc->timing.bits;
}

/* Writes the symbols of what is shown, for @count pixels or up to the last. */
static void ge1604n_restore_symbols(struct ge1604n_encoder *enc, unsigned int first,
				    unsigned int count)
{
	unsigned int pixel, end = min(first + count, enc->length);

	for (pixel = first; pixel < end; pixel++) {
		const u8 *pin = enc->shown[pixel].channel;

		ge1604n_put_symbols(ge1604n_symbols(enc, pixel), enc->table, enc->timing.bits,
				    pin[0], pin[1], pin[2], pin[3]);
	}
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
	unsigned int value;

	for (value = 0; value < GE1604N_VALUES; value++)
		ge1604n_fill_entry(enc->table + value * enc->timing.bits, &enc->timing, value);

	ge1604n_restore_symbols(enc, 0, enc->length);
	enc->cut = enc->length;
}

/*
 * Returns one past the last pixel that changed. All it needs is in locals:
 * a byte store may alias anything, and would force a reload of each field.
 */
static __always_inline unsigned int ge1604n_update(struct ge1604n_encoder *enc,
						   const union ge1604n_pixel *picture,
						   const u8 *levels, unsigned int bits)
{
	const size_t a = enc->order[0], b = enc->order[1], c = enc->order[2], d = enc->order[3];
	union ge1604n_pixel *shown = enc->shown, *end = shown + enc->length, *last = shown;
	u8 *wire = ge1604n_symbols(enc, 0);
	const u8 *table = enc->table;

	for (; shown < end; shown++, picture++, wire += GE1604N_CHANNELS * bits) {
		const u8 *color = picture->channel;
		union ge1604n_pixel now = { {
			levels[color[a]], levels[color[b]], levels[color[c]], levels[color[d]]
		} };

		if (now.word == shown->word)
			continue;

		*shown = now;
		ge1604n_put_symbols(wire, table, bits, now.channel[0], now.channel[1],
				    now.channel[2], now.channel[3]);
		last = shown + 1;
	}

	return last - enc->shown;
}

/**
 * ge1604n_encode() - make the next frame
 * @enc: the encoder
 * @picture: the pixels
 * @levels: what to send for each value
 * @all: cover the whole chain, changed or not
 *
 * The frame ends with a latch right after the last pixel that changed.
 *
 * Return: the bytes of @enc->wire to send; 0 if nothing changed.
 */
size_t ge1604n_encode(struct ge1604n_encoder *enc, const union ge1604n_pixel *picture,
		      const u8 *levels, bool all)
{
	const struct ge1604n_timing *timing = &enc->timing;
	unsigned int pixels;

	/* The last frame's latch took the place of these. */
	ge1604n_restore_symbols(enc, enc->cut,
				DIV_ROUND_UP(timing->latch, GE1604N_CHANNELS * timing->bits));

	if (timing->bits == GE1604N_COMMON_BITS)
		pixels = ge1604n_update(enc, picture, levels, GE1604N_COMMON_BITS);
	else
		pixels = ge1604n_update(enc, picture, levels, timing->bits);

	if (all)
		pixels = enc->length;

	if (!pixels) {
		enc->cut = enc->length;
		return 0;
	}

	enc->cut = pixels;
	memset(ge1604n_symbols(enc, enc->cut), 0, timing->latch);
	return ge1604n_frame_size(timing, enc->cut);
}
