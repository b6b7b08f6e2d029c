// SPDX-License-Identifier: GPL-2.0
/* Reads a board's nodes, says what is wrong with them, and makes them LEDs. */

#include <linux/export.h>
#include <linux/mutex.h>
#include <linux/string.h>
#include <uapi/linux/uleds.h>

#include "gnled-node.h"

/* Leaves room for ":multicolor:" and a function in an LED's name. */
#define GNLED_LABEL_MAX	32

/* Reads a property that is exactly one number. It logs nothing. */
int gnled_node_read_u32(struct fwnode_handle *node, const char *name, u32 *value)
{
	if (fwnode_property_count_u32(node, name) != 1)
		return -EINVAL;

	return fwnode_property_read_u32(node, name, value);
}
EXPORT_SYMBOL_NS_GPL(gnled_node_read_u32, GNLED);

/* Reads a property that is exactly one string. It logs nothing. */
int gnled_node_read_string(struct fwnode_handle *node, const char *name, const char **value)
{
	if (fwnode_property_string_array_count(node, name) != 1)
		return -EINVAL;

	return fwnode_property_read_string(node, name, value);
}
EXPORT_SYMBOL_NS_GPL(gnled_node_read_string, GNLED);

/**
 * gnled_node_required_u32() - read a number and check its range
 * @dev: the device being probed
 * @node: its node, or one below it
 * @name: the property
 * @min: the least allowed
 * @max: the most allowed
 * @value: the result
 *
 * Return: 0, or -EINVAL after logging why.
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

/* The same, but leaves @value alone if the property is absent. */
int gnled_node_u32(struct device *dev, struct fwnode_handle *node,
		   const char *name, u32 min, u32 max, u32 *value)
{
	if (!fwnode_property_present(node, name))
		return 0;

	return gnled_node_required_u32(dev, node, name, min, max, value);
}
EXPORT_SYMBOL_NS_GPL(gnled_node_u32, GNLED);

/* Fails if @node has any of @names, which ends in NULL. They make no sense @other another. */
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

/* Calls @fn on each enabled child, up to the first that returns an error. */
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

/* The name of a device's own LED: its label, or else its node's name. */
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

/* The LED binding has these, and ours does not. A node with one still binds. */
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
 * gnled_node_led() - set an LED's brightness and its limit from its node
 * @dev: the device being probed
 * @node: the LED's node; held until unbind, since the LED core does not
 * @cdev: the LED, not yet registered
 * @max: the highest level that it has
 * @initial: its level if the node gives none
 *
 * Return: 0 or an error code.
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

	/* default-brightness is the level of the on state. */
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
 * led_classdev_unregister() removes the trigger before the sysfs files, so a
 * write in between would leave a trigger running on freed memory.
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
 * gnled_node_register() - register an LED under exactly its own name
 * @dev: the device being probed
 * @cdev: the LED
 * @init: what its name is made of
 * @devm_register: the managed registration of its class
 *
 * The LED core would cut a long name and number one that is taken, and a
 * script would then drive the wrong LED.
 *
 * Return: 0 or an error code.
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

	/* An older LED core does not know the flag, and has numbered the name. */
	if (strcmp(name, dev_name(cdev->dev)))
		return gnled_node_name_conflict(dev, node, property, name);

	return 0;
}
EXPORT_SYMBOL_NS_GPL(gnled_node_register, GNLED);
