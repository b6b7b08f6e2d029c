# SPDX-License-Identifier: GPL-2.0
# Stops setup at a node that the driver would refuse, or of which it would ignore a part.

check_label() {
	if has_tree && [ -e "$leds/$1" ] && [ -z "$(our_leds "$1")" ]; then
		die "label must be unique, and another driver has an LED called $1"
	fi
}

# check_node DEVICE: after write_source. The settings alone were checked as they were read.
check_node() (
	label=$(get "$1" label) source=$(get "$1" wiring) kind=display
	! is_chain "$1" || kind=chain

	check_label "$label"
	[ -s "$work/additions.dts" ] || return 0

	{
		echo '/dts-v1/; /plugin/; / { device {'
		cat "$work/additions.dts"
		echo '}; };'
	} >"$work/node.dts"
	compile "$work/node.dts" "$work/node.dtb"
	dtc -q -I dtb -O dts -o "$work/node.tree" "$work/node.dtb"

	why=$(awk -v label="$label" -v chips="$(chips_of "$1")" -v pixels="$(get "$1" length)" \
		-v layout="$(order_setting "$1")" -f "$lib/helpers/tree.awk" -f "$lib/helpers/bytes.awk" \
		-f "$lib/node/check.awk" -f "$lib/node/check-$kind.awk" "$work/node.tree") ||
		die "${source:-zones}: $why"
)
