# SPDX-License-Identifier: GPL-2.0
"""Measures the drivers' traffic, speed and memory, and the tool's processes.

The exit status is 1 if a figure misses its target.
"""

import sys

import chains
import displays
import processes
from figures import missed
from lab import Machine


def main():
    machine = Machine("quick")
    try:
        displays.measure(machine)
        chains.measure(machine)
    finally:
        machine.close()
    processes.measure()
    return bool(missed)


if __name__ == "__main__":
    sys.exit(main())
