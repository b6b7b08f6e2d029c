# SPDX-License-Identifier: GPL-2.0
"""Test setup with the SPI buses of a Raspberry Pi.

A bus without DMA causes a warning, and cannot be used with an inverter. Two
chains may both need GPIO 7, which is SPI0's second chip select and also the
clock of SPI3 on a Pi 5 and of SPI4 on a Pi 4. Setup then adds an overlay that
leaves SPI0 with one chip select.
"""

import pytest

import trees

STRIP = ("ge1604n", "length=8")
ONE_CHIP_SELECT = "dtoverlay=spi0-1cs,cs0_pin=8\n"
BUSES = [("pi0", 0, True), ("pi0", 1, False), ("pi3", 1, False),
         ("pi4", 0, True), *(("pi4", bus, False) for bus in (1, 3, 4, 5, 6)),
         *(("pi5", bus, True) for bus in (0, 1, 2, 3, 5))]


def inverter_arguments(card):
    """Return the two arguments that can each declare an inverter."""
    (card.root / "board.dts").write_text(
        'leds@0 { compatible = "greeled,ge1604n"; greeled,inverted; };')
    return "invert=1", f"wiring={card.root}/board.dts"


def check_dma(card, arguments, has_dma):
    """Check that setup warns, and rejects inverters, only without DMA."""
    assert ("has no DMA" in card.setup(*arguments, "--dry-run")) != has_dma
    for inverter in inverter_arguments(card):
        if has_dma:
            card.setup(*arguments, inverter)
        else:
            assert "has no DMA" in card.refused(*arguments, inverter,
                                                "--force")


@pytest.mark.parametrize("board, bus, has_dma", BUSES)
def test_a_bus_without_dma_warns_and_rejects_inverters(card, board, bus,
                                                       has_dma):
    card.board = board
    check_dma(card, (*STRIP, f"bus={bus}"), has_dma)


@pytest.mark.parametrize("name, has_dma", [("bcm2711-rpi-4-b", False),
                                           ("bcm2837-rpi-3-b", True)])
def test_dma_support_is_read_from_a_mainline_tree(card, name, has_dma):
    card.boot(trees.board_tree(name))
    check_dma(card, STRIP, has_dma)


@pytest.mark.parametrize("order", [1, -1], ids=["spi0-first", "spi0-last"])
@pytest.mark.parametrize("board, bus", [("pi5", 3), ("pi4", 4)])
def test_a_second_chain_takes_gpio_7_from_spi0(card, board, bus, order):
    card.board = board
    first, second = [STRIP, (*STRIP, f"bus={bus}", "label=two")][::order]
    card.setup(*first)
    assert ONE_CHIP_SELECT not in card.text
    card.setup(*second)
    assert card.text.count(ONE_CHIP_SELECT) == 1
    assert "already has these settings" in card.setup(*second)
    card.setup(*first)
    assert "pin 7 is already used by two;" in card.refused(
        "gn1640", "clk=7", "data=23")
    card.setup("remove", "--all")
    assert "spi0" not in card.text


SPI4 = """/ { aliases { spi4 = &spi4; }; soc { spi4: spi@7e204800 {
    status = "disabled"; }; }; };"""
SECOND = (*STRIP, "bus=4", "label=two")


def test_gpio_7_is_released_if_the_first_chain_is_running(card):
    card.pi(more=SPI4)
    card.setup(*STRIP)
    card.boot(trees.merged(card.blob, trees.pi_overlays(card.file)))
    card.setup(*SECOND)
    assert ONE_CHIP_SELECT in card.text


def test_spi0_stays_on_until_the_second_chain_is_set_up_again(card):
    """The chip-select overlay in the second block also enables SPI0."""
    display = ("gn1640", "clk=9", "data=11")
    card.setup(*STRIP)
    card.setup(*SECOND)
    card.setup("remove", "strip")
    assert "pin 9 is already used by two;" in card.refused(*display)
    card.setup(*SECOND)
    card.setup(*display)
    assert "spi0" not in card.text


def test_gpio_7_is_not_taken_from_any_other_device(card):
    card.pi(more=SPI4 + '&spi0 { status = "okay"; };')
    assert "pin 7 is already used by spi0" in card.refused(*SECOND)

    card.pi(more=SPI4 + "/ { fan { gpios = <&gpio 7 0>; }; };")
    card.setup(*STRIP, "--force")
    assert "pin 7 is already used by /fan" in card.refused(*SECOND)

    card.pi(more=SPI4)
    card.setup("gn1640", "clk=10", "data=7")
    assert "pin 7 is already used by panel" in card.refused(*SECOND)


def test_a_chip_select_overlay_of_the_user_is_not_overridden(card):
    card.pi("dtoverlay=spi0-0cs\n",
            SPI4 + "&spi0 { /delete-property/ cs-gpios; };")
    card.setup(*STRIP)
    card.setup(*SECOND)
    assert "spi0-1cs" not in card.text


def test_brcm_pins_overrides_pins_in_a_pi_5_pin_group(card):
    """The Pi 5's driver ignores "pins" if an overlay adds "brcm,pins"."""
    card.pi(more="""&gpio { cs: cs { pins = "gpio7", "gpio8"; brcm,pins = <8>;
        }; }; / { a { pinctrl-0 = <&cs>; }; };""")
    card.setup("gn1640", "clk=7", "data=23")
    assert "pin 8 is" in card.refused("gn1640", "clk=8", "data=23")


def test_the_chip_select_line_is_removed_after_dietpi_has_moved_it(card):
    before = card.text
    card.setup(*STRIP)
    card.setup(*SECOND)
    prefixes = ("dtoverlay=ge1604n", "dtoverlay=spi")
    card.put("".join(sorted(card.text.splitlines(True),
                            key=lambda line: line.startswith(prefixes))))
    card.setup("remove", "--all")
    assert card.text == before
