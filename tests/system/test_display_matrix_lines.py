# SPDX-License-Identifier: GPL-2.0
"""Test a matrix that is divided by columns into named text lines."""

import errno
import re

import pytest

from lab import LEDS, digits, display_node, icons, panel_node


def line(name, first, count, more=""):
    return (f"line-{name} {{ gnsemic,first-column = <{first}>; "
            f"gnsemic,num-columns = <{count}>; {more} }};")


def matrix(body="", columns=16, rows=8):
    return (f"matrix {{ gnsemic,columns = <{columns}>; "
            f"gnsemic,rows = <{rows}>; {body} }};")


def test_clock_and_ticker_board(lab):
    """The ticker must not disturb the clock, or the dark column after it."""
    sign = lab.board("clock-ticker")
    sign.write("::news/scroll_step_ms", 50)
    sign.write("fields", "clock=12:34\tnews=The news of the day")
    seen = []
    for _ in range(10):
        seen.append(sign.chip.shown)
        lab.wait(0.1)
    assert len({ram[:18] for ram in seen}) == 1
    assert seen[0][16] and not seen[0][17]
    assert len({ram[18:] for ram in seen}) == 10


def test_each_line_has_the_attributes_of_a_matrix(lab):
    whole, divided = lab.plug(
        display_node(matrix(), label="whole")
        + display_node(matrix(line("a", 0, 5) + line("b", 6, 10)), pin=4))

    def attributes(name):
        return set(lab.guest.listdir(f"{LEDS}/{name}"))

    assert attributes("panel::a") == attributes("panel::b")
    assert attributes("panel") | attributes("panel::a") == attributes("whole")
    assert not attributes("panel") & {"message", "bitmap", "glyphs", "blink"}
    assert [divided.read(f"::b/{name}") for name in (
        "num_columns", "num_rows", "num_chars")] == ["10", "8", "2"]
    assert divided.error("fields", "message=1") == errno.ENOENT


def test_lines_show_the_same_dots_as_an_undivided_matrix(lab, rng, rounds):
    """Draw on random lines, and draw the combined bitmap on a reference.

    Both matrices have the same random size, wiring, rotation and colours.
    """
    for _ in rounds(12):
        chips, colour = rng.choice([1, 2, 3]), rng.choice(["red", "green"])
        columns, rows = rng.randint(2, 8), rng.randint(2, 8)
        body = (f"rotation = <{90 * rng.randrange(4)}>; "
                "gnsemic,colors = <1 0>, <2 8>;" + "".join(
                    f"gnsemic,{flag};" * rng.randrange(2)
                    for flag in ("swap-xy", "mirror-x", "mirror-y")))
        reference = lab.plug_one(panel_node(matrix(body, columns, rows),
                                            data=chips))
        width, height = (int(reference.read(f"num_{name}"))
                         for name in ("columns", "rows"))
        start, middle, end = sorted(rng.sample(range(width + 1), 3))
        bitmap = ["".join(rng.choice(".#") if start <= x < end else "."
                          for x in range(width)) for _ in range(height)]
        reference.write("colors", colour)
        reference.write("bitmap", " ".join(bitmap))
        expected = reference.ram()
        lab.clear()

        spans = {"b": (middle, end), "a": (start, middle)}
        body += "".join(line(name, first, last - first)
                        for name, (first, last) in spans.items())
        panel = lab.plug_one(panel_node(matrix(body, columns, rows),
                                        data=chips))
        for name, (first, last) in spans.items():
            panel.write(f"::{name}/colors", colour)
            panel.write(f"::{name}/bitmap",
                        " ".join(row[first:last] for row in bitmap))
        assert panel.ram() == expected, body
        lab.clear()


def test_each_line_has_its_own_glyphs_colours_and_visibility(lab):
    panel = lab.display(matrix("gnsemic,colors = <1 0>, <2 8>;"
                               + line("a", 0, 4) + line("b", 4, 4), 8, 2))
    panel.write("::a/glyphs", "x ## ..")
    panel.write("::b/glyphs", "x # #")
    panel.write("::b/colors", "green")
    panel.write("::b/align", "right")
    panel.write("fields", "a=x\tb=x")
    assert panel.ram() == "01 01" + " 00" * 13 + " 03"
    panel.set("::a/brightness", 0)
    assert panel.ram() == "00 " * 15 + "03"


def test_each_line_has_its_own_default_message(lab):
    panel = lab.display(matrix(
        line("a", 0, 8) + line("b", 8, 8, 'gnsemic,default-message = "1";')))
    assert panel.fields() == {"a": "", "b": "1"}
    assert any(panel.chip.shown[8:]) and not any(panel.chip.shown[:8])


def test_matrix_lines_combine_with_digits_and_icons(lab):
    panel = lab.display(matrix(line("a", 0, 4) + line("b", 4, 4), 8, 5)
                        + digits(1, name="digits-c", first=8)
                        + icons(bell="<0 7>"))
    panel.write("fields", "b=-\tc=1\tbell=1")
    assert panel.ram(9) == "80 00 00 00 04 04 04 00 06"


@pytest.mark.parametrize("body, node, reason", [
    (line("a", 0, 9) + line("b", 8, 8), "line-[ab]", "must not overlap"),
    (line("a", 4, 2) + line("b", 0, 16), "line-[ab]", "must not overlap"),
    (line("a", 8, 9), "line-a", "num-columns must be one number from 1 to 8"),
    (line("a", 16, 1), "line-a", "first-column must be one number from 0 to"),
    (line("a", 1, 2**32 - 1), "line-a", "num-columns"),
    ("rotation = <90>;" + line("a", 0, 9), "line-a", "from 1 to 8"),
    ("news { };", "news", "must be called line-NAME")],
    ids=lambda value: value[-24:])
def test_an_invalid_line_fails_the_probe(lab, body, node, reason):
    assert re.search(f": {node}: .*{reason}",
                     lab.refusal(display_node(matrix(body))))
