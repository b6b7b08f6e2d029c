# SPDX-License-Identifier: GPL-2.0
"""Benchmarks of the chain's bus traffic, speed and memory use."""

import contextlib
import os
import random
import tempfile
from pathlib import Path

import native
from figures import KERNEL_FLAGS, memory, row
from gnsim.guest import Op
from gnsim.host import run
from lab import LEDS, Lab, chain_node, zone
from strips import pixel_map


def stream(lab, length):
    """Measure the frame rate of a stream against the protocol's limit."""
    strip = lab.chain(length)
    count = 6000 // length + 8
    data = random.Random(length).randbytes(4 * length * count)
    with lab.guest.open(strip.node, os.O_WRONLY) as fd:
        start = lab.rig.now()
        lab.guest.call(Op.WRITE, fd, data=data)
        us = (lab.rig.now() - start) / 1000 / count
    intact = b"".join(frame.data for frame in strip.frames()) == data
    share = 100 * (300 + 38.4 * length) / us
    row(f"stream, {length} pixels", f"{1e6 / us:.1f} frames/s, {share:.1f}% "
        "of the limit", intact and share >= 95, ">= 95%, none dropped")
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
    """Measure the "newest" stream mode with a sender that is too fast.

    The sender writes frames to each chain twice as fast as the bus can send
    them.
    """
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
    intact = all(frame.data in frames for got in sent for frame in got)
    slowed = 100 * ((end - start) / (len(frames) * wire_ns / 2) - 1)
    frame_ns = max((got[-1].start_ns - got[0].start_ns) / (len(got) - 1)
                   for got in sent)
    share = 100 * wire_ns / frame_ns
    # The chips show a frame 300 us after its last pulse.
    late = (max(got[-1].end_ns for got in sent) + 300e3 - end) / frame_ns
    row(f"newest, {chains} x {length} pixels",
        f"slowed {slowed:.1f}%, wire {share:.1f}%, last {late:.2f} frames",
        intact and slowed <= 5 and share >= 95 and late <= 2
        and all(got[-1].data == frames[-1] for got in sent),
        "<= 5%, >= 95%, <= 2")


def zones(lab):
    """Count the frames that are sent when 100 zones blink together."""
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


def memory_use(machine):
    print("Memory, with the LED devices and their sysfs files")
    sizes = {length: memory(machine, "spi", [
        chain_node(length, label=f"s{n}", bus=2 + n) for n in range(30)])
        for length in (300, 1650, 3000)}
    for length, size in sizes.items():
        row(f"chain of {length}", f"{size / 1024:.1f} KiB")
    for low, high in ((300, 1650), (1650, 3000)):
        slope = (sizes[high] - sizes[low]) / (high - low)
        row(f"per pixel, from {low} to {high}", f"{slope:.1f} bytes",
            slope <= 32, "<= 32")

    def mapped(length):
        backwards = pixel_map(range(length)[::-1])
        nodes = [chain_node(length, backwards, label=f"s{n}", bus=2 + n)
                 for n in range(30)]
        return memory(machine, "spi", nodes, "1", "dither")

    slope = (mapped(3000) - mapped(300)) / (3000 - 300)
    row("per pixel, with a map and dither", f"{slope:.1f} bytes", slope <= 40,
        "<= 40")


def encoder():
    """Measure the CPU time to encode a frame, against a bit-by-bit encoder."""
    print("A whole frame on this CPU, in ns per pixel: "
          "driver, bit by bit, memcpy")
    with tempfile.TemporaryDirectory() as directory:
        program = native.build(
            "gcc", KERNEL_FLAGS,
            [f"leds/{part}.c" for part in (
                "picture/layout", "picture/levels", "wire/encode",
                "wire/timing")]
            + [Path(__file__).with_name("encode.c").resolve()],
            Path(directory, "encode"))
        for case, (what, gain) in enumerate((
                ("pixels", 7), ("with all on", 3), ("and with dither", 0))):
            for length in ("60", "300", "3000"):
                driver, bits, copy = map(
                    float, run([program, length, str(case)]).split())
                row(f"{length} {what}", f"{driver:.2f}, {bits:.1f}, "
                    f"{copy:.2f}: {bits / driver:.1f} x",
                    bits >= gain * driver, f">= {gain} x" if gain else "")


def measure(machine):
    print("ge1604n on the 250 MHz controller")
    for length in (300, 3000):
        with Lab(machine) as lab:
            stream(lab, length)
        for chains in (1, 4):
            with Lab(machine) as lab:
                paced(lab, length, chains)
    with Lab(machine) as lab:
        zones(lab)
    memory_use(machine)
    machine.close()
    encoder()
