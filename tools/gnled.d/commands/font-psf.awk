# SPDX-License-Identifier: GPL-2.0
# Reads a PSF font of version 1 or 2 for font-glyphs.awk, from its bytes in decimal.

# Takes a little-endian number of that many bytes from the file.
function take(count,    n, number) {
	if (at + count > size)
		refuse("is cut short: it ends within its " part)
	for (n = count - 1; n >= 0; n--)
		number = 256 * number + byte[at + n]
	at += count
	return number
}

function read_header(    mode, header_size) {
	part = "header"
	version = take(2) == 1078 ? 1 : 2
	if (version == 1) {
		mode = take(1)
		count = mode % 2 ? 512 : 256
		is_unicode = mode % 8 >= 2
		glyph_size = height = take(1)
		width = 8
	} else {
		at = 8
		header_size = take(4)
		is_unicode = take(4) % 2
		count = take(4)
		glyph_size = take(4)
		height = take(4)
		width = take(4)
		at = header_size
	}

	row_size = int((width + 7) / 8)
	if (!width || !height || glyph_size < height * row_size || (version == 2 && at < 32))
		refuse("is damaged: the sizes in its header do not agree")
}

# Takes the table's next entry: a code point, SEQUENCE or END_OF_GLYPH.
function take_entry(    entry, more) {
	if (version == 1) {
		entry = take(2)
		return entry == 65535 ? END_OF_GLYPH : entry == 65534 ? SEQUENCE : entry
	}

	entry = take(1)
	if (entry >= 254)
		return entry == 255 ? END_OF_GLYPH : SEQUENCE
	if (entry < 128)
		return entry

	more = entry >= 240 ? 3 : entry >= 224 ? 2 : 1
	if (entry < 194 || entry > 244)
		refuse("is damaged: its Unicode table is not UTF-8")
	for (entry %= more == 1 ? 32 : more == 2 ? 16 : 8; more > 0; more--) {
		entry = 64 * entry + take(1) % 64
		if (int(byte[at - 1] / 64) != 2)
			refuse("is damaged: its Unicode table is not UTF-8")
	}
	return entry
}

function read_rows(from, row,    y, n, dots) {
	for (y = 1; y <= height; y++) {
		dots = ""
		for (n = 0; n < row_size; n++)
			dots = dots dots_of[byte[from++]]
		row[y] = substr(dots, 1, width)
	}
}

# A glyph's single characters come first. Its sequences are of no use to a matrix.
function add_characters(row,    entry, in_sequences) {
	while ((entry = take_entry()) != END_OF_GLYPH) {
		if (entry == SEQUENCE)
			in_sequences = 1
		if (!in_sequences)
			add_glyph(entry, row, height, 0, width)
	}
}

BEGIN {
	END_OF_GLYPH = -1
	SEQUENCE = -2
	size = at = 0
}

{
	for (n = 1; n <= NF; n++)
		byte[size++] = $n + 0
}

END {
	read_header()
	bitmaps = at
	at += count * glyph_size
	if (at > size)
		refuse("is cut short: it ends within its glyphs")

	part = "Unicode table"
	for (glyph = 0; glyph < count; glyph++) {
		read_rows(bitmaps + glyph * glyph_size, row)
		if (is_unicode)
			add_characters(row)
		else
			add_glyph(glyph, row, height, 0, width)
	}
	print_glyphs()
}
