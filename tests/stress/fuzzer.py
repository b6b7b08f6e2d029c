# SPDX-License-Identifier: GPL-2.0
"""Run one of the drivers' parsers under libFuzzer, ASan and UBSan."""

import re
import time

import native
from gnsim.host import need, run
from lab import TREE

MIN_RUNS = 100_000


def fuzz(sources, target, samples, seed, share_end, directory,
         longest=4200):
    """Build and run the fuzz target `target`, starting from `samples`.

    `longest` is the maximum input size. Its default is just over one page,
    because the drivers reject longer writes. In a soak, fuzzing continues
    until the time `share_end`.
    """
    need("clang", "libclang-rt-dev")
    program = native.build(
        "clang", ["-O1", "-g", "-fsanitize=fuzzer,address,undefined",
                  "-fno-sanitize-recover=all", f"-DTARGET=fuzz_{target}",
                  "-Dfuzz_one=LLVMFuzzerTestOneInput"],
        ["core/gnled-tokens.c", *sources], directory / "fuzz", TREE)
    corpus = directory / "corpus"
    corpus.mkdir()
    for n, text in enumerate(samples):
        (corpus / str(n)).write_bytes(b"\7\7\0\0" + text.encode())
    command = [program, f"-seed={seed}", f"-max_len={longest}", "-timeout=10",
               corpus]
    output = run([*command, f"-runs={MIN_RUNS}"], cwd=directory)
    done = re.search(r"#(\d+)\s+DONE +cov: (\d+)", output)
    assert int(done[1]) == MIN_RUNS and int(done[2]) > 40

    # libFuzzer stops up to one second late, and treats 0 as no time limit.
    if (seconds := int(share_end - time.monotonic()) - 1) > 0:
        run([*command, f"-max_total_time={seconds}"], cwd=directory)
