// SPDX-License-Identifier: GPL-2.0
/*
 * Tests each property of a chain's node and of its child nodes. An invalid node
 * is checked by the error that it logs.
 */

#include "chain.h"

/* These tests assume that one SPI transfer has room for this many chips. */
#define MAX_CHIPS	8

/* A software node has no name that could serve as the default label. */
#define LABEL		STRINGS("label", "strip")
#define LENGTH(pixels)	CELLS("greeled,chain-length", pixels)

/* Calls the functions that read the nodes, in the same order as the probe does. */
static int read_chain(struct ge1604n *chain)
{
	struct ge1604n_layout layout = { };
	int ret;

	ret = ge1604n_read_node(chain, &layout) ?: ge1604n_zones_read(chain) ?:
	      ge1604n_check_length(chain, &layout, MAX_CHIPS);
	if (ret)
		return ret;

	chain->enc.chips = ge1604n_layout_chips(&layout);
	return ge1604n_fill_map(chain, &layout);
}

/*
 * If @error is not NULL, the node must be rejected with a message that contains
 * @error, and the result is NULL.
 */
static struct ge1604n *create_chain(struct kunit *test, const struct gnled_test_node *node,
				    const char *error)
{
	struct ge1604n *chain = gnled_test_zalloc(test, sizeof(*chain));
	struct kmsg_dump_iter log = gnled_test_log_mark();

	chain->picture.pixels = gnled_test_zalloc(test, MAX_CHIPS * sizeof(*chain->picture.pixels));
	chain->picture.map = gnled_test_zalloc(test, MAX_CHIPS * sizeof(*chain->picture.map));
	chain->dev = gnled_test_device(test, node);
	INIT_LIST_HEAD(&chain->zones);
	INIT_LIST_HEAD(&chain->pending);
	raw_spin_lock_init(&chain->pending_lock);
	mutex_init(&chain->picture_lock);

	gnled_test_assert_outcome(test, read_chain(chain), log, error);

	return error ? NULL : chain;
}

/* @chips lists the chip of each pixel. */
static const struct map_case {
	const char *name;
	const struct property_entry *properties;
	const char *chips;
	const char *error;
} map_cases[] = {
	{
		.name = "chain-length alone gives a plain strip, which may fill the transfer",
		.properties = PROPERTIES(LABEL, LENGTH(8)),
		.chips = "0 1 2 3 4 5 6 7",
	}, {
		.name = "skip-pixels leaves the first chips unused",
		.properties = PROPERTIES(LABEL, LENGTH(2), CELLS("greeled,skip-pixels", 6)),
		.chips = "6 7",
	}, {
		.name = "reversed starts at the far end",
		.properties = PROPERTIES(LABEL, LENGTH(3), FLAG("greeled,reversed")),
		.chips = "2 1 0",
	}, {
		.name = "serpentine gives the length of a row",
		.properties = PROPERTIES(LABEL, LENGTH(4), CELLS("greeled,serpentine", 2)),
		.chips = "0 1 3 2",
	}, {
		.name = "pixel-map lists the chips",
		.properties = PROPERTIES(LABEL, LENGTH(3), CELLS("greeled,pixel-map", 7, 0, 3)),
		.chips = "7 0 3",
	}, {
		.name = "a missing length is rejected",
		.properties = PROPERTIES(LABEL),
		.error = "greeled,chain-length must be one number, at least 1",
	}, {
		.name = "a length of 0 is rejected",
		.properties = PROPERTIES(LABEL, LENGTH(0)),
		.error = "greeled,chain-length must be one number, at least 1",
	}, {
		.name = "a length that exceeds the transfer with the skipped chips is rejected",
		.properties = PROPERTIES(LABEL, LENGTH(7), CELLS("greeled,skip-pixels", 2)),
		.error = "greeled,chain-length must be 1 to 6, to fit in one SPI transfer",
	}, {
		.name = "skipping every chip of the transfer is rejected",
		.properties = PROPERTIES(LABEL, LENGTH(1), CELLS("greeled,skip-pixels", 8)),
		.error = "greeled,skip-pixels must be 0 to 7, to fit in one SPI transfer",
	}, {
		.name = "skip-pixels without a value is rejected",
		.properties = PROPERTIES(LABEL, LENGTH(1), FLAG("greeled,skip-pixels")),
		.error = "greeled,skip-pixels must be one number",
	}, {
		.name = "an empty row is rejected",
		.properties = PROPERTIES(LABEL, LENGTH(4), CELLS("greeled,serpentine", 0)),
		.error = "greeled,serpentine must be one number from 1 to 4",
	}, {
		.name = "an incomplete row is rejected",
		.properties = PROPERTIES(LABEL, LENGTH(4), CELLS("greeled,serpentine", 3)),
		.error = "greeled,serpentine must divide greeled,chain-length into whole rows",
	}, {
		.name = "a map of another length is rejected",
		.properties = PROPERTIES(LABEL, LENGTH(1), CELLS("greeled,pixel-map", 0, 1)),
		.error = "greeled,pixel-map must have 1 cells, one for each pixel",
	}, {
		.name = "a map that exceeds the transfer is rejected",
		.properties = PROPERTIES(LABEL, LENGTH(1), CELLS("greeled,pixel-map", 8)),
		.error = "greeled,pixel-map must list chips 0 to 7, to fit in one SPI transfer",
	}, {
		.name = "a map that repeats a chip is rejected",
		.properties = PROPERTIES(LABEL, LENGTH(3), CELLS("greeled,pixel-map", 2, 2, 0)),
		.error = "greeled,pixel-map must list chip 2 only once",
	}, {
		.name = "a map together with reversed is rejected",
		.properties = PROPERTIES(LABEL, LENGTH(1), CELLS("greeled,pixel-map", 0),
					 FLAG("greeled,reversed")),
		.error = "greeled,reversed must be absent if the node has greeled,pixel-map",
	},
};

