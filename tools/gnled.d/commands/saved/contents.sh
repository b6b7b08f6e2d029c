# SPDX-License-Identifier: GPL-2.0
# Defines the lines of a saved file that store a device's contents. Each line is $CONTENTS_MARK
# followed by one item. The first item is md5=CHECKSUM, which covers all other items. An item of a
# text line, an icon or a zone starts with that LED's suffix and a slash, such as "::bell/":
#
#	message=TEXT			the output of message_of
#	bitmap=COLUMNSxROWS ROW...
#	multi_intensity=, brightness=	the attributes of a zone or an icon
#	num_pixels=LENGTH		the first item of a chain
#	pixels=LINE			one line of the output of pixels_of
#
# In this file, LED is the directory of a device's main LED in sysfs.

# Earlier releases take these lines for comments. After a downgrade they therefore still restore
# the settings, whereas an unknown line could keep a chain dark.
CONTENTS_MARK='#contents> '

CONTENTS_ARE_DAMAGED='the stored contents are skipped, because they have been damaged or edited'
CONTENTS_HAVE_TIMEOUT='the stored contents are skipped, because timeout_ms is set'

# drop_contents_command FILE
# Prints the command with which the user can delete the stored contents.
drop_contents_command() {
	printf '%s\n' "sudo sed -i '/^${CONTENTS_MARK% }/d' $1"
}

# checksum_item ITEMS
checksum_item() {
	set -- "$(printf '%s\n' "$1" | md5sum)"
	echo "md5=${1%% *}"
}

# contents_lines ITEMS
# Prints the lines that store the items.
contents_lines() {
	printf '%s\n' "$(checksum_item "$1")" "$1" | sed "s/^/$CONTENTS_MARK/"
}

# read_contents FILE
# Prints the stored items without their checksum. If they are damaged, it prints nothing and fails.
read_contents() (
	stored=$(plain_lines "$1" | sed -n "s/^$CONTENTS_MARK//p")
	items=${stored#*"$newline"}
	[ "$(checksum_item "$items")$newline$items" = "$stored" ] || exit
	printf '%s\n' "$items"
)

# bitmap_size_of LINE
bitmap_size_of() {
	read -r bitmap_columns <"$1/num_columns" && read -r bitmap_rows <"$1/num_rows" &&
		printf '%sx%s' "$bitmap_columns" "$bitmap_rows"
}

# find_misfit LED
# Sets $content_led to the LED class device that the item from split_setting belongs to. Sets
# $misfit to the reason why the item does not fit, or to nothing if the item fits.
find_misfit() {
	content_led=$1/device/leds/${1##*/}${saved_part%/} misfit=
	case $saved_name in
	num_pixels)
		[ -e "$content_led/num_pixels" ] && read -r length <"$content_led/num_pixels" &&
			[ "$length" -ge "$saved_value" ] ||
			misfit="the stored pixels are skipped, because ${content_led##*/} has fewer than $saved_value pixels"
		;;
	pixels) ;;
	message)
		[ -e "$content_led/message" ] ||
			misfit="the stored text is skipped, because there is no text line ${content_led##*/}"
		;;
	bitmap)
		stored_size=${saved_value%% *}
		[ -e "$content_led/bitmap" ] && [ "$(bitmap_size_of "$content_led")" = "$stored_size" ] ||
			misfit="the stored bitmap is skipped, because there is no $stored_size matrix ${content_led##*/}"
		;;
	multi_intensity | brightness)
		[ -e "$content_led/$saved_name" ] && [ ! -e "$content_led/message" ] ||
			misfit="the stored state is skipped, because there is no icon or zone ${content_led##*/}"
		;;
	*) misfit="the stored $saved_name is skipped, because this gnled does not know it" ;;
	esac
}

# for_each_content LED ITEMS FITS MISFITS
# Calls the function FITS for each item that fits the device, with the variables of split_setting
# and find_misfit set. For each reason why an item does not fit, it calls MISFITS with that reason.
# It fails if one of these calls fails.
for_each_content() {
	printf '%s\n' "$2" | {
		status=0 previous=
		while IFS= read -r item; do
			split_setting "$item"
			find_misfit "$1"
			if [ -z "$misfit" ]; then
				"$3" || status=1
				continue
			fi

			[ "$misfit" = "$previous" ] || "$4" "$misfit" || status=1
			previous=$misfit
			# Without the pixels, the zones would show a picture that was never saved.
			[ "$saved_name" != num_pixels ] || break
		done
		exit $status
	}
}
