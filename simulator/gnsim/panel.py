# SPDX-License-Identifier: GPL-2.0
"""Where a display's LEDs are, read from its node, and which of them shine."""

from collections import defaultdict
from dataclasses import dataclass, field

from .tree import Node

SEVEN = tuple("abcdefg")
FOURTEEN = (*"abcdef", "g1", "g2", *"hijklm")
TURNED = dict(zip((*FOURTEEN, "g"), (*"defabc", "g2", "g1", *"mlkjih", "g")))

Led = tuple[int, ...]  # grid, segment


def shines(ram: bytes, leds: list[Led]) -> bool:
    return any(ram[grid] >> segment & 1 for grid, segment in leds)


@dataclass
class Digits:
    """For each digit from the left, the LEDs of its parts.

    The parts are its segments, and "." and ":" to its right.
    """

    name: str
    digits: list[dict[str, list[Led]]]
    upside_down: bool = False

    def lit(self, ram: bytes) -> list[set[str]]:
        return [{part for part, leds in digit.items() if shines(ram, leds)}
                for digit in self.digits]


@dataclass
class Matrix:
    rows: list[list[Led]]

    def lit(self, ram: bytes) -> list[list[bool]]:
        return [[shines(ram, [led]) for led in row] for row in self.rows]


@dataclass
class Panel:
    lines: list[Digits | Matrix] = field(default_factory=list)
    icons: dict[str, list[Led]] = field(default_factory=dict)


def _long_form(node: Node) -> list[dict[str, list[Led]]]:
    digits = []
    for child in sorted(node.children, key=lambda n: n.cell("reg")):
        digit = defaultdict(list)
        for name in ("segments", "gnsemic,second-segments"):
            leds = child.groups(name, 2)
            parts = FOURTEEN if len(leds) >= 14 else SEVEN
            for part, led in zip((*parts, "."), leds):
                digit[part].append(led)
        digits.append(dict(digit))
    return digits


def _short_form(node: Node) -> list[dict[str, list[Led]]]:
    def led(n: int, s: int) -> Led:
        if "gnsemic,common-anode" in node.props:
            return 8 * (n // 8) + s, n % 8
        return n, s

    orders = [node.cells("gnsemic,digit-order")
              or list(range(node.cell("gnsemic,num-digits", 16)))]
    if second := node.cells("gnsemic,second-digit-order"):
        orders.append(second)
    segments = node.cells("gnsemic,segment-order") or list(range(8))
    return [{part: [led(n, s) for n in entries]
             for part, s in zip((*SEVEN, "."), segments)}
            for entries in zip(*orders)]


def _digits(node: Node, claimed: set[Led]) -> Digits:
    digits = _long_form(node) or _short_form(node)
    for digit in digits:
        digit["."] = [led for led in digit.get(".", []) if led not in claimed]
    for after, *led in node.groups("gnsemic,colons", 3):
        digits[after].setdefault(":", []).append(tuple(led))
    upside_down = node.cell("rotation") == 180
    if upside_down:
        digits.reverse()
        digits = [{TURNED[p]: leds for p, leds in digit.items() if p in TURNED}
                  | {p: right.get(p, []) for p in ".:"}
                  for digit, right in zip(digits, digits[1:] + [{}])]
    return Digits(node.name.partition("-")[2], digits, upside_down)


def _matrix(node: Node) -> Matrix:
    swapped = "gnsemic,swap-xy" in node.props
    rows: list[list[Led]] = [
        [(y, x) if swapped else (x, y)
         for x in range(node.cell("gnsemic,columns"))]
        for y in range(node.cell("gnsemic,rows"))]
    if "gnsemic,mirror-x" in node.props:
        rows = [row[::-1] for row in rows]
    if "gnsemic,mirror-y" in node.props:
        rows.reverse()
    for _ in range(node.cell("rotation") // 90):
        rows = [list(column) for column in zip(*rows)][::-1]
    return Matrix(rows)


def read(display: Node) -> Panel:
    """The panel of a node that the driver has accepted."""
    panel = Panel()
    claimed: set[Led] = set()
    for node in display.walk():
        claimed.update(colon[1:] for colon in node.groups("gnsemic,colons", 3))
        if node.name == "leds":
            for icon in node.children:
                name = icon.string("function")
                if "function-enumerator" in icon.props:
                    name += f"-{icon.cell('function-enumerator')}"
                panel.icons[name] = icon.groups("reg", 2)
                claimed.update(panel.icons[name])
    lines = [n for n in display.children if n.name != "leds"]
    for node in lines or [Node("digits")]:
        panel.lines.append(_matrix(node) if node.name == "matrix"
                           else _digits(node, claimed))
    return panel
