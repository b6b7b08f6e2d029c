# SPDX-License-Identifier: GPL-2.0
# "make help" lists the targets. The kernel's build system reads Kbuild instead
# of this file.

VERSION := $(shell sed -n 's/^PACKAGE_VERSION="\(.*\)"/\1/p' dkms.conf)

# KERNEL_SRC is Yocto's name for KDIR. On the command line, it overrides a KDIR or
# a KVER in the environment.
ifeq ($(origin KERNEL_SRC),command line)
KDIR = $(KERNEL_SRC)
else ifneq ($(KVER),)
KDIR ?= /lib/modules/$(KVER)/build
else
KDIR ?= $(or $(KERNEL_SRC),/lib/modules/$(shell uname -r)/build)
endif

# A kernel that was built outside its source tree has its configuration in the
# output directory. Like the kernel, this accepts O= only on the command line, and
# takes a relative path to start at KDIR.
OUTPUT_GIVEN = $(if $(findstring command line,$(origin O)),$(O),$(KBUILD_OUTPUT))
KERNEL_OUTPUT = $(if $(filter /%,$(OUTPUT_GIVEN)),$(OUTPUT_GIVEN),$(KDIR)$(OUTPUT_GIVEN:%=/%))

# The kernel's make runs in KDIR, so it would install below KDIR if it got a relative path.
MODULE_ROOT = $(abspath $(patsubst ~/%,$(HOME)/%,$(INSTALL_MOD_PATH)))

PREFIX ?= /usr/local
UDEVDIR ?= /etc/udev/rules.d
SHARE = $(DESTDIR)$(PREFIX)/share/gnled
DOC = $(DESTDIR)$(PREFIX)/share/doc/gnled
MAN = $(DESTDIR)$(PREFIX)/share/man/man1
COMPLETIONS = $(DESTDIR)$(PREFIX)/share/bash-completion/completions
SOURCE = $(DESTDIR)/usr/src/gnled-$(VERSION)

RULES = 90-gnled.rules
# Versions up to 1.1.0 installed the rules under this name, so an upgrade deletes it.
FORMER_RULES = 60-gnled.rules

MODULE_FILES = Kbuild dkms.conf scripts/check-kernel \
	$(shell find drivers -name Makefile -o -name '*.[ch]' ! -name '*.mod.c')
