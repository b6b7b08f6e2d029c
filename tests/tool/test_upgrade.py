# SPDX-License-Identifier: GPL-2.0
"""Test the current tool on the files that earlier releases have written."""

import re
import shutil
from unittest import mock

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
PINS = {"pi": ("24", "23", "22"), "bone": ("P9_12", "P9_15", "P8_11"),
        "k3": ("P2_02", "P2_04", "P2_06")}
# This commit was released without a version number of its own.
BEFORE_1_3 = "6e90e3f"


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

    card.setup("change", "strip")
    assert "core_freq=" not in card.text
    card.setup("remove", "panel")
    assert "panel" not in card.text
    card.setup("remove", "--all")
    assert card.files() == {name: text.encode()}


@pytest.fixture(scope="module")
def old_tool(tmp_path_factory):
    """A function that returns the path of an earlier release's tool."""
    directory = tmp_path_factory.mktemp("releases")

    def unpack(version):
        if not (directory / version).exists():
            with mock.patch.dict(releases.COMMITS, {BEFORE_1_3: BEFORE_1_3}):
                releases.unpack(version, directory / version)
        return directory / version / "tools/gnled"

    return unpack


def set_up_old_device(card, tool, kind, arguments):
    """Make the card a running board, and return the old device's label."""
    getattr(card, kind)()
    arguments = arguments.format(*PINS[kind], boards=ROOT / "examples/boards")
    done = card.gnled("", "setup", *arguments.split(), tool=tool)
    assert done.returncode == 0, done.stderr
    return re.search(r"begin (\S+)", card.text)[1], arguments.split()


def described(node):
    """Return what a node says about the device, without the pins' set-up."""
    return ({name: value for name, value in node.props.items()
             if not re.match("phandle|pinctrl-|spi-cpha", name)},
            {child.name: described(child) for child in node.children})


def booted_device(card, label):
    """Return the device's node and bus as the boot loader would make them."""
    overlays = (trees.pi_overlays(card.file) if card.file.name == "config.txt"
                else [path.read_bytes() for name in set(re.findall(
                    r"gnled-[\w-]+\.dtbo", card.text))
                    for path in card.root.rglob(name)])
    node, parent = trees.gnled_nodes(trees.merged(card.blob, overlays))[label]
    return described(node), parent.name


# For these devices, the recovered settings must be exactly the typed ones.
EXACT = [
    ("1.0.0", "pi", "ge1604n length=8 bus=3 order=GRBW limit=900"),
    ("1.0.0", "bone", "ge1604n length=8 bus=1 order=GRBW limit=900"),
    ("1.0.0", "bone", "gn6932 clk={0} data={1} stb={2} digits=4 anode=1"),
    ("1.1.0", "pi", "gn1640 clk={0} data={1},{2} digits=20 clock=1000"),
    ("1.1.0", "bone", "ge1604n length=8 skip=1 reversed=1 serpentine=4"),
    ("1.1.0", "bone", "gn1640 clk={0},{1} data={2} label=two"),
    ("1.2.0", "pi", "gn1640 clk={0} data={1} digits=4 rotation=180 invert=1"),
    ("1.2.0", "pi", "ge1604n grid=4x3 zigzag=1 skip=2 zones=a:0-3,b:0-1"),
    ("1.2.0", "bone", "ge1604n grid=5x3 runs=columns corner=bottom-right "
     "invert=1"),
    ("1.2.0", "k3", "gn6932 clk={0} data={1} stb={2} invert=1 clock=663552"),
    (BEFORE_1_3, "pi", "gn1640 clk={0} data={1},{2} matrix=8x16 rotation=90 "
     "lines=a:0-3,b:5-9"),
    (BEFORE_1_3, "k3", "gn1640 clk={0} data={1} lines=a:8-9,b:0-3")]


@pytest.mark.parametrize("version, kind, arguments", EXACT)
def test_change_recovers_the_settings_of_an_old_block(card, old_tool, version,
                                                      kind, arguments):
    label, arguments = set_up_old_device(card, old_tool(version), kind,
                                         arguments)
    before, text = booted_device(card, label), card.text
    card.setup("change", label, "label=new")
    after = booted_device(card, "new")
    after[0][0]["label"] = before[0][0]["label"]
    assert after == before

    card.setup("undo")
    assert (booted_device(card, label), card.text) == (before, text)
    card.setup("undo")
    assert "already has" in card.setup(*arguments, "label=new")


