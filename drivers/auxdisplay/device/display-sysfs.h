/* SPDX-License-Identifier: GPL-2.0 */
#ifndef GNLED_SYSFS_H
#define GNLED_SYSFS_H

#include "device.h"

const struct attribute_group **gnled_led_groups(const struct gnled_led *led);

#endif
