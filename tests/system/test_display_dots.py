# SPDX-License-Identifier: GPL-2.0
"""Test gnsemic,dots, which lists the LED of each dot of a matrix."""

import pytest

from lab import display_node, panel_node


def matrix(columns, rows, dots, more=""):
    return (f"matrix {{ gnsemic,columns = <{columns}>; "
            f"gnsemic,rows = <{rows}>; gnsemic,dots = {dots}; {more} }};")


def test_turned_blocks_board(lab):
    panel = lab.board("turned-blocks")
    panel.write("bitmap", "8001 0 0 0 0 0 0 0180")
    assert panel.ram() == "80 00 00 00 00 00 00 01 01 00 00 00 00 00 00 80"
    assert panel.dots()[0] == "#..............#"


@pytest.mark.parametrize("columns, rows", [(16, 8), (25, 5), (11, 11), (1, 9),
                                           (128, 1)])
def test_any_wiring(lab, rng, columns, rows):
    """Draw a random bitmap on two chips that have the same random wiring."""
    leds = rng.sample(range(128), columns * rows)
    dots = ", ".join(f"<{led // 8} {led % 8}>" for led in leds)
    panel = lab.plug_one(panel_node(matrix(columns, rows, dots), data=2))
    bitmap = ["".join(rng.choices(".#", k=2 * columns)) for _ in range(rows)]
    panel.write("bitmap", " ".join(bitmap))
    expected = sum(1 << 128 * (x // columns) + leds[y * columns + x % columns]
                   for y, row in enumerate(bitmap)
                   for x, dot in enumerate(row) if dot == "#")
    assert int.from_bytes(panel.chip.shown, "little") == expected
    assert panel.dots() == bitmap


def test_dots_combine_with_rotation_and_colours(lab):
    panel = lab.display(matrix(2, 1, "<3 1>, <0 7>", "rotation = <90>; "
                               "gnsemic,colors = <1 0>, <2 4>;"))
    panel.write("colors", "green")
    panel.write("bitmap", "# .")
    assert (panel.ram(5), panel.dots()) == ("00 00 00 00 80", ["#", "."])


@pytest.mark.parametrize("body, reason", [
    (matrix(2, 2, "<0 0>, <0 1>, <0 2>"), "dots must have 4 pairs"),
    (matrix(1, 1, "<0 0>, <0 1>"), "dots must have 1 pairs"),
    (matrix(1, 1, "<0>"), "dots must have 1 pairs"),
    (matrix(2, 1, "<5 3>, <5 3>"),
     "dots must use each LED only once, but <5 3>"),
    (matrix(2, 1, "<0 0>, <0 8>"), "segments 0 to 7, not <0 8>"),
    (matrix(1, 1, "<0xffffffff 0>"), "not <4294967295 0>"),
    (matrix(20, 7, "<0 0>"), "rows must be one number from 1 to 6"),
    (matrix(1, 1, "<0 0>", "gnsemic,mirror-x;"), "mirror-x must be absent"),
    (matrix(1, 1, "<0 0>", "gnsemic,grid-order = <0>;"),
     "grid-order must be absent")], ids=lambda reason: reason[-30:])
def test_invalid_dots_are_rejected(lab, body, reason):
    assert reason in lab.refusal(display_node(body))


def test_dot_on_another_chip_is_rejected(lab):
    """The property describes one chip, even if the display has several."""
    assert "dots must refer to grids 0 to 15 and segments 0 to 7, not <16 0>" \
        in lab.refusal(panel_node(matrix(1, 1, "<16 0>"), data=2))
