# SPDX-License-Identifier: GPL-2.0
"""Test that any font file is loaded or rejected in bounded time and memory.

These tests run on the host, because the guest's time is virtual. A directory
of plain files imitates the matrix in sysfs.
"""

import gzip
import os
import random
import resource
import struct
import subprocess

import pytest

import fonts
from gnsim.host import ROOT, need, run

MEMORY_KB = 100_000
# These limits are CPU time, so they depend less on the machine's load.
# BusyBox's awk is much slower.
SECONDS = {"dash": 5, "busybox sh": 30}
# These are the largest sizes that the tool accepts.
MAX_CHARACTERS = 100_000
MAX_LINES = 2_000_000
MAX_BYTES = 2**24 - 1
LOADED = "A matrix can store 2048 of the font's "


def psf(count, width=8, height=8, table=b"", size=0):
    """Return a PSF2 file with `count` random glyphs of `size` bytes each."""
    size = size or height * ((width + 7) // 8)
    return (struct.pack("<8I", 0x864ab572, 0, 32, bool(table), count, size,
                        height, width)
            + random.Random(0).randbytes(min(count * size, MAX_BYTES))
            + table)


def codes(count, end=b""):
    """Return `count` characters for a PSF2 table, each followed by `end`."""
    return b"".join(chr(0x10000 + n).encode() + end for n in range(count))


def bdf(count=1, box="8 1 0 0", rows="FF\n", before=""):
    """Return a BDF file with `count` glyphs. `before` is added to its header.

    The first FFFF in `rows` is replaced, so that successive glyphs differ.
    """
    return (f"STARTFONT 2.1\n{before}" + "".join(
        f"STARTCHAR\nENCODING {0x10000 + n}\nBBX {box}\nBITMAP\n"
        f"{rows.replace('FFFF', f'{n % 0xffff + 1:04X}', 1)}ENDCHAR\n"
        for n in range(count)) + "ENDFONT\n").encode()


def unifont():
    need("xfonts-unifont", "pcf2bdf")
    return run(["pcf2bdf",
                "/usr/share/fonts/X11/misc/unifont.pcf.gz"]).encode()


def unifont_as_psf():
    return fonts.psf2(dict.fromkeys(range(0x10000, 0x20000), ["#" * 16] * 16))


# Each case is a function that generates the file, and text that the tool must
# print. The file must load if that text is empty or starts with LOADED.
CASES = {
    "unifont": (unifont, LOADED),
    "unifont-crlf": (lambda: unifont().replace(b"\n", b"\r\n"), LOADED),
    "unifont-cr": (lambda: unifont().replace(b"\n", b"\r"), LOADED),
    "unifont-psf": (unifont_as_psf, LOADED + "65536"),
    "psf-most": (lambda: psf(MAX_CHARACTERS, 16, 16,
                             codes(MAX_CHARACTERS, b"\xff")), LOADED),
    "psf-glyphs": (lambda: psf(500_000), "more than 100000 characters"),
    "psf-bytes": (lambda: psf(500_000, 16, 16), "4 MiB"),
    "psf-codes": (lambda: psf(1, table=codes(MAX_CHARACTERS + 1) + b"\xff"),
                  "more than 100000 characters"),
    "psf-shared": (lambda: psf(1, 64, 64, codes(MAX_CHARACTERS) + b"\xff"),
                   "too tall"),
    "psf-sequences": (lambda: psf(1, table=b"\xfea" * 2_000_000),
                      "Unicode table of more than 1 MiB"),
    "psf-wide": (lambda: psf(1, 8_000_000, 1), "64 by 64"),
    "psf-tall": (lambda: psf(1, 1, 4_000_000), "64 by 64"),
    "psf-cells": (lambda: psf(8000, 64, 64, codes(8000, b"\xff")), "too tall"),
    "bdf-most": (lambda: bdf(MAX_CHARACTERS, "16 14 0 0", "FFFF\n" * 14),
                 LOADED),
    "bdf-glyphs": (lambda: bdf(MAX_CHARACTERS + 1),
                   "more than 100000 characters"),
    "bdf-cells": (lambda: bdf(14_000, "64 64 0 0", ("F" * 16 + "\n") * 64),
                  "too tall"),
    "bdf-row": (lambda: bdf(rows="F" * 1_000_000 + "\n"), "4096 bytes"),
    "bdf-rows": (lambda: bdf(rows="F" * 4096 + "\n", count=4000), LOADED),
    "bdf-extra-rows": (lambda: bdf(rows="FF\n" * (MAX_LINES - 10)),
                       "is invalid"),
    "bdf-wide": (lambda: bdf(box="16000 1 0 0", rows="F" * 4000 + "\n"),
                 "64 by 64"),
    "bdf-offset": (lambda: bdf(box="8 1 0 " + "9" * 30), "from the baseline"),
    "bdf-fields": (lambda: bdf(before=("a " * 2000 + "\n") * 4000), ""),
    "segments": (lambda: b"A abcdef\n" * 1_800_000, "7-segment digits"),
    "one-line": (lambda: b"a" * MAX_BYTES, "4096 bytes"),
    "nuls": (lambda: bytes(MAX_BYTES), "4096 bytes"),
    "newlines": (lambda: b"\n" * MAX_BYTES, "more than 2000000 lines"),
    "returns": (lambda: b"\r" * MAX_BYTES, "more than 2000000 lines"),
    # This file is already compressed, and would unpack to 20 GiB.
    "zeros": (lambda: gzip.compress(bytes(2**26)) * 320, "16 MiB"),
}


@pytest.fixture
def root(tmp_path):
    """A root directory whose sysfs has one matrix with 16 rows."""
    led = tmp_path / "sys/class/leds/matrix"
    driver = tmp_path / "sys/bus/platform/drivers/gn1640"
    (led / "device").mkdir(parents=True)
    driver.mkdir(parents=True)
    (led / "device/driver").symlink_to(driver)
    (led / "num_rows").write_text("16\n")
    for name in ("message", "glyphs"):
        (led / name).touch()
    return tmp_path


def cpu_seconds():
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


@pytest.mark.parametrize("name", CASES)
def test_time_and_memory_are_bounded(root, shell, name):
    make, message = CASES[name]
    data = make()
    (root / "font").write_bytes(
        data if name == "zeros" else gzip.compress(data, 1))
    start = cpu_seconds()
    done = subprocess.run(
        ["sh", "-c", f'ulimit -v {MEMORY_KB}; exec timeout 90 "$@"', "sh",
         *shell.split(), ROOT / "tools/gnled", "--root", root, "font",
         root / "font"], capture_output=True, text=True)
    loads = message == "" or message.startswith(LOADED)
    assert done.returncode == (0 if loads else 1), done.stderr
    assert message in done.stdout + done.stderr
    assert done.stderr.count("\n") == done.returncode
    assert bool((root / "sys/class/leds/matrix/glyphs").read_text()) == loads
    assert cpu_seconds() - start < SECONDS[shell]


def test_a_psf_font_loads_the_same_without_basenc(root, shell):
    """A script that fails stands in for the missing program."""
    (root / "font").write_bytes(psf(100))
    (root / "basenc").write_text('#!/bin/sh\ntouch "$0.called"\nexit 127\n')
    (root / "basenc").chmod(0o755)
    glyphs, loaded = root / "sys/class/leds/matrix/glyphs", []
    for path in (os.environ["PATH"], f"{root}:{os.environ['PATH']}"):
        glyphs.write_text("")
        run(["env", f"PATH={path}", *shell.split(), ROOT / "tools/gnled",
             "--root", root, "font", root / "font"])
        loaded.append(glyphs.read_text())
    assert (root / "basenc.called").exists()
    assert "#" in loaded[0] and loaded[0] == loaded[1]
