# SPDX-License-Identifier: GPL-2.0
# A Pi's firmware scales the core clock with the load, unseen by Linux. A chain's
# pulses would change with it.

# The Pi 5's SPI has a clock of its own.
spi_follows_core_clock() {
	[ "$board" != pi5 ]
}

# The settings in force as NAME=VALUE lines, if the firmware can be asked.
firmware_settings() (
	has_tree || return 0
	for name in force_turbo core_freq_fixed core_freq core_freq_min; do
		vcgencmd get_config $name 2>/dev/null | grep -x "$name=[1-9][0-9]*" || :
	done
)

# max_core_mhz SETTINGS: in MHz
max_core_mhz() {
	{
		case $board in
		pi1 | pi2) echo 250 ;;
		pi4) echo 500 ;;
		*) echo 400 ;;
		esac
		if [ "$board" = pi4 ] && [ "$(echo "$1" | last_value hdmi_enable_4kp60)" = 1 ]; then
			echo 550
		fi
		! uart_fixes_clock "$1" || echo 250
		echo "$1" | last_value gpu_freq
		echo "$1" | last_value core_freq
	} | grep -x '[0-9][0-9]*' | tail -n 1
}

idle_core_mhz() {
	{
		if [ "$board" = pi4 ]; then echo 200; else echo 250; fi
		echo "$1" | last_value gpu_freq_min
		echo "$1" | last_value core_freq_min
	} | grep -x '[0-9][0-9]*' | tail -n 1
}

# Where Bluetooth has the full UART, the console's runs on the core clock, and
# the firmware keeps that at 250 MHz for it.
uart_fixes_clock() {
	case $(model_filters | xargs) in
	*cm*) return 1 ;;
	pi3* | *pi0w*) ;;
	*) return 1 ;;
	esac
	[ "$(echo "$1" | last_value enable_uart)" = 1 ] &&
		! echo "$1" | grep -Eq '^dtoverlay=(pi3-)?(disable|miniuart)-bt'
}

# is_clock_fixed_by_rates SETTINGS: in a way that every firmware knows
is_clock_fixed_by_rates() {
	[ "$(echo "$1" | last_value force_turbo)" = 1 ] || [ "$(idle_core_mhz "$1")" -ge "$(max_core_mhz "$1")" ]
}

# is_clock_fixed SETTINGS
is_clock_fixed() {
	[ "$(echo "$1" | last_value core_freq_fixed)" = 1 ] || is_clock_fixed_by_rates "$1"
}

# core_clock_lines FILE: for a chain's block in it. Firmware from before 2024 does
# not know core_freq_fixed. The number is for this model alone, as the card may move.
core_clock_lines() (
	without_blocks "$1" >"$work/owners"
	settings=$(effective_lines "$work/owners")

	echo core_freq_fixed=1
	! is_clock_fixed_by_rates "$settings" || return 0
	rate=$(max_core_mhz "$settings")
	[ -n "$rate" ] || die "cannot tell the top rate of the core clock"
	printf '%s\n' "[$board]" "core_freq_min=$rate" '[all]'
)

# Whether a line of the block of LABEL is not what setup would write today.
core_clock_is_outdated() {
	normalized_text "$config" >"$work/current"
	[ "$(block_lines "$1" | grep -e '^core_freq' -e '^\[pi')" != \
		"$(core_clock_lines "$work/current" | grep -vF '[all]')" ]
}

# variable_clock_problem LABEL IN-FILE
variable_clock_problem() (
	what="$1: the core clock is not pinned, so the pulses change with the load"

	if [ -z "$config" ]; then
		problem "$what" "add core_freq_min=$(max_core_mhz '') to config.txt, and reboot"
	elif ! is_clock_fixed_by_rates "$2" && core_clock_is_outdated "$1"; then
		problem "$what" "run gnled setup ge1604n again, and reboot$(
			! is_clock_fixed "$2" || echo '; or update the firmware, to one that knows core_freq_fixed'
		)"
	elif ! is_clock_fixed_by_rates "$2"; then
		problem "$what: a line after its block in $config undoes that" \
			"take out the later core_freq lines, and reboot"
	elif has_booted_since_change; then
		problem "$what, though $config asks for it: the firmware ignored that" "$(ignored_change_advice)"
	else
		problem "$what, though $config asks for it" reboot
	fi
)

# core_clock_problems LABEL
core_clock_problems() (
	in_file=
	[ -z "$config" ] || in_file=$(effective_lines "$config")
	active=$(firmware_settings)
	[ -n "$config$active" ] || return 0

	if ! is_clock_fixed "${active:-$in_file}"; then
		variable_clock_problem "$1" "$in_file"
		return 0
	fi

	if [ -n "$config" ] && [ "$(idle_core_mhz "$(block_lines "$1")")" -gt "$(max_core_mhz "$in_file")" ] &&
		block_lines "$1" | grep -qxF "[$board]"; then
		problem "$1: its block holds the core clock above the top rate that $config now has" \
			"run gnled setup ge1604n again, and reboot"
	fi

	[ -n "$active" ] || return 0
	hz=$(vcgencmd measure_clock core 2>/dev/null | sed -n 's/^frequency(.*)=\([0-9]*\)$/\1/p')
	top=$(max_core_mhz "$active")
	# The pulses have about 3% to spare.
	if [ -n "$hz" ] && [ $((hz / 10000)) -lt $((top * 97)) ]; then
		problem "$1: the core clock is not pinned: it runs at $((hz / 1000000)) MHz, not $top" \
			"the firmware does that for heat or a weak supply: cool the Pi, and give the chain a supply of its own"
	fi
)

# throttle_problems LABEL: the firmware lowers even a pinned clock, and remembers
# that until the next boot. Bit 0 is a low supply and bit 2 the throttling; bits 16
# and 18 are the same in the past. The others are about the CPU's clock alone.
throttle_problems() (
	has_tree || return 0
	flags=$(vcgencmd get_throttled 2>/dev/null | sed -n 's/^throttled=\(0x[0-9a-fA-F]*\)$/\1/p')

	if [ $((${flags:-0} & 0x10001)) != 0 ]; then
		problem "$1: the Pi has throttled since it booted, for under-voltage; the chain may then turn white" \
			"give the chain a supply of its own and the Pi a sound one; a reboot clears this"
	elif [ $((${flags:-0} & 0x40004)) != 0 ]; then
		problem "$1: the Pi has throttled since it booted, for heat; the chain may then turn white" \
			"give the Pi a heat sink or a fan; a reboot clears this"
	fi
)
