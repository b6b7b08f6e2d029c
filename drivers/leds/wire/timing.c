// SPDX-License-Identifier: GPL-2.0
/* Fits the datasheet's pulse windows to an SPI clock. */

#include <linux/bits.h>
#include <linux/kernel.h>
#include <linux/math64.h>
#include <linux/time64.h>

#include "wire.h"

#define GE1604N_T0L_MIN_NS	850
#define GE1604N_T1L_MIN_NS	250
#define GE1604N_PERIOD_MIN_NS	1200
#define GE1604N_LATCH_MIN_NS	300000

/* The fewest bits that last @ns. */
static unsigned int ge1604n_min_bits(u32 hz, u32 ns)
{
	return DIV_ROUND_UP_ULL((u64)hz * ns, NSEC_PER_SEC);
}

/* The bits nearest the middle of a window, or 0 if those miss it. */
static unsigned int ge1604n_pulse_bits(u32 hz, u32 min_ns, u32 max_ns)
{
	u64 bits = DIV_ROUND_CLOSEST_ULL((u64)hz * ((min_ns + max_ns) / 2), NSEC_PER_SEC);

	if (bits * NSEC_PER_SEC < (u64)hz * min_ns || bits * NSEC_PER_SEC > (u64)hz * max_ns)
		return 0;

	return bits;
}

/* One byte more than the minimum: the first may start with a glitch. */
unsigned int ge1604n_timing_latch(u32 hz)
{
	return DIV_ROUND_UP(ge1604n_min_bits(hz, GE1604N_LATCH_MIN_NS), BITS_PER_BYTE) + 1;
}

unsigned int ge1604n_timing_ns(const struct ge1604n_timing *timing, unsigned int bits)
{
	return DIV_ROUND_CLOSEST_ULL((u64)bits * NSEC_PER_SEC, timing->hz);
}

/**
 * ge1604n_timing_fit() - find the shortest symbols that are in spec at a rate
 * @timing: the result
 * @hz: the SPI clock
 * @ends_low: lengthen the symbols until every byte ends low
 *
 * Return: whether there are any.
 */
bool ge1604n_timing_fit(struct ge1604n_timing *timing, u32 hz, bool ends_low)
{
	unsigned int high0 = ge1604n_pulse_bits(hz, GE1604N_T0H_MIN_NS, GE1604N_T0H_MAX_NS);
	unsigned int high1 = ge1604n_pulse_bits(hz, GE1604N_T1H_MIN_NS, GE1604N_T1H_MAX_NS);
	unsigned int bits, unit;

	if (!high0 || !high1 || hz > GE1604N_RATE_MAX_HZ)
		return false;

	bits = max3(ge1604n_min_bits(hz, GE1604N_PERIOD_MIN_NS),
		    high0 + ge1604n_min_bits(hz, GE1604N_T0L_MIN_NS),
		    high1 + ge1604n_min_bits(hz, GE1604N_T1L_MIN_NS));

	/* Every byte ends low if each pulse starts, and ends, within one nibble or byte. */
	unit = high1 < 4 ? 4 : BITS_PER_BYTE;
	if (ends_low) {
		if (high1 >= unit)
			return false;
		bits = roundup(bits, unit);
	}

	*timing = (struct ge1604n_timing){
		.hz = hz,
		.bits = bits,
		.high0 = high0,
		.high1 = high1,
		.ends_low = high1 < unit && !(bits % unit),
		.latch = ge1604n_timing_latch(hz),
	};
	return bits <= GE1604N_SYMBOL_MAX;
}
