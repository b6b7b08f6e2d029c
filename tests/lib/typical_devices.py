# SPDX-License-Identifier: GPL-2.0
"""Sample devices for tests that apply to all three chip types.

Each device in KINDS has several LED class devices, such as lines, icons and
zones, so that a test covers all of them.
"""

from collections import namedtuple

from lab import chain_node, digits, display_node, icons, zone

# `node` is a function that returns the device-tree source. `paint` and
# `repaint` are (attribute, value) pairs that light the device in two different
# ways.
Kind = namedtuple("Kind", "node paint repaint")


def display(chip):
    # The GPIO lines are open-drain, because only such lines can report an
    # error after the probe.
    return Kind(lambda body="": display_node(
        body + digits(4, 'gnsemic,default-message = "";')
        + digits(2, name="digits-b", first=4) + icons(bell="<6 0>"),
        chip, flags="GPIO_OPEN_DRAIN"),
        ("message", "12.34"), ("message", "56.78"))


KINDS = {
    "gn1640": display("gn1640"),
    "gn6932": display("gn6932"),
    "ge1604n": Kind(lambda body="": chain_node(
        4, body + zone(1, "status") + icons(lamp="<3 3>")),
        ("pixels", "0-3=ff804020"), ("pixels", "0-1=01020304")),
}


def plug_lit(lab, kind, body=""):
    """Plug in the sample device of a kind, light it, and return it."""
    device = lab.plug_one(KINDS[kind].node(body))
    device.write(*KINDS[kind].paint)
    assert any(device.model.shown)
    return device


def timed_out_image(kind):
    """Return what the sample device of a kind shows after a timeout."""
    # Bit 6 is the middle segment, and the display has six digits.
    return bytes(16) if kind == "ge1604n" else b"\x40" * 6 + bytes(10)


def in_leds(reg, body):
    """Return a "leds" node with one icon that has the properties `body`."""
    return f"""leds {{ #address-cells = <2>; #size-cells = <0>;
        led@{reg[0]},{reg[1]} {{ reg = <{reg[0]} {reg[1]}>; function = "a";
        {body} }}; }};"""


# For each kind of node that becomes an LED class device: the LED's name, and a
# function that returns the source with extra properties in that node.
LED_NODES = {
    "panel": display_node,
    "panel::a": lambda body: display_node(in_leds((0, 7), body)),
    "strip": lambda body: chain_node(8, body),
    "strip:multicolor:a": lambda body: chain_node(
        8, "#address-cells = <1>; #size-cells = <0>;" + zone(0, "a", 1, body)),
    "strip::a": lambda body: chain_node(8, in_leds((0, 3), body)),
}
# The standard LED properties that the drivers support in all of these nodes.
SUPPORTED_PROPS = ['default-state = "off";', "default-brightness = <1>;",
                   "max-brightness = <1>;", 'linux,default-trigger = "none";']


def unsupported_props(place):
    """Return the LED properties that the node LED_NODES[place] rejects."""
    return ["panic-indicator;", "active-low;", "led-max-microamp = <5>;",
            *["retain-state-shutdown;"] * (":" in place)]
