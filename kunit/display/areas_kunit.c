// SPDX-License-Identifier: GPL-2.0
/*
 * Tests how the children of a display's node divide the panel into areas. An
 * area is the main line, a named line or an icon, and later becomes an LED
 * class device.
 */

#include "board.h"

#define ONE_DIGIT(node_name, grid) \
	{ .name = node_name, .properties = PROPERTIES(CELLS("gnsemic,digit-order", grid)) }
#define ICON(node_name, ...) \
	{ .name = node_name, .properties = PROPERTIES(CELLS("reg", __VA_ARGS__)) }
#define ICONS(...)	{ .name = "leds", .children = CHILDREN(__VA_ARGS__) }

/* @areas lists each area with its RAM bits, in the format of gnled_test_grids(). */
static const struct areas_case {
	const char *name;
	const struct gnled_test_node *children;
	const char *areas;
	const char *error;
} areas_cases[] = {
	{
		.name = "a named line follows the main line",
		.children = CHILDREN(ONE_DIGIT("digits-total", 3), ONE_DIGIT("digits", 1)),
		.areas = "main 1=ff; total 3=ff",
	}, {
		.name = "with only named lines the main area is empty",
		.children = CHILDREN(ONE_DIGIT("digits-a", 0), ONE_DIGIT("digits-b", 1)),
		.areas = "main ; a 0=ff; b 1=ff",
	}, {
		.name = "an icon can have several LEDs",
		.children = CHILDREN(ONE_DIGIT("digits", 0), ICONS(ICON("led@4", 4, 0, 15, 7))),
		.areas = "main 0=ff; icon 4=01 15=80",
	}, {
		.name = "an icon takes over a point but shares a segment",
		.children = CHILDREN(ONE_DIGIT("digits", 0), ICONS(ICON("led@0", 0, 7, 0, 0))),
		.areas = "main 0=7f; icon 0=81",
	}, {
		.name = "an unknown child is rejected",
		.children = CHILDREN({ .name = "digit" }),
		.error = "digit: a child node must be called digits, digits-NAME, matrix or leds",
	}, {
		.name = "a named line with an empty name is rejected",
		.children = CHILDREN({ .name = "digits-" }),
		.error = "digits-: a child node must be called",
	}, {
		.name = "a second main line is rejected",
		.children = CHILDREN(ONE_DIGIT("digits", 0), { .name = "matrix" }),
		.error = "matrix: only one node may be called digits or matrix",
	}, {
		.name = "lines that overlap are rejected",
		.children = CHILDREN(ONE_DIGIT("digits-a", 2), ONE_DIGIT("digits-b", 2)),
		.error = "digits-b: gnsemic,digit-order must use each LED only once, but <2 0>",
	}, {
		.name = "an icon without reg is rejected",
		.children = CHILDREN(ICONS({ .name = "led" })),
		.error = "led: reg must have 2 to 32 cells, in groups of 2 cells",
	}, {
		.name = "an icon beyond the last grid is rejected",
		.children = CHILDREN(ICONS(ICON("led@10", 16, 0))),
		.error = "reg must refer to grids 0 to 15 and segments 0 to 7, not <16 0>",
	}, {
		.name = "two icons on one LED are rejected",
		.children = CHILDREN(ICONS(ICON("first", 1, 7), ICON("second", 1, 7))),
		.error = "second: reg must use each LED only once, but <1 7>",
	}, {
		.name = "a default message of two strings is rejected",
		.children = CHILDREN({
			.name = "digits",
			.properties = PROPERTIES(STRINGS("gnsemic,default-message", "a", "b")),
		}),
		.error = "gnsemic,default-message must be one string of 0 to 1024 bytes",
	},
};

KUNIT_ARRAY_PARAM_DESC(areas, areas_cases, name);

static void each_line_and_icon_gets_an_area(struct kunit *test)
{
	const struct areas_case *c = test->param_value;
	struct gnled_board *board = gnled_test_read_board(test, 1, c->children, c->error);
	char *areas = gnled_test_string(test);
	struct gnled_area *area;

	if (!board)
		return;

	list_for_each_entry(area, &board->areas, list)
		gnled_test_append(areas, "; ", "%s %s",
				  area == &board->main ? "main" : area->name ?: "icon",
				  gnled_test_grids(test, area->bits));

	KUNIT_EXPECT_STREQ(test, areas, c->areas);
}

static void display_without_a_line_gets_a_digit_on_each_grid(struct kunit *test)
{
	struct gnled_board *board = gnled_test_read_board(test, 2, NULL, NULL);

	KUNIT_EXPECT_EQ(test, board->main.layout->width, 32);
	KUNIT_EXPECT_EQ(test, bitmap_weight(board->main.bits, GNLED_BITS_MAX), 32 * 8);
}

static const struct message_case {
	const char *name;
	size_t length;
	const char *error;
} message_cases[] = {
	{ .name = "an empty message is accepted", .length = 0 },
	{ .name = "1024 bytes are accepted", .length = 1024 },
	{
		.name = "1025 bytes are rejected",
		.length = 1025, .error = "must be one string of 0 to",
	},
};

KUNIT_ARRAY_PARAM_DESC(message, message_cases, name);

static void default_message_has_a_length_limit(struct kunit *test)
{
	const struct message_case *c = test->param_value;
	char *message = gnled_test_zalloc(test, c->length + 1);
	struct gnled_test_node children[2] = { { .name = "digits" } };
	struct gnled_board *board;

	memset(message, '8', c->length);
	children[0].properties = gnled_test_string_property(test, "gnsemic,default-message",
							    message);
	board = gnled_test_read_board(test, 1, children, c->error);
	if (!board)
		return;

	KUNIT_ASSERT_EQ(test, board->main.default_message.len, c->length);
	KUNIT_EXPECT_MEMEQ(test, board->main.default_message.s, message, c->length);
}

static struct kunit_case areas_test_cases[] = {
	KUNIT_CASE_PARAM(each_line_and_icon_gets_an_area, areas_gen_params),
	KUNIT_CASE(display_without_a_line_gets_a_digit_on_each_grid),
	KUNIT_CASE_PARAM(default_message_has_a_length_limit, message_gen_params),
	{ }
};

static struct kunit_suite areas_test_suite = {
	.name = "gnled_display_areas",
	.test_cases = areas_test_cases,
};

kunit_test_suite(areas_test_suite);
