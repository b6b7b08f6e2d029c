# SPDX-License-Identifier: GPL-2.0
# gnled setup: checks a change in every way that it can, and only then makes it.

# check_pins DEVICE: stops if another device has one of its pins
check_pins() (
	label=$(get "$1" label)

	taken=$({ blocks "$config" && spi0_users "$1"; } |
		awk -v label="$label" -v pins=" $(get "$1" pins) " '
	$1 != label "" {
		for (n = 2; n <= NF; n++)
			if (index(pins, " " $n " "))
				print $n, $1
	}' | without_released_pin "$1")
	if [ -z "$taken" ] && has_tree; then
		# The boot file knows better than the tree where these will be.
		taken=$(pin_users "$1" "$label $({ block_labels "$config" && block_labels "$backup"; } | xargs)")
		taken=$(printf '%s\n' "$taken" | without_released_pin "$1")
	fi

	[ -n "$taken" ] || return 0
	pin=${taken%% *}
	clash="pin $pin is already used by $(echo "$taken" | sed -n "s/^$pin //p" | join_lines)"
	[ -n "$force" ] || die "$clash; choose another, or free it and reboot (--force goes on regardless)"
	echo "Going on, though $clash."
)

check_text() {
	[ -z "$(nul_problem)" ] || die "$(nul_problem); $NUL_FIX"
}

# new_boot_file DEVICE OVERLAY: prints the boot file with that device in it
new_boot_file() (
	label=$(get "$1" label)
	pins=$(get "$1" pins)

	without_blocks "$work/current" >"$work/foreign"
	check_boot_file "$1" "$work/foreign"

	without_block "$work/current" "$label" >"$work/others"
	{
		echo "# gnled begin $label (pins $pins)"
		boot_lines "$1" "$2" "$work/others"
		echo "# gnled end $label"
	} >"$work/block"
	replace_block "$work/current" "$label" "$work/block" >"$work/edited"
	to_stored <"$work/edited"
)

# check_limit LIMIT: not every shell reports a killed subshell, which could drop a setting.
# The limit protects the supply, so this looks for it in the new block and overlay.
check_limit() {
	grep -Eq "[,=]limit=$1(,|\$)|current-limit-ma = <$1>" "$work/block" "$work/overlay.dts" ||
		die "limit=$1 was lost on the way to the overlay; run the command again"
}

# So that the user's scripts need no sudo.
join_group() {
	if [ -n "$root" ] || [ "${SUDO_USER:-root}" = root ] || ! grep -q '^gnled:' /etc/group ||
		id -Gn "$SUDO_USER" | grep -qw gnled; then
		return 0
	fi
	usermod -aG gnled "$SUDO_USER"
	echo "Added $SUDO_USER to the group gnled. That holds from the next login, or after: newgrp gnled"
}

# start_device DEVICE OVERLAY: at once if that is safe, and says what comes next
start_device() (
	label=$(get "$1" label) pins=$(get "$1" pins)

	! is_chain "$1" || echo "The chain's DIN goes to $(pin_name "${pins%% *}")."
	if load "$1" "$2"; then
		echo "/sys/class/leds/$label is there now, and after each boot. 'gnled setup undo' goes back."
	else
		echo "Reboot, and /sys/class/leds/$label is there. 'gnled setup undo' goes back."
	fi
)

# report_running_device DEVICE OVERLAY: for a device that the boot file has, and the running tree may not
report_running_device() (
	has_tree || return 0
	what=$(mismatch "$(get "$1" label)")

	if [ -z "$what" ]; then
		echo "The device is running so. If it stays dark, 'gnled doctor' says why."
	elif load "$1" "$2"; then
		echo "/sys/class/leds/$(get "$1" label) is there now."
	else
		report_mismatch "$what"
	fi
)

setup_device() (
	command -v dtc >/dev/null || die "dtc is missing: install device-tree-compiler"
	[ -n "$force" ] || check_board
	device=$(parse_device "$@")
	label=$(get "$device" label)
	limit=$(get "$device" limit)
	check_text

	write_source "$device" "$work/overlay.dts"
	overlay=$(overlay_name "$device" "$work/overlay.dts")
	dtbo=$work/$overlay.dtbo
	compile "$work/overlay.dts" "$dtbo" -@

	if has_tree; then
		compile_as_booted "$device" "$work/overlay.dts" "$work/as-booted.dtbo"
		check_overlay_applies "$work/as-booted.dtbo"
		check_overlay_size "$work/as-booted.dtbo"
	else
		echo "This $board is not running, so setup could not check that the overlay" \
			"applies to its device tree, nor that the pins are free."
	fi
	check_node "$device"
	check_pins "$device"
	new_boot_file "$device" "$overlay" >"$work/new"
	prove_change "$work/new" "$label"
	block_labels "$work/new" | grep -qxF -- "$label" || die "cannot add $label to $config"
	board_advice "$device"
	if [ -n "$limit" ]; then
		check_limit "$limit"
		prepare_to_forget_limit "$label"
	fi

	if cmp -s "$work/new" "$config" && is_installed "$dtbo"; then
		echo "$config already says so."
		[ -z "$dry_run" ] || return 0
		forget_saved_limit "$label"
		mark_complete
		report_running_device "$device" "$overlay"
	else
		show_change "$work/new"
		[ -z "$dry_run" ] || return 0
		commit "$work/new" "$dtbo"
		forget_saved_limit "$label"
		finish_commit
		[ ! -e "$backup" ] || boot_file_advice
		start_device "$device" "$overlay"
	fi
	join_group
)

remove_all() {
	if grep -q "$BLOCK_BEGIN" "$work/current"; then
		check_text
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

remove_device() {
	grep -qF -- "# gnled begin $1 (pins " "$work/current" || die "$config has no device called '$1'"
	check_text
	without_block "$work/current" "$1" >"$work/edited"
	to_stored <"$work/edited" >"$work/new"
	prove_change "$work/new" "$1"
	show_change "$work/new"
	[ -z "$dry_run" ] || return 0

	commit "$work/new"
	forget_saved "$1"
	finish_commit
	if unload "$1"; then
		echo "It is gone."
	else
		echo "It is gone after a reboot."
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

# owner_text FILE: what would be left of it without our blocks
owner_text() {
	normalized_text "$1" >"$work/whole"
	without_blocks "$work/whole" >"$work/edited"
	to_stored <"$work/edited"
}

setup_undo() {
	[ $# = 0 ] || die "setup undo takes no more words"
	[ -f "$backup" ] || die "there is nothing to undo: $backup does not exist"
	# A kernel update rewrites uEnv.txt; going back past that would not boot.
	check_text
	owner_text "$config" >"$work/foreign"
	owner_text "$backup" >"$work/foreign-before"
	cmp -s "$work/foreign" "$work/foreign-before" ||
		die "$config has been changed since, and an undo would lose that; use setup remove"

	cp "$backup" "$work/new"
	prove_change "$work/new"
	show_change "$work/new"
	[ -z "$dry_run" ] || return 0
	commit "$work/new"
	finish_commit
	unload_removed
	echo "This holds after a reboot. Another undo brings the change back."
}

refuse_unknown_board() {
	[ -n "$(running_model)" ] ||
		die "this is no Raspberry Pi or BeagleBoard; to set up the card of one, see --board and --root"
	die "setup does not know how this $(running_model) boots, nor its pins;" \
		"$(manual by-hand) shows how to add a device on any board"
}

setup() (
	[ $# -gt 0 ] || die "setup needs a chip, remove or undo; see gnled --help"
	action=$1
	shift

	# Uninstalling runs this on any machine.
	if [ "$action $*" = 'remove --all' ] && [ -z "$config" ]; then
		check_helpers
		[ -n "$dry_run" ] || forget_saved
		return 0
	fi
	[ -n "$board" ] || refuse_unknown_board
	[ -n "$config" ] || die "there is no $BOOT_FILE under $root/boot; $(mount_advice)"
	normalized_text "$config" >"$work/current"

	case $action in
	gn1640 | gm1640 | tm1640 | aip1640) setup_device gn1640 "$@" ;;
	gn6932 | ta6932) setup_device gn6932 "$@" ;;
	ge1604n) setup_device ge1604n "$@" ;;
	remove) setup_remove "$@" ;;
	undo) setup_undo "$@" ;;
	*) die "unknown chip '$action'; there are gn1640, gn6932 and ge1604n" ;;
	esac
)
