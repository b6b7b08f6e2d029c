# SPDX-License-Identifier: GPL-2.0
# gnled setup CHIP: adds a device to the boot file, or replaces one.

# Prints "PIN USER" for each of the new device's pins that the block of another device lists.
block_pin_users() {
	{ cat "$work/blocks" && spi0_users; } | awk -v label="$dev_label" -v pins=" $dev_pins " '
	$1 != label "" {
		for (n = 2; n <= NF; n++)
			if (index(pins, " " $n " "))
				print $n, $1
	}'
}

# Stops the tool if another device uses one of the new device's pins.
check_pins() {
	taken=$(block_pin_users | without_released_pin)
	if [ -z "$taken" ] && has_tree; then
		# Our own nodes are skipped, because their blocks may have changed since the
		# boot.
		taken=$(pin_users "$dev_label $block_labels $(labels_in "$backup" | xargs)")
		[ -z "$taken" ] || taken=$(printf '%s\n' "$taken" | without_released_pin)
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

	without_block "$work/current" "$dev_label" >"$work/others"
	{
		echo "# gnled begin $dev_label (pins $dev_pins)"
		boot_lines "$work/others"
		echo "# gnled end $dev_label"
	} >"$work/block"
	replace_block "$work/current" "$dev_label" "$work/block" >"$work/edited"
	to_stored <"$work/edited" >"$work/new"

	prove_change "$work/new" "$dev_label"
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

# Starts the new device now if that is safe, and tells the user what to do next.
start_device() {
	! is_chain || echo "Connect the chain's DIN to $(pin_name "${dev_pins%% *}")."
	if load; then
		echo "/sys/class/leds/$dev_label is available now, and after every boot. 'gnled setup undo' reverts this change."
	else
		echo "Reboot to create /sys/class/leds/$dev_label. 'gnled setup undo' reverts this change."
	fi
}

# Handles a device that the boot file already has, but that may not be running yet.
report_running_device() {
	has_tree || return 0
	write_expected_node "$dev_label" "$dev_overlay" || :
	difference=$(mismatch "$dev_label")

	if [ -z "$difference" ]; then
		echo "The device is running with these settings. If it stays dark, run 'gnled doctor'."
	elif load; then
		echo "/sys/class/leds/$dev_label is available now."
	else
		report_mismatch "$difference"
	fi
}

# setup_device CHIP SETTING...
setup_device() {
	command -v dtc >/dev/null || die "dtc is missing: install device-tree-compiler"
	[ -n "$force" ] || check_board
	parse_device "$@"
	check_no_nul

	build_overlay
	check_node
	check_pins
	build_boot_file
	board_advice
	if [ -n "$dev_limit" ]; then
		check_limit
		prepare_to_forget_limit "$dev_label"
	fi

	if cmp -s "$work/new" "$config" && is_installed "$dev_overlay"; then
		echo "$config already has these settings."
		[ -z "$dry_run" ] || return 0
		forget_saved_limit "$dev_label"
		mark_complete
		report_running_device
	else
		show_change "$work/new"
		[ -z "$dry_run" ] || return 0
		commit "$work/new" "$dev_overlay"
		forget_saved_limit "$dev_label"
		finish_commit
		[ ! -e "$backup" ] || boot_file_advice
		start_device
	fi
	join_group
}
