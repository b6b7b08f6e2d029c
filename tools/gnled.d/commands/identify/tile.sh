# SPDX-License-Identifier: GPL-2.0
# Asks how the first tile of a dot matrix is wired. A tile is the part that one chip drives.
#
# An LED's number within a chip has 7 bits. For each bit, a pattern lights the LEDs in whose
# number that bit is set. If the grids and segments run along the rows and columns, in any
# order, each pattern consists of whole rows or whole columns. Seven short answers then give the
# number of every dot.

# These describe the tile as the user sees it. $tile_dots lists the LED of each dot in the first
# colour, row by row from the top left.
tile_columns=0 tile_rows=0 tile_dots=''

# The first colour has $tile_grids grids, which start at grid 0 and are $grid_step apart. The
# next colour starts $colour_step grids later.
tile_grids=16 grid_step=1 colour_step=0

is_tile_size() {
	matches_without_spaces '[1-9][0-9]{0,2}[x*][1-9][0-9]{0,2}|()' || return 1
	[ -n "$answer" ] || return 0
	tile_columns=${answer%[x*]*} tile_rows=${answer#*[x*]}
	[ $((tile_columns * tile_rows)) -le 128 ]
}

ask_tile_size() {
	light_leds 'chip == 0'
	ask_until 'How wide and high is the lit area, in dots? [such as 16x8, or Enter if dark]' is_tile_size
	[ -n "$answer" ] || die_with_wiring_advice "the first chip lights nothing"
}

# Checks an answer such as "rows 1-4 7", and converts it to the form "r 1 2 3 4 7". The answers
# "all" and "none" become "a" and "n".
is_list_of_lines() {
	case $answer in
	'?') return 0 ;;
	all | a) answer=a && return ;;
	none | n | '') answer=n && return ;;
	esac
	answer_matches '(r|rows?|c|cols?|columns?) ?[0-9]+( ?- ?[0-9]+)?( [0-9]+( ?- ?[0-9]+)?)*' || return 1

	answer=$(echo "$answer" | awk -v columns="$tile_columns" -v rows="$tile_rows" '{
		list = substr($0, 1, 1)
		size = list == "r" ? rows : columns
		sub(/^[a-z]+/, "")
		gsub(/ *- */, "-")
		for (n = 1; n <= NF; n++) {
			ends = split($n, end, "-")
			if (end[1] + 0 < 1 || end[1] + 0 > end[ends] + 0 || end[ends] + 0 > size + 0)
				exit 1
			for (line = end[1] + 0; line <= end[ends] + 0; line++)
				list = list " " line
		}
		print list
	}')
}

# ask_bit NUMBER
# Adds the answer for this bit of the LED's number to $bit_answers. It fails if the lit dots
# are not whole rows or columns.
ask_bit() {
	in_first_colour="chip == 0 && grid % $grid_step == 0 && grid < $((grid_step * tile_grids))"
	light_leds "$in_first_colour && bit(8 * grid / $grid_step + segment, $1)"
	ask_until 'Which rows or columns are lit? [such as "rows 1-4 7" or "columns 2"]' is_list_of_lines
	bit_answers=$bit_answers$answer$newline
	[ "$answer" != '?' ]
}

# ask_grid_step COLOURS
# The colours either alternate from grid to grid, or each has a group of consecutive grids.
ask_grid_step() {
	light_leds "chip == 0 && grid % $1 == 0"
	! user_confirms 'Is every dot of the tile lit, all in the same colour?' || grid_step=$1
}

# If the segments select rows, each colour needs one grid for each column. If they select columns,
# each colour needs one grid for each row.
count_grids_of_one_colour() {
	case $bit_answers in
	*r*) tile_grids=$tile_columns ;;
	*c*) tile_grids=$tile_rows ;;
	*) tile_grids=$((tile_columns * tile_rows)) ;;
	esac
	colour_step=$((grid_step == 1 ? tile_grids : 1))
}

# ask_regular_tile COLOURS
# Sets $tile_dots, or fails if the answers do not give each dot its own LED.
ask_regular_tile() {
	bit_answers=''
	[ "$1" = 1 ] || ask_grid_step "$1"
	ask_bit 0 && ask_bit 1 && ask_bit 2 || return 1
	[ "$1" = 1 ] || count_grids_of_one_colour
	for bit in 3 4 5 6; do
		[ $((1 << (bit - 3))) -ge "$tile_grids" ] || ask_bit $bit || return 1
	done

	tile_dots=$(printf %s "$bit_answers" | awk -v columns="$tile_columns" -v rows="$tile_rows" \
		-v step="$grid_step" '
	{
		weight = NR == 1 ? 1 : 2 * weight * (NR == 4 ? step : 1)
		for (dot = 0; dot < columns * rows; dot++) {
			line = 1 + ($1 == "r" ? int(dot / columns) : dot % columns)
			led[dot] += ($1 == "a" || index($0 " ", " " line " ")) ? weight : 0
		}
	}
	END {
		for (dot = 0; dot < columns * rows; dot++)
			printf "%s%d", (dot ? " " : ""), led[dot]
	}')
	! find_duplicate "$tile_dots"
}

is_dot_position() {
	[ -n "$answer" ] || return 0
	answer_matches '[1-9][0-9]{0,2} [1-9][0-9]{0,2}' &&
		[ "${answer% *}" -le "$tile_columns" ] && [ "${answer#* }" -le "$tile_rows" ]
}

# ask_dot_position LED
ask_dot_position() {
	ask_until 'Which dot is lit? [COLUMN ROW, such as 3 1, or Enter for none]' is_dot_position
	[ -z "$answer" ] || echo "$(((${answer#* } - 1) * tile_columns + ${answer% *} - 1)) $1" >>"$work/dots"
}

ask_irregular_tile() {
	explain "The wiring does not follow the rows and columns, so each LED will be tested separately."
	true >"$work/dots"
	visit_connected_leds ask_dot_position 1

	sort -n "$work/dots" >"$work/sorted-dots"
	[ "$(cut -d ' ' -f 1 "$work/sorted-dots")" = "$(seq 0 $((tile_columns * tile_rows - 1)))" ] ||
		die "the answers do not name each of the ${tile_columns}x$tile_rows dots exactly once; please try again"
	tile_dots=$(cut -d ' ' -f 2 "$work/sorted-dots" | xargs)
}

# ask_tile COLOURS
ask_tile() {
	ask_tile_size
	explain 'That area is one tile. Count its columns from 1 at its left, and its rows from 1' \
		'at its top. When asked for the lit rows or columns, you can also type "all" or' \
		'"none". Type "?" if the lit dots do not form complete rows or complete columns.'
	! ask_regular_tile "$1" || return 0
	[ "$1" = 1 ] || die_needs_board_file "these colours are not wired in rows and columns"
	ask_irregular_tile
}
