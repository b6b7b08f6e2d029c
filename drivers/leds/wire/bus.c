// SPDX-License-Identifier: GPL-2.0
/*
 * Sends frames, and tells from the time that one took whether to trust it.
 *
 * A Raspberry Pi's firmware lowers the core clock when the supply dips, and does
 * not tell Linux. Every pulse is then long enough for a 1, and the chain goes to
 * full white. But a frame also takes longer on a busy system, which wakes the
 * sender late. A slow clock costs time for each byte and a late wake-up does
 * not, so two transfers of different lengths tell them apart.
 */

#include <linux/math64.h>
#include <linux/slab.h>
#include <linux/spi/spi.h>

#include "../../core/gnled-output.h"
#include "wire.h"

/* What any system may take to start a transfer and to wake up after it. */
#define GE1604N_SLACK_NS	(100 * NSEC_PER_USEC)

/* While frames are slow, the clock is checked this often. */
#define GE1604N_CHECK_MS	500

/* A check takes the best of a few tries, of an empty frame and of one far longer. */
#define GE1604N_CHECK_TRIES	3
#define GE1604N_CHECK_TIMES	16

/* A bus that was never any faster, after so long, is one with pauses between its bytes. */
#define GE1604N_PATIENCE_MS	45000

/* Pauses between bytes add an eighth on common controllers, and the least drop a half. */
static s64 ge1604n_with_margin(s64 ns)
{
	return ns + div_s64(ns, 3);
}

/* Expects what the rate promises. */
void ge1604n_bus_reset_pace(struct ge1604n_bus *bus)
{
	bus->pace = (struct ge1604n_pace){
		.byte_ns = ge1604n_timing_ns(&bus->timing, BITS_PER_BYTE),
	};
}

/* The time that @len bytes should take on the wire. */
s64 ge1604n_bus_ns(const struct ge1604n_bus *bus, size_t len)
{
	return (s64)len * bus->pace.byte_ns;
}

/* Returns the nanoseconds that it took, or an error code. */
static s64 ge1604n_bus_transfer(struct ge1604n_bus *bus, const u8 *bytes, size_t len)
{
	struct spi_transfer xfer = { .tx_buf = bytes, .len = len, .speed_hz = bus->request_hz };
	ktime_t start = ktime_get();
	int ret;

	ret = spi_sync_transfer(bus->spi, &xfer, 1);
	if (ret)
		return ret;

	return ktime_to_ns(ktime_sub(ktime_get(), start));
}

/* Holds the line low for @len bytes. Returns the least time that takes, or an error code. */
static s64 ge1604n_bus_time_low(struct ge1604n_bus *bus, size_t len)
{
	s64 best = S64_MAX;
	int tries;
	u8 *low;

	low = kmalloc(len, GFP_KERNEL);
	if (!low)
		return -ENOMEM;

	memset(low, bus->low, len);
	for (tries = 0; tries < GE1604N_CHECK_TRIES && best >= 0; tries++)
		best = min(best, ge1604n_bus_transfer(bus, low, len));

	kfree(low);
	return best;
}

/* Returns whether the clock is right, and if so takes the pace that it found as the bus's. */
static bool ge1604n_bus_check_clock(struct ge1604n_bus *bus)
{
	size_t short_len = ge1604n_frame_size(&bus->timing, 0);
	size_t long_len = min(GE1604N_CHECK_TIMES * short_len, bus->max_len);
	struct ge1604n_pace *pace = &bus->pace;
	s64 short_ns, long_ns, byte_ns;

	short_ns = ge1604n_bus_time_low(bus, short_len);
	long_ns = ge1604n_bus_time_low(bus, long_len);
	bus->next_check = ktime_add_ms(ktime_get(), GE1604N_CHECK_MS);
	if (short_ns < 0 || long_ns < 0)
		return false;

	byte_ns = div_s64(long_ns - short_ns, long_len - short_len);
	if (byte_ns > ge1604n_with_margin(pace->byte_ns)) {
		if (pace->confirmed ||
		    ktime_ms_delta(ktime_get(), bus->slow_since) < GE1604N_PATIENCE_MS)
			return false;

		pace->byte_ns = byte_ns;
	}

	pace->late_ns = max_t(s64, short_ns - ge1604n_bus_ns(bus, short_len), 0);
	pace->confirmed = true;
	return true;
}

static void ge1604n_bus_count_slow(struct ge1604n_bus *bus)
{
	if (!bus->slow_run) {
		bus->slow_since = ktime_get();
		bus->next_check = ktime_add_ms(bus->slow_since, GE1604N_CHECK_MS);
	}

	bus->slow_run++;
	WRITE_ONCE(bus->slow_frames, bus->slow_frames + 1);
}

/* More than the rate promises is allowed for, and a frame shows that it is too much. */
static bool ge1604n_bus_has_sped_up(const struct ge1604n_bus *bus, size_t len, s64 took_ns)
{
	if (!bus->pace.late_ns &&
	    bus->pace.byte_ns == ge1604n_timing_ns(&bus->timing, BITS_PER_BYTE))
		return false;

	return ge1604n_with_margin(took_ns) < ge1604n_bus_ns(bus, len) + bus->pace.late_ns;
}

static int ge1604n_bus_send_timed(struct ge1604n_bus *bus, const u8 *frame, size_t len)
{
	s64 took_ns = ge1604n_bus_transfer(bus, frame, len);
	struct ge1604n_pace *pace = &bus->pace;
	int ret = 0;

	if (took_ns < 0)
		return took_ns;

	/* The old pace may have let slow frames pass. */
	if (ge1604n_bus_has_sped_up(bus, len, took_ns)) {
		ge1604n_bus_reset_pace(bus);
		ret = GNLED_UNSURE;
	}

	if (took_ns - pace->late_ns - GE1604N_SLACK_NS <=
	    ge1604n_with_margin(ge1604n_bus_ns(bus, len))) {
		pace->confirmed = true;
		bus->slow_run = 0;
		return ret;
	}

	ge1604n_bus_count_slow(bus);
	return GNLED_UNSURE;
}

/* However long a frame takes, it is good if the clock is right just before and just after. */
static int ge1604n_bus_send_checked(struct ge1604n_bus *bus, const u8 *frame, size_t len)
{
	int ret;

	if (!ge1604n_bus_check_clock(bus))
		return GNLED_UNSURE;

	ret = ge1604n_bus_send_timed(bus, frame, len);
	if (ret != GNLED_UNSURE || !ge1604n_bus_check_clock(bus))
		return ret;

	bus->slow_run = 0;
	return 0;
}

/**
 * ge1604n_bus_send() - send a frame as one transfer
 * @bus: the bus
 * @frame: its bytes, safe for DMA
 * @len: how many
 *
 * Return: 0, GNLED_UNSURE if the chain may show something else, or an error code.
 */
int ge1604n_bus_send(struct ge1604n_bus *bus, const u8 *frame, size_t len)
{
	int ret = ge1604n_bus_send_timed(bus, frame, len);

	/* Late in a run of slow frames, so this one has the whole state. */
	if (ret == GNLED_UNSURE && bus->slow_run > 1 && ktime_after(ktime_get(), bus->next_check))
		return ge1604n_bus_send_checked(bus, frame, len);

	return ret;
}

/* The same for the last frame before a stop, which cannot wait for a quieter moment. */
int ge1604n_bus_send_last(struct ge1604n_bus *bus, const u8 *frame, size_t len)
{
	int ret = ge1604n_bus_send_timed(bus, frame, len);

	return ret == GNLED_UNSURE ? ge1604n_bus_send_checked(bus, frame, len) : ret;
}
