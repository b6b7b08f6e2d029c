/* SPDX-License-Identifier: GPL-2.0 */
#ifndef GNLED_BOARD_H
#define GNLED_BOARD_H

#include "../device/device.h"

int gnled_board_parse(struct gnled_display *display);

#endif
