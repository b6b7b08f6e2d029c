# SPDX-License-Identifier: GPL-2.0
"""Measures traffic, speed and memory. Fails if a figure misses its target."""

import sys

import chains
import displays
from figures import missed
from lab import Machine


def main():
    machine = Machine("quick")
    try:
        displays.measure(machine)
        chains.measure(machine)
    finally:
        machine.close()
    return bool(missed)


if __name__ == "__main__":
    sys.exit(main())
