# SPDX-License-Identifier: GPL-2.0

obj-$(CONFIG_LEDS_GE1604N) += ge1604n.o
ge1604n-y := ge1604n-bus.o ge1604n-core.o ge1604n-encode.o ge1604n-format.o \
	     ge1604n-levels.o ge1604n-parse.o ge1604n-stream.o ge1604n-sysfs.o \
	     ge1604n-timing.o ge1604n-zones.o
