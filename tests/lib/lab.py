# SPDX-License-Identifier: GPL-2.0
"""Plugs boards into a guest, and fails a test on whatever went wrong there."""

import contextlib
import functools
import itertools
import os
import re
import shlex
from pathlib import Path

from gnsim import kernel, panel, tree, wire
from gnsim.guest import DEBUG, Op
from gnsim.host import ROOT
from gnsim.rig import Rig

LEDS = "/sys/class/leds"
BOARDS = ROOT / "examples/boards"
# The mutation tests point this at a broken copy of the drivers.
TREE = Path(os.environ.get("GNLED_TREE", ROOT))
# And shorten the wait for a guest that one of them has hung.
PATIENCE = float(os.environ.get("GNLED_PATIENCE", 300))
PI = tree.CONTROLLERS["pi-250"]
SPLAT = re.compile(r"BUG|WARNING|Oops|Call Trace|cut here|INFO: |UBSAN"
                   r"|Kernel panic|ERROR: memory leak")
# What a kernel says of an emulated CPU.
SLOW_CLOCK = re.compile("hrtimer: interrupt took|clocksource: |tsc: |TSC ")

# Written from the shapes of the digits, not taken from the kernel's font.
SHAPES = {"abcdef": "0", "bc": "1", "abdeg": "2", "abcdg": "3", "bcfg": "4",
          "acdfg": "5", "acdefg": "6", "abc": "7", "abcdefg": "8",
          "abcdfg": "9", "": " ", "g": "-", "d": "_", "abfg": "°",
          "adef": "C", "aefg": "F", "adefg": "E"}


def display_node(body="", chip="gn1640", label="panel", gpio="&gpio", pin=0,
                 flags="0"):
    strobe = f"stb-gpios = <{gpio} {pin + 2} (GPIO_ACTIVE_LOW | {flags})>;"
    return f"""display-{pin} {{
        compatible = "gnsemic,{chip}"; label = "{label}";
        clk-gpios = <{gpio} {pin} {flags}>;
        data-gpios = <{gpio} {pin + 1} {flags}>;
        {strobe if chip == "gn6932" else ""} {body} }};"""


def panel_node(body="", chip="gn1640", label="panel", flags="0", **lines):
    """A display with so many lines on each pin, such as data=3."""
    numbers = itertools.count()
    counts = {"clk": 1, "data": 1, **lines}
    lists = "".join(f"{pin}-gpios = " + ", ".join(
        f"<&gpio {next(numbers)} ({int(pin == 'stb')} | {flags})>"
        for _ in range(count)) + ";" for pin, count in counts.items())
    return f"""display-0 {{ compatible = "gnsemic,{chip}"; label = "{label}";
        {lists} {body} }};"""


def chain_node(length=8, body="", controller=PI, label="strip", bus=2,
               beside=""):
    return f"""spi-{bus} {{ {controller.properties()} gnled,id = <{bus}>;
        leds@0 {{ compatible = "greeled,ge1604n"; reg = <0>; label = "{label}";
            greeled,chain-length = <{length}>; {body} }}; {beside} }};"""


def digits(count, more="", name="digits", first=0):
    order = " ".join(map(str, range(first, first + count)))
    return f"{name} {{ gnsemic,digit-order = <{order}>; {more} }};"


def digit_nodes(wirings):
    """The long form, from each digit's LEDs as 8 * grid + segment."""
    return "digits { %s };" % "".join(
        f"digit@{n} {{ reg = <{n}>; segments = "
        + ", ".join(f"<{led // 8} {led % 8}>" for led in leds) + "; };"
        for n, leds in enumerate(wirings))


def icons(**regs):
    return "leds { %s };" % "".join(
        f'led@{n} {{ reg = {reg}; function = "{name}"; }};'
        for n, (name, reg) in enumerate(regs.items()))


def zone(first, name, count=1, more=""):
    return f"""multi-led@{first:x} {{ reg = <{first}>; function = "{name}";
        color = <LED_COLOR_ID_MULTI>; greeled,num-pixels = <{count}>;
        {more} }};"""


def rgb_zone(*args):
    return zone(*args).replace("LED_COLOR_ID_MULTI", "LED_COLOR_ID_RGB")


def complaints(guest):
    """The kernel's new warnings and errors. A splat is never expected."""
    log = guest.log()
    for at, line in enumerate(log):
        if SPLAT.search(line):
            raise AssertionError("\n".join(log[at:at + 150]))
    return [line for line in log if not SLOW_CLOCK.match(line)]


