# SPDX-License-Identifier: GPL-2.0
# Checks the words of "gnled setup CHIP". The result is called a device: lines
# of NAME=VALUE, with the chip, its label and the settings that were given.

# get DEVICE NAME: the last value of that name, or nothing
get() {
	case $newline$1 in
	*"$newline$2="*)
		set -- "$newline$1" "$2"
		set -- "${1##*"$newline$2="}"
		printf '%s\n' "${1%%"$newline"*}"
		;;
	esac
}

is_chain() {
	[ "$(get "$1" chip)" = ge1604n ]
}

# bus_of DEVICE: the number of a chain's SPI bus
bus_of() {
	get "bus=0$newline$1" bus
}

# parse_number NAME VALUE LEAST MOST: prints it without the zeros that would mean octal
parse_number() (
	name=$1 value=$2 least=$3 most=$4
	number=$(printf '%s\n' "$value" | sed 's/^0*\(.\)/\1/')

	case $number in
	'' | *[!0-9]* | ??????????*) ;;
	*)
		if [ "$number" -ge "$least" ] && [ "$number" -le "$most" ]; then
			echo "$number"
			return
		fi
		;;
	esac
	die "$name must be a number from $least to $most, not '$value'"
)

# parse_choice NAME VALUE CHOICE...
parse_choice() (
	name=$1 value=$2
	shift 2
	for choice; do
		[ "$choice" != "$value" ] || { echo "$choice" && return; }
	done
	die "$name must be one of $(printf '%s\n' "$@" | join_lines), not '$value'"
)

# parse_list LIST COMMAND...: what COMMAND makes of each item between commas, parted by blanks
parse_list() (
	rest="$1," items=''
	shift
	while [ -n "$rest" ]; do
		item=$("$@" "${rest%%,*}") || exit
		items=${items:+$items }$item
		rest=${rest#*,}
	done
	echo "$items"
)

# count_pins DEVICE NAME
count_pins() {
	# shellcheck disable=SC2046 # a word a pin
	set -- $(get "$1" "$2")
	echo $#
}

# chips_of DEVICE: as many as its longest list of pins
chips_of() (
	chips=0
	for name in clk data stb; do
		count=$(count_pins "$1" $name)
		[ "$count" -le "$chips" ] || chips=$count
	done
	echo "$chips"
)

# digits_of DEVICE
digits_of() {
	get "digits=$((16 * $(chips_of "$1")))$newline$1" digits
}

parse_order() (
	order=$(printf '%s\n' "$1" | tr rgbw RGBW)
	[ "$(printf '%s\n' "$order" | fold -w 1 | sort | tr '\n' ' ')" = 'B G R W ' ] ||
		die "order must be the letters of RGBW in any order, not '$1'"
	echo "$order"
)

# parse_name WHAT VALUE: a part of an LED's name
parse_name() {
	case $2 in
	'' | [!A-Za-z0-9]* | *[!A-Za-z0-9_-]*) ;;
	*) [ ${#2} -gt 32 ] || { echo "$2" && return; } ;;
	esac
	die "$1 must be 1 to 32 letters and digits, with - or _ within, not '$2'"
}

# parse_wiring NAME: prints that file, or else the installed board of that name
parse_wiring() (
	for file in "$1" "$boards/$1.dts" "$boards/$1"; do
		if [ -f "$file" ]; then
			printf '%s\n' "$file"
			return
		fi
	done
	die "wiring: there is no file '$1', nor such a board among these:" \
		"$(for file in "$boards"/*.dts; do basename "$file" .dts; done | xargs)"
)

# parse_setting CHIP NAME VALUE: prints the value in its normal form
parse_setting() {
	case $1:$2 in
	gn*:clk | gn*:data | gn6932:stb) parse_list "$3" parse_pin "$2" ;;
	gn*:digits) parse_number digits "$3" 1 128 ;;
	gn*:anode) parse_number anode "$3" 0 1 ;;
	gn*:clock) parse_number clock "$3" 100 1000000 ;;
	gn*:rotation) parse_choice rotation "$3" 0 90 180 270 ;;
	ge*:length) parse_number length "$3" 1 "$CHIPS_MAX" ;;
	ge*:bus) parse_number bus "$3" 0 6 ;;
	ge*:limit) parse_number limit "$3" 0 1000000 ;;
	ge*:skip) parse_number skip "$3" 0 $((CHIPS_MAX - 1)) ;;
	ge*:reversed) parse_number reversed "$3" 0 1 ;;
	ge*:serpentine) parse_number serpentine "$3" 1 "$CHIPS_MAX" ;;
	ge*:grid) parse_grid "$3" ;;
	ge*:runs) parse_choice runs "$3" rows columns ;;
	ge*:zigzag) parse_number zigzag "$3" 0 1 ;;
	ge*:corner) parse_choice corner "$3" top-left top-right bottom-left bottom-right ;;
	ge*:zones) parse_zones "$3" ;;
	ge*:order) parse_order "$3" ;;
	*:label) parse_name label "$3" ;;
	*:invert) parse_number invert "$3" 0 1 ;;
	*:wiring) parse_wiring "$3" ;;
	*) die "$1 has no setting '$2=$3'; see gnled --help" ;;
	esac
}

