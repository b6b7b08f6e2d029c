# SPDX-License-Identifier: GPL-2.0
# Parses a BDF font. Load glyphs.awk first.

# The first error is reported only at the end. A truncated file also has an invalid last
# line, and the truncation is the more useful message.
function record_error(why) {
	if (first_error == "")
		first_error = "line " NR " " why
}

BEGIN {
	MAX_OFFSET = 1000
	is_unicode = 1
}

!NF || $1 == "COMMENT" { next }

$1 == "ENDFONT" {
	if (in_glyph)
		record_error("ends the font within a character")
	is_complete = 1
	exit
}

$1 == "ENDCHAR" {
	if (!in_glyph || code == "" || height == "")
		record_error("ends a character that has no STARTCHAR, ENCODING or BBX")
	else if (width && rows != height)
		record_error("ends a character of " height " rows after " rows)
	else
		add_glyph(code, hex, width, height, -(bottom + height), advance ? advance : width)
	in_glyph = in_bitmap = 0
	next
}

in_bitmap {
	if (NF > 1 || $1 ~ /[^0-9a-fA-F]/ || 4 * length($1) < width)
		record_error("is not a row of " width " dots in hex")
	# A row may have more digits than the glyph's width needs.
	if (++rows <= height + 0 && first_error == "")
		hex = hex substr($1, 1, int((width + 3) / 4))
	next
}

$1 == "STARTCHAR" {
	in_glyph = 1
	code = width = height = hex = ""
	rows = advance = 0
}

$1 == "ENCODING" && $2 ~ /^-?[0-9]+$/ { code = $2 + 0 }
$1 == "DWIDTH" { advance = $2 + 0 }
$1 == "BITMAP" { in_bitmap = 1 }

$1 == "BBX" && ($2 " " $3 " " $5) ~ /^[0-9]+ [0-9]+ -?[0-9]+$/ {
	width = $2 + 0
	height = $3 + 0
	bottom = $5 + 0
	check_cell(width, height)
	if (bottom > MAX_OFFSET || bottom < -MAX_OFFSET)
		record_error("puts a character more than " MAX_OFFSET " dots from the baseline")
}

# Latin-1 has the same codes as Unicode. A font that names no character set is assumed to
# use Unicode.
$1 == "CHARSET_REGISTRY" || $1 == "CHARSET_ENCODING" {
	gsub(/"/, "")
	charset[$1] = toupper($2)
	name = charset["CHARSET_REGISTRY"] "-" charset["CHARSET_ENCODING"]
	is_unicode = name ~ /^(ISO10646|UNICODE|ISO8859-1$|-)/
}

END {
	if (!is_complete)
		refuse("is truncated: it has no ENDFONT")
	if (first_error != "")
		refuse("is invalid: " first_error)
	print_glyphs()
}
