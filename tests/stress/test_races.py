# SPDX-License-Identifier: GPL-2.0
"""Look for races between many concurrent readers and writers.

The guest has a preemptible kernel with two CPUs, KASAN and lockdep. The
program in hammer.c generates the load.
"""

import contextlib
import random
import time
from pathlib import Path

import pytest

from gnsim.guest import static_program
from gnsim.rig import MODULES
from lab import (LEDS, Lab, Machine, chain_node, digits, display_node, icons,
                 rgb_zone, zone)

FAST = "clock-frequency = <1000000>;"
BOARD = (
    display_node(FAST + "vdd-supply = <&vdd>;" + digits(4)
                 + digits(2, name="digits-b", first=4) + icons(bell="<6 0>"))
    + display_node(FAST + "matrix { gnsemic,columns = <4>; gnsemic,rows = <2>;"
                   " gnsemic,colors = <1 0>, <2 8>; };", "gn6932", "dots",
                   pin=4).replace("stb-gpios =", "stb-gpios = <&gpio 7 1>,")
    + display_node(FAST + """matrix { gnsemic,columns = <8>;
        gnsemic,rows = <5>;
        line-a { gnsemic,first-column = <0>; gnsemic,num-columns = <4>; };
        line-b { gnsemic,first-column = <4>; gnsemic,num-columns = <4>; };
        };""", label="sign", pin=8)
    + chain_node(4, "greeled,pixel-map = <0 1 3 2>; greeled,inverted;"
                 + zone(1, "a", 2) + rgb_zone(2, "b", 2) + icons(pin="<0 1>")))
NODE = "/dev/ge1604n/strip"
# The test waits for this many successful writes per unbind, which gives about
# 2000 writes in 30 cycles.
WRITES_PER_CYCLE = 67
# An empty value makes hammer.c read the file instead of writing it.
READ = ""
# These tables list the values to write to each attribute.
LED = {"brightness": [0, 1, 200, READ],
       "trigger": ["none", "timer", "heartbeat", "pattern"],
       "delay_on": [1], "delay_off": [1], "hr_pattern": ["1 1 1 0 0 1 0 0"]}
LINE = {**LED, "message": ["1.2", "a long text 123", "\n", READ],
        "scroll_step_ms": [0, 1, 1], "align": ["left", "right", READ],
        "scroll_mode": ["wrap", "gap", "once", "never"],
        "scroll_passes": [READ], "blink": ["none", "all", "0,2-5", READ]}
DIGITS = {**LINE, "map_seg7": ["x" * 128, "?" * 128, READ]}
OUTPUT = {"refresh_ms": [0, 100], "timeout_ms": [0, 100, 101, READ],
          "timed_out": [READ]}
DISPLAY = {**OUTPUT, "display_ram": ["ff 1 2 3 4 5 6", READ]}
ZONE = {**LED, "multi_intensity": ["1 2 3 4", "999 -1 0 0", READ]}
ALL_ATTRIBUTES = {
    "panel": {**DIGITS, **DISPLAY, "fields": [
        "message=1\tb=a long text\tbell=1", "bell=0\tb=2", "bell=0", READ]},
    "panel::b": DIGITS, "panel::bell": LED,
    "sign": {**DISPLAY, "fields": ["a=1\tb=a long text", READ]},
    "sign::a": {"message": ["a long text"], "blink": ["all", "none"],
                "bitmap": ["f 0 f 0 f"], "glyphs": ["a ## #.", "clear"]},
    "dots": {**LINE, **DISPLAY, "bitmap": ["ff 81", READ],
             "glyphs": ["a ## #.", "U+2665 .# ##\nt # #", "clear", READ],
             "colors": ["red", "red green", READ]},
    "strip": {**LED, **OUTPUT,
              "pixels": ["all=ff0000", "2=01020304", "orange", READ],
              "gamma": [1, 2.2, READ], "current_limit_ma": [0, 20],
              "current_ma": [READ],
              "white_mode": ["none", "extract", READ],
              "white_color": ["255 255 255", "255 190 120", READ],
              "dither": [0, 1, 1, READ], "slow_frames": [READ],
              "stream_framing": ["size", "write"],
              "color_balance": ["255 255 255 255", "9 99 199 255", READ],
              "stream_format": ["rgbw", "rgb", "rgbx"],
              "stream_mode": ["all", "newest"]},
    "strip:rgb:b": {**LED, "multi_intensity": ["1 2 3", READ]},
    "strip:multicolor:all": ZONE, "strip:multicolor:a": ZONE,
    "strip::pin": LED}


@pytest.fixture(scope="module")
def hammer():
    return static_program(Path(__file__).with_name("hammer.c"))


@pytest.fixture
def smp(hammer):
    """A Lab on a new guest with two CPUs."""
    machine = Machine("smp", files=[hammer])
    try:
        with Lab(machine) as lab:
            assert lab.guest.read("/sys/devices/system/cpu/online") == b"0-1\n"
            assert b"PREEMPT" in lab.guest.read("/proc/version")
            # The emulated CPU makes every frame a slow frame, including the
            # one that switches the LEDs off, so the driver logs this warning.
            # The model still checks that the chain is dark.
            lab.expected.add("ge1604n spi2.0: cannot switch the LEDs off: "
                             "they may still be lit")
            yield lab
    finally:
        machine.close()


