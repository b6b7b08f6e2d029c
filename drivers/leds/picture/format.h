/* SPDX-License-Identifier: GPL-2.0 */
#ifndef GE1604N_FORMAT_H
#define GE1604N_FORMAT_H

#include "pixel.h"

/* What a pixel is on the stream device. */
enum ge1604n_format {
	GE1604N_FORMAT_RGBW,
	GE1604N_FORMAT_RGB,
	GE1604N_FORMAT_RGBX,
};

unsigned int ge1604n_format_bytes(enum ge1604n_format format);
void ge1604n_format_paint(enum ge1604n_format format, union ge1604n_pixel *picture,
			  const u8 *frame, unsigned int start, unsigned int end);
void ge1604n_format_read(enum ge1604n_format format, u8 *frame,
			 const union ge1604n_pixel *picture, unsigned int length);

#endif
