# SPDX-License-Identifier: GPL-2.0

obj-$(CONFIG_LEDS_GE1604N) += ge1604n.o

ge1604n-y := $(addprefix picture/, parse.o format.o layout.o levels.o)
ge1604n-y += $(addprefix wire/, timing.o encode.o rate.o bus.o)
ge1604n-y += $(addprefix device/, probe.o node.o send.o dither.o zones.o sysfs.o stream.o)
