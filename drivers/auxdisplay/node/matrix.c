// SPDX-License-Identifier: GPL-2.0
/*
 * Reads a "matrix" node.
 *
 * The node describes a tile, which is the part of the matrix that one chip
 * drives. If there are several chips, each has an identical tile, and the tiles
 * are placed side by side from left to right. Child nodes can divide the whole
 * matrix into named lines, each of which has a range of its columns.
 */

#include <linux/slab.h>

#include "node.h"

#define GNLED_TILE_DOTS	(GNLED_GRIDS * GNLED_SEGMENTS)

/**
 * struct gnled_tile - the part of a matrix that one chip drives, before rotation
 * @source: the property that is named in errors about the tile's wiring
 * @columns: width of the tile
 * @rows: height of the tile
 * @dots: the grid and segment of each dot, row by row from the top left
 */
struct gnled_tile {
	struct gnled_property source;
	u32 columns;
	u32 rows;
	struct gnled_dot {
		u32 grid;
		u32 segment;
	} dots[GNLED_TILE_DOTS];
};

static int gnled_read_size(struct gnled_tile *tile, u32 max_columns, u32 max_rows)
{
	struct device *dev = tile->source.area->board->dev;
	struct fwnode_handle *node = tile->source.node;
	int ret;

	ret = gnled_node_required_u32(dev, node, "gnsemic,columns", 1, max_columns, &tile->columns);
	if (ret)
		return ret;

	return gnled_node_required_u32(dev, node, "gnsemic,rows", 1,
				       min(max_rows, GNLED_TILE_DOTS / tile->columns), &tile->rows);
}

/*
 * Reads a tile in which each column is a grid and each row is a segment, or the
 * reverse with gnsemic,swap-xy.
 */
static int gnled_read_regular_tile(struct gnled_tile *tile)
{
	struct gnled_property *order = &tile->source;
	bool swap_xy = fwnode_property_present(order->node, "gnsemic,swap-xy");
	bool mirror_x = fwnode_property_present(order->node, "gnsemic,mirror-x");
	bool mirror_y = fwnode_property_present(order->node, "gnsemic,mirror-y");
	u32 i, x, y, grids[GNLED_GRIDS];
	int ret;

	if (swap_xy)
		ret = gnled_read_size(tile, GNLED_SEGMENTS, GNLED_GRIDS);
	else
		ret = gnled_read_size(tile, GNLED_GRIDS, GNLED_SEGMENTS);
	if (ret)
		return ret;

	order->name = "gnsemic,grid-order";
	if (swap_xy)
		ret = gnled_read_order(order, grids, tile->rows, GNLED_GRIDS, "row");
	else
		ret = gnled_read_order(order, grids, tile->columns, GNLED_GRIDS, "column");
	if (ret)
		return ret;

	/*
	 * Without a grid order, the size determines which grids the tile uses.
	 * Later errors therefore name the size property.
	 */
	if (!gnled_property_present(order))
		order->name = "gnsemic,columns";

	for (i = 0; i < tile->columns * tile->rows; i++) {
		x = i % tile->columns;
		y = i / tile->columns;
		if (mirror_x)
			x = tile->columns - 1 - x;
		if (mirror_y)
			y = tile->rows - 1 - y;
		if (swap_xy)
			swap(x, y);

		tile->dots[i] = (struct gnled_dot){ grids[x], y };
	}

	return 0;
}

/* Reads a tile that lists the LED of every dot in gnsemic,dots. */
static int gnled_read_listed_tile(struct gnled_tile *tile)
{
	static const char * const regular[] = {
		"gnsemic,swap-xy", "gnsemic,mirror-x", "gnsemic,mirror-y", "gnsemic,grid-order",
		NULL
	};
	const struct gnled_property *list = &tile->source;
	int i, count, ret;

	ret = gnled_node_absent(list->area->board->dev, list->node, regular, list->name);
	if (ret)
		return ret;

	ret = gnled_read_size(tile, GNLED_TILE_DOTS, GNLED_TILE_DOTS);
	if (ret)
		return ret;

	count = tile->columns * tile->rows;
	if (gnled_property_cells(list) != 2 * count ||
	    fwnode_property_read_u32_array(list->node, list->name, (u32 *)tile->dots, 2 * count))
		return gnled_property_err(list, "must have %d pairs, one for each dot of %u by %u",
					  count, tile->columns, tile->rows);

	for (i = 0; i < count; i++) {
		ret = gnled_check_led(list, tile->dots[i].grid, tile->dots[i].segment, GNLED_GRIDS);
		if (ret)
			return ret;
	}

	return 0;
}

