# SPDX-License-Identifier: GPL-2.0
# gnled setup: adds a device to the boot file, removes one, or undoes the last change.
# Each action prepares the new files in $work and checks them before it writes anything.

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

check_no_nul() {
	[ -z "$(nul_problem)" ] || die "$(nul_problem); $NUL_FIX"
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

remove_all() {
	if grep -q "$BLOCK_BEGIN" "$work/current"; then
		check_no_nul
		without_blocks "$work/current" >"$work/edited"
		to_stored <"$work/edited" >"$work/new"
		prove_change "$work/new"
		show_change "$work/new"
		[ -z "$dry_run" ] || return 0
		commit "$work/new"
		unload_removed
	fi
	[ -z "$dry_run" ] || return 0
	[ ! -e "$backup" ] || check_writable "$backup"
	check_helpers
	forget_saved
	rm -f "$backup"
	prune_overlays 'gnled-*' gn1640 gn6932 ge1604n
}

# remove_device LABEL
remove_device() {
	grep -qF -- "# gnled begin $1 (pins " "$work/current" || die "$config has no device called '$1'"
	check_no_nul
	without_block "$work/current" "$1" >"$work/edited"
	to_stored <"$work/edited" >"$work/new"
	prove_change "$work/new" "$1"
	show_change "$work/new"
	[ -z "$dry_run" ] || return 0

	commit "$work/new"
	forget_saved "$1"
	finish_commit
	if unload "$1"; then
		echo "The device has been removed."
	else
		echo "The device will be removed at the next reboot."
	fi
}

setup_remove() {
	[ $# = 1 ] || die "setup remove needs one label, or --all"
	if [ "$1" = --all ]; then
		remove_all
	else
		remove_device "$1"
	fi
}

# owner_text FILE
# Prints a version of the boot file without our blocks. FILE has the form of $work/current.
owner_text() {
	without_blocks "$1" >"$work/edited"
	to_stored <"$work/edited"
}

setup_undo() {
	[ $# = 0 ] || die "setup undo takes no arguments"
	[ -f "$backup" ] || die "there is nothing to undo: $backup does not exist"
	check_no_nul

	# A kernel update rewrites uEnv.txt, so an older backup could name a kernel that is gone.
	to_editable "$backup" | normalized >"$work/before"
	owner_text "$work/current" >"$work/owner"
	owner_text "$work/before" >"$work/owner-before"
	cmp -s "$work/owner" "$work/owner-before" ||
		die "$config has been edited since the last setup, and an undo would lose that edit; use setup remove"

	cp "$backup" "$work/new"
	prove_change "$work/new"
	show_change "$work/new"
	[ -z "$dry_run" ] || return 0
	commit "$work/new"
	finish_commit
	unload_removed
	echo "This takes effect after a reboot. Another undo applies the change again."
}

refuse_unknown_board() {
	[ -n "$(running_model)" ] ||
		die "this is not a Raspberry Pi or a BeagleBoard; to set up an SD card for one, see --board and --root"
	die "setup does not support the boot loader and the pins of this $(running_model);" \
		"$(manual by-hand) shows how to add a device on any board"
}

# The subshell makes a SIGTERM wait until the change is complete, because the main shell
# runs its trap only after the subshell has ended.
setup() (
	[ $# -gt 0 ] || die "setup needs a chip, remove or undo; see gnled --help"
	action=$1
	shift

	# Uninstalling runs this command on any machine, so it must work without a boot file.
	if [ "$action $*" = 'remove --all' ] && [ -z "$config" ]; then
		check_helpers
		[ -n "$dry_run" ] || forget_saved
		return 0
	fi
	[ -n "$board" ] || refuse_unknown_board
	[ -n "$config" ] || die "there is no $BOOT_FILE under $root/boot; $(mount_advice)"
	read_boot_file

	case $action in
	gn1640 | gm1640 | tm1640 | aip1640) setup_device gn1640 "$@" ;;
	gn6932 | ta6932) setup_device gn6932 "$@" ;;
	ge1604n) setup_device ge1604n "$@" ;;
	remove) setup_remove "$@" ;;
	undo) setup_undo "$@" ;;
	*) die "unknown chip '$action'; the supported chips are gn1640, gn6932 and ge1604n" ;;
	esac
)
