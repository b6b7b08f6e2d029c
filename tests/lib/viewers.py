# SPDX-License-Identifier: GPL-2.0
"""Simulated users who answer the questions of "gnled identify".

Each class describes a piece of hardware, whose wiring the tool does not know.
Its answer() method receives a question and the state of the chip models. It
works out what a person would see, and returns what that person would type.
"""

import itertools
import os
import re

from gnsim import panel
from gnsim.guest import Op
from lab import SHAPES

# This adds the other letters that identify shows as test patterns.
READABLE = {**SHAPES, "abcefg": "A", "bcefg": "H", "def": "L", "abefg": "P",
            "bcdef": "U"}


def converse(lab, command, answer):
    """Run a command on a terminal, and reply with answer(question).

    Returns the exit status, the questions, and the output after the last one.
    """
    terminal = lab.guest.call(Op.PTY)
    pid = lab.guest.spawn(command, terminal)
    output, questions, status = "", [], None
    while status is None:
        status = lab.guest.wait(pid, 0.05)
        try:
            while data := lab.guest.fetch(terminal):
                output += data.decode()
        except OSError:
            pass
        if output.endswith("] "):
            assert "not a valid answer" not in output, questions[-1]
            lab.rig.update()
            questions.append(output.splitlines()[-1])
            lab.guest.call(Op.WRITE, terminal,
                           data=os.fsencode(answer(questions[-1]) + "\n"))
            output = ""
    lab.guest.call(Op.CLOSE, terminal)
    lab.rig.update()
    return status, questions, output.replace("\r\n", "\n")


def yes_or_no(condition):
    return "Yes" if condition else "n"


class DigitPanel:
    """Lines of 7-segment digits and icons, given as a gnsim.panel.Panel."""

    def __init__(self, wiring):
        self.wiring = wiring

    def picture(self, ram):
        """Return the lit parts of each digit, and the lit icons."""
        return ([parts for line in self.wiring.lines
                 for parts in line.lit(ram)],
                [name for name, leds in self.wiring.icons.items()
                 if panel.any_lit(ram, leds)])

    def answer(self, question, ram):
        lit, named = self.picture(ram)
        shapes = ["".join(sorted(parts - {".", ":"})) for parts in lit]
        if "What kind" in question:
            return "d"
        if "same shape" in question:
            return yes_or_no(len(set(shapes)) == 1 and 0 < len(shapes[0]) < 7)
        if "on every digit" in question:
            common = "".join(set.intersection(*lit)).replace(".", "p")
            return common if len(common) == 1 else ""
        if "from the left" in question:
            text = " ".join(READABLE.get(shape, "?") for shape in shapes)
            return "?" if "?" in text else text
        if "anything lit" in question:
            return yes_or_no(any(lit) or named)
        assert "What is lit" in question
        return "".join([*named, *(f"{n + 1}{part}".replace(".", "p")
                                  for n, parts in enumerate(lit)
                                  for part in parts)])


def as_ranges(numbers):
    """Return sorted numbers as a person would type them, such as "1-4, 7"."""
    runs = [[n for _, n in run] for _, run in itertools.groupby(
        enumerate(sorted(numbers)), lambda pair: pair[1] - pair[0])]
    return ", ".join(f"{run[0]}-{run[-1]}" if run[1:] else str(run[0])
                     for run in runs)


class DotMatrix:
    """A dot matrix made of tiles, each of which one chip drives.

    `leds[y][x]` is the LED of a tile's dot in the first colour, numbered as
    8 * grid + segment. `tiles` lists the rows of tiles, each as a list of
    chips. `colours` maps each colour to its offset in grids, and `icons` maps
    each icon to its LED.
    """

    def __init__(self, leds, tiles=((0,),), colours=None, icons=None):
        self.leds, self.tiles = leds, tiles
        self.colours, self.icons = colours or {"red": 0}, icons or {}
        self.width, self.height = len(leds[0]), len(leds)

    def tile(self, ram, chip):
        """Return the set of lit colours for each dot of a chip's tile."""
        return [[{colour for colour, offset in self.colours.items()
                  if ram[16 * chip + led // 8 + offset] >> led % 8 & 1}
                 for led in row] for row in self.leds]

    def picture(self, ram):
        """Return the rows of the whole matrix, with "#" for a lit dot."""
        return ["".join(".#"[bool(dot)] for chip in chips
                        for dot in self.tile(ram, chip)[y])
                for chips in self.tiles for y in range(self.height)]

    def lit_icons(self, ram):
        return [name for name, led in self.icons.items()
                if ram[led // 8] >> led % 8 & 1]

    def dots(self, ram, chip=0):
        """Return (column, row) for each lit dot of a tile, counted from 1."""
        return {(x, y) for y, row in enumerate(self.tile(ram, chip), 1)
                for x, dot in enumerate(row, 1) if dot}

    def rows_or_columns(self, dots):
        columns, rows = ({dot[n] for dot in dots} for n in (0, 1))
        if len(dots) in (0, self.width * self.height):
            return "all" if dots else "none"
        if len(dots) == len(rows) * self.width:
            return "Rows " + as_ranges(rows)
        if len(dots) == len(columns) * self.height:
            return "c" + as_ranges(columns)
        return "?"

    def shows_diagonals(self, dots):
        """Tell whether the dots are whole diagonals, with the first one."""
        starts = {x - y for x, y in dots}
        return 0 in starts and dots == {
            (x, y) for x in range(1, self.width + 1)
            for y in range(1, self.height + 1) if x - y in starts}

    def answer(self, question, ram):
        dots, tile = self.dots(ram), self.tile(ram, 0)
        if "What kind" in question:
            return "m" if len(self.colours) == 1 else str(len(self.colours))
        if "anything lit" in question:
            return yes_or_no("#" in "".join(self.picture(ram))
                             or self.lit_icons(ram))
        if "in each tile" in question:
            return " / ".join(" ".join(
                str(len(self.dots(ram, chip)) or "") for chip in chips)
                for chips in self.tiles)
        if "wide and high" in question:
            return "{} x {}".format(*max(dots)) if dots else ""
        if "rows or columns" in question:
            return self.rows_or_columns(dots)
        if "same colour" in question:
            return yes_or_no(all(len(dot) == 1 and dot == tile[0][0]
                                 for row in tile for dot in row))
        if count := re.search(r"first (\d) dots", question):
            first = tile[0][:int(count[1])]
            if len(dots) != len(first) or set(map(len, first)) != {1}:
                return "?"
            return ", ".join(dot.pop() for dot in first)
        if "diagonal" in question:
            return yes_or_no(all(self.shows_diagonals(self.dots(ram, chip))
                                 for chips in self.tiles for chip in chips))
        if "Which dot" in question:
            return "".join(f"{x},{y}" for x, y in dots)
        assert "What is lit" in question
        return "".join(self.lit_icons(ram))


class Strip:
    """A chain of `chips` chips. `order` is the colour on each output."""

    def __init__(self, chips, order):
        self.chips, self.order = chips, order

    def picture(self, levels):
        """Return the letters of the lit colours of each chip."""
        return ["".join(sorted(
            colour for colour, level in zip(self.order, levels[4 * n:])
            if level)) for n in range(self.chips)]

    def answer(self, question, levels):
        lit = set(self.picture(levels)) - {""}
        if "anything lit" in question:
            return yes_or_no(lit)
        assert "Which colour" in question
        return lit.pop() if len(lit) == 1 else "?"
