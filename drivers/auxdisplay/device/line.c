// SPDX-License-Identifier: GPL-2.0
/*
 * The state of a line on a running display: its message, its settings and its
 * scroll timer.
 *
 * A sysfs write takes the output's lock, calls one setter, and then calls
 * gnled_line_send(). A setter that is given the current value does not disturb
 * the scrolling. The send is still needed in that case, because an earlier bus
 * error may have left the chips out of date.
 */

#include <linux/mm.h>
#include <linux/slab.h>
#include <linux/string.h>
#include <linux/sysfs.h>

#include "device.h"

#define GNLED_DEFAULT_STEP_MS	500

static struct gnled_output *gnled_line_output(const struct gnled_line *line)
{
	return &line->led->display->out;
}

static bool gnled_line_is_scrolling(const struct gnled_line *line)
{
	return line->layout->state == GNLED_SCROLLING && line->step_ms;
}

/*
 * Schedules the next step a full interval from now, or stops the timer if the
 * line is not scrolling.
 */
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

/* Sets scroll_passes, and wakes poll() if the value has changed. */
static void gnled_line_set_passes(struct gnled_line *line, unsigned int passes)
{
	lockdep_assert_held(&gnled_line_output(line)->lock);

	if (passes == line->passes)
		return;

	line->passes = passes;
	if (line->passes_file)
		sysfs_notify_dirent(line->passes_file);
}

/**
 * gnled_line_update_passes() - publish the layout's pass count in scroll_passes
 * @line: the line
 *
 * Call this after each successful send. A pass counts only when its last step
 * has reached the chips.
 *
 * Context: Process context. The caller must hold the output's lock. Does not
 * sleep.
 */
void gnled_line_update_passes(struct gnled_line *line)
{
	lockdep_assert_held(&gnled_line_output(line)->lock);

	gnled_line_set_passes(line, line->layout->passes);
}

/**
 * gnled_line_sent() - update a line's timer after its changes have been sent
 * @line: the line
 * @result: the result of gnled_output_send()
 *
 * Context: Process context. The caller must hold the output's lock. Does not
 * sleep.
 */
void gnled_line_sent(struct gnled_line *line, int result)
{
	lockdep_assert_held(&gnled_line_output(line)->lock);

	/*
	 * On a bus error, reset scroll_passes so that it does not report the
	 * previous text.
	 */
	if (result && line->new_content)
		gnled_line_set_passes(line, 0);
	line->new_content = false;

	/*
	 * Start the timer after the send, so that steps do not queue up on a
	 * slow bus. A text that was already scrolling keeps its running timer.
	 */
	if (line->restart_timer || !gnled_line_is_scrolling(line))
		gnled_line_restart_timer(line);
}

/**
 * gnled_line_send() - send a line's changes to the chips and update its timer
 * @line: the line
 *
 * If the send fails, the line keeps its new state and the output retries later.
 *
 * Context: Process context. The caller must hold the output's lock. May sleep.
 * Return: 0, or the error from gnled_output_send().
 */
int gnled_line_send(struct gnled_line *line)
{
	int ret;

	ret = gnled_output_send(gnled_line_output(line));
	gnled_line_sent(line, ret);

	return ret;
}

static void gnled_line_scroll_work(struct work_struct *work)
{
	struct gnled_line *line = container_of(work, struct gnled_line, scroll.work);
	struct gnled_output *out = gnled_line_output(line);

	mutex_lock(&out->lock);
	/*
	 * A writer may have stopped or restarted the timer while this work was
	 * waiting for the lock.
	 */
	if (gnled_line_is_scrolling(line) && !delayed_work_pending(&line->scroll)) {
		/*
		 * Pause while the chips are off or the bus is failing, so that
		 * no part of the text scrolls past unseen.
		 */
		if (gnled_output_is_up(out)) {
			gnled_layout_step(line->layout);
			gnled_image_drop_raw(line->led);
			gnled_line_send(line);
		}
		gnled_line_restart_timer(line);
	}
	mutex_unlock(&out->lock);
}

