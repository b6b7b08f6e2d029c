# SPDX-License-Identifier: GPL-2.0
# A Raspberry Pi's pins and overlays. beaglebone.sh describes the functions that both have.

MAINLINE_BUS=/soc/spi@7e204000

# The trees of mainline Linux have no alias for SPI0, and give it no pins.
is_mainline() {
	[ -d "$tree/soc" ] && [ ! -e "$tree/aliases/spi0" ]
}

# Where the tree names no chip select, Linux's driver takes GPIO 8. It looks that up
# by the name of an older Pi's GPIO chip, so on a Pi 4 the bus would get no device.
needs_chip_select() {
	is_chain "$1" && is_mainline && [ "$board" = pi4 ]
}

parse_pin() {
	parse_number "$1 (a GPIO number)" "${2#[Gg][Pp][Ii][Oo]}" 0 27
}

pin_name() {
	echo "GPIO $1"
}

pin_claims() {
	echo "$1:gpio:$1"
}

bus_node() {
	if is_mainline; then
		echo "$MAINLINE_BUS"
	else
		echo "spi$(bus_of "$1")"
	fi
}

# An overlay may have moved SPI0's chip selects, or given them up.
spi0_pins() {
	if is_mainline; then
		echo 10 8
	elif has_tree; then
		ask_tree bus-pins -v bus=spi0 | sort -nu | grep -vx 10 | xargs echo 10
	else
		echo 10 7 8 9 11
	fi
}

# The other buses get their pins from the firmware's spiN-1cs overlays, so no
# tree has them yet.
bus_pins() {
	if is_mainline && [ "$(bus_of "$1")" != 0 ]; then
		die "bus must be 0 with this kernel's device tree"
	fi

	case $board:$(bus_of "$1") in
	pi?:0) spi0_pins ;;
	pi?:1 | pi4:6) echo 20 18 19 21 ;;
	pi5:2 | pi4:3) echo 2 0 1 3 ;;
	pi5:3 | pi4:4) echo 6 4 5 7 ;;
	pi[45]:5) echo 14 12 13 15 ;;
	esac
}

# A Pi's pins are numbered alike on every model.
check_board() {
	:
}

# A parameter can change a pin, but cannot make a list longer.
overlay_source() (
	script=
	if ! is_chain "$1" && [ "$(chips_of "$1")" != 1 ]; then
		script="s/num-digits = <16>/num-digits = <$((16 * $(chips_of "$1")))>/"
		for name in clk data stb; do
			list=$(get "$1" $name | sed 's/[0-9][0-9]*/<\\\&gpio & \\1>,/g; s/,$//')
			script="$script; s/$name-gpios = <&gpio [0-9]* \\([01]\\)>/$name-gpios = $list/"
		done
	elif needs_chip_select "$1"; then
		script='s|/\* chip select \*/|cs-gpios = <\&gpio 8 1>;|'
	fi
	sed "$script" "$share/overlays/rpi/$(get "$1" chip).dts"
)

# overlay_parameters DEVICE: what the firmware is to fill in, one a line.
# Of a list of pins it gets the first, which also names the node.
overlay_parameters() (
	for name in clk data stb length label digits anode clock bus order limit \
		skip reversed serpentine; do
		value=$(get "$1" $name)
		if [ $name = bus ] && is_mainline; then
			continue
		fi
		[ -z "$value" ] || echo "$name=${value%% *}"
	done
	if is_chain "$1" && is_mainline; then
		echo mainline
	fi
)

# The firmware keeps an overlay's labels to itself. Of the parameters, only
# those that choose the bus bear on whether it applies.
compile_as_booted() (
	device=$1 source=$2 dtbo=$3

	script="s|target-path = \"spi0\"|target-path = \"$(bus_node "$device")\"|"
	! is_mainline || script="$script; s/__dormant__/__overlay__/"
	sed "$script" "$source" >"$work/as-booted.dts"
	compile "$work/as-booted.dts" "$dtbo"
)

board_problems() {
	[ "$2" != ge1604n ] || core_clock_problems "$(label_of "$1")"
}
