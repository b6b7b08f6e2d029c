# SPDX-License-Identifier: GPL-2.0
"""The main test harness, for running the drivers on simulated hardware.

A Machine is a guest kernel with the drivers loaded. A Lab adds device-tree
nodes to that guest and returns a Device for each. A test writes to the
Device's sysfs files and checks what its chip model has received:

    panel = lab.display(digits(4))
    panel.write("message", "12.34")
    assert panel.text() == "12.34"

When the Lab is closed, it fails the test if the kernel logged an unexpected
warning, a chip's protocol was violated, or an LED was left lit.

The functions at the top of this file generate device-tree source.
"""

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
# The mutation tests set this to a deliberately broken copy of the drivers.
TREE = Path(os.environ.get("GNLED_TREE", ROOT))
# The time to wait for a reply from the guest, in seconds. The mutation tests
# shorten it, because a mutant may hang the guest.
GUEST_TIMEOUT = float(os.environ.get("GNLED_GUEST_TIMEOUT", 300))
PI = tree.CONTROLLERS["pi-250"]
# A line that matches this belongs to a report of a kernel bug (a splat).
SPLAT = re.compile(r"BUG|WARNING|Oops|Call Trace|cut here|INFO: |UBSAN"
                   r"|Kernel panic|ERROR: memory leak")
# These harmless warnings are caused by the slow, emulated CPU.
SLOW_CLOCK = re.compile("hrtimer: interrupt took|clocksource: |tsc: |TSC ")

# The character that each set of lit segments represents. The table is
# deliberately not derived from the driver's font.
SHAPES = {"abcdef": "0", "bc": "1", "abdeg": "2", "abcdg": "3", "bcfg": "4",
          "acdfg": "5", "acdefg": "6", "abc": "7", "abcdefg": "8",
          "abcdfg": "9", "": " ", "g": "-", "d": "_", "abfg": "°",
          "adef": "C", "aefg": "F", "adefg": "E"}


def display_node(body="", chip="gn1640", label="panel", gpio="&gpio", pin=0,
                 flags="0"):
    """Return the node of a one-chip display on GPIO lines from `pin` up."""
    strobe = f"stb-gpios = <{gpio} {pin + 2} (GPIO_ACTIVE_LOW | {flags})>;"
    return f"""display-{pin} {{
        compatible = "gnsemic,{chip}"; label = "{label}";
        clk-gpios = <{gpio} {pin} {flags}>;
        data-gpios = <{gpio} {pin + 1} {flags}>;
        {strobe if chip == "gn6932" else ""} {body} }};"""


def panel_node(body="", chip="gn1640", label="panel", flags="0", **lines):
    """Return the node of a display with several chips.

    `lines` gives the number of GPIO lines for a pin, for example data=3.
    """
    numbers = itertools.count()
    counts = {"clk": 1, "data": 1, **lines}
    lists = "".join(f"{pin}-gpios = " + ", ".join(
        f"<&gpio {next(numbers)} ({int(pin == 'stb')} | {flags})>"
        for _ in range(count)) + ";" for pin, count in counts.items())
    return f"""display-0 {{ compatible = "gnsemic,{chip}"; label = "{label}";
        {lists} {body} }};"""


def chain_node(length=8, body="", controller=PI, label="strip", bus=2,
               beside=""):
    """Return the node of an SPI controller with a chain on it.

    `body` is added to the chain's node. `beside` is added to the controller's
    node, for other devices on the same bus.
    """
    return f"""spi-{bus} {{ {controller.properties()} gnled,id = <{bus}>;
        leds@0 {{ compatible = "greeled,ge1604n"; reg = <0>; label = "{label}";
            greeled,chain-length = <{length}>; {body} }}; {beside} }};"""


def digits(count, more="", name="digits", first=0):
    """Return the node of a line of `count` digits on consecutive grids."""
    order = " ".join(map(str, range(first, first + count)))
    return f"{name} {{ gnsemic,digit-order = <{order}>; {more} }};"


