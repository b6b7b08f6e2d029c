# SPDX-License-Identifier: GPL-2.0
"""The gnled simulator: run the drivers in a real kernel without hardware.

A guest kernel loads the drivers and the recorder, a kernel module
(simulator/module) that provides GPIO chips, SPI controllers and a power
supply, and logs every signal. On the host, a model of each chip decodes the
log, checks the chip's timing and framing rules, and works out which LEDs are
lit.

The modules, in the order in which the data flows:

- kernel, tree: build the guest kernel and its device tree.
- guest: boots the guest and makes system calls in it.
- wire: parses the recorder's log.
- model, display, chain: the chip models.
- rig: connects the guest's signals to the models. Start reading here.
- panel, scene, image, live: draw what the LEDs show.
- vcd: reads and writes logic analyser files.
- host: helpers for the cache, Debian packages and child processes.
"""
