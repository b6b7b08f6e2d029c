# SPDX-License-Identifier: GPL-2.0
# gnled list: prints each of our LED class devices, and what it shows.

# shows_timeout LED
# Tests whether the LED is the main LED or a text line of a device that has timed out.
shows_timeout() {
	[ -e "$1/timed_out" ] || [ -e "$1/message" ] || return 1
	for sibling in "$1"/device/leds/*; do
		! has_timed_out "$sibling" || return 0
	done
	return 1
}

describe_contents() {
	if [ -e "$1/num_pixels" ]; then
		printf '%s pixels, %s mA' "$(cat "$1/num_pixels")" "$(cat "$1/current_ma")"
	elif [ -e "$1/bitmap" ] && [ -z "$(cat "$1/message")" ]; then
		printf 'bitmap %s' "$(cat "$1/bitmap")"
	elif [ -e "$1/message" ]; then
		printf '"%s"' "$(tr -d '\000-\037' <"$1/message")"
	elif [ -e "$1/multi_intensity" ]; then
		awk '{ printf "%s %s", (NF == 3 ? "RGB" : "RGBW"), $0 }' "$1/multi_intensity"
	fi
	[ ! -e "$1/colors" ] || printf ' in %s' "$(cat "$1/colors")"

	blink=none
	[ ! -e "$1/blink" ] || read -r blink <"$1/blink"
	[ "$blink" = none ] || printf ' (blink %s)' "$blink"
}

describe_led() {
	if shows_timeout "$1"; then printf 'timed out'; else describe_contents "$1"; fi
	[ ! -e "$1/trigger" ] || sed -n '/\[none\]/d; s/.*\[\(.*\)\].*/ (trigger \1)/p' "$1/trigger"
}

list() (
	[ $# -le 1 ] || die "give one label, or none for every device"

	found=$(our_leds "${1:-}")
	[ -n "$found" ] || [ $# = 0 ] || die "there is no device called $1; see gnled list"
	[ -n "$found" ] || die "there are no devices; run 'gnled doctor' to find the cause"

	printf '%-28s %-8s %-10s %s\n' NAME DRIVER BRIGHTNESS SHOWS
	echo "$found" | while read -r led; do
		printf '%-28s %-8s %-10s %s\n' "${led##*/}" "$(driver_of "$led/device")" \
			"$(cat "$led/brightness")/$(cat "$led/max_brightness")" "$(describe_led "$led")"
	done
)
