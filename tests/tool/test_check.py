# SPDX-License-Identifier: GPL-2.0
"""Test setup's checks of a board file against the real drivers.

Setup must reject every node that a driver would reject, and every property
that a driver would ignore. It must accept everything else.
"""

import itertools
import random
import re
import runpy

import pytest

import nodes
from card import PANEL
from gnsim.host import ROOT
from lab import (LEDS, chain_node, digit_nodes, digits, display_node, icons,
                 panel_node, zone)
from typical_devices import SUPPORTED_PROPS, LED_NODES, unsupported_props

STRIP = ("ge1604n", "length=8")
MATRIX = "matrix { gnsemic,columns = <2>; gnsemic,rows = <1>; %s };"
# This maps setup arguments to the properties that they generate.
LAYOUTS = {"": "", "skip=1": "greeled,skip-pixels = <1>;",
           "skip=0": "greeled,skip-pixels = <0>;", "reversed=0": "",
           "reversed=1": "greeled,reversed;",
           "serpentine=2": "greeled,serpentine = <2>;"}


def line(name, first, count, more=""):
    """Return the node of a text line on a matrix."""
    return f"""line-{name} {{ gnsemic,first-column = <{first}>;
        gnsemic,num-columns = <{count}>; {more} }};"""


def wiring(card, text):
    """Write a board file, and return the setup argument that names it."""
    (card.root / "board.dts").write_text(text)
    return f"wiring={card.root}/board.dts"


def first_driver_message(lab, text):
    """Probe a node, and return the driver's first warning or error, or ""."""
    lab.plug(text)
    messages = lab.messages()
    assert messages or lab.guest.listdir(LEDS)
    lab.clear()
    return "".join(messages[:1])


def random_display(rng):
    """Return random contents for a node, setup's arguments, and a function.

    The function wraps the contents in a node that matches those arguments.
    """
    chips = rng.choice([1, 1, 2, 8])
    pins = ",".join(map(str, range(chips)))
    return (nodes.Display(rng, chips).make(),
            ["gn1640", "clk=24", f"data={pins}"],
            lambda body: panel_node(body, data=chips))


def random_chain(rng):
    """Return the same three values as random_display, for a chain."""
    length = rng.choice([1, 4, 8, 16])
    layout = rng.choice(["", "", "", *LAYOUTS])
    return (nodes.Chain(rng, length).make(),
            ["ge1604n", f"length={length}", *layout.split()],
            lambda body: chain_node(length, LAYOUTS[layout] + body))


@pytest.mark.parametrize("make, count", [(random_display, 150),
                                         (random_chain, 60)],
                         ids=["display", "chain"])
def test_setup_and_the_driver_agree_on_random_nodes(card, shell, lab, seed,
                                                    rounds, make, count):
    rng = random.Random(f"{seed} {shell}")
    refused = tried = 0
    for _ in rounds(count if shell == "dash" else 30):
        tried += 1
        generated, arguments, node = make(rng)
        text = node(generated.body())
        done = card.gnled("pi4", "setup", "-n", *arguments, wiring(card, text))
        if done.returncode:
            refused += 1
            assert re.fullmatch("gnled: .*\n.*\n?", done.stderr), done.stderr
            assert first_driver_message(lab, text), done.stderr + text
        else:
            assert first_driver_message(lab, text) == "", text
    # The random nodes must include enough valid and enough invalid ones.
    assert 0.25 < refused / tried < 0.85


def test_setup_rejects_the_same_child_nodes_as_the_driver(card):
    lists = runpy.run_path(ROOT / "tests/system/test_nodes.py")
    cases = [(PANEL, body) for body, *_ in lists["DISPLAYS"]
             if re.match("digits|matrix|leds", body)]
    cases += [(STRIP, text) for text, *_ in lists["CHAINS"]
              if "function" in text]
    assert len(cases) > 60
    for arguments, text in cases:
        assert "board.dts: " in card.refused(*arguments,
                                             wiring(card, text)), text


