# SPDX-License-Identifier: GPL-2.0
# Handles the saved current limit of a chain. The limit protects the power supply, so a
# chain stays dark if its saved file leaves the limit uncertain.
#
# In this file, LED is an LED's directory in sysfs, and LINES is the output of read_saved.

# This limit keeps a chain dark. It is the lowest possible limit, because 0 means no limit.
DARK_LIMIT=1

is_chain_led() {
	[ -e "$1/current_limit_ma" ]
}

# has_kind LINES KIND
# Tests whether parse.awk has printed a finding of this kind.
has_kind() {
	case $newline$1 in *"$newline$2 "*) ;; *) false ;; esac
}

# saved_limit LINES
# Prints the last valid limit in the file, if there is one.
saved_limit() {
	! has_kind "$1" end || printf '%s\n' "${1##*end 0 }"
}

# tree_limit LED
# Prints the limit in the chain's device-tree node, or 0 if the node has none.
tree_limit() (
	property=$1/device/of_node/greeled,current-limit-ma hex=''
	[ ! -r "$property" ] || hex=$(od -An -tx1 "$property" | tr -d ' ')
	echo $((0x0$hex))
)

# must_stay_dark LED LINES
# Tests whether the LED is a chain whose limit is uncertain.
must_stay_dark() (
	is_chain_led "$1" || return 1
	! has_kind "$2" invalid-limit || return 0

	has_kind "$2" unrecognised || has_kind "$2" unreadable || has_kind "$2" empty || return 1
	limit=$(saved_limit "$2")
	[ "${limit:-0}" = 0 ] && [ "$(tree_limit "$1")" = 0 ]
)

# restore_limit LED LINES
# Applies the saved limit, and fails if the chain must stay dark. The driver stores a limit
# even if the write returns a bus error, so this checks the result by reading it back.
restore_limit() (
	! must_stay_dark "$1" "$2" || return 1
	is_chain_led "$1" || return 0
	limit=$(saved_limit "$2") || return 1
	[ -n "$limit" ] || return 0

	write_setting "$1" current_limit_ma "$limit" || :
	read -r applied <"$1/current_limit_ma" && [ "$applied" = "$limit" ]
)

# keep_dark LED
# The low limit also keeps the chain safe if a script raises the brightness again.
keep_dark() {
	write_setting "$1" current_limit_ma $DARK_LIMIT || :
	write_setting "$1" brightness 0 || :
}

# first_frame_advice LED
# Prints a warning for gnled save if the saved limit is stricter than the device tree's
# limit.
first_frame_advice() (
	is_chain_led "$1" || return 0
	limit=$(cat "$1/current_limit_ma") in_tree=$(tree_limit "$1")

	if [ "$limit" != 0 ] && { [ "$in_tree" = 0 ] || [ "$limit" -lt "$in_tree" ]; }; then
		echo "The saved limit applies only once udev has restored it, so a zone that is on at boot" \
			"can draw more. Only limit= applies from the first frame, so run:" \
			"sudo gnled setup change ${1##*/} limit=$limit"
	fi
)

# prepare_to_forget_limit LABEL
# If the device's saved file has a limit, this writes a copy without the limit to
# $work/saved. Setup calls it before its first write, so that a failure here changes
# nothing.
prepare_to_forget_limit() (
	file=$(saved_file "$1")
	[ -f "$file" ] || return 0
	unread="cannot read $file, whose limit would override this one"

	lines=$(read_saved_file "$file")
	has_kind "$lines" end || die "$unread"
	limit=$(saved_limit "$lines")
	[ -n "$limit" ] || has_kind "$lines" invalid-limit || return 0

	deletions=$(printf '%s\n' "$lines" |
		awk '$1 == "invalid-limit" || $3 ~ /^current_limit_ma=/ { print $2 "d" }')
	text=$(plain_lines "$file" "$LAST_LINE" | sed "$deletions")
	if [ -z "$deletions" ] || [ "$text" = "${text%"$LAST_LINE"}" ]; then
		die "$unread"
	fi

	# The command substitution removes the newlines before the last line.
	text=$(printf '%s' "${text%"$LAST_LINE"}")
	printf '%s\n' "$text" >"$work/saved"
	lines=$(read_saved_file "$work/saved")
	if has_kind "$lines" empty && has_kind "$lines" contents; then
		# Contents do not count as settings, so the file would keep the chain dark.
		printf '%s\n' "version=$SAVED_VERSION" "$text" >"$work/saved"
	elif has_kind "$lines" empty; then
		true >"$work/saved"
	fi
)

# forget_saved_limit LABEL
# Installs that copy, because an old saved limit must not override the limit that setup was
# given. If neither a setting nor contents remain, the file is deleted, because an empty file
# can keep a chain dark.
forget_saved_limit() (
	file=$(saved_file "$1")
	[ -e "$work/saved" ] || return 0

	if [ -s "$work/saved" ]; then
		write_atomically "$work/saved" "$file"
	else
		forget_saved "$1"
	fi
	echo "This limit replaces the one that was saved in $file."
)
