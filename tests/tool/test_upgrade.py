# SPDX-License-Identifier: GPL-2.0
"""What version 1.0.0 wrote, under today's tool."""

import pytest

import trees
from card import CONFIG, UENV

DEVICES = {
    "pi3": ("gn1640 clk=24 data=23 digits=4", "ge1604n length=8",
            "gn6932 clk=5 data=6 stb=13 label=scale wiring={}"),
    "beaglebone": ("gn1640 clk=P9_12 data=P9_15", "ge1604n length=8",
                   "gn6932 clk=P8_11 data=P8_12 stb=P8_14 label=scale "
                   "wiring={}")}


def set_up_before(card, first_release, board):
    commands = [command.format(
        first_release / "examples/boards/price-scale.dts").split()
        for command in DEVICES[board]]
    for words in commands:
        assert card.gnled(board, "setup", *words,
                          tool=first_release / "tools/gnled").stderr == ""
    return commands


@pytest.mark.parametrize("board, name, text", [
    ("pi3", "boot/firmware/config.txt", CONFIG),
    ("beaglebone", "boot/uEnv.txt", UENV)], ids=["pi", "beaglebone"])
def test_blocks(card, first_release, board, name, text):
    card.file.unlink()
    card.put(text, name, board)
    commands = set_up_before(card, first_release, board)
    old, files = card.text, card.files()
    for label in ("panel", "strip", "scale"):
        assert f"{label} is in {card.file}" in card.doctor()

    card.setup("undo")
    assert "scale" not in card.text
    card.setup("undo")
    assert card.files() == files

    card.setup(*commands[2], "clock=1000")
    assert card.text.count("# gnled begin") == 3
    card.setup("undo")
    assert card.text == old and "missing" not in card.doctor()

    card.setup(*commands[1])
    assert "core_freq=" not in card.text
    card.setup("remove", "panel")
    assert "panel" not in card.text
    card.setup("remove", "--all")
    assert card.files() == {name: text.encode()}


@pytest.mark.parametrize("cells", [1, 2])
def test_doctor_finds_the_old_pads(card, first_release, cells):
    card.bone(cells=cells)
    base = card.blob
    commands = set_up_before(card, first_release, "beaglebone")
    card.boot(trees.merged(base, trees.bone_overlays(card.root)))
    assert card.doctor().count("wrong pads") == (3 if cells == 1 else 0)
    for words in commands:
        card.setup(*words)
    card.boot(trees.merged(base, trees.bone_overlays(card.root)))
    assert "wrong pads" not in card.doctor()
