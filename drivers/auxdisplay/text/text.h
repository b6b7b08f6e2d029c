/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The text layer converts a message into bits of display RAM. It also parses
 * the values that user space writes to a display's attributes.
 *
 * A message is converted in three steps:
 *
 * - utf8.c decodes the bytes into a string of characters.
 * - layout.c draws the string into the cells of a line. It uses row.c for a row
 *   of digits and dots.c for a dot matrix.
 * - wiring.c maps the cells to RAM bits.
 *
 * A cell is one digit, or one dot of a matrix. A part is an element of a cell
 * that can be lit, and the value of a cell is a bit mask of its lit parts. The
 * parts of a digit are its segments, in the bit order of the kernel's segment
 * fonts, and its marks. A mark is the decimal point or the colon to the right
 * of the digit. A dot has only one part. A glyph is the pattern of dots that
 * shows a character on a matrix. A numeral is one of the characters 0 to 9,
 * whereas a digit is a position on the display.
 *
 * The functions in this layer do not sleep, allocate memory, take locks or use
 * a device, so the tests can also build them as a host program. The caller must
 * serialise access to the structures. The driver uses the output's lock for
 * that.
 */
#ifndef GNLED_TEXT_H
#define GNLED_TEXT_H

#include <dt-bindings/leds/common.h>
#include <linux/bitops.h>
#include <linux/types.h>

#include "../../core/gnled-compat.h"
#include "../../core/gnled-tokens.h"

/*
 * A character is stored as its Unicode code point, in 16 bits to save memory on
 * long messages. Three kinds of value that never occur in valid text have a
 * special meaning:
 *
 * - GNLED_INDEX_BASE + n, in the range of the surrogates, is the font's custom
 *   glyph number n. Only characters above U+FFFF, which do not fit in 16 bits,
 *   and U+FFFE and U+FFFF themselves are stored in this way.
 * - GNLED_UNKNOWN replaces a character that the font lacks. It is drawn as a
 *   space, but unlike a space, it is never taken for a colon that is off.
 * - GNLED_UNLIT_COLON is a colon that is switched off. It occupies the same
 *   space as a colon, so that the text does not move when the colon blinks.
 */
#define GNLED_ASCII		0x80
#define GNLED_DEGREE		0xb0
#define GNLED_INDEX_BASE	0xd800
#define GNLED_UNKNOWN		0xfffe
#define GNLED_UNLIT_COLON	0xffff

#define GNLED_MESSAGE_MAX	1024

/**
 * struct gnled_string - the decoded characters of a message
 * @chars: the characters; the array belongs to the caller
 * @count: number of characters
 * @blinking: bitmap of the characters that blink, or NULL if none does
 * @space_is_colon: if true, a space at the position of a digit's colon is
 *	treated as an unlit colon and does not occupy a digit
 */
struct gnled_string {
	const u16 *chars;
	unsigned int count;
	const unsigned long *blinking;
	bool space_is_colon;
};

/* Returns character @i of the string, or a space if @i is past the end. */
static inline u16 gnled_char_at(const struct gnled_string *string, unsigned int i)
{
	return i < string->count ? string->chars[i] : ' ';
}

static inline bool gnled_char_blinks(const struct gnled_string *string, unsigned int i)
{
	return string->blinking && i < string->count && test_bit(i, string->blinking);
}

static inline bool gnled_is_numeral(u16 c)
{
	return c >= '0' && c <= '9';
}

static inline bool gnled_is_colon(u16 c)
{
	return c == ':' || c == GNLED_UNLIT_COLON;
}

static inline bool gnled_is_point(u16 c)
{
	return c == '.' || c == ',';
}

static inline bool gnled_is_mark(u16 c)
{
	return gnled_is_point(c) || gnled_is_colon(c);
}

static inline bool gnled_is_blank(u16 c)
{
	return c == ' ' || c == GNLED_UNKNOWN;
}

/* Returns true if @code is in the range of Unicode and is not a surrogate. */
static inline bool gnled_is_code_point(u32 code)
{
	return code <= 0x10ffff && (code < 0xd800 || code > 0xdfff);
}

/* builtin.c, font.c and glyphs.c: the fonts of a matrix */

