# SPDX-License-Identifier: GPL-2.0
"""Test the setup arguments invert=, rotation=, zones= and grid=.

Most tests give the node that setup generates to the real driver, and check
which LEDs light up.
"""

import itertools

import pytest

import trees
from card import PANEL, UENV
from gnsim import tree
from lab import LEDS, PI, chain_node, digits, icons, zone

PINS = {"pi4": ("24", "23", "25", "5"),
        "beaglebone": ("P9_12", "P9_15", "P8_11", "P8_12")}
CORNERS = ["top-left", "top-right", "bottom-left", "bottom-right"]


def next_boot_tree(card):
    """Return the device tree that the board will have after a reboot."""
    if card.file.name == "uEnv.txt":
        return trees.merged(trees.board_tree("am335x-boneblack"),
                            trees.bone_overlays(card.root))
    return trees.merged(tree.base(PI), trees.pi_overlays(card.file))


def invert_the_wires(chip):
    """Simulate an inverting level shifter between the board and the chips."""
    apply_record = chip.apply_record
    chip.apply_record = lambda signal, record: apply_record(
        signal, record._replace(value=1 - record.value))


@pytest.fixture(params=PINS)
def set_up(request, card, lab):
    """A function that runs setup, probes its node, and returns the Device.

    In its arguments, {0} to {3} are replaced by the board's pins from PINS.
    """
    if request.param == "beaglebone":
        card.put(UENV, "boot/uEnv.txt", "beaglebone")

    def run(arguments, wiring=None, prepare=None):
        arguments = arguments.format(*PINS[request.param]).split()
        if wiring:
            (card.root / "board.dts").write_text(wiring)
            arguments.append(f"wiring={card.root}/board.dts")
        card.setup(*arguments, "label=it")
        node, _ = trees.gnled_nodes(next_boot_tree(card))["it"]
        text = trees.as_source(node)
        if arguments[0] == "ge1604n":
            text = f"spi-2 {{ {PI.properties()} gnled,id = <2>; {text} }};"
        lab.clear()
        device, = lab.plug(text, prepare)
        assert "it" in lab.guest.listdir(LEDS), lab.messages()
        return device

    return run


@pytest.mark.parametrize("arguments, ram", [
    ("gn1640 clk={0} data={1} digits=2", "06 5b"),
    ("gn6932 clk={0} data={1} stb={2} wiring=price-scale", None),
    ("gn6932 clk={0} data={1} stb={2},{3}", "06 5b")])
def test_invert_compensates_for_inverters_on_a_display(set_up, arguments, ram):
    shown = []
    for invert, prepare in ((0, None), (1, invert_the_wires)):
        panel = set_up(f"{arguments} invert={invert}", prepare=prepare)
        panel.write("message" if ram else "::price/message", "12")
        shown.append(panel.chip.shown)
    assert shown[0] == shown[1] and any(shown[0])
    assert not ram or panel.ram(2) == ram


@pytest.mark.parametrize("arguments, wiring, inverted", [
    ("invert=1", None, True), ("", chain_node(2, "greeled,inverted;"), True),
    ("invert=0", chain_node(2, "greeled,inverted;"), False)], ids=range(3))
def test_invert_compensates_for_an_inverter_on_a_chain(set_up, arguments,
                                                       wiring, inverted):
    """The simulator inverts the signal if the node has greeled,inverted."""
    strip = set_up(f"ge1604n length=2 {arguments}", wiring)
    assert ("greeled,inverted" in strip.chip.node.props) == inverted
    strip.write("pixels", "ff000000 01020304")
    assert strip.pixels() == ["ff000000", "01020304"]


# Upside down, a 1 lights the segments e and f (0x30), and a 7 lights d, e and
# f (0x38).
@pytest.mark.parametrize("arguments, wiring, ram", [
    ("digits=2 rotation=180", None, "38 30"),
    ("digits=2 rotation=0", None, "06 07"),
    ("digits=2 anode=1 rotation=180", None, "00 00 00 01 03 03"),
    ("rotation=180", digits(2, first=1), "00 38 30"),
    ("rotation=180", digits(2, "rotation = <180>;"), "38 30"),
    ("rotation=0", digits(2, "rotation = <180>;"), "06 07"),
    ("", digits(2, "rotation = <180>;"), "38 30"),
    ("rotation=180", icons(a="<0 7>"), "00 " * 14 + "38 30"),
    ("rotation=180", digits(2, 'status = "disabled";'), "00 " * 14 + "38 30")],
    ids=range(9))
