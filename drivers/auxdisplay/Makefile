# SPDX-License-Identifier: GPL-2.0

obj-$(CONFIG_GNLED_DISPLAY) += gnled-display.o
gnled-display-y := display-board.o display-bus.o display-core.o display-field.o \
		   display-font.o display-frames.o display-line.o display-parse.o \
		   display-sysfs.o display-wiring.o

obj-$(CONFIG_GN1640) += gn1640.o
obj-$(CONFIG_GN6932) += gn6932.o
