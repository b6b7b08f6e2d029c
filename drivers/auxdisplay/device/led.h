/* SPDX-License-Identifier: GPL-2.0 */
#ifndef GNLED_LED_H
#define GNLED_LED_H

#include "device.h"

int gnled_led_init_main(struct gnled_display *display);
struct gnled_led *gnled_led_alloc(struct gnled_display *display, struct fwnode_handle *node,
				  bool on);

#endif
