# SPDX-License-Identifier: GPL-2.0
# Prints the lines of config.txt that the firmware applies, including those of included
# files. A filter such as [pi4] counts as false unless it is known to be true.
#
#	$FILE		the file to read
#	$DIRECTORY	the directory that contains the included files
#	filters		the filters that are known to be true, such as "pi4 pi400"
#	every_line	set to print the lines under false filters too

# A filter replaces the previous filter of the same kind. Filters of different kinds must
# all be true.
function kind_of(filter) {
	if (filter ~ /^((pi|cm)[0-9][0-9a-z+]*|board-type=.*)$/)
		return "model"
	if (filter ~ /^0x/)
		return "serial"
	if (filter ~ /^[a-z_0-9]+[=&<>]/ && filter !~ /^gpio/)
		return "expression"
	return filter
}

# Returns the filter with its number in a standard form. For example, 0x0014 becomes 0x14,
# and board-type=20 becomes board-type=0x14.
function normalize(filter) {
	if (filter ~ /^board-type=[0-9]+$/)
		return sprintf("board-type=0x%x", substr(filter, length("board-type=") + 1))
	if (filter ~ /^(board-type=)?0[xX]/) {
		filter = tolower(filter)
		sub(/0x0*/, "0x", filter)
	}
	return filter
}

function apply_filter(filter,    kind) {
	if (filter == "all") {
		for (kind in is_false)
			is_false[kind] = 0
	} else {
		is_false[kind_of(filter)] = !index(" " filters " ", " " filter " ")
	}
}

function is_effective(    kind) {
	for (kind in is_false) {
		if (is_false[kind] && !every_line)
			return 0
	}
	return 1
}

function read(file,    line) {
	if (reading[file])
		return
	reading[file] = 1
	while ((getline line <file) > 0) {
		line = substr(line, 1, 98) # The firmware ignores the rest of a longer line.
		sub(/^[ \t]+/, "", line)
		sub(/[ \t\r]+$/, "", line)

		if (match(line, /^\[[^]]*\]/))
			apply_filter(normalize(substr(line, 2, RLENGTH - 2)))
		else if (line ~ /^(#|$)/ || !is_effective())
			continue
		else if (sub(/^include[ \t]+\/?/, "", line))
			read(ENVIRON["DIRECTORY"] "/" line)
		else
			print line
	}
	close(file)
	reading[file] = 0
}

BEGIN {
	reading[ENVIRON["DIRECTORY"] "/config.txt"] = ENVIRON["FILE"] != ENVIRON["DIRECTORY"] "/config.txt"
	read(ENVIRON["FILE"])
}
