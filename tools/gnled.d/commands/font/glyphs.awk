# SPDX-License-Identifier: GPL-2.0
# Contains the code that bdf.awk and psf.awk share. It trims the glyphs that they
# read, and prints them in the format of a matrix's "glyphs" attribute.
#
# Unlit columns are trimmed from each glyph separately. A row is trimmed only if it is unlit
# in every glyph, so that all glyphs keep the same baseline. To save time and memory, glyphs
# are stored in hexadecimal, and only those that are loaded are converted to dots. The
# variable notes names a file that receives any remarks for the user.

function refuse(why) {
	print why
	refused = 1
	exit 1
}

function check_count(count) {
	if (count > MAX_CHARACTERS)
		refuse("is too large: it has more than " MAX_CHARACTERS " characters")
}

function check_cell(width, height) {
	if (width > MAX_CELL || height > MAX_CELL)
		refuse("is too large: it has a glyph of more than " MAX_CELL " by " MAX_CELL " dots")
}

function unlit_dots(count,    result) {
	while (count-- > 0)
		result = result "."
	return result
}

# The driver accepts neither control characters nor UTF-16 surrogates.
function is_character(code) {
	return code >= 32 && code <= 1114111 && (code < 55296 || code > 57343)
}

# Stores a glyph. hex is its rows, concatenated. top is the position of its first row,
# counted downwards. An empty glyph is only a placeholder in its font, so it is skipped
# unless it is the space.
function add_glyph(code, hex, width, height, top, advance) {
	check_count(++characters)
	if (!is_character(code) || code in stored)
		return
	if (!is_unicode && code > 126) {
		lacks_unicode = 1
		return
	}
	if (code != 32 && hex !~ /[^0]/)
		return

	# A PSF font may assign one glyph to many characters in succession. They share one
	# stored bitmap.
	if (!bitmap_count || hex "" != bitmap_of[bitmap_count])
		bitmap_of[++bitmap_count] = hex ""
	stored[code] = (width + 0) " " (height + 0) " " top " " (advance + 0) " " bitmap_count
	in_page[int(code / 256)] = 1
	glyphs++
}

function dots_of(hex,    at, dots) {
	for (at = 1; at <= length(hex); at++)
		dots = dots nibbles[substr(hex, at, 1)]
	return dots
}

# Sets width_of, rows_of and top_of for a stored glyph, without its unlit side columns.
# Returns 0 if the glyph is empty after all, because its only set bits were padding.
function trim(code,    field, hex, height, digits, row, n, left, right) {
	split(stored[code], field, " ")
	hex = bitmap_of[field[5]]
	height = field[2] + 0
	top_of[code] = field[3] + 0

	for (n = 1; n <= height; n++) {
		digits = length(hex) / height
		row[n] = substr(dots_of(substr(hex, 1 + (n - 1) * digits, digits)), 1, field[1])
		if (!match(row[n], /#(.*#)?/))
			continue
		if (!left || RSTART < left)
			left = RSTART
		if (RSTART + RLENGTH > right)
			right = RSTART + RLENGTH
	}

	if (!left) {
		# Between trimmed letters, a space looks right at half its original width,
		# including the gap that follows it.
		width_of[code] = field[4] < 3 ? 1 : int((field[4] - 1) / 2)
		return code == 32
	}

	width_of[code] = right - left
	for (n = 1; n <= height; n++)
		rows_of[code] = rows_of[code] " " substr(row[n], left, right - left)
	return 1
}

# Fills chosen with the lowest character codes, up to the number that a matrix can store,
# and returns their number.
function choose(chosen,    page, code, tried, count) {
	for (page = 0; page < 4352; page++) {
		for (code = 256 * page; (page in in_page) && code < 256 * (page + 1); code++) {
			if (!(code in stored) || tried++ >= MAX_GLYPHS)
				continue
			if (trim(code))
				chosen[++count] = code
			else
				glyphs--
		}
	}
	return count
}

# Extends the range from first_row to last_row so that it includes the glyph's lit rows.
function extend_row_range(code,    row, n, y) {
	for (n = split(rows_of[code], row, " "); n > 0; n--) {
		if (!index(row[n], "#"))
			continue
		y = top_of[code] + n - 1
		if (!has_lit_row || y < first_row)
			first_row = y
		if (!has_lit_row || y > last_row)
			last_row = y
		has_lit_row = 1
	}
}

function print_glyph(code,    row, height, line, y, n) {
	height = split(rows_of[code], row, " ")
	line = sprintf("U+%04X", code)
	for (y = first_row; y <= last_row; y++) {
		n = y - top_of[code] + 1
		line = line " " (n >= 1 && n <= height ? row[n] : unlit_dots(width_of[code]))
	}
	print line
}

function print_glyphs(    chosen, count, n) {
	count = choose(chosen)
	for (n = 1; n <= count; n++)
		extend_row_range(chosen[n])

	if (!has_lit_row)
		refuse("has no characters to show" (lacks_unicode ? ", as it does not number them in Unicode" : ""))
	if (last_row - first_row >= MAX_DOTS)
		refuse("is too tall: it needs " (last_row - first_row + 1) " rows, and a glyph has at most " MAX_DOTS)
	for (n = 1; n <= count; n++)
		if (width_of[chosen[n]] > MAX_DOTS)
			refuse(sprintf("is too wide: U+%04X needs %d columns, and a glyph has at most %d",
				       chosen[n], width_of[chosen[n]], MAX_DOTS))

	for (n = 1; n <= count; n++)
		print_glyph(chosen[n])

	if (lacks_unicode)
		print "The font does not number its characters in Unicode, so only its ASCII is loaded." >notes
	if (count < glyphs)
		printf "A matrix can store %d of the font's %d characters, so those after U+%04X are left out.\n",
		       count, glyphs, chosen[count] >notes
}

BEGIN {
	MAX_GLYPHS = 2048
	MAX_DOTS = 16

	# Unifont has 57,000 characters, and the largest console fonts have cells of 32 by 64.
	MAX_CHARACTERS = 100000
	MAX_CELL = 64

	split(".... ...# ..#. ..## .#.. .#.# .##. .### #... #..# #.#. #.## ##.. ##.# ###. ####", patterns, " ")
	for (n = 0; n < 16; n++)
		nibbles[sprintf("%x", n)] = nibbles[sprintf("%X", n)] = patterns[n + 1]
}

END {
	if (refused)
		exit 1
}
