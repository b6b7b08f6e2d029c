/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The device layer connects the text, node and wire layers to the kernel. It
 * probes a display, registers its LED class devices, and implements their sysfs
 * attributes and the timers for scrolling and blinking.
 *
 * A display has one main LED class device, which controls the brightness of the
 * whole panel. Each named line and each icon has an LED class device too, which
 * switches it on or off. A line is a row of digits or a dot matrix that shows
 * one text. An icon is an indicator, such as an alarm symbol.
 *
 * The image is what the chips' display RAM should contain. It is composed for
 * each update from the lines, the icons and the raw bytes. Raw bytes are those
 * that user space has written to the display_ram attribute. Each raw bit
 * overrides the line or icon that owns the bit, until that line or icon is
 * written to or scrolls.
 *
 * The display's struct gnled_output, called the output, is in code that all
 * gnled drivers share. It decides when the image is sent. It also handles
 * retries, the watchdog and the power supply.
 *
 * Locking: the output's lock protects everything that changes after probe,
 * except for the level and changed members of struct gnled_led. LED triggers
 * can run in any context, so they set these two members without a lock and then
 * schedule an update. Some show() callbacks read a single setting without the
 * lock, so those settings are written with WRITE_ONCE(). The LED core's
 * led_access mutex of an icon nests inside the output's lock.
 */
#ifndef GNLED_DEVICE_H
#define GNLED_DEVICE_H

#include <linux/hrtimer.h>
#include <linux/leds.h>
#include <linux/list.h>
#include <linux/lockdep.h>

#include "../../core/gnled-output.h"
#include "../node/node.h"
#include "../wire/wire.h"

/* An LED class device has at most the four attribute groups declared below. */
#define GNLED_GROUPS_MAX	4

/*
 * A line remembers, for up to this many open files, that the last write to
 * "message" did not end with a newline. See message.c.
 */
#define GNLED_PARTIAL_WRITES	4

/**
 * struct gnled_partial_write - a write to "message" that did not end with a newline
 * @file: the open file, or NULL if the slot is free; the file may have been
 *	closed since, so the pointer is only compared and never dereferenced
 * @end: the file position after the write
 */
struct gnled_partial_write {
	const struct file *file;
	loff_t end;
};

/**
 * struct gnled_message - the memory for the text of a line
 * @bytes: the text as user space wrote it, not NUL-terminated
 * @length: length of @bytes
 * @chars: the decoded characters, to which the line's layout points
 */
struct gnled_message {
	char *bytes;
	size_t length;
	u16 *chars;
};

/**
 * struct gnled_line - a row of digits or a matrix, which shows one text
 * @layout: the text and the cells that show it
 * @led: the LED class device that has the line's attributes
 * @message: the text
 * @partial_writes: recent writes without a newline, newest first
 * @step_ms: time between scroll steps, or 0 if scrolling is stopped
 * @scroll: the scroll timer; its work function performs one step
 * @restart_timer: set when the text starts to scroll, so that gnled_line_sent()
 *	restarts @scroll
 * @new_content: set for a new text, bitmap or scroll mode, so that
 *	gnled_line_sent() resets @passes if the send fails
 * @passes: the value of scroll_passes, which is the layout's pass count at the
 *	last successful send, or 0 if sending new content has failed since then
 * @passes_file: the scroll_passes attribute, used to wake poll(); NULL until
 *	the LED class device is registered
 */
struct gnled_line {
	struct gnled_layout *layout;
	struct gnled_led *led;
	struct gnled_message message;
	struct gnled_partial_write partial_writes[GNLED_PARTIAL_WRITES];
	u32 step_ms;
	struct delayed_work scroll;
	bool restart_timer;
	bool new_content;
	unsigned int passes;
	struct kernfs_node *passes_file;
};

/**
 * struct gnled_led - the LED class device of the display, a named line or an icon
 * @cdev: the LED class device
 * @init: the device-tree node and the components of the LED's name
 * @list: entry in the display's list of LEDs
 * @display: the display that the LED belongs to
 * @line: the line that this class device controls, or NULL
 * @area: the physical LEDs that this class device controls
 * @groups: the driver's attribute groups for this LED, NULL-terminated
 * @level: the brightness that was last set
 * @changed: non-zero if @level has been set since gnled_image_apply_levels()
 *	last ran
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
 * struct gnled_blinker - the clock with which all lines of a display blink
 * @timer: schedules a send when the blinking parts must be switched on or off
 * @start: a time at which the blinking parts were switched on
 * @next: the time of the next switch after the last image was composed
 * @off: true if the blinking parts are off in the last image
 */