@functools.cache
def built_modules(flavour, *make_args):
    return kernel.build(flavour).modules(TREE, *make_args)


class Machine:
    """A guest with the drivers loaded, booted on first use."""

    def __init__(self, flavour, *make_args, files=()):
        self.kernel = kernel.build(flavour)
        self.modules = built_modules(flavour, *make_args)
        self.files = files
        self.running = None

    @property
    def rig(self):
        if not self.running:
            self.running = Rig(self.kernel, self.modules, files=self.files,
                               patience=PATIENCE)
            self.running.load()
            complaints(self.running.guest)
        return self.running

    def close(self):
        if self.running:
            self.running.guest.close()
        self.running = None


class Device:
    """One chip: its files in the guest, and its model on the wire."""

    def __init__(self, lab, chip):
        self.lab, self.chip, self.model = lab, chip, chip.model
        self.path = f"{LEDS}/{chip.label}"
        self.node = f"/dev/ge1604n/{chip.label}"

    def file(self, name):
        """"message", or "::icon/brightness" for one of its other LEDs."""
        return self.path + ("" if name[0] == ":" else "/") + name

    def write(self, name, value):
        """No time passes after the write, so it must have been sent."""
        try:
            self.lab.guest.write(self.file(name), value)
        finally:
            self.lab.rig.update()

    def set(self, name, value):
        """For the LED core's files, whose writes are sent a moment later."""
        self.write(name, value)
        self.lab.wait()

    def error(self, name, value):
        try:
            self.write(name, value)
        except OSError as error:
            return error.errno
        return 0

    def read(self, name):
        return self.lab.guest.read(self.file(name)).decode().removesuffix("\n")

    def frames(self):
        """What the chip has received since the last call."""
        return self.frames_by_chip()[0]

    def frames_by_chip(self):
        self.lab.rig.update()
        frames = [model.frames for model in self.chip.models]
        for model in self.chip.models:
            model.frames = []
        return frames

    def sent(self):
        return [frame.data.hex(" ") for frame in self.frames()]

    def calls(self):
        """The GPIO calls or the SPI transfers since the last call."""
        self.lab.rig.update()
        records, self.chip.records = self.chip.records, []
        return records

    def ram(self, count=128):
        ram = b"".join(model.ram for model in self.chip.models)
        assert not any(ram[count:])
        return ram[:count].hex(" ")

    def pixels(self):
        return self.model.shown.hex(" ", 4).split()

    def lit(self, line=0):
        return panel.read(self.chip.node).lines[line].lit(self.chip.shown)

    def text(self, line=0):
        """What a person would read on a line of 7-segment digits."""
        return "".join(
            SHAPES.get("".join(sorted(parts - {".", ":"})), "?")
            + "".join(mark for mark in ".:" if mark in parts)
            for parts in self.lit(line))

    def colours(self, line=0):
        """The colours in which any of a line's LEDs shine."""
        face = panel.read(self.chip.node).lines[line]
        places = ([dot for row in face.rows for dot in row]
                  if isinstance(face, panel.Matrix) else
                  [leds for digit in face.digits for leds in digit.values()])
        return set().union(*(panel.shining(self.chip.shown, leds)
                             for leds in places))

    def dots(self):
        return ["".join(".#"[dot] for dot in row) for row in self.lit()]

    def _driver(self):
        if type(self.model).__name__ == "GE1604N":
            return "/sys/bus/spi/drivers/ge1604n", f"spi{self.chip.bus}.0"
        return ("/sys/bus/platform/drivers/"
                + type(self.model).__name__.lower(), self.chip.node.name)

    @property
    def bind_file(self):
        return self._driver()[0] + "/bind", self._driver()[1]

    def bind(self):
        try:
            self.lab.guest.write(*self.bind_file)
        finally:
            self.lab.rig.update()

    def unbind(self):
        driver, name = self._driver()
        self.lab.guest.write(f"{driver}/unbind", name)
        self.lab.rig.update()


