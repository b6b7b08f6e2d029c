/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The text part: pure functions from bytes to characters, to lit cells, to RAM.
 *
 * A character is what a text is made of, and a glyph is its dots on a matrix. A
 * cell is one digit, or one dot. Its parts are the bits of a number: a digit's
 * segments in the order of the kernel's fonts, and the two marks to its right.
 * A dot has one part.
 */
#ifndef GNLED_TEXT_H
#define GNLED_TEXT_H

#include <dt-bindings/leds/common.h>
#include <linux/bits.h>
#include <linux/types.h>

#include "../../core/gnled-compat.h"
#include "../../core/gnled-tokens.h"

/*
 * A character is its code point, in 16 bits to keep a long message small. Two
 * values that are no text serve otherwise: the surrogates stand for the glyphs of
 * higher code points, by their index, and one noncharacter for a dark colon.
 */
#define GNLED_ASCII		0x80
#define GNLED_DEGREE		0xb0
#define GNLED_INDEX_BASE	0xd800
#define GNLED_UNLIT_COLON	0xffff

#define GNLED_MESSAGE_MAX	1024

/**
 * struct gnled_string - the characters of a message
 * @chars: they stay the caller's
 * @count: how many
 * @space_is_colon: a blank where a digit has its colon takes no digit
 */
struct gnled_string {
	const u16 *chars;
	unsigned int count;
	bool space_is_colon;
};

/* Blanks follow the end of a string. */
static inline u16 gnled_char_at(const struct gnled_string *string, unsigned int i)
{
	return i < string->count ? string->chars[i] : ' ';
}

static inline bool gnled_is_numeral(u16 c)
{
	return c >= '0' && c <= '9';
}

static inline bool gnled_is_colon(u16 c)
{
	return c == ':' || c == GNLED_UNLIT_COLON;
}

static inline bool gnled_is_code_point(u32 code)
{
	return code <= 0x10ffff && (code < 0xd800 || code > 0xdfff);
}

/* builtin.c, font.c and glyphs.c: the glyphs of a matrix. */

#define GNLED_GLYPH_SIZE	16U
#define GNLED_GLYPHS_MAX	2048U	/* as many as there are surrogates */
#define GNLED_DEFINITION_MAX	(sizeof("U+10FFFF") + GNLED_GLYPH_SIZE * (GNLED_GLYPH_SIZE + 1))

/* Bit 0 of a column is its top dot. There is no padding, so glyphs compare as memory. */
struct gnled_glyph {
	u32 code;
	u16 width;
	u16 height;
	u16 columns[GNLED_GLYPH_SIZE];
};

/**
 * struct gnled_font - the glyphs of one matrix
 * @rows: of the matrix; no glyph has more
 * @custom: those that a script has defined, by rising code point
 * @count: how many
 * @numeral_width: of the widest numeral
 */
struct gnled_font {
	unsigned int rows;
	struct gnled_glyph *custom;
	unsigned int count;
	u16 numeral_width;
};

bool gnled_builtin_has(u32 code);
struct gnled_glyph gnled_builtin_glyph(u16 c, unsigned int rows);

unsigned int gnled_font_search(const struct gnled_font *font, u32 code);
int gnled_font_char(const struct gnled_font *font, u32 code);
struct gnled_glyph gnled_font_glyph(const struct gnled_font *font, u16 c);
void gnled_font_measure(struct gnled_font *font);

unsigned int gnled_glyphs_capacity(const struct gnled_font *font, struct gnled_text text);
int gnled_parse_glyphs(struct gnled_text text, struct gnled_font *font);
size_t gnled_print_glyph(const struct gnled_glyph *glyph, char *buf);

/* utf8.c: from bytes to characters. */

int gnled_decode_utf8(struct gnled_text *text);
size_t gnled_text_to_chars(struct gnled_text text, const struct gnled_font *font, u16 *chars);

/* segments.c: what one digit shows. */

/* On 16 segments, a and d are the left halves of their bars, and these the right. */
#define GNLED_SEG16_A2	14
#define GNLED_SEG16_D2	15

