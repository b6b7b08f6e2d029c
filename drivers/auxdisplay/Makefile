# SPDX-License-Identifier: GPL-2.0

obj-$(CONFIG_GNLED_DISPLAY) += gnled-display.o

# From the device tree to a display.
gnled-display-y := device/probe.o node/board.o node/digits.o node/matrix.o node/property.o
# What a script sees.
gnled-display-y += device/led.o device/line.o device/sysfs.o device/message.o device/display-sysfs.o
# From text to the wire.
gnled-display-y += text/utf8.o text/parse.o text/colors.o text/layout.o text/segments.o \
		   text/builtin.o text/wiring.o device/picture.o wire/frames.o device/send.o \
		   wire/bus.o

obj-$(CONFIG_GN1640) += gn1640.o
obj-$(CONFIG_GN6932) += gn6932.o
