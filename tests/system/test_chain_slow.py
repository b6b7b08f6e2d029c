# SPDX-License-Identifier: GPL-2.0
"""Test the detection of slow frames, and the recovery from them.

A Raspberry Pi may lower its SPI clock without telling Linux, which turns the
chain full white. A busy system also makes frames slow, but does not corrupt
them. See "Slow frames" in Documentation/chain-timing.md.

The off frame is the dark frame that the driver sends at an unbind, a suspend
or a shutdown. The simulated controller's `late_us` setting delays the driver's
wake-up after each transfer.
"""

import contextlib
import itertools
import os

import pytest

from gnsim.guest import DEBUG, Op
from gnsim.tree import CONTROLLERS
from lab import LEDS, Lab, Machine, chain_node
from strips import (check, drop_clock, restore_clock, set_controller,
                    slow_frames)

PI4 = CONTROLLERS["pi-500"]
LIMIT = "greeled,current-limit-ma = <100>;"


def lit_chain(lab, length=8, body="", controller=PI4):
    """Return a chain in which every pixel has the colour 01020304."""
    strip = lab.chain(length, body, controller)
    strip.write("pixels", f"0-{length - 1}=01020304")
    strip.calls()
    return strip


def stays_idle(lab, strip):
    """Return whether ten minutes pass without a transfer or a slow frame."""
    strip.calls()
    before = slow_frames(strip)
    lab.wait(600)
    return strip.calls() == [] and slow_frames(strip) == before


@pytest.mark.parametrize("length", [1, 60, 300])
@pytest.mark.parametrize("board, hz", [
    ("pi-500", 200e6), ("pi-550", 200e6), ("pi-400", 250e6),
    ("pi-500", 333e6)])
def test_the_chain_recovers_after_a_clock_drop(lab, board, hz, length):
    strip = lit_chain(lab, length, controller=CONTROLLERS[board])
    rate = strip.read("spi_rate_hz")
    drop_clock(strip, hz)
    strip.write("pixels", f"{length - 1}=000000")
    assert slow_frames(strip) == 1 and strip.model.faults
    if hz == 200e6:
        # At this rate, every pulse is long enough to be read as a 1.
        assert strip.pixels() == ["ffffffff"] * length
    lab.wait(1)
    restore_clock(strip)
    lab.wait(2)
    assert strip.pixels() == ["01020304"] * (length - 1) + ["00000000"]
    assert stays_idle(lab, strip) and strip.read("spi_rate_hz") == rate


def gaps(frames):
    """Return the seconds between the starts of consecutive frames."""
    return [(b.start_ns - a.start_ns) / 1e9
            for a, b in itertools.pairwise(frames)]


def recover(lab, strip):
    """Restore the clock, and return the chain's pixels 3 s later.

    The manual promises that the chain is correct again within that time.
    """
    end = lab.rig.now() + 3e9
    restore_clock(strip)
    lab.wait((end - lab.rig.now()) / 1e9)
    strip.model.faults.clear()
    return strip.pixels()


def cpu_load(lab, busy_ms):
    """Return a context manager that keeps the guest's CPU busy.

    `busy_ms` lists the lengths of the busy periods in milliseconds, separated
    by spaces. The list repeats until the `with` block ends.
    """
    return lab.running("sh", "-c", f"while :; do for ms in {busy_ms}; do "
                       f"echo $ms >{DEBUG}/gnsim/spin_ms; done; done")


def test_the_time_between_retries_never_exceeds_2_s(lab):
    strip = lit_chain(lab, 8, LIMIT)
    strip.frames()
    drop_clock(strip)
    strip.write("pixels", "0=000000")
    lab.wait(600)
    frames = strip.frames()
    assert [len(f.data) for f in frames] == [4] + [32] * (len(frames) - 1)
    assert slow_frames(strip) == len(frames) == len(strip.calls())
    # The backoff starts at 0.1 s and doubles until it reaches its limit.
    seconds = gaps(frames)
    assert seconds[0] < 0.2 and all(1.8 < gap <= 2 for gap in seconds[5:])
    assert recover(lab, strip) == ["00000000"] + ["01020304"] * 7
    assert stays_idle(lab, strip)


@pytest.mark.parametrize("late_us, slow", [(290, 0), (340, 1)])
def test_the_threshold_is_a_third_over_the_nominal_time_plus_100_us(
        lab, late_us, slow):
    """Check both sides of the threshold.

    The frame takes about 650 us, so it may finish about 315 us late.
    """
    strip = lit_chain(lab, 1)
    set_controller(strip, late_us=late_us)
    strip.write("pixels", "red")
    set_controller(strip, late_us=0)
    assert slow_frames(strip) == slow


