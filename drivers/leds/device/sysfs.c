// SPDX-License-Identifier: GPL-2.0
/*
 * The sysfs attributes of a chain's main LED class device.
 * Documentation/ABI/testing/sysfs-class-led-ge1604n describes them.
 *
 * The *_apply() functions are called with the output's lock held. The *_show()
 * functions read a setting without that lock, so that they do not wait for the
 * bus. The exception is current_ma_show(), which takes the lock and performs
 * any scheduled send.
 */

#include <linux/sysfs.h>

#include "device.h"

static const char * const ge1604n_white_modes[] = {
	[GE1604N_WHITE_NONE] = "none",
	[GE1604N_WHITE_EXTRACT] = "extract",
};

static const char * const ge1604n_formats[] = {
	[GE1604N_FORMAT_RGBW] = "rgbw",
	[GE1604N_FORMAT_RGB] = "rgb",
	[GE1604N_FORMAT_RGBX] = "rgbx",
};

static const char * const ge1604n_stream_modes[] = {
	[GE1604N_STREAM_ALL] = "all",
	[GE1604N_STREAM_NEWEST] = "newest",
};

static const char * const ge1604n_framings[] = {
	[GE1604N_FRAMING_SIZE] = "size",
	[GE1604N_FRAMING_WRITE] = "write",
};

static struct ge1604n *ge1604n_of(struct device *dev)
{
	return container_of(gnled_output_of(dev), struct ge1604n, out);
}

static ssize_t pixels_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct ge1604n *chain = ge1604n_of(dev);
	int ret;

	ge1604n_picture_lock(chain);
	ret = ge1604n_print_pixels(buf, PAGE_SIZE, chain->picture.pixels, chain->picture.length);
	ge1604n_picture_unlock(chain);

	return ret;
}

static ssize_t pixels_store(struct device *dev, struct device_attribute *attr,
			    const char *buf, size_t count)
{
	struct ge1604n *chain = ge1604n_of(dev);
	ktime_t write_start = ktime_get();
	struct gnled_text text;
	int ret;

	ret = gnled_text_init(&text, buf, count);
	if (ret)
		return ret;

	ret = gnled_output_lock(&chain->out);
	if (ret)
		return ret;

	ge1604n_picture_lock(chain);
	ret = ge1604n_parse_pixels(text, chain->picture.pixels, chain->picture.length);
	if (!ret)
		gnled_watchdog_feed(&chain->out.watchdog);
	ge1604n_picture_unlock(chain);

	if (!ret) {
		ret = gnled_output_send(&chain->out);
		ge1604n_dither_note_write(chain, write_start);
	}
	gnled_output_unlock(&chain->out);

	return ret ?: count;
}
static DEVICE_ATTR_RW(pixels);

static ssize_t num_pixels_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%u\n", ge1604n_of(dev)->picture.length);
}
static DEVICE_ATTR_RO(num_pixels);

static ssize_t white_mode_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	enum ge1604n_white_mode mode = READ_ONCE(ge1604n_of(dev)->corrections.white_mode);

	return sysfs_emit(buf, "%s\n", ge1604n_white_modes[mode]);
}

static int white_mode_apply(struct device *dev, const char *buf, size_t count)
{
	struct ge1604n *chain = ge1604n_of(dev);
	int mode;

	mode = gnled_parse_choice(buf, count, ge1604n_white_modes, ARRAY_SIZE(ge1604n_white_modes));
	if (mode < 0)
		return mode;

	WRITE_ONCE(chain->corrections.white_mode, mode);
	return gnled_output_send(&chain->out);
}
static GNLED_ATTR_RW(white_mode);

static ssize_t white_color_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	union ge1604n_pixel color;

	color.word = READ_ONCE(ge1604n_of(dev)->corrections.white_color.word);

	return sysfs_emit(buf, "%u %u %u\n", color.channel[GE1604N_RED],
			  color.channel[GE1604N_GREEN], color.channel[GE1604N_BLUE]);
}

static int white_color_apply(struct device *dev, const char *buf, size_t count)
{
	struct ge1604n *chain = ge1604n_of(dev);
	union ge1604n_pixel color;
	int ret;

	ret = ge1604n_parse_channels(buf, count, GE1604N_WHITE, &color);
	if (ret)
		return ret;

	/* Reject 0 0 0, with which even a dark pixel would light the white LED fully. */
	if (!color.word)
		return -EINVAL;

	WRITE_ONCE(chain->corrections.white_color.word, color.word);
	return gnled_output_send(&chain->out);
}
static GNLED_ATTR_RW(white_color);

