# SPDX-License-Identifier: GPL-2.0
# Finds the boot file, and reads and edits our blocks in it. Each device has one block:
#
#	# gnled begin LABEL (pins PIN...)
#	...
#	# gnled end LABEL
#
# $config is the boot file's path, and $backup is its copy from before the last change.

# This pattern matches the first line of a block. It works in sed, grep and awk.
BLOCK_BEGIN='^[ 	]*# gnled begin [^ ]* [(]pins '

# Prints the mount point of the boot partition, if /etc/fstab lists one.
boot_mount() {
	[ -r "$root/etc/fstab" ] || return 0
	awk '$1 !~ /^#/ && $2 ~ /^\/boot(\/firmware)?\/?$/ {
		sub(/\/$/, "", $2)
		if (length($2) > length(deepest))
			deepest = $2
	}
	END { print deepest }' "$root/etc/fstab"
}

# Prints the boot file's path, or nothing if there is none. Call it in a subshell.
find_boot_file() {
	for directory in $(boot_directories); do
		if [ -f "$root/$directory/$BOOT_FILE" ]; then
			readlink -f "$root/$directory/$BOOT_FILE"
			return
		fi
	done
}

# Prints what the user should do if find_boot_file finds nothing.
mount_advice() (
	mount_point=$(boot_mount)
	if [ -n "$root" ]; then
		echo "mount the card's root partition at $root, and its boot partition at $root${mount_point:-/boot/firmware}"
	elif [ -n "$mount_point" ] && ! grep -q " $mount_point " /proc/mounts; then
		echo "mount it first: sudo mount $mount_point"
	else
		echo "setup does not support the way this system boots; see $(manual by-hand)"
	fi
)

# Prints "LABEL PIN..." for each block in the text on standard input.
list_blocks() {
	sed -n 's/^[ 	]*# gnled begin \([^ ]*\) (pins \([^)]*\)).*/\1 \2/p'
}

# Reads the boot file once, into these files, which are not updated after a change:
#
#	$work/editable	its text, as to_editable prints it
#	$work/current	the same, with each of our lines inside its block
#	$work/effective	the part of that text which the boot loader uses
#	$work/blocks	"LABEL PIN..." for each block in that part
#
# It also sets $block_labels to the labels of those blocks, separated by spaces.
read_boot_file() {
	to_editable "$config" >"$work/editable"
	normalized <"$work/editable" >"$work/current"
	effective_part <"$work/current" >"$work/effective"
	list_blocks <"$work/effective" >"$work/blocks"

	block_labels=''
	while read -r block_label _; do
		block_labels="$block_labels $block_label"
	done <"$work/blocks"
}

# has_block LABEL
# Tests whether the part of the boot file that the boot loader uses has a block for the device.
has_block() {
	case "${block_labels:-} " in *" $1 "*) ;; *) return 1 ;; esac
}

# change_command LABEL
# Prints the command that writes the device's block and overlay again, for use in advice.
change_command() {
	echo "sudo gnled setup change $1"
}

# change_advice LABEL [SETTING]
# Prints that command as a step of doctor's advice.
change_advice() {
	echo "run '$(change_command "$1")${2:+ $2}'"
}

# labels_in FILE
# Prints the label of each block in another version of the boot file, such as the backup.
labels_in() {
	[ ! -e "$1" ] || to_editable "$1" | effective_part | list_blocks | cut -d ' ' -f 1
}

# block_lines LABEL [FILE]
# Prints the device's block from the boot file or from FILE, without indentation and CRs.
block_lines() {
	awk -v begin="# gnled begin $1 (pins " '
	{ gsub(/\r/, ""); sub(/^[ \t]+/, "") }
	index($0, begin) == 1 { inside = 1 }
	inside { print }
	/^# gnled end / { inside = 0 }' "${2:-$work/effective}"
}

# block_overlay LABEL
# Prints the name of the overlay that the device's block loads.
block_overlay() {
	block_lines "$1" | overlays_in_block | head -n 1
}

# replace_block FILE LABEL BLOCK
# Prints FILE with the contents of the file BLOCK as the device's block.
replace_block() {
	edit_blocks "$2" "$3" <"$1" && return
	[ $? = "$REFUSED" ] || exit 1
	die "$config has a '# gnled begin' line with no '# gnled end'; remove that line and the other lines of that device"
}

# without_block FILE LABEL
without_block() {
	replace_block "$1" "$2" /dev/null
}

# without_blocks FILE
without_blocks() {
	replace_block "$1" '' /dev/null
}
