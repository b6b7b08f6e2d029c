#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# Usage: ip-address.sh [LABEL [ADDRESS]]
#
# Shows the IP address of the board, and exits after the whole address has been
# shown once.
#
# On exit, also after a signal, the display is blank and has its previous settings.
set -eu
display=/sys/class/leds/${1:-panel}
address=${2:-$(hostname -I | cut -d ' ' -f 1)}

mode=$(cat "$display/scroll_mode")
step=$(cat "$display/scroll_step_ms")

cleanup() {
	echo >"$display/message"
	echo "$mode" >"$display/scroll_mode"
	echo "$step" >"$display/scroll_step_ms"
}
trap cleanup EXIT
# A second signal can interrupt the EXIT trap, so each signal also cleans up by itself.
trap 'cleanup; exit 1' HUP INT TERM

[ "$step" != 0 ] || echo 500 >"$display/scroll_step_ms"

echo once >"$display/scroll_mode"
echo "${address:-no net}" >"$display/message"
until [ "$(cat "$display/scroll_passes")" != 0 ]; do
	sleep 0.2
done

# Give the user time to read the end of the address. The shell runs a trap only after
# the current sleep, so each sleep is short.
for _ in 1 2 3 4; do
	sleep 0.5
done
