# SPDX-License-Identifier: GPL-2.0
# Runs gnled identify for a chain: finds its colour order and its length.
#
# If a chain is shorter than configured, the missing chips are at the far end of the wire, whatever
# their pixel numbers are. This file therefore works with positions along the wire. Position 1 is
# the pixel nearest to the board. Line N of $work/positions is "CHIP PIXEL" for position N.

# chain_property NAME
chain_property() {
	cells_of "$target/device/of_node/greeled,$1"
}

has_chain_property() {
	[ -e "$target/device/of_node/greeled,$1" ]
}

list_positions() {
	is_reversed=0
	! has_chain_property reversed || is_reversed=1
	{ chain_property pixel-map && echo; } | awk -v count="$target_pixels" -v reversed=$is_reversed \
		-v skip="$(chain_property skip-pixels)" -v columns="$(chain_property serpentine)" '{
		for (pixel = 0; pixel < count; pixel++) {
			chip = pixel
			if (columns && int(pixel / columns) % 2)
				chip += columns - 1 - 2 * (pixel % columns)
			if (reversed)
				chip = count - 1 - chip
			print (NF ? $(pixel + 1) : skip + chip), pixel
		}
	}' | sort -n >"$work/positions"
}

# light_positions FIRST COLOUR
# Lights up to ten pixels, so that one broken LED does not look like the end of the chain. A very
# low limit is shared among fewer pixels, which would otherwise be too dim to see.
light_positions() {
	last_position=$(($1 + (target_limit_ma < 20 ? target_limit_ma / 2 : 10) - 1))
	light_pixels "$(sed -n "$1,${last_position}s/.* \(.*\)/\1=$2/p" "$work/positions")"
}

# Sets $colour_order. With the order GRBW, for example, the driver sends red to the second output.
# If the user then sees blue, the second letter of the right order is B.
ask_colour_order() {
	seen=''
	for colour in red green blue white; do
		light_positions 1 $colour
		ask 'Which colour are the lit pixels? [r, g, b, w, or ? for several colours]' \
			'r|red|g|green|b|blue|w|white|\?'
		[ "$answer" != '?' ] ||
			die "the pixels should all have the same colour. A strip of RGB chips, such as the WS2812," \
				"is not supported. Otherwise check the level shifter, and run 'sudo gnled doctor'"
		seen=$seen${answer%"${answer#?}"}
	done

	case $seen in
	*r*r* | *g*g* | *b*b* | *w*w*) die "two of the four answers name the same colour; please try again" ;;
	esac
	colour_order=$(strings_of "$target/device/of_node/greeled,color-order")
	colour_order=$(echo "${colour_order:-RGBW}" | tr RGBW "$seen" | tr rgbw RGBW)
}

# position_exists POSITION
position_exists() {
	light_positions "$1" ffffffff
	is_anything_lit
}

# Sets $present to the last position that exists. The configured length is tried first, because
# it is usually right.
ask_length() {
	present=1 absent=$target_pixels
	if [ "$target_pixels" = 1 ] || position_exists "$target_pixels"; then
		present=$target_pixels
	fi
	while [ $((absent - present)) -gt 1 ]; do
		middle=$(((present + absent) / 2))
		if position_exists $middle; then present=$middle; else absent=$middle; fi
	done
}

# zones_still_fit LENGTH
zones_still_fit() {
	for zone_node in "$target"/device/of_node/multi-led* "$target"/device/of_node/leds/*/; do
		zone_first=$(cells_of "$zone_node/reg") zone_size=$(cells_of "$zone_node/greeled,num-pixels")
		[ -z "$zone_first" ] || [ $((${zone_first%% *} + ${zone_size:-1})) -le "$1" ] || return 1
	done
}

# Setup refuses a layout or a zone that needs more pixels than the chain has.
shorten_chain() {
	skipped=$(chain_property skip-pixels)
	[ -n "$skipped" ] || skipped=$(current_setting skip)
	found_length=$(($(sed -n "${present}s/ .*//p" "$work/positions") + 1 - ${skipped:-0}))
	explain "The chain has $found_length pixels."
	add_change length $found_length

	row_length=$(chain_property serpentine)
	[ $((found_length % ${row_length:-1})) = 0 ] || remove_unfit_settings serpentine

	keeps_board_file=1
	if has_chain_property pixel-map; then
		remove_unfit_settings grid runs zigzag corner
		[ -n "$(current_setting grid)" ] || keeps_board_file=''
	fi
	if ! zones_still_fit $found_length; then
		remove_unfit_settings zones
		keeps_board_file=''
	fi

	[ -z "$keeps_board_file" ] || return 0
	remove_unfit_settings wiring
	# An inverter that only the board file describes would be lost together with that file.
	! has_chain_property inverted || add_change invert 1
}

identify_chain() {
	list_positions
	explain "Watch the whole chain, which is limited to $target_limit_ma mA."
	position_exists 1 || die_with_wiring_advice "the first pixels of $target_label should be lit"
	ask_colour_order
	ask_length
	end_patterns

	read_current_settings
	add_change order "$colour_order"
	if [ "$present" -lt "$target_pixels" ]; then
		shorten_chain
	else
		explain "The chain has at least the $target_pixels pixels that are configured. If it is longer, set a" \
			"length that is too large, reboot, and run identify again."
		has_chain_property pixel-map || add_change length "$target_pixels"
	fi
	print_change_command
}
