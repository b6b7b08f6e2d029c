# SPDX-License-Identifier: GPL-2.0
"""Test the display driver with random writes and random device-tree nodes."""

import re

import pytest

from lab import LEDS, icons, panel_node


def display_writes(lab, rng):
    """Map each attribute's path to a function that returns a random value."""
    def message():
        return "".join(rng.choices("0123456789..::- AbC°é",
                                   k=rng.randrange(20)))

    makers = {"message": message,
              "align": lambda: rng.choice(["left", "right", "center"]),
              "scroll_mode": lambda: rng.choice(["wrap", "gap", "once"]),
              "colors": lambda: rng.choice(["red", "green", "green red"]),
              "map_seg7": lambda: rng.randbytes(128),
              "map_seg14": lambda: rng.randbytes(256),
              "brightness": lambda: rng.choice([0, 1, 1, 5, 8])}
    return {f"{LEDS}/{led}/{name}": makers[name]
            for led in lab.guest.listdir(LEDS)
            for name in lab.guest.listdir(f"{LEDS}/{led}") if name in makers}


def stop_scrolling(lab, writes):
    """Stop every line from scrolling."""
    for path in writes:
        if path.endswith("/message"):
            lab.guest.write(path[:-7] + "scroll_step_ms", 0)


@pytest.mark.parametrize("board", [
    "jy-mcu", "common-anode", "price-scale", "iottimer", "fourteen-segment",
    "keyestudio-16x8", "two-gn6932", "shared-data", "bicolor-8x8", "rgb-clock",
    "sixteen-segment", "clock-ticker"])
def test_result_does_not_depend_on_earlier_writes(lab, rng, rounds, board):
    """Many writes give the same result as only the last one to each file."""
    panel = lab.board(board)
    writes = display_writes(lab, rng)
    for _ in rounds(3):
        stop_scrolling(lab, writes)
        last = {}
        for path in rng.choices(list(writes), k=50):
            last[path] = writes[path]()
            lab.guest.write(path, last[path])
            if rng.random() < 0.5:
                lab.wait()
                assert panel.ram() == panel.read("display_ram")
        lab.wait()
        state = panel.ram(), panel.model.on, panel.model.level

        panel.unbind()
        for model in panel.chip.models:
            model.reset()
        panel.bind()
        stop_scrolling(lab, writes)
        for path in sorted(last):
            lab.guest.write(path, last[path])
        lab.wait()
        assert (panel.ram(), panel.model.on, panel.model.level) == state
        panel.unbind()
        panel.bind()


def random_node(rng):
    """Return a display node that is valid or nearly valid.

    A completely random node would not reach the parser's deeper branches.
    """
    chips = rng.choice([1, 1, 2, 8])
    grids = 16 * chips

    def cells(limits, groups):
        values = [rng.randrange(limit) for _ in range(groups)
                  for limit in limits]
        if len(limits) == 1 and groups <= limits[0]:
            values = rng.sample(range(limits[0]), groups)
        if rng.random() < 0.04:
            values.insert(rng.randrange(len(values) + 1), rng.choice(
                [0, 8, 16, 18, 128, 256, 2**31, 2**32 - 1]))
            values = values[:rng.choice([len(values), -1, 0])]
        return "<" + " ".join(map(str, values)) + ">"

    def some(*choices):
        return "".join(text for chance, text in choices
                       if rng.random() < chance)

    def segments():
        listed = cells((grids, 8), rng.choice([7, 8, 14, 15, 16, 17]))
        return rng.choice([listed, re.sub(r"<\d+ \d+", "<255 255", listed)])

    def colours():
        return (0.15, f"gnsemic,colors = <1 0 2 {rng.randrange(18)}>;")

    def line(name):
        nodes = "".join(
            f"digit@{n} {{ reg = <{n if rng.random() < 0.95 else 9}>; segments"
            f" = {segments()}; }};"
            for n in range(rng.randrange(1, 3)))
        short = some(
            (0.9, "gnsemic,digit-order = "
             f"{cells((grids,), rng.randrange(1, 5))};"),
            (0.1, f"gnsemic,second-digit-order = {cells((16,), 2)};"),
            (0.5, f"gnsemic,segment-order = {cells((8,), 8)};"),
            (0.3, "gnsemic,common-anode;"))
        return name + " {" + some(
            colours(), (0.3, f"gnsemic,colons = {cells((2, 16, 8), 2)};"),
            (0.3, f"rotation = <{rng.choice([0, 180, 180, 90])}>;"),
        ) + (short if rng.random() < 0.7 else nodes) + "};"

    def columns(name):
        return (0.25, f"line-{name} {{ gnsemic,first-column = "
                f"{cells((4,), 1)}; gnsemic,num-columns = {cells((4,), 1)}; "
                "};")

    matrix = "matrix {" + some(
        (0.97, f"gnsemic,columns = {cells((10,), 1)};"),
        (0.97, f"gnsemic,rows = {cells((10,), 1)};"),
        colours(), (0.1, f"gnsemic,grid-order = {cells((16,), 4)};"),
        (0.5, "gnsemic,swap-xy;"), (0.5, "gnsemic,mirror-x;"),
        (0.5, f"rotation = <{90 * rng.randrange(4)}>;"),
        columns("x"), columns("y")) + "};"
    return panel_node(some(
        (0.7, line("digits")), (0.3, line("digits-b")), (0.2, matrix),
        (0.4, icons(a=cells((16, 8), 2), c=cells((16, 8), 1)))),
        **{rng.choice(["clk", "data"]): chips})


def test_random_nodes_either_work_or_are_rejected(lab, rng, rounds):
    bound = []
    for _ in rounds(150):
        node = random_node(rng)
        panel, = lab.plug(node)
        writes = display_writes(lab, rng)
        bound.append(bool(writes))
        assert len(lab.messages()) == (0 if writes else 2), node
        for path in writes:
            if path.endswith("/message"):
                lab.guest.write(path, "8.8:" * 12)
        if "digits {" in node and writes and "digit@" not in node:
            lab.wait(0.6)
            assert any(panel.chip.shown), node
        lab.clear()
    assert 0.2 < sum(bound) / len(bound) < 0.8
