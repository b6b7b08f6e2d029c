# SPDX-License-Identifier: GPL-2.0
# The BeagleBone's boot file, which U-Boot reads. config-txt.sh has the same
# functions from all_boot_text on, for the Raspberry Pi's.

BOOT_FILE=uEnv.txt
BOOT_FOLDERS='boot boot/firmware'

# Slots 0 to 3 would override the capes that have an EEPROM. People fill the
# others from 4 upwards, so we go the other way.
SLOTS='uboot_overlay_addr7 uboot_overlay_addr6 uboot_overlay_addr5 uboot_overlay_addr4 dtb_overlay'

# values_of FILE NAME: each value that it is given. The last one holds.
values_of() {
	tr -d '\r' <"$1" | sed -n "s/^[ 	]*$2=//p"
}

value_of() {
	values_of "$1" "$2" | tail -n 1
}

# all_boot_text: every line that may name an overlay
all_boot_text() {
	cat "${config%/*}"/*.txt "$config"
}

# overlay_prefixes: what stands before an overlay's name, for each copy of it
overlay_prefixes() {
	echo "$root/lib/firmware/"
}

# former_prefixes: the same for other places where one of ours may be left
former_prefixes() {
	:
}

# tidied FILE: with each of our lines in its block. Nothing is known to move them here.
tidied() {
	cat "$1"
}

# check_boot_file DEVICE FOREIGN: stops if the lines that are not ours forbid it
check_boot_file() (
	dtb=$(value_of "$2" dtb)
	if [ -n "$dtb" ] && [ -z "$(value_of "$2" enable_uboot_overlays)" ]; then
		die "$config has dtb=$dtb and overlays off; with them on, U-Boot would load another tree." \
			"Add the device to that tree, as $(manual by-hand) shows"
	fi
)

# boot_lines DEVICE OVERLAY OTHERS: its block, in the boot file that has the lines OTHERS
boot_lines() (
	for slot in $SLOTS; do
		if ! grep -q "^[ 	]*$slot=" "$3"; then
			printf '%s\n' enable_uboot_overlays=1 "$slot=/lib/firmware/$2.dtbo"
			return
		fi
	done
	die "$config has no free slot: uboot_overlay_addr4 to 7 and dtb_overlay are in use"
)

# overlays_in_block: the name of our overlay in the block on standard input
overlays_in_block() {
	sed -n 's|^[a-z0-9_]*=/lib/firmware/\(.*\)\.dtbo$|\1|p'
}

# boot_file_advice: what the user should know after a change
boot_file_advice() {
	[ -n "$(value_of "$backup" enable_uboot_overlays)" ] ||
		echo "This switches U-Boot's overlays on, and so any other that $config names."
}

# boot_file_problems: for gnled doctor
boot_file_problems() (
	for slot in $SLOTS; do
		[ "$(values_of "$config" "$slot" | wc -l)" -le 1 ] ||
			problem "$slot is set twice in $config, and only the last line counts" \
				"run gnled setup again, which takes a free slot, or give your own line another"
	done
)
