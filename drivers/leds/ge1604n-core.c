// SPDX-License-Identifier: GPL-2.0
/* GE1604N: a chain of RGBW LED drivers on the data output of an SPI bus. */

#include <linux/dma-mapping.h>
#include <linux/gfp.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/spi/spi.h>
#include <linux/string.h>

#include "../core/gnled-compat.h"
#include "../core/gnled-node.h"
#include "ge1604n.h"
#include "ge1604n-levels.h"

static int ge1604n_show(struct ge1604n *chain, unsigned int brightness, bool all)
{
	u8 levels[GE1604N_VALUES];
	unsigned int ma;
	size_t len;
	int ret;

	ge1604n_levels(levels, chain->curve, brightness, chain->limit_ma, chain->picture,
		       chain->enc.length);
	len = ge1604n_encode(&chain->enc, chain->picture, levels, all);
	if (!len)
		return 0;

	ret = ge1604n_bus_write(chain, len);

	/* After an error the chain may still show the last frame. */
	ma = ge1604n_current_ma(chain->enc.shown, chain->enc.length);
	if (!ret || ma > chain->current_ma)
		chain->current_ma = ma;

	return ret;
}

static int ge1604n_send(struct gnled_output *out, bool all)
{
	struct ge1604n *chain = container_of(out, struct ge1604n, out);

	ge1604n_zones_paint(chain);
	return ge1604n_show(chain, READ_ONCE(chain->brightness), all);
}

static int ge1604n_blank(struct gnled_output *out, bool unpowered)
{
	return ge1604n_show(container_of(out, struct ge1604n, out), 0, true);
}

static const struct gnled_output_ops ge1604n_ops = {
	.send = ge1604n_send,
	.blank = ge1604n_blank,
};

static void ge1604n_set_brightness(struct led_classdev *cdev, enum led_brightness level)
{
	struct ge1604n *chain = container_of(cdev, struct ge1604n, cdev);

	WRITE_ONCE(chain->brightness, level);
	gnled_output_schedule(&chain->out);
}

static int ge1604n_parse_order(struct device *dev, u8 *order)
{
	static const char name[] = "greeled,color-order";
	static const char colors[] = "RGBW";
	const char *pins = colors;
	const char *pin;
	int color;

	if (device_property_present(dev, name) &&
	    gnled_node_read_string(dev_fwnode(dev), name, &pins))
		goto invalid;

	if (strlen(pins) != GE1604N_CHANNELS)
		goto invalid;

	for (color = 0; color < GE1604N_CHANNELS; color++) {
		pin = strchr(pins, colors[color]);
		if (!pin)
			goto invalid;

		order[pin - pins] = color;
	}

	return 0;

invalid:
	return gnled_node_err(dev, dev_fwnode(dev), "%s must be the letters of %s in any order",
			      name, colors);
}

static int ge1604n_parse_node(struct ge1604n *chain)
{
	static const char length[] = "greeled,chain-length";
	struct device *dev = &chain->spi->dev;
	struct fwnode_handle *node = dev_fwnode(dev);
	int ret;

	/* Its upper limit is known once the bus is. */
	if (gnled_node_read_u32(node, length, &chain->enc.length) || !chain->enc.length)
		return gnled_node_err(dev, node, "%s must be one number, at least 1", length);

	ret = gnled_node_label(dev, &chain->cdev.name);
	if (ret)
		return ret;

	ret = gnled_node_led(dev, node, &chain->cdev, LED_FULL, LED_FULL);
	if (ret)
		return ret;

	ret = gnled_node_u32(dev, node, "greeled,current-limit-ma", 0, U32_MAX, &chain->limit_ma);
	if (ret)
		return ret;

	return ge1604n_parse_order(dev, chain->enc.order);
}

/* The wire has its cache lines to itself; the two pictures follow it. */
static size_t ge1604n_wire_size(struct ge1604n_encoder *enc)
{
	return ALIGN(ge1604n_frame_size(&enc->timing, enc->length),
		     max_t(int, dma_get_cache_alignment(), sizeof(*enc->shown)));
}

static size_t ge1604n_block_size(struct ge1604n_encoder *enc)
{
	return ge1604n_wire_size(enc) + 2 * enc->length * sizeof(*enc->shown);
}

static void ge1604n_free(void *data)
{
	struct ge1604n_encoder *enc = data;

	free_pages_exact(enc->wire, ge1604n_block_size(enc));
}

static int ge1604n_allocate(struct ge1604n *chain)
{
	struct ge1604n_encoder *enc = &chain->enc;
	struct device *dev = &chain->spi->dev;

	enc->table = devm_kzalloc(dev, ge1604n_table_size(&enc->timing), GFP_KERNEL);
	if (!enc->table)
		return -ENOMEM;

	/* Contiguous for DMA, without kmalloc()'s rounding to a power of two. */
	enc->wire = alloc_pages_exact(ge1604n_block_size(enc), GFP_KERNEL | __GFP_ZERO);
	if (!enc->wire)
		return -ENOMEM;

	enc->shown = (union ge1604n_pixel *)(enc->wire + ge1604n_wire_size(enc));
	chain->picture = enc->shown + enc->length;
	ge1604n_encoder_init(enc);

	return devm_add_action_or_reset(dev, ge1604n_free, enc);
}

static int ge1604n_probe(struct spi_device *spi)
{
	struct led_init_data init = { .fwnode = dev_fwnode(&spi->dev) };
	struct device *dev = &spi->dev;
	struct ge1604n *chain;
	int ret;

	chain = devm_kzalloc(dev, sizeof(*chain), GFP_KERNEL);
	if (!chain)
		return -ENOMEM;

	chain->spi = spi;
	INIT_LIST_HEAD(&chain->zones);
	INIT_LIST_HEAD(&chain->pending);
	raw_spin_lock_init(&chain->pending_lock);

	ret = ge1604n_parse_node(chain);
	if (ret)
		return ret;

	chain->cdev.brightness_set = ge1604n_set_brightness;
	chain->cdev.groups = ge1604n_groups;
	chain->brightness = chain->cdev.brightness;
	chain->gamma = GE1604N_GAMMA_ONE;
	ge1604n_gamma_curve(chain->curve, chain->gamma);

	ret = ge1604n_zones_parse(chain);
	if (ret)
		return ret;

	ret = ge1604n_bus_init(chain);
	if (ret)
		return ret;

	ret = ge1604n_allocate(chain);
	if (ret)
		return ret;

	ret = devm_gnled_output_init(dev, &chain->out, &ge1604n_ops);
	if (ret)
		return ret;

	ret = gnled_node_register(dev, &chain->cdev, &init, devm_led_classdev_register_ext);
	if (ret)
		return ret;

	ret = ge1604n_zones_register(chain);
	if (ret)
		return ret;

	ret = gnled_output_start(&chain->out);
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

/* An SPI device's alias is its compatible less the vendor. */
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