@pytest.mark.parametrize("by_writer", [False, True])
def test_backoff_shrinks_when_a_failed_bus_becomes_slow(lab, by_writer):
    """Check that the backoff drops from 60 s to at most 2 s.

    The first slow frame comes either from a writer or from the next retry.
    """
    strip = lit_chain(lab)
    lab.fail_calls(1000)
    assert strip.error("pixels", "0=040404")
    lab.wait(120)
    drop_clock(strip)
    lab.fail_calls(0)
    if by_writer:
        strip.write("pixels", "0=040404")
    else:
        lab.wait(65)
    assert all(strip.model.shown) and lab.messages()
    assert recover(lab, strip) == ["04040400"] + ["01020304"] * 7


def test_backoff_grows_when_a_slow_bus_fails(lab):
    strip = lit_chain(lab)
    drop_clock(strip)
    strip.write("pixels", "0=040404")
    lab.wait(10)
    strip.calls()
    lab.fail_calls(1000)
    lab.wait(300)
    assert len(strip.calls()) < 12 and lab.messages()
    lab.fail_calls(0)
    restore_clock(strip)
    # The backoff after a bus error is at most 60 s.
    lab.wait(65)
    assert strip.pixels() == ["04040400"] + ["01020304"] * 7
    strip.model.faults.clear()


def test_a_slow_dark_frame_is_counted_and_sent_again(lab):
    strip = lit_chain(lab)
    drop_clock(strip)
    strip.set("brightness", 0)
    assert all(strip.model.shown) and slow_frames(strip) == 1
    restore_clock(strip)
    lab.wait(0.2)
    assert not any(strip.model.shown)


def test_the_chain_recovers_from_a_slow_clock_at_probe(lab):
    strip = lit_chain(lab)
    strip.unbind()
    drop_clock(strip)
    strip.bind()
    lab.wait(100)
    assert all(strip.model.shown)
    assert recover(lab, strip) == ["00000000"] * 8 and stays_idle(lab, strip)


def test_unbind_retries_until_the_clock_recovers(lab):
    strip = lit_chain(lab)
    drop_clock(strip)
    driver, name = strip.bind_file
    pid = lab.start(f"echo {name} >{driver.replace('/bind', '/unbind')}")
    lab.wait(0.05)
    assert all(strip.model.shown)
    restore_clock(strip)
    assert lab.guest.wait(pid, 5) == 0
    lab.wait()
    assert not any(strip.model.shown) and lab.messages() == []


def test_unbind_warns_if_the_clock_stays_slow(lab):
    strip = lit_chain(lab)
    drop_clock(strip)
    strip.unbind()
    line, = lab.messages()
    assert "LEDs" in line and all(strip.model.shown)
    restore_clock(strip)
    strip.bind()


@pytest.mark.parametrize("name, value", [
    ("refresh_ms", 0), ("pixels", "0-299=off"), ("brightness", 0)])
def test_a_chain_that_is_known_to_be_dark_gets_no_off_frame(lab, name, value):
    """Check that a needless off frame cannot turn a dark chain white.

    In the refresh_ms case, the write changes nothing and the chain is never
    lit.
    """
    strip = (lab.chain(300, controller=PI4) if name == "refresh_ms"
             else lit_chain(lab, 300))
    strip.set(name, value)
    strip.calls()
    drop_clock(strip)
    strip.unbind()
    assert strip.calls() == [] and not any(strip.model.shown)


def test_a_dark_chain_stays_dark_in_a_suspend(lab):
    strip = lab.chain(300, controller=PI4)
    drop_clock(strip)
    start = lab.rig.now()
    lab.suspend()
    # The first frame must be the one at resume, five seconds later.
    assert min(frame.start_ns for frame in strip.frames()) - start > 4e9
    assert recover(lab, strip) == ["00000000"] * 300


def test_the_off_frame_is_sent_after_a_slow_dark_frame(lab):
    """Check that the driver does not trust a dark frame that was slow."""
    strip = lit_chain(lab)
    drop_clock(strip)
    strip.write("pixels", "0-7=off")
    restore_clock(strip)
    assert all(strip.model.shown)
    strip.unbind()
    assert not any(strip.model.shown)


