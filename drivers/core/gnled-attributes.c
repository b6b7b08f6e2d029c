// SPDX-License-Identifier: GPL-2.0
/*
 * The sysfs attributes that displays and chains have in common, and the store
 * callback for every attribute that is written under the output's lock.
 */

#include <linux/export.h>
#include <linux/sysfs.h>

#include "gnled-output.h"
#include "gnled-tokens.h"

#define GNLED_INTERVAL_MIN_MS	100

/**
 * gnled_attribute_store() - store callback of every struct gnled_attribute
 * @dev: the LED class device
 * @attr: the attribute, embedded in a struct gnled_attribute
 * @buf: the written data
 * @count: length of @buf
 *
 * Context: Process context. May sleep. Takes and releases the output's lock.
 * Return: @count, or an error from gnled_output_lock() or from the attribute's
 * apply callback.
 */
ssize_t gnled_attribute_store(struct device *dev, struct device_attribute *attr,
			      const char *buf, size_t count)
{
	struct gnled_output *out = gnled_output_of(dev);
	int ret;

	ret = gnled_output_lock(out);
	if (ret)
		return ret;

	ret = container_of(attr, struct gnled_attribute, dev)->apply(dev, buf, count);
	gnled_output_unlock(out);

	return ret ?: count;
}
EXPORT_SYMBOL_NS_GPL(gnled_attribute_store, GNLED);

/* Parses a time in milliseconds, for a feature that the value 0 disables. */
static int gnled_parse_interval(const char *buf, size_t count, u32 *ms)
{
	int ret;

	ret = gnled_parse_uint(buf, count, ms);
	if (ret)
		return ret;

	if (*ms && (*ms < GNLED_INTERVAL_MIN_MS || *ms > INT_MAX))
		return -ERANGE;

	return 0;
}

static ssize_t refresh_ms_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%u\n", READ_ONCE(gnled_output_of(dev)->refresh_ms));
}

static int refresh_ms_apply(struct device *dev, const char *buf, size_t count)
{
	u32 ms;
	int ret;

	ret = gnled_parse_interval(buf, count, &ms);
	if (ret)
		return ret;

	return gnled_output_set_refresh(gnled_output_of(dev), ms);
}
GNLED_ATTR_RW(refresh_ms);
EXPORT_SYMBOL_NS_GPL(gnled_attr_refresh_ms, GNLED);

static ssize_t timeout_ms_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%u\n", READ_ONCE(gnled_output_of(dev)->watchdog.timeout_ms));
}

static int timeout_ms_apply(struct device *dev, const char *buf, size_t count)
{
	u32 ms;
	int ret;

	ret = gnled_parse_interval(buf, count, &ms);
	if (ret)
		return ret;

	gnled_watchdog_set_timeout(&gnled_output_of(dev)->watchdog, ms);
	return 0;
}
GNLED_ATTR_RW(timeout_ms);
EXPORT_SYMBOL_NS_GPL(gnled_attr_timeout_ms, GNLED);

static ssize_t timed_out_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%d\n", READ_ONCE(gnled_output_of(dev)->watchdog.timed_out));
}

struct device_attribute gnled_attr_timed_out = __ATTR_RO(timed_out);
EXPORT_SYMBOL_NS_GPL(gnled_attr_timed_out, GNLED);
