# SPDX-License-Identifier: GPL-2.0
# Turns a device's settings into the source of an overlay.
#
# Settings reach the device tree in two ways. The Raspberry Pi's firmware can apply
# parameters to a ready-made overlay; see boards/pi.sh. Everything else is written into
# one of the templates in overlays/, whose markers template.awk explains.

# gpio_list PINS FLAGS
# Prints the value of a property such as clk-gpios. Call it in a subshell.
gpio_list() {
	separator=''
	for pin in $1; do
		find_gpio "$pin"
		printf '%s<%s %s>' "$separator" "$gpio" "$2"
		separator=', '
	done
}

# fill_display_template TEMPLATE NAME=VALUE...
fill_display_template() (
	digits=${dev_digits:-$((16 * dev_chips))} rotation=${dev_rotation#0}
	anode=${dev_anode#0}
	has_plain_digits || digits='' rotation='' anode=''

	# The GPIO flag 1 means active low. The strobe is active low unless it is inverted.
	inverted=${dev_invert:-0}

	awk -f "$lib/node/template.awk" "$@" CHIP="$dev_chip" CLOCK="$dev_clock" \
		CLK="$(gpio_list "$dev_clk" "$inverted")" DATA="$(gpio_list "$dev_data" "$inverted")" \
		STB="$(gpio_list "$dev_stb" $((!inverted)))" \
		DIGITS="$digits" ROTATION="$rotation" ANODE="$anode"
)

# fill_chain_template TEMPLATE NAME=VALUE...
fill_chain_template() {
	awk -f "$lib/node/template.awk" "$@" BUS="$dev_spi" LENGTH="$dev_length" ORDER="$dev_order" \
		LIMIT="$dev_limit" SKIP="$dev_skip" REVERSED="${dev_reversed#0}" SERPENTINE="$dev_serpentine"
}

# fill_template DIRECTORY NAME=VALUE...
# Prints the template for this kind of device from overlays/DIRECTORY, with the device's
# settings filled in. The caller gives the values of the markers that depend on the board.
fill_template() {
	template=$share/overlays/$1/$dev_kind.dts.in
	shift
	set -- "$template" "$@" LABEL="$dev_label" ADDITIONS="$work/additions.dts"
	if is_chain; then fill_chain_template "$@"; else fill_display_template "$@"; fi
}

# write_additions FILE
# Writes the properties and child nodes that come from invert=, grid=, wiring=, matrix=,
# lines= and zones=. Device-tree syntax requires the properties to come first.
write_additions() {
	{
		! is_chain || [ "$dev_invert" != 1 ] || echo 'greeled,inverted;'
		grid_map
	} >"$1"
	if [ -n "$dev_wiring" ]; then
		add_wiring "$1"
		find_checksum "$work/board.tree"
		dev_board_copy=$checksum
	elif ! has_plain_digits; then
		add_lines "$1"
	fi
	[ -z "$dev_zones" ] || add_zones "$1"
}

# Writes the overlay's source to $work/overlay.dts, and sets $dev_overlay to its name.
# A ready-made overlay keeps the chip's name. The name of any other overlay contains a
# checksum of the source, so that a change does not overwrite the file that an undo needs.
write_overlay_source() {
	write_additions "$work/additions.dts"
	overlay_source >"$work/overlay.dts"

	if cmp -s "$work/overlay.dts" "$share/overlays/rpi/$dev_chip.dts"; then
		dev_overlay=$dev_chip
	else
		find_checksum "$work/overlay.dts"
		dev_overlay=gnled-$dev_label-$checksum
	fi
}
