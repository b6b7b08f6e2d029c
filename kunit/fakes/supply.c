// SPDX-License-Identifier: GPL-2.0
/* A fake regulator that records when it is switched on and off. */

#include <linux/regulator/machine.h>

#include "supply.h"

static int fake_supply_enable(struct regulator_dev *regulator)
{
	struct gnled_fake_supply *supply = rdev_get_drvdata(regulator);

	if (supply->error)
		return supply->error;

	supply->enabled = true;
	gnled_test_append(supply->log, ", ", "power on");
	return 0;
}

static int fake_supply_disable(struct regulator_dev *regulator)
{
	struct gnled_fake_supply *supply = rdev_get_drvdata(regulator);

	supply->enabled = false;
	gnled_test_append(supply->log, ", ", "power off");
	return 0;
}

static int fake_supply_is_enabled(struct regulator_dev *regulator)
{
	struct gnled_fake_supply *supply = rdev_get_drvdata(regulator);

	return supply->enabled;
}

static const struct regulator_ops fake_supply_ops = {
	.enable = fake_supply_enable,
	.disable = fake_supply_disable,
	.is_enabled = fake_supply_is_enabled,
};

static const struct regulator_desc fake_supply_desc = {
	.name = "gnled-fake-supply",
	.type = REGULATOR_VOLTAGE,
	.owner = THIS_MODULE,
	.ops = &fake_supply_ops,
};

/*
 * Registers the "vdd" supply of @consumer, as a managed resource of that
 * device. @log must come from gnled_test_string().
 *
 * The regulator core rejects a consumer with a long name. KUnit names a device
 * after its test, so the name of a test with a supply is limited to 55
 * characters.
 */
struct gnled_fake_supply *gnled_fake_supply_create(struct kunit *test, struct device *consumer,
						   char *log)
{
	struct gnled_fake_supply *supply = devm_kzalloc(consumer, sizeof(*supply), GFP_KERNEL);
	struct regulator_consumer_supply mapping = REGULATOR_SUPPLY("vdd", dev_name(consumer));
	struct regulator_init_data init = {
		.constraints.valid_ops_mask = REGULATOR_CHANGE_STATUS,
		.consumer_supplies = &mapping,
		.num_consumer_supplies = 1,
	};
	struct regulator_config config = {
		.dev = consumer,
		.init_data = &init,
		.driver_data = supply,
	};

	KUNIT_ASSERT_NOT_NULL(test, supply);
	supply->log = log;
	supply->regulator = devm_regulator_register(consumer, &fake_supply_desc, &config);
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, supply->regulator);

	return supply;
}
