/* SPDX-License-Identifier: GPL-2.0 */
#ifndef GNLED_MATRIX_H
#define GNLED_MATRIX_H

#include "../device/device.h"

int gnled_matrix_parse(struct gnled_led *led, struct fwnode_handle *node);

#endif
