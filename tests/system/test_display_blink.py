# SPDX-License-Identifier: GPL-2.0
"""Test the blink attribute, on digits and on matrices."""

import errno
import itertools

import pytest

from display_layouts import Digits, Matrix
from lab import digits, display_node, panel_node

COLON = "gnsemic,colons = <1 15 0>;"
MATRIX = "matrix { gnsemic,columns = <16>; gnsemic,rows = <8>; };"


def on_and_off(lab, sample):
    """Return sample() in the middle of an "on" and of an "off" period.

    The blinking must have started just now, or a whole number of seconds ago.
    """
    seen = []
    for _ in range(2):
        lab.wait(0.25)
        seen.append(sample())
        lab.wait(0.25)
    return tuple(seen)


def timer_is_running(lab):
    """Return whether the kernel lists the blink timer as pending."""
    return b"gnled_blinker_tick" in lab.guest.read("/proc/timer_list")


@pytest.mark.parametrize("more, text, blink, on, off", [
    ("", "1234", "none", "1234", "1234"),
    ("", "12.34", "all", "12.34", "    "),
    (COLON, "12:34", "all", "12:34", "    "),
    (COLON, "12:34", "colons", "12:34", "1234"),
    (COLON, "9:41", "colons", " 9:41", " 941"),
    (COLON, "12:34", "3-4", "12:34", "12:  "),
    ("", "1.2:34", "colons", "1.2.34", "1.234"),
    ("", "12.34", "1", "12.34", "1 .34"),
    ("", "12.34", "2", "12.34", "1234"),
    ("", "12.34", "0,4", "12.34", " 2.3 "),
    ("", "12", "1-999", "12  ", "1   "),
    ("", "1°2", "2", "1°2 ", "1°  "),
    ("", "1℃2", "1", "1°C2", "1  2"),
    ("", "E\u030112", "2", "E12 ", "E 2 ")], ids=ascii)
def test_the_selected_characters_blink(lab, more, text, blink, on, off):
    panel = lab.display(digits(4, more))
    panel.write("message", text)
    panel.write("blink", blink)
    for _ in range(2):
        assert on_and_off(lab, panel.text) == (on, off)
    assert (panel.read("message"), panel.read("blink")) == (text, blink)


def test_a_hidden_character_keeps_its_width_on_a_matrix(lab):
    panel = lab.plug_one(panel_node(MATRIX, data=2))
    panel.write("align", "center")
    panel.write("message", "12:34")
    on = panel.dots()
    # The text is 17 columns wide, so it starts in column 7.
    for blink, hidden in (("colons", [15]), ("0", range(7, 10)),
                          ("3-4", range(17, 24)), ("all", range(32))):
        panel.write("blink", blink)
        off = ["".join("." if x in hidden else dot
                       for x, dot in enumerate(row)) for row in on]
        assert on_and_off(lab, panel.dots) == (on, off) and on != off


@pytest.mark.parametrize("blink, blinks", [("all", True), ("0-99", False),
                                           ("colons", False)])
@pytest.mark.parametrize("order", [1, -1], ids=["bitmap first", "blink first"])
def test_a_bitmap_blinks_only_as_a_whole(lab, blink, blinks, order):
    panel = lab.display(MATRIX)
    bitmap = " ".join(["8001"] * 8)
    for name, value in [("bitmap", bitmap), ("blink", blink)][::order]:
        panel.write(name, value)
    assert on_and_off(lab, lambda: (any(panel.chip.shown),
                                    panel.read("bitmap").split())) \
        == ((True, bitmap.split()), (not blinks, bitmap.split()))


@pytest.mark.parametrize("kind", [Digits, Matrix])
def test_blinking_never_moves_a_text(lab, rng, rounds, kind):
    """Compare a blinking display with one that does not blink.

    Both must show the same image while the text is on. While it is off, the
    blinking display may only lack some of the other display's LEDs.
    """
    hidden = 0
    for _ in rounds(4):
        node = kind(rng).node()
        panel, steady = lab.plug(display_node(node) + display_node(
            node, label="steady", pin=4))
        panel.write("blink", rng.choice(["all", "colons", "0,2-3", "1,5-9"]))
        for _ in range(4):
            settings = {
                "scroll_step_ms": 500,
                "align": rng.choice(["left", "right", "center"]),
                "scroll_mode": rng.choice(["wrap", "gap", "once"]),
                "message": "".join(rng.choices("1238::.- C",
                                               k=rng.randint(1, 12)))}
            for name, value in settings.items():
                panel.write(name, value)
                steady.write(name, value)
            for _ in range(2):
                (on, lit), (off, all_lit) = on_and_off(lab, lambda: [
                    int.from_bytes(device.chip.shown, "little")
                    for device in (panel, steady)])
                assert on == lit and off & ~all_lit == 0, settings
                hidden += off != all_lit
        lab.clear()
    assert hidden


def test_blinking_characters_scroll_with_the_text(lab):
    panel = lab.display(digits(4))
    panel.write("scroll_step_ms", 1000)
    panel.write("message", "123456")
    panel.write("blink", "2-3")
    assert [on_and_off(lab, panel.text) for _ in range(4)] == [
        ("1234", "12  "), ("2345", "2  5"), ("3456", "  56"), ("456 ", " 56 ")]


def test_the_period_is_exact_and_writes_do_not_shift_it(lab):
    panel = lab.display(digits(4, COLON))
    panel.write("message", "12:34")
    panel.write("blink", "colons")
    start = lab.rig.now()
    panel.frames()
    for n in range(100):
        lab.wait(0.13)
        panel.write(*[("message", f"12:3{n % 10}"), ("blink", "colons"),
                      ("blink", "2")][n % 3])
    # The colon is on grid 15, whose address command is 0xCF.
    changes = [frame for frame in panel.frames() if frame.data[0] == 0xCF]
    assert [frame.data[1] for frame in changes] == [0, 1] * 13
    assert [frame.start_ns - start for frame in changes] \
        == pytest.approx([n * 500e6 for n in range(1, 27)], abs=2e6)


