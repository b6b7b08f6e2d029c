# SPDX-License-Identifier: GPL-2.0
"""Test the built-in fonts of a matrix, and user-defined glyphs."""

import errno
import string

import pytest

from lab import LEDS

HEART = "♥ .#.#. ##### .###. ..#.."


def matrix(lab, rows=8):
    """Plug in a matrix with 16 columns and return it."""
    return lab.display(
        f"matrix {{ gnsemic,columns = <16>; gnsemic,rows = <{rows}>; }};")


def render(panel, text):
    """Show `text` and return the rows of the matrix."""
    panel.write("message", text)
    return tuple(panel.dots())


def definitions(codes, rows=1):
    """Return input for "glyphs" that defines each code point in `codes`.

    Each row of a glyph is the low 16 bits of its code point, so that a test
    can recognise the glyph.
    """
    return "".join(f"U+{code:04X}" + (" " + f"{code % 65536:016b}".replace(
        "0", ".").replace("1", "#")) * rows + "\n" for code in codes)


def load(panel, text):
    """Write `text` to "glyphs" in complete lines, less than a page at once."""
    lines = text.splitlines(keepends=True)
    step = 4000 // len(lines[-1])
    for at in range(0, len(lines), step):
        panel.write("glyphs", "".join(lines[at:at + step]).encode())


@pytest.mark.parametrize("rows", [5, 6, 7, 8])
def test_no_two_characters_look_alike(lab, rows):
    panel = matrix(lab, rows)
    characters = (" " + string.digits + string.ascii_letters
                  + string.punctuation + "°¢£¥₩€₹₽")
    seen = {render(panel, c): c for c in characters}
    assert sorted(seen.values()) == sorted(characters)


@pytest.mark.parametrize("rows", [5, 6])
def test_short_matrix_shows_complete_characters(lab, rows):
    assert render(matrix(lab, rows), "2.0E") == (
        "###...###.####..",
        "..#...#.#.#.....",
        "###...#.#.###...",
        "#.....#.#.#.....",
        "###.#.###.####..",
        "................")[:rows]


def test_descenders_are_raised_on_seven_rows(lab):
    tall = matrix(lab)
    expected = [render(tall, c)[1:] for c in "gpqy,"]
    lab.clear()
    short = matrix(lab, 7)
    assert [render(short, c) for c in "gpqy,"] == expected


def test_no_built_in_font_below_five_rows(lab):
    """A character without a user-defined glyph is a filled rectangle."""
    panel = matrix(lab, 3)
    assert render(panel, "2. E") == ("###.###....###..",) * 3
    panel.write("glyphs", ". . . #")
    assert panel.dots()[0] == "###......###...."


def test_new_glyph_appears_immediately_and_is_centred(lab):
    panel = matrix(lab)
    plain = render(panel, "I♥I")
    panel.write("glyphs", HEART)
    assert [row[:13] for row in panel.dots()] == [
        "###.......###",
        ".#.........#.",
        ".#...#.#...#.",
        ".#..#####..#.",
        ".#...###...#.",
        ".#....#....#.",
        "###.......###",
        "............."]
    # The variation selector U+FE0F must occupy no space.
    assert render(panel, "I♥\ufe0fI")[3] == ".#..#####..#...."
    panel.write("message", "I♥I")
    panel.write("glyphs", "clear")
    assert tuple(panel.dots()) == plain and panel.read("glyphs") == ""


@pytest.mark.parametrize("name, text", [
    ("A", "A"), ("А", "А"), ("e", "é"), ("U+20ac", "€"), ("u+20", " "),
    ("°", "˚"), ("😀", "😀"), ("U+FFFF", "\uffff"), ("❤\ufe0f", "❤"),
    ("à", "à"), (",", ","), (";", ";"), ("#", "#"), (".", "."), ("U", "U")],
    ids=ascii)
def test_user_glyph_overrides_the_built_in_font(lab, name, text):
    panel = matrix(lab, 5)
    panel.write("glyphs", f"\ufeff\r\n {name}\t#.# ##.,..#\r\n".encode())
    assert [row[:4] for row in render(panel, text)] \
        == ["....", "#.#.", "##..", "..#.", "...."]


def test_cyrillic_glyph_does_not_change_the_latin_letter(lab):
    """The Cyrillic "А" (U+0410) normally uses the glyph of the Latin "A"."""
    panel = matrix(lab)
    latin = render(panel, "A")
    panel.write("glyphs", "А #")
    assert tuple(panel.dots()) == latin != render(panel, "А")


