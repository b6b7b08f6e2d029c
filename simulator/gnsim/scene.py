# SPDX-License-Identifier: GPL-2.0
"""Draw the LEDs of the simulated devices as text for a terminal.

The functions that choose colours and arrange a chain's pixels are also used
for the PNG output.
"""

import itertools
import math
from collections.abc import Callable, Sequence

from . import panel
from .display import DUTIES, Display
from .rig import Chip
from .tree import Node

Colour = tuple[int, int, int]
Row = list[tuple[str, Colour | None]]

UNLIT = (48, 40, 40)
CAPTION = (170, 170, 170)

# The RGB value for each LED colour. An LED without a specified colour is drawn
# in the orange-red of a typical display.
TINTS = {"": (255, 70, 40), "red": (255, 30, 30), "green": (30, 255, 30),
         "blue": (50, 70, 255), "amber": (255, 170, 0), "ir": (110, 0, 0),
         "yellow": (255, 255, 0), "violet": (150, 70, 255),
         "purple": (190, 40, 255), "orange": (255, 120, 0),
         "pink": (255, 130, 190), "cyan": (0, 255, 255), "lime": (170, 255, 0)}
WHITE = (255, 255, 255)

# Templates for the three kinds of digit. Each character marks the position of
# the part with that name. PARTS translates the capital letters, which are used
# for segments whose names have two characters.
SEVEN = (" aa  ", "f  b:", " gg  ", "e  c:", " dd .")
FOURTEEN = (" aaa  ", "fhijb:", " G H  ", "eklmc:", " ddd .")
SIXTEEN = (" A B  ", "fhijb:", " G H  ", "eklmc:", " C D .")
STROKES = {**dict.fromkeys("adgABCDGH", "━"), **dict.fromkeys("bcefil", "┃"),
           **dict.fromkeys("hm", "╲"), **dict.fromkeys("jk", "╱"),
           ":": "•", ".": "•"}
PARTS = {"A": "a1", "B": "a2", "C": "d1", "D": "d2", "G": "g1", "H": "g2"}

ColourMixer = Callable[[list[panel.Led]], Colour]


def colour_mixer(chip: Chip) -> ColourMixer:
    """Return a function that mixes the colours of the LEDs at one position."""
    assert isinstance(chip.model, Display)
    strength = 0.5 + 0.5 * DUTIES[chip.model.level] / DUTIES[-1]
    ram = chip.shown

    def mix(leds: list[panel.Led]) -> Colour:
        tints = [TINTS.get(name, WHITE)
                 for name in panel.lit_colours(ram, leds)]
        if not tints:
            return UNLIT
        red, green, blue = (round(min(sum(channel), 255) * strength)
                            for channel in zip(*tints))
        return red, green, blue

    return mix


def pixel_colour(chip: Chip, pins: bytes) -> Colour:
    """Return the mixed colour of the LEDs on one GE1604N's four outputs."""
    if not any(pins):
        return UNLIT
    order = chip.node.string("greeled,color-order", "RGBW")
    red, green, blue, white = (pins[order.index(c)] for c in "RGBW")
    return (min(red + white, 255), min(green + white, 255),
            min(blue + white, 255))


def _map_columns(chips: list[int]) -> int:
    """Guess a chain's number of columns from its map, or 0 for a strip.

    A map does not state the width. Choose the width at which consecutive chips
    of the chain are most often neighbours on the panel.
    """
    pixels = {chip: pixel for pixel, chip in enumerate(chips)}
    links = [sorted((pixel, pixels[chip + 1]))
             for chip, pixel in pixels.items() if chip + 1 in pixels]

    def neighbours(columns: int) -> int:
        return sum(b - a == columns or b - a == 1 and b % columns > 0
                   for a, b in links)

    widths = [n for n in range(len(chips), 1, -1) if len(chips) % n == 0]
    best = max(widths, key=neighbours, default=len(chips))
    if best == len(chips):
        # If all rows run in the same direction, the end of one row is not next
        # to the start of the following row. Look instead for a width at which
        # the chip numbers jump only between rows.
        steps = [b - a for a, b in itertools.pairwise(chips)]
        best = next((n for n in widths[::-1] if all(
            (abs(step) == 1) == (at % n > 0)
            for at, step in enumerate(steps, 1))), best)
    return best % len(chips)


def _chain_layout(node: Node) -> tuple[list[int], int]:
    """Return the chip of each pixel, and the panel's width (0 for a strip)."""
    if chips := node.cells("greeled,pixel-map"):
        return chips, _map_columns(chips)
    skip = node.cell("greeled,skip-pixels")
    chips = list(range(skip, skip + node.cell("greeled,chain-length")))
    if "greeled,reversed" in node.props:
        chips.reverse()
    if columns := node.cell("greeled,serpentine"):
        for at in range(columns, len(chips), 2 * columns):
            chips[at:at + columns] = chips[at:at + columns][::-1]
    return chips, columns


