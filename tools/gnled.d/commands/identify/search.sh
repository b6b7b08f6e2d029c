# SPDX-License-Identifier: GPL-2.0
# Finds the connected LEDs of a display, for the LEDs whose wiring follows no rule.
# patterns/display.sh explains how LEDs are numbered.

# visit_connected_leds FUNCTION CHIPS
# Lights each LED of the first chips in turn, and calls the function with its number. One
# question skips all 8 LEDs of an unused grid.
visit_connected_leds() {
	for lit_grid in $(seq 0 $((16 * $2 - 1))); do
		light_leds "int(led / 8) == $lit_grid"
		is_anything_lit || continue
		for lit_led in $(seq $((8 * lit_grid)) $((8 * lit_grid + 7))); do
			light_listed_leds "$lit_led"
			"$1" "$lit_led"
		done
	done
}

# bisect_leds FUNCTION LED...
# Calls the function for each of these LEDs that may be connected, while only that LED is lit.
# Halving the list needs few questions if most of the LEDs are not connected.
bisect_leds() {
	visitor=$1
	shift
	[ $# -gt 0 ] || return 0
	light_listed_leds "$*"
	if [ $# = 1 ]; then
		"$visitor" "$1"
	elif is_anything_lit; then
		# shellcheck disable=SC2046 # Each number must become one argument.
		bisect_leds "$visitor" $(echo "$*" | cut -d ' ' -f 1-$(($# / 2)))
		shift $(($# / 2))
		bisect_leds "$visitor" "$@"
	fi
}

# search_other_leds FUNCTION KNOWN
# Calls bisect_leds with every LED that is not in the space-separated list KNOWN.
search_other_leds() {
	# shellcheck disable=SC2046 # Each number must become one argument.
	bisect_leds "$1" $(seq 0 $((128 * target_chips - 1)) | awk -v known=" $2 " '!index(known, " " $1 " ")')
}
