// SPDX-License-Identifier: GPL-2.0
/*
 * Tests the "line-NAME" nodes, which divide a matrix by columns. A valid node is
 * checked by drawing a bitmap on its line and comparing the display RAM. An
 * invalid node is checked by the error that it logs.
 */

#include "board.h"

#define FIRST(column)		CELLS("gnsemic,first-column", column)
#define COUNT(columns)		CELLS("gnsemic,num-columns", columns)
#define RED_AND_GREEN		CELLS("gnsemic,colors", LED_COLOR_ID_RED, 0, LED_COLOR_ID_GREEN, 8)
#define TEXT_LINE(node_name, first, count) \
	{ .name = node_name, .properties = PROPERTIES(FIRST(first), COUNT(count)) }

/*
 * @bitmap is drawn on the last line, and gives the display RAM in @ram. @areas
 * lists each line with all of its RAM bits.
 */
static const struct columns_case {
	const char *name;
	unsigned int chips;
	const struct property_entry *matrix;
	const struct gnled_test_node *lines;
	const char *bitmap;
	const char *ram;
	const char *areas;
	const char *error;
} columns_cases[] = {
	{
		.name = "one line can have every column",
		.matrix = PROPERTIES(COLUMNS(3), ROWS(2)),
		.lines = CHILDREN(TEXT_LINE("line-a", 0, 3)),
		.bitmap = HOOK, .ram = "0=03 1=01 2=01", .areas = "a 0=03 1=03 2=03",
	}, {
		.name = "columns between the lines belong to no line",
		.matrix = PROPERTIES(COLUMNS(6), ROWS(2)),
		.lines = CHILDREN(TEXT_LINE("line-a", 0, 1), TEXT_LINE("line-b", 2, 3)),
		.bitmap = HOOK, .ram = "2=03 3=01 4=01", .areas = "a 0=03; b 2=03 3=03 4=03",
	}, {
		.name = "lines can touch, and can be listed from the right",
		.matrix = PROPERTIES(COLUMNS(4), ROWS(2)),
		.lines = CHILDREN(TEXT_LINE("line-a", 3, 1), TEXT_LINE("line-b", 0, 3)),
		.bitmap = HOOK, .ram = "0=03 1=01 2=01", .areas = "a 3=03; b 0=03 1=03 2=03",
	}, {
		.name = "a line can cross from one chip to the next",
		.chips = 2,
		.matrix = PROPERTIES(COLUMNS(2), ROWS(2)),
		.lines = CHILDREN(TEXT_LINE("line-a", 1, 3)),
		.bitmap = HOOK, .ram = "1=03 16=01 17=01", .areas = "a 1=03 16=03 17=03",
	}, {
		.name = "columns count from the left after a rotation by 90 degrees",
		.matrix = PROPERTIES(COLUMNS(2), ROWS(4), CELLS("rotation", 90)),
		.lines = CHILDREN(TEXT_LINE("line-a", 1, 3)),
		.bitmap = HOOK, .ram = "0=02 1=0e", .areas = "a 0=0e 1=0e",
	}, {
		.name = "columns start on the last chip after a rotation by 180 degrees",
		.chips = 2,
		.matrix = PROPERTIES(COLUMNS(2), ROWS(2), CELLS("rotation", 180)),
		.lines = CHILDREN(TEXT_LINE("line-a", 0, 3)),
		.bitmap = HOOK, .ram = "1=02 16=02 17=03", .areas = "a 1=03 16=03 17=03",
	}, {
		.name = "a line is as high as all chips after a rotation by 270 degrees",
		.chips = 2,
		.matrix = PROPERTIES(COLUMNS(1), ROWS(4), CELLS("rotation", 270)),
		.lines = CHILDREN(TEXT_LINE("line-a", 0, 3)),
		.bitmap = HOOK, .ram = "0=0e 16=08", .areas = "a 0=0e 16=0e",
	}, {
		.name = "a line can divide a list of dots",
		.matrix = PROPERTIES(COLUMNS(3), ROWS(1), CELLS("gnsemic,dots", 5, 7, 0, 1, 15, 0)),
		.lines = CHILDREN(TEXT_LINE("line-a", 1, 2)),
		.bitmap = "#.", .ram = "0=02", .areas = "a 0=02 15=01",
	}, {
		.name = "a line has the LEDs of every colour, and lights the first colour",
		.matrix = PROPERTIES(COLUMNS(3), ROWS(1), RED_AND_GREEN),
		.lines = CHILDREN(TEXT_LINE("line-a", 1, 2)),
		.bitmap = "#.", .ram = "1=01", .areas = "a 1=01 2=01 9=01 10=01",
	}, {
		.name = "a missing first column is rejected",
		.matrix = PROPERTIES(COLUMNS(4), ROWS(2)),
		.lines = CHILDREN({ .name = "line-a", .properties = PROPERTIES(COUNT(1)) }),
		.error = "line-a: gnsemic,first-column must be one number from 0 to 3",
	}, {
		.name = "a missing number of columns is rejected",
		.matrix = PROPERTIES(COLUMNS(4), ROWS(2)),
		.lines = CHILDREN({ .name = "line-a", .properties = PROPERTIES(FIRST(0)) }),
		.error = "line-a: gnsemic,num-columns must be one number from 1 to 4",
	}, {
		.name = "a line that starts past the last chip is rejected",
		.chips = 2,
		.matrix = PROPERTIES(COLUMNS(4), ROWS(2)),
		.lines = CHILDREN(TEXT_LINE("line-a", 8, 1)),
		.error = "line-a: gnsemic,first-column must be one number from 0 to 7",
	}, {
		.name = "a line without columns is rejected",
		.matrix = PROPERTIES(COLUMNS(4), ROWS(2)),
		.lines = CHILDREN(TEXT_LINE("line-a", 0, 0)),
		.error = "line-a: gnsemic,num-columns must be one number from 1 to 4",
	}, {
		.name = "a line that ends past the panel is rejected",
		.matrix = PROPERTIES(COLUMNS(4), ROWS(2)),
		.lines = CHILDREN(TEXT_LINE("line-a", 1, 4)),
		.error = "line-a: gnsemic,num-columns must be one number from 1 to 3",
	}, {
		.name = "a line that fits only before the rotation is rejected",
		.matrix = PROPERTIES(COLUMNS(4), ROWS(2), CELLS("rotation", 90)),
		.lines = CHILDREN(TEXT_LINE("line-a", 0, 3)),
		.error = "line-a: gnsemic,num-columns must be one number from 1 to 2",
	}, {
		.name = "lines that share a column are rejected",
		.matrix = PROPERTIES(COLUMNS(6), ROWS(2)),
		.lines = CHILDREN(TEXT_LINE("line-a", 0, 3), TEXT_LINE("line-b", 2, 4)),
		.error = "line-b: columns 2 to 5 must not overlap another line",
	}, {
		.name = "lines that share a column are rejected with two colours",
		.matrix = PROPERTIES(COLUMNS(6), ROWS(2), RED_AND_GREEN),
		.lines = CHILDREN(TEXT_LINE("line-a", 0, 3), TEXT_LINE("line-b", 2, 4)),
		.error = "line-b: columns 2 to 5 must not overlap another line",
	}, {
		.name = "a child with another name is rejected",
		.matrix = PROPERTIES(COLUMNS(4), ROWS(2)),
		.lines = CHILDREN(TEXT_LINE("lines", 0, 1)),
		.error = "lines: a child node of matrix must be called line-NAME",
	}, {
		.name = "a line with an empty name is rejected",
		.matrix = PROPERTIES(COLUMNS(4), ROWS(2)),
		.lines = CHILDREN(TEXT_LINE("line-", 0, 1)),
		.error = "line-: a child node of matrix must be called line-NAME",
	}, {
		.name = "a default message for the whole matrix is rejected",
		.matrix = PROPERTIES(COLUMNS(4), ROWS(2), STRINGS("gnsemic,default-message", "a")),
		.lines = CHILDREN(TEXT_LINE("line-a", 0, 1)),
		.error = "gnsemic,default-message must be absent if the node has line nodes",
	},
};

