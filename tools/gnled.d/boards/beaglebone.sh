# SPDX-License-Identifier: GPL-2.0
# Describes the pins and overlays of the BeagleBone and the PocketBeagle.
#
# Every file in this directory defines the two variables below, and the functions
# from board_of to the end. This file documents them for all families of boards.

BOARDS='beaglebone pocketbeagle'
BOOT_LOADER=beaglebone-u-boot

PIN_TABLE=$share/overlays/beaglebone/pins

# find_pin PIN FUNCTION
# Sets $pin_controller, $pin_line, $pin_pad and $pin_mode from the table, or fails if the
# table has no such row. FUNCTION is gpio or spi.
find_pin() {
	while read -r row_board row_pin pin_controller pin_line pin_pad pin_mode; do
		case "$row_board $row_pin $pin_controller" in "$board $1 $2"*) return 0 ;; esac
	done <"$PIN_TABLE"
	return 1
}

# board_of COMPATIBLE
# Prints the name for --board, if these compatible strings belong to this family.
board_of() {
	case $1 in
	*am335x-bone-blue*) ;; # The BeagleBone Blue has no P8 and P9 headers.
	*am335x-pocketbeagle*) echo pocketbeagle ;;
	*am335x-bone*) echo beaglebone ;;
	esac
}

# parse_pin NAME VALUE
# Sets $parsed to the pin as a block in the boot file spells it, or stops the tool.
parse_pin() {
	parsed=$(printf '%s\n' "$2" | sed 's/^[Pp]\([0-9]\)[._-]/P\1_/; s/_\([0-9]\)$/_0\1/')
	find_pin "$parsed" gpio || die "$1 must be one of these pins, not '$2':" \
		"$(awk -v board="$board" '$1 == board && /gpio/ { printf "%s ", $2 }' "$PIN_TABLE")"
}

# pin_name PIN
# Prints the pin's name for a message.
pin_name() {
	echo "$1"
}

# pin_claims PIN
# Prints the resources that a node would claim to use the pin, each followed by a space.
# device-tree/pin-users.awk describes the format.
pin_claims() {
	if find_pin "$1" gpio; then
		printf '%s ' "$1:am33xx_pinmux:$((pin_pad))" "$1:$pin_controller:$pin_line"
	fi
	if find_pin "$1" spi; then
		printf '%s ' "$1:am33xx_pinmux:$((pin_pad))"
	fi
}

# Prints the label, alias or path of the chain's SPI controller.
bus_node() {
	echo "spi$dev_spi"
}

# Sets $dev_pins to the pins that the chain's bus occupies, with the data output first.
# The list is empty if the board has no such bus.
find_bus_pins() {
	dev_pins=$(awk -v board="$board" -v bus="spi$dev_spi" '$1 == board && $3 == bus { print $2 }' \
		"$PIN_TABLE")
}

# Stops the tool if the pin names of $board would mean other pins on the running board.
check_board() {
	check_same_board
}

# find_gpio PIN
# Sets $gpio to the pin's GPIO controller and line, as device-tree source spells them.
find_gpio() {
	find_pin "$1" gpio
	gpio="&$pin_controller $pin_line"
}

# Prints the source of the device's overlay.
overlay_source() (
	pin_function=gpio helpers='' groups='' pinctrl=''
	! is_chain || pin_function=spi

	for pin in $dev_pins; do
		find_pin "$pin" "$pin_function"
		helpers="$helpers ${pin}_pinmux { status = \"disabled\"; };"
		groups="$groups gnled_$pin: gnled-$pin-pins { pinctrl-single,pins = <$pin_pad $pin_mode 0>; };"
		pinctrl="$pinctrl &gnled_$pin"
	done

	first_pin=${dev_pins%% *}
	fill_template beaglebone ID="$(echo "${first_pin%_*}${first_pin#*_}" | tr P p)" \
		HELPERS="$helpers" GROUPS="$groups" PINCTRL="$pinctrl"
)

# Prints the parameters that the boot loader applies to the overlay, one on each line.
overlay_parameters() {
	:
}

# compile_as_booted SOURCE DTBO
# Compiles the overlay in the form in which the boot loader will apply it.
compile_as_booted() {
	compile "$1" "$2" -@
}

# Prints warnings about the device's wiring, or stops the tool if the wiring cannot work.
board_advice() {
	:
}

# board_problems NODE DRIVER LABEL
# Prints the problems of a running device that are specific to this family, for gnled doctor.
board_problems() (
	# Overlays that gnled 1.0.0 wrote have pinctrl-single,pins entries of the form <pad
	# 0 mode>. A tree that expects two cells in an entry misreads those and sets other
	# pads, including the eMMC's.
	pinmux=$tree$(strings_of "$tree/__symbols__/am33xx_pinmux")
	[ "$(od -An -tx1 "$pinmux/#pinctrl-cells" 2>/dev/null)" = ' 00 00 00 01' ] || return 0

	for group in "$pinmux"/gnled-p*-pins; do
		[ -e "$group" ] || continue
		for user in "$1" "${1%/*}"; do
			! cmp -s "$group/phandle" "$user/pinctrl-0" ||
				problem "$3: its overlay sets the wrong pads on this kernel" \
					"$(change_advice "$3"), and reboot"
		done
	done
)
