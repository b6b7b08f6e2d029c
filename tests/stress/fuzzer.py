# SPDX-License-Identifier: GPL-2.0
"""Runs one of the drivers' parsers under libFuzzer, ASan and UBSan."""

import re

import native
from gnsim.host import need, run
from lab import TREE


def fuzz(sources, target, samples, seed, soak, folder, longest=4200):
    """The drivers refuse more than a page, so `longest` is just over one."""
    need("clang", "libclang-rt-dev")
    program = native.build(
        "clang", ["-O1", "-g", "-fsanitize=fuzzer,address,undefined",
                  "-fno-sanitize-recover=all", f"-DTARGET=fuzz_{target}",
                  "-Dfuzz_one=LLVMFuzzerTestOneInput"],
        ["core/gnled-words.c", *sources], folder / "fuzz", TREE)
    corpus = folder / "corpus"
    corpus.mkdir()
    for n, text in enumerate(samples):
        (corpus / str(n)).write_bytes(b"\7\7\0\0" + text.encode())
    runs = 3_000_000 if soak else 100_000
    output = run([program, f"-seed={seed}", f"-runs={runs}",
                  f"-max_len={longest}", "-timeout=10", corpus], cwd=folder)
    done = re.search(r"#(\d+)\s+DONE +cov: (\d+)", output)
    assert int(done[1]) == runs and int(done[2]) > 40
