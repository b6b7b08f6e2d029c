/* SPDX-License-Identifier: GPL-2.0 */
/* A fake power supply that a driver can switch on and off. */
#ifndef GNLED_FAKE_SUPPLY_H
#define GNLED_FAKE_SUPPLY_H

#include <linux/regulator/driver.h>

#include "../helpers/helpers.h"

/**
 * struct gnled_fake_supply - the power supply
 * @regulator: the regulator that is registered with the regulator core
 * @log: a string to which "power on" or "power off" is appended at each switch
 * @enabled: true while the supply is on
 * @error: the test sets this to make switching on fail with that error code
 */
struct gnled_fake_supply {
	struct regulator_dev *regulator;
	char *log;
	bool enabled;
	int error;
};

struct gnled_fake_supply *gnled_fake_supply_create(struct kunit *test, struct device *consumer,
						   char *log);

#endif
