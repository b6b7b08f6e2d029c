# SPDX-License-Identifier: GPL-2.0
# Our part of the boot file, and the files beside it. Each device has a block:
#
#	# gnled begin LABEL (pins PIN...)
#	...
#	# gnled end LABEL
#
# $config is the boot file, and $backup what it was before the last change.

# The first line of a block, as a pattern for sed, grep and awk alike.
BLOCK_BEGIN='^[ 	]*# gnled begin [^ ]* [(]pins '

# Where the system mounts its boot partition, if it has one.
boot_mount() {
	[ -r "$root/etc/fstab" ] || return 0
	awk '$1 !~ /^#/ && $2 ~ /^\/boot(\/firmware)?\/?$/ { sub(/\/$/, "", $2); print $2 }' \
		"$root/etc/fstab" | sort | tail -n 1
}

# Prints the boot file's path, or nothing if there is none.
find_boot_file() (
	for directory in $(boot_directories); do
		if [ -f "$root/$directory/$BOOT_FILE" ]; then
			readlink -f "$root/$directory/$BOOT_FILE"
			return
		fi
	done
)

# What to do where find_boot_file finds none.
mount_advice() (
	place=$(boot_mount)
	if [ -n "$root" ]; then
		echo "mount the card's root partition at $root, and its boot partition at $root${place:-/boot/firmware}"
	elif [ -n "$place" ] && ! grep -q " $place " /proc/mounts; then
		echo "first: sudo mount $place"
	else
		echo "this system boots in a way that setup does not know: see $(manual by-hand)"
	fi
)

# normalized_text FILE: as the functions that edit it want it
normalized_text() {
	to_editable "$1" | normalized
}

# blocks FILE: each block's label and pins, one block a line
blocks() {
	[ ! -e "$1" ] || to_editable "$1" | effective_part |
		sed -n 's/^[ 	]*# gnled begin \([^ ]*\) (pins \([^)]*\)).*/\1 \2/p'
}

block_labels() {
	blocks "$1" | cut -d ' ' -f 1
}

# lines_of_block LABEL: of the text on standard input
lines_of_block() {
	effective_part | tr -d '\r' | sed -n "s/^[ 	]*//; /^# gnled begin $1 (pins /,/^# gnled end /p"
}

# block_lines LABEL: its block in the boot file
block_lines() {
	normalized_text "$config" | lines_of_block "$1"
}

# block_overlay LABEL: the name of the overlay that its block loads
block_overlay() {
	block_lines "$1" | overlays_in_block | head -n 1
}

# replace_block FILE LABEL BLOCK: FILE with the lines of BLOCK as that device's block
replace_block() {
	edit_blocks "$2" "$3" <"$1" && return
	[ $? = "$REFUSED" ] || exit 1
	die "$config has a '# gnled begin' line with no '# gnled end'; take out that line and those of its device"
}

without_block() {
	replace_block "$1" "$2" /dev/null
}

without_blocks() {
	replace_block "$1" '' /dev/null
}
