# SPDX-License-Identifier: GPL-2.0

obj-$(CONFIG_GNLED_DISPLAY) += gnled-display.o

gnled-display-y := $(addprefix text/, builtin.o font.o glyphs.o utf8.o segments.o blink.o)
gnled-display-y += $(addprefix text/, row.o dots.o shape.o layout.o wiring.o parse.o)
gnled-display-y += $(addprefix wire/, frames.o bus.o claim.o)
gnled-display-y += $(addprefix node/, board.o digits.o matrix.o property.o)
gnled-display-y += $(addprefix device/, probe.o line.o icon.o image.o blinker.o)
gnled-display-y += $(addprefix device/, sysfs.o message.o glyphs.o fields.o)

obj-$(CONFIG_GN1640) += gn1640.o
obj-$(CONFIG_GN6932) += gn6932.o
