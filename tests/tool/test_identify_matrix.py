# SPDX-License-Identifier: GPL-2.0
"""Test "gnled identify" on dot matrices, with a simulated user.

After the command that identify prints, a random bitmap must appear on the real
wiring exactly as it was written.
"""

import pytest

from gnsim.host import ROOT
from viewers import DotMatrix

DATA_PINS = (23, 22, 27, 17, 5, 6, 12, 13)


def tile_of(grids, segments, swapped=False):
    """Return a tile with a column, or if swapped a row, for each grid."""
    tile = [[8 * grid + segment for grid in grids] for segment in segments]
    return [list(row) for row in zip(*tile)] if swapped else tile


def run_identify(workbench, hardware):
    chips = sum(map(len, hardware.tiles))
    workbench.connect("gn1640", "clk=24",
                      "data=" + ",".join(map(str, DATA_PINS[:chips])))
    return workbench.identify(hardware, ">/run/node")


def check_identify(workbench, rng, hardware):
    """Identify a matrix, and return the number of questions that it needed."""
    status, questions, output = run_identify(workbench, hardware)
    assert status == 0, output
    workbench.apply(output)

    size = hardware.picture(workbench.shown())
    for _ in range(8):
        rows = ["".join(rng.choices("#.", k=len(row))) for row in size]
        workbench.device.write("bitmap", " ".join(rows))
        assert hardware.picture(workbench.shown()) == rows
    return len(questions)


def random_order(rng, size, count):
    """Return `count` numbers in an order that a real board may have."""
    return rng.choice([range(count), range(count)[::-1],
                       rng.sample(range(size), count)])


@pytest.mark.soak(3)
@pytest.mark.parametrize("chips", [3, 1, 2, 8])
def test_random_regular_matrices_are_identified(workbench, rng, rounds, chips):
    for _ in rounds(3 if chips < 8 else 1):
        tile = tile_of(random_order(rng, 16, rng.choice([16, 8, 5, 13])),
                       random_order(rng, 8, rng.choice([8, 8, 7, 2])),
                       rng.random() < 0.5)
        order = random_order(rng, chips, chips)
        tiles = rng.choice([[order], [[chip] for chip in order]])
        assert check_identify(workbench, rng, DotMatrix(tile, tiles)) <= 13


@pytest.mark.parametrize("tiles, rotation, data", [
    ([[0, 1, 2]], None, None), ([[2, 1, 0]], 180, None),
    ([[0], [1], [2]], 270, None), ([[2], [1], [0]], 90, None),
    ([[1, 2, 0]], None, "22,27,23"), ([[2], [0], [1]], 270, "27,23,22")])
def test_chips_in_any_order_and_their_icons(workbench, rng, tiles, rotation,
                                            data):
    hardware = DotMatrix(tile_of(range(6), range(4)), tiles,
                         icons={"bell": 128 + 77})
    check_identify(workbench, rng, hardware)
    matrix, _ = workbench.device.chip.node.children
    assert matrix.cell("rotation") == (rotation or 0)
    assert ",".join(map(str, workbench.pins())) == (data or "23,22,27")

    assert hardware.lit_icons(workbench.shown()) == []
    workbench.device.set("::bell/brightness", 1)
    assert hardware.lit_icons(workbench.shown()) == ["bell"]


@pytest.mark.parametrize("grids, segments, swapped, properties", [
    (range(16), range(8), False, ""),
    (range(8)[::-1], range(8), False, "mirror-x"),
    (range(8), range(7)[::-1], True, "swap-xy mirror-x"),
    (range(16)[::-1], range(8), True, "swap-xy mirror-y"),
    ([0, 2, 1], range(8)[::-1], False, "mirror-y grid-order"),
    (range(8), [1, 0, 2], False, "dots"), (range(16), [0], False, ""),
    ([3], range(8), False, "grid-order")])
