# SPDX-License-Identifier: GPL-2.0
# Parses and checks the NAME=VALUE arguments of "gnled setup CHIP".
#
# The rest of the tool reads the result from the dev_ variables below. Each parse_
# function leaves its result in $parsed instead of printing it, so that it needs no
# subshell. It stops the tool if the value is invalid.

DISPLAY_SETTINGS='clk data stb digits anode clock rotation matrix lines'
CHAIN_SETTINGS='length grid runs zigzag corner bus order limit skip reversed serpentine zones'
SETTING_NAMES="label $DISPLAY_SETTINGS $CHAIN_SETTINGS invert wiring"

clear_device() {
	# The variable dev_NAME is the setting NAME, or empty if the user did not give it.
	# A list, such as dev_clk or dev_zones, has spaces between its items. There are two
	# exceptions: dev_label has a default, and apply_grid changes dev_length and dev_skip.
	dev_label='' dev_wiring='' dev_invert=''
	dev_clk='' dev_data='' dev_stb='' dev_digits='' dev_anode='' dev_clock='' dev_rotation=''
	dev_matrix='' dev_lines=''
	dev_length='' dev_bus='' dev_order='' dev_limit='' dev_skip='' dev_reversed='' dev_serpentine=''
	dev_grid='' dev_runs='' dev_zigzag='' dev_corner='' dev_zones=''

	# The remaining variables follow from the command:
	#
	#	dev_chip	gn1640, gn6932 or ge1604n
	#	dev_kind	display or chain
	#	dev_pins	every pin that the device occupies; a chain's data pin is the first
	#	dev_chips	the number of a display's chips
	#	dev_spi		the number of a chain's SPI bus, which is 0 by default
	#	dev_first_chip	the chip at which a chain's grid= starts
	#	dev_board_name	the board file's name for messages
	#	dev_board_copy	the checksum of the board file's copy, once it has been read
	dev_chip='' dev_kind='' dev_pins='' dev_chips=0 dev_spi=0 dev_first_chip=''
	dev_board_name='' dev_board_copy=''
}
clear_device

# These are the names of the settings that "setup change" keeps because they were not typed.
unnamed_settings=''

# chip_has_setting CHIP NAME
# The chip "any" has all settings.
chip_has_setting() {
	case $1:$2 in
	*: | *:*[!a-z]* | gn1640:stb) return 1 ;;
	any:*) set -- "$SETTING_NAMES" "$2" ;;
	ge1604n:*) set -- "$CHAIN_SETTINGS" "$2" ;;
	*) set -- "$DISPLAY_SETTINGS" "$2" ;;
	esac
	case " label invert wiring $1 " in *" $2 "*) ;; *) return 1 ;; esac
}

# find_given NAME
# Sets $given to the new device's value of that setting, and fails if it has none. This
# reverses the two changes that apply_grid makes.
find_given() {
	case $1:$dev_grid in
	length:?*) given='' ;;
	skip:?*) given=$dev_first_chip ;;
	*) eval "given=\$dev_$1" ;;
	esac
	[ -n "$given" ]
}

# die_conflict MESSAGE NAME...
# Stops the tool because these settings contradict each other. "setup change" never resolves
# that by dropping a setting, so the message says how to remove those that were not typed.
die_conflict() {
	conflict=$1 removals=''
	shift
	for conflicting; do
		case "$unnamed_settings " in *" $conflicting "*) removals="$removals $conflicting=" ;; esac
	done
	die "$conflict${removals:+; to remove what $old_label has now, add this to the command:$removals}"
}

is_chain() {
	[ "$dev_kind" = chain ]
}

# parse_number NAME VALUE MIN MAX
# The result has no leading zeros, because the shell and dtc would read those as octal.
parse_number() {
	parsed=${2#"${2%%[!0]*}"}
	[ -n "$parsed" ] || parsed=${2:+0}

	case $parsed in
	'' | *[!0-9]* | ??????????*) ;;
	*) [ "$parsed" -lt "$3" ] || [ "$parsed" -gt "$4" ] || return 0 ;;
	esac
	die "$1 must be a number from $3 to $4, not '$2'"
}

# parse_quantity NAME VALUE MIN MAX BASE-UNIT EXAMPLE
parse_quantity() {
	convert_quantity "$5" "$2" || quantity=invalid
	case ${quantity#"${quantity%%[!0]*}"} in
	invalid | ??????????*) ;;
	*)
		parse_number "$1" "$quantity" 0 999999999
		[ "$parsed" -lt "$3" ] || [ "$parsed" -gt "$4" ] || return 0
		;;
	esac
	die "$1 must be a whole number of $5 from $3 to $4, or have a unit as in $6, not '$2'"
}