static ssize_t gamma_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	unsigned int gamma = READ_ONCE(ge1604n_of(dev)->corrections.gamma);
	unsigned int fraction = gamma % GE1604N_GAMMA_ONE;
	int decimals;

	/* Omit trailing zeros, but print at least one decimal. */
	for (decimals = 3; decimals > 1 && !(fraction % 10); decimals--)
		fraction /= 10;

	return sysfs_emit(buf, "%u.%0*u\n", gamma / GE1604N_GAMMA_ONE, decimals, fraction);
}

static int gamma_apply(struct device *dev, const char *buf, size_t count)
{
	struct ge1604n *chain = ge1604n_of(dev);
	int gamma;

	gamma = ge1604n_parse_gamma(buf, count);
	if (gamma < 0)
		return gamma;

	WRITE_ONCE(chain->corrections.gamma, gamma);
	return gnled_output_send(&chain->out);
}
static GNLED_ATTR_RW(gamma);

static ssize_t color_balance_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	union ge1604n_pixel balance;

	balance.word = READ_ONCE(ge1604n_of(dev)->corrections.balance.word);

	return sysfs_emit(buf, "%u %u %u %u\n",
			  balance.channel[GE1604N_RED], balance.channel[GE1604N_GREEN],
			  balance.channel[GE1604N_BLUE], balance.channel[GE1604N_WHITE]);
}

static int color_balance_apply(struct device *dev, const char *buf, size_t count)
{
	struct ge1604n *chain = ge1604n_of(dev);
	union ge1604n_pixel balance;
	int ret;

	ret = ge1604n_parse_channels(buf, count, GE1604N_CHANNELS, &balance);
	if (ret)
		return ret;

	WRITE_ONCE(chain->corrections.balance.word, balance.word);
	return gnled_output_send(&chain->out);
}
static GNLED_ATTR_RW(color_balance);

static ssize_t current_limit_ma_show(struct device *dev, struct device_attribute *attr,
				     char *buf)
{
	return sysfs_emit(buf, "%u\n", READ_ONCE(ge1604n_of(dev)->corrections.limit_ma));
}

static int current_limit_ma_apply(struct device *dev, const char *buf, size_t count)
{
	struct ge1604n *chain = ge1604n_of(dev);
	u32 limit_ma;
	int ret;

	ret = gnled_parse_uint(buf, count, &limit_ma);
	if (ret)
		return ret;

	WRITE_ONCE(chain->corrections.limit_ma, limit_ma);
	return gnled_output_send(&chain->out);
}
static GNLED_ATTR_RW(current_limit_ma);

static ssize_t dither_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%d\n", READ_ONCE(ge1604n_of(dev)->corrections.dither));
}

static int dither_apply(struct device *dev, const char *buf, size_t count)
{
	struct ge1604n *chain = ge1604n_of(dev);
	u32 dither;
	int ret;

	ret = gnled_parse_uint(buf, count, &dither);
	if (ret)
		return ret;

	if (dither > 1)
		return -EINVAL;

	WRITE_ONCE(chain->corrections.dither, dither);
	return gnled_output_send(&chain->out);
}
static GNLED_ATTR_RW(dither);

static ssize_t current_ma_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct ge1604n *chain = ge1604n_of(dev);
	unsigned int ma;
	int ret;

	ret = gnled_output_lock(&chain->out);
	if (ret)
		return ret;

	/* Include a brightness change that is scheduled but not yet sent. */
	gnled_output_flush(&chain->out);
	ma = max(ge1604n_current_ma(chain->enc.shown, chain->enc.chips), chain->stuck_ma);
	gnled_output_unlock(&chain->out);

	return sysfs_emit(buf, "%u\n", ma);
}
static DEVICE_ATTR_RO(current_ma);

static ssize_t stream_format_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	enum ge1604n_format format = READ_ONCE(ge1604n_of(dev)->stream_format);

	return sysfs_emit(buf, "%s\n", ge1604n_formats[format]);
}

static ssize_t stream_format_store(struct device *dev, struct device_attribute *attr,
				   const char *buf, size_t count)
{
	int format;

	format = gnled_parse_choice(buf, count, ge1604n_formats, ARRAY_SIZE(ge1604n_formats));
	if (format < 0)
		return format;

	WRITE_ONCE(ge1604n_of(dev)->stream_format, format);
	return count;
}
static DEVICE_ATTR_RW(stream_format);

