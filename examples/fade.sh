#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# fade.sh [LABEL [BRIGHTNESS [SECONDS]]]: fades a chain or a zone, by default to
# 0 in two seconds. The kernel's pattern trigger does the work.
set -eu
led=/sys/class/leds/${1:-strip} to=${2:-0} seconds=${3:-2}
from=$(cat "$led/brightness") max=$(cat "$led/max_brightness")

if ! [ "$to" -ge 0 ] || ! [ "$to" -le "$max" ] || ! [ "$seconds" -ge 0 ]; then
	echo "fade.sh: give a brightness from 0 to $max, and whole seconds" >&2
	exit 1
fi

# Taking a trigger off darkens the LED, so one that has run its course stays on.
trap 'echo none >"$led/trigger"; echo "$from" >"$led/brightness"' EXIT
trap 'exit 1' HUP INT TERM
[ -e "$led/pattern" ] || echo pattern >"$led/trigger"

# Each pair is a level, and the milliseconds to the next. The last pair leads
# back to the first, so the level to end on stands twice.
echo "$from ${seconds}000 $to 0 $to 0" >"$led/pattern"
echo 1 >"$led/repeat"
until [ "$(cat "$led/brightness")" -eq "$to" ]; do
	sleep 0.1
done
trap - EXIT
