/* SPDX-License-Identifier: GPL-2.0 */
#ifndef GNLED_PICTURE_H
#define GNLED_PICTURE_H

#include "device.h"

/* All of these need the output's lock. */
void gnled_picture_compose(struct gnled_display *display, u8 *ram);
void gnled_picture_set_raw(struct gnled_display *display, const u8 *ram, unsigned int len);
void gnled_picture_drop_raw(struct gnled_led *led);

#endif
