# SPDX-License-Identifier: GPL-2.0
"""Test setting a chain's colours through sysfs.

This covers the `pixels` attribute, zones and triggers, and the effect of
brightness, gamma and the current limit on the levels that are sent.
"""

import errno
import itertools

import pytest

from lab import LEDS, chain_node, digits, display_node, icons, zone
from strips import NO_DMA

ALL = ":multicolor:all"
DARK = "00000000"
RAMP = bytes(range(256))


@pytest.mark.parametrize("text, pixels", [
    ("ff8000", "ff800000 . . ."),
    ("#FF8000 0xaaBBccDD,0X010203;040506",
     "ff800000 aabbccdd 01020300 04050600"),
    ("2=000000ff", ". . 000000ff ."),
    ("1-2=#112233 445566", ". 11223300 11223300 44556600"),
    ("03=111111 0=222222 333333", "22222200 33333300 . 11111100"),
    ("0-3=111111 1-1=222222", "11111100 22222200 11111100 11111100"),
    (" ,\t111111 ;\n\n222222,", "11111100 22222200 . ."),
    ("\ufeff111111\u00a0222222\r", "11111100 22222200 . ."),
    ("red GREEN Blue white", "ff000000 00ff0000 0000ff00 000000ff"),
    ("yellow,cyan;3=magenta", "ffff0000 00ffff00 . ff00ff00"),
    ("1=orange purple OFF", ". ff800000 8000ff00 00000000"),
    ("all=off", "00000000 00000000 00000000 00000000"),
    ("1=green all=blue 0=red", "ff000000 0000ff00 0000ff00 0000ff00"),
], ids=ascii)
def test_pixels_accepts_each_documented_syntax(lab, text, pixels):
    """In the expected `pixels`, a dot marks a pixel that must not change."""
    strip = lab.chain(4)
    strip.write("pixels", "0-3=09090909")
    strip.write("pixels", text)
    assert strip.pixels() == pixels.replace(".", "09090909").split()


def test_reading_pixels_returns_the_uncorrected_image(lab):
    strip = lab.chain(8, "greeled,reversed;" + zone(6, "a", 2))
    assert strip.read("pixels") == "0-7=000000"
    strip.write("gamma", 2)
    strip.write("pixels", "red 1-3=01020304 808080")
    strip.write(":multicolor:a/brightness", 9)
    assert strip.read("pixels") == \
        "ff0000 1-3=01020304 808080 000000 6-7=00000009"


def test_text_read_from_pixels_can_be_written_back(lab):
    """Check lines up to the limit of 4095 bytes, and EFBIG beyond it.

    Neighbouring pixels differ, so the line contains no ranges. Each pixel
    needs 7 bytes, or 9 bytes if its white channel is not 0.
    """
    strip = lab.chain(584)
    lengths = set()
    for whites in range(6):
        picture = b"".join(bytes([n % 2, 0, 0, n < whites])
                           for n in range(584))
        lab.guest.write(strip.node, picture)
        try:
            lengths.add(len(strip.read("pixels")) + 1)
        except OSError as error:
            assert error.errno == errno.EFBIG and 584 * 7 + 2 * whites > 4095
            continue
        lab.sh(f"cd {LEDS}/strip; old=$(cat pixels); echo 0-583=red >pixels; "
               'echo "$old" >pixels')
        assert strip.model.shown == picture
    assert lengths == {4088, 4090, 4092, 4094}


def test_pixel_numbers_are_decimal(lab):
    strip = lab.chain(11)
    strip.write("pixels", "08-09=ffffff 010=000001")
    assert strip.pixels()[7:] == [DARK, "ffffff00", "ffffff00", "00000100"]


