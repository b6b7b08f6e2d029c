/* SPDX-License-Identifier: GPL-2.0 */
/* A glyph is a character that the fonts have: an ASCII code, or the degree sign. */
#ifndef GNLED_GLYPHS_H
#define GNLED_GLYPHS_H

#include "../../core/gnled-words.h"

#define GNLED_DEGREE	0x80

size_t gnled_text_to_glyphs(struct gnled_text text, u8 *glyphs);

#endif
