#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# scale.sh CENTS-PER-KILO: a price scale on boards/price-scale.dts. Each line of
# the input is a weight in grams, or the word "tare".
set -eu
scale=/sys/class/leds/scale

# parse_number TEXT: a whole number, without the zeros that would make it octal
parse_number() {
	case $1 in '' | *[!0-9]* | ???????*)
		echo "scale.sh: '$1' is not a number of up to six digits" >&2
		return 1
		;;
	esac
	set -- "${1#"${1%%[!0]*}"}"
	echo "${1:-0}"
}

# show FIELD NUMBER DECIMALS
show() {
	printf "%.$3f\n" "$2e-$3" >"$scale::$1/message"
}

# A scale that is stopped must not go on showing a weight.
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

# A figure that is too long shows as dashes, and never as a part of itself.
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
