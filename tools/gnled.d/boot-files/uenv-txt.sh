# SPDX-License-Identifier: GPL-2.0
# The BeagleBone's boot file, which U-Boot reads. Every kind of boot file has the
# functions from boot_directories on.

READ_BY=beaglebone-u-boot
BOOT_FILE=uEnv.txt

# Slots 0 to 3 would override the capes that have an EEPROM. People fill the
# others from 4 upwards, so we go the other way.
SLOTS='uboot_overlay_addr7 uboot_overlay_addr6 uboot_overlay_addr5 uboot_overlay_addr4 dtb_overlay'

# values_of FILE NAME: each value that it is given. The last one holds.
values_of() {
	sed -n "s/$carriage_return//g; s/^[ 	]*$2=//p" "$1"
}

value_of() {
	values_of "$1" "$2" | tail -n 1
}

# boot_directories: where it may be, below the root
boot_directories() {
	echo boot boot/firmware
}

# all_boot_text: every line that may name an overlay
all_boot_text() {
	cat "${config%/*}"/*.txt "$config"
}

# overlay_prefixes: what stands before an overlay's name, for each copy of it
overlay_prefixes() {
	echo "$root/lib/firmware/"
}

# stale_prefixes: the same for other places where one of ours may be left
stale_prefixes() {
	:
}

# preserve_overlays: after a change, sees to it that they outlast a kernel's update
preserve_overlays() {
	:
}

# normalized: standard input, with each of our lines in its block. Nothing is known
# to move them here.
normalized() {
	cat
}

# effective_part: the part of standard input that the boot loader obeys
effective_part() {
	cat
}

# edit_blocks LABEL BLOCK: edits standard input as blocks.awk describes. U-Boot
# would take a CR as part of a value, so our lines never have one.
edit_blocks() (
	BLOCK=$2 && export BLOCK
	awk -v label="$1" -f "$lib/helpers/blocks.awk"
)

# owner_part LINE: a line outside our blocks, without what setup may add to it
owner_part() {
	printf '%s\n' "$1"
}

# is_our_line LINE AFTER-BLOCK NEW: whether setup may add or remove this line outside
# its blocks. AFTER-BLOCK is not empty if the line follows a block that is added or
# removed, and NEW is the new boot file.
is_our_line() {
	return 1
}

# check_boot_file DEVICE FOREIGN: stops if the lines that are not ours forbid it
check_boot_file() (
	dtb=$(value_of "$1" dtb)
	if [ -n "$dtb" ] && [ -z "$(value_of "$1" enable_uboot_overlays)" ]; then
		die "$config has dtb=$dtb and overlays off; with them on, U-Boot would load another tree." \
			"Add the device to that tree, as $(manual by-hand) shows"
	fi
	if to_stored <"$1" | tail -n 1 | grep -v '^[ 	]*#' | grep -q '\\$'; then
		die "the last line of $config ends in a backslash, and would run on into ours; add an empty line"
	fi
)

# boot_lines DEVICE OVERLAY OTHERS: its block, in the boot file that has the lines OTHERS
boot_lines() (
	for slot in $SLOTS; do
		if ! grep -q "^[ 	]*$slot=" "$1"; then
			printf '%s\n' enable_uboot_overlays=1 "$slot=/lib/firmware/$dev_overlay.dtbo"
			return
		fi
	done
	die "$config has no free slot: uboot_overlay_addr4 to 7 and dtb_overlay are in use"
)

# overlays_in_block: the name of our overlay in the block on standard input
overlays_in_block() {
	sed -n 's|^[a-z0-9_]*=/lib/firmware/\(.*\)\.dtbo$|\1|p'
}

# parameters_in_block: its overlay's parameters, one a line
parameters_in_block() {
	:
}

# A uEnv.txt at the top of a partition comes first, and its uenvcmd boots by itself.
overriding_boot_file() (
	for file in "$root/uEnv.txt" "$root/boot/firmware/uEnv.txt" "$root/boot/uboot/uEnv.txt"; do
		if [ -f "$file" ] && [ -n "$(value_of "$file" uenvcmd)" ]; then
			echo "$file"
			return
		fi
	done
)

OLD_LOADER='this boot loaded no overlay at all, so an old U-Boot in the eMMC may have run. Hold the button S2 while you switch on, to run the one on the card; or update the one in the eMMC'

# loader_warning: what to do, if there are signs that the next boot will ignore a change
loader_warning() (
	override=$(overriding_boot_file)
	if [ -n "$override" ]; then
		echo "U-Boot runs the uenvcmd in $override, which boots without our overlays; rename that file, and reboot"
	elif has_tree && [ ! -d "$tree/chosen/overlays" ] &&
		sed "/$BLOCK_BEGIN/,/# gnled end /d" "$config" | grep -q '^[ 	]*enable_uboot_overlays=.'; then
		echo "$OLD_LOADER"
	fi
)

# ignored_change_advice: what to do after a boot that did ignore it. BeagleBoard's own
# overlays each leave their name in /chosen/overlays.
ignored_change_advice() {
	if [ -d "$tree/chosen/overlays" ]; then
		echo "U-Boot loaded other overlays, and its serial console says why not ours." \
			"It may have read the uEnv.txt of another card, or of the eMMC"
	else
		echo "$OLD_LOADER"
	fi
}

# boot_file_advice: what the user should know after a change
boot_file_advice() {
	[ -n "$(value_of "$backup" enable_uboot_overlays)" ] ||
		echo "This switches U-Boot's overlays on, and so any other that $config names."
	[ -z "$(overriding_boot_file)" ] || echo "Warning: $(loader_warning)."
}

# boot_file_problems: for gnled doctor
boot_file_problems() (
	ours=$(sed -n "/$BLOCK_BEGIN/,/# gnled end /p" "$config")
	[ -n "$ours" ] || return 0

	for slot in $SLOTS; do
		case $ours in *"$slot="*) ;; *) continue ;; esac
		[ "$(values_of "$config" "$slot" | wc -l)" -le 1 ] ||
			problem "$slot is set twice in $config, and only the last line counts" \
				"run gnled setup again, which takes a free slot, or give your own line another"
	done

	if [ -z "$(value_of "$config" enable_uboot_overlays)" ]; then
		problem "$config switches U-Boot's overlays off" \
			"take out each line 'enable_uboot_overlays=' with no value, and run gnled setup again"
	fi

	if { echo "$ours" && grep '^uname_r=' "$config"; } | grep -q "$(printf '^[^#].*\r$')"; then
		problem "$config has lines that end in CRLF, and U-Boot takes the CR as part of a file's name" \
			"sudo sed -i 's/\\r\$//' '$config'"
	fi
)
