// SPDX-License-Identifier: GPL-2.0
/* Parts of a chain as LED devices: the whole of it, zones, and single pins. */

#include <linux/led-class-multicolor.h>
#include <linux/string.h>

#include "../../core/gnled-node.h"
#include "device.h"

/**
 * struct ge1604n_zone - pixels that one LED device paints
 * @mc: the device; a pin uses only its plain part
 * @subleds: its colours
 * @init: its node, and what its name is made of
 * @chain: its chain
 * @list: in the chain's zones
 * @pending: in the chain's pending zones
 * @first: its first pixel
 * @count: its pixels
 * @mask: the channels that it paints
 * @color: what it paints them
 */
struct ge1604n_zone {
	struct led_classdev_mc mc;
	struct mc_subled subleds[GE1604N_CHANNELS];
	struct led_init_data init;
	struct ge1604n *chain;
	struct list_head list;
	struct list_head pending;
	u32 first;
	u32 count;
	union ge1604n_pixel mask;
	union ge1604n_pixel color;
};

/* Paints the zones that changed, in the order they did. With picture_lock held. */
void ge1604n_zones_paint(struct ge1604n *chain)
{
	union ge1604n_pixel color, *pixel, *end;
	struct ge1604n_zone *zone;
	LIST_HEAD(batch);

	lockdep_assert_held(&chain->picture_lock);

	/* Take one batch only, so that a fast trigger cannot keep us here. */
	raw_spin_lock_irq(&chain->pending_lock);
	list_splice_init(&chain->pending, &batch);

	while (!list_empty(&batch)) {
		zone = list_first_entry(&batch, struct ge1604n_zone, pending);
		list_del_init(&zone->pending);
		color = zone->color;
		raw_spin_unlock_irq(&chain->pending_lock);

		pixel = &chain->picture.pixels[zone->first];
		for (end = pixel + zone->count; pixel < end; pixel++)
			pixel->word = (pixel->word & ~zone->mask.word) | color.word;

		raw_spin_lock_irq(&chain->pending_lock);
	}
	raw_spin_unlock_irq(&chain->pending_lock);
}

/* The LED core stores any int as an intensity. */
static u8 ge1604n_zone_level(struct mc_subled *subled, unsigned int level)
{
	int stored = READ_ONCE(subled->intensity);
	int intensity = clamp_t(int, stored, 0, LED_FULL);

	if (intensity != stored)
		WRITE_ONCE(subled->intensity, intensity);

	return DIV_ROUND_CLOSEST(intensity * level, LED_FULL);
}

static bool ge1604n_zone_is_pin(const struct ge1604n_zone *zone)
{
	return !zone->mc.num_colors;
}

static void ge1604n_zone_queue(struct ge1604n_zone *zone, unsigned int level)
{
	struct ge1604n *chain = zone->chain;
	unsigned long flags;
	int i;

	raw_spin_lock_irqsave(&chain->pending_lock, flags);

	if (ge1604n_zone_is_pin(zone))
		zone->color.word = REPEAT_BYTE(level) & zone->mask.word;
	for (i = 0; i < zone->mc.num_colors; i++)
		zone->color.channel[i] = ge1604n_zone_level(&zone->subleds[i], level);

	list_move_tail(&zone->pending, &chain->pending);
	raw_spin_unlock_irqrestore(&chain->pending_lock, flags);
}

static void ge1604n_zone_set(struct led_classdev *cdev, enum led_brightness level)
{
	struct ge1604n_zone *zone = container_of(cdev, struct ge1604n_zone, mc.led_cdev);

	ge1604n_zone_queue(zone, level);
	gnled_output_schedule_led(&zone->chain->out, cdev);
}

/* It starts out white. An RGB zone has no white of its own, and paints that dark. */
static void ge1604n_zone_make_multicolor(struct ge1604n_zone *zone, u32 color)
{
	static const struct mc_subled rgbw[] = {
		{ .color_index = LED_COLOR_ID_RED },
		{ .color_index = LED_COLOR_ID_GREEN },
		{ .color_index = LED_COLOR_ID_BLUE },
		{ .color_index = LED_COLOR_ID_WHITE, .intensity = LED_FULL },
	};
	static const struct mc_subled rgb[] = {
		{ .color_index = LED_COLOR_ID_RED, .intensity = LED_FULL },
		{ .color_index = LED_COLOR_ID_GREEN, .intensity = LED_FULL },
		{ .color_index = LED_COLOR_ID_BLUE, .intensity = LED_FULL },
	};
	int i;

	if (color == LED_COLOR_ID_RGB) {
		memcpy(zone->subleds, rgb, sizeof(rgb));
		zone->mc.num_colors = ARRAY_SIZE(rgb);
	} else {
		memcpy(zone->subleds, rgbw, sizeof(rgbw));
		zone->mc.num_colors = ARRAY_SIZE(rgbw);
	}

	zone->mc.subled_info = zone->subleds;
	zone->mask.word = U32_MAX;

	for (i = 0; i < zone->mc.num_colors; i++)
		gnled_set_max_intensity(&zone->subleds[i], LED_FULL);
}

