# SPDX-License-Identifier: GPL-2.0
"""Decode QEMU's trace of register writes into a Raspberry Pi's pin activity.

This lets the chip models check the output of the kernel's real GPIO and SPI
drivers on an emulated Raspberry Pi.
"""

import re

from gnsim import wire

WRITE = re.compile(r"addr 0x(?:3f|fe)(20[04])0([0-9a-f]{2}) value (0x\w+)")
GPIO, SPI = "200", "204"
SET, CLEAR = 0x1C, 0x28
CONTROL, FIFO, DIVIDER = 0, 4, 8
ACTIVE = 1 << 7


def writes(path):
    """Return (block, offset, value) for each GPIO or SPI register write."""
    with open(path) as log:
        return [(found[1], int(found[2], 16), int(found[3], 16))
                for found in map(WRITE.search, log) if found]


def levels(log):
    """Yield (pin, level) for each change of an output among GPIO 0 to 29."""
    latch, outputs, shown = 0, set(), {}
    for block, offset, value in log:
        if block != GPIO:
            continue
        if offset == SET:
            latch |= value
        elif offset == CLEAR:
            latch &= ~value
        elif offset < 12:
            pins = range(offset // 4 * 10, offset // 4 * 10 + 10)
            outputs = outputs - set(pins) | {
                pin for pin in pins if value >> 3 * (pin % 10) & 7 == 1}
        for pin in outputs:
            if shown.get(pin) != latch >> pin & 1:
                shown[pin] = latch >> pin & 1
                yield pin, shown[pin]


def transfers(log, core_hz):
    """Yield a wire.Record for each SPI transfer.

    A transfer consists of the bytes that were written to the FIFO while the
    controller was active.
    """
    data, divider = bytearray(), 0
    for block, offset, value in log:
        if (block, offset) == (SPI, DIVIDER):
            divider = value
        elif (block, offset) == (SPI, FIFO):
            data.append(value)
        elif (block, offset) == (SPI, CONTROL) and data and not value & ACTIVE:
            yield wire.Record(0, wire.SPI, 0, 0, len(data),
                              1e9 * divider / core_hz, bytes(data))
            data.clear()
