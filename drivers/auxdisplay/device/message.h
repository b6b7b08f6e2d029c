/* SPDX-License-Identifier: GPL-2.0 */
#ifndef GNLED_MESSAGE_H
#define GNLED_MESSAGE_H

#include <linux/sysfs.h>

extern const struct attribute_group gnled_message_group;

#endif
