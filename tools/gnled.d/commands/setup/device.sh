# SPDX-License-Identifier: GPL-2.0
# gnled setup CHIP: adds a device to the boot file, or replaces one. "setup change"
# also uses write_device, which depends on these variables besides the dev_ variables:
#
#	old_label		the label of the block to replace
#	saved_label		the label under which the device's settings were saved
#	accepted_pins		pins that need no check, because the device already has them
#	limit_was_typed		1 if the command line has limit=
#	replacement_warning	text to print together with the change
saved_label='' accepted_pins='' limit_was_typed='' replacement_warning=''

# Prints "PIN USER" for each of the new device's pins that the block of another device lists.
block_pin_users() {
	{ cat "$work/blocks" && spi0_users; } | awk -v label="$old_label" -v pins=" $dev_pins " '
	$1 != label "" {
		for (n = 2; n <= NF; n++)
			if (index(pins, " " $n " "))
				print $n, $1
	}'
}

# Copies "PIN USER" lines from standard input, except for $accepted_pins, and for SPI0's claim
# on GPIO 7 if the new chain's block releases that pin; see node/pi-chip-select.sh.
without_accepted_pins() {
	awk -v partner="$gpio_7_partner" -v accepted=" $accepted_pins " '
	index(accepted, " " $1 " ") { next }
	partner == "" || $1 != 7 || ($2 != partner "" && $2 != "spi0")'
}

# Stops the tool if another device uses one of the pins that the new device adds.
check_pins() {
	taken=$(block_pin_users | without_accepted_pins)
	if [ -z "$taken" ] && has_tree; then
		# Our own nodes are skipped, because their blocks may have changed since the
		# boot.
		taken=$(pin_users "$dev_label $block_labels $(labels_in "$backup" | xargs)")
		[ -z "$taken" ] || taken=$(printf '%s\n' "$taken" | without_accepted_pins)
	fi

	[ -n "$taken" ] || return 0
	pin=${taken%% *}
	clash="pin $pin is already used by $(echo "$taken" | sed -n "s/^$pin //p" | join_lines)"
	[ -n "$force" ] || die "$clash; choose another pin, or free it and reboot (--force continues anyway)"
	echo "Continuing, although $clash."
}

# Builds the new device's overlay as $work/$dev_overlay.dtbo, and checks that it applies.
build_overlay() {
	write_overlay_source
	compile "$work/overlay.dts" "$work/$dev_overlay.dtbo" -@

	if has_tree; then
		compile_as_booted "$work/overlay.dts" "$work/as-booted.dtbo"
		check_overlay_applies "$work/as-booted.dtbo"
		check_overlay_size "$work/as-booted.dtbo"
	else
		echo "This $board is not running, so setup could not check that the overlay" \
			"applies to its device tree, or that the pins are free."
	fi
}

# Writes the boot file with the new device's block to $work/new.
build_boot_file() {
	without_blocks "$work/current" >"$work/owner"
	check_boot_file "$work/owner"

	without_block "$work/current" "$old_label" >"$work/others"
	{
		echo "# gnled begin $dev_label (pins $dev_pins)"
		boot_lines "$work/others"
		record_lines
		echo "# gnled end $dev_label"
	} >"$work/block"
	replace_block "$work/current" "$old_label" "$work/block" >"$work/edited"
	to_stored <"$work/edited" >"$work/new"

	prove_change "$work/new" "$old_label" "$dev_label"
	labels_in "$work/new" | grep -qxF -- "$dev_label" || die "cannot add $dev_label to $config"
}

# Some shells do not report a killed subshell, so a setting could be lost unnoticed. The
# current limit protects the supply, so this confirms that it is in the block or the overlay.
check_limit() {
	grep -Eq "[,=]limit=$dev_limit(,|\$)|current-limit-ma = <$dev_limit>" \
		"$work/block" "$work/overlay.dts" ||
		die "limit=$dev_limit is missing from the new configuration; run the command again"
}

# Adds the user who ran sudo to the group gnled, so that the user's scripts need no sudo.
join_group() {
	if [ -n "$root" ] || [ "${SUDO_USER:-root}" = root ] || ! grep -q '^gnled:' /etc/group ||
		id -Gn "$SUDO_USER" | grep -qw gnled; then
		return 0
	fi
	usermod -aG gnled "$SUDO_USER"
	echo "Added $SUDO_USER to the group gnled. This takes effect at the next login, or after you run: newgrp gnled"
}

suggest_test() {
	echo "Next, check the wiring with: gnled test $dev_label"
}

