/* SPDX-License-Identifier: GPL-2.0 */
/* A fake SPI controller, with a fake GE1604N chain on its data output. */
#ifndef GNLED_FAKE_SPI_H
#define GNLED_FAKE_SPI_H

#include <linux/spi/spi.h>

#include "chain.h"

/**
 * struct gnled_fake_spi_model - the abilities of one type of SPI controller
 * @parent_hz: the clock from which the controller derives the SPI clock
 * @even_divider: true if the controller can divide only by even numbers
 * @hides_rate: true if the controller does not report the rate that it used
 * @lacks_dma: true if the controller cannot use DMA
 * @max_transfer: the longest transfer in bytes, or 0 for no limit
 */
struct gnled_fake_spi_model {
	u32 parent_hz;
	bool even_divider;
	bool hides_rate;
	bool lacks_dma;
	size_t max_transfer;
};

/* This initialiser describes the controller of a Raspberry Pi with a 250 MHz core clock. */
#define GNLED_FAKE_SPI_PI	.parent_hz = 250000000, .even_divider = true

/**
 * struct gnled_fake_spi - the SPI controller
 * @model: the controller's abilities
 * @controller: the controller that is registered with the SPI core
 * @chain: the chain that receives every successful transfer
 * @error: the test sets this to make each transfer fail with that error code
 * @delay_ms: the test sets this to make each transfer take that long
 * @transfers: number of attempted transfers
 */
struct gnled_fake_spi {
	struct gnled_fake_spi_model model;
	struct spi_controller *controller;
	struct gnled_fake_chain chain;
	int error;
	unsigned int delay_ms;
	unsigned int transfers;
};

struct gnled_fake_spi *gnled_fake_spi_create(struct kunit *test,
					     const struct gnled_fake_spi_model *model,
					     struct fwnode_handle *node);
struct spi_device *gnled_fake_spi_add_device(struct gnled_fake_spi *spi, u32 max_hz);

#endif
