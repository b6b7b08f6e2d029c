// SPDX-License-Identifier: GPL-2.0
/* Tests the chain's pulse timing, its encoder and its pixel layouts. */

#include <kunit/test.h>
#include <linux/prandom.h>

#include "../drivers/leds/wire/wire.h"

#define PIXELS	24

struct timing_case {
	u32 hz;
	bool ends_low;
	u8 bits, high0, high1;	/* all 0 if no encoding is valid */
};

static const struct timing_case timing_cases[] = {
	{ 2400000, false },
	{ 3157894, false },
	{ 3157895, true, 4, 1, 3 },
	{ 3333333, true, 4, 1, 3 },
	{ 3400000, false, 5, 1, 3 },
	{ 3400000, true, 8, 1, 3 },
	{ 4000000, false },
	{ 6400000, true, 8, 2, 6 },
	{ 8000000, false, 10, 2, 7 },
	{ 8000000, true, 16, 2, 7 },
	{ 10000000, false, 12, 3, 9 },
	{ 10000000, true },
	{ 16000000, false, 20, 5, 14 },
	{ 16000001, false },
};

static void timing_case_name(const struct timing_case *c, char *name)
{
	snprintf(name, KUNIT_PARAM_DESC_SIZE, "%u Hz%s", c->hz, c->ends_low ? ", ends low" : "");
}

KUNIT_ARRAY_PARAM(timing, timing_cases, timing_case_name);

static void test_timing(struct kunit *test)
{
	const struct timing_case *c = test->param_value;
	struct ge1604n_timing timing;

	KUNIT_ASSERT_EQ(test, ge1604n_timing_fit(&timing, c->hz, c->ends_low), c->bits > 0);
	if (!c->bits)
		return;

	KUNIT_EXPECT_EQ(test, timing.bits, c->bits);
	KUNIT_EXPECT_EQ(test, timing.high0, c->high0);
	KUNIT_EXPECT_EQ(test, timing.high1, c->high1);
	KUNIT_EXPECT_GE(test, ge1604n_timing_ns(&timing, 8 * timing.latch), 300000);
}

/*
 * Decodes a frame by measuring its pulse widths, as the chips do. Entries of
 * @chips beyond the end of the frame are left unchanged.
 */
static void decode(struct kunit *test, const struct ge1604n_encoder *enc, size_t len, u8 *chips)
{
	const struct ge1604n_timing *timing = &enc->timing;
	unsigned int pos, high = 0, bits = 0;

	KUNIT_ASSERT_NULL(test, memchr_inv(enc->tx_buf, enc->low, timing->latch));
	KUNIT_ASSERT_NULL(test, memchr_inv(enc->tx_buf + len - timing->latch, enc->low,
					   timing->latch));

	for (pos = 0; pos < 8 * len; pos++) {
		if ((enc->tx_buf[pos / 8] ^ enc->low) & (0x80 >> pos % 8)) {
			KUNIT_ASSERT_FALSE(test, timing->ends_low && pos % 8 == 7);
			high++;
		} else if (high) {
			KUNIT_ASSERT_TRUE(test, high == timing->high0 || high == timing->high1);
			KUNIT_ASSERT_EQ(test, pos - high, 8 * timing->latch + bits * timing->bits);
			chips[bits / 8] = chips[bits / 8] << 1 | (high == timing->high1);
			bits++;
			high = 0;
		}
	}
	KUNIT_ASSERT_EQ(test, bits % 32, 0);
}

static void start_encoder(struct kunit *test, struct ge1604n_encoder *enc)
{
	unsigned int chips = enc->chips;

	enc->table = kunit_kzalloc(test, ge1604n_table_size(&enc->timing), GFP_KERNEL);
	enc->tx_buf = kunit_kzalloc(test, ge1604n_frame_size(&enc->timing, chips), GFP_KERNEL);
	enc->shown = kunit_kcalloc(test, chips, sizeof(*enc->shown), GFP_KERNEL);
	enc->next = kunit_kcalloc(test, chips, sizeof(*enc->next), GFP_KERNEL);
	KUNIT_ASSERT_TRUE(test, enc->table && enc->tx_buf && enc->shown && enc->next);

	ge1604n_encoder_init(enc);
}

