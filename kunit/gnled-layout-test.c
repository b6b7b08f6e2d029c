// SPDX-License-Identifier: GPL-2.0
/* KUnit tests for drawing a text on a line of three 7-segment digits. */

#include "../drivers/auxdisplay/text/text.h"
#include "gnled-test.h"

#define DP	GNLED_POINT
#define CL	GNLED_COLON

/*
 * @marks gives the decimal point (DP) and colon (CL) that each digit has.
 * @cells is the expected result after @steps scroll steps.
 */
struct layout_case {
	const char *name;
	const char *text;
	u32 marks[3];
	enum gnled_align align;
	unsigned int steps;
	u32 cells[3];
};

static const struct layout_case layout_cases[] = {
	{ "padded", "1", { }, .cells = { 0x06 } },
	{ "point", "1.2", { DP }, .cells = { 0x06 | DP, 0x5b } },
	{ "last point", "123.", { 0, 0, DP }, .cells = { 0x06, 0x5b, 0x4f | DP } },
	{ "leading point", ".1", { DP }, .cells = { DP, 0x06 } },
	{ "no point", "1.2", { 0, 0, DP }, .cells = { 0x06, 0x08, 0x5b } },
	{ "moved to a point", "1.2", { 0, DP }, .cells = { 0, 0x06 | DP, 0x5b } },
	{ "moved to two points", "1..", { 0, DP, DP }, .cells = { 0, 0x06 | DP, DP } },
	{ "moved to a colon", "1:2", { DP, CL }, .cells = { 0, 0x06 | CL, 0x5b } },
	{ "leading colon", ":2", { DP, CL }, .cells = { 0, CL, 0x5b } },
	{ "space that fits", "1 2", { CL }, .cells = { 0x06, 0, 0x5b } },
	{ "space as a colon", "1 23", { CL }, .cells = { 0x06, 0x5b, 0x4f } },
	{ "colon", "1:2", { DP | CL }, .cells = { 0x06 | CL, 0x5b } },
	{ "colon as a point", "1:2", { DP }, .cells = { 0x06 | DP, 0x5b } },
	{ "point never uses a colon", "1.2", { CL }, .cells = { 0x06, 0x08, 0x5b } },
	{ "right", "1", { }, GNLED_ALIGN_RIGHT, .cells = { 0, 0, 0x06 } },
	{ "center", "1", { }, GNLED_ALIGN_CENTER, .cells = { 0, 0x06, 0 } },
	{ "one step", "1.234", { DP }, .steps = 1, .cells = { 0x5b, 0x4f, 0x66 } },
	{ "wrapped", "1234", { }, .steps = 3, .cells = { 0x66, 0x06, 0x5b } },
};

KUNIT_ARRAY_PARAM_DESC(layout, layout_cases, name);

static void test_layout(struct kunit *test)
{
	const struct layout_case *c = test->param_value;
	struct gnled_digit digits[3] = { };
	u32 cells[3];
	u16 chars[8];
	struct gnled_layout layout = { .digits = digits, .cells = cells, .align = c->align };
	unsigned int i, bit;

	gnled_layout_init(&layout, ARRAY_SIZE(cells), 0);
	for (i = 0; i < layout.width; i++) {
		digits[i].segments = 7;
		for (bit = 0; bit < 7; bit++)
			gnled_digit_add_led(&digits[i], BIT(bit));
		gnled_digit_add_led(&digits[i], c->marks[i]);
	}

	for (i = 0; c->text[i]; i++)
		chars[i] = c->text[i];
	KUNIT_ASSERT_EQ(test, gnled_layout_set_text(&layout, chars, i), c->steps > 0);
	for (i = 0; i < c->steps; i++)
		gnled_layout_step(&layout);

	for (i = 0; i < layout.width; i++)
		KUNIT_EXPECT_EQ(test, cells[i], c->cells[i]);
}

static struct kunit_case gnled_layout_test_cases[] = {
	KUNIT_CASE_PARAM(test_layout, layout_gen_params),
	{ }
};

static struct kunit_suite gnled_layout_suite = {
	.name = "gnled-layout",
	.test_cases = gnled_layout_test_cases,
};

kunit_test_suite(gnled_layout_suite);
