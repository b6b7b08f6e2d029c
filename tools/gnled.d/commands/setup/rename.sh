# SPDX-License-Identifier: GPL-2.0
# Moves a device's saved settings when its label changes. The file is copied before the boot
# file is replaced, and the original is deleted afterwards. A chain therefore has its saved
# limit under either label, even if the power fails in between.

has_saved_file() {
	[ -e "$saved_dir/$1.conf" ] || [ -L "$saved_dir/$1.conf" ]
}

# check_saved_rename OLD NEW
# An identical file is accepted, because an interrupted rename leaves one behind.
check_saved_rename() {
	[ "$1" != "$2" ] || return 0
	! has_saved_file "$2" || cmp -s "$(saved_file "$1")" "$(saved_file "$2")" ||
		die "$(saved_file "$2") contains the saved settings of another device called $2; move or delete that file first"
}

# copy_saved_file OLD NEW
# A symbolic link stays a link, because it may lead to a writable partition.
copy_saved_file() (
	[ "$1" != "$2" ] && has_saved_file "$1" || return 0
	from=$saved_dir/$1.conf to=$saved_dir/$2.conf
	check_writable "$config"
	check_helpers
	error=$({ cp -pP "$from" "$to.gnled-new" && mv "$to.gnled-new" "$to" && sync; } 2>&1) ||
		die_write_error "$to" "$error"
)

# finish_saved_rename OLD NEW
finish_saved_rename() {
	[ "$1" != "$2" ] || return 0
	if has_saved_file "$1"; then
		forget_saved "$1"
		echo "The saved settings of $1 now belong to $2."
	elif [ ! -d "$root/etc" ]; then
		echo "Warning: $root has no directory etc. If $1 has saved settings, rename" \
			"/etc/gnled/$1.conf to $2.conf on the board."
	fi
}

# find_undone_rename
# Sets $renamed_from and $renamed_to to the labels if an undo would rename a device, and
# otherwise to nothing. Only a rename removes one label and adds another in the same step.
find_undone_rename() {
	renamed_from='' renamed_to='' restored_labels=$(labels_in "$backup")
	for label in $block_labels; do
		has_line "$restored_labels" "$label" || renamed_from="$renamed_from $label"
	done
	for label in $restored_labels; do
		has_block "$label" || renamed_to="$renamed_to $label"
	done

	renamed_from=${renamed_from# } renamed_to=${renamed_to# }
	case $renamed_from:$renamed_to in :* | *: | *' '* | */*) renamed_from='' renamed_to='' ;; esac
}
