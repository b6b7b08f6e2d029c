# SPDX-License-Identifier: GPL-2.0
"""Test how the drivers validate their device-tree nodes.

An invalid node must fail its probe with one error message, and nothing may be
sent to the chips. The message must name the property and say what is allowed.
"""

import pytest

from lab import LEDS, chain_node, digits, display_node, icons, zone
from strips import pixel_map
from typical_devices import SUPPORTED_PROPS, LED_NODES, unsupported_props

# These <grid segment> pairs are the seven segments of a digit on grid 0.
SEVEN = "<0 0 0 1 0 2 0 3 0 4 0 5 0 6>"
MATRIX = "gnsemic,columns = <8>; gnsemic,rows = <8>;"


def digit(body, line_props=""):
    """Return a "digits" node with one digit that has the properties `body`."""
    return f"digits {{ {line_props} digit@0 {{ {body} }}; }};"


# Each entry has the invalid contents of a display's node, and two strings that
# the error message must contain. tests/tool/test_check.py also reads this list
# and CHAINS.
DISPLAYS = [
    ("clock-frequency = <1000001>;", "clock-frequency", "100 to 1000000"),
    ("clock-frequency = <0>;", "clock-frequency", "100 to 1000000"),
    ("clock-frequency = <5000 1>;", "clock-frequency", "one number"),
    ("clock-frequency;", "clock-frequency", "one number"),
    ("default-brightness = <9>;", "default-brightness", "0 to 8"),
    ("max-brightness = <4>; default-brightness = <5>;",
     "default-brightness", "0 to 4"),
    ("max-brightness = <0>;", "max-brightness", "1 to 8"),
    ("max-brightness = <9>;", "max-brightness", "1 to 8"),
    ('default-state = "keep";', "default-state", '"on" or "off"'),
    ("digits { gnsemic,digit-order = <256>; };", "digit-order", "0 to 15"),
    ("digits { gnsemic,digit-order = <16>; gnsemic,common-anode; };",
     "digit-order", "0 to 15"),
    ("digits { gnsemic,digit-order = <1 1>; };", "digit-order", "once"),
    ("digits { gnsemic,digit-order; };", "digit-order", "1 to 16"),
    ("digits { gnsemic,num-digits = <17>; };", "num-digits", "1 to 16"),
    (digits(2, "gnsemic,num-digits = <2>;"), "num-digits", "absent"),
    (digits(17), "digit-order", "1 to 16"),
    (digits(2) + digits(2, name="digits-b", first=1), "digit-order", "once"),
    (digits(2, "gnsemic,second-digit-order = <2>;"),
     "second-digit-order", "2 cells"),
    (digits(2, "gnsemic,segment-order = <0 1 2>;"), "segment-order", "7 or 8"),
    (digits(2, "gnsemic,segment-order = <0 1 2 3 4 5 8>;"),
     "segment-order", "0 to 7"),
    (digits(2, "gnsemic,segment-order = <0 1 2 3 4 5 5>;"),
     "segment-order", "once"),
    (digits(2, "gnsemic,colons = <2 3 0>;"), "colons", "0 to 1"),
    (digits(2, "gnsemic,colons = <0 16 0>;"), "colons", "0 to 15"),
    (digits(2, "gnsemic,colons = <0 1 0>;"), "colons", "once"),
    (digits(2, "gnsemic,colons = <0 3 0 1>;"), "colons", "of 3 cells"),
    (digits(2, "rotation = <90>;"), "rotation", "0 or 180"),
    (digits(2, "rotation = <360>;"), "rotation", "0 or 180"),
    (digits(2, 'gnsemic,default-message = "a", "b";'),
     "default-message", "one string"),
    (digits(2, f'gnsemic,default-message = "{"x" * 1025}";'),
     "default-message", "0 to 1024"),
    (digit(f"segments = {SEVEN};"), "reg", "0 to 17"),
    (digit(f"reg = <256>; segments = {SEVEN};"), "reg", "0 to 17"),
    (digit(f"reg = <1>; segments = {SEVEN};"), "reg", "no gap"),
    (digit(f"reg = <0>; segments = {SEVEN}; }}; digit@1 {{ reg = <0>; "
           f"segments = {SEVEN};"), "reg", "unique"),
    (digit("reg = <0>;"), "segments", "7, 8, 14, 15, 16 or 17"),
    (digit("reg = <0>; segments = <0 0>;"), "segments", "15, 16 or 17"),
    (digit(f"reg = <0>; segments = <{'0 0 ' * 18}>;"), "segments", "16 or 17"),
    (digit(f"reg = <0>; segments = {SEVEN}, <255 0>;"), "segments", "0 to 15"),
    (digit(f"reg = <0>; segments = {SEVEN}, <0 0>;"), "segments", "once"),
    (digits(1, "gnsemic,colors = <1>;"), "colors", "groups of 2"),
    (digits(1, "gnsemic,colors = <1 0 1 1>;"), "colors", "at most once"),
    (digits(1, "gnsemic,colors = <9 0>;"), "colors", "single colours"),
    (digits(1, "gnsemic,colors = <99 0>;"), "colors", "single colours"),
    (digits(1, "gnsemic,colors = <1 0xffffffff>;"), "colors", "0 to 15"),
    (digits(2, "gnsemic,colors = <1 0 2 15>;"), "colors", "0 to 15"),
    (digits(2, "gnsemic,colors = <1 0 2 1>;"), "colors", "once"),
    (digits(1, "gnsemic,colors = <1 0 2 0>;"), "colors", "once"),
    (f"matrix {{ {MATRIX} gnsemic,colors = <1 0 2 4>; }};", "colors", "once"),
    (f"matrix {{ {MATRIX} gnsemic,grid-order = <0 1>; }};",
     "grid-order", "8 cells"),
    (f"matrix {{ {MATRIX} gnsemic,grid-order = <0 1 2 3 4 5 6 16>; }};",
     "grid-order", "0 to 15"),
    (f"matrix {{ {MATRIX} gnsemic,grid-order = <0 1 2 3 4 5 6 6>; }};",
     "grid-order", "once"),
    (digit(f"reg = <0>; segments = {SEVEN}, <256 0>;"), "segments", "0 to 15"),
    (digit(f"reg = <0>; segments = {SEVEN}, <0 8>;"), "segments", "0 to 7"),
    (digit(f"reg = <0>; segments = {SEVEN}; gnsemic,second-segments = <1 1>;"),
     "second-segments", "7 pairs"),
    (digit(f"reg = <0>; segments = {SEVEN};", "gnsemic,common-anode;"),
     "common-anode", "absent"),
    (icons(a="<256 0>"), "reg", "0 to 15"),
    (icons(a="<1>"), "reg", "2 to 32"),
    (icons(a="<1 1>", b="<1 1>"), "reg", "once"),
    ("leds { led@0,0 { reg = <0 0>; }; };", "function", "one string"),
    ('leds { a { reg = <0 0>; function = "a"; max-brightness = <2>; }; };',
     "max-brightness", "1 to 1"),
    (icons(**{"a/b": "<0 0>"}), "function", "no '/'"),
    (icons(**{"x" * 60: "<0 0>"}), "function", "62 bytes"),
    (digits(1, name="digits-a") + icons(a="<1 1>"), "function", "unique"),
    ('digits-a { default-state = "dim"; };', "default-state", '"on"'),
    ("matrix { };", "columns", "1 to 16"),
    ("matrix { gnsemic,columns = <8>; gnsemic,rows = <9>; };",
     "rows", "1 to 8"),
    ("matrix { gnsemic,columns = <9>; gnsemic,swap-xy; };",
     "columns", "1 to 8"),
    (f"matrix {{ {MATRIX} rotation = <45>; }};", "rotation", "90, 180 or 270"),
    (f"matrix {{ {MATRIX} }};" + digits(1, first=8), "matrix", "only one"),
    ("digit { };", "digit", "digits, digits-NAME, matrix or leds"),
]

