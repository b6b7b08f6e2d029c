# SPDX-License-Identifier: GPL-2.0
# Recovers the settings of a block that has no record, because a release before 1.3.0 wrote
# it. recover.awk derives settings from the installed overlay. They are accepted only if
# they produce the same device node again. record.sh explains the kept_ variables.

# comparable_node DTBO PARAMETERS-FILE
# Prints the device's node in a fixed order. It omits what no setting controls and what
# later releases have corrected: the pin configuration, the clock phase and node numbering.
comparable_node() {
	describe_node "$1" "$(grep -vx mainline "$2" | tr '\n' ' ')" |
		grep -Ev '^value ([^ ]* (linux,)?phandle|/ (reg|spi-cpha|pinctrl-[^ ]*))( |$)' | sort
}

# Tests whether the kept settings produce the node in $work/old-node. Standard error stays
# open, so that a killed subshell is reported as a failure and not taken for a difference.
rebuilds_old_node() (
	# A rejected attempt must not count as a refusal of the whole command.
	# shellcheck disable=SC2317 # The functions below call this version.
	die() { exit 1; }

	parse_kept_device
	write_overlay_source
	compile "$work/overlay.dts" "$work/rebuilt.dtbo" -@
	overlay_parameters >"$work/parameters"
	comparable_node "$work/rebuilt.dtbo" "$work/parameters" >"$work/rebuilt-node"
	cmp -s "$work/old-node" "$work/rebuilt-node"
) >/dev/null

# derive_settings WHOLE
# Keeps the settings that recover.awk finds. Its variable "whole" is set to WHOLE.
derive_settings() {
	board_copy_header "$old_label" "$old_overlay.dtbo" >"$work/recovered-board"
	awk -v pins="$old_pins" -v whole="$1" -f "$lib/device-tree/tree.awk" -f "$lib/device-tree/bytes.awk" \
		-f "$lib/device-tree/fixups.awk" -f "$lib/device-tree/edit.awk" -f "$lib/node/grid/position.awk" \
		-f "$lib/node/recover.awk" "$work/old-overlay.tree" >"$work/derived" || return 1

	forget_kept_settings
	kept_label=$old_label
	{
		read -r kept_chip || return 1
		while read -r derived && [ "$derived" != wiring ]; do
			keep_stored_setting "$derived" || return 1
		done
		if [ "$derived" = wiring ]; then
			kept_wiring=$work/recovered-board
			cat >>"$kept_wiring"
		fi
	} <"$work/derived"
}

# Sets the kept_ variables from $old_overlay and its parameters, or fails.
recover_settings() {
	was_recovered=1
	why_unknown="an earlier gnled set it up, and its overlay $old_overlay is missing or damaged"

	# Some distributions have a second copy of the overlay, which may have survived.
	overlay_paths "$old_overlay" >"$work/paths"
	while read -r old_path; do
		! dtc -q -I dtb -O dts -o "$work/old-overlay.tree" "$old_path" 2>/dev/null || break
	done <"$work/paths"
	[ -n "$old_path" ] || return 1
	comparable_node "$old_path" "$work/old-parameters" >"$work/old-node"
	[ -s "$work/old-node" ] || return 1

	for whole in 0 1; do
		derive_settings $whole || break
		keep_parameters || return 1
		! rebuilds_old_node || return 0
	done
	why_unknown="an earlier gnled set it up, and no settings reproduce its overlay $old_overlay"
	return 1
}
