# SPDX-License-Identifier: GPL-2.0
"""Test how the simulator guesses a panel's width from its pixel map."""

import itertools
import struct

import pytest

from gnsim import scene
from gnsim.chain import GE1604N
from gnsim.rig import Chip
from gnsim.tree import Node


def drawn(chips):
    """Return the chip numbers, arranged in rows as the simulator draws them.
    """
    model = GE1604N(max(chips) + 1)
    model.outputs[:] = struct.pack(f">{model.length}I", *range(model.length))
    node = Node("leds", {
        "greeled,pixel-map": struct.pack(f">{len(chips)}I", *chips)})
    return [[int.from_bytes(pins, "big") for pins in row]
            for row in scene.pixel_rows(Chip(node, [model]), 1000)]


@pytest.mark.parametrize("width, height", [(32, 8), (8, 32), (5, 7), (3, 2),
                                           (16, 16)])
def test_panel_width_is_found_for_every_wiring(width, height):
    for by_columns, zigzag, right, bottom in itertools.product((0, 1),
                                                               repeat=4):
        def chip(x, y):
            x, y = [x, width - 1 - x][right], [y, height - 1 - y][bottom]
            run, place, size = (x, y, height) if by_columns else (y, x, width)
            return run * size + [place, size - 1 - place][zigzag * run % 2]

        rows = [[chip(x, y) for x in range(width)] for y in range(height)]
        chips = sum(rows, [])
        # A map that is in plain or reverse order looks the same as a strip.
        is_strip = chips in (sorted(chips), sorted(chips)[::-1])
        assert drawn(chips) == ([chips] if is_strip else rows)


def test_unmapped_chips_are_drawn_first():
    assert drawn([1, 2, 3, 5, 6]) == [[0, 4], [1, 2, 3, 5, 6]]
    assert drawn([0]) == [[0]]
