# SPDX-License-Identifier: GPL-2.0
"""Test "gnled identify" on 7-segment digits, with a simulated user.

The display is set up with only its pins. The user answers from the chip models
and the panel's real wiring, and then runs the command that identify prints.
"""

import pytest

from gnsim import panel, tree
from gnsim.host import ROOT
from lab import LEDS, digit_nodes, digits, icons, panel_node
from viewers import DigitPanel, converse

PINS = {1: "gn1640 clk=24 data=23", 2: "gn6932 clk=5 data=6 stb=13,19",
        3: "gn1640 clk=24 data=23,22,27",
        8: "gn1640 clk=2,3,4,5,6,12,13,16 data=23"}


def hardware_of(lab, body, chips=1):
    """Return the panel that this node body describes."""
    blob = tree.merge(tree.base(tree.CONTROLLERS["pi5"]), tree.overlay(
        panel_node(body, data=chips), lab.machine.kernel.source))
    return DigitPanel(panel.read(next(
        node for node in tree.parse(blob).walk()
        if node.string("label") == "panel")))


def show(device, hardware, message):
    """Return the display RAM and the LEDs for a message with all icons on."""
    device.write("message", message)
    for name in hardware.wiring.icons:
        device.set(f"::{name}/brightness", 1)
    return device.ram(), device.lab.guest.listdir(LEDS)


def check_identify(workbench, body, message, chips=1, settings=()):
    """Identify a panel, and return the number of questions that it needed.

    `body` is the panel's real wiring. After the command that the tool prints,
    the driver must light the same LEDs for `message` as it does with `body`.
    """
    lab = workbench.lab
    hardware = hardware_of(lab, body, chips)
    workbench.connect(*PINS[chips].split(), *settings)
    status, questions, output = workbench.identify(hardware, ">/run/node")
    assert status == 0, output
    workbench.apply(output)
    identified = show(workbench.device, hardware, message)

    lab.clear()
    assert identified == show(lab.plug_one(panel_node(body, data=chips)),
                              hardware, message)
    lab.clear()
    return len(questions)


@pytest.mark.parametrize("chips, anode", [
    (2, "gnsemic,common-anode;"), (1, ""), (1, "gnsemic,common-anode;"),
    (3, ""), (8, "")])
def test_a_scrambled_regular_panel_is_identified(workbench, rng, rounds, chips,
                                                 anode):
    for n in rounds(2):
        count = rng.randint(1, 16 * chips) if n else 16 * chips
        order, bits = (" ".join(map(str, rng.sample(range(size), length)))
                       for size, length in ((16 * chips, count), (8, 8)))
        message = "".join(rng.choice("0123456789") + rng.choice(["", "."])
                          for _ in range(count))
        assert check_identify(
            workbench, f"""digits {{ gnsemic,digit-order = <{order}>; {anode}
                           gnsemic,segment-order = <{bits}>; }};""",
            message, chips) <= 14


def test_a_colon_and_an_icon_are_identified(workbench):
    body = digits(4, "gnsemic,segment-order = <6 5 4 3 2 1 0>; "
                  "gnsemic,colons = <1 1 7>, <1 2 7>;") + icons(wifi="<25 3>")
    assert check_identify(workbench, body, "12:34", chips=2) <= 55


def test_a_decimal_point_on_only_one_digit_is_identified(workbench):
    body = digit_nodes([range(7), range(8, 16)])
    assert check_identify(workbench, body, "12.") <= 27


def test_an_irregular_panel_is_identified_led_by_led(workbench, rng):
    """Each unused grid costs one question, and each used grid costs nine."""
    leds = rng.sample([*range(16), *range(200, 208)], 24)
    body = digit_nodes([leds[:8], leds[8:16], leds[16:]])
    assert 32 + 24 < check_identify(workbench, body, "2.47.", chips=2) < 70


@pytest.mark.parametrize("settings", [
    "digits=2 anode=1 rotation=180", "matrix=16x8 rotation=90",
    "wiring=price-scale", "lines=a:0-3,b:4-7"])
