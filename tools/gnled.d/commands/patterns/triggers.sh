# SPDX-License-Identifier: GPL-2.0
# Removes the target's LED triggers, which would draw over a pattern, and selects them again
# afterwards. Each trigger is saved in a directory $state_dir/trigger.LED, which contains a
# copy of the LED's trigger and brightness files, and of the files that the trigger adds.

# pause_trigger LED
pause_trigger() {
	copies=$state_dir/trigger.${1##*/}
	mkdir "$copies"
	for attribute in "$1"/*; do
		[ ! -f "$attribute" ] || cat "$attribute" >"$copies/${attribute##*/}" 2>/dev/null ||
			rm "$copies/${attribute##*/}"
	done
	set_attribute "$1/trigger" none

	# The trigger's own files, such as delay_on, are those that have now disappeared.
	set -- "$1" "$copies/unused"
	for copy in "$copies"/*; do
		case ${copy##*/} in
		trigger | brightness) ;;
		*) [ ! -e "$1/${copy##*/}" ] || set -- "$@" "$copy" ;;
		esac
	done
	shift
	rm -f "$@"
}

pause_triggers() {
	# A kernel without CONFIG_LEDS_TRIGGERS has no trigger files.
	[ -e "$target/trigger" ] || return 0
	triggered_leds "$target" >"$state_dir/triggers"
	while IFS= read -r trigger_file; do
		pause_trigger "${trigger_file%/*}"
	done <"$state_dir/triggers"
}

# restore_trigger_files LED COPIES
# A member of the group gnled can write a trigger's files only after udev has reached them.
# A file that root cannot write either reports a status, and is not a setting.
restore_trigger_files() {
	for copy in "$2"/*; do
		attribute=$1/${copy##*/}
		case ${copy##*/} in trigger | brightness) continue ;; esac
		if [ ! -s "$copy" ] || cmp -s "$copy" "$attribute" || [ -z "$(find "$attribute" -perm -200)" ]; then
			continue
		fi
		{ wait_until [ -w "$attribute" ] && cat "$copy" >"$attribute"; } 2>/dev/null ||
			restore_failed "$attribute"
	done
}

# resume_trigger LED COPIES
resume_trigger() {
	restore_attribute "$1/trigger" "$(sed -n 's/.*\[\(.*\)\].*/\1/p' "$2/trigger")"

	# A trigger such as default-on keeps a brightness that was written later. A brightness
	# of 0 must not be written, because that would remove the trigger.
	read -r old_value <"$2/brightness"
	[ "$old_value" = 0 ] || restore_attribute "$1/brightness" "$old_value"
	restore_trigger_files "$1" "$2"
}

resume_triggers() {
	for copies in "$state_dir"/trigger.*; do
		[ ! -d "$copies" ] || resume_trigger "$leds/${copies#"$state_dir/trigger."}" "$copies"
	done
}