def test_all_lines_are_in_phase(lab):
    panel = lab.display(digits(2) + digits(2, name="digits-b", first=2))
    panel.write("fields", "message=12\tb=34")
    panel.write("blink", "all")
    lab.wait(0.7)
    panel.write("::b/blink", "1")
    assert (panel.text(), panel.text(1)) == ("  ", "3 ")
    lab.wait(0.3)
    assert on_and_off(lab, lambda: panel.text() + panel.text(1)) \
        == ("1234", "  3 ")


def test_none_shows_the_text_immediately(lab):
    panel = lab.display(digits(2))
    panel.write("message", "12")
    for _ in range(2):
        panel.write("blink", "all")
        assert panel.text() == "12"
        lab.wait(0.6)
        assert panel.text() == "  "
        panel.write("blink", "none")
        assert panel.text() == "12"


@pytest.mark.parametrize("body", [digits(4), MATRIX], ids=["digits", "matrix"])
def test_the_dashes_for_a_long_text_do_not_blink(lab, body):
    panel = lab.display(body)
    panel.write("scroll_mode", "never")
    panel.write("message", "123456")
    dashes = panel.ram()
    panel.write("blink", "all")
    assert on_and_off(lab, panel.ram) == (dashes, dashes)
    assert any(panel.chip.shown)


@pytest.mark.parametrize("name, hide, show", [
    ("::b/blink", "none", "colons"), ("::b/blink", "9", "colons"),
    ("::b/message", "12", "1:2"), ("::b/message", "1:23456", "1:2"),
    ("::b/brightness", 0, 1), ("brightness", 0, 1)])
def test_no_timer_runs_while_nothing_visible_blinks(lab, name, hide, show):
    panel = lab.display(digits(2, name="digits-b"))
    panel.write("::b/scroll_mode", "never")
    panel.write("::b/message", "1:2")
    panel.write("::b/blink", "colons")
    panel.set(name, hide)
    assert not timer_is_running(lab)
    panel.set(name, show)
    assert timer_is_running(lab)
    assert set(on_and_off(lab, panel.text)) == {"1.2", "12"}


def test_positions_follow_the_code_points_when_the_font_changes(lab):
    """An ellipsis is three characters, until it gets a glyph of its own."""
    panel = lab.display(MATRIX)
    panel.write("message", "…1")
    panel.write("blink", "1")
    panel.write("glyphs", "… #")
    on, off = on_and_off(lab, lambda: panel.chip.shown)
    assert any(on[1:]) and off == on[:1] + bytes(15)


def test_raw_bytes_do_not_blink(lab):
    panel = lab.display(digits(2))
    panel.write("message", "11")
    panel.write("display_ram", "ff")
    panel.write("blink", "all")
    assert on_and_off(lab, lambda: (panel.ram(2),
                                    panel.read("display_ram")[:5])) \
        == (("ff 06", "ff 06"), ("ff 00", "ff 00"))


@pytest.mark.parametrize("value, normalised", [
    ("5,0\r\n", "0,5"), ("1 2;3", "1-3"), ("3-4,0-3", "0-4"), ("007", "7"),
    ("1000-4294967295", "1000-1023"), ("1024", "none"),
    (",".join(map(str, range(0, 1024, 2))),) * 2],
    ids=lambda value: ascii(value)[:16])
def test_a_list_reads_back_in_a_normal_form(lab, value, normalised):
    panel = lab.display()
    panel.write("blink", value)
    assert panel.read("blink") == normalised


@pytest.mark.parametrize("value, code", [
    ("\n", errno.EINVAL), ("on", errno.EINVAL), ("1,all", errno.EINVAL),
    ("0,4-3", errno.EINVAL), ("-1", errno.EINVAL), ("1-", errno.EINVAL),
    ("0,4294967296", errno.ERANGE)], ids=ascii)
def test_an_invalid_value_changes_nothing(lab, value, code):
    panel = lab.display(digits(2))
    panel.write("message", "12")
    panel.write("blink", "1")
    assert panel.error("blink", value) == code
    assert panel.read("blink") == "1"
    assert on_and_off(lab, panel.text) == ("12", "1 ")


def test_blinking_pauses_in_suspend_and_stops_at_unbind(lab):
    panel = lab.display(digits(2))
    panel.write("message", "12")
    panel.write("blink", "all")
    panel.frames()
    lab.suspend()
    assert max(b.start_ns - a.start_ns
               for a, b in itertools.pairwise(panel.frames())) > 4e9
    assert set(on_and_off(lab, panel.text)) == {"12", "  "}
    panel.unbind()
    assert not timer_is_running(lab)


def test_blinking_waits_for_a_failing_bus_and_then_continues(lab):
    panel = lab.display(digits(2), flags="GPIO_OPEN_DRAIN")
    panel.write("message", "12")
    panel.write("blink", "all")
    lab.fail_calls(10**6)
    lab.wait(10)
    assert not timer_is_running(lab)
    lab.fail_calls(0)
    lab.wait(10)
    assert on_and_off(lab, panel.text) == ("12", "  ") and lab.messages()
    panel.model.faults.clear()


def test_blinking_allocates_no_memory(lab):
    panel = lab.display(digits(2))
    panel.write("message", "12")
    panel.write("blink", "all")
    idle = lab.allocated(lambda: None)
    assert lab.allocated(lambda: lab.guest.sleep(3)) == idle
    assert len(panel.frames()) > 6
