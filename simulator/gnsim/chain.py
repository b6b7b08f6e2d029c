# SPDX-License-Identifier: GPL-2.0
"""A chain of GE1604N, from its data input to its outputs."""

import math

from .model import SLACK_NS, Frame, Model

HIGH_NS = ((250, 350), (850, 950))
LOW_MIN_NS = (850, 250)
LOW_MAX_NS = 20_000
PERIOD_NS = 1200
LATCH_NS = 300_000


class GE1604N(Model):
    PINS = ("din",)

    def __init__(self, length: int) -> None:
        super().__init__()
        self.length = length
        self.rose = self.fell = -math.inf
        self.forget()

    def forget(self) -> None:
        self.outputs = bytearray(4 * self.length)
        # Each pulse since the last latch: its start and its width.
        self.pulses: list[tuple[float, float]] = []

    @property
    def shown(self) -> bytes:
        return bytes(self.outputs)

    def set(self, ns: float, pin: str, level: int) -> None:
        if not self.levels[pin]:
            if self.pulses and ns - self.fell >= LATCH_NS - SLACK_NS:
                self._latch()
            if level:
                self.rose = ns
        elif not level:
            self.fell = ns
            if self.powered:
                self.pulses.append((self.rose, ns - self.rose))
        self.levels[pin] = level

    def _bit(self, start: float, high: float, following: float | None) -> int:
        bit = int(high > 600)
        least, most = HIGH_NS[bit]
        if not least - SLACK_NS <= high <= most + SLACK_NS:
            self.fault(start, f"the pulse of a {bit} is {high:.0f} ns, "
                       f"outside {least} to {most} ns")
        if following is not None:
            self.at_least(following, f"the low of a {bit}", start + high,
                          LOW_MIN_NS[bit])
            self.at_least(following, "the period", start, PERIOD_NS)
            if (low := following - start - high) >= LOW_MAX_NS:
                self.fault(following, f"short latch: a low of {low:.0f} ns "
                           "is too long for a bit and under 300 us")
        return bit

    def _latch(self) -> None:
        pulses, self.pulses = self.pulses, []
        # A glitch or an idle high between two latches fills no chip.
        if len(pulses) == 1:
            return
        starts = [start for start, _ in pulses[1:]]
        bits = "".join("01"[self._bit(start, high, following)]
                       for (start, high), following
                       in zip(pulses, [*starts, None]))
        if len(bits) % 32:
            self.fault(self.fell, f"a frame has {len(bits)} bits, which is "
                       "not 32 for each chip")
        chips = len(bits) // 32
        data = int("0" + bits[:32 * chips], 2).to_bytes(4 * chips, "big")
        self.frames.append(Frame(pulses[0][0], self.fell, data))
        kept = data[:len(self.outputs)]
        self.outputs[:len(kept)] = kept

    def finish(self, ns: float) -> None:
        self.set(ns, "din", self.levels["din"])
        if len(self.pulses) > 1:
            self.fault(ns, "short latch: the last frame has none")
