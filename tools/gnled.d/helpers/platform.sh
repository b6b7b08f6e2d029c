# SPDX-License-Identifier: GPL-2.0
# Chooses the one file in boards/ and the one file in boot-files/ that the tool loads.
#
# A file in boards/ describes a family of boards. It sets BOARDS to its names for --board,
# and BOOT_LOADER to the name of its boot loader. A file in boot-files/ describes the format
# of a boot file, and sets READ_BY to the boot loader that reads it.
#
# The functions below load every candidate in turn, so they must be called in a subshell.
# For the same reason, loading a file may only define variables and functions.

# Prints the running board's name for --board, or nothing if no family recognises it.
find_running_board() {
	compatible=$(strings_of "$tree/compatible")
	for file in "$lib"/boards/*.sh; do
		# shellcheck source=/dev/null
		. "$file"
		name=$(board_of "$compatible")
		[ -z "$name" ] || { echo "$name" && return; }
	done
}

# Prints the path of the file that describes $board's family.
board_family_file() {
	known=
	for file in "$lib"/boards/*.sh; do
		# shellcheck source=/dev/null
		. "$file"
		for name in $BOARDS; do
			[ "$name" != "$board" ] || { echo "$file" && return; }
		done
		known="$known $BOARDS"
	done
	die "--board must be one of:$known"
}

# Prints the path of the file that describes the boot file's format. If the boot loader reads
# several formats, this chooses the first that exists on the system, or else the last.
boot_format_file() {
	for file in "$lib"/boot-files/*.sh; do
		# shellcheck source=/dev/null
		. "$file"
		[ "$READ_BY" = "$BOOT_LOADER" ] || continue
		chosen=$file
		[ -z "$(find_boot_file)" ] || break
	done
	echo "$chosen"
}
