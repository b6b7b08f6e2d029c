# SPDX-License-Identifier: GPL-2.0
"""Test the setup arguments matrix= and lines=.

Most tests boot a mock board with the files that setup has written. They give
the resulting node to the real driver, and check which LEDs light up.
"""

import pytest

import trees
from board import Board
from card import PANEL
from gnsim.host import ROOT
from lab import LEDS, digit_nodes, digits, icons

# For each family of boards: a clock pin, and the data pins of three chips.
PINS = {"pi": ("24", "23", "22", "27"),
        "bone": ("P9_12", "P9_15", "P8_11", "P8_12"),
        "k3": ("P2_02", "P2_04", "P2_06", "P2_08")}
MATRIX = "matrix { gnsemic,columns = <4>; gnsemic,rows = <2>; %s };"
TICKER = "matrix=16x8 lines=clock:0-16,news:18-47"
SCALE = "digits=15 lines=weight:0-4,price:5-8,total:10-14"


def arguments_for(card, settings, wiring=None, chips=1, kind="pi"):
    clk, *data = PINS[kind]
    arguments = ["gn1640", f"clk={clk}", "data=" + ",".join(data[:chips]),
                 *settings.split()]
    if wiring:
        (card.root / "board.dts").write_text(wiring)
        arguments.append(f"wiring={card.root}/board.dts")
    return arguments


def probe(lab, blob, label="panel"):
    """Give the display's node in a tree to the driver, and return a Device."""
    lab.clear()
    return lab.plug_one(trees.as_source(trees.gnled_nodes(blob)[label][0]))


@pytest.fixture
def set_up(card, lab):
    """A function that runs setup on a Pi, and returns the probed Device."""
    board = Board(card, "pi")

    def run(*args, **kwargs):
        card.setup(*arguments_for(card, *args, **kwargs))
        return probe(lab, board.load())

    return run


def light_corner(panel, line=""):
    """Light the top left dot of a line, and return the line's size."""
    columns, rows = (int(panel.read(f"{line}num_{name}"))
                     for name in ("columns", "rows"))
    panel.write(f"{line}bitmap", " ".join(
        ["#".ljust(columns, "."), *["." * columns] * (rows - 1)]))
    return columns, rows


def picture(panel):
    """Return the chips' RAM with grids as columns and segments as rows."""
    return ["".join(".#"[byte >> segment & 1] for byte in panel.chip.shown)
            for segment in range(8)]


def lit_leds(panel):
    """Return the (grid, segment) of each lit LED."""
    return [(grid, segment) for grid, byte in enumerate(panel.chip.shown)
            for segment in range(8) if byte >> segment & 1]


@pytest.mark.parametrize("kind", PINS)
def test_a_ticker_and_a_scale_work_on_every_board(card, lab, kind):
    board = Board(card, kind)
    card.setup(*arguments_for(card, TICKER, chips=3, kind=kind))
    panel = probe(lab, board.load())
    assert sorted(lab.guest.listdir(LEDS)) == ["panel", "panel::clock",
                                               "panel::news"]
    assert [light_corner(panel, f"::{name}/") for name in ("clock", "news")] \
        == [(17, 8), (30, 8)]
    assert lit_leds(panel) == [(0, 0), (18, 0)]

    card.setup(*arguments_for(card, SCALE, kind=kind))
    panel = probe(lab, board.load())
    for name, text in (("weight", "1.1111"), ("price", "7777"),
                       ("total", "44444")):
        panel.write(f"::{name}/message", text)
    assert panel.ram(15) == "86 06 06 06 06 07 07 07 07 00 66 66 66 66 66"


