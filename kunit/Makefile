# SPDX-License-Identifier: GPL-2.0

obj-$(CONFIG_GNLED_KUNIT_TEST) += gnled_kunit.o

gnled_kunit-y := module.o
gnled_kunit-y += $(addprefix helpers/, led.o log.o memory.o node.o watchdog.o work.o)
gnled_kunit-y += $(addprefix fakes/, chain.o gpio.o output.o spi.o supply.o)

# Each NAME_kunit.c file is one suite.
core-suites := tokens node output power watchdog
gnled_kunit-y += $(core-suites:%=core/%_kunit.o)

display-suites := utf8 segments font glyphs parse row dots shape scroll blink wiring
display-suites += digits matrix columns areas frames claim bus probe line image
display-suites += fields blinker timeout
gnled_kunit-y += $(display-suites:%=display/%_kunit.o)
gnled_kunit-y += $(addprefix display/, board.o display.o layout.o gnled_displays.dtbo.o)

ge1604n-suites := parse format layout levels timing encode rate bus
ge1604n-suites += node probe send zones dither stream timeout
gnled_kunit-y += $(ge1604n-suites:%=ge1604n/%_kunit.o)
gnled_kunit-y += $(addprefix ge1604n/, chain.o gnled_chain.dtbo.o)
