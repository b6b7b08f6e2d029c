# SPDX-License-Identifier: GPL-2.0
"""Test the three text layout rules, partly on random boards and texts.

Documentation/text.md describes the rules:

1. A number is either shown correctly or visibly not shown.
2. Text of the same shape keeps its position.
3. Writing an attribute's current value changes nothing.
"""

import pytest

from display_layouts import NUMERALS, Digits, Matrix, number
from lab import digits, display_node, icons, panel_node

ALIGNS = ["left", "right", "center"]
COLON = "gnsemic,colons = <1 15 0>;"
# The number of random boards for a test, except during "make soak".
BOARDS = 12


def sample_ram(lab, panel, steps):
    """Return the display RAM in the middle of each 100 ms scroll step."""
    lab.wait(0.05)
    seen = []
    for _ in range(steps):
        seen.append(panel.chip.shown)
        lab.wait(0.11)
    return seen


def read_scrolling(layout, ram):
    """Return the characters of a scrolling number that are in view.

    A leading point occupies an otherwise blank digit, which is not a space. A
    blank digit before a point that is drawn as "_" is a space.
    """
    return "".join("." if cell in (" .", "_") else cell
                   for cell in layout.cells(ram)).strip()


def test_a_space_precedes_a_wrapped_leading_point_without_an_led(lab):
    panel = lab.display(digits(4, "gnsemic,segment-order = <0 1 2 3 4 5 6>;"))
    panel.write("message", ".1282")
    assert lab.sample_steps(panel.text, 6) == [
        "_128", "1282", "282 ", "82 _", "2 _1", " _12"]


def test_digits_never_show_a_wrong_number(lab, rng, rounds):
    """Rule 1: a number is shown correctly, scrolls, or becomes dashes.

    Dashes are allowed only in "never" mode, or if no digit has seven separate
    segments.
    """
    outcomes = set()
    for _ in rounds(BOARDS):
        layout = Digits(rng)
        panel = lab.display(layout.node())
        panel.write("scroll_step_ms", 100)
        for _ in range(12):
            text, mode = number(rng), rng.choice(["wrap", "never"])
            panel.write("message", "")
            panel.write("align", rng.choice(ALIGNS))
            panel.write("scroll_mode", mode)
            panel.write("message", text)
            samples = sample_ram(lab, panel, 9)
            seen = list(map(layout.read, samples))
            case = layout.leds, text, mode, seen
            if set(seen) == {text}:
                outcomes.add("right")
            elif len(set(seen)) == 1 and not set(seen[0]) - set("- "):
                outcomes.add("dashes")
                assert mode == "never" or all(
                    len(set(leds.values()) - {leds.get(".")}) < 7
                    for leds in layout.leds), case
            else:
                outcomes.add("scrolls")
                parts = [read_scrolling(layout, ram) for ram in samples]
                assert mode == "wrap", case
                assert all(part in f"{text} " * 9 for part in parts), case
                assert set("".join(parts)) - {" "} == set(text), case
                assert panel.read("scroll_passes") != "0", case
        lab.clear()
    assert outcomes == {"right", "dashes", "scrolls"}


def test_a_matrix_never_shows_a_wrong_number(lab, rng, rounds):
    """Rule 1: in "never" mode, a matrix shows the whole number or dashes."""
    for _ in rounds(BOARDS):
        layout = Matrix(rng)
        panel = lab.display(layout.node())
        layout.learn(panel)
        widths = {c: len(shape) + 1 for shape, c in layout.shapes.items()}
        panel.write("scroll_mode", "never")
        for _ in range(12):
            text = number(rng)
            panel.write("align", rng.choice(ALIGNS))
            panel.write("message", text)
            fits = sum(map(widths.get, text)) - 1 <= layout.columns
            assert layout.read(panel.chip.shown) \
                == (text if fits else "-" * int(panel.read("num_chars")))
        lab.clear()


def same_shape(rng, text):
    """Return `text` with random numerals, and some colons as spaces."""
    return "".join(rng.choice(NUMERALS) if c in NUMERALS
                   else rng.choice(": ") if c == ":" else c for c in text)


