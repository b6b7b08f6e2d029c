# SPDX-License-Identifier: GPL-2.0
"""Check the layering of the display driver and the size of the directories.

The dependencies come from a real build: the headers that the compiler read,
and the symbols in the object files.
"""

import graphlib
import os
import re

import pytest

from gnsim.host import ROOT, locked, run
from lab import built_modules

# The layers that each layer of drivers/auxdisplay may depend on.
MAY_USE = {"text": {"text"}, "wire": {"wire"}, "node": {"node", "text"},
           "device": {"device", "node", "text", "wire"}}
MAX_FILES = 14


@pytest.fixture(scope="module")
def sources():
    """Map each C file to (headers, defined symbols, undefined symbols)."""
    built = built_modules("debug", "GCOV_PROFILE=y")
    found = {}
    with locked(built):
        for source in (ROOT / "drivers").rglob("*.c"):
            if source.name.endswith(".mod.c"):
                continue
            name = source.relative_to(ROOT)
            obj = built / name.with_suffix(".o")
            headers = re.findall(
                r"(\S+\.h) \\$",
                obj.with_name(f".{obj.name}.cmd").read_text(), re.M)
            symbols = run(["nm", "-g", obj])
            found[name] = (set(map(os.path.normpath, headers)),
                           set(re.findall(r" [^U] (\S+)", symbols)),
                           set(re.findall(r" U (\S+)", symbols)))
    return found


def dependencies(sources, name):
    """Return the C files that define a symbol which the file `name` uses."""
    return {other for other, (_, defined, _) in sources.items()
            if defined & sources[name][2]}


def layer_sources(sources, layer):
    names = [name for name in sources
             if name.parts[1:3] == ("auxdisplay", layer)]
    assert names
    return names


@pytest.mark.parametrize("layer", MAY_USE)
def test_a_layer_uses_only_lower_layers(sources, layer):
    for name in layer_sources(sources, layer):
        used = " ".join(
            map(str, sources[name][0] | dependencies(sources, name)))
        layers = set(re.findall(r"drivers/auxdisplay/(\w+)/", used))
        assert layer in layers and layers <= MAY_USE[layer], name


def test_the_text_layer_includes_no_device_headers(sources):
    def device_headers(layer):
        return {header for name in layer_sources(sources, layer)
                for header in sources[name][0]
                if re.search(r"linux/(gpio|(device|leds|sysfs)\.h)", header)}

    assert device_headers("device") and not device_headers("text")


def test_display_files_have_no_circular_dependency(sources):
    uses = {name: dependencies(sources, name) for name in sources
            if name.parts[1] != "leds"}
    # static_order() raises CycleError if there is a circular dependency.
    order = [name.stem for name
             in graphlib.TopologicalSorter(uses).static_order()]
    assert order.index("segments") < order.index("layout")


@pytest.mark.parametrize("layer", MAY_USE)
def test_a_layer_has_one_header(layer):
    directory = ROOT / "drivers/auxdisplay" / layer
    assert [path.name for path in directory.glob("*.h")] == [f"{layer}.h"]


@pytest.mark.parametrize("top", ["drivers/auxdisplay", "tools/gnled.d"])
def test_no_directory_has_too_many_files(top):
    built = re.compile(r"^\.|\.(o|ko|mod|mod\.c|order)$")
    counts = {directory: sum(not built.search(name) for name in names)
              for directory, _, names in os.walk(ROOT / top)}
    assert len(counts) > 4 and max(counts.values()) <= MAX_FILES, counts
