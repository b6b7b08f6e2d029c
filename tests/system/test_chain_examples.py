# SPDX-License-Identifier: GPL-2.0
"""Test what the examples for a chain show, run by a member of gnled.

test_example_exits.py checks what each example leaves behind.
"""

import signal

import pytest

from member import EXAMPLES, SHELLS
from strips import watch

# The `strip` fixture shows these colours before an example starts.
BEFORE = ["ff800000", "ff800000", "01020304"]


@pytest.fixture(params=SHELLS)
def shell(request):
    return request.param


@pytest.fixture
def strip(member):
    strip = member.chain(3)
    strip.write("pixels", " ".join(BEFORE))
    return strip


def watch_example(strip, shell, command):
    """Run an example that must succeed, and return what watch() returns."""
    def run():
        assert strip.lab.example(shell, command) == (0, "")
        strip.lab.wait()

    return watch(strip, run)


def test_alert_flashes_three_times_and_restores_colours(shell, strip):
    steps = watch_example(strip, shell, "alert.sh strip blue")
    assert [shown.hex() for _, shown in steps[1:-1]] \
        == ["0000ff00" * 3, "00000000" * 3] * 3
    assert strip.pixels() == BEFORE


def test_fade_reaches_the_given_brightness_gradually(shell, strip):
    # A leading zero must not make a number octal.
    for first, last in ((255, "0"), (0, "200"), (200, "050")):
        steps = watch_example(strip, shell, f"fade.sh strip {last} 01")
        reds = [shown[0] for _, shown in steps]
        assert (reds[0], reds[-1]) == (first, int(last)) and len(reds) > 15
        assert reds == sorted(reds, reverse=first > int(last))
        assert 0.98e9 < sum(ns for ns, _ in steps[:-1]) < 1.1e9


@pytest.mark.parametrize("to, seconds", [(0, 60), (250, 3), (255, 1), (9, 0)])
def test_fade_ends_on_time(strip, to, seconds):
    steps = watch_example(strip, "", f"fade.sh strip {to} {seconds}")
    assert seconds - 0.01 < sum(ns for ns, _ in steps) / 1e9 < seconds + 0.3
    assert strip.model.shown[0] == to


def test_a_delay_does_not_lengthen_a_fade(member, strip):
    pid = member.start_example("", "fade.sh strip 0 4")
    member.wait(1)
    member.guest.kill(pid, signal.SIGSTOP)
    member.wait(2)
    member.guest.kill(pid, signal.SIGCONT)
    member.wait(0.1)
    assert 50 < strip.model.shown[0] < 70
    assert member.guest.wait(pid, 1.1) == 0


@pytest.mark.parametrize("before", [
    "true", "echo 20 >brightness", "echo heartbeat >trigger"])
def test_nothing_changes_the_brightness_after_a_fade(member, strip, before):
    assert member.sh(f"cd {strip.path}; {before}; "
                     f"{EXAMPLES}/fade.sh strip 255 2; "
                     "echo 100 >brightness") == ""
    assert member.processes() == [] and "[none]" in strip.read("trigger")
    member.wait()
    (_, shown), = watch(strip, lambda: member.wait(5))
    assert (shown[0], strip.read("brightness")) == (100, "100")


def test_fade_works_on_a_zone(strip):
    watch_example(strip, "", "fade.sh strip:multicolor:all 128 1")
    assert strip.pixels() == ["00000080"] * 3


def test_an_invalid_argument_changes_nothing(member, strip):
    for command in ("fade.sh strip half", "fade.sh strip 256",
                    "fade.sh strip 0 1.5", "fade.sh strip 0 -1",
                    "fade.sh strip 0 99999999999999999", "fade.sh lamp",
                    "alert.sh strip mauve"):
        status, output = member.example("", command)
        member.wait()
        assert status and output and strip.pixels() == BEFORE, command


def test_a_member_can_switch_all_pixels_off(member, strip):
    member.sh(f"echo all=off >{strip.file('pixels')}")
    assert not any(strip.model.shown)


@pytest.mark.parametrize("stream_format", ["rgbw", "rgb"])
def test_comet_moves(member, stream_format):
    strip = member.chain(60)
    strip.write("stream_format", stream_format)
    with member.running_example("/usr/bin/python3 -S", "comet.py"):
        steps = watch(strip, lambda: member.wait(1))[1:]
    # The comet moves by one pixel every 0.1 s. Its head is orange, and the
    # pixel in front of the head is dark.
    assert len(steps) >= 5 and all(ns < 0.12e9 for ns, _ in steps)
    for head, (_, shown) in enumerate(steps):
        assert shown[4 * head:4 * head + 8].hex() == "ff7f000000000000"
