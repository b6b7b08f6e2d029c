/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The node part: reads the children of a display's node into a board, which is
 * its areas and its wiring. Each error is logged, with the property at fault.
 */
#ifndef GNLED_DISPLAY_NODE_H
#define GNLED_DISPLAY_NODE_H

#include <linux/list.h>

#include "../../core/gnled-node.h"
#include "../chip.h"
#include "../text/text.h"

/**
 * struct gnled_area - the LEDs that one LED class device stands for
 * @list: in the board's areas
 * @board: its board
 * @node: where its LED properties are; for use during the probe
 * @name: of a named line, or NULL
 * @layout: its digits or its matrix; NULL if it shows no text
 * @upside_down: its digits are mounted so
 * @default_message: its first text
 * @bits: the RAM bits that it draws
 */
struct gnled_area {
	struct list_head list;
	struct gnled_board *board;
	struct fwnode_handle *node;
	const char *name;
	struct gnled_layout *layout;
	bool upside_down;
	struct gnled_text default_message;
	DECLARE_BITMAP(bits, GNLED_BITS_MAX);
};

/**
 * struct gnled_board - a panel as its node describes it
 * @dev: its device
 * @chips: how many drive it
 * @wiring: what each RAM bit shows
 * @main: the area of the display's own LED
 * @areas: @main, and then each named line and icon
 */
struct gnled_board {
	struct device *dev;
	unsigned int chips;
	struct gnled_wiring wiring;
	struct gnled_area main;
	struct list_head areas;
};

static inline unsigned int gnled_board_grids(const struct gnled_board *board)
{
	return board->chips * GNLED_GRIDS;
}

/* board.c: all that the device calls. */
int devm_gnled_read_board(struct device *dev, struct gnled_board *board, unsigned int chips);

/* digits.c and matrix.c: each gives @area the layout that @node describes. */
int gnled_read_digits(struct gnled_area *area, struct fwnode_handle *node);
int gnled_read_matrix(struct gnled_area *area, struct fwnode_handle *node);

/* property.c: what those share. A property is @name in @node, and bears on @area. */
struct gnled_property {
	struct gnled_area *area;
	struct fwnode_handle *node;
	const char *name;
};

/* Fails the probe with one message. The format follows the property's name. */
#define gnled_property_err(prop, fmt, ...) ({						\
	const struct gnled_property *__prop = (prop);					\
											\
	gnled_node_err(__prop->area->board->dev, __prop->node, "%s " fmt, __prop->name,	\
		       ##__VA_ARGS__);							\
})

static inline bool gnled_property_present(const struct gnled_property *prop)
{
	return fwnode_property_present(prop->node, prop->name);
}

static inline int gnled_property_cells(const struct gnled_property *prop)
{
	return fwnode_property_count_u32(prop->node, prop->name);
}

int gnled_read_groups(const struct gnled_property *prop, u32 *cells, int size, int max);
int gnled_read_order(const struct gnled_property *prop, u32 *order, int count, u32 limit,
		     const char *item);
int gnled_read_rotation(const struct gnled_property *prop, unsigned int step);
int gnled_check_led(const struct gnled_property *prop, u32 grid, u32 segment, unsigned int grids);
int devm_gnled_add_layout(struct gnled_area *area, struct fwnode_handle *node, unsigned int width,
			  unsigned int height);
int gnled_wire_part(const struct gnled_property *prop, u32 grid, u32 segment, unsigned int cell,
		    u32 part);
int gnled_wire_icon(const struct gnled_property *prop, u32 grid, u32 segment);

#endif
