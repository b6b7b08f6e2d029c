# SPDX-License-Identifier: GPL-2.0
"""Apply the overlays that setup installs to the trees of real boards."""

import re

import libfdt
import pytest

import trees
from gnsim import tree
from gnsim.host import ROOT, run
from lab import BOARDS

PIS = {"bcm2835-rpi-zero-w": "pi0", "bcm2835-rpi-b-plus": "pi1",
       "bcm2836-rpi-2-b": "pi2", "bcm2837-rpi-3-b": "pi3",
       "bcm2711-rpi-4-b": "pi4"}
BONES = {"beaglebone": "am335x-boneblack",
         "pocketbeagle": "am335x-pocketbeagle"}
PINS = [line.split() for line in
        (ROOT / "overlays/beaglebone/pins").read_text().splitlines()
        if line[0] != "#"]


def set_up(root, board, *commands):
    """Run setup commands on an empty boot file, and return its overlays."""
    pi = board.startswith("pi")
    config = root / "boot" / ("config.txt" if pi else "uEnv.txt")
    config.parent.mkdir()
    config.touch()
    for command in commands:
        done = trees.gnled(root, board, "setup", *command.split())
        assert (done.returncode, done.stderr) == (0, "")
    return trees.pi_overlays(config) if pi else trees.bone_overlays(root)


def labels_of(blob, phandle):
    """Return the device-tree labels of the node with this phandle."""
    fdt = libfdt.Fdt(blob)
    symbols = next(node for node in tree.parse(blob).children
                   if node.name == "__symbols__")
    return {name for name in symbols.props if phandle == fdt.get_phandle(
        fdt.path_offset(symbols.string(name)))}


def as_pi_os(blob, bus="/soc/spi@7e204000"):
    """Add the SPI0 alias and the spidev nodes of Raspberry Pi's own trees."""
    fdt = trees.edit(blob)
    fdt.setprop_str(fdt.path_offset("/aliases"), "spi0", bus)
    for select in (0, 1):
        node = fdt.add_subnode(fdt.path_offset(bus), f"spidev@{select}")
        fdt.setprop_str(node, "compatible", "spidev")
        fdt.setprop_u32(node, "reg", select)
    return bytes(fdt.as_bytearray())


def test_the_overlays_from_make_overlays_apply(tmp_path):
    for name in ("Makefile", "dkms.conf", "overlays"):
        (tmp_path / name).symlink_to(ROOT / name)
    run(["make", "overlays"], cwd=tmp_path)
    base = as_pi_os(trees.board_tree("bcm2837-rpi-3-b"))
    for chip, label in (("gn1640", "panel"), ("gn6932", "panel"),
                        ("ge1604n", "strip")):
        blob = tree.merge(base, (tmp_path / f"build/{chip}.dtbo").read_bytes())
        assert chip in trees.gnled_nodes(blob)[label][0].string("compatible")


def layout(node):
    """Return a chain's skip, reversed and serpentine settings."""
    return (node.cell("greeled,skip-pixels"), "greeled,reversed" in node.props,
            node.cell("greeled,serpentine"))


@pytest.mark.parametrize("name", PIS)
def test_pi_overlays_apply_and_contain_the_settings(tmp_path, name):
    blob = trees.merged(as_pi_os(trees.board_tree(name)), set_up(
        tmp_path, PIS[name], "gn1640 clk=24 data=23",
        "gn1640 clk=17 data=27 label=two digits=6 anode=1 clock=100000",
        f"gn6932 clk=5 data=6 stb=13 wiring={BOARDS}/price-scale.dts "
        f"label={'x' * 32} clock=1000000",
        f"ge1604n length=64 order=grbw limit=900 wiring={BOARDS}/strip.dts "
        "skip=1 reversed=1 serpentine=16"))
    assert trees.schema_errors(blob) == []
    nodes = trees.gnled_nodes(blob)
    two, scale = nodes["two"][0], nodes["x" * 32][0]
    assert nodes["panel"][0].cells("clk-gpios")[1:] == [24, 0]
    assert "gpio" in labels_of(blob, two.cell("data-gpios"))
    assert [two.cells(f"{pin}-gpios")[1] for pin in ("clk", "data")] \
        == [17, 27]
    assert two.cell("clock-frequency") == 100000
    assert two.children[0].cell("gnsemic,num-digits") == 6
    assert "gnsemic,common-anode" in two.children[0].props
    assert scale.cells("stb-gpios")[1:] == [13, 1] and len(scale.children) == 4
    assert scale.cell("clock-frequency") == 1000000
    strip, bus = nodes["strip"]
    assert (bus.name, bus.children) == ("spi@7e204000", [strip])
    assert strip.cell("greeled,chain-length") == 64
    assert strip.string("greeled,color-order") == "GRBW"
    assert strip.cell("greeled,current-limit-ma") == 900
    assert layout(strip) == (1, True, 16)
    assert strip.children[0].string("function") == "status"


