# SPDX-License-Identifier: GPL-2.0
"""Test that the chip models accept valid signals and report each violation."""

import pytest

from gnsim import wire
from gnsim.chain import GE1604N
from gnsim.display import GN1640, GN6932
from gnsim.host import SimError
from gnsim.rig import Chip
from gnsim.tree import Node

SETUP = [b"\x40", b"\xc0" + bytes(range(16))]


class Driver:
    """Bit-bangs a display model, by default with the minimum legal times."""

    def __init__(self, kind, low=400, high=600, setup=100, hold=None,
                 strobe=1000, stop=True):
        self.model, self.ns = kind(), 0
        self.model.levels = dict.fromkeys(kind.PINS, 1)
        self.low, self.high, self.setup, self.hold = low, high, setup, hold
        self.strobe, self.stop = strobe, stop

    def set(self, after, pin, level):
        self.ns += after
        self.model.set(self.ns, pin, level)

    def bit(self, level):
        self.set(self.high, "clk", 0)
        self.set(self.low - self.setup, "data", level)
        self.set(self.setup, "clk", 1)

    def send(self, *frames, cut=0):
        """Send frames, each `cut` bits short. Return the model's faults."""
        for frame in frames:
            if "stb" in self.model.PINS:
                self.set(self.strobe, "stb", 0)
            else:
                self.set(500, "data", 0)
            for n in range(8 * len(frame) - cut):
                self.bit(frame[n // 8] >> n % 8 & 1)
            if "stb" in self.model.PINS:
                self.set(self.strobe, "stb", int(self.stop))
                continue
            if self.stop:
                self.bit(0)
            self.set(self.hold or 100, "data", 1)
        self.model.finish(self.ns)
        return "\n".join(self.model.faults)


@pytest.mark.parametrize("kind", [GN1640, GN6932])
def test_valid_display_frames_are_decoded(kind):
    driver = Driver(kind)
    assert driver.send(*SETUP, b"\x44", b"\xc3\xaa\xbb", b"\x8a") == ""
    assert driver.model.shown == b"\0\1\2\xbb" + bytes(range(4, 16))
    assert driver.model.level == 2


@pytest.mark.parametrize("kind", [GN1640, GN6932])
@pytest.mark.parametrize("timing, frames, fault", [
    ({"low": 399, "high": 601}, SETUP, "clock low is 399 ns"),
    ({"low": 601, "high": 399}, SETUP, "clock high is 399 ns"),
    ({"high": 599}, SETUP, "clock period is 999 ns"),
    ({"setup": 99}, SETUP, "data set-up is 99 ns"),
    ({"stop": False}, [b"\x40", b"\xc0\xff"], "missing stop"),
    ({}, [b"\x48"], "test or reserved bit"),
    ({}, [b"\x41"], "test or reserved bit"),
    ({}, [b"\x00"], "not a command"),
    ({}, [b"\x40\x00"], "data follows command 40"),
    ({}, [b"\x40", b"\xcf\1\2"], "past address 15"),
    ({}, [b"\xc0\1"], "before a data mode"),
    ({}, [b"\x40", b"\xc0" + bytes(15), b"\x88"], "before all RAM"),
], ids=lambda value: value if isinstance(value, str) else "")
def test_bad_timing_or_command_is_reported(kind, timing, frames, fault):
    assert fault in Driver(kind, **timing).send(*frames)


@pytest.mark.parametrize("kind, timing, fault", [
    (GN1640, {"hold": 99}, "data hold is 99 ns"),
    (GN1640, {"setup": 400}, "CLK fall to data change is 0 ns"),
    (GN6932, {"strobe": 999}, "strobe high is 999 ns"),
    (GN6932, {"strobe": 999}, "last clock to strobe is 999 ns")])
def test_bad_framing_is_reported(kind, timing, fault):
    assert fault in Driver(kind, **timing).send(*SETUP)


@pytest.mark.parametrize("kind", [GN1640, GN6932])
def test_an_incomplete_byte_is_dropped(kind):
    driver = Driver(kind)
    driver.send(*SETUP)
    assert "cut short" in driver.send(b"\xc0\xff\xff", cut=4)
    assert driver.model.ram[:2] == b"\xff\x01"


def test_a_high_input_without_power_is_reported():
    model = GN1640()
    model.supply(0, False)
    model.set(1, "clk", 1)
    assert "with the supply off" in model.faults[0]


def pulses(frames, highs=(250, 950), period=1200, latch=300_000, length=2):
    """Send frames, given as strings of bits, to a new model and return it."""
    model, ns = GE1604N(length), 0
    for frame in frames:
        for bit in frame:
            model.set(ns, "din", 1)
            model.set(ns + highs[int(bit)], "din", 0)
            last, ns = ns + highs[int(bit)], ns + period
        ns = last + latch
    model.finish(ns)
    return model


PIXEL = f"{0x01020384:032b}"


def test_valid_chain_frames_are_decoded():
    model = pulses([PIXEL * 3, "1", "1" * 32])
    assert (model.faults, model.shown.hex()) == ([], "ffffffff01020384")


@pytest.mark.parametrize("timing, fault", [
    ({"highs": (249, 900)}, "pulse of a 0 is 249 ns"),
    ({"highs": (351, 900)}, "pulse of a 0 is 351 ns"),
    ({"highs": (300, 849)}, "pulse of a 1 is 849 ns"),
    ({"highs": (300, 951)}, "pulse of a 1 is 951 ns"),
    ({"highs": (300, 900), "period": 1199}, "period is 1199 ns"),
    ({"highs": (350, 900), "period": 1199}, "low time of a 0 is 849 ns"),
    ({"period": 1199}, "low time of a 1 is 249 ns"),
    ({"period": 21_000}, "too long for a bit"),
    ({"latch": 299_999}, "short latch")])
def test_bad_chain_timing_is_reported(timing, fault):
    assert fault in "\n".join(pulses([PIXEL, PIXEL], **timing).faults)


def test_a_glitch_before_the_data_shifts_it():
    model = pulses(["1" + "0" * 32])
    assert "33 bits" in model.faults[0] and model.shown[0] == 0x80


@pytest.mark.parametrize("flag, fault", [
    (wire.Flag.IRQS_OFF, "interrupts"), (wire.Flag.NOT_DMA, "DMA"),
    (wire.Flag.SPLIT, "too long")])
def test_error_flags_in_the_log_are_reported(flag, fault):
    models = [GE1604N(1)]
    chip = Chip(Node("leds"), models, {"din": ("din", models)})
    chip.apply_record("din", wire.Record(0, wire.SPI, flag, 0, 1, 300, b"\0"))
    assert fault in chip.model.faults[0]


def test_an_overflowed_log_is_an_error():
    with pytest.raises(SimError):
        wire.Log().feed(wire.HEADER.pack(0, wire.LOST, 0, 0, 0))


@pytest.mark.parametrize("inverted, flags, is_right", [
    (False, wire.Flag.LOW_GAPS, True), (True, 0, True),
    (True, wire.Flag.LOW_GAPS, False)])
def test_an_inverter_turns_a_low_gap_into_a_pulse(inverted, flags, is_right):
    data = bytes(130) + b"\x88\x88\x88\x8e" * 4 + bytes(130)
    data = bytes(byte ^ 0xff * inverted for byte in data)
    record = wire.Record(0, wire.SPI, flags, 0, len(data), 304, data, 304)
    model = GE1604N(1)
    for ns, level in wire.Mosi().edges(record, inverted):
        model.set(ns, "din", level)
    model.finish(1e9)
    assert (model.shown == b"\1" * 4 and not model.faults) == is_right
