# SPDX-License-Identifier: GPL-2.0
# gnled setup: selects one of the actions that the other files in this directory provide.
# Each action prepares the new files in $work and checks them before it writes anything.

check_no_nul() {
	[ -z "$(nul_problem)" ] || die "$(nul_problem); $NUL_FIX"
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
	[ $# -gt 0 ] || die "setup needs a chip, change, remove or undo; see gnled --help"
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
	change) setup_change "$@" ;;
	remove) setup_remove "$@" ;;
	undo) setup_undo "$@" ;;
	*) die "unknown chip '$action'; the supported chips are gn1640, gn6932 and ge1604n" ;;
	esac
)
