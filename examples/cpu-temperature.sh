#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# Usage: cpu-temperature.sh [LABEL [SENSOR]]
#
# Shows the CPU temperature, until a signal stops it. SENSOR is a file that
# contains the temperature in thousandths of a degree Celsius. The display shows
# dashes while that file contains no number.
#
# On exit, the display is blank and has its previous settings.
set -eu
display=/sys/class/leds/${1:-panel}
sensor=${2:-/sys/class/thermal/thermal_zone0/temp}
align=$(cat "$display/align")

cleanup() {
	echo >"$display/message"
	echo "$align" >"$display/align"
}
trap cleanup EXIT
# A second signal can interrupt the EXIT trap, so each signal also cleans up by itself.
trap 'cleanup; exit 1' HUP INT TERM

while :; do
	# At boot, udev may restore saved settings after this script has started.
	echo right >"$display/align"
	awk '$1 ~ /^[-+]?[0-9]/ { text = sprintf("%.1f°C", $1 / 1000) }
		END { print (text == "" ? "----" : text) }' "$sensor" >"$display/message"
	# The shell runs a trap only after the current sleep, so each sleep is short.
	for _ in 1 2 3 4; do
		sleep 0.5
	done
done
