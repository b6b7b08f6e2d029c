/* SPDX-License-Identifier: GPL-2.0 */
#ifndef GNLED_PARSE_H
#define GNLED_PARSE_H

#include <linux/types.h>

int gnled_parse_ram(const char *buf, size_t count, u8 *ram, unsigned int grids);
int gnled_parse_bitmap(const char *buf, size_t count, unsigned int width, unsigned int height,
		       unsigned long *dots);

#endif
