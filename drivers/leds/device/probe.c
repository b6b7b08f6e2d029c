// SPDX-License-Identifier: GPL-2.0
/* GE1604N: a chain of RGBW LED drivers on the data output of an SPI bus. */

#include <linux/dma-mapping.h>
#include <linux/gfp.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/spi/spi.h>
#include <linux/string.h>

#include "../../core/gnled-compat-device.h"
#include "../../core/gnled-node.h"
#include "device.h"

/* The binding's limit. The bus may carry fewer, and ge1604n_bus_init() checks that. */
#define GE1604N_CHIPS_MAX	4080

static int ge1604n_show(struct ge1604n *chain, unsigned int brightness, bool all)
{
	const struct ge1604n_layout *layout = &chain->enc.layout;
	unsigned int ma;
	size_t len;
	int ret;

	ge1604n_levels_init(&chain->levels, &chain->corrections, brightness);

	ge1604n_picture_lock(chain);
	ge1604n_levels_limit(&chain->levels, chain->corrections.limit_ma, chain->picture,
			     layout->length);
	len = ge1604n_encode(&chain->enc, chain->picture, &chain->levels, all);
	ge1604n_picture_unlock(chain);
	if (!len)
		return 0;

	ret = ge1604n_bus_write(chain, len);
	if (ret)
		errseq_set(&chain->errors, ret);

	/* After an error the chain may still show the last frame. */
	ma = ge1604n_current_ma(chain->enc.shown, ge1604n_chips(layout));
	if (!ret || ma > chain->current_ma)
		chain->current_ma = ma;

	return ret;
}

static int ge1604n_send(struct gnled_output *out, bool all)
{
	struct ge1604n *chain = container_of(out, struct ge1604n, out);

	return ge1604n_show(chain, READ_ONCE(chain->brightness), all);
}

static int ge1604n_darken(struct gnled_output *out)
{
	return ge1604n_show(container_of(out, struct ge1604n, out), 0, true);
}

static const struct gnled_output_ops ge1604n_ops = {
	.send = ge1604n_send,
	.darken = ge1604n_darken,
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

static int ge1604n_parse_layout(struct device *dev, struct ge1604n_layout *layout)
{
	static const char length[] = "greeled,chain-length";
	static const char serpentine[] = "greeled,serpentine";
	struct fwnode_handle *node = dev_fwnode(dev);
	int ret;

	/* Its upper limit is known once the bus is. */
	if (gnled_node_read_u32(node, length, &layout->length) || !layout->length)
		return gnled_node_err(dev, node, "%s must be one number, at least 1", length);

	ret = gnled_node_u32(dev, node, "greeled,skip-pixels", 0, GE1604N_CHIPS_MAX - 1,
			     &layout->skip);
	if (ret)
		return ret;

	layout->columns = layout->length;
	ret = gnled_node_u32(dev, node, serpentine, 1, layout->length, &layout->columns);
	if (ret)
		return ret;

	if (layout->length % layout->columns)
		return gnled_node_err(dev, node, "%s must divide %s into whole rows", serpentine,
				      length);

	layout->reversed = fwnode_property_read_bool(node, "greeled,reversed");

	return ge1604n_parse_order(dev, layout->order);
}

static int ge1604n_parse_node(struct ge1604n *chain)
{
	struct device *dev = &chain->spi->dev;
	struct fwnode_handle *node = dev_fwnode(dev);
	int ret;

	ret = ge1604n_parse_layout(dev, &chain->enc.layout);
	if (ret)
		return ret;

	ret = gnled_node_label(dev, &chain->cdev.name);
	if (ret)
		return ret;

	ret = gnled_node_led(dev, node, &chain->cdev, LED_FULL, LED_FULL);
	if (ret)
		return ret;

	return gnled_node_u32(dev, node, "greeled,current-limit-ma", 0, U32_MAX,
			      &chain->corrections.limit_ma);
}

/* The wire has its cache lines to itself; the two pictures follow it. */
static size_t ge1604n_wire_size(struct ge1604n_encoder *enc)
{
	return ALIGN(ge1604n_frame_size(&enc->timing, ge1604n_chips(&enc->layout)),
		     max_t(int, dma_get_cache_alignment(), sizeof(*enc->shown)));
}

static size_t ge1604n_block_size(struct ge1604n_encoder *enc)
{
	size_t pixels = ge1604n_chips(&enc->layout) + enc->layout.length;

	return ge1604n_wire_size(enc) + pixels * sizeof(*enc->shown);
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
	chain->picture = enc->shown + ge1604n_chips(&enc->layout);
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
	mutex_init(&chain->picture_lock);
	ge1604n_corrections_init(&chain->corrections);

	ret = ge1604n_parse_node(chain);
	if (ret)
		return ret;

	chain->cdev.brightness_set = ge1604n_set_brightness;
	chain->cdev.groups = ge1604n_groups;
	chain->brightness = chain->cdev.brightness;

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