#define GNLED_DOT	BIT(0)
#define GNLED_POINT	BIT(16)
#define GNLED_COLON	BIT(17)
#define GNLED_MARKS	(GNLED_POINT | GNLED_COLON)

/**
 * struct gnled_digit - what a digit can show
 * @segments: its kind: 7, 14 or 16
 * @wired: the parts that it has an LED for
 * @led_parts: for each segment, all that its LED stands for; none if it has no LED
 */
struct gnled_digit {
	u8 segments;
	u32 wired;
	u16 led_parts[16];
};

/* The fonts of 7-segment digits, and of the others. */
struct gnled_maps {
	struct seg7_conversion_map seg7;
	struct seg14_conversion_map seg14;
};

/**
 * struct gnled_digit_content - what a digit makes of a string from one character on
 * @lit: its parts
 * @free_marks: the marks that it could still take
 * @defects: its characters that got a substitute or lack a segment
 * @next: the first character that it did not take
 */
struct gnled_digit_content {
	u32 lit;
	u32 free_marks;
	unsigned int defects;
	unsigned int next;
};

extern const struct seg7_conversion_map gnled_default_seg7;

void gnled_digit_add_led(struct gnled_digit *digit, u32 parts);
bool gnled_digit_can_show(const struct gnled_digit *digit, u32 parts);
u32 gnled_segments(const struct gnled_digit *digit, const struct gnled_maps *maps, u16 c);
struct gnled_digit_content gnled_fill_digit(const struct gnled_digit *digit,
					    const struct gnled_maps *maps,
					    const struct gnled_string *string, unsigned int first);

/* parse.c: colours and pictures, as scripts write them. */

#define GNLED_COLORS_MAX	8

/**
 * struct gnled_colors - the colours of a line, which each repeat its wiring
 * @count: how many; 0 for a line of one colour that has no name
 * @list: each one's LED_COLOR_ID_*, and how many grids further on its LEDs are
 */
struct gnled_colors {
	unsigned int count;
	struct gnled_color {
		u32 id;
		u32 offset;
	} list[GNLED_COLORS_MAX];
};

const char *gnled_color_name(u32 id);
int gnled_parse_colors(const struct gnled_colors *colors, const char *buf, size_t count);
int gnled_parse_ram(const char *buf, size_t count, u8 *ram, unsigned int grids);
int gnled_parse_bitmap(const char *buf, size_t count, unsigned int width, unsigned int height,
		       unsigned long *dots);

/* row.c, dots.c and layout.c: a string in its cells. They know nothing of the wiring. */

#define GNLED_NO_FIT	(-1)

enum gnled_align {
	GNLED_ALIGN_LEFT,
	GNLED_ALIGN_RIGHT,
	GNLED_ALIGN_CENTER,
};

enum gnled_scroll_mode {
	GNLED_SCROLL_WRAP,
	GNLED_SCROLL_GAP,
	GNLED_SCROLL_ONCE,
	GNLED_SCROLL_NEVER,
};

enum gnled_scroll_state {
	GNLED_STATIC,		/* a text that fits, dashes or a bitmap */
	GNLED_SCROLLING,
	GNLED_ENDED,		/* it has scrolled once */
};

/* The digits or columns from @start to before @end. */
struct gnled_window {
	unsigned int start;
	unsigned int end;
};

/* A character of a string, and on a matrix a column of its glyph. */
struct gnled_position {
	unsigned int index;
	unsigned int column;
};

/**
 * struct gnled_layout - a text and the cells that show it
 * @ops: how it is drawn
 * @width: the digits, or the columns of a matrix
 * @height: the rows of a matrix, or 0 for digits
 * @digits: what each digit can show; NULL for a matrix
 * @cells: the lit parts of each cell; a matrix has its rows from the top
 * @palette: the colours that it has LEDs of
 * @colors: a bit for each colour that they are drawn in
 * @hidden: none of them shows for now
 * @align: where text that fits goes
 * @mode: how text that does not fit moves
 * @maps: the fonts of digits
 * @font: that of a matrix
 * @string: the text
 * @has_bitmap: the cells show one in its place
 * @state: whether the text moves
 * @start: its first digit or column if it fits, or else GNLED_NO_FIT
 * @window: where it scrolls otherwise
 * @left_edge: what stands at the window's start
 * @pause_steps: the steps for which it is still to stay there
 * @passes: how often it has gone through
 */
