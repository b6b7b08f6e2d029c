# SPDX-License-Identifier: GPL-2.0
"""Models of the GN1640 and GN6932 display controllers.

A model follows the levels on the chip's pins, checks them against the
datasheet's timing and framing rules, and applies the decoded commands to its
display RAM.
"""

import math

from .model import Frame, Model

# The duty cycle of each brightness level, in sixteenths.
DUTIES = (1, 2, 4, 10, 11, 12, 13, 14)
# Display RAM is undefined at power-on, so the model starts with these bytes.
POWER_ON_RAM = bytes.fromhex("a5 3c 99 e7 18 5a c3 66 81 7e 24 db 42 bd 0f f0")


class Display(Model):
    """The bit timing and the commands, which are the same for both chips.

    A subclass defines how a frame starts and ends.
    """

    def __init__(self) -> None:
        super().__init__()
        self.last_change_ns = dict.fromkeys(self.PINS, -math.inf)
        self.last_rise_ns = -math.inf
        self.frame_start_ns = 0.0
        self.reset()

    def reset(self) -> None:
        self.ram = bytearray(POWER_ON_RAM)
        self.unwritten = set(range(16))
        self.on = False
        self.level = 0
        self.auto_increment: bool | None = None
        self.address = 0
        self.frame: bytearray | None = None
        self.bits: list[int] = []

    @property
    def shown(self) -> bytes:
        return bytes(self.ram) if self.on else bytes(16)

    def supply(self, ns: float, on: bool) -> None:
        if not on and any(self.levels.values()):
            self.fault(ns, "an input is high with the supply off")
        super().supply(ns, on)

    def set(self, ns: float, pin: str, level: int) -> None:
        if self.levels[pin] == level:
            return
        self.levels[pin] = level
        if not self.powered:
            if level:
                self.fault(ns, "an input is high with the supply off")
        elif pin == "clk":
            self._clock(ns, level)
        else:
            if pin == "data" and self.frame is not None:
                self.check_minimum(ns, "data hold", self.last_rise_ns, 100)
            self._framing(ns, pin, level)
        self.last_change_ns[pin] = ns

    def _framing(self, ns: float, pin: str, level: int) -> None:
        """Handle a change on a pin other than CLK."""
        raise NotImplementedError

    def _clock(self, ns: float, level: int) -> None:
        if self.frame is None:
            return
        self.check_minimum(ns, "clock low" if level else "clock high",
                           self.last_change_ns["clk"], 400)
        if not level:
            return
        self.check_minimum(ns, "clock period", self.last_rise_ns, 1000)
        self.check_minimum(ns, "data set-up", self.last_change_ns["data"], 100)
        self.last_rise_ns = ns
        self.bits.append(self.levels["data"])
        if len(self.bits) == 8:
            self.frame.append(sum(b << n for n, b in enumerate(self.bits)))
            self.bits = []
            self._byte(ns, self.frame)

    def _open(self, ns: float) -> None:
        self.frame, self.bits, self.frame_start_ns = bytearray(), [], ns

    def _close(self, ns: float, spare_bits: int) -> None:
        """End the frame, allowing `spare_bits` bits after its last byte."""
        if self.frame:
            self.frames.append(
                Frame(self.frame_start_ns, ns, bytes(self.frame)))
        if self.frame is not None and len(self.bits) > spare_bits:
            self.fault(ns, f"a byte is cut short after {len(self.bits)} bits")
        self.frame, self.bits = None, []

    def _byte(self, ns: float, frame: bytearray) -> None:
        """Apply the byte that has just been appended to `frame`."""
        command, byte = frame[0], frame[-1]
        if len(frame) == 1:
            self._command(ns, command)
        elif command >> 6 != 3:
            self.fault(ns, f"data follows command {command:02x}")
        elif self.address > 15:
            self.fault(ns, "a write goes past address 15")
        else:
            if self.auto_increment is None:
                self.fault(ns, "RAM is written before a data mode is set")
            self.ram[self.address] = byte
            self.unwritten.discard(self.address)
            self.address += bool(self.auto_increment)

    def _command(self, ns: float, command: int) -> None:
        if command in (0x40, 0x44):
            self.auto_increment = command == 0x40
        elif command >> 4 == 0xC:
            self.address = command & 15
        elif command >> 4 == 0x8:
            self.on, self.level = bool(command & 8), command & 7
            if self.on and self.unwritten:
                self.fault(ns, "the display is on before all RAM is written")
        else:
            self.fault(ns, f"{command:02x} is not a command, or it sets a "
                       "test or reserved bit")

    def finish(self, ns: float) -> None:
        if self.frame or self.bits:
            self.fault(ns, "missing stop: the last frame never ends")


class GN1640(Display):
    """While CLK is high, DATA falls to start a frame and rises to end it."""

    PINS = ("clk", "data")

    def _framing(self, ns: float, pin: str, level: int) -> None:
        if not self.levels["clk"]:
            if self.frame is not None:
                self.check_minimum(ns, "CLK fall to data change",
                                   self.last_change_ns["clk"], 1)
        elif level:
            # The stop condition needs one extra clock pulse.
            self._close(ns, spare_bits=1)
        else:
            if self.frame or self.bits:
                self.fault(ns, "missing stop: a frame starts within another")
            self._open(ns)


class GN6932(Display):
    """STB falls to start a frame and rises to end it."""

    PINS = ("clk", "data", "stb")

    def _framing(self, ns: float, pin: str, level: int) -> None:
        if pin == "data":
            if self.frame is not None and self.levels["clk"]:
                self.fault(ns, "data changes while CLK is high")
        elif level:
            if self.frame is not None:
                self.check_minimum(ns, "last clock to strobe",
                                   self.last_rise_ns, 1000)
            self._close(ns, spare_bits=0)
        else:
            self.check_minimum(ns, "strobe high",
                               self.last_change_ns["stb"], 1000)
            self._open(ns)
