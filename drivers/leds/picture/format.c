// SPDX-License-Identifier: GPL-2.0
/* Converts between the picture and the frames of the stream device. */

#include <linux/string.h>

#include "picture.h"

/* The size of a pixel. */
unsigned int ge1604n_format_bytes(enum ge1604n_format format)
{
	if (format == GE1604N_FORMAT_RGB)
		return 3;

	return 4;
}

/* Paints the bytes of @frame from @start to before @end, which may cut a pixel. */
void ge1604n_format_paint(enum ge1604n_format format, union ge1604n_pixel *pixels,
			  const u8 *frame, unsigned int start, unsigned int end)
{
	unsigned int bytes = ge1604n_format_bytes(format);
	union ge1604n_pixel *pixel = &pixels[start / bytes];
	unsigned int pos, channel = start % bytes;

	if (format == GE1604N_FORMAT_RGBW) {
		memcpy((u8 *)pixels + start, frame + start, end - start);
		return;
	}

	for (pos = start; pos < end; pos++) {
		pixel->channel[channel] = frame[pos];
		pixel->channel[GE1604N_WHITE] = 0;

		if (++channel == bytes) {
			channel = 0;
			pixel++;
		}
	}
}

void ge1604n_format_read(enum ge1604n_format format, u8 *frame,
			 const union ge1604n_pixel *pixels, unsigned int length)
{
	unsigned int i, bytes = ge1604n_format_bytes(format);
	union ge1604n_pixel pixel;

	for (i = 0; i < length; i++) {
		pixel = pixels[i];
		if (format != GE1604N_FORMAT_RGBW)
			pixel.channel[GE1604N_WHITE] = 0;

		memcpy(frame + i * bytes, pixel.channel, bytes);
	}
}
