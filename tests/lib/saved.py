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


def settings(lab, label=""):
    """Read the current values of the SETTINGS that start with `label`."""
    found = {name: lab.guest.read(f"{LEDS}/{name}") for name in SETTINGS
             if name.startswith(label)}
    return {name: value if "map_" in name else value.decode().strip()
            for name, value in found.items()}


def change_settings(lab):
    for name, value in SETTINGS.items():
        lab.guest.write(f"{LEDS}/{name}", value)
