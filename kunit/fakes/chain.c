// SPDX-License-Identifier: GPL-2.0
/*
 * Decodes the bytes of an SPI transfer as a chain of GE1604N chips would, by
 * measuring the pulses that the bits form on the data line.
 *
 * A short high pulse is a 0, and a long high pulse is a 1. A long low period,
 * called a latch, makes the chips show their data. The limits come from the
 * datasheet. This file uses no definition from the driver.
 */

#include <linux/math64.h>
#include <linux/time64.h>

#include "chain.h"

#define LATCH_MIN_NS	300000
#define LOW_MAX_NS	20000
#define PERIOD_MIN_NS	1200
#define BITS_PER_CHIP	(GNLED_FAKE_CHAIN_PINS * BITS_PER_BYTE)

/* The array is indexed by the data bit that the pulse encodes. */
static const struct pulse {
	u32 high_min_ns;
	u32 high_max_ns;
	u32 low_min_ns;
} pulses[] = {
	{ .high_min_ns = 250, .high_max_ns = 350, .low_min_ns = 850 },
	{ .high_min_ns = 850, .high_max_ns = 950, .low_min_ns = 250 },
};

/* This structure tracks the decoder's position in a transfer. Positions count SPI bits. */
struct waveform {
	const u8 *bytes;
	bool inverted;
	size_t position;
	size_t end;
	u32 hz;
};

/* Advances to the next edge, and returns the time for which the line stayed at @level. */
static u64 measure_ns(struct waveform *wave, bool level)
{
	size_t start = wave->position;
	bool bit;

	for (; wave->position < wave->end; wave->position++) {
		bit = wave->bytes[wave->position / 8] & (0x80 >> wave->position % 8);
		if ((bit ^ wave->inverted) != level)
			break;
	}

	return DIV_ROUND_CLOSEST_ULL((u64)(wave->position - start) * NSEC_PER_SEC, wave->hz);
}

/* Returns the data bit of the next pulse, or -EINVAL after failing the test. */
static int decode_pulse(struct kunit *test, struct waveform *wave)
{
	u64 high_ns = measure_ns(wave, true);
	u64 low_ns = measure_ns(wave, false);
	bool is_last = wave->position == wave->end;
	bool low_is_valid = is_last ? low_ns >= LATCH_MIN_NS : low_ns < LOW_MAX_NS;
	int bit;

	for (bit = 0; bit < ARRAY_SIZE(pulses); bit++) {
		if (high_ns >= pulses[bit].high_min_ns && high_ns <= pulses[bit].high_max_ns &&
		    low_ns >= pulses[bit].low_min_ns && high_ns + low_ns >= PERIOD_MIN_NS &&
		    low_is_valid)
			return bit;
	}

	KUNIT_FAIL(test, "invalid %spulse at %u Hz: %llu ns high, %llu ns low",
		   is_last ? "last " : "", wave->hz, high_ns, low_ns);
	return -EINVAL;
}

/*
 * Receives one transfer whose SPI clock rate is @hz. Each chip keeps 32 bits,
 * with the most significant bit of its first pin first. The chips beyond the
 * end of the data keep their levels.
 */
void gnled_fake_chain_receive(struct gnled_fake_chain *chain, const u8 *bytes, size_t len, u32 hz)
{
	struct waveform wave = {
		.bytes = bytes,
		.inverted = chain->inverted,
		.end = len * BITS_PER_BYTE,
		.hz = hz,
	};
	u64 latch_ns = measure_ns(&wave, false);
	u8 *levels = (u8 *)chain->levels;
	unsigned int count;
	int bit;

	if (wave.position == wave.end)
		return;

	/* The line may be high between transfers, so a latch must also precede the data. */
	KUNIT_EXPECT_GE(chain->test, latch_ns, LATCH_MIN_NS);

	for (count = 0; wave.position < wave.end; count++) {
		bit = decode_pulse(chain->test, &wave);
		if (bit < 0)
			return;

		if (count / 8 < sizeof(chain->levels))
			levels[count / 8] = levels[count / 8] << 1 | bit;
	}

	KUNIT_EXPECT_EQ_MSG(chain->test, count % BITS_PER_CHIP, 0, "a frame ends within a chip");
	chain->frame_chips = count / BITS_PER_CHIP;
	chain->frames++;
}

/* Returns the levels of the first @chips chips in hex, such as "ff800000 00000000". */
const char *gnled_fake_chain_levels(const struct gnled_fake_chain *chain, unsigned int chips)
{
	char *levels = gnled_test_string(chain->test);
	unsigned int chip;

	for (chip = 0; chip < chips; chip++)
		gnled_test_append(levels, " ", "%4phN", chain->levels[chip]);

	return levels;
}
