# SPDX-License-Identifier: GPL-2.0
"""Test data for "gnled save" and "gnled restore".

PANEL is a display that has every setting. SETTINGS has a non-default value for
each setting that "gnled save" stores.
"""

from lab import LEDS, digit_nodes, digits, display_node, icons

PANEL = display_node(
    digits(4, "gnsemic,colors = <1 0>, <2 4>;") + icons(bell="<15 0>")
    + digit_nodes([range(64, 78)]).replace("digits", "digits-b"))
SINCE_1_2 = {"strip/white_color": "255 190 120", "strip/dither": "1",
             "strip/stream_framing": "write"}
SINCE_1_3 = {"panel/timeout_ms": "3600000", "panel/blink": "0,3-5",
             "panel::b/blink": "colons", "strip/timeout_ms": "7200000"}
SETTINGS = SINCE_1_2 | SINCE_1_3 | {
    "panel/brightness": "3", "panel/align": "right",
    "panel/scroll_mode": "gap", "panel/scroll_step_ms": "120",
    "panel/colors": "red green", "panel/refresh_ms": "60000",
    "panel/map_seg7": bytes(range(128)), "panel::b/brightness": "0",
    "panel::b/align": "center", "panel::b/map_seg14": bytes(range(256)),
    "strip/brightness": "77", "strip/gamma": "2.2",
    "strip/white_mode": "extract", "strip/color_balance": "1 2 3 4",
    "strip/current_limit_ma": "900", "strip/stream_format": "rgb",
    "strip/stream_mode": "newest", "strip/refresh_ms": "50000"}
# Each of these texts could be changed by a shell, by awk, by the parser of the
# settings file or by the driver's handling of line endings.
AWKWARD_TEXTS = [
    b"", b"  Open # 9=5 'a' \"B\"  ", b"a\tb\n\nc\n",
    b"-n \\c\\0101 %s $(x)\r",
    b"\xef\xbb\xbf25\xc2\xb0C\xc2\xa0", b"\xff\xfe\0001\x80",
    b"x\ncurrent_limit_ma=0\nend 0 0", bytes(range(256)) * 4]


def settings(lab, label=""):
    """Read the current values of the SETTINGS that start with `label`."""
    found = {name: lab.guest.read(f"{LEDS}/{name}") for name in SETTINGS
             if name.startswith(label)}
    return {name: value if "map_" in name else value.decode().strip()
            for name, value in found.items()}


def change_settings(lab):
    for name, value in SETTINGS.items():
        lab.guest.write(f"{LEDS}/{name}", value)


def show_image(strip, image):
    """Write four bytes for each pixel to a chain whose format is rgbw."""
    strip.lab.guest.write(strip.node, image)
    strip.lab.rig.update()


def image_of(strip):
    """Return a chain's image before any correction, in the format rgbw."""
    stream_format = strip.read("stream_format")
    strip.write("stream_format", "rgbw")
    image = strip.lab.guest.read(strip.node)
    strip.write("stream_format", stream_format)
    return image
