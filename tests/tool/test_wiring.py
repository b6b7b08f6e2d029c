# SPDX-License-Identifier: GPL-2.0
"""Test how setup reads the board file that wiring= names."""

import itertools
import re

import pytest

import trees
from card import PANEL
from gnsim import tree
from gnsim.host import ROOT
from lab import BOARDS

DIGITS = """digits { gnsemic,digit-order = <3 2 1 0>;
    gnsemic,default-message = "21°C {;}\\\\0"; };"""
NODE = f'display {{ compatible = "gnsemic,gn1640"; {DIGITS} }};\n'


def shape(node):
    """Return a node in a form that compares equal in any order of children."""
    return node.name, node.props, sorted(map(shape, node.children))


def child_nodes(card, wiring, arguments=PANEL):
    """Run setup with a board file, and return the device's child nodes."""
    card.put("")
    card.setup(*arguments, f"wiring={wiring}", "label=a")
    overlay, = trees.pi_overlays(card.file)
    return sorted(map(shape, trees.gnled_nodes(overlay)["a"][0].children))


def write_board_file(card, text):
    file = card.root / "my board.dts"
    file.write_bytes(text if isinstance(text, bytes) else text.encode())
    return file


SPELLINGS = {
    "bare": NODE, "children": DIGITS, "no-compatible": f"a: d {{{DIGITS}}};",
    "one-line": "/dts-v1/;/plugin/;&{/}{" + NODE.replace("\n", "") + "};",
    "tree": f"/dts-v1/;\n/ {{ {NODE} }};\n&spi0 {{ }};",
    "fragment": "/dts-v1/; /plugin/; / { fragment@0 { target-path = \"/\"; "
                f"__overlay__ {{ {NODE} }}; }}; }};",
    "comments": f"/* matrix {{\n digits-old {{ }}; it's */ // }}\n{NODE}",
    "macros": "#define LAST 3\n#if 0\nmatrix { };\n#endif\n"
              + NODE.replace("<3 2", "<LAST (LAST - 1)"),
    "amended": NODE.replace("digits {", "d: digits { a = <1>;")
    + "&d { /delete-property/ a; };",
    "crlf": NODE.replace("\n", "\r\n"), "cr": NODE.replace("\n", "\r"),
    "bom": NODE.encode("utf-8-sig"), "utf-16": NODE.encode("utf-16"),
    "utf-16-be": NODE.encode("utf-16-be")}


@pytest.mark.parametrize("name", SPELLINGS)
def test_every_form_of_a_board_file_gives_the_same_nodes(card, name):
    assert child_nodes(card, write_board_file(card, SPELLINGS[name])) == [
        ("digits", {
            "gnsemic,digit-order": bytes.fromhex("".join(
                f"{n:08x}" for n in (3, 2, 1, 0))),
            "gnsemic,default-message": "21°C {;}\\0\0".encode()}, [])]


def test_a_board_file_can_include_another_file(card):
    (card.root / "part.dtsi").write_text(NODE)
    (card.root / "root.dtsi").write_text(f"/ {{ {NODE} }};")
    for text in ('#include "part.dtsi"\n', '/include/ "root.dtsi"\n'):
        assert child_nodes(card, write_board_file(card, text))[0][0] \
            == "digits"


@pytest.mark.parametrize("board", sorted(BOARDS.glob("*.dts")),
                         ids=lambda path: path.stem)
def test_an_installed_board_file_is_found_by_name(card, board, linux):
    blob = tree.merge(tree.base(tree.CONTROLLERS["pi5"]),
                      tree.overlay(board.read_text(), linux))
    label, (node, _) = min(trees.gnled_nodes(blob).items())
    chip = node.strings("compatible")[-1].partition(",")[2]
    pins = itertools.count()
    arguments = [chip] + [
        f"{name[:-6]}=" + ",".join(str(next(pins))
                                   for _ in node.groups(name, 3))
        for name in node.props if name.endswith("-gpios")] + [
        f"length={length}" for length in node.cells("greeled,chain-length")]
    assert child_nodes(card, board.stem, arguments) \
        == sorted(map(shape, node.children))


def test_a_local_file_overrides_an_installed_board_file(card, monkeypatch):
    monkeypatch.chdir(card.root)
    (card.root / "wemos-8x8").write_text(NODE)
    assert child_nodes(card, "wemos-8x8")[0][0] == "digits"


def test_omitted_properties_and_nodes_are_reported(card):
    file = write_board_file(
        card, NODE.replace("digits", """default-brightness = <4>;
        vdd-supply = <&any>; gnsemic,common-anode; digit { }; digits"""))
    assert "default-brightness, vdd-supply, gnsemic,common-anode, the node " \
        "digit." in card.setup(*PANEL, f"wiring={file}")


@pytest.mark.parametrize("text, message", [
    (NODE.replace("digit-order", "digit-ordre"), "gnsemic,digit-ordre, which"),
    (NODE.replace("digits", "gnsemic,speed; digits"), "gnsemic,speed, which"),
    (NODE.replace("gnsemic,digit-order", "greeled,num-pixels"),
     "not a property"),
    (NODE + NODE.replace("display", "two"), "several devices"),
    ("\n\n" + NODE.replace("0>;", "0>"), "my board.dts:4"),
    ("leds { a { function = LED_FUNCTION_MUTE; }; };", "kernel's headers"),
    ("leds { a { trigger-sources = <&usb>; }; };", "run this on the board"),
    ("", "cannot compile"), (b"\xff\xfe\x00\xd8", "save it as UTF-8")])
def test_an_invalid_board_file_is_rejected(card, text, message):
    assert message in card.refused(*PANEL,
                                   f"wiring={write_board_file(card, text)}")


def test_references_and_kernel_macros_are_resolved(card, linux):
    card.pi()
    modules = card.root / "lib/modules/6.1.0"
    modules.mkdir(parents=True)
    (modules / "source").symlink_to(linux)
    file = write_board_file(card, """leds {
        one: a { reg = <0 7>; function = LED_FUNCTION_MUTE; };
        b { reg = <1 7>; function = "b"; trigger-sources = <&gpio 7 &one>;
            led-pattern = "x", "1"; }; };""")
    card.setup(*PANEL, f"wiring={file}")
    blob = trees.merged(card.blob, trees.pi_overlays(card.file))
    nodes = {node.name: node for node in tree.parse(blob).walk()}
    assert nodes["a"].string("function") == "mute"
    assert nodes["b"].strings("led-pattern") == ["x", "1"]
    assert nodes["b"].cells("trigger-sources") == [
        nodes["gpio@7e200000"].cell("phandle"), 7, nodes["a"].cell("phandle")]


def test_the_bundled_macros_match_the_kernel_headers(linux):
    """The tool uses its own headers if the kernel's are not installed."""
    directory = ROOT / "tools/gnled.d/node/include"
    names = [name for file in directory.rglob("*.h")
             for name in re.findall(r"#define (\w+)\t+(.*)", file.read_text())]
    assert len(names) > 10
    for name, value in names:
        template = ('a { b = %s; };' if '"' in value else "a { b = <%s>; };")
        assert tree.overlay(template % name, linux) \
            == tree.overlay(template % value, linux)
