#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# Usage: clock.sh [LABEL]
#
# Shows the hours and minutes with a blinking colon. If the display has a line
# named "seconds", the script shows the seconds there.
set -eu
display=/sys/class/leds/${1:-panel}
mode=$(cat "$display/scroll_mode")

# Clear the display on exit, so that it does not keep showing an old time.
cleanup() {
	echo >"$display/message"
	echo "$mode" >"$display/scroll_mode"
	[ ! -d "$display::seconds" ] || echo >"$display::seconds/message"
	[ ! -d "$display::colon" ] || echo none >"$display::colon/trigger"
}
trap cleanup EXIT
trap 'exit 1' HUP INT TERM

# fits TEXT: succeeds if TEXT fits without scrolling. In "once" mode, scroll_passes
# is 1 immediately for such a text.
fits() {
	echo "$1" >"$display/message"
	[ "$(cat "$display/scroll_passes")" = 1 ]
}

# If the colon has its own LED class device, the timer trigger blinks it. Otherwise
# the text alternates between a colon and a space. The colon is left out if the
# time fits only without it.
colon=: colon_off=' '
echo once >"$display/scroll_mode"
if [ -d "$display::colon" ]; then
	echo timer >"$display::colon/trigger"
	colon='' colon_off=''
elif fits "$(date +%H%M)" && ! fits "$(date +%H:%M)"; then
	colon='' colon_off=''
fi
# Write "12:34" before "12 34". When a space then replaces the colon, the
# driver treats the space as an unlit colon and keeps the digits in place.
date "+%H$colon%M" >"$display/message"
echo "$mode" >"$display/scroll_mode"

while :; do
	now=$(date +%H%M%S)
	hours=${now%????} rest=${now#??}
	minutes=${rest%??} seconds=${rest#??}

	# Test the last digit, because shell arithmetic would read 08 and 09 as octal.
	case $seconds in
	*[02468]) echo "$hours$colon$minutes" ;;
	*) echo "$hours$colon_off$minutes" ;;
	esac >"$display/message"
	[ ! -d "$display::seconds" ] || echo "$seconds" >"$display::seconds/message"
	sleep 0.25
done
