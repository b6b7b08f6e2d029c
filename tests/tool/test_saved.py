# SPDX-License-Identifier: GPL-2.0
"""gnled save and restore, on a running kernel."""

import random
import re

import pytest

from gnsim.host import ROOT
from lab import chain_node
from saved import PANEL, SETTINGS, change_settings, settings

# As release 1.1.0 writes it. Every later one must read this.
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
LATER_LINES = ["white_color=255 190 120", "dither=1", "stream_framing=write"]


@pytest.fixture
def gnled(shell, lab, etc):
    return lambda words: lab.run(f"{shell} {ROOT}/tools/gnled {words}")


def test_restore_brings_every_setting_back_and_no_picture(lab, gnled):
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


def test_save_takes_one_device_and_no_level_of_a_trigger(lab, gnled):
    panel, _ = lab.plug(PANEL + chain_node(label="panel2"))
    panel.write("trigger", "timer")
    status, shown = gnled("save panel --dry-run")
    assert status == 0 and "gnled" not in lab.guest.listdir("/etc")
    assert gnled("save panel")[0] == 0
    assert lab.sh("cat /etc/gnled/*") == shown
    assert "\nbrightness=" not in shown and "\n::b/brightness=1" in shown
    for words in ("save absent", "save panel::b", "save a b", "restore no"):
        assert gnled(words)[0] == 1


def test_a_failed_save_leaves_the_old_file(lab, gnled):
    strip = lab.chain()
    lab.sh("mkdir /etc/gnled; mount -t tmpfs -o size=4k none /etc/gnled")
    assert gnled("save")[0] == 0
    before = lab.sh("tail /etc/gnled/*")
    strip.write("gamma", 2)
    status, output = gnled("save")
    after = lab.sh("tail /etc/gnled/*; umount /etc/gnled")
    assert status == 1 and "cannot write" in output and after == before


def test_damaged_lines_are_reported_and_skipped(lab, gnled):
    strip = lab.chain()
    damaged = [
        "gamma=9", "no setting", "brightness=", "pixels=ffffff",
        "trigger=timer", "../strip/pixels=ffffff", "::a/../../gamma=1",
        "gamma=$(touch /run/ran)", "`touch /run/ran`=1", "align=left",
        "gamma=1; touch /run/ran", "map_seg7=00", "gam\0ma=1", "\xff\xfe"]
    lab.sh("mkdir /etc/gnled")
    lines = FORMAT_1.splitlines() + LATER_LINES
    lab.put("/etc/gnled/strip.conf", b"\xef\xbb\xbf" + "\r\n".join(
        lines[:5] + damaged + lines[5:]).encode("latin-1"))
    status, output = gnled("restore")
    assert status == 1
    assert [int(line.split()[3]) for line in output.splitlines()] \
        == list(range(6, 6 + len(damaged))), output
    assert settings(lab, "strip").items() <= SETTINGS.items()
    assert "ran" not in lab.guest.listdir("/run")
    assert not any(strip.model.shown) and "[none]" in strip.read("trigger")
    assert "strip.conf: line 7 is skipped" in gnled("doctor")[1]


def test_a_later_format_is_left_alone(lab, gnled):
    strip = lab.chain()
    assert gnled("restore strip") == (0, "")
    lab.sh("mkdir /etc/gnled")
    lab.put("/etc/gnled/strip.conf", b"version=2\ngamma=2\n")
    status, output = gnled("restore strip")
    assert status == 1 and "format 2" in output
    assert strip.read("gamma") == "1.0"


def test_a_label_restores_the_lines_too_and_a_folder_does_not(lab, gnled):
    panel, _ = lab.plug(PANEL + chain_node())
    lab.sh("mkdir /etc/gnled")
    lab.put("/etc/gnled/panel.conf", b"align=right\n::b/align=center\n")
    assert gnled(f"restore {panel.path}") == (0, "")
    assert (panel.read("align"), panel.read("::b/align")) == ("right", "left")
    assert gnled("restore panel") == (0, "")
    assert panel.read("::b/align") == "center"


OTHER_WORDS = {
    "900": ("900mA", "900 mA", "0.9A", "0,9 A", ".9 amps", "+900", "0900",
            "900.0"),
    "120": ("120ms", "0.12 s"), "60000": ("60s", "1 min"),
    "50000": ("50 seconds",), "77": ("30%", "30 %", "077"),
    "1": ("on", "yes", "true")}


