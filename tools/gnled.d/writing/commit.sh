# SPDX-License-Identifier: GPL-2.0
# Installs a new boot file and its overlay, and deletes overlays that are not used.

# overlay_paths NAME: each place where the overlay of that name belongs, one a line
overlay_paths() {
	overlay_prefixes | sed "s|\$|$1.dtbo|"
}

# is_installed DTBO
is_installed() {
	overlay_paths "$(basename "$1" .dtbo)" | while read -r path; do
		cmp -s "$1" "$path" || return 1
	done
}

install_overlay() (
	name=$(basename "$1" .dtbo)
	paths=$(overlay_paths "$name")
	[ -n "$paths" ] || die "cannot tell where the overlay belongs"

	printf '%s\n' "$paths" | while read -r path; do
		write_atomically "$1" "$path"
	done
	preserve_overlays
)

# prune_overlays PATTERN...: deletes those that no boot file, nor the backup, names
prune_overlays() (
	named=$(cat "$config" && { [ ! -e "$backup" ] || cat "$backup"; })
	named=$named$newline$(all_boot_text 2>/dev/null || :)
	prefixes=$(overlay_prefixes && stale_prefixes)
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
	preserve_overlays
)

# show_change NEW
show_change() {
	diff -u -L "$config" -L "$config" "$config" "$1" || :
}

# commit NEW [DTBO]: makes NEW the boot file, once keeps_owner_text has accepted it.
# The overlay is written first, so that the boot file never names a missing overlay.
commit() {
	{ echo "$config" && overlay_paths gnled; } | while read -r path; do
		check_writable "$path"
	done

	[ $# = 1 ] || install_overlay "$2"
	if ! cmp -s "$1" "$config"; then
		write_atomically "$config" "$backup"
		write_atomically "$1" "$config"
	fi
	record_change
}

# Call this after a commit and the other writes that belong to it.
finish_commit() {
	mark_complete
	prune_overlays 'gnled-*'
}
