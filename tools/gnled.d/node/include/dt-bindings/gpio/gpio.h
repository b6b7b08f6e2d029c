/* SPDX-License-Identifier: GPL-2.0 */
/* The GPIO flags, for a board file that is read where no kernel headers are. */
#define GPIO_ACTIVE_HIGH	0
#define GPIO_ACTIVE_LOW		1
#define GPIO_OPEN_DRAIN		6
#define GPIO_PULL_UP		16
#define GPIO_PULL_DOWN		32
