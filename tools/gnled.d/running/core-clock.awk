# SPDX-License-Identifier: GPL-2.0
# Reads a Raspberry Pi's settings as NAME=VALUE lines, and prints four fields:
#
#	1. The core clock's highest rate, in MHz.
#	2. Its rate while the Pi is idle, in MHz.
#	3. 1 if the rate is constant with every version of the firmware, or else 0.
#	4. 1 if the rate is constant with firmware that supports core_freq_fixed, or else 0.
#
#	board	the board's name for --board
#	models	the model filters that are true for this Pi, separated by spaces

function number(name, fallback) {
	return setting[name] ~ /^[0-9]+$/ ? setting[name] : fallback
}

# On a Pi 3 or Zero W, Bluetooth uses the full UART, so the serial console uses the mini UART.
# That one runs on the core clock, which the firmware then keeps at 250 MHz.
function console_fixes_clock() {
	return models !~ /cm/ && models ~ /^pi3|pi0w/ && setting["enable_uart"] == "1" && !has_full_uart
}

function default_max_mhz() {
	if (console_fixes_clock() || board == "pi1" || board == "pi2")
		return 250
	if (board == "pi4")
		return setting["hdmi_enable_4kp60"] == "1" ? 550 : 500
	return 400
}

/^dtoverlay=(pi3-)?(disable|miniuart)-bt/ { has_full_uart = 1 }

match($0, /^[a-z0-9_]+[ \t]*=[ \t]*/) {
	value = substr($0, RLENGTH + 1)
	sub(/[ \t#].*/, "", value)
	sub(/[ \t]*=.*/, "")
	setting[$0] = value ""
}

END {
	max_mhz = number("core_freq", number("gpu_freq", default_max_mhz()))
	idle_mhz = number("core_freq_min", number("gpu_freq_min", board == "pi4" ? 200 : 250))
	always_fixed = setting["force_turbo"] == "1" || idle_mhz + 0 >= max_mhz + 0
	print max_mhz, idle_mhz, always_fixed, (always_fixed || setting["core_freq_fixed"] == "1")
}
