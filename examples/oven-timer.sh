#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# Usage: oven-timer.sh [LABEL]
#
# Runs a countdown timer. Each line of the standard input is one key: "+" and "-"
# change the number that is blinking, and "set" accepts it. Set the minutes first,
# and then the seconds.
set -eu
display=/sys/class/leds/${1:-panel}
blink=$(cat "$display/blink")

trap 'echo >"$display/message"; echo "$blink" >"$display/blink"' EXIT
trap 'exit 1' HUP INT TERM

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

left=0
adjust 0-1 60 100
adjust 3-4 1 60

# The uptime is used because, unlike the date, it does not jump when the clock is set.
echo colons >"$display/blink"
IFS=. read -r now _ </proc/uptime
end=$((now + left))
while [ "$left" -gt 0 ]; do
	sleep 0.2
	IFS=. read -r now _ </proc/uptime
	left=$((end > now ? end - now : 0))
	show
done

# Blink "00:00" for ten seconds. A signal interrupts "wait", but not a sleep in the
# foreground.
echo all >"$display/blink"
sleep 10 &
wait
