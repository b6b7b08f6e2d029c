// SPDX-License-Identifier: GPL-2.0
/* Resolves a display's child nodes into LED devices, lines and one wiring. */

#include <linux/property.h>
#include <linux/string.h>

#include "../core/gnled-node.h"
#include "display.h"
#include "display-parse.h"

#define GNLED_SEG7_SLOTS	7
#define GNLED_SEG14_SLOTS	14
#define GNLED_COLON_LEDS_MAX	32
#define GNLED_ICON_LEDS_MAX	16

/* The line being read. */
struct gnled_board {
	struct gnled_display *display;
	struct device *dev;
	struct gnled_field *field;
	unsigned long digits;	/* the digit nodes seen */
};

static int gnled_board_led(struct gnled_board *board, struct fwnode_handle *node,
			   const char *name, u32 grid, u32 segment)
{
	if (grid >= GNLED_GRIDS || segment >= GNLED_SEGMENTS)
		return gnled_node_err(board->dev, node,
				      "%s must have grids 0 to %d and segments 0 to %d, not <%u %u>",
				      name, GNLED_GRIDS - 1, GNLED_SEGMENTS - 1, grid, segment);

	return grid * GNLED_SEGMENTS + segment;
}

static int gnled_board_taken(struct gnled_board *board, struct fwnode_handle *node,
			     const char *name, int led)
{
	return gnled_node_err(board->dev, node, "%s must use each LED once: <%d %d> is taken",
			      name, led / GNLED_SEGMENTS, led % GNLED_SEGMENTS);
}

static int gnled_board_wire(struct gnled_board *board, struct fwnode_handle *node,
			    const char *name, u32 grid, u32 segment, u8 cell, u8 slot)
{
	struct gnled_tap tap = { board->field->id, cell, slot };
	int led = gnled_board_led(board, node, name, grid, segment);

	if (led < 0)
		return led;

	if (gnled_wiring_add(&board->display->wiring, led, tap))
		return gnled_board_taken(board, node, name, led);

	return 0;
}

/* Reads up to @max groups of @size cells. Returns how many. */
static int gnled_board_groups(struct gnled_board *board, struct fwnode_handle *node,
			      const char *name, u32 *cells, int size, int max)
{
	int count = gnled_node_array(board->dev, node, name, cells, size, size * max);

	if (count > 0 && count % size)
		return gnled_node_err(board->dev, node, "%s must have 1 to %d groups of %d cells",
				      name, max, size);

	return count < 0 ? count : count / size;
}

static int gnled_board_segments(struct gnled_board *board, struct fwnode_handle *node,
				const char *name, u8 cell)
{
	u32 pairs[GNLED_SEG14_SLOTS + 1][2];
	int i, count, slots, ret = 0;

	count = gnled_board_groups(board, node, name, (u32 *)pairs, 2, ARRAY_SIZE(pairs));
	if (count < 0)
		return count;

	slots = count < GNLED_SEG14_SLOTS ? GNLED_SEG7_SLOTS : GNLED_SEG14_SLOTS;
	if (count != slots && count != slots + 1)
		return gnled_node_err(board->dev, node, "%s must have 7, 8, 14 or 15 pairs", name);

	if (slots == GNLED_SEG14_SLOTS && !GNLED_HAVE_SEG14_FONT)
		dev_warn_once(board->dev,
			      "this kernel has no 14-segment font: using the 7-segment one; see map_seg14\n");

	for (i = 0; i < count && !ret; i++)
		ret = gnled_board_wire(board, node, name, pairs[i][0], pairs[i][1], cell,
				       i < slots ? i : GNLED_SLOT_POINT);

	return ret ?: count;
}

