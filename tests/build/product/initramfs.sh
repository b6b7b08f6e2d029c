#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# The initramfs of test_shipping.py. Debian's kernel cannot mount a SquashFS root by
# itself, because the file system is a module.
set -e
export PATH=/bin
/bin/busybox --install -s /bin
mkdir -p /dev /root
mount -t devtmpfs none /dev
insmod /loop.ko
insmod /squashfs.ko
mount -t squashfs -o loop,ro /root.squashfs /root
mount --move /dev /root/dev
exec switch_root /root /sbin/init
