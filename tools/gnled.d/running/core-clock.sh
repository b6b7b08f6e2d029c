# SPDX-License-Identifier: GPL-2.0
# Keeps a Raspberry Pi's core clock constant, and checks that it is.
#
# The firmware changes the core clock with the load, and does not tell Linux. The SPI clock
# is derived from the core clock, so the length of a chain's pulses would change too.

# The Pi 5's SPI controllers have their own clock.
spi_follows_core_clock() {
	[ "$board" != pi5 ]
}

# Prints the firmware's active settings as NAME=VALUE lines, if vcgencmd is available.
firmware_settings() {
	has_tree || return 0
	for name in force_turbo core_freq_fixed core_freq core_freq_min; do
		vcgencmd get_config $name 2>/dev/null || :
	done | grep -x '[a-z_]*=[1-9][0-9]*' || :
}

# read_core_clock SETTINGS
# Sets $max_mhz, $idle_mhz, $always_fixed and $fixed to the fields of core-clock.awk.
read_core_clock() {
	printf '%s\n' "$1" >"$work/settings"
	awk -v board="$board" -v models="$(cached model_filters)" -f "$lib/running/core-clock.awk" \
		"$work/settings" >"$work/core-clock"
	read -r max_mhz idle_mhz always_fixed fixed <"$work/core-clock" ||
		die "cannot determine the maximum rate of the core clock"
}

# core_clock_lines FILE
# Prints the lines that keep the core clock constant, for a chain's block in this boot file.
# Firmware from before 2024 does not support core_freq_fixed, so they also raise the idle
# rate. That rate is put under a model filter, because the card may be moved to another
# model.
core_clock_lines() {
	without_blocks "$1" >"$work/owner"
	settings=$(effective_lines "$work/owner") || exit
	read_core_clock "$settings"

	echo core_freq_fixed=1
	[ "$always_fixed" = 1 ] || printf '%s\n' "[$board]" "core_freq_min=$max_mhz" '[all]'
}

# core_clock_is_outdated LABEL
# Tests whether the clock lines in the chain's block differ from what setup would write now.
core_clock_is_outdated() {
	[ "$(block_lines "$1" | grep -e '^core_freq' -e '^\[pi')" != \
		"$(core_clock_lines "$work/current" | grep -vF '[all]')" ]
}

# variable_clock_problem LABEL CONFIGURED
# Explains why the clock is not constant. CONFIGURED is the boot file's settings.
variable_clock_problem() {
	what="$1: the core clock is not locked, so the pulse lengths change with the CPU load"
	read_core_clock "$2"
	alternative=''
	[ "$fixed" = 0 ] || alternative='; or update the firmware to a version that supports core_freq_fixed'

	if [ -z "$config" ]; then
		problem "$what" "add core_freq_min=$max_mhz to config.txt, and reboot"
	elif [ "$always_fixed" = 0 ] && ! has_block "$1"; then
		problem "$what" "add core_freq_min=$max_mhz to $config, and reboot$alternative"
	elif [ "$always_fixed" = 0 ] && core_clock_is_outdated "$1"; then
		problem "$what" "$(change_advice "$1"), and reboot$alternative"
	elif [ "$always_fixed" = 0 ]; then
		problem "$what: a later line in $config overrides the chain's block" \
			"remove the later core_freq lines, and reboot"
	elif has_booted_since_change; then
		problem "$what; the firmware ignored the setting in $config" "$(ignored_change_advice)"
	else
		problem "$what; the setting in $config is not active yet" reboot
	fi
}

# overclock_problem LABEL CONFIGURED
# The owner may have lowered core_freq since setup copied that rate into the chain's block.
overclock_problem() {
	block=$(block_lines "$1")
	has_line "$block" "[$board]" || return 0

	read_core_clock "$block"
	block_mhz=$idle_mhz
	read_core_clock "$2"
	[ "$block_mhz" -le "$max_mhz" ] ||
		problem "$1: its block locks the core clock above the maximum rate that $config now sets" \
			"$(change_advice "$1"), and reboot"
}

# measured_clock_problem LABEL MHZ
# Compares the measured core clock with MHZ. The chain's pulses tolerate an error of about 3%.
measured_clock_problem() {
	hz=$(vcgencmd measure_clock core 2>/dev/null | sed -n 's/^frequency(.*)=\([0-9]*\)$/\1/p')
	if [ -n "$hz" ] && [ $((hz / 10000)) -lt $(($2 * 97)) ]; then
		problem "$1: the core clock is not locked: it runs at $((hz / 1000000)) MHz, not $2" \
			"the firmware lowers it because of heat or a weak supply; cool the Pi, and give the chain its own supply"
	fi
}

# core_clock_problems LABEL
core_clock_problems() (
	configured=''
	[ -z "$config" ] || configured=$(effective_lines "$config")
	active=$(firmware_settings)
	[ -n "$config$active" ] || return 0

	read_core_clock "${active:-$configured}"
	if [ "$fixed" = 0 ]; then
		variable_clock_problem "$1" "$configured"
		return 0
	fi

	expected_mhz=$max_mhz
	[ -z "$config" ] || overclock_problem "$1" "$configured"
	[ -z "$active" ] || measured_clock_problem "$1" "$expected_mhz"
)

# throttle_problems LABEL
# Throttling lowers even a fixed clock. In the firmware's flags, bit 0 means under-voltage and
# bit 2 means throttling. Bits 16 and 18 mean that the same has happened since the boot.
# The other bits concern only the CPU's clock.
throttle_problems() (
	has_tree || return 0
	flags=$(vcgencmd get_throttled 2>/dev/null | sed -n 's/^throttled=\(0x[0-9a-fA-F]*\)$/\1/p')

	if [ $((${flags:-0} & 0x10001)) != 0 ]; then
		problem "$1: the Pi has throttled since it booted, because of under-voltage; the chain may then turn white" \
			"give the chain its own supply, and check the Pi's supply; a reboot clears this warning"
	elif [ $((${flags:-0} & 0x40004)) != 0 ]; then
		problem "$1: the Pi has throttled since it booted, because of heat; the chain may then turn white" \
			"give the Pi a heat sink or a fan; a reboot clears this warning"
	fi
)
