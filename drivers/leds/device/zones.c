// SPDX-License-Identifier: GPL-2.0
/*
 * LED class devices for parts of a chain: one for the whole chain, one for each
 * zone in the device tree, and one for each single pin in the device tree.
 */

#include <linux/led-class-multicolor.h>
#include <linux/string.h>

#include "../../core/gnled-node.h"
#include "device.h"

/**
 * struct ge1604n_zone - the pixels that one LED class device controls
 * @mc: the LED class device. A single pin uses only @mc.led_cdev.
 * @subleds: colour components of @mc
 * @init: the node and the other data from which the LED's name is composed
 * @chain: the chain
 * @list: entry in the chain's list of zones
 * @pending: entry in the chain's list of pending zones
 * @first: index of the first pixel
 * @count: number of pixels
 * @mask: 0xff for each channel that the zone paints
 * @color: colour to paint, protected by the chain's pending_lock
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

/**
 * ge1604n_zones_paint() - paint the pending zones in the order of their changes
 * @chain: the chain
 *
 * Context: Process context, with interrupts enabled. The caller must hold
 * @chain->picture_lock. Takes and releases @chain->pending_lock.
 */
void ge1604n_zones_paint(struct ge1604n *chain)
{
	union ge1604n_pixel color, *pixel, *end;
	struct ge1604n_zone *zone;
	LIST_HEAD(batch);

	lockdep_assert_held(&chain->picture_lock);

	/*
	 * Paint only the zones that are pending now, so that a fast trigger
	 * cannot keep this loop running forever.
	 */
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
EXPORT_SYMBOL_IF_KUNIT(ge1604n_zones_paint);

/*
 * Scales an intensity by the brightness @level. The multicolor core may store
 * any integer as an intensity, so the intensity is clamped first.
 */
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

/*
 * Computes the zone's colour and moves the zone to the end of the pending list.
 * This function may be called in any context.
 */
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

/*
 * Sets up the colour components, with white as the default colour. An RGB zone
 * has no white component, and always paints the white channel as 0.
 */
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

/*
 * Allocates a zone with an empty channel mask. @node is NULL only for the zone
 * that covers the whole chain.
 */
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

/**
 * ge1604n_zones_read() - create the zones from the child nodes
 * @chain: the chain, after ge1604n_read_node()
 *
 * Call this function before devm_gnled_output_init(). The output accesses the
 * zones, so their managed memory must be freed after the output.
 *
 * Context: Probe. May sleep.
 * Return: 0 or a negative error code.
 */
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

	/* Zones that are on by default must appear in the first frame. */
	list_for_each_entry(zone, &chain->zones, list) {
		if (zone->mc.led_cdev.brightness)
			ge1604n_zone_queue(zone, zone->mc.led_cdev.brightness);
	}

	return 0;
}
EXPORT_SYMBOL_IF_KUNIT(ge1604n_zones_read);

static int ge1604n_zone_register(struct device *dev, struct led_classdev *cdev,
				 struct led_init_data *init)
{
	struct ge1604n_zone *zone = container_of(cdev, struct ge1604n_zone, mc.led_cdev);

	if (ge1604n_zone_is_pin(zone))
		return devm_led_classdev_register_ext(dev, cdev, init);

	return devm_led_classdev_multicolor_register_ext(dev, &zone->mc, init);
}

/**
 * ge1604n_zones_register() - register an LED class device for each zone
 * @chain: the chain
 *
 * A default trigger can schedule a send at once, so the output must already be
 * initialised. The LEDs are unregistered at unbind.
 *
 * Context: Probe. May sleep.
 * Return: 0 or a negative error code.
 */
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
