# SPDX-License-Identifier: GPL-2.0
# gnled save: stores a device's settings in its saved file.
#
# In this file, LED is the directory of an LED class device in sysfs.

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