@contextlib.contextmanager
def hammering(lab, hammer, seed, files, frames):
    """Run hammer.c, and yield a function that returns its write count.

    `files` maps each LED class device to its attributes and their values.
    `frames` lists the data to write to the stream device.
    """
    pairs = [arg for led, names in files.items()
             for name, values in names.items() for value in values
             for arg in (f"{LEDS}/{led}/{name}", value)]
    lab.put("/run/count", bytes(8))
    with lab.running(hammer, seed, "/run/count", *pairs,
                     *(arg for frame in frames for arg in (NODE, frame))):
        yield lambda: int.from_bytes(lab.guest.read("/run/count"), "little")


def reload_modules(lab, strip):
    # The chain's module cannot be removed while its stream device is open, and
    # some thread always has it open. Unbinding prevents new opens.
    strip.unbind()
    for name in reversed(MODULES):
        wait_until(lab, lambda: try_rmmod(lab, name))
    lab.rig.load()


def try_rmmod(lab, module):
    """Remove a module and return True, or return None if it is in use."""
    with contextlib.suppress(BlockingIOError):
        lab.guest.rmmod(module)
        return True


def wait_until(lab, condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline, lab.messages()
        lab.wait(0.005)


@pytest.mark.soak(20)
def test_writers_can_race_with_unbind_rmmod_and_suspend(
        smp, hammer, seed, rounds):
    lab, rng = smp, random.Random(seed)
    devices = lab.plug(BOARD)
    lab.guest.write("/sys/module/suspend/parameters/pm_test_delay", 0)
    with hammering(lab, hammer, seed, ALL_ATTRIBUTES,
                   ["a" * 16, "b" * 40, "c" * 5, READ] * 2) as writes:
        for cycle in rounds(30):
            wait_until(lab, lambda: writes() >= WRITES_PER_CYCLE * (cycle + 1))
            device = rng.choice(devices)
            device.unbind()
            assert not any(device.chip.shown)
            device.bind()
            if cycle % 30 == 10:
                reload_modules(lab, devices[-1])
            if cycle % 30 == 20:
                lab.suspend()
            assert lab.messages() == []
            for device in devices:
                device.frames()
                device.calls()
    lab.clear()
    assert lab.leaks() == ""


@pytest.mark.soak(4)
def test_frames_are_not_mixed_and_the_last_write_wins(
        smp, hammer, seed, rounds):
    lab = smp
    panel, *_, strip = lab.plug(BOARD)
    panel.write("message", "8888")
    files = {"panel": {"message": ["1111", "2222", "7777"],
                       "brightness": [1, 4, 8]},
             "strip": {"pixels": ["0-3=41414141", "0-3=42424242"],
                       "stream_mode": ["all", "newest"]}}
    for burst in rounds(8):
        panel.frames()
        with hammering(lab, hammer, seed + burst, files,
                       ["C" * 16, "D" * 16]) as writes:
            wait_until(lab, lambda: writes() >= 200)
            chain_frames = strip.frames()
        lab.wait(0.5)
        assert panel.text() == panel.read("message")
        assert panel.model.level + 1 == int(panel.read("brightness"))
        picture = lab.guest.read(NODE)
        # The pixel map swaps the last two pixels.
        assert strip.model.shown == picture[:8] + picture[12:] + picture[8:12]

        # Each write repeats a single value, so a frame with different values
        # would be a mix of two writes. A display's data frames start with an
        # address command, which is 0xC0 or higher.
        texts = [f.data[1:] for f in panel.frames() if f.data[0] >= 0xC0]
        assert texts and all(text == text[:1] * 4 for text in texts)
        assert chain_frames and all(f.data == f.data[:1] * 16
                                    for f in chain_frames)
        # A killed writer may leave an incomplete frame, which is sent when its
        # file is closed. Make the image uniform again for the next burst.
        strip.write("pixels", "0-3=01010101")
        strip.frames()


@pytest.mark.soak(4)
def test_no_picture_mixes_two_writes_to_fields(smp, hammer, seed, rounds):
    """Replay every frame, and check the display RAM after each.

    Any two updates differ in every digit, so each is sent as one frame.
    Refreshes and brightness changes add sends that no writer of "fields"
    controls.
    """
    lab = smp
    panel = lab.display(FAST + "".join(
        digits(4, name=f"digits-{name}", first=4 * n)
        for n, name in enumerate("abc")) + icons(x="<12 0>", y="<13 0>"))
    pictures = {}
    for numeral, segments, x, y in (("1", 0x06, 1, 0), ("2", 0x5B, 0, 1),
                                    ("7", 0x07, 1, 1), ("8", 0x7F, 0, 0)):
        text = numeral * 4
        pictures[f"a={text}\tb={text}\tc={text}\tx={x}\ty={y}"] \
            = bytes([segments] * 12 + [x, y, 0, 0])

    def read_fields():
        """Return the sorted items, which must all come from one write."""
        items = "\t".join(sorted(panel.read("fields").split("\t")))
        assert items in pictures
        return items

    panel.write("fields", next(iter(pictures)))
    panel.frames()
    ram, seen = bytearray(panel.model.ram), set()
    files = {"panel": {"fields": list(pictures), "brightness": [1, 8],
                       "refresh_ms": [100]}}
    for burst in rounds(4):
        with hammering(lab, hammer, seed + burst, files, []) as writes:
            wait_until(lab, lambda: read_fields() and writes() >= 300)
        panel.write("refresh_ms", 0)
        lab.wait(0.5)
        for frame in panel.frames():
            if frame.data[0] >= 0xC0:
                address, data = frame.data[0] & 0x0F, frame.data[1:]
                ram[address:address + len(data)] = data
                seen.add(bytes(ram))
        assert ram == panel.model.ram == pictures[read_fields()]
    assert seen == set(pictures.values())
