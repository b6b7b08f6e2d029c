// SPDX-License-Identifier: GPL-2.0
/*
 * Tests the wiring table, which says what the LED on each bit of the display
 * RAM shows: conflicts over a bit, rotation, splitting a matrix, and rendering.
 */

#include "layout.h"

#define SEG_A2		BIT(GNLED_SEG16_A2)
#define SEG_D2		BIT(GNLED_SEG16_D2)

static struct gnled_wiring *create_wiring(struct kunit *test, unsigned int bits)
{
	struct gnled_wiring *wiring = gnled_test_zalloc(test, sizeof(*wiring));

	wiring->entries = gnled_test_zalloc(test, bits * sizeof(*wiring->entries));
	wiring->bits = bits;

	return wiring;
}

static unsigned long render(const struct gnled_wiring *wiring)
{
	unsigned long image = 0;

	gnled_wiring_render(wiring, false, &image);
	return image;
}

/* A claim assigns a RAM bit to an icon, or to @parts of one digit of a line. */
struct claim {
	bool icon;
	unsigned int line;
	u16 digit;
	u8 color;
	u32 parts;
};

/* @error is the result of the later claim, and @parts is what the bit shows in the end. */
static const struct conflict_case {
	const char *name;
	struct claim a;
	struct claim b;
	int error;
	bool point_conflict;
	u32 parts;
} conflict_cases[] = {
	{
		.name = "two segments of one digit may share an LED",
		.a = { .parts = SEG(B) }, .b = { .parts = SEG(C) },
		.parts = SEG(B) | SEG(C),
	}, {
		.name = "a segment may not be listed twice",
		.a = { .parts = SEG(B) }, .b = { .parts = SEG(B) },
		.error = -EBUSY,
	}, {
		.name = "two digits may not share an LED",
		.a = { .parts = SEG(B) }, .b = { .digit = 1, .parts = SEG(C) },
		.error = -EBUSY,
	}, {
		.name = "two lines may not share an LED",
		.a = { .parts = SEG(B) }, .b = { .line = 1, .parts = SEG(C) },
		.error = -EBUSY,
	}, {
		.name = "two colours may not share an LED",
		.a = { .parts = SEG(B) }, .b = { .color = 1, .parts = SEG(C) },
		.error = -EBUSY,
	}, {
		.name = "a colon and a segment may not share an LED",
		.a = { .parts = SEG(B) }, .b = { .parts = GNLED_COLON },
		.error = -EBUSY,
	}, {
		.name = "two icons may not share an LED",
		.a = { .icon = true }, .b = { .icon = true },
		.error = -EBUSY,
	}, {
		.name = "a colon overrides a point",
		.a = { .parts = GNLED_POINT }, .b = { .parts = GNLED_COLON },
		.parts = GNLED_COLON,
	}, {
		.name = "an icon overrides a point",
		.a = { .parts = GNLED_POINT }, .b = { .icon = true },
		.parts = 0,
	}, {
		.name = "an icon and a colon may share an LED",
		.a = { .parts = GNLED_COLON }, .b = { .icon = true },
		.parts = GNLED_COLON,
	}, {
		.name = "two points conflict when the table is resolved",
		.a = { .parts = GNLED_POINT }, .b = { .digit = 1, .parts = GNLED_POINT },
		.point_conflict = true, .parts = GNLED_POINT,
	}, {
		.name = "a point and a segment conflict when the table is resolved",
		.a = { .parts = GNLED_POINT }, .b = { .parts = SEG(B) },
		.point_conflict = true, .parts = SEG(B),
	},
};

KUNIT_ARRAY_PARAM_DESC(conflict, conflict_cases, name);

static int claim_bit(struct gnled_wiring *wiring, unsigned int bit,
		     const struct gnled_layout *lines, const struct claim *claim)
{
	if (claim->icon)
		return gnled_wiring_add_icon(wiring, bit);

	return gnled_wiring_add(wiring, bit, (struct gnled_wiring_entry){
		.layout = &lines[claim->line],
		.cell = claim->digit,
		.color = claim->color,
		.parts = claim->parts,
	});
}