KUNIT_ARRAY_PARAM_DESC(columns, columns_cases, name);

static struct gnled_layout *last_line(struct gnled_board *board)
{
	return list_last_entry(&board->areas, struct gnled_area, list)->layout;
}

static void draw(struct kunit *test, struct gnled_layout *layout, const char *bitmap)
{
	DECLARE_BITMAP(dots, GNLED_BITS_MAX) = { };

	/* The bitmap is accepted only if the line has the expected width and height. */
	KUNIT_ASSERT_EQ(test, gnled_parse_bitmap(bitmap, strlen(bitmap), layout->width,
						 layout->height, dots), 0);
	gnled_layout_set_bitmap(layout, dots);
}

static void each_line_gets_its_columns(struct kunit *test)
{
	const struct columns_case *c = test->param_value;
	const struct gnled_test_node children[] = {
		{ .name = "matrix", .properties = c->matrix, .children = c->lines },
		{ }
	};
	struct gnled_board *board = gnled_test_read_board(test, c->chips, children, c->error);
	char *areas = gnled_test_string(test);
	struct gnled_area *area;

	if (!board)
		return;

	KUNIT_EXPECT_NULL(test, board->main.layout);
	KUNIT_EXPECT_STREQ(test, gnled_test_grids(test, board->main.bits), "");

	list_for_each_entry(area, &board->areas, list) {
		if (area != &board->main)
			gnled_test_append(areas, "; ", "%s %s", area->name,
					  gnled_test_grids(test, area->bits));
	}
	KUNIT_EXPECT_STREQ(test, areas, c->areas);

	draw(test, last_line(board), c->bitmap);
	KUNIT_EXPECT_STREQ(test, gnled_test_render(test, board), c->ram);
}

