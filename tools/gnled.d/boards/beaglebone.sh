# SPDX-License-Identifier: GPL-2.0
# A BeagleBone's pins and overlays. Every family of boards has the functions
# from board_of on.

BOARDS='beaglebone pocketbeagle'
BOOT_LOADER=beaglebone-u-boot

# pin_row PIN KIND: its bank, line, pad and mode; KIND is gpio or spi
pin_row() {
	awk -v board="$board" -v pin="$1" -v kind="$2" '
	$1 == board && $2 == pin && index($3, kind) == 1 { print $3, $4, $5, $6 }' \
		"$share/overlays/beaglebone/pins"
}

# for_each_pin KIND PINS FORMAT: FORMAT for each, with its row of the table filled in
for_each_pin() (
	kind=$1 pins=$2 format=$3
	for pin in $pins; do
		pin_row "$pin" "$kind" | {
			read -r bank line pad mode
			echo "$format" | sed "s/PIN/$pin/g; s/BANK/$bank/; s/LINE/$line/; s/PAD/$pad/; s/MODE/$mode/"
		}
	done | tr '\n' ' ' | sed 's/,\{0,1\} $//'
)

# board_of COMPATIBLE: the name of the board that has these words in its tree, if it is ours
board_of() {
	case $1 in
	*am335x-bone-blue*) ;; # A BeagleBone by name, but it has no P8 and P9.
	*am335x-pocketbeagle*) echo pocketbeagle ;;
	*am335x-bone*) echo beaglebone ;;
	esac
}

# parse_pin NAME VALUE: prints the pin as the boot file's block names it
parse_pin() (
	pin=$(printf '%s\n' "$2" | sed 's/^[Pp]\([0-9]\)[._-]/P\1_/; s/_\([0-9]\)$/_0\1/')
	[ -n "$(pin_row "$pin" gpio)" ] || die "$1 must be one of these pins, not '$2':" \
		"$(awk -v board="$board" '$1 == board && /gpio/ { printf "%s ", $2 }' \
			"$share/overlays/beaglebone/pins")"
	echo "$pin"
)

# pin_name PIN: as the user knows it
pin_name() {
	echo "$1"
}

# pin_claims PIN: what another node would claim to hold it; see pin-users.awk
pin_claims() {
	{ pin_row "$1" gpio && pin_row "$1" spi; } | while read -r bank line pad _; do
		echo "$1:am33xx_pinmux:$((pad))"
		[ "$line" = - ] || echo "$1:$bank:$line"
	done
}

# bus_node DEVICE: the label, alias or path of a chain's SPI controller
bus_node() {
	echo "spi$(bus_of "$1")"
}

# bus_pins DEVICE: the pins that a chain's bus takes, its data output first
bus_pins() {
	awk -v board="$board" -v bus="$(bus_node "$1")" '$1 == board && $3 == bus { print $2 }' \
		"$share/overlays/beaglebone/pins"
}

# check_board: stops if a pin's name would mean another pad on the running board
check_board() {
	check_same_board
}

# gpio_of PIN: its chip and line as an overlay names them, for template_overlay
gpio_of() {
	for_each_pin gpio "$1" '&BANK LINE'
}

# overlay_source DEVICE: with a mark where wiring= goes
overlay_source() (
	pins=$(get "$1" pins) kind=gpio
	! is_chain "$1" || kind=spi

	{
		fill ID "$(echo "${pins%% *}" | tr -d _ | tr P p)"
		fill HELPERS "$(for_each_pin "$kind" "$pins" 'PIN_pinmux { status = "disabled"; };')"
		fill GROUPS "$(for_each_pin "$kind" "$pins" \
			'gnled_PIN: gnled-PIN-pins { pinctrl-single,pins = <PAD MODE 0>; };')"
		fill PINCTRL "$(for_each_pin "$kind" "$pins" '&gnled_PIN')"
	} >"$work/board.sed"
	template_overlay "$1" | sed -f "$work/board.sed"
)

# compile_as_booted DEVICE SOURCE DTBO: the overlay as the boot loader applies it
compile_as_booted() {
	compile "$2" "$3" -@
}

# board_advice DEVICE: prints what the user should know about this wiring, or stops if it cannot work
board_advice() {
	:
}

# board_problems NODE DRIVER: for gnled doctor
board_problems() (
	# Version 1.0.0 wrote rows of <pad 0 mode>. A tree that takes two cells a
	# row reads other pads from those, among them the eMMC's.
	pinmux=$tree$(strings_of "$tree/__symbols__/am33xx_pinmux")
	[ "$(od -An -tx1 "$pinmux/#pinctrl-cells" 2>/dev/null | tr -d ' ')" = 00000001 ] || return 0

	for group in "$pinmux"/gnled-p*-pins; do
		[ -e "$group" ] || continue
		for user in "$1" "${1%/*}"; do
			! cmp -s "$group/phandle" "$user/pinctrl-0" ||
				problem "$(label_of "$1"): its overlay sets the wrong pads on this kernel" \
					"run its gnled setup again, and reboot"
		done
	done
)
