# SPDX-License-Identifier: GPL-2.0
"""Draw the LEDs of the simulated devices as a PNG file, for --png."""

from collections.abc import Sequence
from pathlib import Path

from PIL import Image, ImageDraw

from . import panel
from .display import Display
from .rig import Chip
from .scene import (CAPTION, Colour, ColourMixer, caption, colour_mixer,
                    column_legend, pixel_colour, pixel_rows)

# Sizes in image pixels. PITCH is the distance from one digit to the next, and
# DOT is the distance from one round LED to the next.
WIDTH, MARGIN, PITCH, DOT = 860, 20, 51, 26
# For antialiasing, shapes are drawn this many times larger and scaled down.
SCALE = 3
BACKGROUND = (18, 16, 16)

# The end points (x1, y1, x2, y2) of each segment, in a digit that is 30 pixels
# wide and 56 pixels high.
SEGMENTS = {
    "a": (4, 0, 26, 0), "b": (30, 4, 30, 24), "c": (30, 32, 30, 52),
    "d": (4, 56, 26, 56), "e": (0, 32, 0, 52), "f": (0, 4, 0, 24),
    "g": (4, 28, 26, 28), "g1": (4, 28, 13, 28), "g2": (17, 28, 26, 28),
    "a1": (4, 0, 13, 0), "a2": (17, 0, 26, 0),
    "d1": (4, 56, 13, 56), "d2": (17, 56, 26, 56),
    "h": (6, 6, 11, 22), "i": (15, 5, 15, 23), "j": (24, 6, 19, 22),
    "k": (11, 34, 6, 50), "l": (15, 33, 15, 51), "m": (19, 34, 24, 50),
}


class Canvas:
    """A list of shapes, laid out from top to bottom.

    Nothing is drawn until render(), because the size of the image is known
    only after the last shape has been added.
    """

    def __init__(self) -> None:
        self.y = MARGIN
        self.lines: list[tuple[list[int], Colour]] = []
        self.dots: list[tuple[int, int, int, Colour]] = []
        self.texts: list[tuple[int, int, str]] = []

    def dot_rows(self, rows: Sequence[Sequence[Colour]]) -> None:
        for row in rows:
            self.dots += [(MARGIN + DOT * n + 10, self.y + 10, 10, colour)
                          for n, colour in enumerate(row)]
            self.y += DOT

    def digits(self, line: panel.Digits, mix: ColourMixer) -> None:
        marks = {".": [0 if line.upside_down else 56], ":": [16, 40]}
        x = MARGIN + 3
        for digit in line.digits:
            for part in filter(digit.get, digit):
                colour = mix(digit[part])
                if part in marks:
                    self.dots += [(x + 40, self.y + y, 3, colour)
                                  for y in marks[part]]
                else:
                    self.lines.append(([a + b for a, b in zip(
                        SEGMENTS[part], (x, self.y) * 2)], colour))
            x += PITCH
        self.texts.append((x, self.y + 22, line.name))
        self.y += 76

    def display(self, chip: Chip) -> None:
        layout, mix = panel.read(chip.node), colour_mixer(chip)
        for line in layout.modules:
            if isinstance(line, panel.Digits):
                self.digits(line, mix)
            else:
                self.dot_rows([[mix(dot) for dot in row]
                               for row in line.rows])
                if legend := column_legend(layout):
                    self.texts.append((MARGIN, self.y, legend))
                    self.y += DOT
        for n, (name, leds) in enumerate(layout.icons.items()):
            x, y = MARGIN + n % 8 * 100, self.y + n // 8 * DOT
            self.dots.append((x + 5, y + 5, 5, mix(leds)))
            self.texts.append((x + 16, y, name))
        self.y += (len(layout.icons) + 7) // 8 * DOT

    def render(self) -> Image.Image:
        right = MARGIN + max([dot[0] for dot in self.dots]
                             + [text[0] for text in self.texts])
        size = max(WIDTH, right), self.y + MARGIN // 2
        image = Image.new("RGB", (size[0] * SCALE, size[1] * SCALE),
                          BACKGROUND)
        pen = ImageDraw.Draw(image)
        for ends, colour in self.lines:
            pen.line([n * SCALE for n in ends], colour, 5 * SCALE)
        for x, y, r, colour in self.dots:
            pen.ellipse([n * SCALE for n in (x - r, y - r, x + r, y + r)],
                        colour)
        image = image.reduce(SCALE)
        for x, y, text in self.texts:
            ImageDraw.Draw(image).text((x, y), text.encode(
                "latin-1", "replace").decode("latin-1"), CAPTION)
        return image


def save(chips: Sequence[Chip], path: Path) -> None:
    """Write a PNG file that shows each device below its caption."""
    canvas = Canvas()
    for chip in chips:
        canvas.texts.append((MARGIN, canvas.y, caption(chip)))
        canvas.y += 24
        if isinstance(chip.model, Display):
            canvas.display(chip)
        else:
            rows = pixel_rows(chip, (WIDTH - MARGIN) // DOT)
            canvas.dot_rows([[pixel_colour(chip, pins) for pins in row]
                            for row in rows])
        canvas.y += 8
    canvas.render().save(path, "PNG", optimize=True)
