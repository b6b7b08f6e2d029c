/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A layout puts a text into cells, and knows nothing of the wiring. A cell is
 * one digit, or one dot of a matrix. Its parts are the bits of a number: a
 * digit's segments in the order of the kernel's fonts, and the two marks to its
 * right. A dot has one part.
 */
#ifndef GNLED_LAYOUT_H
#define GNLED_LAYOUT_H

#include <linux/bits.h>
#include <linux/map_to_7segment.h>
#include <linux/types.h>

#include "../../core/gnled-compat.h"

/* On 16 segments, a and d are the left halves of their bars, and these the right. */
#define GNLED_SEG16_A2	14
#define GNLED_SEG16_D2	15

#define GNLED_DOT	BIT(0)
#define GNLED_POINT	BIT(16)
#define GNLED_COLON	BIT(17)
#define GNLED_MARKS	(GNLED_POINT | GNLED_COLON)

enum gnled_align {
	GNLED_ALIGN_LEFT,
	GNLED_ALIGN_RIGHT,
	GNLED_ALIGN_CENTER,
};

enum gnled_scroll_mode {
	GNLED_SCROLL_WRAP,
	GNLED_SCROLL_GAP,
	GNLED_SCROLL_ONCE,
};

/**
 * struct gnled_digit - what a digit can show
 * @segments: its kind: 7, 14 or 16
 * @wired: the parts that it has an LED for
 */
struct gnled_digit {
	u8 segments;
	u32 wired;
};

/**
 * struct gnled_position - a place in a text
 * @glyph: the index of a glyph
 * @column: on a matrix, a column of that glyph
 */
struct gnled_position {
	unsigned int glyph;
	unsigned int column;
};

/**
 * struct gnled_layout - a text and the cells that show it
 * @width: the digits, or the columns of a matrix
 * @height: the rows of a matrix, or 0 for digits
 * @digits: what each digit can show; NULL for a matrix
 * @cells: the lit parts of each cell; a matrix has its rows from the top
 * @colors: a bit for each colour that they are drawn in
 * @hidden: none of them shows for now
 * @align: where text that fits goes
 * @mode: how text that does not fit moves
 * @seg7: the font of 7-segment digits
 * @seg14: the font of the others
 * @glyphs: the text
 * @count: its length
 * @blank_is_colon: a blank where a digit has its colon takes no digit
 * @scrolls: the text does not fit, and has steps left to take
 * @left_edge: what stands there if it does not fit
 * @rest: the steps for which it is still to stay there
 * @passes: how often it has gone through
 */
struct gnled_layout {
	unsigned int width;
	unsigned int height;
	struct gnled_digit *digits;
	u32 *cells;
	u32 colors;
	bool hidden;
	enum gnled_align align;
	enum gnled_scroll_mode mode;
	struct seg7_conversion_map seg7;
	struct seg14_conversion_map seg14;
	const u8 *glyphs;
	unsigned int count;
	bool blank_is_colon;
	bool scrolls;
	struct gnled_position left_edge;
	unsigned int rest;
	unsigned int passes;
};

static inline bool gnled_layout_is_matrix(const struct gnled_layout *layout)
{
	return layout->height;
}

/* The number of cells. */
static inline unsigned int gnled_layout_size(const struct gnled_layout *layout)
{
	if (gnled_layout_is_matrix(layout))
		return layout->width * layout->height;

	return layout->width;
}

extern const struct seg7_conversion_map gnled_default_seg7;

void gnled_layout_init(struct gnled_layout *layout, unsigned int width, unsigned int height);
void gnled_layout_set_text(struct gnled_layout *layout, const u8 *glyphs, size_t count);
void gnled_layout_set_dots(struct gnled_layout *layout, const unsigned long *dots);
bool gnled_layout_draw(struct gnled_layout *layout);
void gnled_layout_rewind(struct gnled_layout *layout);
void gnled_layout_step(struct gnled_layout *layout);
unsigned int gnled_layout_num_chars(const struct gnled_layout *layout);

#endif
