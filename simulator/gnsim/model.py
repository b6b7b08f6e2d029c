# SPDX-License-Identifier: GPL-2.0
"""The base class of the chip models.

The models are written from the datasheets and share no code with the drivers,
so that a mistake in a driver is not repeated in the model that checks it.
"""

from typing import NamedTuple

TOLERANCE_NS = 0.01  # tolerance for floating-point rounding errors


class Frame(NamedTuple):
    """The bytes of one frame that a chip received, with its start and end."""

    start_ns: float
    end_ns: float
    data: bytes


class Model:
    """A chip that follows the levels on its pins.

    It appends each decoded frame to `frames`, and a message for each violation
    of the datasheet's rules to `faults`. All times are in nanoseconds.
    """

    PINS: tuple[str, ...] = ()

    def __init__(self) -> None:
        self.levels = dict.fromkeys(self.PINS, 0)
        self.powered = True
        self.frames: list[Frame] = []
        self.faults: list[str] = []
        # Set this to False to skip the checks of minimum times. That is needed
        # for a guest that runs in real time instead of virtual time, whose
        # timestamps may be late and are not exact.
        self.timed = True

    @property
    def shown(self) -> bytes:
        """The state of the LED outputs: display RAM bits or output levels."""
        raise NotImplementedError

    def fault(self, ns: float, what: str) -> None:
        """Record that a rule was violated at time `ns`."""
        self.faults.append(f"{ns / 1e6:.6f} ms: {what}")

    def check_minimum(self, ns: float, what: str, since: float,
                      minimum: int) -> None:
        """Record a fault if `ns` is less than `minimum` ns after `since`."""
        if self.timed and ns - since < minimum - TOLERANCE_NS:
            self.fault(ns, f"{what} is {ns - since:.0f} ns, "
                       f"below the minimum of {minimum} ns")

    def set(self, ns: float, pin: str, level: int) -> None:
        """Apply `level` to `pin` at time `ns`."""
        raise NotImplementedError

    def reset(self) -> None:
        """Return to the power-on state, as after a brownout."""
        raise NotImplementedError

    def finish(self, ns: float) -> None:
        """End the recording. The bus must be idle at this point."""
        raise NotImplementedError

    def supply(self, ns: float, on: bool) -> None:
        """Switch the power supply on or off. The chip loses its state."""
        self.powered = on
        self.reset()
