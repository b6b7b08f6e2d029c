# SPDX-License-Identifier: GPL-2.0
"""Test "gnled font" with font files, on a running kernel."""

import gzip
import random
import re
from pathlib import Path

import pytest

import fonts
from gnsim.host import ROOT, need, run
from lab import LEDS, digits, display_node, icons

CONSOLE = Path("/usr/share/consolefonts")
X11 = Path("/usr/share/fonts/X11/misc")
HEART = {0x2665: [".#.#.", "#####", ".###.", "..#.."]}


def matrix_node(rows=8, body="", **more):
    return display_node(f"""matrix {{ gnsemic,columns = <16>;
        gnsemic,rows = <{rows}>; }}; {body}""", **more)


@pytest.fixture
def gnled(shell, lab):
    return lambda arguments: lab.run(f"{shell} {ROOT}/tools/gnled {arguments}")


@pytest.fixture
def load(lab, gnled):
    """A function that writes a font file and runs "gnled font" on it."""
    def load(data, label=""):
        lab.put("/run/a font", data)
        return gnled(f"font '/run/a font' {label}")
    return load


@pytest.fixture(scope="module")
def debian_font(tmp_path_factory):
    """A function that returns the contents of one of Debian's fonts.

    A name with a hyphen is a console font in PSF format. Any other name is an
    X11 font, which is converted to BDF.
    """
    need("console-setup-linux", "xfonts-base", "pcf2bdf")

    def font(name):
        if "-" in name:
            return (CONSOLE / f"{name}.psf.gz").read_bytes()
        file = tmp_path_factory.mktemp("font") / "font.bdf"
        run(["pcf2bdf", "-o", file, X11 / f"{name}.pcf.gz"])
        return file.read_bytes()
    return font


def glyphs(matrix):
    """Return the rows of each loaded glyph, by code point."""
    return {int(name[2:], 16): rows for name, *rows in
            map(str.split, matrix.read("glyphs").splitlines())}


def render(matrix, text):
    """Show the text, and return the rows without their trailing dark dots."""
    matrix.write("message", text)
    return " ".join(row.rstrip(".") or "." for row in matrix.dots())


@pytest.mark.parametrize("name, text, dots", [
    ("CyrSlav-VGA8", "Ж", "##.#.## ##.#.## .##### ...# .##### ##.#.## "
     "##.#.## ."),
    ("Greek-VGA8", "Τ", "###### ###### #.##.# ..## ..## ..## .#### ."),
    ("5x8", "Ω", ". .### #...# #...# #...# .#.# ##.## ."),
    ("5x7", "Жg", "#.#.# #.#.# .###...### .###..#..# #.#.#..## #.#.#.# "
     ".......### ."),
    ("4x6", "Жg", ". #.# ###..## .#..#.# ###..## #.#...# ....## .")])
def test_debian_fonts_load_and_render_correctly(lab, load, debian_font, name,
                                                text, dots):
    matrix = lab.plug_one(matrix_node())
    assert load(debian_font(name)) == (0, "")
    assert render(matrix, text) == dots
    assert set(range(32, 127)) <= glyphs(matrix).keys()


def random_font(rng, max_width, last_code):
    """Return a random font with empty rows above and below its glyphs.

    A cell may be taller than the matrix, so the tool has to trim those rows.
    """
    width, height = rng.randint(1, max_width), rng.randint(1, 8)
    above, below = rng.randint(0, 6), rng.randint(0, 6)

    def cell():
        dots = rng.choices("#.", (1, rng.choice((1, 9))), k=width * height)
        dots[rng.randrange(len(dots))] = "#"
        return ["." * width] * above + re.findall(
            "." * width, "".join(dots)) + ["." * width] * below

    codes = [rng.randrange(*rng.choice((
        (33, 126), (160, 0x800), (0x800, 0xd800), (0xe000, last_code))))
        for _ in range(rng.randint(1, 200))]
    return {code: cell() for code in codes}


def windows_bdf(font):
    """Return a BDF file with a byte-order mark and CRLF line endings."""
    return b"\xef\xbb\xbf" + fonts.bdf(font).replace(b"\n", b"\r\n")


