# SPDX-License-Identifier: GPL-2.0
"""The picture of the chips as rows of coloured characters, and as text."""

from collections.abc import Sequence

from . import panel
from .chain import GE1604N
from .display import DUTIES, Display
from .rig import Chip

Colour = tuple[int, int, int]
Row = list[tuple[str, Colour | None]]

UNLIT = (48, 40, 40)
CAPTION = (170, 170, 170)

# Each letter marks the places of a part; G and H are g1 and g2.
SEVEN = (" aa  ", "f  b:", " gg  ", "e  c:", " dd .")
FOURTEEN = (" aaa  ", "fhijb:", " G H  ", "eklmc:", " ddd .")
STROKES = {**dict.fromkeys("adgGH", "━"), **dict.fromkeys("bcefil", "┃"),
           **dict.fromkeys("hm", "╲"), **dict.fromkeys("jk", "╱"),
           ":": "•", ".": "•"}
PARTS = {"G": "g1", "H": "g2"}


def glow(model: Display) -> Colour:
    strength = 0.5 + 0.5 * DUTIES[model.level] / DUTIES[-1]
    return round(255 * strength), round(70 * strength), round(40 * strength)


def pixel_colours(chip: Chip) -> list[Colour]:
    """What the LEDs on each chip's four pins look like together."""
    assert isinstance(chip.model, GE1604N)
    order = chip.node.string("greeled,color-order", "RGBW")
    colours = []
    for pins in zip(*[iter(chip.model.shown)] * 4):
        red, green, blue, white = (pins[order.index(c)] for c in "RGBW")
        colours.append((min(red + white, 255), min(green + white, 255),
                        min(blue + white, 255)))
    return colours


def caption(chip: Chip) -> str:
    model = chip.model
    if isinstance(model, Display):
        state = f"brightness {model.level + 1}" if model.on else "off"
    else:
        state = f"{len(pixel_colours(chip))} pixels"
    return f"{chip.label} ({type(model).__name__}, {state})"


def _text(text: str, colour: Colour = CAPTION) -> Row:
    return [(char, colour) for char in text]


def _digit_rows(line: panel.Digits, ram: bytes, lit: Colour) -> list[Row]:
    rows: list[Row] = [[] for _ in SEVEN]
    for digit, parts in zip(line.digits, line.lit(ram)):
        shape = list(FOURTEEN if "g1" in digit else SEVEN)
        if line.upside_down:
            shape[0], shape[4] = shape[0][:-1] + ".", shape[4][:-1] + " "
        for row, marks in zip(rows, shape):
            for mark in marks:
                part = PARTS.get(mark, mark)
                row.append((STROKES[mark], lit if part in parts else UNLIT)
                           if digit.get(part) else (" ", None))
    return rows


def _display_rows(chip: Chip, model: Display) -> list[Row]:
    face, lit = panel.read(chip.node), glow(model)
    rows: list[Row] = []
    for line in face.lines:
        if isinstance(line, panel.Digits):
            digits = _digit_rows(line, model.shown, lit)
            digits[2] += _text(f"  {line.name}".rstrip())
            rows += digits
        else:
            rows += [[cell for dot in dots for cell in
                      (("●", lit if dot else UNLIT), (" ", None))]
                     for dots in line.lit(model.shown)]
    if face.icons:
        rows.append([cell for name, leds in face.icons.items() for cell in
                     _text("●", lit if panel.shines(model.shown, leds)
                           else UNLIT) + _text(f" {name}  ")])
    return rows


def _chain_rows(chip: Chip, width: int, colour: bool) -> list[Row]:
    assert isinstance(chip.model, GE1604N)
    cells: list[Row]
    if colour:
        cells = [[("●", c if any(c) else UNLIT), (" ", None)]
                 for c in pixel_colours(chip)]
    else:
        cells = [_text(word + " ")
                 for word in chip.model.shown.hex(" ", 4).split()]
    step = max(width // len(cells[0]), 1)
    return [sum(cells[at:at + step], []) for at in range(0, len(cells), step)]


def _paint(row: Row, colour: bool) -> str:
    if not colour:
        return "".join(" " if c == UNLIT else char for char, c in row).rstrip()
    return "".join(f"\x1b[38;2;{c[0]};{c[1]};{c[2]}m{char}" if c else char
                   for char, c in row) + "\x1b[m"


def draw(chips: Sequence[Chip], width: int, colour: bool) -> list[str]:
    """Lines for a terminal. Without colour a chain is drawn in hex."""
    rows: list[Row] = []
    for chip in chips:
        rows.append(_text(caption(chip)))
        if isinstance(chip.model, Display):
            rows += _display_rows(chip, chip.model)
        else:
            rows += _chain_rows(chip, width, colour)
    return [_paint(row[:width] if colour else row, colour) for row in rows]
