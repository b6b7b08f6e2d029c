# SPDX-License-Identifier: GPL-2.0
# Writes files atomically, and explains why a write failed.

# die_write_error FILE ERROR
# Stops the tool with advice that suits the system's error message.
die_write_error() (
	find_nearest_directory "$1"
	partition=$(df -P "$nearest" | sed -n '2s/.*% *//p')
	case $2 in
	*Read-only*) die "cannot write $1: its partition is read-only; first run: sudo mount -o remount,rw $partition" ;;
	*'No space'*) die "cannot write $1: its partition is full; delete something in $partition" ;;
	*denied*) [ "$(id -u)" = 0 ] || die "cannot write $1; try sudo" ;;
	esac
	die "cannot write $1: ${2##*: }"
)

# check_writable FILE
# Stops the tool if the file's directory is not writable. Checking this first prevents a
# change to several files from stopping halfway.
check_writable() {
	find_nearest_directory "$1"
	error=$(touch -c "$nearest" 2>&1) || die_write_error "$1" "$error"
}

# write_atomically FROM TO
# Copies a file so that TO has either its old or its new contents, even after a power cut.
write_atomically() (
	! cmp -s "$1" "$2" || return 0
	check_helpers
	if ! error=$({
		mkdir -p "${2%/*}" && { [ ! -e "$2" ] || cp -p "$2" "$2.gnled-new"; } &&
			cat "$1" >"$2.gnled-new" && cmp "$1" "$2.gnled-new" && sync "$2.gnled-new" &&
			mv "$2.gnled-new" "$2" && sync "${2%/*}"
	} 2>&1); then
		rm -f "$2.gnled-new" 2>/dev/null || :
		die_write_error "$2" "$error"
	fi
)
