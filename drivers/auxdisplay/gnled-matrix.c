// SPDX-License-Identifier: GPL-2.0
/* Reads a matrix node. */

#include <linux/property.h>

#include "../core/gnled-node.h"
#include "gnled-line.h"
#include "gnled-matrix.h"
#include "gnled-property.h"

/**
 * struct gnled_matrix - a matrix as its node describes it
 * @columns: its width, before it is turned
 * @rows: its height, likewise
 * @swap_xy: grids are rows, and segments are columns
 * @mirror_x: columns count from the right
 * @mirror_y: rows count from the bottom
 * @degrees: how far it is turned anticlockwise
 */
struct gnled_matrix {
	u32 columns;
	u32 rows;
	bool swap_xy;
	bool mirror_x;
	bool mirror_y;
	int degrees;
};

static int gnled_matrix_read(struct gnled_display *display, struct fwnode_handle *node,
			     struct gnled_matrix *matrix)
{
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

	return 0;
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

/* Wires the dot that the chip knows by @column and @row. */
static int gnled_wire_dot(const struct gnled_property *prop, struct gnled_layout *layout,
			  const struct gnled_matrix *matrix, u32 column, u32 row)
{
	struct gnled_wiring_entry entry = { .layout = layout, .parts = GNLED_DOT };
	u32 x = column, y = row, grid = column, segment = row;

	if (matrix->mirror_x)
		x = matrix->columns - 1 - column;
	if (matrix->mirror_y)
		y = matrix->rows - 1 - row;
	if (matrix->swap_xy)
		swap(grid, segment);

	entry.cell = gnled_turned_cell(layout, matrix->degrees, x, y);
	return gnled_property_wire(prop, grid, segment, entry);
}

/* Gives @led the line that @node describes. */
int gnled_matrix_parse(struct gnled_led *led, struct fwnode_handle *node)
{
	struct gnled_property prop = { led->display, node, "gnsemic,columns" };
	struct gnled_matrix matrix;
	u32 width, height, dot;
	int ret;

	ret = gnled_matrix_read(led->display, node, &matrix);
	if (ret)
		return ret;

	width = matrix.columns;
	height = matrix.rows;
	if (matrix.degrees == 90 || matrix.degrees == 270)
		swap(width, height);

	ret = gnled_line_alloc(led, width, height);
	if (ret)
		return ret;

	for (dot = 0; dot < width * height; dot++) {
		ret = gnled_wire_dot(&prop, &led->line->layout, &matrix, dot % matrix.columns,
				     dot / matrix.columns);
		if (ret)
			return ret;
	}

	return 0;
}
