#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# clock.sh [LABEL]: hours and minutes with a blinking colon, and the seconds on
# a line called "seconds" if there is one.
set -eu
display=/sys/class/leds/${1:-panel}
mode=$(cat "$display/scroll_mode")

# A clock that has stopped must not go on showing a time.
cleanup() {
	echo >"$display/message"
	echo "$mode" >"$display/scroll_mode"
	[ ! -d "$display::seconds" ] || echo >"$display::seconds/message"
	[ ! -d "$display::colon" ] || echo none >"$display::colon/trigger"
}
trap cleanup EXIT
trap 'exit 1' HUP INT TERM

# fits TEXT: in "once" mode, a text that fits has made its pass at once
fits() {
	echo "$1" >"$display/message"
	[ "$(cat "$display/scroll_passes")" = 1 ]
}

# A colon that is an LED blinks by itself. Any other comes and goes in the text,
# unless the time fits only without it. It is lit first: only then is a blank a
# dark colon.
colon=: colon_off=' '
echo once >"$display/scroll_mode"
if [ -d "$display::colon" ]; then
	echo timer >"$display::colon/trigger"
	colon='' colon_off=''
elif fits "$(date +%H%M)" && ! fits "$(date +%H:%M)"; then
	colon='' colon_off=''
fi
date "+%H$colon%M" >"$display/message"
echo "$mode" >"$display/scroll_mode"

while :; do
	now=$(date +%H%M%S)
	hours=${now%????} rest=${now#??}
	minutes=${rest%??} seconds=${rest#??}

	# By the last digit: arithmetic would read 08 and 09 as octal.
	case $seconds in
	*[02468]) echo "$hours$colon$minutes" ;;
	*) echo "$hours$colon_off$minutes" ;;
	esac >"$display/message"
	[ ! -d "$display::seconds" ] || echo "$seconds" >"$display::seconds/message"
	sleep 0.25
done
