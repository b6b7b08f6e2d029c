// SPDX-License-Identifier: GPL-2.0
/*
 * Chooses the SPI rate and the encoding at probe time.
 *
 * A controller can only divide its clock, so the actual rate differs from the
 * requested rate. The driver sends a latch, which changes no LED, and reads the
 * actual rate from the completed transfer. It tries a default rate first. If
 * that does not give the best encoding, it searches downwards from the highest
 * rate.
 */

#include <linux/property.h>
#include <linux/slab.h>
#include <linux/spi/spi.h>

#include "../../core/gnled-node.h"
#include "wire.h"

/*
 * Four SPI bits per symbol at this rate meet the datasheet's timing on every
 * supported board.
 */
#define GE1604N_DEFAULT_HZ	3300000
#define GE1604N_DEFAULT_BITS	4

/*
 * spi-bcm2835 splits longer transfers, and the gap may act as a latch. In 6.1,
 * spi_max_transfer_size() does not report this limit.
 */
#define GE1604N_TRANSFER_MAX	65532

/*
 * The search lowers the rate by at least 1/200 at a time. That cannot skip a
 * range of usable rates, because the narrowest range is six times as wide.
 */
#define GE1604N_SEARCH_STEP	200

/**
 * struct ge1604n_search - state of the search for an SPI rate
 * @chips: number of chips that must fit in one transfer
 * @latch: data for the test transfers, long enough for a latch at the highest rate
 * @max_hz: highest rate allowed
 * @max_chips: most chips that fit in one transfer with any valid encoding so
 *	far, or -1 if there was no valid encoding
 * @found: an encoding for @chips was found. The best one so far is stored in
 *	the struct ge1604n_bus.
 */
struct ge1604n_search {
	u64 chips;
	u8 *latch;
	u32 max_hz;
	int max_chips;
	bool found;
};

/* Prefers an encoding whose bytes end low, and then the shorter symbol. */
static bool ge1604n_is_better(const struct ge1604n_timing *timing,
			      const struct ge1604n_timing *best)
{
	if (timing->ends_low != best->ends_low)
		return timing->ends_low;

	return timing->bits < best->bits;
}

/* Stores the encoding for the actual rate @hz if it is valid and the best so far. */
static void ge1604n_update_best(struct ge1604n_bus *bus, struct ge1604n_search *search,
				u32 request_hz, u32 hz, bool ends_low)
{
	struct ge1604n_timing timing, *best = &bus->timing;
	int bytes, chips;

	if (hz > search->max_hz || !ge1604n_timing_fit(&timing, hz, ends_low))
		return;

	bytes = (int)bus->max_len - (int)ge1604n_frame_size(&timing, 0);
	chips = max(bytes / (GE1604N_CHANNELS * timing.bits), 0);
	search->max_chips = max(search->max_chips, chips);
	if (chips < search->chips)
		return;

	if (search->found && !ge1604n_is_better(&timing, best))
		return;

	*best = timing;
	bus->request_hz = request_hz;
	search->found = true;
}

/*
 * Sends a latch at @request_hz and considers the encodings for the resulting
 * rate. Returns the actual rate, 0 if the controller does not report it, or a
 * negative error code.
 */
static int ge1604n_try_rate(struct ge1604n_bus *bus, struct ge1604n_search *search, u32 request_hz)
{
	struct spi_transfer xfer = {
		.tx_buf = search->latch,
		/*
		 * The test transfer lasts a full latch time. If MOSI idles
		 * high, the chips would read a shorter low pulse as part of a
		 * data bit.
		 */
		.len = min_t(size_t, ge1604n_timing_latch(GE1604N_RATE_MAX_HZ), bus->max_len),
		.speed_hz = request_hz,
	};
	u32 hz;
	int ret;

	ret = spi_sync_transfer(bus->spi, &xfer, 1);
	if (ret)
		return dev_err_probe(&bus->spi->dev, ret, "cannot transfer at %u Hz\n",
				     request_hz);

	hz = xfer.effective_speed_hz;
	if (!hz)
		hz = xfer.speed_hz;

	ge1604n_update_best(bus, search, request_hz, hz, true);
	ge1604n_update_best(bus, search, request_hz, hz, false);

	return min_t(u32, xfer.effective_speed_hz, INT_MAX);
}

/* No rate can give a better encoding than four bits per symbol. */
static bool ge1604n_found_optimum(struct ge1604n_bus *bus, struct ge1604n_search *search)
{
	return search->found && bus->timing.bits == GE1604N_DEFAULT_BITS;
}

/*
 * Tries SPI rates, and records the result in @search. Returns a negative error
 * code, or else the rate to report if no rate was usable. That is the actual
 * rate of the first attempt if it is known, and otherwise the requested rate.
 */
static int ge1604n_search(struct ge1604n_bus *bus, struct ge1604n_search *search)
{
	u32 min_hz = max_t(u32, bus->spi->controller->min_speed_hz, GE1604N_RATE_MIN_HZ);
	u32 request_hz = min(max_t(u32, GE1604N_DEFAULT_HZ, min_hz), search->max_hz);
	int first_hz, hz;

	/*
	 * Skip the test transfer below the minimum rate. Such a rate is
	 * unusable, and the transfer could take hours.
	 */
	if (request_hz < min_hz)
		return request_hz;

	first_hz = ge1604n_try_rate(bus, search, request_hz);
	if (first_hz < 0)
		return first_hz;

	/* A search is impossible if the controller does not report its rate. */
	if (!first_hz)
		return request_hz;

	bus->rate_reported = true;

	/* Requesting a little less than the last actual rate selects the next divider. */
	request_hz = search->max_hz;
	while (request_hz >= min_hz && !ge1604n_found_optimum(bus, search)) {
		hz = ge1604n_try_rate(bus, search, request_hz);
		if (hz < 0)
			return hz;

		request_hz = min_t(u32, request_hz, hz);
		request_hz -= request_hz / GE1604N_SEARCH_STEP;
	}

	return first_hz;
}

