# SPDX-License-Identifier: GPL-2.0
"""Parse the recorder's wire log, and convert SPI transfers to MOSI edges.

The structures and constants here must match simulator/module/gnsim.h, which
also describes them.
"""

import enum
import re
import struct
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from .host import SimError

HEADER = struct.Struct("<QBBHI")
CLOCK = struct.Struct("<III")

GPIO, SPI, SUPPLY, RELEASE, LOST = range(5)


class Flag(enum.IntFlag):
    IRQS_OFF = 1
    NOT_DMA = 2
    SPLIT = 4
    PIO = 8
    LOW_GAPS = 16


class Record(NamedTuple):
    """One event: a GPIO change, an SPI transfer or a change of a supply.

    `bit_ns`, `data` and `pause_ns` are set only for an SPI transfer.
    """

    ns: int
    kind: int
    flags: int
    id: int
    value: int
    bit_ns: float = 0
    data: bytes = b""
    pause_ns: float = 0


class Log:
    """Split the log's bytes into records. A read may end inside a record."""

    def __init__(self) -> None:
        self._rest = b""

    def feed(self, more: bytes) -> list[Record]:
        data, at, records = self._rest + more, 0, []
        while at + HEADER.size <= len(data):
            record = Record(*HEADER.unpack_from(data, at))
            end = at + HEADER.size
            if record.kind == LOST:
                raise SimError("the recorder's log overflowed")
            if record.kind == SPI:
                start = end + CLOCK.size
                end = start + record.value
                if end > len(data):
                    break
                parent_hz, divider, pause_ns = CLOCK.unpack_from(
                    data, at + HEADER.size)
                record = record._replace(
                    bit_ns=1e9 * divider / parent_hz, data=data[start:end],
                    pause_ns=pause_ns)
            records.append(record)
            at = end
        self._rest = data[at:]
        return records


@dataclass
class Mosi:
    """The data output of an SPI controller, with the quirks of real hardware.

    The output may be high while idle, glitch high for `glitch_ns` at the start
    of a transfer, and pause between bytes.
    """

    idles_high: bool = False
    glitch_ns: float = 0
    pause_ns: float = 0  # added to the transfer's own pause after each byte
    end_ns: float = 0

    def edges(self, transfer: Record,
              inverted: bool = False) -> Iterator[tuple[float, int]]:
        """Yield the (time, level) pairs that the chip sees for a transfer.

        With `inverted`, the level shifter in front of the chip inverts the
        signal. The last pair is the idle level.
        """
        start = max(transfer.ns, self.end_ns + 1)
        pause_ns = self.pause_ns + transfer.pause_ns

        # The line keeps its level in the pause after a byte, unless the
        # controller drives it low. That pause then counts as a ninth bit.
        gap = "0" if transfer.flags & Flag.LOW_GAPS else ""
        bits = "".join([f"{byte:08b}{gap}" for byte in transfer.data])
        byte_ns = 8 * transfer.bit_ns + pause_ns

        def time(index: int) -> float:
            byte, bit = divmod(index, 8 + len(gap))
            return start + byte * byte_ns + bit * transfer.bit_ns

        if self.glitch_ns:
            yield start, 1
        yield start + self.glitch_ns, 0
        for pulse in re.finditer("0+" if inverted else "1+", bits):
            yield time(pulse.start()), 1
            yield time(pulse.end()), 0
        self.end_ns = time(len(bits))
        yield self.end_ns, int(self.idles_high != inverted)
