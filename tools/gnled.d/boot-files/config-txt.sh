# SPDX-License-Identifier: GPL-2.0
# Reads and edits config.txt, the Raspberry Pi's boot file. uenv-txt.sh documents the
# functions that every format has.

READ_BY=pi-firmware
BOOT_FILE=config.txt

# The firmware ignores everything after this many characters of a line.
CONFIG_LINE_MAX=98

# If the boot partition is mounted at /boot/firmware, a /boot/config.txt is only a
# placeholder that points there, and must not be edited.
boot_directories() {
	echo boot/firmware
	if [ "$(boot_mount)" != /boot/firmware ] && [ ! -L "$root/boot/overlays" ] &&
		! grep -qs 'moved to /boot/firmware' "$root/boot/config.txt"; then
		echo boot
	fi
	[ -z "$root" ] || echo .
}

# Prints the model filters that are true for the running Pi, such as "pi4 pi400", on one line.
# If --board names another model, only that name is known to be true.
model_filters() (
	[ "$board" = "$running_board" ] || { echo "$board" && return; }

	compatible=$(strings_of "$tree/compatible")
	model=${compatible%%"$newline"*}
	case ${model#*,}:$(board_type) in
	model-zero-w:*) variants=pi0w ;;
	model-zero-2*) variants='pi0w pi02' ;;
	0-compute-module*) variants='pi0w pi02 cm0' ;;
	compute-module*) variants=cm1 ;;
	3-model-?-plus:*) variants=pi3+ ;;
	3-compute-module*:0x10) variants='cm3 pi3+ cm3+' ;;
	3-compute-module*) variants=cm3 ;;
	400:*) variants=pi400 ;;
	4-compute-module-s:*) variants=cm4s ;;
	4-compute-module*) variants=cm4 ;;
	500*) variants=pi500 ;;
	5-compute-module*) variants=cm5 ;;
	*) variants='' ;;
	esac
	echo "$board $variants"
)

# Prints the board type, which is bits 4 to 11 of the revision code. The earliest models
# have an older kind of code without a board type.
board_type() (
	[ -r "$tree/system/linux,revision" ] || return 0
	revision=$((0x0$(od -An -tx1 "$tree/system/linux,revision" | tr -d ' ')))
	[ $((revision & 0x800000)) = 0 ] || printf '0x%x\n' $(((revision >> 4) & 0xff))
)

# Prints all filters that are known to be true, on one line.
true_filters() {
	{
		cached model_filters
		if [ "$board" = "$running_board" ]; then
			board_type | sed 's/^/board-type=/'
			strings_of "$tree/serial-number" | sed 's/.*\(........\)$/\1/; s/^0*/0x/; y/ABCDEF/abcdef/'
		fi
	} | xargs
}

# effective_lines FILE [FILTER]
# Prints the lines that the firmware applies. FILTER is one more filter that is true.
# Call it in a subshell.
effective_lines() {
	export FILE="$1" DIRECTORY="${config%/*}"
	awk -v filters="$(cached true_filters) ${2:-}" -f "$lib/boot-files/config-txt.awk"
}

# last_value NAME
# Prints the value that the lines on standard input assign to NAME last.
last_value() {
	sed -n "s/^$1[ 	]*=[ 	]*\([^ 	#]*\).*/\1/p" | tail -n 1
}

all_boot_text() (
	cat "${config%/*}"/*.txt
	FILE=$config DIRECTORY=${config%/*} && export FILE DIRECTORY
	awk -v every_line=1 -f "$lib/boot-files/config-txt.awk"
)

# firmware_prefix OS-PREFIX OVERLAY-PREFIX
# Prints where the firmware reads overlays with these settings. It uses the OS prefix only
# if the resulting directory has a README file.
firmware_prefix() {
	if [ -e "${config%/*}/$1${2:-overlays/}README" ]; then
		echo "${config%/*}/$1${2:-overlays/}"
	else
		echo "${config%/*}/${2:-overlays/}"
	fi
}

# prefix_by_file [FILTER]
# Prints the firmware_prefix for the settings in the boot file, or nothing if the boot file
# sets no prefix.
prefix_by_file() (
	lines=$(effective_lines "$config" "${1:-}")
	case $lines in *_prefix* | *upstream_kernel*) ;; *) return 0 ;; esac

	os=$(echo "$lines" | last_value os_prefix)
	overlay=$(echo "$lines" | last_value overlay_prefix)

	if [ -z "$os" ] && [ "$(echo "$lines" | last_value upstream_kernel)" = 1 ]; then
		os=upstream/
	fi
	[ -z "$os$overlay" ] || firmware_prefix "$os" "$overlay"
)

# Prints where the firmware read overlays for the current boot, and where it will read them
# for the next boot.
firmware_prefixes() (
	by_file=$(prefix_by_file)
	if [ -e "$tree/chosen/os_prefix" ] || [ -e "$tree/chosen/overlay_prefix" ] || [ -z "$by_file" ]; then
		firmware_prefix "$(strings_of "$tree/chosen/os_prefix")" \
			"$(strings_of "$tree/chosen/overlay_prefix")"
	fi
	[ -z "$by_file" ] || echo "$by_file"

	# Ubuntu boots an updated kernel once from a separate directory, as a trial.
	on_trial=$(prefix_by_file tryboot)
	[ ! -e "${on_trial:-/dev/null/}README" ] || echo "$on_trial"
)

overlay_prefixes() {
	firmware_prefixes | awk '!seen[$0]++'

	# Ubuntu's flash-kernel recreates the firmware's directories for each kernel. It
	# adds the overlays that it finds in this directory.
	if [ -d "$root/etc/flash-kernel" ] || [ -e "$root/usr/sbin/flash-kernel" ]; then
		echo "$root/etc/flash-kernel/dtbs/overlays/"
	fi
	! is_armbian || echo "$root$OVERLAY_COPIES/"
}

stale_prefixes() (
	for directory in "${config%/*}/overlays/" "${config%/*}"/*/overlays/; do
		echo "$directory"
	done
	echo "$root$OVERLAY_COPIES/"
)