def test_the_manuals_ticker_shows_a_clock_beside_scrolling_text(card, lab):
    board = Board(card, "pi")
    card.setup("gn1640", "clk=24", "data=23,22,27", "label=sign",
               *TICKER.split())
    sign = probe(lab, board.load(), "sign")
    sign.write("fields", "clock=9:41\tnews=Hello, world")
    before = picture(sign)
    assert before == ["###...#.#..#......#..#.....#..#.................",
                      "#.#...#.#.##......#..#.....#..#.................",
                      "#.#.#.#.#..#......#..#..#..#..#...#........#...#",
                      "###...###..#......####.#.#.#..#..#.#.......#.#.#",
                      "..#.#...#..#......#..#.###.#..#..#.#.......#.#.#",
                      "..#.....#..#......#..#.#...#..#..#.#..#....#.#.#",
                      "###.....#.###.....#..#..##..#..#..#...#.....#.#.",
                      ".....................................#.........."]

    # After two scroll steps, only the news has moved by two columns.
    lab.wait(1.2)
    assert [row[:46] for row in picture(sign)] \
        == [row[:18] + row[20:] for row in before]


def test_the_manuals_scale_shows_three_numbers(card, lab):
    board = Board(card, "pi")
    card.setup("gn6932", "clk=5", "data=6", "stb=13", "label=scale",
               "lines=weight:0-4,price:5-9,total:10-15")
    scale = probe(lab, board.load(), "scale")
    scale.write("::total/align", "right")
    scale.write("fields", "weight=1.250\tprice=12.99\ttotal=16.24")
    assert scale.ram() == "86 5b 6d 3f 00 06 db 6f 6f 00 00 00 06 fd 5b 66"


@pytest.mark.parametrize("kind", PINS)
def test_doctor_compares_the_lines_with_the_running_node(card, kind):
    board = Board(card, kind)
    for running, changes in (
            ("matrix=16x8 lines=a:0-3,b:5-15", {
                "matrix=16x8 lines=a:0-3,b:4-14": "gnsemic,first-column",
                "matrix=16x7": "line-a"}),
            (SCALE, {f"{SCALE} anode=1": "gnsemic,common-anode"})):
        card.setup(*arguments_for(card, running, kind=kind))
        board.reboot()
        assert "ok: panel" in card.doctor()
        for settings, difference in changes.items():
            card.setup(*arguments_for(card, settings, kind=kind))
            problem, = [line for line in card.doctor().splitlines()
                        if line.startswith("problem: ")]
            assert "settings that differ" in problem and difference in problem


def test_matrix_puts_the_rows_of_a_tall_tile_on_the_grids(set_up):
    """Light the top right dot, and check which LED that is."""
    for settings, chips, columns, rows, led in (
            ("16x8", 1, 16, 8, (15, 0)), ("8X8", 1, 8, 8, (7, 0)),
            ("5x9", 1, 5, 9, (0, 4)), ("8x16", 2, 16, 16, (16, 7)),
            ("16x8 rotation=180", 1, 16, 8, (0, 7)),
            ("16x8 rotation=90", 2, 8, 32, (31, 7))):
        panel = set_up(f"matrix={settings}", chips=chips)
        panel.write("bitmap", "1" + " 0" * (rows - 1))
        assert (panel.read("num_columns"), panel.read("num_rows"),
                lit_leds(panel)) == (str(columns), str(rows), [led]), settings


def test_lines_counts_columns_as_the_user_sees_them(set_up):
    for degrees, size, led in ((180, (3, 8), (29, 7)), (90, (3, 32), (31, 2)),
                               (270, (3, 32), (0, 5))):
        panel = set_up(f"matrix=16x8 rotation={degrees} lines=a:2-4", chips=2)
        assert (light_corner(panel, "::a/"), lit_leds(panel)) == (size, [led])


def test_lines_divides_the_matrix_of_a_board_file(set_up, lab):
    for settings, chips, led in (("wiring=wemos-8x8", 1, (7, 2)),
                                 ("wiring=clock-ticker", 3, (2, 0))):
        panel = set_up(f"{settings} lines=news:2-4", chips=chips)
        assert sorted(lab.guest.listdir(LEDS)) == ["panel", "panel::news"]
        assert (light_corner(panel, "::news/"), lit_leds(panel)) \
            == ((3, 8), [led])


