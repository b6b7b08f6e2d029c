# SPDX-License-Identifier: GPL-2.0
# Detects the failure of any helper program, such as awk or sed, wherever the tool starts
# it.
#
# The shell ignores the status of a program in the middle of a pipeline, or in a $( ) that
# is used as an argument. The output of a killed awk then looks like a valid short result.
# So a command that changes files wraps each helper in a function that records a failure in
# the file $work/state, and the tool reads that file before each write.
#
# The file contains "ok", or "refused" after die(), or a description of the failure. An
# empty file also counts as a failure, so a failure is recorded even if the disk is full.
#
# A subshell cannot be wrapped. However, dash and BusyBox print the signal's name when a
# subshell is killed. So standard error is collected in $work/errors and searched for those
# names.

# Our awk programs exit with this status to reject their input, which is not a failure.
REFUSED=3

# A program has this status if its reader, such as head, needed no more output.
BROKEN_PIPE=141

# For these programs, any status other than 0 is a failure.
FILTERS='basename cut dirname head md5sum od sed sort tail tr uniq wc xargs'

# For these programs, a status below 100 can be a normal result, as when grep finds no
# match. They have failed only if they were killed or could not be started.
QUERIES='cat cmp cpp date dd diff dtc fdtget fdtoverlay find grep iconv id readlink stat'

# After this call, a helper that fails prevents every later write.
watch_helpers() {
	echo ok 2>/dev/null >"$work/state" || exit 1
	exec 7>&2 2>>"$work/errors"

	wrap_helper awk $REFUSED
	for helper in $FILTERS; do
		wrap_helper "$helper" 0
	done
	for helper in $QUERIES; do
		wrap_helper "$helper" '[0-9] | [0-9][0-9]'
	done
}

# wrap_helper NAME PATTERN
# Defines a function that runs the program NAME and records a failure. An exit status that
# matches PATTERN is not a failure.
wrap_helper() {
	command -v "$1" >/dev/null || return 0
	eval "$1() {
		command $1 \"\$@\" && return
		set -- \$?
		case \$1 in
		$2 | $BROKEN_PIPE) ;;
		*) record_state \"$1 failed with status \$1\" ;;
		esac
		return \$1
	}"
}

# Sets $state, which is "ok" if the helpers are not being watched.
read_state() {
	state=ok
	[ -e "$work/state" ] || return 0
	read -r state <"$work/state" || state='a helper program failed'

	[ -s "$work/errors" ] || return 0
	# Under "sh -x", the loop's own trace would otherwise extend the file without end.
	while read -r error_line; do
		case $state:$error_line in
		ok:Killed | ok:Terminated | ok:Aborted* | 'ok:Segmentation fault'*) state='a process was killed' ;;
		esac
	done <"$work/errors" 2>/dev/null
}

# record_state STATE
# The first failure is kept, because later failures may be only its consequences.
record_state() {
	read_state
	case $state in
	ok | refused) [ ! -e "$work/state" ] || echo "$1" 2>/dev/null >"$work/state" || : ;;
	esac
}

# Some programs do not report a failed write, so the free space is tested directly.
is_work_directory_full() {
	! printf '%8192s' '' 2>/dev/null >"$work/space" || ! true >"$work/space"
}

# Tests whether an earlier step has failed, in which case the tool's conclusions may be
# wrong.
has_failed() {
	read_state
	case $state in ok | refused) is_work_directory_full ;; esac
}

# Stops the tool if a helper has failed, or if a subshell has called die() and its caller
# has ignored that.
check_helpers() {
	! has_failed && [ "$state" = ok ] || exit 1
}

# Call this after the last write that a command needs. If a helper fails later, during the
# cleanup or while advice is printed, the tool only prints a warning.
mark_complete() {
	true >"$work/complete"
}

# report_failure STATUS
# Prints the collected errors and the cause of any failure, and returns the tool's exit
# status.
report_failure() {
	read_state
	if [ -e "$work/errors" ]; then
		exec 2>&7
		[ ! -s "$work/errors" ] || command cat "$work/errors" >&2
	fi

	if [ "$1" != 0 ] && is_work_directory_full; then
		echo "gnled: ${work%/*} is full; delete something there, or set TMPDIR to another directory" >&2
	elif [ "$state" = ok ] || [ "$state" = refused ]; then
		:
	elif [ -e "$work/complete" ]; then
		echo "gnled: the change has been made, but $state afterwards; check the result with: gnled doctor" >&2
		return 0
	else
		echo "gnled: $state, so the command has stopped; check the free memory, and run it again" >&2
		return 1
	fi
	return "$1"
}
