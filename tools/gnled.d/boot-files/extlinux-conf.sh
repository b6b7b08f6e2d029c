# SPDX-License-Identifier: GPL-2.0
# Reads and edits extlinux.conf, the boot menu that U-Boot reads on the 64-bit BeagleBoards.
# Setup adds devices only to the entry that boots, so the owner can still recover with the
# others. uenv-txt.sh documents the functions from boot_directories to the end.

READ_BY=distro-u-boot
BOOT_FILE=extlinux/extlinux.conf

# U-Boot's label_boot_fdtoverlay() enlarges the tree by this many bytes before it applies an
# overlay. An overlay that needs more fails halfway, and leaves a tree that cannot boot.
OVERLAY_ROOM=8192

# query_entry QUESTION
# Reads the boot file from standard input. entry-query.awk lists the questions.
query_entry() {
	awk -v question="$1" -f "$lib/boot-files/entries.awk" -f "$lib/boot-files/entry-query.awk"
}

boot_directories() {
	echo boot/firmware
	[ -z "$root" ] || echo .
}

all_boot_text() {
	cat "${config%/*}"/*.conf "$config"
}

overlay_prefixes() {
	echo "${config%/*/*}/overlays/"
}

stale_prefixes() {
	:
}

preserve_overlays() {
	:
}

normalized() {
	cat
}

effective_part() {
	query_entry lines
}

edit_blocks() (
	BLOCK=$2 && export BLOCK
	awk -v label="$1" -v note="$NEWLINE_NOTE" \
		-f "$lib/boot-files/entries.awk" -f "$lib/boot-files/entry-edit.awk"
)

# Setup adds exactly one space with each path that it adds to the owner's fdtoverlays line.
# Removing both restores the original line.
owner_part() (
	line=$1
	while :; do
		case $line in */overlays/gnled-*.dtbo*) ;; *) break ;; esac
		before=${line%%/overlays/gnled-*} after=${line#*/overlays/gnled-*.dtbo}
		case $before in
		*' ') line=${before% }$after ;;
		*) line=$before${after# } ;;
		esac
	done
	printf '%s\n' "$line"
)

# An fdtoverlays line that names none of the owner's overlays is ours.
is_our_line() {
	owner_part "$1" | grep -Eiqx '[[:space:]]*(fdtoverlays|devicetree-overlay)[[:space:]]*'
}

check_boot_file() (
	obstacle=$(query_entry obstacle <"$1")
	[ -z "$obstacle" ] || die "$config $obstacle"
)

boot_lines() {
	echo "# gnled loads /overlays/$dev_overlay.dtbo"
}

overlays_in_block() {
	sed -n 's|^# gnled loads /overlays/\(.*\)\.dtbo$|\1|p'
}

parameters_in_block() {
	:
}

loader_warning() {
	:
}

ignored_change_advice() {
	echo "U-Boot's serial console shows which entry it booted, and why it skipped an overlay." \
		"It may have read the extlinux.conf of another card, or of the eMMC"
}

boot_file_advice() {
	echo "The device was added to the entry '$(query_entry name <"$config")', which boots by default."
}

boot_file_problems() (
	lines=$(query_entry overlays <"$work/editable")
	first=${lines%%"$newline"*}

	for label in $block_labels; do
		case " $first " in
		*" /overlays/$(block_overlay "$label").dtbo "*) ;;
		*) problem "$label: its overlay is not on the first fdtoverlays line of its entry, and U-Boot ignores the others" \
			"$(change_advice "$label")" ;;
		esac
	done

	if [ -n "$block_labels" ] && [ "$lines" != "$first" ] &&
		! echo "$first" | tr ' ' '\n' | grep -qv '^/overlays/gnled-'; then
		problem "U-Boot ignores your fdtoverlays line in $config, because gnled's line comes first" \
			"$(change_advice "${block_labels##* }"), which merges the two lines"
	fi

	if [ -z "$block_labels" ] && grep -q "$BLOCK_BEGIN" "$config"; then
		steps=''
		for label in $(list_blocks <"$work/current" | cut -d ' ' -f 1 | sort -u); do
			steps="${steps:+$steps, }$(change_advice "$label")"
		done
		problem "the devices are in another entry of $config, not in the default entry '$(query_entry name <"$config")'" \
			"$steps; or change the default line back"
	fi
)