def test_every_format_gives_the_same_glyphs(lab, load, seed, rounds):
    rng = random.Random(seed)
    matrix = lab.plug_one(matrix_node())
    formats = ((fonts.psf1, 8, 0xfffe), (fonts.psf2, 16, 0x110000),
               (fonts.bdf, 16, 0x110000), (windows_bdf, 16, 0x110000))
    for n in rounds(2 * len(formats)):
        write, max_width, last_code = formats[n % len(formats)]
        font = random_font(rng, max_width, last_code)
        data = rng.choice((bytes, gzip.compress))(write(font))
        assert load(data) == (0, "")
        assert glyphs(matrix) == fonts.trimmed(font)

        status, output = load(data[:rng.randrange(20, len(data) - 3)])
        assert status == 1 and "is truncated" in output
        assert glyphs(matrix) == fonts.trimmed(font)


def test_an_error_names_the_cause_and_keeps_the_old_font(lab, gnled, load,
                                                         debian_font):
    tall, low = lab.plug(matrix_node() + matrix_node(6, label="low", pin=4))
    heart = fonts.bdf(HEART)
    assert load(heart) == (0, "")
    for data, cause in (
            (debian_font("5x7"), "too tall: it needs 7 rows, and low has 6"),
            (debian_font("Lat2-Terminus32x16"), "too tall"),
            (fonts.bdf({65: ["#" * 17]}), "too wide: U+0041"),
            (fonts.bdf({65: ["."]}), "no characters"),
            (heart.replace(b"f8\n", b""), "invalid: line 16 "),
            (heart.replace(b"f8\n", b"g8\n"), "invalid: line 14 "),
            (fonts.psf2(HEART).replace(b"\xe2", b"\x82"), "not UTF-8"),
            (fonts.psf2(HEART)[:20] + bytes(20), "header"),
            ((X11 / "5x7.pcf.gz").read_bytes(), "pcf2bdf"),
            (b"", "is not a font"),
            (b"Dear Sir,\n", "not a BDF, PSF or 7-segment"),
            (Path("/bin/sh").read_bytes(), "not a BDF, PSF or 7-segment"),
            (b"A abc\n", "with 7-segment digits")):
        status, output = load(data)
        assert status == 1 and cause in output and output.count("\n") == 1
    for file, cause in (("/absent", "there is no font"),
                        ("/run", "cannot read"), ("/dev/zero", "too large")):
        assert cause in gnled(f"font {file}")[1]
    assert glyphs(tall) == glyphs(low) == HEART

    assert load(debian_font("5x7"), "panel") == (0, "")
    assert len(glyphs(tall)) > 1024 and glyphs(low) == HEART


def test_omitted_characters_are_reported(lab, load):
    matrix = lab.plug_one(matrix_node())
    dot = dict.fromkeys(range(256), ["#"])
    for data in (fonts.psf2(dot, table=False), fonts.bdf(dot, "KOI8-R")):
        status, output = load(data)
        assert status == 0 and "only its ASCII" in output
        assert list(glyphs(matrix)) == list(range(32, 127))

    status, output = load(fonts.bdf(dict.fromkeys(range(3255, 255, -1), "#")))
    assert status == 0 and "2048 of the font's 3000" in output
    assert list(glyphs(matrix)) == list(range(256, 256 + 2048))


def test_empty_glyphs_are_dropped_except_for_a_narrow_space(lab, load):
    matrix = lab.plug_one(matrix_node())
    empty = ["........"]
    assert load(fonts.psf2({32: empty, 49: empty, 50: ["#......."]}))[0] == 0
    assert glyphs(matrix) == {32: ["..."], 50: ["#"]}


def test_loading_a_large_font_starts_few_processes(lab, load, debian_font):
    def process_count():
        return int(re.search(rb"processes (\d+)",
                             lab.guest.read("/proc/stat"))[1])

    many = icons(**{f"i{n}": f"<{n // 8} {n % 8}>" for n in range(30)})
    matrix, _ = lab.plug(matrix_node() + display_node(
        digits(1, first=8) + many, label="icons", pin=4))
    before = process_count()
    assert load(gzip.compress(debian_font("5x7"))) == (0, "")
    # The count must not grow with the number of glyphs or of icons.
    assert 10 < process_count() - before < 100 and len(glyphs(matrix)) > 1024


