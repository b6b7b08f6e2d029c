# SPDX-License-Identifier: GPL-2.0
"""Random display layouts, for checking that numbers are shown correctly.

Digits and Matrix each generate a device-tree node, and can read the number
back from display RAM as a person would read it from the LEDs.
"""

from lab import SHAPES

SEGMENTS = "abcdefg"
NUMERALS = "0123456789"


class Digits:
    """A random line of 7-segment digits, with one grid for each digit.

    Unless `flawless` is set, some digits lack segments or have several
    segments connected to the same bit. Any digit may lack its decimal point.
    """

    def __init__(self, rng, flawless=False):
        self.leds = []
        for _ in range(rng.randint(2, 6)):
            leds = dict(zip(SEGMENTS + ".", rng.sample(range(8), 8)))
            defect = "" if flawless else rng.choice(
                ["", "", "", "", "", "half", "lacks", "ties"])
            for part in {"half": "adefg",
                         "lacks": rng.choice(SEGMENTS)}.get(defect, ""):
                del leds[part]
            if defect == "ties":
                first, *others = rng.choice(["adeg", "bc", "ad"])
                leds.update(dict.fromkeys(others, leds[first]))
            if rng.random() < 0.3:
                del leds["."]
            self.leds.append(leds)
        self.colons = [n for n in range(len(self.leds)) if rng.random() < 0.3]

    def node(self):
        colons = ", ".join(f"<{n} 15 {n}>" for n in self.colons)
        return "digits { %s %s };" % (
            f"gnsemic,colons = {colons};" * bool(colons),
            "".join(f"digit@{n} {{ reg = <{n}>; segments = " + ", ".join(
                f"<{n} {leds[part]}>" if part in leds else "<255 255>"
                for part in SEGMENTS + ".") + "; };"
                for n, leds in enumerate(self.leds)))

    def cells(self, ram):
        """Return the character and punctuation that each digit shows.

        An unrecognised pattern is returned as "?".
        """
        cells = []
        for n, leds in enumerate(self.leds):
            lit = "".join(part for part, bit in leds.items()
                          if ram[n] >> bit & 1)
            cells.append(SHAPES.get(lit.rstrip("."), "?") + "." * ("." in lit)
                         + ":" * (ram[15] >> n & 1))
        return cells

    def read(self, ram):
        """Return the text that the line shows.

        The driver draws "_" for a decimal point that has no LED, so "_" is
        read as ".".
        """
        return "".join(self.cells(ram)).replace("_", ".").strip()


class Matrix:
    """A dot matrix of random size, with one grid for each column."""

    def __init__(self, rng):
        self.rows, self.columns = rng.randint(5, 8), rng.randint(7, 16)
        self.shapes = {}

    def node(self):
        return (f"matrix {{ gnsemic,columns = <{self.columns}>; "
                f"gnsemic,rows = <{self.rows}>; }};")

    def cells(self, ram):
        return list(ram[:self.columns])

    def learn(self, panel):
        """Record the glyph of each character, and check that all differ."""
        for character in NUMERALS + "-.:":
            panel.write("message", character)
            self.shapes[panel.chip.shown.rstrip(b"\0")] = character
        assert len(self.shapes) == 13 and b"" not in self.shapes

    def read(self, ram):
        """Return the text that the matrix shows. Call learn() first."""
        return "".join(self.shapes.get(piece, "?")
                       for piece in ram.split(b"\0") if piece)


def number(rng):
    """Return a random decimal number as text, with the digit 1 favoured."""
    text = "".join(rng.choices(NUMERALS + "1111", k=rng.randint(1, 6)))
    at = rng.randrange(2 * len(text))
    if at < len(text):
        text = f"{text[:at]}.{text[at:]}"
    return rng.choice(["", "", "-"]) + text
