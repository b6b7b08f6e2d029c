# SPDX-License-Identifier: GPL-2.0
# The 64-bit BeagleBoards, whose processors are of TI's K3 family. Their pins come
# from the running tree. beaglebone.sh describes the functions from board_of on.

BOARDS='pocketbeagle2 beagleplay beagley-ai beaglebone-ai64'
BOOT_LOADER=distro-u-boot

# A pad as a GPIO that can be read back, with no pull resistor.
GPIO_PAD=0x50007

# The BeagleY-AI has a Pi's header, and its pad groups go by the place on it.
HAT_HEADER_PINS='27 28 3 5 7 29 31 26 24 21 19 23 32 33 8 10 36 11 12 35 38 40 15 16 18 22 37 13'

# What is printed beside the BeaglePlay's mikroBUS socket.
MIKROBUS='MIKROBUS_GPIO1_10=AN MIKROBUS_GPIO1_12=RST MIKROBUS_W1_GPIO0=CS MIKROBUS_GPIO1_14=SCK
MIKROBUS_GPIO1_11=PWM MIKROBUS_GPIO1_9=INT MIKROBUS_GPIO1_24=RX MIKROBUS_GPIO1_25=TX
MIKROBUS_GPIO1_22=SCL MIKROBUS_GPIO1_23=SDA'

# Which pad each line has, for the trees that do not say.
pad_ranges() {
	case $board in
	beaglebone-ai64) echo main_gpio0:0:0:18 main_gpio0:18:19:110 main_gpio1:0:129:29 ;;
	beagleplay) echo main_gpio1:0:94:41 ;;
	esac
}

# Prints the rows that k3-pins.awk describes.
pin_table() {
	has_tree || die "a $board's pins come from its running device tree; run this on the board"
	[ -s "$work/pins" ] ||
		query_tree "$lib/boards/k3-pins.awk" -v ranges="$(pad_ranges)" -v hat_pins="$HAT_HEADER_PINS" \
			-v renamed="$(echo "$MIKROBUS" | xargs)" -f "$lib/helpers/bytes.awk" | sort >"$work/pins"
	[ -s "$work/pins" ] ||
		die "this kernel's device tree names no header pins; boot one of BeagleBoard's own, or see $(manual by-hand)"
	cat "$work/pins"
}

# pin_row PIN: its row, less its name
pin_row() {
	pin_table | sed -n "s/^$1 //p"
}

# pad_groups PINS: an overlay's fragments, for those that have no group of the maker's
pad_groups() (
	for pin in $1; do
		pin_row "$pin" | while read -r _ _ _ multiplexer pads _; do
			[ "$pads" != - ] || continue
			echo "&$multiplexer { gnled_$pin: gnled-$pin-pins {"
			echo "	pinctrl-single,pins = <$(echo "$pads" | sed "s/,/ $GPIO_PAD /g") $GPIO_PAD>;"
			echo '}; };'
		done
	done
)

# pinctrl_of PINS: the groups that make them GPIOs
pinctrl_of() (
	for pin in $1; do
		pin_row "$pin" | while read -r _ _ group _ pads _; do
			[ "$group" = - ] || echo "&$group"
			[ "$pads" = - ] || echo "&gnled_$pin"
		done
	done | xargs
)

board_of() {
	case $1 in
	*beagle,*pocketbeagle2*) echo pocketbeagle2 ;;
	*beagle,*beagleplay*) echo beagleplay ;;
	*beagle,*beagley-ai*) echo beagley-ai ;;
	*beagle,*beagleboneai64*) echo beaglebone-ai64 ;;
	esac
}

parse_pin() (
	table=$(pin_table) || exit
	pin=$(printf '%s\n' "$2" | tr '[:lower:]' '[:upper:]' |
		sed 's/^\(P[0-9]\)[._-]/\1_/; s/^\(P[0-9]_\)\([0-9]\)$/\10\2/; s/^\(GPIO\)\{0,1\}0*\([0-9][0-9]*\)$/GPIO\2/')
	for pair in $MIKROBUS; do
		[ "$pin" != "${pair%=*}" ] || pin=${pair#*=}
	done

	known=$(echo "$table" | cut -d ' ' -f 1)
	echo "$known" | grep -qxF -- "$pin" ||
		die "$1 must be one of these pins, not '$2': $(echo "$known" | xargs)"
	echo "$pin"
)

pin_name() {
	echo "$1"
}

pin_claims() {
	pin_row "$1" | cut -d ' ' -f 6- | tr ' =' '\n:' | sort -u | sed "s/^/$1:/"
}

# No chain comes this far.
bus_node() {
	:
}

bus_pins() {
	die "setup puts no chain on a $board: the SPI on its header has no DMA in BeagleBoard's device" \
		"trees, so a busy CPU would leave gaps in a frame, and the colours would be wrong." \
		"A Raspberry Pi or a BeagleBone Black can keep the timing"
}

check_board() {
	check_same_board
}

gpio_of() {
	pin_row "$1" | sed 's/^\([^ ]*\) \([^ ]*\) .*/\&\1 \2/'
}

# The template's own pads and helpers are an AM335x's.
overlay_source() (
	pins=$(get "$1" pins)
	groups=$(pinctrl_of "$pins")

	{
		printf '%s\n' '/^&ocp {/,/^};/d' '/^&am33xx_pinmux {/,/^};/d'
		[ -n "$groups" ] || echo '/pinctrl-names/d'
		fill ID "$(echo "${pins%% *}" | tr -d _ | tr '[:upper:]' '[:lower:]')"
		fill PINCTRL "$groups"
	} >"$work/board.sed"
	template_overlay "$1" | sed -f "$work/board.sed"
	pad_groups "$pins"
)

compile_as_booted() {
	compile "$2" "$3" -@
}

board_advice() {
	:
}

board_problems() {
	:
}
