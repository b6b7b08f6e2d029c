# SPDX-License-Identifier: GPL-2.0
# gnled doctor: follows each device from the boot file to its LEDs. Each check
# prints the problems that it finds, and nothing else.

# problem WHAT FIX
problem() {
	printf 'problem: %s\n    fix: %s\n' "$1" "$2"
}

is_disabled() {
	case $(strings_of "$1/status") in '' | ok | okay) return 1 ;; esac
}

# device_of NODE: the device that the kernel made of it
device_of() (
	node=$(readlink -f "$1")
	for device in "$root"/sys/bus/platform/devices/* "$root"/sys/bus/spi/devices/*; do
		[ ! -e "$device/of_node" ] || [ "$(readlink -f "$device/of_node")" != "$node" ] ||
			echo "$device"
	done
)

# logged DEVICE: the kernel's lines about it, less the driver core's summary
logged() {
	dmesg 2>/dev/null | grep -F " ${1##*/}" | grep -v 'probe .* failed with error' |
		sed 's/^\[[^]]*\] //'
}

# module_problems DRIVER: why it is not loaded
module_problems() (
	modules=$root/lib/modules/$(uname -r)

	if [ -n "$(find "$modules/" -name "$1.ko*" 2>/dev/null)" ]; then
		problem "the module $1 is not loaded" "sudo modprobe $1"
	elif advice=$(sh "$check_kernel" "$modules/build" 2>&1) && [ -z "$advice" ]; then
		problem "the module $1 is not built for Linux $(uname -r)" "sudo dkms autoinstall"
	else
		problem "the module $1 is not built for Linux $(uname -r)" \
			"${advice#gnled: }; then run: sudo dkms autoinstall"
	fi
)

# probe_problems LABEL DEVICE: why no driver is bound to it
probe_problems() (
	why=$(logged "$2" | tail -n 2)
	case $why in
	*'already requested'*) ;;
	*) why=$(echo "$why" | tail -n 1) ;;
	esac

	case $why in
	*'already requested'* | *'-16: '*-gpios* | *'-EBUSY: '*-gpios*)
		problem "$1: a pin is taken: $why" \
			"choose another with gnled setup, or remove what has it; 'sudo cat /sys/kernel/debug/gpio' names that"
		;;
	'')
		problem "$1: the driver has not bound, and the kernel's log shows no reason" \
			"run this with sudo; if it says the same, a GPIO chip or supply is missing: see /sys/kernel/debug/devices_deferred"
		;;
	*) problem "$1: the probe failed: $why" "correct that with gnled setup, and reboot" ;;
	esac
)

# bus_problems LABEL DEVICE
bus_problems() (
	case $2 in
	*/spi0.*) dma_fix="SPI0 should have it: see what dmesg says of its DMA, and take out any overlay that changes SPI0" ;;
	*) dma_fix="wire the chain to SPI0 and set it up with bus=0" ;;
	esac

	case $(logged "$2") in *'has no DMA'*)
		problem "$1: its SPI controller has no DMA, so a busy CPU breaks frames" "$dma_fix"
		;;
	esac
	case $(logged "$2") in *'shares the SPI bus'*)
		problem "$1: another device is on its SPI bus" "give one of them a bus of its own"
		;;
	esac
)

# node_problems NODE DRIVER
node_problems() (
	node=$1 driver=$2 label=$(label_of "$1") device=$(device_of "$1")

	[ -z "$board" ] || board_problems "$node" "$driver"

	if is_disabled "$node"; then
		problem "$label: its node is disabled" 'give it status = "okay"'
	elif is_disabled "${node%/*}"; then
		problem "$label: its SPI controller is off" \
			"run gnled setup ge1604n again, take any dtparam=spi=off out, and reboot"
	elif [ -z "$device" ]; then
		problem "$label: it has no device: spidev has its chip select, or the controller has no driver" \
			"remove other overlays for that bus, run gnled setup again, and see dmesg"
	elif [ ! -d "$root/sys/module/$driver" ]; then
		module_problems "$driver"
	elif [ -z "$(driver_of "$device")" ]; then
		probe_problems "$label" "$device"
	else
		[ "$driver" != ge1604n ] || bus_problems "$label" "$device"
		[ "$(cat "$leds/$label/brightness")" != 0 ] ||
			problem "$label: its brightness is 0" \
				"cat $leds/$label/max_brightness >$leds/$label/brightness"
		saved_problems "$label"
	fi
)

# block_problems LABEL
block_problems() (
	overlay=$(block_lines "$work/current" "$1" | overlays_in_block)
	missing=$([ -z "$overlay" ] || overlay_paths "$overlay" | while read -r path; do
		[ -e "$path" ] || echo "$path"
	done | head -n 1)

	if [ -n "$missing" ]; then
		problem "$1: its overlay is missing from $missing" "run its gnled setup again, which puts it there"
	elif ! running_labels | grep -qxF -- "$1"; then
		problem "$1 is in $config, but its overlay is not loaded" \
			"reboot; if that does not help, run its gnled setup again"
	fi
)

# A line for each device that is in order, and two for each problem.
examine() (
	our_nodes | while read -r node; do
		driver=$(strings_of "$node/compatible" | tail -n 1 | cut -d , -f 2)
		problems=$(node_problems "$node" "$driver")
		printf '%s\n' "${problems:-ok: $(label_of "$node") ($driver)}"
	done

	[ -n "$config" ] || return 0
	tidied "$config" >"$work/current"
	for label in $(block_labels "$config"); do
		block_problems "$label"
	done
	boot_file_problems
)

doctor() (
	[ $# = 0 ] || die "doctor takes no more words"

	report=$(examine)
	[ -n "$report" ] || report=$(problem "no overlay of ours is loaded" \
		"sudo gnled setup gn1640 clk=PIN data=PIN (see gnled --help), and reboot")
	printf '%s\n' "$report"

	case $report in *'problem: '*) return 1 ;; esac
	echo "The software is in order. The chips never answer, so if they stay dark, check"
	echo "the wires, the common ground and the 3.3 V to 5 V level shifter."
)
