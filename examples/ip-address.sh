#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# Usage: ip-address.sh [LABEL [ADDRESS]]
#
# Shows the IP address of the board, and exits after the whole address has been
# shown once.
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
trap 'exit 1' HUP INT TERM

[ "$step" != 0 ] || echo 500 >"$display/scroll_step_ms"

echo once >"$display/scroll_mode"
echo "${address:-no net}" >"$display/message"
until [ "$(cat "$display/scroll_passes")" != 0 ]; do
	sleep 0.2
done

# Give the user time to read the end of the address. A trapped signal interrupts
# "wait", but not a sleep in the foreground.
sleep 2 &
wait