class Lab:
    def __init__(self, machine):
        self.machine = machine
        self.rig = machine.rig
        self.guest = self.rig.guest
        # The messages that a test expects at any time.
        self.expected = set()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        try:
            self.clear()
        except BaseException:
            self.machine.close()
            raise

    def clear(self):
        """Unplug all. Each chip must end dark, with no rule broken."""
        if self.machine.running is not self.rig:
            return
        self.break_calls(0)
        chips = self.rig.chips
        self.rig.unplug()
        assert self.messages() == []
        assert self.guest.listdir(LEDS) == []
        for model in (model for chip in chips for model in chip.models):
            model.finish(self.rig.now())
            assert model.faults == []
            assert not any(model.shown)

    def messages(self):
        return [line for line in complaints(self.guest)
                if line not in self.expected]

    def kernel_log(self):
        """Its lines of every level since the last call."""
        return self.sh("dmesg -c -t").splitlines()

    def wait(self, seconds=0.02):
        self.guest.sleep(seconds)
        self.rig.update()

    def plug(self, text, prepare=None):
        overlay = tree.overlay(text, self.machine.kernel.source)
        chips = self.rig.connect(overlay)
        for chip in chips:
            # The worst that a controller does between transfers.
            chip.mosi = wire.Mosi(idles_high=True, glitch_ns=300)
            for model in chip.models:
                model.timed = self.machine.kernel.arch == "um"
            if prepare:
                prepare(chip)
        self.rig.plug(overlay)
        self.rig.update()
        return [Device(self, chip) for chip in chips]

    def one(self, text):
        """A device that has bound, with the traffic of its probe behind it."""
        device, = self.plug(text)
        assert device.chip.label in self.guest.listdir(LEDS), self.messages()
        device.frames()
        device.calls()
        return device

    def display(self, *args, **kwargs):
        return self.one(display_node(*args, **kwargs))

    def chain(self, *args, **kwargs):
        return self.one(chain_node(*args, **kwargs))

    def board(self, name):
        return self.one((BOARDS / f"{name}.dts").read_text())

    def refusal(self, text):
        """The one line with which the driver refuses a node."""
        device, = self.plug(text)
        assert self.guest.listdir(LEDS) == []
        assert device.frames() == []
        # The driver core adds a line of its own.
        line, = [line for line in self.messages()
                 if not re.search("probe (with|of) .* failed with", line)]
        return line

    def break_calls(self, count, after=0):
        """Make GPIO, supply and SPI calls fail."""
        self.guest.write(f"{DEBUG}/gnsim/pass", after)
        self.guest.write(f"{DEBUG}/gnsim/fail", count)

    def start(self, command):
        """Start a shell command; its output goes to /run/out."""
        with self.guest.open("/run/out", os.O_WRONLY | os.O_CREAT
                             | os.O_TRUNC) as out:
            return self.guest.spawn(command, out)

    def run(self, command, seconds=600):
        status = self.guest.wait(self.start(command), seconds)
        self.rig.update()
        return status, self.guest.read("/run/out").decode(errors="replace")

    def sh(self, command):
        status, output = self.run(f"set -e; {command}")
        assert status == 0, output
        return output

    @contextlib.contextmanager
    def running(self, *words):
        """Keep a program that never ends running."""
        pid = self.start("exec " + shlex.join(map(str, words)))
        try:
            yield
            assert self.guest.wait(pid, 0) is None, self.guest.read("/run/out")
            assert self.guest.read("/run/out") == b""
        finally:
            self.guest.kill(pid)
            with contextlib.suppress(ChildProcessError):
                self.guest.wait(pid, 10)

    def put(self, path, data):
        with self.guest.open(path, os.O_WRONLY | os.O_CREAT
                             | os.O_TRUNC) as fd:
            for at in range(0, len(data), 1 << 20):
                self.guest.call(Op.WRITE, fd, data=data[at:at + (1 << 20)])

    def suspend(self):
        """Suspend every device, and resume it five seconds later."""
        self.guest.write("/sys/power/pm_test", "devices")
        self.guest.write("/sys/power/state", "freeze")
        self.rig.update()

    def allocated(self, action):
        """The bytes that the whole kernel takes from the slab meanwhile."""
        failslab, plenty = f"{DEBUG}/failslab", 1 << 30
        for name, value in (("ignore-gfp-wait", 0), ("space", plenty),
                            ("times", -1), ("probability", 100)):
            self.guest.write(f"{failslab}/{name}", value)
        before = int(self.guest.read(f"{failslab}/space"))
        action()
        after = int(self.guest.read(f"{failslab}/space"))
        self.guest.write(f"{failslab}/probability", 0)
        return before - after

    def leaks(self):
        """What kmemleak finds. It reports only what is five seconds old."""
        self.wait(6)
        for _ in range(2):
            self.guest.write(f"{DEBUG}/kmemleak", "scan")
        return self.guest.read(f"{DEBUG}/kmemleak").decode()
