# SPDX-License-Identifier: GPL-2.0
"""The examples for a chain, and what they leave when they are killed."""

import signal

import pytest

from gnsim.host import ROOT, need
from strips import watch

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


def example(program, words):
    return f"exec {program} {ROOT}/examples/{words}"


def kill(lab, pid, number=signal.SIGTERM):
    lab.guest.kill(pid, number)
    assert lab.guest.wait(pid, 1) == 1
    lab.wait()


def test_alert(lab, shell, strip):
    steps = watch(strip, lambda: lab.sh(example(shell, "alert.sh strip blue")))
    assert [shown.hex() for _, shown in steps[1:-1]] \
        == ["0000ff00" * 3, "00000000" * 3] * 3
    assert strip.pixels() == BEFORE


def test_fade(lab, shell, strip):
    for first, last in ((255, 0), (0, 200), (200, 50)):
        steps = watch(strip, lambda: (
            lab.sh(example(shell, f"fade.sh strip {last} 1")), lab.wait(3)))
        reds = [shown[0] for _, shown in steps]
        assert (reds[0], reds[-1]) == (first, last) and len(reds) > 15
        assert reds == sorted(reds, reverse=first > last)
        assert 0.9e9 < sum(ns for ns, _ in steps[:-1]) < 1.4e9


@pytest.mark.parametrize("words", ["fade.sh strip half", "fade.sh strip 256",
                                   "alert.sh strip mauve"])
def test_a_bad_word_changes_nothing(lab, strip, words):
    status, output = lab.run(example("dash", words), 5)
    lab.wait()
    assert status and output and strip.pixels() == BEFORE


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
@pytest.mark.parametrize("script", ["alert.sh", "fade.sh", "rainbow.sh"])
def test_a_script_that_is_killed_tidies_up(lab, shell, strip, script, number):
    pid = lab.start(example(shell, script))
    lab.wait(0.6)
    assert strip.pixels() != BEFORE
    kill(lab, pid, number)
    lab.wait(3)
    assert strip.pixels() == (["00000000"] * 3 if script == "rainbow.sh"
                              else BEFORE)
    assert "[none]" in strip.read("trigger")


@pytest.mark.parametrize("stream_format", ["rgbw", "rgb"])
def test_python(lab, stream_format):
    strip = lab.chain(60)
    strip.write("stream_format", stream_format)
    pid = lab.start(example("/usr/bin/python3 -S", "comet.py"))
    steps = watch(strip, lambda: lab.wait(1))[1:]
    assert len(steps) >= 5 and all(ns < 0.12e9 for ns, _ in steps)
    for head, (_, shown) in enumerate(steps):
        assert shown[4 * head:4 * head + 8].hex() == "ff7f000000000000"
    kill(lab, pid)
    assert not any(strip.model.shown) and lab.guest.read("/run/out") == b""