def digit_nodes(wirings):
    """Return the node of a line that has a child node for each digit.

    `wirings` lists each digit's LEDs, numbered as 8 * grid + segment.
    """
    return "digits { %s };" % "".join(
        f"digit@{n} {{ reg = <{n}>; segments = "
        + ", ".join(f"<{led // 8} {led % 8}>" for led in leds) + "; };"
        for n, leds in enumerate(wirings))


def icons(**regs):
    """Return a "leds" node with an icon for each function=reg argument."""
    return "leds { %s };" % "".join(
        f'led@{n} {{ reg = {reg}; function = "{name}"; }};'
        for n, (name, reg) in enumerate(regs.items()))


def zone(first, name, count=1, more=""):
    """Return the node of a zone of `count` pixels, starting at `first`."""
    return f"""multi-led@{first:x} {{ reg = <{first}>; function = "{name}";
        color = <LED_COLOR_ID_MULTI>; greeled,num-pixels = <{count}>;
        {more} }};"""


def rgb_zone(*args):
    return zone(*args).replace("LED_COLOR_ID_MULTI", "LED_COLOR_ID_RGB")


def parse_fields(text):
    """Convert tab-separated NAME=VALUE items, whose order is unspecified."""
    return dict(item.split("=", 1) for item in text.split("\t"))


def kernel_warnings(guest):
    """Return the kernel's new warnings and errors. Fail on a splat."""
    log = guest.log()
    for at, line in enumerate(log):
        if SPLAT.search(line):
            raise AssertionError("\n".join(log[at:at + 150]))
    return [line for line in log if not SLOW_CLOCK.match(line)]


@functools.cache
def built_modules(flavour, *make_args):
    return kernel.build(flavour).modules(TREE, *make_args)


class Machine:
    """A guest with the drivers loaded. It boots when `rig` is first used."""

    def __init__(self, flavour, *make_args, files=()):
        self.kernel = kernel.build(flavour)
        self.modules = built_modules(flavour, *make_args)
        self.files = files
        self.running = None

    @property
    def rig(self):
        if not self.running:
            self.running = Rig(self.kernel, self.modules, files=self.files,
                               timeout=GUEST_TIMEOUT)
            self.running.load()
            kernel_warnings(self.running.guest)
        return self.running

    def close(self):
        if self.running:
            self.running.guest.close()
        self.running = None