# parse_choice NAME VALUE CHOICE...
parse_choice() {
	choice_name=$1 parsed=$2
	shift 2
	for choice; do
		[ "$choice" != "$parsed" ] || return 0
	done
	die "$choice_name must be one of $(printf '%s\n' "$@" | join_lines), not '$parsed'"
}

# parse_list LIST PARSER...
# Calls the parser for each item of a comma-separated list, and joins the results with spaces.
parse_list() {
	list_rest="$1," list_items=''
	shift
	while [ -n "$list_rest" ]; do
		"$@" "${list_rest%%,*}"
		list_items=${list_items:+$list_items }$parsed
		list_rest=${list_rest#*,}
	done
	parsed=$list_items
}

# parse_order VALUE
parse_order() {
	parsed=$(printf '%s\n' "$1" | tr rgbw RGBW)
	for letter in R G B W; do
		case ${#parsed}:$parsed in
		4:*$letter*) ;;
		*) die "order must be the letters of RGBW in any order, not '$1'" ;;
		esac
	done
}

# parse_name NAME VALUE
# Accepts text that is safe as a part of an LED's name and of a file's name.
parse_name() {
	parsed=$2
	case $2 in
	'' | [!A-Za-z0-9]* | *[!A-Za-z0-9_-]*) ;;
	*) [ ${#2} -gt 32 ] || return 0 ;;
	esac
	die "$1 must be 1 to 32 letters, digits, - or _, and start with a letter or digit, not '$2'"
}

# parse_wiring VALUE
# The value is the path of a board file, or else the name of an installed board file.
parse_wiring() {
	check_board_copy "$1"
	for parsed in "$1" "$boards/$1.dts" "$boards/$1"; do
		[ ! -f "$parsed" ] || return 0
	done
	die "wiring: there is no file '$1', and it is not one of these installed boards:" \
		"$(for file in "$boards"/*.dts; do basename "$file" .dts; done | xargs)"
}

reject_setting() {
	die "$dev_chip has no setting '$1'; see gnled --help"
}

# parse_display_setting NAME VALUE
parse_display_setting() {
	case $1 in
	clk) parse_list "$2" parse_pin clk; dev_clk=$parsed ;;
	data) parse_list "$2" parse_pin data; dev_data=$parsed ;;
	stb)
		[ "$dev_chip" = gn6932 ] || reject_setting "$1=$2"
		parse_list "$2" parse_pin stb; dev_stb=$parsed
		;;
	digits) parse_number digits "$2" 1 128; dev_digits=$parsed ;;
	anode) parse_number anode "$2" 0 1; dev_anode=$parsed ;;
	clock) parse_quantity clock "$2" 100 1000000 Hz 100kHz; dev_clock=$parsed ;;
	rotation) parse_choice rotation "$2" 0 90 180 270; dev_rotation=$parsed ;;
	matrix) parse_matrix "$2"; dev_matrix=$parsed ;;
	lines) parse_lines "$2"; dev_lines=$parsed ;;
	*) reject_setting "$1=$2" ;;
	esac
}

# parse_chain_setting NAME VALUE
parse_chain_setting() {
	case $1 in
	length) parse_number length "$2" 1 "$CHIPS_MAX"; dev_length=$parsed ;;
	bus) parse_number bus "$2" 0 6; dev_bus=$parsed dev_spi=$parsed ;;
	limit) parse_quantity limit "$2" 0 1000000 mA 1.5A; dev_limit=$parsed ;;
	skip) parse_number skip "$2" 0 $((CHIPS_MAX - 1)); dev_skip=$parsed ;;
	reversed) parse_number reversed "$2" 0 1; dev_reversed=$parsed ;;
	serpentine) parse_number serpentine "$2" 1 "$CHIPS_MAX"; dev_serpentine=$parsed ;;
	grid) parse_grid "$2"; dev_grid=$parsed ;;
	runs) parse_choice runs "$2" rows columns; dev_runs=$parsed ;;
	zigzag) parse_number zigzag "$2" 0 1; dev_zigzag=$parsed ;;
	corner) parse_choice corner "$2" top-left top-right bottom-left bottom-right; dev_corner=$parsed ;;
	zones) parse_zones "$2"; dev_zones=$parsed ;;
	order) parse_order "$2"; dev_order=$parsed ;;
	*) reject_setting "$1=$2" ;;
	esac
}

