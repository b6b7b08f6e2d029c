#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# Usage: rainbow.sh [LABEL]
#
# Moves bands of colour along a chain of any length, until a signal stops it.
#
# On exit, every pixel is off.
set -eu
chain=/sys/class/leds/${1:-strip}
length=$(cat "$chain/num_pixels")

cleanup() {
	echo all=off >"$chain/pixels"
}
trap cleanup EXIT
# A second signal can interrupt the EXIT trap, so each signal also cleans up by itself.
trap 'cleanup; exit 1' HUP INT TERM

set -- ff0000 ff8000 ffff00 80ff00 00ff00 00ff80 00ffff 0080ff 0000ff 8000ff ff00ff ff0080
while :; do
	frame='' band=0
	for colour; do
		first=$((band * length / $#))
		band=$((band + 1))
		last=$((band * length / $# - 1))
		[ "$last" -lt "$first" ] || frame="$frame $first-$last=$colour"
	done
	echo "$frame" >"$chain/pixels"

	# Rotate the list of colours by one position.
	set -- "$@" "$1"
	shift
	sleep 0.1
done
