// SPDX-License-Identifier: GPL-2.0
/*
 * Tests when a dithering chain moves to the next of its four phases.
 * levels_kunit.c tests the levels that each phase shows.
 *
 * A timer sends the frame for each phase. The driver predicts a program's next
 * write from its last pause, and postpones a frame that would delay that write.
 *
 * Most tests set the start of the current phase themselves, either in the past
 * or far in the future. Their results therefore do not depend on how long they
 * take to run.
 */

#include <linux/iopoll.h>

#include "chain.h"

static struct ge1604n *chain_of(struct kunit *test)
{
	struct gnled_test_chain *ctx = test->priv;

	return ctx->chain;
}

static ktime_t in_one_hour(void)
{
	return ktime_add_ms(ktime_get(), 3600 * MSEC_PER_SEC);
}

/* Starts a frame while the chain is dithering. Returns true if the frame begins a new phase. */
static bool step(struct ge1604n *chain, ktime_t phase_start)
{
	guard(mutex)(&chain->out.lock);

	chain->dither.frame_ns = NSEC_PER_MSEC;
	chain->dither.phase_start = phase_start;

	return ge1604n_dither_step(chain);
}

/* @shown_ms is the total time of each phase before the step. */
static const struct phase_case {
	const char *name;
	unsigned int phase;
	unsigned int shown_ms[GE1604N_PHASES];
	unsigned int next;
} phase_cases[] = {
	{ .name = "the phases follow in order", .phase = 1, .next = 2 },
	{ .name = "the first phase follows the last", .phase = 3, .next = 0 },
	{
		.name = "a phase that is 10 ms ahead is still shown",
		.phase = 0, .shown_ms = { 50, 60, 50, 50 }, .next = 1,
	}, {
		.name = "phases that are further ahead are skipped",
		.phase = 0, .shown_ms = { 50, 61, 61, 50 }, .next = 3,
	},
};

KUNIT_ARRAY_PARAM_DESC(phase, phase_cases, name);

static void step_balances_the_time_of_the_phases(struct kunit *test)
{
	const struct phase_case *c = test->param_value;
	struct ge1604n *chain = chain_of(test);
	unsigned int i;

	chain->dither.phase = c->phase;
	for (i = 0; i < GE1604N_PHASES; i++)
		chain->dither.shown_ns[i] = c->shown_ms[i] * NSEC_PER_MSEC;

	KUNIT_EXPECT_TRUE(test, step(chain, ktime_sub_us(ktime_get(), 2500)));
	KUNIT_EXPECT_EQ(test, chain->dither.phase, c->next);
}

static void step_keeps_a_phase_that_is_not_over(struct kunit *test)
{
	struct ge1604n *chain = chain_of(test);

	KUNIT_EXPECT_FALSE(test, step(chain, in_one_hour()));
	KUNIT_EXPECT_EQ(test, chain->dither.phase, 0);
}

/*
 * Here one frame is shown for a second. If all that time counted, its phase
 * would be skipped until each other phase had also been shown for a second.
 */
static void long_frame_counts_for_only_20_ms(struct kunit *test)
{
	struct ge1604n *chain = chain_of(test);

	step(chain, ktime_sub_ms(ktime_get(), MSEC_PER_SEC));

	KUNIT_EXPECT_EQ(test, chain->dither.shown_ns[0], 20 * NSEC_PER_MSEC);
}

/* All times count from the start of the phase. @writer_us is when the next write is expected. */
static const struct timer_case {
	const char *name;
	s64 frame_us;
	s64 writer_us;
	s64 timer_us;
} timer_cases[] = {
	{
		.name = "after the last writer has left, a phase lasts 2.5 ms",
		.frame_us = 1000, .writer_us = -100000, .timer_us = 2500,
	}, {
		.name = "a frame that ends just before the next write is not delayed",
		.frame_us = 1000, .writer_us = 3500, .timer_us = 2500,
	}, {
		.name = "a frame that would delay the next write waits for one more phase",
		.frame_us = 1000, .writer_us = 3499, .timer_us = 3499 + 2500,
	}, {
		.name = "a long frame gives the writer as much time as the frame takes",
		.frame_us = 4000, .writer_us = 5000, .timer_us = 5000 + 4000,
	},
};

KUNIT_ARRAY_PARAM_DESC(timer, timer_cases, name);

