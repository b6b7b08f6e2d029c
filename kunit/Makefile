# SPDX-License-Identifier: GPL-2.0

obj-$(CONFIG_GNLED_KUNIT_TEST) += gnled-test.o
gnled-test-y := gnled-test-module.o gnled-tokens-test.o gnled-glyphs-test.o gnled-parse-test.o \
		gnled-layout-test.o gnled-wiring-test.o gnled-frames-test.o \
		ge1604n-parse-test.o ge1604n-format-test.o ge1604n-levels-test.o \
		ge1604n-encode-test.o