#define GNLED_GLYPH_SIZE	16U
#define GNLED_GLYPHS_MAX	2048U	/* the number of surrogates */
#define GNLED_DEFINITION_MAX	(sizeof("U+10FFFF") + GNLED_GLYPH_SIZE * (GNLED_GLYPH_SIZE + 1))

/**
 * struct gnled_glyph - the dots that show one character on a matrix
 * @code: the character's code point
 * @width: number of columns, at most GNLED_GLYPH_SIZE
 * @height: number of rows, at most GNLED_GLYPH_SIZE
 * @columns: the dots of each column, from the left; bit 0 is the top dot
 *
 * The structure has no padding, so glyphs can be compared with memcmp().
 */
struct gnled_glyph {
	u32 code;
	u16 width;
	u16 height;
	u16 columns[GNLED_GLYPH_SIZE];
};

/**
 * struct gnled_font - the font of one matrix
 * @rows: height of the matrix, which no glyph may exceed
 * @custom: the glyphs that user space has defined, sorted by code point; they
 *	override the built-in glyphs
 * @count: number of glyphs in @custom
 * @numeral_width: width of the widest numeral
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

/* utf8.c: decoding a message */

/* One code point is shown as at most this many characters, as an ellipsis is. */
#define GNLED_CHARS_PER_CODE	3

int gnled_decode_utf8(struct gnled_text *text);
size_t gnled_next_chars(struct gnled_text *text, const struct gnled_font *font, u16 previous,
			u16 *chars);
size_t gnled_text_to_chars(struct gnled_text text, const struct gnled_font *font, u16 *chars);

/* shape.c: comparing texts that differ only in their numbers */

bool gnled_match_shape(const struct gnled_string *old, u16 *chars, size_t count);
int gnled_follow_index(const struct gnled_string *old, const struct gnled_string *new,
		       unsigned int index);
bool gnled_ends_join(const struct gnled_string *string);

/* segments.c: drawing one digit */

/*
 * A 16-segment digit has its top bar (a) and its bottom bar (d) split in two.
 * The left halves use the 14-segment bits for a and d. These are the bit
 * numbers of the right halves.
 */
#define GNLED_SEG16_A2	14
#define GNLED_SEG16_D2	15

/* The parts that are not segments: the dot of a matrix, and a digit's marks */
#define GNLED_DOT	BIT(0)
#define GNLED_POINT	BIT(16)
#define GNLED_COLON	BIT(17)
#define GNLED_MARKS	(GNLED_POINT | GNLED_COLON)

/*
 * A cell also contains these flags, which say which of its lit parts blink. The
 * body is everything but the marks: the segments of a digit, or a dot.
 */
#define GNLED_BLINK_BODY	BIT(18)
#define GNLED_BLINK_POINT	BIT(19)
#define GNLED_BLINK_COLON	BIT(20)

/**
 * struct gnled_digit - describes what one digit can show
 * @segments: the type of digit: 7, 14 or 16 segments
 * @wired: mask of the parts that have an LED
 * @led_parts: for each segment, the mask of all the parts that light up with
 *	it, because one LED can serve several segments; 0 if the segment has no
 *	LED
 */
struct gnled_digit {
	u8 segments;
	u32 wired;
	u16 led_parts[16];
};

/**
 * struct gnled_maps - the fonts of a row of digits
 * @seg7: the font of 7-segment digits
 * @seg14: the font of 14-segment and 16-segment digits
 */
struct gnled_maps {
	struct seg7_conversion_map seg7;
	struct seg14_conversion_map seg14;
};

/**
 * struct gnled_digit_content - the result of filling one digit from a string
 * @lit: mask of the parts to light
 * @blinking: GNLED_BLINK_* flags for the parts that blink
 * @free_marks: mask of the digit's marks that are still available
 * @defects: number of characters that are shown imperfectly: a mark as an
 *	underscore, a colon as a decimal point, or a character with a missing
 *	segment
 * @next: index of the first character that is left for the next digit
 */
