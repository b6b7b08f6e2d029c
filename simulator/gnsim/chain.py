# SPDX-License-Identifier: GPL-2.0
"""A model of a chain of GE1604N chips.

The model measures the pulses on the data input, checks them against the
datasheet's timing, and decodes them into the four output levels of each chip.
A frame takes effect at the latch, which is a low level of at least 300 us.
"""

import math

from .model import TOLERANCE_NS, Frame, Model

# The datasheet's limits. HIGH_NS (minimum, maximum) and LOW_MIN_NS are indexed
# by the value of the bit.
HIGH_NS = ((250, 350), (850, 950))
LOW_MIN_NS = (850, 250)
LOW_MAX_NS = 20_000
PERIOD_NS = 1200
LATCH_NS = 300_000


class GE1604N(Model):
    """A chain of `length` chips. `outputs` has four levels for each chip."""

    PINS = ("din",)

    def __init__(self, length: int) -> None:
        super().__init__()
        self.length = length
        self.last_rise_ns = self.last_fall_ns = -math.inf
        self.reset()

    def reset(self) -> None:
        self.outputs = bytearray(4 * self.length)
        # The start time and the width of each pulse since the last latch.
        self.pulses: list[tuple[float, float]] = []

    @property
    def shown(self) -> bytes:
        return bytes(self.outputs)

    def set(self, ns: float, pin: str, level: int) -> None:
        if not self.levels[pin]:
            if (self.pulses
                    and ns - self.last_fall_ns >= LATCH_NS - TOLERANCE_NS):
                self._latch()
            if level:
                self.last_rise_ns = ns
        elif not level:
            self.last_fall_ns = ns
            if self.powered:
                self.pulses.append((self.last_rise_ns, ns - self.last_rise_ns))
        self.levels[pin] = level

    def _bit(self, start: float, high: float, following: float | None) -> int:
        """Decode one pulse and check its timing.

        `following` is the start of the next pulse, or None for the last pulse.
        """
        bit = int(high > 600)
        minimum, maximum = HIGH_NS[bit]
        if not minimum - TOLERANCE_NS <= high <= maximum + TOLERANCE_NS:
            self.fault(start, f"the pulse of a {bit} is {high:.0f} ns, "
                       f"outside {minimum} to {maximum} ns")
        if following is not None:
            self.check_minimum(following, f"the low time of a {bit}",
                               start + high, LOW_MIN_NS[bit])
            self.check_minimum(following, "the period", start, PERIOD_NS)
            if (low := following - start - high) >= LOW_MAX_NS:
                self.fault(following, f"short latch: a low time of {low:.0f} "
                           "ns is too long for a bit, but a latch needs "
                           "300 us")
        return bit

    def _latch(self) -> None:
        """Decode the pulses since the last latch and update the outputs."""
        pulses, self.pulses = self.pulses, []
        # A single pulse between two latches is a glitch or a high idle level.
        # It is harmless, because a chip needs 32 bits.
        if len(pulses) == 1:
            return
        starts = [start for start, _ in pulses[1:]]
        bits = "".join("01"[self._bit(start, high, following)]
                       for (start, high), following
                       in zip(pulses, [*starts, None]))
        if len(bits) % 32:
            self.fault(self.last_fall_ns, f"a frame has {len(bits)} bits, "
                       "which is not a multiple of 32")
        chips = len(bits) // 32
        data = int("0" + bits[:32 * chips], 2).to_bytes(4 * chips, "big")
        self.frames.append(Frame(pulses[0][0], self.last_fall_ns, data))
        kept = data[:len(self.outputs)]
        self.outputs[:len(kept)] = kept

    def finish(self, ns: float) -> None:
        self.set(ns, "din", self.levels["din"])
        if len(self.pulses) > 1:
            self.fault(ns, "short latch: no latch follows the last frame")
