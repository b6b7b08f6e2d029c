# SPDX-License-Identifier: GPL-2.0
"""The bindings, their examples and the example boards, under dt-schema."""

import re
import subprocess

import pytest

import trees
from gnsim import tree
from gnsim.host import ROOT, need, run
from lab import BOARDS, PI

BINDINGS = sorted(ROOT.glob("dt-bindings/*/*.yaml"))


def errors(linux, text):
    return trees.schema_errors(tree.merge(tree.base(PI),
                                          tree.overlay(text, linux)))


@pytest.mark.parametrize("binding", BINDINGS, ids=lambda path: path.stem)
def test_binding_and_its_examples(binding, linux, tmp_path):
    need("dt-schema", "yamllint")
    theirs = linux / "Documentation/devicetree/bindings"
    assert run(["yamllint", "-s", "-c", theirs / ".yamllint", binding]) == ""
    # The references resolve as they would in a kernel tree.
    for source in (binding, *trees.referred()):
        copy = tmp_path / source.parent.name / source.name
        copy.parent.mkdir(exist_ok=True)
        copy.write_bytes(source.read_bytes())
    assert run(["dt-doc-validate", "-u", tmp_path,
                tmp_path / binding.parent.name / binding.name]) == ""

    (tmp_path / "example.dts").write_text(run(["dt-extract-example", binding]))
    text = run(["cpp", "-nostdinc", "-undef", "-x", "assembler-with-cpp",
                f"-I{linux}/include", tmp_path / "example.dts"])
    blob = subprocess.check_output(["dtc", "-q", "-O", "dtb"],
                                   input=text.encode())
    assert trees.ours(blob) and trees.schema_errors(blob) == []


@pytest.mark.parametrize("board", sorted(BOARDS.glob("*.dts")),
                         ids=lambda path: path.stem)
def test_example_board(board, linux):
    assert errors(linux, board.read_text()) == []


@pytest.mark.parametrize("board, right, wrong", [
    ("jy-mcu", "label", "clock-frequency = <2000000>; label"),
    ("jy-mcu", "label", "colour = <1>; label"),
    ("jy-mcu", "label", "stb-gpios = <&gpio 1 0>; label"),
    ("price-scale", "stb-gpios", "//"),
    ("price-scale", "<0 1 2 3 4>", "<0 1 2 3 16>"),
    ("price-scale", "<5 2>", "<5 8>"),
    ("humidity-clock", "<1 2 7>", "<1 16 7>"),
    ("fourteen-segment", "<7 6>", "<16 6>"),
    ("keyestudio-16x8", "rows = <8>", "rows = <9>"),
    ("strip", "<60>", "<0>"),
    ("strip", "label", 'greeled,color-order = "RGBB"; label'),
    ("strip", "ID_MULTI", "ID_RED")])
def test_the_schema_refuses(board, right, wrong, linux):
    text = (BOARDS / f"{board}.dts").read_text()
    assert errors(linux, text.replace(right, wrong, 1))


def test_every_property_of_ours_is_in_a_binding():
    source = "".join(path.read_text() for path in ROOT.glob("drivers/*/*.c"))
    names = set(re.findall(r'"((?:gnsemic|greeled),[a-z0-9-]+)"', source))
    assert len(names) > 15
    bindings = "".join(path.read_text() for path in BINDINGS)
    assert [name for name in names if name not in bindings] == []
