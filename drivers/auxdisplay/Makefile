# SPDX-License-Identifier: GPL-2.0

obj-$(CONFIG_GNLED_DISPLAY) += gnled-display.o

# From the device tree to a display.
gnled-display-y := gnled-probe.o gnled-board.o gnled-digits.o gnled-matrix.o gnled-property.o
# What a script sees.
gnled-display-y += gnled-led.o gnled-line.o gnled-line-sysfs.o gnled-message.o gnled-sysfs.o
# From text to the wire.
gnled-display-y += gnled-glyphs.o gnled-parse.o gnled-colors.o gnled-layout.o gnled-cells.o \
		   gnled-font.o gnled-wiring.o gnled-picture.o gnled-frames.o gnled-send.o \
		   gnled-bus.o

obj-$(CONFIG_GN1640) += gn1640.o
obj-$(CONFIG_GN6932) += gn6932.o
