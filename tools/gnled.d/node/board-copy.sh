# SPDX-License-Identifier: GPL-2.0
# Keeps a copy of each device's board file, so that "gnled setup change" does not depend on
# the original or on the files that it includes.
#
# A copy is the compiled tree as dtc prints it, below one header line. It is stored next to
# the boot file, because --root may name the boot partition alone. Its name ends with its
# checksum, so that a change does not overwrite the copy that an undo needs.

BOARD_COPY_SUFFIX=.gnled-board-
BOARD_COPY_MARK='// gnled board copy:'

# board_copy_header LABEL NAME
# LABEL selects one of the file's devices, also after the device has been renamed.
board_copy_header() {
	printf '%s\n' "$BOARD_COPY_MARK $1 $2"
}

# is_board_copy FILE
# Tests whether the file is a copy. If so, it sets $copy_label and $copy_name from the header.
is_board_copy() {
	IFS= read -r copy_name <"$1" || return 1
	case $copy_name in "$BOARD_COPY_MARK "*) ;; *) return 1 ;; esac
	copy_name=${copy_name#"$BOARD_COPY_MARK "}
	copy_label=${copy_name%% *} copy_name=${copy_name#* }
}

# find_checksum FILE
# Sets $checksum to eight hexadecimal digits.
find_checksum() {
	md5sum <"$1" >"$work/checksum"
	read -r checksum _ <"$work/checksum"
	checksum=${checksum%"${checksum#????????}"}
}

# check_board_copy FILE
# Stops the tool if FILE is named like a copy, and does not match the checksum in its name.
check_board_copy() {
	case $1 in *"$BOARD_COPY_SUFFIX"????????) ;; *) return 0 ;; esac
	checksum=''
	[ ! -f "$1" ] || find_checksum "$1"
	[ "$checksum" = "${1##*-}" ] ||
		die "$1, the copy of the device's board file, is missing or damaged;" \
			"add wiring=FILE to the command to name that board file again"
}

# Tests whether the new device has no board file, or its copy is already installed.
is_board_copy_installed() {
	[ -z "$dev_wiring" ] || cmp -s "$work/board.tree" "$config$BOARD_COPY_SUFFIX$dev_board_copy"
}

install_board_copy() {
	[ -z "$dev_wiring" ] || write_atomically "$work/board.tree" "$config$BOARD_COPY_SUFFIX$dev_board_copy"
}

# prune_board_copies TEXT
# Deletes the copies that no record in TEXT names.
prune_board_copies() {
	for board_copy in "$config$BOARD_COPY_SUFFIX"????????; do
		case $1 in
		*" wiring=${board_copy##*-}"*) ;;
		*) [ ! -e "$board_copy" ] || rm -f "$board_copy" ;;
		esac
	done
}
