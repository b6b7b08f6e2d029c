#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# Usage: clock.sh [LABEL]
#
# Shows the hours and minutes with a blinking colon. If the display has a line
# named "seconds", the script shows the seconds there.
set -eu
display=/sys/class/leds/${1:-panel}
mode=$(cat "$display/scroll_mode") blink=$(cat "$display/blink") seconds=''
# In a format for "date", %t is the tab that separates two fields.
[ ! -d "$display::seconds" ] || seconds=%tseconds=%S

# Clear the display on exit, so that it does not keep showing an old time.
cleanup() {
	printf 'message=\t%s\n' "${seconds:+seconds=}" >"$display/fields"
	echo "$mode" >"$display/scroll_mode"
	echo "$blink" >"$display/blink"
	[ ! -d "$display::colon" ] || echo none >"$display::colon/trigger"
}
trap cleanup EXIT
trap 'exit 1' HUP INT TERM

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
echo colons >"$display/blink"

while :; do
	date "+message=$time$seconds" >"$display/fields"
	sleep 0.25
done
