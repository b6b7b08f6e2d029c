/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The chain driver's own types.
 *
 * Locking: out.lock guards the corrections and the encoder, and is held while a
 * frame is on the wire. picture_lock nests inside it and is never held for that
 * long, so a stream can paint the next frame meanwhile. LED triggers run in any
 * context, so they only set brightness, or put their zone on the pending list
 * under pending_lock. The next holder of picture_lock paints those zones first.
 */
#ifndef GE1604N_H
#define GE1604N_H

#include <linux/errseq.h>
#include <linux/leds.h>
#include <linux/list.h>
#include <linux/spinlock.h>

#include "../../core/gnled-output.h"
#include "../wire/encode.h"
#include "../picture/format.h"

struct spi_device;

enum ge1604n_stream_mode {
	GE1604N_STREAM_ALL,
	GE1604N_STREAM_NEWEST,
};

/**
 * struct ge1604n - one chain
 * @out: its lock, queue and power
 * @spi: its bus
 * @request_hz: the rate to ask for, to get the one that the encoder expects
 * @rate_reported: the controller confirmed that rate
 * @errors: of the bus, for writers that did not wait for their frame
 * @enc: the frame
 * @picture: what the writers painted, before any correction
 * @picture_lock: guards @picture
 * @cdev: the LED device named by the label
 * @brightness: its level
 * @corrections: the other settings that apply on the way out
 * @levels: all of those, for the frame that is being made
 * @current_ma: what the chain draws; after a bus error, the most that it may
 * @stream_format: for files that are opened from now on
 * @stream_mode: whether the stream's writers wait for the wire
 * @zones: all the other LED devices
 * @pending: those that changed and are not yet painted, oldest first
 * @pending_lock: guards @pending and each zone's colour
 */
struct ge1604n {
	struct gnled_output out;
	struct spi_device *spi;
	u32 request_hz;
	bool rate_reported;
	errseq_t errors;
	struct ge1604n_encoder enc;
	union ge1604n_pixel *picture;
	struct mutex picture_lock;	/* see above */
	struct led_classdev cdev;
	unsigned int brightness;
	struct ge1604n_corrections corrections;
	struct ge1604n_levels levels;
	unsigned int current_ma;
	enum ge1604n_format stream_format;
	enum ge1604n_stream_mode stream_mode;
	struct list_head zones;
	struct list_head pending;
	raw_spinlock_t pending_lock;
};

/* ge1604n-bus.c */
int ge1604n_bus_init(struct ge1604n *chain);
int ge1604n_bus_write(struct ge1604n *chain, size_t len);

/* ge1604n-stream.c */
int ge1604n_stream_register(struct ge1604n *chain);

/* ge1604n-sysfs.c */
extern const struct attribute_group *ge1604n_groups[];

/* ge1604n-zones.c */
int ge1604n_zones_parse(struct ge1604n *chain);
int ge1604n_zones_register(struct ge1604n *chain);
void ge1604n_zones_paint(struct ge1604n *chain);

/* Takes the picture, with every zone that has changed so far painted into it. */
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
