# SPDX-License-Identifier: GPL-2.0
"""One well-furnished device of each kind, for tests that all must pass."""

from collections import namedtuple

from lab import chain_node, digits, display_node, icons, zone

Kind = namedtuple("Kind", "node paint repaint")


def display(chip):
    # Only open-drain lines can report an error after the probe.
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
    device = lab.one(KINDS[kind].node(body))
    device.write(*KINDS[kind].paint)
    assert any(device.model.shown)
    return device