static int gnled_board_digit(void *data, struct fwnode_handle *node)
{
	static const char second[] = "gnsemic,second-segments";
	struct gnled_board *board = data;
	int count, ret;
	u32 cell;

	ret = gnled_node_required_u32(board->dev, node, "reg", 0, GNLED_CELLS_MAX - 1, &cell);
	if (ret)
		return ret;

	if (__test_and_set_bit(cell, &board->digits))
		return gnled_node_err(board->dev, node, "reg must be unique: %u is taken", cell);

	count = gnled_board_segments(board, node, "segments", cell);
	if (count < 0 || !fwnode_property_present(node, second))
		return min(count, 0);

	if (fwnode_property_count_u32(node, second) != 2 * count)
		return gnled_node_err(board->dev, node, "%s must have %d pairs, like segments",
				      second, count);

	return min(gnled_board_segments(board, node, second, cell), 0);
}

/* The short form. Returns the number of digits: @width if @name is absent. */
static int gnled_board_order(struct gnled_board *board, struct fwnode_handle *node,
			     const char *name, int width)
{
	static const char segment_order[] = "gnsemic,segment-order";
	bool anode = fwnode_property_present(node, "gnsemic,common-anode");
	u32 digits[GNLED_GRIDS] = { 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15 };
	u32 segments[GNLED_SEGMENTS] = { 0, 1, 2, 3, 4, 5, 6, 7 };
	int cell, slot, slots = GNLED_SEGMENTS, ret = 0;
	unsigned long seen = 0;

	if (fwnode_property_present(node, segment_order))
		slots = gnled_node_array(board->dev, node, segment_order, segments,
					 GNLED_SEG7_SLOTS, GNLED_SEGMENTS);
	if (slots < 0)
		return slots;

	for (slot = 0; slot < slots; slot++) {
		if (segments[slot] >= GNLED_SEGMENTS || __test_and_set_bit(segments[slot], &seen))
			return gnled_node_err(board->dev, node, "%s must have 0 to %d, each once",
					      segment_order, GNLED_SEGMENTS - 1);
	}

	if (fwnode_property_present(node, name))
		width = gnled_node_array(board->dev, node, name, digits, 1, GNLED_GRIDS);

	for (cell = 0; cell < width && !ret; cell++) {
		u32 digit = digits[cell];

		if (digit >= GNLED_GRIDS)
			return gnled_node_err(board->dev, node, "%s must have 0 to %d, not %u",
					      name, GNLED_GRIDS - 1, digit);

		for (slot = 0; slot < slots && !ret; slot++)
			ret = gnled_board_wire(board, node, name,
					       anode ? digit / 8 * 8 + segments[slot] : digit,
					       anode ? digit % 8 : segments[slot], cell,
					       slot < GNLED_SEG7_SLOTS ? slot : GNLED_SLOT_POINT);
	}

	return ret ?: width;
}

static int gnled_board_short_form(struct gnled_board *board, struct fwnode_handle *node)
{
	static const char order[] = "gnsemic,digit-order";
	static const char second[] = "gnsemic,second-digit-order";
	static const char number[] = "gnsemic,num-digits";
	u32 count = GNLED_GRIDS;
	int width;

	if (fwnode_property_present(node, number) && fwnode_property_present(node, order))
		return gnled_node_err(board->dev, node, "%s must be absent beside %s",
				      number, order);

	width = gnled_node_u32(board->dev, node, number, 1, GNLED_GRIDS, &count) ?:
		gnled_board_order(board, node, order, count);
	if (width < 0 || !fwnode_property_present(node, second))
		return width;

	if (fwnode_property_count_u32(node, second) != width)
		return gnled_node_err(board->dev, node, "%s must have %d cells, one for each digit",
				      second, width);

	return gnled_board_order(board, node, second, width);
}

/* Reads either form. Returns the number of digits. */
static int gnled_board_digit_list(struct gnled_board *board, struct fwnode_handle *node)
{
	static const char * const short_form[] = {
		"gnsemic,num-digits", "gnsemic,digit-order", "gnsemic,second-digit-order",
		"gnsemic,segment-order", "gnsemic,common-anode",
	};
	int i, width, ret;

	board->digits = 0;
	ret = gnled_node_walk(node, board, gnled_board_digit);
	if (ret)
		return ret;

	if (!board->digits)
		return gnled_board_short_form(board, node);

	for (i = 0; i < ARRAY_SIZE(short_form); i++) {
		if (fwnode_property_present(node, short_form[i]))
			return gnled_node_err(board->dev, node,
					      "%s must be absent beside digit nodes",
					      short_form[i]);
	}

	width = hweight_long(board->digits);
	if (board->digits >> width)
		return gnled_node_err(board->dev, node,
				      "reg of the digits must be 0 to %d, with no gap", width - 1);

	return width;
}

