/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The device layer: the chain as an SPI device with LED class devices, sysfs
 * attributes and a stream device. It connects the picture layer to the wire
 * layer. picture.h, wire.h and gnled-output.h define most of the terms.
 *
 * - A "zone" is a run of pixels with its own multicolor LED class device. A
 *   single pin with a plain LED class device is handled as a zone too.
 * - The "stream device" is /dev/ge1604n/<label>, which accepts binary frames.
 * - To "paint" is to store colours in the picture. Painting sends nothing.
 *
 * Locking:
 *
 * - out.lock protects the corrections, the dither state, the encoder and the
 *   bus. It is held while a frame is being sent.
 * - picture_lock protects the pixels, and nests inside out.lock. It is never
 *   held during a transfer, so a stream writer can paint the next frame in the
 *   meantime. The watchdog is fed and expires under this lock.
 * - LED triggers can run in any context, so they take neither mutex. They only
 *   set the brightness, or add their zone to the pending list under
 *   pending_lock. The next task that takes picture_lock paints those zones
 *   first.
 */
#ifndef GE1604N_DEVICE_H
#define GE1604N_DEVICE_H

#include <linux/hrtimer.h>
#include <linux/ktime.h>
#include <linux/leds.h>
#include <linux/list.h>
#include <linux/spinlock.h>

/* errseq.h includes nothing itself, so it must follow the other headers. */
#include <linux/errseq.h>

#include "../../core/gnled-output.h"
#include "../picture/picture.h"
#include "../wire/wire.h"

/*
 * Selects whether a write to the stream device waits until its frame is sent
 * (all), or returns at once so that a later frame may replace it (newest).
 */
enum ge1604n_stream_mode {
	GE1604N_STREAM_ALL,
	GE1604N_STREAM_NEWEST,
};

/*
 * Selects whether stream data is sent once it fills the whole chain, or after
 * each write.
 */
enum ge1604n_stream_framing {
	GE1604N_FRAMING_SIZE,
	GE1604N_FRAMING_WRITE,
};

/**
 * struct ge1604n_dither - timing of the dither phases
 * @timer: schedules the frame for the next phase
 * @frame_ns: nominal duration of that frame, or 0 while nothing is dithered
 * @phase: current phase
 * @phase_start: time at which the first frame of the current phase started
 * @shown_ns: total time for which each phase has been shown
 * @writer_done: time at which the last blocking write completed
 * @writer_due: time at which the next blocking write is expected
 */
struct ge1604n_dither {
	struct hrtimer timer;
	s64 frame_ns;
	unsigned int phase;
	ktime_t phase_start;
	s64 shown_ns[GE1604N_PHASES];
	ktime_t writer_done;
	ktime_t writer_due;
};

/**
 * struct ge1604n - one chain
 * @out: the output, which provides the lock, the work queue and the supply
 * @dev: the SPI device
 * @picture: the pixels and the map
 * @picture_lock: protects the pixels of @picture
 * @cdev: the main LED class device, which is named by the label
 * @brightness: brightness of @cdev. It is set without a lock, and copied to
 *	@corrections before each frame.
 * @corrections: colour settings
 * @levels: lookup tables for @corrections
 * @dither: timing of the dither phases
 * @enc: the encoded frame
 * @bus: the SPI bus
 * @errors: records bus errors, so that fsync() can report them to a writer that
 *	did not wait for its frame
 * @stuck_ma: after a bus error, the worst-case supply current, because the
 *	chips may still be showing an earlier frame. It is 0 otherwise.
 * @stream_format: pixel format for stream files that are opened from now on
 * @stream_framing: framing for stream files that are opened from now on
 * @stream_mode: selects whether stream writers wait for their frames
 * @zones: list of all zones
 * @pending: zones that changed and are not yet painted, oldest first
 * @pending_lock: protects @pending and the colour of each zone
 */
struct ge1604n {
	struct gnled_output out;
	struct device *dev;
	struct ge1604n_picture picture;
	struct mutex picture_lock;	/* see the description above */
	struct led_classdev cdev;
	unsigned int brightness;
	struct ge1604n_corrections corrections;
	struct ge1604n_levels levels;
	struct ge1604n_dither dither;
	struct ge1604n_encoder enc;
	struct ge1604n_bus bus;
	errseq_t errors;
	unsigned int stuck_ma;
	enum ge1604n_format stream_format;
	enum ge1604n_stream_framing stream_framing;
	enum ge1604n_stream_mode stream_mode;
	struct list_head zones;
	struct list_head pending;
	raw_spinlock_t pending_lock;
};

/* dither.c */
int devm_ge1604n_dither_init(struct ge1604n *chain);
bool ge1604n_dither_step(struct ge1604n *chain);
void ge1604n_dither_schedule(struct ge1604n *chain, s64 frame_ns);
void ge1604n_dither_note_write(struct ge1604n *chain, ktime_t write_start);

/* node.c */
int ge1604n_read_node(struct ge1604n *chain, struct ge1604n_layout *layout);
int ge1604n_check_length(struct ge1604n *chain, const struct ge1604n_layout *layout,
			 unsigned int max_chips);
int ge1604n_fill_map(struct ge1604n *chain, const struct ge1604n_layout *layout);

/* send.c */
extern const struct gnled_output_ops ge1604n_output_ops;

/* stream.c */
int ge1604n_stream_register(struct ge1604n *chain);

/* sysfs.c */
extern const struct attribute_group *ge1604n_groups[];

/* zones.c */
int ge1604n_zones_read(struct ge1604n *chain);
int ge1604n_zones_register(struct ge1604n *chain);
void ge1604n_zones_paint(struct ge1604n *chain);

/**
 * ge1604n_picture_lock() - lock the picture and paint the pending zones
 * @chain: the chain
 *
 * No task waits for the bus or accesses user memory while it holds this lock,
 * so the wait is short and does not need to be killable.
 *
 * Context: Process context. May sleep. The caller may hold the output's lock,
 * and must call ge1604n_picture_unlock() afterwards.
 */
static inline void ge1604n_picture_lock(struct ge1604n *chain)
{
	mutex_lock(&chain->picture_lock);
	ge1604n_zones_paint(chain);
}

static inline void ge1604n_picture_unlock(struct ge1604n *chain)
{
	mutex_unlock(&chain->picture_lock);
}

#endif
