# SPDX-License-Identifier: GPL-2.0
"""White, balance and RGB zones."""

import errno

import pytest

from lab import icons, rgb_zone

DEFAULTS = {"white_mode": "none", "color_balance": "255 255 255 255",
            "stream_format": "rgbw", "stream_mode": "all"}


@pytest.mark.parametrize("written, sent", [
    ("ffffff", "000000ff"), ("ff8040", "bf400040"), ("ff8000", "ff800000"),
    ("80808010", "00000090"), ("c0c0c0c0", "000000ff")])
def test_white_moves_to_the_white_led(lab, written, sent):
    strip = lab.chain(1)
    strip.write("pixels", written)
    strip.write("white_mode", "extract")
    assert strip.pixels() == [sent] and strip.read("white_mode") == "extract"
    assert lab.guest.read(strip.node).hex() == written.ljust(8, "0")
    strip.write("white_mode", "none")
    assert strip.pixels() == [written.ljust(8, "0")]


def test_every_writer_is_corrected(lab):
    strip = lab.chain(4, rgb_zone(2, "a") + icons(pin="<3 3>"))
    strip.write("white_mode", "extract")
    strip.write("color_balance", "255 128 64 51")
    lab.guest.write(strip.node, b"\xff\xff\xff\0")
    strip.write("pixels", "1=00ffff")
    strip.set(":rgb:a/brightness", 255)
    strip.set("::pin/brightness", 255)
    assert strip.pixels() == ["00000033", "00804000", "00000033", "00000033"]
    assert strip.read("color_balance") == "255 128 64 51"


def test_balance_is_by_colour_and_not_by_pin(lab):
    strip = lab.chain(1, 'greeled,color-order = "WBRG";')
    strip.write("color_balance", "1,2,3,4")
    strip.write("pixels", "ffffffff")
    assert strip.pixels() == ["04030102"]


def test_the_order_of_the_corrections(lab):
    """White, gamma, then balance and brightness."""
    strip = lab.chain(1)
    for name, value in (("white_mode", "extract"), ("gamma", 2),
                        ("color_balance", "128 255 255 255"),
                        ("pixels", "ff8080")):
        strip.write(name, value)
    strip.set("brightness", 128)
    assert strip.pixels() == ["10000020"]


def test_the_limit_counts_what_is_sent(lab):
    strip = lab.chain(10, "greeled,current-limit-ma = <165>;")
    strip.write("pixels", "0-9=ffffff")
    assert strip.pixels() == ["55555500"] * 10
    strip.write("white_mode", "extract")
    assert strip.pixels() == ["000000ff"] * 10
    assert strip.read("current_ma") == "165"
    strip.write("color_balance", "255 255 255 51")
    assert strip.read("current_ma") == "33"
    strip.write("current_limit_ma", 11)
    assert strip.pixels() == ["00000011"] * 10


def test_an_rgb_zone(lab):
    strip = lab.chain(3, rgb_zone(1, "status", 2))
    assert strip.read(":rgb:status/multi_index") == "red green blue"
    assert strip.read(":rgb:status/multi_intensity") == "255 255 255"
    strip.write("pixels", "0-2=000000ff")
    strip.set(":rgb:status/brightness", 128)
    assert strip.pixels() == ["000000ff", "80808000", "80808000"]
    assert strip.error(":rgb:status/multi_intensity", "1 2 3 4") \
        == errno.EINVAL


@pytest.mark.parametrize("name, value, code", [
    *(("color_balance", bad, errno.EINVAL) for bad in (
        "", "1 2 3", "1 2 3 4 5", "1 2 3 -4", "1 2 3 0x4", "1 2 3 four")),
    ("color_balance", "1 2 3 256", errno.ERANGE),
    ("color_balance", "1 2 3 4294967297", errno.ERANGE),
    *((name, bad, errno.EINVAL)
      for name in ("white_mode", "stream_format", "stream_mode")
      for bad in ("", "1", "rg", "none all rgb"))])
def test_a_bad_setting_changes_nothing(lab, name, value, code):
    strip = lab.chain(1)
    strip.write("pixels", "ffffff")
    strip.frames()
    assert strip.error(name, value) == code
    assert strip.frames() == []
    assert {name: strip.read(name) for name in DEFAULTS} == DEFAULTS
