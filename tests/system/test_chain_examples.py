# SPDX-License-Identifier: GPL-2.0
"""Test the example programs for a chain, and their cleanup after a signal."""

import signal

import pytest

from gnsim.host import ROOT, need
from strips import watch

# The `strip` fixture shows these colours before an example starts.
BEFORE = ["ff800000", "ff800000", "01020304"]


@pytest.fixture(params=["dash", "busybox sh"])
def shell(request):
    need("busybox-static")
    return request.param


@pytest.fixture
def strip(lab):
    strip = lab.chain(3)
    strip.write("pixels", " ".join(BEFORE))
    return strip


def example_command(program, args):
    """Return a command that makes `program` run an example.

    `args` is the example's file name, followed by its arguments.
    """
    return f"exec {program} {ROOT}/examples/{args}"


def kill(lab, pid, signum=signal.SIGTERM):
    """Send a signal to an example, and check that it exits with status 1."""
    lab.guest.kill(pid, signum)
    assert lab.guest.wait(pid, 1) == 1
    lab.wait()


def test_alert_flashes_three_times_and_restores_colours(lab, shell, strip):
    steps = watch(strip, lambda: lab.sh(
        example_command(shell, "alert.sh strip blue")))
    assert [shown.hex() for _, shown in steps[1:-1]] \
        == ["0000ff00" * 3, "00000000" * 3] * 3
    assert strip.pixels() == BEFORE


def test_fade_reaches_the_given_brightness_gradually(lab, shell, strip):
    for first, last in ((255, 0), (0, 200), (200, 50)):
        steps = watch(strip, lambda: (
            lab.sh(example_command(shell, f"fade.sh strip {last} 1")),
            lab.wait(3)))
        reds = [shown[0] for _, shown in steps]
        assert (reds[0], reds[-1]) == (first, last) and len(reds) > 15
        assert reds == sorted(reds, reverse=first > last)
        # The fade must take about the one second that was requested.
        assert 0.9e9 < sum(ns for ns, _ in steps[:-1]) < 1.4e9


@pytest.mark.parametrize("args", ["fade.sh strip half", "fade.sh strip 256",
                                  "alert.sh strip mauve"])
def test_an_invalid_argument_changes_nothing(lab, strip, args):
    status, output = lab.run(example_command("dash", args), 5)
    lab.wait()
    assert status and output and strip.pixels() == BEFORE


@pytest.mark.parametrize("signum", [signal.SIGINT, signal.SIGTERM])
@pytest.mark.parametrize("script", ["alert.sh", "fade.sh", "rainbow.sh"])
def test_a_killed_script_cleans_up(lab, shell, strip, script, signum):
    pid = lab.start(example_command(shell, script))
    lab.wait(0.6)
    assert strip.pixels() != BEFORE
    kill(lab, pid, signum)
    lab.wait(3)
    assert strip.pixels() == (["00000000"] * 3 if script == "rainbow.sh"
                              else BEFORE)
    assert "[none]" in strip.read("trigger")


@pytest.mark.parametrize("stream_format", ["rgbw", "rgb"])
def test_comet_moves_and_clears_the_chain_when_killed(lab, stream_format):
    strip = lab.chain(60)
    strip.write("stream_format", stream_format)
    pid = lab.start(example_command("/usr/bin/python3 -S", "comet.py"))
    steps = watch(strip, lambda: lab.wait(1))[1:]
    # The comet moves by one pixel every 0.1 s. Its head is orange, and the
    # pixel in front of the head is dark.
    assert len(steps) >= 5 and all(ns < 0.12e9 for ns, _ in steps)
    for head, (_, shown) in enumerate(steps):
        assert shown[4 * head:4 * head + 8].hex() == "ff7f000000000000"
    kill(lab, pid)
    assert not any(strip.model.shown) and lab.guest.read("/run/out") == b""
