// SPDX-License-Identifier: GPL-2.0
/*
 * A fake SPI controller that passes each transfer to a fake chain.
 *
 * Like a real controller, it can only divide its parent clock. The chain
 * measures the pulses at the divided rate, not at the rate that was requested.
 */

#include <kunit/device.h>
#include <linux/delay.h>

#include "spi.h"

static int fake_spi_transfer_one(struct spi_controller *controller, struct spi_device *device,
				 struct spi_transfer *xfer)
{
	struct gnled_fake_spi *spi = spi_controller_get_devdata(controller);
	u32 divider = DIV_ROUND_UP(spi->model.parent_hz, xfer->speed_hz);
	u32 hz;

	spi->transfers++;
	if (spi->delay_ms)
		usleep_range(spi->delay_ms * USEC_PER_MSEC, spi->delay_ms * USEC_PER_MSEC + 1);

	if (spi->error)
		return spi->error;

	if (spi->model.even_divider)
		divider = round_up(divider, 2);
	hz = spi->model.parent_hz / divider;
	if (!spi->model.hides_rate)
		xfer->effective_speed_hz = hz;

	gnled_fake_chain_receive(&spi->chain, xfer->tx_buf, xfer->len, hz);
	return 0;
}

static bool fake_spi_can_dma(struct spi_controller *controller, struct spi_device *device,
			     struct spi_transfer *xfer)
{
	return true;
}

static size_t fake_spi_max_transfer_size(struct spi_device *device)
{
	struct gnled_fake_spi *spi = spi_controller_get_devdata(device->controller);

	return spi->model.max_transfer ?: SIZE_MAX;
}

KUNIT_DEFINE_ACTION_WRAPPER(unregister_controller, spi_unregister_controller,
			    struct spi_controller *);

/*
 * Registers the controller. @node may be NULL. If @node belongs to an overlay,
 * the SPI core creates and probes a device for each of its children before this
 * function returns.
 */
struct gnled_fake_spi *gnled_fake_spi_create(struct kunit *test,
					     const struct gnled_fake_spi_model *model,
					     struct fwnode_handle *node)
{
	struct gnled_fake_spi *spi = gnled_test_zalloc(test, sizeof(*spi));
	struct device *parent = kunit_device_register(test, "spi");
	struct spi_controller *controller;

	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, parent);
	controller = devm_spi_alloc_host(parent, 0);
	KUNIT_ASSERT_NOT_NULL(test, controller);

	spi->model = *model;
	spi->controller = controller;
	spi->chain.test = test;

	spi_controller_set_devdata(controller, spi);
	device_set_node(&controller->dev, node);
	controller->transfer_one = fake_spi_transfer_one;
	controller->max_transfer_size = fake_spi_max_transfer_size;
	if (!model->lacks_dma)
		controller->can_dma = fake_spi_can_dma;

	KUNIT_ASSERT_EQ(test, spi_register_controller(controller), 0);
	KUNIT_ASSERT_EQ(test, kunit_add_action_or_reset(test, unregister_controller, controller),
			0);

	return spi;
}

/* Adds an SPI device that no driver binds to. A @max_hz of 0 means that there is no limit. */
struct spi_device *gnled_fake_spi_add_device(struct gnled_fake_spi *spi, u32 max_hz)
{
	struct spi_board_info info = {
		.modalias = "gnled-fake",
		.max_speed_hz = max_hz,
	};
	struct spi_device *device = spi_new_device(spi->controller, &info);

	KUNIT_ASSERT_NOT_NULL(spi->chain.test, device);
	return device;
}
