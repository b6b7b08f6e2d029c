# SPDX-License-Identifier: GPL-2.0
"""Levels between two steps."""

import itertools
import os

import pytest

import strips
from gnsim.guest import Op
from gnsim.tree import CONTROLLERS
from lab import LEDS, PI, zone
from strips import means, watch

SETTINGS = {"dither": 1, "brightness": 51}
# A fifth of these is 1.2, 1.4, 1.8 and 0.
COLOUR = "06070900"


def dithering(lab, length, body="", controller=PI, colour=COLOUR):
    strip = lab.chain(length, "default-brightness = <51>;" + body, controller)
    strip.write("dither", 1)
    strip.write("pixels", f"0-{length - 1}={colour}")
    return strip


def idle(strip, seconds):
    return watch(strip, lambda: strip.lab.guest.sleep(seconds))


def assert_means(strip, steps, settings=SETTINGS):
    exact = strips.exact_levels(strip.lab.guest.read(strip.node), settings)
    assert means(steps) == pytest.approx(exact, abs=0.15)


def rises(steps, at):
    """When one output goes up."""
    ends = itertools.accumulate(ns for ns, _ in steps)
    return [end for end, ((_, a), (_, b))
            in zip(ends, itertools.pairwise(steps)) if b[at] > a[at]]


def is_still(strip, seconds=100):
    strip.calls()
    strip.lab.wait(seconds)
    return strip.calls() == []


def test_a_dim_orange_is_orange(lab):
    strip = lab.chain(1, zone(0, "a"))
    strip.write("gamma", 2.2)
    strip.write(":multicolor:a/multi_intensity", "255 128 0 0")
    strip.set(":multicolor:a/brightness", 24)
    assert strip.pixels() == ["01000000"] and strip.read("dither") == "0"
    strip.write("dither", 1)
    assert means(idle(strip, 1)) == pytest.approx([1.4, 0.3, 0, 0], abs=0.15)
    assert strip.read("dither") == "1"
    strip.write("dither", 0)
    assert strip.pixels() == ["01000000"] and is_still(strip)


def test_the_mean_is_the_exact_level(lab, rng, rounds):
    strip = lab.chain(4)
    settings = {"dither": 1}
    strip.write("dither", 1)
    for _ in rounds(6):
        for name, value in (strips.random_correction(rng) for _ in range(3)):
            if name != "current_limit_ma":
                strip.set(name, value)
                settings[name] = value
        lab.guest.write(strip.node, rng.randbytes(16))
        steps = idle(strip, 1)
        assert_means(strip, steps, settings)
        assert len(steps) - 1 <= 400


@pytest.mark.parametrize("length, board", [(8, "pi-250"), (100, "beaglebone")])
def test_it_alternates_at_50_hz_and_not_in_step(lab, length, board):
    strip = dithering(lab, length, controller=CONTROLLERS[board])
    lab.wait(0.05)
    steps = idle(strip, 0.1)
    for at in range(4 * length):
        gaps = [b - a for a, b in itertools.pairwise(rises(steps, at))]
        assert max(gaps) <= 20e6 if at % 4 < 3 else gaps == []
    for channel in range(3):
        assert all(len(set(shown[channel::4])) == 2 for _, shown in steps)


def test_the_mean_holds_on_500_chips(lab):
    strip = dithering(lab, 500)
    assert_means(strip, idle(strip, 1))


def test_nothing_is_sent_while_every_level_is_whole(lab):
    strip = dithering(lab, 4, colour="050a0fff")
    assert strip.pixels() == ["01020333"] * 4 and is_still(strip)
    strip.write("pixels", f"1={COLOUR}")
    strip.frames()
    lab.wait(0.1)
    assert {len(frame.data) for frame in strip.frames()} == {8}
    for level in (255, 0):
        strip.set("brightness", level)
        assert is_still(strip)
    strip.write("pixels", "0-3=ffffff")
    strip.write("current_limit_ma", 66)
    strip.set("brightness", 255)
    assert strip.pixels() == ["55555500"] * 4 and is_still(strip)


