/* SPDX-License-Identifier: GPL-2.0 */
#ifndef GNLED_DIGITS_H
#define GNLED_DIGITS_H

#include "../device/device.h"

int gnled_digits_parse(struct gnled_led *led, struct fwnode_handle *node);

#endif
