# SPDX-License-Identifier: GPL-2.0
"""Test displays that consist of several chips with shared GPIO lines.

test_display_bus.py explains the commands in the expected frames.
"""

import errno
import itertools

import pytest

from gnsim.guest import DEBUG
from lab import digits, icons, panel_node

# Each key names the pins that three chips share. Its value gives the chip
# type, and the number of GPIO lines for each pin that is not shared.
SHARING = {"clk": ("gn1640", {"data": 3}), "data": ("gn1640", {"clk": 3}),
           "nothing": ("gn1640", {"clk": 3, "data": 3}),
           "clk-and-din": ("gn6932", {"stb": 3}),
           "din": ("gn6932", {"clk": 3, "stb": 3})}
BLANK_FRAME = "c0" + " 00" * 16


@pytest.fixture(params=SHARING)
def node(request):
    """A function that returns a three-chip node, for each entry of SHARING."""
    chip, lines = SHARING[request.param]
    return lambda body="", **more: panel_node(body, chip, **lines, **more)


def sent(panel):
    """Return each chip's new frames as hexadecimal strings."""
    return [[frame.data.hex(" ") for frame in frames]
            for frames in panel.frames_by_chip()]


def test_chips_share_one_text_and_one_brightness(lab, node):
    panel = lab.plug_one(node())
    text = "0123456789" * 4 + "-_°C.1234"
    panel.write("message", text)
    assert (panel.read("num_chars"), panel.text()) == ("48", text)
    panel.frames()
    panel.set("brightness", 3)
    assert sent(panel) == [["8a"]] * 3


def test_unchanged_chip_receives_nothing(lab, node):
    panel = lab.plug_one(node())
    panel.write("message", " " * 17 + "1")
    assert sent(panel) == [[], ["40", "c1 06"], []]
    # The other chips must not even see the start of a frame, because nothing
    # guarantees that a chip ignores an empty frame.
    assert [model.frame_start_ns for model in panel.chip.models].index(
        max(model.frame_start_ns for model in panel.chip.models)) == 1
    assert all(model.frame_start_ns < panel.chip.records[0].ns
               for model in panel.chip.models[::2])


@pytest.mark.parametrize("shared", ["clk", "data", "clk-and-din"])
def test_probe_works_from_any_gpio_levels(lab, shared):
    chip, lines = SHARING[shared]
    text = panel_node("", chip, **dict.fromkeys(lines, 2))
    for levels in itertools.product((0, 1), repeat=3 + (chip == "gn6932")):
        def set_levels(simulated):
            for (pin, models), level in zip(simulated.signals.values(), levels,
                                            strict=True):
                for model in models:
                    model.levels[pin] = level

        panel, = lab.plug(text, set_levels)
        assert sent(panel) == [["40", BLANK_FRAME, "8f"]] * 2
        lab.clear()


def test_no_stray_frame_after_an_error(lab, node):
    """Fail each GPIO call of a write to the middle chip in turn.

    The next write must send the whole state to every chip, and the other two
    chips must receive nothing else. The GPIO lines are open-drain, because
    only such lines can report an error after the probe.
    """
    panel = lab.plug_one(node(flags="GPIO_OPEN_DRAIN"))
    full_state = [["40", f"c0 {first}" + " 00" * 15, "8f"]
                  for first in ("00", "06", "00")]
    for nth in itertools.count():
        panel.write("message", " " * 16 + "1")
        panel.frames()
        lab.fail_calls(1, after=nth)
        code = panel.error("message", " " * 16 + "8")
        if int(lab.guest.read(f"{DEBUG}/gnsim/fail")):
            break
        assert code == errno.EIO
        panel.write("message", " " * 16 + "1")
        first, aborted, last = sent(panel)
        assert [first, aborted[-3:], last] == full_state
        # The recovery may complete the current byte of the aborted frame, but
        # must not add further bytes.
        assert all(len(frame) <= len("c0 00") for frame in aborted[:-3]), nth
        assert panel.chip.models[0].faults == panel.chip.models[2].faults == []
        faults, panel.chip.models[1].faults = panel.chip.models[1].faults, []
        assert all("cut short" in fault or "missing stop" in fault
                   for fault in faults), nth
    assert nth > 50 and lab.messages()