# Starts the new device now if that is safe, and tells the user what to do next.
start_device() {
	! is_chain || echo "Connect the chain's DIN to $(pin_name "${dev_pins%% *}")."
	if load; then
		echo "/sys/class/leds/$dev_label is available now, and after every boot. 'gnled setup undo' reverts this change."
		suggest_test
	else
		echo "Reboot to create /sys/class/leds/$dev_label. 'gnled setup undo' reverts this change."
		echo "After the reboot, check the wiring with: gnled test $dev_label"
	fi
}

# Handles a device that the boot file already has, but that may not be running yet.
report_running_device() {
	has_tree || return 0
	write_expected_node "$dev_label" "$dev_overlay" || :
	difference=$(mismatch "$dev_label")

	if [ -z "$difference" ]; then
		echo "The device is running with these settings. If it stays dark, run 'gnled doctor'."
		suggest_test
	elif load; then
		echo "/sys/class/leds/$dev_label is available now."
		suggest_test
	else
		report_mismatch "$difference"
	fi
}

check_tools_and_board() {
	command -v dtc >/dev/null || die "dtc is missing: install device-tree-compiler"
	[ -n "$force" ] || check_board
}

# Deletes the saved limit, if limit= was typed. A chain that is left without any limit can
# overload its supply, so that result is always reported.
apply_typed_limit() {
	[ -n "$limit_was_typed" ] || return 0
	if [ -n "$dev_limit" ]; then
		[ -n "$dry_run" ] || forget_saved_limit "$dev_label"
		return 0
	fi

	[ -n "$dry_run" ] || forget_saved_limit "$dev_label" >/dev/null
	also_saved=''
	[ ! -e "$work/saved" ] || also_saved=', and also removes its saved limit'
	echo "Warning: limit= leaves $dev_label without a current limit$also_saved." \
		"Its supply must be able to deliver the current for full white."
}

# Checks the device that parse_device has read, and writes it in place of the block $old_label.
write_device() {
	check_no_nul
	build_overlay
	check_node
	check_pins
	build_boot_file
	board_advice
	[ -z "$dev_limit" ] || check_limit
	check_saved_rename "$saved_label" "$dev_label"
	[ -z "$limit_was_typed" ] || prepare_to_forget_limit "$saved_label"

	if cmp -s "$work/new" "$config" && is_installed "$dev_overlay" && is_board_copy_installed; then
		echo "$config already has these settings."
		apply_typed_limit
		[ -z "$dry_run" ] || return 0
		mark_complete
		report_running_device
	else
		show_change "$work/new"
		[ -z "$replacement_warning" ] || printf '%s\n' "$replacement_warning"
		[ -z "$dry_run" ] || { apply_typed_limit; return; }
		copy_saved_file "$saved_label" "$dev_label"
		commit "$work/new" "$dev_overlay"
		finish_saved_rename "$saved_label" "$dev_label"
		apply_typed_limit
		finish_commit
		[ ! -e "$backup" ] || boot_file_advice
		start_device
	fi
	join_group
}

# Sets $replacement_warning if the new device lacks settings of the device that it replaces.
find_dropped_settings() {
	if ! read_settings "$dev_label"; then
		replacement_warning="Warning: this replaces $dev_label, and drops each of its settings that you have not repeated."
		replacement_warning="$replacement_warning Setup cannot list them, because $why_unknown."
		return 0
	fi

	dropped=''
	for setting_name in $SETTING_NAMES; do
		find_kept "$setting_name" || continue
		! find_given "$setting_name" || continue
		case $setting_name:$kept in
		length:*) [ -z "$dev_grid" ] || continue ;;
		wiring:"$work"/*) kept=FILE ;;
		wiring:*[!A-Za-z0-9/._-]*) kept="'$kept'" ;;
		esac
		dropped="$dropped $setting_name=$kept"
	done
	[ -n "$dropped" ] || return 0

	replacement_warning="Warning: this replaces $dev_label, and drops these settings:$dropped"
	[ "$kept_chip" != "$dev_chip" ] || replacement_warning="$replacement_warning
'gnled setup change' keeps the settings that you do not name. To get these back: $(change_command "$dev_label")$dropped"
}

# setup_device CHIP SETTING...
setup_device() {
	check_tools_and_board
	parse_device "$@"
	! has_block "$dev_label" || find_dropped_settings

	# A plain setup inherits nothing from the block that it replaces.
	old_label=$dev_label saved_label=$dev_label kept_mainline='' limit_was_typed=${dev_limit:+1}
	write_device
}
