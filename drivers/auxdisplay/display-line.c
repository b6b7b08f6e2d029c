// SPDX-License-Identifier: GPL-2.0
/* Lays glyphs out in a line's cells: folding, alignment and scrolling. */

#include <linux/bits.h>
#include <linux/kernel.h>
#include <linux/string.h>

#include "display-font.h"
#include "display-line.h"
#include "display-parse.h"

#define GNLED_POINT		BIT(GNLED_SLOT_POINT)
#define GNLED_COLON		BIT(GNLED_SLOT_COLON)

#define GNLED_SEG7_DEGREE	(BIT(BIT_SEG7_A) | BIT(BIT_SEG7_B) | \
				 BIT(BIT_SEG7_F) | BIT(BIT_SEG7_G))
#define GNLED_SEG14_DEGREE	(GNLED_SEG7_DEGREE | BIT(BIT_SEG14_G2))

static const SEG7_DEFAULT_MAP(gnled_seg7);

void gnled_line_init(struct gnled_line *line)
{
	line->seg7 = gnled_seg7;
	gnled_default_seg14(&line->seg14);
}

static u32 gnled_segments(struct gnled_line *line, unsigned int cell, u8 glyph)
{
	if (gnled_cell_is_seg14(line, cell))
		return glyph == GNLED_DEGREE ? GNLED_SEG14_DEGREE :
					       map_to_seg14(&line->seg14, glyph);

	return glyph == GNLED_DEGREE ? GNLED_SEG7_DEGREE : map_to_seg7(&line->seg7, glyph);
}

static bool gnled_is_mark(u8 glyph)
{
	return glyph == '.' || glyph == ',' || glyph == ':';
}

/*
 * Fills one digit with the glyph at @i and the marks after it that the digit
 * can show. Returns the index of the first glyph left over.
 */
static unsigned int gnled_fill_digit(struct gnled_line *line, unsigned int cell,
				     unsigned int i)
{
	u32 spare = line->slots[cell] & (GNLED_POINT | GNLED_COLON);
	u8 glyph = line->glyphs[i++];
	u32 lit, mark;

	if (!gnled_is_mark(glyph))
		lit = gnled_segments(line, cell, glyph);
	else if (spare & GNLED_POINT && (i == 1 || gnled_is_mark(line->glyphs[i - 2])))
		lit = GNLED_POINT;	/* it leads or repeats */
	else
		lit = gnled_segments(line, cell, '_');

	/* The point of a "_" would make one digit of two dots. */
	if (gnled_is_mark(glyph))
		spare &= ~GNLED_POINT;

	for (; i < line->count && gnled_is_mark(line->glyphs[i]); i++) {
		mark = line->glyphs[i] == ':' && spare & GNLED_COLON ? GNLED_COLON : GNLED_POINT;
		if (!(spare & mark))
			break;
		spare &= ~mark;
		lit |= mark;
	}

	line->cells[cell] = lit;
	return i;
}

static void gnled_fill_column(struct gnled_line *line, unsigned int cell, u8 glyph,
			      unsigned int column)
{
	unsigned int top = max_t(int, line->height - GNLED_FONT_HEIGHT, 0) / 2;

	line->cells[cell] = gnled_font_column(glyph, column) << top;
}

/* A glyph on a matrix is followed by one blank column. */
static unsigned int gnled_advance(u8 glyph)
{
	return gnled_font_width(glyph) + 1;
}

/* Draws the text from @cell on. Returns the cells left over, or -1 if too few. */
static int gnled_place(struct gnled_line *line, unsigned int cell)
{
	unsigned int i = 0, column;

	memset(line->cells, 0, sizeof(line->cells));

	while (i < line->count) {
		if (!line->height) {
			if (cell == line->width)
				return -1;
			i = gnled_fill_digit(line, cell++, i);
			continue;
		}

		cell += i > 0;
		for (column = 0; column < gnled_font_width(line->glyphs[i]); column++) {
			if (cell >= line->width)
				return -1;
			gnled_fill_column(line, cell++, line->glyphs[i], column);
		}
		i++;
	}

	return line->width - cell;
}

/*
 * How many digits a text takes depends on where it starts, as not every digit
 * has a point or a colon. So try each start. Returns -1 if none fits.
 */
static int gnled_best_start(struct gnled_line *line)
{
	int start, rest, best = -1, best_skew = INT_MAX;

	for (start = 0; start < line->width; start++) {
		rest = gnled_place(line, start);
		if (rest < 0)
			continue;
		if (line->align == GNLED_ALIGN_LEFT)
			return start;
		if (line->align == GNLED_ALIGN_RIGHT || abs(start - rest) < best_skew) {
			best = start;
			best_skew = abs(start - rest);
		}
	}

	return best;
}

/* Fills one cell of a scrolling text and moves the position past it. */
static void gnled_fill_next(struct gnled_line *line, unsigned int cell, u16 *i, u8 *column)
{
	if (!line->height) {
		*i = gnled_fill_digit(line, cell, *i);
	} else {
		gnled_fill_column(line, cell, line->glyphs[*i], (*column)++);
		if (*column == gnled_advance(line->glyphs[*i])) {
			*column = 0;
			(*i)++;
		}
	}

	if (*i == line->count)
		*i = 0;
}

static void gnled_draw_scrolled(struct gnled_line *line)
{
	u8 column = line->shift;
	u16 i = line->first;
	unsigned int cell;

	for (cell = 0; cell < line->width; cell++)
		gnled_fill_next(line, cell, &i, &column);
}

/* Draws the text anew, after a change of font or alignment. */
void gnled_line_draw(struct gnled_line *line)
{
	int start = gnled_best_start(line);

	line->scrolls = start < 0;
	if (line->scrolls)
		gnled_draw_scrolled(line);
	else
		gnled_place(line, start);
}

/* Shows @glyphs from their start. They stay the caller's. */
void gnled_line_set_text(struct gnled_line *line, const u8 *glyphs, size_t count)
{
	line->glyphs = glyphs;
	line->count = count;
	line->first = 0;
	line->shift = 0;
	gnled_line_draw(line);
}

/* Moves a text that scrolls by one cell. */
void gnled_line_step(struct gnled_line *line)
{
	gnled_fill_next(line, 0, &line->first, &line->shift);
	gnled_draw_scrolled(line);
}

unsigned int gnled_line_num_chars(const struct gnled_line *line)
{
	return line->height ? (line->width + 1) / gnled_advance('0') : line->width;
}
