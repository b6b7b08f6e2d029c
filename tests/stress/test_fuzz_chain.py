# SPDX-License-Identifier: GPL-2.0
"""Fuzz the chain driver's parsers. The targets are in fuzz-chain.c."""

from pathlib import Path

import pytest

from fuzzer import fuzz

SOURCES = [*(f"leds/picture/{part}.c" for part in (
    "format", "layout", "levels", "parse")),
    Path(__file__).with_name("fuzz-chain.c")]
SAMPLES = {
    "pixels": ["0-3=ff8000 #01020304,7=0x000000ff;\u00a0abcdef\n",
               "RED 2-3=white off", "all=blue 0=red ALL=off"],
    "all": ["blue 0=red 2-3=ff8000 all=#01020304"],
    "gamma": ["2.2\n", " 3,000 ", "4294967295"],
    "channels": ["255 200,+180;0\n", "255 190 120"],
    "levels": ["abcdefghijklmnopqrstuvwxyz" * 4],
    "frame": ["abcdefghijklmnopqrstuvwxyz"],
}


@pytest.mark.parametrize("target", SAMPLES)
def test_parser_survives_fuzzing(target, seed, share_end, tmp_path):
    fuzz(SOURCES, target, SAMPLES[target], seed, share_end, tmp_path,
         longest=200 if target == "levels" else 4200)
