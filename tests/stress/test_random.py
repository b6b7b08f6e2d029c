# SPDX-License-Identifier: GPL-2.0
"""Random writes and random nodes."""

import random
import re

import pytest

from gnsim.tree import Controller
from lab import LEDS, PI, icons, panel_node, rgb_zone, zone


@pytest.fixture
def rng(seed, request):
    return random.Random(f"{seed} {request.node.name}")


def display_writes(lab, rng):
    """Each file of the display, and how to make up a value for it."""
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


def hold_still(lab, writes):
    for path in writes:
        if path.endswith("/message"):
            lab.guest.write(path[:-7] + "scroll_step_ms", 0)


@pytest.mark.parametrize("board", [
    "jy-mcu", "common-anode", "price-scale", "iottimer", "fourteen-segment",
    "keyestudio-16x8", "two-gn6932", "shared-data", "bicolor-8x8", "rgb-clock",
    "sixteen-segment"])
def test_any_writes_equal_a_fresh_draw(lab, rng, soak, board):
    panel = lab.board(board)
    writes = display_writes(lab, rng)
    for _ in range(40 if soak else 3):
        hold_still(lab, writes)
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
            model.forget()
        panel.bind()
        hold_still(lab, writes)
        for path in sorted(last):
            lab.guest.write(path, last[path])
        lab.wait()
        assert (panel.ram(), panel.model.on, panel.model.level) == state
        panel.unbind()
        panel.bind()


def corrected(picture, settings):
    """What the manual says is sent, pixel by pixel."""
    pixels = [list(picture[at:at + 4]) for at in range(0, len(picture), 4)]
    if settings["white_mode"] == "extract":
        pixels = [[value - min(rgb) for value in rgb]
                  + [min(white + min(rgb), 255)] for *rgb, white in pixels]
    scales = [int(word) * settings["brightness"] / 255 / 255
              for word in settings["color_balance"].split()]
    pixels = [[int(value * scale + 0.5) for value, scale in zip(pixel, scales)]
              for pixel in pixels]
    total = sum(map(sum, pixels))
    budget = int(settings["current_limit_ma"] * 510 / 33)
    if 0 < budget < total:
        pixels = [[value * budget // total for value in pixel]
                  for pixel in pixels]
    return pixels


def on_the_grid(pixels):
    rows = [pixels[at:at + 5][::-1 if at % 10 else 1]
            for at in range(0, len(pixels), 5)]
    return [[0] * 4] * 2 + sum(rows, [])[::-1]


def random_setting(rng):
    return rng.choice([
        ("brightness", rng.randrange(256)),
        ("white_mode", rng.choice(["none", "extract"])),
        ("color_balance", " ".join(map(str, rng.randbytes(4)))),
        ("current_limit_ma", rng.choice([0, 0, 100, 500])),
        ("stream_format", rng.choice(["rgbw", "rgb", "rgbx"])),
        ("stream_mode", rng.choice(["all", "newest"]))])


def paint_frame(picture, data, stream_format):
    for at, value in enumerate(data):
        pixel, channel = divmod(at, len(stream_format))
        picture[4 * pixel + channel] = value
        if stream_format != "rgbw":
            picture[4 * pixel + 3] = 0


@pytest.mark.parametrize("controller", [PI, Controller(20_000_000)],
                         ids=["4-bit", "12-bit"])
@pytest.mark.parametrize("layout, lay_out", [
    ("", list), ("greeled,skip-pixels = <2>; greeled,reversed; "
                 "greeled,serpentine = <5>;", on_the_grid)],
    ids=["strip", "grid"])
def test_a_chain_follows_a_reference_picture(lab, rng, soak, controller,
                                             layout, lay_out):
    strip = lab.chain(30, layout + zone(5, "a", 10) + rgb_zone(12, "b", 6)
                      + icons(pin="<7 2>"), controller)
    picture = bytearray(120)
    settings = {"brightness": 255, "white_mode": "none", "current_limit_ma": 0,
                "color_balance": "255 255 255 255", "stream_format": "rgbw"}
    for _ in range(3000 if soak else 200):
        first, last = sorted(rng.choices(range(30), k=2))
        colour, level = rng.randbytes(4), rng.randrange(256)
        action = rng.choice(["pixels", "device", "zone", "rgb", "pin",
                             "setting", "setting"])
        if action == "pixels":
            strip.write("pixels", f"{first}-{last}={colour.hex()}")
            picture[4 * first:4 * last + 4] = colour * (last - first + 1)
        elif action == "device":
            stream_format = settings["stream_format"]
            data = rng.randbytes(rng.randint(1, 30 * len(stream_format)))
            lab.guest.write(strip.node, data)
            paint_frame(picture, data, stream_format)
        elif action == "zone":
            strip.write(":multicolor:a/brightness", level)
            picture[20:60] = bytes([0, 0, 0, level]) * 10
        elif action == "rgb":
            strip.write(":rgb:b/brightness", level)
            picture[48:72] = bytes([level, level, level, 0]) * 6
        elif action == "pin":
            strip.write("::pin/brightness", level)
            picture[30] = level
        else:
            name, value = random_setting(rng)
            strip.write(name, value)
            settings[name] = value
        if rng.random() < 0.5:
            lab.wait()
            sent = sum(lay_out(corrected(picture, settings)), [])
            assert list(strip.model.shown) == sent
            assert abs(int(strip.read("current_ma"))
                       - sum(sent) * 16.5 / 255) <= 0.5


def random_node(rng):
    """Nearly right, so that the parser's deeper branches are reached."""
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
        return "".join(text for odds, text in choices if rng.random() < odds)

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

    matrix = "matrix {" + some(
        (0.97, f"gnsemic,columns = {cells((10,), 1)};"),
        (0.97, f"gnsemic,rows = {cells((10,), 1)};"),
        colours(), (0.1, f"gnsemic,grid-order = {cells((16,), 4)};"),
        (0.5, "gnsemic,swap-xy;"), (0.5, "gnsemic,mirror-x;"),
        (0.5, f"rotation = <{90 * rng.randrange(4)}>;")) + "};"
    return panel_node(some(
        (0.7, line("digits")), (0.3, line("digits-b")), (0.2, matrix),
        (0.4, icons(a=cells((16, 8), 2), c=cells((16, 8), 1)))),
        **{rng.choice(["clk", "data"]): chips})


def test_random_wirings(lab, rng, soak):
    bound = []
    for _ in range(3000 if soak else 150):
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
