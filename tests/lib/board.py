# SPDX-License-Identifier: GPL-2.0
"""A fake board that can be rebooted, for testing the gnled tool.

A Board adds the running system to a Card. On a reboot it applies the overlays
that the boot file names, as the boot loader would, and creates the files in
/sys and /proc that the kernel and the drivers would create. No kernel runs.
"""

import os
import re
import shutil
import time

import trees
import u_boot

LOADED_OVERLAYS = '/ { chosen { overlays { BB-ADC-00A0 = "today"; }; }; };'
VCGENCMD = """#!/bin/sh
case $1 in
get_config) grep "^$2=" "$0.state" || echo "$2 is unknown" ;;
get_throttled) grep ^throttled= "$0.state" ;;
esac
"""


def pi_4_settings(text, has_freq_fixed):
    """Return the core clock settings that a Pi 4 would use for a config.txt.

    Include directives are not followed. `has_freq_fixed` says whether the
    firmware supports core_freq_fixed.
    """
    settings, applies = {"core_freq": "500", "core_freq_min": "200"}, True
    for line in text.splitlines():
        name, _, value = line.partition("=")
        if line.startswith("["):
            applies = line in ("[all]", "[pi4]")
        elif applies and (name in settings
                          or (name == "core_freq_fixed" and has_freq_fixed)):
            settings[name] = value
    return settings


class Board:
    """A board of the given `kind`: "pi", "bone" or "k3".

    Every gnled node in the loaded tree appears as bound to its driver.
    """

    def __init__(self, card, kind):
        self.card, self.kind, self.root = card, kind, card.root
        self.ignores_overlays, self.has_freq_fixed = False, True
        self.throttled, self.slow_frames = 0, 0
        getattr(card, kind)()
        self.base = card.blob
        for directory in ("run", "proc", "bin"):
            (self.root / directory).mkdir()
        self.vcgencmd = self.root / "bin/vcgencmd"
        self.vcgencmd.write_text(VCGENCMD)
        self.vcgencmd.chmod(0o755)
        self.start(self.base)

    def load(self):
        """Return the device tree that the boot loader would pass to Linux."""
        overriding_uenv = self.root / "uEnv.txt"
        if self.ignores_overlays or overriding_uenv.exists():
            return self.base
        if self.kind == "pi":
            return trees.merged(self.base, trees.pi_overlays(self.card.file))
        if self.kind == "k3":
            return u_boot.boot(self.card.file.parents[1], self.base)
        settings = dict(re.findall(r"^(\w+)=(.*)", self.card.text, re.M))
        if not settings.get("enable_uboot_overlays"):
            return self.base
        paths = [self.root / value[1:] for value in settings.values()
                 if value.startswith("/lib/")]
        return trees.merged(
            trees.stand_in("beaglebone", LOADED_OVERLAYS, "CELLS=2"),
            [path.read_bytes() for path in paths if path.exists()])

    def reboot(self):
        self.start(self.load())

    def start(self, blob):
        """Recreate /sys, /run and /proc/stat for a boot with this tree."""
        shutil.rmtree(self.root / "sys")
        shutil.rmtree(self.root / "run")
        (self.root / "run").mkdir()
        now = int(time.time())
        os.utime(self.card.file, (now - 100, now - 100))
        (self.root / "proc/stat").write_text(f"btime {now - 50}\n")

        self.card.boot(blob)
        for label in (self.root / "sys/firmware").rglob("label"):
            self.bind(label.parent, label.read_text().rstrip("\0"))
        settings = pi_4_settings(self.card.text, self.has_freq_fixed)
        self.vcgencmd.with_suffix(".state").write_text(
            f"throttled={self.throttled:#x}\n" + "".join(
                f"{name}={value}\n" for name, value in settings.items()))

    def bind(self, node, label):
        """Create the sysfs files of a device that is bound to its driver."""
        chip = (node / "compatible").read_text().rstrip("\0").split(",")[1]
        bus = self.root / "sys/bus" / ("spi" if chip == "ge1604n"
                                       else "platform")
        device, led = (bus / "devices" / f"gnled-{label}",
                       self.root / "sys/class/leds" / label)
        for directory in (device, led, bus / "drivers" / chip,
                          self.root / "sys/module" / chip):
            directory.mkdir(parents=True, exist_ok=True)
        (device / "of_node").symlink_to(node)
        (device / "driver").symlink_to(bus / "drivers" / chip)
        (led / "device").symlink_to(device)
        (led / "brightness").write_text("8\n")
        if chip == "ge1604n":
            (led / "slow_frames").write_text(f"{self.slow_frames}\n")