# These entries are like those of DISPLAYS, but begin with a complete node.
CHAINS = [
    (chain_node(0), "chain-length", "at least 1"),
    (chain_node("1 2"), "chain-length", "one number"),
    (chain_node(0xFFFFFFFF), "chain-length", "1 to 4080"),
    (chain_node().replace("greeled,chain-length", "length"),
     "chain-length", "at least 1"),
    (chain_node(8, "default-brightness = <256>;"),
     "default-brightness", "0 to 255"),
    (chain_node(8, 'greeled,color-order = "RGB";'), "color-order", "RGBW"),
    (chain_node(8, 'greeled,color-order = "RGBB";'), "color-order", "RGBW"),
    (chain_node(8, "greeled,color-order = <1>;"), "color-order", "RGBW"),
    (chain_node(8, "greeled,current-limit-ma;"),
     "current-limit-ma", "one number"),
    (chain_node(8, "greeled,skip-pixels = <4080>;"),
     "skip-pixels", "0 to 4079"),
    (chain_node(4080, "greeled,skip-pixels = <1>;"),
     "chain-length", "1 to 4079"),
    (chain_node(0xFFFFFFFF, "greeled,skip-pixels = <2>;"),
     "chain-length", "1 to 4078"),
    (chain_node(8, "greeled,serpentine = <0>;"), "serpentine", "1 to 8"),
    (chain_node(8, "greeled,serpentine;"), "serpentine", "1 to 8"),
    (chain_node(8, "greeled,serpentine = <3>;"), "serpentine", "whole rows"),
    (chain_node(3, pixel_map([0, 1])), "pixel-map", "3 cells"),
    (chain_node(1, pixel_map([0, 1])), "pixel-map", "1 cells"),
    (chain_node(3, "greeled,pixel-map;"), "pixel-map", "3 cells"),
    (chain_node(3, pixel_map([5, 1, 5])), "pixel-map", "chip 5 only once"),
    (chain_node(2, pixel_map([0, 4080])), "pixel-map", "0 to 4079"),
    (chain_node(2, pixel_map([0, 65536 + 1])), "pixel-map", "0 to 4079"),
    (chain_node(2, pixel_map([0xFFFFFFFF, 0])), "pixel-map", "0 to 4079"),
    *((chain_node(2, pixel_map([1, 0]) + f"greeled,{name}{value};"),
       name, "if the node has greeled,pixel-map") for name, value in (
        ("skip-pixels", " = <0>"), ("reversed", ""),
        ("serpentine", " = <2>"))),
    (chain_node(8, "spi-lsb-first;"), "spi-lsb-first", "absent"),
    (chain_node(8, zone(8, "a")), "reg", "0 to 7"),
    (chain_node(8, zone(6, "a", 3)), "num-pixels", "1 to 2"),
    (chain_node(8, zone(6, "a", 0)), "num-pixels", "1 to 2"),
    (chain_node(8, zone(0, "all")), "function", "unique"),
    (chain_node(8, zone(0, "a", 1, "max-brightness = <256>;")),
     "max-brightness", "1 to 255"),
    (chain_node(8, zone(0, "a").replace("MULTI", "RED")), "color", "MULTI"),
    (chain_node(8, icons(a="<8 0>")), "reg", "0 to 7"),
    (chain_node(8, icons(a="<0 4>")), "reg", "0 to 3"),
]


