/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The chain driver's own types.
 *
 * Locking: out.lock guards the picture, the corrections and the encoder, in
 * process context. LED triggers run in any context, so they only set
 * brightness, or put their zone on the pending list under pending_lock. The
 * next holder of out.lock paints those zones before anything else.
 */
#ifndef GE1604N_H
#define GE1604N_H

#include <linux/leds.h>
#include <linux/list.h>
#include <linux/spinlock.h>

#include "../core/gnled-output.h"
#include "ge1604n-encode.h"

struct spi_device;

/**
 * struct ge1604n - one chain
 * @out: its lock, queue and power
 * @spi: its bus
 * @request_hz: the rate to ask for, to get the one that the encoder expects
 * @rate_reported: the controller confirmed that rate
 * @enc: the frame
 * @picture: what the writers painted, before any correction
 * @cdev: the LED device named by the label
 * @brightness: its level
 * @gamma: in thousandths
 * @curve: the table of @gamma
 * @limit_ma: the current limit, or 0
 * @current_ma: what the chain draws; after a bus error, the most that it may
 * @zones: all the other LED devices
 * @pending: those that changed and are not yet painted, oldest first
 * @pending_lock: guards @pending and each zone's colour
 */
struct ge1604n {
	struct gnled_output out;
	struct spi_device *spi;
	u32 request_hz;
	bool rate_reported;
	struct ge1604n_encoder enc;
	union ge1604n_pixel *picture;
	struct led_classdev cdev;
	unsigned int brightness;
	unsigned int gamma;
	u16 curve[GE1604N_VALUES];
	u32 limit_ma;
	unsigned int current_ma;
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

#endif
