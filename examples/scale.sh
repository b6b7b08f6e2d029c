#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# Usage: scale.sh CENTS-PER-KILO
#
# Runs a price scale on the display of boards/price-scale.dts. Each line of the
# standard input is a weight in grams, or the word "tare". The display shows
# dashes when no weight has arrived for two seconds.
#
# On exit, the last reading stays for at most two seconds. The driver then shows
# dashes and switches the icons off, even if the script was killed. For that
# purpose, timeout_ms stays set, and so do the lines' align and scroll_mode.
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

price=$(parse_number "${1:-}")

# configure: shows dashes for a number that is too long or too old. If a number
# scrolled, a customer could mistake the visible part for the whole number.
configure() {
	for field in weight price total; do
		echo right >"$scale::$field/align"
		echo never >"$scale::$field/scroll_mode"
	done
	echo 2000 >"$scale/timeout_ms"
}

configure
previous=0 tare=0
while read -r line; do
	if [ "$line" = tare ]; then
		tare=$previous
	elif gross=$(parse_number "$line"); then
		net=$((gross - tare))
		total=$((net > 0 ? (net * price + 500) / 1000 : 0))
		# At boot, udev may restore saved settings after this script has started.
		configure
		# A single write keeps a new weight from appearing beside an old total.
		printf 'weight=%.3f\tprice=%.2f\ttotal=%.2f\ttare=%d\tzero=%d\tstable=%d\n' \
			"${net}e-3" "${price}e-2" "${total}e-2" \
			$((tare != 0)) $((net == 0)) $((gross == previous)) >"$scale/fields"
		previous=$gross
	fi
done