struct gnled_blinker {
	struct hrtimer timer;
	ktime_t start;
	ktime_t next;
	bool off;
};

/**
 * struct gnled_display - a panel and the chips that drive it
 * @out: the output, which has the lock, the workqueue and the supply
 * @bus: the GPIOs that connect to the chips
 * @board: the description of the panel from the device tree
 * @main: the display's own LED class device, which is named after its label
 * @leds: list of all the display's LED class devices, with @main first
 * @blinker: the clock for blinking text
 * @raw: the bytes that were written to display_ram, as a bitmap of RAM bits
 * @raw_mask: the bits of @raw that are still shown, because no line or icon has
 *	been drawn over them
 */
struct gnled_display {
	struct gnled_output out;
	struct gnled_bus bus;
	struct gnled_board board;
	struct gnled_led main;
	struct list_head leds;
	struct gnled_blinker blinker;
	unsigned long *raw;
	unsigned long *raw_mask;
};

/* Returns the gnled_led for the device that a sysfs callback receives. */
static inline struct gnled_led *gnled_led_of(struct device *dev)
{
	struct led_classdev *cdev = dev_get_drvdata(dev);

	return container_of(cdev, struct gnled_led, cdev);
}

/* Returns true if the blink attribute of any line is not "none". Needs the output's lock. */
static inline bool gnled_display_uses_blink(const struct gnled_display *display)
{
	const struct gnled_led *led;

	lockdep_assert_held(&display->out.lock);

	list_for_each_entry(led, &display->leds, list) {
		if (led->area->layout && led->area->layout->blink.mode != GNLED_BLINK_NONE)
			return true;
	}

	return false;
}

/* probe.c: the entry point for the chip drivers */
int gnled_display_probe(struct device *dev, const struct gnled_framing *framing);

/* sysfs.c, message.c, glyphs.c and fields.c */
extern const struct attribute_group gnled_display_group;
extern const struct attribute_group gnled_line_group;
extern const struct attribute_group gnled_message_group;
extern const struct attribute_group gnled_glyphs_group;
extern struct gnled_attribute gnled_attr_fields;

/* line.c: functions for probe */
int devm_gnled_line_init(struct gnled_led *led);
void gnled_line_registered(struct gnled_line *line);

/*
 * line.c: functions that need the output's lock. The setters only change the
 * line's state. Follow a successful setter with gnled_line_send() before
 * releasing the lock. gnled_line_set_step() is the exception, because it
 * changes nothing on the chips.
 */
int gnled_line_prepare(const struct gnled_line *line, struct gnled_text text,
		       struct gnled_message *message);
void gnled_line_commit(struct gnled_line *line, struct gnled_message *message);
void gnled_message_free(struct gnled_message *message);
int gnled_line_set_message(struct gnled_line *line, struct gnled_text text);
void gnled_line_set_bitmap(struct gnled_line *line, const unsigned long *dots);
void gnled_line_set_step(struct gnled_line *line, u32 ms);
void gnled_line_set_mode(struct gnled_line *line, enum gnled_scroll_mode mode);
void gnled_line_set_colors(struct gnled_line *line, u32 colors);
void gnled_line_set_align(struct gnled_line *line, enum gnled_align align);
void gnled_line_set_blink(struct gnled_line *line, const struct gnled_blink *blink);
void gnled_line_set_map(struct gnled_line *line, void *map, const void *table, size_t size);
int gnled_line_swap_font(struct gnled_line *line, struct gnled_font *font);
int gnled_line_send(struct gnled_line *line);
void gnled_line_sent(struct gnled_line *line, int result);
void gnled_line_update_passes(struct gnled_line *line);
void gnled_line_time_out(struct gnled_line *line);

/* icon.c: functions that need the output's lock */
void gnled_icon_set(struct gnled_led *icon, bool on);
void gnled_icon_time_out(struct gnled_led *icon);

/* blinker.c: all functions but the first need the output's lock */
int devm_gnled_blinker_init(struct gnled_display *display);
void gnled_blinker_sync(struct gnled_display *display);
bool gnled_blinker_step(struct gnled_display *display);
void gnled_blinker_schedule(struct gnled_display *display, bool visible);

/* image.c: composing the display RAM */
int devm_gnled_image_init(struct gnled_display *display);
void gnled_image_apply_levels(struct gnled_display *display);
void gnled_image_compose(const struct gnled_display *display, bool blink_off, u8 *ram);
bool gnled_image_blinks(const struct gnled_display *display);
void gnled_image_set_raw(struct gnled_display *display, const u8 *ram, unsigned int len);
void gnled_image_drop_raw(struct gnled_led *led);

#endif
