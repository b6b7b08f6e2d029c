# SPDX-License-Identifier: GPL-2.0
"""Check what each example leaves behind, when a member of gnled runs it.

Each example is stopped by signals, and also runs to its end if it has one.
Afterwards no process may be left, no trigger may be selected, and the LEDs and
the settings must be as the example's header comment says.
"""

import dataclasses
import re
import signal

import pytest

from gnsim.host import ROOT
from lab import BOARDS, LEDS, chain_node, digits, display_node, icons

# These values differ from the defaults and from those that the examples use,
# so an example must restore them instead of resetting them.
SETTINGS = {"align": "center", "blink": "900", "scroll_mode": "never",
            "scroll_step_ms": "333", "timeout_ms": "3600000"}
COMPARED = {*SETTINGS, "brightness", "trigger", "refresh_ms", "stream_format",
            "stream_framing", "stream_mode"}
COLOURS = "ff800000 01020304"


def board(name):
    return (BOARDS / f"{name}.dts").read_text()


def dark(devices):
    assert not any(any(device.chip.shown) for device in devices)


def previous_colours(devices):
    assert devices[0].pixels() == COLOURS.split()


def dashes(devices):
    scale, = devices
    assert [scale.text(n) for n in range(3)] == ["-----", "-----", "------"]
    # Each dash is one segment, so this also proves that the icons are off.
    assert int.from_bytes(scale.chip.shown, "big").bit_count() == 16


def final_picture(devices):
    by_label = {device.chip.label: device for device in devices}
    assert "3.14159265" in by_label["panel"].text()
    assert by_label["clock"].text().startswith("12:34 21.5°C")
    assert by_label["strip"].pixels()[::31] == ["ff000000", "000000ff"]


@dataclasses.dataclass
class Outcome:
    """The state in which an example leaves its devices.

    `check` judges the chip models, `delay` seconds after the exit. `changed`
    has the attributes that keep a new value.
    """

    check: object = dark
    changed: dict = dataclasses.field(default_factory=dict)
    delay: float = 0.02
    status: int = 0


@dataclasses.dataclass
class Case:
    """One way to run an example. `at_end` is None if the example has no end.

    The signals arrive `seconds` after the start.
    """

    command: str
    nodes: str
    after_signal: Outcome = dataclasses.field(default_factory=Outcome)
    at_end: Outcome | None = None
    lines: str = ""
    seconds: float = 0.6
    traps_signals: bool = True

    @property
    def file(self):
        return self.command.split()[0]


PANEL, STRIP = display_node(digits(8)), chain_node(2)
# Each write to a GPIO expander sleeps, so a signal can arrive during cleanup.
CLOCK = display_node(digits(4) + digits(2, name="digits-seconds", first=4)
                     + icons(colon="<7 0>"), gpio="&expander")
SCALE_OUTCOME = Outcome(dashes, delay=2.1, changed={
    "scale/timeout_ms": "2000", **{f"scale::{line}/align": "right"
                                   for line in ("weight", "price", "total")}})
CASES = {
    "alert": Case("alert.sh", STRIP, Outcome(previous_colours),
                  Outcome(previous_colours)),
    "clock": Case("clock.sh", PANEL),
    "clock with an icon": Case("clock.sh", CLOCK),
    "clock-ticker": Case("clock-ticker.sh /run/temp", board("clock-ticker")),
    "comet": Case("comet.py", STRIP),
    "cpu-temperature": Case("cpu-temperature.sh panel /run/temp", PANEL),
    "demo": Case("demo.sh", board("demo"), at_end=Outcome(final_picture, {
        "clock/brightness": "4"})),
    "fade": Case("fade.sh", STRIP, Outcome(previous_colours),
                 Outcome(dark, {"strip/brightness": "0"})),
    "ip-address": Case("ip-address.sh panel 10.0.0.1", PANEL,
                       at_end=Outcome()),
    "oven-timer setting": Case("oven-timer.sh", PANEL, lines="+",
                               at_end=Outcome(status=1)),
    "oven-timer ringing": Case("oven-timer.sh", PANEL, lines="set + set",
                               at_end=Outcome(), seconds=2.2),
    "rainbow": Case("rainbow.sh", STRIP),
    "scale": Case("scale.sh 1290", board("price-scale"), SCALE_OUTCOME,
                  SCALE_OUTCOME, lines="200 tare 700 700",
                  traps_signals=False),
}


def sigterm(member, pid):
    """Send SIGTERM as "kill PID" does, which misses the child processes."""
    member.signal_process(pid, signal.SIGTERM)


def ctrl_c(member, pid):
    member.guest.kill(pid, signal.SIGINT)


def repeated_sigterm(member, pid):
    """Signal the whole process group, and again while the cleanup runs."""
    for _ in range(10):
        member.guest.kill(pid, signal.SIGTERM)
        member.guest.sleep(20e-6)


def check_exit(member, devices, case, shell, stop):
    """Run an example, and end it with `stop` or else by ending its input."""
    for name in member.attributes(SETTINGS):
        member.guest.write(f"{LEDS}/{name}", SETTINGS[name.split("/")[1]])
    if case.nodes == STRIP:
        devices[0].write("pixels", COLOURS)
    settings = member.attributes(COMPARED)
    pictures = [device.chip.shown for device in devices]

    with member.example_with_input(shell, case.command) as (pid, send):
        send(case.lines)
        member.wait(case.seconds - 0.05)
        for device, picture in zip(devices, pictures):
            # The text may be in the dark half of its blinking.
            if device.chip.shown == picture:
                member.wait(0.5)
            assert device.chip.shown != picture
        if stop:
            stop(member, pid)
            status = member.guest.wait(pid, 1)
            assert status == 1 if case.traps_signals else status
    outcome = case.after_signal if stop else case.at_end
    if not stop:
        assert member.guest.wait(pid, 15) == outcome.status
    assert member.processes() == []
    # A shell may report that a signal has ended its child.
    assert set(member.guest.read("/run/out").split()) <= {b"Terminated"}

    # Look again during more than one period of any blinking.
    for seconds in (outcome.delay, 0.4, 0.4, 0.4):
        member.wait(seconds)
        outcome.check(devices)
    assert member.attributes(COMPARED) == settings | outcome.changed


@pytest.mark.parametrize("name, shell", [
    (name, shell) for name, case in CASES.items()
    for shell in ["", "busybox sh"][:1 + case.file.endswith(".sh")]])
def test_an_example_leaves_what_it_promises(member, name, shell):
    case = CASES[name]
    devices = member.plug(case.nodes)
    member.put("/run/temp", b"48312\n")
    for stop in (sigterm, ctrl_c, repeated_sigterm):
        check_exit(member, devices, case, shell, stop)
    if case.at_end:
        check_exit(member, devices, case, shell, None)


def test_every_example_has_a_case():
    """tool/test_first_project.py tests the service, under systemd."""
    assert {path.name for path in (ROOT / "examples").iterdir()} \
        == {case.file for case in CASES.values()} \
        | {"boards", "gnled-clock.service"}


@pytest.mark.parametrize("file", sorted({c.file for c in CASES.values()}))
def test_an_example_says_what_it_leaves_and_needs_no_udevadm(file):
    text = (ROOT / "examples" / file).read_text()
    header = re.split(r"^(?:set -eu|import )", text, flags=re.M)[0]
    assert re.search(r"^(# )?On exit, ", header, re.M)
    assert "udevadm" not in text