@pytest.mark.parametrize("colour", [COLOUR, "07070707", "01000000"])
def test_no_frame_passes_the_limit(lab, colour):
    strip = dithering(lab, 16, colour=colour)
    picture = lab.guest.read(strip.node)
    for limit in range(1, 9):
        strip.write("current_limit_ma", limit)
        steps = idle(strip, 0.05)
        assert all(strips.within_limit(shown, limit) for _, shown in steps)
        exact = strips.exact_levels(
            picture, {**SETTINGS, "current_limit_ma": limit})
        assert means(steps) == pytest.approx(exact, abs=0.35)
        for channel in range(4):
            # Either none alternates, or they differ at some time.
            levels = {shown[channel::4] for _, shown in steps}
            assert len(levels) == 1 or any(len(set(at)) > 1 for at in levels)


def test_no_frame_of_a_random_picture_passes_the_limit(lab, rng, rounds):
    """Like pixels even each other out, so these are few and unlike."""
    strip = dithering(lab, 3)
    for _ in rounds(40):
        limit = rng.randint(1, 12)
        strip.write("current_limit_ma", limit)
        lab.guest.write(strip.node, rng.randbytes(12))
        steps = idle(strip, 0.03)
        assert all(strips.within_limit(shown, limit) for _, shown in steps)


def stream(strip, length, pause, count):
    """Write so many frames with a pause after each. Returns the time."""
    lab = strip.lab
    with lab.guest.open(strip.node, os.O_WRONLY) as fd:
        for n in range(-2, count):
            if n == 0:
                start = lab.rig.now()
            lab.guest.call(Op.WRITE, fd, data=bytes([n % 2 * 50] * 4)
                           + bytes.fromhex(COLOUR) * (length - 2)
                           + bytes([n % 2 * 50] * 4))
            lab.guest.sleep(pause)
        return lab.rig.now() - start


@pytest.mark.parametrize("length, pause", [
    (60, 0), (60, 0.001), (60, 0.016), (300, 0.004), (300, 0.02)])
def test_writers_keep_their_pace(lab, length, pause):
    strip = lab.chain(length, "default-brightness = <51>;")
    plain = stream(strip, length, pause, 6)
    strip.write("dither", 1)
    assert stream(strip, length, pause, 6) <= 1.02 * plain


@pytest.mark.parametrize("pause", [0, 0.0045, 0.0115])
def test_a_steady_writer_does_not_shift_the_mean(lab, pause):
    strip = dithering(lab, 6)
    count = round(1 / (pause + 0.00085))
    steps = watch(strip, lambda: stream(strip, 6, pause, count))
    assert means(steps)[4:20] == pytest.approx([1.2, 1.4, 1.8, 0] * 4,
                                               abs=0.15)


def test_a_script_keeps_its_pace(lab):
    def seconds():
        start = lab.rig.now()
        lab.sh("for n in 1 2 3 4 5 6 7 8 9; do echo 199=0000${n}0 "
               f">{LEDS}/strip/pixels; sleep 0.002; done")
        return (lab.rig.now() - start) / 1e9

    strip = dithering(lab, 200)
    dithered = seconds()
    strip.write("dither", 0)
    # The first two writes may each meet a frame of 8.4 ms.
    assert dithered < seconds() + 0.017


def test_suspend_stops_it_and_resume_starts_it(lab):
    strip = dithering(lab, 2, "vdd-supply = <&vdd>;")
    steps = watch(strip, lab.suspend)
    assert max(steps)[0] > 4e9 and not any(max(steps)[1])
    assert_means(strip, idle(strip, 1))


def test_unbind_stops_it(lab):
    strip = dithering(lab, 2)
    strip.unbind()
    assert not any(strip.model.shown) and is_still(strip)


def test_a_dead_bus_stops_it_until_the_bus_is_back(lab):
    strip = dithering(lab, 2)
    lab.fail_calls(1000)
    lab.wait(10)
    assert len(strip.calls()) < 12
    lab.fail_calls(0)
    lab.wait(6.5)
    assert lab.messages()
    strip.model.faults.clear()
    assert_means(strip, idle(strip, 1))


def test_it_allocates_nothing(lab):
    # With DMA the SPI core allocates a scatterlist for each transfer.
    strip = dithering(lab, 2, controller=strips.NO_DMA)
    assert len(lab.messages()) == 1
    strip.frames()
    assert (lab.allocated(lambda: lab.guest.sleep(0.2))
            == lab.allocated(lambda: lab.guest.sleep(0)))
    assert len(strip.frames()) > 70