@pytest.mark.parametrize("arguments, text, cause", [
    (PANEL, digits(2) + digits(2, name="digits-b", first=1),
     "digits-b: gnsemic,digit-order uses the LED <1 0> a second time"),
    (PANEL, digits(2, first=15), "reaches grid 16, but the given pins are "
     "for one chip, with grids 0 to 15"),
    (PANEL, digits(2, "gnsemic,colors = <1 0 2 1>;"), "with gnsemic,colors"),
    (PANEL, digits(1, "gnsemic,colons = <0 0 6>;"), "colons uses the LED <0"),
    (PANEL, digits(1, "gnsemic,colons = <0 1 7 0 1 7>;"), "<1 7> a second"),
    (PANEL, digit_nodes([range(8), [*range(8, 15), 7]]), "<0 7> a second"),
    (PANEL, digit_nodes([range(8), range(7, 14)]), "<0 7> a second"),
    (PANEL, digit_nodes([range(7)] * 19), "at most 18 digits per chip"),
    (PANEL, icons(a="<1 1>", b="<1 1>"), "leds/led@1: reg uses the LED <1 1>"),
    (PANEL, digits(1, name="digits-a") + icons(a="<1 1>"), "panel::a too"),
    (PANEL, MATRIX % "gnsemic,dots = <3 4 3 4>;", "dots uses the LED <3 4>"),
    (PANEL, MATRIX % "gnsemic,dots = <3 4>;", "2 groups of 2 numbers"),
    (PANEL, MATRIX % "gnsemic,dots = <3 4 5 6>; gnsemic,mirror-x;",
     "gnsemic,mirror-x must be absent if the node has gnsemic,dots"),
    (PANEL, MATRIX % "gnsemic,dots = <3 4 16 0>;", "grids 0 to 15, not 16"),
    (PANEL, MATRIX % "dot { };", "matrix/dot: a child node of a matrix must"),
    (PANEL, MATRIX % line("", 0, 1), "must be called line-NAME"),
    (PANEL, MATRIX % line("a", 2, 1), "matrix/line-a: it reaches column 2, "
     "but with the given pins and rotation the matrix has columns 0 to 1"),
    (PANEL, MATRIX % line("a", 0, 0), "num-columns must be one number from 1"),
    (PANEL, MATRIX % line("a", 1, 2**32 - 1), "reaches column 4294967295,"),
    (PANEL, MATRIX % ("rotation = <90>;" + line("a", 0, 2)), "columns 0 to 0"),
    (PANEL, MATRIX % (line("a", 1, 1) + line("b", 0, 2)),
     "matrix/line-b: it overlaps line-a in column 1"),
    (PANEL, MATRIX % ('gnsemic,default-message = "";' + line("a", 0, 1)),
     "default-message must be absent if the node has line nodes"),
    (PANEL, MATRIX % line("a", 0, 1) + icons(a="<9 0>"), "panel::a too"),
    (PANEL, MATRIX % line("a", 0, 1) + digits(1, first=9), "only one node"),
    (PANEL, MATRIX % line("a", 0, 1) + digits(1, name="digits-b", first=1),
     "uses the LED <1 0> a second time"),
    (STRIP, zone(6, "a", 3), "reaches pixel 8, but length=8 ends at 7"),
    (STRIP, zone(0, "all"), "strip:multicolor:all too"),
    (STRIP, "greeled,pixel-map = <0 1>;", "each pixel of length=8, and has 2"),
    (STRIP, "greeled,pixel-map = <0 1 2 3 4 5 6 4080>;", "to 4079, not 4080"),
    (STRIP, "greeled,pixel-map = <0 1 2 3 4 5 6 1>;", "lists chip 1 twice")],
    ids=itertools.count())
def test_setup_rejects_what_the_driver_rejects(card, lab, arguments, text,
                                               cause):
    assert cause in card.refused(*arguments, wiring(card, text))
    assert lab.refusal(chain_node(8, text) if arguments == STRIP
                       else display_node(text))