/*
 * Changes up to two random pixels per round, and checks that the decoded frames
 * reproduce the picture. Round 6 forces a complete frame without a change.
 */
static void round_trip(struct kunit *test, struct ge1604n_encoder *enc)
{
	union ge1604n_pixel picture[PIXELS] = { }, chips[PIXELS] = { };
	struct rnd_state random;
	unsigned int round, n;
	size_t len;

	prandom_seed_state(&random, enc->timing.hz);
	for (round = 0; round < 12; round++) {
		for (n = round % 3; n; n--)
			picture[prandom_u32_state(&random) % PIXELS].word =
				prandom_u32_state(&random);

		memcpy(enc->next, picture, sizeof(picture));
		len = ge1604n_encode(enc, round == 6 ? PIXELS : 0);
		KUNIT_ASSERT_EQ(test, len > 0, round % 3 || round == 6);
		if (len)
			decode(test, enc, len, (u8 *)chips);
		KUNIT_ASSERT_EQ_MSG(test, memcmp(chips, picture, sizeof(chips)), 0,
				    "%u Hz, round %u", enc->timing.hz, round);
	}
}

static void test_round_trip(struct kunit *test)
{
	struct ge1604n_encoder enc = { .chips = PIXELS, .order = { 0, 1, 2, 3 } };
	unsigned int hz, fits = 0;

	for (hz = 3000000; hz <= 16000000; hz += 50000) {
		if (!ge1604n_timing_fit(&enc.timing, hz, hz % 100000))
			continue;

		enc.low = fits % 3 ? 0 : U8_MAX;
		start_encoder(test, &enc);
		round_trip(test, &enc);
		fits++;
	}
	KUNIT_EXPECT_GT(test, fits, 80);
}

/*
 * Each string shows the pixels "a" to "f" in the order of the chips. A dot is a
 * chip that shows no pixel.
 */
static const struct layout_case {
	const char *chips;
	u32 skip, columns;
	bool reversed;
	u32 *pixel_map;
} layout_cases[] = {
	{ "abcdef", 0, 6 },
	{ "..abcdef", 2, 6 },
	{ ".fedcba", 1, 6, true },
	{ "abcfed", 0, 3 },
	{ ".abdcef", 1, 2 },
	{ "defcba", 0, 3, true },
	{ "fecdba", 0, 2, true },
	{ ".cf.adbe", .pixel_map = (u32[]){ 4, 6, 1, 5, 7, 2 } },
};

KUNIT_ARRAY_PARAM_DESC(layout, layout_cases, chips);

static void test_layout(struct kunit *test)
{
	const struct layout_case *c = test->param_value;
	const struct ge1604n_layout layout = { 6, c->pixel_map, c->skip, c->columns, c->reversed };
	struct ge1604n_encoder enc = { .order = { 3, 2, 0, 1 } };
	union ge1604n_pixel chips[8] = { };
	char found[ARRAY_SIZE(chips) + 1] = "";
	unsigned int i;

	enc.chips = ge1604n_layout_chips(&layout);
	ge1604n_timing_fit(&enc.timing, 3300000, true);
	start_encoder(test, &enc);

	for (i = 0; i < layout.length; i++)
		enc.next[ge1604n_layout_chip(&layout, i)].channel[GE1604N_RED] = 'a' + i;
	decode(test, &enc, ge1604n_encode(&enc, 0), (u8 *)chips);

	/* The colour order above puts red on the third pin. */
	for (i = 0; i < enc.chips; i++)
		found[i] = chips[i].channel[2] ?: '.';
	KUNIT_EXPECT_STREQ(test, found, c->chips);
}

static struct kunit_case encode_cases[] = {
	KUNIT_CASE_PARAM(test_timing, timing_gen_params),
	KUNIT_CASE(test_round_trip),
	KUNIT_CASE_PARAM(test_layout, layout_gen_params),
	{ }
};

static struct kunit_suite encode_suite = {
	.name = "ge1604n-encode",
	.test_cases = encode_cases,
};

kunit_test_suite(encode_suite);
