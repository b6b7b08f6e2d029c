/* SPDX-License-Identifier: GPL-2.0 */
#ifndef GNLED_DISPLAY_LINE_H
#define GNLED_DISPLAY_LINE_H

#include <linux/map_to_7segment.h>
#include <linux/types.h>

#include "../core/gnled-compat.h"

/* 128 LEDs make at most 18 digits. */
#define GNLED_CELLS_MAX		18

/*
 * A cell is a digit, or a column of a matrix. Its slots are bits: first the
 * segments in the order of the kernel's font tables, or the rows from the top.
 */
#define GNLED_SLOT_POINT	16
#define GNLED_SLOT_COLON	17

enum gnled_align {
	GNLED_ALIGN_LEFT,
	GNLED_ALIGN_RIGHT,
	GNLED_ALIGN_CENTER,
};

/**
 * struct gnled_line - a row of cells and the text in it; knows no wiring
 * @width: the number of cells
 * @height: the rows of a matrix, or 0 for digits
 * @slots: the slots that each cell has an LED for
 * @align: where text that fits goes
 * @seg7: the font of 7-segment digits
 * @seg14: the font of 14-segment digits
 * @glyphs: the text
 * @count: its length
 * @first: the glyph at the left edge while it scrolls
 * @shift: the columns of that glyph that have left a matrix
 * @scrolls: the text does not fit
 * @cells: the slots that are lit
 */
struct gnled_line {
	u8 width;
	u8 height;
	u32 slots[GNLED_CELLS_MAX];
	enum gnled_align align;
	struct seg7_conversion_map seg7;
	struct seg14_conversion_map seg14;
	const u8 *glyphs;
	u16 count;
	u16 first;
	u8 shift;
	bool scrolls;
	u32 cells[GNLED_CELLS_MAX];
};

static inline bool gnled_cell_is_seg14(const struct gnled_line *line, unsigned int cell)
{
	return line->slots[cell] & (1 << BIT_SEG14_M);
}

void gnled_line_init(struct gnled_line *line);
void gnled_line_set_text(struct gnled_line *line, const u8 *glyphs, size_t count);
void gnled_line_draw(struct gnled_line *line);
void gnled_line_step(struct gnled_line *line);
unsigned int gnled_line_num_chars(const struct gnled_line *line);

#endif
