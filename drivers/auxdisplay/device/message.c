// SPDX-License-Identifier: GPL-2.0
/*
 * The "message" attribute of a line.
 *
 * A program with unbuffered output often writes a text and its newline in two
 * separate calls. On its own, the newline would be an empty message and would
 * clear the text. The driver therefore ignores a write of only a newline if the
 * previous write to the same open file did not end with a newline, and the file
 * position has not changed since.
 *
 * This is a binary attribute because only binary attributes are told the open
 * file and the position of a write.
 */

#include <linux/fs.h>
#include <linux/string.h>

#include "device.h"

static ssize_t message_read(struct file *file, struct kobject *kobj, GNLED_BIN_ATTR_ARG attr,
			    char *buf, loff_t pos, size_t count)
{
	struct gnled_output *out = gnled_output_of(kobj_to_dev(kobj));
	struct gnled_line *line = gnled_led_of(kobj_to_dev(kobj))->line;
	ssize_t len;
	int ret;

	ret = gnled_output_lock(out);
	if (ret)
		return ret;

	len = memory_read_from_buffer(buf, count, &pos, line->message.bytes, line->message.length);
	/* The message is stored without its final newline, so append one. */
	if (len >= 0 && len < count && pos == line->message.length)
		buf[len++] = '\n';
	gnled_output_unlock(out);

	return len;
}

static bool gnled_is_newline(const char *buf, size_t count)
{
	return (count == 1 && buf[0] == '\n') || (count == 2 && !memcmp(buf, "\r\n", 2));
}

/*
 * Returns the slot of the last write on @file. If there is none, returns a free
 * slot, or the oldest slot if all are in use.
 */
static unsigned int gnled_partial_write_slot(const struct gnled_line *line, const struct file *file)
{
	unsigned int i, slot = GNLED_PARTIAL_WRITES - 1;

	lockdep_assert_held(&line->led->display->out.lock);

	for (i = 0; i < GNLED_PARTIAL_WRITES; i++) {
		if (line->partial_writes[i].file == file)
			return i;
		if (!line->partial_writes[i].file)
			slot = i;
	}

	return slot;
}

static ssize_t message_write(struct file *file, struct kobject *kobj, GNLED_BIN_ATTR_ARG attr,
			     char *buf, loff_t pos, size_t count)
{
	struct gnled_output *out = gnled_output_of(kobj_to_dev(kobj));
	struct gnled_line *line = gnled_led_of(kobj_to_dev(kobj))->line;
	struct gnled_partial_write *writes = line->partial_writes;
	struct gnled_text text;
	unsigned int slot;
	bool continues;
	int ret;

	ret = gnled_text_init(&text, buf, count);
	if (ret)
		return ret;

	ret = gnled_output_lock(out);
	if (ret)
		return ret;

	slot = gnled_partial_write_slot(line, file);
	continues = writes[slot].file == file && writes[slot].end == pos;
	if (!continues || !gnled_is_newline(buf, count)) {
		ret = gnled_line_set_message(line, text);
		if (!ret) {
			gnled_watchdog_feed(&out->watchdog);
			ret = gnled_line_send(line);
		}
	}

	/*
	 * Remember a successful write without a newline as the newest entry.
	 * After any other write, forget this file.
	 */
	if (!ret && buf[count - 1] != '\n') {
		memmove(&writes[1], &writes[0], slot * sizeof(*writes));
		writes[0] = (struct gnled_partial_write){ file, pos + count };
	} else if (writes[slot].file == file) {
		writes[slot].file = NULL;
	}
	gnled_output_unlock(out);

	return ret ?: count;
}
static BIN_ATTR_RW(message, 0);

static GNLED_BIN_ATTR_ENTRY gnled_message_attrs[] = {
	&bin_attr_message,
	NULL
};

const struct attribute_group gnled_message_group = {
	.bin_attrs = gnled_message_attrs,
};