# chain_pins DEVICE: its bus's data output first
chain_pins() (
	check_layout "$1" || exit

	pins=$(bus_pins "$1") || exit
	[ -n "$pins" ] || die "a $board has no SPI bus $(bus_of "$1") on its header"
	echo "$pins"
)

check_chips() (
	chips=$(chips_of "$1")
	[ "$chips" -le 8 ] || die "a panel has at most 8 chips, not $chips"

	for name in clk data stb; do
		case $name:$(count_pins "$1" $name) in
		*:0 | *:"$chips" | clk:1 | data:1) ;;
		stb:*) die "stb needs a pin for each of the $chips chips" ;;
		*) die "$name needs one pin, or one for each of the $chips chips" ;;
		esac
	done

	parse_number digits "$(digits_of "$1")" 1 $((16 * chips)) >/dev/null
)

display_pins() (
	chip=$(get "$1" chip) clk=$(get "$1" clk) data=$(get "$1" data) stb=$(get "$1" stb)

	if [ -z "$clk" ] || [ -z "$data" ]; then
		die "$chip needs clk=PIN and data=PIN"
	fi
	if [ "$chip" = gn6932 ] && [ -z "$stb" ]; then
		die "gn6932 needs stb=PIN"
	fi
	if [ -n "$(get "$1" wiring)" ] && [ -n "$(get "$1" digits)$(get "$1" anode)" ]; then
		die "wiring= takes the place of digits= and anode="
	fi
	case $(get "$1" rotation):$(get "$1" wiring) in
	90: | 270:) die "rotation must be 0 or 180 for digits; a matrix needs wiring=" ;;
	esac

	check_chips "$1" || exit

	pins="$clk $data${stb:+ $stb}"
	twice=$(echo "$pins" | tr ' ' '\n' | sort | uniq -d | head -n 1)
	[ -z "$twice" ] || die "pin $twice is already used by another line of this display"
	echo "$pins"
)

# parse_device CHIP WORD...: prints the device, with all the pins that it takes as pins=
parse_device() (
	chip=$1
	shift
	case $chip in
	ge1604n) device="chip=$chip${newline}label=strip" ;;
	*) device="chip=$chip${newline}label=panel" ;;
	esac

	for word; do
		case $word in
		*"$newline"*) die "a setting must be one line" ;;
		*=*) value=$(parse_setting "$chip" "${word%%=*}" "${word#*=}") || exit ;;
		*) die "$chip has no setting '$word'; see gnled --help" ;;
		esac
		device=$device$newline${word%%=*}=$value
	done

	if is_chain "$device"; then
		device=$(with_grid "$device") || exit
		pins=$(chain_pins "$device") || exit
	else
		pins=$(display_pins "$device") || exit
	fi
	printf '%s\npins=%s\n' "$device" "$pins"
)
