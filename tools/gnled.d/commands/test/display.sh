# SPDX-License-Identifier: GPL-2.0
# The steps of gnled test for a display. patterns/display.sh defines the term "part".

# The steps for the chips, lines and icons share this time, so that the whole test takes less
# than 30 seconds. If there are very many parts, several of them share one step.
PARTS_TOTAL_MS=15000
PART_STEP_MAX_MS=1500
PART_STEPS_MAX=40

count_part() {
	part_count=$((part_count + 1))
}

# Writes the RAM that lights the parts of one step, and the description of that step.
finish_part_step() {
	[ -n "$step_parts" ] || return 0
	read_ram
	echo "$ram" >>"$state_dir/holes"
	echo "Only $step_parts is lit." >>"$state_dir/descriptions"
	step_parts='' parts_in_step=0
	set_attribute "$target/display_ram" "$full_ram"
}

# add_part_to_step PART
add_part_to_step() {
	clear_part "$1"
	if is_text_line "$1"; then part_kind='the text line'; else part_kind='the icon'; fi
	step_parts="${step_parts:+$step_parts with }$part_kind ${1##*/}"

	parts_in_step=$((parts_in_step + 1))
	[ $parts_in_step -lt "$parts_per_step" ] || finish_part_step
}

# There is no text that lights all LEDs of every kind of line, so the driver is asked which LEDs a
# part has. Clearing a part leaves a hole in a RAM that is full of ones, and the inverse of that
# RAM lights the part. The brightness is 0 meanwhile, so that nothing flickers.
plan_part_steps() {
	part_count=0 step_parts='' parts_in_step=0
	for_each_part count_part
	parts_per_step=$(((part_count + PART_STEPS_MAX - 1) / PART_STEPS_MAX))

	set_attribute "$target/brightness" 0
	light_leds 1
	read_ram
	full_ram=$ram
	for_each_part add_part_to_step
	finish_part_step
	tr 0123456789abcdef fedcba9876543210 <"$state_dir/holes" >"$state_dir/masks"
	set_attribute "$target/brightness" "$max_brightness"

	step_ms=$((PARTS_TOTAL_MS / (target_chips + (part_count + parts_per_step - 1) / parts_per_step)))
	[ $step_ms -le $PART_STEP_MAX_MS ] || step_ms=$PART_STEP_MAX_MS
}

show_each_chip() {
	[ "$target_chips" -gt 1 ] || return 0
	for chip_number in $(seq "$target_chips"); do
		light_leds "chip + 1 == $chip_number"
		describe_step "Only the LEDs of chip $chip_number of $target_chips are lit."
		sleep_ms "$step_ms"
	done
}

show_each_part() {
	while IFS= read -r mask <&3 && IFS= read -r description <&4; do
		set_attribute "$target/display_ram" "$mask"
		describe_step "$description"
		sleep_ms "$step_ms"
	done 3<"$state_dir/masks" 4<"$state_dir/descriptions"
}

# draw_corner LINE
# The two arms differ in length, so that swapped rows and columns are visible too.
draw_corner() {
	read -r columns <"$1/num_columns"
	read -r rows <"$1/num_rows"
	set_attribute "$1/bitmap" "$(awk -v columns="$columns" -v rows="$rows" 'BEGIN {
		for (y = 0; y < rows; y++) {
			for (x = 0; x < columns; x++)
				printf "%s", ((y == 0 && x < 4) || (y == 1 && x == 0) ? "#" : ".")
			printf " "
		}
	}')"
	positions="${positions}${newline}    ${1##*/} shows its top left corner:"
	positions="$positions $((columns < 4 ? columns : 4)) dots along the top, $((rows < 2 ? rows : 2)) down the side."
}

# draw_digit_numbers LINE
# The text starts with 1, because the first digit of some panels can show nothing else.
draw_digit_numbers() {
	read -r digit_count <"$1/num_chars"
	numbers=''
	while [ ${#numbers} -lt "$digit_count" ]; do
		numbers=$numbers$(((${#numbers} + 1) % 10))
	done
	set_attribute "$1/message" "$numbers"
	positions="${positions}${newline}    ${1##*/} shows $numbers."
}

draw_positions() {
	if [ -e "$1/bitmap" ]; then
		draw_corner "$1"
	elif is_text_line "$1"; then
		draw_digit_numbers "$1"
	fi
}

show_positions() {
	light_leds 0
	positions='Each text line shows a pattern for checking its positions:'
	for_each_part draw_positions
	describe_step "$positions"
	sleep 3
}

show_brightness_levels() {
	set_attribute "$target/brightness" 1
	light_leds 1
	describe_step "Every LED is lit, and the brightness rises from level 1 to $max_brightness."
	for level in $(seq "$max_brightness"); do
		set_attribute "$target/brightness" "$level"
		sleep 0.4
	done
}

test_display() {
	echo "Watch the display $target_label. You should see this:"
	plan_part_steps
	describe_step "Every LED is lit."
	sleep 2
	show_each_chip
	show_each_part
	show_positions
	show_brightness_levels
}

print_display_test_advice() {
	cat <<-EOF
		If the wrong LEDs lit, or the display has fewer digits than listed, run:
		    gnled identify $target_label
		If the patterns were unsteady, shorten the wires or lower the clock:
		    sudo gnled setup change $target_label clock=100kHz
	EOF
}
