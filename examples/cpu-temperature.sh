#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# Usage: cpu-temperature.sh [LABEL [SENSOR]]
#
# Shows the CPU temperature. SENSOR is a file that contains the temperature in
# thousandths of a degree Celsius.
set -eu
display=/sys/class/leds/${1:-panel}
sensor=${2:-/sys/class/thermal/thermal_zone0/temp}
align=$(cat "$display/align")

# Clear the display on exit, so that it does not keep showing an old reading.
cleanup() {
	echo >"$display/message"
	echo "$align" >"$display/align"
}
trap cleanup EXIT
trap 'exit 1' HUP INT TERM

echo right >"$display/align"
while :; do
	awk '{ printf "%.1f°C\n", $1 / 1000 }' "$sensor" >"$display/message"
	# A trapped signal interrupts "wait", but not a sleep in the foreground.
	sleep 2 &
	wait
done
