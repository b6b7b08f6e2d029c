# SPDX-License-Identifier: GPL-2.0
"""Test the current tool on the files that earlier releases have written."""

import pytest

import releases
import trees
from card import CONFIG, UENV
from gnsim.host import ROOT
from lab import chain_node
from saved import (PANEL, SETTINGS, SINCE_1_2, SINCE_1_3, change_settings,
                   settings)

DEVICES = {
    "pi3": ("gn1640 clk=24 data=23 digits=4", "ge1604n length=8",
            "gn6932 clk=5 data=6 stb=13 label=scale wiring={}"),
    "beaglebone": ("gn1640 clk=P9_12 data=P9_15", "ge1604n length=8",
                   "gn6932 clk=P8_11 data=P8_12 stb=P8_14 label=scale "
                   "wiring={}")}


def set_up_with_release(card, version, board):
    """Set up DEVICES with an earlier release, and return the commands."""
    old = releases.unpack(version, card.root.with_name("old"))
    commands = [command.format(
        old / "examples/boards/price-scale.dts").split()
        for command in DEVICES[board]]
    for arguments in commands:
        assert card.gnled(board, "setup", *arguments,
                          tool=old / "tools/gnled").stderr == ""
    return commands


@pytest.mark.parametrize("board, name, text", [
    ("pi3", "boot/firmware/config.txt", CONFIG),
    ("beaglebone", "boot/uEnv.txt", UENV)], ids=["pi", "beaglebone"])
@pytest.mark.parametrize("version", releases.COMMITS)
def test_old_blocks_can_be_changed_and_removed(card, version, board, name,
                                               text):
    card.file.unlink()
    card.put(text, name, board)
    commands = set_up_with_release(card, version, board)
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
def test_doctor_finds_the_wrong_pads_of_version_1_0_0(card, cells):
    """That version's overlays are wrong if the tree's #pinctrl-cells is 1."""
    card.bone(cells=cells)
    base = card.blob
    commands = set_up_with_release(card, "1.0.0", "beaglebone")
    card.boot(trees.merged(base, trees.bone_overlays(card.root)))
    assert card.doctor().count("wrong pads") == (3 if cells == 1 else 0)
    for arguments in commands:
        card.setup(*arguments)
    card.boot(trees.merged(base, trees.bone_overlays(card.root)))
    assert "wrong pads" not in card.doctor()


@pytest.mark.parametrize("version, unsaved", [
    ("1.1.0", SINCE_1_2 | SINCE_1_3), ("1.2.0", SINCE_1_3)])
def test_old_saved_settings_are_restored(lab, etc, shell, tmp_path, version,
                                         unsaved):
    """`unsaved` lists the settings that the release did not have.

    Version 1.0.0 is not tested, because it had no save command.
    """
    old = releases.unpack(version, tmp_path / "old")
    devices = lab.plug(PANEL + chain_node())
    defaults = settings(lab)
    change_settings(lab)
    lab.sh(f"/run/host{old}/tools/gnled save")
    for device in devices:
        device.unbind()
        device.bind()
    assert lab.sh(f"{shell} {ROOT}/tools/gnled restore") == ""
    assert settings(lab) == SETTINGS | {
        name: defaults[name] for name in unsaved}
    assert "skipped" not in lab.run(f"{ROOT}/tools/gnled doctor")[1]
