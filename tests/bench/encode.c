// SPDX-License-Identifier: GPL-2.0
/*
 * Prints the CPU's ns a pixel: the driver's encoder, one that goes by bits, memcpy,
 * and all that the driver computes for a frame.
 *
 * Usage: encode PIXELS [COLUMNS]
 *
 * With COLUMNS the chain is a serpentine, and has white and balance on.
 */

#include <linux/kernel.h>

#include "leds/wire/encode.h"
#include "../lib/libc.h"

#define PICTURES	16
#define ROUNDS		50

static struct ge1604n_encoder enc = { .layout.order = { 0, 1, 2, 3 } };
static struct ge1604n_corrections corrections;
static struct ge1604n_levels levels;
static u8 *other;

static void by_table(const union ge1604n_pixel *picture)
{
	ge1604n_encode(&enc, picture, &levels, false);
}

/* The driver also makes the table of levels, and sums the current. */
static void whole_frame(const union ge1604n_pixel *picture)
{
	ge1604n_levels_init(&levels, &corrections, 255);
	by_table(picture);
	ge1604n_current_ma(enc.shown, enc.layout.length);
}

/* The usual way: one symbol for each bit, shifted into the output. It knows no layout. */
static void by_bits(const union ge1604n_pixel *picture)
{
	const unsigned int bits = enc.timing.bits;
	const u32 zero = GENMASK(bits - 1, bits - enc.timing.high0);
	const u32 one = GENMASK(bits - 1, bits - enc.timing.high1);
	const unsigned int length = enc.layout.length;
	unsigned int i, pin, held = 0;
	u8 *out = other;
	u32 spare = 0;
	int bit;

	for (i = 0; i < length; i++) {
		for (pin = 0; pin < GE1604N_CHANNELS; pin++) {
			u8 value = levels.table[0][picture[i].channel[enc.layout.order[pin]]];

			for (bit = 7; bit >= 0; bit--) {
				spare = spare << bits | (value & BIT(bit) ? one : zero);
				for (held += bits; held >= 8; held -= 8)
					*out++ = spare >> (held - 8);
			}
		}
	}
}

static void by_memcpy(const union ge1604n_pixel *picture)
{
	memcpy(other, enc.wire, enc.layout.length * GE1604N_CHANNELS * enc.timing.bits);
}

static double fastest(void (*encode)(const union ge1604n_pixel *picture),
		      const union ge1604n_pixel *pictures)
{
	long start, best = LONG_MAX;
	int round, n;

	for (round = 0; round < ROUNDS; round++) {
		start = thread_ns();
		for (n = 0; n < 8 * PICTURES; n++) {
			encode(pictures + n % PICTURES * enc.layout.length);
			barrier();
		}
		best = min(best, thread_ns() - start);
	}

	return (double)best / (8 * PICTURES * enc.layout.length);
}

int main(int argc, char **argv)
{
	unsigned int i, length = atoi(argv[1]);
	union ge1604n_pixel *pictures;
	bool plain = argc == 2;
	double table, bits;

	enc.layout.length = length;
	enc.layout.columns = length;
	ge1604n_corrections_init(&corrections);
	if (!plain) {
		enc.layout.columns = atoi(argv[2]);
		corrections.white_mode = GE1604N_WHITE_EXTRACT;
		corrections.balance = (union ge1604n_pixel){ { 255, 200, 180, 220 } };
	}

	ge1604n_timing_fit(&enc.timing, 3289473, true);
	enc.table = calloc(ge1604n_table_size(&enc.timing), 1);
	enc.wire = calloc(ge1604n_frame_size(&enc.timing, length), 1);
	other = calloc(ge1604n_frame_size(&enc.timing, length), 1);
	enc.shown = calloc(length, sizeof(*enc.shown));
	pictures = calloc(PICTURES * length, sizeof(*pictures));
	ge1604n_encoder_init(&enc);
	ge1604n_levels_init(&levels, &corrections, 255);

	/* Every pixel changes in every frame: the worst case for the driver. */
	for (i = 0; i < PICTURES * length; i++)
		pictures[i].word = rand() * 2654435761U;

	table = fastest(by_table, pictures);
	bits = fastest(by_bits, pictures);
	if (plain && memcmp(other, enc.wire + enc.timing.latch, length * 16))
		return 1;

	printf("%f %f %f %f\n", table, bits, fastest(by_memcpy, pictures),
	       fastest(whole_frame, pictures));
	return 0;
}
