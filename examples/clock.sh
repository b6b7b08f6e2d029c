#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# Usage: clock.sh [LABEL]
#
# Shows the hours and minutes with a blinking colon, until a signal stops it. If
# the display has a line named "seconds", the script shows the seconds there.
#
# On exit, the display is blank and has its previous settings. An icon named
# "colon" is off and has no trigger.
set -eu
display=/sys/class/leds/${1:-panel}
mode=$(cat "$display/scroll_mode")
blink=$(cat "$display/blink")

cleanup() {
	echo >"$display/message"
	[ ! -d "$display::seconds" ] || echo >"$display::seconds/message"
	echo "$mode" >"$display/scroll_mode"
	echo "$blink" >"$display/blink"
	[ ! -d "$display::colon" ] || echo none >"$display::colon/trigger"
}
trap cleanup EXIT
# A second signal can interrupt the EXIT trap, so each signal also cleans up by itself.
trap 'cleanup; exit 1' HUP INT TERM

# fits FORMAT: succeeds if the time fits without scrolling. In "once" mode,
# the driver counts such a text as one completed pass immediately.
fits() {
	date "+$1" >"$display/message"
	[ "$(cat "$display/scroll_passes")" = 1 ]
}

# Leave the colon out of the text if it is an icon, or if there is no room for it.
time=%H:%M
echo once >"$display/scroll_mode"
if [ -d "$display::colon" ]; then
	echo timer >"$display::colon/trigger"
	time=%H%M
elif fits %H%M && ! fits %H:%M; then
	time=%H%M
fi
echo "$mode" >"$display/scroll_mode"

while :; do
	# At boot, udev may restore a saved value of "blink" after this script has started.
	echo colons >"$display/blink"
	if [ -d "$display::seconds" ]; then
		# One write changes both lines together. %t is the tab between the two fields.
		date "+message=$time%tseconds=%S" >"$display/fields"
	else
		date "+$time" >"$display/message"
	fi
	sleep 0.25
done
