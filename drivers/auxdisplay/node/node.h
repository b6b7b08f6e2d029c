/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The node layer reads a display's device-tree node and its children, and
 * builds a description of the panel. It runs only during probe. When it rejects
 * a node, it logs an error that names the node or property at fault.
 *
 * The description is called a board. It consists of the wiring table (see
 * text/text.h) and a list of areas. An area is the group of physical LEDs that
 * one LED class device controls. There are three kinds of area:
 *
 * - The main area belongs to the display's own LED class device. It contains
 *   the line that a "digits" or "matrix" node describes, if there is one. It
 *   has no line if the matrix is divided into named lines.
 * - A named line is an additional row of digits, from a "digits-NAME" node, or
 *   a range of a matrix's columns, from a "line-NAME" node.
 * - An icon is an indicator that is either on or off, from a child of the
 *   "leds" node.
 */
#ifndef GNLED_DISPLAY_NODE_H
#define GNLED_DISPLAY_NODE_H

#include <linux/list.h>

#include "../../core/gnled-node.h"
#include "../chip.h"
#include "../text/text.h"

/**
 * struct gnled_area - the physical LEDs that one LED class device controls
 * @list: entry in the board's list of areas
 * @board: the board that contains this area
 * @node: the node with the LED properties; it is used only during probe
 * @name: the NAME of a "digits-NAME" or "line-NAME" node, or NULL
 * @layout: the digits or the matrix, or NULL if the area shows no text
 * @upside_down: true if the digits are mounted upside down
 * @default_message: the text to show after probe
 * @bits: the RAM bits that belong to this area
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
 * struct gnled_board - a panel, as its device-tree node describes it
 * @dev: the display's device
 * @chips: number of chips that drive the panel
 * @wiring: the table of what each RAM bit shows
 * @main: the area of the display's own LED class device
 * @divided: the layout of the whole matrix if it is divided into named lines,
 *	otherwise NULL. It keeps the columns that belong to no line, and is
 *	never drawn on.
 * @areas: list of all areas: @main first, then the named lines and the icons
 */
struct gnled_board {
	struct device *dev;
	unsigned int chips;
	struct gnled_wiring wiring;
	struct gnled_area main;
	struct gnled_layout *divided;
	struct list_head areas;
};

static inline unsigned int gnled_board_grids(const struct gnled_board *board)
{
	return board->chips * GNLED_GRIDS;
}

/* board.c: the entry point for the device layer */
int devm_gnled_read_board(struct device *dev, struct gnled_board *board, unsigned int chips);

/* digits.c and matrix.c: the two kinds of line */
int gnled_read_digits(struct gnled_area *area, struct fwnode_handle *node);
int gnled_read_matrix(struct gnled_area *area, struct fwnode_handle *node);
int gnled_read_columns(struct gnled_area *area, struct fwnode_handle *node);

/**
 * struct gnled_property - a device-tree property, with the context to report errors
 * @area: the area that the property describes
 * @node: the node that contains the property
 * @name: the name of the property
 */
struct gnled_property {
	struct gnled_area *area;
	struct fwnode_handle *node;
	const char *name;
};

/*
 * Logs an error about a property and evaluates to -EINVAL. The message starts
 * with the property's name, so @fmt continues the sentence ("must have ...").
 */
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

/* Returns the number of 32-bit cells in the property, or a negative error code. */
static inline int gnled_property_cells(const struct gnled_property *prop)
{
	return fwnode_property_count_u32(prop->node, prop->name);
}

/* property.c: helpers for the other files in this layer */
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
