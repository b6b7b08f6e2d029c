# SPDX-License-Identifier: GPL-2.0
"""Test "gnled save" and "gnled restore" on a running kernel."""

import os
import random
import re
import shlex

import pytest

import strips
from gnsim.guest import Op
from gnsim.host import ROOT
from lab import LEDS, chain_node, digits, display_node
from saved import PANEL, SETTINGS, change_settings, settings

# Release 1.1.0 writes this file. Every later release must be able to read it.
FORMAT_1 = """# The settings of strip, from gnled save.
version=1
current_limit_ma=900
white_mode=extract
gamma=2.2
color_balance=1 2 3 4
stream_format=rgb
stream_mode=newest
refresh_ms=50000
brightness=77
"""
# These settings were added after 1.1.0.
LATER_LINES = ["white_color=255 190 120", "dither=1", "stream_framing=write",
               "timeout_ms=7200000"]


@pytest.fixture
def gnled(shell, lab, etc):
    return lambda arguments: lab.run(f"{shell} {ROOT}/tools/gnled {arguments}")


def test_restore_sets_every_setting_but_no_contents(lab, gnled):
    devices = panel, strip = lab.plug(PANEL + chain_node())
    defaults = settings(lab)
    change_settings(lab)
    panel.write("message", "1234")
    panel.write("::bell/brightness", 1)
    strip.write("pixels", "ffffff")
    assert gnled("save")[0] == 0
    assert lab.sh("ls /etc/gnled") == "panel.conf\nstrip.conf\n"
    assert [line for line in lab.sh("cat /etc/gnled/strip.conf").splitlines()
            if line not in LATER_LINES] == FORMAT_1.splitlines()

    for device in devices:
        device.unbind()
        device.bind()
    assert settings(lab) == defaults
    assert lab.sh(f"env -i TMPDIR=/absent {ROOT}/tools/gnled restore") == ""
    assert settings(lab) == SETTINGS
    assert panel.read("message") == "" and not any(strip.model.shown)
    assert panel.read("::bell/brightness") == "0"


def test_save_selects_one_device_and_omits_a_triggered_brightness(lab, gnled):
    panel, _ = lab.plug(PANEL + chain_node(label="panel2"))
    panel.write("trigger", "timer")
    status, printed = gnled("save panel --dry-run")
    assert status == 0 and "gnled" not in lab.guest.listdir("/etc")
    assert gnled("save panel")[0] == 0
    assert lab.sh("cat /etc/gnled/*") == printed
    assert "\nbrightness=" not in printed and "\n::b/brightness=1" in printed
    for arguments in ("save absent", "save panel::b", "save a b",
                      "restore no"):
        assert gnled(arguments)[0] == 1


def test_a_failed_save_leaves_the_old_file(lab, gnled):
    """The file system has room for one file, but not for its replacement."""
    strip = lab.chain()
    lab.sh("mkdir /etc/gnled; mount -t tmpfs -o size=4k none /etc/gnled")
    assert gnled("save")[0] == 0
    before = lab.sh("tail /etc/gnled/*")
    strip.write("gamma", 2)
    status, output = gnled("save")
    after = lab.sh("tail /etc/gnled/*; umount /etc/gnled")
    assert status == 1 and "cannot write" in output and after == before


def test_invalid_lines_are_reported_and_skipped(lab, gnled):
    strip = lab.chain()
    invalid = [
        "gamma=9", "no setting", "brightness=", "pixels=ffffff",
        "trigger=timer", "../strip/pixels=ffffff", "::a/../../gamma=1",
        "gamma=$(touch /run/ran)", "`touch /run/ran`=1", "align=left",
        "gamma=1; touch /run/ran", "map_seg7=00", "gam\0ma=1", "\xff\xfe"]
    lab.sh("mkdir /etc/gnled")
    lines = FORMAT_1.splitlines() + LATER_LINES
    lab.put("/etc/gnled/strip.conf", b"\xef\xbb\xbf" + "\r\n".join(
        lines[:5] + invalid + lines[5:]).encode("latin-1"))
    status, output = gnled("restore")
    assert status == 1
    assert [int(line.split()[3]) for line in output.splitlines()] \
        == list(range(6, 6 + len(invalid))), output
    assert settings(lab, "strip").items() <= SETTINGS.items()
    assert "ran" not in lab.guest.listdir("/run")
    assert not any(strip.model.shown) and "[none]" in strip.read("trigger")
    assert "strip.conf: line 7 is skipped" in gnled("doctor")[1]


def test_a_file_in_a_newer_format_is_not_applied(lab, gnled):
    strip = lab.chain()
    assert gnled("restore strip") == (0, "")
    lab.sh("mkdir /etc/gnled")
    lab.put("/etc/gnled/strip.conf", b"version=2\ngamma=2\n")
    status, output = gnled("restore strip")
    assert status == 1 and "format 2" in output
    assert strip.read("gamma") == "1.0"