def test_the_node_uses_the_shortest_form(workbench, rng, grids, segments,
                                         swapped, properties):
    check_identify(workbench, rng,
                   DotMatrix(tile_of(grids, segments, swapped)))
    matrix, = workbench.device.chip.node.children
    assert set(matrix.props) == {
        f"gnsemic,{name}" for name in ["columns", "rows", *properties.split()]}


def test_two_turned_modules_on_one_chip_need_no_more_questions(workbench, rng):
    left, right = (tile_of(grids, range(8)[::-1], swapped=True)
                   for grids in (range(8), range(8, 16)))
    hardware = DotMatrix([a + b for a, b in zip(left, right)])
    assert check_identify(workbench, rng, hardware) == 11


@pytest.mark.parametrize("tile, colours", [
    (tile_of(range(8), range(8), swapped=True), {"green": 0, "red": 8}),
    (tile_of(range(0, 15, 3), range(7)), {"red": 0, "blue": 1, "green": 2}),
    (tile_of(range(5)[::-1], range(7)), {"blue": 0, "amber": 5, "white": 10}),
    (tile_of([2, 0, 6, 4], range(8)), {"red": 0, "yellow": 1})])
def test_the_colours_of_a_matrix_are_identified(workbench, rng, tile, colours):
    hardware = DotMatrix(tile, [[1, 0]], colours)
    assert check_identify(workbench, rng, hardware) <= 15
    for colour in colours:
        workbench.device.write("colors", colour)
        assert set().union(*sum(hardware.tile(workbench.shown(), 0), [])) \
            == {colour}


def test_an_irregular_matrix_is_identified_led_by_led(workbench, rng):
    leds = rng.sample(range(40, 64), 20)
    hardware = DotMatrix([leds[n:n + 5] for n in range(0, 20, 5)], [[0, 1]])
    assert check_identify(workbench, rng, hardware) < 60


class WithDarkChip(DotMatrix):
    def __init__(self, chip):
        super().__init__(tile_of(range(8), range(8)), [[0, 1, 2]])
        self.chip = chip

    def tile(self, ram, chip):
        return super().tile(bytes(48) if chip == self.chip else ram, chip)


class WithMirroredChip(DotMatrix):
    def tile(self, ram, chip):
        return super().tile(ram, chip)[::-1 if chip else 1]


@pytest.mark.parametrize("hardware, message", [
    (WithDarkChip(0), "the first chip lights nothing. Check the wiring"),
    (WithDarkChip(1), "chip 2 of 3 lights nothing. Check the wiring"),
    (WithMirroredChip(tile_of(range(8), range(8)), [[0, 1]]),
     "not wired alike"),
    (DotMatrix(tile_of(range(8), range(8)), [[0, 1], [2, 3]]),
     "one row or one column"),
    (DotMatrix(tile_of(range(5), range(7)), colours={"red": 0, "green": 8}),
     "write a board file by hand")])
def test_a_panel_that_cannot_be_described_gives_no_node(workbench, lab,
                                                        hardware, message):
    status, _, output = run_identify(workbench, hardware)
    assert status == 1 and message in output
    assert lab.guest.read("/run/node") == b""


@pytest.mark.parametrize("earlier, invalid", [
    ("", "0x8|17x8|8|8x8x8|-1x8|08x8|99999999999999999999x1"),
    ("8x4", "rows 5|columns 9|rows 0|rows 3-2|rows|1-4|rows 1-|c 1 $(id)"),
    ("8x4|?|y", "9 1|1 5|0 1|1|1 1 1|a b")])
def test_an_impossible_answer_is_asked_again(lab, shell, earlier, invalid):
    lab.display()
    answers = "|".join(filter(None, ["y|m", earlier, invalid]))
    lab.put("/run/answers", answers.replace("|", "\r\n").encode())
    status, output = lab.run(f"{shell} {ROOT}/tools/gnled identify "
                             "</run/answers")
    assert status == 1 and output.endswith("stopped; nothing has changed\n")
    assert output.count("not a valid answer") == len(invalid.split("|"))
