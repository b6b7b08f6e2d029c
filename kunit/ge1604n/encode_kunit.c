// SPDX-License-Identifier: GPL-2.0
/*
 * Tests how the chips' levels are encoded as SPI bytes. A fake chain decodes
 * each frame, and fails the test if a pulse violates the datasheet.
 *
 * A symbol is the group of SPI bits for one data bit. A latch is the low period
 * of at least 300 us before and after the data.
 */

#include <linux/prandom.h>

#include "../../drivers/leds/wire/wire.h"
#include "../fakes/chain.h"

#define CHIPS		24
#define DEFAULT_HZ	3300000

struct encode_test {
	struct ge1604n_encoder enc;
	struct gnled_fake_chain chain;
	union ge1604n_pixel levels[CHIPS];
};

/* Returns NULL if no encoding is valid at @hz. The caller must initialise the encoder. */
static struct encode_test *create_encoder(struct kunit *test, u32 hz, bool ends_low, bool inverted)
{
	struct encode_test *ctx = gnled_test_zalloc(test, sizeof(*ctx));
	struct ge1604n_encoder *enc = &ctx->enc;
	unsigned int pin;

	if (!ge1604n_timing_fit(&enc->timing, hz, ends_low))
		return NULL;

	enc->chips = CHIPS;
	enc->low = inverted ? 0xff : 0;
	for (pin = 0; pin < GE1604N_CHANNELS; pin++)
		enc->order[pin] = pin;
	enc->table = gnled_test_zalloc(test, ge1604n_table_size(&enc->timing));
	enc->tx_buf = gnled_test_zalloc(test, ge1604n_frame_size(&enc->timing, CHIPS));
	enc->shown = gnled_test_zalloc(test, sizeof(ctx->levels));
	enc->next = gnled_test_zalloc(test, sizeof(ctx->levels));

	ctx->chain.test = test;
	ctx->chain.inverted = inverted;

	return ctx;
}

static struct encode_test *start_default_encoder(struct kunit *test)
{
	struct encode_test *ctx = create_encoder(test, DEFAULT_HZ, true, false);

	KUNIT_ASSERT_NOT_NULL(test, ctx);
	ge1604n_encoder_init(&ctx->enc);

	return ctx;
}

/* Encodes @ctx->levels, passes the frame to the fake chain, and returns its length in bytes. */
static size_t send_frame(struct encode_test *ctx, unsigned int min_chips)
{
	size_t len;

	memcpy(ctx->enc.next, ctx->levels, sizeof(ctx->levels));
	len = ge1604n_encode(&ctx->enc, min_chips);
	gnled_fake_chain_receive(&ctx->chain, ctx->enc.tx_buf, len, ctx->enc.timing.hz);

	return len;
}

/* At 3.3 MHz, a 0 is the SPI bits 1000 and a 1 is 1110. A latch is 125 zero bytes. */
static void frame_is_a_latch_the_symbols_and_a_latch(struct kunit *test)
{
	static const u8 symbols[] = {
		0xe8, 0x88, 0x88, 0x88, 0x88, 0x88, 0x88, 0x8e,
		0xe8, 0xe8, 0x8e, 0x8e, 0xee, 0xee, 0xee, 0xee,
	};
	struct encode_test *ctx = start_default_encoder(test);
	const u8 *frame = ctx->enc.tx_buf;

	ctx->levels[0] = (union ge1604n_pixel){ .channel = { 0x80, 0x01, 0xa5, 0xff } };

	KUNIT_ASSERT_EQ(test, send_frame(ctx, 0), 125 + sizeof(symbols) + 125);
	KUNIT_EXPECT_NULL(test, memchr_inv(frame, 0, 125));
	KUNIT_EXPECT_MEMEQ(test, frame + 125, symbols, sizeof(symbols));
	KUNIT_EXPECT_NULL(test, memchr_inv(frame + 125 + sizeof(symbols), 0, 125));
}

