// SPDX-License-Identifier: GPL-2.0
/* Converts between the picture and the pixel formats of the stream device. */

#include <linux/string.h>

#include "picture.h"

/**
 * ge1604n_format_bytes() - get the size of one pixel in a stream frame
 * @format: the pixel format
 *
 * Context: Any context.
 * Return: the number of bytes per pixel.
 */
unsigned int ge1604n_format_bytes(enum ge1604n_format format)
{
	if (format == GE1604N_FORMAT_RGB)
		return 3;

	return 4;
}
EXPORT_SYMBOL_IF_KUNIT(ge1604n_format_bytes);

/**
 * ge1604n_format_paint() - copy part of a stream frame into the picture
 * @format: pixel format of @frame
 * @pixels: the picture's pixels
 * @frame: the whole frame
 * @start: offset of the first byte to copy
 * @end: offset after the last byte to copy
 *
 * The range may start or end inside a pixel. In a format without a white
 * channel, white is set to 0 in every pixel that the range touches.
 *
 * Context: Any context.
 */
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
EXPORT_SYMBOL_IF_KUNIT(ge1604n_format_paint);

/**
 * ge1604n_format_read() - convert the picture to a stream frame
 * @format: pixel format of @frame
 * @frame: buffer for @length pixels. The unused byte of the rgbx format is set
 *	to 0.
 * @pixels: the picture's pixels
 * @length: number of pixels
 *
 * Context: Any context.
 */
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
EXPORT_SYMBOL_IF_KUNIT(ge1604n_format_read);
