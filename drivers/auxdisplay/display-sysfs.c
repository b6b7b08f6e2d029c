// SPDX-License-Identifier: GPL-2.0
/* A display's attributes; see Documentation/ABI/testing/sysfs-class-led-gnled. */

#include <linux/kernel.h>
#include <linux/string.h>
#include <linux/sysfs.h>

#include "display.h"
#include "display-parse.h"

static const char * const gnled_align_names[] = {
	[GNLED_ALIGN_LEFT] = "left",
	[GNLED_ALIGN_RIGHT] = "right",
	[GNLED_ALIGN_CENTER] = "center",
};

static struct gnled_light *gnled_light_of(struct device *dev)
{
	struct led_classdev *cdev = dev_get_drvdata(dev);

	return container_of(cdev, struct gnled_light, cdev);
}

static struct gnled_field *gnled_field_of(struct device *dev)
{
	return gnled_light_of(dev)->field;
}

/* Shows a changed font or alignment. With no text, a bitmap stays. */
static int gnled_field_redraw(struct gnled_field *field)
{
	if (!field->line.count)
		return 0;

	gnled_line_draw(&field->line);
	return gnled_field_show(field);
}

static ssize_t message_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct gnled_field *field = gnled_field_of(dev);
	size_t len;
	int ret;

	ret = gnled_output_lock(gnled_output_of(dev));
	if (ret)
		return ret;

	len = field->length;
	/* Not sysfs_emit(): a NUL is a character like any other. */
	if (len)
		memcpy(buf, field->message, len);
	gnled_output_unlock(gnled_output_of(dev));

	buf[len] = '\n';
	return len + 1;
}

static ssize_t message_store(struct device *dev, struct device_attribute *attr,
			     const char *buf, size_t count)
{
	struct gnled_field *field = gnled_field_of(dev);
	struct gnled_text text;
	int ret;

	ret = gnled_text_init(&text, buf, count);
	if (ret)
		return ret;

	ret = gnled_output_lock(gnled_output_of(dev));
	if (ret)
		return ret;

	ret = gnled_field_set_message(field, text);
	if (!ret) {
		ret = gnled_field_show(field);
		gnled_field_schedule(field);
	}
	gnled_output_unlock(gnled_output_of(dev));

	return ret ?: count;
}
static DEVICE_ATTR_RW(message);

static ssize_t scroll_step_ms_show(struct device *dev, struct device_attribute *attr,
				   char *buf)
{
	return sysfs_emit(buf, "%u\n", READ_ONCE(gnled_light_of(dev)->field->step_ms));
}

static ssize_t scroll_step_ms_store(struct device *dev, struct device_attribute *attr,
				    const char *buf, size_t count)
{
	struct gnled_field *field = gnled_field_of(dev);
	u32 ms;
	int ret;

	ret = gnled_parse_uint(buf, count, &ms);
	if (ret)
		return ret;

	ret = gnled_output_lock(gnled_output_of(dev));
	if (ret)
		return ret;

	WRITE_ONCE(field->step_ms, ms);
	gnled_field_schedule(field);
	gnled_output_unlock(gnled_output_of(dev));

	return count;
}
static DEVICE_ATTR_RW(scroll_step_ms);

static ssize_t num_chars_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%u\n", gnled_line_num_chars(&gnled_light_of(dev)->field->line));
}
static DEVICE_ATTR_RO(num_chars);

static ssize_t align_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	enum gnled_align align = READ_ONCE(gnled_light_of(dev)->field->line.align);

	return sysfs_emit(buf, "%s\n", gnled_align_names[align]);
}

static int gnled_parse_align(struct gnled_text text)
{
	struct gnled_text word, more;
	int i;

	gnled_text_word(&text, &word);
	if (gnled_text_word(&text, &more))
		return -EINVAL;

	for (i = 0; i < ARRAY_SIZE(gnled_align_names); i++) {
		if (gnled_text_skip(&word, gnled_align_names[i]))
			return word.len ? -EINVAL : i;
	}

	return -EINVAL;
}

