// SPDX-License-Identifier: GPL-2.0
/*
 * When a dithering chain shows its next phase. Any frame may bring it, and the
 * timer asks for one when no writer does. All of this runs under the output's
 * lock, but for the timer's function.
 */

#include "device.h"

/* At most 400 phases a second. */
#define GE1604N_PHASE_NS	(2500 * NSEC_PER_USEC)

/* After each frame, for whoever waits for the lock. */
#define GE1604N_GAP_NS		(100 * NSEC_PER_USEC)

/* How far one phase may get ahead of another: a hundredth of a second's mean. */
#define GE1604N_LEAD_NS		(10 * NSEC_PER_MSEC)

static enum hrtimer_restart ge1604n_dither_tick(struct hrtimer *timer)
{
	gnled_output_schedule(&container_of(timer, struct ge1604n, dither.timer)->out, false);
	return HRTIMER_NORESTART;
}

/* A steady writer can stretch the same phase each time, so one that is ahead is left out. */
static unsigned int ge1604n_dither_next(const struct ge1604n_dither *dither)
{
	unsigned int phase;
	s64 min_ns = S64_MAX;

	for (phase = 0; phase < GE1604N_PHASES; phase++)
		min_ns = min(min_ns, dither->shown_ns[phase]);

	phase = dither->phase;
	do {
		phase = (phase + 1) % GE1604N_PHASES;
	} while (dither->shown_ns[phase] > min_ns + GE1604N_LEAD_NS);

	return phase;
}

/* Call it before each frame. Returns whether that brings a new phase. */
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

	/* This frame does the timer's job. */
	hrtimer_cancel(&dither->timer);
	if (ns < GE1604N_PHASE_NS)
		return false;

	/* The eye does not average over a long stall, so that is not made up for. */
	dither->shown_ns[dither->phase] += min_t(s64, ns, 2 * GE1604N_LEAD_NS);
	dither->phase = ge1604n_dither_next(dither);
	dither->phase_start = now;
	return true;
}

/* Call it after each frame, with the time that a phase's frame takes, or 0 to stop. */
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

	/* Start no frame that a writer would have to wait for. */
	writer_timeout = ktime_add_ns(dither->writer_due, max_t(s64, frame_ns, GE1604N_PHASE_NS));
	if (ktime_after(ktime_add_ns(start, frame_ns), dither->writer_due))
		start = max(start, writer_timeout);

	hrtimer_start(&dither->timer, start, HRTIMER_MODE_ABS);
}

/* A writer has waited for its frame since @write_start. Keeps the wire free for its next. */
void ge1604n_dither_note_write(struct ge1604n *chain, ktime_t write_start)
{
	struct ge1604n_dither *dither = &chain->dither;
	ktime_t pause = ktime_sub(write_start, dither->writer_done);

	lockdep_assert_held(&chain->out.lock);

	dither->writer_done = ktime_get();
	dither->writer_due = ktime_add(dither->writer_done, pause);
	ge1604n_dither_schedule(chain, dither->frame_ns);
}

static void ge1604n_dither_release(void *timer)
{
	hrtimer_cancel(timer);
}

/* Call it after the output is made and before it starts: the timer uses its queue. */
int devm_ge1604n_dither_init(struct ge1604n *chain)
{
	gnled_hrtimer_setup(&chain->dither.timer, ge1604n_dither_tick);

	return devm_add_action_or_reset(chain->dev, ge1604n_dither_release, &chain->dither.timer);
}
