# SPDX-License-Identifier: GPL-2.0
"""Test temporal dithering, which shows levels between two integers.

The limits in these tests, such as a mean error of 0.15 and 400 frames per
second, come from the description of `dither` in
Documentation/ABI/testing/sysfs-class-led-ge1604n.
"""

import itertools
import os

import pytest

import strips
from gnsim.guest import Op
from gnsim.tree import CONTROLLERS
from lab import LEDS, PI, zone
from strips import means, watch

SETTINGS = {"dither": 1, "brightness": 51}
# A brightness of 51 is one fifth, so the exact levels of this colour are 1.2,
# 1.4, 1.8 and 0.
COLOUR = "06070900"


def dithered_chain(lab, length, body="", controller=PI, colour=COLOUR):
    """Return a chain that shows `colour` with SETTINGS applied."""
    strip = lab.chain(length, "default-brightness = <51>;" + body, controller)
    strip.write("dither", 1)
    strip.write("pixels", f"0-{length - 1}={colour}")
    return strip


def watch_idle(strip, seconds):
    """Return the states that the chain shows while nothing writes to it."""
    return watch(strip, lambda: strip.lab.guest.sleep(seconds))


def assert_means(strip, steps, settings=SETTINGS):
    """Check that the mean of each output is close to its exact level."""
    exact = strips.exact_levels(strip.lab.guest.read(strip.node), settings)
    assert means(steps) == pytest.approx(exact, abs=0.15)


def rise_times(steps, output):
    """Return the times, in nanoseconds, at which an output's level rises."""
    ends = itertools.accumulate(ns for ns, _ in steps)
    return [end for end, ((_, a), (_, b))
            in zip(ends, itertools.pairwise(steps)) if b[output] > a[output]]


def stays_idle(strip, seconds=100):
    """Wait, and return whether the driver sent nothing in that time."""
    strip.calls()
    strip.lab.wait(seconds)
    return strip.calls() == []


def test_dithering_preserves_the_hue_of_a_dim_colour(lab):
    strip = lab.chain(1, zone(0, "a"))
    strip.write("gamma", 2.2)
    strip.write(":multicolor:a/multi_intensity", "255 128 0 0")
    strip.set(":multicolor:a/brightness", 24)
    # Without dithering, green is rounded to 0 and the pixel looks red.
    assert strip.pixels() == ["01000000"] and strip.read("dither") == "0"
    strip.write("dither", 1)
    assert means(watch_idle(strip, 1)) \
        == pytest.approx([1.4, 0.3, 0, 0], abs=0.15)
    assert strip.read("dither") == "1"
    strip.write("dither", 0)
    assert strip.pixels() == ["01000000"] and stays_idle(strip)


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
        steps = watch_idle(strip, 1)
        assert_means(strip, steps, settings)
        assert len(steps) - 1 <= 400


@pytest.mark.parametrize("length, board", [(8, "pi-250"), (100, "beaglebone")])
def test_levels_alternate_at_50_hz_and_out_of_phase(lab, length, board):
    strip = dithered_chain(lab, length, controller=CONTROLLERS[board])
    lab.wait(0.05)
    steps = watch_idle(strip, 0.1)
    for output in range(4 * length):
        gaps = [b - a
                for a, b in itertools.pairwise(rise_times(steps, output))]
        # The white level is exactly 0, so that output must not alternate.
        assert max(gaps) <= 20e6 if output % 4 < 3 else gaps == []
    # In every frame, some pixels have the lower level and others the higher
    # level, so the chain does not flicker as a whole.
    for channel in range(3):
        assert all(len(set(shown[channel::4])) == 2 for _, shown in steps)


def test_the_mean_is_accurate_on_500_chips(lab):
    strip = dithered_chain(lab, 500)
    assert_means(strip, watch_idle(strip, 1))


def test_nothing_is_sent_while_every_level_is_an_integer(lab):
    strip = dithered_chain(lab, 4, colour="050a0fff")
    assert strip.pixels() == ["01020333"] * 4 and stays_idle(strip)
    strip.write("pixels", f"1={COLOUR}")
    strip.frames()
    lab.wait(0.1)
    # The dither frames end after pixel 1, which is the only dithered pixel.
    assert {len(frame.data) for frame in strip.frames()} == {8}
    for level in (255, 0):
        strip.set("brightness", level)
        assert stays_idle(strip)
    # The current limit scales these levels to exactly 85.
    strip.write("pixels", "0-3=ffffff")
    strip.write("current_limit_ma", 66)
    strip.set("brightness", 255)
    assert strip.pixels() == ["55555500"] * 4 and stays_idle(strip)