static ssize_t align_store(struct device *dev, struct device_attribute *attr,
			   const char *buf, size_t count)
{
	struct gnled_field *field = gnled_field_of(dev);
	struct gnled_text text;
	int align, ret;

	align = gnled_text_init(&text, buf, count) ?: gnled_parse_align(text);
	if (align < 0)
		return align;

	ret = gnled_output_lock(gnled_output_of(dev));
	if (ret)
		return ret;

	WRITE_ONCE(field->line.align, align);
	ret = gnled_field_redraw(field);
	gnled_output_unlock(gnled_output_of(dev));

	return ret ?: count;
}
static DEVICE_ATTR_RW(align);

static ssize_t gnled_map_show(struct device *dev, char *buf, const void *map, size_t size)
{
	int ret;

	ret = gnled_output_lock(gnled_output_of(dev));
	if (ret)
		return ret;

	memcpy(buf, map, size);
	gnled_output_unlock(gnled_output_of(dev));

	return size;
}

static ssize_t gnled_map_store(struct device *dev, const char *buf, size_t count,
			       void *map, size_t size)
{
	struct gnled_field *field = gnled_field_of(dev);
	int ret;

	if (count != size)
		return -EINVAL;

	ret = gnled_output_lock(gnled_output_of(dev));
	if (ret)
		return ret;

	memcpy(map, buf, size);
	ret = gnled_field_redraw(field);
	gnled_output_unlock(gnled_output_of(dev));

	return ret ?: count;
}

static ssize_t map_seg7_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct seg7_conversion_map *map = &gnled_light_of(dev)->field->line.seg7;

	return gnled_map_show(dev, buf, map, sizeof(*map));
}

static ssize_t map_seg7_store(struct device *dev, struct device_attribute *attr,
			      const char *buf, size_t count)
{
	struct seg7_conversion_map *map = &gnled_light_of(dev)->field->line.seg7;

	return gnled_map_store(dev, buf, count, map, sizeof(*map));
}
static DEVICE_ATTR_RW(map_seg7);

static ssize_t map_seg14_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct seg14_conversion_map *map = &gnled_light_of(dev)->field->line.seg14;

	return gnled_map_show(dev, buf, map, sizeof(*map));
}

static ssize_t map_seg14_store(struct device *dev, struct device_attribute *attr,
			       const char *buf, size_t count)
{
	struct seg14_conversion_map *map = &gnled_light_of(dev)->field->line.seg14;

	return gnled_map_store(dev, buf, count, map, sizeof(*map));
}
static DEVICE_ATTR_RW(map_seg14);

static ssize_t bitmap_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct gnled_field *field = gnled_field_of(dev);
	const struct gnled_line *line = &field->line;
	unsigned int x, y, row;
	int ret, len = 0;

	ret = gnled_output_lock(gnled_output_of(dev));
	if (ret)
		return ret;

	for (y = 0; y < line->height; y++) {
		for (x = 0, row = 0; x < line->width; x++)
			row = row << 1 | (line->cells[x] >> y & 1);
		len += sysfs_emit_at(buf, len, "%0*x%c", DIV_ROUND_UP(line->width, 4), row,
				     y + 1 < line->height ? ' ' : '\n');
	}
	gnled_output_unlock(gnled_output_of(dev));

	return len;
}

static ssize_t bitmap_store(struct device *dev, struct device_attribute *attr,
			    const char *buf, size_t count)
{
	struct gnled_line *line = &gnled_light_of(dev)->field->line;
	u32 columns[GNLED_CELLS_MAX];
	struct gnled_field *field = gnled_field_of(dev);
	struct gnled_text text;
	int ret;

	ret = gnled_text_init(&text, buf, count) ?:
	      gnled_parse_bitmap(text, line->width, line->height, columns);
	if (ret)
		return ret;

	ret = gnled_output_lock(gnled_output_of(dev));
	if (ret)
		return ret;

	field->length = 0;
	gnled_line_set_text(line, NULL, 0);
	gnled_field_schedule(field);
	memcpy(line->cells, columns, line->width * sizeof(*columns));
	ret = gnled_field_show(field);
	gnled_output_unlock(gnled_output_of(dev));

	return ret ?: count;
}
static DEVICE_ATTR_RW(bitmap);

