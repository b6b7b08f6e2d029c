// SPDX-License-Identifier: GPL-2.0
/*
 * A simulated SPI controller that logs each transfer and takes as long as real
 * hardware would. Its sysfs attributes switch on the timing problems of real
 * controllers. A change applies from the next transfer.
 */

#include <linux/delay.h>
#include <linux/mm.h>
#include <linux/mod_devicetable.h>
#include <linux/property.h>
#include <linux/sched/task_stack.h>
#include <linux/spi/spi.h>

#include "gnsim.h"

/* transfer_one() returns this value if the transfer has not finished yet. */
#define GNSIM_SPI_IN_PROGRESS	1

struct gnsim_spi {
	u32 id;
	u32 parent_hz;
	u32 divider_step;	/* the divider is rounded up to a multiple of this */
	u32 dma_from;		/* shortest transfer that uses DMA, in bytes; 0 for no DMA */
	u32 max_transfer;
	bool hides_rate;	/* effective_speed_hz is not reported */
	bool low_gaps;		/* without DMA, MOSI is low for one bit after each byte */
	u32 real_parent_hz;	/* actual clock, which firmware may lower without telling Linux */
	u32 pause_ns;		/* pause after each byte */
	u32 late_us;		/* delay from the last bit until the caller runs again */
};

static bool gnsim_spi_uses_dma(struct gnsim_spi *spi, struct spi_transfer *xfer)
{
	return spi->dma_from && xfer->len >= spi->dma_from;
}

static bool gnsim_spi_can_dma(struct spi_controller *ctlr, struct spi_device *device,
			      struct spi_transfer *xfer)
{
	struct gnsim_spi *spi = spi_controller_get_devdata(ctlr);

	/*
	 * The caller must hold the lock, because omap2-mcspi selects the
	 * controller's DMA channels in this callback.
	 */
	lockdep_assert_held(&ctlr->io_mutex);

	return gnsim_spi_uses_dma(spi, xfer);
}

static size_t gnsim_spi_max_transfer(struct spi_device *device)
{
	struct gnsim_spi *spi = spi_controller_get_devdata(device->controller);

	return spi->max_transfer;
}

static int gnsim_spi_transfer(struct spi_controller *ctlr, struct spi_device *device,
			      struct spi_transfer *xfer)
{
	struct gnsim_spi *spi = spi_controller_get_devdata(ctlr);
	struct gnsim_record record = { gnsim_now(), GNSIM_SPI, 0, spi->id, xfer->len };
	struct gnsim_clock clock = {
		READ_ONCE(spi->real_parent_hz),
		roundup(DIV_ROUND_UP(spi->parent_hz, xfer->speed_hz), spi->divider_step),
		READ_ONCE(spi->pause_ns),
	};
	bool fails = gnsim_fails();
	unsigned long us;

	if (!spi->hides_rate)
		xfer->effective_speed_hz = spi->parent_hz / clock.divider;

	if (!virt_addr_valid(xfer->tx_buf) || is_vmalloc_addr(xfer->tx_buf) ||
	    object_is_on_stack(xfer->tx_buf))
		record.flags |= GNSIM_NOT_DMA;
	if (xfer->len > spi->max_transfer)
		record.flags |= GNSIM_SPLIT;
	if (!gnsim_spi_uses_dma(spi, xfer))
		record.flags |= GNSIM_PIO;
	if (!gnsim_spi_uses_dma(spi, xfer) && spi->low_gaps) {
		record.flags |= GNSIM_LOW_GAPS;
		clock.pause_ns += div_u64((u64)clock.divider * NSEC_PER_SEC, clock.parent_hz);
	}
	if (fails)
		record.value /= 2;

	us = DIV_ROUND_UP_ULL(8ULL * record.value * clock.divider * USEC_PER_SEC, clock.parent_hz);
	us += DIV_ROUND_UP_ULL((u64)record.value * clock.pause_ns, NSEC_PER_USEC);
	us += READ_ONCE(spi->late_us);
	usleep_range(us, us + 1);

	/*
	 * Log the data last, so that a change to the buffer during the transfer
	 * is detected.
	 */
	gnsim_log(record, &clock, xfer->tx_buf);

	/* A failing transfer never completes, so the SPI core times out. */
	return fails ? GNSIM_SPI_IN_PROGRESS : 0;
}

static struct gnsim_spi *gnsim_spi_of(struct device *dev)
{
	return spi_controller_get_devdata(dev_get_drvdata(dev));
}

