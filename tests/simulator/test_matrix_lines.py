# SPDX-License-Identifier: GPL-2.0
"""Test how the simulator reads and draws a matrix that has text lines.

The tests set the models' display RAM directly, so they need no driver.
"""

import re

import pytest

from gnsim import panel, scene, tree
from gnsim.display import GN1640
from gnsim.host import need
from gnsim.rig import Chip
from lab import BOARDS, PI, panel_node


@pytest.fixture
def chip(linux):
    """Return a function that creates a lit display from a board file."""
    def create(text, ram):
        root = tree.parse(tree.merge(tree.base(PI), tree.overlay(text, linux)))
        node, = [node for node in root.walk() if "clk-gpios" in node.props]
        models = [GN1640() for _ in range(panel.chips(node))]
        for n, model in enumerate(models):
            model.ram[:] = [ram.get(16 * n + grid, 0) for grid in range(16)]
            model.on, model.level = True, 7
        return Chip(node, models)

    return create


@pytest.fixture
def sign(chip):
    """The example sign, with a dot at each end of each line and in the gap."""
    return chip((BOARDS / "clock-ticker.dts").read_text(),
                {0: 1, 16: 2, 17: 4, 18: 8, 47: 128})


def lit_dots(chip):
    """Return each line's name, its size, and the (x, y) of its lit dots."""
    return [(line.name, (len(line.rows[0]), len(line.rows)),
             [(x, y) for y, row in enumerate(line.lit(chip.shown))
              for x, lit in enumerate(row) if lit])
            for line in panel.read(chip.node).lines]


def test_each_line_has_only_its_own_columns(sign):
    assert lit_dots(sign) == [("clock", (17, 8), [(0, 0), (16, 1)]),
                              ("news", (30, 8), [(0, 3), (29, 7)])]


@pytest.mark.parametrize("status, expected", [
    ("okay", [("b", (3, 32), [(2, 0)]), ("a", (2, 32), [(0, 31)])]),
    ("disabled", [("", (8, 32), [(7, 0), (0, 31)])])])
def test_columns_are_counted_after_the_rotation(chip, status, expected):
    lines = "".join(f"""line-{name} {{ status = "{status}";
        gnsemic,first-column = <{first}>; gnsemic,num-columns = <{count}>; }};
        """ for name, first, count in (("b", 5, 3), ("a", 0, 2)))
    assert lit_dots(chip(panel_node(
        "matrix { gnsemic,columns = <16>; gnsemic,rows = <8>; "
        f"rotation = <90>; {lines} }};", data=2), {0: 1, 31: 128})) == expected


def test_the_terminal_shows_one_matrix_and_names_its_lines(sign):
    _, *rows, legend = scene.draw([sign], 80, False)
    assert [row.find("●") // 2 for row in rows] == [0, 16, 17, 18, -1, -1, -1,
                                                    47]
    assert legend == "clock: columns 0-16  news: columns 18-47"


@pytest.mark.parametrize("width, row", [(80, "●" * 48), (96, "● " * 48)])
def test_a_wide_matrix_fits_the_terminal(sign, width, row):
    assert re.sub("\x1b.*?m", "", scene.draw([sign], width, True)[1]) == row


def test_the_image_shows_one_matrix_and_names_its_lines(sign):
    need("python3-pil")
    from gnsim import image
    canvas = image.Canvas()
    canvas.display(sign)
    picture = canvas.render()
    corner = image.MARGIN + 10
    assert [(x, y) for y in range(8) for x in range(48)
            if picture.getpixel((corner + image.DOT * x,
                                 corner + image.DOT * y)) != scene.UNLIT] \
        == [(0, 0), (16, 1), (17, 2), (18, 3), (47, 7)]
    assert [text for _, _, text in canvas.texts] \
        == ["clock: columns 0-16  news: columns 18-47"]
