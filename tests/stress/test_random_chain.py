# SPDX-License-Identifier: GPL-2.0
"""Make random writes to a chain and compare it with a reference image."""

import pytest

import strips
from gnsim.tree import Controller
from lab import PI, icons, rgb_zone, zone

# The chip that shows each pixel, for two of the layouts below.
GRID = [31 - (n if n // 5 % 2 == 0 else n + 4 - 2 * (n % 5))
        for n in range(30)]
SCATTERED = [7 * n % 37 for n in range(1, 31)]


@pytest.mark.parametrize("controller", [PI, Controller(20_000_000)],
                         ids=["4-bit", "12-bit"])
@pytest.mark.parametrize("layout, chips", [
    ("", range(30)), ("greeled,skip-pixels = <2>; greeled,reversed; "
                      "greeled,serpentine = <5>;", GRID),
    (strips.pixel_map(SCATTERED) + "greeled,inverted;", SCATTERED)],
    ids=["strip", "grid", "map"])
def test_random_writes_match_the_reference_image(lab, rng, rounds,
                                                 controller, layout, chips):
    strip = lab.chain(30, layout + zone(5, "a", 10) + rgb_zone(12, "b", 6)
                      + icons(pin="<7 2>"), controller)
    picture = bytearray(120)
    settings = dict(strips.DEFAULT_SETTINGS)
    for _ in rounds(200):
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
            if settings["stream_framing"] == "write":
                data = data[:len(data) - len(data) % len(stream_format)]
            strips.paint_frame(picture, data, stream_format)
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
            name, value = rng.choice([strips.random_correction,
                                      strips.random_stream_setting])(rng)
            strip.write(name, value)
            settings[name] = value
        if rng.random() < 0.5:
            lab.wait()
            sent = strips.by_pixel(strip.model.shown, chips)
            strips.check(sent, picture, settings)
            assert abs(int(strip.read("current_ma"))
                       - sum(sent) * 16.5 / 255) <= 0.5
