# SPDX-License-Identifier: GPL-2.0
# gnled save and gnled restore: keep a device's settings in /etc/gnled/LABEL.conf.
#
# A line of that file is NAME=VALUE for the device itself, or ::LINE/NAME=VALUE for one of a
# display's named text lines. A value is never executed; it is only written to the sysfs
# attribute NAME. udev runs restore early in the boot, so restore must not need a temporary
# file.
#
# In this file, LED is the directory of an LED class device in sysfs.

SAVED_VERSION=1

# The settings are saved and restored in this order. The current limit is restored first
# even if a file lists it later.
SAVED_NAMES='current_limit_ma white_mode white_color gamma color_balance dither
	stream_format stream_mode stream_framing align scroll_mode scroll_step_ms blink colors
	map_seg7 map_seg14 glyphs refresh_ms timeout_ms brightness'

# An LED class device has settings if it has one of these attributes. The main LED of a
# display or chain has the first, and a named text line has the second, while zones and
# icons have neither.
HAS_SETTINGS='refresh_ms message'

# plain_lines appends this line after it has read a file to the end.
LAST_LINE='# gnled has read the whole file'

# This replaces all findings of saved.awk for a file that could not be read to the end.
UNREADABLE='unreadable 0 it cannot be read'

# saved_file LABEL
saved_file() {
	printf '%s\n' "$saved_dir/$1.conf"
}

# device_label_of LED
# Prints the label of the device that the LED belongs to.
device_label_of() (
	for led in "$1"/device/leds/*; do
		[ ! -e "$led/refresh_ms" ] || printf '%s\n' "${led##*/}"
	done
)

# leds_with ATTRIBUTES [LABEL]
# Prints the LEDs from our_leds that have at least one of these attributes.
leds_with() (
	our_leds "${2:-}" | while IFS= read -r led; do
		for file in $1; do
			[ ! -e "$led/$file" ] || { printf '%s\n' "$led" && break; }
		done
	done
)

# select_leds ATTRIBUTES [LABEL]
# Works like leds_with, but stops the tool if no LED matches.
select_leds() {
	[ $# -le 2 ] || die "give one label, or none for every device"
	leds_with "$@" | grep . || die "there is no device${2:+ called $2}; see gnled list"
}

has_trigger() {
	[ -e "$1/trigger" ] && ! grep -q '\[none\]' "$1/trigger"
}

# settings_of LED PREFIX
# Prints the LED's settings as lines of the saved file.
settings_of() (
	led=$1 prefix=$2
	for name in $SAVED_NAMES; do
		[ -e "$led/$name" ] || continue
		# While a trigger controls the brightness, its current value is not a
		# setting.
		if [ "$name" = brightness ] && has_trigger "$led"; then
			continue
		fi

		case $name in
		map_seg*) value=$(od -An -v -tx1 "$led/$name" | tr -d ' \n') ;;
		glyphs) value=$(echo clear && cat "$led/$name") ;;
		*) value=$(cat "$led/$name") ;;
		esac
		[ -n "$value" ] || die "cannot read $led/$name"
		export KEY="$prefix$name"
		printf '%s\n' "$value" | awk '{ print ENVIRON["KEY"] "=" $0 }'
	done
)

# prefix_of LED LABEL
# Prints the prefix of the LED's lines in the saved file. The device's main LED has none.
prefix_of() (
	name=${1##*/}
	[ "$name" = "$2" ] || printf '%s/\n' "${name#"$2"}"
)

save_device() (
	label=$1 file=$(saved_file "$1")

	# A carriage return in the label would end the comment.
	printf '%s\n' "# The settings of $label, from gnled save." "version=$SAVED_VERSION" |
		tr '\r' ' ' >"$work/saved"
	leds_with "$HAS_SETTINGS" "$label" | while IFS= read -r led; do
		if [ "$(device_label_of "$led")" = "$label" ]; then
			settings_of "$led" "$(prefix_of "$led" "$label")" >>"$work/saved"
		fi
	done

	grep -q '^refresh_ms=' "$work/saved" || die "cannot read the settings of $label"

	if [ -n "$dry_run" ]; then
		cat "$work/saved"
	else
		write_atomically "$work/saved" "$file"
		printf '%s\n' "The settings of $label are saved in $file, and will be restored whenever the device appears."
		first_frame_advice "$leds/$label"
	fi
)

save() (
	devices=$(select_leds refresh_ms "$@") || exit

	printf '%s\n' "$devices" | while IFS= read -r led; do
		save_device "${led##*/}"
	done
)

# read_saved_file FILE [PARTS]
# Prints the findings of saved.awk for the file, or $UNREADABLE.
read_saved_file() (
	lines=
	PARTS=${2:-} && export PARTS

	[ ! -f "$1" ] || lines=$(plain_lines "$1" "$LAST_LINE" 2>/dev/null |
		awk -v version=$SAVED_VERSION -v last="$LAST_LINE" \
			-v names="$(echo "$SAVED_NAMES" | xargs)" -f "$lib/commands/saved.awk") || :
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
# Sets $part, $name and $value from a setting that saved.awk has printed.
split_setting() {
	case $1 in :*) part=${1%%/*}/ ;; *) part= ;; esac
	set -- "${1#"$part"}"
	name=${1%%=*} value=${1#*=}
}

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
# Restores the settings of this one LED, and not those of the device's other LEDs. It fails
# if a line was skipped.
restore_led() (
	led=$1 label=$(device_label_of "$1")
	file=$(saved_file "$label") prefix=$(prefix_of "$led" "$label")
	lines=$(read_saved "$label") || lines=$UNREADABLE

	dark=
	if ! restore_limit "$led" "$lines"; then
		dark=1
		keep_dark "$led"
		report "$label stays dark, as its current limit is not known; see gnled doctor"
	fi

	printf '%s\n' "$lines" | {
		status=${dark:-0}
		while read -r kind number rest; do
			case $kind in
			'' | end) ;;
			empty) [ -z "$dark" ] || report "$file: $rest" ;;
			setting)
				split_setting "$rest"
				[ "$part" = "$prefix" ] || continue
				case $name in
				current_limit_ma) ! is_chain_led "$led" || continue ;;
				brightness) [ -z "$dark" ] || continue ;;
				esac
				! write_setting "$led" "$name" "$value" || continue
				report "$file: line $number is skipped: ${led##*/} rejects that $name"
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
	}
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
			[ -e "$leds/$label${part:-/}$name" ] ||
				problem "$file: line $number is skipped: $label has no $part$name" \
					"correct or delete that line, $restore"
			;;
		esac
	done
)

# setting_problems LABEL
# Prints the problems in the saved file, and any setting that keeps the device dark, for
# gnled doctor.
setting_problems() (
	led=$leds/$1 lines=$(read_saved "$1")

	saved_problems "$1" "$lines"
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