/**
 * gnled_message_free() - free the memory of a message, and leave it zeroed
 * @message: the message, which may already be zeroed
 *
 * Context: Any context.
 */
void gnled_message_free(struct gnled_message *message)
{
	kfree(message->bytes);
	kfree(message->chars);
	*message = (struct gnled_message){ };
}

static struct gnled_text gnled_line_text(const struct gnled_line *line)
{
	return (struct gnled_text){ line->message.bytes, line->message.length };
}

/*
 * Returns true if writing @text would change nothing, and so must not disturb
 * the scrolling. A text that has ended in "once" mode starts again instead.
 */
static bool gnled_line_shows(const struct gnled_line *line, struct gnled_text text)
{
	const struct gnled_layout *layout = line->layout;

	if (layout->has_bitmap || layout->timed_out || layout->state == GNLED_ENDED)
		return false;

	return text.len == line->message.length &&
	       (!text.len || !memcmp(text.s, line->message.bytes, text.len));
}

/**
 * gnled_line_prepare() - do the part of setting a text that can fail
 * @line: the line, which is not changed
 * @text: the new text in UTF-8; it is copied
 * @message: zeroed structure that receives the copy. It stays zeroed if the
 *	line already shows @text.
 *
 * Pass @message to gnled_line_commit() before releasing the lock, or discard it
 * with gnled_message_free().
 *
 * Context: Process context. The caller must hold the output's lock. May sleep.
 * Return: 0, -EMSGSIZE if @text is longer than GNLED_MESSAGE_MAX bytes, or
 * -ENOMEM.
 */
int gnled_line_prepare(const struct gnled_line *line, struct gnled_text text,
		       struct gnled_message *message)
{
	lockdep_assert_held(&gnled_line_output(line)->lock);

	if (text.len > GNLED_MESSAGE_MAX)
		return -EMSGSIZE;

	if (gnled_line_shows(line, text))
		return 0;

	/*
	 * These are two allocations because a combined one for the longest
	 * message would be rounded up to a whole page.
	 */
	message->bytes = kmemdup(text.s, text.len, GFP_KERNEL);
	message->chars = kmalloc_array(text.len, sizeof(*message->chars), GFP_KERNEL);
	message->length = text.len;
	if (!message->bytes || !message->chars) {
		gnled_message_free(message);
		return -ENOMEM;
	}

	return 0;
}

static void gnled_line_select_blinking(struct gnled_line *line)
{
	struct gnled_layout *layout = line->layout;

	gnled_blink_select(&layout->blink, gnled_line_text(line), &layout->font, layout->blinking);
}

/**
 * gnled_line_commit() - replace the text of a line with a prepared message
 * @line: the line
 * @message: the result of gnled_line_prepare(), which is zeroed on return
 *
 * Context: Process context. The caller must hold the output's lock. Does not
 * sleep.
 */
void gnled_line_commit(struct gnled_line *line, struct gnled_message *message)
{
	struct gnled_layout *layout = line->layout;
	size_t count;

	lockdep_assert_held(&gnled_line_output(line)->lock);

	gnled_image_drop_raw(line->led);
	if (!message->bytes)
		return;

	swap(line->message, *message);
	count = gnled_text_to_chars(gnled_line_text(line), &layout->font, line->message.chars);
	gnled_line_select_blinking(line);
	line->restart_timer = gnled_layout_set_text(layout, line->message.chars, count);
	line->new_content = true;

	/* The layout needed the old characters until now, to compare both texts. */
	gnled_message_free(message);
}

/**
 * gnled_line_set_message() - replace the text of a line
 * @line: the line
 * @text: the new text in UTF-8; it is copied
 *
 * Context: Process context. The caller must hold the output's lock. May sleep.
 * Return: 0, or an error from gnled_line_prepare(). The line is unchanged after
 * an error.
 */
int gnled_line_set_message(struct gnled_line *line, struct gnled_text text)
{
	struct gnled_message message = { };
	int ret;

	ret = gnled_line_prepare(line, text, &message);
	if (ret)
		return ret;

	gnled_line_commit(line, &message);
	return 0;
}