@pytest.mark.parametrize("colour", [COLOUR, "07070707", "01000000"])
def test_no_frame_exceeds_the_current_limit(lab, colour):
    strip = dithered_chain(lab, 16, colour=colour)
    picture = lab.guest.read(strip.node)
    for limit in range(1, 9):
        strip.write("current_limit_ma", limit)
        steps = watch_idle(strip, 0.05)
        assert all(strips.within_limit(shown, limit) for _, shown in steps)
        exact = strips.exact_levels(
            picture, {**SETTINGS, "current_limit_ma": limit})
        # At the limit the driver rounds down, so the mean is less accurate.
        assert means(steps) == pytest.approx(exact, abs=0.35)
        for channel in range(4):
            # If this channel alternates, the pixels must not all alternate
            # together.
            levels = {shown[channel::4] for _, shown in steps}
            assert len(levels) == 1 or any(len(set(row)) > 1 for row in levels)


def test_no_frame_of_a_random_picture_exceeds_the_limit(lab, rng, rounds):
    """Check that no frame exceeds the limit with a few different pixels.

    With many equal pixels, the rounding errors would cancel each other out.
    """
    strip = dithered_chain(lab, 3)
    for _ in rounds(40):
        limit = rng.randint(1, 12)
        strip.write("current_limit_ma", limit)
        lab.guest.write(strip.node, rng.randbytes(12))
        steps = watch_idle(strip, 0.03)
        assert all(strips.within_limit(shown, limit) for _, shown in steps)


def stream_frames(strip, length, pause, count):
    """Write `count` frames, and return the elapsed time in nanoseconds.

    The writer sleeps for `pause` seconds after each frame. It starts with two
    extra frames that are not timed, from which the driver learns its rate. The
    first and last pixels change every time, so that each write sends the whole
    chain.
    """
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
def test_dithering_does_not_delay_a_stream_writer(lab, length, pause):
    strip = lab.chain(length, "default-brightness = <51>;")
    undithered = stream_frames(strip, length, pause, 6)
    strip.write("dither", 1)
    assert stream_frames(strip, length, pause, 6) <= 1.02 * undithered


@pytest.mark.parametrize("pause", [0, 0.0045, 0.0115])
def test_a_periodic_writer_does_not_shift_the_mean(lab, pause):
    strip = dithered_chain(lab, 6)
    # A frame takes about 0.85 ms, so the writer runs for about one second.
    count = round(1 / (pause + 0.00085))
    steps = watch(strip, lambda: stream_frames(strip, 6, pause, count))
    # Ignore the first and last pixels, which the writer changes.
    assert means(steps)[4:20] == pytest.approx([1.2, 1.4, 1.8, 0] * 4,
                                               abs=0.15)


def test_dithering_does_not_delay_a_sysfs_writer(lab):
    def seconds():
        start = lab.rig.now()
        lab.sh("for n in 1 2 3 4 5 6 7 8 9; do echo 199=0000${n}0 "
               f">{LEDS}/strip/pixels; sleep 0.002; done")
        return (lab.rig.now() - start) / 1e9

    strip = dithered_chain(lab, 200)
    dithered = seconds()
    strip.write("dither", 0)
    # Each of the first two writes may have to wait for a dither frame, which
    # takes 8.4 ms.
    assert dithered < seconds() + 0.017


def test_dithering_stops_at_suspend_and_restarts_at_resume(lab):
    strip = dithered_chain(lab, 2, "vdd-supply = <&vdd>;")
    steps = watch(strip, lab.suspend)
    # The frame that is shown longest spans the suspend, and must be dark.
    assert max(steps)[0] > 4e9 and not any(max(steps)[1])
    assert_means(strip, watch_idle(strip, 1))


def test_dithering_stops_at_unbind(lab):
    strip = dithered_chain(lab, 2)
    strip.unbind()
    assert not any(strip.model.shown) and stays_idle(strip)


def test_dithering_pauses_while_the_bus_fails(lab):
    strip = dithered_chain(lab, 2)
    lab.fail_calls(1000)
    lab.wait(10)
    # Only the retries may use the bus. Their backoff has now reached 6.4 s.
    assert len(strip.calls()) < 12
    lab.fail_calls(0)
    lab.wait(6.5)
    assert lab.messages()
    strip.model.faults.clear()
    assert_means(strip, watch_idle(strip, 1))


def test_dithering_allocates_no_memory(lab):
    # The bus has no DMA, because with DMA the SPI core allocates a scatterlist
    # for each transfer. The driver logs one warning about such a bus.
    strip = dithered_chain(lab, 2, controller=strips.NO_DMA)
    assert len(lab.messages()) == 1
    strip.frames()
    assert (lab.allocated(lambda: lab.guest.sleep(0.2))
            == lab.allocated(lambda: lab.guest.sleep(0)))
    assert len(strip.frames()) > 70
