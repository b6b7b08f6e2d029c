// SPDX-License-Identifier: GPL-2.0
/* A text line of a bound display: its message and its scroll timer. */

#include <linux/slab.h>
#include <linux/string.h>
#include <linux/sysfs.h>

#include "../text/utf8.h"
#include "line.h"
#include "picture.h"

#define GNLED_DEFAULT_STEP_MS	500

static struct gnled_output *gnled_line_output(struct gnled_line *line)
{
	return &line->led->display->out;
}

static bool gnled_line_moves(struct gnled_line *line)
{
	return line->layout.scrolls && line->step_ms;
}

/* Starts the time to the next step anew, or stops it. */
static void gnled_line_restart_timer(struct gnled_line *line)
{
	if (gnled_line_moves(line))
		mod_delayed_work(gnled_line_output(line)->wq, &line->scroll,
				 msecs_to_jiffies(line->step_ms));
	else
		cancel_delayed_work(&line->scroll);
}

/* Puts the line's cells on the chips, over any raw bytes. */
static int gnled_line_show(struct gnled_line *line)
{
	gnled_picture_drop_raw(line->led);
	return gnled_output_send(gnled_line_output(line));
}

/*
 * Shows a text that is new or has moved, and had made @passes before. The timer
 * starts after the send, so a slow bus cannot fall behind it.
 */
static int gnled_line_show_and_time(struct gnled_line *line, unsigned int passes)
{
	int ret;

	ret = gnled_line_show(line);
	gnled_line_restart_timer(line);

	if (line->passes_file && line->layout.passes != passes)
		sysfs_notify_dirent(line->passes_file);

	return ret;
}

static void gnled_line_scroll_work(struct work_struct *work)
{
	struct gnled_line *line = container_of(work, struct gnled_line, scroll.work);
	struct gnled_output *out = gnled_line_output(line);
	unsigned int passes;

	mutex_lock(&out->lock);
	/* A writer may have stopped or restarted the timer while we waited. */
	if (gnled_line_moves(line) && !delayed_work_pending(&line->scroll)) {
		passes = line->layout.passes;
		gnled_layout_step(&line->layout);
		gnled_line_show_and_time(line, passes);
	}
	mutex_unlock(&out->lock);
}

/* Replaces the text, without sending it. */
int gnled_line_store_text(struct gnled_line *line, struct gnled_text text)
{
	char *message;
	size_t count;
	u8 *glyphs;

	if (text.len > GNLED_MESSAGE_MAX)
		return -EMSGSIZE;

	message = kmalloc_array(2, text.len, GFP_KERNEL);
	if (!message)
		return -ENOMEM;

	memcpy(message, text.s, text.len);
	glyphs = (u8 *)message + text.len;
	count = gnled_text_to_glyphs(text, glyphs);
	gnled_layout_set_text(&line->layout, glyphs, count);

	kfree(line->message);
	line->message = message;
	line->length = text.len;

	return 0;
}

static bool gnled_line_is_scrolling(struct gnled_line *line, struct gnled_text text)
{
	return line->layout.scrolls && line->length == text.len &&
	       !memcmp(line->message, text.s, text.len);
}

int gnled_line_set_message(struct gnled_line *line, struct gnled_text text)
{
	unsigned int passes = line->layout.passes;
	int ret;

	/* A script that repeats its text faster than it steps must not hold it still. */
	if (gnled_line_is_scrolling(line, text))
		return gnled_line_show(line);

	ret = gnled_line_store_text(line, text);
	if (ret)
		return ret;

	return gnled_line_show_and_time(line, passes);
}

/* A bitmap takes the place of the message. */
int gnled_line_set_bitmap(struct gnled_line *line, const unsigned long *dots)
{
	unsigned int passes = line->layout.passes;

	line->length = 0;
	gnled_layout_set_dots(&line->layout, dots);

	return gnled_line_show_and_time(line, passes);
}

void gnled_line_set_step(struct gnled_line *line, u32 ms)
{
	WRITE_ONCE(line->step_ms, ms);
	gnled_line_restart_timer(line);
}

/* A text starts again in its new mode. With no text, a bitmap stays. */
int gnled_line_set_mode(struct gnled_line *line, enum gnled_scroll_mode mode)
{
	unsigned int passes = line->layout.passes;
	bool changed = mode != line->layout.mode;

	WRITE_ONCE(line->layout.mode, mode);
	if (!changed || !line->layout.count)
		return 0;

	gnled_layout_rewind(&line->layout);
	return gnled_line_show_and_time(line, passes);
}

int gnled_line_set_colors(struct gnled_line *line, u32 colors)
{
	WRITE_ONCE(line->layout.colors, colors);

	return gnled_line_show(line);
}

/* Shows a changed font or alignment. With no text, a bitmap stays. */
int gnled_line_redraw(struct gnled_line *line)
{
	if (!line->layout.count)
		return 0;

	gnled_layout_draw(&line->layout);
	return gnled_line_show(line);
}

static void gnled_line_stop(void *data)
{
	struct gnled_line *line = data;

	cancel_delayed_work_sync(&line->scroll);
	sysfs_put(line->passes_file);
}

/* The timer outlives the LED device for a moment, so the line holds the file itself. */
void gnled_line_registered(struct gnled_line *line)
{
	struct gnled_output *out = gnled_line_output(line);

	mutex_lock(&out->lock);
	line->passes_file = sysfs_get_dirent(line->led->cdev.dev->kobj.sd, "scroll_passes");
	mutex_unlock(&out->lock);
}

/* Lets a default message scroll. Call it before the line's LED is registered. */
int devm_gnled_line_start(struct gnled_line *line)
{
	gnled_line_restart_timer(line);

	return devm_add_action_or_reset(line->led->display->dev, gnled_line_stop, line);
}

static void gnled_line_free(void *data)
{
	struct gnled_line *line = data;

	kfree(line->message);
}

/* Gives @led a line of @width digits, or with a @height a matrix. Nothing is wired yet. */
int gnled_line_alloc(struct gnled_led *led, unsigned int width, unsigned int height)
{
	struct device *dev = led->display->dev;
	struct gnled_layout *layout;
	struct gnled_line *line;

	line = devm_kzalloc(dev, sizeof(*line), GFP_KERNEL);
	if (!line)
		return -ENOMEM;

	layout = &line->layout;
	gnled_layout_init(layout, width, height);

	layout->cells = devm_kcalloc(dev, gnled_layout_size(layout), sizeof(*layout->cells),
				     GFP_KERNEL);
	if (!layout->cells)
		return -ENOMEM;

	if (!gnled_layout_is_matrix(layout)) {
		layout->digits = devm_kcalloc(dev, width, sizeof(*layout->digits), GFP_KERNEL);
		if (!layout->digits)
			return -ENOMEM;
	}

	INIT_DELAYED_WORK(&line->scroll, gnled_line_scroll_work);
	line->step_ms = GNLED_DEFAULT_STEP_MS;
	line->led = led;
	led->line = line;

	return devm_add_action_or_reset(dev, gnled_line_free, line);
}