KUNIT_ARRAY_PARAM_DESC(map, map_cases, name);

static void layout_properties_give_the_map(struct kunit *test)
{
	const struct map_case *c = test->param_value;
	const struct gnled_test_node node = { .properties = c->properties };
	struct ge1604n *chain = create_chain(test, &node, c->error);
	char *chips = gnled_test_string(test);
	unsigned int pixel;

	if (!chain)
		return;

	for (pixel = 0; pixel < chain->picture.length; pixel++)
		gnled_test_append(chips, " ", "%u", chain->picture.map[pixel]);
	KUNIT_EXPECT_STREQ(test, chips, c->chips);
}

/* @order gives the channel on each of a chip's four pins. */
static const struct settings_case {
	const char *name;
	const struct property_entry *properties;
	const char *order;
	unsigned int brightness;
	u32 limit_ma;
	bool inverted;
	const char *error;
} settings_cases[] = {
	{
		.name = "the defaults are RGBW at full brightness without a limit",
		.properties = PROPERTIES(LABEL, LENGTH(1)),
		.order = "RGBW", .brightness = 255,
	}, {
		.name = "each setting is read",
		.properties = PROPERTIES(LABEL, LENGTH(1), STRINGS("greeled,color-order", "WRGB"),
					 CELLS("default-brightness", 9),
					 CELLS("greeled,current-limit-ma", 500),
					 FLAG("greeled,inverted")),
		.order = "WRGB", .brightness = 9, .limit_ma = 500, .inverted = true,
	}, {
		.name = "an order that repeats a colour is rejected",
		.properties = PROPERTIES(LABEL, LENGTH(1), STRINGS("greeled,color-order", "RGBB")),
		.error = "greeled,color-order must be the letters of RGBW in any order",
	}, {
		.name = "an order with a fifth letter is rejected",
		.properties = PROPERTIES(LABEL, LENGTH(1), STRINGS("greeled,color-order", "RGBWW")),
		.error = "greeled,color-order must be the letters of RGBW in any order",
	}, {
		.name = "two orders are rejected",
		.properties = PROPERTIES(LABEL, LENGTH(1),
					 STRINGS("greeled,color-order", "RGBW", "GRBW")),
		.error = "greeled,color-order must be the letters of RGBW in any order",
	}, {
		.name = "a limit of two numbers is rejected",
		.properties = PROPERTIES(LABEL, LENGTH(1), CELLS("greeled,current-limit-ma", 1, 2)),
		.error = "greeled,current-limit-ma must be one number",
	}, {
		.name = "a brightness above 255 is rejected",
		.properties = PROPERTIES(LABEL, LENGTH(1), CELLS("default-brightness", 256)),
		.error = "default-brightness must be one number from 0 to 255",
	}, {
		.name = "a label that is not a file name is rejected",
		.properties = PROPERTIES(STRINGS("label", "a/b"), LENGTH(1)),
		.error = "label must be 1 to 32 bytes",
	},
};

KUNIT_ARRAY_PARAM_DESC(settings, settings_cases, name);

static void other_properties_give_the_settings(struct kunit *test)
{
	const struct settings_case *c = test->param_value;
	const struct gnled_test_node node = { .properties = c->properties };
	struct ge1604n *chain = create_chain(test, &node, c->error);
	unsigned int pin;

	if (!chain)
		return;

	for (pin = 0; pin < GE1604N_CHANNELS; pin++)
		KUNIT_EXPECT_EQ(test, "RGBW"[chain->enc.order[pin]], c->order[pin]);
	KUNIT_EXPECT_STREQ(test, chain->cdev.name, "strip");
	KUNIT_EXPECT_EQ(test, chain->cdev.brightness, c->brightness);
	KUNIT_EXPECT_EQ(test, chain->corrections.limit_ma, c->limit_ma);
	KUNIT_EXPECT_EQ(test, chain->bus.low, c->inverted ? 0xff : 0);
}

