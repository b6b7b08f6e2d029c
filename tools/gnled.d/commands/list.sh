# SPDX-License-Identifier: GPL-2.0
# gnled list: prints each of our LED class devices, and what it shows.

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
	[ ! -e "$1/trigger" ] || sed -n '/\[none\]/d; s/.*\[\(.*\)\].*/ (trigger \1)/p' "$1/trigger"
}

list() (
	[ $# = 0 ] || die "list takes no arguments"

	found=$(our_leds)
	[ -n "$found" ] || die "there are no devices; run 'gnled doctor' to find the cause"

	printf '%-28s %-8s %-10s %s\n' NAME DRIVER BRIGHTNESS SHOWS
	echo "$found" | while read -r led; do
		printf '%-28s %-8s %-10s %s\n' "${led##*/}" "$(driver_of "$led/device")" \
			"$(cat "$led/brightness")/$(cat "$led/max_brightness")" "$(describe_contents "$led")"
	done
)
