/* SPDX-License-Identifier: GPL-2.0 */
#ifndef GNLED_LINE_SYSFS_H
#define GNLED_LINE_SYSFS_H

#include <linux/sysfs.h>

extern const struct attribute_group gnled_line_group;

#endif
