# SPDX-License-Identifier: GPL-2.0
# Parses a PSF font of version 1 or 2. The input is the file's bytes in hexadecimal. Load
# glyphs.awk first. awk needs far more memory for an array element than for a byte, so
# the file is stored in chunks.

# Returns count bytes from the offset from, in hexadecimal.
function bytes_at(from, count,    n, hex) {
	for (n = int(from / CHUNK); n * CHUNK < from + count; n++)
		hex = hex chunks[n]
	return substr(hex, 1 + 2 * (from % CHUNK), 2 * count)
}

function byte_at(from) {
	return value_of[substr(chunks[int(from / CHUNK)], 1 + 2 * (from % CHUNK), 2)]
}

# Reads a little-endian number of count bytes at the current position, and advances the
# position.
function read_number(count,    n, number) {
	if (at + count > size)
		refuse("is truncated: it ends within its " part)
	for (n = count - 1; n >= 0; n--)
		number = 256 * number + byte_at(at + n)
	at += count
	return number
}

function read_header(    mode, header_size) {
	part = "header"
	version = read_number(2) == 1078 ? 1 : 2
	if (version == 1) {
		mode = read_number(1)
		count = mode % 2 ? 512 : 256
		is_unicode = mode % 8 >= 2
		glyph_size = height = read_number(1)
		width = 8
	} else {
		at = 8
		header_size = read_number(4)
		is_unicode = read_number(4) % 2
		count = read_number(4)
		glyph_size = read_number(4)
		height = read_number(4)
		width = read_number(4)
		at = header_size
	}

	row_size = int((width + 7) / 8)
	if (!width || !height || glyph_size < height * row_size || (version == 2 && at < 32))
		refuse("is invalid: the sizes in its header do not agree")
	check_count(count)
	check_cell(width, height)
}

# Reads the next entry of the Unicode table. Returns a code point, SEQUENCE or END_OF_GLYPH.
function read_entry(    entry, more) {
	if (version == 1) {
		entry = read_number(2)
		return entry == 65535 ? END_OF_GLYPH : entry == 65534 ? SEQUENCE : entry
	}

	entry = read_number(1)
	if (entry >= 254)
		return entry == 255 ? END_OF_GLYPH : SEQUENCE
	if (entry < 128)
		return entry

	more = entry >= 240 ? 3 : entry >= 224 ? 2 : 1
	if (entry < 194 || entry > 244)
		refuse("is invalid: its Unicode table is not UTF-8")
	for (entry %= more == 1 ? 32 : more == 2 ? 16 : 8; more > 0; more--) {
		entry = 64 * entry + read_number(1) % 64
		if (int(byte_at(at - 1) / 64) != 2)
			refuse("is invalid: its Unicode table is not UTF-8")
	}
	return entry
}

# The table lists a glyph's single characters first. The sequences of combining characters
# that follow are skipped, because a matrix cannot use them.
function add_characters(hex,    entry, in_sequences) {
	while ((entry = read_entry()) != END_OF_GLYPH) {
		if (entry == SEQUENCE)
			in_sequences = 1
		if (!in_sequences)
			add_glyph(entry, hex, width, height, 0, width)
	}
}

BEGIN {
	END_OF_GLYPH = -1
	SEQUENCE = -2
	CHUNK = 128 # This must be a multiple of the 16 bytes on each line of the input.
	MAX_TABLE = 1048576
	size = at = 0
	for (n = 0; n < 256; n++)
		value_of[sprintf("%02x", n)] = n
}

{
	chunks[int(size / CHUNK)] = chunks[int(size / CHUNK)] $0
	size += length($0) / 2
}

END {
	read_header()
	bitmaps = at
	at += count * glyph_size
	if (at > size)
		refuse("is truncated: it ends within its glyphs")
	if (is_unicode && size - at > MAX_TABLE)
		refuse("is too large: it has a Unicode table of more than 1 MiB")

	part = "Unicode table"
	for (glyph = 0; glyph < count; glyph++) {
		bitmap = bytes_at(bitmaps + glyph * glyph_size, height * row_size)
		if (is_unicode)
			add_characters(bitmap)
		else
			add_glyph(glyph, bitmap, width, height, 0, width)
	}
	print_glyphs()
}
