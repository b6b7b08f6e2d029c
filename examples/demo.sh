#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# Usage: demo.sh
#
# Demonstrates the two displays and the chain of boards/demo.dts.
#
# On exit, the final picture stays lit for the simulator to draw. The panel's
# text stays centred, and the clock stays dimmed. If a signal interrupts the
# demonstration, everything is dark and has its previous settings.
set -eu
cd /sys/class/leds
step=$(cat panel/scroll_step_ms)

cleanup() {
	echo >panel/message
	echo >clock/message
	echo "$step" >panel/scroll_step_ms
	echo all=off >strip/pixels
	exit 1
}
trap cleanup HUP INT TERM

echo 150 >panel/scroll_step_ms
echo 'HELLO FROM gnled - 3.14159265 -   ' >panel/message
echo '12:34 21.5°C' >clock/message

pixel=0
for colour in ff0000 ff8000 ffff00 00ff00 00ffff 0040ff c000ff 000000ff; do
	echo "$pixel-$((pixel + 3))=$colour" >strip/pixels
	pixel=$((pixel + 4))
	sleep 0.5
done

echo 4 >clock/brightness
echo center >panel/align
echo 'Pi 3.14159265' >panel/message
echo "$step" >panel/scroll_step_ms