/**
 * gnled_line_time_out() - replace the text or the bitmap of a line with dashes
 * @line: the line
 *
 * Context: Process context. The caller must hold the output's lock. Does not
 * sleep.
 */
void gnled_line_time_out(struct gnled_line *line)
{
	lockdep_assert_held(&gnled_line_output(line)->lock);

	gnled_layout_time_out(line->layout);
	gnled_message_free(&line->message);
	gnled_line_set_passes(line, 0);
	gnled_line_restart_timer(line);
}

/**
 * gnled_line_set_bitmap() - replace the text of a matrix with a bitmap
 * @line: the line, which must be a matrix
 * @dots: one bit for each dot, row by row from the top left
 *
 * Context: Process context. The caller must hold the output's lock. Does not
 * sleep.
 */
void gnled_line_set_bitmap(struct gnled_line *line, const unsigned long *dots)
{
	lockdep_assert_held(&gnled_line_output(line)->lock);

	gnled_layout_set_bitmap(line->layout, dots);
	gnled_message_free(&line->message);
	line->new_content = true;
	gnled_image_drop_raw(line->led);
}

/**
 * gnled_line_set_step() - set the time between scroll steps
 * @line: the line
 * @ms: the time in milliseconds, or 0 to stop scrolling
 *
 * A new value restarts the timer immediately. There is nothing to send.
 *
 * Context: Process context. The caller must hold the output's lock. Does not
 * sleep.
 */
void gnled_line_set_step(struct gnled_line *line, u32 ms)
{
	lockdep_assert_held(&gnled_line_output(line)->lock);

	if (ms == line->step_ms)
		return;

	WRITE_ONCE(line->step_ms, ms);
	gnled_line_restart_timer(line);
}

/**
 * gnled_line_set_mode() - select how to show text that is too long for the line
 * @line: the line
 * @mode: the scroll mode
 *
 * A new mode restarts the text from its beginning. If the line has no text, it
 * is not redrawn, so any bitmap or raw bytes remain visible.
 *
 * Context: Process context. The caller must hold the output's lock. Does not
 * sleep.
 */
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

/**
 * gnled_line_set_colors() - select the colours in which a line is drawn
 * @line: the line
 * @colors: mask of BIT(LED_COLOR_ID_*) values from the line's palette
 *
 * Context: Process context. The caller must hold the output's lock. Does not
 * sleep.
 */
void gnled_line_set_colors(struct gnled_line *line, u32 colors)
{
	lockdep_assert_held(&gnled_line_output(line)->lock);

	if (colors == line->layout->colors)
		return;

	WRITE_ONCE(line->layout->colors, colors);
	gnled_image_drop_raw(line->led);
}

/*
 * Draws the text or the dashes again after a change of font or alignment. If the
 * line has neither, it is not redrawn, so any bitmap or raw bytes remain visible.
 */
static void gnled_line_redraw(struct gnled_line *line)
{
	lockdep_assert_held(&gnled_line_output(line)->lock);

	if (!line->layout->string.count && !line->layout->timed_out)
		return;

	line->restart_timer = gnled_layout_redraw(line->layout);
	gnled_image_drop_raw(line->led);
}

/**
 * gnled_line_set_align() - set the alignment of text that fits on the line
 * @line: the line
 * @align: the alignment
 *
 * Context: Process context. The caller must hold the output's lock. Does not
 * sleep.
 */
void gnled_line_set_align(struct gnled_line *line, enum gnled_align align)
{
	lockdep_assert_held(&gnled_line_output(line)->lock);

	if (align == line->layout->align)
		return;

	WRITE_ONCE(line->layout->align, align);
	gnled_line_redraw(line);
}

/**
 * gnled_line_set_blink() - select the part of the text that blinks
 * @line: the line
 * @blink: the new value of the blink attribute; it is copied
 *
 * The text does not move, and raw bytes that cover it remain visible.
 *
 * Context: Process context. The caller must hold the output's lock. Does not
 * sleep.
 */
