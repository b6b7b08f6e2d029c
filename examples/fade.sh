#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# Usage: fade.sh [LABEL [BRIGHTNESS [SECONDS]]]
#
# Fades a chain or a zone to the given brightness. By default it fades to 0 in
# two seconds. The fade replaces any trigger that controls the brightness.
#
# On exit, the LED has the given brightness and no trigger. If a signal
# interrupts the fade, the LED returns to its previous brightness.
set -eu
led=/sys/class/leds/${1:-strip} to=${2:-0} seconds=${3:-2}
from=$(cat "$led/brightness") max=$(cat "$led/max_brightness")

if ! [ "$to" -ge 0 ] || ! [ "$to" -le "$max" ] ||
	! [ "$seconds" -ge 0 ] || ! [ "$seconds" -le 10000000 ]; then
	echo "fade.sh: BRIGHTNESS must be 0 to $max, and SECONDS 0 to 10000000, as whole numbers" >&2
	exit 1
fi

# The shell would read a number with a leading zero as octal, but printf's %f does not.
to=$(printf %.0f "$to") duration=$(printf %.0f "${seconds}00")

# Sets "now" to the uptime in hundredths of a second. Unlike the date, the uptime does not
# jump when the clock is set. The digit 1 keeps a fraction such as 08 from being octal.
read_clock() {
	IFS='. ' read -r whole fraction _ </proc/uptime
	now=$((whole * 100 + 1$fraction - 100))
}

# In a long fade the level changes rarely, so fewer steps are enough.
pause=0.05
[ "$seconds" -lt 50 ] || pause=0.2

trap 'echo "$from" >"$led/brightness"; exit 1' HUP INT TERM
echo none >"$led/trigger"

# Each level is calculated from the clock, so a late step does not make the fade longer.
read_clock
start=$now
while [ $((now - start)) -lt "$duration" ]; do
	echo $((from + (to - from) * (now - start) / duration)) >"$led/brightness"
	sleep "$pause"
	read_clock
done
echo "$to" >"$led/brightness"
