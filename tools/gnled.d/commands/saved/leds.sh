# SPDX-License-Identifier: GPL-2.0
# Finds the LED class devices that gnled save and gnled restore work on.
#
# In this file, LED is the directory of an LED class device in sysfs.

# An LED class device has settings if it has one of these attributes. The main LED of a
# display or chain has the first, and a named text line has the second, while zones and
# icons have neither.
HAS_SETTINGS='refresh_ms message'

# device_label_of LED
# Prints the label of the device that the LED belongs to.
device_label_of() (
	for led in "$1"/device/leds/*; do
		[ ! -e "$led/refresh_ms" ] || printf '%s\n' "${led##*/}"
	done
)

# leds_with ATTRIBUTES [LABEL]
# Prints the LEDs from our_leds that have at least one of these attributes.
leds_with() (
	our_leds "${2:-}" | while IFS= read -r led; do
		for file in $1; do
			[ ! -e "$led/$file" ] || { printf '%s\n' "$led" && break; }
		done
	done
)

# select_leds ATTRIBUTES [LABEL]
# Works like leds_with, but stops the tool if no LED matches.
select_leds() {
	[ $# -le 2 ] || die "give one label, or none for every device"
	leds_with "$@" | grep . || die "there is no device${2:+ called $2}; see gnled list"
}

has_trigger() {
	[ -e "$1/trigger" ] && ! grep -q '\[none\]' "$1/trigger"
}

# triggered_leds LED
# Prints the trigger file of each of the device's LEDs that has a trigger. Unlike has_trigger, it
# starts only one process for any number of icons or zones.
triggered_leds() {
	grep -L '\[none\]' "$1"/device/leds/*/trigger 2>/dev/null || :
}

# has_timeout LED
# Tests whether timeout_ms is set on a device's main LED.
has_timeout() {
	[ -e "$1/timeout_ms" ] && read -r timeout_ms <"$1/timeout_ms" && [ "$timeout_ms" != 0 ]
}

# prefix_of LED LABEL
# Prints the prefix of the LED's lines in the saved file. The device's main LED has none.
prefix_of() (
	name=${1##*/}
	[ "$name" = "$2" ] || printf '%s/\n' "${name#"$2"}"
)
