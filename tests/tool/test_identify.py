# SPDX-License-Identifier: GPL-2.0
"""Test "gnled identify" with a simulated user.

The driver is given a node without any wiring. The test answers each question
from the chip's display RAM and the panel's real wiring, which the tool does
not know.
"""

import os
import random

import pytest

from gnsim import panel, tree
from gnsim.guest import Op
from gnsim.host import ROOT, need
from lab import LEDS, SHAPES, digit_nodes, digits, display_node, icons

# This adds the other letters that identify shows as test patterns.
READABLE = {**SHAPES, "abcefg": "A", "bcefg": "H", "def": "L", "abefg": "P",
            "bcdef": "U"}


def wiring_of(lab, body):
    """Return the simulator's description of the panel with this node body."""
    blob = tree.merge(tree.base(tree.CONTROLLERS["pi5"]), tree.overlay(
        display_node(body), lab.machine.kernel.source))
    return panel.read(next(node for node in tree.parse(blob).walk()
                           if node.string("label") == "panel"))


def answer(question, wiring, ram):
    """Return what a user who looks at the panel would type."""
    lit = wiring.lines[0].lit(ram)
    named = [name for name, leds in wiring.icons.items()
             if panel.any_lit(ram, leds)]
    shapes = ["".join(sorted(parts - {".", ":"})) for parts in lit]
    if "same shape" in question:
        return "Y" if len(set(shapes)) == 1 and 0 < len(shapes[0]) < 7 else "n"
    if "on every digit" in question:
        return "".join(set.intersection(*lit)).replace(".", "p")
    if "from the left" in question:
        text = " ".join(READABLE.get(shape, "?") for shape in shapes)
        return "?" if "?" in text else text
    if "anything lit" in question:
        return "yes" if any(lit) or named else "no"
    return "".join([*named, *(f"{n + 1}{part}".replace(".", "p")
                              for n, parts in enumerate(lit)
                              for part in parts)])


def identify(lab, device, wiring, shell):
    """Run identify, and return its node and the number of its questions."""
    terminal = lab.guest.call(Op.PTY)
    pid = lab.guest.spawn(f"{shell} {ROOT}/tools/gnled identify >/run/node",
                          terminal)
    output, questions = "", 0
    while (status := lab.guest.wait(pid, 0.05)) is None:
        try:
            output += lab.guest.fetch(terminal).decode()
        except OSError:
            continue
        if output.endswith("] "):
            assert "not a valid answer" not in output
            lab.rig.update()
            reply = answer(output.splitlines()[-1], wiring, device.model.shown)
            lab.guest.call(Op.WRITE, terminal, data=os.fsencode(reply + "\n"))
            output, questions = "", questions + 1
    assert status == 0, lab.guest.fetch(terminal)
    lab.guest.call(Op.CLOSE, terminal)
    return lab.guest.read("/run/node").decode(), questions


def check_identify(lab, body, message, shell="dash", chip="gn1640"):
    """Identify a panel, and return the number of questions that it needed.

    `body` is the panel's real wiring. With the node that the tool prints, the
    driver must light the same LEDs for `message` as it does with `body`.
    """
    wiring = wiring_of(lab, body)
    device = lab.display(chip=chip, gpio="&gpio1", pin=4)
    device.write("message", "a message that scrolls")
    device.write("brightness", 0)
    node, questions = identify(lab, device, wiring, shell)
    assert device.read("message") == "a message that scrolls"
    assert device.read("brightness") == "0"
    assert "clk-gpios = <&gpio1 4 0>;" in node
    lab.clear()

    pictures = []
    for text in (node, display_node(body)):
        device = lab.plug_one(text)
        device.write("message", message)
        for name in wiring.icons:
            device.set(f"::{name}/brightness", 1)
        pictures.append((device.ram(), lab.guest.listdir(LEDS)))
        lab.clear()
    assert pictures[0] == pictures[1]
    return questions


@pytest.mark.parametrize("count, anode, shell, chip", [
    (16, "", "dash", "gn1640"), (4, "", "busybox sh", "gn6932"),
    (16, "gnsemic,common-anode;", "busybox sh", "gn1640"),
    (6, "gnsemic,common-anode;", "dash", "gn6932")])
