// SPDX-License-Identifier: GPL-2.0
/* The chain's output callbacks, which compute a frame from the picture and send it. */

#include <linux/string.h>

#include "device.h"

/*
 * Dither pauses after this many consecutive slow frames. Otherwise its frames
 * would bypass the backoff of the retries.
 */
#define GE1604N_DITHER_MAX_SLOW	8

/* Records the result of a transfer for fsync() and current_ma. Returns @ret. */
static int ge1604n_record_result(struct ge1604n *chain, int ret)
{
	struct ge1604n_encoder *enc = &chain->enc;

	lockdep_assert_held(&chain->out.lock);

	if (ret >= 0) {
		chain->stuck_ma = 0;
		return ret;
	}

	errseq_set(&chain->errors, ret);
	/*
	 * After encoding, enc->next has the levels of the previous frame. The
	 * chips may still be showing that frame.
	 */
	chain->stuck_ma = max(chain->stuck_ma, ge1604n_current_ma(enc->next, enc->chips));
	return ret;
}

static int ge1604n_send(struct gnled_output *out, bool all)
{
	struct ge1604n *chain = container_of(out, struct ge1604n, out);
	struct ge1604n_encoder *enc = &chain->enc;
	unsigned int dithered, min_chips = 0;
	s64 phase_ns = 0;
	bool new_phase;
	size_t len;
	int ret = 0;

	lockdep_assert_held(&out->lock);

	chain->corrections.brightness = READ_ONCE(chain->brightness);
	ge1604n_levels_update(&chain->levels, &chain->corrections);
	new_phase = ge1604n_dither_step(chain);

	ge1604n_picture_lock(chain);
	dithered = ge1604n_correct(&chain->levels, &chain->picture, chain->dither.phase,
				   enc->next);
	ge1604n_picture_unlock(chain);

	/*
	 * Send all dithered chips in each phase, even if some did not change.
	 * The phases last equally long only if their frames have the same
	 * length.
	 */
	if (new_phase)
		min_chips = dithered;

	len = ge1604n_encode(enc, all ? enc->chips : min_chips);
	if (len)
		ret = ge1604n_record_result(chain, ge1604n_bus_send(&chain->bus, enc->tx_buf, len));

	if (dithered && ret >= 0 && chain->bus.consecutive_slow < GE1604N_DITHER_MAX_SLOW)
		phase_ns = ge1604n_bus_ns(&chain->bus, ge1604n_frame_size(&enc->timing, dithered));
	ge1604n_dither_schedule(chain, phase_ns);

	return ret;
}

static int ge1604n_turn_off(struct gnled_output *out)
{
	struct ge1604n *chain = container_of(out, struct ge1604n, out);
	struct ge1604n_encoder *enc = &chain->enc;
	size_t len, size = enc->chips * sizeof(*enc->shown);

	lockdep_assert_held(&out->lock);

	ge1604n_dither_schedule(chain, 0);

	/*
	 * If the SPI clock has dropped, even an all-dark frame turns the chain
	 * white. So do not send this turn-off frame if the chain is already
	 * known to be dark.
	 */
	if (!atomic_read(&out->stale) && !memchr_inv(enc->shown, 0, size))
		return 0;

	memset(enc->next, 0, size);
	len = ge1604n_encode(enc, enc->chips);

	return ge1604n_record_result(chain, ge1604n_bus_send(&chain->bus, enc->tx_buf, len));
}

static bool ge1604n_expire(struct gnled_output *out)
{
	struct ge1604n *chain = container_of(out, struct ge1604n, out);
	struct ge1604n_picture *picture = &chain->picture;
	bool expired;

	ge1604n_picture_lock(chain);
	expired = gnled_watchdog_expire(&out->watchdog);
	if (expired)
		memset(picture->pixels, 0, picture->length * sizeof(*picture->pixels));
	ge1604n_picture_unlock(chain);

	return expired;
}

const struct gnled_output_ops ge1604n_output_ops = {
	.send = ge1604n_send,
	.turn_off = ge1604n_turn_off,
	.expire = ge1604n_expire,
};
