// SPDX-License-Identifier: GPL-2.0
/*
 * Measures the CPU time needed to turn the picture into SPI bytes. The program
 * prints three times in nanoseconds per pixel: for the driver's code, for a
 * bit-by-bit encoder, and for a memcpy() of the encoded frame.
 *
 * Usage: encode PIXELS CASE
 *
 * CASE 0 uses the default settings. CASE 1 adds gamma, a tinted white, a colour
 * balance, a pixel map, and a current limit that every frame reaches. CASE 2
 * also adds dither.
 */

#include <linux/kernel.h>

#include "leds/wire/wire.h"
#include "../lib/libc.h"

#define PICTURES	16
#define ROUNDS		100

/* Pixels per round. A round must take much longer than reading the clock. */
#define ROUND_PIXELS	96000

typedef void (*encode_fn)(union ge1604n_pixel *pixels);

static struct ge1604n_encoder enc = { .order = { 0, 1, 2, 3 } };
static struct ge1604n_corrections corrections;
static struct ge1604n_picture picture;
static struct ge1604n_levels levels;
static u8 *reference;

/* Performs the same computation as ge1604n_send(), without the transfer. */
static void encode_by_driver(union ge1604n_pixel *pixels)
{
	picture.pixels = pixels;
	ge1604n_levels_update(&levels, &corrections);
	ge1604n_encode(&enc, ge1604n_correct(&levels, &picture, 0, enc.next));
}

/*
 * The conventional method, for comparison: it shifts one symbol per data bit
 * into the output. It ignores the layout.
 */
static void encode_bit_by_bit(union ge1604n_pixel *pixels)
{
	const unsigned int bits = enc.timing.bits;
	const u32 zero = GENMASK(bits - 1, bits - enc.timing.high0);
	const u32 one = GENMASK(bits - 1, bits - enc.timing.high1);
	const unsigned int length = picture.length;
	unsigned int i, pin, num_bits = 0;
	u8 *out = reference;
	u32 shift_reg = 0;
	int bit;

	for (i = 0; i < length; i++) {
		for (pin = 0; pin < GE1604N_CHANNELS; pin++) {
			u8 value = levels.rounded[0][pixels[i].channel[enc.order[pin]]];

			for (bit = 7; bit >= 0; bit--) {
				shift_reg = shift_reg << bits | (value & BIT(bit) ? one : zero);
				for (num_bits += bits; num_bits >= 8; num_bits -= 8)
					*out++ = shift_reg >> (num_bits - 8);
			}
		}
	}
}

static void copy_frame(union ge1604n_pixel *pixels)
{
	memcpy(reference, enc.tx_buf, picture.length * GE1604N_CHANNELS * enc.timing.bits);
}

static double time_round(encode_fn encode, union ge1604n_pixel *pictures)
{
	unsigned int n, frames = ROUND_PIXELS / picture.length;
	long start = thread_ns();

	for (n = 0; n < frames; n++) {
		encode(pictures + n % PICTURES * picture.length);
		barrier();
	}

	return (double)(thread_ns() - start) / (frames * picture.length);
}

static void set_up(unsigned int length, int bench_case)
{
	struct ge1604n_layout layout = { .length = length, .columns = bench_case ? 10 : length };
	unsigned int i;

	ge1604n_corrections_init(&corrections);
	if (bench_case) {
		corrections.gamma = 2200;
		corrections.white_mode = GE1604N_WHITE_EXTRACT;
		corrections.white_color = (union ge1604n_pixel){ { 255, 190, 120 } };
		corrections.balance = (union ge1604n_pixel){ { 255, 200, 180, 220 } };
		corrections.limit_ma = 5 * length;
		corrections.dither = bench_case > 1;
	}

	picture.length = length;
	picture.map = calloc(length, sizeof(*picture.map));
	for (i = 0; i < length; i++)
		picture.map[i] = ge1604n_layout_chip(&layout, i);

	ge1604n_timing_fit(&enc.timing, 3289473, true);
	enc.chips = length;
	enc.table = calloc(ge1604n_table_size(&enc.timing), 1);
	enc.tx_buf = calloc(ge1604n_frame_size(&enc.timing, length), 1);
	reference = calloc(ge1604n_frame_size(&enc.timing, length), 1);
	enc.shown = calloc(length, sizeof(*enc.shown));
	enc.next = calloc(length, sizeof(*enc.next));
	ge1604n_encoder_init(&enc);
}

int main(int argc, char **argv)
{
	const encode_fn methods[] = { copy_frame, encode_by_driver, encode_bit_by_bit };
	unsigned int i, method, length = atoi(argv[1]);
	double best[] = { 1e9, 1e9, 1e9 };
	union ge1604n_pixel *pictures;
	int bench_case = atoi(argv[2]);

	set_up(length, bench_case);

	/* Every pixel changes in every frame, which is the worst case for the driver. */
	pictures = calloc(PICTURES * length, sizeof(*pictures));
	for (i = 0; i < PICTURES * length; i++)
		pictures[i].word = rand() * 2654435761U;

	/* Alternate the methods, so that a change in system load affects them equally. */
	for (i = 0; i < ROUNDS; i++) {
		for (method = 0; method < ARRAY_SIZE(methods); method++)
			best[method] = min(best[method], time_round(methods[method], pictures));
	}

	/* With the default settings, both encoders must produce the same bytes. */
	if (!bench_case && memcmp(reference, enc.tx_buf + enc.timing.latch, length * 16))
		return 1;

	printf("%f %f %f\n", best[1], best[2], best[0]);
	return 0;
}
