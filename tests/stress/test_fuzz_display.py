# SPDX-License-Identifier: GPL-2.0
"""Fuzz the display driver's parsers, and the changes from text to text.

The targets are in fuzz-display.c and fuzz-updates.c.
"""

from pathlib import Path

import pytest

from fuzzer import fuzz

SOURCES = [f"auxdisplay/text/{part}.c" for part in (
    "blink", "builtin", "dots", "font", "glyphs", "layout", "parse", "row",
    "segments", "shape", "utf8")]
PARSER_TARGETS = Path(__file__).with_name("fuzz-display.c")
UPDATE_TARGETS = Path(__file__).with_name("fuzz-updates.c")
SAMPLES = {
    "message": ["\ufeff23.5℃ é−12:34 ..😀e\u0301\r\n"],
    "glyphs": ["Ж #.# .#.\r\nclear\n, #\nU+1F600 ## .#\n😀\ufe0f #\n1 ####"],
    "display_ram": ["0x3f 06,5B;ff " * 4],
    "bitmap": ["#..#.... 0xff 81 0 1 2 3 4"],
    "colors": ["red GREEN,white", "once\n"],
    "blink": ["colons\n", "all", "none", "0,3-4; 1020-4294967295"],
    "range": ["7", "3-12=", "4294967295-4294967296"],
    "fields": ["weight=1.250\ttotal=\r\n\nred:pm=a=b\r\n"],
}
# A vertical bar separates the first message, the blink value and the second
# message.
UPDATE_SAMPLES = {
    "updates": ["LOAd  9 PCt|5-6|LOAd 10 PCt", "12:34:56.7|colons|12 34 56.8",
                "-12345.6℃…|all|+12345.62℃…"],
    "numbers": ["LOAd  9 PCt -12.5,3 12-25 9:41"],
}


@pytest.mark.parametrize("target", SAMPLES)
def test_parser_survives_fuzzing(target, seed, share_end, tmp_path):
    # The longest message has 1024 bytes, and follows 4 bytes of parameters.
    fuzz([*SOURCES, PARSER_TARGETS], target, SAMPLES[target], seed, share_end,
         tmp_path, longest=1028 if target == "message" else 4200)


@pytest.mark.parametrize("target", UPDATE_SAMPLES)
def test_updates_survive_fuzzing(target, seed, share_end, tmp_path):
    # Each input is drawn many times, so long inputs would be slow.
    fuzz([*SOURCES, UPDATE_TARGETS], target, UPDATE_SAMPLES[target], seed,
         share_end, tmp_path, longest=48)
