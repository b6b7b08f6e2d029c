/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The display core's own types.
 *
 * Locking: out.lock guards all that changes after probe, but for a light's
 * level and touched. LED triggers set those two from any context, with no
 * lock, and schedule an update.
 */
#ifndef GNLED_DISPLAY_H
#define GNLED_DISPLAY_H

#include <linux/leds.h>
#include <linux/list.h>

#include "../core/gnled-output.h"
#include "../core/gnled-words.h"
#include "display-bus.h"
#include "display-wiring.h"

/**
 * struct gnled_field - a text line of a display
 * @line: its text and cells
 * @id: its number in the wiring
 * @upside_down: its digits are mounted so
 * @light: the LED device that carries its attributes
 * @message: the text as written; the line's glyphs follow it in the same block
 * @length: the bytes of @message
 * @step_ms: the time between scroll steps, or 0
 * @scroll: takes one step
 */
struct gnled_field {
	struct gnled_line line;
	u8 id;
	bool upside_down;
	struct gnled_light *light;
	char *message;
	size_t length;
	u32 step_ms;
	struct delayed_work scroll;
};

/**
 * struct gnled_light - an LED device: the display, a further line, or an icon
 * @cdev: the device
 * @init: its node, and what its name is made of
 * @list: in the display's lights
 * @display: its display
 * @field: its text line, or NULL
 * @leds: the chip's LEDs that it draws
 * @level: its brightness
 * @touched: it was set since the picture was last composed
 */
struct gnled_light {
	struct led_classdev cdev;
	struct led_init_data init;
	struct list_head list;
	struct gnled_display *display;
	struct gnled_field *field;
	DECLARE_BITMAP(leds, GNLED_LEDS);
	unsigned int level;
	atomic_t touched;
};

/**
 * struct gnled_display - one chip
 * @dev: the device
 * @out: its lock, queue and power
 * @bus: its lines
 * @wiring: fixed after probe
 * @main: the LED device named by the label
 * @lights: all LED devices, @main first
 * @fields: the number of text lines
 * @raw: what was written to display_ram
 * @raw_mask: the LEDs of that which nothing has drawn over
 * @sent: what the chip holds
 */
struct gnled_display {
	struct device *dev;
	struct gnled_output out;
	struct gnled_bus bus;
	struct gnled_wiring wiring;
	struct gnled_light main;
	struct list_head lights;
	u8 fields;
	DECLARE_BITMAP(raw, GNLED_LEDS);
	DECLARE_BITMAP(raw_mask, GNLED_LEDS);
	struct gnled_state sent;
};

/* display-board.c */
int gnled_board_parse(struct gnled_display *display);

/* display-core.c */
struct gnled_light *gnled_light_new(struct gnled_display *display,
				    struct fwnode_handle *node, bool on);
void gnled_display_compose(struct gnled_display *display, struct gnled_state *state);
int gnled_display_set_ram(struct gnled_display *display, const u8 *ram, unsigned int len);

/* display-field.c */
struct gnled_field *gnled_field_new(struct gnled_light *light);
int gnled_field_set_message(struct gnled_field *field, struct gnled_text text);
int gnled_field_show(struct gnled_field *field);
void gnled_field_schedule(struct gnled_field *field);

/* display-sysfs.c */
extern const struct attribute_group *gnled_display_groups[];
extern const struct attribute_group *gnled_field_groups[];

#endif
