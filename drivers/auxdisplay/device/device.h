/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The types of a display that is bound. Its text lines and icons are LED class
 * devices, and together they make the picture in its chips' RAM.
 *
 * Locking: the output's lock guards all that changes after the probe, except
 * an LED's level and changed. Triggers set those two from any context, with no
 * lock, and then schedule an update.
 */
#ifndef GNLED_DISPLAY_H
#define GNLED_DISPLAY_H

#include <linux/leds.h>
#include <linux/list.h>

#include "../../core/gnled-output.h"
#include "../wire/bus.h"
#include "../text/colors.h"
#include "../wire/frames.h"
#include "../text/wiring.h"

/* So many files at once may each owe the line end of their last write. */
#define GNLED_OPEN_WRITES	4

/**
 * struct gnled_open_write - a write to "message" that had no line end
 * @file: its file, which may be closed by now: it is only compared
 * @end: the position after it
 */
struct gnled_open_write {
	const struct file *file;
	loff_t end;
};

/**
 * struct gnled_line - a row of digits or a matrix, which shows one text
 * @layout: the text in its cells
 * @led: the LED class device that carries its attributes
 * @colors: the colours that it has LEDs of
 * @upside_down: its digits are mounted so
 * @message: the text as written; the layout's glyphs follow it in the same block
 * @length: the bytes of @message
 * @open_writes: the latest ones first
 * @step_ms: the time between scroll steps, or 0
 * @scroll: takes one step
 * @passes_file: scroll_passes, for waking its readers; NULL until it exists
 */
struct gnled_line {
	struct gnled_layout layout;
	struct gnled_led *led;
	struct gnled_colors colors;
	bool upside_down;
	char *message;
	size_t length;
	struct gnled_open_write open_writes[GNLED_OPEN_WRITES];
	u32 step_ms;
	struct delayed_work scroll;
	struct kernfs_node *passes_file;
};

/**
 * struct gnled_led - an LED class device: the display, a named line, or an icon
 * @cdev: the device
 * @init: its node, and what its name is made of
 * @list: in the display's LEDs
 * @display: its display
 * @line: its text line, or NULL
 * @bits: the RAM bits that it draws
 * @level: its brightness
 * @changed: @level was set since the picture was last composed
 */
struct gnled_led {
	struct led_classdev cdev;
	struct led_init_data init;
	struct list_head list;
	struct gnled_display *display;
	struct gnled_line *line;
	DECLARE_BITMAP(bits, GNLED_BITS_MAX);
	unsigned int level;
	atomic_t changed;
};

/**
 * struct gnled_display - a panel, and the chips that drive it
 * @dev: the device
 * @out: its lock, queue and power
 * @bus: its GPIO lines, which tell how many chips there are
 * @wiring: what each RAM bit shows; fixed after the probe
 * @main: the LED class device that the label names
 * @leds: all its LED class devices, @main first
 * @raw: what was written to display_ram
 * @raw_mask: the bits of @raw that nothing has drawn over since
 * @sent: what each chip holds
 */
struct gnled_display {
	struct device *dev;
	struct gnled_output out;
	struct gnled_bus bus;
	struct gnled_wiring wiring;
	struct gnled_led main;
	struct list_head leds;
	DECLARE_BITMAP(raw, GNLED_BITS_MAX);
	DECLARE_BITMAP(raw_mask, GNLED_BITS_MAX);
	struct gnled_state sent[GNLED_CHIPS_MAX];
};

static inline unsigned int gnled_display_grids(const struct gnled_display *display)
{
	return display->bus.chips * GNLED_GRIDS;
}

/* The LED behind a device in sysfs. */
static inline struct gnled_led *gnled_led_of(struct device *dev)
{
	struct led_classdev *cdev = dev_get_drvdata(dev);

	return container_of(cdev, struct gnled_led, cdev);
}

#endif
