/* SPDX-License-Identifier: GPL-2.0 */
/* Creates the lines on which the fuzz targets draw. Include fuzz.h first. */

#include "auxdisplay/text/text.h"

/*
 * Builds a matrix or a row of digits from @params. The digits have a mixture of
 * types, missing segments and marks.
 */
static void init_layout(struct gnled_layout *layout, u32 params)
{
	unsigned int i, bit;
	u32 wired;

	gnled_layout_init(layout, params % 37 + 1, params & BIT(8) ? (params >> 9) % 16 + 1 : 0);
	layout->align = (params >> 13) % 3;
	layout->mode = (params >> 5) % 4;
	layout->cells = calloc(gnled_layout_size(layout), sizeof(*layout->cells));
	if (!gnled_layout_is_matrix(layout))
		layout->digits = calloc(layout->width, sizeof(*layout->digits));

	for (i = 0; layout->digits && i < layout->width; i++) {
		layout->digits[i].segments = params >> i % 32 & 1 ? 14 + 2 * (i % 2) : 7;
		wired = params >> (i + 7) % 32 & 1 ? U32_MAX : params >> i % 16;
		wired &= BIT(layout->digits[i].segments) - 1;
		wired |= (params >> (16 + i % 14) & 3) * GNLED_POINT;
		for (bit = 0; bit < 32; bit++)
			gnled_digit_add_led(&layout->digits[i], wired & BIT(bit));
	}
}

static void free_layout(struct gnled_layout *layout)
{
	free(layout->digits);
	free(layout->cells);
}

/* The driver rejects a longer message, so the text layer never receives one. */
static struct gnled_text limit_message(struct gnled_text text)
{
	text.len = min_t(size_t, text.len, GNLED_MESSAGE_MAX);
	return text;
}