preserve_overlays() {
	is_armbian || [ -d "$root$OVERLAY_COPIES" ] || return 0
	update_kernel_hooks "$(cached overlay_prefixes | head -n 1)"
}

normalized() {
	awk -v one_chip_select="$ONE_CHIP_SELECT" -f "$lib/boot-files/moved-lines.awk"
}

effective_part() {
	cat
}

edit_blocks() (
	BLOCK=$2 && export BLOCK
	awk -v label="$1" -v config_txt=1 -f "$lib/helpers/blocks.awk"
)

owner_part() {
	printf '%s\n' "$1"
}

# Setup may put an [all] in place of a removed block. It may also move one of our dtoverlay
# lines back into its block, if another program has moved it out.
is_our_line() {
	case ${1%"$carriage_return"} in
	'[all]') [ -n "$2" ] ;;
	dtoverlay=*)
		{ cat "$work/current" && to_editable "$3" | normalized; } |
			sed -n "/$BLOCK_BEGIN/,/^# gnled end /p" | grep -qxF -- "$1"
		;;
	*) return 1 ;;
	esac
}

# devices_in FILE
# Prints "LABEL LINE" for each of our overlays that the firmware loads.
devices_in() {
	effective_lines "$1" | awk '
	function finish() {
		if (line != "")
			print label, line
		line = ""
	}
	/^(dtoverlay|device_tree_overlay)=/ { finish() }
	/^(dtoverlay|device_tree_overlay)=(gn1640|gn6932|ge1604n|gnled-[^,:]*)([,:]|$)/ {
		line = $0
		label = /=ge1604n/ ? "strip" : "panel"
	}
	/^(dtoverlay|dtparam|device_tree_[a-z]+)=/ && match($0, /[=,:]label=[^,]*/) {
		label = substr($0, RSTART + 7, RLENGTH - 7)
	}
	END { finish() }'
}

# Setup does not replace a line that the owner wrote, because dtparam lines elsewhere may
# belong to it.
check_boot_file() {
	line=$(devices_in "$1" | sed -n "s/^$dev_label //p")
	[ -z "$line" ] ||
		die "$config, or a file that it includes, already sets up $dev_label; remove the line ${line%%"$newline"*}"
}

# overlay_lines NAME PARAMETER...
# Prints a dtoverlay line. Parameters that would make it too long continue on dtparam lines.
overlay_lines() (
	line=dtoverlay=$1
	shift
	for parameter; do
		if [ $((${#line} + 1 + ${#parameter})) -lt "$CONFIG_LINE_MAX" ]; then
			line=$line,$parameter
		else
			echo "$line"
			line=dtparam=$parameter
		fi
	done
	echo "$line"
)

boot_lines() {
	echo '[all]'
	[ -z "$gpio_7_partner" ] || echo "$ONE_CHIP_SELECT"
	[ "$dev_spi" = 0 ] || echo "dtoverlay=spi$dev_spi-1cs,cs0_spidev=off"
	parameters=$(overlay_parameters) || exit
	# shellcheck disable=SC2086 # Each parameter must become one argument.
	overlay_lines "$dev_overlay" $parameters

	if is_chain && spi_follows_core_clock; then
		core_clock_lines "$1"
	fi
}

overlays_in_block() {
	sed -n -E 's/^dtoverlay=(gn1640|gn6932|ge1604n|gnled-[^,:]*).*/\1/p'
}

parameters_in_block() {
	sed -n -E 's/^dtoverlay=(gn1640|gn6932|ge1604n|gnled-[^,:]*)[,:]//p; s/^dtparam=//p' | tr , '\n'
}

loader_warning() {
	:
}

ignored_change_advice() {
	echo "'sudo vclog -m' shows which files the firmware read, and why it skipped an overlay." \
		"The Pi may have booted from a card, drive or partition that does not contain $config"
}

boot_file_advice() {
	[ "${config%/*}" != "$(readlink -f "$root/")" ] ||
		echo "This is only the boot partition. Install gnled on the Pi too, and run 'gnled doctor' there."
	! grep -q 'raspi-firmware-custom' "$config" ||
		echo "A kernel update rewrites this file: copy the block to /etc/default/raspi-firmware-custom."
}

boot_file_problems() (
	loaded=$(devices_in "$config" | cut -d ' ' -f 1)
	printf '%s\n' "$loaded" | sort | uniq -d | while read -r label; do
		problem "$label is set up twice, in $config or the files that it includes" \
			"remove the dtoverlay line that gnled did not write"
	done

	# A dtoverlay line outside its block still works, unless its dtparam lines stayed behind.
	for label in $block_labels; do
		block_lines "$label" "$work/editable" >"$work/block"
		if [ -n "$(overlays_in_block <"$work/block")" ]; then
			! has_line "$loaded" "$label" || continue
			problem "$label: the firmware skips its block in $config" "$(change_advice "$label")"
		elif grep -q '^dtparam=' "$work/block"; then
			problem "$label: its dtoverlay line has been moved out of its block in $config" \
				"$(change_advice "$label")"
		fi
	done
)
