// SPDX-License-Identifier: GPL-2.0
/* Reads and validates device-tree properties, and registers LED class devices. */

#include <linux/export.h>
#include <linux/mutex.h>
#include <linux/string.h>
#include <uapi/linux/uleds.h>

#include "gnled-node.h"

/* This limit leaves room for ":multicolor:" and a function in an LED name. */
#define GNLED_LABEL_MAX	32

/**
 * gnled_node_read_u32() - read a property that must be exactly one number
 * @node: the node
 * @name: name of the property
 * @value: where to store the number
 *
 * Context: Probe. May sleep.
 * Return: 0, or a negative error code if the property is absent or is not one
 * number. Nothing is logged.
 */
int gnled_node_read_u32(struct fwnode_handle *node, const char *name, u32 *value)
{
	if (fwnode_property_count_u32(node, name) != 1)
		return -EINVAL;

	return fwnode_property_read_u32(node, name, value);
}
EXPORT_SYMBOL_NS_GPL(gnled_node_read_u32, GNLED);

/**
 * gnled_node_read_string() - read a property that must be exactly one string
 * @node: the node
 * @name: name of the property
 * @value: where to store a pointer to the string, which belongs to @node
 *
 * Context: Probe. May sleep.
 * Return: 0, or a negative error code if the property is absent or is not one
 * string. Nothing is logged.
 */
int gnled_node_read_string(struct fwnode_handle *node, const char *name, const char **value)
{
	if (fwnode_property_string_array_count(node, name) != 1)
		return -EINVAL;

	return fwnode_property_read_string(node, name, value);
}
EXPORT_SYMBOL_NS_GPL(gnled_node_read_string, GNLED);

/**
 * gnled_node_required_u32() - read a required number and check its range
 * @dev: the device being probed
 * @node: the device's node or one of its descendants
 * @name: name of the property
 * @min: lowest valid value
 * @max: highest valid value
 * @value: where to store the number
 *
 * Context: Probe. May sleep.
 * Return: 0, or -EINVAL after logging an error.
 */
int gnled_node_required_u32(struct device *dev, struct fwnode_handle *node,
			    const char *name, u32 min, u32 max, u32 *value)
{
	if (gnled_node_read_u32(node, name, value) || *value < min || *value > max)
		return gnled_node_err(dev, node, "%s must be one number from %u to %u",
				      name, min, max);

	return 0;
}
EXPORT_SYMBOL_NS_GPL(gnled_node_required_u32, GNLED);

/**
 * gnled_node_u32() - read an optional number and check its range
 * @dev: the device being probed
 * @node: the device's node or one of its descendants
 * @name: name of the property
 * @min: lowest valid value
 * @max: highest valid value
 * @value: where to store the number. It is unchanged if the property is absent,
 *	so the caller can set a default first.
 *
 * Context: Probe. May sleep.
 * Return: 0, or -EINVAL after logging an error.
 */
int gnled_node_u32(struct device *dev, struct fwnode_handle *node,
		   const char *name, u32 min, u32 max, u32 *value)
{
	if (!fwnode_property_present(node, name))
		return 0;

	return gnled_node_required_u32(dev, node, name, min, max, value);
}
EXPORT_SYMBOL_NS_GPL(gnled_node_u32, GNLED);

/**
 * gnled_node_absent() - reject properties that conflict with another setting
 * @dev: the device being probed
 * @node: the device's node or one of its descendants
 * @names: NULL-terminated list of the properties that @node must not have
 * @other: what they conflict with, for the error message
 *
 * Context: Probe. May sleep.
 * Return: 0, or -EINVAL after logging an error.
 */
int gnled_node_absent(struct device *dev, struct fwnode_handle *node,
		      const char * const *names, const char *other)
{
	for (; *names; names++) {
		if (fwnode_property_present(node, *names))
			return gnled_node_err(dev, node, "%s must be absent if the node has %s",
					      *names, other);
	}

	return 0;
}
EXPORT_SYMBOL_NS_GPL(gnled_node_absent, GNLED);

/**
 * gnled_node_walk() - call a function for each enabled child node
 * @parent: the parent node
 * @data: first argument for @fn
 * @fn: the function. A non-zero result ends the walk.
 *
 * Context: Probe. May sleep.
 * Return: 0, or the first non-zero result of @fn.
 */
int gnled_node_walk(struct fwnode_handle *parent, void *data,
		    int (*fn)(void *data, struct fwnode_handle *node))
{
	struct fwnode_handle *child;
	int ret;

	fwnode_for_each_available_child_node(parent, child) {
		ret = fn(data, child);
		if (ret) {
			fwnode_handle_put(child);
			return ret;
		}
	}

	return 0;
}
EXPORT_SYMBOL_NS_GPL(gnled_node_walk, GNLED);

/**
 * gnled_node_label() - get the name of a device's main LED
 * @dev: the device being probed
 * @label: where to store a pointer to the name, which is valid until unbind
 *
 * The name is the label property, or by default the name that the LED core
 * composes from the node. It must be usable as a file name in sysfs and in
 * /dev.
 *
 * Context: Probe. May sleep.
 * Return: 0, -ENOMEM, or -EINVAL after logging an error.
 */
int gnled_node_label(struct device *dev, const char **label)
{
	struct led_init_data init = { .fwnode = dev_fwnode(dev) };
	char name[LED_MAX_NAME_SIZE];

	if (led_compose_name(dev, &init, name) || !name[0] || name[0] == '.' ||
	    strlen(name) > GNLED_LABEL_MAX || strpbrk(name, "/!\n"))
		return gnled_node_err(dev, init.fwnode,
				      "label must be 1 to %d bytes, with no '/', '!' or leading '.'",
				      GNLED_LABEL_MAX);

	*label = devm_kstrdup(dev, name, GFP_KERNEL);
	if (!*label)
		return -ENOMEM;

	return 0;
}
EXPORT_SYMBOL_NS_GPL(gnled_node_label, GNLED);

