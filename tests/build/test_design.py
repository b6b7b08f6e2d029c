# SPDX-License-Identifier: GPL-2.0
"""Which part may use which, as the compiler and the linker saw it."""

import graphlib
import os
import re

import pytest

from gnsim.host import ROOT, locked, run
from lab import built_modules

MAY_USE = {"text": {"text"}, "wire": {"wire"}, "node": {"node", "text"},
           "device": {"device", "node", "text", "wire"}}
MOST_FILES = 14


@pytest.fixture(scope="module")
def sources():
    """For each source: its headers, and the names it defines and needs."""
    built = built_modules("debug", "GCOV_PROFILE=y")
    found = {}
    with locked(built):
        for source in (ROOT / "drivers").rglob("*.c"):
            if source.name.endswith(".mod.c"):
                continue
            name = source.relative_to(ROOT)
            made = built / name.with_suffix(".o")
            headers = re.findall(
                r"(\S+\.h) \\$",
                made.with_name(f".{made.name}.cmd").read_text(), re.M)
            symbols = run(["nm", "-g", made])
            found[name] = (set(map(os.path.normpath, headers)),
                           set(re.findall(r" [^U] (\S+)", symbols)),
                           set(re.findall(r" U (\S+)", symbols)))
    return found


def used_by(sources, name):
    return {other for other, (_, defined, _) in sources.items()
            if defined & sources[name][2]}


def in_part(sources, part):
    names = [name for name in sources
             if name.parts[1:3] == ("auxdisplay", part)]
    assert names
    return names


@pytest.mark.parametrize("part", MAY_USE)
def test_a_part_uses_only_those_below_it(sources, part):
    for name in in_part(sources, part):
        used = " ".join(map(str, sources[name][0] | used_by(sources, name)))
        parts = set(re.findall(r"drivers/auxdisplay/(\w+)/", used))
        assert part in parts and parts <= MAY_USE[part], name


def test_the_text_part_knows_no_device(sources):
    def device_headers(part):
        return {header for name in in_part(sources, part)
                for header in sources[name][0]
                if re.search(r"linux/(gpio|(device|leds|sysfs)\.h)", header)}

    assert device_headers("device") and not device_headers("text")


def test_no_two_display_files_need_each_other(sources):
    uses = {name: used_by(sources, name) for name in sources
            if name.parts[1] != "leds"}
    order = [name.stem for name
             in graphlib.TopologicalSorter(uses).static_order()]
    assert order.index("segments") < order.index("layout")


@pytest.mark.parametrize("part", MAY_USE)
def test_a_part_has_one_header(part):
    folder = ROOT / "drivers/auxdisplay" / part
    assert [path.name for path in folder.glob("*.h")] == [f"{part}.h"]


@pytest.mark.parametrize("top", ["drivers/auxdisplay", "tools/gnled.d"])
def test_no_folder_is_crowded(top):
    built = re.compile(r"^\.|\.(o|ko|mod|mod\.c|order)$")
    counts = {folder: sum(not built.search(name) for name in names)
              for folder, _, names in os.walk(ROOT / top)}
    assert len(counts) > 4 and max(counts.values()) <= MOST_FILES, counts
