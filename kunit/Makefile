# SPDX-License-Identifier: GPL-2.0
# Each suite includes the sources it tests, so the drivers export nothing for it.

obj-$(CONFIG_GNLED_KUNIT_TEST) += gnled-text-test.o gnled-frames-test.o gnled-encode-test.o
