# SPDX-License-Identifier: GPL-2.0
"""Test the example board files and the properties that describe wiring.

The expected display RAM is derived from each board's wiring table, not from
the driver's output.
"""

import errno
import itertools

import pytest

from lab import LEDS, digit_nodes, digits, display_node, icons


def test_jy_mcu_board(lab):
    panel = lab.board("jy-mcu")
    panel.write("message", "0123456789-_°CEF")
    assert panel.read("num_chars") == "16"
    assert panel.ram() == "3f 06 5b 4f 66 6d 7d 07 7f 6f 40 08 63 39 79 71"


def test_common_anode_board(lab):
    panel = lab.board("common-anode")
    panel.write("message", "0")
    assert panel.ram(6) == "01 01 01 01 01 01"
    panel.write("message", " 1       7.     -")
    assert panel.ram() == "00 02 02 00 00 00 00 00 02 02 02 00 00 00 80 02"


def test_price_scale_board(lab):
    """The board has only named lines, so the main LED has no message."""
    scale = lab.board("price-scale")
    assert "message" not in lab.guest.listdir(scale.path)
    scale.write("::weight/message", " 1.000")
    scale.write("::price/message", "  7.11")
    scale.write("::total/message", "-    4")
    assert scale.ram() == "00 85 bb bb bb 00 00 a5 81 81 40 00 00 00 00 d1"
    for icon, grid in (("tare", 0), ("zero", 4), ("stable", 5)):
        assert not scale.model.ram[grid] & 4
        scale.set(f"::{icon}/brightness", 1)
        assert scale.model.ram[grid] & 4


def test_icon_is_not_used_as_a_decimal_point(lab):
    """The first and last digits have an icon in place of their point.

    The text moves right to a digit that has a point. If it is too long to
    move, the point is drawn as "_".
    """
    scale = lab.board("price-scale")
    scale.write("::weight/message", "1.25")
    assert scale.text() == " 1.25 "
    scale.write("::weight/message", "1.250")
    assert scale.text() == " 1.250"
    scale.write("::weight/message", "1.2500")
    assert scale.text() == "1_250" and scale.model.ram[0] == 0x81
    scale.write("::weight/message", "1.25")
    scale.write("::weight/align", "right")
    assert scale.text() == "  1.25"


def test_humidity_clock_board(lab):
    clock = lab.board("humidity-clock")
    clock.write("message", "12:34")
    clock.write("::humidity/message", 56)
    clock.write("::date/message", "0809")
    clock.set("::rh/brightness", 1)
    assert clock.ram(11) == "06 db cf 66 6d 7d ff 3f 7f 3f 6f"


def test_either_the_icon_or_the_text_lights_a_colon(lab):
    clock = lab.board("humidity-clock")
    for message, icon in itertools.product(("12:34", "1234"), (1, 0)):
        clock.write("message", message)
        clock.set("::colon/brightness", icon)
        assert clock.text() == ("12:34" if icon else message)


def test_iottimer_board(lab):
    clock = lab.board("iottimer")
    clock.write("message", "17:4-")
    clock.write("::seconds/message", "08")
    clock.write("::green/message", "1_7")
    # Each large digit is lit by two grids, so its segments appear twice.
    assert clock.ram() == "00 02 00 00 8f 8b f9 fb 49 09 10 02 09 09 4d 49"
    for icon in ("alarm", "pm", "dash"):
        clock.set(f"::{icon}/brightness", 1)
    assert clock.ram() == "00 02 00 00 8f 8f f9 fb 49 09 10 02 0d 0d 4d 4d"


def test_iottimer_decimal_points_and_indicator(lab):
    clock = lab.board("iottimer")
    clock.write("::green/message", "23.5.")
    assert clock.text(2) == "23.5."
    clock.set("::indicator/brightness", 1)
    assert [grid for grid in range(16) if clock.model.ram[grid] & 4] \
        == [7, 8, 10]


def test_digit_order_assigns_the_grids(lab):
    panel = lab.display("digits { gnsemic,digit-order = <2 1 0 5 4 3>; };")
    panel.write("message", "123456")
    assert panel.ram(6) == "4f 5b 06 7d 6d 66"


def test_num_digits_sets_the_line_length(lab):
    panel = lab.display("digits { gnsemic,num-digits = <3>; };")
    panel.write("message", "1234")
    assert (panel.read("num_chars"), panel.ram(3)) == ("3", "06 5b 4f")


def led_pairs(grid, count=8):
    """Return `count` consecutive <grid segment> pairs, starting at `grid`."""
    return ", ".join(f"<{grid + n // 8} {n % 8}>" for n in range(count))


