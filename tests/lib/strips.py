# SPDX-License-Identifier: GPL-2.0
"""Helpers for the chain's tests.

This module calculates the levels that a chain should show according to the
manual, generates random settings, and makes the simulated SPI controller slow
or irregular.
"""

import dataclasses
import itertools

from lab import PI

NO_DMA = dataclasses.replace(PI, dma_from=0)
# The current of one output in mA, for each step of its level.
MA_PER_LEVEL = 16.5 / 255
# The default value of each sysfs setting.
DEFAULT_SETTINGS = {
    "brightness": 255, "gamma": "1.0", "white_mode": "none",
    "white_color": "255 255 255", "color_balance": "255 255 255 255",
    "current_limit_ma": 0, "dither": 0, "stream_format": "rgbw",
    "stream_framing": "size", "stream_mode": "all"}


def numbers(text):
    return [int(token) for token in text.split()]


def exact_levels(picture, settings):
    """Return the expected four levels of each pixel, without rounding."""
    settings = {**DEFAULT_SETTINGS, **settings}
    tint = [value / 255 for value in numbers(settings["white_color"])]
    scales = [value / 255 * settings["brightness"] / 255
              for value in numbers(settings["color_balance"])]
    levels = []
    for at in range(0, len(picture), 4):
        *rgb, white = (255 * (value / 255) ** float(settings["gamma"])
                       for value in picture[at:at + 4])
        if settings["white_mode"] == "extract":
            moved = min(255, *(c / t for c, t in zip(rgb, tint) if t))
            rgb = [c - moved * t for c, t in zip(rgb, tint)]
            white = min(white + moved, 255)
        levels += [c * scale for c, scale in zip([*rgb, white], scales)]
    limit, drawn = settings["current_limit_ma"], sum(levels) * MA_PER_LEVEL
    if 0 < limit < drawn:
        return [level * limit / drawn for level in levels]
    return levels


def within_limit(shown, limit):
    """Return whether a frame draws at most `limit` mA.

    The calculation uses integers, because a frame may draw exactly the limit.
    """
    return sum(shown) * 33 <= limit * 510


def check(shown, picture, settings):
    """Check that a frame has the levels that the manual specifies.

    `shown` must be in pixel order, not in chip order; see by_pixel().
    """
    levels = exact_levels(picture, settings)
    limit = settings.get("current_limit_ma", 0)
    near_limit = 0 < limit < (sum(levels) + len(levels)) * MA_PER_LEVEL
    # Each level must be rounded to the nearest integer. The error may be one
    # step near the current limit, and one more with dithering.
    tolerance = max(near_limit + settings.get("dither", 0), 0.5)
    worst = max(abs(a - b) for a, b in zip(shown, levels, strict=True))
    assert worst <= tolerance + 1e-4, (settings, picture.hex(),
                                       bytes(shown).hex())
    assert not limit or within_limit(shown, limit), settings


def random_correction(rng):
    """Return a random (attribute, value) that changes the output levels."""
    def some(count):
        values = [rng.choice([0, 1, 255, 255, *rng.randbytes(6)])
                  for _ in range(count)]
        return " ".join(map(str, values if any(values) else [1] * count))

    return rng.choice([
        ("brightness", rng.choice([255, *rng.randbytes(2)])),
        ("gamma", rng.choice(["1.0", "2.2", f"{rng.uniform(1, 2.9):.2f}1"])),
        ("white_mode", rng.choice(["none", "extract", "extract"])),
        ("white_color", some(3)), ("color_balance", some(4)),
        ("current_limit_ma", rng.choice([0, 0, 1, rng.randrange(500)]))])


def random_stream_setting(rng):
    return rng.choice([
        ("stream_format", rng.choice(["rgbw", "rgb", "rgbx"])),
        ("stream_framing", rng.choice(["size", "write"])),
        ("stream_mode", rng.choice(["all", "newest"]))])


def paint_frame(picture, data, stream_format, start=0):
    """Copy stream bytes into `picture`, from byte `start` of a frame."""
    for at, value in enumerate(data, start):
        pixel, channel = divmod(at, len(stream_format))
        picture[4 * pixel + channel] = value
        if stream_format != "rgbw":
            picture[4 * pixel + 3] = 0


def pixel_map(chips):
    return f"greeled,pixel-map = <{' '.join(map(str, chips))}>;"


def by_pixel(shown, chips):
    """Return the levels of `chips` in that order. Other chips must be dark."""
    levels = b"".join(shown[4 * chip:4 * chip + 4] for chip in chips)
    assert sum(levels) == sum(shown)
    return levels


def watch(strip, action):
    """Run `action` and return the states that the chain showed meanwhile.

    Each state is a pair of its duration in nanoseconds and its levels.
    """
    strip.frames()
    steps = [(strip.lab.rig.now(), strip.model.shown)]
    action()
    for frame in strip.frames():
        steps.append((frame.end_ns,
                      frame.data + steps[-1][1][len(frame.data):]))
    steps.append((strip.lab.rig.now(), None))
    return [(end - start, shown)
            for (start, shown), (end, _) in itertools.pairwise(steps)]


def means(steps):
    """Return the time-weighted mean of each level in a result of watch()."""
    total = sum(ns for ns, _ in steps)
    return [sum(ns * shown[n] for ns, shown in steps) / total
            for n in range(len(steps[0][1]))]


def slow_frames(strip):
    return int(strip.read("slow_frames"))


def set_controller(strip, **attributes):
    """Set sysfs attributes of the chain's simulated SPI controller."""
    for name, value in attributes.items():
        strip.lab.guest.write(
            f"/sys/class/spi_master/spi{strip.chip.bus}/device/{name}", value)


def drop_clock(strip, hz=200e6):
    """Lower the controller's clock without telling Linux, as a Pi may do."""
    set_controller(strip, real_parent_hz=int(hz))


def restore_clock(strip):
    """Undo drop_clock(), and discard the timing faults that it caused."""
    raw = strip.lab.guest.read(f"/sys/class/spi_master/spi{strip.chip.bus}"
                               "/of_node/gnled,parent-hz")
    set_controller(strip, real_parent_hz=int.from_bytes(raw, "big"))
    strip.lab.guest.sleep(0.05)  # Let a transfer in progress finish.
    strip.lab.rig.update()
    strip.model.faults.clear()
