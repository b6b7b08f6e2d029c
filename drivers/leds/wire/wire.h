/* SPDX-License-Identifier: GPL-2.0 */
/* From the levels of each chip to pulses on an SPI bus. Only bus.c and rate.c touch that. */
#ifndef GE1604N_WIRE_H
#define GE1604N_WIRE_H

#include <linux/types.h>

#include "../picture/picture.h"

#define GE1604N_T0H_MIN_NS	250
#define GE1604N_T0H_MAX_NS	350
#define GE1604N_T1H_MIN_NS	850
#define GE1604N_T1H_MAX_NS	950

/* Below this, three SPI bits are too long for a 1, and two are too short or too long. */
#define GE1604N_RATE_MIN_HZ	3157895
#define GE1604N_RATE_MAX_HZ	16000000

/* 1200 ns at the highest rate. */
#define GE1604N_SYMBOL_MAX	20

struct spi_device;

/**
 * struct ge1604n_timing - the symbols: how SPI bits make a data bit
 * @hz: the SPI clock
 * @bits: SPI bits for each data bit, and so bytes for each colour byte
 * @high0: those of them that are high in a 0
 * @high1: and in a 1
 * @ends_low: every byte does, so a pause between bytes widens no pulse
 * @latch: the low bytes that make a latch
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
 * struct ge1604n_encoder - a chain's frame, kept encoded
 * @timing: the symbols
 * @low: the byte that is low at the chips: 0, or 0xff behind an inverter
 * @chips: how many, with those that stay dark
 * @order: the colour that is wired to each pin
 * @offset: where each colour's symbols are among those of a chip
 * @table: the symbols of each byte value
 * @wire: a latch, the symbols of @shown, and a latch
 * @shown: the levels of each chip
 * @next: takes the levels of the next frame, and then changes places with @shown
 * @latch_chip: the chip where the last frame's closing latch was put
 */
struct ge1604n_encoder {
	struct ge1604n_timing timing;
	u8 low;
	unsigned int chips;
	u8 order[GE1604N_CHANNELS];
	size_t offset[GE1604N_CHANNELS];
	u8 *table;
	u8 *wire;
	union ge1604n_pixel *shown;
	union ge1604n_pixel *next;
	unsigned int latch_chip;
};

/**
 * struct ge1604n_bus - the SPI bus of one chain
 * @spi: the device
 * @low: the byte that is low at the chips
 * @max_len: the most bytes in one transfer
 * @timing: the symbols that fit its rate
 * @request_hz: the rate to ask for, to get that one
 * @rate_reported: the controller confirmed it
 * @fixed_clock: the controller's clock cannot drop, so frames are not timed
 * @slow_frames: the number of frames that took too long, since the probe
 * @consecutive_slow: the number of such frames since the last frame that was on time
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

static inline size_t ge1604n_table_size(const struct ge1604n_timing *timing)
{
	return GE1604N_VALUES * timing->bits;
}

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
