// SPDX-License-Identifier: GPL-2.0
/*
 * The "fields" attribute, which reads or writes several lines and icons at once.
 * A field is one line or one icon, and an item is the text "NAME=VALUE" for one
 * field.
 *
 * A write has two passes. The first checks every item and allocates all the
 * memory that is needed. The second changes the fields, and cannot fail. The
 * output's lock is held throughout, so no image can be sent in between.
 */

#include <linux/err.h>
#include <linux/mm.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "device.h"

/**
 * struct gnled_change - the new value of one field
 * @list: entry in the list of the changes of one write
 * @led: the line or icon
 * @message: the new text of a line, as gnled_line_prepare() returns it
 * @on: the new state of an icon
 */
struct gnled_change {
	struct list_head list;
	struct gnled_led *led;
	struct gnled_message message;
	bool on;
};

/*
 * Returns the name of the LED's field. The name is empty for the main LED of a
 * display that has only named lines.
 */
static struct gnled_text gnled_field_name(const struct gnled_led *led)
{
	const char *name = dev_name(led->cdev.dev);
	struct gnled_text text;

	if (led == &led->display->main) {
		name = led->line ? "message" : "";
		return (struct gnled_text){ name, strlen(name) };
	}

	/*
	 * The LED is called LABEL::NAME or LABEL:COLOR:FUNCTION. If its own node
	 * has a label, it is called LABEL:NAME.
	 */
	text = (struct gnled_text){ name, strlen(name) };
	gnled_text_skip(&text, led->display->main.cdev.name);
	if (!gnled_text_skip(&text, "::"))
		gnled_text_skip(&text, ":");

	return text;
}

/*
 * Returns the LED of the field called @name. The error is -ENOENT if there is no
 * such field, and -EINVAL if there are several.
 */
static struct gnled_led *gnled_find_field(struct gnled_display *display, struct gnled_text name)
{
	struct gnled_led *led, *found = ERR_PTR(-ENOENT);
	struct gnled_text other;

	list_for_each_entry(led, &display->leds, list) {
		other = gnled_field_name(led);
		if (other.len != name.len || memcmp(other.s, name.s, name.len))
			continue;

		if (!IS_ERR(found))
			return ERR_PTR(-EINVAL);

		found = led;
	}

	return found;
}

/*
 * Returns true if the LED has an item that can be written back. A bitmap has no
 * such item, and neither has a field whose name a write could not select.
 */
static bool gnled_field_is_listed(struct gnled_led *led)
{
	struct gnled_text name = gnled_field_name(led), rest = name;

	if (led->line && led->line->layout->has_bitmap)
		return false;

	return name.len && gnled_text_until(&rest, "=\t").len == name.len &&
	       gnled_find_field(led->display, name) == led;
}

/*
 * Prints the item of a field and a tab at offset @pos of the page @buf. Returns
 * the offset after the tab, or -EFBIG.
 */
static int gnled_print_field(const struct gnled_led *led, char *buf, size_t pos)
{
	struct gnled_text name = gnled_field_name(led), value;
	size_t i;

	if (led->line)
		value = (struct gnled_text){ led->line->message.bytes, led->line->message.length };
	else
		value = (struct gnled_text){ READ_ONCE(led->level) ? "1" : "0", 1 };

	if (pos + name.len + value.len + strlen("=\t") >= PAGE_SIZE)
		return -EFBIG;

	memcpy(&buf[pos], name.s, name.len);
	pos += name.len;
	buf[pos++] = '=';
	for (i = 0; i < value.len; i++)
		buf[pos++] = value.s[i] == '\t' || value.s[i] == '\n' ? ' ' : value.s[i];
	buf[pos++] = '\t';

	return pos;
}

static int gnled_print_fields(struct gnled_display *display, char *buf)
{
	struct gnled_led *led;
	int len = 0;

	lockdep_assert_held(&display->out.lock);

	/* During the probe, this attribute appears before all LEDs are registered. */
	if (!display->out.bound)
		return -EBUSY;

	list_for_each_entry(led, &display->leds, list) {
		if (gnled_field_is_listed(led))
			len = gnled_print_field(led, buf, len);
		if (len < 0)
			return len;
	}

	/* The newline replaces the last tab, if there is one. */
	len = max(len, 1);
	buf[len - 1] = '\n';
	return len;
}

static ssize_t fields_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct gnled_display *display = gnled_led_of(dev)->display;
	int ret;

	ret = gnled_output_lock(&display->out);
	if (ret)
		return ret;

	ret = gnled_print_fields(display, buf);
	gnled_output_unlock(&display->out);

	return ret;
}

/*
 * Returns the entry of @changes for @led, and adds one if there is none. If a
 * write names a field twice, its last item therefore replaces the earlier one.
 */
static struct gnled_change *gnled_change_for(struct list_head *changes, struct gnled_led *led)
{
	struct gnled_change *change;

	list_for_each_entry(change, changes, list) {
		if (change->led == led)
			return change;
	}

	change = kzalloc(sizeof(*change), GFP_KERNEL);
	if (!change)
		return NULL;

	change->led = led;
	list_add_tail(&change->list, changes);
	return change;
}

static int gnled_prepare_change(struct gnled_change *change, struct gnled_text value)
{
	if (change->led->line) {
		gnled_message_free(&change->message);
		return gnled_line_prepare(change->led->line, value, &change->message);
	}

	if (value.len != 1 || (*value.s != '0' && *value.s != '1'))
		return -EINVAL;

	change->on = *value.s == '1';
	return 0;
}

/* Converts the items in @text to entries of @changes, without changing any field. */
static int gnled_prepare_changes(struct gnled_display *display, struct gnled_text text,
				 struct list_head *changes)
{
	struct gnled_change *change;
	struct gnled_text name, value;
	struct gnled_led *led;
	int ret;

	while ((ret = gnled_parse_field(&text, &name, &value)) > 0) {
		led = gnled_find_field(display, name);
		if (IS_ERR(led))
			return PTR_ERR(led);

		change = gnled_change_for(changes, led);
		if (!change)
			return -ENOMEM;

		ret = gnled_prepare_change(change, value);
		if (ret)
			return ret;
	}

	return ret;
}

static int gnled_commit_changes(struct gnled_display *display, struct list_head *changes)
{
	struct gnled_change *change;
	int ret;

	list_for_each_entry(change, changes, list) {
		if (change->led->line)
			gnled_line_commit(change->led->line, &change->message);
		else
			gnled_icon_set(change->led, change->on);
	}

	gnled_watchdog_feed(&display->out.watchdog);
	ret = gnled_output_send(&display->out);

	list_for_each_entry(change, changes, list) {
		if (change->led->line)
			gnled_line_sent(change->led->line, ret);
	}

	return ret;
}

static int fields_apply(struct device *dev, const char *buf, size_t count)
{
	struct gnled_display *display = gnled_led_of(dev)->display;
	struct gnled_change *change, *next;
	struct gnled_text text;
	LIST_HEAD(changes);
	int ret;

	if (!display->out.bound)
		return -EBUSY;

	ret = gnled_text_init(&text, buf, count);
	if (ret)
		return ret;

	/*
	 * A write without items succeeds, because some programs write the final
	 * newline separately. It is not content, and does not feed the watchdog.
	 */
	ret = gnled_prepare_changes(display, text, &changes);
	if (!ret && !list_empty(&changes))
		ret = gnled_commit_changes(display, &changes);

	list_for_each_entry_safe(change, next, &changes, list) {
		gnled_message_free(&change->message);
		kfree(change);
	}

	return ret;
}
GNLED_ATTR_RW(fields);