@pytest.mark.parametrize("body, name, allowed", DISPLAYS,
                         ids=[f"{n}-{c[1]}" for n, c in enumerate(DISPLAYS)])
def test_invalid_display_node_is_rejected(lab, body, name, allowed):
    line = lab.refusal(display_node(body))
    assert name in line and allowed in line


@pytest.mark.parametrize("text, name, allowed", CHAINS,
                         ids=[f"{n}-{c[1]}" for n, c in enumerate(CHAINS)])
def test_invalid_chain_node_is_rejected(lab, text, name, allowed):
    line = lab.refusal(text)
    assert name in line and allowed in line


@pytest.mark.parametrize("node", [display_node, chain_node])
@pytest.mark.parametrize("label", ["", "a/b", "..", "a!b", "x" * 33])
def test_invalid_label_is_rejected(lab, node, label):
    assert "label must be 1 to 32" in lab.refusal(node(label=label))


def test_label_defaults_to_the_node_name(lab):
    lab.plug(display_node().replace('label = "panel";', ""))
    assert lab.guest.listdir(LEDS) == ["display-0"]


@pytest.mark.parametrize("pin", ["clk", "data", "stb"])
def test_missing_gpio_is_rejected(lab, pin):
    text = display_node(chip="gn6932").replace(f"{pin}-gpios", "other")
    assert f"{pin}-gpios" in lab.refusal(text)


def test_gpio_in_use_is_rejected(lab):
    """The second display's CLK is the GPIO line of the first one's DATA."""
    first = lab.display(pin=0)
    lab.plug(display_node(label="second", pin=1))
    assert lab.guest.listdir(LEDS) == ["panel"]
    assert "clk-gpios must name free GPIO lines" in lab.messages()[0]
    assert first.calls() == []


@pytest.mark.parametrize("second", [display_node(pin=4),
                                    chain_node(label="panel")],
                         ids=["display", "chain"])
def test_duplicate_label_is_rejected(lab, second):
    first = lab.display()
    lab.plug(second)
    assert lab.guest.listdir(LEDS) == ["panel"]
    assert any("label must be unique" in line for line in lab.messages())
    first.write("message", 1)
    assert first.ram(1) == "06"


@pytest.mark.parametrize("led_name", LED_NODES)
def test_default_brightness_is_the_level_of_the_on_state(lab, led_name):
    for state, level in (("off", "0"), ("on", "1")):
        lab.plug(LED_NODES[led_name](
            " ".join(SUPPORTED_PROPS).replace("off", state)))
        assert lab.guest.read(f"{LEDS}/{led_name}/brightness").split() \
            == [level.encode()]
        lab.clear()


@pytest.mark.parametrize("led_name", LED_NODES)
def test_unsupported_led_property_is_reported(lab, led_name):
    for body in unsupported_props(led_name):
        lab.plug_one(LED_NODES[led_name](body))
        line, = lab.messages()
        assert body.split()[0].rstrip(";") + " has no effect" in line
        lab.clear()
    assert "default-state" in lab.refusal(
        LED_NODES[led_name]('default-state = "keep";'))
