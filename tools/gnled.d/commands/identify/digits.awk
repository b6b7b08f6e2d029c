# SPDX-License-Identifier: GPL-2.0
# Reads the assignments that digits.sh describes, and prints them as child nodes of a
# display. The digits use the binding's short form if the variable order is set, and the
# long form otherwise.
#
#	order	the value of gnsemic,digit-order
#	bits	the value of gnsemic,segment-order
#	common	anode or cathode

function pair(led) {
	return int(led / 8) " " led % 8
}

function add(list, item) {
	if (list != "")
		list = list ", "
	return list "<" item ">"
}

# Returns the <grid segment> pairs of a digit's first or second set of LEDs. A digit has a
# second set if two LEDs light each of its segments. Returns "" if that set lacks a segment.
function segments(digit, copy,    n, letter, list) {
	for (n = 1; n <= 8; n++) {
		letter = substr("abcdefgp", n, 1)
		if ((digit letter, copy) in part)
			list = add(list, pair(part[digit letter, copy]))
		else if (letter != "p")
			return ""
	}
	return list
}

function long_form(    digit) {
	print "\t\t#address-cells = <1>;\n\t\t#size-cells = <0>;"
	for (digit = 1; digit <= digits; digit++) {
		if (segments(digit, 1) == "") {
			print "gnled: digit " digit " lacks a segment; please try again" >"/dev/stderr"
			exit 1
		}
		printf "\n\t\tdigit@%x {\n\t\t\treg = <%d>;\n", digit - 1, digit - 1
		print "\t\t\tsegments = " segments(digit, 1) ";"
		if (split(segments(digit, 2), unused, ",") == split(segments(digit, 1), unused, ","))
			print "\t\t\tgnsemic,second-segments = " segments(digit, 2) ";"
		print "\t\t};"
	}
}

{
	for (n = 1; n <= NF; n++) {
		split($n, assignment, "=")
		led = assignment[1]
		meaning = assignment[2]
		if (meaning ~ /:$/) {
			colons = add(colons, (substr(meaning, 1, length(meaning) - 1) - 1) " " pair(led))
		} else if (meaning ~ /^[0-9]/) {
			part[meaning, ++copies[meaning]] = led
			position = substr(meaning, 1, length(meaning) - 1) + 0
			if (position > digits)
				digits = position
		} else {
			if (!(meaning in icon)) {
				names[++icons] = meaning
				first[meaning] = led
			}
			icon[meaning] = add(icon[meaning], pair(led))
		}
	}
}

END {
	if (digits) {
		print "\n\tdigits {"
		if (colons != "")
			print "\t\tgnsemic,colons = " colons ";"
		if (order == "") {
			long_form()
		} else {
			print "\t\tgnsemic,digit-order = <" order ">;"
			print "\t\tgnsemic,segment-order = <" bits ">;"
			if (common == "anode")
				print "\t\tgnsemic,common-anode;"
		}
		print "\t};"
	}

	if (icons) {
		print "\n\tleds {\n\t\t#address-cells = <2>;\n\t\t#size-cells = <0>;"
		for (n = 1; n <= icons; n++) {
			meaning = names[n]
			printf "\n\t\tled@%x,%d {\n", int(first[meaning] / 8), first[meaning] % 8
			print "\t\t\treg = " icon[meaning] ";\n\t\t\tfunction = \"" meaning "\";\n\t\t};"
		}
		print "\t};"
	}
}
