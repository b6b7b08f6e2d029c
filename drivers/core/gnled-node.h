/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Helpers that read and validate device-tree nodes and register their LEDs.
 * They are stricter than the kernel's own helpers, so that a mistake in the
 * device tree fails the probe with a message that names the node and the
 * property.
 */
#ifndef GNLED_NODE_H
#define GNLED_NODE_H

#include <linux/device.h>
#include <linux/leds.h>
#include <linux/property.h>

#include "gnled-compat-device.h"

/*
 * Logs an error in @node and evaluates to -EINVAL. By convention, the message
 * starts with the name of the property.
 */
#define gnled_node_err(dev, node, fmt, ...) \
	dev_err_probe(dev, -EINVAL, "%pfwP: " fmt "\n", node, ##__VA_ARGS__)

int gnled_node_read_u32(struct fwnode_handle *node, const char *name, u32 *value);
int gnled_node_read_string(struct fwnode_handle *node, const char *name, const char **value);
int gnled_node_u32(struct device *dev, struct fwnode_handle *node,
		   const char *name, u32 min, u32 max, u32 *value);
int gnled_node_required_u32(struct device *dev, struct fwnode_handle *node,
			    const char *name, u32 min, u32 max, u32 *value);
int gnled_node_absent(struct device *dev, struct fwnode_handle *node,
		      const char * const *names, const char *other);
int gnled_node_walk(struct fwnode_handle *parent, void *data,
		    int (*fn)(void *data, struct fwnode_handle *node));

int gnled_node_label(struct device *dev, const char **label);
int gnled_node_led(struct device *dev, struct fwnode_handle *node,
		   struct led_classdev *cdev, u32 max, u32 initial);
int gnled_node_register(struct device *dev, struct led_classdev *cdev,
			struct led_init_data *init,
			int (*devm_register)(struct device *dev,
					     struct led_classdev *cdev,
					     struct led_init_data *init));

#endif
