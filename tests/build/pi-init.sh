#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# The whole life of an emulated Raspberry Pi; see test_raspberry_pi.py.
export PATH=/bin
/bin/busybox --install -s /bin
mkdir -p /dev /proc /sys /tmp
mount -t proc none /proc
mount -t sysfs none /sys
mount -t devtmpfs none /dev
mount -t tracefs none /sys/kernel/tracing
mount -t debugfs none /sys/kernel/debug

# As udev would: by alias alone.
coldplug() {
	for alias in /sys/bus/"$1"/devices/*/modalias; do
		modprobe -q "$(cat "$alias")"
	done
}

{
	echo the start
	echo mono >/sys/kernel/tracing/trace_clock
	echo 1 >/sys/kernel/tracing/events/gpio/gpio_value/enable
	coldplug platform
	coldplug spi

	echo 12.5 >/sys/class/leds/panel/message
	echo 3 >/sys/class/leds/panel/brightness
	echo 21°C >/sys/class/leds/scale/message
	gnled list
	gnled doctor
	rmmod gn6932

	sed -n 's/.*GPIOs \([0-9]*\)-.*3f200000.gpio.*/base \1/p' /sys/kernel/debug/gpio
	grep -o ' [0-9.]*: gpio_value.*' /sys/kernel/tracing/trace
	echo the end
} 2>&1 | while IFS= read -r line; do
	echo "pi: $line" >/dev/kmsg
done
sleep 1000
