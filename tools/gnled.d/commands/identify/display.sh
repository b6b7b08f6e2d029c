# SPDX-License-Identifier: GPL-2.0
# Runs gnled identify for a display, and prints its node and the command that applies that node.

# $panel_width is the number of digits or columns. $chip_order lists the chips, counted from 1,
# in the order that their pins must have. It is empty if the present order is right.
panel_width=0 chip_order=''

# Sets $node_file to a file that contains the node. Standard output is usually redirected to
# such a file. Otherwise a copy is kept, so that the printed command works as it is.
find_node_file() {
	node_file=$(readlink "/proc/$$/fd/1") || :
	! { [ -f "$node_file" ] && cmp -s "$work/node" "$node_file"; } || return 0
	node_file=$(mktemp "${TMPDIR:-/tmp}/gnled-wiring.XXXXXX")
	cat "$work/node" >"$node_file"
	explain "The node is also saved in $node_file."
}

reorder_pins() {
	[ -n "$current_settings" ] ||
		explain "The chips are connected in another order. Add the pins to the command, in the node's order."
	for pin_setting in clk data stb; do
		pin_list=$(current_setting $pin_setting)
		case $pin_list in
		*,*) add_change $pin_setting "$(echo "$pin_list" | tr , '\n' | in_chip_order | xargs | tr ' ' ,)" ;;
		esac
	done
}

lines_still_fit() {
	[ -n "$current_settings" ] || return 1
	for line_range in $(current_setting lines | tr , ' '); do
		[ "${line_range##*[:-]}" -lt "$panel_width" ] || return 1
	done
}

# The node describes the panel as the user sees it, so it replaces any rotation too.
print_display_change() {
	read_current_settings
	find_node_file
	add_change wiring "$node_file"
	remove_settings digits anode matrix rotation
	lines_still_fit || remove_unfit_settings lines
	[ -z "$chip_order" ] || reorder_pins
	print_change_command >&2
}

identify_display() {
	light_leds 1
	is_anything_lit || die_with_wiring_advice "every LED of $target_label should be lit"

	ask 'What kind of display is it? [d: digits; m: dot matrix; 2 or 3: dot matrix with that many colours]' \
		'd|digits?|m|(dot)?matrix|2|3'
	case $answer in
	d | digit*) identify_digits ;;
	[23]) identify_matrix "$answer" ;;
	*) identify_matrix 1 ;;
	esac
	end_patterns

	print_display_node >"$work/node"
	cat "$work/node"
	print_display_change
}
