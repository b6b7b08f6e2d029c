# SPDX-License-Identifier: GPL-2.0
"""A clock that drops unseen, and sound systems that only look like one."""

import itertools
import os

import pytest

from gnsim.guest import DEBUG, Op
from gnsim.tree import CONTROLLERS
from lab import LEDS, Lab, Machine
from strips import busy, drop_clock, restore_clock, slow_frames

PI4 = CONTROLLERS["pi-500"]
LIMIT = "greeled,current-limit-ma = <100>;"


def lit(lab, length=8, body="", controller=PI4):
    strip = lab.chain(length, body, controller)
    strip.write("pixels", f"0-{length - 1}=01020304")
    strip.calls()
    return strip


def is_quiet(lab, strip):
    strip.calls()
    before = slow_frames(strip)
    lab.wait(600)
    return strip.calls() == [] and slow_frames(strip) == before


@pytest.mark.parametrize("length", [1, 60, 300])
@pytest.mark.parametrize("board, hz", [
    ("pi-500", 200e6), ("pi-550", 200e6), ("pi-400", 250e6),
    ("pi-500", 333e6)])
def test_the_chain_is_right_again_when_the_clock_is(lab, board, hz, length):
    strip = lit(lab, length, controller=CONTROLLERS[board])
    rate = strip.read("spi_rate_hz")
    drop_clock(strip, hz)
    strip.write("pixels", f"{length - 1}=000000")
    assert slow_frames(strip) == 1 and strip.model.faults
    if hz == 200e6:
        assert strip.pixels() == ["ffffffff"] * length
    lab.wait(1)
    restore_clock(strip)
    lab.wait(2)
    assert strip.pixels() == ["01020304"] * (length - 1) + ["00000000"]
    assert is_quiet(lab, strip) and strip.read("spi_rate_hz") == rate


def test_the_whole_state_is_sent_ever_more_slowly(lab):
    strip = lit(lab, 8, LIMIT)
    strip.frames()
    drop_clock(strip)
    strip.write("pixels", "0=000000")
    lab.wait(600)
    frames = strip.frames()
    assert [len(f.data) for f in frames] == [4] + [32] * (len(frames) - 1)
    assert slow_frames(strip) == len(frames) and 12 < len(frames) < 24
    gaps = [b.start_ns - a.start_ns for a, b in itertools.pairwise(frames)]
    assert gaps[0] < 0.2e9 and 30e9 < gaps[-1] < 65e9
    restore_clock(strip)
    lab.wait(65)
    assert strip.pixels() == ["00000000"] + ["01020304"] * 7
    assert is_quiet(lab, strip)


def test_a_dark_frame_counts(lab):
    strip = lit(lab)
    drop_clock(strip)
    strip.set("brightness", 0)
    assert all(strip.model.shown) and slow_frames(strip) == 1
    restore_clock(strip)
    lab.wait(0.2)
    assert not any(strip.model.shown)


def test_the_clock_is_slow_from_the_probe_on(lab):
    strip = lit(lab)
    strip.unbind()
    drop_clock(strip)
    strip.bind()
    lab.wait(20)
    assert all(strip.model.shown)
    restore_clock(strip)
    lab.wait(30)
    assert not any(strip.model.shown) and is_quiet(lab, strip)


def test_the_clock_comes_back_during_an_unbind(lab):
    strip = lit(lab)
    drop_clock(strip)
    driver, name = strip.bind_file
    pid = lab.start(f"echo {name} >{driver.replace('/bind', '/unbind')}")
    lab.wait(0.05)
    assert all(strip.model.shown)
    restore_clock(strip)
    assert lab.guest.wait(pid, 5) == 0
    lab.wait()
    assert not any(strip.model.shown) and lab.messages() == []


def test_a_chain_left_lit_at_unbind_is_warned_of(lab):
    strip = lit(lab)
    drop_clock(strip)
    strip.unbind()
    line, = lab.messages()
    assert "LEDs" in line and all(strip.model.shown)
    restore_clock(strip)
    strip.bind()


def test_a_slow_frame_at_shutdown_is_sent_again():
    machine = Machine("debug", "GCOV_PROFILE=y")
    try:
        lab = Lab(machine)
        strip = lit(lab)
        strip.frames()
        drop_clock(strip)
        lab.start(f"sleep 0.05; echo {PI4.parent_hz} "
                  ">/sys/class/spi_master/spi2/device/real_parent_hz")
        lab.wait()
        lab.rig.feed(lab.guest.power_off())
        assert strip.model.frames[0].data == b"\xff" * 32
        assert not any(strip.model.shown)
    finally:
        machine.close()


