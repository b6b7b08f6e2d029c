# SPDX-License-Identifier: GPL-2.0
"""Measures traffic, speed and memory. Fails if a figure misses its target."""

import contextlib
import itertools
import os
import random
import re
import sys
import tempfile
from pathlib import Path

import native
from gnsim.guest import Op
from gnsim.host import run
from lab import (BOARDS, LEDS, Lab, Machine, chain_node, display_node,
                 panel_node, zone)

# The kernel has no vector registers to use.
KERNEL_FLAGS = ["-O2", "-fno-tree-vectorize"]

missed = []


def row(what, figure, met=True, target=""):
    print(f"  {what:<34}{figure:<44}{target}{'' if met else '  MISSED'}")
    if not met:
        missed.append(what)


def traffic(panel, name, value):
    """Bytes, GPIO calls and microseconds from the first edge to the last."""
    panel.frames()
    panel.calls()
    panel.set(name, value)
    calls = panel.calls()
    return (sum(len(frame.data) for frame in panel.frames()), len(calls),
            (calls[-1].ns - calls[0].ns) / 1000 if calls else 0)


def switches(lab):
    """How often the kernel changes task in 100 idle seconds."""
    def count():
        return int(re.search(rb"ctxt (\d+)", lab.guest.read("/proc/stat"))[1])

    # The least of several: the kernel has rare chores of its own.
    counts = [count()]
    for _ in range(10):
        lab.wait(100)
        counts.append(count())
    return min(b - a for a, b in itertools.pairwise(counts))


def display(lab, chip):
    print(f"{chip} at 1 MHz: bytes, GPIO calls and time on the wire")
    idle = switches(lab)
    panel = lab.display("clock-frequency = <1000000>;", chip)
    for what, name, value, most in (
            ("all 16 digits", "message", "0123456789012345", 18),
            ("one digit", "message", "0123456889012345", 3),
            ("first and last digit", "message", "8123456889012348", 5),
            ("brightness", "brightness", 4, 1),
            ("no change", "message", "8123456889012348", 0),
            ("baseline: resend everything", "refresh_ms", 10**6, None)):
        size, calls, us = traffic(panel, name, value)
        row(what, f"{size:2} bytes {calls:4} calls {us:6.1f} us",
            most is None or size <= most and us <= 1.1 * 144,
            "" if most is None else f"<= {most} bytes"
            + ", 158.4 us" * (most == 18))
    panel.write("refresh_ms", 0)
    panel.write("message", "a long text, which scrolls")
    panel.write("message", "short")
    extra = switches(lab) - idle
    row("idle for 100 s", f"{max(extra, 0)} wake-ups", extra <= 0, "0")


def panels(machine):
    print("Eight chips at 1 MHz: time for all digits, against 8 x one chip's")
    fast = "clock-frequency = <1000000>;"
    for what, chip, pin in (("GN1640 on one CLK", "gn1640", "data"),
                            ("GN1640 on one DATA", "gn1640", "clk"),
                            ("GN6932 on one CLK and DIN", "gn6932", "stb")):
        times = []
        for count in (1, 8):
            with Lab(machine) as lab:
                panel = lab.one(panel_node(fast, chip, **{pin: count}))
                text = "0123456789012345" * count
                times.append(traffic(panel, "message", text)[2])
                panel.write("message", "8" + text[1:])
                others = sum(map(len, panel.frames_by_chip()[1:]))
        ratio = times[1] / 8 / times[0]
        row(what, f"{times[1]:.0f} us, {ratio:.3f} x; others {others} bytes",
            ratio <= 1.05 and not others, "<= 1.05 x; 0 bytes")


def scrolling():
    print("A scroll step on this CPU, ns: one chip, eight chips")
    with tempfile.TemporaryDirectory() as folder:
        program = native.build(
            "gcc", KERNEL_FLAGS,
            [f"auxdisplay/gnled-{part}.c" for part in (
                "cells", "font", "frames", "layout", "wiring")]
            + [Path(__file__).with_name("scroll.c").resolve()],
            Path(folder, "scroll"))
        for what, rows in (("digits", "0"), ("matrix", "8")):
            one, eight = map(float, run([program, rows]).split())
            row(what, f"{one:.0f}, {eight:.0f}: {eight / one:.1f} x",
                eight <= 10 * one, "<= 10 x")


def stream(lab, length):
    strip = lab.chain(length)
    count = 6000 // length + 8
    data = random.Random(length).randbytes(4 * length * count)
    with lab.guest.open(strip.node, os.O_WRONLY) as fd:
        start = lab.rig.now()
        lab.guest.call(Op.WRITE, fd, data=data)
        us = (lab.rig.now() - start) / 1000 / count
    whole = b"".join(frame.data for frame in strip.frames()) == data
    share = 100 * (300 + 38.4 * length) / us
    row(f"stream, {length} pixels", f"{1e6 / us:.1f} frames/s, {share:.1f}% "
        "of the limit", whole and share >= 95, ">= 95%, none dropped")
    if length == 3000:
        start = lab.rig.now()
        strip.write("pixels", "0=010203")
        us = (lab.rig.now() - start) / 1000
        row("first pixel of 3000", f"{us:.0f} us", us <= 700, "<= 700 us")
        strip.calls()
        strip.write("pixels", "0=010203")
        row("no change", f"{len(strip.chip.records)} transfers",
            not strip.calls(), "0")


