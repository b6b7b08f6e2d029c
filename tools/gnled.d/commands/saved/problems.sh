# SPDX-License-Identifier: GPL-2.0
# Finds the problems in a device's saved file, for gnled doctor.

# saved_problems LABEL LINES
# Prints a problem for each finding of read_saved that cannot be restored.
saved_problems() (
	label=$1 file=$(saved_file "$1") restore="then run: sudo gnled restore $1" dark=''
	! must_stay_dark "$leds/$label" "$2" || dark=1
	limit='current_limit_ma=MILLIAMPS, with the current that the supply can deliver'

	printf '%s\n' "$2" | while read -r kind number rest; do
		case $kind:$dark in
		invalid-limit:1) problem "$file: $rest; so $label stays dark" "make that line $limit, $restore" ;;
		unrecognised:1)
			problem "$file: $rest; so $label stays dark, as its limit is not known" \
				"correct or delete that line, or make it $limit, $restore"
			;;
		unreadable:1 | empty:1)
			problem "$file: $rest; so $label stays dark, as its limit is not known" \
				"replace it with a file that has the line $limit, $restore"
			;;
		unreadable:) problem "$file: $rest" "run this with sudo; if the result is the same, delete that file" ;;
		invalid*:* | unrecognised:) problem "$file: $rest" "correct or delete that line, $restore" ;;
		setting:*)
			split_setting "$rest"
			[ -e "$leds/$label${saved_part:-/}$saved_name" ] ||
				problem "$file: line $number is skipped: $label has no $saved_part$saved_name" \
					"correct or delete that line, $restore"
			;;
		esac
	done
)

# contents_problems LABEL LINES
# Prints each reason why the stored contents, or a part of them, cannot be restored.
contents_problems() (
	label=$1 file=$(saved_file "$1")
	drop=$(drop_contents_command "$file")

	contents_problem() {
		problem "$file: $1" "to replace the contents: sudo gnled save --contents $label; to delete them: $drop"
	}

	if has_kind "$2" timeout; then
		problem "$file: $CONTENTS_HAVE_TIMEOUT" "delete them: $drop"
	elif items=$(read_contents "$file"); then
		for_each_content "$leds/$label" "$items" : contents_problem
	else
		contents_problem "$CONTENTS_ARE_DAMAGED"
	fi
)

# setting_problems LABEL
# Prints the problems in the saved file, and any setting that keeps the device dark, for
# gnled doctor.
setting_problems() (
	led=$leds/$1 lines=$(read_saved "$1")

	saved_problems "$1" "$lines"
	! has_kind "$lines" contents || contents_problems "$1" "$lines"
	# Do not tell the user to raise the brightness or the limit while the saved limit is
	# uncertain.
	! must_stay_dark "$led" "$lines" || return 0

	keep=${lines:+; sudo gnled save $1}
	if [ "$(cat "$led/current_limit_ma" 2>/dev/null)" = $DARK_LIMIT ]; then
		problem "$1: its current limit is $DARK_LIMIT mA" \
			"sudo gnled restore $1; if the limit does not change: echo MILLIAMPS >$led/current_limit_ma$keep"
	elif [ "$(cat "$led/brightness")" = 0 ]; then
		problem "$1: its brightness is 0" "cat $led/max_brightness >$led/brightness$keep"
	fi
)
