# SPDX-License-Identifier: GPL-2.0
# What font-bdf.awk and font-psf.awk share: it trims their glyphs, and prints them
# as the lines of a matrix's file "glyphs". Each glyph loses its own blank columns.
# Only the rows that are blank in all of them go, so that they keep one baseline.
# What the user should know of a font that loads goes to the file named by notes.

function refuse(why) {
	print why
	exit 1
}

function blanks(count,    result) {
	while (count-- > 0)
		result = result "."
	return result
}

# The driver takes no control character, and no surrogate.
function is_character(code) {
	return code >= 32 && code <= 1114111 && (code < 55296 || code > 57343)
}

# Keeps the glyph in row[1] to row[height], whose first row lies at top, counted
# downwards. A blank one only holds a place in its font, unless it is the space.
function add_glyph(code, row, height, top, advance,    n, left, right) {
	if (!is_character(code) || code in width_of)
		return
	if (!is_unicode && code > 126) {
		lacks_unicode = 1
		return
	}

	for (n = 1; n <= height; n++) {
		if (!match(row[n], /#(.*#)?/))
			continue
		if (!left || RSTART < left)
			left = RSTART
		if (RSTART + RLENGTH > right)
			right = RSTART + RLENGTH
	}

	if (left) {
		width_of[code] = right - left
		rows_of[code] = ""
		for (n = 1; n <= height; n++)
			rows_of[code] = rows_of[code] " " substr(row[n], left, right - left)
	} else if (code == 32) {
		# With the blank column after it, half of its cell suits trimmed letters.
		width_of[code] = advance < 3 ? 1 : int((advance - 1) / 2)
	} else {
		return
	}
	top_of[code] = top
	in_page[int(code / 256)] = 1
	glyphs++
}

# Fills chosen with the lowest codes, as many as a matrix holds, and returns how many.
function choose(chosen,    page, code, count) {
	for (page = 0; page < 4352; page++)
		for (code = 256 * page; (page in in_page) && code < 256 * (page + 1); code++)
			if ((code in width_of) && count < MAX_GLYPHS)
				chosen[++count] = code
	return count
}

# Widens first_row and last_row to the lit rows of that glyph.
function take_in(code,    row, n, y) {
	for (n = split(rows_of[code], row, " "); n > 0; n--) {
		if (!index(row[n], "#"))
			continue
		y = top_of[code] + n - 1
		if (!any_lit || y < first_row)
			first_row = y
		if (!any_lit || y > last_row)
			last_row = y
		any_lit = 1
	}
}

function print_glyph(code,    row, height, line, y, n) {
	height = split(rows_of[code], row, " ")
	line = sprintf("U+%04X", code)
	for (y = first_row; y <= last_row; y++) {
		n = y - top_of[code] + 1
		line = line " " (n >= 1 && n <= height ? row[n] : blanks(width_of[code]))
	}
	print line
}

function print_glyphs(    chosen, count, n) {
	count = choose(chosen)
	for (n = 1; n <= count; n++)
		take_in(chosen[n])

	if (!any_lit)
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
		printf "A matrix holds %d of the font's %d characters, so those after U+%04X are left out.\n",
		       count, glyphs, chosen[count] >notes
}

BEGIN {
	MAX_GLYPHS = 2048
	MAX_DOTS = 16

	split(".... ...# ..#. ..## .#.. .#.# .##. .### #... #..# #.#. #.## ##.. ##.# ###. ####", nibbles, " ")
	for (n = 0; n < 256; n++)
		dots_of[n] = nibbles[int(n / 16) + 1] nibbles[n % 16 + 1]
}
