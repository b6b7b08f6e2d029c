# SPDX-License-Identifier: GPL-2.0
"""The drivers' parsers under libFuzzer, ASan and UBSan."""

import re
from pathlib import Path

import pytest

import native
from gnsim.host import need, run
from lab import TREE

SOURCES = ["core/gnled-words.c", "auxdisplay/text/parse.c",
           "auxdisplay/text/utf8.c", "auxdisplay/text/layout.c",
           "auxdisplay/text/builtin.c", "auxdisplay/text/segments.c",
           "auxdisplay/text/colors.c", "leds/picture/format.c",
           "leds/picture/parse.c", "leds/picture/levels.c",
           Path(__file__).with_name("fuzz.c")]
SAMPLES = {
    "message": ["\ufeff23.5℃ é−12:34 ..😀e\u0301\r\n"],
    "display_ram": ["0x3f 06,5B;ff " * 4],
    "bitmap": ["#..#.... 0xff 81 0 1 2 3 4"],
    "colors": ["red GREEN,white", "once\n"],
    "pixels": ["0-3=ff8000 #01020304,7=0x000000ff;\u00a0abcdef\n"],
    "gamma": ["2.2\n", " 3,000 ", "4294967295"],
    "balance": ["255 200,+180;0\n"],
    "frame": ["abcdefghijklmnopqrstuvwxyz"],
}


@pytest.mark.parametrize("target", SAMPLES)
def test_fuzz(target, seed, soak, tmp_path):
    need("clang", "libclang-rt-dev")
    program = native.build(
        "clang", ["-O1", "-g", "-fsanitize=fuzzer,address,undefined",
                  "-fno-sanitize-recover=all", f"-DTARGET=fuzz_{target}",
                  "-Dfuzz_one=LLVMFuzzerTestOneInput"],
        SOURCES, tmp_path / "fuzz", TREE)
    corpus = tmp_path / "corpus"
    corpus.mkdir()
    for n, text in enumerate(SAMPLES[target]):
        (corpus / str(n)).write_bytes(b"\7\7\0\0" + text.encode())
    runs = 3_000_000 if soak else 100_000
    # The driver refuses more than a page, and a message over 1024 bytes.
    longest = 1100 if target == "message" else 4200
    output = run([program, f"-seed={seed}", f"-runs={runs}",
                  f"-max_len={longest}", "-timeout=10", corpus], cwd=tmp_path)
    done = re.search(r"#(\d+)\s+DONE +cov: (\d+)", output)
    assert int(done[1]) == runs and int(done[2]) > 40
