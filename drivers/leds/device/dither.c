// SPDX-License-Identifier: GPL-2.0
/*
 * Decides when a dithering chain moves to its next phase.
 *
 * Any frame can start a new phase, including a writer's frame. A timer
 * schedules a frame if no writer sends one in time. A writer that arrives
 * during such a frame has to wait, so the timer avoids the moment at which the
 * next write is expected.
 *
 * The output's lock protects the dither state. The timer callback runs without
 * the lock, and only schedules a send.
 */

#include "device.h"

/* The minimum duration of a phase, which gives at most 400 phases per second. */
#define GE1604N_PHASE_NS	(2500 * NSEC_PER_USEC)

/* The minimum pause after a frame, so that a waiting task can get the lock. */
#define GE1604N_GAP_NS		(100 * NSEC_PER_USEC)

/*
 * A phase is skipped while its total time exceeds that of another phase by more
 * than this. The ABI specifies the mean level over 1 s, and this is 1% of that.
 */
#define GE1604N_IMBALANCE_NS	(10 * NSEC_PER_MSEC)

static enum hrtimer_restart ge1604n_dither_tick(struct hrtimer *timer)
{
	gnled_output_schedule(&container_of(timer, struct ge1604n, dither.timer)->out, false);
	return HRTIMER_NORESTART;
}

/*
 * Returns the next phase. A periodic writer can lengthen the same phase in
 * every cycle, which would shift the mean level. A phase that has been shown
 * too long is therefore skipped.
 */
static unsigned int ge1604n_dither_next(const struct ge1604n_dither *dither)
{
	unsigned int phase;
	s64 min_ns = S64_MAX;

	for (phase = 0; phase < GE1604N_PHASES; phase++)
		min_ns = min(min_ns, dither->shown_ns[phase]);

	phase = dither->phase;
	do {
		phase = (phase + 1) % GE1604N_PHASES;
	} while (dither->shown_ns[phase] > min_ns + GE1604N_IMBALANCE_NS);

	return phase;
}

/**
 * ge1604n_dither_step() - advance the phase if it is due
 * @chain: the chain
 *
 * Call this function before computing each frame. It stops the timer, so
 * ge1604n_dither_schedule() must follow the frame.
 *
 * Context: Process context. The caller must hold the output's lock.
 * Return: true if the frame starts a new phase.
 */
bool ge1604n_dither_step(struct ge1604n *chain)
{
	struct ge1604n_dither *dither = &chain->dither;
	ktime_t now = ktime_get();
	s64 ns = ktime_to_ns(ktime_sub(now, dither->phase_start));

	lockdep_assert_held(&chain->out.lock);

	if (!dither->frame_ns) {
		dither->phase_start = now;
		return false;
	}

	/* This frame replaces the one that the timer would schedule. */
	hrtimer_cancel(&dither->timer);
	if (ns < GE1604N_PHASE_NS)
		return false;

	/*
	 * Cap the time that one frame adds to its phase. If a frame was shown
	 * for very long, the eye cannot average it with later frames.
	 */
	dither->shown_ns[dither->phase] += min_t(s64, ns, 2 * GE1604N_IMBALANCE_NS);
	dither->phase = ge1604n_dither_next(dither);
	dither->phase_start = now;
	return true;
}
EXPORT_SYMBOL_IF_KUNIT(ge1604n_dither_step);

/**
 * ge1604n_dither_schedule() - start or stop the timer for the next phase
 * @chain: the chain
 * @frame_ns: nominal duration of a dither frame, or 0 to stop dithering
 *
 * Call this function after each frame.
 *
 * Context: Process context. The caller must hold the output's lock.
 */
void ge1604n_dither_schedule(struct ge1604n *chain, s64 frame_ns)
{
	struct ge1604n_dither *dither = &chain->dither;
	ktime_t start, writer_timeout;

	lockdep_assert_held(&chain->out.lock);

	dither->frame_ns = frame_ns;
	if (!frame_ns) {
		hrtimer_cancel(&dither->timer);
		return;
	}

	start = max(ktime_add_ns(dither->phase_start, GE1604N_PHASE_NS),
		    ktime_add_ns(ktime_get(), GE1604N_GAP_NS));

	/*
	 * If the frame would not end before the next write is due, let the
	 * writer start the next phase. The timer then expires only if the
	 * writer is late.
	 */
	writer_timeout = ktime_add_ns(dither->writer_due, max_t(s64, frame_ns, GE1604N_PHASE_NS));
	if (ktime_after(ktime_add_ns(start, frame_ns), dither->writer_due))
		start = max(start, writer_timeout);

	hrtimer_start(&dither->timer, start, HRTIMER_MODE_ABS);
}
EXPORT_SYMBOL_IF_KUNIT(ge1604n_dither_schedule);

/**
 * ge1604n_dither_note_write() - keep the bus free for a writer's next frame
 * @chain: the chain
 * @write_start: time at which the writer started to wait for the output's lock
 *
 * Call this function after sending the frame of a blocking write. The writer is
 * expected to pause for as long as it did before this write.
 *
 * A fixed hold-off after each write would be simpler, but no length suits all
 * writers. A short one delays writers whose pause is longer. A long one limits
 * the phases to the writer's frame rate, which flickers.
 *
 * Context: Process context. The caller must hold the output's lock.
 */
void ge1604n_dither_note_write(struct ge1604n *chain, ktime_t write_start)
{
	struct ge1604n_dither *dither = &chain->dither;
	ktime_t pause = ktime_sub(write_start, dither->writer_done);

	lockdep_assert_held(&chain->out.lock);

	dither->writer_done = ktime_get();
	dither->writer_due = ktime_add(dither->writer_done, pause);
	ge1604n_dither_schedule(chain, dither->frame_ns);
}
EXPORT_SYMBOL_IF_KUNIT(ge1604n_dither_note_write);

static void ge1604n_dither_release(void *timer)
{
	hrtimer_cancel(timer);
}

/**
 * devm_ge1604n_dither_init() - initialise the dither timer
 * @chain: the chain
 *
 * Call this function between devm_gnled_output_init() and
 * devm_gnled_output_start(). At unbind, the timer is then cancelled after the
 * last frame and before the output's work queue is destroyed.
 *
 * Context: Probe. May sleep.
 * Return: 0 or -ENOMEM.
 */
int devm_ge1604n_dither_init(struct ge1604n *chain)
{
	gnled_hrtimer_setup(&chain->dither.timer, ge1604n_dither_tick, CLOCK_MONOTONIC);

	return devm_add_action_or_reset(chain->dev, ge1604n_dither_release, &chain->dither.timer);
}
