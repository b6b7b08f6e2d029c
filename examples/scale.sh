#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# Usage: scale.sh CENTS-PER-KILO
#
# Runs a price scale on the display of boards/price-scale.dts. Each line of the
# standard input is a weight in grams, or the word "tare".
set -eu
scale=/sys/class/leds/scale

# parse_number TEXT: checks that TEXT is a whole number, and prints it without
# leading zeros, which the shell would read as an octal prefix.
parse_number() {
	case $1 in '' | *[!0-9]* | ???????*)
		echo "scale.sh: '$1' is not a number of up to six digits" >&2
		return 1
		;;
	esac
	set -- "${1#"${1%%[!0]*}"}"
	echo "${1:-0}"
}

# show FIELD NUMBER DECIMALS: shows NUMBER with its last DECIMALS digits after the
# decimal point.
show() {
	printf "%.$3f\n" "$2e-$3" >"$scale::$1/message"
}

# Clear the display on a signal, so that it does not keep showing an old weight.
cleanup() {
	for field in weight price total; do
		echo >"$scale::$field/message"
	done
	for icon in tare zero stable; do
		echo 0 >"$scale::$icon/brightness"
	done
	exit 1
}

price=$(parse_number "${1:-}")
trap cleanup HUP INT TERM

# Show dashes for a number that is too long. If the number scrolled, a customer
# could mistake the visible part for the whole number.
for field in weight price total; do
	echo right >"$scale::$field/align"
	echo never >"$scale::$field/scroll_mode"
done
show price "$price" 2

gross=0 tare=0
while read -r line; do
	previous=$gross
	if [ "$line" = tare ]; then
		tare=$gross
	elif ! gross=$(parse_number "$line"); then
		gross=$previous
		continue
	fi

	net=$((gross - tare))
	show weight "$net" 3
	show total $((net > 0 ? (net * price + 500) / 1000 : 0)) 2
	echo $((tare != 0)) >"$scale::tare/brightness"
	echo $((net == 0)) >"$scale::zero/brightness"
	echo $((gross == previous)) >"$scale::stable/brightness"
done
