# SPDX-License-Identifier: GPL-2.0
"""Test multi-colour displays and digits with unusual sets of segments."""

import errno

import pytest

from lab import LEDS, digits

# This pair marks a segment that has no LED.
ABSENT = "<255 255>"


def test_bicolor_8x8_board(lab):
    matrix = lab.board("bicolor-8x8")
    assert (matrix.read("num_columns"), matrix.read("colors")) == ("40", "red")
    matrix.write("bitmap", "8000000001" + " 0" * 7)
    assert [grid for grid, byte in enumerate(matrix.chip.shown) if byte] \
        == [7, 64]
    matrix.frames()
    matrix.write("colors", "Green")
    assert [grid for grid, byte in enumerate(matrix.chip.shown) if byte] \
        == [15, 72]
    assert [[frame.data.hex() for frame in frames]
            for frames in matrix.frames_by_chip()] \
        == [["40", "c700", "cf01"], [], [], [], ["40", "c000", "c801"]]


def test_rgb_5x7_board(lab):
    matrix = lab.board("rgb-5x7")
    matrix.write("bitmap", "#.... 0 0 0 0 0 ....#")
    for colours, offsets in (("red", [0]), ("blue", [1]), ("green", [2]),
                             ("green,RED", [0, 2])):
        matrix.write("colors", colours)
        assert {grid: byte for grid, byte in enumerate(matrix.model.ram)
                if byte} == {**{n: 1 for n in offsets},
                             **{12 + n: 0x40 for n in offsets}}
    assert matrix.read("colors") == "red green"


def test_a_change_of_colour_keeps_the_scroll_position(lab):
    clock = lab.board("rgb-clock")
    clock.write("message", "123456")
    lab.wait(0.7)
    clock.write("colors", "green blue")
    assert (clock.text(), clock.colours()) == ("2345", {"green", "blue"})
    lab.wait(0.4)
    assert (clock.text(), clock.colours()) == ("3456", {"green", "blue"})


def test_rgb_clock_board(lab):
    clock = lab.board("rgb-clock")
    assert "colors" not in lab.guest.listdir(f"{LEDS}/clock::small")
    clock.write("colors", "green")
    clock.write("message", "9:41")
    clock.write("::small/message", "100")
    clock.set(":blue:alarm/brightness", 1)
    assert clock.ram() == "00 80 00 00 ef 00 00 66 00 00 06 80 03 3f 3f 00"


@pytest.mark.parametrize("value", ["", "blue", "red blue", "redd", "1"])
def test_invalid_colours_are_rejected(lab, value):
    matrix = lab.board("bicolor-8x8")
    matrix.write("message", "A")
    matrix.calls()
    assert matrix.error("colors", value) == errno.EINVAL
    assert (matrix.calls(), matrix.read("colors")) == ([], "red")


def test_first_listed_colour_is_the_default(lab):
    panel = lab.display(digits(1, "gnsemic,colors = <LED_COLOR_ID_CYAN 1>, "
                               "<LED_COLOR_ID_WHITE 0>;"))
    panel.write("message", "1")
    assert (panel.read("colors"), panel.ram(2)) == ("cyan", "00 06")


@pytest.mark.parametrize("message, text", [
    ("88", " 88"), ("5", " 5 "), ("15", "15 "), ("-4", " -4"), ("188", "188")])
def test_a_half_digit_is_used_only_for_what_it_can_show(lab, message, text):
    """The first digit of the "188" field can show only a 1."""
    clock = lab.board("rgb-clock")
    clock.write("::small/message", message)
    assert clock.text(1) == text


def test_one_led_for_several_segments(lab):
    panel = lab.display(f"""digits {{ digit@0 {{ reg = <0>; segments =
        {ABSENT}, <3 2>, <3 2>, {ABSENT}, {ABSENT}, {ABSENT}, <3 0>,
        {ABSENT}; }}; }};""")
    for message, byte in (("1", "04"), ("-", "01"), (" ", "00")):
        panel.write("message", message)
        assert panel.ram(4) == f"00 00 00 {byte}"


def test_sixteen_segment_board(lab):
    panel = lab.board("sixteen-segment")
    assert "map_seg14" in lab.guest.listdir(panel.path)
    panel.write("message", "T X-L")
    grids = [[grid for grid, byte in enumerate(panel.model.ram)
              if byte >> digit & 1] for digit in range(6)]
    assert grids == [[0, 1, 9, 13], [], [8, 10, 12, 14], [11, 15],
                     [4, 5, 6, 7], []]


def test_sixteen_segments_upside_down_with_a_point(lab):
    pairs = [", ".join(f"<{4 * digit + n // 8} {n % 8}>" for n in range(17))
             for digit in (0, 1)]
    panel = lab.display(f"""digits {{ rotation = <180>;
        digit@0 {{ reg = <0>; segments = {pairs[0]}; }};
        digit@1 {{ reg = <1>; segments = {pairs[1]}; }}; }};""")
    panel.write("message", "T.L")
    assert panel.lit() == [{"a1", "a2", "i", "l", "."}, {"d1", "d2", "e", "f"}]


def test_grid_order_assigns_the_grids_of_a_matrix(lab):
    matrix = lab.display("matrix { gnsemic,columns = <3>; gnsemic,rows = <2>; "
                         "gnsemic,swap-xy; gnsemic,grid-order = <9 4>; };")
    matrix.write("bitmap", "#.. .##")
    assert (matrix.model.ram[9], matrix.model.ram[4]) == (1, 6)
