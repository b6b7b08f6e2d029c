// SPDX-License-Identifier: GPL-2.0
/* Tests how the properties that every LED has are read, and how an LED gets its name. */

#include "../../drivers/core/gnled-node.h"
#include "../helpers/helpers.h"

#define TEN_LETTERS	"abcdefghij"
#define LONGEST_LABEL	TEN_LETTERS TEN_LETTERS TEN_LETTERS "kl"

/* The hardware in these cases supports a brightness of up to 8, and the default is 5. */
#define HARDWARE_MAX		8
#define DEFAULT_BRIGHTNESS	5

static const struct led_case {
	const char *name;
	const struct property_entry *properties;
	unsigned int brightness;
	unsigned int max_brightness;
	const char *error;
} led_cases[] = {
	{
		.name = "the driver's defaults apply without properties",
		.brightness = DEFAULT_BRIGHTNESS,
		.max_brightness = HARDWARE_MAX,
	}, {
		.name = "max-brightness also limits the default",
		.properties = PROPERTIES(CELLS("max-brightness", 3)),
		.brightness = 3,
		.max_brightness = 3,
	}, {
		.name = "the on state selects the maximum",
		.properties = PROPERTIES(STRINGS("default-state", "on"),
					 CELLS("max-brightness", 7)),
		.brightness = 7,
		.max_brightness = 7,
	}, {
		.name = "default-brightness overrides the on state",
		.properties = PROPERTIES(STRINGS("default-state", "on"),
					 CELLS("default-brightness", 2)),
		.brightness = 2,
		.max_brightness = HARDWARE_MAX,
	}, {
		.name = "the off state overrides default-brightness",
		.properties = PROPERTIES(STRINGS("default-state", "off"),
					 CELLS("default-brightness", 2)),
		.brightness = 0,
		.max_brightness = HARDWARE_MAX,
	}, {
		.name = "a maximum of 0 is rejected",
		.properties = PROPERTIES(CELLS("max-brightness", 0)),
		.error = "max-brightness must be one number from 1 to 8",
	}, {
		.name = "a maximum above that of the hardware is rejected",
		.properties = PROPERTIES(CELLS("max-brightness", 9)),
		.error = "max-brightness must be one number from 1 to 8",
	}, {
		.name = "two numbers are rejected",
		.properties = PROPERTIES(CELLS("max-brightness", 1, 2)),
		.error = "max-brightness must be one number",
	}, {
		.name = "a missing value is rejected",
		.properties = PROPERTIES(FLAG("default-brightness")),
		.error = "default-brightness must be one number",
	}, {
		.name = "a default above max-brightness is rejected",
		.properties = PROPERTIES(CELLS("max-brightness", 3),
					 CELLS("default-brightness", 4)),
		.error = "default-brightness must be one number from 0 to 3",
	}, {
		.name = "the keep state is rejected, because the chips cannot be read",
		.properties = PROPERTIES(STRINGS("default-state", "keep")),
		.error = "default-state must be \"on\" or \"off\"",
	},
};

KUNIT_ARRAY_PARAM_DESC(led, led_cases, name);

static void node_led_reads_the_brightness(struct kunit *test)
{
	const struct led_case *c = test->param_value;
	const struct gnled_test_node node = { .properties = c->properties };
	struct led_classdev *led = gnled_test_zalloc(test, sizeof(*led));
	struct device *dev = gnled_test_device(test, &node);
	struct kmsg_dump_iter log = gnled_test_log_mark();
	int ret;

	ret = gnled_node_led(dev, dev_fwnode(dev), led, HARDWARE_MAX, DEFAULT_BRIGHTNESS);

	gnled_test_assert_outcome(test, ret, log, c->error);
	KUNIT_EXPECT_EQ(test, led->brightness, c->brightness);
	KUNIT_EXPECT_EQ(test, led->max_brightness, c->max_brightness);
}

static const struct gnled_test_node ignored_properties = {
	.name = "parent",
	.properties = PROPERTIES(FLAG("retain-state-shutdown"), FLAG("active-low")),
	.children = CHILDREN({
		.name = "child",
		.properties = PROPERTIES(FLAG("retain-state-shutdown")),
	}),
};

static void node_led_warns_about_ignored_properties(struct kunit *test)
{
	struct led_classdev *led = gnled_test_zalloc(test, sizeof(*led));
	struct device *dev = gnled_test_device(test, &ignored_properties);
	struct kmsg_dump_iter log = gnled_test_log_mark();
	struct fwnode_handle *child;

	KUNIT_EXPECT_EQ(test, gnled_node_led(dev, dev_fwnode(dev), led, 1, 0), 0);
	KUNIT_EXPECT_EQ(test, gnled_test_logged(log, "parent: active-low has no effect"), 1);
	KUNIT_EXPECT_EQ(test, gnled_test_logged(log, "retain-state-shutdown"), 0);

	child = device_get_named_child_node(dev, "child");
	KUNIT_EXPECT_EQ(test, gnled_node_led(dev, child, led, 1, 0), 0);
	KUNIT_EXPECT_EQ(test, gnled_test_logged(log, "child: retain-state-shutdown has no"), 1);
	fwnode_handle_put(child);
}

