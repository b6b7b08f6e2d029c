#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# The init program of the read-only root in test_shipping.py. The files
# S20gnled, store-contents and start-container come from shipping.md.
export PATH=/bin:/usr/bin
mount -t proc none /proc
mount -t sysfs none /sys
mount -t debugfs none /sys/kernel/debug

# step NAME COMMAND...: runs the command, and logs its output and its exit status.
step() {
	name=$1
	shift
	{ "$@" 2>&1; echo "status $?"; } | while IFS= read -r line; do
		echo "product: $name: $line" >/dev/kmsg
	done
}

step root grep ' / ' /proc/mounts
step write touch /etc/file
step clock cat /sys/kernel/debug/clk/vpu/clk_rate
modprobe spi-bcm2835
step start /etc/init.d/S20gnled start

step stranger su stranger -c 'echo 9999 >/sys/class/leds/panel/message'
step program su app -c 'id && echo 12.5 >/sys/class/leds/panel/message'
# The program has ended, so the watchdog must clear its reading.
sleep 6

mount -t tmpfs none /tmp
step container sh /usr/bin/start-container
for option in mount device group-add; do
	step "no-$option" env IGNORE=--$option sh /usr/bin/start-container
done

step refused sh /usr/bin/store-contents
echo 0 >/sys/class/leds/panel/timeout_ms
echo 42 >/sys/class/leds/panel/message
step read-only sh /usr/bin/store-contents
# The tmpfs takes the place of a data partition, and the reload takes that of a reboot.
mount -t tmpfs none /etc/gnled
step stored sh /usr/bin/store-contents
rmmod gn1640
step restart /etc/init.d/S20gnled start

step end true
poweroff -f