static void timer_avoids_the_expected_write(struct kunit *test)
{
	const struct timer_case *c = test->param_value;
	struct ge1604n *chain = chain_of(test);
	ktime_t start = in_one_hour();

	chain->dither.phase_start = start;
	chain->dither.writer_due = ktime_add(start, c->writer_us * NSEC_PER_USEC);
	scoped_guard(mutex, &chain->out.lock)
		ge1604n_dither_schedule(chain, c->frame_us * NSEC_PER_USEC);

	KUNIT_EXPECT_TRUE(test, hrtimer_active(&chain->dither.timer));
	KUNIT_EXPECT_EQ(test, ktime_us_delta(hrtimer_get_expires(&chain->dither.timer), start),
			c->timer_us);
}

static void writer_is_expected_to_repeat_its_pause(struct kunit *test)
{
	struct ge1604n *chain = chain_of(test);
	struct ge1604n_dither *dither = &chain->dither;
	ktime_t write_start = ktime_get();

	dither->writer_done = ktime_sub_ms(write_start, 40);
	scoped_guard(mutex, &chain->out.lock)
		ge1604n_dither_note_write(chain, write_start);

	KUNIT_EXPECT_GE(test, dither->writer_done, write_start);
	KUNIT_EXPECT_EQ(test, ktime_ms_delta(dither->writer_due, dither->writer_done), 40);
}

/* Gives the second of the three chips a red level of 1.4, and enables the dither. */
static void start_dithering(struct kunit *test)
{
	gnled_test_set_chain(test, "color_balance", "51 51 51 51");
	gnled_test_set_chain(test, "pixels", "1=070000");

	/* Clear the predicted time of the next write, so that it does not postpone the timer. */
	chain_of(test)->dither.writer_due = 0;
	gnled_test_set_chain(test, "dither", "1");
}

static void timer_sends_the_next_phase_to_the_dithered_chips(struct kunit *test)
{
	struct gnled_test_chain *ctx = test->priv;
	unsigned int frames;
	bool updated;

	start_dithering(test);
	frames = ctx->spi->chain.frames;

	KUNIT_ASSERT_EQ(test, read_poll_timeout(gnled_test_run_update, updated, updated, 1000,
						10 * USEC_PER_SEC, false, &ctx->chain->out), 0);

	KUNIT_EXPECT_EQ(test, ctx->chain->dither.phase, 1);
	KUNIT_EXPECT_EQ(test, ctx->spi->chain.frames, frames + 1);
	KUNIT_EXPECT_EQ(test, ctx->spi->chain.frame_chips, 2);
}

static void dither_stops_when_every_level_is_whole(struct kunit *test)
{
	struct ge1604n_dither *dither = &chain_of(test)->dither;

	start_dithering(test);
	KUNIT_EXPECT_GT(test, dither->frame_ns, 0);

	gnled_test_set_chain(test, "pixels", "1=0a0000");
	KUNIT_EXPECT_EQ(test, dither->frame_ns, 0);
	KUNIT_EXPECT_FALSE(test, hrtimer_active(&dither->timer));
}

/* The dither's frames would otherwise bypass the backoff of the retries. */
static void dither_stops_while_the_bus_fails(struct kunit *test)
{
	struct gnled_test_chain *ctx = test->priv;

	start_dithering(test);
	ctx->spi->error = -EIO;
	KUNIT_EXPECT_EQ(test, gnled_test_write(test, ctx->main, "pixels", "red"), -EIO);

	KUNIT_EXPECT_EQ(test, ctx->chain->dither.frame_ns, 0);
	KUNIT_EXPECT_FALSE(test, hrtimer_active(&ctx->chain->dither.timer));
}

static struct kunit_case dither_test_cases[] = {
	KUNIT_CASE_PARAM(step_balances_the_time_of_the_phases, phase_gen_params),
	KUNIT_CASE(step_keeps_a_phase_that_is_not_over),
	KUNIT_CASE(long_frame_counts_for_only_20_ms),
	KUNIT_CASE_PARAM(timer_avoids_the_expected_write, timer_gen_params),
	KUNIT_CASE(writer_is_expected_to_repeat_its_pause),
	KUNIT_CASE(start_dithering),
	KUNIT_CASE(timer_sends_the_next_phase_to_the_dithered_chips),
	KUNIT_CASE(dither_stops_when_every_level_is_whole),
	KUNIT_CASE(dither_stops_while_the_bus_fails),
	{ }
};

static struct kunit_suite dither_test_suite = {
	.name = "ge1604n_dither",
	.init = gnled_test_probe_chain,
	.test_cases = dither_test_cases,
};

kunit_test_suite(dither_test_suite);
