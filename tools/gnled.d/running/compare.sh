# SPDX-License-Identifier: GPL-2.0
# Tells whether a device runs as its block asks, and if not, whether a reboot is due.

# A board with no clock of its own may date a file wrongly, and /run is sure to
# be empty after a boot.
change_marker=$root/run/gnled-changed

record_change() {
	! has_tree || touch "$change_marker" 2>/dev/null || :
}

# Whether the boot file has stayed as it is since the system started.
has_booted_since_change() (
	has_tree && [ ! -e "$change_marker" ] || return 1

	booted=
	[ ! -r "$root/proc/stat" ] || booted=$(sed -n 's/^btime //p' "$root/proc/stat")
	if [ -n "$booted" ]; then
		written=$(stat -c %Y "$config")
		[ "$written" -lt "$booted" ] || [ "$written" -gt $(($(date +%s) + 60)) ]
	else # The tree's directory was made no earlier than the boot.
		[ -n "$(find "$tree" -prune -newer "$config")" ]
	fi
)

is_running() {
	case $newline$(running_labels)$newline in *"$newline$1$newline"*) ;; *) return 1 ;; esac
}

# expected_node LABEL: as expected.awk prints it. Fails if its overlay cannot be read.
expected_node() {
	dtc -q -I dtb -O dts "$(overlay_paths "$(block_overlay "$1")" | head -n 1)" 2>/dev/null |
		awk -v parameters="$(block_lines "$1" | parameters_in_block | tr '\n' ' ')" \
			-f "$lib/helpers/tree.awk" -f "$lib/helpers/bytes.awk" -f "$lib/helpers/fixups.awk" -f "$lib/running/expected.awk"
}

# mismatch LABEL: how the running tree differs from its block, if it does
mismatch() (
	if ! is_running "$1"; then
		echo "$1 is in $config, but its overlay is not loaded"
	elif expected_node "$1" >"$work/asked"; then
		names=$(EXPECTED=$work/asked && export EXPECTED &&
			query_tree "$lib/running/differences.awk" -v label="$1" -f "$lib/helpers/bytes.awk" | join_lines)
		[ -z "$names" ] || echo "$1 is running with other settings than $config has ($names)"
	fi
)

# report_mismatch MISMATCH: with the step that comes next
report_mismatch() (
	suspect=$(loader_warning)
	if [ -n "$(nul_problem)$(boot_file_problems)" ]; then
		problem "$1" "mend what 'gnled doctor' says of the boot file, and reboot"
	elif has_booted_since_change; then
		problem "$1, though the system has booted since: the boot loader ignored that" \
			"${suspect:-$(ignored_change_advice)}"
	else
		problem "$1" "reboot${suspect:+. If that does not help: $suspect}"
	fi
)