def test_matrix_keeps_the_icons_and_named_lines_of_a_board_file(set_up):
    panel = set_up("matrix=4x8 rotation=180 lines=a:1", digits(
        1, name="digits-b", first=4) + icons(bell="<5 1>")
        + MATRIX % 'gnsemic,mirror-x; status = "disabled";')
    assert light_corner(panel, "::a/") == (1, 8)
    panel.write("::b/message", "1")
    panel.set("::bell/brightness", 1)
    assert panel.ram(6) == "00 00 80 00 30 02"


def test_what_lines_replaces_in_a_board_file_is_reported(card):
    assert "line-clock (replaced by lines=)" in card.setup(*arguments_for(
        card, "wiring=clock-ticker lines=a:0", chips=3))
    assert "board.dts: gnsemic,default-message" in card.setup(*arguments_for(
        card, "lines=a:0", MATRIX % 'gnsemic,default-message = "a";'))


SCRAMBLED = """digits { gnsemic,digit-order = <5 1 3 0>;
    gnsemic,second-digit-order = <4 2 6 7>; gnsemic,colors = <1 0>, <2 8>;
    gnsemic,segment-order = <6 5 4 3 2 1 0>; %s };"""


@pytest.mark.parametrize("settings, wiring, chips, width", [
    ("digits=5 rotation=180", None, 1, 5), ("rotation=180", None, 2, 32),
    ("digits=10 anode=1", None, 1, 10), ("", icons(a="<0 7>"), 1, 16),
    ("", SCRAMBLED % "rotation = <180>;", 1, 4),
    ("rotation=0", SCRAMBLED % "rotation = <180>;", 1, 4),
    ("rotation=180", digit_nodes([range(n, n + 7) for n in (7, 0, 30, 14)]),
     1, 4)], ids=range(7))
def test_divided_digits_light_the_same_leds_as_one_line(set_up, settings,
                                                        wiring, chips, width):
    text = ("1234567890" * 4)[:width - 1]
    whole = set_up(settings, wiring, chips)
    whole.write("message", f"{text[0]} {text[1:]}")
    expected = whole.chip.shown
    assert any(expected)

    panel = set_up(f"{settings} lines=right:2-{width - 1},left:0", wiring,
                   chips)
    panel.write("::left/message", text[0])
    panel.write("::right/message", text[1:])
    assert panel.chip.shown == expected


@pytest.mark.parametrize("degrees, lines", [(0, "a:0,time:1-4"),
                                            (180, "time:0-3,a:4")])
def test_a_colon_moves_to_the_line_of_its_digit(set_up, degrees, lines):
    panel = set_up(f"rotation={degrees} lines={lines}",
                   digits(5, "gnsemic,colons = <2 9 0>, <2 9 1>;"))
    panel.write("::time/message", "88:88")
    assert panel.ram(10) == "00 7f 7f 7f 7f 00 00 00 00 03"


def test_lines_divides_a_node_that_has_a_phandle(set_up):
    """The parameters of a Raspberry Pi overlay refer to its digits node."""
    panel = set_up(f"wiring={ROOT}/overlays/rpi/gn1640.dts lines=a:0,b:1")
    panel.write("fields", "a=1\tb=7")
    assert panel.ram(2) == "06 07"


def test_the_nodes_conform_to_the_binding(card):
    board = Board(card, "bone")
    for settings, chips in ((TICKER, 3), ("matrix=8x16 rotation=90", 1),
                            (f"{SCALE} anode=1 rotation=180", 1),
                            ("wiring=fourteen-segment lines=a:0,b:1-2", 1)):
        card.setup(*arguments_for(card, settings, chips=chips, kind="bone"))
        assert trees.schema_errors(board.load()) == []