static void expect_outcome(struct kunit *test, const struct conflict_case *c,
			   const struct claim *first, const struct claim *second)
{
	const struct gnled_layout *lines = gnled_test_zalloc(test, 2 * sizeof(*lines));
	struct gnled_wiring *wiring = create_wiring(test, 4);
	const unsigned int bit = 3;

	KUNIT_ASSERT_EQ(test, claim_bit(wiring, bit, lines, first), 0);
	KUNIT_ASSERT_EQ(test, claim_bit(wiring, bit, lines, second), c->error);
	if (c->error)
		return;

	KUNIT_EXPECT_EQ(test, gnled_wiring_resolve_points(wiring),
			c->point_conflict ? (int)bit : -ENOENT);
	KUNIT_EXPECT_EQ(test, wiring->entries[bit].parts, c->parts);
}

static void two_claims_have_one_outcome_in_either_order(struct kunit *test)
{
	const struct conflict_case *c = test->param_value;

	expect_outcome(test, c, &c->a, &c->b);
	expect_outcome(test, c, &c->b, &c->a);
}

static void icon_resolves_a_conflict_between_two_points(struct kunit *test)
{
	const struct gnled_layout *line = gnled_test_digits(test, "8 8");
	struct gnled_wiring *wiring = create_wiring(test, 1);

	claim_bit(wiring, 0, line, &(struct claim){ .digit = 0, .parts = GNLED_POINT });
	claim_bit(wiring, 0, line, &(struct claim){ .digit = 1, .parts = GNLED_POINT });
	claim_bit(wiring, 0, line, &(struct claim){ .icon = true });

	KUNIT_EXPECT_EQ(test, gnled_wiring_resolve_points(wiring), -ENOENT);
	KUNIT_EXPECT_NULL(test, wiring->entries[0].layout);
}

/* A rotation by 180 degrees exchanges the segments @a and @b of a digit. */
static const struct opposite_case {
	const char *name;
	u8 segments;
	u32 a;
	u32 b;
} opposite_cases[] = {
	{ .name = "top and bottom", .segments = 7, .a = SEG(A), .b = SEG(D) },
	{ .name = "upper right and lower left", .segments = 7, .a = SEG(B), .b = SEG(E) },
	{ .name = "lower right and upper left", .segments = 7, .a = SEG(C), .b = SEG(F) },
	{ .name = "a whole middle bar and itself", .segments = 7, .a = SEG(G1), .b = SEG(G1) },
	{ .name = "the halves of the middle bar", .segments = 14, .a = SEG(G1), .b = SEG(G2) },
	{ .name = "the halves of the falling diagonal", .segments = 14, .a = SEG(H), .b = SEG(M) },
	{ .name = "the halves of the vertical bar", .segments = 14, .a = SEG(I), .b = SEG(L) },
	{ .name = "the halves of the rising diagonal", .segments = 14, .a = SEG(J), .b = SEG(K) },
	{ .name = "top left and bottom right", .segments = 16, .a = SEG(A), .b = SEG_D2 },
	{ .name = "top right and bottom left", .segments = 16, .a = SEG_A2, .b = SEG(D) },
	{ .name = "the sides of a 16-segment digit", .segments = 16, .a = SEG(B), .b = SEG(E) },
	{ .name = "two shared LEDs", .segments = 7, .a = SEG(B) | SEG(C), .b = SEG(E) | SEG(F) },
};

KUNIT_ARRAY_PARAM_DESC(opposite, opposite_cases, name);

static void rotation_exchanges_opposite_segments(struct kunit *test)
{
	const struct opposite_case *c = test->param_value;
	struct gnled_layout *line = gnled_test_digits(test, "8 8 8");
	struct gnled_wiring *wiring = create_wiring(test, 2);

	line->digits[0].segments = c->segments;
	claim_bit(wiring, 0, line, &(struct claim){ .digit = 0, .parts = c->a });
	claim_bit(wiring, 1, line, &(struct claim){ .digit = 0, .parts = c->b });

	gnled_wiring_rotate(wiring, line);

	KUNIT_EXPECT_EQ(test, wiring->entries[0].parts, c->b);
	KUNIT_EXPECT_EQ(test, wiring->entries[1].parts, c->a);
	KUNIT_EXPECT_EQ(test, wiring->entries[0].cell, 2);
}

/*
 * A mark (a point or a colon) belongs to the digit on its left. When the line is
 * upside down, that is the digit which used to be on its right.
 */