def test_each_write_adds_glyphs_and_a_read_returns_all(lab, rng):
    panel = lab.display("matrix { gnsemic,columns = <16>; gnsemic,rows = <8>;"
                        " rotation = <90>; };")
    # These 2048 glyphs are the maximum that the driver accepts.
    codes = sorted(rng.sample(range(0x1F000, 0x20000), 1000)
                   + rng.sample(range(0x1000, 0xD800), 1048))
    load(panel, definitions(rng.sample(codes, len(codes)), 16))
    assert panel.read("glyphs") + "\n" == definitions(codes, 16)
    for code in rng.sample(codes, 20):
        assert render(panel, chr(code)) \
            == (definitions([code]).split()[1][:8],) * 16

    # One more glyph makes the whole write fail, but replacing a glyph works.
    assert panel.error("glyphs", f"U+{codes[0]:X} #\na #") == errno.ENOSPC
    assert panel.read("glyphs") + "\n" == definitions(codes, 16)
    panel.write("glyphs", f"U+{codes[0]:X} #")
    panel.write("glyphs", "clear\na ##")
    assert panel.read("glyphs") == "U+0061 ##"


@pytest.mark.parametrize("line, code", [
    ("b", errno.EINVAL), ("bb #", errno.EINVAL), ("b # ##", errno.EINVAL),
    ("b #x", errno.EINVAL), ("b ff", errno.EINVAL), ("U+ #", errno.EINVAL),
    ("U+D800 #", errno.EINVAL), ("U+110000 #", errno.EINVAL),
    ("U+100000041 #", errno.EINVAL), ("U+0A #", errno.EINVAL),
    ("U+4g #", errno.EINVAL), ("clear all", errno.EINVAL),
    ("\udcff #", errno.EINVAL), ("b " + "#" * 17, errno.ERANGE),
    ("b" + " #" * 9, errno.ERANGE), ("b #\n" * 1024, errno.EMSGSIZE)],
    ids=lambda value: ascii(value)[:16])
def test_one_invalid_line_fails_the_whole_write(lab, line, code):
    panel = matrix(lab)
    panel.write("glyphs", "a ##")
    panel.write("message", "abc")
    panel.calls()
    data = f"clear\nc #\n{line}\n".encode(errors="surrogateescape")
    assert panel.error("glyphs", data) == code
    assert (panel.read("glyphs"), panel.calls()) == ("U+0061 ##", [])


def test_a_wider_glyph_makes_a_text_scroll(lab):
    panel = matrix(lab)
    panel.write("message", "11")
    panel.write("glyphs", "1 #........")
    lab.wait(0.6)
    assert (panel.dots()[3], panel.read("num_chars")) \
        == (".........#......", "1")
    panel.write("glyphs", "clear")
    panel.calls()
    lab.wait(5)
    assert panel.calls() == []


def test_redefining_a_glyph_does_not_stop_the_scrolling(lab):
    """The glyph changes every 160 ms, and a scroll step takes 500 ms.

    If a change restarted the timer, the heart would never scroll out of view.
    """
    panel = matrix(lab)
    panel.write("glyphs", HEART)
    panel.write("message", "♥7777")
    for beat in range(20):
        panel.write("glyphs", "♥ ..#.." if beat % 2 else HEART)
        lab.wait(0.16)
    assert panel.dots()[0] == "###.###.###.###."


def test_defining_a_glyph_keeps_the_bitmap(lab):
    panel = matrix(lab, 1)
    panel.write("bitmap", "f00f")
    panel.write("glyphs", "a #")
    assert panel.read("bitmap") == "f00f"


def test_digits_have_no_glyphs_attribute(lab):
    lab.display()
    assert "glyphs" not in lab.guest.listdir(f"{LEDS}/panel")


@pytest.mark.parametrize("seconds", [1.85, 20], ids=["scrolling", "ended"])
@pytest.mark.parametrize("before, after", [
    ("#" * 16, "#"), ("#" * 16, "#.#"), ("#.#", "#" * 12), ("###", "#.#")])
def test_once_mode_shows_the_end_after_a_glyph_changes(lab, before, after,
                                                       seconds):
    """Changing the width of the last glyph moves the end of the text.

    The final image must be the same as if the glyph had been defined before
    the text was written.
    """
    panel = matrix(lab)
    panel.write("scroll_mode", "once")
    panel.write("scroll_step_ms", 100)
    panel.write("glyphs", f"a {after}")
    panel.write("message", "12345a")
    lab.wait(20)
    end = panel.dots()
    assert any(row.endswith("#") for row in end)

    panel.write("glyphs", f"a {before}")
    panel.write("message", "")
    panel.write("message", "12345a")
    lab.wait(seconds)
    panel.write("glyphs", f"a {after}")
    if panel.read("scroll_passes") == "0":
        lab.wait(20)
    assert (panel.dots(), panel.read("scroll_passes")) == (end, "1")
    panel.calls()
    lab.wait(20)
    assert panel.calls() == []