struct gnled_layout {
	const struct gnled_layout_ops *ops;
	unsigned int width;
	unsigned int height;
	struct gnled_digit *digits;
	u32 *cells;
	struct gnled_colors palette;
	u32 colors;
	bool hidden;
	enum gnled_align align;
	enum gnled_scroll_mode mode;
	struct gnled_maps maps;
	struct gnled_font font;
	struct gnled_string string;
	bool has_bitmap;
	enum gnled_scroll_state state;
	int start;
	struct gnled_window window;
	struct gnled_position left_edge;
	unsigned int pause_steps;
	unsigned int passes;
};

/**
 * struct gnled_layout_ops - what differs between digits and a matrix
 * @draw_static: draw the text if it fits, and return its start or GNLED_NO_FIT.
 *	The layout's last start is kept if no other is better.
 * @draw_scrolled: draw it from the left edge, starting again after @period
 *	characters. If it does not start again, return whether its end is in view.
 * @draw_dashes: draw what stands for a text that is too long
 * @window: where the text can scroll
 * @next: the left edge one step on
 *
 * The cells are clear before each drawing.
 */
struct gnled_layout_ops {
	int (*draw_static)(struct gnled_layout *layout);
	bool (*draw_scrolled)(struct gnled_layout *layout, unsigned int period);
	void (*draw_dashes)(struct gnled_layout *layout);
	struct gnled_window (*window)(const struct gnled_layout *layout);
	struct gnled_position (*next)(const struct gnled_layout *layout);
};

extern const struct gnled_layout_ops gnled_row_ops;
extern const struct gnled_layout_ops gnled_dots_ops;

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

void gnled_layout_init(struct gnled_layout *layout, unsigned int width, unsigned int height);
bool gnled_layout_set_chars(struct gnled_layout *layout, u16 *chars, size_t count);
bool gnled_layout_set_text(struct gnled_layout *layout, u16 *chars, size_t count);
void gnled_layout_set_dots(struct gnled_layout *layout, const unsigned long *dots);
bool gnled_layout_redraw(struct gnled_layout *layout);
bool gnled_layout_rewind(struct gnled_layout *layout);
void gnled_layout_step(struct gnled_layout *layout);
unsigned int gnled_layout_num_chars(const struct gnled_layout *layout);

/* wiring.c: from cells to RAM bits. */

/**
 * struct gnled_wiring_entry - what the LED on one RAM bit shows
 * @layout: its line, or NULL
 * @parts: it is lit with any of these parts of the cell
 * @cell: its digit or dot
 * @color: it is lit only if the line is drawn in this colour
 * @icon: an icon lights it too
 * @displaced_point: a decimal point was also wired to it
 */
struct gnled_wiring_entry {
	const struct gnled_layout *layout;
	u32 parts;
	u16 cell;
	u8 color;
	bool icon:1;
	bool displaced_point:1;
};

/**
 * struct gnled_wiring - the table that every kind of board comes down to
 * @entries: one for each RAM bit
 * @bits: how many
 */
struct gnled_wiring {
	struct gnled_wiring_entry *entries;
	unsigned int bits;
};

int gnled_wiring_add(struct gnled_wiring *wiring, unsigned int bit,
		     struct gnled_wiring_entry entry);
int gnled_wiring_add_icon(struct gnled_wiring *wiring, unsigned int bit);
int gnled_wiring_resolve_points(struct gnled_wiring *wiring);
void gnled_wiring_rotate(struct gnled_wiring *wiring, struct gnled_layout *layout);
void gnled_wiring_finish(const struct gnled_wiring *wiring, struct gnled_layout *layout,
			 unsigned long *bits);
void gnled_wiring_render(const struct gnled_wiring *wiring, unsigned long *image);

#endif
