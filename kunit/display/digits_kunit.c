// SPDX-License-Identifier: GPL-2.0
/*
 * Tests each property of a "digits" node. A valid node is checked by drawing a
 * text and comparing the display RAM. An invalid node is checked by the error
 * that it logs.
 *
 * With the default wiring, segments a to g are bits 0 to 6 of a grid, and the
 * decimal point is bit 7. A "1" is then 06, a "2" is 5b and a "7" is 07.
 */

#include "board.h"

/* These are the <grid segment> pairs of the first 17 LEDs, numbered as 8 * grid + segment. */
static const u32 first_leds[] = {
	0, 0,  0, 1,  0, 2,  0, 3,  0, 4,  0, 5,  0, 6,  0, 7,
	1, 0,  1, 1,  1, 2,  1, 3,  1, 4,  1, 5,  1, 6,  1, 7,
	2, 0,
};

/* This macro is a property with the pairs of @count consecutive LEDs, starting at LED @first. */
#define PAIRS(_name, first, count) {			\
	.name = _name,					\
	.type = DEV_PROP_U32,				\
	.length = (count) * 2 * sizeof(u32),		\
	.pointer = &first_leds[2 * (first)],		\
}

#define DIGIT(index, ...) \
	{ .name = "digit@" #index, .properties = PROPERTIES(CELLS("reg", index), __VA_ARGS__) }

struct digits_case {
	const char *name;
	unsigned int chips;
	const struct property_entry *properties;
	const struct gnled_test_node *children;
	unsigned int width;
	const char *text;
	const char *ram;
	const char *error;
};

static void expect_outcome(struct kunit *test, const struct digits_case *c)
{
	const struct gnled_test_node children[] = {
		{ .name = "digits", .properties = c->properties, .children = c->children },
		{ }
	};
	struct gnled_board *board = gnled_test_read_board(test, c->chips, children, c->error);

	if (!board)
		return;

	KUNIT_EXPECT_EQ(test, board->main.layout->width, c->width);
	gnled_test_set_text(test, board->main.layout, c->text);
	KUNIT_EXPECT_STREQ(test, gnled_test_render(test, board), c->ram);
}

static const struct digits_case order_cases[] = {
	{
		.name = "by default each grid of each chip is a digit",
		.chips = 2,
		.width = 32, .text = "1.2", .ram = "0=86 1=5b",
	}, {
		.name = "num-digits limits the line",
		.properties = PROPERTIES(CELLS("gnsemic,num-digits", 1)),
		.width = 1, .text = "12", .ram = "0=06",
	}, {
		.name = "digit-order gives the grid of each digit, across the chips",
		.chips = 2,
		.properties = PROPERTIES(CELLS("gnsemic,digit-order", 31, 2)),
		.width = 2, .text = "12", .ram = "2=5b 31=06",
	}, {
		.name = "second-digit-order shows each digit twice",
		.properties = PROPERTIES(CELLS("gnsemic,num-digits", 2),
					 CELLS("gnsemic,second-digit-order", 9, 8)),
		.width = 2, .text = "12", .ram = "0=06 1=5b 8=5b 9=06",
	}, {
		.name = "segment-order gives the bit of each segment and of the point",
		.properties = PROPERTIES(CELLS("gnsemic,segment-order", 7, 6, 5, 4, 3, 2, 1, 0)),
		.width = 16, .text = "7.", .ram = "0=e1",
	}, {
		.name = "a segment-order of seven cells leaves the digits without a point",
		.properties = PROPERTIES(CELLS("gnsemic,segment-order", 0, 1, 2, 3, 4, 5, 6)),
		.width = 16, .text = "7.", .ram = "0=07 1=08",
	}, {
		.name = "common-anode gives the datasheet's 0, one bit in each of six grids",
		.properties = PROPERTIES(FLAG("gnsemic,common-anode")),
		.width = 16, .text = "0", .ram = "0=01 1=01 2=01 3=01 4=01 5=01",
	}, {
		.name = "common-anode digits from 8 use the second group of eight grids",
		.properties = PROPERTIES(FLAG("gnsemic,common-anode"),
					 CELLS("gnsemic,digit-order", 10)),
		.width = 1, .text = "1.", .ram = "9=04 10=04 15=04",
	}, {
		.name = "no digits are rejected",
		.properties = PROPERTIES(CELLS("gnsemic,num-digits", 0)),
		.error = "digits: gnsemic,num-digits must be one number from 1 to 16",
	}, {
		.name = "more digits than grids are rejected",
		.properties = PROPERTIES(CELLS("gnsemic,num-digits", 17)),
		.error = "gnsemic,num-digits must be one number from 1 to 16",
	}, {
		.name = "num-digits together with digit-order is rejected",
		.properties = PROPERTIES(CELLS("gnsemic,num-digits", 1),
					 CELLS("gnsemic,digit-order", 0)),
		.error = "gnsemic,num-digits must be absent if the node has gnsemic,digit-order",
	}, {
		.name = "an empty digit-order is rejected",
		.properties = PROPERTIES(FLAG("gnsemic,digit-order")),
		.error = "gnsemic,digit-order must have 1 to 16 cells",
	}, {
		.name = "a digit-order that is longer than the grids is rejected",
		.properties = PROPERTIES(CELLS("gnsemic,digit-order", 0, 1, 2, 3, 4, 5, 6, 7,
					       8, 9, 10, 11, 12, 13, 14, 15, 0)),
		.error = "gnsemic,digit-order must have 1 to 16 cells",
	}, {
		.name = "a grid beyond the last chip is rejected",
		.properties = PROPERTIES(CELLS("gnsemic,digit-order", 16)),
		.error = "gnsemic,digit-order must have values from 0 to 15, not 16",
	}, {
		.name = "a repeated grid is rejected",
		.properties = PROPERTIES(CELLS("gnsemic,digit-order", 3, 3)),
		.error = "gnsemic,digit-order must use each LED only once, but <3 0>",
	}, {
		.name = "a second-digit-order of another length is rejected",
		.properties = PROPERTIES(CELLS("gnsemic,num-digits", 1),
					 CELLS("gnsemic,second-digit-order", 8, 9)),
		.error = "gnsemic,second-digit-order must have 1 cells, one for each digit",
	}, {
		.name = "a second-digit-order that overlaps the first is rejected",
		.properties = PROPERTIES(CELLS("gnsemic,num-digits", 1),
					 CELLS("gnsemic,second-digit-order", 0)),
		.error = "gnsemic,second-digit-order must use each LED only once",
	}, {
		.name = "a segment-order of six cells is rejected",
		.properties = PROPERTIES(CELLS("gnsemic,segment-order", 0, 1, 2, 3, 4, 5)),
		.error = "gnsemic,segment-order must have 7 or 8 cells",
	}, {
		.name = "a segment beyond the last is rejected",
		.properties = PROPERTIES(CELLS("gnsemic,segment-order", 0, 1, 2, 3, 4, 5, 8)),
		.error = "gnsemic,segment-order must have values from 0 to 7, not 8",
	}, {
		.name = "a repeated segment is rejected",
		.properties = PROPERTIES(CELLS("gnsemic,segment-order", 0, 1, 2, 3, 4, 5, 5)),
		.error = "gnsemic,segment-order must use each value from 0 to 7 at most once",
	},
};

KUNIT_ARRAY_PARAM_DESC(order, order_cases, name);

static void orders_describe_identical_digits(struct kunit *test)
{
	expect_outcome(test, test->param_value);
}

static const struct digits_case child_cases[] = {
	{
		.name = "reg gives the position, and an eighth pair is the point",
		.children = CHILDREN(DIGIT(1, PAIRS("segments", 0, 7)),
				     DIGIT(0, PAIRS("segments", 8, 8))),
		.width = 2, .text = "1.2", .ram = "0=5b 1=86",
	}, {
		.name = "14 pairs select the 14-segment font",
		.children = CHILDREN(DIGIT(0, PAIRS("segments", 0, 14))),
		.width = 1, .text = "-", .ram = "0=c0",
	}, {
		.name = "a 15th pair is the point",
		.children = CHILDREN(DIGIT(0, PAIRS("segments", 0, 15))),
		.width = 1, .text = "-.", .ram = "0=c0 1=40",
	}, {
		.name = "16 pairs split the top and bottom bars",
		.children = CHILDREN(DIGIT(0, PAIRS("segments", 0, 16))),
		.width = 1, .text = "_", .ram = "0=08 1=80",
	}, {
		.name = "a 17th pair is the point",
		.children = CHILDREN(DIGIT(0, PAIRS("segments", 0, 17))),
		.width = 1, .text = ".", .ram = "2=01",
	}, {
		.name = "the pair 255 255 is a missing segment, and segments may share an LED",
		.children = CHILDREN(DIGIT(0, CELLS("segments", 255, 255, 4, 2, 4, 2, 255, 255,
						    255, 255, 255, 255, 255, 255))),
		.width = 1, .text = "1", .ram = "4=04",
	}, {
		.name = "second-segments shows the digit twice",
		.children = CHILDREN(DIGIT(0, PAIRS("segments", 0, 7),
					   PAIRS("gnsemic,second-segments", 8, 7))),
		.width = 1, .text = "2", .ram = "0=5b 1=5b",
	}, {
		.name = "a digit without reg is rejected",
		.children = CHILDREN({ .name = "digit" }),
		.error = "digit: reg must be one number from 0 to 17",
	}, {
		.name = "a gap in the positions is rejected",
		.children = CHILDREN(DIGIT(1, PAIRS("segments", 0, 7))),
		.error = "digit@1: reg must number the digits from 0 to 0, with no gaps",
	}, {
		.name = "a repeated position is rejected",
		.children = CHILDREN(DIGIT(0, PAIRS("segments", 0, 7)),
				     { .name = "twin", .properties = PROPERTIES(CELLS("reg", 0)) }),
		.error = "twin: reg must be unique, but 0 is used twice",
	}, {
		.name = "nine pairs are rejected",
		.children = CHILDREN(DIGIT(0, PAIRS("segments", 0, 9))),
		.error = "segments must have 7, 8, 14, 15, 16 or 17 pairs",
	}, {
		.name = "a grid beyond the last chip is rejected",
		.children = CHILDREN(DIGIT(0, CELLS("segments", 0, 0, 0, 1, 0, 2, 0, 3, 0, 4,
						    0, 5, 16, 0))),
		.error = "segments must refer to grids 0 to 15 and segments 0 to 7, not <16 0>",
	}, {
		.name = "a segment beyond the last is rejected",
		.children = CHILDREN(DIGIT(0, CELLS("segments", 0, 0, 0, 1, 0, 2, 0, 3, 0, 4,
						    0, 5, 0, 8))),
		.error = "segments must refer to grids 0 to 15 and segments 0 to 7, not <0 8>",
	}, {
		.name = "half of the pair 255 255 is rejected",
		.children = CHILDREN(DIGIT(0, CELLS("segments", 0, 0, 0, 1, 0, 2, 0, 3, 0, 4,
						    0, 5, 255, 0))),
		.error = "not <255 0>",
	}, {
		.name = "a point on the LED of a segment is rejected",
		.children = CHILDREN(DIGIT(0, CELLS("segments", 1, 0, 1, 1, 1, 2, 1, 3, 1, 4,
						    1, 5, 1, 6, 1, 2))),
		.error = "decimal points must use each LED only once, but <1 2> is already in use",
	}, {
		.name = "second-segments of another length is rejected",
		.children = CHILDREN(DIGIT(0, PAIRS("segments", 0, 7),
					   PAIRS("gnsemic,second-segments", 8, 8))),
		.error = "gnsemic,second-segments must have 7 pairs",
	}, {
		.name = "digit nodes together with common-anode are rejected",
		.properties = PROPERTIES(FLAG("gnsemic,common-anode")),
		.children = CHILDREN(DIGIT(0, PAIRS("segments", 0, 7))),
		.error = "gnsemic,common-anode must be absent if the node has digit nodes",
	},
};

KUNIT_ARRAY_PARAM_DESC(child, child_cases, name);

static void child_nodes_describe_each_digit(struct kunit *test)
{
	expect_outcome(test, test->param_value);
}

static const struct digits_case option_cases[] = {
	{
		.name = "a colon can have two LEDs",
		.properties = PROPERTIES(CELLS("gnsemic,num-digits", 2),
					 CELLS("gnsemic,colons", 0, 5, 1, 0, 6, 2)),
		.width = 2, .text = "1:2", .ram = "0=06 1=5b 5=02 6=04",
	}, {
		.name = "a colon can use the LED of a point, which the digit then lacks",
		.properties = PROPERTIES(CELLS("gnsemic,num-digits", 2),
					 CELLS("gnsemic,colons", 0, 1, 7)),
		.width = 2, .text = "1:2", .ram = "0=06 1=db",
	}, {
		.name = "a rotation of 0 changes nothing",
		.properties = PROPERTIES(CELLS("rotation", 0)),
		.width = 16, .text = "7", .ram = "0=07",
	}, {
		.name = "a rotation of 180 reverses the digits and turns each one over",
		.properties = PROPERTIES(CELLS("rotation", 180)),
		.width = 16, .text = "7", .ram = "15=38",
	}, {
		.name = "colors draws in the first colour, at its grid offset",
		.properties = PROPERTIES(CELLS("gnsemic,num-digits", 2),
					 CELLS("gnsemic,colors", LED_COLOR_ID_GREEN, 4,
					       LED_COLOR_ID_RED, 0)),
		.width = 2, .text = "12", .ram = "4=06 5=5b",
	}, {
		.name = "an incomplete colon is rejected",
		.properties = PROPERTIES(CELLS("gnsemic,colons", 0, 0, 7, 1)),
		.error = "gnsemic,colons must have 3 to 96 cells, in groups of 3 cells",
	}, {
		.name = "a colon after a digit that does not exist is rejected",
		.properties = PROPERTIES(CELLS("gnsemic,colons", 16, 0, 7)),
		.error = "gnsemic,colons must refer to digits 0 to 15, not 16",
	}, {
		.name = "a colon on the LED of a segment is rejected",
		.properties = PROPERTIES(CELLS("gnsemic,colons", 0, 0, 6)),
		.error = "gnsemic,colons must use each LED only once, but <0 6>",
	}, {
		.name = "a rotation of 90 is rejected",
		.properties = PROPERTIES(CELLS("rotation", 90)),
		.error = "rotation must be 0 or 180",
	}, {
		.name = "a colon beyond the last grid is reported without a colour's offset",
		.properties = PROPERTIES(CELLS("gnsemic,num-digits", 1),
					 CELLS("gnsemic,colors", LED_COLOR_ID_RED, 1),
					 CELLS("gnsemic,colons", 0, 16, 0)),
		.error = "colons must refer to grids 0 to 15 and segments 0 to 7, not <16 0>",
	},
};

KUNIT_ARRAY_PARAM_DESC(option, option_cases, name);

static void digits_can_have_colons_colours_and_a_rotation(struct kunit *test)
{
	expect_outcome(test, test->param_value);
}

static struct kunit_case digits_test_cases[] = {
	KUNIT_CASE_PARAM(orders_describe_identical_digits, order_gen_params),
	KUNIT_CASE_PARAM(child_nodes_describe_each_digit, child_gen_params),
	KUNIT_CASE_PARAM(digits_can_have_colons_colours_and_a_rotation, option_gen_params),
	{ }
};

static struct kunit_suite digits_test_suite = {
	.name = "gnled_display_digits",
	.test_cases = digits_test_cases,
};

kunit_test_suite(digits_test_suite);
