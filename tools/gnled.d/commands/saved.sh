# SPDX-License-Identifier: GPL-2.0
# gnled save and restore: a device's settings in /etc/gnled/LABEL.conf.
#
# A line is NAME=VALUE for the device itself, or ::LINE/NAME=VALUE for a text
# line of it. A value is only ever written to the sysfs file of that name.
# udev restores early in the boot, so that needs no temporary file.

SAVED_VERSION=1

# In the order in which they come back, so that the limit is there before the light.
SAVED_NAMES='current_limit_ma white_mode gamma color_balance stream_format stream_mode
	align scroll_mode scroll_step_ms colors map_seg7 map_seg14 refresh_ms brightness'

saved_dir=$root/etc/gnled

# saved_file LABEL
saved_file() {
	printf '%s\n' "$saved_dir/$1.conf"
}

# owner_of LED: the label of its device
owner_of() {
	label_of "$(readlink -f "$1/device/of_node")"
}

# Zones and icons are part of the picture, and have no settings.
has_settings() {
	[ -e "$1/refresh_ms" ] || [ -e "$1/message" ]
}

has_trigger() {
	[ -e "$1/trigger" ] && ! grep -q '\[none\]' "$1/trigger"
}

# settings_of LED PREFIX: its lines for the file
settings_of() (
	led=$1 prefix=$2
	for name in $SAVED_NAMES; do
		[ -e "$led/$name" ] || continue
		# A trigger's level of the moment is no setting.
		if [ "$name" = brightness ] && has_trigger "$led"; then
			continue
		fi

		case $name in
		map_seg*) value=$(od -An -v -tx1 "$led/$name" | tr -d ' \n') ;;
		*) value=$(cat "$led/$name") ;;
		esac
		[ -n "$value" ] || die "cannot read $led/$name"
		printf '%s%s=%s\n' "$prefix" "$name" "$value"
	done
)

# prefix_of LED LABEL: what its lines start with
prefix_of() (
	name=${1##*/}
	[ "$name" = "$2" ] || printf '%s/\n' "${name#"$2"}"
)

save_device() (
	label=$1 file=$(saved_file "$1")

	printf '%s\n' "# The settings of $label, from gnled save." "version=$SAVED_VERSION" >"$work/saved"
	our_leds "$label" | while read -r led; do
		if has_settings "$led" && [ "$(owner_of "$led")" = "$label" ]; then
			settings_of "$led" "$(prefix_of "$led" "$label")" >>"$work/saved"
		fi
	done

	if [ -n "$dry_run" ]; then
		cat "$work/saved"
	else
		put_file "$work/saved" "$file"
		echo "The settings of $label are in $file, and come back whenever it appears."
	fi
)

# no_device [LABEL]
no_device() {
	die "there is no device${1:+ called $1}; see gnled list"
}

save() (
	[ $# -le 1 ] || die "save takes one label, or none for every device"

	labels=$(our_leds "${1:-}" | while read -r led; do
		[ ! -e "$led/refresh_ms" ] || printf '%s\n' "${led##*/}"
	done)
	[ -n "$labels" ] || no_device "$@"

	printf '%s\n' "$labels" | while read -r label; do
		save_device "$label"
	done
)

# read_saved FILE: its lines as saved.awk sorts them
read_saved() {
	tr '\0' '?' <"$1" |
		awk -v version=$SAVED_VERSION -v names="$(echo "$SAVED_NAMES" | xargs)" -f "$lib/commands/saved.awk"
}

# udev drops what its programs print, so the system's log gets it too.
report() {
	printf 'gnled: %s\n' "$*" >&2
	[ -z "${DEVPATH:-}" ] || logger -t gnled -- "$*" || :
}

# write_setting LED NAME VALUE
write_setting() {
	[ -f "$1/$2" ] || return 1

	case $2 in
	# A font must arrive in one write, and dd gathers what a shell may split.
	map_seg*) printf '%b' "$3" | dd ibs=1 obs=512 of="$1/$2" conv=notrunc ;;
	*) printf '%s\n' "$3" >"$1/$2" ;;
	esac 2>/dev/null
}

# restore_led LED: fails if a line was skipped
restore_led() (
	led=$1 label=$(owner_of "$1")
	file=$(saved_file "$label") prefix=$(prefix_of "$led" "$label")
	[ -f "$file" ] || return 0

	read_saved "$file" | {
		status=0
		while read -r kind number rest; do
			key=${rest%%=*}
			name=${key##*/}

			if [ "$kind" = damaged ] && [ -z "$prefix" ]; then
				report "$file: line $number $rest"
				status=1
			elif [ "$kind" = setting ] && [ "$key" = "$prefix$name" ] &&
				! write_setting "$led" "$name" "${rest#*=}"; then
				report "$file: line $number is skipped: ${led##*/} refuses that $name"
				status=1
			fi
		done
		exit $status
	}
)

restore() (
	[ $# -le 1 ] || die "restore takes one label, or none for every device"
	[ -z "$dry_run" ] || die "restore has no dry run"

	found=$(our_leds "${1:-}")
	[ -n "$found" ] || no_device "$@"

	printf '%s\n' "$found" | {
		status=0
		while read -r led; do
			has_settings "$led" || continue
			[ -w "$led/brightness" ] || die "cannot write $led/brightness; try sudo"
			restore_led "$led" || status=1
		done
		exit $status
	}
)

# forget_saved [LABEL]: of that device, or of all
forget_saved() {
	if [ $# = 1 ]; then
		rm -f "$(saved_file "$1")"
	else
		rm -f "$saved_dir"/*.conf
	fi
	[ ! -d "$saved_dir" ] || rmdir "$saved_dir" 2>/dev/null || :
}

# forget_saved_limit LABEL: an old limit must not undo one that suits a new supply
forget_saved_limit() (
	file=$(saved_file "$1")
	grep -qs '^[[:space:]]*current_limit_ma[[:space:]]*=' "$file" || return 0

	sed '/^[[:space:]]*current_limit_ma[[:space:]]*=/d' "$file" >"$work/saved"
	put_file "$work/saved" "$file"
	echo "This limit takes the place of the one that was saved in $file."
)

# saved_problems LABEL: for gnled doctor
saved_problems() (
	file=$(saved_file "$1")
	[ -f "$file" ] || return 0

	read_saved "$file" | sed -n 's/^damaged //p' | while read -r what; do
		problem "$file: line $what" "correct that line, or: sudo gnled save $1"
	done
)