static ssize_t gnsim_spi_store(u32 *setting, u32 minimum, const char *buf, size_t count)
{
	u32 value;

	if (kstrtou32(buf, 10, &value) || value < minimum)
		return -EINVAL;

	WRITE_ONCE(*setting, value);
	return count;
}

static ssize_t real_parent_hz_store(struct device *dev, struct device_attribute *attr,
				    const char *buf, size_t count)
{
	return gnsim_spi_store(&gnsim_spi_of(dev)->real_parent_hz, 1, buf, count);
}
static DEVICE_ATTR_WO(real_parent_hz);

static ssize_t pause_ns_store(struct device *dev, struct device_attribute *attr,
			      const char *buf, size_t count)
{
	return gnsim_spi_store(&gnsim_spi_of(dev)->pause_ns, 0, buf, count);
}
static DEVICE_ATTR_WO(pause_ns);

static ssize_t late_us_store(struct device *dev, struct device_attribute *attr,
			     const char *buf, size_t count)
{
	return gnsim_spi_store(&gnsim_spi_of(dev)->late_us, 0, buf, count);
}
static DEVICE_ATTR_WO(late_us);

static struct attribute *gnsim_spi_attrs[] = {
	&dev_attr_real_parent_hz.attr,
	&dev_attr_pause_ns.attr,
	&dev_attr_late_us.attr,
	NULL
};
ATTRIBUTE_GROUPS(gnsim_spi);

static int gnsim_spi_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct spi_controller *ctlr;
	struct gnsim_spi *spi;

	ctlr = __devm_spi_alloc_controller(dev, sizeof(*spi), false);
	if (!ctlr)
		return -ENOMEM;

	spi = spi_controller_get_devdata(ctlr);
	spi->divider_step = 1;
	spi->max_transfer = U32_MAX;
	if (device_property_read_u32(dev, "gnled,parent-hz", &spi->parent_hz) || !spi->parent_hz)
		return -EINVAL;
	spi->real_parent_hz = spi->parent_hz;
	device_property_read_u32(dev, "gnled,id", &spi->id);
	device_property_read_u32(dev, "gnled,divider-step", &spi->divider_step);
	device_property_read_u32(dev, "gnled,dma-from", &spi->dma_from);
	device_property_read_u32(dev, "gnled,max-transfer", &spi->max_transfer);
	spi->hides_rate = device_property_read_bool(dev, "gnled,hides-rate");
	spi->low_gaps = device_is_compatible(dev, "brcm,bcm2835-spi");

	ctlr->dev.of_node = dev->of_node;
	ctlr->bus_num = spi->id;
	ctlr->num_chipselect = 2;
	ctlr->mode_bits = SPI_CPOL | SPI_CPHA | SPI_CS_HIGH | SPI_LSB_FIRST;
	ctlr->bits_per_word_mask = SPI_BPW_MASK(8);
	ctlr->max_speed_hz = spi->parent_hz / spi->divider_step;
	ctlr->transfer_one = gnsim_spi_transfer;
	if (spi->dma_from)
		ctlr->can_dma = gnsim_spi_can_dma;
	if (!device_property_read_bool(dev, "gnled,hides-max-transfer"))
		ctlr->max_transfer_size = gnsim_spi_max_transfer;
	platform_set_drvdata(pdev, ctlr);

	return spi_register_controller(ctlr);
}

static void gnsim_spi_remove(struct platform_device *pdev)
{
	spi_unregister_controller(platform_get_drvdata(pdev));
}

static int gnsim_spi_suspend(struct device *dev)
{
	return spi_controller_suspend(dev_get_drvdata(dev));
}

static int gnsim_spi_resume(struct device *dev)
{
	return spi_controller_resume(dev_get_drvdata(dev));
}

static DEFINE_SIMPLE_DEV_PM_OPS(gnsim_spi_pm, gnsim_spi_suspend, gnsim_spi_resume);

static const struct of_device_id gnsim_spi_match[] = {
	{ .compatible = "gnled,sim-spi" },
	{ }
};

struct platform_driver gnsim_spi_driver = {
	.probe = gnsim_spi_probe,
	.remove = gnsim_spi_remove,
	/*
	 * Like spi-bcm2835, unregister the controller at shutdown. This unbinds
	 * its devices after their own shutdown callbacks have run.
	 */
	.shutdown = gnsim_spi_remove,
	.driver = {
		.name = "gnsim-spi",
		.of_match_table = gnsim_spi_match,
		.dev_groups = gnsim_spi_groups,
		.pm = pm_sleep_ptr(&gnsim_spi_pm),
	},
};
