// SPDX-License-Identifier: GPL-2.0
/*
 * A simulated regulator that logs when it is switched on or off. A write to its
 * "brownout" attribute sends an under-voltage notification to its consumers.
 */

#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/property.h>
#include <linux/regulator/driver.h>
#include <linux/regulator/of_regulator.h>

#include "gnsim.h"

struct gnsim_supply {
	struct regulator_dev *rdev;
	u32 id;
	bool on;
};

static int gnsim_supply_switch(struct gnsim_supply *supply, bool on)
{
	supply->on = on;
	gnsim_log((struct gnsim_record){ gnsim_now(), GNSIM_SUPPLY, 0, supply->id, on },
		  NULL, NULL);
	return 0;
}

static int gnsim_supply_enable(struct regulator_dev *rdev)
{
	return gnsim_fails() ? -EIO : gnsim_supply_switch(rdev_get_drvdata(rdev), true);
}

static int gnsim_supply_disable(struct regulator_dev *rdev)
{
	return gnsim_supply_switch(rdev_get_drvdata(rdev), false);
}

static int gnsim_supply_is_enabled(struct regulator_dev *rdev)
{
	return ((struct gnsim_supply *)rdev_get_drvdata(rdev))->on;
}

static ssize_t brownout_store(struct device *dev, struct device_attribute *attr,
			      const char *buf, size_t count)
{
	struct gnsim_supply *supply = dev_get_drvdata(dev);

	regulator_notifier_call_chain(supply->rdev, REGULATOR_EVENT_UNDER_VOLTAGE, NULL);
	return count;
}
static DEVICE_ATTR_WO(brownout);

static struct attribute *gnsim_supply_attrs[] = {
	&dev_attr_brownout.attr,
	NULL
};
ATTRIBUTE_GROUPS(gnsim_supply);

static const struct regulator_ops gnsim_supply_ops = {
	.enable = gnsim_supply_enable,
	.disable = gnsim_supply_disable,
	.is_enabled = gnsim_supply_is_enabled,
};

static const struct regulator_desc gnsim_supply_desc = {
	.name = "gnsim-supply",
	.ops = &gnsim_supply_ops,
	.type = REGULATOR_VOLTAGE,
	.owner = THIS_MODULE,
};

static int gnsim_supply_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct regulator_config config = { .dev = dev, .of_node = dev->of_node };
	struct gnsim_supply *supply;

	supply = devm_kzalloc(dev, sizeof(*supply), GFP_KERNEL);
	if (!supply)
		return -ENOMEM;

	device_property_read_u32(dev, "gnled,id", &supply->id);
	platform_set_drvdata(pdev, supply);
	config.driver_data = supply;
	config.init_data = of_get_regulator_init_data(dev, dev->of_node, &gnsim_supply_desc);
	supply->rdev = devm_regulator_register(dev, &gnsim_supply_desc, &config);

	return PTR_ERR_OR_ZERO(supply->rdev);
}

static const struct of_device_id gnsim_supply_match[] = {
	{ .compatible = "gnled,sim-supply" },
	{ }
};

struct platform_driver gnsim_supply_driver = {
	.probe = gnsim_supply_probe,
	.driver = {
		.name = "gnsim-supply",
		.of_match_table = gnsim_supply_match,
		.dev_groups = gnsim_supply_groups,
	},
};
