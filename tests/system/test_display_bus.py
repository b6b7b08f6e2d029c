# SPDX-License-Identifier: GPL-2.0
"""Test the frames and the signal timing on a display's GPIO lines.

The tests also check that the driver sends no more than necessary. The expected
frames use these commands:

    40          select automatic address increment
    c0 to cf    write the following bytes, starting at address 0 to 15
    80          switch the display off
    88 to 8f    switch the display on, with brightness 1 to 8
"""

import itertools

import pytest

from lab import digits, display_node

pytestmark = pytest.mark.parametrize("chip", ["gn1640", "gn6932"])

BLANK_FRAME = "c0" + " 00" * 16


def clock_phases(calls):
    """Return the times between the edges of CLK (GPIO line 0), in ns."""
    edges = [call.ns for call in calls if call.id == 0]
    return [b - a for a, b in itertools.pairwise(edges)]


@pytest.mark.parametrize("levels", itertools.product((0, 1), repeat=3),
                         ids=str)
def test_probe_works_from_any_gpio_levels(lab, chip, levels):
    def set_levels(simulated):
        simulated.model.levels = dict(zip(simulated.model.PINS, levels))

    panel, = lab.plug(display_node(chip=chip), set_levels)
    assert panel.sent() == ["40", BLANK_FRAME, "8f"]
    assert panel.model.on and panel.ram(0) == ""


def test_last_bit_high_still_ends_the_frame(lab, chip):
    """A GN1640 frame ends with a rising edge on DATA.

    If the last bit is 1, the driver must therefore drive DATA low first.
    """
    panel = lab.display(chip=chip)
    panel.write("message", "8.")
    assert panel.sent() == ["40", "c0 ff"]
    panel.set("brightness", 1)
    assert panel.sent() == ["88"]
    assert panel.ram(1) == "ff"


def test_brightness_change_sends_one_command(lab, chip):
    panel = lab.display(chip=chip)
    for level, command in ((0, "80"), (1, "88"), (8, "8f"), (4, "8b"),
                           (99, "8f")):
        panel.write("brightness", level)
        lab.wait(0.0005)
        assert panel.sent() == [command]


def test_only_changes_are_sent(lab, chip):
    panel = lab.display(chip=chip)
    panel.write("message", "8" * 16)
    assert panel.sent() == ["40", "c0" + " 7f" * 16]
    panel.write("message", "8888818888888888")
    assert panel.sent() == ["40", "c5 06"]
    panel.write("message", "1888818888888881")
    assert panel.sent() == ["40", "c0 06", "cf 06"]
    panel.write("message", "7878818888888881")
    assert panel.sent() == ["40", "c0 07 7f 07"]
    panel.calls()
    panel.write("message", "7878818888888881")
    panel.set("brightness", 8)
    lab.wait(100)
    assert panel.calls() == []


def test_every_gpio_write_changes_the_level(lab, chip):
    """On a GPIO expander, each redundant write would cost a bus transfer."""
    panel, = lab.plug(display_node(chip=chip))
    panel.write("message", "0123456789.-8.8.")
    panel.set("brightness", 3)
    for line in range(len(panel.model.PINS)):
        levels = [c.value for c in panel.chip.records if c.id == line]
        assert len(levels) > 4
        assert all(a != b for a, b in itertools.pairwise(levels))


@pytest.mark.parametrize("hz, phase_ns", [
    (None, 1000), (1_000_000, 500), (333_333, 1501), (48_000, 10_417),
    (5000, 100_000), (100, 5_000_000)])
def test_clock_frequency(lab, chip, hz, phase_ns):
    """A clock phase lasts at least half a period, and not much longer."""
    panel = lab.display(f"clock-frequency = <{hz}>;" if hz else "", chip)
    panel.write("message", "25")
    assert panel.ram(2) == "5b 6d"
    assert phase_ns <= min(clock_phases(panel.calls())) <= 2.1 * phase_ns


@pytest.mark.parametrize("lines", [
    {"gpio": "&expander"}, {"flags": "GPIO_OPEN_DRAIN"},
    {"gpio": "&expander", "flags": "GPIO_OPEN_DRAIN"}], ids=str)
def test_gpio_lines_that_sleep_or_are_open_drain(lab, chip, lines):
    panel = lab.display("clock-frequency = <1000000>;", chip, **lines)
    panel.write("message", "3.14")
    assert panel.ram(3) == "cf 06 66"


@pytest.mark.parametrize("hz", [500_000, 1_000_000])
@pytest.mark.parametrize("lines", [
    {"gpio": "&posted"}, {"gpio": "&posted", "flags": "GPIO_OPEN_DRAIN"},
    {"gpio": "&write_only"}], ids=str)
def test_posted_writes_and_write_only_gpios(lab, chip, lines, hz):
    """The timing stays valid if writes arrive late, as on a Pi 5.

    The driver reads each GPIO back to flush the write. That must also be
    harmless on a controller that cannot be read.
    """
    panel = lab.display(f"clock-frequency = <{hz}>;", chip, **lines)
    panel.write("message", "3.14159265")
    assert (panel.text().strip(), panel.model.faults) == ("3.14159265", [])


def test_an_expander_is_never_read(lab, chip):
    """Each expander access takes 50 us, so a read would double a gap."""
    panel = lab.display(chip=chip, gpio="&expander")
    panel.write("message", "3.14")
    times = [call.ns for call in panel.calls()]
    assert max(b - a for a, b in itertools.pairwise(times)) < 100_000


def test_default_and_max_brightness(lab, chip):
    for body, commands, highest in (
            ("default-brightness = <3>;", ["40", BLANK_FRAME, "8a"], "8"),
            ("default-brightness = <0>;", ["80", "40", BLANK_FRAME], "8"),
            ("max-brightness = <5>;", ["40", BLANK_FRAME, "8c"], "5")):
        panel, = lab.plug(display_node(body, chip))
        assert panel.sent() == commands
        assert panel.read("max_brightness") == highest
        panel.set("brightness", 8)
        assert panel.model.level == int(highest) - 1
        lab.clear()


def test_clones_bind_through_the_fallback_compatible(lab, chip):
    for clone in {"gn1640": ("greenmicro,gm1640", "titanmec,tm1640",
                             "wxicore,aip1640"),
                  "gn6932": ("titanmec,ta6932",)}[chip]:
        panel = lab.plug_one(display_node(chip=chip).replace(
            "compatible =", f'compatible = "{clone}",'))
        panel.write("message", 7)
        assert panel.ram(1) == "07"
        lab.clear()


def test_slow_display_does_not_delay_other_displays(lab, chip):
    slow = "clock-frequency = <100>;" + digits(4)
    devices = lab.plug(display_node(slow, chip, "slow", pin=0)
                       + display_node(digits(4), "gn1640", "one", pin=4)
                       + display_node(digits(4), "gn6932", "two", pin=8))
    for device, text in zip(devices, ("01234", "56789", "13579")):
        device.write("scroll_step_ms", 100)
        device.write("message", text)
        device.frames()
    lab.wait(10)
    for device, text in zip(devices, ("01234", "56789", "13579")):
        device.write("scroll_step_ms", 0)
        assert device.text() in f"{text} {text}"
    # An update of the slow display takes about half a second. The other
    # displays must still scroll every 100 ms.
    for device in devices[1:]:
        steps = [f.start_ns for f in device.frames() if f.data == b"\x40"]
        assert len(steps) > 80
        assert max(b - a for a, b in itertools.pairwise(steps)) < 125e6
