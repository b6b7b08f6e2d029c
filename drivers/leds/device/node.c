// SPDX-License-Identifier: GPL-2.0
/* Reads and validates the device-tree node of a chain. zones.c reads the child nodes. */

#include <linux/bitmap.h>
#include <linux/string.h>

#include "../../core/gnled-node.h"
#include "device.h"

#define GE1604N_LENGTH		"greeled,chain-length"
#define GE1604N_MAP		"greeled,pixel-map"
#define GE1604N_SKIP		"greeled,skip-pixels"
#define GE1604N_SERPENTINE	"greeled,serpentine"
#define GE1604N_REVERSED	"greeled,reversed"

/* Reads the colour order. @order receives the channel that is wired to each pin. */
static int ge1604n_read_order(struct device *dev, u8 *order)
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

static int ge1604n_read_map(struct device *dev, struct ge1604n_layout *layout)
{
	static const char * const others[] = {
		GE1604N_SKIP, GE1604N_SERPENTINE, GE1604N_REVERSED, NULL
	};
	struct fwnode_handle *node = dev_fwnode(dev);
	int ret;

	ret = gnled_node_absent(dev, node, others, GE1604N_MAP);
	if (ret)
		return ret;

	if (fwnode_property_count_u32(node, GE1604N_MAP) != (s64)layout->length)
		return gnled_node_err(dev, node,
				      GE1604N_MAP " must have %u cells, one for each pixel",
				      layout->length);

	layout->pixel_map = devm_kcalloc(dev, layout->length, sizeof(u32), GFP_KERNEL);
	if (!layout->pixel_map)
		return -ENOMEM;

	return fwnode_property_read_u32_array(node, GE1604N_MAP, layout->pixel_map, layout->length);
}

static int ge1604n_read_rows(struct device *dev, struct ge1604n_layout *layout)
{
	struct fwnode_handle *node = dev_fwnode(dev);
	int ret;

	ret = gnled_node_u32(dev, node, GE1604N_SKIP, 0, U32_MAX, &layout->skip);
	if (ret)
		return ret;

	layout->columns = layout->length;
	ret = gnled_node_u32(dev, node, GE1604N_SERPENTINE, 1, layout->length, &layout->columns);
	if (ret)
		return ret;

	if (layout->length % layout->columns)
		return gnled_node_err(dev, node, "%s must divide %s into whole rows",
				      GE1604N_SERPENTINE, GE1604N_LENGTH);

	layout->reversed = fwnode_property_read_bool(node, GE1604N_REVERSED);
	return 0;
}

/* The maximum length depends on the bus, so ge1604n_check_length() checks it later. */
static int ge1604n_read_layout(struct device *dev, struct ge1604n_layout *layout)
{
	struct fwnode_handle *node = dev_fwnode(dev);

	if (gnled_node_read_u32(node, GE1604N_LENGTH, &layout->length) || !layout->length)
		return gnled_node_err(dev, node, GE1604N_LENGTH " must be one number, at least 1");

	if (fwnode_property_present(node, GE1604N_MAP))
		return ge1604n_read_map(dev, layout);

	return ge1604n_read_rows(dev, layout);
}

/**
 * ge1604n_read_node() - read the properties of the chain's own node
 * @chain: the chain, which receives the settings
 * @layout: zeroed structure that receives the layout. Its pixel_map, if any, is
 *	allocated with devm_kcalloc().
 *
 * Context: Probe. May sleep.
 * Return: 0 or a negative error code.
 */
int ge1604n_read_node(struct ge1604n *chain, struct ge1604n_layout *layout)
{
	struct device *dev = chain->dev;
	struct fwnode_handle *node = dev_fwnode(dev);
	int ret;

	ret = ge1604n_read_layout(dev, layout);
	if (ret)
		return ret;

	chain->picture.length = layout->length;
	if (fwnode_property_read_bool(node, "greeled,inverted"))
		chain->bus.low = U8_MAX;

	ret = ge1604n_read_order(dev, chain->enc.order);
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
EXPORT_SYMBOL_IF_KUNIT(ge1604n_read_node);

/**
 * ge1604n_check_length() - check that a frame fits in one SPI transfer
 * @chain: the chain
 * @layout: the layout
 * @max_chips: result of ge1604n_rate_choose()
 *
 * Context: Probe. May sleep.
 * Return: 0, or -EINVAL after logging which property makes the chain too long.
 */
int ge1604n_check_length(struct ge1604n *chain, const struct ge1604n_layout *layout,
			 unsigned int max_chips)
{
	struct device *dev = chain->dev;
	struct fwnode_handle *node = dev_fwnode(dev);
	unsigned int last = max(max_chips, 1U) - 1;

	if (ge1604n_layout_chips(layout) <= max_chips)
		return 0;

	if (layout->pixel_map)
		return gnled_node_err(dev, node,
				      GE1604N_MAP
				      " must list chips 0 to %u, to fit in one SPI transfer",
				      last);

	if (layout->skip > last)
		return gnled_node_err(dev, node,
				      GE1604N_SKIP " must be 0 to %u, to fit in one SPI transfer",
				      last);

	return gnled_node_err(dev, node,
			      GE1604N_LENGTH
			      " must be 1 to %u, to fit in one SPI transfer of %zu bytes",
			      max_chips - layout->skip, chain->bus.max_len);
}
EXPORT_SYMBOL_IF_KUNIT(ge1604n_check_length);

/**
 * ge1604n_fill_map() - build the picture's map from the layout
 * @chain: the chain, with its map allocated
 * @layout: a layout that has passed ge1604n_check_length()
 *
 * Every kind of layout results in the same table, so the code that sends frames
 * does not need to know about rows or skipped chips.
 *
 * Context: Probe. May sleep.
 * Return: 0, -ENOMEM, or -EINVAL if a chip is listed twice.
 */
int ge1604n_fill_map(struct ge1604n *chain, const struct ge1604n_layout *layout)
{
	unsigned int pixel, chip;
	unsigned long *used;
	int ret = 0;

	used = bitmap_zalloc(chain->enc.chips, GFP_KERNEL);
	if (!used)
		return -ENOMEM;

	for (pixel = 0; pixel < layout->length && !ret; pixel++) {
		chip = ge1604n_layout_chip(layout, pixel);
		chain->picture.map[pixel] = chip;
		if (__test_and_set_bit(chip, used))
			ret = gnled_node_err(chain->dev, dev_fwnode(chain->dev),
					     GE1604N_MAP " must list chip %u only once", chip);
	}

	bitmap_free(used);
	return ret;
}
EXPORT_SYMBOL_IF_KUNIT(ge1604n_fill_map);
