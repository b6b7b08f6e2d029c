# SPDX-License-Identifier: GPL-2.0
# Reads what the running system reports about its board and about our devices.

tree=$root/sys/firmware/devicetree/base
leds=$root/sys/class/leds
saved_dir=$root/etc/gnled

# strings_of FILE
# Prints each string of a device-tree property on its own line, if the property exists.
strings_of() {
	[ ! -r "$1" ] || tr '\0' '\n' <"$1"
}

# Prints the board's model name, or nothing on a machine without a device tree.
running_model() {
	{ strings_of "$tree/model" && strings_of "$tree/compatible"; } | sed -n 1p
}

# Stops the tool if the running board differs from the one that --board names.
check_same_board() {
	if [ "$running_board" != "$board" ] && [ -n "$(running_model)" ]; then
		die "this $(running_model) does not have the headers of a $board;" \
			"$(manual by-hand) shows how to add a device on any board"
	fi
}

# Tests whether there is a running device tree that is a good guide to the next boot.
# That is not so if a Raspberry Pi is setting up the card for another model.
has_tree() {
	case $board:$running_board in
	"$board:$board") ;;
	pi?:pi?) return 1 ;;
	esac
	[ -d "$tree/cpus" ] || [ -d "$tree/__symbols__" ]
}

# Prints the directory of each of our nodes in the running tree, one on each line.
our_nodes() {
	find "$tree/" -name compatible -exec grep -l \
		-e gnsemic,gn1640 -e gnsemic,gn6932 -e greeled,ge1604n {} + 2>/dev/null |
		sed 's,/compatible$,,'
}

# label_of NODE
# Prints the name that the driver gives to the node's LED. That is the label property,
# or else the node's name without its unit address. Call it in a subshell.
label_of() {
	if [ -s "$1/label" ]; then
		name=$(strings_of "$1/label")
		printf '%s\n' "${name%%"$newline"*}"
	else
		name=${1##*/}
		printf '%s\n' "${name%%@*}"
	fi
}

# Prints the label of each of our nodes in the running tree.
running_labels() {
	our_nodes | while read -r node; do
		label_of "$node"
	done
}

# driver_of DEVICE
# Prints the name of the driver that is bound to the device, if there is one.
driver_of() {
	[ ! -e "$1/driver" ] || basename "$(readlink -f "$1/driver")"
}

# our_leds [LABEL]
# Prints the directory of each of our LED class devices. With a label, it prints only
# that LED and the LEDs of its text lines, icons and zones.
our_leds() (
	for led in "$leds"/*; do
		case ${led##*/} in
		"${1:-${led##*/}}" | "${1:-}":*) ;;
		*) continue ;;
		esac
		for driver in platform/drivers/gn1640 platform/drivers/gn6932 spi/drivers/ge1604n; do
			# shellcheck disable=SC3013 # dash and BusyBox have -ef, and it starts no process.
			[ ! "$led/device/driver" -ef "$root/sys/bus/$driver" ] || printf '%s\n' "$led"
		done
	done
)

# has_timed_out LED
# Tests whether the timeout_ms of a device's main LED has expired. A driver from an earlier
# release has no timed_out attribute, and never times out.
has_timed_out() {
	[ -r "$1/timed_out" ] && read -r timed_out <"$1/timed_out" && [ "$timed_out" = 1 ]
}
