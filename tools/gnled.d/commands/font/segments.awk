# SPDX-License-Identifier: GPL-2.0
# Converts a 7-segment font file to the 128 bytes of map_seg7, as escapes for printf %b. It
# reads two files: a fallback font, and then the user's font. The fallback supplies any
# numeral or minus sign that the user's font omits, because a gap in a number would cause a
# wrong reading.

function refuse(why) {
	print why
	refused = 1
	exit 1
}

function byte_of(letters,    n, byte) {
	for (n = 1; n <= 7; n++)
		if (index(tolower(letters), substr("abcdefg", n, 1)))
			byte += bit[n]
	return byte + 0
}

BEGIN { split("1 2 4 8 16 32 64", bit, " ") }

FNR == NR {
	if (/^[-0-9]/)
		segments[$1] = $2
	next
}

/^[ \t]*(#|$)/ { next }

{ sub(/[ \t]#.*/, "") }

$1 !~ /^[!-~]$/ || $2 ~ /[^a-gA-G]/ || NF > 2 {
	refuse((listed ? "is invalid:" : "is not a BDF, PSF or 7-segment font:") \
	       " line " FNR " is not an ASCII character followed by its segments, a to g")
}

{
	segments[$1] = $2
	listed = 1
}

END {
	if (refused)
		exit 1
	if (!listed)
		refuse("is not a font: it has no characters")

	for (code = 0; code < 128; code++) {
		character = code < 33 ? "" : sprintf("%c", code)
		if (!(character in segments))
			character = toupper(character)
		printf "\\0%03o", byte_of(segments[character])
	}
}