/*
 * Warns about properties of the common LED binding that these drivers do not
 * support in this node. Such a property does not fail the probe.
 */
static void gnled_node_warn_ignored(struct device *dev, struct fwnode_handle *node)
{
	static const char * const ignored[] = {
		"active-low", "led-max-microamp", "led-sources", "panic-indicator",
	};
	int i;

	for (i = 0; i < ARRAY_SIZE(ignored); i++) {
		if (fwnode_property_present(node, ignored[i]))
			dev_warn(dev, "%pfwP: %s has no effect\n", node, ignored[i]);
	}

	if (node != dev_fwnode(dev) && fwnode_property_present(node, "retain-state-shutdown"))
		dev_warn(dev, "%pfwP: retain-state-shutdown has no effect here: put it on %pfwP\n",
			 node, dev_fwnode(dev));
}

static void gnled_node_put(void *node)
{
	fwnode_handle_put(node);
}

/**
 * gnled_node_led() - set an LED's initial and maximum brightness from its node
 * @dev: the device being probed
 * @node: the LED's node. A reference is kept until unbind, because the LED core
 *	does not take one.
 * @cdev: the LED, not yet registered
 * @max: highest brightness that the hardware supports
 * @initial: initial brightness if the node specifies none
 *
 * Context: Probe. May sleep.
 * Return: 0 or a negative error code.
 */
int gnled_node_led(struct device *dev, struct fwnode_handle *node,
		   struct led_classdev *cdev, u32 max, u32 initial)
{
	bool on, off;
	int ret;

	ret = gnled_node_u32(dev, node, "max-brightness", 1, max, &max);
	if (ret)
		return ret;

	on = fwnode_property_match_string(node, "default-state", "on") == 0;
	off = fwnode_property_match_string(node, "default-state", "off") == 0;
	if (!on && !off && fwnode_property_present(node, "default-state"))
		return gnled_node_err(dev, node, "default-state must be \"on\" or \"off\"");

	/* default-brightness overrides the brightness of the "on" state. */
	if (on)
		initial = max;
	ret = gnled_node_u32(dev, node, "default-brightness", 0, max, &initial);
	if (ret)
		return ret;
	if (off)
		initial = 0;

	gnled_node_warn_ignored(dev, node);

	cdev->max_brightness = max;
	cdev->brightness = min(initial, max);

	return devm_add_action_or_reset(dev, gnled_node_put, fwnode_handle_get(node));
}
EXPORT_SYMBOL_NS_GPL(gnled_node_led, GNLED);

/*
 * led_classdev_unregister() removes the trigger before it removes the sysfs
 * files. A write to the trigger file in between would leave a trigger running
 * on freed memory, so sysfs access is disabled first.
 */
static void gnled_node_disable_sysfs(void *data)
{
	struct led_classdev *cdev = data;

	mutex_lock(&cdev->led_access);
	led_sysfs_disable(cdev);
	led_trigger_remove(cdev);
	mutex_unlock(&cdev->led_access);
}

static int gnled_node_name_conflict(struct device *dev, struct fwnode_handle *node,
				    const char *property, const char *name)
{
	return dev_err_probe(dev, -EEXIST, "%pfwP: %s must be unique: LED %s already exists\n",
			     node, property, name);
}

/**
 * gnled_node_register() - register an LED under exactly the requested name
 * @dev: the device being probed
 * @cdev: the LED
 * @init: the data from which the LED core composes the name
 * @devm_register: managed registration function for the LED's class
 *
 * The LED core truncates a long name and adds a number to a duplicate name. A
 * script could then control the wrong LED, so both cases are errors here.
 *
 * Context: Probe. May sleep.
 * Return: 0 or a negative error code.
 */
int gnled_node_register(struct device *dev, struct led_classdev *cdev,
			struct led_init_data *init,
			int (*devm_register)(struct device *dev,
					     struct led_classdev *cdev,
					     struct led_init_data *init))
{
	struct fwnode_handle *node = dev_fwnode(dev);
	const char *property = "label";
	char name[LED_MAX_NAME_SIZE];
	int ret;

	if (init->fwnode && init->fwnode != node) {
		node = init->fwnode;
		property = "function";
	}

	if (init->devicename && !init->default_label &&
	    fwnode_property_string_array_count(node, "function") != 1)
		return gnled_node_err(dev, node, "function must be one string");

	if (led_compose_name(dev, init, name) || strpbrk(name, "/\n") ||
	    strlen(name) == sizeof(name) - 1)
		return gnled_node_err(dev, node,
				      "%s must give a name of at most %zu bytes, with no '/'",
				      property, sizeof(name) - 2);

	cdev->flags |= LED_REJECT_NAME_CONFLICT;
	ret = devm_register(dev, cdev, init);
	if (ret == -EEXIST)
		return gnled_node_name_conflict(dev, node, property, name);
	if (ret)
		return dev_err_probe(dev, ret, "cannot register LED %s\n", name);

	ret = devm_add_action_or_reset(dev, gnled_node_disable_sysfs, cdev);
	if (ret)
		return ret;

	/* An older LED core has no LED_REJECT_NAME_CONFLICT and renames the LED. */
	if (strcmp(name, dev_name(cdev->dev)))
		return gnled_node_name_conflict(dev, node, property, name);

	return 0;
}
EXPORT_SYMBOL_NS_GPL(gnled_node_register, GNLED);
