// SPDX-License-Identifier: GPL-2.0
/*
 * The "glyphs" attribute, which defines custom characters for a matrix.
 *
 * This is a binary attribute because the list of glyphs can be longer than one
 * page, which is the limit for an ordinary attribute.
 */

#include <linux/fs.h>
#include <linux/mm.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "device.h"

static ssize_t glyphs_read(struct file *file, struct kobject *kobj, GNLED_BIN_ATTR_ARG attr,
			   char *buf, loff_t pos, size_t count)
{
	const struct gnled_font *font = &gnled_led_of(kobj_to_dev(kobj))->line->layout->font;
	struct gnled_output *out = gnled_output_of(kobj_to_dev(kobj));
	char definition[GNLED_DEFINITION_MAX];
	size_t len, done = 0;
	unsigned int i;
	int ret;

	ret = gnled_output_lock(out);
	if (ret)
		return ret;

	/*
	 * Print the definitions one by one, and copy the requested range. @pos
	 * is kept relative to the start of the current definition.
	 */
	for (i = 0; i < font->count && done < count; i++) {
		len = gnled_print_glyph(&font->custom[i], definition);
		done += memory_read_from_buffer(buf + done, count - done, &pos, definition, len);
		pos -= len;
	}
	gnled_output_unlock(out);

	return done;
}

/*
 * Parses the definitions into a copy of the font, so that an invalid write
 * changes nothing.
 */
static int gnled_add_glyphs(struct gnled_line *line, struct gnled_text text)
{
	struct gnled_font font = line->layout->font;
	int ret;

	lockdep_assert_held(&line->led->display->out.lock);

	font.custom = kvmalloc_array(gnled_glyphs_capacity(&font, text), sizeof(*font.custom),
				     GFP_KERNEL);
	if (!font.custom)
		return -ENOMEM;

	if (font.count)
		memcpy(font.custom, line->layout->font.custom, font.count * sizeof(*font.custom));

	ret = gnled_parse_glyphs(text, &font);
	if (!font.count) {
		kvfree(font.custom);
		font.custom = NULL;
	}
	if (!ret)
		ret = gnled_line_swap_font(line, &font);
	if (!ret)
		ret = gnled_line_send(line);

	kvfree(font.custom);
	return ret;
}

static ssize_t glyphs_write(struct file *file, struct kobject *kobj, GNLED_BIN_ATTR_ARG attr,
			    char *buf, loff_t pos, size_t count)
{
	struct gnled_output *out = gnled_output_of(kobj_to_dev(kobj));
	struct gnled_text text;
	int ret;

	ret = gnled_text_init(&text, buf, count);
	if (ret)
		return ret;

	ret = gnled_output_lock(out);
	if (ret)
		return ret;

	ret = gnled_add_glyphs(gnled_led_of(kobj_to_dev(kobj))->line, text);
	gnled_output_unlock(out);

	return ret ?: count;
}
static BIN_ATTR_RW(glyphs, 0);

static GNLED_BIN_ATTR_ENTRY gnled_glyphs_attrs[] = {
	&bin_attr_glyphs,
	NULL
};

const struct attribute_group gnled_glyphs_group = {
	.bin_attrs = gnled_glyphs_attrs,
};
