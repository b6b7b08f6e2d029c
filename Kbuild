# SPDX-License-Identifier: GPL-2.0

# An out-of-tree build does not read our Kconfig file, so enable every module that
# the kernel's configuration supports.
ifdef KBUILD_EXTMOD
ifndef CONFIG_LEDS_CLASS
$(error gnled needs a kernel with CONFIG_LEDS_CLASS)
endif
export CONFIG_GNLED_CORE := m
ifdef CONFIG_GPIOLIB
export CONFIG_GNLED_DISPLAY := m
export CONFIG_GN1640 := m
export CONFIG_GN6932 := m
else
$(warning not building gn1640 and gn6932: this kernel lacks CONFIG_GPIOLIB)
endif
# Without the multicolor class, its registration function is a stub that reports
# success. The chain driver would then load, but its multicolor LEDs would not exist.
ifndef CONFIG_LEDS_CLASS_MULTICOLOR
$(warning not building ge1604n: this kernel lacks CONFIG_LEDS_CLASS_MULTICOLOR)
else ifndef CONFIG_SPI_MASTER
$(warning not building ge1604n: this kernel lacks CONFIG_SPI_MASTER)
else
export CONFIG_LEDS_GE1604N := m
endif
ifdef GNLED_SIM
export CONFIG_GNLED_KUNIT_TEST := $(if $(CONFIG_KUNIT),m)
obj-m += simulator/module/
endif
ifneq ($(CONFIG_GNLED_KUNIT_TEST),)
$(foreach option,KUNIT OF_OVERLAY PRINTK REGULATOR GPIOLIB SPI_MASTER LEDS_CLASS_MULTICOLOR,\
	$(if $(CONFIG_$(option)),,$(error the KUnit suites need a kernel with CONFIG_$(option))))
endif
endif

obj-$(CONFIG_GNLED_CORE)	+= drivers/core/
obj-$(CONFIG_GNLED_DISPLAY)	+= drivers/auxdisplay/
obj-$(CONFIG_LEDS_GE1604N)	+= drivers/leds/
obj-$(CONFIG_GNLED_KUNIT_TEST)	+= kunit/
