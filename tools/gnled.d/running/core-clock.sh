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

# top_rate SETTINGS: in MHz
top_rate() {
	{
		case $board in
		pi1 | pi2) echo 250 ;;
		pi4) echo 500 ;;
		*) echo 400 ;;
		esac
		if [ "$board" = pi4 ] && [ "$(echo "$1" | last_value hdmi_enable_4kp60)" = 1 ]; then
			echo 550
		fi
		! uart_holds_clock "$1" || echo 250
		echo "$1" | last_value gpu_freq
		echo "$1" | last_value core_freq
	} | grep -x '[0-9][0-9]*' | tail -n 1
}

idle_rate() {
	{
		if [ "$board" = pi4 ]; then echo 200; else echo 250; fi
		echo "$1" | last_value gpu_freq_min
		echo "$1" | last_value core_freq_min
	} | grep -x '[0-9][0-9]*' | tail -n 1
}

# Where Bluetooth has the full UART, the console's runs on the core clock, and
# the firmware keeps that at 250 MHz for it.
uart_holds_clock() {
	case $(model_filters | xargs) in
	*cm*) return 1 ;;
	pi3* | *pi0w*) ;;
	*) return 1 ;;
	esac
	[ "$(echo "$1" | last_value enable_uart)" = 1 ] &&
		! echo "$1" | grep -Eq '^dtoverlay=(pi3-)?(disable|miniuart)-bt'
}

# is_held SETTINGS
is_held() {
	[ "$(echo "$1" | last_value core_freq_fixed)" = 1 ] ||
		[ "$(echo "$1" | last_value force_turbo)" = 1 ] ||
		[ "$(idle_rate "$1")" -ge "$(top_rate "$1")" ]
}

# core_clock_problems LABEL
core_clock_problems() (
	spi_follows_core_clock || return 0
	in_file=
	[ -z "$config" ] || in_file=$(obeyed "$config")
	in_force=$(firmware_settings)
	[ -n "$config$in_force" ] || return 0

	unpinned="$1: the core clock is not pinned, so the pulses change with the load"
	if ! is_held "${in_force:-$in_file}"; then
		if [ -n "$config" ] && is_held "$in_file"; then
			problem "$unpinned, though $config asks for it" \
				"reboot; if that does not help, update the firmware or add core_freq_min=$(top_rate "$in_force")"
		else
			problem "$unpinned" "run gnled setup ge1604n again, and reboot"
		fi
		return 0
	fi

	[ -n "$in_force" ] || return 0
	hz=$(vcgencmd measure_clock core 2>/dev/null | sed -n 's/^frequency(.*)=\([0-9]*\)$/\1/p')
	top=$(top_rate "$in_force")
	# The pulses have about 3% to spare.
	if [ -n "$hz" ] && [ $((hz / 10000)) -lt $((top * 97)) ]; then
		problem "$1: the core clock is not pinned: it runs at $((hz / 1000000)) MHz, not $top" \
			"see 'vcgencmd get_throttled' for heat or a weak supply; else add core_freq_min=$top"
	fi
)
