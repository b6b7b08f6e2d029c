/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The device part: a display that is bound. Its lines of text and its icons are
 * LED class devices, and together they make the picture in its chips' RAM.
 *
 * Locking: the output's lock guards all that changes after the probe, except
 * an LED's level and changed. Triggers set those two from any context, with no
 * lock, and then schedule an update.
 */
#ifndef GNLED_DEVICE_H
#define GNLED_DEVICE_H

#include <linux/leds.h>
#include <linux/list.h>
#include <linux/lockdep.h>

#include "../../core/gnled-output.h"
#include "../node/node.h"
#include "../wire/wire.h"

#define GNLED_GROUPS_MAX	4

/* So many files at once may each owe the newline of their last write. */
#define GNLED_PARTIAL_WRITES	4

/**
 * struct gnled_partial_write - a write to "message" that had no newline
 * @file: its file, which may be closed by now: it is only compared
 * @end: the position after it
 */
struct gnled_partial_write {
	const struct file *file;
	loff_t end;
};

/**
 * struct gnled_line - a row of digits or a matrix, which shows one text
 * @layout: the text in its cells
 * @led: the LED class device that carries its attributes
 * @message: the text as written
 * @length: the bytes of @message
 * @chars: the layout's characters
 * @partial_writes: the latest ones first
 * @step_ms: the time between scroll steps, or 0
 * @scroll: takes one step
 * @restart_timer: scrolling has just started, so the next send restarts @scroll
 * @new_content: the next send is the first one for this text or bitmap
 * @passes: those of the layout that have reached the chips
 * @passes_file: scroll_passes, for waking its readers; NULL until it exists
 */
struct gnled_line {
	struct gnled_layout *layout;
	struct gnled_led *led;
	char *message;
	size_t length;
	u16 *chars;
	struct gnled_partial_write partial_writes[GNLED_PARTIAL_WRITES];
	u32 step_ms;
	struct delayed_work scroll;
	bool restart_timer;
	bool new_content;
	unsigned int passes;
	struct kernfs_node *passes_file;
};

/**
 * struct gnled_led - an LED class device: the display, a named line, or an icon
 * @cdev: the device
 * @init: its node, and what its name is made of
 * @list: in the display's LEDs
 * @display: its display
 * @line: its text line, or NULL
 * @area: its part of the board
 * @groups: its attributes beside the LED core's
 * @level: its brightness
 * @changed: @level was set since the picture was last composed
 */
struct gnled_led {
	struct led_classdev cdev;
	struct led_init_data init;
	struct list_head list;
	struct gnled_display *display;
	struct gnled_line *line;
	const struct gnled_area *area;
	const struct attribute_group *groups[GNLED_GROUPS_MAX + 1];
	unsigned int level;
	atomic_t changed;
};

/**
 * struct gnled_display - a panel, and the chips that drive it
 * @out: its lock, queue and power
 * @bus: its GPIOs
 * @board: what its node says
 * @main: the LED class device that the label names
 * @leds: all its LED class devices, @main first
 * @raw: what was written to display_ram
 * @raw_mask: the bits of @raw that nothing has drawn over since
 */
struct gnled_display {
	struct gnled_output out;
	struct gnled_bus bus;
	struct gnled_board board;
	struct gnled_led main;
	struct list_head leds;
	DECLARE_BITMAP(raw, GNLED_BITS_MAX);
	DECLARE_BITMAP(raw_mask, GNLED_BITS_MAX);
};

/* The LED behind a device in sysfs. */
static inline struct gnled_led *gnled_led_of(struct device *dev)
{
	struct led_classdev *cdev = dev_get_drvdata(dev);

	return container_of(cdev, struct gnled_led, cdev);
}

/* probe.c: all that a chip's driver calls. */
int gnled_display_probe(struct device *dev, const struct gnled_framing *framing);

/* sysfs.c, message.c and glyphs.c */
extern const struct attribute_group gnled_display_group;
extern const struct attribute_group gnled_line_group;
extern const struct attribute_group gnled_message_group;
extern const struct attribute_group gnled_glyphs_group;

/* line.c, for the probe. */
int devm_gnled_line_init(struct gnled_led *led);
void gnled_line_registered(struct gnled_line *line);

/* line.c, with the output locked. The setters change state, and gnled_line_send() sends it. */
int gnled_line_set_message(struct gnled_line *line, struct gnled_text text);
void gnled_line_set_bitmap(struct gnled_line *line, const unsigned long *dots);
void gnled_line_set_step(struct gnled_line *line, u32 ms);
void gnled_line_set_mode(struct gnled_line *line, enum gnled_scroll_mode mode);
void gnled_line_set_colors(struct gnled_line *line, u32 colors);
void gnled_line_set_align(struct gnled_line *line, enum gnled_align align);
void gnled_line_set_map(struct gnled_line *line, void *map, const void *table, size_t size);
int gnled_line_swap_font(struct gnled_line *line, struct gnled_font *font);
int gnled_line_send(struct gnled_line *line);
void gnled_line_update_passes(struct gnled_line *line);

/* image.c, with the output locked. */
void gnled_image_apply_levels(struct gnled_display *display);
void gnled_image_compose(const struct gnled_display *display, u8 *ram);
void gnled_image_set_raw(struct gnled_display *display, const u8 *ram, unsigned int len);
void gnled_image_drop_raw(struct gnled_led *led);

#endif