# parse_setting ARGUMENT
parse_setting() {
	case $1 in
	*"$newline"*) die "a setting must be one line" ;;
	label=*) parse_name label "${1#*=}"; dev_label=$parsed ;;
	invert=*) parse_number invert "${1#*=}" 0 1; dev_invert=$parsed ;;
	wiring=*)
		parse_wiring "${1#*=}"; dev_wiring=$parsed dev_board_name=$parsed
		! is_board_copy "$dev_wiring" || dev_board_name="the copy of $copy_name"
		;;
	*=*)
		if is_chain; then
			parse_chain_setting "${1%%=*}" "${1#*=}"
		else
			parse_display_setting "${1%%=*}" "${1#*=}"
		fi
		;;
	*) reject_setting "$1" ;;
	esac
}

# find_duplicate LIST
# Succeeds if an item occurs twice in a space-separated list, and sets $duplicate to that item.
find_duplicate() {
	unchecked="$1 "
	for duplicate in $1; do
		unchecked=${unchecked#* }
		case " $unchecked" in *" $duplicate "*) return 0 ;; esac
	done
	return 1
}

# count_items LIST
# Sets $count to the number of items in a space-separated list.
count_items() {
	# shellcheck disable=SC2086 # The list is split on purpose.
	set -- $1
	count=$#
}

# check_pin_count NAME PINS
# The chips of a panel may share a clock pin or a data pin, but not a strobe pin.
check_pin_count() {
	count_items "$2"
	case $1:$count in
	*:0 | *:"$dev_chips" | clk:1 | data:1) ;;
	stb:*) die "stb needs a pin for each of the $dev_chips chips" ;;
	*) die "$1 needs one pin, or one for each of the $dev_chips chips" ;;
	esac
}

# Sets $dev_chips to the length of the longest list of pins, and checks the other lists.
count_chips() {
	for pin_list in "$dev_clk" "$dev_data" "$dev_stb"; do
		count_items "$pin_list"
		[ "$count" -le "$dev_chips" ] || dev_chips=$count
	done
	[ "$dev_chips" -le 8 ] || die "a panel has at most 8 chips, not $dev_chips"

	check_pin_count clk "$dev_clk"
	check_pin_count data "$dev_data"
	check_pin_count stb "$dev_stb"
}

# Checks that a display's settings agree with each other, and sets $dev_pins.
finish_display() {
	if [ -z "$dev_clk" ] || [ -z "$dev_data" ]; then
		die "$dev_chip needs clk=PIN and data=PIN"
	fi
	if [ "$dev_chip" = gn6932 ] && [ -z "$dev_stb" ]; then
		die "gn6932 needs stb=PIN"
	fi
	if [ -n "$dev_wiring" ] && [ -n "$dev_digits$dev_anode" ]; then
		die_conflict "wiring= cannot be combined with digits= or anode=" wiring digits anode
	fi
	if [ -n "$dev_matrix" ] && [ -n "$dev_digits$dev_anode" ]; then
		die_conflict "matrix= cannot be combined with digits= or anode=" matrix digits anode
	fi
	case $dev_rotation:$dev_wiring$dev_matrix in
	90: | 270:) die_conflict "rotation must be 0 or 180 for digits; a matrix needs matrix= or wiring=" rotation ;;
	esac

	count_chips
	[ -z "$dev_digits" ] || parse_number digits "$dev_digits" 1 $((16 * dev_chips))

	dev_pins="$dev_clk $dev_data${dev_stb:+ $dev_stb}"
	! find_duplicate "$dev_pins" || die "pin $duplicate is already used by another signal of this display"
}

# Checks that a chain's settings agree with each other, and sets $dev_pins.
finish_chain() {
	apply_grid
	check_layout
	find_bus_pins
	[ -n "$dev_pins" ] || die "a $board has no SPI bus $dev_spi on its header"
}

# parse_device CHIP ARGUMENT...
# Sets all of the dev_ variables. If a setting is given twice, the last value applies.
parse_device() {
	clear_device
	dev_chip=$1
	shift
	case $dev_chip in
	ge1604n) dev_kind=chain dev_label=strip ;;
	*) dev_kind=display dev_label=panel ;;
	esac

	for argument; do
		parse_setting "$argument"
	done
	if is_chain; then finish_chain; else finish_display; fi
}
