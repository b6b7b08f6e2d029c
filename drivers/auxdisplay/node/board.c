// SPDX-License-Identifier: GPL-2.0
/*
 * Builds the board from the children of a display's device-tree node. Each line
 * and each icon gets an area.
 */

#include <linux/slab.h>
#include <linux/string.h>

#include "node.h"

#define GNLED_ICON_LEDS_MAX	16

static void gnled_area_init(struct gnled_area *area, struct gnled_board *board,
			    struct fwnode_handle *node)
{
	area->board = board;
	area->node = node;
	list_add_tail(&area->list, &board->areas);
}

static int gnled_read_default_message(struct gnled_area *area, struct fwnode_handle *node)
{
	struct gnled_property prop = { area, node, "gnsemic,default-message" };
	struct gnled_text *text = &area->default_message;
	const char *string;

	if (!gnled_property_present(&prop))
		return 0;

	if (gnled_node_read_string(node, prop.name, &string) ||
	    gnled_text_init(text, string, strlen(string)) || text->len > GNLED_MESSAGE_MAX)
		return gnled_property_err(&prop, "must be one string of 0 to %d bytes",
					  GNLED_MESSAGE_MAX);

	return 0;
}

/* Reads a line's node with @read, and then reads the line's default message. */
static int gnled_read_line(struct gnled_area *area, struct fwnode_handle *node,
			   int (*read)(struct gnled_area *area, struct fwnode_handle *node))
{
	int ret;

	ret = read(area, node);
	if (ret)
		return ret;

	return gnled_read_default_message(area, node);
}

static int gnled_read_main_line(struct gnled_board *board, struct fwnode_handle *node,
				int (*read)(struct gnled_area *area, struct fwnode_handle *node))
{
	if (board->main.layout || board->divided)
		return gnled_node_err(board->dev, node,
				      "only one node may be called digits or matrix");

	return gnled_read_line(&board->main, node, read);
}

/* Returns the rest of the node's name after @prefix, or NULL if there is no such rest. */
static const char *gnled_name_after(struct fwnode_handle *node, const char *prefix)
{
	const char *name = fwnode_get_name(node);
	size_t len = str_has_prefix(name, prefix);

	return len && name[len] ? name + len : NULL;
}

static int gnled_read_named_line(struct gnled_board *board, struct fwnode_handle *node,
				 const char *name,
				 int (*read)(struct gnled_area *area, struct fwnode_handle *node))
{
	struct gnled_area *area;

	area = devm_kzalloc(board->dev, sizeof(*area), GFP_KERNEL);
	if (!area)
		return -ENOMEM;

	gnled_area_init(area, board, node);
	area->name = name;

	return gnled_read_line(area, node, read);
}

static int gnled_read_matrix_child(void *data, struct fwnode_handle *node)
{
	const char *name = gnled_name_after(node, "line-");
	struct gnled_board *board = data;

	if (!name)
		return gnled_node_err(board->dev, node,
				      "a child node of matrix must be called line-NAME");

	/* The first child takes the matrix away from the main area. */
	if (!board->divided)
		swap(board->divided, board->main.layout);

	return gnled_read_named_line(board, node, name, gnled_read_columns);
}

static int gnled_read_matrix_and_lines(struct gnled_board *board, struct fwnode_handle *node)
{
	static const char * const undivided[] = { "gnsemic,default-message", NULL };
	int ret;

	ret = gnled_read_main_line(board, node, gnled_read_matrix);
	if (ret)
		return ret;

	ret = gnled_node_walk(node, board, gnled_read_matrix_child);
	if (ret || !board->divided)
		return ret;

	return gnled_node_absent(board->dev, node, undivided, "line nodes");
}

/*
 * Reads an icon's node. Its "reg" property lists a <grid segment> pair for each
 * LED.
 */
