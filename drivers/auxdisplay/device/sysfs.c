// SPDX-License-Identifier: GPL-2.0
/*
 * The sysfs attributes of a display and its lines, except for "message",
 * "glyphs" and "fields". Documentation/ABI/testing/sysfs-class-led-gnled
 * describes them all.
 *
 * A NAME_apply() function handles a write. gnled_attribute_store() calls it
 * with the output's lock held.
 */

#include <linux/kernel.h>
#include <linux/string.h>

#include "device.h"

static const char * const gnled_align_names[] = {
	[GNLED_ALIGN_LEFT] = "left",
	[GNLED_ALIGN_RIGHT] = "right",
	[GNLED_ALIGN_CENTER] = "center",
};

static const char * const gnled_scroll_mode_names[] = {
	[GNLED_SCROLL_WRAP] = "wrap",
	[GNLED_SCROLL_GAP] = "gap",
	[GNLED_SCROLL_ONCE] = "once",
	[GNLED_SCROLL_NEVER] = "never",
};

static struct gnled_line *gnled_line_of(struct device *dev)
{
	return gnled_led_of(dev)->line;
}

static struct gnled_layout *gnled_layout_of(struct device *dev)
{
	return gnled_line_of(dev)->layout;
}

static ssize_t scroll_step_ms_show(struct device *dev, struct device_attribute *attr,
				   char *buf)
{
	return sysfs_emit(buf, "%u\n", READ_ONCE(gnled_line_of(dev)->step_ms));
}

static int scroll_step_ms_apply(struct device *dev, const char *buf, size_t count)
{
	u32 ms;
	int ret;

	ret = gnled_parse_uint(buf, count, &ms);
	if (ret)
		return ret;

	gnled_line_set_step(gnled_line_of(dev), ms);
	return 0;
}
static GNLED_ATTR_RW(scroll_step_ms);

static ssize_t scroll_mode_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	enum gnled_scroll_mode mode = READ_ONCE(gnled_layout_of(dev)->mode);

	return sysfs_emit(buf, "%s\n", gnled_scroll_mode_names[mode]);
}

static int scroll_mode_apply(struct device *dev, const char *buf, size_t count)
{
	int mode;

	mode = gnled_parse_choice(buf, count, gnled_scroll_mode_names,
				  ARRAY_SIZE(gnled_scroll_mode_names));
	if (mode < 0)
		return mode;

	gnled_line_set_mode(gnled_line_of(dev), mode);
	return gnled_line_send(gnled_line_of(dev));
}
static GNLED_ATTR_RW(scroll_mode);

/*
 * This takes the lock so that the value includes the effect of a write that is
 * still being sent.
 */
static ssize_t scroll_passes_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct gnled_output *out = gnled_output_of(dev);
	unsigned int passes;
	int ret;

	ret = gnled_output_lock(out);
	if (ret)
		return ret;

	passes = gnled_line_of(dev)->passes;
	gnled_output_unlock(out);

	return sysfs_emit(buf, "%u\n", passes);
}
static DEVICE_ATTR_RO(scroll_passes);

static ssize_t colors_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	const struct gnled_colors *colors = &gnled_layout_of(dev)->palette;
	u32 selected = READ_ONCE(gnled_layout_of(dev)->colors);
	unsigned int i;
	int len = 0;

	for (i = 0; i < colors->count; i++) {
		if (selected & BIT(colors->list[i].id))
			len += sysfs_emit_at(buf, len, "%s ", gnled_color_name(colors->list[i].id));
	}

	/* At least one colour is always selected, so len is not 0. */
	buf[len - 1] = '\n';
	return len;
}

static int colors_apply(struct device *dev, const char *buf, size_t count)
{
	int selected;

	selected = gnled_parse_colors(&gnled_layout_of(dev)->palette, buf, count);
	if (selected < 0)
		return selected;

	gnled_line_set_colors(gnled_line_of(dev), selected);
	return gnled_line_send(gnled_line_of(dev));
}
static GNLED_ATTR_RW(colors);

static ssize_t num_chars_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%u\n", gnled_layout_num_chars(gnled_layout_of(dev)));
}
static DEVICE_ATTR_RO(num_chars);

static ssize_t align_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%s\n", gnled_align_names[READ_ONCE(gnled_layout_of(dev)->align)]);
}

static int align_apply(struct device *dev, const char *buf, size_t count)
{
	int align;

	align = gnled_parse_choice(buf, count, gnled_align_names, ARRAY_SIZE(gnled_align_names));
	if (align < 0)
		return align;

	gnled_line_set_align(gnled_line_of(dev), align);
	return gnled_line_send(gnled_line_of(dev));
}
static GNLED_ATTR_RW(align);

