# SPDX-License-Identifier: GPL-2.0
# gnled doctor: follows each device from the boot file to its LEDs.

problem() {
	printf 'problem: %s\n    fix: %s\n' "$1" "$2"
	problems=$((problems + 1))
}

is_disabled() {
	case $(strings_of "$1/status") in '' | ok | okay) return 1 ;; esac
}

# device_of NODE: the device that the kernel made of it
device_of() {
	for device in "$root"/sys/bus/platform/devices/* "$root"/sys/bus/spi/devices/*; do
		[ "$(readlink -f "$device/of_node")" != "$(readlink -f "$1")" ] || echo "$device"
	done
}

# logged DEVICE: the kernel's lines about it, less the driver core's summary
logged() {
	dmesg 2>/dev/null | grep -F " ${1##*/}" | grep -v 'probe .* failed with error' |
		sed 's/^\[[^]]*\] //'
}

check_module() {
	[ ! -d "$root/sys/module/$1" ] || return 0

	modules=$root/lib/modules/$(uname -r)
	if [ -n "$(find "$modules/" -name "$1.ko*" 2>/dev/null)" ]; then
		problem "the module $1 is not loaded" "sudo modprobe $1"
	elif advice=$(sh "$check_kernel" "$modules/build" 2>&1) && [ -z "$advice" ]; then
		problem "the module $1 is not built for Linux $(uname -r)" "sudo dkms autoinstall"
	else
		problem "the module $1 is not built for Linux $(uname -r)" \
			"${advice#gnled: }; then run: sudo dkms autoinstall"
	fi
	return 1
}

check_unbound() {
	why=$(logged "$1" | tail -n 2)
	case $why in
	*'already requested'*) ;;
	*) why=$(echo "$why" | tail -n 1) ;;
	esac

	case $why in
	*'already requested'* | *'-16: '*-gpios* | *'-EBUSY: '*-gpios*)
		problem "$label: a pin is taken: $why" \
			"choose another with gnled setup, or remove what has it; 'sudo cat /sys/kernel/debug/gpio' names that"
		;;
	'')
		problem "$label: the driver has not bound, and the kernel's log shows no reason" \
			"run this with sudo; if it says the same, a GPIO chip or supply is missing: see /sys/kernel/debug/devices_deferred"
		;;
	*) problem "$label: the probe failed: $why" "correct that with gnled setup, and reboot" ;;
	esac
}

check_chain() {
	if needs_pinned_clock && find_config && [ "$(setting force_turbo <"$config")" != 1 ]; then
		# Unless told otherwise, a Zero or a Pi 3 goes from 250 MHz up to 400.
		least=$(setting core_freq_min <"$config")
		most=$(setting core_freq <"$config")
		case $board in
		pi4) least=${least:-200} most=$(core_freq "$config") ;;
		*) least=${least:-250} most=${most:-400} ;;
		esac
		[ "$least" = "$most" ] ||
			problem "$label: the core clock is not pinned, so the pulses change with the load" \
				"run gnled setup ge1604n again, and reboot"
	fi

	case $(logged "$1") in *'has no DMA'*)
		problem "$label: its SPI controller has no DMA, so a busy CPU breaks frames" \
			"wire the chain to SPI0 and set it up with bus=0"
		;;
	esac
	case $(logged "$1") in *'shares the SPI bus'*)
		problem "$label: another device is on its SPI bus" "give one of them a bus of its own"
		;;
	esac
}

check_node() {
	driver=$(strings_of "$1/compatible" | tail -n 1 | cut -d , -f 2)
	label=$(strings_of "$1/label")
	name=${1##*/}
	label=${label:-${name%@*}}
	device=$(device_of "$1")
	before=$problems
	labels="$labels $label "

	if is_disabled "$1"; then
		problem "$label: its node is disabled" 'give it status = "okay"'
	elif is_disabled "${1%/*}"; then
		problem "$label: its SPI controller is off" \
			"run gnled setup ge1604n again, take any dtparam=spi=off out, and reboot"
	elif [ -z "$device" ]; then
		problem "$label: it has no device: spidev has its chip select, or the controller has no driver" \
			"remove the other overlay for that bus, and see dmesg"
	elif ! check_module "$driver"; then
		return 0
	elif [ -z "$(driver_of "$device")" ]; then
		check_unbound "$device"
	else
		[ "$driver" != ge1604n ] || check_chain "$device"
		[ "$(cat "$leds/$label/brightness")" != 0 ] ||
			problem "$label: its brightness is 0" \
				"cat $leds/$label/max_brightness >$leds/$label/brightness"
	fi
	[ "$problems" != "$before" ] || echo "ok: $label ($driver)"
}

doctor() {
	[ $# = 0 ] || die "doctor takes no more words"
	problems=0 labels=''
	check_kernel=$lib/check-kernel
	[ -e "$check_kernel" ] || check_kernel=$here/../scripts/check-kernel

	nodes=$(find "$tree/" -name compatible -exec grep -l \
		-e gnsemic,gn1640 -e gnsemic,gn6932 -e greeled,ge1604n {} + 2>/dev/null) || :
	while read -r file; do
		[ -z "$file" ] || check_node "${file%/*}"
	done <<-EOF
		$nodes
	EOF

	if [ -n "$board" ] && find_config; then
		for label in $(blocks | cut -d ' ' -f 1); do
			case $labels in *" $label "*) continue ;; esac
			problem "$label is in $config, but its overlay is not loaded" \
				"reboot; if that does not help, run its gnled setup again"
		done
	fi
	[ -n "$nodes" ] || [ "$problems" != 0 ] ||
		problem "no overlay of ours is loaded" \
			"sudo gnled setup gn1640 clk=PIN data=PIN (see gnled --help), and reboot"

	[ "$problems" = 0 ] || exit 1
	echo "The software is in order. The chips never answer, so if they stay dark, check"
	echo "the wires, the common ground and the 3.3 V to 5 V level shifter."
}