@pytest.mark.parametrize("arguments, text, cause", [
    (PANEL, "digits { digit-order = <3 2 1 0>; };",
     "digit-order, which is not a property of such a node; "
     "write gnsemic,digit-"),
    (PANEL, digits(1, "gnsemic,mirror-x;"), "digits: it has gnsemic,mirror-x"),
    (PANEL, digits(1, 'default-state = "off";'), "has default-state, which"),
    (PANEL, digits(1, "gnsemic,common-anode = <0>;"), "whatever its value"),
    (PANEL, digits(1, 'status = "on";'), 'status must be "okay" or'),
    (PANEL, digits(1, "function-enumerator = <1>;", "digits-b"), "without a"),
    (PANEL, digits(1, "function = <1>;", "digits-b"), "must be one string"),
    (PANEL, MATRIX % "gnsemic,colons = <0 3 0>;", "has gnsemic,colons, which"),
    (PANEL, MATRIX % line("a", 0, 1, "rotation = <180>;"),
     "matrix/line-a: it has rotation, which"),
    (PANEL, MATRIX % line("a", 0, 1, "dot { };"),
     "matrix/line-a/dot: the driver would ignore"),
    (PANEL, 'leds { function = "a"; };', "leds: it has function, which"),
    (PANEL, MATRIX % 'gnsemic,mirror-y = "false";', "whatever its value"),
    (PANEL, digit_nodes([range(7)]).replace("reg", "rotation = <180>; reg"),
     "digits/digit@0: it has rotation, which"),
    (STRIP, zone(0, "a", 1, "num-pixels = <2>;"), "write greeled,num-pixels"),
    (STRIP, zone(0, "a", 1, "linux,default-trigger = <1>;"), "one string"),
    (STRIP, zone(0, "a", 1, "led@0 { };"), "would ignore a node here")],
    ids=itertools.count())
def test_setup_rejects_what_the_driver_ignores(card, lab, arguments, text,
                                               cause):
    assert cause in card.refused(*arguments, "--force", wiring(card, text))
    assert first_driver_message(lab, chain_node(8, text) if arguments == STRIP
                                else display_node(text)) == ""


def test_a_disabled_child_of_a_matrix_is_not_checked(card, lab):
    off = 'status = "disabled";'
    text = MATRIX % (f'gnsemic,default-message = "a"; dot {{ {off} }};'
                     + line("a", 9, 0, off))
    card.setup(*PANEL, wiring(card, text))
    assert lab.display(text).read("message") == "a"


@pytest.mark.parametrize("led", [name for name in LED_NODES if ":" in name])
def test_setup_accepts_only_the_supported_led_properties(card, led):
    """tests/system/test_nodes.py tests the drivers with the same lists."""
    arguments = STRIP if led.startswith("strip") else PANEL
    for body in unsupported_props(led):
        assert body.split()[0].rstrip(";") in card.refused(
            *arguments, wiring(card, LED_NODES[led](body)))
    card.setup(*arguments,
               wiring(card, LED_NODES[led](" ".join(SUPPORTED_PROPS))))


def test_a_board_file_for_a_longer_chain_is_rejected(card):
    assert "grid-16x16.dts: multi-led@0: greeled,num-pixels reaches pixel " \
        "255" in card.refused("ge1604n", "length=60", "wiring=grid-16x16")


def test_a_label_that_another_driver_uses_is_rejected(card):
    card.pi()
    for name, driver_name in (("ACT", "leds-gpio"), ("panel", "gn1640")):
        device = card.root / "sys/class/leds" / name / "device"
        driver = card.root / "sys/bus/platform/drivers" / driver_name
        device.mkdir(parents=True)
        driver.mkdir(parents=True)
        (device / "driver").symlink_to(driver)
    assert "an LED called ACT" in card.refused(*PANEL, "label=ACT")
    card.setup(*PANEL)


def test_setup_knows_every_property_of_the_bindings():
    def names(pattern):
        return set(re.findall(
            r"(?:gnsemic|greeled),(?!g[ne]\d)[a-z-]+", "".join(
                path.read_text() for path in ROOT.glob(pattern))))

    assert names("dt-bindings/*/*.yaml") == names("overlays/rpi/*") | names(
        "tools/gnled.d/node/check/*.awk")