def test_rotation_turns_digits_upside_down(set_up, arguments, wiring, ram):
    panel = set_up("gn1640 clk={0} data={1} " + arguments, wiring)
    panel.write("message", "17")
    assert panel.ram(len(ram.split())) == ram


def test_rotation_applies_to_every_line(set_up):
    panel = set_up("gn1640 clk={0} data={1} rotation=180",
                   digits(1) + digits(1, name="digits-b", first=1))
    panel.write("message", "1")
    panel.write("::b/message", "7")
    assert panel.ram(2) == "30 38"


def test_rotation_turns_a_matrix(set_up):
    """Light the top left dot, and check which LED that is at each rotation.

    On this panel, the grids are the rows from the bottom up, and the segments
    are the columns.
    """
    for degrees, grid, segment in ((0, 7, 0), (90, 7, 7), (180, 0, 7),
                                   (270, 0, 0)):
        panel = set_up("gn1640 clk={0} data={1} wiring=wemos-8x8 "
                       f"rotation={degrees}")
        panel.write("bitmap", " ".join(["#......."] + ["........"] * 7))
        assert int.from_bytes(panel.chip.shown, "little") \
            == 1 << 8 * grid + segment


def in_chip_order(strip, picture):
    """Show one letter on each pixel, and return the letters in chip order.

    A letter is sent as the pixel's red level. A dark chip is returned as ".".
    """
    strip.write("pixels", " ".join(f"{n:x}0000" for n in picture))
    return strip.model.shown[::4].replace(b"\0", b".").decode()


# The image has two rows, "abc" and "def".
@pytest.mark.parametrize("arguments, chips", [
    ("runs=columns zigzag=1", "adebcf"), ("", "abcdef"),
    ("zigzag=1 corner=bottom-right length=6", "fedabc"),
    ("runs=columns corner=top-right skip=2 reversed=0", "..cfbead")])
def test_grid_maps_pixels_to_the_right_chips(set_up, arguments, chips):
    strip = set_up(f"ge1604n grid=3x2 {arguments}")
    assert strip.read("num_pixels") == "6"
    assert in_chip_order(strip, b"abcdef") == chips


def wire_order(columns, rows, runs, zigzag, corner):
    """Return the numbers of the pixels in the order of the wire.

    This flips and transposes the image, so it is independent of the tool's
    calculation.
    """
    picture = [range(y * columns, (y + 1) * columns) for y in range(rows)]
    if "bottom" in corner:
        picture.reverse()
    if "right" in corner:
        picture = [row[::-1] for row in picture]
    if runs == "columns":
        picture = zip(*picture)
    return [pixel for n, run in enumerate(picture)
            for pixel in (run[::-1] if zigzag and n % 2 else run)]


def test_the_pixel_map_is_right_for_every_route_of_the_wire(card):
    sizes = itertools.cycle([(32, 8), (3, 5), (1, 4), (4, 3), (68, 60)])
    for route, size in zip(itertools.product(["rows", "columns"], [0, 1],
                                             CORNERS), sizes):
        card.setup("ge1604n", *"grid={}x{} runs={} zigzag={} corner={}"
                   .format(*size, *route).split())
        node, _ = trees.gnled_nodes(next_boot_tree(card))["strip"]
        chips = node.cells("greeled,pixel-map")
        assert node.cell("greeled,chain-length") == len(chips)
        assert [chips[pixel] for pixel in wire_order(*size, *route)] \
            == list(range(size[0] * size[1]))


def test_the_pixel_map_of_a_board_file_applies_unless_grid_is_given(set_up):
    wiring = "greeled,pixel-map = <3 0 1>;"
    assert in_chip_order(set_up("ge1604n length=3", wiring), b"abc") == "bc.a"
    assert in_chip_order(set_up("ge1604n grid=3x1", wiring), b"abc") == "abc"


