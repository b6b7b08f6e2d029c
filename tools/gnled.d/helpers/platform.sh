# SPDX-License-Identifier: GPL-2.0
# Chooses the one file of boards/ and the one of boot-files/ that the tool reads in.
#
# A family of boards sets BOARDS, its names for --board, and BOOT_LOADER. A kind
# of boot file sets READ_BY to the boot loader that it is for. Reading in either
# does no more than set variables and functions, so each can be asked in turn.

# Prints the running board as --board names it, or nothing if no family knows it.
find_running_board() (
	compatible=$(strings_of "$tree/compatible" | xargs)
	for part in "$lib"/boards/*.sh; do
		# shellcheck source=/dev/null
		. "$part"
		board_of "$compatible"
	done | head -n 1
)

# Prints the file of $board's family.
board_family_file() (
	known=
	for part in "$lib"/boards/*.sh; do
		# shellcheck source=/dev/null
		. "$part"
		for name in $BOARDS; do
			[ "$name" != "$board" ] || { echo "$part" && return; }
		done
		known="$known $BOARDS"
	done
	die "--board must be one of:$known"
)

# Prints the file of the boot file's kind. Of those that the boot loader reads,
# that is the first that the system has, or else the last.
boot_format_file() (
	for part in "$lib"/boot-files/*.sh; do
		# shellcheck source=/dev/null
		. "$part"
		[ "$READ_BY" = "$BOOT_LOADER" ] || continue
		chosen=$part
		[ -z "$(find_boot_file)" ] || break
	done
	echo "$chosen"
)
