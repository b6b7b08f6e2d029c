# SPDX-License-Identifier: GPL-2.0
"""What the benchmarks of the displays and of the chain share."""

import re

from lab import Lab

# The kernel has no vector registers to use.
KERNEL_FLAGS = ["-O2", "-fno-tree-vectorize"]

missed = []


def row(what, figure, met=True, target=""):
    print(f"  {what:<34}{figure:<44}{target}{'' if met else '  MISSED'}")
    if not met:
        missed.append(what)


def memory(machine, bus, nodes, fill="", into="message"):
    """The bytes that one device takes, from the pages that many take."""
    def free():
        """With the caches, which looking at sysfs fills."""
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
