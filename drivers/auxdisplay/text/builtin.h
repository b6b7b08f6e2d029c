/* SPDX-License-Identifier: GPL-2.0 */
#ifndef GNLED_FONT_H
#define GNLED_FONT_H

#include <linux/types.h>

#define GNLED_FONT_HEIGHT	8

unsigned int gnled_font_width(u8 glyph);
unsigned int gnled_font_advance(u8 glyph);
u8 gnled_font_column(u8 glyph, unsigned int column);

#endif