class Device:
    """A display or chain under test: its files in the guest and its models.

    `path` is its sysfs directory, and `node` is a chain's device node.
    """

    def __init__(self, lab, chip):
        self.lab, self.chip, self.model = lab, chip, chip.model
        self.path = f"{LEDS}/{chip.label}"
        self.node = f"/dev/ge1604n/{chip.label}"

    def file(self, name):
        """Return the path of an attribute.

        `name` is an attribute of the main LED, such as "message", or of
        another LED of this device, such as "::icon/brightness".
        """
        return self.path + ("" if name[0] == ":" else "/") + name

    def write(self, name, value):
        """Write an attribute and update the models.

        No time passes after the write, so the models see only what the driver
        sent before the write returned.
        """
        try:
            self.lab.guest.write(self.file(name), value)
        finally:
            self.lab.rig.update()

    def set(self, name, value):
        """Write an attribute and wait for the driver to send the change.

        Use this for the LED core's attributes, which take effect
        asynchronously.
        """
        self.write(name, value)
        self.lab.wait()

    def error(self, name, value):
        """Write an attribute and return the error number, or 0."""
        try:
            self.write(name, value)
        except OSError as error:
            return error.errno
        return 0

    def read(self, name):
        return self.lab.guest.read(self.file(name)).decode().removesuffix("\n")

    def fields(self):
        """Return a display's "fields" attribute as a dictionary."""
        return parse_fields(self.read("fields"))

    def frames(self):
        """Return the first chip's new frames since the last call."""
        return self.frames_by_chip()[0]

    def frames_by_chip(self):
        """Return each chip's new frames since the last call."""
        self.lab.rig.update()
        frames = [model.frames for model in self.chip.models]
        for model in self.chip.models:
            model.frames = []
        return frames

    def sent(self):
        """Return the result of frames() as hexadecimal strings."""
        return [frame.data.hex(" ") for frame in self.frames()]

    def calls(self):
        """Return the GPIO writes or SPI transfers since the last call."""
        self.lab.rig.update()
        records, self.chip.records = self.chip.records, []
        return records

    def ram(self, count=128):
        """Return `count` bytes of display RAM in hex. The rest must be 0."""
        ram = b"".join(model.ram for model in self.chip.models)
        assert not any(ram[count:])
        return ram[:count].hex(" ")

    def pixels(self):
        """Return the four output levels of each chip of a chain, in hex."""
        return self.model.shown.hex(" ", 4).split()

    def lit(self, line=0):
        """Return the lit segments or dots of a line."""
        return panel.read(self.chip.node).lines[line].lit(self.chip.shown)

    def text(self, line=0):
        """Return what a person would read on a line of 7-segment digits."""
        return "".join(
            SHAPES.get("".join(sorted(parts - {".", ":"})), "?")
            + "".join(mark for mark in ".:" if mark in parts)
            for parts in self.lit(line))

    def colours(self, line=0):
        """Return the colours of the lit LEDs of a line."""
        layout = panel.read(self.chip.node).lines[line]
        places = ([dot for row in layout.rows for dot in row]
                  if isinstance(layout, panel.Matrix) else
                  [leds for digit in layout.digits for leds in digit.values()])
        return set().union(*(panel.lit_colours(self.chip.shown, leds)
                             for leds in places))

    def dots(self):
        """Return the rows of a matrix, with "#" for lit and "." for dark."""
        return ["".join(".#"[dot] for dot in row) for row in self.lit()]

    def _driver(self):
        if type(self.model).__name__ == "GE1604N":
            return "/sys/bus/spi/drivers/ge1604n", f"spi{self.chip.bus}.0"
        return ("/sys/bus/platform/drivers/"
                + type(self.model).__name__.lower(), self.chip.node.name)

    @property
    def bind_file(self):
        """The driver's "bind" file, and the device name to write to it."""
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
    """One test's use of a Machine. Leaving the `with` block calls clear()."""

    def __init__(self, machine):
        self.machine = machine
        self.rig = machine.rig
        self.guest = self.rig.guest
        # Kernel messages in this set are allowed at any time during the test.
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
        """Remove all devices, and check the state that they leave behind.

        There must be no unexpected kernel message, no remaining LED class
        device, no protocol violation and no lit LED.
        """
        if self.machine.running is not self.rig:
            return
        self.fail_calls(0)
        chips = self.rig.chips
        self.rig.unplug()
        assert self.messages() == []
        assert self.guest.listdir(LEDS) == []
        for model in (model for chip in chips for model in chip.models):
            model.finish(self.rig.now())
            assert model.faults == []
            assert not any(model.shown)

    def messages(self):
        """Return the kernel's new warnings and errors, except `expected`."""
        return [line for line in kernel_warnings(self.guest)
                if line not in self.expected]

    def kernel_log(self):
        """Return the kernel's messages of all levels since the last call."""
        return self.sh("dmesg -c -t").splitlines()

    def wait(self, seconds=0.02):
        """Let the guest's time pass, and update the models."""
        self.guest.sleep(seconds)
        self.rig.update()

    def sample_steps(self, sample, count):
        """Return sample() in the middle of each scroll step of 500 ms."""
        self.wait(0.25)
        seen = []
        for _ in range(count):
            seen.append(sample())
            self.wait(0.51)
        return seen

    def plug(self, text, prepare=None):
        """Apply a board file and return a Device for each gnled node in it.

        `prepare` is called with each Chip before the driver probes it.
        """
        overlay = tree.overlay(text, self.machine.kernel.source)
        chips = self.rig.connect(overlay)
        for chip in chips:
            # Simulate the worst behaviour of real SPI controllers between
            # transfers.
            chip.mosi = wire.Mosi(idles_high=True, glitch_ns=300)
            for model in chip.models:
                model.timed = self.machine.kernel.arch == "um"
            if prepare:
                prepare(chip)
        self.rig.plug(overlay)
        self.rig.update()
        return [Device(self, chip) for chip in chips]

    def plug_one(self, text):
        """Plug in one device, check that it binds, and return it.

        The frames and calls from its probe are discarded.
        """
        device, = self.plug(text)
        assert device.chip.label in self.guest.listdir(LEDS), self.messages()
        device.frames()
        device.calls()
        return device

    def display(self, *args, **kwargs):
        return self.plug_one(display_node(*args, **kwargs))

    def chain(self, *args, **kwargs):
        return self.plug_one(chain_node(*args, **kwargs))

    def board(self, name):
        """Plug in a board file from examples/boards and return its device."""
        return self.plug_one((BOARDS / f"{name}.dts").read_text())

    def refusal(self, text):
        """Plug in an invalid node and return the driver's one error line."""
        device, = self.plug(text)
        assert self.guest.listdir(LEDS) == []
        assert device.frames() == []
        # Ignore the line that the driver core logs for every failed probe.
        line, = [line for line in self.messages()
                 if not re.search("probe (with|of) .* failed with", line)]
        return line

    def fail_calls(self, count, after=0):
        """Make `count` GPIO, supply or SPI calls fail.

        The failures begin once `after` more calls have succeeded.
        """
        self.guest.write(f"{DEBUG}/gnsim/pass", after)
        self.guest.write(f"{DEBUG}/gnsim/fail", count)

    def start(self, command):
        """Start a shell command and return its PID.

        The command's output goes to /run/out.
        """
        with self.guest.open("/run/out", os.O_WRONLY | os.O_CREAT
                             | os.O_TRUNC) as out:
            return self.guest.spawn(command, out)

    def run(self, command, seconds=600):
        """Run a shell command and return its exit status and its output."""
        status = self.guest.wait(self.start(command), seconds)
        self.rig.update()
        return status, self.guest.read("/run/out").decode(errors="replace")

    def sh(self, command):
        """Run a shell command that must succeed, and return its output."""
        status, output = self.run(f"set -e; {command}")
        assert status == 0, output
        return output

    @contextlib.contextmanager
    def running(self, *args):
        """Run a program in the background during the `with` block.

        The program must not exit or print anything.
        """
        pid = self.start("exec " + shlex.join(map(str, args)))
        try:
            yield
            assert self.guest.wait(pid, 0) is None, self.guest.read("/run/out")
            assert self.guest.read("/run/out") == b""
        finally:
            self.guest.kill(pid)
            with contextlib.suppress(ChildProcessError):
                self.guest.wait(pid, 10)

    def put(self, path, data):
        """Create a file in the guest."""
        with self.guest.open(path, os.O_WRONLY | os.O_CREAT
                             | os.O_TRUNC) as fd:
            for at in range(0, len(data), 1 << 20):
                self.guest.call(Op.WRITE, fd, data=data[at:at + (1 << 20)])

    def suspend(self):
        """Suspend all devices, and resume them five seconds later."""
        self.guest.write("/sys/power/pm_test", "devices")
        self.guest.write("/sys/power/state", "freeze")
        self.rig.update()

    def allocated(self, action):
        """Return the bytes of slab memory that are allocated during `action`.

        This counts the whole kernel. failslab subtracts the size of each
        allocation from its "space" setting, which is set so high here that no
        allocation fails.
        """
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
        """Return kmemleak's report.

        kmemleak ignores objects younger than five seconds, so wait first.
        """
        self.wait(6)
        for _ in range(2):
            self.guest.write(f"{DEBUG}/kmemleak", "scan")
        return self.guest.read(f"{DEBUG}/kmemleak").decode()
