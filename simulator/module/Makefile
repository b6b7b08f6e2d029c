# SPDX-License-Identifier: GPL-2.0

obj-m += gnsim.o
gnsim-y := gnsim-main.o gnsim-log.o gnsim-faults.o gnsim-gpio.o gnsim-spi.o gnsim-supply.o
gnsim-y += gnsim-overlay.o gnsim-trigger.o
gnsim-$(CONFIG_UML) += gnsim-host.o
