// SPDX-License-Identifier: GPL-2.0
/*
 * Sends a frame, and measures its duration to detect a drop of the SPI clock.
 *
 * A Raspberry Pi's firmware lowers the SPI clock when the supply voltage dips,
 * and does not tell Linux. Every pulse is then long enough to be read as a 1,
 * and the chain turns full white. A busy system also makes a frame look slow.
 * The driver does not try to tell the two apart: a needless retry is harmless,
 * but a slow clock that goes unnoticed overloads the chain's supply.
 */

#include <linux/ktime.h>
#include <linux/math64.h>
#include <linux/spi/spi.h>

#include "../../core/gnled-output.h"
#include "wire.h"

/* The time allowed for starting a transfer and for waking up after it. */
#define GE1604N_SLACK_NS	(100 * NSEC_PER_USEC)

/**
 * ge1604n_bus_ns() - compute the nominal duration of a transfer
 * @bus: the bus
 * @len: length of the transfer in bytes
 *
 * Context: Any context.
 * Return: the duration in nanoseconds, without gaps between bytes.
 */
s64 ge1604n_bus_ns(const struct ge1604n_bus *bus, size_t len)
{
	return (s64)len * ge1604n_timing_ns(&bus->timing, BITS_PER_BYTE);
}
EXPORT_SYMBOL_IF_KUNIT(ge1604n_bus_ns);

/**
 * ge1604n_bus_send() - send a frame as one SPI transfer
 * @bus: the bus
 * @frame: the bytes to send, in memory that is safe for DMA
 * @len: number of bytes
 *
 * Context: Process context. Sleeps. The caller must hold the output's lock.
 * Return: 0, GNLED_SEND_SUSPECT if the frame was slow, or a negative error
 * code.
 */
int ge1604n_bus_send(struct ge1604n_bus *bus, const u8 *frame, size_t len)
{
	struct spi_transfer xfer = { .tx_buf = frame, .len = len, .speed_hz = bus->request_hz };
	/*
	 * Normal gaps between bytes make a frame 1/8 longer, and a clock drop
	 * makes it at least 1/2 longer. The threshold of 1/3 lies between the
	 * two.
	 */
	s64 allowed_ns = div_s64(4 * ge1604n_bus_ns(bus, len), 3) + GE1604N_SLACK_NS;
	ktime_t deadline = ktime_add_ns(ktime_get(), allowed_ns);
	int ret;

	ret = spi_sync_transfer(bus->spi, &xfer, 1);
	if (ret)
		return ret;

	if (bus->fixed_clock || !ktime_after(ktime_get(), deadline)) {
		bus->consecutive_slow = 0;
		return 0;
	}

	bus->consecutive_slow++;
	WRITE_ONCE(bus->slow_frames, bus->slow_frames + 1);
	return GNLED_SEND_SUSPECT;
}
EXPORT_SYMBOL_IF_KUNIT(ge1604n_bus_send);