def test_restore_selects_a_device_by_label_and_one_led_by_path(lab, gnled):
    """udev passes a directory, because each LED has its own event."""
    panel, _ = lab.plug(PANEL + chain_node())
    lab.sh("mkdir /etc/gnled")
    lab.put("/etc/gnled/panel.conf", b"align=right\n::b/align=center\n")
    assert gnled(f"restore {panel.path}") == (0, "")
    assert (panel.read("align"), panel.read("::b/align")) == ("right", "left")
    assert gnled("restore panel") == (0, "")
    assert panel.read("::b/align") == "center"


# This maps a saved value to other ways in which a user may write it.
OTHER_SPELLINGS = {
    "900": ("900mA", "900 mA", "0.9A", "0,9 A", ".9 amps", "+900", "0900",
            "900.0"),
    "120": ("120ms", "0.12 s"), "60000": ("60s", "1 min"),
    "50000": ("50 seconds",), "77": ("30%", "30 %", "077"),
    "3600000": ("60 min", "3600s"), "0,3-5": ("0, 3-5", "5 4;3,0"),
    "1": ("on", "yes", "true")}


def edited_by_hand(text, rng):
    """Return the same settings with random spelling, spacing and encoding."""
    def space():
        return rng.choice(("", "", " ", "\t", "  ", "\xa0"))

    def any_case(token):
        return rng.choice((str.upper, str.lower, str.title))(token)

    lines = []
    for key, value in re.findall("^([^#=]+)=(.*)$", text, re.M):
        if key != "version":
            value = rng.choice(OTHER_SPELLINGS.get(value, (value,)))
        value = rng.choice(("{}", "{}", '"{}"')).format(any_case(value))
        lines += [rng.choice(("", "# limit=5 mA", "  #")), "".join((
            space(), any_case(key), space(), "=", space(), value, space(),
            rng.choice(("", " # small supply, was = 2 A", " #note"))))]
    mark, encoding = rng.choice((("", "utf-8"), ("\ufeff", "utf-8"),
                                 ("\ufeff", "utf-16-le")))
    text = mark + rng.choice(("\n", "\r\n", "\r")).join(lines)
    return text.replace("\xa0", " " if "16" in encoding else "\xa0").encode(
        encoding)


def test_a_file_edited_by_hand_is_restored(lab, gnled, seed, rounds):
    rng = random.Random(seed)
    devices = lab.plug(PANEL + chain_node())
    change_settings(lab)
    assert gnled("save")[0] == 0
    saved = {name: lab.guest.read(name).decode() for name in
             ("/etc/gnled/panel.conf", "/etc/gnled/strip.conf")}
    for _ in rounds(6):
        for name, text in saved.items():
            lab.put(name, edited_by_hand(text, rng))
        for device in devices:
            device.unbind()
            device.bind()
        assert gnled("restore") == (0, ""), lab.sh("cat /etc/gnled/*")
        assert settings(lab) == SETTINGS


def test_doctor_names_a_setting_that_the_device_lacks(lab, gnled):
    lab.plug(PANEL)
    lab.sh("mkdir /etc/gnled")
    lab.put("/etc/gnled/panel.conf",
            b"::B/align=left\n::c/align=left\ngamma=2\nlimit=5\n")
    output = gnled("doctor")[1]
    assert re.findall(r"line (\d) is skipped", output) == ["2", "3", "4"]
    assert "stays dark" not in output


# These labels could be mistaken for settings or for shell syntax. They are
# written with the escapes of device-tree source.
LABELS = ["strip", "limit", "a b", " a ", "a:b", "a::b", "a\\\\n", "-n", "*",
          "[a]", "a=1", "#", "'", "\\\"", "$(a)", "%s", "\\xc3\\xa9\\xff",
          "a\\rb", "a\\tb", "glyphs=", "a.conf"]
# Each entry describes a line of digits: the suffix of its node's name, its
# properties, and the suffix of its LED's name.
LINES = [
    *((name, "", f"::{name}") for name in
      ("a", "A", "amps", "limit", "glyphs", "1a", "a.b,c+d_e", "version")),
    ("b", 'color = <1>; function = "top";', ":red:top"),
    ("c", 'function = "no#1";', "::no#1"),
    ("d", 'label = "x = y ";', ":x = y ")]
COLOURS = {0: "white", 1: "red", 4: "amber", 7: "ir", 10: "purple",
           13: "cyan", 14: "lime"}


def random_number(rng):
    return rng.choice([0, 1, 1000, 2**31 - 1, rng.randrange(2**31)])


def random_chain(rng, label):
    """Return a node, and random settings for each suffix of an LED's name."""
    values = dict(strips.random_correction(rng) for _ in range(12))
    values |= dict(strips.random_stream_setting(rng) for _ in range(4))
    values["dither"] = rng.randrange(2)
    values["timeout_ms"] = rng.choice([0, 100, 2**31 - 1])
    if rng.random() < 0.3:
        values["current_limit_ma"] = rng.choice([2**32 - 1, 1500])
    return chain_node(2, label=label), {"": values}


