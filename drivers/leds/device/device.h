/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A chain as a device: its node, its files and LEDs, and when it is sent.
 *
 * Locking: out.lock guards the corrections, the dither, the encoder and the bus,
 * and is held while a frame is on the wire. picture_lock nests inside it and is
 * never held for that long, so a stream can paint the next frame meanwhile. LED
 * triggers run in any context, so they only set brightness, or put their zone on
 * the pending list under pending_lock. The next holder of picture_lock paints
 * those zones first.
 */
#ifndef GE1604N_DEVICE_H
#define GE1604N_DEVICE_H

#include <linux/hrtimer.h>
#include <linux/ktime.h>
#include <linux/leds.h>
#include <linux/list.h>
#include <linux/spinlock.h>

/* It needs the types that those bring. */
#include <linux/errseq.h>

#include "../../core/gnled-output.h"
#include "../picture/picture.h"
#include "../wire/wire.h"

enum ge1604n_stream_mode {
	GE1604N_STREAM_ALL,
	GE1604N_STREAM_NEWEST,
};

enum ge1604n_stream_framing {
	GE1604N_FRAMING_SIZE,
	GE1604N_FRAMING_WRITE,
};

/**
 * struct ge1604n_dither - when a chain goes from one phase to the next
 * @timer: asks for the next frame
 * @frame_ns: the time that will take, or 0 while nothing alternates
 * @phase: the one that is shown
 * @phase_start: when its first frame started
 * @shown_ns: how long each has been shown
 * @writer_done: when the last writer that waits had its frame
 * @writer_due: when it will be back, if it pauses as it did before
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
 * @out: its lock, queue and power
 * @dev: its SPI device
 * @picture: its pixels, and the chips that show them
 * @picture_lock: guards the pixels
 * @cdev: the LED device named by the label
 * @brightness: its level, which the next frame takes into @corrections
 * @corrections: the settings that apply on the way out
 * @levels: their tables
 * @dither: its phase and its timer
 * @enc: the frame
 * @bus: the way to the chips
 * @errors: of the bus, for writers that did not wait for their frame
 * @stuck_ma: after a bus error, the most that an earlier frame may still draw
 * @stream_format: for files that are opened from now on
 * @stream_framing: likewise
 * @stream_mode: whether the stream's writers wait for the wire
 * @zones: all the other LED devices
 * @pending: those that changed and are not yet painted, oldest first
 * @pending_lock: guards @pending and each zone's colour
 */
struct ge1604n {
	struct gnled_output out;
	struct device *dev;
	struct ge1604n_picture picture;
	struct mutex picture_lock;	/* see above */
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

/*
 * Locks the picture, with every zone that has changed so far painted into it.
 * No holder waits for the wire or for user memory, so this need not be killable.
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
