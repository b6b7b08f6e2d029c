// SPDX-License-Identifier: GPL-2.0
/*
 * Finds the LED class devices of a probed driver, and calls the callbacks of
 * their attributes. KUnit runs without a mounted sysfs, so a test cannot open
 * the attributes as files.
 */

#include <linux/fs.h>
#include <linux/leds.h>
#include <linux/sysfs.h>

#include "helpers.h"

/* Returns the LED class device of @dev that has this name, or NULL. */
struct led_classdev *gnled_test_find_led(struct device *dev, const char *name)
{
	struct device *child = device_find_child_by_name(dev, name);
	struct led_classdev *led = child ? dev_get_drvdata(child) : NULL;

	/* The LED stays registered until the test unbinds @dev, so no reference is needed. */
	put_device(child);
	return led;
}

/* This is like gnled_test_find_led(), but the LED must exist. */
struct led_classdev *gnled_test_led(struct kunit *test, struct device *dev, const char *name)
{
	struct led_classdev *led = gnled_test_find_led(dev, name);

	KUNIT_ASSERT_NOT_NULL_MSG(test, led, "there is no LED %s", name);
	return led;
}

static GNLED_BIN_ATTR_ARG find_binary_attribute(struct led_classdev *led, const char *name)
{
	const struct attribute_group * const *group;
	GNLED_BIN_ATTR_ENTRY *attr;

	for (group = led->dev->groups; *group; group++) {
		for (attr = (*group)->bin_attrs; attr && *attr; attr++) {
			if (!strcmp((*attr)->attr.name, name))
				return *attr;
		}
	}

	return NULL;
}

static struct device_attribute *text_attribute(struct kunit *test, struct led_classdev *led,
					       const char *name)
{
	struct kernfs_node *file = sysfs_get_dirent(led->dev->kobj.sd, name);
	struct attribute *attr;

	/* The lookup goes through sysfs, so it does not find an attribute that the driver hides. */
	KUNIT_ASSERT_NOT_NULL_MSG(test, file, "there is no attribute %s", name);
	attr = file->priv;
	sysfs_put(file);

	return container_of(attr, struct device_attribute, attr);
}

/*
 * Writes @value and a newline to a newly opened file, as echo does. Returns 0 or
 * the driver's error code.
 */
int gnled_test_write(struct kunit *test, struct led_classdev *led, const char *attribute,
		     const char *value)
{
	GNLED_BIN_ATTR_ARG binary = find_binary_attribute(led, attribute);
	char *buf = gnled_test_zalloc(test, PAGE_SIZE);
	struct file *file = gnled_test_zalloc(test, sizeof(*file));
	size_t count = scnprintf(buf, PAGE_SIZE, "%s\n", value);
	struct device_attribute *attr;
	ssize_t ret;

	if (binary) {
		ret = binary->write(file, &led->dev->kobj, binary, buf, 0, count);
	} else {
		attr = text_attribute(test, led, attribute);
		ret = attr->store(led->dev, attr, buf, count);
	}
	if (ret < 0)
		return ret;

	KUNIT_EXPECT_EQ(test, ret, count);
	return 0;
}

/* Returns the text of an attribute without its final newline. */
const char *gnled_test_read(struct kunit *test, struct led_classdev *led, const char *attribute)
{
	GNLED_BIN_ATTR_ARG binary = find_binary_attribute(led, attribute);
	/* sysfs_emit() accepts only a buffer that starts on a page boundary. */
	char *buf = PTR_ALIGN((char *)gnled_test_zalloc(test, 2 * PAGE_SIZE), PAGE_SIZE);
	struct device_attribute *attr;
	ssize_t len;

	if (binary) {
		len = binary->read(NULL, &led->dev->kobj, binary, buf, 0, PAGE_SIZE);
	} else {
		attr = text_attribute(test, led, attribute);
		len = attr->show(led->dev, attr, buf);
	}

	KUNIT_ASSERT_GT(test, len, 0);
	KUNIT_ASSERT_EQ(test, buf[len - 1], '\n');
	buf[len - 1] = '\0';

	return buf;
}
