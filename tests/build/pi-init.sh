#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# The init program of the emulated Raspberry Pi in test_raspberry_pi.py. It loads
# the drivers, uses each device, logs the output and powers the machine off.
export PATH=/bin
/bin/busybox --install -s /bin
mkdir -p /dev /proc /sys /tmp
mount -t proc none /proc
mount -t sysfs none /sys
mount -t devtmpfs none /dev
mount -t debugfs none /sys/kernel/debug

# coldplug BUS: loads the drivers for the bus's devices by alias only, as udev does.
coldplug() {
	for alias in /sys/bus/"$1"/devices/*/modalias; do
		[ ! -e "$alias" ] || modprobe -q "$(cat "$alias")"
	done
}

use_displays() {
	echo 12.5 >panel/message
	echo 3 >panel/brightness
	echo 21°C >scale/message
	echo -8 >wide/message
}

use_chain() {
	echo "core $(cat /sys/kernel/debug/clk/vpu/clk_rate)"
	echo 0-299=ff804020 >strip/pixels
	echo 0=01020304 >strip/pixels

	modprobe ledtrig-timer
	echo 255 128 0 0 >strip:multicolor:status/multi_intensity
	echo timer >strip:multicolor:status/trigger
	sleep 3
	echo none >strip:multicolor:status/trigger

	cat /frame >/dev/ge1604n/strip
	device=$(basename "$(readlink -f strip/device)")
	echo "$device" >/sys/bus/spi/drivers/ge1604n/unbind
	echo "$device" >/sys/bus/spi/drivers/ge1604n/bind
	echo 0-299=00000001 >strip/pixels
}

{
	echo the start
	coldplug platform
	coldplug spi
	cd /sys/class/leds || exit

	use_displays
	[ ! -e strip ] || use_chain
	gnled list
	gnled doctor
	rmmod gn6932
	echo the end
} 2>&1 | while IFS= read -r line; do
	echo "pi: $line" >/dev/kmsg
done
poweroff -f
