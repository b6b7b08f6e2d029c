# SPDX-License-Identifier: GPL-2.0
# Reads and deletes a device's saved file, /etc/gnled/LABEL.conf.
#
# A line of that file is NAME=VALUE for the device itself, or ::LINE/NAME=VALUE for one of a
# display's named text lines. A value is never executed; it is only written to the sysfs
# attribute NAME. contents.sh describes the lines of stored contents.

SAVED_VERSION=1

# The settings are saved and restored in this order. The current limit is restored first
# even if a file lists it later.
SAVED_NAMES='current_limit_ma white_mode white_color gamma color_balance dither
	stream_format stream_mode stream_framing align scroll_mode scroll_step_ms blink colors
	map_seg7 map_seg14 glyphs refresh_ms timeout_ms brightness'

# plain_lines appends this line after it has read a file to the end.
LAST_LINE='# gnled has read the whole file'

# This replaces all findings of parse.awk for a file that could not be read to the end.
UNREADABLE='unreadable 0 it cannot be read'

# saved_file LABEL
saved_file() {
	printf '%s\n' "$saved_dir/$1.conf"
}

# read_saved_file FILE [PARTS]
# Prints the findings of parse.awk for the file, or $UNREADABLE.
read_saved_file() (
	lines=
	PARTS=${2:-} && export PARTS

	[ ! -f "$1" ] || lines=$(plain_lines "$1" "$LAST_LINE" 2>/dev/null |
		awk -v version=$SAVED_VERSION -v last="$LAST_LINE" -v mark="$CONTENTS_MARK" \
			-v names="$(echo "$SAVED_NAMES" | xargs)" -f "$lib/commands/saved/parse.awk") || :
	has_kind "$lines" end || lines=$UNREADABLE
	printf '%s\n' "$lines"
)

# read_saved LABEL
# Prints the findings for the device's saved file, or nothing if it has no such file.
read_saved() (
	file=$(saved_file "$1") parts=''
	[ -e "$file" ] || [ -L "$file" ] || return 0

	for led in "$leds/$1":*; do
		parts=$parts${led#"$leds/$1"}/
	done
	read_saved_file "$file" "$parts"
)

# split_setting TEXT
# Sets $saved_part, $saved_name and $saved_value from a setting that parse.awk has printed.
split_setting() {
	case $1 in :*) saved_part=${1%%/*}/ ;; *) saved_part= ;; esac
	set -- "${1#"$saved_part"}"
	saved_name=${1%%=*} saved_value=${1#*=}
}

# forget_saved [LABEL]
# Deletes the device's saved file. Without a label, it deletes all saved files.
forget_saved() {
	if [ $# = 1 ]; then
		rm -f "$(saved_file "$1")"
	else
		rm -f "$saved_dir"/*.conf
	fi
	[ ! -d "$saved_dir" ] || rmdir "$saved_dir" 2>/dev/null || :
}
