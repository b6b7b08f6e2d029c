# SPDX-License-Identifier: GPL-2.0
"""Test the device-tree properties that map a chain's pixels to its chips."""

import re

import pytest

from lab import BOARDS, chain_node, icons, zone
from strips import pixel_map

SKIP = "greeled,skip-pixels = <2>;"
REVERSED = "greeled,reversed;"
ROWS_OF_2 = "greeled,serpentine = <2>;"
ROWS_OF_3 = "greeled,serpentine = <3>;"


def red_levels_as_text(strip):
    """Return each chip's red level as an ASCII character, or "." for 0."""
    return strip.model.shown[::4].replace(b"\0", b".").decode()


@pytest.mark.parametrize("layout, chips", [
    (SKIP, "..abcdef"), (REVERSED, "fedcba"), (ROWS_OF_2, "abdcef"),
    (ROWS_OF_3, "abcfed"), (REVERSED + ROWS_OF_3, "defcba"),
    (SKIP + REVERSED + ROWS_OF_2, "..fecdba"),
    ("greeled,serpentine = <1>;", "abcdef"),
    ("greeled,serpentine = <6>;", "abcdef"),
    (pixel_map([0, 3, 4, 1, 2, 5]), "adebcf"),
    (pixel_map([8, 1, 2, 6, 5, 3]), ".bcf.ed.a")])
def test_every_interface_follows_the_layout(lab, layout, chips):
    """Write through `pixels`, the stream device, a zone and a pin's LED.

    The red levels of pixels 0 to 5 are the ASCII codes of "a" to "f". `chips`
    lists the expected letters in the order of the chips on the wire.
    """
    strip = lab.chain(6, layout + zone(1, "z", 3) + icons(pin="<4 0>"))
    assert strip.read("num_pixels") == "6"

    strip.write("pixels", " ".join(f"{n:x}0000" for n in b"abcdef"))
    assert red_levels_as_text(strip) == chips

    frame = b"A\0\0\0B\0\0\0C\0\0\0D\0\0\0E\0\0\0F\0\0\0"
    lab.guest.write(strip.node, frame)
    lab.wait()
    assert red_levels_as_text(strip) == chips.upper()
    assert lab.guest.read(strip.node) == frame

    strip.write(":multicolor:z/multi_intensity", "255 0 0 0")
    strip.set(":multicolor:z/brightness", ord("z"))
    strip.set("::pin/brightness", ord("p"))
    assert red_levels_as_text(strip) == chips.translate(
        str.maketrans("abcdef", "AzzzpF"))


def test_skipped_chips_are_switched_off_and_add_no_current(lab):
    strip = lab.chain(1, SKIP)
    strip.model.outputs[:] = b"\xff" * 12
    strip.write("pixels", "ffffffff")
    assert strip.pixels() == ["00000000", "00000000", "ffffffff"]
    assert strip.read("current_ma") == "66"
    assert strip.error("pixels", "1=ffffff")


def test_a_frame_stops_after_the_last_chip_that_changed(lab):
    strip = lab.chain(100, SKIP + REVERSED)
    strip.write("pixels", "99=010101")
    strip.write("pixels", "0=010101")
    assert [len(frame.data) // 4 for frame in strip.frames()] == [3, 102]


def test_chips_missing_from_the_pixel_map_are_switched_off(lab):
    def light_all(chip):
        chip.model.outputs[:] = b"\xff" * 4 * 4080

    strip, = lab.plug(chain_node(2, pixel_map([4079, 1])), light_all)
    assert not any(strip.model.shown)
    strip.frames()
    strip.write("pixels", "1=white")
    assert strip.sent() == ["00 00 00 00 00 00 00 ff"]
    strip.write("pixels", "red")
    assert strip.pixels()[4079] == "ff000000"
    assert strip.read("current_ma") == "33"


def test_the_example_pixel_map_fits_a_panel_wired_in_columns(lab):
    board = (BOARDS / "panel-32x8.dts").read_text()
    strip = lab.chain(256, re.search("greeled,pixel-map[^;]*;", board)[0])
    # Light the top row and the two bottom corners.
    strip.write("pixels", "0-31=010000 224=020000 255=030000")
    # The chain runs down the even columns and up the odd columns.
    columns = [strip.model.shown[32 * x:32 * x + 32:4] for x in range(32)]
    rows = [[column[7 - y if x % 2 else y] for x, column in enumerate(columns)]
            for y in range(8)]
    assert rows == [[1] * 32, *[[0] * 32] * 6, [2, *[0] * 30, 3]]