@pytest.mark.parametrize("version, kind, arguments, recovered", [
    ("1.0.0", "pi", "gn6932 clk={0} data={1} stb={2} "
     "wiring={boards}/price-scale.dts", ""),
    ("1.1.0", "bone", "gn1640 clk={0} data={1} wiring=humidity-clock", ""),
    ("1.2.0", "pi", "ge1604n length=60 wiring=strip zones=a:0-3",
     " zones=a:0-3"),
    ("1.2.0", "k3", "gn1640 clk={0} data={1} wiring=wemos-8x8 rotation=90",
     " rotation=90"),
    # This board file has no child nodes.
    ("1.1.0", "pi", "gn1640 clk={0} data={1} wiring=jy-mcu", ""),
    # The same pixel map follows from 4x3, 3x4, 6x2 and others.
    ("1.2.0", "bone", "ge1604n grid=4x3", " length=12"),
    (BEFORE_1_3, "bone", "gn1640 clk={0} data={1} digits=6 anode=1 "
     "rotation=180 lines=a:0-1,b:2-5", " rotation=180")])
def test_change_keeps_the_rest_of_an_old_overlay_as_a_board_file(
        card, old_tool, version, kind, arguments, recovered):
    label, _ = set_up_old_device(card, old_tool(version), kind, arguments)
    before = booted_device(card, label)
    assert f"{recovered}\nThe rest of that overlay" in card.setup("change",
                                                                  label)
    assert booted_device(card, label) == before
    assert "already has" in card.setup("change", label)


def test_recovery_keeps_a_parameter_that_the_owner_edited(card, old_tool):
    set_up_old_device(card, old_tool("1.2.0"), "pi",
                      "ge1604n length=8 limit=900 zones=a:0-3")
    card.file.write_text(card.text.replace("limit=900", "limit=500"))
    card.setup("change", "strip", "length=9")
    assert ",length=9,label=strip,limit=500\n" in card.text


@pytest.mark.parametrize("damage", ["deleted", "emptied", "extended"])
@pytest.mark.parametrize("kind, arguments, command", [
    ("pi", "ge1604n length=8 limit=900 zones=a:0-3",
     "ge1604n length=8 limit=900 label=strip"),
    ("bone", "gn1640 clk={0} data={1} digits=4",
     "gn1640 clk=P9_12 data=P9_15 label=panel")])
def test_settings_that_cannot_be_proven_are_not_guessed(
        card, old_tool, kind, arguments, command, damage):
    label, _ = set_up_old_device(card, old_tool("1.2.0"), kind, arguments)
    overlay, = card.root.rglob("*.dtbo")
    if damage == "extended":
        fdt = trees.edit(overlay.read_bytes())
        node = {"pi": "/fragment@0/__overlay__/leds@0",
                "bone": "/fragment@2/__overlay__/gn1640-p912"}[kind]
        fdt.setprop_u32(fdt.path_offset(node), "max-brightness", 3)
        overlay.write_bytes(fdt.as_bytearray())
    elif damage == "emptied":
        overlay.write_bytes(b"")
    else:
        shutil.rmtree(overlay.parent)

    assert card.refused("change", label).endswith(
        f"run it: sudo gnled setup {command}\n")
    assert "Setup cannot list them" in card.setup(*command.split())


def test_a_plain_setup_names_what_it_drops_from_an_old_block(card, old_tool):
    set_up_old_device(card, old_tool("1.0.0"), "bone",
                      "ge1604n length=144 order=GRBW limit=4000")
    assert "settings: order=GRBW limit=4000\n" in card.setup("ge1604n",
                                                             "length=150")


@pytest.mark.parametrize("kind", ["pi", "bone"])
@pytest.mark.parametrize("version", releases.COMMITS)
def test_an_old_tool_can_remove_a_block_with_a_record(card, old_tool, version,
                                                      kind):
    set_up_old_device(card, ROOT / "tools/gnled", kind,
                      "ge1604n length=60 wiring=strip zones=a:0-3")
    assert "# gnled settings" in card.text
    done = card.gnled("", "setup", "remove", "strip", tool=old_tool(version))
    assert done.returncode == 0 and card.text == {"pi": "", "bone": UENV}[kind]


@pytest.mark.parametrize("cells", [1, 2])
def test_doctor_finds_the_wrong_pads_of_version_1_0_0(card, cells):
    """That version's overlays are wrong if the tree's #pinctrl-cells is 1."""
    card.bone(cells=cells)
    base = card.blob
    set_up_with_release(card, "1.0.0", "beaglebone")
    card.boot(trees.merged(base, trees.bone_overlays(card.root)))
    advice = re.findall(r"wrong pads.*\n.*'sudo gnled setup (.*)'",
                        card.doctor())
    assert len(advice) == (3 if cells == 1 else 0)
    for arguments in advice:
        card.setup(*arguments.split())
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