def test_pi_5_chains_are_added_to_the_right_bus(tmp_path):
    """Use the simulator's tree with the Pi 5's aliases added.

    The mainline kernel source has no tree with RP1, the Pi 5's I/O chip.
    """
    base = trees.edit(tree.base(tree.CONTROLLERS["pi5"]))
    for alias, path in (("spi0", "/sim-spi0"), ("spi5", "/sim-spi1")):
        base.setprop_str(base.path_offset("/aliases"), alias, path)
    nodes = trees.gnled_nodes(trees.merged(bytes(base.as_bytearray()), set_up(
        tmp_path, "pi5", "gn1640 clk=24 data=23", "ge1604n length=8",
        "ge1604n length=8 bus=5 label=two")))
    assert {label: parent.name for label, (_, parent) in nodes.items()} \
        == {"panel": "", "strip": "sim-spi0", "two": "sim-spi1"}
    assert "dtoverlay=spi5-1cs,cs0_spidev=off\n" \
        in (tmp_path / "boot/config.txt").read_text()


@pytest.mark.parametrize("name", PIS)
def test_a_chain_configures_its_pins_on_a_mainline_tree(tmp_path, name):
    """Mainline's trees assign no pins to SPI0, so the overlay has to.

    Function 4 (ALT0) makes GPIO 10 the MOSI pin. A Pi 4 also needs an explicit
    chip select.
    """
    trees.write_to_sysfs(trees.board_tree(name), tmp_path)
    blob = trees.merged(trees.board_tree(name),
                        set_up(tmp_path, PIS[name], "ge1604n length=8"))
    _, bus = trees.gnled_nodes(blob)["strip"]
    nodes = list(tree.parse(blob).walk())
    pins, = [node for node in nodes
             if node.cell("phandle") == bus.cell("pinctrl-0", -1)]
    assert (pins.cells("brcm,pins"), pins.cells("brcm,function")) \
        == ([10], [4])
    gpio = next(node for node in nodes if node.name == "gpio@7e200000")
    assert bus.cells("cs-gpios") == (
        [gpio.cell("phandle"), 8, 1] if PIS[name] == "pi4" else [])
    refused = trees.gnled(tmp_path, PIS[name], "setup", "gn1640", "clk=8",
                          "data=23")
    assert "pin 8 is already used by strip" in refused.stderr


def pads(blob, node):
    """Return a node's (pad, value) pairs, as pinctrl-single reads them."""
    nodes = {each.cell("phandle"): each for each in tree.parse(blob).walk()}
    size = 1 + next(each.cell("#pinctrl-cells") for each in nodes.values()
                    if "#pinctrl-cells" in each.props)
    return [(pad, sum(settings)) for group in node.cells("pinctrl-0")
            for pad, *settings
            in nodes[group].groups("pinctrl-single,pins", size)]


@pytest.mark.parametrize("board, pins, muxed, spi1", [
    ("beaglebone", "P9_12 P8_07 P9_15 P8_11 P8_12",
     [0x78, 0x90, 0x40, 0x34, 0x30], (0x198, 3)),
    ("pocketbeagle", "P2_08 P1_20 P2_20 P2_02 P2_04",
     [0x78, 0x1B4, 0x88, 0x6C, 0x68], (0x16C, 4))])
