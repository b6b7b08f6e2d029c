#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# Usage: clock-ticker.sh FILE
#
# Shows a clock beside a ticker on the display of boards/clock-ticker.dts. The
# ticker shows the text of FILE, which another program may change at any time.
# The script runs until a signal stops it.
#
# On exit, both lines are blank and have their previous settings.
set -eu
sign=/sys/class/leds/sign
[ -r "${1:-}" ] || { echo "usage: clock-ticker.sh FILE (a readable file)" >&2; exit 2; }
blink=$(cat "$sign::clock/blink")
mode=$(cat "$sign::news/scroll_mode")
step=$(cat "$sign::news/scroll_step_ms")

cleanup() {
	printf 'clock=\tnews=\n' >"$sign/fields"
	echo "$blink" >"$sign::clock/blink"
	echo "$mode" >"$sign::news/scroll_mode"
	echo "$step" >"$sign::news/scroll_step_ms"
}
trap cleanup EXIT
# A second signal can interrupt the EXIT trap, so each signal also cleans up by itself.
trap 'cleanup; exit 1' HUP INT TERM

while :; do
	# At boot, udev may restore saved settings after this script has started.
	echo colons >"$sign::clock/blink"
	echo gap >"$sign::news/scroll_mode"
	echo 80 >"$sign::news/scroll_step_ms"

	# Tabs and newlines would start another field, and a message has at most
	# 1024 bytes. Writing unchanged news does not interrupt the scrolling.
	news=$(tr '\t\n' '  ' <"$1" | cut -b -1024)
	printf 'clock=%s\tnews=%s\n' "$(date +%H:%M)" "$news" >"$sign/fields"
	sleep 0.5
done
