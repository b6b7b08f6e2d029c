# SPDX-License-Identifier: GPL-2.0
"""What the chip models have in common. None shares code with the drivers."""

from typing import NamedTuple

SLACK_NS = 0.01  # for rounding in floating point


class Frame(NamedTuple):
    start_ns: float
    end_ns: float
    data: bytes


class Model:
    """Takes levels on its pins, and notes each rule that they break."""

    PINS: tuple[str, ...] = ()

    def __init__(self) -> None:
        self.levels = dict.fromkeys(self.PINS, 0)
        self.powered = True
        self.frames: list[Frame] = []
        self.faults: list[str] = []
        # A recording from a real clock may be late but says nothing exact.
        self.timed = True

    @property
    def shown(self) -> bytes:
        """What its outputs light."""
        raise NotImplementedError

    def fault(self, ns: float, what: str) -> None:
        self.faults.append(f"{ns / 1e6:.6f} ms: {what}")

    def at_least(self, ns: float, what: str, since: float, least: int) -> None:
        if self.timed and ns - since < least - SLACK_NS:
            self.fault(ns, f"{what} is {ns - since:.0f} ns, "
                       f"under {least} ns")

    def set(self, ns: float, pin: str, level: int) -> None:
        raise NotImplementedError

    def forget(self) -> None:
        """Lose everything, as in a dip of the supply."""
        raise NotImplementedError

    def finish(self, ns: float) -> None:
        """The recording ends here, with the bus at rest."""
        raise NotImplementedError

    def supply(self, ns: float, on: bool) -> None:
        self.powered = on
        self.forget()