/* A zone that paints no channel yet. Only the whole chain's has no @node. */
static struct ge1604n_zone *ge1604n_zone_alloc(struct ge1604n *chain, struct fwnode_handle *node,
					       u32 first, u32 count)
{
	struct device *dev = chain->dev;
	struct ge1604n_zone *zone;
	int ret;

	zone = devm_kzalloc(dev, sizeof(*zone), GFP_KERNEL);
	if (!zone)
		return ERR_PTR(-ENOMEM);

	zone->mc.led_cdev.brightness_set = ge1604n_zone_set;
	zone->mc.led_cdev.max_brightness = LED_FULL;
	if (node) {
		ret = gnled_node_led(dev, node, &zone->mc.led_cdev, LED_FULL, 0);
		if (ret)
			return ERR_PTR(ret);
	}

	zone->init.fwnode = node;
	zone->init.devicename = chain->cdev.name;
	zone->init.devname_mandatory = true;
	zone->chain = chain;
	zone->first = first;
	zone->count = count;
	INIT_LIST_HEAD(&zone->pending);
	list_add_tail(&zone->list, &chain->zones);

	return zone;
}

static int ge1604n_read_pin(void *data, struct fwnode_handle *node)
{
	struct ge1604n *chain = data;
	struct ge1604n_zone *zone;
	u32 reg[2];

	if (fwnode_property_count_u32(node, "reg") != ARRAY_SIZE(reg) ||
	    fwnode_property_read_u32_array(node, "reg", reg, ARRAY_SIZE(reg)) ||
	    reg[0] >= chain->picture.length || reg[1] >= GE1604N_CHANNELS)
		return gnled_node_err(chain->dev, node,
				      "reg must be a pixel from 0 to %u and a pin from 0 to %d",
				      chain->picture.length - 1, GE1604N_CHANNELS - 1);

	zone = ge1604n_zone_alloc(chain, node, reg[0], 1);
	if (IS_ERR(zone))
		return PTR_ERR(zone);

	zone->mask.channel[chain->enc.order[reg[1]]] = U8_MAX;
	return 0;
}

static int ge1604n_read_zone(struct ge1604n *chain, struct fwnode_handle *node)
{
	struct device *dev = chain->dev;
	u32 length = chain->picture.length;
	u32 first, color, count = 1;
	struct ge1604n_zone *zone;
	int ret;

	if (fwnode_property_read_u32(node, "color", &color) ||
	    (color != LED_COLOR_ID_MULTI && color != LED_COLOR_ID_RGB))
		return gnled_node_err(dev, node,
				      "color must be LED_COLOR_ID_MULTI (%d) or LED_COLOR_ID_RGB (%d)",
				      LED_COLOR_ID_MULTI, LED_COLOR_ID_RGB);

	ret = gnled_node_required_u32(dev, node, "reg", 0, length - 1, &first);
	if (ret)
		return ret;

	ret = gnled_node_u32(dev, node, "greeled,num-pixels", 1, length - first, &count);
	if (ret)
		return ret;

	zone = ge1604n_zone_alloc(chain, node, first, count);
	if (IS_ERR(zone))
		return PTR_ERR(zone);

	ge1604n_zone_make_multicolor(zone, color);
	return 0;
}

static int ge1604n_read_child(void *chain, struct fwnode_handle *node)
{
	if (!strcmp(fwnode_get_name(node), "leds"))
		return gnled_node_walk(node, chain, ge1604n_read_pin);

	return ge1604n_read_zone(chain, node);
}

/* Call it before the output exists, so that the zones' memory outlives that. */
int ge1604n_zones_read(struct ge1604n *chain)
{
	struct ge1604n_zone *zone;
	int ret;

	zone = ge1604n_zone_alloc(chain, NULL, 0, chain->picture.length);
	if (IS_ERR(zone))
		return PTR_ERR(zone);

	zone->init.default_label = "multicolor:all";
	ge1604n_zone_make_multicolor(zone, LED_COLOR_ID_MULTI);

	ret = gnled_node_walk(dev_fwnode(chain->dev), chain, ge1604n_read_child);
	if (ret)
		return ret;

	/* Those that start lit are in the first frame. */
	list_for_each_entry(zone, &chain->zones, list) {
		if (zone->mc.led_cdev.brightness)
			ge1604n_zone_queue(zone, zone->mc.led_cdev.brightness);
	}

	return 0;
}

static int ge1604n_zone_register(struct device *dev, struct led_classdev *cdev,
				 struct led_init_data *init)
{
	struct ge1604n_zone *zone = container_of(cdev, struct ge1604n_zone, mc.led_cdev);

	if (ge1604n_zone_is_pin(zone))
		return devm_led_classdev_register_ext(dev, cdev, init);

	return devm_led_classdev_multicolor_register_ext(dev, &zone->mc, init);
}

int ge1604n_zones_register(struct ge1604n *chain)
{
	struct ge1604n_zone *zone;
	int ret;

	list_for_each_entry(zone, &chain->zones, list) {
		ret = gnled_node_register(chain->dev, &zone->mc.led_cdev, &zone->init,
					  ge1604n_zone_register);
		if (ret)
			return ret;
	}

	return 0;
}