def test_a_slow_frame_at_shutdown_is_sent_again():
    # This test powers its guest off, so it cannot use the shared guest.
    machine = Machine("debug", "GCOV_PROFILE=y")
    try:
        lab = Lab(machine)
        strip = lit_chain(lab)
        strip.frames()
        drop_clock(strip)
        # Restore the clock after the first off frame has been sent.
        lab.start(f"sleep 0.05; echo {PI4.parent_hz} "
                  ">/sys/class/spi_master/spi2/device/real_parent_hz")
        lab.wait()
        lab.rig.feed(lab.guest.power_off())
        assert strip.model.frames[0].data == b"\xff" * 32
        assert not any(strip.model.shown)
    finally:
        machine.close()


def test_dithering_pauses_while_frames_are_slow(lab):
    strip = lit_chain(lab)
    strip.write("dither", 1)
    strip.set("brightness", 100)
    drop_clock(strip)
    lab.wait(10)
    assert slow_frames(strip) < 20
    recover(lab, strip)
    strip.frames()
    lab.wait(0.1)
    assert len(strip.frames()) > 30


@pytest.mark.parametrize("board", CONTROLLERS)
def test_normal_pauses_between_bytes_cause_no_slow_frames(lab, board):
    strip = lab.chain(100, controller=CONTROLLERS[board])
    # The pause after each byte lasts about one SPI bit.
    set_controller(strip, pause_ns=320, late_us=100)
    for last in (0, 9, 99):
        strip.write("pixels", f"0-{last}=01020304")
    assert slow_frames(strip) == 0 and stays_idle(lab, strip)


@pytest.mark.parametrize("board", ["beaglebone", "pi5"])
@pytest.mark.parametrize("delays", [{"pause_ns": 750}, {"pause_ns": 5000},
                                    {"late_us": 50_000}], ids=str)
def test_frames_are_not_timed_with_a_fixed_clock(lab, board, delays):
    strip, = lab.plug(chain_node(1000, controller=CONTROLLERS[board]))
    strip.unbind()
    set_controller(strip, **delays)
    strip.bind()
    strip.write("pixels", "0-999=010203")
    assert slow_frames(strip) == 0 and stays_idle(lab, strip)
    start = lab.rig.now()
    strip.unbind()
    assert lab.rig.now() - start < 0.5e9 and not any(strip.model.shown)


def test_one_late_wake_up_causes_one_retry(lab):
    strip = lit_chain(lab)
    strip.frames()
    set_controller(strip, late_us=20_000)
    strip.write("pixels", "0=000000")
    set_controller(strip, late_us=0)
    lab.wait(1)
    assert [len(frame.data) for frame in strip.frames()] == [4, 32]
    assert slow_frames(strip) == 1 and stays_idle(lab, strip)


@pytest.mark.parametrize("late_us", [1500, 4000, 50_000])
@pytest.mark.parametrize("length", [1, 60])
def test_late_wake_ups_cause_retries_but_no_errors(lab, late_us, length):
    strip = lit_chain(lab, length)
    set_controller(strip, late_us=late_us)
    with lab.guest.open(strip.node, os.O_WRONLY) as fd:
        for n in range(1, 4):
            lab.guest.call(Op.WRITE, fd, data=bytes([n]) * 4 * length)
            lab.guest.call(Op.FSYNC, fd)
    strip.write("pixels", "0=040404")
    lab.wait(5)
    strip.frames()
    lab.wait(60)
    # Every frame is slow, so the driver retries about every 2 s.
    assert 29 <= len(strip.frames()) <= 32 and strip.model.faults == []

    drop_clock(strip)
    strip.write("pixels", "0=060606")
    lab.wait(100)
    assert recover(lab, strip)[0] == "06060600"
    set_controller(strip, late_us=0)
    lab.wait(3)
    assert stays_idle(lab, strip)


@pytest.mark.parametrize("late_us, idle_s, drop_s", [
    (4000, 600, 0.2), (10_000, 0, 1), (10_000, 0, 60)])
def test_earlier_load_does_not_hide_a_clock_drop(lab, late_us, idle_s, drop_s):
    """Check that the driver never starts to treat slow frames as normal."""
    strip = lit_chain(lab, 60, LIMIT)
    set_controller(strip, late_us=late_us)
    strip.write("pixels", "0=040404")
    lab.wait(5)
    set_controller(strip, late_us=0)
    lab.wait(idle_s)
    drop_clock(strip)
    strip.write("pixels", "59=050505")
    lab.wait(drop_s)
    assert all(strip.model.shown)
    assert recover(lab, strip) == ["04040400", *["01020304"] * 58, "05050500"]


