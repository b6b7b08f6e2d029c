# SPDX-License-Identifier: GPL-2.0

obj-$(CONFIG_LEDS_GE1604N) += ge1604n.o
ge1604n-y := wire/rate.o device/probe.o wire/encode.o picture/format.o \
	     picture/levels.o picture/parse.o device/stream.o device/sysfs.o \
	     wire/timing.o device/zones.o
