# SPDX-License-Identifier: GPL-2.0
# gnled test and gnled identify draw their own patterns on a device that may be in use. This
# file prepares a device for that, and restores its state afterwards, however the tool ends.
#
# The functions in this directory must run in the main shell. A signal that is sent only to
# the tool's process would not stop a subshell, and so the device would not be restored.

# $target is the sysfs directory of the device's main LED, and $target_label is its name.
target='' target_label=''

# $state_dir holds the saved state. It is empty while no device needs to be restored.
state_dir=''

# These record the watchdog's state. The timeout is empty for a driver without a watchdog.
paused_timeout_ms='' was_timed_out=''

# This is the lowest value that timeout_ms accepts, apart from 0.
SHORTEST_TIMEOUT_MS=100

# select_target LED
select_target() {
	target=$1 target_label=${1##*/}
}

target_is_chain() {
	is_chain_led "$target"
}

# try_attribute FILE VALUE
# The value has no newline, because a shell may write a newline in a separate call.
try_attribute() {
	{ printf '%s' "$2" >"$1"; } 2>/dev/null
}

# die_cannot_write FILE
die_cannot_write() {
	[ -e "$target" ] || die "$target_label has disappeared"
	die "cannot write $1; 'sudo dmesg' shows whether the bus has failed"
}

# set_attribute FILE VALUE
set_attribute() {
	try_attribute "$1" "$2" || die_cannot_write "$1"
}

# override_attribute FILE VALUE
# Sets an attribute, and records its old value for restore_attributes. An attribute that the
# running driver does not have is ignored.
override_attribute() {
	[ -e "$1" ] || return 0
	IFS= read -r old_value <"$1"
	printf '%s\n%s\n' "$1" "$old_value" >>"$state_dir/attributes"
	set_attribute "$1" "$2"
}

# restore_failed FILE
# Restoring continues after an error, so that as much as possible is put back.
restore_failed() {
	printf '%s\n' "$1" >>"$state_dir/failures"
}

# restore_attribute FILE VALUE
restore_attribute() {
	try_attribute "$1" "$2" || restore_failed "$1"
}

restore_attributes() {
	while IFS= read -r attribute && IFS= read -r old_value; do
		restore_attribute "$attribute" "$old_value"
	done <"$state_dir/attributes"
}

# wait_until COMMAND...
# Repeats the command until it succeeds, for about 5 seconds at most.
wait_until() {
	attempts=100
	until "$@"; do
		attempts=$((attempts - 1))
		[ $attempts -gt 0 ] || return 1
		sleep 0.05
	done
}

# The watchdog is stopped before timed_out is read, so that it cannot expire in between.
pause_watchdog() {
	[ -e "$target/timeout_ms" ] || return 0
	read -r paused_timeout_ms <"$target/timeout_ms"
	set_attribute "$target/timeout_ms" 0
	! has_timed_out "$target" || was_timed_out=1
}

# Drawing a pattern has cleared timed_out. Only an expiry of the watchdog can set it again.
expire_watchdog() {
	restore_attribute "$target/timeout_ms" $SHORTEST_TIMEOUT_MS
	wait_until has_timed_out "$target" || restore_failed "$target/timed_out"
}

# A second command would save the first command's pattern as the state to restore. The kernel
# releases the lock even if the tool is killed.
lock_target() {
	command -v flock >/dev/null || return 0
	exec 6<"$target/brightness"
	flock -n 6 || die "another gnled command is drawing on $target_label; wait until it has finished"
}

stop_on_signals() {
	trap 'exit 1' HUP INT QUIT PIPE TERM
}

# Child processes inherit this, so Ctrl-C cannot cut a saved file short.
ignore_signals() {
	trap '' HUP INT QUIT PIPE TERM
}

# restore_and_clean_up STATUS
restore_and_clean_up() {
	end_patterns || set -- 1
	clean_up "$1"
}

# Saves the target's state, and leaves all of its LEDs dark and ready for a pattern.
begin_patterns() {
	[ -z "$dry_run" ] || die "$command has no dry run"
	[ -w "$target/brightness" ] ||
		die "cannot write $target/brightness; use sudo, or join the group gnled and log in again"
	! target_is_chain || check_chain_may_light
	lock_target

	ignore_signals
	state_dir=$(mktemp -d "$work/state.XXXXXX") paused_timeout_ms='' was_timed_out=''
	true >"$state_dir/attributes"
	trap 'restore_and_clean_up $?' EXIT

	pause_watchdog
	if target_is_chain; then prepare_chain; else prepare_display; fi
	stop_on_signals
}

restore_target() {
	if target_is_chain; then restore_chain; else restore_display; fi
	[ -z "$paused_timeout_ms" ] || restore_attribute "$target/timeout_ms" "$paused_timeout_ms"
}

# Restores what begin_patterns has saved, and fails if a part of it could not be restored.
end_patterns() {
	[ -n "$state_dir" ] || return 0
	ignore_signals
	[ ! -e "$target" ] || restore_target || :
	failures=$state_dir/failures state_dir=''
	exec 6<&-
	stop_on_signals

	[ -s "$failures" ] || return 0
	echo "gnled: an error occurred while restoring $(sort -u "$failures" | join_lines)" >&2
	return 1
}
