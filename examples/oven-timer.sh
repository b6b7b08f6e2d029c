#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# Usage: oven-timer.sh [LABEL]
#
# Runs a countdown timer. Each line of the standard input is one key: "+" and "-"
# change the number that is blinking, and "set" accepts it. Set the minutes first,
# and then the seconds. The script fails if its input ends before both are set.
#
# On exit, also after a signal, the display is blank and has its previous settings.
set -eu
display=/sys/class/leds/${1:-panel}
blink=$(cat "$display/blink")

cleanup() {
	echo >"$display/message"
	echo "$blink" >"$display/blink"
}
trap cleanup EXIT
# A second signal can interrupt the EXIT trap, so each signal also cleans up by itself.
trap 'cleanup; exit 1' HUP INT TERM

# show: shows the time that is left, as MM:SS.
show() {
	printf '%02d:%02d\n' $((left / 60)) $((left % 60)) >"$display/message"
}

# adjust POSITIONS UNIT COUNT: lets the user change the number at POSITIONS of the
# text. Each step adds or removes UNIT seconds, and the number has COUNT values.
adjust() {
	before=$left number=0
	echo "$1" >"$display/blink"
	while show && read -r key; do
		case $key in
		+) number=$(((number + 1) % $3)) ;;
		-) number=$(((number + $3 - 1) % $3)) ;;
		set) return 0 ;;
		*) echo "oven-timer.sh: '$key' is not +, - or set" >&2 ;;
		esac
		left=$((before + number * $2))
	done
	exit 1
}

# read_clock: sets "now" to the uptime in hundredths of a second. Unlike the date, the
# uptime does not jump when the clock is set. The digit 1 keeps a fraction such as 08
# from being octal.
read_clock() {
	IFS='. ' read -r whole fraction _ </proc/uptime
	now=$((whole * 100 + 1$fraction - 100))
}

left=0
adjust 0-1 60 100
adjust 3-4 1 60

# The time that is left is calculated from the clock, so a late step does not make the
# countdown longer. It is rounded up, so that "00:00" appears only at the end.
echo colons >"$display/blink"
read_clock
end=$((now + left * 100))
while [ "$left" -gt 0 ]; do
	sleep 0.2
	read_clock
	left=$((end > now ? (end - now + 99) / 100 : 0))
	show
done

# Blink "00:00" for ten seconds. The shell runs a trap only after the current sleep, so
# each sleep is short.
echo all >"$display/blink"
while [ "$now" -lt $((end + 1000)) ]; do
	sleep 0.2
	read_clock
done
