# SPDX-License-Identifier: GPL-2.0
# Parses the settings that describe a display's text lines: matrix= and lines=.
# wiring/lines.awk turns them into nodes. settings.sh explains $parsed and the dev_ variables.

# A board file can describe a matrix of up to 128 columns on each of 8 chips.
COLUMNS_MAX=1024

# parse_matrix VALUE
parse_matrix() {
	case $1 in
	*[xX]*) ;;
	*) die "matrix must be COLUMNSxROWS, such as 16x8, not '$1'" ;;
	esac
	parse_number "matrix is the size that one chip drives, so its columns" "${1%%[xX]*}" 1 16
	columns=$parsed
	parse_number "matrix is the size that one chip drives, so its rows" "${1#*[xX]}" 1 16
	rows=$parsed

	[ "$columns" -le 8 ] || [ "$rows" -le 8 ] ||
		die "matrix is the size that one chip drives, which is at most 16x8 or 8x16, not $1;" \
			"for several chips, give a list of pins"
	parsed=${columns}x$rows
}

# parse_line VALUE
# The result always has the form NAME:FIRST-LAST. It is also added to $earlier_lines, so that
# a later line with the same name or an overlapping range is rejected.
parse_line() {
	case $1 in
	*:*) line_range=${1#*:} ;;
	*) die "each line must be NAME:FIRST-LAST, such as clock:0-16, not '$1'" ;;
	esac
	parse_name "a line's name" "${1%%:*}"
	line_name=$parsed
	parse_number "the start of line $line_name" "${line_range%%-*}" 0 $((COLUMNS_MAX - 1))
	line_first=$parsed
	parse_number "the end of line $line_name" "${line_range#*-}" "$line_first" $((COLUMNS_MAX - 1))
	line_last=$parsed

	parsed=$line_name:$line_first-$line_last
	for other_line in $earlier_lines; do
		[ "${other_line%:*}" != "$line_name" ] || die "lines= uses the name $line_name twice"
		other_range=${other_line#*:}
		[ "$line_last" -lt "${other_range%-*}" ] || [ "$line_first" -gt "${other_range#*-}" ] ||
			die "the lines $other_line and $parsed overlap"
	done
	earlier_lines="$earlier_lines $parsed"
}

# parse_lines LIST
parse_lines() {
	earlier_lines=''
	parse_list "$1" parse_line
}

# Tests whether the display uses the digits node that every overlay and template contains.
# Otherwise write_additions writes other nodes, and applies digits=, anode= and rotation= to
# those nodes.
has_plain_digits() {
	[ -z "$dev_wiring$dev_matrix$dev_lines" ]
}