static int ge1604n_count_child(void *count, struct fwnode_handle *node)
{
	if (fwnode_property_present(node, "reg"))
		*(int *)count += 1;

	return 0;
}

static bool ge1604n_has_dma(struct ge1604n_bus *bus, struct ge1604n_search *search)
{
	struct spi_controller *ctlr = bus->spi->controller;
	struct spi_transfer shortest = {
		.tx_buf = search->latch,
		.len = ge1604n_frame_size(&bus->timing, 1),
		.bits_per_word = BITS_PER_BYTE,
		.speed_hz = bus->request_hz,
	};
	bool dma;

	if (!ctlr->can_dma)
		return false;

	/*
	 * The SPI core calls can_dma() under this lock, and omap2-mcspi changes
	 * its state in that callback.
	 */
	mutex_lock(&ctlr->io_mutex);
	dma = ctlr->can_dma(ctlr, bus->spi, &shortest);
	mutex_unlock(&ctlr->io_mutex);

	return dma;
}

/* Warns about properties of the bus that can corrupt frames. */
static void ge1604n_check_bus(struct ge1604n_bus *bus, struct ge1604n_search *search)
{
	struct spi_device *spi = bus->spi;
	struct spi_controller *ctlr = spi->controller;
	int devices = 0;

	if (!ge1604n_has_dma(bus, search))
		dev_warn(&spi->dev, "the SPI controller has no DMA: a busy CPU may corrupt frames\n");

	/* Count nodes, because the other SPI devices may not be registered yet. */
	gnled_node_walk(dev_fwnode(&ctlr->dev), &devices, ge1604n_count_child);
	if (devices > 1)
		dev_warn(&spi->dev, "another device shares the SPI bus: the chain will show its data\n");
}

static int ge1604n_choose(struct ge1604n_bus *bus, struct ge1604n_search *search)
{
	struct device *dev = &bus->spi->dev;
	int hz;

	hz = ge1604n_search(bus, search);
	if (hz < 0)
		return hz;

	if (search->max_chips < 0)
		return dev_err_probe(dev, -EINVAL,
				     "no SPI rate up to %u Hz (see spi-max-frequency) gives valid pulses: at %d Hz an SPI bit lasts %ld ns, and pulses must be %d to %d and %d to %d ns\n",
				     search->max_hz, hz, NSEC_PER_SEC / hz,
				     GE1604N_T0H_MIN_NS, GE1604N_T0H_MAX_NS,
				     GE1604N_T1H_MIN_NS, GE1604N_T1H_MAX_NS);

	if (search->found)
		ge1604n_check_bus(bus, search);

	return search->max_chips;
}

static bool ge1604n_controller_is(struct spi_device *spi, const char *compatible)
{
	return device_property_match_string(&spi->controller->dev, "compatible", compatible) >= 0;
}

/**
 * ge1604n_rate_choose() - choose the SPI rate and the encoding
 * @bus: the bus. The caller sets spi and low, and this function sets the
 *	members that describe the rate and the controller.
 * @chips: number of chips that must fit in one transfer
 *
 * Only latches are sent, so no LED changes.
 *
 * Context: Probe. Sleeps. No lock is needed, because the output does not exist
 * yet.
 * Return: the most chips that fit in one transfer at the rates that were tried,
 * or a negative error code. If the number is less than @chips, no rate was
 * chosen.
 */
int ge1604n_rate_choose(struct ge1604n_bus *bus, u64 chips)
{
	size_t latch = ge1604n_timing_latch(GE1604N_RATE_MAX_HZ);
	struct spi_device *spi = bus->spi;
	struct device *dev = &spi->dev;
	struct ge1604n_search search = {
		.chips = chips,
		.max_hz = min_not_zero(spi->max_speed_hz, (u32)GE1604N_RATE_MAX_HZ),
		.max_chips = -1,
	};
	int ret;

	if (spi->mode & SPI_LSB_FIRST)
		return gnled_node_err(dev, dev_fwnode(dev), "spi-lsb-first must be absent");

	/*
	 * Without DMA, a Raspberry Pi drives MOSI low between bytes. An
	 * inverter turns these gaps into pulses.
	 */
	if (bus->low && !spi->controller->can_dma &&
	    (ge1604n_controller_is(spi, "brcm,bcm2835-spi") ||
	     ge1604n_controller_is(spi, "brcm,bcm2835-aux-spi")))
		return gnled_node_err(dev, dev_fwnode(dev),
				      "greeled,inverted needs an SPI controller with DMA");

	/* The BeagleBone's McSPI and the Pi 5's DesignWare controller have a fixed clock. */
	bus->fixed_clock = ge1604n_controller_is(spi, "ti,omap4-mcspi") ||
			   ge1604n_controller_is(spi, "snps,dw-apb-ssi");

	search.latch = kmalloc(latch, GFP_KERNEL);
	if (!search.latch)
		return -ENOMEM;

	memset(search.latch, bus->low, latch);
	bus->max_len = min_t(size_t, spi_max_transfer_size(spi), GE1604N_TRANSFER_MAX);
	ret = ge1604n_choose(bus, &search);
	kfree(search.latch);
	return ret;
}
EXPORT_SYMBOL_IF_KUNIT(ge1604n_rate_choose);