def test_dither_keeps_to_the_back_off(lab):
    strip = lit(lab)
    strip.write("dither", 1)
    strip.set("brightness", 100)
    drop_clock(strip)
    lab.wait(10)
    assert slow_frames(strip) < 20
    restore_clock(strip)
    lab.wait(4.5)
    strip.frames()
    lab.wait(0.1)
    assert len(strip.frames()) > 30


@pytest.mark.parametrize("board", CONTROLLERS)
def test_usual_pauses_between_bytes_are_no_alarm(lab, board):
    strip = lab.chain(100, controller=CONTROLLERS[board])
    busy(strip, pause_ns=320, late_us=100)
    for last in (0, 9, 99):
        strip.write("pixels", f"0-{last}=01020304")
    assert slow_frames(strip) == 0 and is_quiet(lab, strip)


def test_a_bus_with_long_pauses_is_learnt(lab):
    strip = lit(lab)
    strip.unbind()
    busy(strip, pause_ns=5000)
    strip.bind()
    lab.wait(60)
    learnt = slow_frames(strip)
    strip.write("pixels", "0-7=010203")
    assert slow_frames(strip) == learnt and is_quiet(lab, strip)

    drop_clock(strip)
    strip.write("pixels", "0=040506")
    lab.wait(200)
    restore_clock(strip)
    lab.wait(65)
    assert strip.pixels() == ["04050600"] + ["01020300"] * 7


def test_one_late_wake_up_costs_one_resend(lab):
    strip = lit(lab)
    strip.frames()
    busy(strip, late_us=20_000)
    strip.write("pixels", "0=000000")
    busy(strip, late_us=0)
    lab.wait(1)
    assert [len(frame.data) for frame in strip.frames()] == [4, 32]
    assert slow_frames(strip) == 1 and is_quiet(lab, strip)


@pytest.mark.parametrize("late_us", [1500, 4000, 50_000])
@pytest.mark.parametrize("length", [1, 60])
def test_waking_late_every_time_hides_no_drop(lab, late_us, length):
    strip = lit(lab, length)
    busy(strip, late_us=late_us)
    with lab.guest.open(strip.node, os.O_WRONLY) as fd:
        for n in range(1, 4):
            lab.guest.call(Op.WRITE, fd, data=bytes([n]) * 4 * length)
            lab.guest.call(Op.FSYNC, fd)
    strip.write("pixels", "0=040404")
    lab.wait(5)
    learnt = slow_frames(strip)
    strip.write("pixels", "0=050505")
    assert 0 < learnt == slow_frames(strip) < 12 and is_quiet(lab, strip)

    drop_clock(strip)
    strip.write("pixels", "0=060606")
    lab.wait(100)
    restore_clock(strip)
    lab.wait(65)
    assert strip.pixels()[0] == "06060600" and is_quiet(lab, strip)


def test_the_allowance_goes_when_the_load_does(lab):
    strip = lit(lab)
    busy(strip, late_us=10_000)
    strip.write("pixels", "0=040404")
    lab.wait(5)
    busy(strip, late_us=0)
    drop_clock(strip)
    strip.write("pixels", "0=050505")
    lab.wait(1)
    restore_clock(strip)
    lab.wait(2)
    assert strip.pixels() == ["05050500"] + ["01020304"] * 7


def test_waking_late_at_unbind_is_no_warning(lab):
    strip = lit(lab)
    busy(strip, late_us=5000)
    strip.unbind()
    assert not any(strip.model.shown) and lab.messages() == []


@pytest.mark.parametrize("spins", ["4", "1 7 2 5 3", "20 1 1 9"])
def test_a_loaded_cpu(lab, spins):
    """Another task keeps the CPU for so many milliseconds at a time."""
    strip = lit(lab)
    with lab.running("sh", "-c", f"while :; do for ms in {spins}; do "
                     f"echo $ms >{DEBUG}/gnsim/spin_ms; done; done"):
        lab.sh(f"for n in 1 2 3 4 5; do echo 00000$n >{LEDS}/strip/pixels; "
               "done")
        lab.wait(2)
        assert strip.pixels()[0] == "00000500"
        assert 0 < slow_frames(strip) < 20
        strip.calls()
        lab.wait(2)
        assert strip.calls() == []
