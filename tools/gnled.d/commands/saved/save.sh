# SPDX-License-Identifier: GPL-2.0
# gnled save: stores a device's settings in its saved file, and with --contents also what the
# device shows.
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

# content_items LABEL
# Prints the items of contents.sh for what the device shows now. The state of an icon or a zone
# that has a trigger belongs to that trigger, and is left out.
content_items() (
	main=$leds/$1 triggered=$(triggered_leds "$leds/$1")
	! is_chain_led "$main" || echo "num_pixels=$(cat "$main/num_pixels")"

	for led in "$main"/device/leds/*; do
		part=$(prefix_of "$led" "$1")
		if [ -e "$led/message" ]; then
			name=$(content_attribute "$led")
			case $name in
			message) value=$(message_of "$led") ;;
			*) value=$(bitmap_size_of "$led" && printf ' ' && cat "$led/bitmap") ;;
			esac || exit
			printf '%s\n' "$part$name=$value"
		elif [ -n "$part" ] && ! has_line "$triggered" "$led/trigger"; then
			for name in multi_intensity brightness; do
				[ -e "$led/$name" ] || continue
				read -r value <"$led/$name" || exit
				printf '%s\n' "$part$name=$value"
			done
		fi
	done

	# Each write to a zone paints its pixels, so the pixels come last.
	is_chain_led "$main" || return 0
	value=$(pixels_of "$main") || exit
	printf '%s\n' "$value" | sed 's/^/pixels=/'
)

# add_contents LABEL
# Appends what the device shows to $work/saved, and checks that it can be read back.
add_contents() (
	items=$(content_items "$1") || die "cannot read the contents of $1"
	[ -n "$items" ] || return 0

	contents_lines "$items" >>"$work/saved"
	[ "$(read_contents "$work/saved")" = "$items" ] ||
		die "cannot store the contents of $1, because the name of one of its LEDs contains a line ending"
)

# keep_contents FILE
# Appends the file's stored contents to $work/saved. A file that cannot be read has none to keep.
keep_contents() {
	[ -f "$1" ] && cat "$1" >/dev/null 2>&1 || return 0
	plain_lines "$1" | sed -n "/^$CONTENTS_MARK/p" >>"$work/saved"
}

# contents_advice LABEL
# Tells the user what will become of the contents in the device's new saved file.
contents_advice() (
	file=$(saved_file "$1")
	grep -q "^$CONTENTS_MARK" "$work/saved" || return 0

	if [ -n "$with_contents" ]; then
		triggered_leds "$leds/$1" | while IFS= read -r path; do
			led=${path%/trigger}
			printf '%s\n' "${led##*/} has a trigger, so its brightness is not saved."
		done
	elif has_timeout "$leds/$1"; then
		printf '%s\n' "The contents that were saved earlier will not be restored, because timeout_ms is set." \
			"To delete them, run: $(drop_contents_command "$file")"
	else
		printf '%s\n' "The contents that were saved earlier are kept." \
			"To delete them, run: $(drop_contents_command "$file")"
	fi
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

	if [ -n "$with_contents" ]; then add_contents "$label"; else keep_contents "$file"; fi

	if [ -n "$dry_run" ]; then
		cat "$work/saved"
	else
		write_atomically "$work/saved" "$file"
		printf '%s %s\n' "The settings${with_contents:+ and contents} of $label are saved in $file," \
			"and will be restored whenever the device appears."
		contents_advice "$label"
		first_frame_advice "$leds/$label"
	fi
)

# check_no_timeout DEVICES
# Stops the tool before any file is written if one of the devices has a timeout. A timeout means
# that the contents are a reading, which must not come back when it is old.
check_no_timeout() {
	printf '%s\n' "$1" | while IFS= read -r led; do
		! has_timeout "$led" || die "the contents of ${led##*/} cannot be saved while its timeout_ms is set," \
			"because an old reading would come back at boot; leave out --contents," \
			"or first run: echo 0 >$led/timeout_ms"
	done
}

save() (
	devices=$(select_leds refresh_ms "$@") || exit
	[ -z "$with_contents" ] || check_no_timeout "$devices"

	printf '%s\n' "$devices" | while IFS= read -r led; do
		save_device "${led##*/}"
	done
	[ -n "$dry_run" ] || warn_if_volatile "$saved_dir"
)
