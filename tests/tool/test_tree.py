# SPDX-License-Identifier: GPL-2.0
"""Test the checks that setup makes against the running device tree.

Setup detects the board, checks that the pins are free, and checks that the
overlay applies.
"""

import pytest

import trees
from card import BLOCK, PANEL

SPI_ON = '&spi0 { status = "okay"; };'
BONE_PANEL = ("gn1640", "clk=P9_12", "data=P9_15")


def running_display(label, pin):
    """Return the source of a display that is already in the running tree."""
    return f"""/ {{ gn1640@{pin:x} {{ compatible = "gnsemic,gn1640";
        label = "{label}"; clk-gpios = <&gpio {pin} 0>; }}; }};"""


@pytest.mark.parametrize("more, arguments, message", [
    (SPI_ON, "gn1640 clk=8 data=7", "pin 8 is already used by spi0"),
    (SPI_ON, "gn1640 clk=5 data=7", "pin 7 is already used by spi0"),
    (SPI_ON, "gn1640 clk=5 data=11", "pin 11 is already used by spi0"),
    ('&i2c1 { status = "okay"; };', "ge1604n length=8 bus=3", "by i2c1"),
    ('&uart0 { status = "okay"; };', "gn1640 clk=5 data=16", "by uart0"),
    ("/ { leds { bell { gpios = <&gpio 5 0>; }; }; };",
     "gn1640 clk=5 data=6", "by leds/bell"),
    ("&gpio { relay { gpio-hog; gpios = <4 0>, <6 0>; }; };",
     "gn1640 clk=5 data=6", "pin 6 is already used by gpio@7e200000/relay"),
    ("/ { touch { interrupt-parent = <&gpio>; interrupts = <25 2>; }; };",
     "gn6932 clk=5 data=6 stb=25", "pin 25 is already used by /touch"),
    (SPI_ON + '&spi0 { can@1 { compatible = "can"; reg = <1>; }; };',
     "ge1604n length=8", "by can@1"),
    (running_display("by-hand", 5), "gn1640 clk=5 data=6", "by by-hand")])
def test_a_pin_that_is_in_use_needs_force(card, more, arguments, message):
    card.pi(more=more)
    assert message in card.refused(*arguments.split())
    assert message in card.setup(*arguments.split(), "--force")
    assert "dtoverlay=g" in card.text


@pytest.mark.parametrize("config", ["", BLOCK], ids=["no-block", "block"])
def test_a_display_without_a_label_keeps_its_pins(card, config):
    card.pi(config, """/ { mine { compatible = "gnsemic,gn1640";
        clk-gpios = <&gpio 5 0>; }; };""")
    assert "pin 5 is already used by mine" in card.refused(
        "gn1640", "clk=5", "data=6", "label=two")


@pytest.mark.parametrize("more, arguments", [
    ("", "gn6932 clk=8 data=7 stb=2"),
    ("", "gn1640 clk=24 data=23"),
    (SPI_ON, "ge1604n length=8"),
    ("&spi0 { cs-gpios = <&gpio 8 1>; }; / { fan { gpios = <&gpio 7 0>; }; };",
     "ge1604n length=8"),
    ('/ { a { status = "disabled"; b { gpios = <&gpio 5 0>; }; }; };',
     "gn1640 clk=5 data=6"),
    (running_display("panel", 5), "gn1640 clk=6 data=5")])
def test_a_free_pin_is_accepted(card, more, arguments):
    card.pi(more=more)
    assert "could not check" not in card.setup(*arguments.split())


def test_the_pins_of_a_removed_device_are_free_before_a_reboot(card):
    card.pi()
    card.setup("gn1640", "clk=5", "data=6", "label=old")
    card.pi(card.text, running_display("old", 5))
    assert "by old" in card.refused("gn1640", "clk=5", "data=6")
    card.setup("remove", "old")
    card.setup("gn1640", "clk=5", "data=6")


@pytest.mark.parametrize("cells", [1, 2])
def test_beaglebone_pins_conflict_with_devices_but_not_helpers(card, cells):
    """A pinmux helper node only reserves a free pin, such as P9_12."""
    card.bone('&pru0 { status = "okay"; };'
              "/ { leds { bt { gpios = <&gpio1 17 0>; }; }; };", cells)
    assert "P9_30 is already used by pru0" in card.refused(
        "gn1640", "clk=P9_30", "data=P9_15")
    assert "by pru0" in card.refused("ge1604n", "length=8", "bus=1")
    assert "by leds/bt" in card.refused("gn1640", "clk=P9_12", "data=P9_23")
    card.setup("gn1640", "clk=P9_12", "data=P8_12")
    card.setup("ge1604n", "length=8")
    blob = trees.merged(card.blob, trees.bone_overlays(card.root))
    assert b"P9_12_pinmux" in blob and set(trees.gnled_nodes(blob)) \
        == {"panel", "strip"}
    card.boot(blob)
    assert "already has these settings" in card.setup("ge1604n", "length=8")


def test_setup_says_what_it_cannot_check_without_the_running_tree(card):
    assert "could not check that the overlay applies" in card.setup(*PANEL)
    card.pi(more=SPI_ON)
    # The card is meant for another model, so the running tree does not apply.
    card.board = "pi5"
    assert "could not check" in card.setup("gn1640", "clk=8", "data=7")


@pytest.mark.parametrize("force", [(), ("--force",)])
def test_an_overlay_that_does_not_apply_is_always_rejected(card, force):
    card.pi()
    assert "does not apply" in card.refused("ge1604n", "length=8", "bus=4",
                                            *force)
    wiring = card.root / "wiring.dts"
    wiring.write_text("leds { led@0,7 { trigger-sources = <&nobody>; }; };")
    assert "no label &nobody" in card.refused(*PANEL, f"wiring={wiring}",
                                              *force)
    card.bone("/delete-node/ &gpio0;")
    assert "no label &gpio0" in card.refused("gn1640", "clk=P9_11",
                                             "data=P9_15", *force)


def test_a_tree_without_labels_is_rejected(card):
    base = card.root / "sys/firmware/devicetree/base"
    (base / "cpus").mkdir(parents=True)
    assert "has no labels" in card.refused(*PANEL)


@pytest.mark.parametrize("compatible", [
    "beagle,am5729-beagleboneai", "beagle,beaglev-ahead",
    "ti,am335x-bone-blue"])
def test_an_unsupported_board_is_referred_to_the_manual(card, compatible):
    card.bone(f'/ {{ compatible = "{compatible}"; }};')
    message = card.refused(*BONE_PANEL)
    assert compatible in message and "--board" not in message
    assert "by-hand.md" in message
    card.board = "beaglebone"
    assert "does not have the headers" in card.refused(*BONE_PANEL)


def test_a_machine_without_a_device_tree_needs_the_board_option(card):
    card.board = ""
    assert "see --board" in card.refused(*PANEL)