static int gnled_read_icon(void *data, struct fwnode_handle *node)
{
	struct gnled_property reg = { .node = node, .name = "reg" };
	u32 pairs[GNLED_ICON_LEDS_MAX][2];
	struct gnled_board *board = data;
	int i, count, ret;

	reg.area = devm_kzalloc(board->dev, sizeof(*reg.area), GFP_KERNEL);
	if (!reg.area)
		return -ENOMEM;

	gnled_area_init(reg.area, board, node);

	count = gnled_read_groups(&reg, (u32 *)pairs, 2, ARRAY_SIZE(pairs));
	if (count < 0)
		return count;

	for (i = 0; i < count; i++) {
		ret = gnled_wire_icon(&reg, pairs[i][0], pairs[i][1]);
		if (ret)
			return ret;
	}

	return 0;
}

static int gnled_read_child(void *data, struct fwnode_handle *node)
{
	const char *line_name = gnled_name_after(node, "digits-");
	const char *name = fwnode_get_name(node);
	struct gnled_board *board = data;

	if (!strcmp(name, "digits"))
		return gnled_read_main_line(board, node, gnled_read_digits);
	if (!strcmp(name, "matrix"))
		return gnled_read_matrix_and_lines(board, node);
	if (line_name)
		return gnled_read_named_line(board, node, line_name, gnled_read_digits);
	if (!strcmp(name, "leds"))
		return gnled_node_walk(node, board, gnled_read_icon);

	return gnled_node_err(board->dev, node,
			      "a child node must be called digits, digits-NAME, matrix or leds");
}

static bool gnled_has_line(const struct gnled_board *board)
{
	const struct gnled_area *area;

	list_for_each_entry(area, &board->areas, list) {
		if (area->layout)
			return true;
	}

	return false;
}

static void gnled_free_wiring(void *entries)
{
	kfree(entries);
}

/*
 * The size of the table is usually a power of two. devm_kcalloc() would add its
 * header to that size and so double the allocation, which is why this uses
 * kcalloc() with a release action.
 */
static int devm_gnled_alloc_wiring(struct gnled_board *board)
{
	struct gnled_wiring *wiring = &board->wiring;

	wiring->bits = gnled_board_grids(board) * GNLED_SEGMENTS;
	wiring->entries = kcalloc(wiring->bits, sizeof(*wiring->entries), GFP_KERNEL);
	if (!wiring->entries)
		return -ENOMEM;

	return devm_add_action_or_reset(board->dev, gnled_free_wiring, wiring->entries);
}

/**
 * devm_gnled_read_board() - build a board from a display's device-tree node
 * @dev: the device being probed
 * @board: the board to fill in; must be zeroed
 * @chips: number of chips that drive the panel
 *
 * A display without any digits or matrix node gets a default line, with one
 * 7-segment digit on each grid. All allocations are device-managed.
 *
 * Context: Process context, during probe. May sleep.
 * Return: 0 or a negative error code. If the node is invalid, the reason has
 * been logged.
 */
int devm_gnled_read_board(struct device *dev, struct gnled_board *board, unsigned int chips)
{
	struct gnled_area *area;
	int bit, ret;

	board->dev = dev;
	board->chips = chips;
	INIT_LIST_HEAD(&board->areas);
	gnled_area_init(&board->main, board, dev_fwnode(dev));

	ret = devm_gnled_alloc_wiring(board);
	if (ret)
		return ret;

	ret = gnled_node_walk(dev_fwnode(dev), board, gnled_read_child);
	if (ret)
		return ret;

	if (!gnled_has_line(board)) {
		ret = gnled_read_digits(&board->main, NULL);
		if (ret)
			return ret;
	}

	bit = gnled_wiring_resolve_points(&board->wiring);
	if (bit >= 0)
		return gnled_node_err(dev, dev_fwnode(dev),
				      "segments and decimal points must use each LED only once, but <%d %d> is already in use",
				      bit / GNLED_SEGMENTS, bit % GNLED_SEGMENTS);

	list_for_each_entry(area, &board->areas, list) {
		if (area->upside_down)
			gnled_wiring_rotate(&board->wiring, area->layout);
		if (area->layout)
			gnled_wiring_finish(&board->wiring, area->layout, area->bits);
	}

	return 0;
}
EXPORT_SYMBOL_IF_KUNIT(devm_gnled_read_board);
