/* SPDX-License-Identifier: GPL-2.0 */
#ifndef GNLED_DISPLAY_PARSE_H
#define GNLED_DISPLAY_PARSE_H

#include "../core/gnled-words.h"

#define GNLED_MESSAGE_MAX	1024

/* A glyph is an ASCII code, or this. */
#define GNLED_DEGREE		0x80

size_t gnled_parse_message(struct gnled_text text, u8 *glyphs);
int gnled_parse_ram(struct gnled_text text, u8 *ram);
int gnled_parse_bitmap(struct gnled_text text, unsigned int width,
		       unsigned int height, u32 *columns);

#endif