def test_zones_creates_an_led_for_each_range_of_pixels(set_up, lab):
    """A zone's range counts pixels, not chips.

    Zones may overlap, and they are added to the zones of a board file.
    """
    strip = set_up("ge1604n grid=3x2 zigzag=1 "
                   "zones=all:0-5,desk-2:0-1,shelf:02-3,one:5", zone(0, "own"))
    assert sorted(lab.guest.listdir(LEDS)) == [
        "it", "it:multicolor:all", "it:multicolor:own", "it:rgb:all",
        "it:rgb:desk-2", "it:rgb:one", "it:rgb:shelf"]
    for name in ("all", "desk-2", "shelf", "one"):
        strip.set(f":rgb:{name}/brightness", ord(name[0]))
    assert strip.model.shown[::4] == b"ddsoas"
    assert strip.pixels()[0] == "64646400"


@pytest.mark.parametrize("board, name, text", [
    ("pi4", "boot/firmware/config.txt", ""),
    ("beaglebone", "boot/uEnv.txt", UENV)], ids=PINS)
def test_the_nodes_conform_to_the_bindings(card, board, name, text):
    card.put(text, name, board)
    card.setup("ge1604n", "grid=4x2", "skip=1", "invert=1", "zones=a:0-7,b:0")
    card.setup(*"gn6932 clk={} data={} stb={} invert=1 rotation=180"
               .format(*PINS[board]).split())
    assert trees.schema_errors(next_boot_tree(card)) == []


def test_a_setting_at_its_default_changes_nothing(card):
    for arguments, defaults in ((PANEL, ["invert=0", "rotation=0"]),
                                (["ge1604n", "length=8"], ["invert=0"])):
        card.setup(*arguments)
        assert "already has these settings" in card.setup(*arguments,
                                                          *defaults)


@pytest.mark.parametrize("arguments, message", [
    ("invert=2", "invert must be a number from 0 to 1"),
    ("rotation=45", "one of 0, 90, 180, 270, not '45'"),
    ("rotation=90", "0 or 180 for digits"),
    ("rotation=270 wiring=jy-mcu", "digits: rotation must be one of 0 180"),
    ("grid=2x2", "no setting 'grid=2x2'")])
def test_an_invalid_display_setting_is_rejected(card, arguments, message):
    assert message in card.refused(*PANEL, *arguments.split())


@pytest.mark.parametrize("arguments, message", [
    ("length=8 rotation=180", "no setting 'rotation=180'"),
    ("grid=32", "COLUMNSxROWS"), ("grid=0x8", "columns must be"),
    ("grid=8x", "rows must be"), ("grid=2x2x2", "rows must be"),
    ("grid=64x64", "64x64 has 4096"),
    ("grid=68x60 skip=1", "skip must be at most 4080"),
    ("grid=4x2 length=9", "8 pixels, not length=9"),
    ("grid=4x2 reversed=1", "combined with reversed="),
    ("grid=4x2 serpentine=4", "combined with serpentine="),
    ("grid=4x2 runs=down", "one of rows, columns"),
    ("grid=4x2 zigzag=yes", "zigzag must be"),
    ("grid=4x2 corner=top", "top-left, top-right"),
    ("length=8 zigzag=1", "zigzag= needs grid="),
    ("length=8 zones=", "NAME:FIRST-LAST"),
    ("length=8 zones=a:0-1,", "NAME:FIRST-LAST"),
    ("length=8 zones=a/b:0", "zone's name must be"),
    ("length=8 zones=a:-1", "first pixel of zone a"),
    ("length=8 zones=a:3-2", "last pixel of zone a must be a number from 3"),
    ("length=8 zones=a:1-2-3", "last pixel of zone a"),
    ("length=8 zones=a:0-8", "a:0-8 goes past the chain's last pixel"),
    ("length=8 zones=a:0,b:1,a:2", "the name a twice"),
    (f"length=8 label={'x' * 32} zones={'y' * 26}:0", "at most 62 bytes"),
    ("length=256 wiring=grid-16x16 zones=indicator:0", "rgb:indicator too")])
def test_an_invalid_chain_setting_is_rejected(card, arguments, message):
    assert message in card.refused("ge1604n", *arguments.split())
