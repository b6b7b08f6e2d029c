# SPDX-License-Identifier: GPL-2.0
"""Test stream writes that return without waiting for the SPI transfer.

A write does not wait if stream_mode is "newest" or if the file has O_NONBLOCK
set. The `flags` fixture runs a test in both ways.
"""

import errno
import os

import pytest

from gnsim.guest import Op
from lab import LEDS
from strips import NO_DMA

PIXELS = 100
# This is the approximate time to send one frame of that length.
FRAME_SECONDS = 0.0045


def frame(n):
    """Return frame number `n`, in which every byte has the value `n`."""
    return bytes([n]) * 4 * PIXELS


def received(strip):
    """Check that each new frame is complete, and return their numbers."""
    frames = [sent.data for sent in strip.frames()]
    assert all(data == frame(data[0]) for data in frames)
    return [data[0] for data in frames]


@pytest.fixture(params=["newest", "O_NONBLOCK"])
def flags(request):
    return os.O_NONBLOCK * (request.param == "O_NONBLOCK")


@pytest.fixture
def strip(lab, flags):
    strip = lab.chain(PIXELS)
    strip.write("stream_mode", "all" if flags else "newest")
    return strip


@pytest.fixture
def fd(lab, strip, flags):
    with lab.guest.open(strip.node, os.O_RDWR | flags) as fd:
        yield fd


def write(lab, fd, *numbers):
    """Write the given frames in quick succession.

    The short pause lets the transfer of the first frame start. The next few
    frames then arrive while the bus is busy.
    """
    for n in numbers:
        lab.guest.call(Op.WRITE, fd, data=frame(n))
        lab.guest.sleep(FRAME_SECONDS / 20)


def fsync_error(lab, fd):
    """Call fsync() and return the error number, or 0."""
    try:
        lab.guest.call(Op.FSYNC, fd)
    except OSError as error:
        return error.errno
    return 0


def test_a_newer_frame_replaces_a_queued_frame(lab, strip, fd):
    start = lab.rig.now()
    write(lab, fd, 1, 2, 3, 4)
    assert lab.rig.now() - start < FRAME_SECONDS / 2 * 1e9
    lab.wait(2 * FRAME_SECONDS)
    assert received(strip) == [1, 4]


@pytest.mark.parametrize("last", [frame(3), frame(3)[:-4]],
                         ids=["whole", "unfinished"])
def test_close_does_not_wait_and_loses_no_data(lab, strip, flags, last):
    start = lab.rig.now()
    for data in (frame(1), frame(2), last):
        lab.guest.write(strip.node, data, flags)
    assert lab.rig.now() - start < FRAME_SECONDS / 2 * 1e9
    lab.wait()
    assert strip.model.shown == last + frame(2)[len(last):]


def test_an_incomplete_frame_is_not_sent_with_a_queued_frame(lab, strip, fd):
    write(lab, fd, 1, 2)
    lab.guest.call(Op.WRITE, fd, data=frame(3)[:200])
    lab.wait()
    assert received(strip) == [1, 2]


def test_a_later_sysfs_write_overrides_a_queued_frame(lab, strip, fd):
    write(lab, fd, 1, 2)
    strip.write("pixels", "0=090909")
    lab.wait()
    assert strip.pixels() == ["09090900"] + ["02020202"] * (PIXELS - 1)


@pytest.mark.parametrize("mode", ["newest", "all"])
def test_fsync_waits_for_the_queued_frame(lab, strip, fd, mode):
    write(lab, fd, 1, 2)
    strip.write("stream_mode", mode)
    assert fsync_error(lab, fd) == 0
    assert received(strip) == [1, 2]


def test_fsync_reports_a_bus_error_once(lab, strip, fd):
    lab.fail_calls(1)
    write(lab, fd, 1)
    lab.wait(3)
    assert strip.model.shown == frame(1) and lab.messages()
    # A file that is opened after the error must not report it.
    with lab.guest.open(strip.node, os.O_WRONLY) as later:
        write(lab, later, 2)
        assert fsync_error(lab, later) == 0
    assert fsync_error(lab, fd) == errno.ETIMEDOUT
    assert fsync_error(lab, fd) == 0
    strip.model.faults.clear()


def test_fsync_fails_until_the_bus_recovers(lab, strip, fd):
    lab.fail_calls(1000)
    write(lab, fd, 1)
    assert [fsync_error(lab, fd) for _ in range(2)] == [errno.ETIMEDOUT] * 2
    lab.fail_calls(0)
    assert fsync_error(lab, fd) == 0
    lab.rig.update()
    assert strip.model.shown == frame(1) and lab.messages()
    strip.model.faults.clear()


def test_the_last_frame_is_shown_before_unbind(lab, strip, fd):
    write(lab, fd, 1, 2)
    strip.unbind()
    # Frame 0 is the dark frame that switches the LEDs off.
    assert received(strip)[:3] == [1, 2, 0]
    assert lab.guest.listdir(LEDS) == []


def test_the_last_frame_is_shown_before_and_after_a_suspend(lab, strip, fd):
    write(lab, fd, 1, 2)
    lab.suspend()
    assert received(strip) == [1, 2, 0, 2]


@pytest.mark.parametrize("mode", ["newest", "all"])
def test_writing_a_frame_allocates_no_memory(lab, mode):
    # The bus has no DMA, because with DMA the SPI core allocates a scatterlist
    # for each transfer. The driver logs one warning about such a bus.
    strip = lab.chain(PIXELS, "greeled,current-limit-ma = <9000>;", NO_DMA)
    assert len(lab.messages()) == 1
    strip.write("stream_mode", mode)
    with lab.guest.open(strip.node, os.O_WRONLY) as fd:
        write(lab, fd, 1)
        lab.wait(10)
        idle = lab.allocated(lambda: lab.guest.sleep(0))
        assert lab.allocated(lambda: write(lab, fd, *range(60))) == idle
    assert len(received(strip)) > 3
