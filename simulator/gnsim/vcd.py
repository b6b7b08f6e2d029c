# SPDX-License-Identifier: GPL-2.0
"""Read and write VCD (value change dump) files.

PulseView and most logic analysers use this format for digital signals.
"""

import re
from collections.abc import Iterator
from pathlib import Path

from .host import SimError

Change = tuple[float, str, int]  # nanoseconds, signal, level

UNITS_NS = {"s": 1e9, "ms": 1e6, "us": 1e3, "ns": 1, "ps": 1e-3, "fs": 1e-6}
# The idle time that is written before the first change and after the last.
LEAD_NS = 1000


def write(path: Path, signals: list[str], changes: list[Change]) -> None:
    """Write a VCD file. All signals are low until their first change."""
    codes = {name: chr(33 + n) for n, name in enumerate(signals)}
    changes = sorted(changes, key=lambda change: change[0])
    origin = changes[0][0] - LEAD_NS if changes else 0
    with path.open("w") as out:
        out.write("$timescale 1 ns $end\n$scope module gnled $end\n")
        for name, code in codes.items():
            out.write(f"$var wire 1 {code} {re.sub(r'[^!-~]', '_', name)} "
                      "$end\n")
        out.write("$upscope $end\n$enddefinitions $end\n#0\n")
        out.writelines(f"0{code}\n" for code in codes.values())
        last = 0
        for ns, name, level in changes:
            if round(ns - origin) != last:
                last = round(ns - origin)
                out.write(f"#{last}\n")
            out.write(f"{level}{codes[name]}\n")
        out.write(f"#{last + LEAD_NS}\n")


def read(path: Path, wanted: list[str]) -> Iterator[Change]:
    """Yield the changes of the signals in `wanted`.

    The last item has an empty signal name and gives the end time of the file.
    """
    head, found, body = path.read_text(errors="replace").partition(
        "$enddefinitions")
    scale = re.search(r"\$timescale\s+(\d+)\s*([munpf]?s)", head)
    if not found or not scale:
        raise SimError(f"{path} is not a VCD file")
    names = dict(re.findall(r"\$var\s+\w+\s+1\s+(\S+)\s+(.+?)\s+\$end", head))
    if missing := [name for name in wanted if name not in names.values()]:
        raise SimError(f"{path} has no signal {missing[0]}; it has "
                       + ", ".join(names.values()))
    tick, ns = int(scale[1]) * UNITS_NS[scale[2]], 0.0
    for token in body.split():
        if token[0] == "#" and token[1:].isdigit():
            ns = int(token[1:]) * tick
        elif token[0] in "01" and names.get(token[1:]) in wanted:
            yield ns, names[token[1:]], int(token[0])
    yield ns, "", 0
