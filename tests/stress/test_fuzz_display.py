# SPDX-License-Identifier: GPL-2.0
"""Fuzz the display driver's parsers. The targets are in fuzz-display.c."""

from pathlib import Path

import pytest

from fuzzer import fuzz

SOURCES = [*(f"auxdisplay/text/{part}.c" for part in (
    "blink", "builtin", "dots", "font", "glyphs", "layout", "parse", "row",
    "segments", "shape", "utf8")),
    Path(__file__).with_name("fuzz-display.c")]
SAMPLES = {
    "message": ["\ufeff23.5℃ é−12:34 ..😀e\u0301\r\n"],
    "glyphs": ["Ж #.# .#.\r\nclear\n, #\nU+1F600 ## .#\n😀\ufe0f #\n1 ####"],
    "display_ram": ["0x3f 06,5B;ff " * 4],
    "bitmap": ["#..#.... 0xff 81 0 1 2 3 4"],
    "colors": ["red GREEN,white", "once\n"],
}


@pytest.mark.parametrize("target", SAMPLES)
def test_parser_survives_fuzzing(target, seed, share_end, tmp_path):
    # The driver rejects a message longer than 1024 bytes.
    fuzz(SOURCES, target, SAMPLES[target], seed, share_end, tmp_path,
         longest=1100 if target == "message" else 4200)
