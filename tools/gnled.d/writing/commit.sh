# SPDX-License-Identifier: GPL-2.0
# Installs a new boot file and its overlay, and deletes overlays that are no longer used.

# overlay_paths NAME
# Prints each path at which the overlay with this name must be installed, one on each line.
overlay_paths() {
	cached overlay_prefixes | while IFS= read -r prefix; do
		printf '%s\n' "$prefix$1.dtbo"
	done
}

# is_installed NAME
# Tests whether every installed copy of the overlay equals $work/NAME.dtbo.
is_installed() {
	overlay_paths "$1" | while read -r path; do
		cmp -s "$work/$1.dtbo" "$path" || return 1
	done
}

# install_overlay NAME
install_overlay() {
	overlay_paths "$1" >"$work/paths"
	[ -s "$work/paths" ] || die "cannot tell where the overlay belongs"

	while read -r path; do
		write_atomically "$work/$1.dtbo" "$path"
	done <"$work/paths"
	preserve_overlays
}

# prune_overlays PATTERN...
# Deletes the overlays that match a pattern, and the copies of board files, unless a boot
# file or the backup names them.
prune_overlays() (
	named=$(cat "$config" && { [ ! -e "$backup" ] || cat "$backup"; })
	named=$named$newline$(all_boot_text 2>/dev/null || :)
	prefixes=$(cached overlay_prefixes && stale_prefixes)
	check_helpers

	printf '%s\n' "$prefixes" | while read -r prefix; do
		[ -n "$prefix" ] || continue
		for pattern; do
			for file in "$prefix"$pattern.dtbo; do
				name=${file#"$prefix"}
				case $named in
				*[=/]"${name%.dtbo}"*) ;;
				*) [ ! -e "$file" ] || rm -f "$file" ;;
				esac
			done
		done
	done
	prune_board_copies "$named"
	preserve_overlays
)

# show_change NEW
show_change() {
	diff -u -L "$config" -L "$config" "$config" "$1" || :
}

# commit NEW [OVERLAY]
# Replaces the boot file with NEW, which prove_change must have accepted. The overlay
# is installed first, so that the boot file never names an overlay that is missing.
commit() {
	{ echo "$config" && overlay_paths gnled; } >"$work/paths"
	while read -r path; do
		check_writable "$path"
	done <"$work/paths"

	if [ $# = 2 ]; then
		install_overlay "$2"
		install_board_copy
	fi
	if ! cmp -s "$1" "$config"; then
		write_atomically "$config" "$backup"
		write_atomically "$1" "$config"
	fi
	record_change
	warn_of_volatile_change
}

# Warns once if the boot file or the overlays will be lost at the next boot. On a BeagleBone,
# they may be on different file systems.
warn_of_volatile_change() {
	[ -z "$root" ] || return 0
	{ echo "$config" && cached overlay_prefixes; } >"$work/paths"
	while read -r path; do
		warn_if_volatile "$path" 2>"$work/volatile"
		[ ! -s "$work/volatile" ] || { cat "$work/volatile" >&2 && return; }
	done <"$work/paths"
}

# Call this after commit, and after any other writes that belong to the same change.
finish_commit() {
	mark_complete
	prune_overlays 'gnled-*'
}