def test_suspend_and_unbind_with_a_shared_supply(lab, node):
    panel = lab.plug_one(node("vdd-supply = <&vdd>;"))
    panel.write("message", "8" * 48)
    lab.suspend()
    assert panel.text() == "8" * 48
    panel.unbind()
    assert not any(model.powered for model in panel.chip.models)


def test_eight_chips(lab):
    """Eight chips are the maximum, and have 128 bytes of display RAM."""
    panel = lab.plug_one(panel_node(data=8))
    ram = bytes(range(128)).hex(" ")
    panel.write("display_ram", ram)
    assert panel.ram() == panel.read("display_ram") == ram
    assert panel.error("display_ram", ram + " 00") == errno.EINVAL
    panel.write("message", "0123456789" * 13)
    lab.wait(0.6)
    assert panel.text() == ("0123456789" * 13)[1:129]


def test_wiring_across_chips(lab):
    """One line and one icon can each use the LEDs of two chips."""
    panel = lab.plug_one(panel_node(
        "digits { gnsemic,digit-order = <0 24>; gnsemic,common-anode; "
        "gnsemic,colons = <0 16 1>; };" + icons(bell="<8 0>, <17 0>"), clk=2))
    panel.write("message", "-:-")
    panel.set("::bell/brightness", 1)
    assert {grid: byte for grid, byte in enumerate(panel.chip.shown) if byte} \
        == {6: 1, 8: 1, 16: 2, 17: 1, 30: 1}


def test_two_gn6932_board(lab):
    panel = lab.board("two-gn6932")
    panel.write("message", " " * 15 + "12")
    assert panel.ram(17) == "00 " * 15 + "06 5b"


def test_shared_data_board_has_one_text_line_per_chip(lab):
    panel = lab.board("shared-data")
    panel.write("message", "1")
    panel.write("::lower/message", "2")
    assert panel.ram(17) == "06" + " 00" * 15 + " 5b"


@pytest.mark.parametrize("rotation", [0, 90, 180, 270])
def test_rotation_applies_to_the_combined_matrix(lab, rotation):
    matrix = lab.plug_one(panel_node(
        "matrix { gnsemic,columns = <16>; gnsemic,rows = <8>; "
        f"rotation = <{rotation}>; }};", data=8))
    width, height = (8, 128) if rotation % 180 else (128, 8)
    rows = ["#" + "." * (width - 1)] + ["." * width] * (height - 1)
    matrix.write("bitmap", " ".join(rows))
    assert matrix.dots() == rows
    grid, byte = {0: (0, 1), 90: (127, 1), 180: (127, 0x80),
                  270: (0, 0x80)}[rotation]
    assert matrix.chip.shown[grid] == byte
    bitmap = matrix.read("bitmap")
    assert bitmap.split()[0] == "8" + "0" * (width // 4 - 1)
    matrix.write("message", "-")
    assert "###" + "." * (width - 3) == matrix.dots()[height // 2 - 1]
    matrix.write("bitmap", bitmap)
    assert matrix.dots() == rows


@pytest.mark.parametrize("text, reason", [
    (panel_node(data=9), "data-gpios must list 1 to 8 GPIOs"),
    (panel_node(clk=2, data=3), "clk-gpios must list one shared GPIO, or "
     "one GPIO for each of the 3 chips"),
    (panel_node(chip="gn6932", data=2, stb=1), "stb-gpios must list one "
     "GPIO for each of the 2 chips"),
    (panel_node(data=2).replace("gpio 2", "gpio 1"), "each only once"),
    (panel_node(digits(1, first=32), data=2), "0 to 31"),
    (panel_node("matrix { gnsemic,columns = <8>; gnsemic,rows = <8>; "
                "gnsemic,colors = <1 0 2 16>; };", data=2), "colors must")],
    ids=["nine", "uneven", "one-stb", "twice", "grid", "tile"])
def test_invalid_multi_chip_node_is_rejected(lab, text, reason):
    assert reason in lab.refusal(text)