static ssize_t stream_framing_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	enum ge1604n_stream_framing framing = READ_ONCE(ge1604n_of(dev)->stream_framing);

	return sysfs_emit(buf, "%s\n", ge1604n_framings[framing]);
}

static ssize_t stream_framing_store(struct device *dev, struct device_attribute *attr,
				    const char *buf, size_t count)
{
	int framing;

	framing = gnled_parse_choice(buf, count, ge1604n_framings, ARRAY_SIZE(ge1604n_framings));
	if (framing < 0)
		return framing;

	WRITE_ONCE(ge1604n_of(dev)->stream_framing, framing);
	return count;
}
static DEVICE_ATTR_RW(stream_framing);

static ssize_t stream_mode_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	enum ge1604n_stream_mode mode = READ_ONCE(ge1604n_of(dev)->stream_mode);

	return sysfs_emit(buf, "%s\n", ge1604n_stream_modes[mode]);
}

static ssize_t stream_mode_store(struct device *dev, struct device_attribute *attr,
				 const char *buf, size_t count)
{
	int mode;

	mode = gnled_parse_choice(buf, count, ge1604n_stream_modes,
				  ARRAY_SIZE(ge1604n_stream_modes));
	if (mode < 0)
		return mode;

	WRITE_ONCE(ge1604n_of(dev)->stream_mode, mode);
	return count;
}
static DEVICE_ATTR_RW(stream_mode);

static ssize_t slow_frames_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%lu\n", READ_ONCE(ge1604n_of(dev)->bus.slow_frames));
}
static DEVICE_ATTR_RO(slow_frames);

static ssize_t spi_rate_hz_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%u\n", ge1604n_of(dev)->bus.timing.hz);
}
static DEVICE_ATTR_RO(spi_rate_hz);

static ssize_t spi_rate_reported_show(struct device *dev, struct device_attribute *attr,
				      char *buf)
{
	return sysfs_emit(buf, "%d\n", ge1604n_of(dev)->bus.rate_reported);
}
static DEVICE_ATTR_RO(spi_rate_reported);

static ssize_t t0h_ns_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	const struct ge1604n_timing *timing = &ge1604n_of(dev)->bus.timing;

	return sysfs_emit(buf, "%u\n", ge1604n_timing_ns(timing, timing->high0));
}
static DEVICE_ATTR_RO(t0h_ns);

static ssize_t t1h_ns_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	const struct ge1604n_timing *timing = &ge1604n_of(dev)->bus.timing;

	return sysfs_emit(buf, "%u\n", ge1604n_timing_ns(timing, timing->high1));
}
static DEVICE_ATTR_RO(t1h_ns);

static ssize_t period_ns_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	const struct ge1604n_timing *timing = &ge1604n_of(dev)->bus.timing;

	return sysfs_emit(buf, "%u\n", ge1604n_timing_ns(timing, timing->bits));
}
static DEVICE_ATTR_RO(period_ns);

static struct attribute *ge1604n_attrs[] = {
	&dev_attr_pixels.attr,
	&dev_attr_num_pixels.attr,
	&gnled_attr_white_mode.dev.attr,
	&gnled_attr_white_color.dev.attr,
	&gnled_attr_gamma.dev.attr,
	&gnled_attr_color_balance.dev.attr,
	&gnled_attr_current_limit_ma.dev.attr,
	&gnled_attr_dither.dev.attr,
	&dev_attr_current_ma.attr,
	&dev_attr_stream_format.attr,
	&dev_attr_stream_framing.attr,
	&dev_attr_stream_mode.attr,
	&dev_attr_slow_frames.attr,
	&dev_attr_spi_rate_hz.attr,
	&dev_attr_spi_rate_reported.attr,
	&dev_attr_t0h_ns.attr,
	&dev_attr_t1h_ns.attr,
	&dev_attr_period_ns.attr,
	&gnled_attr_refresh_ms.dev.attr,
	&gnled_attr_timeout_ms.dev.attr,
	&gnled_attr_timed_out.attr,
	NULL
};

static const struct attribute_group ge1604n_group = {
	.attrs = ge1604n_attrs,
};

const struct attribute_group *ge1604n_groups[] = {
	&ge1604n_group,
	NULL
};