struct gnled_digit_content {
	u32 lit;
	u32 blinking;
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

/* blink.c: selecting the characters that blink */

enum gnled_blink_mode {
	GNLED_BLINK_NONE,
	GNLED_BLINK_ALL,
	GNLED_BLINK_COLONS,
	GNLED_BLINK_LIST,
};

/**
 * struct gnled_blink - the value of a line's blink attribute
 * @mode: how the characters are selected
 * @positions: for GNLED_BLINK_LIST, the code points of the message that blink;
 *	otherwise empty
 */
struct gnled_blink {
	enum gnled_blink_mode mode;
	DECLARE_BITMAP(positions, GNLED_MESSAGE_MAX);
};

extern const char * const gnled_blink_names[GNLED_BLINK_LIST];

int gnled_parse_blink(const char *buf, size_t count, struct gnled_blink *blink);
void gnled_blink_select(const struct gnled_blink *blink, struct gnled_text text,
			const struct gnled_font *font, unsigned long *blinking);
u32 gnled_steady_parts(u32 cell);

/* parse.c: parsing colours, bitmaps, RAM bytes and the items of the fields attribute */

#define GNLED_COLORS_MAX	8

/**
 * struct gnled_colors - the colours of a multicolour line
 * @count: number of colours, or 0 if the line has a single, unnamed colour
 * @list: the LED_COLOR_ID_* value and the grid offset of each colour
 *
 * Every colour has its own set of LEDs. The sets are wired in the same way,
 * except that the colour's offset is added to each grid number.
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
int gnled_parse_field(struct gnled_text *text, struct gnled_text *name, struct gnled_text *value);

/*
 * row.c, dots.c and layout.c: drawing a string into cells. These files do not
 * use the wiring table.
 */

/* This value replaces a start position when the text does not fit on the line. */
#define GNLED_NO_FIT	(-1)

enum gnled_align {
	GNLED_ALIGN_LEFT,
	GNLED_ALIGN_RIGHT,
	GNLED_ALIGN_CENTER,
};

/**
 * enum gnled_scroll_mode - how to show text that is too long for the line
 * @GNLED_SCROLL_WRAP: scroll continuously, with no gap between the last
 *	character and the first, except for one space between two numbers
 * @GNLED_SCROLL_GAP: scroll continuously, with spaces after the end and a pause
 *	at the start
 * @GNLED_SCROLL_ONCE: scroll until the end is visible, and then stop
 * @GNLED_SCROLL_NEVER: show dashes instead of the text
 */
enum gnled_scroll_mode {
	GNLED_SCROLL_WRAP,
	GNLED_SCROLL_GAP,
	GNLED_SCROLL_ONCE,
	GNLED_SCROLL_NEVER,
};

/**
 * enum gnled_scroll_state - whether the content of a line is moving
 * @GNLED_STATIC: the line shows a text that fits, dashes or a bitmap
 * @GNLED_SCROLLING: the text is scrolling
 * @GNLED_ENDED: the text has scrolled to its end in "once" mode
 */
enum gnled_scroll_state {
	GNLED_STATIC,
	GNLED_SCROLLING,
	GNLED_ENDED,
};

/**
 * struct gnled_window - the range of digits or columns in which text scrolls
 * @start: the first digit or column
 * @end: the digit or column after the last one
 */
struct gnled_window {
	unsigned int start;
	unsigned int end;
};

/**
 * struct gnled_position - a position within a string
 * @index: index of the character
 * @column: on a matrix, the column within the character's glyph; otherwise 0
 */
struct gnled_position {
	unsigned int index;
	unsigned int column;
};

/**
 * struct gnled_layout - the text of a line and the cells that show it
 * @ops: the drawing functions for digits or for a matrix
 * @width: number of digits, or number of columns of a matrix
 * @height: number of rows of a matrix, or 0 for digits
 * @digits: describes each digit; NULL for a matrix
 * @cells: the lit parts and the GNLED_BLINK_* flags of each cell; a matrix is
 *	stored row by row from the top
 * @palette: the colours for which the line has LEDs
 * @colors: mask of BIT(LED_COLOR_ID_*) for the selected colours; BIT(0) if
 *	@palette is empty
 * @hidden: true if the line is switched off
 * @align: the alignment of text that fits
 * @mode: how to show text that does not fit
 * @maps: the fonts for digits
 * @font: the font for a matrix
 * @blink: which part of the text blinks
 * @blinking: the characters of @string that blink. Update it with
 *	gnled_blink_select() before drawing a new text or a new value of @blink.
 * @string: the text
 * @has_bitmap: true if @cells contains a bitmap instead of the text
 * @timed_out: true if the watchdog has replaced the text with dashes
 * @state: whether the text is scrolling
 * @start: the first digit or column of a text that fits, otherwise GNLED_NO_FIT
 * @window: the range in which a text that does not fit scrolls
 * @left_edge: the position in the text that is shown at the start of @window
 * @pause_steps: number of steps to wait before the text moves again
 * @passes: number of times that the whole text has been shown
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
	struct gnled_blink blink;
	DECLARE_BITMAP(blinking, GNLED_MESSAGE_MAX);
	struct gnled_string string;
	bool has_bitmap;
	bool timed_out;
	enum gnled_scroll_state state;
	int start;
	struct gnled_window window;
	struct gnled_position left_edge;
	unsigned int pause_steps;
	unsigned int passes;
};

/**
 * struct gnled_layout_ops - drawing functions that differ between digits and a matrix
 * @draw_static: draws the text and returns its start position, or returns
 *	GNLED_NO_FIT without drawing. On digits, the layout's previous start
 *	position is kept unless another one has fewer defects.
 * @draw_scrolled: draws the text from the layout's left edge, and repeats it
 *	after @period characters. The return value says whether the end of the
 *	text is visible, and is meaningful only if the text does not repeat.
 * @draw_dashes: draws the dashes that replace a text that is too long or has
 *	timed out
 * @window: returns the range in which the text can scroll
 * @next: returns the position of the left edge after one more step
 * @resume: returns the first position at or after the left edge at which a
 *	step could have ended. It is needed after the text has been replaced.
 *
 * The caller clears the cells before it calls a drawing function.
 */
struct gnled_layout_ops {
	int (*draw_static)(struct gnled_layout *layout);
	bool (*draw_scrolled)(struct gnled_layout *layout, unsigned int period);
	void (*draw_dashes)(struct gnled_layout *layout);
	struct gnled_window (*window)(const struct gnled_layout *layout);
	struct gnled_position (*next)(const struct gnled_layout *layout);
	struct gnled_position (*resume)(const struct gnled_layout *layout);
};

extern const struct gnled_layout_ops gnled_row_ops;
extern const struct gnled_layout_ops gnled_dots_ops;

static inline bool gnled_layout_is_matrix(const struct gnled_layout *layout)
{
	return layout->height;
}

/* Returns the number of cells. */
static inline unsigned int gnled_layout_size(const struct gnled_layout *layout)
{
	if (gnled_layout_is_matrix(layout))
		return layout->width * layout->height;

	return layout->width;
}

void gnled_layout_init(struct gnled_layout *layout, unsigned int width, unsigned int height);
bool gnled_layout_set_chars(struct gnled_layout *layout, u16 *chars, size_t count);
bool gnled_layout_set_text(struct gnled_layout *layout, u16 *chars, size_t count);
void gnled_layout_set_bitmap(struct gnled_layout *layout, const unsigned long *dots);
void gnled_layout_time_out(struct gnled_layout *layout);
void gnled_layout_update_blink(struct gnled_layout *layout);
bool gnled_layout_redraw(struct gnled_layout *layout);
bool gnled_layout_rewind(struct gnled_layout *layout);
void gnled_layout_step(struct gnled_layout *layout);
unsigned int gnled_layout_num_chars(const struct gnled_layout *layout);

/* wiring.c: mapping cells to RAM bits */

/**
 * struct gnled_wiring_entry - describes what the LED on one RAM bit shows
 * @layout: the line that the LED belongs to, or NULL
 * @parts: the LED is lit if any of these parts of the cell is lit
 * @cell: index of the digit or dot in @layout
 * @color: the LED's colour; the LED is lit only if this colour is selected
 * @icon: true if the LED belongs to an icon, possibly in addition to a line
 * @displaced_point: true if a decimal point and another part both claim this
 *	LED, and the entry describes the other part; see
 *	gnled_wiring_resolve_points()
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
 * struct gnled_wiring - the wiring table of a display
 * @entries: one entry for each RAM bit
 * @bits: number of entries
 *
 * Every kind of panel is converted into this table during probe, so a single
 * function can render them all.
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
int gnled_wiring_split(struct gnled_wiring *wiring, const struct gnled_layout *matrix,
		       unsigned int first, const struct gnled_layout *line);
void gnled_wiring_finish(const struct gnled_wiring *wiring, struct gnled_layout *layout,
			 unsigned long *bits);
void gnled_wiring_render(const struct gnled_wiring *wiring, bool blink_off, unsigned long *image);

#endif