@pytest.mark.parametrize("name, value, code", [
    *(("pixels", f"ffffff {bad}", errno.EINVAL) for bad in (
        "fff", "fffffff", "fffffffff", "gggggg", "#", "#0xffffff", "=ffffff",
        "1=", "2-1=ffffff", "-1=ffffff", "1-=ffffff", "1==ffffff",
        "0x1=ffffff", "1-2-3=ffffff", "ffffff\0", "re", "reds", "#red",
        "red\0", "black", "all", "all=", "al=red", "all-1=red", "0-all=red")),
    *(("pixels", f"ffffff {bad}", errno.ERANGE) for bad in (
        "4=ffffff", "0-4=ffffff", "3=ffffff ffffff", "4294967296=ffffff",
        "0-4294967295=ffffff", "0-99999999999=ffffff", "all=red red")),
    ("pixels", "", errno.EINVAL),
    ("pixels", b"0=ffffff " * 500, errno.EMSGSIZE),
    *(("gamma", bad, errno.ERANGE) for bad in (
        "0.999", "3.0001", "22", "4294968")),
    *(("gamma", bad, errno.EINVAL) for bad in (
        "", "-2", "2.2.2", "2 2", "two", "2e0")),
    ("current_limit_ma", "-1", errno.EINVAL),
    ("current_limit_ma", 2**32, errno.ERANGE),
    ("refresh_ms", 1, errno.ERANGE),
], ids=lambda value: ascii(value)[:30])
def test_bad_input_changes_nothing(lab, name, value, code):
    strip = lab.chain(4)
    strip.write("pixels", "0-3=40404040")
    strip.calls()
    assert strip.error(name, value) == code
    assert strip.calls() == []
    assert lab.guest.read(strip.node) == b"\x40" * 16
    assert [strip.read(name) for name in (
        "gamma", "current_limit_ma", "refresh_ms")] == ["1.0", "0", "0"]


def chain_with_ramp(lab, body=""):
    """Return a chain whose 256 channels have the values 0 to 255."""
    strip = lab.chain(64, body)
    strip.write("pixels", RAMP.hex(" ", 4))
    return strip


def test_values_are_sent_unchanged_by_default(lab):
    assert chain_with_ramp(lab).model.shown == RAMP


def test_brightness_scales_the_levels_but_not_the_image(lab):
    strip = chain_with_ramp(lab, "default-brightness = <51>;")
    assert list(strip.model.shown) == [round(v / 5) for v in RAMP]
    strip.set("brightness", 0)
    assert not any(strip.model.shown)
    assert lab.guest.read(strip.node) == RAMP
    strip.set("brightness", 255)
    assert strip.model.shown == RAMP


@pytest.mark.parametrize("text, shown", [
    ("2.2", "2.2"), ("3", "3.0"), (" 1,80 ", "1.8"), ("2.22222", "2.222"),
    ("1.05", "1.05"), ("1.", "1.0")])
def test_gamma_corrects_the_levels_but_not_the_image(lab, text, shown):
    strip = chain_with_ramp(lab)
    strip.write("gamma", text)
    assert strip.read("gamma") == shown
    for value, level in enumerate(strip.model.shown):
        assert abs(level - 255 * (value / 255) ** float(shown)) < 0.51
    assert lab.guest.read(strip.node) == RAMP


def milliamps(strip):
    """Return the current that the chain model's outputs draw."""
    return sum(strip.model.shown) * 16.5 / 255


def test_the_current_limit_scales_the_levels_down(lab):
    # A pixel with all four outputs at full level draws 66 mA.
    strip = lab.chain(10, "greeled,current-limit-ma = <330>;")
    assert strip.read("current_ma") == "0"
    strip.write("pixels", "0-4=ffffffff")
    assert strip.pixels()[0] == "ffffffff"
    strip.write("pixels", "5-9=ffffffff")
    assert strip.pixels() == ["7f7f7f7f"] * 10
    for limit in (1, 50, 333, 659):
        strip.write("current_limit_ma", limit)
        # Rounding 40 outputs down by one step each removes up to 2.6 mA.
        assert limit - 2.6 < milliamps(strip) <= limit
        assert int(strip.read("current_ma")) == round(milliamps(strip))
    for limit in (0, 2**32 - 1):
        strip.write("current_limit_ma", limit)
        assert strip.read("current_ma") == "660"
    strip.write("brightness", 51)
    assert strip.read("current_ma") == "132"


def test_colour_order_applies_to_pixels_but_not_to_pin_leds(lab):
    """Check that a pin's LED selects an output pin, whatever its colour."""
    strip = lab.chain(2, 'greeled,color-order = "GWRB";'
                      + icons(lamp="<1 0>", fan="<1 1>"))
    strip.write("pixels", "01020304 01020304")
    assert strip.pixels() == ["02040103"] * 2
    strip.write("::lamp/brightness", 200)
    strip.set("::fan/brightness", 100)
    assert strip.pixels() == ["02040103", "c8640103"]
    assert lab.guest.read(strip.node).hex(" ", 4) == "01020304 01c80364"


