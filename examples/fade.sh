#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# Usage: fade.sh [LABEL [BRIGHTNESS [SECONDS]]]
#
# Fades a chain or a zone to the given brightness, using the kernel's pattern
# trigger. By default it fades to 0 in two seconds.
set -eu
led=/sys/class/leds/${1:-strip} to=${2:-0} seconds=${3:-2}
from=$(cat "$led/brightness") max=$(cat "$led/max_brightness")

if ! [ "$to" -ge 0 ] || ! [ "$to" -le "$max" ] || ! [ "$seconds" -ge 0 ]; then
	echo "fade.sh: BRIGHTNESS must be 0 to $max, and SECONDS must be a whole number" >&2
	exit 1
fi

# If the fade is interrupted, remove the trigger and restore the brightness. After
# a complete fade the trigger stays selected, because removing it turns the LED off.
trap 'echo none >"$led/trigger"; echo "$from" >"$led/brightness"' EXIT
trap 'exit 1' HUP INT TERM
[ -e "$led/pattern" ] || echo pattern >"$led/trigger"

# A pattern consists of pairs: a brightness, and the time in milliseconds to fade
# to the next brightness. The last pair leads back to the first pair, so the final
# brightness is listed twice.
echo "$from ${seconds}000 $to 0 $to 0" >"$led/pattern"
echo 1 >"$led/repeat"
until [ "$(cat "$led/brightness")" -eq "$to" ]; do
	sleep 0.1
done
trap - EXIT