static void rotation_gives_a_mark_to_its_other_neighbour(struct kunit *test)
{
	struct gnled_layout *line = gnled_test_digits(test, "8 8 8");
	struct gnled_wiring *wiring = create_wiring(test, 4);
	unsigned long bits = 0;

	claim_bit(wiring, 0, line, &(struct claim){ .digit = 0, .parts = GNLED_COLON });
	claim_bit(wiring, 1, line, &(struct claim){ .digit = 1, .parts = GNLED_POINT });
	claim_bit(wiring, 2, line, &(struct claim){ .digit = 2, .parts = GNLED_POINT });

	gnled_wiring_rotate(wiring, line);
	gnled_wiring_finish(wiring, line, &bits);

	KUNIT_EXPECT_EQ(test, line->digits[0].wired & GNLED_MARKS, GNLED_POINT);
	KUNIT_EXPECT_EQ(test, line->digits[1].wired & GNLED_MARKS, GNLED_COLON);
	KUNIT_EXPECT_EQ(test, line->digits[2].wired & GNLED_MARKS, 0);
	KUNIT_EXPECT_EQ(test, bits, BIT(0) | BIT(1));
}

static void rotation_reverses_the_types_of_the_digits(struct kunit *test)
{
	struct gnled_layout *line = gnled_test_digits(test, "8 8 8 8");

	line->digits[0].segments = 14;
	line->digits[1].segments = 16;

	gnled_wiring_rotate(create_wiring(test, 1), line);

	KUNIT_EXPECT_EQ(test, line->digits[1].segments, 7);
	KUNIT_EXPECT_EQ(test, line->digits[2].segments, 16);
	KUNIT_EXPECT_EQ(test, line->digits[3].segments, 14);
}

static void rotation_leaves_other_lines_alone(struct kunit *test)
{
	struct gnled_layout *other = gnled_test_digits(test, "8 8");
	struct gnled_wiring *wiring = create_wiring(test, 1);

	claim_bit(wiring, 0, other, &(struct claim){ .parts = SEG(A) });

	gnled_wiring_rotate(wiring, gnled_test_digits(test, "8 8"));

	KUNIT_EXPECT_EQ(test, wiring->entries[0].parts, SEG(A));
	KUNIT_EXPECT_EQ(test, wiring->entries[0].cell, 0);
}

/* Returns the table of a matrix in which each dot is on the RAM bit with the dot's number. */
static struct gnled_wiring *wire_matrix(struct kunit *test, const struct gnled_layout *matrix)
{
	struct gnled_wiring *wiring = create_wiring(test, gnled_layout_size(matrix));
	unsigned int bit;

	for (bit = 0; bit < wiring->bits; bit++)
		claim_bit(wiring, bit, matrix, &(struct claim){ .digit = bit, .parts = GNLED_DOT });

	return wiring;
}

static void split_moves_and_renumbers_only_its_own_columns(struct kunit *test)
{
	struct gnled_layout *matrix = gnled_test_matrix(test, 5, 2);
	struct gnled_layout *line = gnled_test_matrix(test, 2, 2);
	struct gnled_wiring *wiring = wire_matrix(test, matrix);
	char *cells = gnled_test_string(test);
	unsigned int bit;

	KUNIT_ASSERT_EQ(test, gnled_wiring_split(wiring, matrix, 1, line), 0);

	for (bit = 0; bit < wiring->bits; bit++)
		gnled_test_append(cells, " ", wiring->entries[bit].layout == line ? "[%u]" : "%u",
				  wiring->entries[bit].cell);
	KUNIT_EXPECT_STREQ(test, cells, "0 [0] [1] 3 4 5 [2] [3] 8 9");
}

/* In each case, another line already has columns 2 to 4 of seven. */
static const struct split_case {
	const char *name;
	unsigned int first;
	unsigned int width;
	int error;
} split_cases[] = {
	{ .name = "a line may end just before another", .first = 0, .width = 2 },
	{ .name = "a line may start just after another", .first = 5, .width = 2 },
	{ .name = "its last column must be free", .first = 0, .width = 3, .error = -EBUSY },
	{ .name = "its first column must be free", .first = 4, .width = 3, .error = -EBUSY },
	{ .name = "it must not lie within another", .first = 3, .width = 1, .error = -EBUSY },
	{ .name = "it must not surround another", .first = 1, .width = 5, .error = -EBUSY },
};

KUNIT_ARRAY_PARAM_DESC(split, split_cases, name);

