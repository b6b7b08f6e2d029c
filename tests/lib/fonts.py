# SPDX-License-Identifier: GPL-2.0
"""Generate BDF and PSF font files for the tests of "gnled font".

A font is a dict that maps code points to bitmaps of equal size, including
their margins. A cell is a list of rows, and a row is a string of "#" (lit) and
"." (dark).
"""

import struct


def row_bytes(row):
    size = (len(row) + 7) // 8
    bits = row.translate(str.maketrans("#.", "10")).ljust(8 * size, "0")
    return int(bits or "0", 2).to_bytes(size, "big")


def lit_span(lines):
    """Return the slice of these rows or columns without its unlit margins."""
    lit = [n for n, line in enumerate(lines) if "#" in line]
    return slice(lit[0], lit[-1] + 1) if lit else slice(0, 0)


def bdf(font, charset="ISO10646-1"):
    """Return a BDF file with a tight bounding box for each glyph."""
    registry, encoding = charset.split("-")
    lines = ["STARTFONT 2.1", "COMMENT ENDFONT", "STARTPROPERTIES 2",
             f'CHARSET_REGISTRY "{registry}"',
             f'CHARSET_ENCODING "{encoding}"', "ENDPROPERTIES",
             f"CHARS {len(font)}"]
    for code, cell in font.items():
        ys, xs = lit_span(cell), lit_span(zip(*cell))
        lines += [f"STARTCHAR c{code}", f"ENCODING {code}",
                  f"DWIDTH {len(cell[0])} 0",
                  f"BBX {xs.stop - xs.start} {ys.stop - ys.start} {xs.start} "
                  f"{len(cell) - ys.stop - 2}", "BITMAP",
                  *(row_bytes(row[xs]).hex() for row in cell[ys]), "ENDCHAR"]
    return "\n".join([*lines, "ENDFONT\n"]).encode()


def bitmaps(font):
    return b"".join(row_bytes(row) for cell in font.values() for row in cell)


def psf1(font):
    """Return a PSF1 file, padded to 512 glyphs.

    The Unicode table also maps each glyph to a combining sequence that starts
    with "~".
    """
    height, spare = len(next(iter(font.values()))), 512 - len(font)
    return (bytes((0x36, 4, 5, height)) + bitmaps(font) + bytes(spare * height)
            + b"".join(struct.pack("<5H", code, 0xfffe, 126, 0x301, 0xffff)
                       for code in font) + b"\xff\xff" * spare)


def psf2(font, table=True):
    """Return a PSF2 file with a longer header than usual, which is valid."""
    cell = next(iter(font.values()))
    return (struct.pack("<9I", 0x864ab572, 0, 36, table, len(font),
                        len(bitmaps(font)) // len(font), len(cell),
                        len(cell[0]), 0) + bitmaps(font)
            + b"".join(chr(code).encode() + b"\xfe~\xcc\x81\xff"
                       for code in font if table))


def trimmed(font):
    """Return the glyphs that a matrix should receive for this font.

    Empty margins are removed. The font must not contain an empty glyph.
    """
    ys = lit_span(map("".join, zip(*font.values())))
    return {code: [row[lit_span(zip(*cell))] for row in cell[ys]]
            for code, cell in font.items()}