def paced(lab, length, chains):
    """A sender makes a frame for each chain in half the wire's time."""
    strips = lab.plug("".join(chain_node(length, label=f"s{n}", bus=2 + n)
                              for n in range(chains)))
    wire_ns = 1000 * (300 + 38.4 * length)
    frames = [bytes([n + 1]) * 4 * length for n in range(6000 // length + 14)]
    with contextlib.ExitStack() as stack:
        files = []
        for strip in strips:
            strip.write("stream_mode", "newest")
            strip.frames()
            files.append(stack.enter_context(
                lab.guest.open(strip.node, os.O_WRONLY)))
        start = lab.rig.now()
        for frame in frames:
            lab.guest.sleep(wire_ns / 2e9)
            for fd in files:
                lab.guest.call(Op.WRITE, fd, data=frame)
        end = lab.rig.now()
    lab.wait(1)

    sent = [strip.frames() for strip in strips]
    whole = all(frame.data in frames for got in sent for frame in got)
    slowed = 100 * ((end - start) / (len(frames) * wire_ns / 2) - 1)
    frame_ns = max((got[-1].start_ns - got[0].start_ns) / (len(got) - 1)
                   for got in sent)
    share = 100 * wire_ns / frame_ns
    # The chips show a frame 300 us after its last pulse.
    late = (max(got[-1].end_ns for got in sent) + 300e3 - end) / frame_ns
    row(f"newest, {chains} x {length} pixels",
        f"slowed {slowed:.1f}%, wire {share:.1f}%, last {late:.2f} frames",
        whole and slowed <= 5 and share >= 95 and late <= 2
        and all(got[-1].data == frames[-1] for got in sent),
        "<= 5%, >= 95%, <= 2")


def zones(lab):
    strip = lab.chain(300, "".join(
        zone(3 * n, f"z{n}", 3, 'linux,default-trigger = "timer";')
        for n in range(100)))
    lab.sh(f"for z in {LEDS}/*:z*; do echo 500 >$z/delay_on; done")
    lab.wait(0.25)
    strip.frames()
    lab.wait(5)
    frames = len(strip.frames()) / 10
    row("100 zones change together", f"{frames:.1f} frames", 0 < frames <= 2,
        "<= 2")


def memory(machine, bus, nodes, fill=""):
    """The bytes that one device takes, from the pages that many take."""
    def free():
        """With the caches, which looking at sysfs fills."""
        text = lab.guest.read("/proc/zoneinfo").decode()
        return 4096 * sum(map(int, re.findall(
            r"(?:pages free|count:|nr_slab_reclaimable) +(\d+)", text)))

    machine.close()
    lab = Lab(machine)
    lab.guest.write(f"/sys/bus/{bus}/drivers_autoprobe", 0)
    devices = lab.plug("".join(nodes))
    lab.wait(1)
    before = free()
    for device in devices:
        device.bind()
        if fill:
            device.write("message", fill)
    lab.wait(0.1)
    return (before - free()) / len(nodes)


def memories(machine):
    print("Memory, with the LED devices and their sysfs files")
    size = memory(machine, "platform", [
        display_node(label=f"p{n}", pin=2 * n) for n in range(60)], "8" * 1024)
    row("display with the longest message", f"{size / 1024:.1f} KiB",
        size < 16384, "< 16 KiB")
    wiring = re.search(r"digits \{.*\};(?=\s*\};\s*\};)",
                       (BOARDS / "iottimer.dts").read_text(), re.S)[0]
    more = memory(machine, "platform", [
        display_node(wiring, label=f"p{n}", pin=2 * n) for n in range(60)],
        "8" * 1024)
    row("each further line or icon", f"{(more - size) / 7 / 1024:.1f} KiB")

    sizes = {length: memory(machine, "spi", [
        chain_node(length, label=f"s{n}", bus=2 + n) for n in range(30)])
        for length in (300, 1650, 3000)}
    for length, size in sizes.items():
        row(f"chain of {length}", f"{size / 1024:.1f} KiB")
    for low, high in ((300, 1650), (1650, 3000)):
        slope = (sizes[high] - sizes[low]) / (high - low)
        row(f"a pixel, from {low} to {high}", f"{slope:.1f} bytes",
            slope <= 32, "<= 32")


def encoder():
    print("Encoder on this CPU, ns a pixel: driver, bit by bit, memcpy, "
          "whole frame")
    with tempfile.TemporaryDirectory() as folder:
        program = native.build(
            "gcc", KERNEL_FLAGS,
            [f"leds/ge1604n-{part}.c" for part in ("encode", "levels",
                                                   "timing")]
            + [Path(__file__).with_name("encode.c").resolve()],
            Path(folder, "encode"))
        for length in ("300", "3000"):
            for what, columns, gain in (("pixels", [], 10),
                                        ("with all on", ["10"], 5)):
                table, bits, copy, whole = map(
                    float, run([program, length, *columns]).split())
                row(f"{length} {what}", f"{table:.2f}, {bits:.1f}, "
                    f"{copy:.2f}, {whole:.2f}: {bits / table:.1f} x",
                    bits >= gain * table, f">= {gain} x")


def main():
    machine = Machine("quick")
    try:
        for chip in ("gn1640", "gn6932"):
            with Lab(machine) as lab:
                display(lab, chip)
        panels(machine)
        print("ge1604n on the 250 MHz controller")
        for length in (300, 3000):
            with Lab(machine) as lab:
                stream(lab, length)
            for chains in (1, 4):
                with Lab(machine) as lab:
                    paced(lab, length, chains)
        with Lab(machine) as lab:
            zones(lab)
        memories(machine)
    finally:
        machine.close()
    scrolling()
    encoder()
    return bool(missed)


if __name__ == "__main__":
    sys.exit(main())