def test_unbind_warns_if_every_off_frame_is_late(lab):
    strip = lit_chain(lab)
    set_controller(strip, late_us=5000)
    strip.unbind()
    line, = lab.messages()
    assert "may still be lit" in line and not any(strip.model.shown)


@pytest.mark.parametrize("busy_ms", ["4", "30", "1 7 2 5 3", "20 1 1 9"])
def test_cpu_load_does_not_hide_a_clock_drop(lab, busy_ms):
    strip = lit_chain(lab)
    with cpu_load(lab, busy_ms):
        lab.sh(f"for n in 1 2 3 4 5; do echo 00000$n >{LEDS}/strip/pixels; "
               "done")
        assert strip.pixels()[0] == "00000500" and slow_frames(strip)
        drop_clock(strip)
        strip.write("pixels", "7=000006")
        lab.wait(10)
        assert recover(lab, strip) == ["00000500", *["01020304"] * 6,
                                       "00000600"]
    lab.wait(3)
    assert stays_idle(lab, strip)


class RandomEvents:
    """Random CPU load, clock drops, writes and idle time for one chain.

    `picture` and `settings` record what the chain should show.
    """

    def __init__(self, lab, rng):
        self.lab, self.rng = lab, rng
        self.length = rng.choice([1, 8, 60, 300])
        self.controller = CONTROLLERS[rng.choice(["pi-500", "pi-550"])]
        self.strip = lab.chain(self.length, LIMIT, self.controller)
        self.picture = bytearray(4 * self.length)
        self.settings = {"current_limit_ma": 100}
        self.load = contextlib.ExitStack()

    def wake_late(self):
        set_controller(self.strip,
                       late_us=self.rng.choice([0, 0, 400, 4000, 50_000]))

    def change_load(self):
        self.load.close()
        if self.rng.random() < 0.5:
            self.load.enter_context(
                cpu_load(self.lab, self.rng.choice(["30", "20 40 9"])))
            self.lab.wait(0.001)  # The task must start before it is killed.

    def change_clock(self):
        drop_clock(self.strip, self.rng.choice(
            [200e6, 250e6, 333e6, self.controller.parent_hz]))

    def write(self):
        pixel, colour = self.rng.randrange(self.length), self.rng.randbytes(4)
        self.strip.write("pixels", f"{pixel}={colour.hex()}")
        self.picture[4 * pixel:4 * pixel + 4] = colour

    def dim(self):
        self.settings["brightness"] = self.rng.choice([0, 77, 255])
        self.strip.write("brightness", self.settings["brightness"])

    def idle(self):
        self.lab.wait(self.rng.choice([0.01, 0.2, 1, 5, 70]))

    def random_event(self):
        self.rng.choice([self.wake_late, self.change_load, self.change_clock,
                         self.change_clock, self.write, self.write, self.dim,
                         self.idle, self.idle])()


def test_the_picture_is_right_3_s_after_the_last_drop(lab, rng, rounds):
    for _ in rounds(12):
        events = RandomEvents(lab, rng)
        with events.load:
            for _ in range(rng.randint(5, 30)):
                events.random_event()
            recover(lab, events.strip)
            check(events.strip.model.shown, events.picture, events.settings)
        set_controller(events.strip, late_us=0)
        lab.clear()


def test_refreshes_resume_when_a_failed_bus_becomes_slow(lab):
    """The refresh must not wait for the retry, which shares its timer."""
    strip = lit_chain(lab)
    strip.write("refresh_ms", 100)
    lab.fail_calls(1000)
    lab.wait(2)
    drop_clock(strip)
    lab.fail_calls(0)
    strip.write("pixels", "0=040404")
    strip.frames()
    lab.wait(0.5)
    assert len(strip.frames()) >= 4 and lab.messages()
    assert recover(lab, strip)[0] == "04040400"


def test_slow_refreshes_do_not_lengthen_the_backoff(lab):
    """Only a retry doubles the backoff, although a refresh uses its timer."""
    strip = lit_chain(lab)
    strip.write("refresh_ms", 100)
    drop_clock(strip)
    lab.wait(0.8)
    strip.calls()
    lab.fail_calls(1000)
    lab.wait(1.5)
    assert len(strip.calls()) >= 2 and lab.messages()
    lab.fail_calls(0)
    lab.wait(5)
    assert recover(lab, strip)[0] == "01020304"
