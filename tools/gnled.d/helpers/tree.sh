# SPDX-License-Identifier: GPL-2.0
# Asks the running device tree, and tries overlays on a copy of it.

# dump_tree FORMAT [COPY]: the running tree, or a copy of it. A live tree often fails dtc's checks.
dump_tree() {
	dtc -qqq -f -I fs -O "$1" "${2:-$tree}" || die "cannot read the device tree in $tree"
}

# query_tree PROGRAM AWK-OPTION...: runs one of our awk programs on it
query_tree() (
	program=$1
	shift
	[ -s "$work/tree.dts" ] || dump_tree dts >"$work/tree.dts"
	awk "$@" -f "$lib/helpers/tree.awk" -f "$lib/helpers/claims.awk" -f "$program" \
		"$work/tree.dts"
)

# pin_users DEVICE SPARED: "PIN OWNER" for each of its pins that is in use. Our
# devices with the labels in SPARED do not count.
pin_users() (
	bus=
	! is_chain "$1" || bus=$(bus_node "$1")
	wanted=$(for pin in $(get "$1" pins); do pin_claims "$pin"; done | xargs)
	query_tree "$lib/helpers/pin-users.awk" -v wanted="$wanted" -v ignored="$2" -v bus="$bus"
)

# compile SOURCE DTBO DTC-OPTION...
compile() (
	source=$1 dtbo=$2
	shift 2
	dtc -q "$@" -I dts -O dtb -o "$dtbo" "$source" || die "cannot compile the overlay"
)

# labels_used DTBO: the labels that it needs of the tree
labels_used() {
	fdtget -p "$1" /__fixups__ 2>/dev/null || :
}

# check_overlay_applies DTBO: stops unless it applies. U-Boot would not boot after one that fails.
check_overlay_applies() (
	[ -d "$tree/__symbols__" ] ||
		die "this kernel's device tree has no labels for an overlay to use;" \
			"boot one whose tree has, such as the board maker's"

	for label in $(labels_used "$1"); do
		[ -e "$tree/__symbols__/$label" ] ||
			die "the overlay does not apply to this board: its device tree has no label &$label"
	done

	dump_tree dtb >"$work/tree.dtb"
	why=$(fdtoverlay -i "$work/tree.dtb" -o "$work/merged.dtb" "$1" 2>&1) ||
		die "the overlay does not apply to this board's device tree (${why##*: })"
)

# overlay_growth DTBO: the bytes that it adds to the tree. The boot loader starts from a tree
# without our devices, so they are deleted from a copy of the running tree first.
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

# check_overlay_size DTBO: stops if the boot loader has an $OVERLAY_ROOM, and the overlay needs more.
# An overlay adds less than its own size, so a small one need not be measured.
check_overlay_size() (
	[ -n "${OVERLAY_ROOM:-}" ] && [ "$(wc -c <"$1")" -gt "$OVERLAY_ROOM" ] || return 0

	bytes=$(overlay_growth "$1") || exit
	[ "$bytes" -le "$OVERLAY_ROOM" ] ||
		die "the overlay adds $bytes bytes to the device tree, and U-Boot has room for $OVERLAY_ROOM;" \
			"use fewer icons, or put the node in a tree of your own as $(manual by-hand) shows"
)
