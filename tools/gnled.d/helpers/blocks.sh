# SPDX-License-Identifier: GPL-2.0
# Our part of the boot file, and the files beside it. Each device has a block:
#
#	# gnled begin LABEL (pins PIN...)
#	...
#	# gnled end LABEL
#
# $config is the boot file, and $backup what it was before the last change.

# Prints the boot file's path, or nothing if there is none.
find_boot_file() (
	for folder in $BOOT_FOLDERS; do
		if [ -f "$root/$folder/$BOOT_FILE" ]; then
			readlink -f "$root/$folder/$BOOT_FILE"
			return
		fi
	done
)

# blocks FILE: each block's label and pins, one block a line
blocks() {
	[ ! -e "$1" ] || sed -n 's/^# gnled begin \([^ ]*\) (pins \(.*\)).*/\1 \2/p' "$1"
}

block_labels() {
	blocks "$1" | cut -d ' ' -f 1
}

# block_lines FILE LABEL
block_lines() {
	tr -d '\r' <"$1" | sed -n "/^# gnled begin $2 /,/^# gnled end /p"
}

# with_block FILE LABEL BLOCK: FILE with the lines of BLOCK as that device's block
with_block() {
	BLOCK=$3 awk -v label="$2" -f "$lib/helpers/blocks.awk" <"$1" ||
		die "$config has a '# gnled begin' line with no '# gnled end'"
}

without_block() {
	with_block "$1" "$2" /dev/null
}

without_blocks() {
	with_block "$1" '' /dev/null
}

# put_file FROM TO: all or nothing, even if the power goes
put_file() {
	! cmp -s "$1" "$2" || return 0
	if ! {
		mkdir -p "${2%/*}" && { [ ! -e "$2" ] || cp -p "$2" "$2.gnled-new"; } &&
			cat "$1" >"$2.gnled-new" && sync "$2.gnled-new" &&
			mv "$2.gnled-new" "$2" && sync "${2%/*}"
	}; then
		rm -f "$2.gnled-new"
		die "cannot write $2"
	fi
}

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

install_overlay() {
	overlay_paths "$(basename "$1" .dtbo)" | while read -r path; do
		put_file "$1" "$path"
	done
}

# prune_overlays PATTERN...: deletes those that no boot file, nor the backup, names
prune_overlays() (
	named=$(all_boot_text && cat "$backup" 2>/dev/null) || :
	{ overlay_prefixes && former_prefixes; } | while read -r prefix; do
		for pattern; do
			for file in "$prefix"$pattern.dtbo; do
				name=${file#"$prefix"}
				case $named in
				*[=/]"${name%.dtbo}"*) ;;
				*) rm -f "$file" ;;
				esac
			done
		done
	done
)

# show_change NEW
show_change() {
	diff -u -L "$config" -L "$config" "$config" "$1" || :
}

# commit NEW [DTBO]: makes NEW the boot file. Its overlay goes first, so that the
# boot file never names one that is not there.
commit() {
	[ -w "${config%/*}" ] || die "cannot write in ${config%/*}; try sudo"

	[ $# = 1 ] || install_overlay "$2"
	if ! cmp -s "$1" "$config"; then
		put_file "$config" "$backup"
		put_file "$1" "$config"
	fi
	prune_overlays 'gnled-*'
}
