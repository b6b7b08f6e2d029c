// SPDX-License-Identifier: GPL-2.0
/*
 * A fake driver for the output. Its callbacks and its supply write to one log,
 * so that a test can check the order of the calls.
 */

#include <linux/jiffies.h>

#include "output.h"

static struct gnled_fake_output *record_call(struct gnled_output *out, const char *call)
{
	struct gnled_fake_output *fake = container_of(out, struct gnled_fake_output, out);

	lockdep_assert_held(&out->lock);

	gnled_test_append(fake->log, ", ", "%s", call);
	return fake;
}

static int fake_send(struct gnled_output *out, bool all)
{
	return record_call(out, all ? "send all" : "send changes")->send_result;
}

static int fake_turn_off(struct gnled_output *out)
{
	struct gnled_fake_output *fake = record_call(out, "turn off");

	if (!fake->off_failures)
		return 0;

	fake->off_failures--;
	return -EIO;
}

static int fake_drive_low(struct gnled_output *out)
{
	record_call(out, "drive low");
	return 0;
}

static bool fake_expire(struct gnled_output *out)
{
	if (!gnled_watchdog_expire(&out->watchdog))
		return false;

	record_call(out, "discard");
	return true;
}

static const struct gnled_output_ops fake_ops = {
	.send = fake_send,
	.turn_off = fake_turn_off,
	.drive_low = fake_drive_low,
	.expire = fake_expire,
};

/*
 * Creates an output that is not yet started. Its device has @properties, which
 * may be NULL. The output uses the supply only if they include vdd-supply.
 */
struct gnled_fake_output *gnled_fake_output_create(struct kunit *test,
						   const struct property_entry *properties)
{
	struct gnled_fake_output *fake = gnled_test_zalloc(test, sizeof(*fake));
	const struct gnled_test_node node = { .properties = properties };
	struct device *dev;

	fake->log = gnled_test_string(test);
	fake->created = jiffies;

	dev = gnled_test_device(test, &node);
	if (device_property_present(dev, "vdd-supply"))
		fake->supply = gnled_fake_supply_create(test, dev, fake->log);

	KUNIT_ASSERT_EQ(test, devm_gnled_output_init(dev, &fake->out, &fake_ops), 0);
	gnled_test_pause_queue(test, &fake->out);

	return fake;
}

/* Creates an output and starts it, and then empties the log. */
struct gnled_fake_output *gnled_fake_output_start(struct kunit *test,
						  const struct property_entry *properties)
{
	struct gnled_fake_output *fake = gnled_fake_output_create(test, properties);

	KUNIT_ASSERT_EQ(test, devm_gnled_output_start(&fake->out), 0);
	fake->log[0] = '\0';

	return fake;
}

/*
 * Sends a change as a writing process does, and returns what that process would
 * get. The send callback returns @result, both now and in later calls.
 */
int gnled_fake_output_send(struct gnled_fake_output *fake, int result)
{
	int ret;

	fake->send_result = result;

	ret = gnled_output_lock(&fake->out);
	if (ret)
		return ret;

	ret = gnled_output_send(&fake->out);
	gnled_output_unlock(&fake->out);

	return ret;
}

/* Writes @value to one of the output's attributes. Returns 0 or the error code. */
int gnled_fake_output_write(struct kunit *test, struct gnled_fake_output *fake,
			    struct gnled_attribute *attr, const char *value)
{
	struct device *led = gnled_test_zalloc(test, sizeof(*led));

	/* The attribute belongs to an LED class device, and uses only that device's parent. */
	led->parent = fake->out.dev;

	return min_t(ssize_t, attr->dev.store(led, &attr->dev, value, strlen(value)), 0);
}

/* Returns the calls since the last call of this function, such as "power on, send all". */
const char *gnled_fake_take_calls(struct kunit *test, struct gnled_fake_output *fake)
{
	return gnled_test_take(test, fake->log);
}