def edited_by_hand(text, rng):
    """The same settings, as somebody might have typed them."""
    def blank():
        return rng.choice(("", "", " ", "\t", "  ", "\xa0"))

    def any_case(word):
        return rng.choice((str.upper, str.lower, str.title))(word)

    lines = []
    for key, value in re.findall("^([^#=]+)=(.*)$", text, re.M):
        if key != "version":
            value = rng.choice(OTHER_WORDS.get(value, (value,)))
        value = rng.choice(("{}", "{}", '"{}"')).format(any_case(value))
        lines += [rng.choice(("", "# limit=5 mA", "  #")), "".join((
            blank(), any_case(key), blank(), "=", blank(), value, blank(),
            rng.choice(("", " # small supply, was = 2 A", " #note"))))]
    mark, encoding = rng.choice((("", "utf-8"), ("\ufeff", "utf-8"),
                                 ("\ufeff", "utf-16-le")))
    text = mark + rng.choice(("\n", "\r\n", "\r")).join(lines)
    return text.replace("\xa0", " " if "16" in encoding else "\xa0").encode(
        encoding)


def test_an_edited_file_means_what_it_says(lab, gnled, seed, rounds):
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


UNCLEAR_LIMITS = [
    *(f"current_limit_ma={value}" for value in (
        "", "lots", "1,500", "1.000", "1.5", "-1", "1 500", "15OO", "0x100",
        "0.0001 A", "5 W", "1500 ms", "4294967296", "# 1500", "1500 gamma=2")),
    "current_limit_ma 1500", "current_limit_ma: 1500", "limit=1500",
    "curent_limt_ma=1500", "max=1.5A", "::a/current_limit_ma=1500",
    "gamma=2 current_limit_ma=1500", "version=2\ncurrent_limit_ma=1500"]


def test_a_limit_that_is_not_understood_keeps_the_chain_dark(lab, gnled):
    strip = lab.chain(60)
    strip.write("pixels", "0-59=ffffffff")
    lab.sh("mkdir /etc/gnled")
    for lines in UNCLEAR_LIMITS:
        strip.write("current_limit_ma", 0)
        strip.set("brightness", 255)
        lab.put("/etc/gnled/strip.conf", f"brightness=255\n{lines}\n"
                "current_limit_ma=0\nbrightness=255\n".encode())
        status, output = gnled("restore")
        lab.wait()
        assert status == 1 and "stays dark" in output, lines
        assert f"line {2 + lines.count(chr(10))} " in output
        assert not any(strip.model.shown), lines
        strip.set("brightness", 255)
        assert int(strip.read("current_ma")) <= 1


@pytest.mark.parametrize("mended", ["current_limit_ma=1500\n", ""])
def test_doctor_leads_from_a_bad_limit_to_light(lab, gnled, mended):
    """Whether the user corrects the line, as told, or deletes it."""
    strip = lab.chain(60)
    strip.write("pixels", "0-59=ffffffff")
    lab.sh("mkdir /etc/gnled")
    lab.put("/etc/gnled/strip.conf", b"gamma=2\ncurrent_limit_ma=some\n")
    gnled("restore")
    status, output = gnled("doctor")
    assert status == 1 and output.count("problem: ") == 1
    assert re.search(r"strip.conf: line 2 .* stays dark", output)

    lab.put("/etc/gnled/strip.conf", f"gamma=2\n{mended}".encode())
    seen = set()
    while status:
        assert output not in seen
        seen.add(output)
        fix = re.search("fix: (?:.* then run: )?(.*)", output)[1]
        lab.sh(fix.replace("sudo gnled", f"{ROOT}/tools/gnled").replace(
            "if it stays so: echo MILLIAMPS", "echo 1500"))
        status, output = gnled("doctor")
    assert 1400 < int(strip.read("current_ma")) <= 1500

    strip.unbind()
    strip.bind()
    assert gnled("restore") == (0, "") and gnled("doctor")[0] == 0
    assert strip.read("current_limit_ma") == "1500"


def test_doctor_names_a_setting_that_the_device_lacks(lab, gnled):
    lab.plug(PANEL)
    lab.sh("mkdir /etc/gnled")
    lab.put("/etc/gnled/panel.conf",
            b"::B/align=left\n::c/align=left\ngamma=2\nlimit=5\n")
    output = gnled("doctor")[1]
    assert re.findall(r"line (\d) is skipped", output) == ["2", "3", "4"]
    assert "stays dark" not in output


def test_a_new_limit_takes_the_place_of_any_saved_one(card):
    file = card.root / "etc/gnled/strip.conf"
    file.parent.mkdir(parents=True)
    file.write_text(" Current_Limit_MA = 2 A\ngamma=2 # limit\nlimit: 9\n")
    card.setup("ge1604n", "length=8", "limit=500")
    assert file.read_text() == "gamma=2 # limit\n"
