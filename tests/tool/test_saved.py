# SPDX-License-Identifier: GPL-2.0
"""gnled save and restore, on a running kernel."""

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
    assert lab.sh("cat /etc/gnled/strip.conf") == FORMAT_1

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
    lines = FORMAT_1.splitlines()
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