def test_digit_nodes_are_placed_by_reg(lab):
    panel = lab.display(f"""digits {{
        digit@2 {{ reg = <2>; segments = {led_pairs(0)}; }};
        digit@0 {{ reg = <0>; segments = {led_pairs(1, 7)};
                   gnsemic,second-segments = {led_pairs(3, 7)}; }};
        digit@3 {{ reg = <3>; status = "disabled"; }};
        digit@1 {{ reg = <1>; segments = {led_pairs(2)}; }}; }};""")
    panel.write("message", "12.3.")
    assert panel.read("num_chars") == "3"
    assert panel.ram(4) == "cf 06 db 06"


def test_eighteen_digits(lab):
    """The 128 LEDs of a chip are enough for 18 digits without points."""
    panel = lab.display(digit_nodes(range(7 * n, 7 * n + 7)
                                    for n in range(18)))
    panel.write("message", "012345678901234567")
    assert panel.text() == "012345678901234567"


def test_fourteen_segment_board(lab):
    panel = lab.board("fourteen-segment")
    assert "map_seg7" not in lab.guest.listdir(panel.path)
    panel.write("message", "X.T-°")
    assert panel.lit() == [set("hjkm."), set("ail"), {"g1", "g2"},
                           {"a", "b", "f", "g1", "g2"}]
    font = bytearray(lab.guest.read(panel.file("map_seg14")))
    # Redefine "T" as the segments a and m.
    font[2 * ord("T"):2 * ord("T") + 2] = b"\x20\x01"
    panel.write("map_seg14", bytes(font))
    assert panel.lit()[1] == {"a", "m"}


def test_mixed_digits_upside_down(lab):
    """Rotate a line that has one 14-segment and one 7-segment digit."""
    panel = lab.display(f"""digits {{ rotation = <180>;
        digit@0 {{ reg = <0>; segments = {led_pairs(0, 14)}; }};
        digit@1 {{ reg = <1>; segments = {led_pairs(2, 7)}; }}; }};""")
    font = bytearray(256)
    font[2 * ord("k"):2 * ord("k") + 2] = b"\x07\x41"  # a, g1, h, i, j
    panel.write("map_seg14", bytes(font))
    panel.write("message", "4k")
    assert panel.lit() == [set("bcfg"), {"a", "g1", "h", "i", "j"}]
    assert panel.ram(3) == "88 38 74"


def test_lines_scroll_and_blink_independently(lab):
    panel = lab.display(digits(2) + digits(2, name="digits-b", first=2))
    assert panel.read("::b/brightness") == "1"
    panel.write("message", "123")
    panel.write("::b/message", "45")
    lab.wait(0.6)
    assert (panel.text(), panel.text(1)) == ("23", "45")
    panel.write("message", "12")
    panel.write("::b/trigger", "timer")
    seen = set()
    for _ in range(4):
        lab.wait(0.4)
        seen.add(panel.text() + panel.text(1))
    assert seen == {"1245", "12  "}


def test_icons_combine_with_the_default_digits(lab):
    panel = lab.display("""leds {
        led@0,7 { reg = <0 7>; function = "lan"; default-state = "on";
                  color = <LED_COLOR_ID_RED>; function-enumerator = <2>; };
        led@1,7 { reg = <1 7>; function = "usb"; default-state = "off"; };
        led@2,7 { reg = <2 7>; function = "on";
                  linux,default-trigger = "default-on"; }; };""")
    assert lab.guest.listdir(LEDS) == ["panel", "panel::on", "panel::usb",
                                       "panel:red:lan-2"]
    assert panel.read("num_chars") == "16"
    assert panel.ram(3) == "80 00 80"


def test_icon_and_colon_override_a_point_in_any_node_order(lab):
    """An icon and a colon use the point LEDs of the first two digits.

    Those digits must show "_" (0x08) instead of a point (0x80).
    """
    parts = [icons(bell="<0 7>"), digits(3),
             digits(1, "gnsemic,colons = <0 1 7>;", "digits-b", 3)]
    for order in itertools.permutations(parts):
        panel = lab.display("".join(order))
        panel.write("message", "...")
        assert panel.ram(3) == "08 08 80"
        lab.clear()


def digit_with_point(grid, name):
    """Return a line with one digit on `grid`, whose point is LED <9 0>."""
    return digit_nodes([[*range(8 * grid, 8 * grid + 7), 72]]).replace(
        "digits", name, 1)


# Each of these nodes uses the LED <9 0> in a different way.
CLAIMS = {"point": digit_with_point(0, "digits"),
          "point2": digit_with_point(1, "digits-b"),
          "segment": digits(1, name="digits-c", first=9),
          "colon": digits(1, "gnsemic,colons = <0 9 0>;", "digits-d", 2),
          "icon": icons(bell="<9 0>")}


@pytest.mark.parametrize("claims, accepted", [
    ("point point2", False), ("point segment", False),
    ("point point2 icon", True), ("point point2 colon", True),
    ("point segment icon", True), ("point segment colon", False),
    ("point point2 colon icon", True)])
