# SPDX-License-Identifier: GPL-2.0
"""Test texts that a person could misread as another number.

The last tests cover the exceptions that Documentation/text.md lists, so that
the manual stays true.
"""

import itertools

import pytest

from lab import digits

COLON = "gnsemic,colons = <1 15 0>;"
MATRIX = "matrix { gnsemic,columns = <16>; gnsemic,rows = <8>; };"


@pytest.mark.parametrize("text, steps", [
    ("99999", "9999|9999|999 |99 9|9 99| 999|9999"),
    ("-1111", "-111|1111|111 |11 -|1 -1| -11|-111"),
    ("11111.", "1111|1111.|111. |11. 1|1. 11| 111|1111"),
    ("1C 22", "1C 2|C 22| 22 |22 1|2 1C| 1C |1C 2"),
    ("1111C", "1111|111C|11C1|1C11|C111|1111|111C"),
    ("C1111", "C111|1111|111C|11C1|1C11|C111|1111"),
    ("1111 1 ", "1111|111 |11 1|1 1 | 1 1|1 11| 111")])
def test_wrapping_puts_one_space_between_two_numbers(lab, text, steps):
    """A text that does not both start and end with a number gets no space."""
    panel = lab.display(digits(4))
    panel.write("message", text)
    assert lab.sample_steps(panel.text, 7) == steps.split("|")


def test_wrapping_separates_two_numbers_on_a_matrix(lab):
    """The text must scroll like one that ends with a space of its own."""
    panel = lab.display(MATRIX)
    seen = []
    for text in ("99999", "99999 "):
        panel.write("message", "")
        panel.write("message", text)
        seen.append(lab.sample_steps(panel.ram, 24))
    assert seen[0] == seen[1]


@pytest.mark.parametrize("body, step_ms", [(digits(4), 500), (MATRIX, 120)],
                         ids=["digits", "matrix"])
@pytest.mark.parametrize("mode", ["wrap", "gap", "once"])
@pytest.mark.parametrize("texts, seconds", [
    (["LOAd  9 PCt", "LOAd 10 PCt"], 1), (["LOAd 9 PCt", "LOAd 100 PCt"], 1),
    (["12345.6", "12345.62"], 0.25), (["t -0.5 C", "t 0.5 C"], 0.25)],
    ids=["padding", "length", "decimals", "sign"])
def test_scrolling_continues_when_only_the_numbers_change(
        lab, body, step_ms, mode, texts, seconds):
    """Some text must scroll to its end, although each is replaced sooner.

    A write resets scroll_passes, so it is read just before each write.
    """
    panel = lab.display(body)
    panel.write("scroll_step_ms", step_ms)
    panel.write("scroll_mode", mode)
    passes = 0
    for text in itertools.islice(itertools.cycle(texts), int(20 / seconds)):
        panel.write("message", text)
        lab.wait(seconds)
        passes += int(panel.read("scroll_passes"))
    assert passes


def test_a_changing_number_comes_into_view(lab):
    panel = lab.display(digits(4))
    seen = set()
    for text in ["CFCF  9 EFE", "CFCF 10 EFE"] * 6:
        panel.write("message", text)
        seen.update(lab.sample_steps(panel.text, 1))
    assert seen & {" 10 ", "  9 ", "10 E", " 9 E"} and "CFCF" in seen


def test_a_text_with_other_words_starts_again(lab):
    panel = lab.display(digits(4))
    panel.write("message", "CFCF 10 E")
    lab.wait(1.2)
    panel.write("message", "CFCF 10 F")
    assert panel.text() == "CFCF"


@pytest.mark.parametrize("sign", "+#$&")
def test_a_sign_that_looks_like_a_numeral_is_blank(lab, sign):
    """A saved settings file can contain a copy of the kernel's font."""
    panel = lab.display(digits(4))
    panel.write("map_seg7", lab.guest.read(panel.file("default_map_seg7")))
    panel.write("message", f"{sign}21.5")
    assert (panel.text(), panel.read("message")) == (" 21.5", f"{sign}21.5")


def test_a_font_can_define_its_own_plus_sign(lab):
    panel = lab.display(digits(4))
    font = bytearray(lab.guest.read(panel.file("map_seg7")))
    font[ord("+")] = 0x01
    panel.write("map_seg7", bytes(font))
    panel.write("message", "+")
    assert panel.ram(1) == "01"


def test_fourteen_segments_show_a_plus_sign(lab):
    panel = lab.board("fourteen-segment")
    panel.write("message", "+")
    assert len(panel.lit()[0]) == 4


@pytest.mark.parametrize("before", ["", "23:55"])
@pytest.mark.parametrize("character", ["·".encode(), "\u00a0".encode(),
                                       "\u2009".encode(), b"\xff", b"\t"],
                         ids=ascii)
def test_only_an_ascii_space_can_be_a_hidden_colon(lab, before, character):
    clock = lab.display(digits(4, COLON))
    for separator, expected in ((character, "23 5"), (b" ", "2355")):
        clock.write("message", before)
        clock.write("message", b"23" + separator + b"55")
        assert clock.text() == expected


def test_a_clock_that_uses_blink_keeps_its_place_after_another_text(lab):
    clock = lab.display(digits(4, COLON))
    clock.write("blink", "colons")
    seen = set()
    for pause in (0.1, 0.6, 0.3, 0.2):
        clock.write("message", "21°C")
        lab.wait(pause)
        clock.write("message", "9:41")
        seen.add(clock.text())
    assert seen == {" 9:41", " 941"}


@pytest.mark.parametrize("setting, value, shown", [
    ("scroll_mode", "once", "2345"), ("scroll_step_ms", 0, "1234"),
    ("scroll_mode", "never", "----")])
def test_only_never_mode_cannot_stop_on_part_of_a_number(lab, setting, value,
                                                         shown):
    panel = lab.display(digits(4))
    panel.write(setting, value)
    panel.write("message", "12345")
    lab.wait(10)
    assert panel.text() == shown


@pytest.mark.parametrize("text, shown", [
    ("250g", "2509"), ("25 g", "25 9"), ("30s", "305 "), ("1B", "18  "),
    ("1,250", "1.250"), ("21 45", "2145"), ("10²", "102 ")], ids=ascii)
def test_the_documented_exceptions(lab, text, shown):
    panel = lab.display(digits(4, COLON))
    panel.write("message", text)
    assert panel.text() == shown
