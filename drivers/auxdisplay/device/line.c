// SPDX-License-Identifier: GPL-2.0
/* A text line of a bound display: its message and its scroll timer. */

#include <linux/mm.h>
#include <linux/slab.h>
#include <linux/string.h>
#include <linux/sysfs.h>

#include "device.h"

#define GNLED_DEFAULT_STEP_MS	500

static struct gnled_output *gnled_line_output(struct gnled_line *line)
{
	return &line->led->display->out;
}

static bool gnled_line_is_scrolling(const struct gnled_line *line)
{
	return line->layout->state == GNLED_SCROLLING && line->step_ms;
}

/* Starts the time to the next step anew, or stops it. */
static void gnled_line_restart_timer(struct gnled_line *line)
{
	lockdep_assert_held(&gnled_line_output(line)->lock);

	line->restart_timer = false;
	if (gnled_line_is_scrolling(line))
		mod_delayed_work(gnled_line_output(line)->wq, &line->scroll,
				 msecs_to_jiffies(line->step_ms));
	else
		cancel_delayed_work(&line->scroll);
}

static void gnled_line_set_passes(struct gnled_line *line, unsigned int passes)
{
	lockdep_assert_held(&gnled_line_output(line)->lock);

	if (passes == line->passes)
		return;

	line->passes = passes;
	if (line->passes_file)
		sysfs_notify_dirent(line->passes_file);
}

/* A pass counts only once the chips have its last step. */
void gnled_line_update_passes(struct gnled_line *line)
{
	lockdep_assert_held(&gnled_line_output(line)->lock);

	gnled_line_set_passes(line, line->layout->passes);
}

/* Sends what the setters have changed, and then updates the scroll timer. */
int gnled_line_send(struct gnled_line *line)
{
	int ret;

	lockdep_assert_held(&gnled_line_output(line)->lock);

	ret = gnled_output_send(gnled_line_output(line));

	/* On a bus error, reset scroll_passes so that it does not report the previous text. */
	if (ret && line->new_content)
		gnled_line_set_passes(line, 0);
	line->new_content = false;

	/* The timer starts after the send, so that a slow bus cannot fall behind it. */
	if (line->restart_timer || !gnled_line_is_scrolling(line))
		gnled_line_restart_timer(line);

	return ret;
}

static void gnled_line_scroll_work(struct work_struct *work)
{
	struct gnled_line *line = container_of(work, struct gnled_line, scroll.work);
	struct gnled_output *out = gnled_line_output(line);

	mutex_lock(&out->lock);
	/* A writer may have stopped or restarted the timer while we waited. */
	if (gnled_line_is_scrolling(line) && !delayed_work_pending(&line->scroll)) {
		/* The text waits while no one can see it. */
		if (gnled_output_is_up(out)) {
			gnled_layout_step(line->layout);
			gnled_image_drop_raw(line->led);
			gnled_line_send(line);
		}
		gnled_line_restart_timer(line);
	}
	mutex_unlock(&out->lock);
}

/* Replaces the text, without sending it. */
static int gnled_line_store_text(struct gnled_line *line, struct gnled_text text)
{
	struct gnled_layout *layout = line->layout;
	char *message;
	size_t count;
	u16 *chars;

	lockdep_assert_held(&gnled_line_output(line)->lock);

	if (text.len > GNLED_MESSAGE_MAX)
		return -EMSGSIZE;

	/* As one block, the longest would be rounded up to a page. */
	message = kmemdup(text.s, text.len, GFP_KERNEL);
	chars = kmalloc_array(text.len, sizeof(*chars), GFP_KERNEL);
	if (!message || !chars) {
		kfree(message);
		kfree(chars);
		return -ENOMEM;
	}

	count = gnled_text_to_chars(text, &layout->font, chars);
	line->restart_timer = gnled_layout_set_text(layout, chars, count);

	kfree(line->message);
	kfree(line->chars);
	line->message = message;
	line->length = text.len;
	line->chars = chars;

	return 0;
}

static bool gnled_line_has_message(const struct gnled_line *line, struct gnled_text text)
{
	return !line->layout->has_bitmap && line->length == text.len &&
	       !memcmp(line->message, text.s, text.len);
}

int gnled_line_set_message(struct gnled_line *line, struct gnled_text text)
{
	int ret;

	lockdep_assert_held(&gnled_line_output(line)->lock);

	/* The same text disturbs nothing, but one that has scrolled once plays again. */
	if (!gnled_line_has_message(line, text) || line->layout->state == GNLED_ENDED) {
		ret = gnled_line_store_text(line, text);
		if (ret)
			return ret;

		line->new_content = true;
	}

	gnled_image_drop_raw(line->led);
	return 0;
}

