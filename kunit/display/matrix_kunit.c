// SPDX-License-Identifier: GPL-2.0
/*
 * Tests each property of a "matrix" node. A valid node is checked by drawing a
 * bitmap and comparing the display RAM. An invalid node is checked by the error
 * that it logs.
 */

#include "board.h"

static const struct matrix_case {
	const char *name;
	unsigned int chips;
	const struct property_entry *properties;
	const char *bitmap;
	const char *ram;
	const char *error;
} matrix_cases[] = {
	{
		.name = "by default a column is a grid and a row is a segment",
		.properties = PROPERTIES(COLUMNS(3), ROWS(2)),
		.bitmap = HOOK, .ram = "0=03 1=01 2=01",
	}, {
		.name = "16 columns of 8 rows use the whole chip",
		.properties = PROPERTIES(COLUMNS(16), ROWS(8)),
		.bitmap = "8000 0 0 0 0 0 0 1", .ram = "0=01 15=80",
	}, {
		.name = "mirror-x counts the columns from the right",
		.properties = PROPERTIES(COLUMNS(3), ROWS(2), FLAG("gnsemic,mirror-x")),
		.bitmap = HOOK, .ram = "0=01 1=01 2=03",
	}, {
		.name = "mirror-y counts the rows from the bottom",
		.properties = PROPERTIES(COLUMNS(3), ROWS(2), FLAG("gnsemic,mirror-y")),
		.bitmap = HOOK, .ram = "0=03 1=02 2=02",
	}, {
		.name = "swap-xy makes a row a grid",
		.properties = PROPERTIES(COLUMNS(3), ROWS(2), FLAG("gnsemic,swap-xy")),
		.bitmap = HOOK, .ram = "0=07 1=01",
	}, {
		.name = "mirror-x still refers to the columns with swap-xy",
		.properties = PROPERTIES(COLUMNS(3), ROWS(2), FLAG("gnsemic,swap-xy"),
					 FLAG("gnsemic,mirror-x")),
		.bitmap = HOOK, .ram = "0=07 1=04",
	}, {
		.name = "grid-order gives the grid of each column",
		.properties = PROPERTIES(COLUMNS(3), ROWS(2),
					 CELLS("gnsemic,grid-order", 2, 0, 15)),
		.bitmap = HOOK, .ram = "0=01 2=03 15=01",
	}, {
		.name = "grid-order gives the grid of each row with swap-xy",
		.properties = PROPERTIES(COLUMNS(3), ROWS(2), FLAG("gnsemic,swap-xy"),
					 CELLS("gnsemic,grid-order", 9, 4)),
		.bitmap = HOOK, .ram = "4=01 9=07",
	}, {
		.name = "dots gives the LED of each dot, row by row",
		.properties = PROPERTIES(COLUMNS(2), ROWS(2),
					 CELLS("gnsemic,dots", 5, 7, 0, 1, 15, 0, 5, 6)),
		.bitmap = "## .#", .ram = "0=02 5=c0",
	}, {
		.name = "a panel turned by 90 degrees has its first row on the left",
		.properties = PROPERTIES(COLUMNS(3), ROWS(2), CELLS("rotation", 90)),
		.bitmap = "#. #. ##", .ram = "0=03 1=01 2=01",
	}, {
		.name = "a panel turned by 180 degrees has its first row at the bottom",
		.properties = PROPERTIES(COLUMNS(3), ROWS(2), CELLS("rotation", 180)),
		.bitmap = "..# ###", .ram = "0=03 1=01 2=01",
	}, {
		.name = "a panel turned by 270 degrees has its first row on the right",
		.properties = PROPERTIES(COLUMNS(3), ROWS(2), CELLS("rotation", 270)),
		.bitmap = "## .# .#", .ram = "0=03 1=01 2=01",
	}, {
		.name = "the tile of a second chip is to the right of the first",
		.chips = 2,
		.properties = PROPERTIES(COLUMNS(2), ROWS(2)),
		.bitmap = "#..# ..##", .ram = "0=01 16=02 17=03",
	}, {
		.name = "a rotation turns the whole panel, not each tile",
		.chips = 2,
		.properties = PROPERTIES(COLUMNS(2), ROWS(1), CELLS("rotation", 90)),
		.bitmap = "# . . .", .ram = "17=01",
	}, {
		.name = "missing columns are rejected",
		.properties = PROPERTIES(ROWS(8)),
		.error = "matrix: gnsemic,columns must be one number from 1 to 16",
	}, {
		.name = "more columns than grids are rejected",
		.properties = PROPERTIES(COLUMNS(17), ROWS(1)),
		.error = "gnsemic,columns must be one number from 1 to 16",
	}, {
		.name = "more rows than segments are rejected",
		.properties = PROPERTIES(COLUMNS(1), ROWS(9)),
		.error = "gnsemic,rows must be one number from 1 to 8",
	}, {
		.name = "more columns than segments are rejected with swap-xy",
		.properties = PROPERTIES(COLUMNS(9), ROWS(1), FLAG("gnsemic,swap-xy")),
		.error = "gnsemic,columns must be one number from 1 to 8",
	}, {
		.name = "more rows than grids are rejected with swap-xy",
		.properties = PROPERTIES(COLUMNS(1), ROWS(17), FLAG("gnsemic,swap-xy")),
		.error = "gnsemic,rows must be one number from 1 to 16",
	}, {
		.name = "a grid-order of another length is rejected",
		.properties = PROPERTIES(COLUMNS(3), ROWS(2), CELLS("gnsemic,grid-order", 0, 1)),
		.error = "gnsemic,grid-order must have 3 cells, one for each column",
	}, {
		.name = "a grid-order that leaves its own chip is rejected",
		.chips = 2,
		.properties = PROPERTIES(COLUMNS(1), ROWS(1), CELLS("gnsemic,grid-order", 16)),
		.error = "gnsemic,grid-order must have values from 0 to 15, not 16",
	}, {
		.name = "a repeated grid is rejected",
		.properties = PROPERTIES(COLUMNS(2), ROWS(1), CELLS("gnsemic,grid-order", 4, 4)),
		.error = "gnsemic,grid-order must use each LED only once, but <4 0>",
	}, {
		.name = "dots together with a mirror flag is rejected",
		.properties = PROPERTIES(COLUMNS(1), ROWS(1), CELLS("gnsemic,dots", 0, 0),
					 FLAG("gnsemic,mirror-y")),
		.error = "gnsemic,mirror-y must be absent if the node has gnsemic,dots",
	}, {
		.name = "more dots than a chip has LEDs are rejected",
		.properties = PROPERTIES(COLUMNS(43), ROWS(3), CELLS("gnsemic,dots", 0, 0)),
		.error = "gnsemic,rows must be one number from 1 to 2",
	}, {
		.name = "a list of dots that does not match the size is rejected",
		.properties = PROPERTIES(COLUMNS(1), ROWS(1), CELLS("gnsemic,dots", 0, 0, 0, 1)),
		.error = "gnsemic,dots must have 1 pairs, one for each dot of 1 by 1",
	}, {
		.name = "a dot that leaves its own chip is rejected",
		.chips = 2,
		.properties = PROPERTIES(COLUMNS(1), ROWS(1), CELLS("gnsemic,dots", 16, 0)),
		.error = "gnsemic,dots must refer to grids 0 to 15 and segments 0 to 7, not <16 0>",
	}, {
		.name = "two dots on one LED are rejected",
		.properties = PROPERTIES(COLUMNS(2), ROWS(1), CELLS("gnsemic,dots", 1, 2, 1, 2)),
		.error = "gnsemic,dots must use each LED only once, but <1 2>",
	}, {
		.name = "a rotation of 45 is rejected",
		.properties = PROPERTIES(COLUMNS(1), ROWS(1), CELLS("rotation", 45)),
		.error = "rotation must be 0, 90, 180 or 270",
	}, {
		.name = "a rotation of 360 is rejected",
		.properties = PROPERTIES(COLUMNS(1), ROWS(1), CELLS("rotation", 360)),
		.error = "rotation must be 0, 90, 180 or 270",
	}, {
		.name = "a colour without an offset is rejected",
		.properties = PROPERTIES(COLUMNS(1), ROWS(1),
					 CELLS("gnsemic,colors", LED_COLOR_ID_RED)),
		.error = "gnsemic,colors must have 2 to 16 cells, in groups of 2 cells",
	}, {
		.name = "a colour that stands for several colours is rejected",
		.properties = PROPERTIES(COLUMNS(1), ROWS(1),
					 CELLS("gnsemic,colors", LED_COLOR_ID_RGB, 0)),
		.error = "colour 9 is invalid or repeated",
	}, {
		.name = "a repeated colour is rejected",
		.properties = PROPERTIES(COLUMNS(1), ROWS(1),
					 CELLS("gnsemic,colors", LED_COLOR_ID_RED, 0,
					       LED_COLOR_ID_RED, 1)),
		.error = "colour 1 is invalid or repeated",
	}, {
		.name = "an offset beyond the last grid is rejected",
		.properties = PROPERTIES(COLUMNS(1), ROWS(1),
					 CELLS("gnsemic,colors", LED_COLOR_ID_RED, 16)),
		.error = "gnsemic,colors must have offsets from 0 to 15, not 16",
	}, {
		.name = "an offset that moves a column beyond the last grid is rejected",
		.properties = PROPERTIES(COLUMNS(2), ROWS(1),
					 CELLS("gnsemic,colors", LED_COLOR_ID_RED, 15)),
		.error = "colors must refer to grids 0 to 15 and segments 0 to 7, not <16 0>",
	}, {
		.name = "colours that overlap are rejected",
		.properties = PROPERTIES(COLUMNS(2), ROWS(1),
					 CELLS("gnsemic,colors", LED_COLOR_ID_RED, 0,
					       LED_COLOR_ID_GREEN, 1)),
		.error = "gnsemic,colors must use each LED only once, but <1 0>",
	},
};

