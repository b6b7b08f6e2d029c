# SPDX-License-Identifier: GPL-2.0
# Saves and restores the contents of a display, and draws patterns in its display RAM.
#
# A part is a text line or an icon, and PART is its directory in sysfs. An LED's number is
# 8 * grid + segment, with the grids counted across all chips.

target_chips=0

is_text_line() {
	[ -e "$1/message" ]
}

# for_each_part FUNCTION
# Calls the function with each of the target's parts. The main LED, which has display_ram,
# is a part only if it has a text line.
for_each_part() {
	for part_link in "$target"/device/leds/*; do
		if is_text_line "$part_link" || [ ! -e "$part_link/display_ram" ]; then
			"$1" "$leds/${part_link##*/}"
		fi
	done
}

# read_ram
# Sets $ram to the contents of the display RAM.
read_ram() {
	read -r ram <"$target/display_ram"
}

# light_leds CONDITION [LIST]
# Lights the LEDs for which an awk expression is true, and switches off all others. The
# expression can use the variables led, chip, grid (from 0 to 15), segment and list, and the
# function bit(NUMBER, N).
light_leds() {
	set_attribute "$target/display_ram" "$(awk -v chips="$target_chips" -v list=" ${2:-} " '
	function bit(number, n) { while (n--) number /= 2; return int(number) % 2 }
	BEGIN {
		for (address = 0; address < 16 * chips; address++) {
			chip = int(address / 16)
			grid = address % 16
			byte = 0
			for (segment = 7; segment >= 0; segment--) {
				led = 8 * address + segment
				byte = 2 * byte + (('"$1"') ? 1 : 0)
			}
			printf "%02x ", byte
		}
	}')"
}

# light_listed_leds NUMBERS
# Lights the LEDs in a space-separated list, and switches off all others.
light_listed_leds() {
	light_leds 'index(list, " " led " ")' "$1"
}

# save_part PART
# Writes the part's attribute and its value to a file. Scrolling and blinking are stopped,
# because they would draw over a pattern.
save_part() {
	attribute=brightness
	if is_text_line "$1"; then
		override_attribute "$1/scroll_step_ms" 0
		override_attribute "$1/blink" none
		attribute=$(content_attribute "$1")
	fi

	if [ "$attribute" = message ]; then
		old_value=$(message_of "$1")
	else
		read -r old_value <"$1/$attribute"
	fi
	printf '%s\n%s\n' "$attribute" "$old_value" >"$state_dir/part.${1##*/}"
}

# redraw_part PART
# Writes the part's saved contents. The driver then draws the part in place of any bits that
# were written to display_ram.
redraw_part() {
	[ -e "$state_dir/part.${1##*/}" ] || return 0
	{ read -r attribute && IFS= read -r old_value; } <"$state_dir/part.${1##*/}"
	if [ "$attribute" = message ]; then
		write_message "$1" "$old_value" || restore_failed "$1/message"
	else
		restore_attribute "$1/$attribute" "$old_value"
	fi
}

# mark_if_covered PART
# A part may show something other than its contents: bits that a program wrote to display_ram,
# or the dashes of a timeout. Redrawing such a part changes the RAM.
mark_if_covered() {
	ram_before=$ram
	redraw_part "$1"
	read_ram
	[ "$ram" = "$ram_before" ] || true >"$state_dir/covered.${1##*/}"
}

redraw_unless_covered() {
	[ -e "$state_dir/covered.${1##*/}" ] || redraw_part "$1"
}

redraw_if_icon() {
	is_text_line "$1" || redraw_part "$1"
}

# clear_part PART
clear_part() {
	if is_text_line "$1"; then
		set_attribute "$1/message" "$newline"
	else
		set_attribute "$1/brightness" 0
	fi
}

# prepare_part PART
# A named line is hidden while its brightness is 0, so that line is switched on.
prepare_part() {
	clear_part "$1"
	if is_text_line "$1" && [ "$1" != "$target" ]; then
		override_attribute "$1/brightness" 1
	fi
}

prepare_display() {
	pause_triggers
	for_each_part save_part
	read_ram
	count_items "$ram"
	target_chips=$((count / 16))
	echo "$ram" >"$state_dir/ram"
	for_each_part mark_if_covered

	for_each_part prepare_part
	light_leds 0
	read -r max_brightness <"$target/max_brightness"
	override_attribute "$target/brightness" "$max_brightness"
}

# Writing the saved RAM brings back the covered parts, but it also covers all other parts. Those
# are drawn once more, so that they can scroll and blink again.
restore_display_contents() {
	for_each_part redraw_part
	read -r ram <"$state_dir/ram"
	restore_attribute "$target/display_ram" "$ram"
	for_each_part redraw_unless_covered
}

# The triggers are restored last, because redrawing an icon that is off removes its trigger.
restore_display() {
	restore_attributes
	if [ -n "$was_timed_out" ]; then
		expire_watchdog
		for_each_part redraw_if_icon
	elif [ -e "$state_dir/ram" ]; then
		restore_display_contents
	fi
	resume_triggers
}
