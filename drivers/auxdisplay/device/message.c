// SPDX-License-Identifier: GPL-2.0
/*
 * The attribute "message". Unbuffered programs write a text and then its line
 * end, and that line end alone would clear the text. Only a binary attribute
 * learns which open file a write comes from, and at which position.
 */

#include <linux/fs.h>
#include <linux/string.h>

#include "line.h"
#include "message.h"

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

	len = memory_read_from_buffer(buf, count, &pos, line->message, line->length);
	if (len >= 0 && len < count && pos == line->length)
		buf[len++] = '\n';
	gnled_output_unlock(out);

	return len;
}

static bool gnled_is_line_end(const char *buf, size_t count)
{
	return (count == 1 && buf[0] == '\n') || (count == 2 && !memcmp(buf, "\r\n", 2));
}

/* Whether this file's last write ended at @pos with no line end. It is forgotten then. */
static bool gnled_forget_open_write(struct gnled_line *line, struct file *file, loff_t pos)
{
	struct gnled_open_write *write;
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(line->open_writes); i++) {
		write = &line->open_writes[i];
		if (write->file == file) {
			write->file = NULL;
			return write->end == pos;
		}
	}

	return false;
}

/* The oldest one makes room. */
static void gnled_note_open_write(struct gnled_line *line, struct file *file, loff_t end)
{
	struct gnled_open_write *writes = line->open_writes;

	memmove(&writes[1], &writes[0], sizeof(line->open_writes) - sizeof(*writes));
	writes[0].file = file;
	writes[0].end = end;
}

static ssize_t message_write(struct file *file, struct kobject *kobj, GNLED_BIN_ATTR_ARG attr,
			     char *buf, loff_t pos, size_t count)
{
	struct gnled_output *out = gnled_output_of(kobj_to_dev(kobj));
	struct gnled_line *line = gnled_led_of(kobj_to_dev(kobj))->line;
	struct gnled_text text;
	bool continues;
	int ret;

	ret = gnled_text_init(&text, buf, count);
	if (ret)
		return ret;

	ret = gnled_output_lock(out);
	if (ret)
		return ret;

	continues = gnled_forget_open_write(line, file, pos);
	if (!continues || !gnled_is_line_end(buf, count))
		ret = gnled_line_set_message(line, text);

	if (!ret && buf[count - 1] != '\n')
		gnled_note_open_write(line, file, pos + count);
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
