# SPDX-License-Identifier: GPL-2.0
# gnled restore: applies a device's saved file. udev runs restore early in the boot, so
# restore must not need a temporary file.
#
# In this file, LED is the directory of an LED class device in sysfs.

# udev discards the output of its programs, so under udev the message also goes to the
# system log.
report() {
	printf 'gnled: %s\n' "$*" >&2
	[ -z "${DEVPATH:-}" ] || logger -t gnled -- "$*" || :
}

# write_setting LED NAME VALUE
write_setting() {
	[ -f "$1/$2" ] || return 1

	case $2=$3 in
	# The driver needs the whole font in one write(2) call. A shell may use several
	# calls, so dd collects the data first.
	map_seg*) printf '%b' "$3" | dd ibs=1 obs=512 of="$1/$2" conv=notrunc ;;
	# A long list of positions needs dd for the same reason.
	blink=*[0-9]*) printf '%s\n' "$3" | dd ibs=1 obs=65536 of="$1/$2" conv=notrunc ;;
	brightness=*%) echo $(((${3%\%} * $(cat "$1/max_brightness") + 99) / 100)) >"$1/$2" ;;
	*) printf '%s\n' "$3" >"$1/$2" ;;
	esac 2>/dev/null
}

# restore_led LED
# Restores the settings of this one LED, and not those of the device's other LEDs, and then its
# stored contents. It fails if anything was skipped.
restore_led() (
	led=$1 label=$(device_label_of "$1")
	file=$(saved_file "$label") prefix=$(prefix_of "$led" "$label")
	lines=$(read_saved "$label") || lines=$UNREADABLE

	dark='' status=0
	if ! restore_limit "$led" "$lines"; then
		dark=1
		keep_dark "$led"
		report "$label stays dark, as its current limit is not known; see gnled doctor"
	fi

	printf '%s\n' "$lines" | {
		status=${dark:-0}
		while read -r kind number rest; do
			case $kind in
			'' | end | contents | timeout) ;;
			empty) [ -z "$dark" ] || report "$file: $rest" ;;
			setting)
				split_setting "$rest"
				[ "$saved_part" = "$prefix" ] || continue
				case $saved_name in
				current_limit_ma) ! is_chain_led "$led" || continue ;;
				brightness) [ -z "$dark" ] || continue ;;
				esac
				! write_setting "$led" "$saved_name" "$saved_value" || continue
				report "$file: line $number is skipped: ${led##*/} rejects that $saved_name"
				status=1
				;;
			*)
				[ -z "$prefix" ] || continue
				report "$file: $rest"
				status=1
				;;
			esac
		done
		exit "$status"
	} || status=1

	if [ -z "$dark" ] && has_kind "$lines" contents; then
		restore_contents "$label" "$prefix" "$lines" || status=1
	fi
	exit $status
)

# restore [LABEL | DIRECTORY]
# udev passes an LED's directory, because each of a device's LEDs has its own event.
restore() (
	[ -z "$dry_run" ] || die "restore has no dry run"

	case $#:${1:-} in
	1:/sys/*)
		found=$(select_leds "$HAS_SETTINGS" "$(basename "$1")") || exit
		found=${found%%"$newline"*} # The LED itself is listed first.
		;;
	*) found=$(select_leds "$HAS_SETTINGS" "$@") || exit ;;
	esac

	printf '%s\n' "$found" | {
		status=0
		while IFS= read -r led; do
			[ -w "$led/brightness" ] || die "cannot write $led/brightness; try sudo"
			restore_led "$led" || status=1
		done
		exit $status
	}
)
