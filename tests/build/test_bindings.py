# SPDX-License-Identifier: GPL-2.0
"""Validate the bindings, their examples and the board files with dt-schema."""

import re
import subprocess

import pytest

import trees
from gnsim import tree
from gnsim.host import ROOT, need, run
from lab import BOARDS, PI
from typical_devices import SUPPORTED_PROPS, LED_NODES, unsupported_props

BINDINGS = sorted(ROOT.glob("dt-bindings/*/*.yaml"))


@pytest.fixture(params=["bookworm", pytest.param(
    "trixie-backports", marks=pytest.mark.kernels)])
def suite(request):
    """Return the Debian suite that provides dt-schema."""
    return request.param


@pytest.fixture
def errors(suite, linux):
    """Return a function that lists the schema errors of a board file."""
    return lambda text: trees.schema_errors(
        tree.merge(tree.base(PI), tree.overlay(text, linux)), suite)


@pytest.mark.parametrize("binding", BINDINGS, ids=lambda path: path.stem)
def test_binding_and_its_examples_are_valid(binding, suite, linux, tmp_path):
    need("yamllint")
    kernel_bindings = linux / "Documentation/devicetree/bindings"
    assert run(["yamllint", "-s", "-c", kernel_bindings / ".yamllint",
                binding]) == ""
    # Copy the binding and the schemas that it refers to into one tree, so that
    # its references resolve as they would in a kernel tree.
    for source in (binding, *trees.referenced_bindings()):
        copy = tmp_path / source.parent.name / source.name
        copy.parent.mkdir(exist_ok=True)
        copy.write_bytes(source.read_bytes())
    assert trees.dt_schema(
        suite, tmp_path, "dt-doc-validate", "-u", tmp_path,
        tmp_path / binding.parent.name / binding.name) == ""

    (tmp_path / "example.dts").write_text(
        trees.dt_schema(suite, tmp_path, "dt-extract-example", binding))
    text = run(["cpp", "-nostdinc", "-undef", "-x", "assembler-with-cpp",
                f"-I{linux}/include", tmp_path / "example.dts"])
    blob = subprocess.check_output(["dtc", "-q", "-O", "dtb"],
                                   input=text.encode())
    assert trees.gnled_nodes(blob) and trees.schema_errors(blob, suite) == []


@pytest.mark.parametrize("board", sorted(BOARDS.glob("*.dts")),
                         ids=lambda path: path.stem)
def test_example_board_matches_the_schema(board, errors):
    assert errors(board.read_text()) == []


@pytest.mark.parametrize("board, valid, invalid", [
    ("jy-mcu", "label", "clock-frequency = <2000000>; label"),
    ("jy-mcu", "label", "colour = <1>; label"),
    ("jy-mcu", "label", "stb-gpios = <&gpio 1 0>; label"),
    ("price-scale", "stb-gpios", "//"),
    ("price-scale", "<0 1 2 3 4>", "<0 1 2 3 128>"),
    ("price-scale", "<5 2>", "<5 8>"),
    ("humidity-clock", "<1 2 7>", "<1 128 7>"),
    ("fourteen-segment", "<7 6>", "<7 8>"),
    ("rgb-5x7", "ID_BLUE", "ID_MULTI"),
    ("rgb-5x7", "9 12>", "9 16>"),
    ("keyestudio-16x8", "rows = <8>", "rows = <9>"),
    ("clock-ticker", "line-clock", "clock"),
    ("clock-ticker", "gnsemic,first-column = <0>;", ""),
    ("clock-ticker", "gnsemic,num-columns = <17>;", ""),
    ("clock-ticker", "<17>", "<0>"),
    ("clock-ticker", "<18>", "<1024>"),
    ("clock-ticker", "<17>;", "<17>; rotation = <180>;"),
    ("clock-ticker", "<8>;", '<8>; gnsemic,default-message = "a";'),
    ("strip", "<60>", "<0>"),
    ("strip", "label", 'greeled,color-order = "RGBB"; label'),
    ("strip", "ID_MULTI", "ID_RED")])
def test_schema_rejects_an_invalid_board(board, valid, invalid, errors):
    text = (BOARDS / f"{board}.dts").read_text()
    assert errors(text.replace(valid, invalid, 1))


def test_schema_accepts_the_optional_properties_of_a_matrix(errors):
    message = 'gnsemic,default-message = "a";'
    for board, place, more in (
            ("keyestudio-16x8", "<8>;", message),
            ("clock-ticker", "<17>;", message + 'default-state = "off"; '
             'linux,default-trigger = "timer";')):
        text = (BOARDS / f"{board}.dts").read_text()
        assert place in text
        assert errors(text.replace(place, place + more)) == []


def test_every_vendor_property_in_the_drivers_is_in_a_binding():
    source = "".join(path.read_text() for path in ROOT.glob("drivers/**/*.c"))
    names = set(re.findall(r'"((?:gnsemic|greeled),[a-z0-9-]+)"', source))
    assert len(names) > 15
    bindings = "".join(path.read_text() for path in BINDINGS)
    assert [name for name in names if name not in bindings] == []


@pytest.mark.parametrize("led_name", LED_NODES)
def test_schema_accepts_only_supported_led_properties(led_name, errors):
    """tests/system/test_nodes.py checks the drivers against the same lists."""
    node = LED_NODES[led_name]
    assert errors(node(" ".join(SUPPORTED_PROPS))) == []
    for body in [*unsupported_props(led_name), 'default-state = "keep";']:
        assert errors(node(body)), body
