# SPDX-License-Identifier: GPL-2.0
"""Test that the chip models show what each step of "gnled test" describes."""

import re

import pytest

from gnsim import panel
from gnsim.host import ROOT
from lab import BOARDS, chain_node, digits, icons, panel_node
from viewers import Strip

GNLED = ROOT / "tools/gnled"
DISPLAYS = sorted(path.stem for path in BOARDS.glob("*.dts")
                  if "greeled" not in path.read_text())


def watch(lab, command, sample):
    """Run a command, and call sample() every 0.1 s.

    Returns the output, and a list of (description, samples) for the steps.
    Successive equal samples are merged.
    """
    started, samples = lab.rig.now(), {}
    pid = lab.start(command)
    while (status := lab.guest.wait(pid, 0.1)) is None:
        lab.rig.update()
        number = len(re.findall(rb"^ ?\d+\. ", lab.guest.read("/run/out"),
                                re.M))
        seen = samples.setdefault(number, [])
        if seen[-1:] != [current := sample()]:
            seen.append(current)
    output = lab.guest.read("/run/out").decode()
    assert status == 0, output
    assert lab.rig.now() - started < 26e9

    steps = re.findall(r"^ ?(\d+)\. (.*(?:\n    .*)*)", output, re.M)
    return output, [(text, samples[int(number)]) for number, text in steps]


def lit_leds(ram):
    return {(grid, segment) for grid, byte in enumerate(ram)
            for segment in range(8) if byte >> segment & 1}


def leds_of_parts(device):
    """Map the name of each line and icon to its LEDs."""
    wiring, label = panel.read(device.chip.node), device.chip.label
    parts = {f"{label}:{name if ':' in name else ':' + name}": leds
             for name, leds in wiring.icons.items()}
    for line in wiring.lines:
        places = (sum(line.rows, []) if isinstance(line, panel.Matrix) else
                  [leds for digit in line.digits for leds in digit.values()])
        parts[f"{label}::{line.name}" if line.name else label] \
            = sum(places, [])
    return {name: {led[:2] for led in leds} for name, leds in parts.items()}


