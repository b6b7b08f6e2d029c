# SPDX-License-Identifier: GPL-2.0
# Converts a chain's image to lines that each fit in one write to the pixels attribute. Each line
# starts with a pixel number, so the lines do not depend on each other. The variables are:
#
#	form	"text" if the input was read from the pixels attribute, or
#		"bytes" if the input is an rgbw frame as decimal bytes
#	pixels	the length of the chain. Input of another length is rejected.

BEGIN {
	# A write must be shorter than a page, and the smallest page has 4096 bytes.
	LONGEST_LINE = 4000
	count = 0
}

form == "text" {
	for (i = 1; i <= NF; i++) {
		parts = split($i, part, /[-=]/)
		for (run = parts == 3 ? part[2] - part[1] + 1 : 1; run > 0; run--)
			colour[count++] = "#" part[parts]
	}
}

form == "bytes" {
	for (i = 1; i <= NF; i++) {
		if (++channel < 4 || $i != 0)
			hex = hex sprintf("%02x", $i)
		if (channel == 4) {
			colour[count++] = "#" hex
			hex = ""
			channel = 0
		}
	}
}

# The colours are stored with a "#", because awk would compare 000e00 and 000000 as numbers.
END {
	if (count != pixels)
		exit 3

	for (first = 0; first < count; first = last + 1) {
		last = first
		while (last + 1 < count && colour[last + 1] == colour[first])
			last++

		range = last > first ? first "-" last "=" : ""
		item = range substr(colour[first], 2)
		if (line != "" && length(line) + 1 + length(item) <= LONGEST_LINE) {
			line = line " " item
			continue
		}
		if (line != "")
			print line
		line = (range == "" ? first "=" : "") item
	}
	print line
}
