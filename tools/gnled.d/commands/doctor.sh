# SPDX-License-Identifier: GPL-2.0
# gnled doctor: checks each device at every step from the boot file to its LEDs. Each
# function prints the problems that it finds, and prints nothing if there are none.

is_disabled() {
	case $(strings_of "$1/status") in '' | ok | okay) return 1 ;; esac
}

# device_of NODE
# Prints the sysfs directory of the device that the kernel created for the node.
# Call it in a subshell.
device_of() {
	for device in "$root"/sys/bus/platform/devices/* "$root"/sys/bus/spi/devices/*; do
		# shellcheck disable=SC3013 # dash and BusyBox have -ef, and it starts no process.
		[ ! "$device/of_node" -ef "$1" ] || echo "$device"
	done
}

# kernel_messages DEVICE
# Prints the kernel's messages about the device, except for the driver core's summary of a
# failed probe. The driver's messages start with "DRIVER DEVICE:". The pin controller's
# message ends with the device's name.
kernel_messages() {
	dmesg 2>/dev/null | sed 's/^\[[^]]*\] //' | awk -v name="${1##*/}" '
	/probe .* failed with error/ { next }
	$2 == name ":" || (/cannot claim for / && $NF == name)'
}

# module_problems DRIVER
# Explains why the driver's module is not loaded.
module_problems() (
	modules=$root/lib/modules/$(uname -r)

	if [ -n "$(find "$modules/" -name "$1.ko*" 2>/dev/null)" ]; then
		problem "the module $1 is not loaded" \
			"sudo modprobe $1; if that fails, see dmesg. If the problem returns after a reboot, look for a blacklist entry in /etc/modprobe.d"
	elif advice=$(sh "$check_kernel" "$modules/build" 2>&1) && [ -z "$advice" ]; then
		problem "the module $1 is not built for Linux $(uname -r)" \
			"sudo dkms autoinstall; if that builds nothing, install gnled again"
	else
		problem "the module $1 is not built for Linux $(uname -r)" \
			"${advice#gnled: }; then run: sudo dkms autoinstall"
	fi
)

# node_advice LABEL SETTING BY-HAND
# Prints change_advice for a device that setup manages, and BY-HAND for any other device.
node_advice() {
	if has_block "$1"; then change_advice "$1" "$2"; else echo "$3"; fi
}

# probe_problems LABEL DEVICE
# Explains why no driver is bound to the device.
probe_problems() (
	why=$(kernel_messages "$2" | tail -n 2)
	case $why in
	*'already requested'*) ;;
	*) why=$(echo "$why" | tail -n 1) ;;
	esac

	case $why in
	*'already requested'* | *'-16: '*-gpios* | *'-EBUSY: '*-gpios*)
		problem "$1: a pin is already in use: $why" \
			"$(node_advice "$1" NAME=PIN 'edit its node') to choose another pin, or remove the device that uses it; 'sudo cat /sys/kernel/debug/gpio' shows that device"
		;;
	'')
		problem "$1: the driver has not bound, and the kernel's log shows no reason" \
			"run this with sudo; if the result is the same, a GPIO chip or supply is missing: see /sys/kernel/debug/devices_deferred"
		;;
	*)
		problem "$1: the probe failed: $why" \
			"$(node_advice "$1" NAME=VALUE 'edit its node') to correct that, and reboot"
		;;
	esac
)

# bus_problems LABEL DEVICE
bus_problems() (
	case $2 in
	*/spi0.*) dma_fix="SPI0 should have DMA; look for DMA errors in dmesg, and remove any overlay that changes SPI0" ;;
	*) dma_fix="wire the chain to SPI0, $(node_advice "$1" bus=0 'move its node to that bus'), and reboot" ;;
	esac

	messages=$(kernel_messages "$2")
	case $messages in *'has no DMA'*)
		problem "$1: its SPI controller has no DMA, so a busy CPU corrupts frames" "$dma_fix"
		;;
	esac
	case $messages in *'shares the SPI bus'*)
		problem "$1: another device is on its SPI bus" "move one of the two devices to another bus"
		;;
	esac
)

# slow_frame_note LABEL
# Slow frames are reported only as a note, because a busy CPU causes them too. If the core
# clock is throttled or not fixed, board_problems reports that as a problem.
slow_frame_note() (
	slow=$(cat "$leds/$1/slow_frames" 2>/dev/null) || slow=0
	[ "$slow" = 0 ] ||
		echo "note: $1: $slow slow frames were sent again. A busy CPU can also cause slow frames, which is harmless"
)

