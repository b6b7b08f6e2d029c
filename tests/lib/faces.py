# SPDX-License-Identifier: GPL-2.0
"""Random digits and matrices, and reading numbers off their chips' RAM."""

from lab import SHAPES

SEGMENTS = "abcdefg"
NUMERALS = "0123456789"


class Digits:
    """Each digit is a grid. Some lack parts, or have one LED for several."""

    def __init__(self, rng, whole=False):
        self.leds = []
        for _ in range(rng.randint(2, 6)):
            leds = dict(zip(SEGMENTS + ".", rng.sample(range(8), 8)))
            flaw = "" if whole else rng.choice(
                ["", "", "", "", "", "half", "lacks", "ties"])
            for part in {"half": "adefg",
                         "lacks": rng.choice(SEGMENTS)}.get(flaw, ""):
                del leds[part]
            if flaw == "ties":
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
        """What each digit shows, with its marks. Rubbish is a '?'."""
        cells = []
        for n, leds in enumerate(self.leds):
            lit = "".join(part for part, bit in leds.items()
                          if ram[n] >> bit & 1)
            cells.append(SHAPES.get(lit.rstrip("."), "?") + "." * ("." in lit)
                         + ":" * (ram[15] >> n & 1))
        return cells

    def read(self, ram):
        """A point with no LED is drawn as '_'."""
        return "".join(self.cells(ram)).replace("_", ".").strip()


class Matrix:
    """Each column is a grid."""

    def __init__(self, rng):
        self.rows, self.columns = rng.randint(5, 8), rng.randint(7, 16)
        self.shapes = {}

    def node(self):
        return (f"matrix {{ gnsemic,columns = <{self.columns}>; "
                f"gnsemic,rows = <{self.rows}>; }};")

    def cells(self, ram):
        return list(ram[:self.columns])

    def learn(self, panel):
        """Each character alone must look like no other."""
        for character in NUMERALS + "-.:":
            panel.write("message", character)
            self.shapes[panel.chip.shown.rstrip(b"\0")] = character
        assert len(self.shapes) == 13 and b"" not in self.shapes

    def read(self, ram):
        return "".join(self.shapes.get(piece, "?")
                       for piece in ram.split(b"\0") if piece)


def number(rng):
    text = "".join(rng.choices(NUMERALS + "1111", k=rng.randint(1, 6)))
    at = rng.randrange(2 * len(text))
    if at < len(text):
        text = f"{text[:at]}.{text[at:]}"
    return rng.choice(["", "", "-"]) + text
