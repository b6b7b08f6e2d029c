# SPDX-License-Identifier: GPL-2.0
# gnled identify: lights patterns, asks the user what is lit, and prints the command that makes
# the device show the right picture.

# select_device_to_identify [LABEL]
# Without a label, it selects the only display, or the only chain if there is no display.
select_device_to_identify() {
	[ $# -le 1 ] || die "identify takes one label"
	candidates=$(leds_with display_ram "${1:-}")
	[ -n "$candidates" ] || candidates=$(leds_with num_pixels "${1:-}")

	case $candidates in
	'') die "there is no such display or chain; set one up with just its pins or its length, and reboot" ;;
	*"$newline"*) die "there are several devices; name one of those in 'gnled list'" ;;
	esac
	select_target "$candidates"
}

identify() {
	select_device_to_identify "$@"
	begin_patterns
	if target_is_chain; then identify_chain; else identify_display; fi
}
