# SPDX-License-Identifier: GPL-2.0
"""Test a chain's colour corrections and its RGB zones.

The corrections are gamma, white extraction, colour balance, brightness and the
current limit.
"""

import errno

import pytest

import strips
from lab import icons, rgb_zone

DEFAULTS = {name: str(value)
            for name, value in strips.DEFAULT_SETTINGS.items()}


@pytest.mark.parametrize("written, sent", [
    ("ffffff", "000000ff"), ("ff8040", "bf400040"), ("ff8000", "ff800000"),
    ("80808010", "00000090"), ("c0c0c0c0", "000000ff")])
def test_extract_mode_moves_white_to_the_white_led(lab, written, sent):
    strip = lab.chain(1)
    strip.write("pixels", written)
    strip.write("white_mode", "extract")
    assert strip.pixels() == [sent] and strip.read("white_mode") == "extract"
    assert lab.guest.read(strip.node).hex() == written.ljust(8, "0")
    strip.write("white_mode", "none")
    assert strip.pixels() == [written.ljust(8, "0")]


def test_white_is_extracted_after_gamma_correction(lab):
    strip = lab.chain(3)
    strip.write("gamma", 2.2)
    strip.write("white_mode", "extract")
    strip.write("pixels", "ffc0cb febf7f ff8080")
    assert list(strip.model.shown) == pytest.approx(
        list(bytes.fromhex("76001189 c6500037 c7000038")), abs=1)


@pytest.mark.parametrize("tint, written, sent", [
    ("255 190 120", "ffffff", "004187ff"),
    ("255 190 120", "ffbe78", "000000ff"),
    ("255 190 120", "ffff3c", "80a00080"),
    ("255 190 120", "ff8000", "ff800000"),
    ("255 255 0", "ff8000", "7f000080"), ("85 85 85", "ff8080", "aa2b2bff")])
def test_white_extraction_uses_white_color(lab, tint, written, sent):
    strip = lab.chain(1)
    strip.write("pixels", written)
    strip.write("white_color", tint)
    # white_color has no effect until white_mode is "extract".
    assert strip.pixels() == [written + "00"]
    strip.write("white_mode", "extract")
    # For ffff3c, the exact red and white levels are 127.5, so they may be
    # rounded either way.
    assert list(strip.model.shown) == pytest.approx(
        list(bytes.fromhex(sent)), abs=written == "ffff3c")
    assert strip.read("white_color") == tint


def test_every_output_is_within_1_of_the_exact_level(lab, rng, rounds):
    strip = lab.chain(12)
    settings = {}
    for _ in rounds(400):
        name, settings[name] = strips.random_correction(rng)
        strip.write(name, settings[name])
        maximum = rng.choice([3, 40, 255])
        picture = bytes(
            rng.choice([0, maximum, *[rng.randint(0, maximum)] * 6])
            for _ in range(48))
        lab.guest.write(strip.node, picture)
        strip.frames()
        strips.check(strip.model.shown, picture, settings)


def test_corrections_apply_to_every_interface(lab):
    """Write through the stream device, `pixels`, a zone and a pin's LED."""
    strip = lab.chain(4, rgb_zone(2, "a") + icons(pin="<3 3>"))
    strip.write("white_mode", "extract")
    strip.write("color_balance", "255 128 64 51")
    lab.guest.write(strip.node, b"\xff\xff\xff\0")
    strip.write("pixels", "1=00ffff")
    strip.set(":rgb:a/brightness", 255)
    strip.set("::pin/brightness", 255)
    assert strip.pixels() == ["00000033", "00804000", "00000033", "00000033"]
    assert strip.read("color_balance") == "255 128 64 51"


def test_color_balance_is_independent_of_the_pin_order(lab):
    strip = lab.chain(1, 'greeled,color-order = "WBRG";')
    strip.write("color_balance", "1,2,3,4")
    strip.write("pixels", "ffffffff")
    assert strip.pixels() == ["04030102"]


def test_corrections_apply_in_the_documented_order(lab):
    """Check the order: gamma, white extraction, balance and brightness."""
    strip = lab.chain(1)
    for name, value in (("white_mode", "extract"), ("gamma", 2),
                        ("color_balance", "128 255 255 255"),
                        ("pixels", "ff8080")):
        strip.write(name, value)
    strip.set("brightness", 128)
    assert strip.pixels() == ["30000020"]


def test_the_current_limit_applies_to_the_corrected_levels(lab):
    # One output at full level draws 16.5 mA, so the limit allows ten of them.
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


def test_brightness_has_no_effect_above_the_current_limit(lab):
    strip = lab.chain(300, "greeled,current-limit-ma = <2000>;")
    strip.write("pixels", "0-299=ffffff")
    # At 2000 mA, the 900 lit outputs can have a level of at most 34.
    for brightness, level in ((255, 34), (100, 34), (34, 34), (33, 33)):
        strip.set("brightness", brightness)
        assert strip.model.shown == bytes([level] * 3 + [0]) * 300


def test_an_rgb_zone_has_three_colours_and_clears_white(lab):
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
    *(("white_color", bad, errno.EINVAL) for bad in (
        "", "1 2", "1 2 3 4", "0 0 0", "1 2 -3", "warm")),
    ("white_color", "1 2 256", errno.ERANGE),
    *(("dither", bad, errno.EINVAL) for bad in ("", "2", "-1", "on", "1 1")),
    *((name, bad, errno.EINVAL) for name in (
        "white_mode", "stream_format", "stream_framing", "stream_mode")
      for bad in ("", "1", "rg", "none all rgb"))])
def test_an_invalid_setting_changes_nothing(lab, name, value, code):
    strip = lab.chain(1)
    strip.write("pixels", "ffffff")
    strip.frames()
    assert strip.error(name, value) == code
    assert strip.frames() == []
    assert {name: strip.read(name) for name in DEFAULTS} == DEFAULTS
