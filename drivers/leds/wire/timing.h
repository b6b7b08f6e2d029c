/* SPDX-License-Identifier: GPL-2.0 */
#ifndef GE1604N_TIMING_H
#define GE1604N_TIMING_H

#include <linux/types.h>

#define GE1604N_T0H_MIN_NS	250
#define GE1604N_T0H_MAX_NS	350
#define GE1604N_T1H_MIN_NS	850
#define GE1604N_T1H_MAX_NS	950

/* Below this, three SPI bits are too long for a 1, and two are too short or too long. */
#define GE1604N_RATE_MIN_HZ	3157895
#define GE1604N_RATE_MAX_HZ	16000000

/* 1200 ns at the highest rate. */
#define GE1604N_SYMBOL_MAX	20

/**
 * struct ge1604n_timing - the symbols: how SPI bits make a data bit
 * @hz: the SPI clock
 * @bits: SPI bits for each data bit, and so bytes for each colour byte
 * @high0: those of them that are high in a 0
 * @high1: and in a 1
 * @ends_low: every byte does, so a pause between bytes widens no pulse
 * @latch: the bytes of zeros that make a latch
 */
struct ge1604n_timing {
	u32 hz;
	u8 bits;
	u8 high0;
	u8 high1;
	bool ends_low;
	unsigned int latch;
};

bool ge1604n_timing_fit(struct ge1604n_timing *timing, u32 hz, bool ends_low);
unsigned int ge1604n_timing_latch(u32 hz);
unsigned int ge1604n_timing_ns(const struct ge1604n_timing *timing, unsigned int bits);

#endif
