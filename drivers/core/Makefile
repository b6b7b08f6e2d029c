# SPDX-License-Identifier: GPL-2.0

obj-$(CONFIG_GNLED_CORE) += gnled-core.o
gnled-core-y := gnled-attributes.o gnled-node.o gnled-output.o gnled-tokens.o gnled-watchdog.o
