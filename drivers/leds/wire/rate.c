// SPDX-License-Identifier: GPL-2.0
/* Finds a rate that this SPI controller can give. */

#include <linux/property.h>
#include <linux/slab.h>
#include <linux/spi/spi.h>

#include "../../core/gnled-node.h"
#include "wire.h"

/* Four bits a symbol at this rate are in spec on every board that we know. */
#define GE1604N_DEFAULT_HZ	3300000
#define GE1604N_DEFAULT_BITS	4

/* spi-bcm2835 splits longer transfers, and in 6.1 does not say so. */
#define GE1604N_TRANSFER_MAX	65532

/* Steps of 0.5% cannot jump a window: the narrowest is six times that. */
#define GE1604N_SEARCH_STEP	200

/**
 * struct ge1604n_search - the state of the search; its best find is in the bus
 * @chips: those that one transfer must carry
 * @latch: one for the highest rate
 * @max_hz: the cap on the rate
 * @max_chips: the most chips that any encoding found would carry
 * @found: the bus has an encoding
 */
struct ge1604n_search {
	u64 chips;
	u8 *latch;
	u32 max_hz;
	int max_chips;
	bool found;
};

/* Bytes that end low count first, and then a short symbol. */
static bool ge1604n_is_better(const struct ge1604n_timing *timing,
			      const struct ge1604n_timing *best)
{
	if (timing->ends_low != best->ends_low)
		return timing->ends_low;

	return timing->bits < best->bits;
}

static void ge1604n_consider(struct ge1604n_bus *bus, struct ge1604n_search *search,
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

/* Returns the rate given for one asked, 0 if it is not reported, or an error. */
static int ge1604n_try_rate(struct ge1604n_bus *bus, struct ge1604n_search *search, u32 request_hz)
{
	struct spi_transfer xfer = {
		.tx_buf = search->latch,
		/* A whole latch: if MOSI idles high, a shorter low would be a bit. */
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

	ge1604n_consider(bus, search, request_hz, hz, true);
	ge1604n_consider(bus, search, request_hz, hz, false);

	return min_t(u32, xfer.effective_speed_hz, INT_MAX);
}

/* No other rate could do better. */
static bool ge1604n_found_optimum(struct ge1604n_bus *bus, struct ge1604n_search *search)
{
	return search->found && bus->timing.bits == GE1604N_DEFAULT_BITS;
}

/* Returns the rate that the usual request gave, or an error. */
static int ge1604n_search(struct ge1604n_bus *bus, struct ge1604n_search *search)
{
	u32 min_hz = max_t(u32, bus->spi->controller->min_speed_hz, GE1604N_RATE_MIN_HZ);
	u32 request_hz = min(max_t(u32, GE1604N_DEFAULT_HZ, min_hz), search->max_hz);
	int first_hz, hz;

	/* Nothing can fit, and at a tiny rate even a latch would take hours. */
	if (request_hz < min_hz)
		return request_hz;

	first_hz = ge1604n_try_rate(bus, search, request_hz);
	if (first_hz < 0)
		return first_hz;

	/* Without a reported rate there is nothing to search by. */
	if (!first_hz)
		return request_hz;

	bus->rate_reported = true;

	/* Asking for a little less than the last rate visits each divider. */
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

	/* The SPI core asks under this lock, and omap2-mcspi changes its state there. */
	mutex_lock(&ctlr->io_mutex);
	dma = ctlr->can_dma(ctlr, bus->spi, &shortest);
	mutex_unlock(&ctlr->io_mutex);

	return dma;
}

static void ge1604n_check_bus(struct ge1604n_bus *bus, struct ge1604n_search *search)
{
	struct spi_device *spi = bus->spi;
	struct spi_controller *ctlr = spi->controller;
	int devices = 0;

	if (!ge1604n_has_dma(bus, search))
		dev_warn(&spi->dev, "the SPI controller has no DMA: a busy CPU may corrupt frames\n");

	/* Count the nodes, since a later chip select is not yet a device. */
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
 * ge1604n_rate_choose() - choose a bus's rate and timing; only latches are sent
 * @bus: the bus, with its device and its low byte
 * @chips: those that one transfer must carry
 *
 * Return: how many it can carry, or an error code. If that is fewer than @chips,
 * nothing is chosen.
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

	/* Without DMA a Pi pulls MOSI low between bytes, which an inverter turns into pulses. */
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
