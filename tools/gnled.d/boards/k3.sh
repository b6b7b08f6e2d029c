# SPDX-License-Identifier: GPL-2.0
# Describes the 64-bit BeagleBoards, whose processors belong to TI's K3 family.
# Their header pins are read from the running device tree, not from a table.
# beaglebone.sh documents the functions from board_of to the end.

BOARDS='pocketbeagle2 beagleplay beagley-ai beaglebone-ai64'
BOOT_LOADER=distro-u-boot

# This value makes a pad a GPIO that can be read back and has no pull resistor.
GPIO_PAD=0x50007

# The BeagleY-AI has a Raspberry Pi header, and its pad groups are named after the
# header pin. These are the header pins of GPIO0, GPIO1 and so on.
HAT_HEADER_PINS='27 28 3 5 7 29 31 26 24 21 19 23 32 33 8 10 36 11 12 35 38 40 15 16 18 22 37 13'

# These map the GPIO line names of the BeaglePlay to the names printed at its mikroBUS socket.
MIKROBUS='MIKROBUS_GPIO1_10=AN MIKROBUS_GPIO1_12=RST MIKROBUS_W1_GPIO0=CS MIKROBUS_GPIO1_14=SCK
MIKROBUS_GPIO1_11=PWM MIKROBUS_GPIO1_9=INT MIKROBUS_GPIO1_24=RX MIKROBUS_GPIO1_25=TX
MIKROBUS_GPIO1_22=SCL MIKROBUS_GPIO1_23=SDA'

# Prints the mapping from GPIO lines to pads, for boards whose trees have no gpio-ranges.
pad_ranges() {
	case $board in
	beaglebone-ai64) echo main_gpio0:0:0:18 main_gpio0:18:19:110 main_gpio1:0:129:29 ;;
	beagleplay) echo main_gpio1:0:94:41 ;;
	esac
}

# Writes the table that k3-pins.awk describes to $work/pins, unless it is already there.
write_pin_table() {
	has_tree || die "a $board's pins come from its running device tree; run this on the board"
	[ -s "$work/pins" ] ||
		query_tree "$lib/boards/k3-pins.awk" -v ranges="$(pad_ranges)" -v hat_pins="$HAT_HEADER_PINS" \
			-v renamed="$(echo "$MIKROBUS" | xargs)" -f "$lib/device-tree/bytes.awk" | sort >"$work/pins"
	[ -s "$work/pins" ] ||
		die "this kernel's device tree names no header pins; boot one of BeagleBoard's own kernels, or see $(manual by-hand)"
}

# find_pin PIN
# Sets the pin_ variables to the columns of the pin's row, or fails if the table has no such row.
find_pin() {
	while read -r row_pin pin_controller pin_line pin_group pin_multiplexer pin_pads pin_resources; do
		[ "$row_pin" != "$1" ] || return 0
	done <"$work/pins"
	return 1
}

board_of() {
	case $1 in
	*beagle,*pocketbeagle2*) echo pocketbeagle2 ;;
	*beagle,*beagleplay*) echo beagleplay ;;
	*beagle,*beagley-ai*) echo beagley-ai ;;
	*beagle,*beagleboneai64*) echo beaglebone-ai64 ;;
	esac
}

parse_pin() {
	write_pin_table
	parsed=$(printf '%s\n' "$2" | tr '[:lower:]' '[:upper:]' |
		sed 's/^\(P[0-9]\)[._-]/\1_/; s/^\(P[0-9]_\)\([0-9]\)$/\10\2/; s/^\(GPIO\)\{0,1\}0*\([0-9][0-9]*\)$/GPIO\2/')
	for pair in $MIKROBUS; do
		[ "$parsed" != "${pair%=*}" ] || parsed=${pair#*=}
	done

	find_pin "$parsed" ||
		die "$1 must be one of these pins, not '$2': $(cut -d ' ' -f 1 "$work/pins" | xargs)"
}

pin_name() {
	echo "$1"
}

pin_claims() {
	find_pin "$1"
	for resource in $pin_resources; do
		printf '%s ' "$1:${resource%=*}:${resource#*=}"
	done
}

# This is never called, because find_bus_pins rejects every chain.
bus_node() {
	:
}

find_bus_pins() {
	die "setup does not support a chain on a $board: the SPI on its header has no DMA in BeagleBoard's device" \
		"trees, so a busy CPU would leave gaps in a frame, and the colours would be wrong." \
		"A Raspberry Pi or a BeagleBone Black can drive a chain"
}

check_board() {
	check_same_board
}

find_gpio() {
	find_pin "$1"
	gpio="&$pin_controller $pin_line"
}

# A pin uses the board maker's pad group if there is one. Otherwise the overlay defines a group.
overlay_source() (
	pinctrl='' fragments=''

	for pin in $dev_pins; do
		find_pin "$pin"
		[ "$pin_group" = - ] || pinctrl="$pinctrl &$pin_group"
		[ "$pin_pads" != - ] || continue

		pinctrl="$pinctrl &gnled_$pin"
		rows="$(echo "$pin_pads" | sed "s/,/ $GPIO_PAD /g") $GPIO_PAD"
		fragments="$fragments &$pin_multiplexer { gnled_$pin: gnled-$pin-pins {"
		fragments="$fragments pinctrl-single,pins = <$rows>; }; };"
	done

	fill_template beaglebone ID="$(echo "${dev_pins%% *}" | tr -d _ | tr '[:upper:]' '[:lower:]')" \
		PINCTRL="$pinctrl" PAD_FRAGMENTS="$fragments"
)

overlay_parameters() {
	:
}

compile_as_booted() {
	compile "$1" "$2" -@
}

board_advice() {
	:
}

board_problems() {
	:
}
