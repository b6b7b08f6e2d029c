// SPDX-License-Identifier: GPL-2.0
/* Turns a picture into return-to-zero symbols, by table and only what changed. */

#include <linux/bits.h>
#include <linux/kernel.h>
#include <linux/string.h>

#include "ge1604n-encode.h"

/* What the Raspberry Pi and the BeagleBone use: a colour byte is one word. */
#define GE1604N_COMMON_BITS	4

static __always_inline void ge1604n_spell(u8 *wire, const u8 *table, unsigned int bits,
					  u8 a, u8 b, u8 c, u8 d)
{
	memcpy(wire, table + a * bits, bits);
	memcpy(wire + bits, table + b * bits, bits);
	memcpy(wire + 2 * bits, table + c * bits, bits);
	memcpy(wire + 3 * bits, table + d * bits, bits);
}

static u8 *ge1604n_symbols(struct ge1604n_encoder *enc, unsigned int pixel)
{
	return enc->wire + enc->timing.latch + pixel * GE1604N_CHANNELS * enc->timing.bits;
}

static void ge1604n_respell(struct ge1604n_encoder *enc, unsigned int from, unsigned int to)
{
	for (; from < min(to, enc->length); from++) {
		const u8 *pin = enc->shown[from].channel;

		ge1604n_spell(ge1604n_symbols(enc, from), enc->table, enc->timing.bits,
			      pin[0], pin[1], pin[2], pin[3]);
	}
}

/* Fills the table and spells a dark chain. The buffers must be zeroed. */
void ge1604n_encoder_init(struct ge1604n_encoder *enc)
{
	const struct ge1604n_timing *timing = &enc->timing;
	unsigned int value, bit, high, at;

	for (value = 0; value < GE1604N_VALUES; value++) {
		for (bit = 0; bit < BITS_PER_BYTE; bit++) {
			high = value & (0x80 >> bit) ? timing->high1 : timing->high0;
			for (at = (value * BITS_PER_BYTE + bit) * timing->bits; high--; at++)
				enc->table[at / BITS_PER_BYTE] |= 0x80 >> at % BITS_PER_BYTE;
		}
	}

	ge1604n_respell(enc, 0, enc->length);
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
		const u8 *colour = picture->channel;
		union ge1604n_pixel now = { {
			levels[colour[a]], levels[colour[b]], levels[colour[c]], levels[colour[d]]
		} };

		if (now.word == shown->word)
			continue;

		*shown = now;
		ge1604n_spell(wire, table, bits, now.channel[0], now.channel[1],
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
	ge1604n_respell(enc, enc->cut,
			enc->cut + DIV_ROUND_UP(timing->latch, GE1604N_CHANNELS * timing->bits));

	if (timing->bits == GE1604N_COMMON_BITS)
		pixels = ge1604n_update(enc, picture, levels, GE1604N_COMMON_BITS);
	else
		pixels = ge1604n_update(enc, picture, levels, timing->bits);

	enc->cut = pixels && !all ? pixels : enc->length;
	if (!pixels && !all)
		return 0;

	memset(ge1604n_symbols(enc, enc->cut), 0, timing->latch);
	return ge1604n_frame_size(timing, enc->cut);
}