static ssize_t blink_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	const struct gnled_blink *blink = &gnled_layout_of(dev)->blink;
	struct gnled_output *out = gnled_output_of(dev);
	int ret;

	ret = gnled_output_lock(out);
	if (ret)
		return ret;

	if (blink->mode == GNLED_BLINK_LIST)
		ret = sysfs_emit(buf, "%*pbl\n", GNLED_MESSAGE_MAX, blink->positions);
	else
		ret = sysfs_emit(buf, "%s\n", gnled_blink_names[blink->mode]);
	gnled_output_unlock(out);

	return ret;
}

static int blink_apply(struct device *dev, const char *buf, size_t count)
{
	struct gnled_blink blink = { };
	int ret;

	ret = gnled_parse_blink(buf, count, &blink);
	if (ret)
		return ret;

	gnled_blinker_sync(gnled_led_of(dev)->display);
	gnled_line_set_blink(gnled_line_of(dev), &blink);
	return gnled_line_send(gnled_line_of(dev));
}
static GNLED_ATTR_RW(blink);

static ssize_t gnled_map_show(struct device *dev, char *buf, const void *map, size_t size)
{
	struct gnled_output *out = gnled_output_of(dev);
	int ret;

	ret = gnled_output_lock(out);
	if (ret)
		return ret;

	memcpy(buf, map, size);
	gnled_output_unlock(out);

	return size;
}

static int gnled_map_apply(struct device *dev, const char *buf, size_t count,
			   void *map, size_t size)
{
	if (count != size)
		return -EINVAL;

	gnled_line_set_map(gnled_line_of(dev), map, buf, size);
	return gnled_line_send(gnled_line_of(dev));
}

static ssize_t map_seg7_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct seg7_conversion_map *map = &gnled_layout_of(dev)->maps.seg7;

	return gnled_map_show(dev, buf, map, sizeof(*map));
}

static int map_seg7_apply(struct device *dev, const char *buf, size_t count)
{
	struct seg7_conversion_map *map = &gnled_layout_of(dev)->maps.seg7;

	return gnled_map_apply(dev, buf, count, map, sizeof(*map));
}
static GNLED_ATTR_RW(map_seg7);

static ssize_t default_map_seg7_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	memcpy(buf, &gnled_default_seg7, sizeof(gnled_default_seg7));

	return sizeof(gnled_default_seg7);
}
static DEVICE_ATTR_RO(default_map_seg7);

static ssize_t map_seg14_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct seg14_conversion_map *map = &gnled_layout_of(dev)->maps.seg14;

	return gnled_map_show(dev, buf, map, sizeof(*map));
}

static int map_seg14_apply(struct device *dev, const char *buf, size_t count)
{
	struct seg14_conversion_map *map = &gnled_layout_of(dev)->maps.seg14;

	return gnled_map_apply(dev, buf, count, map, sizeof(*map));
}
static GNLED_ATTR_RW(map_seg14);

/*
 * Prints a row of dots in hex at offset @pos of @buf, with the leftmost dot as
 * the most significant bit. Returns the offset after the row.
 */
static int gnled_emit_row(char *buf, int pos, const u32 *dots, unsigned int width)
{
	unsigned int x, nibble = 0;

	for (x = 0; x < width; x++) {
		nibble = (nibble << 1) | (dots[x] & GNLED_DOT);
		if ((width - 1 - x) % 4 == 0) {
			buf[pos++] = hex_asc_lo(nibble);
			nibble = 0;
		}
	}

	return pos;
}

/*
 * The output always fits in a page. The worst case is a matrix that is one dot
 * wide, which needs two bytes for each of at most GNLED_BITS_MAX dots.
 */
static ssize_t bitmap_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	const struct gnled_layout *layout = gnled_layout_of(dev);
	struct gnled_output *out = gnled_output_of(dev);
	unsigned int y;
	int len = 0;
	int ret;

	ret = gnled_output_lock(out);
	if (ret)
		return ret;

	for (y = 0; y < layout->height; y++) {
		len = gnled_emit_row(buf, len, &layout->cells[y * layout->width], layout->width);
		buf[len++] = ' ';
	}
	gnled_output_unlock(out);

	buf[len - 1] = '\n';
	return len;
}