static void each_line_selects_its_own_colours(struct kunit *test)
{
	const struct gnled_test_node children[] = {
		{
			.name = "matrix",
			.properties = PROPERTIES(COLUMNS(2), ROWS(1), RED_AND_GREEN),
			.children = CHILDREN(TEXT_LINE("line-a", 0, 1), TEXT_LINE("line-b", 1, 1)),
		},
		{ }
	};
	struct gnled_board *board = gnled_test_read_board(test, 1, children, NULL);
	struct gnled_layout *a = list_next_entry(&board->main, list)->layout, *b = last_line(board);

	b->colors = gnled_parse_colors(&b->palette, "green", strlen("green"));
	draw(test, a, "#");
	draw(test, b, "#");

	KUNIT_EXPECT_STREQ(test, gnled_test_render(test, board), "0=01 9=01");
}

#define DIVIDED_MATRIX { \
	.name = "matrix", \
	.properties = PROPERTIES(COLUMNS(2), ROWS(1)), \
	.children = CHILDREN(TEXT_LINE("line-a", 0, 1)), \
}

static const struct sibling_case {
	const char *name;
	const struct gnled_test_node *children;
	const char *error;
} sibling_cases[] = {
	{
		.name = "a main line of digits is rejected",
		.children = CHILDREN(DIVIDED_MATRIX, { .name = "digits" }),
		.error = "digits: only one node may be called digits or matrix",
	}, {
		.name = "digits cannot use a column that belongs to no line",
		.children = CHILDREN(DIVIDED_MATRIX, {
			.name = "digits-b",
			.properties = PROPERTIES(CELLS("gnsemic,digit-order", 1)),
		}),
		.error = "digits-b: gnsemic,digit-order must use each LED only once, but <1 0>",
	}, {
		.name = "a line outside the matrix node is rejected",
		.children = CHILDREN(DIVIDED_MATRIX, TEXT_LINE("line-b", 1, 1)),
		.error = "line-b: a child node must be called digits, digits-NAME, matrix or leds",
	},
};

KUNIT_ARRAY_PARAM_DESC(sibling, sibling_cases, name);

static void divided_matrix_still_conflicts_with_other_nodes(struct kunit *test)
{
	const struct sibling_case *c = test->param_value;

	gnled_test_read_board(test, 1, c->children, c->error);
}

static struct kunit_case columns_test_cases[] = {
	KUNIT_CASE_PARAM(each_line_gets_its_columns, columns_gen_params),
	KUNIT_CASE(each_line_selects_its_own_colours),
	KUNIT_CASE_PARAM(divided_matrix_still_conflicts_with_other_nodes, sibling_gen_params),
	{ }
};

static struct kunit_suite columns_test_suite = {
	.name = "gnled_display_columns",
	.test_cases = columns_test_cases,
};

kunit_test_suite(columns_test_suite);
