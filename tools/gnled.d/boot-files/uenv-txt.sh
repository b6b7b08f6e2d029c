# SPDX-License-Identifier: GPL-2.0
# Reads and edits uEnv.txt, the BeagleBone's boot file.
#
# Every shell file in this directory defines the two variables below, and the functions from
# boot_directories to the end. This file documents them for all formats.

READ_BY=beaglebone-u-boot
BOOT_FILE=uEnv.txt

# Each of these variables can name one overlay. Slots 0 to 3 would override the overlays of
# capes that have an EEPROM. Users usually fill the other slots from 4 upwards, so setup
# starts at 7.
SLOTS='uboot_overlay_addr7 uboot_overlay_addr6 uboot_overlay_addr5 uboot_overlay_addr4 dtb_overlay'

# values_of FILE NAME
# Prints each value that the file assigns to NAME. U-Boot uses the last one.
values_of() {
	sed -n "s/$carriage_return//g; s/^[ 	]*$2=//p" "$1"
}

value_of() {
	values_of "$1" "$2" | tail -n 1
}

# Prints the directories that may contain the boot file, relative to the root.
boot_directories() {
	echo boot boot/firmware
}

# Prints all text in the boot partition that may name an overlay.
all_boot_text() {
	cat "${config%/*}"/*.txt "$config"
}

# Prints one line for each copy of an overlay that must be installed. The copy's path is
# that prefix, followed by the overlay's file name.
overlay_prefixes() {
	echo "$root/lib/firmware/"
}

# Prints further prefixes at which an unused copy of one of our overlays may remain.
stale_prefixes() {
	:
}

# Ensures, after a change, that our overlays survive a kernel update.
preserve_overlays() {
	:
}

# Copies standard input, and moves any of our lines that have left their block back into it.
# No known program moves them in this format.
normalized() {
	cat
}

# Prints the part of standard input that the boot loader uses.
effective_part() {
	cat
}

# edit_blocks LABEL BLOCK
# Edits standard input as helpers/blocks.awk describes. In this format our lines never end
# with a CR, because U-Boot would treat it as part of the value.
edit_blocks() (
	BLOCK=$2 && export BLOCK
	awk -v label="$1" -f "$lib/helpers/blocks.awk"
)

# owner_part LINE
# Prints a line from outside our blocks, without any text that setup may have added to it.
owner_part() {
	printf '%s\n' "$1"
}

# is_our_line LINE AFTER-BLOCK NEW
# Tests whether setup may add or remove this line outside our blocks. AFTER-BLOCK is not
# empty if the line follows a block that is being added or removed. NEW is the path of the
# new boot file.
is_our_line() {
	return 1
}

# check_boot_file OWNER
# Stops the tool if the new device cannot be added. The file OWNER contains the boot file
# without our blocks.
check_boot_file() (
	dtb=$(value_of "$1" dtb)
	if [ -n "$dtb" ] && [ -z "$(value_of "$1" enable_uboot_overlays)" ]; then
		die "$config has dtb=$dtb, and overlays are off; with overlays on, U-Boot would load another tree." \
			"Add the device to that tree, as $(manual by-hand) shows"
	fi
	if to_stored <"$1" | tail -n 1 | grep -v '^[ 	]*#' | grep -q '\\$'; then
		die "the last line of $config ends in a backslash, so it would continue into gnled's block; add an empty line"
	fi
)

# boot_lines OTHERS
# Prints the lines of the new device's block. The file OTHERS contains the boot file without
# that device's old block.
boot_lines() (
	for slot in $SLOTS; do
		if ! grep -q "^[ 	]*$slot=" "$1"; then
			printf '%s\n' enable_uboot_overlays=1 "$slot=/lib/firmware/$dev_overlay.dtbo"
			return
		fi
	done
	die "$config has no free slot: uboot_overlay_addr4 to 7 and dtb_overlay are in use"
)

# Reads a block from standard input, and prints the name of its overlay.
overlays_in_block() {
	sed -n 's|^[a-z0-9_]*=/lib/firmware/\(.*\)\.dtbo$|\1|p'
}

# Reads a block from standard input, and prints its overlay's parameters, one on each line.
parameters_in_block() {
	:
}

# Prints the path of another uEnv.txt that overrides ours, if there is one. U-Boot first
# reads a uEnv.txt at the top of a partition, and a uenvcmd in that file boots without our
# overlays.
overriding_boot_file() (
	for file in "$root/uEnv.txt" "$root/boot/firmware/uEnv.txt" "$root/boot/uboot/uEnv.txt"; do
		if [ -f "$file" ] && [ -n "$(value_of "$file" uenvcmd)" ]; then
			echo "$file"
			return
		fi
	done
)

OLD_LOADER='this boot loaded no overlay at all, so an old U-Boot in the eMMC may have run. Hold the button S2 while you switch on, to run the U-Boot on the card; or update the U-Boot in the eMMC'

# Prints advice if there are signs that the boot loader will ignore a change.
loader_warning() (
	override=$(overriding_boot_file)
	if [ -n "$override" ]; then
		echo "U-Boot runs the uenvcmd in $override, which boots without gnled's overlays; rename that file, and reboot"
	elif has_tree && [ ! -d "$tree/chosen/overlays" ] &&
		sed "/$BLOCK_BEGIN/,/# gnled end /d" "$config" | grep -q '^[ 	]*enable_uboot_overlays=.'; then
		echo "$OLD_LOADER"
	fi
)

# Prints advice for a boot that did ignore a change. BeagleBoard's own overlays record their
# names in /chosen/overlays, which shows whether U-Boot loaded any overlay at all.
ignored_change_advice() {
	if [ -d "$tree/chosen/overlays" ]; then
		echo "U-Boot loaded other overlays, and its serial console shows why it skipped this one." \
			"It may have read the uEnv.txt of another card, or of the eMMC"
	else
		echo "$OLD_LOADER"
	fi
}

# Prints what the user should know after a change.
boot_file_advice() {
	[ -n "$(value_of "$backup" enable_uboot_overlays)" ] ||
		echo "This switches U-Boot's overlays on, including any other overlay that $config names."
	[ -z "$(overriding_boot_file)" ] || echo "Warning: $(loader_warning)."
}

# Prints the problems that are specific to this format, for gnled doctor.
boot_file_problems() (
	ours=$(sed -n "/$BLOCK_BEGIN/,/# gnled end /p" "$config")
	[ -n "$ours" ] || return 0

	for slot in $SLOTS; do
		case $ours in *"$slot="*) ;; *) continue ;; esac
		label=${ours%%"$slot="*}
		label=${label##*'# gnled begin '}
		[ "$(values_of "$config" "$slot" | wc -l)" -le 1 ] ||
			problem "$slot is set twice in $config, and U-Boot uses only the last line" \
				"$(change_advice "${label%% *}"), which chooses a free slot, or move your own line to another slot"
	done

	if [ -z "$(value_of "$config" enable_uboot_overlays)" ]; then
		problem "$config switches U-Boot's overlays off" \
			"remove each line 'enable_uboot_overlays=' with no value, and $(change_advice "${block_labels##* }")"
	fi

	if { echo "$ours" && grep '^uname_r=' "$config"; } | grep -q "$(printf '^[^#].*\r$')"; then
		problem "$config has lines that end in CRLF, and U-Boot treats the CR as part of a file's name" \
			"sudo sed -i 's/\\r\$//' '$config'"
	fi
)
