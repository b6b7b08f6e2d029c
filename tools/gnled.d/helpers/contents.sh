# SPDX-License-Identifier: GPL-2.0
# Reads what a device shows, and writes it back exactly. A member of the group gnled may call
# these functions, and they need no temporary file.
#
# In this file, LED is a chain's directory in sysfs, and LINE is a text line's directory.

# write_in_one_call FILE
# Copies standard input to an attribute in one write(2) call. A shell may split its output at
# a newline or at the end of its buffer, and the driver would treat each part as a whole value.
write_in_one_call() {
	dd ibs=4096 obs=65536 of="$1" conv=notrunc 2>/dev/null
}

# Prints standard input as decimal bytes. The data comes from one read(2) call, so another
# program cannot change a part of it in between.
bytes_of_one_read() {
	dd bs=65536 count=1 2>/dev/null | od -An -v -tu1
}

# rgbw_frame_of LED
# Prints the frame of the chain's stream device as decimal bytes. Only the format rgbw includes
# the white channel. An open file keeps its format, so stream_format is changed only while the
# device is being opened.
rgbw_frame_of() (
	node=$root/dev/$(sed -n 's/^DEVNAME=//p' "$1"/device/misc/*/uevent)
	read -r format <"$1/stream_format" || exit
	if [ "$format" = rgbw ]; then
		bytes_of_one_read <"$node"
		exit
	fi

	trap '' HUP INT QUIT TERM
	echo rgbw >"$1/stream_format" || exit
	{ echo "$format" >"$1/stream_format" && bytes_of_one_read; } <"$node" && exit
	echo "$format" >"$1/stream_format"
	exit 1
)

# pixels_of LED
# Prints the chain's whole image as lines for write_pixels. If the image cannot be read, it
# prints nothing and fails.
pixels_of() (
	read -r length <"$1/num_pixels" || exit
	# The attribute cannot be read if its text would fill a page.
	form=text
	if ! image=$(cat "$1/pixels" 2>/dev/null); then
		form=bytes
		image=$(rgbw_frame_of "$1") || exit
	fi
	printf '%s\n' "$image" | awk -v form=$form -v pixels="$length" -f "$lib/helpers/pixels.awk"
)

# write_pixels LED
# Writes each line of standard input to the pixels attribute. The driver keeps a value even if
# the bus fails, so a failed write does not stop the remaining lines.
write_pixels() (
	status=0
	while IFS= read -r line || [ -n "$line" ]; do
		[ -z "$line" ] || printf '%s\n' "$line" | write_in_one_call "$1/pixels" || status=1
	done
	exit $status
)

# is_listed_in_fields LINE
# Tests whether the display's "fields" attribute has an item for the line.
is_listed_in_fields() (
	tab=$(printf '\t')
	for file in "$1"/device/leds/*/fields; do
		label=${file%/fields} && label=${label##*/}
		name=${1##*/} && name=${name#"$label"} && name=${name#:} && name=${name#:}
		IFS= read -r items <"$file" || exit
		case $tab$items in *"$tab${name:-message}="*) exit 0 ;; esac
	done 2>/dev/null
	exit 1
)

# content_attribute LINE
# Prints "message" or "bitmap", whichever the line shows. An empty message is not enough to
# tell, because the bitmap of a line that has timed out contains the dashes. The "fields"
# attribute lists such a line, but omits a line that shows a bitmap.
content_attribute() {
	if [ -e "$1/bitmap" ] && [ "$(wc -c <"$1/message")" -le 1 ] && ! is_listed_in_fields "$1"; then
		echo bitmap
	else
		echo message
	fi
}

# message_of LINE
# Prints the line's text as one line of printable ASCII, for write_message. All other bytes, and
# also a backslash and a final space, become escapes for printf %b.
message_of() {
	bytes_of_one_read <"$1/message" | awk '
		{ for (i = 1; i <= NF; i++) bytes[++count] = $i + 0 }
		END {
			# The driver adds a newline, so a read without that newline has failed.
			if (bytes[count] != 10)
				exit 3
			for (i = 1; i < count; i++) {
				byte = bytes[i]
				is_plain = byte == 32 ? i < count - 1 : byte > 32 && byte < 127 && byte != 92
				printf(is_plain ? "%c" : "\\0%03o", byte)
			}
			print ""
		}'
}

# write_message LINE TEXT
# Writes a text that message_of has printed. The driver removes one byte-order mark and one
# line ending from each write. Adding both protects a text that has such bytes itself.
write_message() {
	printf '\357\273\277%b\r\n' "$2" | write_in_one_call "$1/message"
}
