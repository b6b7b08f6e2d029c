# SPDX-License-Identifier: GPL-2.0
# Stops setup if the driver would reject the device's node, or would ignore a part of it.

check_label() {
	if has_tree && [ -e "$leds/$dev_label" ] && [ -z "$(our_leds "$dev_label")" ]; then
		die "label must be unique, and another driver has an LED called $dev_label"
	fi
}

# check_contents FILE
# Checks the properties and child nodes in FILE, which is device-tree source.
check_contents() {
	{
		echo '/dts-v1/; /plugin/; / { device {'
		cat "$1"
		echo '}; };'
	} >"$work/node.dts"
	compile "$work/node.dts" "$work/node.dtb"
	dtc -q -I dtb -O dts -o "$work/node.tree" "$work/node.dtb"

	if is_chain; then
		origin=zones
		set -- -f "$lib/node/check/check-chain.awk"
	else
		origin=lines
		set -- -f "$lib/node/check/check-matrix.awk" -f "$lib/node/check/check-display.awk"
	fi

	find_reordering
	why=$(awk -v label="$dev_label" -v chips="$dev_chips" -v pixels="$dev_length" \
		-v layout="$reordering" -f "$lib/device-tree/tree.awk" -f "$lib/device-tree/bytes.awk" \
		-f "$lib/node/check/check.awk" "$@" "$work/node.tree") ||
		die "${dev_board_name:-$origin}: $why"
}

# Checks what write_additions has written. parse_device has already checked the other settings.
check_node() {
	check_label
	[ ! -s "$work/additions.dts" ] || check_contents "$work/additions.dts"
}
