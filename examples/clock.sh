#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# clock.sh [LABEL]: hours and minutes with a blinking colon, and the seconds on
# a line called "seconds" if there is one.
set -eu
display=/sys/class/leds/${1:-panel}

# A colon that is an LED blinks by itself. Any other comes and goes in the text.
colon=:
if [ -d "$display::colon" ]; then
	echo timer >"$display::colon/trigger"
	colon=
fi

while :; do
	now=$(date +%H%M%S)
	hours=${now%????} rest=${now#??}
	minutes=${rest%??} seconds=${rest#??}

	# By the last digit: arithmetic would read 08 and 09 as octal.
	case $seconds in
	*[02468]) echo "$hours$colon$minutes" ;;
	*) echo "$hours$minutes" ;;
	esac >"$display/message"
	[ ! -d "$display::seconds" ] || echo "$seconds" >"$display::seconds/message"
	sleep 0.25
done
