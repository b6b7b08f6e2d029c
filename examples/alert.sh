#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# Usage: alert.sh [LABEL [COLOUR]]
#
# Flashes a chain three times, and then restores its previous colours.
set -eu
chain=/sys/class/leds/${1:-strip}
last=$(($(cat "$chain/num_pixels") - 1))

saved=$(cat "$chain/pixels")
trap 'echo "$saved" >"$chain/pixels"' EXIT
trap 'exit 1' HUP INT TERM

for _ in 1 2 3; do
	for colour in "${2:-red}" off; do
		echo "0-$last=$colour" >"$chain/pixels"
		sleep 0.25
	done
done