void gnled_line_set_blink(struct gnled_line *line, const struct gnled_blink *blink)
{
	lockdep_assert_held(&gnled_line_output(line)->lock);

	line->layout->blink = *blink;
	gnled_line_select_blinking(line);
	gnled_layout_update_blink(line->layout);
}

/**
 * gnled_line_set_map() - replace a segment font of a line
 * @line: the line
 * @map: the map to replace, which is a member of @line->layout->maps
 * @table: the new contents of the map
 * @size: size of @map and of @table in bytes
 *
 * Context: Process context. The caller must hold the output's lock. Does not
 * sleep.
 */
void gnled_line_set_map(struct gnled_line *line, void *map, const void *table, size_t size)
{
	lockdep_assert_held(&gnled_line_output(line)->lock);

	if (!memcmp(map, table, size))
		return;

	memcpy(map, table, size);
	gnled_line_redraw(line);
}

/**
 * gnled_line_swap_font() - replace the font of a matrix
 * @line: the line, which must be a matrix
 * @font: the new font; receives the old font
 *
 * The fonts are not exchanged if their glyphs are identical, or on error. In
 * every case the caller must free @font->custom afterwards with kvfree().
 *
 * Context: Process context. The caller must hold the output's lock. May sleep.
 * Return: 0 or -ENOMEM.
 */
int gnled_line_swap_font(struct gnled_line *line, struct gnled_font *font)
{
	struct gnled_text text = gnled_line_text(line);
	struct gnled_layout *layout = line->layout;
	u16 *chars;

	lockdep_assert_held(&gnled_line_output(line)->lock);

	if (font->count == layout->font.count &&
	    !memcmp(font->custom, layout->font.custom, font->count * sizeof(*font->custom)))
		return 0;

	/*
	 * Decode the message again. A character that was replaced by a
	 * look-alike or a space may have a glyph in the new font, and vice
	 * versa.
	 */
	chars = kmalloc_array(text.len, sizeof(*chars), GFP_KERNEL);
	if (!chars)
		return -ENOMEM;

	swap(layout->font, *font);
	gnled_layout_set_chars(layout, chars, gnled_text_to_chars(text, &layout->font, chars));
	kfree(line->message.chars);
	line->message.chars = chars;

	gnled_line_select_blinking(line);
	gnled_line_redraw(line);
	return 0;
}

static void gnled_line_release(void *data)
{
	struct gnled_line *line = data;

	cancel_delayed_work_sync(&line->scroll);
	sysfs_put(line->passes_file);
	kvfree(line->layout->font.custom);
	gnled_message_free(&line->message);
}

/**
 * gnled_line_registered() - enable poll() notifications for scroll_passes
 * @line: a line whose LED class device has just been registered
 *
 * During unbind, the scroll timer can still run after the LED class device has
 * been removed. The line therefore holds its own reference to the attribute,
 * instead of looking it up through the device.
 *
 * Context: Process context. Takes and releases the output's lock.
 */
void gnled_line_registered(struct gnled_line *line)
{
	struct gnled_output *out = gnled_line_output(line);

	mutex_lock(&out->lock);
	line->passes_file = sysfs_get_dirent(line->led->cdev.dev->kobj.sd, "scroll_passes");
	mutex_unlock(&out->lock);
}

/**
 * devm_gnled_line_init() - create the line of an LED and set its default message
 * @led: an LED whose area has a layout
 *
 * Call this after the output is initialised and before the LED class device is
 * registered. On unbind, the line is then released after its attributes have
 * been removed and before the output's workqueue is destroyed.
 *
 * Context: Process context. Takes and releases the output's lock.
 * Return: 0 or a negative error code.
 */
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
	ret = gnled_line_set_message(line, led->area->default_message);
	if (!ret)
		gnled_line_sent(line, 0);
	mutex_unlock(&out->lock);
	if (ret)
		return ret;

	return devm_add_action_or_reset(out->dev, gnled_line_release, line);
}
