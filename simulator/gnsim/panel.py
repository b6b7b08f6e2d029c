# SPDX-License-Identifier: GPL-2.0
"""Work out the layout of a display's LEDs from its device-tree node.

The result maps each segment, matrix dot and icon to bits of display RAM, so
that the simulator and the tests can tell what a person would see. This is an
independent implementation of the binding; it uses no code from the driver.
"""

from collections import defaultdict
from dataclasses import dataclass, field
from typing import NamedTuple

from .tree import Node

GRIDS = 16
# The segment names of each kind of digit, in the order of the binding.
SEVEN = tuple("abcdefg")
FOURTEEN = (*"abcdef", "g1", "g2", *"hijklm")
SIXTEEN = ("a1", *"bc", "d1", *FOURTEEN[4:], "a2", "d2")
# The position that each segment moves to when a digit is rotated by 180
# degrees.
ROTATED = dict(zip((*FOURTEEN, "g", "a1", "a2", "d1", "d2"),
                   (*"defabc", "g2", "g1", *"mlkjih", "g",
                   "d2", "d1", "a2", "a1")))
# The binding uses this (grid, segment) pair for a segment that has no LED.
ABSENT = (255, 255)
# The colour names, indexed by LED_COLOR_ID_*.
COLOURS = ("white red green blue amber violet yellow ir multicolor rgb purple "
           "orange pink cyan lime").split()


class Led(NamedTuple):
    """One LED, which is bit `segment` of byte `grid` in display RAM."""

    grid: int
    segment: int
    colour: str = ""


def lit_colours(ram: bytes, leds: list[Led]) -> set[str]:
    """Return the colours of the LEDs in `leds` that are lit."""
    return {led.colour for led in leds if ram[led.grid] >> led.segment & 1}


def any_lit(ram: bytes, leds: list[Led]) -> bool:
    """Return whether any of `leds` is lit."""
    return bool(lit_colours(ram, leds))


@dataclass
class Digits:
    """A line of digits.

    `digits` lists them from left to right. Each maps the names of its parts to
    their LEDs. The parts are the segments, and the "." and ":" to the right of
    the digit. A part that does not exist has no LEDs.
    """

    name: str
    digits: list[dict[str, list[Led]]]
    upside_down: bool = False

    def lit(self, ram: bytes) -> list[set[str]]:
        """Return the names of the lit parts of each digit."""
        return [{part for part, leds in digit.items() if any_lit(ram, leds)}
                for digit in self.digits]


@dataclass
class Matrix:
    """A dot matrix, or the columns of a matrix that form one text line.

    `rows[y][x]` lists the LEDs of one dot.
    """

    rows: list[list[list[Led]]]
    name: str = ""
    first_column: int = 0

    def lit(self, ram: bytes) -> list[list[bool]]:
        return [[any_lit(ram, dot) for dot in row] for row in self.rows]


@dataclass
class Panel:
    """All lines and icons of a display.

    `lines` lists the text lines. `modules` lists the parts to draw: each line
    of digits, and the whole matrix with any columns between its text lines.
    """

    lines: list[Digits | Matrix] = field(default_factory=list)
    icons: dict[str, list[Led]] = field(default_factory=dict)
    modules: list[Digits | Matrix] = field(default_factory=list)


def chips(display: Node) -> int:
    """Return the number of chips that a display's node describes."""
    pins = ["clk", "data"]
    if "gnsemic,gn6932" in display.strings("compatible"):
        pins.append("stb")
    return max(1, *(len(display.groups(f"{pin}-gpios", 3)) for pin in pins))


def _leds(line: Node, grid: int, segment: int) -> list[Led]:
    """Return the LEDs at one position of a line, one for each colour."""
    if (grid, segment) == ABSENT:
        return []
    return [Led(grid + offset, segment, COLOURS[colour]) for colour, offset
            in line.groups("gnsemic,colors", 2)] or [Led(grid, segment)]


def _long_form(node: Node) -> list[dict[str, list[Led]]]:
    """Read digits that are described by one child node each."""
    digits = []
    for child in sorted(node.children, key=lambda n: n.cell("reg")):
        digit: dict[str, list[Led]] = defaultdict(list)
        for name in ("segments", "gnsemic,second-segments"):
            pairs = child.groups(name, 2)
            parts = max((kind for kind in ((), SEVEN, FOURTEEN, SIXTEEN)
                         if len(kind) <= len(pairs)), key=len)
            for part, (grid, segment) in zip((*parts, "."), pairs):
                digit[part] += _leds(node, grid, segment)
        digits.append(dict(digit))
    return digits


