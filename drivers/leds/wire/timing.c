// SPDX-License-Identifier: GPL-2.0
/* Computes symbols that meet the datasheet's pulse timing at a given SPI rate. */

#include <linux/bits.h>
#include <linux/kernel.h>
#include <linux/math64.h>
#include <linux/time64.h>

#include "wire.h"

/* The datasheet's minimum times: low in a 0, low in a 1, a data bit and a latch. */
#define GE1604N_T0L_MIN_NS	850
#define GE1604N_T1L_MIN_NS	250
#define GE1604N_PERIOD_MIN_NS	1200
#define GE1604N_LATCH_MIN_NS	300000

/* Returns the smallest number of SPI bits that lasts at least @ns. */
static unsigned int ge1604n_min_bits(u32 hz, u32 ns)
{
	return DIV_ROUND_UP_ULL((u64)hz * ns, NSEC_PER_SEC);
}

/*
 * Returns the number of SPI bits whose duration is nearest to the middle of the
 * range, or 0 if that duration is outside the range.
 */
static unsigned int ge1604n_pulse_bits(u32 hz, u32 min_ns, u32 max_ns)
{
	u64 bits = DIV_ROUND_CLOSEST_ULL((u64)hz * ((min_ns + max_ns) / 2), NSEC_PER_SEC);

	if (bits * NSEC_PER_SEC < (u64)hz * min_ns || bits * NSEC_PER_SEC > (u64)hz * max_ns)
		return 0;

	return bits;
}

/**
 * ge1604n_timing_latch() - compute the length of a latch
 * @hz: SPI clock rate
 *
 * The latch is one byte longer than the datasheet requires, because MOSI may
 * glitch during the first byte of a transfer.
 *
 * Context: Any context.
 * Return: the length in bytes.
 */
unsigned int ge1604n_timing_latch(u32 hz)
{
	return DIV_ROUND_UP(ge1604n_min_bits(hz, GE1604N_LATCH_MIN_NS), BITS_PER_BYTE) + 1;
}
EXPORT_SYMBOL_IF_KUNIT(ge1604n_timing_latch);

/**
 * ge1604n_timing_ns() - compute the duration of a number of SPI bits
 * @timing: the encoding, which gives the SPI clock rate
 * @bits: number of SPI bits
 *
 * Context: Any context.
 * Return: the duration, rounded to the nearest nanosecond.
 */
unsigned int ge1604n_timing_ns(const struct ge1604n_timing *timing, unsigned int bits)
{
	return DIV_ROUND_CLOSEST_ULL((u64)bits * NSEC_PER_SEC, timing->hz);
}
EXPORT_SYMBOL_IF_KUNIT(ge1604n_timing_ns);

/**
 * ge1604n_timing_fit() - find the shortest valid symbols for an SPI rate
 * @timing: receives the encoding. It is valid only on success.
 * @hz: SPI clock rate
 * @ends_low: lengthen the symbols so that every SPI byte ends with a low bit
 *
 * Context: Any context.
 * Return: true if the datasheet's timing can be met at this rate.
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

	/*
	 * Every byte ends low if each symbol starts on a nibble or byte
	 * boundary and its pulse is shorter than that unit.
	 */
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
EXPORT_SYMBOL_IF_KUNIT(ge1604n_timing_fit);
