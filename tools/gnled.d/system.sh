# SPDX-License-Identifier: GPL-2.0
# What the running system says of its board and of our devices.

tree=$root/sys/firmware/devicetree/base
leds=$root/sys/class/leds

# strings_of FILE: a device-tree property, one string a line
strings_of() {
	[ ! -r "$1" ] || tr '\0' '\n' <"$1"
}

# Sets $board, unless the user has. It stays empty on any other machine.
find_board() {
	case $board in
	pi[0-5] | beaglebone | pocketbeagle) return 0 ;;
	?*) die "--board must be pi0 to pi5, beaglebone or pocketbeagle" ;;
	esac

	case $(strings_of "$tree/compatible" | tr '\n' ' ') in
	*raspberrypi,model-zero*) board=pi0 ;;
	*raspberrypi,*bcm2712*) board=pi5 ;;
	*raspberrypi,*bcm2711*) board=pi4 ;;
	*raspberrypi,2-*) board=pi2 ;;
	*raspberrypi,*bcm2837*) board=pi3 ;;
	*raspberrypi,*) board=pi1 ;;
	*am335x-pocketbeagle*) board=pocketbeagle ;;
	*am335x-bone*) board=beaglebone ;;
	esac
}

is_pi() {
	case $board in pi?) return 0 ;; esac
	return 1
}

# driver_of DEVICE: the name of the driver that is bound to it, if any
driver_of() {
	[ ! -e "$1/driver" ] || basename "$(readlink -f "$1/driver")"
}

is_ours() {
	case $(driver_of "$1/device") in gn1640 | gn6932 | ge1604n) return 0 ;; esac
	return 1
}