def _short_form(node: Node, grids: int) -> list[dict[str, list[Led]]]:
    """Read digits that are described by properties of the line's node."""
    def leds(n: int, s: int) -> list[Led]:
        if "gnsemic,common-anode" in node.props:
            return _leds(node, 8 * (n // 8) + s, n % 8)
        return _leds(node, n, s)

    orders = [node.cells("gnsemic,digit-order")
              or list(range(node.cell("gnsemic,num-digits", grids)))]
    if second := node.cells("gnsemic,second-digit-order"):
        orders.append(second)
    segments = node.cells("gnsemic,segment-order") or list(range(8))
    return [{part: [led for n in entries for led in leds(n, s)]
             for part, s in zip((*SEVEN, "."), segments)}
            for entries in zip(*orders)]


def _colons(node: Node) -> list[tuple[int, Led]]:
    """Return each colon LED with the index of the digit to its left."""
    return [(after, led)
            for after, grid, segment in node.groups("gnsemic,colons", 3)
            for led in _leds(node, grid, segment)]


def _digits(node: Node, grids: int, claimed: list[Led]) -> Digits:
    """Read a line of digits.

    `claimed` lists the LEDs of colons and icons. A digit loses its decimal
    point if that LED is in the list.
    """
    digits = _long_form(node) or _short_form(node, grids)
    taken = {led[:2] for led in claimed}
    for digit in digits:
        digit["."] = [led for led in digit.get(".", [])
                      if led[:2] not in taken]
    for after, led in _colons(node):
        digits[after].setdefault(":", []).append(led)
    upside_down = node.cell("rotation") == 180
    if upside_down:
        digits.reverse()
        digits = [{ROTATED[p]: leds for p, leds in digit.items()
                   if p in ROTATED}
                  | {p: right.get(p, []) for p in ".:"}
                  for digit, right in zip(digits, digits[1:] + [{}])]
    return Digits(node.name.partition("-")[2], digits, upside_down)


def _tile(node: Node, first_grid: int) -> list[list[list[Led]]]:
    """Return one chip's part of a matrix."""
    order = node.cells("gnsemic,grid-order") or list(range(GRIDS))
    listed = node.groups("gnsemic,dots", 2)

    def dot(x: int, y: int) -> list[Led]:
        if listed:
            grid, segment = listed[y * node.cell("gnsemic,columns") + x]
            return _leds(node, first_grid + grid, segment)
        if "gnsemic,swap-xy" in node.props:
            x, y = y, x
        return _leds(node, first_grid + order[x], y)

    rows = [[dot(x, y) for x in range(node.cell("gnsemic,columns"))]
            for y in range(node.cell("gnsemic,rows"))]
    if "gnsemic,mirror-x" in node.props:
        rows = [row[::-1] for row in rows]
    if "gnsemic,mirror-y" in node.props:
        rows.reverse()
    return rows


def _matrix(node: Node, grids: int) -> Matrix:
    tiles = [_tile(node, first) for first in range(0, grids, GRIDS)]
    rows = [[dot for part in parts for dot in part] for parts in zip(*tiles)]
    for _ in range(node.cell("rotation") // 90):
        rows = [list(column) for column in zip(*rows)][::-1]
    return Matrix(rows)


def _matrix_line(node: Node, matrix: Matrix) -> Matrix:
    """Return the columns of `matrix` that a line node selects."""
    first = node.cell("gnsemic,first-column")
    end = first + node.cell("gnsemic,num-columns")
    return Matrix([row[first:end] for row in matrix.rows],
                  node.name.partition("-")[2], first)


def _icon(node: Node) -> tuple[str, list[Led]]:
    name, colour = node.string("function"), ""
    if "function-enumerator" in node.props:
        name += f"-{node.cell('function-enumerator')}"
    if "color" in node.props and node.cell("color") < len(COLOURS):
        colour = COLOURS[node.cell("color")]
        name = f"{colour}:{name}"
    return name, [Led(grid, segment, colour)
                  for grid, segment in node.groups("reg", 2)]


def read(display: Node) -> Panel:
    """Return the layout of a display. The node must be valid."""
    lines = [node for node in display.children if node.name != "leds"]
    panel = Panel(icons=dict(_icon(icon) for node in display.children
                             if node.name == "leds" for icon in node.children))
    claimed = [led for node in lines for _, led in _colons(node)]
    claimed += [led for leds in panel.icons.values() for led in leds]
    grids = GRIDS * chips(display)
    for node in lines or [Node("digits")]:
        module: Digits | Matrix = (
            _matrix(node, grids) if node.name == "matrix"
            else _digits(node, grids, claimed))
        panel.modules.append(module)
        if isinstance(module, Matrix) and node.children:
            panel.lines += [_matrix_line(child, module)
                            for child in node.children]
        else:
            panel.lines.append(module)
    return panel
