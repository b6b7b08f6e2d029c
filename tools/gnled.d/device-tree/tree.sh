# SPDX-License-Identifier: GPL-2.0
# Queries the running device tree, and tests overlays on a copy of it.

# dump_tree FORMAT [DIRECTORY]
# Prints the running tree, or a copy of it. A live tree often fails dtc's checks, hence -f.
dump_tree() {
	dtc -qqq -f -I fs -O "$1" "${2:-$tree}" || die "cannot read the device tree in $tree"
}

# query_tree PROGRAM AWK-OPTION...
# Runs one of our awk programs on the running tree, after tree.awk and claims.awk.
query_tree() {
	program=$1
	shift
	[ -s "$work/tree.dts" ] || dump_tree dts >"$work/tree.dts"
	awk "$@" -f "$lib/device-tree/tree.awk" -f "$lib/device-tree/claims.awk" -f "$program" \
		"$work/tree.dts"
}

# pin_users LABELS
# Prints "PIN USER" for each pin of the new device that a node of the running tree uses. It
# ignores those of our devices whose label property is in LABELS. Call it in a subshell.
pin_users() {
	bus=''
	! is_chain || bus=$(bus_node)
	wanted=$(for pin in $dev_pins; do pin_claims "$pin"; done)
	query_tree "$lib/device-tree/pin-users.awk" -v wanted="$wanted" -v ignored="$1" -v bus="$bus"
}

# compile SOURCE DTBO [DTC-OPTION]
compile() {
	dtc -q ${3:+"$3"} -I dts -O dtb -o "$2" "$1" || die "cannot compile the overlay"
}

# labels_used DTBO
# Prints the device-tree labels, such as gpio, that the overlay expects the board's tree to
# define.
labels_used() {
	fdtget -p "$1" /__fixups__ 2>/dev/null || :
}

# check_overlay_applies DTBO
# Stops the tool unless the overlay applies to the running tree. This matters because
# U-Boot does not boot after an overlay has failed.
check_overlay_applies() {
	[ -d "$tree/__symbols__" ] ||
		die "this kernel's device tree has no labels for an overlay to use;" \
			"boot a kernel whose tree has labels, such as the board maker's kernel"

	for symbol in $(labels_used "$1"); do
		[ -e "$tree/__symbols__/$symbol" ] ||
			die "the overlay does not apply to this board: its device tree has no label &$symbol"
	done

	dump_tree dtb >"$work/tree.dtb"
	why=$(fdtoverlay -i "$work/tree.dtb" -o "$work/merged.dtb" "$1" 2>&1) ||
		die "the overlay does not apply to this board's device tree (${why##*: })"
}

# overlay_growth DTBO
# Prints the number of bytes that the overlay adds to the tree. The boot loader starts from
# a tree without our devices, so this first deletes them from a copy of the running tree.
overlay_growth() (
	cp -R "$tree/" "$work/bare" || exit
	our_nodes | while read -r node; do
		rm -r "$work/bare${node#"$tree"}"
	done
	find "$work/bare" -name 'gnled[-_]*' -prune -exec rm -r {} + || exit

	dump_tree dtb "$work/bare" >"$work/bare.dtb" || exit
	fdtoverlay -i "$work/bare.dtb" -o "$work/grown.dtb" "$1" || die "cannot measure the overlay"
	echo $(($(wc -c <"$work/grown.dtb") - $(wc -c <"$work/bare.dtb")))
)

# check_overlay_size DTBO
# Stops the tool if the boot file's format sets $OVERLAY_ROOM and the overlay needs more.
# An overlay adds less than its own size to the tree, so a small one need not be measured.
check_overlay_size() {
	[ -n "${OVERLAY_ROOM:-}" ] && [ "$(wc -c <"$1")" -gt "$OVERLAY_ROOM" ] || return 0

	bytes=$(overlay_growth "$1") || exit
	[ "$bytes" -le "$OVERLAY_ROOM" ] ||
		die "the overlay adds $bytes bytes to the device tree, and U-Boot has room for $OVERLAY_ROOM;" \
			"use fewer icons or lines, or put the node in your own device tree, as $(manual by-hand) shows"
}