/*
 * Returns the cell in which the viewer sees the dot at (@x, @y) when the panel
 * is rotated by @degrees. @layout already has the rotated width and height.
 */
static unsigned int gnled_rotated_cell(const struct gnled_layout *layout, int degrees,
				       unsigned int x, unsigned int y)
{
	unsigned int right = layout->width - 1, bottom = layout->height - 1;

	switch (degrees) {
	case 90:
		return (bottom - x) * layout->width + y;
	case 180:
		return (bottom - y) * layout->width + (right - x);
	case 270:
		return x * layout->width + (right - y);
	default:
		return y * layout->width + x;
	}
}

static int gnled_wire_tile(const struct gnled_tile *tile, unsigned int chip, int degrees)
{
	const struct gnled_dot *dot;
	unsigned int i, cell;
	int ret;

	for (i = 0; i < tile->columns * tile->rows; i++) {
		dot = &tile->dots[i];
		cell = gnled_rotated_cell(tile->source.area->layout, degrees,
					  chip * tile->columns + i % tile->columns,
					  i / tile->columns);

		ret = gnled_wire_part(&tile->source, chip * GNLED_GRIDS + dot->grid, dot->segment,
				      cell, GNLED_DOT);
		if (ret)
			return ret;
	}

	return 0;
}

/* Creates the layout of @area, and wires one copy of @tile for each chip. */
static int gnled_add_tiles(struct gnled_area *area, const struct gnled_tile *tile)
{
	struct gnled_property rotation = { area, tile->source.node, "rotation" };
	u32 chip, width = area->board->chips * tile->columns, height = tile->rows;
	int degrees, ret;

	degrees = gnled_read_rotation(&rotation, 90);
	if (degrees < 0)
		return degrees;

	if (degrees == 90 || degrees == 270)
		swap(width, height);

	ret = devm_gnled_add_layout(area, tile->source.node, width, height);
	for (chip = 0; !ret && chip < area->board->chips; chip++)
		ret = gnled_wire_tile(tile, chip, degrees);

	return ret;
}

/**
 * gnled_read_matrix() - read a dot matrix
 * @area: the area that receives the layout
 * @node: the matrix node
 *
 * This creates the area's layout and adds its LEDs to the wiring table, with
 * the rotation already applied.
 *
 * Context: Process context, during probe. May sleep.
 * Return: 0 or a negative error code.
 */
int gnled_read_matrix(struct gnled_area *area, struct fwnode_handle *node)
{
	struct gnled_tile *tile;
	int ret;

	tile = kzalloc(sizeof(*tile), GFP_KERNEL);
	if (!tile)
		return -ENOMEM;

	tile->source = (struct gnled_property){ area, node, "gnsemic,dots" };
	if (gnled_property_present(&tile->source))
		ret = gnled_read_listed_tile(tile);
	else
		ret = gnled_read_regular_tile(tile);
	if (!ret)
		ret = gnled_add_tiles(area, tile);

	kfree(tile);
	return ret;
}

/**
 * gnled_read_columns() - read a line that occupies some columns of the matrix
 * @area: the area that receives the layout; its board must have a divided matrix
 * @node: the line's node
 *
 * This creates the area's layout, and moves the LEDs of its columns from the
 * whole matrix to that layout.
 *
 * Context: Process context, during probe. May sleep.
 * Return: 0 or a negative error code.
 */
int gnled_read_columns(struct gnled_area *area, struct fwnode_handle *node)
{
	const struct gnled_layout *matrix = area->board->divided;
	struct device *dev = area->board->dev;
	u32 first, count;
	int ret;

	ret = gnled_node_required_u32(dev, node, "gnsemic,first-column", 0, matrix->width - 1,
				      &first);
	if (ret)
		return ret;

	ret = gnled_node_required_u32(dev, node, "gnsemic,num-columns", 1, matrix->width - first,
				      &count);
	if (ret)
		return ret;

	ret = devm_gnled_add_layout(area, NULL, count, matrix->height);
	if (ret)
		return ret;

	area->layout->palette = matrix->palette;
	area->layout->colors = matrix->colors;

	if (gnled_wiring_split(&area->board->wiring, matrix, first, area->layout))
		return gnled_node_err(dev, node, "columns %u to %u must not overlap another line",
				      first, first + count - 1);

	return 0;
}
