#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# cpu-temperature.sh [LABEL [SENSOR]]: SENSOR holds thousandths of a degree.
set -eu
display=/sys/class/leds/${1:-panel}
sensor=${2:-/sys/class/thermal/thermal_zone0/temp}
align=$(cat "$display/align")

# A reading that has stopped must not go on showing.
cleanup() {
	echo >"$display/message"
	echo "$align" >"$display/align"
}
trap cleanup EXIT
trap 'exit 1' HUP INT TERM

echo right >"$display/align"
while :; do
	awk '{ printf "%.1f°C\n", $1 / 1000 }' "$sensor" >"$display/message"
	sleep 2 &
	wait # unlike sleep itself, this ends at a signal
done