TOOL_FILES = $(shell cd tools/gnled.d && find * -type f)
OVERLAYS = $(patsubst overlays/rpi/%.dts,build/%.dtbo,$(wildcard overlays/rpi/*.dts))

# The manual's links are relative to the source tree. These sed expressions adapt
# them to the installed layout, where all pages are in $(DOC) and the other files
# are in $(SHARE). The first two apply to the README's links.
INSTALLED_LINKS = \
	-e 's,]\(Documentation/,](,g' \
	-e 's,]\((examples|dt-bindings),](../\1,g' \
	-e 's,]\(\.\./README,](README,g' \
	-e 's,]\(\.\./(examples/|tools/)(boards|gnled\.d),](../../gnled/\2,g' \
	-e 's,]\(\.\./(examples|dt-bindings|overlays),](../../gnled/\1,g'

PYTHON = PYTHONPATH=simulator:tests/lib /usr/bin/python3 -B
PYTHON_PACKAGES = python3 python3-libfdt device-tree-compiler cpp
PYTEST = $(PYTHON) -m pytest -c tests/pytest.ini -q -n $(WORKERS) --dist loadgroup
WORKERS = 2
SOAK_MINUTES = 30

.PHONY: modules modules_install overlays clean help deb demo
.PHONY: install install-files install-tool uninstall
.PHONY: test check test-kernels test-busybox kunit soak test-packages bench

# The prerequisites keep the order of "make -j clean modules modules_install".
modules: $(filter clean,$(MAKECMDGOALS))
	@scripts/check-kernel "$(KERNEL_OUTPUT)"
	$(MAKE) -C "$(KDIR)" M="$(CURDIR)" modules

# This target builds nothing by itself, because it often runs as root, or without
# the compiler's variables. MODLIB comes from a build system that runs depmod later.
modules_install: $(filter clean modules,$(MAKECMDGOALS))
	$(if $(word 2,$(MODULE_ROOT)),$(error the kernel cannot install to a path with a space))
	@scripts/check-kernel "$(KERNEL_OUTPUT)"
	@test -e drivers/core/gnled-core.ko || \
		{ echo "gnled: the modules are not built: run 'make modules' first" >&2; exit 1; }
	$(MAKE) -C "$(KDIR)" M="$(CURDIR)" INSTALL_MOD_PATH="$(MODULE_ROOT)" modules_install
	$(if $(MODLIB),,@scripts/index-modules "$(KERNEL_OUTPUT)" "$(MODULE_ROOT)")

overlays: $(OVERLAYS)

build/%.dtbo: overlays/rpi/%.dts
	@mkdir -p build
	dtc -q -@ -I dts -O dtb -o $@ $<

clean:
	rm -rf build Module.symvers modules.order .*.cmd .module-common.o
	find drivers kunit -type f \( -name '*.o' -o -name '*.ko' -o -name '*.mod' \
		-o -name '*.mod.c' -o -name '.*.cmd' -o -name '.*.o.d' -o -name modules.order \
		-o -name '*.dtbo' -o -name '*.dtbo.S' -o -name '.*.dtbo.*.tmp' \) -delete

help:
	@echo 'make                  Build the modules. KDIR=DIR or KERNEL_SRC=DIR selects another kernel.'
	@echo 'make modules          The same. For a cross build, also set ARCH and CROSS_COMPILE.'
	@echo 'make modules_install  Copy the built modules, without DKMS, below INSTALL_MOD_PATH=DIR.'
	@echo 'make install-tool     Copy only the gnled command and its udev rule below DESTDIR=DIR.'
	@echo 'make install          Install with DKMS, as root. KVER=RELEASE selects another kernel.'
	@echo 'make uninstall        Remove everything, including the lines in the boot file.'
	@echo 'make overlays         Compile the Raspberry Pi overlays into build/.'
	@echo 'make deb              Build a Debian package in build/.'
	@echo 'make demo             Run the three drivers in the simulator.'
	@echo 'make check            Run the quick tests and the linters, before each commit.'
	@echo 'make test             Run the full test suite. ARGS="..." is passed to pytest.'
	@echo 'make test-kernels     Build for and boot each Debian kernel from 5.10 to the newest.'
	@echo 'make test-busybox     Run every test of the gnled tool under BusyBox.'
	@echo 'make kunit            Run the KUnit suites with kunit.py, and print their coverage.'
	@echo 'make soak             Run the random tests and the leak checks for SOAK_MINUTES=30.'
	@echo 'make bench            Measure speed and memory use.'

# With DESTDIR, the files are only copied and DKMS does not run. That is what a
# package or a system image needs.
install:
ifeq ($(DESTDIR),)
	@scripts/install prepare "$(KVER)" "$(VERSION)"
endif
	@$(MAKE) -s install-files
ifeq ($(DESTDIR),)
	@scripts/install finish "$(KVER)" "$(VERSION)"
endif

# The tool loads every script in gnled.d, so the scripts of an earlier version must go.
install-tool:
	install -D tools/gnled "$(DESTDIR)$(PREFIX)/bin/gnled"
	rm -rf "$(SHARE)/gnled.d"
	for file in $(TOOL_FILES); do \
		install -D -m 644 tools/gnled.d/$$file "$(SHARE)/gnled.d/$$file" || exit; done
	for file in dt-bindings/*/*.yaml; do install -D -m 644 $$file "$(SHARE)/$$file" || exit; done
	install -t "$(SHARE)" scripts/check-kernel
	install -D -m 644 -t "$(SHARE)/overlays/rpi" overlays/rpi/*
	install -D -m 644 -t "$(SHARE)/overlays/beaglebone" overlays/beaglebone/*
	install -D -m 644 -t "$(SHARE)/boards" examples/boards/*
	install -D -m 644 -t "$(DESTDIR)$(UDEVDIR)" udev/$(RULES)
	sed -i 's|/usr/local/bin/gnled|$(PREFIX)/bin/gnled|' "$(DESTDIR)$(UDEVDIR)/$(RULES)"
	rm -f "$(DESTDIR)$(UDEVDIR)/$(FORMER_RULES)"

# The manual links to the ABI files in ABI/testing. They are also installed directly
# in $(DOC), so that the paths of earlier releases stay valid.
install-files:
	rm -rf "$(SHARE)" "$(DOC)"
	@$(MAKE) --no-print-directory install-tool
	install -m 644 -t "$(SHARE)" scripts/target.sh
	install -D -t "$(SHARE)/examples" examples/*.sh examples/*.py
	install -m 644 -t "$(SHARE)/examples" examples/*.service
	install -D -m 644 -t "$(DOC)" README.md Documentation/*.md Documentation/*.svg \
		Documentation/*.png Documentation/ABI/testing/*
	install -D -m 644 -t "$(DOC)/ABI/testing" Documentation/ABI/testing/*
	sed -i -E $(INSTALLED_LINKS) "$(DOC)"/*.md
	install -D -m 644 tools/gnled.bash "$(COMPLETIONS)/gnled"
	install -D -m 644 -t "$(MAN)" Documentation/gnled.1
	sed -i 's|/usr/local/share/|$(PREFIX)/share/|' "$(MAN)/gnled.1"
	for file in $(MODULE_FILES); do install -D -m 644 $$file "$(SOURCE)/$$file" || exit; done
	chmod 755 "$(SOURCE)/scripts/check-kernel"

uninstall:
ifeq ($(DESTDIR),)
	@scripts/install remove
else
	rm -rf "$(SOURCE)"
endif
	rm -rf "$(SHARE)" "$(DOC)"
	rm -f "$(DESTDIR)$(PREFIX)/bin/gnled" "$(MAN)/gnled.1" "$(COMPLETIONS)/gnled"
	rm -f "$(DESTDIR)$(UDEVDIR)/$(RULES)" "$(DESTDIR)$(UDEVDIR)/$(FORMER_RULES)"
	rmdir --ignore-fail-on-non-empty "$(MAN)" "$(DESTDIR)$(PREFIX)/share/doc" \
		"$(COMPLETIONS)" "$(DESTDIR)$(PREFIX)/share/bash-completion" 2>/dev/null || :

deb:
	@scripts/need-packages build-essential debhelper dh-dkms
	rm -rf build/deb
	mkdir -p build/deb/gnled
	cp -R Makefile Kbuild dkms.conf README.md Documentation debian drivers dt-bindings \
		examples overlays scripts tools udev build/deb/gnled
	cd build/deb/gnled && env -u MAKEFLAGS dpkg-buildpackage -b -us -uc
	mv build/deb/*.deb build
	rm -rf build/deb

demo:
	@tools/gnled-sim run examples/boards/demo.dts examples/demo.sh

# A third pytest worker keeps two cores busy while another worker waits for a
# download or a build.
test test-kernels: WORKERS = 3
test: test-packages
	@$(PYTEST) -m 'not kernels' $(or $(ARGS),tests)

check: test-packages
	@$(PYTEST) tests/system tests/build/test_lint.py tests/build/test_design.py \
		tests/build/test_manual.py

test-kernels: test-packages
	@$(PYTEST) -m kernels $(or $(ARGS),tests/build)

kunit: test-packages
	@$(PYTHON) tests/lib/kunit_suites.py

soak: test-packages
	@$(PYTEST) --soak=$(SOAK_MINUTES) tests/system tests/stress tests/tool $(ARGS)

test-busybox: test-packages
	@$(PYTEST) --all-shells -m second_shell $(or $(ARGS),tests/tool)

test-packages:
	@scripts/check-host
	@scripts/need-packages $(PYTHON_PACKAGES) python3-pytest python3-pytest-xdist

bench: test-packages
	@$(PYTHON) tests/bench/bench.py