static int gnled_board_colons(struct gnled_board *board, struct fwnode_handle *node)
{
	static const char name[] = "gnsemic,colons";
	u32 colons[GNLED_COLON_LEDS_MAX][3];
	int i, count, ret = 0;

	if (!fwnode_property_present(node, name))
		return 0;

	count = gnled_board_groups(board, node, name, (u32 *)colons, 3, ARRAY_SIZE(colons));
	for (i = 0; i < count && !ret; i++) {
		if (colons[i][0] >= board->field->line.width)
			return gnled_node_err(board->dev, node,
					      "%s must have digits 0 to %u, not %u", name,
					      board->field->line.width - 1, colons[i][0]);

		ret = gnled_board_wire(board, node, name, colons[i][1], colons[i][2],
				       colons[i][0], GNLED_SLOT_COLON);
	}

	return ret ?: min(count, 0);
}

/* Returns the quarter turns. */
static int gnled_board_rotation(struct gnled_board *board, struct fwnode_handle *node,
				bool matrix)
{
	u32 degrees = 0;

	if ((fwnode_property_present(node, "rotation") &&
	     (fwnode_property_count_u32(node, "rotation") != 1 ||
	      fwnode_property_read_u32(node, "rotation", &degrees))) ||
	    degrees >= 360 || degrees % (matrix ? 90 : 180))
		return gnled_node_err(board->dev, node, "rotation must be %s",
				      matrix ? "0, 90, 180 or 270" : "0 or 180");

	return degrees / 90;
}

static int gnled_board_digits(struct gnled_board *board, struct fwnode_handle *node)
{
	int ret;

	ret = gnled_board_digit_list(board, node);
	if (ret < 0)
		return ret;

	board->field->line.width = ret;

	ret = gnled_board_colons(board, node) ?: gnled_board_rotation(board, node, false);
	board->field->upside_down = ret > 0;
	return min(ret, 0);
}

static int gnled_board_matrix(struct gnled_board *board, struct fwnode_handle *node)
{
	bool swapped = fwnode_property_present(node, "gnsemic,swap-xy");
	bool mirror_x = fwnode_property_present(node, "gnsemic,mirror-x");
	bool mirror_y = fwnode_property_present(node, "gnsemic,mirror-y");
	struct gnled_line *line = &board->field->line;
	u32 width, height, i, x, y;
	int turns, ret;

	ret = gnled_node_required_u32(board->dev, node, "gnsemic,columns", 1,
				      swapped ? GNLED_SEGMENTS : GNLED_GRIDS, &width) ?:
	      gnled_node_required_u32(board->dev, node, "gnsemic,rows", 1,
				      swapped ? GNLED_GRIDS : GNLED_SEGMENTS, &height);
	if (ret)
		return ret;

	turns = gnled_board_rotation(board, node, true);
	if (turns < 0)
		return turns;

	line->width = turns % 2 ? height : width;
	line->height = turns % 2 ? width : height;

	for (i = 0; i < width * height && !ret; i++) {
		u32 wire_x = i % width, wire_y = i / width;

		x = mirror_x ? width - 1 - wire_x : wire_x;
		y = mirror_y ? height - 1 - wire_y : wire_y;

		/* Where a dot lands when the panel is turned anticlockwise. */
		if (turns & 1)
			swap(x, y);
		if (turns == 2 || turns == 3)
			x = line->width - 1 - x;
		if (turns == 1 || turns == 2)
			y = line->height - 1 - y;

		ret = gnled_board_wire(board, node, "gnsemic,columns", swapped ? wire_y : wire_x,
				       swapped ? wire_x : wire_y, x, y);
	}

	return ret;
}