def random_matrix_settings(rng, colours):
    rows = rng.randint(1, 8)
    return {
        "colors": " ".join(map(COLOURS.get, colours[rng.randrange(2):])),
        "glyphs": "\n".join(
            f"U+{code:X} " + " ".join("".join(rng.choices("#.", k=width))
                                      for _ in range(rows))
            for code, width in zip(b' #="1Aa', rng.choices([1, 16], k=7)))}


def random_display(rng, label):
    """Return the same two values as random_chain, for a display."""
    colours = rng.sample(sorted(COLOURS), 2)
    lines = rng.choice([[], ["x", "X"]])
    body = ("matrix { gnsemic,columns = <2>; gnsemic,rows = <8>; "
            "gnsemic,colors = <%d 0>, <%d 2>;" % tuple(colours) + "".join(
                f"line-{name} {{ gnsemic,first-column = <{n}>; "
                "gnsemic,num-columns = <1>; };"
                for n, name in enumerate(lines)) + "};")
    leds = {suffix: random_matrix_settings(rng, colours)
            | {"brightness": rng.randrange(2)}
            for suffix in [f"::{name}" for name in lines] or [""]}
    for n, (name, more, suffix) in enumerate(rng.sample(LINES, 4)):
        body += digits(1, more, f"digits-{name}", 8 + n)
        leds[suffix] = {"map_seg7": rng.randbytes(128),
                        "brightness": rng.randrange(2)}
    for values in leds.values():
        values |= {
            "align": rng.choice(["left", "right", "center"]),
            "scroll_mode": rng.choice(["wrap", "gap", "once", "never"]),
            "scroll_step_ms": random_number(rng),
            "blink": rng.choice(["none", "all", "colons", "7", "0,2-9,1023"])}
    leds[""] = leds.get("", {}) | {
        "brightness": rng.randrange(9),
        "refresh_ms": rng.choice([0, 2**31 - 1]),
        "timeout_ms": rng.choice([0, 100, 2**31 - 1])}
    return display_node(body, label=label), leds


@pytest.mark.parametrize("make", [random_chain, random_display])
def test_all_that_save_writes_is_restored(lab, gnled, rng, rounds, make):
    labels = rng.sample(LABELS, len(LABELS))
    for n in rounds(len(labels) // (1 if make is random_chain else 2)):
        node, leds = make(rng, labels[n % len(labels)])
        device, = lab.plug(node)
        label = os.fsdecode(device.chip.node.props["label"][:-1])
        files = {f"{LEDS}/{label}{suffix}/{name}": value
                 for suffix, values in leds.items()
                 for name, value in values.items()}
        for path, value in files.items():
            lab.guest.write(path, value)
        expected = list(map(lab.guest.read, files))
        assert gnled("save")[0] == 0, label

        # Restore either as udev does, with each LED's directory, or as a user
        # does, without an argument.
        targets = [shlex.quote(f"{LEDS}/{label}{suffix}") for suffix in leds]
        device.unbind()
        device.bind()
        for target in rng.choice([targets, [""]]):
            assert gnled(f"restore {target}") == (0, ""), label
        assert list(map(lab.guest.read, files)) == expected, label
        lab.clear()
        lab.sh("rm -r /etc/gnled")


def test_the_longest_blink_list_is_restored_in_a_terminal(lab, shell, gnled):
    """A shell may use a small output buffer if it runs in a terminal."""
    panel = lab.display(digits(4))
    positions = ",".join(f"{n}-{n + 1}" for n in range(0, 1023, 3))
    panel.write("blink", positions)
    assert gnled("save")[0] == 0
    panel.write("blink", "none")
    terminal = lab.guest.call(Op.PTY)
    pid = lab.guest.spawn(f"{shell} {ROOT}/tools/gnled restore", terminal)
    assert lab.guest.wait(pid, 60) == 0
    lab.guest.call(Op.CLOSE, terminal)
    assert panel.read("blink") == positions


def test_an_invalid_timeout_or_blink_list_is_skipped(lab, gnled):
    panel = lab.display(digits(4))
    lab.sh("mkdir /etc/gnled")
    lab.put("/etc/gnled/panel.conf", b"timeout_ms=1,5 s\nblink=1,3\n"
            b"timeout_ms=99\ntimeout_ms=1,500\nblink=3-1\nfields=a\n")
    status, output = gnled("restore")
    assert status == 1
    assert re.findall(r"line (\d) is skipped", output) == ["3", "4", "5", "6"]
    assert (panel.read("timeout_ms"), panel.read("blink")) == ("1500", "1,3")


def test_the_colour_lime_is_not_mistaken_for_a_limit(lab, gnled):
    panel = lab.display(digits(1, "gnsemic,colors = <1 0>, <14 1>;"))
    panel.write("colors", "lime")
    assert gnled("save")[0] == 0
    panel.write("colors", "red")
    assert gnled("restore") == (0, "") and panel.read("colors") == "lime"


def test_save_waits_for_the_lock(lab, gnled):
    lab.chain()
    holder = lab.start("flock / sleep 5")
    lab.wait(1)
    start = lab.rig.now()
    assert gnled("save")[0] == lab.guest.wait(holder, 0) == 0
    assert lab.rig.now() - start > 3e9