#define ON		STRINGS("default-state", "on")
#define MULTI		CELLS("color", LED_COLOR_ID_MULTI)
#define ZONE(...)	CHILDREN({ .name = "multi-led", .properties = PROPERTIES(__VA_ARGS__) })
#define PIN(...)								\
	CHILDREN({								\
		.name = "leds",							\
		.children = CHILDREN({ .name = "led", .properties = PROPERTIES(__VA_ARGS__) }), \
	})

/* The chain in these cases has three pixels, and green on the first pin of each chip. */
static const struct property_entry *const three_pixels =
	PROPERTIES(LABEL, LENGTH(3), STRINGS("greeled,color-order", "GRBW"));

/* @pixels is the picture before any write, in the syntax of the pixels attribute. */
static const struct zone_case {
	const char *name;
	const struct gnled_test_node *children;
	const char *pixels;
	const char *error;
} zone_cases[] = {
	{
		.name = "a zone is off by default",
		.children = ZONE(MULTI, CELLS("reg", 0)),
		.pixels = "0-2=000000\n",
	}, {
		.name = "a zone has one pixel by default, and uses the white LED",
		.children = ZONE(MULTI, ON, CELLS("reg", 1)),
		.pixels = "000000 000000ff 000000\n",
	}, {
		.name = "an RGB zone mixes white from its colours, up to the last pixel",
		.children = ZONE(CELLS("color", LED_COLOR_ID_RGB), CELLS("default-brightness", 16),
				 CELLS("reg", 1), CELLS("greeled,num-pixels", 2)),
		.pixels = "000000 1-2=101010\n",
	}, {
		.name = "a pin number refers to the wiring, not to a colour",
		.children = PIN(ON, CELLS("reg", 2, 0)),
		.pixels = "0-1=000000 00ff00\n",
	}, {
		.name = "a zone without a colour is rejected",
		.children = ZONE(CELLS("reg", 0)),
		.error = "multi-led: color must be LED_COLOR_ID_MULTI (8) or LED_COLOR_ID_RGB (9)",
	}, {
		.name = "a zone of a single colour is rejected",
		.children = ZONE(CELLS("color", LED_COLOR_ID_RED), CELLS("reg", 0)),
		.error = "color must be LED_COLOR_ID_MULTI (8) or LED_COLOR_ID_RGB (9)",
	}, {
		.name = "a zone that starts past the end is rejected",
		.children = ZONE(MULTI, CELLS("reg", 3)),
		.error = "reg must be one number from 0 to 2",
	}, {
		.name = "a zone that runs past the end is rejected",
		.children = ZONE(MULTI, CELLS("reg", 1), CELLS("greeled,num-pixels", 3)),
		.error = "greeled,num-pixels must be one number from 1 to 2",
	}, {
		.name = "a zone with an invalid brightness is rejected",
		.children = ZONE(MULTI, CELLS("reg", 0), CELLS("max-brightness", 256)),
		.error = "max-brightness must be one number from 1 to 255",
	}, {
		.name = "a pin of a pixel past the end is rejected",
		.children = PIN(CELLS("reg", 3, 0)),
		.error = "led: reg must be a pixel from 0 to 2 and a pin from 0 to 3",
	}, {
		.name = "a fifth pin is rejected",
		.children = PIN(CELLS("reg", 0, 4)),
		.error = "reg must be a pixel from 0 to 2 and a pin from 0 to 3",
	}, {
		.name = "a pin with a third number is rejected",
		.children = PIN(CELLS("reg", 0, 0, 0)),
		.error = "reg must be a pixel from 0 to 2 and a pin from 0 to 3",
	},
};

KUNIT_ARRAY_PARAM_DESC(zone, zone_cases, name);

static void child_nodes_give_the_zones(struct kunit *test)
{
	const struct zone_case *c = test->param_value;
	const struct gnled_test_node node = { .properties = three_pixels, .children = c->children };
	struct ge1604n *chain = create_chain(test, &node, c->error);
	char pixels[32];

	if (!chain)
		return;

	/* Besides taking the lock, this call copies the zones' initial colours into the pixels. */
	ge1604n_picture_lock(chain);
	ge1604n_print_pixels(pixels, sizeof(pixels), chain->picture.pixels, chain->picture.length);
	ge1604n_picture_unlock(chain);

	KUNIT_EXPECT_STREQ(test, pixels, c->pixels);
}

static struct kunit_case node_test_cases[] = {
	KUNIT_CASE_PARAM(layout_properties_give_the_map, map_gen_params),
	KUNIT_CASE_PARAM(other_properties_give_the_settings, settings_gen_params),
	KUNIT_CASE_PARAM(child_nodes_give_the_zones, zone_gen_params),
	{ }
};

static struct kunit_suite node_test_suite = {
	.name = "ge1604n_node",
	.test_cases = node_test_cases,
};

kunit_test_suite(node_test_suite);
