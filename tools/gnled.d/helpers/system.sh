# SPDX-License-Identifier: GPL-2.0
# What the running system says of its board and of our devices.

tree=$root/sys/firmware/devicetree/base
leds=$root/sys/class/leds
saved_dir=$root/etc/gnled

# strings_of FILE: a device-tree property, one string a line
strings_of() {
	[ ! -r "$1" ] || tr '\0' '\n' <"$1"
}

# Prints the board's own name for itself, or nothing on a machine with no tree.
running_model() {
	{ strings_of "$tree/model" && strings_of "$tree/compatible"; } | sed -n 1p
}

# Stops if another board is running than --board names.
check_same_board() {
	if [ -n "$(running_model)" ] && [ "$running_board" != "$board" ]; then
		die "this $(running_model) does not have the headers of a $board;" \
			"$(manual by-hand) shows how to add a device on any board"
	fi
}

# Whether there is a running tree that the next boot's will be like. A card
# that is being set up for another model of Pi has none.
has_tree() {
	case $board:$running_board in
	"$board:$board") ;;
	pi?:pi?) return 1 ;;
	esac
	[ -d "$tree/cpus" ] || [ -d "$tree/__symbols__" ]
}

# The folder of each of our nodes in the running tree, one a line.
our_nodes() {
	find "$tree/" -name compatible -exec grep -l \
		-e gnsemic,gn1640 -e gnsemic,gn6932 -e greeled,ge1604n {} + 2>/dev/null |
		sed 's,/compatible$,,'
}

# label_of NODE: as the drivers name its LED
label_of() {
	{ strings_of "$1/label" && basename "$1" | cut -d @ -f 1; } | sed -n 1p
}

running_labels() {
	our_nodes | while read -r node; do
		label_of "$node"
	done
}

# driver_of DEVICE: the name of the driver that is bound to it, if any
driver_of() {
	[ ! -e "$1/driver" ] || basename "$(readlink -f "$1/driver")"
}

# our_leds [NAME]: the folder of each of our LED devices, or of that one and its parts
our_leds() (
	for led in "$leds"/*; do
		case ${led##*/} in
		"${1:-${led##*/}}" | "${1:-}":*) ;;
		*) continue ;;
		esac
		for driver in platform/drivers/gn1640 platform/drivers/gn6932 spi/drivers/ge1604n; do
			# shellcheck disable=SC3013 # dash and BusyBox have -ef, and it starts no process
			[ ! "$led/device/driver" -ef "$root/sys/bus/$driver" ] || printf '%s\n' "$led"
		done
	done
)