def watch_display(lab, shell, device):
    """Check all steps but the positions, and return that step's text."""
    def sample():
        return (lit_leds(device.chip.shown), device.model.level,
                [device.lit(n) for n in range(len(wiring.lines))])

    wiring, chips = panel.read(device.chip.node), len(device.chip.models)
    output, (first, *steps, positions, levels) = watch(
        lab, f"{shell} {GNLED} test {device.chip.label}", sample)
    everything = lit_leds(b"\xff" * 16 * chips)
    top = int(device.read("max_brightness"))
    assert first[0] == "Every LED is lit."
    assert first[1][0][:2] == (everything, top - 1)
    assert [level for lit, level, _ in levels[1] if lit == everything][:top] \
        == list(range(top))

    for chip in range(chips if chips > 1 else 0):
        text, samples = steps.pop(0)
        assert f"chip {chip + 1} of {chips}" in text
        assert samples[0][0] == {led for led in everything
                                 if led[0] // 16 == chip}

    parts = leds_of_parts(device)
    for text, samples in steps:
        names = re.findall(r"(?:line|icon) (\S+)", text)
        assert samples[0][0] == set().union(*map(parts.pop, names)), text
    assert parts == {}

    assert f"gnled identify {device.chip.label}\n" in output
    assert "swapped" in output
    return positions[0], positions[1][0][2]


@pytest.mark.parametrize("name", [name for name in DISPLAYS if name != "demo"])
def test_each_example_board_shows_the_described_steps(lab, shell, name):
    device = lab.board(name)
    text, lines = watch_display(lab, shell, device)
    assert text.count("\n") == len(lines)
    for line in lines:
        if isinstance(line[0], list):
            assert {(x, y) for y, row in enumerate(line)
                    for x, dot in enumerate(row) if dot} \
                == {(0, 0), (1, 0), (2, 0), (3, 0), (0, 1)}
            assert "4 dots along the top, 2 down the side" in text
        else:
            assert all(line)


def test_the_digits_show_their_positions(lab, shell):
    device = lab.plug_one(panel_node(
        "max-brightness = <3>;" + digits(18)
        + digits(2, 'default-state = "off";', "digits-b", first=20), data=2))
    device.write("align", "right")
    device.write("blink", "all")
    text, _ = watch_display(lab, shell, device)
    assert "panel shows 123456789012345678." in text
    assert "panel::b shows 12." in text

    _, steps = watch(lab, f"{GNLED} test",
                     lambda: (device.text(0), device.text(1)))
    assert steps[-2][1][0] == ("123456789012345678", "12")


def test_a_display_with_many_icons_still_takes_under_30_seconds(lab):
    names = {f"icon{n}": f"<{1 + n // 8} {n % 8}>" for n in range(100)}
    watch_display(lab, "dash", lab.plug_one(
        panel_node(digits(1) + icons(**names), data=8)))


def watch_chain(lab, shell, device, length):
    strip = Strip(length, "RGBW")
    output, steps = watch(lab, f"{shell} {GNLED} test",
                          lambda: strip.picture(device.model.shown))
    return output, [(text, samples[0]) for text, samples in steps]


@pytest.mark.parametrize("length, ruler", [
    (25, "G" + 2 * (9 * "." + "B") + "...R"), (1, "G"), (2, "GR"),
    (11, "G.........R")])
def test_a_chain_shows_four_colours_and_a_ruler(lab, shell, length, ruler):
    device = lab.chain(length)
    for name, value in {"color_balance": "0 0 9 9", "brightness": 0,
                        "white_mode": "extract", "gamma": 3,
                        "white_color": "255 0 0"}.items():
        device.write(name, value)
    output, steps = watch_chain(lab, shell, device, length)
    assert steps[:4] == [
        (f"Every pixel is {colour}.", [colour[0].upper()] * length)
        for colour in ("red", "green", "blue", "white")]

    (text, picture), = steps[4:]
    assert "".join(pixel or "." for pixel in picture) == ruler
    assert ("Every 10th pixel" in text) == ("B" in ruler)
    assert (f"number {length - 1}, is red" in text) == (length > 1)
    assert "gnled identify strip\n" in output and "DIN" in output


def highest_current(frames):
    """Return the current of the brightest frame in mA, from the datasheet."""
    return max(sum(frame.data) for frame in frames) * 16.5 / 255


@pytest.mark.parametrize("length, limit", [(300, 0), (300, 20), (300, 900),
                                           (300, 2), (2000, 0)])
def test_a_chain_stays_within_its_limit_and_is_visible(lab, shell, length,
                                                       limit):
    device = lab.chain(length)
    device.write("current_limit_ma", limit)
    output, steps = watch_chain(lab, shell, device, length)
    assert f"limited to {limit or 500} mA" in output
    assert 0.6 < highest_current(device.frames()) / (limit or 500) <= 1

    for (text, picture), colour in zip(steps, "RGBW"):
        step = int(re.match(r"One pixel in (\d+)|", text)[1] or 1)
        assert picture == [colour * (n % step == 0) for n in range(length)]
    text, picture = steps[4]
    step = int(re.search(r"Every (\d+)th", text)[1])
    assert picture == ["G", *("B" * (n % step == 0)
                              for n in range(1, length - 1)), "R"]


def test_identify_observes_the_limit_too(lab):
    device = lab.chain()
    for limit in (0, 30):
        device.write("current_limit_ma", limit)
        assert lab.sh(f"""printf '%s\\n' y r g b w y |
            {GNLED} identify 2>&1""").count(f"limited to {limit or 500} mA")
        assert 0 < highest_current(device.frames()) <= (limit or 500)


def test_without_a_label_every_device_is_tested(lab, shell):
    lab.plug(panel_node() + chain_node())
    assert re.findall(r"^Watch the \w+ (\w+)", lab.sh(f"{shell} {GNLED} test"),
                      re.M) == ["panel", "strip"]


def test_errors_leave_the_devices_alone(lab, shell):
    def error(arguments):
        status, output = lab.run(f"{shell} {GNLED} {arguments}")
        assert status == 1
        return output

    assert "no devices; reboot" in error("test")
    device = lab.chain()
    assert "no device called lamp" in error("test lamp")
    assert "give one label" in error("test strip lamp")
    assert "no dry run" in error("test --dry-run")
    assert "gnled save only" in error("test --contents")
    device.write("current_limit_ma", 1)
    assert "kept dark" in error("test") and "kept dark" in error("identify")
    assert device.frames() == []


def test_list_with_a_label_shows_only_that_device(lab, shell):
    lab.plug(panel_node(icons(bell="<15 7>")) + chain_node(label="panel2"))
    assert [line.split()[0] for line in
            lab.sh(f"{shell} {GNLED} list panel").splitlines()] \
        == ["NAME", "panel", "panel::bell"]
    assert lab.run(f"{shell} {GNLED} list pane") == (
        1, "gnled: there is no device called pane; see gnled list\n")