KUNIT_ARRAY_PARAM_DESC(matrix, matrix_cases, name);

static void properties_place_each_dot(struct kunit *test)
{
	const struct matrix_case *c = test->param_value;
	const struct gnled_test_node children[] = {
		{ .name = "matrix", .properties = c->properties },
		{ }
	};
	struct gnled_board *board = gnled_test_read_board(test, c->chips, children, c->error);
	DECLARE_BITMAP(dots, GNLED_BITS_MAX) = { };
	struct gnled_layout *layout;

	if (!board)
		return;

	/* The bitmap is accepted only if the matrix has the expected width and height. */
	layout = board->main.layout;
	KUNIT_ASSERT_EQ(test, gnled_parse_bitmap(c->bitmap, strlen(c->bitmap), layout->width,
						 layout->height, dots), 0);
	gnled_layout_set_bitmap(layout, dots);
	KUNIT_EXPECT_STREQ(test, gnled_test_render(test, board), c->ram);
}

static struct kunit_case matrix_test_cases[] = {
	KUNIT_CASE_PARAM(properties_place_each_dot, matrix_gen_params),
	{ }
};

static struct kunit_suite matrix_test_suite = {
	.name = "gnled_display_matrix",
	.test_cases = matrix_test_cases,
};

kunit_test_suite(matrix_test_suite);