def test_a_reused_point_is_found_in_any_node_order(lab, claims, accepted):
    """A point may share its LED only if an icon or a colon overrides it.

    Even then, a segment and a colon cannot share the LED.
    """
    for order in itertools.permutations(claims.split()):
        body = "".join(map(CLAIMS.get, order))
        if accepted:
            panel = lab.display(body)
            panel.write("message", ".")
            assert panel.ram(1) == "08"
        else:
            assert "<9 0> is already in use" in lab.refusal(
                display_node(body))
        lab.clear()


def test_wemos_board(lab):
    matrix = lab.board("wemos-8x8")
    matrix.write("bitmap", "c0 00 00 00 00 00 00 01")
    assert matrix.ram(8) == "80 00 00 00 00 00 00 03"


def test_keyestudio_board(lab):
    matrix = lab.board("keyestudio-16x8")
    matrix.write("bitmap", "c000 0 0 0 0 0 0 0x1")
    assert matrix.ram() == "01 01" + " 00" * 13 + " 80"
    matrix.write("message", "21°C")
    assert matrix.dots() == ["###..#...#...###",
                             "..#.##..#.#.#...",
                             "..#..#...#..#...",
                             "###..#......#...",
                             "#....#......#...",
                             "#....#......#...",
                             "###.###......###",
                             "................"]
    assert [matrix.read(f"num_{what}") for what in
            ("chars", "columns", "rows")] == ["4", "16", "8"]


def test_matrix_rotation_is_anticlockwise(lab):
    matrix = lab.display("matrix { gnsemic,columns = <16>; "
                         "gnsemic,rows = <8>; rotation = <90>; };")
    # After the rotation, the bitmap's top left dot is the panel's top right
    # dot.
    matrix.write("bitmap", "80" + " 0" * 15)
    assert matrix.ram() == "00 " * 15 + "01"
    matrix.write("message", "-")
    assert matrix.dots()[7] == "###....."


@pytest.mark.parametrize("rotation", [0, 90, 180, 270])
def test_matrix_in_every_orientation(lab, rotation):
    names = ("gnsemic,swap-xy;", "gnsemic,mirror-x;", "gnsemic,mirror-y;")
    rows = (["###..", "#...#", "##..."] if rotation % 180 == 0
            else ["###", "#..", "##.", "#..", "..."])
    for chosen in itertools.product((0, 1), repeat=3):
        matrix = lab.display(
            "matrix { gnsemic,columns = <5>; gnsemic,rows = <3>; rotation = "
            f"<{rotation}>; {''.join(itertools.compress(names, chosen))} }};")
        matrix.write("bitmap", " ".join(rows))
        assert matrix.dots() == rows
        lab.clear()


def test_matrix_scrolls_one_column_per_step(lab):
    matrix = lab.board("wemos-8x8")
    matrix.write("message", "747")
    # This is the top row of "747", repeated because the text wraps. A space,
    # which needs three columns, separates the repetitions.
    top = "###.#.#.###...." * 3
    lab.wait(0.25)
    for step in range(17):
        assert matrix.dots()[0] == top[step:step + 8]
        lab.wait(0.5)


def test_matrix_has_a_glyph_for_every_character(lab):
    """The 94 visible ASCII characters and "°" all look different."""
    matrix = lab.board("wemos-8x8")
    seen = set()
    for code in [*range(33, 127), ord("°")]:
        matrix.write("message", chr(code))
        seen.add(matrix.ram())
    assert len(seen - {bytes(16).hex(" ")}) == 95


def test_bitmap_and_message_replace_each_other(lab):
    matrix = lab.board("wemos-8x8")
    assert "map_seg7" not in lab.guest.listdir(matrix.path)
    heart = "66 ff ff ff 7e 3c 18 00"
    matrix.write("message", "a long text")
    matrix.write("bitmap", heart)
    matrix.write("align", "right")
    lab.wait(5)
    assert (matrix.read("bitmap"), matrix.read("message")) == (heart, "")
    assert matrix.dots()[0] == ".##..##."
    matrix.write("message", "-")
    assert matrix.read("bitmap") == "00 00 00 07 00 00 00 00"


@pytest.mark.parametrize("bitmap", [
    "", "ff", "0 " * 9, "100" + " 0" * 7, "#." + " 0" * 7,
    "#..x...." + " 0" * 7, "00000010 " * 8, "g" + " 0" * 7])
def test_invalid_bitmap_is_rejected(lab, bitmap):
    matrix = lab.board("wemos-8x8")
    matrix.write("message", "A")
    matrix.calls()
    assert matrix.error("bitmap", bitmap) == errno.EINVAL
    assert (matrix.calls(), matrix.read("message")) == ([], "A")
