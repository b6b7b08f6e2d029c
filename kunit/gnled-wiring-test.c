// SPDX-License-Identifier: GPL-2.0
/*
 * KUnit tests for the wiring table: conflicts over a RAM bit, and the rotation
 * of a line of digits.
 */

#include "../drivers/auxdisplay/text/text.h"
#include "gnled-test.h"

#define ICON	0
#define SEG(n)	BIT(BIT_SEG14_##n)

/*
 * In each case, @first and @second claim the same RAM bit for different digits,
 * or for an icon. @ret is the result of the second claim, and @parts is what
 * the bit shows in the end.
 */
static const struct claim_case {
	const char *name;
	u32 first, second;
	int ret;
	u32 parts;
	bool point_conflict;
} claim_cases[] = {
	{ "two digits", SEG(A), SEG(B), -EBUSY, SEG(A) },
	{ "a colon overrides an earlier point", GNLED_POINT, GNLED_COLON, 0, GNLED_COLON },
	{ "a colon overrides a later point", GNLED_COLON, GNLED_POINT, 0, GNLED_COLON },
	{ "a colon conflicts with a segment", SEG(A), GNLED_COLON, -EBUSY, SEG(A) },
	{ "an icon overrides an earlier point", GNLED_POINT, ICON, 0, 0 },
	{ "an icon overrides a later point", ICON, GNLED_POINT, 0, 0 },
	{ "an icon shares a colon", ICON, GNLED_COLON, 0, GNLED_COLON },
	{ "two points", GNLED_POINT, GNLED_POINT, 0, GNLED_POINT, true },
	{ "a point on a segment", SEG(A), GNLED_POINT, 0, SEG(A), true },
	{ "a segment on a point", GNLED_POINT, SEG(A), 0, SEG(A), true },
	{ "two icons", ICON, ICON, -EBUSY, 0 },
};

KUNIT_ARRAY_PARAM_DESC(claim, claim_cases, name);

static int claim(struct gnled_wiring *wiring, struct gnled_layout *layout, u16 cell, u32 parts)
{
	struct gnled_wiring_entry entry = { .layout = layout, .cell = cell, .parts = parts };

	if (parts == ICON)
		return gnled_wiring_add_icon(wiring, 0);

	return gnled_wiring_add(wiring, 0, entry);
}

static void test_claim(struct kunit *test)
{
	const struct claim_case *c = test->param_value;
	struct gnled_wiring_entry entry = { };
	struct gnled_wiring wiring = { &entry, 1 };
	struct gnled_layout layout = { };

	KUNIT_ASSERT_EQ(test, claim(&wiring, &layout, 0, c->first), 0);
	KUNIT_EXPECT_EQ(test, claim(&wiring, &layout, 1, c->second), c->ret);
	KUNIT_EXPECT_EQ(test, gnled_wiring_resolve_points(&wiring),
			c->point_conflict ? 0 : -ENOENT);
	KUNIT_EXPECT_EQ(test, entry.parts, c->parts);
}

/*
 * Each case wires one LED in a line of three digits. It gives the LED's cell
 * and parts before and after a rotation by 180 degrees.
 */
static const struct rotate_case {
	const char *name;
	u8 segments;
	u16 cell;
	u32 parts;
	u16 rotated_cell;
	u32 rotated_parts;
} rotate_cases[] = {
	{ "top", 7, 0, SEG(A), 2, SEG(D) },
	{ "middle", 7, 1, BIT(BIT_SEG7_G), 1, BIT(BIT_SEG7_G) },
	{ "half of the middle", 14, 2, SEG(G1), 0, SEG(G2) },
	{ "diagonal", 14, 0, SEG(H), 2, SEG(M) },
	{ "half of the top", 16, 0, SEG(A), 2, BIT(GNLED_SEG16_D2) },
	{ "one LED for two segments", 7, 0, SEG(B) | SEG(C), 2, SEG(E) | SEG(F) },
	{ "colon", 7, 0, GNLED_COLON, 1, GNLED_COLON },
	{ "last point", 7, 2, GNLED_POINT, 0, 0 },
};

KUNIT_ARRAY_PARAM_DESC(rotate, rotate_cases, name);

static void test_rotate(struct kunit *test)
{
	const struct rotate_case *c = test->param_value;
	struct gnled_wiring_entry entry = { };
	struct gnled_wiring wiring = { &entry, 1 };
	struct gnled_digit digits[3] = { };
	u32 cells[3] = { };
	struct gnled_layout layout = { .digits = digits, .cells = cells };
	unsigned long bits = 0, image = 0;

	gnled_layout_init(&layout, ARRAY_SIZE(cells), 0);
	digits[c->cell].segments = c->segments;
	KUNIT_ASSERT_EQ(test, claim(&wiring, &layout, c->cell, c->parts), 0);
	gnled_wiring_rotate(&wiring, &layout);
	gnled_wiring_finish(&wiring, &layout, &bits);
	KUNIT_EXPECT_EQ(test, digits[c->rotated_cell].wired, c->rotated_parts);

	cells[c->rotated_cell] = ~c->rotated_parts;
	gnled_wiring_render(&wiring, &image);
	KUNIT_EXPECT_EQ(test, image, 0);

	cells[c->rotated_cell] = c->rotated_parts;
	gnled_wiring_render(&wiring, &image);
	KUNIT_EXPECT_EQ(test, image, c->rotated_parts ? 1 : 0);
	KUNIT_EXPECT_EQ(test, bits, image);
}

static struct kunit_case gnled_wiring_test_cases[] = {
	KUNIT_CASE_PARAM(test_claim, claim_gen_params),
	KUNIT_CASE_PARAM(test_rotate, rotate_gen_params),
	{ }
};

static struct kunit_suite gnled_wiring_suite = {
	.name = "gnled-wiring",
	.test_cases = gnled_wiring_test_cases,
};

kunit_test_suite(gnled_wiring_suite);