static int bitmap_apply(struct device *dev, const char *buf, size_t count)
{
	const struct gnled_layout *layout = gnled_layout_of(dev);
	DECLARE_BITMAP(dots, GNLED_BITS_MAX) = { };
	int ret;

	ret = gnled_parse_bitmap(buf, count, layout->width, layout->height, dots);
	if (ret)
		return ret;

	gnled_line_set_bitmap(gnled_line_of(dev), dots);
	gnled_watchdog_feed(&gnled_output_of(dev)->watchdog);
	return gnled_line_send(gnled_line_of(dev));
}
static GNLED_ATTR_RW(bitmap);

static ssize_t num_columns_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%u\n", gnled_layout_of(dev)->width);
}
static DEVICE_ATTR_RO(num_columns);

static ssize_t num_rows_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%u\n", gnled_layout_of(dev)->height);
}
static DEVICE_ATTR_RO(num_rows);

/* Returns true if the line has a digit with @min to @max segments. */
static bool gnled_has_digit(const struct gnled_layout *layout, u8 min, u8 max)
{
	unsigned int cell;

	if (gnled_layout_is_matrix(layout))
		return false;

	for (cell = 0; cell < layout->width; cell++) {
		if (layout->digits[cell].segments >= min && layout->digits[cell].segments <= max)
			return true;
	}

	return false;
}

static bool gnled_line_has_attr(const struct gnled_line *line, const struct attribute *attr)
{
	if (attr == &gnled_attr_colors.dev.attr)
		return line->layout->palette.count > 0;

	if (attr == &gnled_attr_map_seg7.dev.attr || attr == &dev_attr_default_map_seg7.attr)
		return gnled_has_digit(line->layout, 7, 7);

	if (attr == &gnled_attr_map_seg14.dev.attr)
		return gnled_has_digit(line->layout, 14, 16);

	if (attr == &gnled_attr_bitmap.dev.attr || attr == &dev_attr_num_columns.attr ||
	    attr == &dev_attr_num_rows.attr)
		return gnled_layout_is_matrix(line->layout);

	return true;
}

static umode_t gnled_line_is_visible(struct kobject *kobj, struct attribute *attr, int n)
{
	if (!gnled_line_has_attr(gnled_line_of(kobj_to_dev(kobj)), attr))
		return 0;

	return attr->mode;
}

static struct attribute *gnled_line_attrs[] = {
	&gnled_attr_scroll_step_ms.dev.attr,
	&gnled_attr_scroll_mode.dev.attr,
	&dev_attr_scroll_passes.attr,
	&gnled_attr_colors.dev.attr,
	&dev_attr_num_chars.attr,
	&gnled_attr_align.dev.attr,
	&gnled_attr_blink.dev.attr,
	&gnled_attr_map_seg7.dev.attr,
	&dev_attr_default_map_seg7.attr,
	&gnled_attr_map_seg14.dev.attr,
	&gnled_attr_bitmap.dev.attr,
	&dev_attr_num_columns.attr,
	&dev_attr_num_rows.attr,
	NULL
};

const struct attribute_group gnled_line_group = {
	.attrs = gnled_line_attrs,
	.is_visible = gnled_line_is_visible,
};

static ssize_t display_ram_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct gnled_display *display = gnled_led_of(dev)->display;
	u8 ram[GNLED_GRIDS_MAX];
	unsigned int chip;
	int len = 0;
	int ret;

	ret = gnled_output_lock(&display->out);
	if (ret)
		return ret;

	gnled_image_apply_levels(display);
	gnled_image_compose(display, display->blinker.off, ram);
	gnled_output_unlock(&display->out);

	for (chip = 0; chip < display->bus.chips; chip++)
		len += sysfs_emit_at(buf, len, "%*ph ", GNLED_GRIDS, &ram[chip * GNLED_GRIDS]);
	buf[len - 1] = '\n';

	return len;
}

static int display_ram_apply(struct device *dev, const char *buf, size_t count)
{
	struct gnled_display *display = gnled_led_of(dev)->display;
	u8 ram[GNLED_GRIDS_MAX];
	int len;

	len = gnled_parse_ram(buf, count, ram, gnled_board_grids(&display->board));
	if (len < 0)
		return len;

	gnled_image_set_raw(display, ram, len);
	gnled_watchdog_feed(&display->out.watchdog);
	return gnled_output_send(&display->out);
}
static GNLED_ATTR_RW(display_ram);

static struct attribute *gnled_display_attrs[] = {
	&gnled_attr_fields.dev.attr,
	&gnled_attr_display_ram.dev.attr,
	&gnled_attr_refresh_ms.dev.attr,
	&gnled_attr_timeout_ms.dev.attr,
	&gnled_attr_timed_out.attr,
	NULL
};

const struct attribute_group gnled_display_group = {
	.attrs = gnled_display_attrs,
};