static int gnled_board_line(struct gnled_board *board, struct gnled_light *light,
			    struct fwnode_handle *node, bool matrix)
{
	static const char name[] = "gnsemic,default-message";
	struct gnled_text text = { "", 0 };
	int ret;

	if (light->field)
		return gnled_node_err(board->dev, node,
				      "there must be one node called digits or matrix, not two");

	board->field = gnled_field_new(light);
	if (!board->field)
		return -ENOMEM;

	ret = matrix ? gnled_board_matrix(board, node) : gnled_board_digits(board, node);
	if (ret || !fwnode_property_present(node, name))
		return ret;

	if (fwnode_property_string_array_count(node, name) != 1 ||
	    fwnode_property_read_string(node, name, &text.s) ||
	    gnled_text_init(&text, text.s, strlen(text.s)) || text.len > GNLED_MESSAGE_MAX)
		return gnled_node_err(board->dev, node, "%s must be one string of 0 to %d bytes",
				      name, GNLED_MESSAGE_MAX);

	return gnled_field_set_message(board->field, text);
}

static int gnled_board_named_line(struct gnled_board *board, struct fwnode_handle *node,
				  const char *name)
{
	struct gnled_light *light = gnled_light_new(board->display, node, true);

	if (IS_ERR(light))
		return PTR_ERR(light);

	light->init.default_label = devm_kasprintf(board->dev, GFP_KERNEL, ":%s", name);
	if (!light->init.default_label)
		return -ENOMEM;

	return gnled_board_line(board, light, node, false);
}

static int gnled_board_icon(void *data, struct fwnode_handle *node)
{
	u32 pairs[GNLED_ICON_LEDS_MAX][2];
	struct gnled_board *board = data;
	struct gnled_light *light;
	int i, count, led;

	light = gnled_light_new(board->display, node, false);
	if (IS_ERR(light))
		return PTR_ERR(light);

	count = gnled_board_groups(board, node, "reg", (u32 *)pairs, 2, ARRAY_SIZE(pairs));
	for (i = 0; i < count; i++) {
		led = gnled_board_led(board, node, "reg", pairs[i][0], pairs[i][1]);
		if (led < 0)
			return led;
		if (gnled_wiring_add_icon(&board->display->wiring, led))
			return gnled_board_taken(board, node, "reg", led);
		__set_bit(led, light->leds);
	}

	return min(count, 0);
}

static int gnled_board_child(void *data, struct fwnode_handle *node)
{
	const char *name = fwnode_get_name(node);
	size_t prefix = str_has_prefix(name, "digits-");
	struct gnled_board *board = data;
	bool matrix = !strcmp(name, "matrix");

	if (matrix || !strcmp(name, "digits"))
		return gnled_board_line(board, &board->display->main, node, matrix);
	if (prefix && name[prefix])
		return gnled_board_named_line(board, node, name + prefix);
	if (!strcmp(name, "leds"))
		return gnled_node_walk(node, board, gnled_board_icon);

	return gnled_node_err(board->dev, node,
			      "a child must be called digits, digits-NAME, matrix or leds");
}

int gnled_board_parse(struct gnled_display *display)
{
	struct gnled_board board = { .display = display, .dev = display->dev };
	struct gnled_light *light;
	struct gnled_field *field;
	int ret;

	ret = gnled_node_walk(dev_fwnode(board.dev), &board, gnled_board_child);
	/* The bare node is a digits node with no properties. */
	if (!ret && !display->fields)
		ret = gnled_board_line(&board, &display->main, NULL, false);
	if (ret)
		return ret;

	/* Only now is it known which points the icons and colons have left. */
	list_for_each_entry(light, &display->lights, list) {
		field = light->field;
		if (!field)
			continue;

		gnled_wiring_slots(&display->wiring, field->id, &field->line, light->leds);
		if (field->upside_down) {
			gnled_wiring_turn(&display->wiring, field->id, &field->line);
			gnled_wiring_slots(&display->wiring, field->id, &field->line, light->leds);
		}
		gnled_line_draw(&field->line);
	}

	return 0;
}