# timeout_problems LABEL
timeout_problems() {
	! has_timed_out "$leds/$1" ||
		problem "$1: it has timed out, because nothing was written to it within its timeout_ms" \
			"start the program that writes to $1. To switch the timeout off instead: echo 0 >$leds/$1/timeout_ms; sudo gnled save $1; then write the text or the pixels again"
}

# node_problems NODE DRIVER LABEL
node_problems() (
	node=$1 driver=$2 label=$3 device=$(device_of "$1")

	[ -z "$board" ] || board_problems "$node" "$driver" "$label"

	if is_disabled "$node"; then
		problem "$label: its node is disabled" 'give it status = "okay"'
	elif is_disabled "${node%/*}"; then
		problem "$label: its SPI controller is off" \
			"$(node_advice "$label" '' 'enable the controller in your overlay'), remove any dtparam=spi=off line, and reboot"
	elif [ -z "$device" ]; then
		problem "$label: it has no device: spidev uses its chip select, or the controller has no driver" \
			"remove other overlays for that bus, $(node_advice "$label" '' 'disable spidev in your overlay'), and see dmesg"
	elif [ ! -d "$root/sys/module/$driver" ]; then
		module_problems "$driver"
	elif [ ! -e "$device/driver" ]; then
		probe_problems "$label" "$device"
	else
		[ "$driver" != ge1604n ] || bus_problems "$label" "$device"
		setting_problems "$label"
		timeout_problems "$label"
	fi
)

# overlay_problem LABEL
# Prints what is wrong with the overlay file that the device's block names, if anything.
# Otherwise it writes $work/expected for mismatch. Call it in a subshell.
overlay_problem() {
	overlay=$(block_overlay "$1")
	true >"$work/expected"
	if [ -z "$overlay" ]; then
		is_running "$1" || echo "its block in $config has lost the line that names its overlay"
		return 0
	fi

	overlay_paths "$overlay" | while read -r path; do
		[ -e "$path" ] || echo "its overlay is missing from $path"
	done
	! command -v dtc >/dev/null || write_expected_node "$1" "$overlay" ||
		echo "its overlay $overlay is damaged"
}

# block_problems LABEL
block_problems() {
	what=$(overlay_problem "$1")
	if [ -n "$what" ]; then
		problem "$1: ${what%%"$newline"*}" "$(change_advice "$1"), which reinstalls the overlay"
	else
		what=$(mismatch "$1")
		[ -z "$what" ] || report_mismatch "$what"
	fi
}

configuration_problems() (
	[ -n "$config" ] || return 0
	[ -z "$(nul_problem)" ] || problem "$(nul_problem)" "$NUL_FIX"
	boot_file_problems
	for label in $block_labels; do
		block_problems "$label"
	done
)

# Prints the report. It has one line for each healthy device, two lines for each problem,
# and one line for each note.
diagnose() (
	configuration_problems >"$work/problems"

	our_nodes | while read -r node; do
		label=$(label_of "$node")
		compatible=$(strings_of "$node/compatible")
		driver=${compatible##*,}
		problems=$(node_problems "$node" "$driver" "$label")
		if [ -n "$problems" ]; then
			printf '%s\n' "$problems"
		elif ! grep -qF "problem: $label is running" "$work/problems"; then
			printf '%s\n' "ok: $label ($driver)"
		fi
		slow_frame_note "$label"
	done
	cat "$work/problems"
)

# Prints the advice for a system that has none of our devices.
first_step() {
	if [ -n "$config" ]; then
		echo "sudo gnled setup gn1640 clk=PIN data=PIN (see gnled --help), and reboot"
	elif [ -n "$board" ]; then
		echo "gnled setup finds no $BOOT_FILE; $(mount_advice)"
	else
		echo "gnled setup does not support this machine; $(manual by-hand) shows how to add a device on any board"
	fi
}

doctor() (
	[ $# = 0 ] || die "doctor takes no arguments"

	[ -z "$config" ] || read_boot_file
	report=$(diagnose)
	[ -n "$report" ] || report=$(problem "no gnled overlay is loaded" "$(first_step)")
	printf '%s\n' "$report"

	case $report in *'problem: '*) return 1 ;; esac
	echo "The software is working. The driver cannot detect the chips, so if they stay dark, check"
	echo "the wires, the common ground and the 3.3 V to 5 V level shifter."
	printf '%s\n' "$report" | sed -n 's/^ok: \(.*\) (.*)$/Next, check the wiring with: gnled test \1/p'
)
