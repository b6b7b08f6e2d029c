# SPDX-License-Identifier: GPL-2.0
# Asks how a dot matrix is wired: its first tile (see tile.sh), its colours, and the order of
# its chips. The driver requires all chips to have identical tiles.

# These are the colours that the user may name, each with its LED_COLOR_ID_* value.
MATRIX_COLOURS='white=0 red=1 green=2 blue=3 amber=4 violet=5 yellow=6 orange=11'

# $matrix_colours is the value of gnsemic,colors, and $matrix_rotation that of rotation.
matrix_colours='' matrix_rotation=0

# die_needs_board_file REASON
die_needs_board_file() {
	die "$1. If the answers were right, write a board file by hand; see $(manual panels)"
}

# ask_matrix_colours COUNT
# Lights one dot in each colour, and sets $matrix_colours.
ask_matrix_colours() {
	light_listed_leds "$(echo "$tile_dots" | awk -v count="$1" -v step="$colour_step" '{
		for (n = 1; n <= count; n++)
			printf "%d ", $n + 8 * step * (n - 1)
	}')"
	names=$(echo "$MATRIX_COLOURS" | sed 's/=[0-9]*//g')
	name_pattern="($(echo "$names" | tr ' ' '|'))"
	ask_until "Which colours do the first $1 dots of the top row have? [$1 of: $names; ? if other dots are lit]" \
		answer_matches "$name_pattern( $name_pattern){$(($1 - 1))}|\\?"
	if [ "$answer" = '?' ] || find_duplicate "$answer"; then
		die_needs_board_file "the colours neither alternate nor have consecutive groups of grids"
	fi

	offset=0
	for colour in $answer; do
		colour_id=${MATRIX_COLOURS#*"$colour="}
		matrix_colours="${matrix_colours:+$matrix_colours, }<${colour_id%% *} $offset>"
		offset=$((offset + colour_step))
	done
}

# light_dots CONDITION
# Lights the dots of every tile for which an awk expression is true. The expression can use the
# variables chip, dot, x and y, which all count from 0.
light_dots() {
	light_listed_leds "$(echo "$tile_dots" | awk -v chips="$target_chips" -v columns="$tile_columns" '{
		for (chip = 0; chip < chips; chip++) {
			for (dot = 0; dot < NF; dot++) {
				x = dot % columns
				y = int(dot / columns)
				if ('"$1"')
					printf "%d ", 128 * chip + $(dot + 1)
			}
		}
	}')"
}

is_tile_order() {
	matches_without_spaces "[1-$target_chips]+(/[1-$target_chips]+)*" || return 1
	tile_order=$(echo "$answer" | tr -d / | fold -w 1 | xargs)
	! find_duplicate "$tile_order"
}

# The driver places the tiles from left to right. A rotation turns that row into a column, or
# reverses it. Any other order needs the pins to be listed in that order, which sets $chip_order.
ask_tile_order() {
	[ $((tile_columns * tile_rows)) -ge "$target_chips" ] || die_needs_board_file "the tiles are too small"
	light_dots 'dot <= chip'
	explain 'If the tiles are side by side, answer from the left, as in "2 1 3".' \
		'If they are above each other, answer from the top with slashes, as in "2/1/3".'
	ask_until 'How many dots are lit in each tile? [one number for each tile]' is_tile_order

	for chip_number in $(seq "$target_chips"); do
		case $tile_order in
		*"$chip_number"*) ;;
		*) die_with_wiring_advice "chip $chip_number of $target_chips lights nothing" ;;
		esac
	done

	case $answer in
	*/*[0-9][0-9]* | *[0-9][0-9]*/*)
		die "the chips of one display must form one row or one column;" \
			"set up each row of tiles as a separate display"
		;;
	*/*) in_order=270 in_reverse=90 ;;
	*) in_order=0 in_reverse=180 ;;
	esac

	case $tile_order in
	"$(seq "$target_chips" | xargs)") matrix_rotation=$in_order ;;
	"$(seq "$target_chips" -1 1 | xargs)") matrix_rotation=$in_reverse ;;
	*) matrix_rotation=$in_order chip_order=$tile_order ;;
	esac
}

# A miscounted row, or a tile that differs from the first, breaks the diagonal.
confirm_matrix() {
	side=$((tile_columns < tile_rows ? tile_columns : tile_rows))
	[ $side -gt 1 ] || return 0
	light_dots "x % $side == y % $side"
	explain 'Each tile should show one or more unbroken diagonal lines, and nothing else.' \
		'One of those lines should start at the top left corner of the tile.'
	user_confirms 'Do you see those diagonal lines?' ||
		die_needs_board_file "an answer was wrong, or the tiles are not wired alike"
}

# ask_icon LED
# If the pins are put in another order, the icon's chip gets another number.
ask_icon() {
	ask 'What is lit? [a name for that icon, or Enter for nothing]' "$ICON_NAME|()"
	[ -n "$answer" ] || return 0
	new_chip=$(($1 / 128))
	if [ -n "$chip_order" ]; then
		before=${chip_order%$((new_chip + 1))*}
		new_chip=$((${#before} / 2))
	fi
	assignments="$assignments $((128 * new_chip + $1 % 128))=$answer"
}

# matrix_leds COLOURS
# Prints the LEDs of all dots, in all colours and on all chips.
matrix_leds() {
	echo "$tile_dots" | awk -v chips="$target_chips" -v colours="$1" -v step="$colour_step" '{
		for (chip = 0; chip < chips; chip++)
			for (colour = 0; colour < colours; colour++)
				for (dot = 1; dot <= NF; dot++)
					printf "%d ", 128 * chip + 8 * step * colour + $dot
	}'
}

# identify_matrix COLOURS
# Writes the display's child nodes to $work/children, and sets $panel_width.
identify_matrix() {
	ask_tile "$1"
	[ "$1" = 1 ] || ask_matrix_colours "$1"
	[ "$target_chips" = 1 ] || ask_tile_order
	confirm_matrix
	search_other_leds ask_icon "$(matrix_leds "$1")"

	{
		echo "$tile_dots" | awk -v width="$tile_columns" -v height="$tile_rows" \
			-v rotation="$matrix_rotation" -v colours="$matrix_colours" \
			-f "$lib/commands/identify/matrix.awk"
		print_digits_and_icons
	} >"$work/children"
	panel_width=$((matrix_rotation % 180 ? tile_columns : tile_columns * target_chips))
}