def test_the_command_replaces_an_earlier_description(workbench, settings):
    check_identify(workbench, digits(4, first=2), "1.234",
                   settings=settings.split())


def test_the_command_keeps_the_other_settings(workbench, lab):
    hardware = hardware_of(lab, digits(6, first=3))
    workbench.connect(*PINS[1].split(), "label=scale", "clock=100000",
                      "digits=8", "lines=a:0-1,b:2-5")
    _, _, output = workbench.identify(hardware, ">'/run/my node'")
    assert output.endswith("\nsudo gnled setup change scale "
                           "wiring='/run/my node' digits=\n")
    workbench.apply(output)
    workbench.device.write("fields", "a=11\tb=7")
    assert workbench.device.ram(6) == "00 00 00 06 06 07"
    assert workbench.device.chip.node.cell("clock-frequency") == 100000


def test_the_command_works_if_the_node_went_to_the_terminal(workbench, lab):
    hardware = hardware_of(lab, digits(2, first=1))
    workbench.connect(*PINS[1].split())
    _, _, output = workbench.identify(hardware)
    assert "gnsemic,digit-order = <1 2>;" in output
    workbench.apply(output)
    workbench.device.write("message", 17)
    assert workbench.device.ram(3) == "00 06 07"


def test_standard_output_is_a_complete_node(lab, shell):
    """The node must also work without setup, in the user's own overlay."""
    body = digits(3, first=15)
    hardware = hardware_of(lab, body, 2)
    device = lab.plug_one(panel_node(chip="gn6932", stb=2).replace(
        "&gpio ", "&gpio1 "))
    status, _, output = converse(
        lab, f"{shell} {ROOT}/tools/gnled identify >/run/node",
        lambda question: hardware.answer(question, device.chip.shown))
    node = lab.guest.read("/run/node").decode()
    assert status == 0 and "gnled setup change panel wiring=/run/node" \
        in output.splitlines()[-1]
    assert "stb-gpios = <&gpio1 2 1>, <&gpio1 3 1>;" in node

    lab.clear()
    device = lab.plug_one(node)
    device.write("message", 171)
    assert device.ram(18) == "00 " * 15 + "06 07 06"


@pytest.mark.parametrize("answers", ["y d y a b", "", "perhaps",
                                     "y d y a b c d e f g p 012 y"])
def test_identify_stops_at_the_end_of_its_input(lab, shell, answers):
    lab.display()
    status, output = lab.run(f"printf '%s\\n' {answers} | "
                             f"{shell} {ROOT}/tools/gnled identify")
    assert status == 1 and output.count("stopped; nothing has changed") == 1
    assert ("not a valid answer" in output) == (answers in ("", "perhaps"))
    assert "display {" not in output


@pytest.mark.parametrize("answers, questions", [
    ("n", 1), ("y d n" + " ''" * 8 + " n" * 16, 27)])
def test_a_dark_display_gets_wiring_advice(lab, shell, answers, questions):
    lab.display()
    status, output = lab.run(f"printf '%s\\n' {answers} | "
                             f"{shell} {ROOT}/tools/gnled identify >/run/node")
    assert status == 1 and output.count("? [") == questions
    assert "swapped" in output and "level shifter" in output
    assert lab.guest.read("/run/node") == b""


def test_identify_selects_its_device(lab):
    def identify(label=""):
        return lab.run(f"echo n | {ROOT}/tools/gnled identify {label}")[1]

    assert "no such display or chain" in identify()
    lab.chain()
    assert "pixels of strip should be lit" in identify()
    lab.display()
    assert "LED of panel should be lit" in identify()
    lab.display(label="other", pin=4)
    assert "several devices" in identify()
    assert "LED of other should be lit" in identify("other")
    assert "pixels of strip should be lit" in identify("strip")
    assert "no such display or chain" in identify("strip:multicolor:all")
    assert "takes one label" in identify("strip other")