def test_a_7_segment_font_file_is_checked_and_loaded(lab, gnled, load):
    def font():
        return lab.guest.read(f"{LEDS}/panel/map_seg7")

    panel = lab.display(digits(4))
    text = "# Mine\n\n  7  abcf # with a hook\nA ADG\nb\nB gg\n"
    windows = "\ufeff" + text.replace("\n", "\r\n")
    for data in (text.encode(), windows.encode(), windows.encode("utf-16-le"),
                 gzip.compress(text.encode())):
        assert gnled("font kernel") == load(data) == (0, "")
        assert [font()[code] for code in b"7AaBbC"] \
            == [0x27, 0x49, 0x49, 0x40, 0, 0]
    panel.write("message", "-120")
    assert panel.text() == "-120"

    loaded = font()
    for line in ("B abch", "AB abc", "B a b", "Ж abc"):
        status, output = load(f"A a\n{line}\n".encode())
        assert status == 1 and "invalid: line 2 " in output
    assert "with a matrix" in load(fonts.bdf(HEART))[1] and font() == loaded


def test_font_kernel_resets_both_matrices_and_digits(lab, gnled, load):
    """In the kernel's 7-segment font, "GOOD" looks the same as "9000"."""
    matrix, panel = lab.plug(matrix_node(label="dots", pin=4)
                             + display_node(digits(4)))
    before = render(matrix, "A")
    panel.write("message", "GOOD")
    assert load(fonts.bdf({65: ["#"]})) == gnled("font legible") == (0, "")
    assert render(matrix, "A") != before and panel.text() != "9000"
    assert gnled("font kernel") == (0, "")
    assert render(matrix, "A") == before and panel.text() == "9000"


def test_save_keeps_the_glyphs(lab, gnled, load, debian_font, etc):
    matrix = lab.plug_one(matrix_node())
    assert gnled("save")[0] == 0 and load(debian_font("4x6")) == (0, "")
    assert gnled("restore") == (0, "") and glyphs(matrix) == {}

    assert load(debian_font("4x6")) == (0, "") and gnled("save")[0] == 0
    font = glyphs(matrix)
    matrix.unbind()
    matrix.bind()
    assert gnled("restore") == (0, "") and glyphs(matrix) == font


def test_restore_accepts_glyphs_that_were_written_by_hand(lab, gnled, etc):
    matrix = lab.plug_one(matrix_node())
    lab.sh("mkdir /etc/gnled")
    lab.put("/etc/gnled/panel.conf", """Glyphs = CLEAR # first
        # glyphs=C # #
        glyphs = A # . # # two dots\r
        GLYPHS = # .# #. #note
        glyphs=u+20ac ## ##
        glyphs== ## ..
        glyphs=" #.# #.#
        glyphs=Ж #.#.#""".encode())
    assert gnled("restore") == (0, "")
    assert glyphs(matrix) == {
        65: ["#", ".", "#"], 35: [".#", "#."], 0x20ac: ["##", "##"],
        61: ["##", ".."], 34: ["#.#", "#.#"], 0x416: ["#.#.#"]}


def test_a_font_is_loaded_into_one_line_or_all_lines(lab, load, gnled):
    def loaded():
        return [sign.read(f"::{name}/glyphs").split()[:1]
                for name in ("clock", "news")]

    sign = lab.board("clock-ticker")
    assert load(fonts.bdf(HEART), "sign::news") == (0, "")
    assert loaded() == [[], ["U+2665"]]
    assert load(fonts.bdf({0x2660: ["###"]}), "sign") == (0, "")
    assert loaded() == [["U+2660"], ["U+2660"]]
    sign.write("::news/message", "♠")
    assert [sum(map(sum, sign.lit(line))) for line in (0, 1)] == [0, 3]

    assert "too tall" in load(fonts.bdf({65: ["#"] * 9}), "sign")[1]
    assert gnled("font kernel sign::clock") == (0, "")
    assert loaded() == [[], ["U+2660"]]
    assert gnled("font kernel sign") == (0, "") and loaded() == [[], []]