@pytest.mark.parametrize("kind", ["digits", "matrix", "own numerals"])
def test_a_text_of_the_same_shape_keeps_its_place(lab, rng, rounds, kind):
    """Rule 2: texts of the same shape do not disturb the position.

    `panel` receives a series of such texts. An identical reference display
    receives only the last text, with its colons lit, and scrolls for the same
    time. Both displays must then show the same image.
    """
    for _ in rounds(BOARDS // 3):
        layout = (Digits(rng, flawless=True) if kind == "digits"
                  else Matrix(rng))
        panel, reference = lab.plug(display_node(layout.node()) + display_node(
            layout.node(), label="fresh", pin=4))
        settings = {"align": rng.choice(ALIGNS), "scroll_step_ms": 1000,
                    "scroll_mode": rng.choice(["wrap", "gap", "once"])}
        if kind == "own numerals":
            settings["glyphs"] = "1 # #\n8 ##### #...#"
        for name, value in settings.items():
            panel.write(name, value)
            reference.write(name, value)
        for _ in range(5):
            shape = "".join(rng.choices("0000::.-C", k=rng.randint(2, 7)))
            last = same_shape(rng, shape)
            lit = last.replace(" ", ":")
            for device, text in ((panel, shape), (reference, lit)):
                device.write("message", "")
                device.write("message", text)
            for _ in range(rng.randrange(4)):
                # A scroll step may be 80 ms late. These waits never end close
                # to a step, so both displays are at the same position.
                lab.wait(0.8)
                # In "once" mode, a write would restart a text that has ended,
                # as the ABI specifies.
                if settings["scroll_mode"] != "once":
                    panel.write("message", same_shape(rng, shape))
            if panel.read("scroll_passes") == "1" \
                    and settings["scroll_mode"] == "once":
                continue
            panel.write("message", last)
            dark = panel.chip.shown
            panel.write("message", lit)
            assert panel.chip.shown == reference.chip.shown, (shape, last)
            assert_only_colons_differ(layout, dark, reference.chip.shown)
        lab.clear()


def assert_only_colons_differ(layout, dark, lit):
    """Compare the display RAM for a text with dark and with lit colons.

    On digits, a colon may be drawn as a point or as "_". On a matrix, it is a
    column with two dots.
    """
    for one, other in zip(layout.cells(dark), layout.cells(lit)):
        if isinstance(layout, Digits):
            assert one.strip(".:_ ") == other.strip(".:_ ")
        else:
            assert one == other or (one, other.bit_count()) == (0, 2)


def test_numerals_of_different_widths_take_the_same_room(lab, rng, rounds):
    """Rule 2: the dash after a numeral is always in the same column."""
    panel = lab.plug_one(panel_node("matrix { gnsemic,columns = <16>; "
                                    "gnsemic,rows = <8>; };", data=2))
    for _ in rounds(BOARDS):
        panel.write("glyphs", "clear")
        for numeral in rng.sample(NUMERALS, 3):
            panel.write("glyphs", f"{numeral} {'#' * rng.randint(1, 9)}")
        ends = set()
        for numeral in NUMERALS:
            panel.write("message", f"{numeral}-")
            ends.add(max(row.rfind("#") for row in panel.dots()))
        assert len(ends) == 1, panel.read("glyphs")


def test_number_moves_only_if_a_digit_cannot_show_it(lab):
    """Rule 1 overrides rule 2. The first digit can show only a 1."""
    clock = lab.board("rgb-clock")
    for text, shown in (("19", "19 "), ("20", " 20"), ("19", " 19")):
        clock.write("::small/message", text)
        assert clock.text(1) == shown


def rewrite_attributes(lab, panel, rng):
    """Write the current values to random attributes for two seconds.

    Return the frames that were sent in that time, and scroll_passes.
    """
    names = [name for name in ("message", "scroll_step_ms", "scroll_mode",
                               "align", "colors", "map_seg7", "glyphs",
                               "brightness", "refresh_ms")
             if name in lab.guest.listdir(panel.path)]
    values = {name: lab.guest.read(panel.file(name)) for name in names}
    for _ in range(30):
        name = rng.choice(names)
        if values[name]:
            lab.guest.write(panel.file(name), values[name])
        lab.wait(0.07)
    return panel.sent(), panel.read("scroll_passes")


def test_writing_the_value_of_a_file_disturbs_nothing(lab, rng, rounds):
    """Rule 3: the display gets the same frames as one that is left alone."""
    rounds_with_frames = 0
    for _ in rounds(BOARDS):
        layout = rng.choice([Digits, Matrix])(rng)
        panel, reference = lab.plug(display_node(layout.node()) + display_node(
            layout.node(), label="quiet", pin=4))
        settings = {"align": rng.choice(ALIGNS), "scroll_step_ms": 250,
                    "scroll_mode": rng.choice(["wrap", "gap", "never"]),
                    "glyphs": "4 #.# ###", "message": number(rng) * 2}
        for device in (panel, reference):
            for name, value in settings.items():
                if name in lab.guest.listdir(device.path):
                    device.write(name, value)
            device.frames()
        sent, passes = rewrite_attributes(lab, panel, rng)
        assert (sent, passes) == (reference.sent(),
                                  reference.read("scroll_passes"))
        rounds_with_frames += bool(sent)
        lab.clear()
    assert rounds_with_frames


def test_rewriting_a_setting_keeps_raw_display_ram(lab):
    panel = lab.display(digits(4, "gnsemic,colors = <1 0>, <2 4>;")
                        + icons(bell="<9 0>"))
    panel.write("message", "12")
    panel.write("display_ram", "ff ff")
    panel.calls()
    for name in ("align", "colors", "map_seg7", "scroll_mode", "brightness",
                 "scroll_step_ms"):
        panel.set(name, lab.guest.read(panel.file(name)))
    assert panel.calls() == []


@pytest.mark.parametrize("text, seen", [
    ("-12", [" -1", " 12", " 2 "]), ("200", [" 20", " 00", " 0 "])])
def test_scrolling_number_skips_a_half_digit(lab, text, seen):
    clock = lab.board("rgb-clock")
    clock.write("::small/message", text)
    lab.wait(0.25)
    for expected in seen:
        assert clock.text(1) == expected
        lab.wait(0.5)
    clock.write("::small/scroll_mode", "never")
    assert clock.text(1) == " --"


@pytest.mark.parametrize("text, shown", [
    ("⁻5", "-5  "), ("٣٫٥", "3.5  "), ("۱۲", "12  "), ("४२", "42  "),
    ("10⁴", "104 ")], ids=ascii)
def test_non_ascii_numerals_and_signs(lab, text, shown):
    panel = lab.display(digits(4))
    panel.write("message", text)
    assert panel.text() == shown


def test_never_mode_shows_dashes_for_a_long_text(lab):
    panel = lab.display(digits(4))
    panel.write("scroll_mode", "never")
    for text, shown in (("12345", "----"), ("12.34", "12.34"),
                        ("-1234", "----")):
        panel.write("message", text)
        panel.calls()
        lab.wait(5)
        assert (panel.text(), panel.read("message")) == (shown, text)
        assert (panel.calls(), panel.read("scroll_passes")) == ([], "0")
    panel.write("scroll_mode", "wrap")
    lab.wait(0.6)
    assert panel.text() == "1234"


@pytest.mark.parametrize("count, more, texts, shown", [
    (4, COLON, "9:41|9 41|9:41|9 42|9 42", " 9:41| 941| 9:41| 942| 942"),
    (4, COLON, "9:41|0|1 23", " 9:41|0   |1 23"),
    (6, "gnsemic,colons = <1 15 0>, <3 15 1>;", "9:41:07|9 41 08|9:41 09",
     " 9:41:07| 94108| 9:4109")])
def test_blinking_colon_does_not_move_the_digits(lab, count, more, texts,
                                                 shown):
    panel = lab.display(digits(count, more))
    for text, expected in zip(texts.split("|"), shown.split("|")):
        panel.write("message", text)
        assert panel.text() == expected


def test_blinking_colon_does_not_move_a_matrix_text(lab):
    panel = lab.plug_one(panel_node("matrix { gnsemic,columns = <16>; "
                                    "gnsemic,rows = <8>; };", data=2))
    panel.write("message", "12:34")
    lit = panel.dots()
    panel.write("message", "12 34")
    assert panel.dots() == [row[:8] + "." + row[9:] for row in lit] != lit


def test_long_clock_scrolls_while_it_is_updated(lab):
    """If each update restarted the text, the seconds would never appear."""
    panel = lab.display(digits(4))
    seen = ""
    for second in range(40, 45):
        panel.write("message", f"12:34:{second}")
        seen += panel.text() + "|"
        lab.wait(1.1)
    assert "|34.41|" in seen