static void split_needs_columns_that_are_free(struct kunit *test)
{
	const struct split_case *c = test->param_value;
	struct gnled_layout *matrix = gnled_test_matrix(test, 7, 1);
	struct gnled_layout *other = gnled_test_matrix(test, 3, 1);
	struct gnled_layout *line = gnled_test_matrix(test, c->width, 1);
	struct gnled_wiring *wiring = wire_matrix(test, matrix);

	KUNIT_ASSERT_EQ(test, gnled_wiring_split(wiring, matrix, 2, other), 0);
	KUNIT_EXPECT_EQ(test, gnled_wiring_split(wiring, matrix, c->first, line), c->error);
}

static void render_lights_an_led_for_any_of_its_parts(struct kunit *test)
{
	struct gnled_layout *line = gnled_test_digits(test, "8 8");
	struct gnled_wiring *wiring = create_wiring(test, 4);

	claim_bit(wiring, 0, line, &(struct claim){ .digit = 0, .parts = SEG(B) });
	claim_bit(wiring, 1, line, &(struct claim){ .digit = 1, .parts = SEG(A) });
	claim_bit(wiring, 3, line, &(struct claim){ .digit = 1, .parts = SEG(B) | SEG(C) });
	line->cells[1] = SEG(B);

	KUNIT_EXPECT_EQ(test, render(wiring), BIT(3));
}

static void render_skips_other_colours_and_hidden_lines(struct kunit *test)
{
	struct gnled_layout *line = gnled_test_matrix(test, 1, 1);
	struct gnled_wiring *wiring = create_wiring(test, 2);

	claim_bit(wiring, 0, line,
		  &(struct claim){ .color = LED_COLOR_ID_RED, .parts = GNLED_DOT });
	claim_bit(wiring, 1, line,
		  &(struct claim){ .color = LED_COLOR_ID_BLUE, .parts = GNLED_DOT });
	line->cells[0] = GNLED_DOT;

	line->colors = BIT(LED_COLOR_ID_BLUE);
	KUNIT_EXPECT_EQ(test, render(wiring), BIT(1));

	line->colors |= BIT(LED_COLOR_ID_RED);
	KUNIT_EXPECT_EQ(test, render(wiring), BIT(0) | BIT(1));

	line->hidden = true;
	KUNIT_EXPECT_EQ(test, render(wiring), 0);
}

static void render_omits_blinking_parts_only_on_request(struct kunit *test)
{
	struct gnled_layout *line = gnled_test_digits(test, "8:");
	struct gnled_wiring *wiring = create_wiring(test, 2);
	unsigned long image = 0;

	claim_bit(wiring, 0, line, &(struct claim){ .parts = SEG(A) });
	claim_bit(wiring, 1, line, &(struct claim){ .parts = GNLED_COLON });
	line->cells[0] = SEG(A) | GNLED_COLON | GNLED_BLINK_COLON;

	KUNIT_EXPECT_EQ(test, render(wiring), BIT(0) | BIT(1));

	gnled_wiring_render(wiring, true, &image);
	KUNIT_EXPECT_EQ(test, image, BIT(0));
}

static struct kunit_case wiring_test_cases[] = {
	KUNIT_CASE_PARAM(two_claims_have_one_outcome_in_either_order, conflict_gen_params),
	KUNIT_CASE(icon_resolves_a_conflict_between_two_points),
	KUNIT_CASE_PARAM(rotation_exchanges_opposite_segments, opposite_gen_params),
	KUNIT_CASE(rotation_gives_a_mark_to_its_other_neighbour),
	KUNIT_CASE(rotation_reverses_the_types_of_the_digits),
	KUNIT_CASE(rotation_leaves_other_lines_alone),
	KUNIT_CASE(split_moves_and_renumbers_only_its_own_columns),
	KUNIT_CASE_PARAM(split_needs_columns_that_are_free, split_gen_params),
	KUNIT_CASE(render_lights_an_led_for_any_of_its_parts),
	KUNIT_CASE(render_skips_other_colours_and_hidden_lines),
	KUNIT_CASE(render_omits_blinking_parts_only_on_request),
	{ }
};

static struct kunit_suite wiring_test_suite = {
	.name = "gnled_display_wiring",
	.test_cases = wiring_test_cases,
};

kunit_test_suite(wiring_test_suite);
