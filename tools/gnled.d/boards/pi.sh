# SPDX-License-Identifier: GPL-2.0
# A Raspberry Pi's pins and overlays. beaglebone.sh describes the functions that both have.

BOARDS='pi0 pi1 pi2 pi3 pi4 pi5'
BOOT_LOADER=pi-firmware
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

board_of() {
	case $1 in
	*raspberrypi,model-zero* | *raspberrypi,0-*) echo pi0 ;;
	*raspberrypi,*bcm2712*) echo pi5 ;;
	*raspberrypi,*bcm2711*) echo pi4 ;;
	*raspberrypi,2-*) echo pi2 ;;
	*raspberrypi,*bcm2837*) echo pi3 ;;
	*raspberrypi,*bcm2835*) echo pi1 ;;
	esac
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
		query_tree "$lib/boards/bus-pins.awk" -v bus=spi0 | sort -nu | grep -vx 10 | xargs echo 10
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
	pi?:0)
		if [ -n "$(gpio_7_partner "$1")" ]; then spi0_pins | sed 's/ 7 / /'; else spi0_pins; fi
		;;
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

overlay_source() {
	if needs_chip_select "$1"; then
		pi_overlay "$1" | sed 's|/\* chip select \*/|cs-gpios = <\&gpio 8 1>;|'
	else
		pi_overlay "$1"
	fi
}

# overlay_parameters DEVICE: what the firmware is to fill in, one a line
overlay_parameters() {
	if is_chain "$1" && is_mainline; then
		pi_parameters "$1" | sed '/^bus=/d'
		echo mainline
	else
		pi_parameters "$1"
	fi
}

# The firmware keeps an overlay's labels to itself. Of the parameters, only
# those that choose the bus bear on whether it applies.
compile_as_booted() (
	device=$1 source=$2 dtbo=$3

	script="s|target-path = \"spi0\"|target-path = \"$(bus_node "$device")\"|"
	! is_mainline || script="$script; s/__dormant__/__overlay__/"
	sed "$script" "$source" >"$work/as-booted.dts"
	compile "$work/as-booted.dts" "$dtbo"
)

# Before the Pi 5 only SPI0 has DMA, and mainline's tree for the Pi 4 gives it none.
bus_has_dma() {
	if [ "$board" = pi5 ]; then
		true
	elif has_tree && is_mainline; then
		[ -e "$tree$MAINLINE_BUS/dmas" ]
	else
		[ "$(bus_of "$1")" = 0 ]
	fi
}

# Without DMA the controller drives MOSI low between bytes, which an inverter turns into pulses.
board_advice() (
	if ! is_chain "$1" || bus_has_dma "$1"; then
		return 0
	fi
	bus=$(bus_of "$1") other='bus=0, on GPIO 10'
	[ "$bus" != 0 ] || other="Raspberry Pi's own kernel"

	! grep -q '^[[:space:]]*greeled,inverted;' "$work/additions.dts" ||
		die "SPI$bus has no DMA on this $board, and an inverting level shifter does not work without it;" \
			"use one that does not invert, or $other"

	if [ "$bus" = 1 ]; then
		echo "Warning: before the Pi 5, SPI1 has no DMA and pauses within a frame, so even a short" \
			"chain may show wrong colours. Use $other, if you can."
	else
		echo "Warning: SPI$bus has no DMA on this $board, so a busy CPU may cause wrong colours." \
			"Use $other, if you can."
	fi
)

board_problems() {
	if [ "$2" = ge1604n ] && spi_follows_core_clock; then
		core_clock_problems "$(label_of "$1")"
		throttle_problems "$(label_of "$1")"
	fi
}