def pixel_rows(chip: Chip, wrap_at: int) -> list[list[bytes]]:
    """Return each chip's four levels, in rows as the chips are mounted.

    A strip is wrapped after `wrap_at` chips. Chips that do not belong to a
    pixel come first, in separate rows.
    """
    shown = chip.model.shown
    mounted, columns = _chain_layout(chip.node)
    skipped = sorted(set(range(len(shown) // 4)) - set(mounted))
    return [[shown[4 * n:4 * n + 4] for n in chips[at:at + step]]
            for chips, step in ((skipped, wrap_at),
                                (mounted, columns or wrap_at))
            for at in range(0, len(chips), step)]


def caption(chip: Chip) -> str:
    """Return the title of a device: its label, its chip type and its state."""
    model = chip.model
    if isinstance(model, Display):
        state = f"brightness {model.level + 1}" if model.on else "off"
    else:
        length = chip.node.cell("greeled,chain-length")
        state = f"{length} pixels"
        if skip := len(model.shown) // 4 - length:
            state += f" after {skip} skipped"
    count = f"{len(chip.models)} x " if len(chip.models) > 1 else ""
    return f"{chip.label} ({count}{type(model).__name__}, {state})"


def column_legend(layout: panel.Panel) -> str:
    """Return the name and the columns of each line of a divided matrix."""
    return "  ".join(
        f"{line.name}: columns {line.first_column}-"
        f"{line.first_column + len(line.rows[0]) - 1}"
        for line in layout.lines
        if isinstance(line, panel.Matrix) and line.name)


def _text(text: str, colour: Colour = CAPTION) -> Row:
    return [(char, colour) for char in text]


def _shape(digit: dict[str, list[panel.Led]]) -> list[str]:
    if "a1" in digit:
        return list(SIXTEEN)
    return list(FOURTEEN if "g1" in digit else SEVEN)


def _digit_rows(line: panel.Digits, mix: ColourMixer) -> list[Row]:
    rows: list[Row] = [[] for _ in SEVEN]
    for digit in line.digits:
        shape = _shape(digit)
        if line.upside_down:
            shape[0], shape[4] = shape[0][:-1] + ".", shape[4][:-1] + " "
        for row, marks in zip(rows, shape):
            for mark in marks:
                leds = digit.get(PARTS.get(mark, mark))
                row.append((STROKES[mark], mix(leds)) if leds
                           else (" ", None))
    return rows


def _dots(colours: Sequence[Colour]) -> Row:
    return [cell for colour in colours
            for cell in (("●", colour), (" ", None))]


def _matrix_rows(matrix: panel.Matrix, mix: ColourMixer,
                 width: float) -> list[Row]:
    """Draw a matrix, without spaces between the dots if they would not fit."""
    rows = [_dots([mix(dot) for dot in row]) for row in matrix.rows]
    return [row[::2] if len(row) > width else row for row in rows]


def _display_rows(chip: Chip, width: float) -> list[Row]:
    layout, mix = panel.read(chip.node), colour_mixer(chip)
    rows: list[Row] = []
    for line in layout.modules:
        if isinstance(line, panel.Digits):
            digits = _digit_rows(line, mix)
            digits[2] += _text(f"  {line.name}".rstrip())
            rows += digits
        else:
            rows += _matrix_rows(line, mix, width)
            if legend := column_legend(layout):
                rows.append(_text(legend))
    if layout.icons:
        rows.append([cell for name, leds in layout.icons.items()
                     for cell in _dots([mix(leds)]) + _text(f"{name}  ")])
    return rows


def _chain_rows(chip: Chip, width: int, colour: bool) -> list[Row]:
    if colour:
        return [_dots([pixel_colour(chip, pins) for pins in row])
                for row in pixel_rows(chip, max(width // 2, 1))]
    return [_text(" ".join(pins.hex() for pins in row))
            for row in pixel_rows(chip, max(width // len("rrggbbww "), 1))]


def _paint(row: Row, colour: bool) -> str:
    if not colour:
        return "".join(" " if c == UNLIT else char for char, c in row).rstrip()
    return "".join(f"\x1b[38;2;{c[0]};{c[1]};{c[2]}m{char}" if c else char
                   for char, c in row) + "\x1b[m"


def draw(chips: Sequence[Chip], width: int, colour: bool) -> list[str]:
    """Return the lines of text that show all devices.

    Without `colour`, unlit LEDs are left out and a chain's levels are printed
    in hexadecimal.
    """
    rows: list[Row] = []
    for chip in chips:
        rows.append(_text(caption(chip)))
        if isinstance(chip.model, Display):
            rows += _display_rows(chip, width if colour else math.inf)
        else:
            rows += _chain_rows(chip, width, colour)
    return [_paint(row[:width] if colour else row, colour) for row in rows]
