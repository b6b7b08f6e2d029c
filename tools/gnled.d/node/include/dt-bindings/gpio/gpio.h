/* SPDX-License-Identifier: GPL-2.0 */
/* Board files use these GPIO flags if the system has no kernel headers. */
#define GPIO_ACTIVE_HIGH	0
#define GPIO_ACTIVE_LOW		1
#define GPIO_OPEN_DRAIN		6
#define GPIO_PULL_UP		16
#define GPIO_PULL_DOWN		32