def test_the_all_zone_sets_every_pixel(lab):
    strip = lab.chain(3)
    assert strip.read(f"{ALL}/multi_index") == "red green blue white"
    assert strip.read(f"{ALL}/multi_intensity") == "0 0 0 255"
    strip.set(f"{ALL}/brightness", 255)
    assert strip.pixels() == ["000000ff"] * 3
    strip.set(f"{ALL}/multi_intensity", "1 2 128 0")
    assert strip.pixels() == ["01028000"] * 3
    strip.set(f"{ALL}/brightness", 128)
    assert strip.pixels() == ["01014000"] * 3


def test_intensity_is_clamped(lab):
    strip = lab.chain(1)
    strip.write(f"{ALL}/brightness", 255)
    strip.set(f"{ALL}/multi_intensity", "999 -1 256 2147483647")
    assert strip.pixels() == ["ff00ffff"]
    assert strip.read(f"{ALL}/multi_intensity") == "255 0 255 255"


def test_the_last_writer_wins(lab):
    strip = lab.chain(3, zone(0, "a", 2, "default-brightness = <7>;")
                      + zone(1, "b", 2))
    assert strip.pixels() == ["00000007", "00000007", DARK]
    # All four writers set pixel 1. Each entry has an attribute, a value and
    # the resulting colour.
    writers = [(":multicolor:a/brightness", 1, "00000001"),
               (":multicolor:b/brightness", 2, "00000002"),
               ("pixels", "1=00000003", "00000003"),
               (f"{ALL}/brightness", 4, "00000004")]
    for order in itertools.permutations(writers):
        for name, value, _ in order:
            strip.write(name, value)
        lab.wait()
        assert strip.pixels()[1] == order[-1][2]


@pytest.mark.parametrize("trigger, setting, levels", [
    ("timer", ("delay_on", 100), {0, 255}),
    ("heartbeat", ("invert", 0), {0, 255}),
    ("pattern", ("pattern", "10 100 10 0 90 100 90 0"), {10, 90})])
def test_triggers_change_only_their_own_zone(lab, trigger, setting, levels):
    strip = lab.chain(3, zone(1, "status"))
    strip.write("pixels", "0-2=11000000")
    strip.write(":multicolor:status/trigger", trigger)
    strip.set(f":multicolor:status/{setting[0]}", setting[1])
    strip.frames()
    lab.wait(5)
    assert {frame.data.hex() for frame in strip.frames()} == \
        {f"11000000000000{level:02x}" for level in levels}


def test_zones_that_change_together_share_frames(lab):
    timer = 'linux,default-trigger = "timer";'
    strip = lab.chain(100, "".join(zone(n, f"z{n}", 1, timer)
                                   for n in range(100)))
    # Restart all the timers together. The loop below then checks the chain
    # halfway between two changes.
    lab.sh(f"for z in {LEDS}/strip:multicolor:z*; do echo 500 >$z/delay_on; "
           "done")
    lab.wait(0.25)
    for _ in range(4):
        before = strip.pixels()
        strip.frames()
        lab.wait(0.5)
        assert all(a != b for a, b in zip(before, strip.pixels()))
        assert len(strip.frames()) <= 2


def test_a_long_chain_does_not_delay_other_leds(lab):
    """Check that LED writes take under 5 ms while the SPI bus is busy.

    A frame of 4000 pixels takes about 160 ms, and the timer trigger requests
    frames continuously.
    """
    panel, strip = lab.plug(display_node(digits(1)) + chain_node(4000))
    strip.write(f"{ALL}/trigger", "timer")
    for delay in ("delay_on", "delay_off"):
        strip.write(f"{ALL}/{delay}", 1)
    lab.guest.sleep(0.05)
    for level in (1, 2, 3):
        start = lab.rig.now()
        strip.write(f"{ALL}/multi_intensity", f"{level} 0 0 0")
        panel.write("brightness", level)
        lab.wait(0.001)
        assert panel.model.level == level - 1
        assert lab.rig.now() - start < 5e6


def test_frames_from_a_trigger_allocate_no_memory(lab):
    # The bus has no DMA, because with DMA the SPI core allocates a scatterlist
    # for each transfer. The driver logs one warning about such a bus.
    strip = lab.chain(8, controller=NO_DMA)
    assert len(lab.messages()) == 1
    idle = lab.allocated(lambda: lab.guest.sleep(0))
    strip.write(f"{ALL}/trigger", "heartbeat")
    lab.wait(10)
    strip.frames()
    assert lab.allocated(lambda: lab.guest.sleep(20)) == idle
    assert len(strip.frames()) > 40
