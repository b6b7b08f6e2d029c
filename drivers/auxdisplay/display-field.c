// SPDX-License-Identifier: GPL-2.0
/* A text line of a live display: its message and its scroll timer. */

#include <linux/slab.h>
#include <linux/string.h>

#include "display.h"
#include "display-parse.h"

#define GNLED_DEFAULT_STEP_MS	500

/* Starts the time to the next step anew, or stops it. With the lock held. */
void gnled_field_schedule(struct gnled_field *field)
{
	if (field->line.scrolls && field->step_ms)
		mod_delayed_work(field->light->display->out.wq, &field->scroll,
				 msecs_to_jiffies(field->step_ms));
	else
		cancel_delayed_work(&field->scroll);
}

/* Puts the line's cells on the chip, over any raw bytes. With the lock held. */
int gnled_field_show(struct gnled_field *field)
{
	struct gnled_display *display = field->light->display;

	bitmap_andnot(display->raw_mask, display->raw_mask, field->light->leds, GNLED_LEDS);
	return gnled_output_sync(&display->out);
}

static void gnled_field_scroll(struct work_struct *work)
{
	struct gnled_field *field = container_of(work, struct gnled_field, scroll.work);
	struct gnled_output *out = &field->light->display->out;

	mutex_lock(&out->lock);
	/* A writer may have stopped or restarted the timer while we waited. */
	if (field->line.scrolls && field->step_ms && !delayed_work_pending(&field->scroll)) {
		gnled_line_step(&field->line);
		gnled_field_show(field);
		gnled_field_schedule(field);
	}
	mutex_unlock(&out->lock);
}

/* Replaces the text, without sending it. With the lock held. */
int gnled_field_set_message(struct gnled_field *field, struct gnled_text text)
{
	char *message;
	u8 *glyphs;

	if (text.len > GNLED_MESSAGE_MAX)
		return -EMSGSIZE;

	message = kmalloc_array(2, text.len, GFP_KERNEL);
	if (!message)
		return -ENOMEM;

	memcpy(message, text.s, text.len);
	glyphs = (u8 *)message + text.len;
	gnled_line_set_text(&field->line, glyphs, gnled_parse_message(text, glyphs));

	kfree(field->message);
	field->message = message;
	field->length = text.len;
	return 0;
}

static void gnled_field_free(void *data)
{
	struct gnled_field *field = data;

	kfree(field->message);
}

/* Gives an LED device a text line, with no cells yet. */
struct gnled_field *gnled_field_new(struct gnled_light *light)
{
	struct device *dev = light->display->dev;
	struct gnled_field *field;

	field = devm_kzalloc(dev, sizeof(*field), GFP_KERNEL);
	if (!field)
		return NULL;

	gnled_line_init(&field->line);
	INIT_DELAYED_WORK(&field->scroll, gnled_field_scroll);
	field->step_ms = GNLED_DEFAULT_STEP_MS;
	field->id = ++light->display->fields;
	field->light = light;
	light->field = field;

	return devm_add_action_or_reset(dev, gnled_field_free, field) ? NULL : field;
}
