# SPDX-License-Identifier: GPL-2.0
# Compares a running device with its block in the boot file. If they differ, this also finds
# out whether the user only needs to reboot, or whether the boot loader ignored the block.

# This file marks a change since the last boot, because /run is emptied at each boot.
# File times alone are unreliable on a board without a real-time clock.
change_marker=$root/run/gnled-changed

record_change() {
	! has_tree || touch "$change_marker" 2>/dev/null || :
}

# Tests whether the boot file has stayed unchanged since the system started.
has_booted_since_change() (
	has_tree && [ ! -e "$change_marker" ] || return 1

	booted=
	[ ! -r "$root/proc/stat" ] || booted=$(sed -n 's/^btime //p' "$root/proc/stat")
	if [ -n "$booted" ]; then
		written=$(stat -c %Y "$config")
		# A time in the future means that the clock was reset after the file was written.
		[ "$written" -lt "$booted" ] || [ "$written" -gt $(($(date +%s) + 60)) ]
	else
		# The tree's directory in sysfs cannot be older than the boot.
		[ -n "$(find "$tree" -prune -newer "$config")" ]
	fi
)

# is_running LABEL
# Tests whether the running tree had a node with this label when the tool first looked.
is_running() {
	has_line "$(cached running_labels)" "$1"
}

# describe_node DTBO PARAMETERS
# Prints the node that the overlay produces, in the format of expected.awk. It fails if the
# overlay cannot be read.
describe_node() {
	dtc -q -I dtb -O dts "$1" 2>/dev/null |
		awk -v parameters="$2" -f "$lib/device-tree/tree.awk" -f "$lib/device-tree/bytes.awk" \
			-f "$lib/device-tree/fixups.awk" -f "$lib/running/expected.awk"
}

# write_expected_node LABEL OVERLAY
# Writes the result of describe_node for the device's block to $work/expected.
write_expected_node() {
	paths=$(overlay_paths "$2")
	describe_node "${paths%%"$newline"*}" "$(block_lines "$1" | parameters_in_block | tr '\n' ' ')" \
		>"$work/expected"
}

# mismatch LABEL
# Prints how the running tree differs from $work/expected, if it does. Call it in a subshell.
mismatch() {
	if ! is_running "$1"; then
		echo "$1 is in $config, but its overlay is not loaded"
	elif [ -s "$work/expected" ]; then
		export EXPECTED="$work/expected"
		names=$(query_tree "$lib/running/differences.awk" -v label="$1" -f "$lib/device-tree/bytes.awk" |
			join_lines)
		[ -z "$names" ] || echo "$1 is running with settings that differ from $config ($names)"
	fi
}

# report_mismatch DESCRIPTION
# Prints a result of mismatch as a problem, together with the user's next step.
report_mismatch() (
	warning=$(loader_warning)
	if [ -n "$(nul_problem)$(boot_file_problems)" ]; then
		problem "$1" "fix the boot file's problems that 'gnled doctor' lists, and reboot"
	elif has_booted_since_change; then
		problem "$1, although the system has rebooted since the change: the boot loader ignored it" \
			"${warning:-$(ignored_change_advice)}"
	else
		problem "$1" "reboot${warning:+. If that does not help: $warning}"
	fi
)
