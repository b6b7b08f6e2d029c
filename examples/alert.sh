#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# Usage: alert.sh [LABEL [COLOUR]]
#
# Flashes a chain three times. The script fails, and changes nothing, if the chain
# shows more colours than a read of "pixels" can return.
#
# On exit, also after a signal, the chain has its previous colours again.
set -eu
chain=/sys/class/leds/${1:-strip}
saved=$(cat "$chain/pixels")

cleanup() {
	echo "$saved" >"$chain/pixels"
}
trap cleanup EXIT
# A second signal can interrupt the EXIT trap, so each signal also cleans up by itself.
trap 'cleanup; exit 1' HUP INT TERM

for _ in 1 2 3; do
	for colour in "${2:-red}" off; do
		echo "all=$colour" >"$chain/pixels"
		sleep 0.25
	done
done
