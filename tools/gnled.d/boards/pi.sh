# SPDX-License-Identifier: GPL-2.0
# Describes the pins and overlays of the Raspberry Pi.
# beaglebone.sh documents the functions from board_of to the end.

BOARDS='pi0 pi1 pi2 pi3 pi4 pi5'
BOOT_LOADER=pi-firmware
MAINLINE_BUS=/soc/spi@7e204000

# Tests whether the running tree comes from mainline Linux and not from Raspberry Pi.
# Mainline's trees have no alias for SPI0, and assign no pins to it.
# Without a running tree, "setup change" relies on what the device's block says.
is_mainline() {
	[ -z "$kept_mainline" ] || has_tree || return 0
	[ -d "$tree/soc" ] && [ ! -e "$tree/aliases/spi0" ]
}

# If the tree names no chip select, Linux's SPI driver requests GPIO 8. It looks for the
# GPIO controller under the name that older models use. That fails on a Pi 4, and the bus
# then gets no devices.
needs_chip_select() {
	is_chain && is_mainline && [ "$board" = pi4 ]
}

# Tests whether the device needs more than the parameters of a ready-made overlay. A parameter
# can change a value, but it cannot add a node or make a list of pins longer.
needs_own_overlay() {
	[ -s "$work/additions.dts" ] || [ -n "$dev_wiring" ] || [ "$dev_chips" -gt 1 ] ||
		[ "$dev_invert" = 1 ] || [ "${dev_rotation:-0}" != 0 ] || needs_chip_select
}

# Prints the parameters that the firmware applies to the overlay, one on each line.
# A list of pins contributes only its first pin, which also becomes the node's unit address.
overlay_parameters() {
	for parameter in clk="$dev_clk" data="$dev_data" stb="$dev_stb" length="$dev_length" \
		label="$dev_label" digits="$dev_digits" anode="$dev_anode" clock="$dev_clock" \
		bus="$dev_bus" order="$dev_order" limit="$dev_limit" skip="$dev_skip" \
		reversed="$dev_reversed" serpentine="$dev_serpentine"; do
		case $parameter in
		*=) ;;
		digits=* | anode=*) ! has_plain_digits || echo "$parameter" ;;
		bus=*) is_mainline || echo "$parameter" ;;
		*) echo "${parameter%% *}" ;;
		esac
	done
	! is_chain || ! is_mainline || echo mainline
}

# Prints SPI0's pins. Another overlay may have moved or released its chip selects.
spi0_pins() {
	if is_mainline; then
		echo 10 8
	elif has_tree; then
		query_tree "$lib/boards/bus-pins.awk" -v bus=spi0 | sort -nu | grep -vx 10 | xargs echo 10
	else
		echo 10 7 8 9 11
	fi
}

# Before the Pi 5, only SPI0 has DMA. Mainline's tree for the Pi 4 does not even give it to SPI0.
bus_has_dma() {
	if [ "$board" = pi5 ]; then
		true
	elif has_tree && is_mainline; then
		[ -e "$tree$MAINLINE_BUS/dmas" ]
	else
		[ "$dev_spi" = 0 ]
	fi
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
	printf '%s ' "$1:gpio:$1"
}

bus_node() {
	if is_mainline; then
		echo "$MAINLINE_BUS"
	else
		echo "spi$dev_spi"
	fi
}

# The buses other than SPI0 get their pins from the firmware's spiN-1cs overlays, so the
# running tree cannot tell which pins those are.
find_bus_pins() {
	if is_mainline && [ "$dev_spi" != 0 ]; then
		die "bus must be 0 with this kernel's device tree"
	fi

	gpio_7_partner=$(find_gpio_7_partner)
	case $board:$dev_spi in
	pi?:0)
		dev_pins=$(spi0_pins)
		[ -z "$gpio_7_partner" ] || dev_pins=$(echo "$dev_pins" | sed 's/ 7 / /')
		;;
	pi?:1 | pi4:6) dev_pins='20 18 19 21' ;;
	pi5:2 | pi4:3) dev_pins='2 0 1 3' ;;
	pi5:3 | pi4:4) dev_pins='6 4 5 7' ;;
	pi[45]:5) dev_pins='14 12 13 15' ;;
	esac
}

# The GPIO numbers mean the same header pins on every model.
check_board() {
	:
}

find_gpio() {
	gpio="&gpio $1"
}

# The display's template is a complete overlay. The chain's only amends the ready-made one.
overlay_source() {
	ready_made=$share/overlays/rpi/$dev_chip.dts
	if ! needs_own_overlay; then
		cat "$ready_made"
	elif is_chain; then
		cat "$ready_made"
		fill_template rpi CHIP_SELECT="$(! needs_chip_select || echo '<&gpio 8 1>')"
	else
		fill_template rpi
	fi
}

# This edits the source as the firmware would for the parameters "bus" and "mainline". No
# other parameter can make the overlay fail to merge with the tree. It omits -@, because the
# firmware does not export an overlay's labels.
compile_as_booted() {
	script="s|target-path = \"spi0\"|target-path = \"$(bus_node)\"|"
	! is_mainline || script="$script; s/__dormant__/__overlay__/"
	sed "$script" "$1" >"$work/as-booted.dts"
	compile "$work/as-booted.dts" "$2"
}

# Without DMA the controller drives MOSI low between bytes, which an inverter turns into pulses.
board_advice() {
	if ! is_chain || bus_has_dma; then
		return 0
	fi
	alternative='bus=0, on GPIO 10'
	[ "$dev_spi" != 0 ] || alternative="Raspberry Pi's own kernel"

	! grep -q '^[[:space:]]*greeled,inverted;' "$work/additions.dts" ||
		die "SPI$dev_spi has no DMA on this $board, and an inverting level shifter does not work without it;" \
			"use a level shifter that does not invert, or $alternative"

	if [ "$dev_spi" = 1 ]; then
		echo "Warning: before the Pi 5, SPI1 has no DMA and pauses within a frame, so even a short" \
			"chain may show wrong colours. Use $alternative, if you can."
	else
		echo "Warning: SPI$dev_spi has no DMA on this $board, so a busy CPU may cause wrong colours." \
			"Use $alternative, if you can."
	fi
}

board_problems() {
	if [ "$2" = ge1604n ] && spi_follows_core_clock; then
		core_clock_problems "$3"
		throttle_problems "$3"
	fi
}
