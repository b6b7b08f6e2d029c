// SPDX-License-Identifier: GPL-2.0
/* Reads a matrix node. It describes one chip's tile; the tiles stand left to right. */

#include <linux/property.h>

#include "../../core/gnled-node.h"
#include "../device/line.h"
#include "matrix.h"
#include "property.h"

/**
 * struct gnled_matrix - a tile as its node describes it
 * @columns: its width, before it is turned
 * @rows: its height, likewise
 * @swap_xy: grids are rows, and segments are columns
 * @mirror_x: columns count from the right
 * @mirror_y: rows count from the bottom
 * @grids: the grid of each column, or with @swap_xy of each row
 * @degrees: how far the whole matrix is turned anticlockwise
 */
struct gnled_matrix {
	u32 columns;
	u32 rows;
	bool swap_xy;
	bool mirror_x;
	bool mirror_y;
	u32 grids[GNLED_GRIDS];
	int degrees;
};

static int gnled_matrix_read_grids(const struct gnled_property *prop, struct gnled_matrix *matrix)
{
	u32 count = matrix->swap_xy ? matrix->rows : matrix->columns;
	unsigned int i;

	if (!gnled_property_present(prop)) {
		for (i = 0; i < count; i++)
			matrix->grids[i] = i;
		return 0;
	}

	if (fwnode_property_count_u32(prop->node, prop->name) != count ||
	    fwnode_property_read_u32_array(prop->node, prop->name, matrix->grids, count))
		return gnled_property_err(prop, "must have %u cells, one for each %s", count,
					  matrix->swap_xy ? "row" : "column");

	for (i = 0; i < count; i++) {
		if (matrix->grids[i] >= GNLED_GRIDS)
			return gnled_property_err(prop, "must have 0 to %d, not %u",
						  GNLED_GRIDS - 1, matrix->grids[i]);
	}

	return 0;
}

static int gnled_matrix_read(struct gnled_display *display, struct fwnode_handle *node,
			     struct gnled_matrix *matrix)
{
	struct gnled_property grid_order = { display, node, "gnsemic,grid-order" };
	struct gnled_property rotation = { display, node, "rotation" };
	u32 max_columns = GNLED_GRIDS, max_rows = GNLED_SEGMENTS;
	int ret;

	matrix->swap_xy = fwnode_property_present(node, "gnsemic,swap-xy");
	matrix->mirror_x = fwnode_property_present(node, "gnsemic,mirror-x");
	matrix->mirror_y = fwnode_property_present(node, "gnsemic,mirror-y");
	if (matrix->swap_xy)
		swap(max_columns, max_rows);

	ret = gnled_node_required_u32(display->dev, node, "gnsemic,columns", 1, max_columns,
				      &matrix->columns);
	if (ret)
		return ret;

	ret = gnled_node_required_u32(display->dev, node, "gnsemic,rows", 1, max_rows,
				      &matrix->rows);
	if (ret)
		return ret;

	matrix->degrees = gnled_property_rotation(&rotation, 90);
	if (matrix->degrees < 0)
		return matrix->degrees;

	return gnled_matrix_read_grids(&grid_order, matrix);
}

/* The cell in which the dot at @x and @y is seen once the panel is turned. */
static unsigned int gnled_turned_cell(const struct gnled_layout *layout, int degrees,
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

/* Wires the dot that @chip knows by @column and @row. */
static int gnled_wire_dot(const struct gnled_property *prop, struct gnled_line *line,
			  const struct gnled_matrix *matrix, u32 chip, u32 column, u32 row)
{
	u32 x = column, y = row, grid = column, segment = row;
	unsigned int cell;

	if (matrix->mirror_x)
		x = matrix->columns - 1 - column;
	if (matrix->mirror_y)
		y = matrix->rows - 1 - row;
	cell = gnled_turned_cell(&line->layout, matrix->degrees, chip * matrix->columns + x, y);

	if (matrix->swap_xy)
		swap(grid, segment);

	return gnled_property_wire(prop, chip * GNLED_GRIDS + matrix->grids[grid], segment, line,
				   cell, GNLED_DOT);
}

static int gnled_wire_tile(struct gnled_line *line, struct fwnode_handle *node,
			   const struct gnled_matrix *matrix, u32 chip)
{
	struct gnled_property prop = { line->led->display, node, "gnsemic,grid-order" };
	u32 column, row;
	int ret;

	/* Without an order, it is the size that says which grids the tile takes. */
	if (!gnled_property_present(&prop))
		prop.name = "gnsemic,columns";

	for (row = 0; row < matrix->rows; row++) {
		for (column = 0; column < matrix->columns; column++) {
			ret = gnled_wire_dot(&prop, line, matrix, chip, column, row);
			if (ret)
				return ret;
		}
	}

	return 0;
}

/* Gives @led the line that @node describes. */
int gnled_matrix_parse(struct gnled_led *led, struct fwnode_handle *node)
{
	unsigned int chips = led->display->bus.chips;
	struct gnled_matrix matrix;
	u32 width, height, chip;
	int ret;

	ret = gnled_matrix_read(led->display, node, &matrix);
	if (ret)
		return ret;

	width = chips * matrix.columns;
	height = matrix.rows;
	if (matrix.degrees == 90 || matrix.degrees == 270)
		swap(width, height);

	ret = gnled_line_alloc(led, width, height);
	if (ret)
		return ret;

	ret = gnled_property_colors(led->line, node);
	if (ret)
		return ret;

	for (chip = 0; chip < chips; chip++) {
		ret = gnled_wire_tile(led->line, node, &matrix, chip);
		if (ret)
			return ret;
	}

	return 0;
}