def test_a_scrambled_regular_panel_is_identified(lab, seed, count, anode,
                                                 shell, chip):
    need("busybox-static")
    rng = random.Random(seed + count)
    order, bits = (" ".join(map(str, rng.sample(range(n), k)))
                   for n, k in ((16, count), (8, 8)))
    assert check_identify(
        lab, f"""digits {{ gnsemic,digit-order = <{order}>; {anode}
                      gnsemic,segment-order = <{bits}>; }};""",
        "2.45.7 0-31.96-_8."[:count + 2], shell, chip) <= 25


def test_a_colon_and_an_icon_are_identified(lab):
    body = digits(4, "gnsemic,segment-order = <6 5 4 3 2 1 0>; "
                  "gnsemic,colons = <1 1 7>, <1 2 7>;") + icons(wifi="<9 3>")
    assert check_identify(lab, body, "12:34") <= 45


def test_a_decimal_point_on_only_one_digit_is_identified(lab):
    body = digit_nodes([range(7), range(8, 16)])
    assert check_identify(lab, body, "12.") <= 25


def test_an_irregular_panel_is_identified_led_by_led(lab, seed):
    """The tool has to ask about each of the chip's 128 LEDs."""
    leds = random.Random(seed).sample(range(128), 24)
    body = digit_nodes([leds[:8], leds[8:16], leds[16:]])
    assert check_identify(lab, body, "2.47.") > 128


@pytest.mark.parametrize("answers", ["y a b", "", "y a b c d e f g p 012 y"])
def test_identify_stops_at_the_end_of_its_input(lab, shell, answers):
    lab.display()
    status, output = lab.run(f"printf '%s\\n' {answers} | "
                             f"{shell} {ROOT}/tools/gnled identify")
    assert status == 1 and output.count("stopped; nothing has changed") == 1
    assert "display {" not in output


def test_identify_reports_errors_and_restores_the_display(lab):
    status, output = lab.run(f"{ROOT}/tools/gnled identify")
    assert status == 1 and "no such display" in output
    device = lab.display(icons(bell="<9 7>"))
    device.write("message", 42)
    device.write("::bell/trigger", "timer")
    assert "echo none" in lab.run(f"{ROOT}/tools/gnled identify")[1]
    device.write("::bell/trigger", "none")
    device.write("::bell/brightness", 1)
    status, output = lab.run(f"echo perhaps | {ROOT}/tools/gnled identify")
    assert status == 1 and "not a valid answer" in output
    lab.wait()
    assert device.ram(10) == "66 5b" + " 00" * 7 + " 80"


def test_identify_refuses_while_a_timeout_is_set(lab, shell):
    device = lab.display(digits(2))
    device.write("timeout_ms", 60000)
    device.write("message", 42)
    status, output = lab.run(f"{shell} {ROOT}/tools/gnled identify </dev/null")
    assert status == 1 and device.text() == "42"
    lab.sh(output.partition("first run: ")[2])
    assert "stopped; nothing has changed" in lab.run(
        f"{shell} {ROOT}/tools/gnled identify </dev/null")[1]


def test_identify_pauses_and_restores_every_line(lab, shell):
    """No line may scroll or blink over a test pattern."""
    device = lab.display("""matrix {
        gnsemic,columns = <14>; gnsemic,rows = <8>;
        line-a { gnsemic,first-column = <0>; gnsemic,num-columns = <4>; };
        line-b-2 { gnsemic,first-column = <5>; gnsemic,num-columns = <9>;
                   color = <LED_COLOR_ID_RED>; function = "b-2"; }; };""")
    contents = {"::a/bitmap": "1 2 3 4 5 6 7 8", "::a/blink": "all",
                ":red:b-2/message": "a message that scrolls"}
    for name, value in contents.items():
        device.write(name, value)

    pid = lab.start(f"sleep 5 | {shell} {ROOT}/tools/gnled identify")
    for _ in range(4):
        lab.wait(0.7)
        assert device.ram() == ("0f " * 16).strip()
    assert lab.guest.wait(pid, 10) == 1
    assert {name: device.read(name) for name in contents} == contents
    assert device.read("display_ram").split()[4::10] == ["00", "00"]
