# SPDX-License-Identifier: GPL-2.0
"""Helpers that the display and chain benchmarks share."""

import re

from lab import Lab

# Kernel code cannot use vector registers, so the benchmarks must not either.
KERNEL_FLAGS = ["-O2", "-fno-tree-vectorize"]

# The names of the rows that missed their target.
missed = []


def row(what, figure, met=True, target=""):
    """Print one result, and record it in `missed` unless `met` is true."""
    print(f"  {what:<34}{figure:<44}{target}{'' if met else '  MISSED'}")
    if not met:
        missed.append(what)


def memory(machine, bus, nodes, fill="", into="message"):
    """Return the memory that one device uses, in bytes.

    Bind all `nodes` in a new guest and divide the decrease in free memory by
    their number. If `fill` is given, write it to the attribute `into` of each
    device.
    """
    def free():
        """Return the free bytes.

        Reclaimable caches count as free, because accessing sysfs fills them.
        """
        text = lab.guest.read("/proc/zoneinfo").decode()
        return 4096 * sum(map(int, re.findall(
            r"(?:pages free|count:|nr_slab_reclaimable) +(\d+)", text)))

    machine.close()
    lab = Lab(machine)
    lab.guest.write(f"/sys/bus/{bus}/drivers_autoprobe", 0)
    devices = lab.plug("".join(nodes))
    lab.wait(1)
    before = free()
    for device in devices:
        device.bind()
        if fill:
            device.write(into, fill)
    lab.wait(0.1)
    return (before - free()) / len(nodes)
