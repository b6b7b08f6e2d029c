// SPDX-License-Identifier: GPL-2.0
/* Finds a rate that this SPI controller can give, and sends frames at it. */

#include <linux/slab.h>
#include <linux/spi/spi.h>

#include "../../core/gnled-node.h"
#include "../device/device.h"

/* Four bits a symbol at this rate are in spec on every board that we know. */
#define GE1604N_USUAL_HZ	3300000
#define GE1604N_USUAL_BITS	4

/* spi-bcm2835 splits longer transfers, and in 6.1 does not say so. */
#define GE1604N_TRANSFER_MAX	65532

/* Steps of 0.5% cannot jump a window: the narrowest is six times that. */
#define GE1604N_SEARCH_STEP	200

/**
 * struct ge1604n_search - the state of the search; its best find is in the chain
 * @zeros: a latch at the highest rate
 * @max_hz: the cap on the rate
 * @max_len: the most bytes in one transfer
 * @longest: the most pixels that any encoding found would carry
 * @found: the chain has an encoding
 */
struct ge1604n_search {
	u8 *zeros;
	u32 max_hz;
	size_t max_len;
	int longest;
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

static void ge1604n_consider(struct ge1604n *chain, struct ge1604n_search *search,
			     u32 request_hz, u32 hz, bool ends_low)
{
	struct ge1604n_timing timing, *best = &chain->enc.timing;
	int bytes, chips, pixels;

	if (hz > search->max_hz || !ge1604n_timing_fit(&timing, hz, ends_low))
		return;

	bytes = (int)search->max_len - (int)ge1604n_frame_size(&timing, 0);
	chips = bytes / (GE1604N_CHANNELS * timing.bits);
	pixels = max(chips - (int)chain->enc.layout.skip, 0);
	search->longest = max(search->longest, pixels);
	if (pixels < chain->enc.layout.length)
		return;

	if (search->found && !ge1604n_is_better(&timing, best))
		return;

	*best = timing;
	chain->request_hz = request_hz;
	search->found = true;
}

/* Returns the rate given for one asked, 0 if it is not reported, or an error. */
static int ge1604n_try(struct ge1604n *chain, struct ge1604n_search *search, u32 request_hz)
{
	struct spi_transfer xfer = {
		.tx_buf = search->zeros,
		/* A whole latch: if MOSI idles high, a shorter low would be a bit. */
		.len = min_t(size_t, ge1604n_timing_latch(GE1604N_RATE_MAX_HZ), search->max_len),
		.speed_hz = request_hz,
	};
	u32 hz;
	int ret;

	ret = spi_sync_transfer(chain->spi, &xfer, 1);
	if (ret)
		return dev_err_probe(&chain->spi->dev, ret, "cannot transfer at %u Hz\n",
				     request_hz);

	hz = xfer.effective_speed_hz;
	if (!hz)
		hz = xfer.speed_hz;

	ge1604n_consider(chain, search, request_hz, hz, true);
	ge1604n_consider(chain, search, request_hz, hz, false);

	return min_t(u32, xfer.effective_speed_hz, INT_MAX);
}

/* No other rate could do better. */
static bool ge1604n_found_usual(struct ge1604n *chain, struct ge1604n_search *search)
{
	return search->found && chain->enc.timing.bits == GE1604N_USUAL_BITS;
}

/* Returns the rate that the usual request gave, or an error. */
static int ge1604n_search(struct ge1604n *chain, struct ge1604n_search *search)
{
	u32 min_hz = max_t(u32, chain->spi->controller->min_speed_hz, GE1604N_RATE_MIN_HZ);
	u32 request_hz = min(max_t(u32, GE1604N_USUAL_HZ, min_hz), search->max_hz);
	int usual, hz;

	/* Nothing can fit, and at a tiny rate even the zeros would take hours. */
	if (request_hz < min_hz)
		return request_hz;

	usual = ge1604n_try(chain, search, request_hz);
	if (usual < 0)
		return usual;

	/* Without a reported rate there is nothing to search by. */
	if (!usual)
		return request_hz;

	chain->rate_reported = true;

	/* Asking for a little less than the last rate visits each divider. */
	request_hz = search->max_hz;
	while (request_hz >= min_hz && !ge1604n_found_usual(chain, search)) {
		hz = ge1604n_try(chain, search, request_hz);
		if (hz < 0)
			return hz;

		request_hz = min_t(u32, request_hz, hz);
		request_hz -= request_hz / GE1604N_SEARCH_STEP;
	}

	return usual;
}

static int ge1604n_count_child(void *count, struct fwnode_handle *node)
{
	if (fwnode_property_present(node, "reg"))
		*(int *)count += 1;

	return 0;
}

static bool ge1604n_has_dma(struct ge1604n *chain, struct ge1604n_search *search)
{
	struct spi_controller *ctlr = chain->spi->controller;
	struct spi_transfer shortest = {
		.tx_buf = search->zeros,
		.len = ge1604n_frame_size(&chain->enc.timing, 1),
		.bits_per_word = BITS_PER_BYTE,
		.speed_hz = chain->request_hz,
	};
	bool dma;

	if (!ctlr->can_dma)
		return false;

	/* The SPI core asks under this lock, and omap2-mcspi changes its state there. */
	mutex_lock(&ctlr->io_mutex);
	dma = ctlr->can_dma(ctlr, chain->spi, &shortest);
	mutex_unlock(&ctlr->io_mutex);

	return dma;
}

static void ge1604n_check_bus(struct ge1604n *chain, struct ge1604n_search *search)
{
	struct spi_device *spi = chain->spi;
	struct spi_controller *ctlr = spi->controller;
	int devices = 0;

	if (!ge1604n_has_dma(chain, search))
		dev_warn(&spi->dev, "the SPI controller has no DMA: a busy CPU may break frames\n");

	/* Count the nodes, since a later chip select is not yet a device. */
	gnled_node_walk(dev_fwnode(&ctlr->dev), &devices, ge1604n_count_child);
	if (devices > 1)
		dev_warn(&spi->dev, "another device shares the SPI bus: the chain will show its data\n");
}

static int ge1604n_choose(struct ge1604n *chain, struct ge1604n_search *search)
{
	struct device *dev = &chain->spi->dev;
	int hz;

	hz = ge1604n_search(chain, search);
	if (hz < 0)
		return hz;

	if (search->longest < 0)
		return dev_err_probe(dev, -EINVAL,
				     "no SPI rate up to %u Hz (see spi-max-frequency) fits: at %d Hz a bit is %ld ns, and pulses must be %d to %d and %d to %d ns\n",
				     search->max_hz, hz, NSEC_PER_SEC / hz,
				     GE1604N_T0H_MIN_NS, GE1604N_T0H_MAX_NS,
				     GE1604N_T1H_MIN_NS, GE1604N_T1H_MAX_NS);

	if (!search->found)
		return gnled_node_err(dev, dev_fwnode(dev),
				      "greeled,chain-length must be 1 to %d, to fit one transfer of %zu bytes",
				      search->longest, search->max_len);

	ge1604n_check_bus(chain, search);
	return 0;
}

/* Chooses the encoder's timing for its length. Only zeros are sent. */
int ge1604n_bus_init(struct ge1604n *chain)
{
	struct spi_device *spi = chain->spi;
	struct device *dev = &spi->dev;
	struct ge1604n_search search = {
		.max_hz = min_not_zero(spi->max_speed_hz, (u32)GE1604N_RATE_MAX_HZ),
		.max_len = min_t(size_t, spi_max_transfer_size(spi), GE1604N_TRANSFER_MAX),
		.longest = -1,
	};
	int ret;

	if (spi->mode & SPI_LSB_FIRST)
		return gnled_node_err(dev, dev_fwnode(dev), "spi-lsb-first must be absent");

	search.zeros = kzalloc(ge1604n_timing_latch(GE1604N_RATE_MAX_HZ), GFP_KERNEL);
	if (!search.zeros)
		return -ENOMEM;

	ret = ge1604n_choose(chain, &search);
	kfree(search.zeros);
	return ret;
}

/* Sends the start of the encoder's buffer as one transfer. */
int ge1604n_bus_write(struct ge1604n *chain, size_t len)
{
	struct spi_transfer xfer = {
		.tx_buf = chain->enc.wire,
		.len = len,
		.speed_hz = chain->request_hz,
	};

	return spi_sync_transfer(chain->spi, &xfer, 1);
}