/* A bitmap takes the place of the message. */
void gnled_line_set_bitmap(struct gnled_line *line, const unsigned long *dots)
{
	lockdep_assert_held(&gnled_line_output(line)->lock);

	line->length = 0;
	gnled_layout_set_dots(line->layout, dots);
	line->new_content = true;
	gnled_image_drop_raw(line->led);
}

void gnled_line_set_step(struct gnled_line *line, u32 ms)
{
	lockdep_assert_held(&gnled_line_output(line)->lock);

	if (ms == line->step_ms)
		return;

	WRITE_ONCE(line->step_ms, ms);
	gnled_line_restart_timer(line);
}

/* A text starts again in its new mode. */
void gnled_line_set_mode(struct gnled_line *line, enum gnled_scroll_mode mode)
{
	lockdep_assert_held(&gnled_line_output(line)->lock);

	if (mode == line->layout->mode)
		return;

	WRITE_ONCE(line->layout->mode, mode);
	line->restart_timer = gnled_layout_rewind(line->layout);
	if (!line->layout->string.count)
		return;

	line->new_content = true;
	gnled_image_drop_raw(line->led);
}

void gnled_line_set_colors(struct gnled_line *line, u32 colors)
{
	lockdep_assert_held(&gnled_line_output(line)->lock);

	if (colors == line->layout->colors)
		return;

	WRITE_ONCE(line->layout->colors, colors);
	gnled_image_drop_raw(line->led);
}

/* Shows a changed font or alignment. With no text, a bitmap or raw bytes stay. */
static void gnled_line_redraw(struct gnled_line *line)
{
	lockdep_assert_held(&gnled_line_output(line)->lock);

	if (!line->layout->string.count)
		return;

	line->restart_timer = gnled_layout_redraw(line->layout);
	gnled_image_drop_raw(line->led);
}

void gnled_line_set_align(struct gnled_line *line, enum gnled_align align)
{
	lockdep_assert_held(&gnled_line_output(line)->lock);

	if (align == line->layout->align)
		return;

	WRITE_ONCE(line->layout->align, align);
	gnled_line_redraw(line);
}

/* @map is one of the layout's own. */
void gnled_line_set_map(struct gnled_line *line, void *map, const void *table, size_t size)
{
	lockdep_assert_held(&gnled_line_output(line)->lock);

	if (!memcmp(map, table, size))
		return;

	memcpy(map, table, size);
	gnled_line_redraw(line);
}

/* Exchanges the line's font with @font, unless it fails or they are the same. */
int gnled_line_swap_font(struct gnled_line *line, struct gnled_font *font)
{
	struct gnled_text text = { line->message, line->length };
	struct gnled_layout *layout = line->layout;
	u16 *chars;

	lockdep_assert_held(&gnled_line_output(line)->lock);

	if (font->count == layout->font.count &&
	    !memcmp(font->custom, layout->font.custom, font->count * sizeof(*font->custom)))
		return 0;

	/* What was a look-alike or a blank may now be itself. */
	chars = kmalloc_array(text.len, sizeof(*chars), GFP_KERNEL);
	if (!chars)
		return -ENOMEM;

	swap(layout->font, *font);
	gnled_layout_set_chars(layout, chars, gnled_text_to_chars(text, &layout->font, chars));
	kfree(line->chars);
	line->chars = chars;

	gnled_line_redraw(line);
	return 0;
}

static void gnled_line_release(void *data)
{
	struct gnled_line *line = data;

	cancel_delayed_work_sync(&line->scroll);
	sysfs_put(line->passes_file);
	kvfree(line->layout->font.custom);
	kfree(line->message);
	kfree(line->chars);
}

/* The timer outlives the LED device for a moment, so the line holds the file itself. */
void gnled_line_registered(struct gnled_line *line)
{
	struct gnled_output *out = gnled_line_output(line);

	mutex_lock(&out->lock);
	line->passes_file = sysfs_get_dirent(line->led->cdev.dev->kobj.sd, "scroll_passes");
	mutex_unlock(&out->lock);
}

/* Gives @led its line, with the default message. Call it before the LED is registered. */
int devm_gnled_line_init(struct gnled_led *led)
{
	struct gnled_output *out = &led->display->out;
	struct gnled_line *line;
	int ret;

	line = devm_kzalloc(out->dev, sizeof(*line), GFP_KERNEL);
	if (!line)
		return -ENOMEM;

	INIT_DELAYED_WORK(&line->scroll, gnled_line_scroll_work);
	line->step_ms = GNLED_DEFAULT_STEP_MS;
	line->layout = led->area->layout;
	line->led = led;
	led->line = line;

	mutex_lock(&out->lock);
	ret = gnled_line_store_text(line, led->area->default_message);
	if (!ret)
		gnled_line_restart_timer(line);
	mutex_unlock(&out->lock);
	if (ret)
		return ret;

	return devm_add_action_or_reset(out->dev, gnled_line_release, line);
}