static void colour_order_assigns_the_channels_to_the_pins(struct kunit *test)
{
	struct encode_test *ctx = start_default_encoder(test);
	static const u8 order[] = { GE1604N_WHITE, GE1604N_BLUE, GE1604N_RED, GE1604N_GREEN };

	memcpy(ctx->enc.order, order, sizeof(order));
	ge1604n_encoder_init(&ctx->enc);
	ctx->levels[0] = (union ge1604n_pixel){ .channel = { 0x11, 0x22, 0x33, 0x44 } };

	send_frame(ctx, 0);

	KUNIT_EXPECT_STREQ(test, gnled_fake_chain_levels(&ctx->chain, 1), "44331122");
}

static void frame_ends_after_the_last_chip_that_is_needed(struct kunit *test)
{
	struct encode_test *ctx = start_default_encoder(test);

	ctx->levels[4].word = 1;
	send_frame(ctx, 2);
	KUNIT_EXPECT_EQ(test, ctx->chain.frame_chips, 5);

	KUNIT_EXPECT_EQ(test, send_frame(ctx, 0), 0);

	ctx->levels[0].word = 1;
	send_frame(ctx, 2);
	KUNIT_EXPECT_EQ(test, ctx->chain.frame_chips, 2);
}

/*
 * All frames share one buffer. If a frame covers only the first chips, its
 * closing latch overwrites the data of the next chips, which the encoder must
 * restore for a later frame.
 */
static void long_frame_after_a_short_one_is_intact(struct kunit *test)
{
	struct encode_test *ctx = start_default_encoder(test);

	memset(ctx->levels, 0x5a, sizeof(ctx->levels));
	send_frame(ctx, 0);
	ctx->levels[0].word = 0;
	send_frame(ctx, 0);

	memset(ctx->chain.levels, 0, sizeof(ctx->chain.levels));
	send_frame(ctx, CHIPS);

	KUNIT_EXPECT_MEMEQ(test, ctx->chain.levels, ctx->levels, sizeof(ctx->levels));
}

static const struct signal_case {
	const char *name;
	bool ends_low;
	bool inverted;
} signal_cases[] = {
	{ .name = "the shortest symbols" },
	{ .name = "symbols in which each byte ends low", .ends_low = true },
	{ .name = "the shortest symbols through an inverter", .inverted = true },
};

KUNIT_ARRAY_PARAM_DESC(signal, signal_cases, name);

static void expect_random_changes_arrive(struct kunit *test, struct encode_test *ctx)
{
	const struct ge1604n_encoder *enc = &ctx->enc;
	struct rnd_state random;
	unsigned int round;
	size_t i, len;

	prandom_seed_state(&random, enc->timing.hz);
	for (round = 0; round < 6; round++) {
		ctx->levels[prandom_u32_state(&random) % CHIPS].word = prandom_u32_state(&random);
		len = send_frame(ctx, 0);

		KUNIT_EXPECT_MEMEQ_MSG(test, ctx->chain.levels, ctx->levels, sizeof(ctx->levels),
				       "%u Hz, round %u", enc->timing.hz, round);
		for (i = 0; enc->timing.ends_low && i < len; i++)
			KUNIT_ASSERT_EQ(test, enc->tx_buf[i] & 1, enc->low & 1);
	}
}

static void every_usable_rate_meets_the_datasheet(struct kunit *test)
{
	const struct signal_case *c = test->param_value;
	unsigned int hz, rates = 0;
	struct encode_test *ctx;

	for (hz = 3000000; hz <= 16000000; hz += 100000) {
		ctx = create_encoder(test, hz, c->ends_low, c->inverted);
		if (!ctx)
			continue;

		ge1604n_encoder_init(&ctx->enc);
		expect_random_changes_arrive(test, ctx);
		rates++;
	}

	KUNIT_EXPECT_GE(test, rates, 10);
}

static struct kunit_case encode_test_cases[] = {
	KUNIT_CASE(frame_is_a_latch_the_symbols_and_a_latch),
	KUNIT_CASE(colour_order_assigns_the_channels_to_the_pins),
	KUNIT_CASE(frame_ends_after_the_last_chip_that_is_needed),
	KUNIT_CASE(long_frame_after_a_short_one_is_intact),
	KUNIT_CASE_PARAM(every_usable_rate_meets_the_datasheet, signal_gen_params),
	{ }
};

static struct kunit_suite encode_test_suite = {
	.name = "ge1604n_encode",
	.test_cases = encode_test_cases,
};

kunit_test_suite(encode_test_suite);