static const struct label_case {
	const char *name;
	const char *label;
	bool valid;
} label_cases[] = {
	{ .name = "a point is accepted after the first byte", .label = "a.b", .valid = true },
	{ .name = "32 bytes are accepted", .label = LONGEST_LABEL, .valid = true },
	{ .name = "33 bytes are rejected", .label = LONGEST_LABEL "m" },
	{ .name = "an empty label is rejected", .label = "" },
	{ .name = "a leading point is rejected", .label = ".a" },
	{ .name = "a slash is rejected", .label = "a/b" },
	{ .name = "an exclamation mark is rejected", .label = "a!b" },
	{ .name = "a newline is rejected", .label = "a\nb" },
};

KUNIT_ARRAY_PARAM_DESC(label, label_cases, name);

static void node_label_must_be_a_file_name(struct kunit *test)
{
	const struct label_case *c = test->param_value;
	const struct gnled_test_node node = {
		.properties = gnled_test_string_property(test, "label", c->label),
	};
	struct kmsg_dump_iter log = gnled_test_log_mark();
	const char *label;
	int ret;

	ret = gnled_node_label(gnled_test_device(test, &node), &label);

	gnled_test_assert_outcome(test, ret, log, c->valid ? NULL : "label must be 1 to 32 bytes");
	if (c->valid)
		KUNIT_EXPECT_STREQ(test, label, c->label);
}

static const struct name_case {
	const char *name;
	struct gnled_test_node node;
	const char *error;
} name_cases[] = {
	{
		.name = "a missing function is rejected",
		.node.properties = PROPERTIES(CELLS("color", LED_COLOR_ID_RED)),
		.error = "function must be one string",
	}, {
		.name = "two functions are rejected",
		.node.properties = PROPERTIES(STRINGS("function", "a", "b")),
		.error = "function must be one string",
	}, {
		.name = "a slash is rejected",
		.node.properties = PROPERTIES(STRINGS("function", "a/b")),
		.error = "function must give a name of at most 62 bytes, with no '/'",
	}, {
		.name = "a name that the LED core would truncate is rejected",
		.node.properties = PROPERTIES(STRINGS("function", LONGEST_LABEL LONGEST_LABEL)),
		.error = "function must give a name of at most 62 bytes",
	},
};

KUNIT_ARRAY_PARAM_DESC(name, name_cases, name);

static void node_register_rejects_an_invalid_name(struct kunit *test)
{
	const struct name_case *c = test->param_value;
	struct led_classdev *led = gnled_test_zalloc(test, sizeof(*led));
	struct led_init_data init = {
		.fwnode = gnled_test_nodes(test, &c->node),
		.devicename = "kunit",
		.devname_mandatory = true,
	};
	struct device *dev = gnled_test_device(test, &(struct gnled_test_node){ });
	struct kmsg_dump_iter log = gnled_test_log_mark();
	int ret;

	ret = gnled_node_register(dev, led, &init, devm_led_classdev_register_ext);

	gnled_test_assert_outcome(test, ret, log, c->error);
}

static void node_register_rejects_a_duplicate_name(struct kunit *test)
{
	struct led_init_data init = { .devicename = "kunit", .default_label = ":twin" };
	struct led_classdev *leds = gnled_test_zalloc(test, 2 * sizeof(*leds));
	struct device *dev = gnled_test_device(test, &(struct gnled_test_node){ });
	struct kmsg_dump_iter log = gnled_test_log_mark();
	int ret;

	ret = gnled_node_register(dev, &leds[0], &init, devm_led_classdev_register_ext);
	KUNIT_ASSERT_EQ(test, ret, 0);

	ret = gnled_node_register(dev, &leds[1], &init, devm_led_classdev_register_ext);
	KUNIT_EXPECT_EQ(test, ret, -EEXIST);
	KUNIT_EXPECT_EQ(test, gnled_test_logged(log, "label must be unique: LED kunit::twin"), 1);
	KUNIT_EXPECT_PTR_EQ(test, gnled_test_find_led(dev, "kunit::twin"), &leds[0]);
}

static struct kunit_case node_test_cases[] = {
	KUNIT_CASE_PARAM(node_led_reads_the_brightness, led_gen_params),
	KUNIT_CASE(node_led_warns_about_ignored_properties),
	KUNIT_CASE_PARAM(node_label_must_be_a_file_name, label_gen_params),
	KUNIT_CASE_PARAM(node_register_rejects_an_invalid_name, name_gen_params),
	KUNIT_CASE(node_register_rejects_a_duplicate_name),
	{ }
};

static struct kunit_suite node_test_suite = {
	.name = "gnled_core_node",
	.test_cases = node_test_cases,
};

kunit_test_suite(node_test_suite);
