# SPDX-License-Identifier: GPL-2.0
"""Benchmarks of the displays' bus traffic, speed and memory use."""

import itertools
import re
import tempfile
from pathlib import Path

import native
from figures import KERNEL_FLAGS, memory, row
from gnsim.host import run
from lab import BOARDS, Lab, display_node, panel_node


def traffic(panel, name, value):
    """Write an attribute and measure the bus traffic that it causes.

    Return the bytes, the GPIO calls, and the microseconds from the first edge
    to the last.
    """
    panel.frames()
    panel.calls()
    panel.set(name, value)
    calls = panel.calls()
    return (sum(len(frame.data) for frame in panel.frames()), len(calls),
            (calls[-1].ns - calls[0].ns) / 1000 if calls else 0)


def context_switches(lab):
    """Return the number of context switches in 100 idle seconds."""
    def count():
        return int(re.search(rb"ctxt (\d+)", lab.guest.read("/proc/stat"))[1])

    # Use the minimum of several periods, because the kernel occasionally does
    # background work of its own.
    counts = [count()]
    for _ in range(10):
        lab.wait(100)
        counts.append(count())
    return min(b - a for a, b in itertools.pairwise(counts))


def display(lab, chip):
    """Measure the traffic of typical updates, and the wake-ups when idle."""
    print(f"{chip} at 1 MHz: bytes, GPIO calls and time on the wire")
    idle = context_switches(lab)
    panel = lab.display("clock-frequency = <1000000>;", chip)
    for what, name, value, max_bytes in (
            ("all 16 digits", "message", "0123456789012345", 18),
            ("one digit", "message", "0123456889012345", 3),
            ("first and last digit", "message", "8123456889012348", 5),
            ("brightness", "brightness", 4, 1),
            ("no change", "message", "8123456889012348", 0),
            ("baseline: resend everything", "refresh_ms", 10**6, None)):
        size, calls, us = traffic(panel, name, value)
        row(what, f"{size:2} bytes {calls:4} calls {us:6.1f} us",
            max_bytes is None or size <= max_bytes and us <= 1.1 * 144,
            "" if max_bytes is None else f"<= {max_bytes} bytes"
            + ", 158.4 us" * (max_bytes == 18))
    panel.write("refresh_ms", 0)
    panel.write("message", "a long text, which scrolls")
    panel.write("message", "short")
    extra = context_switches(lab) - idle
    row("idle for 100 s", f"{max(extra, 0)} wake-ups", extra <= 0, "0")


def instrument(lab):
    """Measure the traffic of fields, blink and the watchdog."""
    print("Instruments")
    idle = context_switches(lab)
    scale = lab.board("price-scale")
    sale = "weight=88888\tprice=88888\ttotal=888888\ttare=1\tzero=1\tstable=1"
    size = traffic(scale, "fields", sale)[0]
    row("three lines and three icons", f"{size} bytes", size <= 18,
        "<= 18 bytes")

    scale.write("timeout_ms", 1000)
    size = sum(traffic(scale, "fields", sale)[0] for _ in range(100))
    row("feeding the watchdog 100 times", f"{size} bytes",
        not size and scale.read("timed_out") == "0", "0 bytes")
    scale.write("timeout_ms", 0)

    scale.write("::weight/message", "12:34")
    scale.write("::weight/blink", "colons")
    scale.frames()
    lab.wait(10.25)
    size = sum(len(frame.data) for frame in scale.frames()) / 20
    row("blinking colon", f"{size:g} bytes for each change", size == 3,
        "3 bytes")

    scale.write("::weight/message", "12.34")
    extra = context_switches(lab) - idle
    row("nothing to blink for 100 s", f"{max(extra, 0)} wake-ups",
        extra <= 0, "0")


def panels(machine):
    """Compare the update time of eight chips with that of a single chip."""
    print("Eight chips at 1 MHz: time for all digits, against 8 x one chip's")
    fast = "clock-frequency = <1000000>;"
    for what, chip, pin in (("GN1640 on one CLK", "gn1640", "data"),
                            ("GN1640 on one DATA", "gn1640", "clk"),
                            ("GN6932 on one CLK and DIN", "gn6932", "stb")):
        times = []
        for count in (1, 8):
            with Lab(machine) as lab:
                panel = lab.plug_one(panel_node(fast, chip, **{pin: count}))
                text = "0123456789012345" * count
                times.append(traffic(panel, "message", text)[2])
                panel.write("message", "8" + text[1:])
                others = sum(map(len, panel.frames_by_chip()[1:]))
        ratio = times[1] / 8 / times[0]
        row(what, f"{times[1]:.0f} us, {ratio:.3f} x; others {others} bytes",
            ratio <= 1.05 and not others, "<= 1.05 x; 0 bytes")


def scrolling():
    """Measure the CPU time of one scroll step."""
    print("A scroll step on this CPU, in ns: one chip, eight chips")
    with tempfile.TemporaryDirectory() as directory:
        program = native.build(
            "gcc", KERNEL_FLAGS,
            [f"auxdisplay/{part}.c" for part in (
                "text/blink", "text/builtin", "text/dots", "text/font",
                "text/layout", "text/row", "text/segments", "text/shape",
                "text/wiring", "wire/frames")]
            + [Path(__file__).with_name("scroll.c").resolve()],
            Path(directory, "scroll"))
        for what, rows in (("digits", "0"), ("matrix", "8")):
            one, eight = map(float, run([program, rows, "0"]).split())
            row(what, f"{one:.0f}, {eight:.0f}: {eight / one:.1f} x",
                eight <= 10 * one, "<= 10 x")
        loaded = list(map(float, run([program, "8", "1024"]).split()))
        ratio = max(loaded[0] / one, loaded[1] / eight)
        row("matrix with 1024 glyphs", f"{loaded[0]:.0f}, {loaded[1]:.0f}: "
            f"{ratio:.2f} x the time with no glyphs", ratio <= 2, "<= 2 x")


def memory_use(machine):
    print("Memory, with the LED devices and their sysfs files")
    size = memory(machine, "platform", [
        display_node(label=f"p{n}", pin=2 * n) for n in range(60)], "8" * 1024)
    row("display with the longest message", f"{size / 1024:.1f} KiB",
        size < 16384, "< 16 KiB")
    dots = memory(machine, "platform", [
        display_node("matrix { gnsemic,columns = <16>; gnsemic,rows = <8>; };",
                     label=f"p{n}", pin=2 * n) for n in range(60)], "8" * 1024)
    row("the same as a matrix", f"{dots / 1024:.1f} KiB", dots < 16384,
        "< 16 KiB")
    wiring = re.search(r"digits \{.*\};(?=\s*\};\s*\};)",
                       (BOARDS / "iottimer.dts").read_text(), re.S)[0]
    more = memory(machine, "platform", [
        display_node(wiring, label=f"p{n}", pin=2 * n) for n in range(60)],
        "8" * 1024)
    row("each additional line or icon",
        f"{(more - size) / 7 / 1024:.1f} KiB")


def measure(machine):
    for chip in ("gn1640", "gn6932"):
        with Lab(machine) as lab:
            display(lab, chip)
    with Lab(machine) as lab:
        instrument(lab)
    panels(machine)
    memory_use(machine)
    machine.close()
    scrolling()
