# SPDX-License-Identifier: GPL-2.0
# Records a device's settings in its block, and reads them back for "gnled setup change".
#
# Each setting is stored in one place only, so that a manual edit cannot be contradicted. A
# setting that a Raspberry Pi's firmware applies is a parameter of the overlay. All other
# settings are in the record, which is a comment:
#
#	# gnled settings CHIP NAME=VALUE...
#
# A long record continues on further lines with the same prefix, also after a comma within
# a list. A block that loads a ready-made overlay needs no record.

RECORD_PREFIX='# gnled settings'

# This width is well below the longest line that a Raspberry Pi's firmware reads.
RECORD_WIDTH=79

# read_settings sets kept_NAME for each NAME in $SETTING_NAMES, and the following variables:
#
#	old_label	the label of the block that was read
#	old_pins	the pins that the block lists
#	kept_chip	the device's chip
#	kept_mainline	1 if the block has the parameter "mainline"
#	was_recovered	1 if the block has no record, so that its overlay was examined
#	why_unknown	the reason for a failure
old_label='' kept_chip='' kept_mainline='' was_recovered='' why_unknown=''
kept_label='' kept_length='' kept_grid='' kept_wiring=''

# keep_setting NAME VALUE
# NAME must be in $SETTING_NAMES. An empty value removes the setting.
keep_setting() {
	eval "kept_$1=\$2"
}

# find_kept NAME
# Sets $kept to the value of that setting, and fails if the setting is not set.
find_kept() {
	kept=''
	eval "kept=\${kept_$1:-}"
	[ -n "$kept" ]
}

forget_kept_settings() {
	for setting_name in $SETTING_NAMES; do
		keep_setting "$setting_name" ''
	done
}

# Prints NAME=VALUE for each kept setting, one on each line.
print_kept_settings() {
	for setting_name in $SETTING_NAMES; do
		! find_kept "$setting_name" || printf '%s\n' "$setting_name=$kept"
	done
}

# Calls parse_device with the kept settings.
parse_kept_device() {
	set -- "$kept_chip"
	for setting_name in $SETTING_NAMES; do
		! find_kept "$setting_name" || set -- "$@" "$setting_name=$kept"
	done
	parse_device "$@"
}

# append_to_record TEXT SEPARATOR
# Adds text to $record_line, after printing that line if it is full.
append_to_record() {
	if [ $((${#record_line} + ${#2} + ${#1})) -le $RECORD_WIDTH ]; then
		record_line=$record_line$2$1
	else
		echo "$record_line"
		record_line="$RECORD_PREFIX $1"
	fi
}

# record_setting NAME VALUE
# The items of a list are separated by spaces in VALUE, and by commas in the record.
record_setting() {
	record_rest="$1=$2" record_separator=' '
	while [ "$record_rest" != "${record_rest#* }" ]; do
		append_to_record "${record_rest%% *}," "$record_separator"
		record_rest=${record_rest#* } record_separator=''
	done
	append_to_record "$record_rest" "$record_separator"
}

# Prints the record for the new device's block.
record_lines() {
	[ "$dev_overlay" != "$dev_chip" ] || return 0

	overlay_parameters >"$work/parameters"
	passed=''
	while read -r parameter; do
		passed=$passed$newline$parameter
	done <"$work/parameters"

	record_line="$RECORD_PREFIX $dev_chip"
	for setting_name in $SETTING_NAMES; do
		find_given "$setting_name" || continue
		case $setting_name=$given in
		label=*) ;;
		wiring=*) record_setting wiring "$dev_board_copy" ;;
		# A rotation of 0 is the default, and matters only if it overrides a board file.
		rotation=0) [ -z "$dev_wiring" ] || record_setting rotation 0 ;;
		*) has_line "$passed" "$setting_name=$given" || record_setting "$setting_name" "$given" ;;
		esac
	done
	echo "$record_line"
}

# keep_stored_setting NAME=VALUE
# Keeps a setting that the block contains, or fails if the chip has no such setting.
keep_stored_setting() {
	why_unknown="its block has '$1', which is not a setting of a $kept_chip"
	case $1 in *=*) ;; *) return 1 ;; esac
	chip_has_setting "$kept_chip" "${1%%=*}" && keep_setting "${1%%=*}" "${1#*=}"
}

