# SPDX-License-Identifier: GPL-2.0
# gnled test: shows a fixed sequence of patterns, and prints what each one should look like.
# The chips are write-only, so only a person can tell whether the wiring works.

step_number=0

# describe_step TEXT
# Call this when the pattern is already shown, so that the text is never ahead of the LEDs.
describe_step() {
	step_number=$((step_number + 1))
	printf '%2d. %s\n' $step_number "$1"
}

# sleep_ms MILLISECONDS
sleep_ms() {
	fraction=$((1000 + $1 % 1000))
	sleep "$(($1 / 1000)).${fraction#1}"
}

test_target() {
	begin_patterns
	step_number=0
	if target_is_chain; then test_chain; else test_display; fi
	end_patterns

	printf '\nIf you saw all of that, %s works. If it stayed dark:\n' "$target_label"
	print_wiring_advice
	if target_is_chain; then print_chain_test_advice; else print_display_test_advice; fi
	echo "If something else appeared, stop the program that writes to $target_label."
}

# test_devices [LABEL]
test_devices() {
	[ $# != 0 ] || [ -n "$(our_leds)" ] ||
		die "there are no devices; reboot if you have just run setup, or else run 'gnled doctor'"
	select_leds refresh_ms "$@" >"$work/targets"

	while IFS= read -r next_target <&5; do
		[ -z "$target" ] || echo
		select_target "$next_target"
		test_target
	done 5<"$work/targets"
}
