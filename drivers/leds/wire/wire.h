/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The wire layer: from the levels of each chip to pulses on an SPI bus.
 *
 * The GE1604N has one data input and no clock. It reads a short high pulse as a
 * 0 and a long high pulse as a 1. The driver generates these pulses on the MOSI
 * line of an SPI controller; encode.c shows the waveform.
 *
 * - A "symbol" is the group of SPI bits that encodes one data bit.
 * - A "latch" is a low period of at least 300 us, which datasheets also call
 *   the reset. It makes the chips show the data that they have received.
 * - A "frame" is one SPI transfer: a latch, the symbols for one or more chips,
 *   and another latch.
 * - A "slow frame" is a frame that took so long that the SPI clock may have
 *   dropped; see bus.c.
 *
 * Only bus.c and rate.c access the SPI controller. encode.c and timing.c only
 * compute, so the tests can also build them as a host program.
 */
#ifndef GE1604N_WIRE_H
#define GE1604N_WIRE_H

#include <linux/types.h>

#include "../picture/picture.h"

/* The datasheet's limits for the high time of a 0 (T0H) and of a 1 (T1H). */
#define GE1604N_T0H_MIN_NS	250
#define GE1604N_T0H_MAX_NS	350
#define GE1604N_T1H_MIN_NS	850
#define GE1604N_T1H_MAX_NS	950

/*
 * The high pulse of a 1 needs at least three SPI bits: at the rates where two
 * bits would fit T1H, one bit is too long for T0H. The minimum rate is
 * therefore the one at which three bits last the maximum T1H.
 */
#define GE1604N_RATE_MIN_HZ	3157895
#define GE1604N_RATE_MAX_HZ	16000000

/* The longest symbol, in SPI bits: the 1200 ns period at the highest rate. */
#define GE1604N_SYMBOL_MAX	20

struct spi_device;

/**
 * struct ge1604n_timing - how data bits are encoded at one SPI rate
 * @hz: SPI clock rate
 * @bits: SPI bits per symbol, which is also the number of SPI bytes per level
 * @high0: number of high SPI bits in the symbol for a 0
 * @high1: number of high SPI bits in the symbol for a 1
 * @ends_low: every SPI byte ends with a low bit, so a gap between bytes does
 *	not lengthen a pulse
 * @latch: length of a latch in bytes
 */
struct ge1604n_timing {
	u32 hz;
	u8 bits;
	u8 high0;
	u8 high1;
	bool ends_low;
	unsigned int latch;
};

/**
 * struct ge1604n_encoder - the encoded frame, which is updated incrementally
 * @timing: the encoding
 * @low: SPI byte that keeps the chips' input low: 0, or 0xff with an inverting
 *	level shifter
 * @chips: number of chips, including those that show no pixel
 * @order: the channel that is wired to each pin
 * @offset: byte offset of each channel within the symbols of one chip
 * @table: encoded symbols for each of the 256 levels
 * @tx_buf: transmit buffer, with a latch, the symbols of @shown and another latch
 * @shown: levels of each chip in the most recently encoded frame
 * @next: levels for the next frame, filled in by the caller. ge1604n_encode()
 *	swaps this pointer with @shown.
 * @latch_chip: first chip whose symbols in @tx_buf were overwritten by the
 *	closing latch of the last frame, or @chips if none were
 */
struct ge1604n_encoder {
	struct ge1604n_timing timing;
	u8 low;
	unsigned int chips;
	u8 order[GE1604N_CHANNELS];
	size_t offset[GE1604N_CHANNELS];
	u8 *table;
	u8 *tx_buf;
	union ge1604n_pixel *shown;
	union ge1604n_pixel *next;
	unsigned int latch_chip;
};

/**
 * struct ge1604n_bus - the SPI bus of one chain
 * @spi: the SPI device
 * @low: SPI byte that keeps the chips' input low: 0, or 0xff with an inverting
 *	level shifter
 * @max_len: maximum length of one transfer in bytes
 * @timing: the encoding for the chosen rate
 * @request_hz: rate to request from the controller in order to get @timing.hz
 * @rate_reported: the controller reported its actual rate
 * @fixed_clock: the controller's clock cannot drop, so frames are not timed
 * @slow_frames: number of slow frames since the probe
 * @consecutive_slow: number of slow frames since the last frame that was on time
 */
struct ge1604n_bus {
	struct spi_device *spi;
	u8 low;
	size_t max_len;
	struct ge1604n_timing timing;
	u32 request_hz;
	bool rate_reported;
	bool fixed_clock;
	unsigned long slow_frames;
	unsigned long consecutive_slow;
};

/* Returns the size in bytes of the encoder's table. */
static inline size_t ge1604n_table_size(const struct ge1604n_timing *timing)
{
	return GE1604N_VALUES * timing->bits;
}

/* Returns the size in bytes of a frame for @chips chips, with both latches. */
static inline size_t ge1604n_frame_size(const struct ge1604n_timing *timing,
					unsigned int chips)
{
	return 2 * timing->latch + chips * GE1604N_CHANNELS * timing->bits;
}

/* bus.c */
s64 ge1604n_bus_ns(const struct ge1604n_bus *bus, size_t len);
int ge1604n_bus_send(struct ge1604n_bus *bus, const u8 *frame, size_t len);

/* encode.c */
void ge1604n_encoder_init(struct ge1604n_encoder *enc);
size_t ge1604n_encode(struct ge1604n_encoder *enc, unsigned int min_chips);

/* rate.c */
int ge1604n_rate_choose(struct ge1604n_bus *bus, u64 chips);

/* timing.c */
bool ge1604n_timing_fit(struct ge1604n_timing *timing, u32 hz, bool ends_low);
unsigned int ge1604n_timing_latch(u32 hz);
unsigned int ge1604n_timing_ns(const struct ge1604n_timing *timing, unsigned int bits);

#endif