@pytest.mark.parametrize("cells", [1, 2])
def test_beaglebone_overlays_set_the_right_pads(tmp_path, board, pins, muxed,
                                                spi1, cells):
    """The overlays must work whether #pinctrl-cells is 1 or 2.

    `muxed` lists the pads of the displays' pins, which need mode 7 (GPIO).
    `spi1` is the pad and the mode of SPI1's data output.
    """
    base = trees.edit(trees.board_tree(BONES[board]))
    pinmux = base.getprop(base.path_offset("/__symbols__"), "am33xx_pinmux")
    base.setprop_u32(base.path_offset(pinmux.as_str()), "#pinctrl-cells",
                     cells)
    blob = trees.merged(bytes(base.as_bytearray()), set_up(
        tmp_path, board, *(
            "gn6932 clk={} data={} stb={} digits=4 anode=1 clock=5000;"
            "gn1640 clk={} data={} label=two;ge1604n length=8;"
            "ge1604n length=9 bus=1 label=more limit=5 order=WRGB "
            "skip=2 reversed=1 serpentine=3"
        ).format(*pins.split()).split(";")))
    assert trees.schema_errors(blob) == []
    nodes = trees.gnled_nodes(blob)
    panel = nodes["panel"][0]
    assert labels_of(blob, panel.cell("clk-gpios")) == {"gpio1"}
    assert panel.cells("clk-gpios")[1:] == [28, 0]
    assert panel.cells("stb-gpios")[2] == 1
    assert layout(nodes["more"][0]) == (2, True, 3)
    assert layout(nodes["strip"][0]) == (0, False, 0)
    assert panel.children[0].cell("gnsemic,num-digits") == 4
    assert "gnsemic,common-anode" in panel.children[0].props
    assert pads(blob, panel) + pads(blob, nodes["two"][0]) \
        == [(pad, 7) for pad in muxed]
    for label, bus, pad in (("strip", "spi0", (0x158, 0)),
                            ("more", "spi1", spi1)):
        assert labels_of(blob, nodes[label][1].cell("phandle")) == {bus}
        assert pads(blob, nodes[label][1]) == [pad]
        assert "spi-cpha" in nodes[label][0].props


@pytest.mark.parametrize("board", BONES)
def test_the_pin_table_agrees_with_the_device_tree(board):
    blob = trees.board_tree(BONES[board])
    banks = {name: node for node in tree.parse(blob).walk()
             if "gpio-line-names" in node.props
             for name in labels_of(blob, node.cell("phandle"))}
    rows = [row for row in PINS if row[0] == board and "gpio" in row[2]]
    assert len(rows) > 20
    for _, pin, bank, line, pad, _ in rows:
        name = banks[bank].strings("gpio-line-names")[int(line)]
        header, number = re.match(r"(P\d)[._](\d+)", name).groups()
        assert f"{header}_{int(number):02}" == pin
        offset, = [4 * (first_pad + int(line) - first) for _, first, first_pad,
                   count in banks[bank].groups("gpio-ranges", 4)
                   if first <= int(line) < first + count]
        assert pad == f"{offset:#05x}"


@pytest.mark.parametrize("board, name, lists", [
    ("pi3", "bcm2837-rpi-3-b", {"clk": "5", "data": "6", "stb": "13,19,26"}),
    ("pi3", "bcm2837-rpi-3-b", {"clk": "5,GPIO6,12", "data": "13"}),
    ("beaglebone", "am335x-boneblack",
     {"clk": "P9_12", "data": "P9_15,p9.23,P8_11"})])
def test_pin_lists_make_a_panel_of_several_chips(tmp_path, board, name, lists):
    chip = "gn6932" if "stb" in lists else "gn1640"
    blob = trees.merged(trees.board_tree(name), set_up(
        tmp_path, board, chip + "".join(f" {pin}={pins}"
                                        for pin, pins in lists.items())))
    assert trees.schema_errors(blob) == []
    node, _ = trees.gnled_nodes(blob)["panel"]
    lines = {"P9_12": 28, "P9_15": 16, "p9.23": 17, "P8_11": 13, "GPIO6": 6}
    for pin, pins in lists.items():
        assert [entry[1:] for entry in node.groups(f"{pin}-gpios", 3)] == [
            (int(lines.get(token, token)), pin == "stb")
            for token in pins.split(",")]
    assert node.children[0].cell("gnsemic,num-digits") == 48
    assert board == "pi3" or len(pads(blob, node)) == 4