# Sets $record to the text of the record in $work/old-block, if there is one.
find_record() {
	record=''
	while read -r block_line; do
		case $record:$block_line in
		:"$RECORD_PREFIX "* | *,:"$RECORD_PREFIX "*) record=$record${block_line#"$RECORD_PREFIX "} ;;
		*:"$RECORD_PREFIX "*) record=$record${block_line#"$RECORD_PREFIX"} ;;
		esac
	done <"$work/old-block"
}

# Keeps the settings in $record.
keep_recorded_settings() {
	set -f
	# shellcheck disable=SC2086 # The record is split into its settings.
	set -- $record
	set +f

	why_unknown='the record in its block names no chip'
	case $1 in gn1640 | gn6932 | ge1604n) kept_chip=$1 ;; *) return 1 ;; esac
	shift
	for recorded; do
		keep_stored_setting "$recorded" || return 1
	done
	[ -z "$kept_wiring" ] || kept_wiring=$config$BOARD_COPY_SUFFIX$kept_wiring
}

# keep_parameter NAME VALUE
# The owner may have written a parameter in any form that the firmware accepts.
keep_parameter() {
	case $1=$2 in
	mainline=*) kept_mainline=1 && return ;;
	anode=on | anode=yes | anode=true | reversed=on | reversed=yes | reversed=true) set -- "$1" 1 ;;
	anode=off | anode=no | anode=false | reversed=off | reversed=no | reversed=false) set -- "$1" 0 ;;
	label=* | *=0x | *=0x*[!0-9a-fA-F]*) ;;
	*=0x*) set -- "$1" $(($2)) ;;
	esac

	# A parameter replaces only the first pin of a list.
	case $1 in
	clk | data | stb) ! find_kept "$1" || set -- "$1" "$2${kept#"${kept%%,*}"}" ;;
	esac
	keep_stored_setting "$1=$2"
}

# Keeps the parameters in $work/old-parameters, which override the settings read so far.
keep_parameters() {
	while read -r parameter; do
		case $parameter in
		'') ;;
		*=*) keep_parameter "${parameter%%=*}" "${parameter#*=}" || return 1 ;;
		*) keep_parameter "$parameter" 1 || return 1 ;;
		esac
	done <"$work/old-parameters"

	# The length that follows from grid= is not a setting, and must not outlive that grid.
	case $kept_grid in
	*[!0-9x]* | *x*x* | 0* | *x0*) ;;
	?*x?*) [ "$kept_length" != $((${kept_grid%x*} * ${kept_grid#*x})) ] || kept_length='' ;;
	esac
}

# Copies the block of $old_label to $work/old-block. If the default entry of extlinux.conf
# has changed, the block is in a part of the file that the boot loader no longer uses.
find_old_block() {
	if has_block "$old_label"; then
		block_lines "$old_label" >"$work/old-block"
	else
		block_lines "$old_label" "$work/current" >"$work/old-block"
	fi
	list_blocks <"$work/old-block" >"$work/old-pins"

	why_unknown='it has no block, or several blocks'
	{ read -r _ old_pins && ! read -r _; } <"$work/old-pins" && return
	old_pins=''
	return 1
}

# read_settings LABEL
# Sets the kept_ variables, or fails if any setting is unknown. Call read_boot_file first.
read_settings() {
	old_label=$1 kept_chip='' kept_mainline='' was_recovered=''
	forget_kept_settings
	find_old_block || return 1
	parameters_in_block <"$work/old-block" >"$work/old-parameters"
	old_overlay=$(overlays_in_block <"$work/old-block")
	find_record

	kept_label=$old_label why_unknown='its block has lost the line that loads its overlay'
	case $old_overlay in
	*"$newline"*) why_unknown='its block loads several overlays' && return 1 ;;
	gn1640 | gn6932) kept_chip=$old_overlay kept_label=panel ;;
	ge1604n) kept_chip=$old_overlay kept_label=strip ;;
	gnled-*)
		[ -n "$record" ] || { recover_settings; return; }
		keep_recorded_settings || return 1
		;;
	'')
		# The line that loads the overlay has been deleted. On a Raspberry Pi, the parameters
		# on that line were some of the settings, so the record is not enough.
		[ -n "$record" ] && [ "$READ_BY" != pi-firmware ] && keep_recorded_settings || return 1
		;;
	*) why_unknown="its block loads the overlay $old_overlay, which setup did not write" && return 1 ;;
	esac
	keep_parameters
}

# device_settings LABEL
# Prints NAME=VALUE for each setting of the device, or fails quietly if they are unknown.
# Call read_boot_file first.
device_settings() (
	read_settings "$1" && print_kept_settings
) 2>/dev/null