def test_the_same_settings_change_nothing(card):
    card.setup(*PANEL, "matrix=16x8", "lines=a:10-10")
    assert "already has these settings" in card.setup(
        *PANEL, "lines=a:0-7", "lines=a:010", "rotation=0", "matrix=016X08")


INVALID = {
    "matrix=": "COLUMNSxROWS", "matrix=16": "COLUMNSxROWS",
    "matrix=0x8": "columns must be a number from 1 to 16",
    "matrix=8x": "rows must be", "matrix=2x2x2": "rows must be",
    f"matrix={2**64 + 8}x8": "columns must be",
    "matrix=17x8": "one chip drives, so its columns must be",
    "matrix=8x17": "one chip drives, so its rows must be",
    "matrix=9x9": "one chip drives, which is at most 16x8 or 8x16",
    "matrix=8x8 digits=4": "cannot be combined with digits=",
    "matrix=8x8 anode=1": "cannot be combined with digits= or anode=",
    "matrix=8x8 wiring=wemos-8x8": "already has a matrix node",
    "matrix=8x8 wiring=iottimer": "already has a digits node",
    "matrix=8x8 wiring=price-scale": "a second time",
    "lines=": "NAME:FIRST-LAST", "lines=a": "NAME:FIRST-LAST",
    "lines=a:0,": "NAME:FIRST-LAST", "lines=:0": "line's name must be",
    "lines=a/b:0": "line's name must be", "lines=a:": "start of line a",
    "lines=a:-1": "start of line a", "lines=a:1-": "end of line a",
    "lines=a:1-2-3": "end of line a", "lines=a:*": "start of line a",
    "lines=a:3-2": "end of line a must be a number from 3",
    f"lines=a:0-{2**64 + 1}": "end of line a must be a number",
    "lines=a:0,b:1,a:2": "the name a twice",
    "lines=a:0-4,b:4-5": "a:0-4 and b:4-5 overlap",
    "lines=a:3,b:9,c:0-3": "a:3-3 and c:0-3 overlap",
    "lines=a:0-16": "a:0-16 goes past the last digit, which is 15",
    "lines=a:4 digits=4": "past the last digit, which is 3",
    "lines=a:0-16 matrix=16x8": "past the last column, which is 15",
    "lines=a:8 matrix=16x8 rotation=270": "past the last column, which is 7",
    "lines=a:8 wiring=wemos-8x8": "past the last column, which is 7",
    "lines=a:0 rotation=90": "0 or 180 for digits",
    f"lines={'y' * 29}:0 label={'x' * 32}": "at most 62 bytes",
    "lines=a:0 wiring=price-scale": "has only named lines",
    "lines=date:0-3 wiring=humidity-clock": "already has a line called date",
    "lines=rh:0-3 wiring=humidity-clock": "called panel::rh too",
    "lines=a:2-3 wiring=humidity-clock": "colon that belongs to no line",
    "wiring=clock-ticker": "line-clock: it reaches column 16"}


def test_an_invalid_setting_is_rejected(card):
    for settings, message in INVALID.items():
        assert message in card.refused(*PANEL, *settings.split()), settings
    for setting in ("matrix=8x8", "lines=a:0"):
        assert f"ge1604n has no setting '{setting}'" in card.refused(
            "ge1604n", "length=8", setting)


def test_lines_does_not_hide_a_mistake_in_a_board_file(card):
    for wiring in (digits(2, "gnsemic,second-digit-order = <4 5 6>;"),
                   digits(2, 'label = "b";'), "matrix { };",
                   digits(2, "gnsemic,colons = <0 4>;"),
                   "digits { gnsemic,digit-order = <0 1 1>; };",
                   digit_nodes([range(7)]).replace("<0>", "<1>"),
                   digits(1, first=9) + MATRIX % ""):
        assert card.refused(*arguments_for(card, "lines=a:0", wiring)) \
            == card.refused(*arguments_for(card, "", wiring))
