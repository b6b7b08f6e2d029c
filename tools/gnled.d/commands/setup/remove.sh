# SPDX-License-Identifier: GPL-2.0
# gnled setup remove and gnled setup undo.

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
	find_undone_rename
	check_saved_rename "$renamed_from" "$renamed_to"
	show_change "$work/new"
	[ -z "$dry_run" ] || return 0
	copy_saved_file "$renamed_from" "$renamed_to"
	commit "$work/new"
	finish_saved_rename "$renamed_from" "$renamed_to"
	finish_commit
	unload_removed
	echo "This takes effect after a reboot. Another undo applies the change again."
}
