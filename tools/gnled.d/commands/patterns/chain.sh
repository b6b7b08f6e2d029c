# SPDX-License-Identifier: GPL-2.0
# Saves and restores the pixels of a chain, and draws patterns within its current limit.

# A chain without a limit gets this one, in milliamps, because its supply is unknown.
PATTERN_LIMIT_MA=500

# A quarter of the full brightness is easy to see, and does not dazzle.
PATTERN_BRIGHTNESS=64

# These are the target's length, and the limit that applies to the patterns.
target_pixels=0 target_limit_ma=0

check_chain_may_light() {
	read -r target_limit_ma <"$target/current_limit_ma"
	[ "$target_limit_ma" != $DARK_LIMIT ] ||
		die "$target_label is kept dark by a current limit of $DARK_LIMIT mA; run 'sudo gnled doctor'"
}

# set_spacing PIXELS
# Sets $spacing to N, if the limit is enough for only every Nth of this many pixels. The driver
# would otherwise dim a long chain until every level is 0. One milliamp lights three LEDs at
# level 5 of 255, which is still easy to see.
set_spacing() {
	spacing=1
	[ "$target_limit_ma" -ge "$1" ] ||
		spacing=$((($1 + 3 * target_limit_ma - 1) / (3 * target_limit_ma)))
}

# light_pixels ITEMS
# Shows a space-separated list of items for the pixels attribute, such as "0=red 5-9=blue",
# and switches off all other pixels. A long list needs several writes.
light_pixels() {
	echo "0-$((target_pixels - 1))=000000 $1" | xargs -n 200 | write_pixels "$target" 2>/dev/null ||
		die_cannot_write "$target/pixels"
}

# The pixels are saved first, because removing a zone's trigger switches that zone off. The
# chain is then cleared before any setting changes that could make it brighter.
prepare_chain() {
	read -r target_pixels <"$target/num_pixels"
	pixels_of "$target" >"$work/pixels" || die "cannot read the pixels of $target_label"
	mv "$work/pixels" "$state_dir/pixels"
	pause_triggers
	light_pixels ''

	if [ "$target_limit_ma" = 0 ]; then
		target_limit_ma=$PATTERN_LIMIT_MA
		override_attribute "$target/current_limit_ma" $PATTERN_LIMIT_MA
	fi
	override_attribute "$target/white_mode" none
	override_attribute "$target/color_balance" '255 255 255 255'
	# The LED core lowers this value to max_brightness if necessary.
	override_attribute "$target/brightness" $PATTERN_BRIGHTNESS
}

# The pattern is cleared before the old limit returns. The pixels are restored after the
# triggers, because selecting a trigger paints its zone.
restore_chain() {
	[ -e "$state_dir/pixels" ] || return 0
	restore_attribute "$target/pixels" "0-$((target_pixels - 1))=000000"
	restore_attributes
	resume_triggers
	if [ -n "$was_timed_out" ]; then
		expire_watchdog
	else
		write_pixels "$target" <"$state_dir/pixels" 2>/dev/null || restore_failed "$target/pixels"
	fi
}