static ssize_t num_columns_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%u\n", gnled_light_of(dev)->field->line.width);
}
static DEVICE_ATTR_RO(num_columns);

static ssize_t num_rows_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%u\n", gnled_light_of(dev)->field->line.height);
}
static DEVICE_ATTR_RO(num_rows);

static ssize_t display_ram_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct gnled_display *display = gnled_light_of(dev)->display;
	struct gnled_state state;
	int ret;

	ret = gnled_output_lock(gnled_output_of(dev));
	if (ret)
		return ret;

	gnled_display_compose(display, &state);
	gnled_output_unlock(&display->out);

	return sysfs_emit(buf, "%*ph\n", GNLED_GRIDS, state.ram);
}

static ssize_t display_ram_store(struct device *dev, struct device_attribute *attr,
				 const char *buf, size_t count)
{
	struct gnled_display *display = gnled_light_of(dev)->display;
	struct gnled_text text;
	u8 ram[GNLED_GRIDS];
	int len, ret;

	len = gnled_text_init(&text, buf, count) ?: gnled_parse_ram(text, ram);
	if (len < 0)
		return len;

	ret = gnled_output_lock(gnled_output_of(dev));
	if (ret)
		return ret;

	ret = gnled_display_set_ram(display, ram, len);
	gnled_output_unlock(&display->out);

	return ret ?: count;
}
static DEVICE_ATTR_RW(display_ram);

static bool gnled_has_digit(const struct gnled_line *line, bool seg14)
{
	unsigned int cell;

	for (cell = 0; cell < line->width && !line->height; cell++) {
		if (gnled_cell_is_seg14(line, cell) == seg14)
			return true;
	}

	return false;
}

static umode_t gnled_field_is_visible(struct kobject *kobj, struct attribute *attr, int n)
{
	struct gnled_field *field = gnled_light_of(kobj_to_dev(kobj))->field;

	if (!field)
		return 0;

	if (attr == &dev_attr_map_seg7.attr || attr == &dev_attr_map_seg14.attr)
		return gnled_has_digit(&field->line, attr == &dev_attr_map_seg14.attr) ?
		       attr->mode : 0;

	if (attr == &dev_attr_bitmap.attr || attr == &dev_attr_num_columns.attr ||
	    attr == &dev_attr_num_rows.attr)
		return field->line.height ? attr->mode : 0;

	return attr->mode;
}

static struct attribute *gnled_field_attrs[] = {
	&dev_attr_message.attr,
	&dev_attr_scroll_step_ms.attr,
	&dev_attr_num_chars.attr,
	&dev_attr_align.attr,
	&dev_attr_map_seg7.attr,
	&dev_attr_map_seg14.attr,
	&dev_attr_bitmap.attr,
	&dev_attr_num_columns.attr,
	&dev_attr_num_rows.attr,
	NULL
};

static const struct attribute_group gnled_field_group = {
	.attrs = gnled_field_attrs,
	.is_visible = gnled_field_is_visible,
};

static struct attribute *gnled_display_attrs[] = {
	&dev_attr_display_ram.attr,
	&gnled_attr_refresh_ms.attr,
	NULL
};

static const struct attribute_group gnled_display_group = {
	.attrs = gnled_display_attrs,
};

const struct attribute_group *gnled_field_groups[] = {
	&gnled_field_group,
	NULL
};

const struct attribute_group *gnled_display_groups[] = {
	&gnled_display_group,
	&gnled_field_group,
	NULL
};
