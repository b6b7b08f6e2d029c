// SPDX-License-Identifier: GPL-2.0
/*
 * SPI driver for a chain of GE1604N RGBW LED controllers. This file probes the
 * device and allocates its buffers; device.h gives an overview.
 */

#include <linux/dma-mapping.h>
#include <linux/gfp.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/spi/spi.h>

#include "../../core/gnled-node.h"
#include "device.h"

static void ge1604n_set_brightness(struct led_classdev *cdev, enum led_brightness level)
{
	struct ge1604n *chain = container_of(cdev, struct ge1604n, cdev);

	WRITE_ONCE(chain->brightness, level);
	gnled_output_schedule_led(&chain->out, cdev);
}

/* The transmit buffer is used for DMA, so it is padded to a whole number of cache lines. */
static size_t ge1604n_wire_size(struct ge1604n_encoder *enc)
{
	return ALIGN(ge1604n_frame_size(&enc->timing, enc->chips),
		     max_t(int, dma_get_cache_alignment(), sizeof(*enc->shown)));
}

/*
 * One allocation contains the transmit buffer, the two arrays of levels, the
 * pixels and the map, in that order.
 */
static size_t ge1604n_block_size(struct ge1604n *chain)
{
	struct ge1604n_picture *picture = &chain->picture;
	struct ge1604n_encoder *enc = &chain->enc;

	return ge1604n_wire_size(enc) + enc->chips * (sizeof(*enc->shown) + sizeof(*enc->next)) +
	       picture->length * (sizeof(*picture->pixels) + sizeof(*picture->map));
}

static void ge1604n_free(void *data)
{
	struct ge1604n *chain = data;

	free_pages_exact(chain->enc.tx_buf, ge1604n_block_size(chain));
}

static int ge1604n_allocate(struct ge1604n *chain)
{
	struct ge1604n_picture *picture = &chain->picture;
	struct ge1604n_encoder *enc = &chain->enc;

	enc->table = devm_kmalloc(chain->dev, ge1604n_table_size(&enc->timing), GFP_KERNEL);
	if (!enc->table)
		return -ENOMEM;

	/*
	 * The memory is contiguous for DMA, but unlike with kmalloc(), its size
	 * is not rounded up to a power of two.
	 */
	enc->tx_buf = alloc_pages_exact(ge1604n_block_size(chain), GFP_KERNEL | __GFP_ZERO);
	if (!enc->tx_buf)
		return -ENOMEM;

	enc->shown = (union ge1604n_pixel *)(enc->tx_buf + ge1604n_wire_size(enc));
	enc->next = enc->shown + enc->chips;
	picture->pixels = enc->next + enc->chips;
	picture->map = (u16 *)(picture->pixels + picture->length);

	return devm_add_action_or_reset(chain->dev, ge1604n_free, chain);
}

/*
 * Chooses the SPI rate, checks that the chain fits in one transfer, and sets up
 * the buffers and the map. No LED changes yet.
 */
static int ge1604n_setup_bus(struct ge1604n *chain, const struct ge1604n_layout *layout)
{
	u64 chips = ge1604n_layout_chips(layout);
	struct ge1604n_encoder *enc = &chain->enc;
	int max_chips, ret;

	max_chips = ge1604n_rate_choose(&chain->bus, chips);
	if (max_chips < 0)
		return max_chips;

	ret = ge1604n_check_length(chain, layout, max_chips);
	if (ret)
		return ret;

	enc->timing = chain->bus.timing;
	enc->low = chain->bus.low;
	enc->chips = chips;
	ret = ge1604n_allocate(chain);
	if (ret)
		return ret;

	ge1604n_encoder_init(enc);
	return ge1604n_fill_map(chain, layout);
}

static int ge1604n_probe(struct spi_device *spi)
{
	struct led_init_data init = { .fwnode = dev_fwnode(&spi->dev) };
	struct ge1604n_layout layout = { };
	struct device *dev = &spi->dev;
	struct ge1604n *chain;
	int ret;

	chain = devm_kzalloc(dev, sizeof(*chain), GFP_KERNEL);
	if (!chain)
		return -ENOMEM;

	chain->dev = dev;
	chain->bus.spi = spi;
	INIT_LIST_HEAD(&chain->zones);
	INIT_LIST_HEAD(&chain->pending);
	raw_spin_lock_init(&chain->pending_lock);
	mutex_init(&chain->picture_lock);
	ge1604n_corrections_init(&chain->corrections);

	ret = ge1604n_read_node(chain, &layout);
	if (ret)
		return ret;

	chain->cdev.brightness_set = ge1604n_set_brightness;
	chain->cdev.groups = ge1604n_groups;
	chain->brightness = chain->cdev.brightness;

	ret = ge1604n_zones_read(chain);
	if (ret)
		return ret;

	ret = ge1604n_setup_bus(chain, &layout);
	if (ret)
		return ret;

	if (layout.pixel_map)
		devm_kfree(dev, layout.pixel_map);

	ret = devm_gnled_output_init(dev, &chain->out, &ge1604n_output_ops);
	if (ret)
		return ret;

	ret = devm_ge1604n_dither_init(chain);
	if (ret)
		return ret;

	ret = gnled_node_register(dev, &chain->cdev, &init, devm_led_classdev_register_ext);
	if (ret)
		return ret;

	ret = ge1604n_zones_register(chain);
	if (ret)
		return ret;

	ret = devm_gnled_output_start(&chain->out);
	if (ret)
		return ret;

	return ge1604n_stream_register(chain);
}

static void ge1604n_shutdown(struct spi_device *spi)
{
	gnled_output_shutdown(&spi->dev);
}

static const struct of_device_id ge1604n_of_match[] = {
	{ .compatible = "greeled,ge1604n" },
	{ }
};
MODULE_DEVICE_TABLE(of, ge1604n_of_match);

/* The module alias of an SPI device is its compatible string without the vendor. */
static const struct spi_device_id ge1604n_id[] = {
	{ .name = "ge1604n" },
	{ }
};
MODULE_DEVICE_TABLE(spi, ge1604n_id);

static struct spi_driver ge1604n_driver = {
	.probe = ge1604n_probe,
	.shutdown = ge1604n_shutdown,
	.id_table = ge1604n_id,
	.driver = {
		.name = "ge1604n",
		.of_match_table = ge1604n_of_match,
		.pm = pm_sleep_ptr(&gnled_output_pm_ops),
	},
};
module_spi_driver(ge1604n_driver);

MODULE_DESCRIPTION("GE1604N RGBW LED chain");
MODULE_LICENSE("GPL");
MODULE_IMPORT_NS(GNLED);
