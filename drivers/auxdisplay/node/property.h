/* SPDX-License-Identifier: GPL-2.0 */
#ifndef GNLED_PROPERTY_H
#define GNLED_PROPERTY_H

#include "../device/device.h"

/**
 * struct gnled_property - a property that names LEDs
 * @display: the display being probed
 * @node: one of its nodes
 * @name: the property, which each error names
 */
struct gnled_property {
	struct gnled_display *display;
	struct fwnode_handle *node;
	const char *name;
};

/* Fails the probe with one line. The format follows the property's name. */
#define gnled_property_err(prop, fmt, ...) ({						\
	const struct gnled_property *__prop = (prop);					\
											\
	gnled_node_err(__prop->display->dev, __prop->node, "%s " fmt, __prop->name,	\
		       ##__VA_ARGS__);							\
})

bool gnled_property_present(const struct gnled_property *prop);
int gnled_property_array(const struct gnled_property *prop, u32 *values, int min, int max);
int gnled_property_groups(const struct gnled_property *prop, u32 *cells, int size, int max);
int gnled_property_rotation(const struct gnled_property *prop, unsigned int step);
int gnled_property_colors(struct gnled_line *line, struct fwnode_handle *node);
int gnled_property_wire(const struct gnled_property *prop, u32 grid, u32 segment,
			struct gnled_line *line, unsigned int cell, u32 part);
int gnled_property_wire_icon(const struct gnled_property *prop, u32 grid, u32 segment,
			     struct gnled_led *icon);

#endif
