# SPDX-License-Identifier: GPL-2.0
"""Test that a chain stays dark if its saved current limit is uncertain.

The limit protects the power supply, so a mistake in the saved file must never
let the chain light up without a limit.
"""

import re

import pytest

from gnsim.host import ROOT
from lab import zone
from strips import watch, within_limit

FILE = "/etc/gnled/strip.conf"
TREE_LIMIT = "greeled,current-limit-ma = <900>;"

# These lines name the limit, but give no value that can be trusted.
INVALID_LIMITS = [
    *(f"current_limit_ma={value}" for value in (
        "", "lots", "1,500", "1.000", "1.5", "-1", "1 500", "15OO", "0x100",
        "0.0001 A", "5 W", "1500 ms", "4294967296", "# 1500", "1500 gamma=2")),
    "current_limit_ma 1500", "Current_Limit_mA: 1500",
    "version=2\ncurrent_limit_ma=1500"]
# The tool cannot tell whether these lines were meant as a limit.
UNRECOGNISED = ["limit=1500", "curent_limt_ma=1500", "max=1.5A", "x", "1500",
                "::a/current_limit_ma=1500", "gamma=2 current_limit_ma=1500",
                "version=2"]
# Each of these commands creates a file from which no setting can be read. The
# last two write UTF-16 without a byte-order mark.
UNUSABLE = [
    f": >{FILE}", f"echo >{FILE}", f"echo '# The settings of' >{FILE}",
    f"head -c 300 /dev/zero >{FILE}", f"ln -s absent {FILE}",
    f"mkdir {FILE}", f"mkfifo {FILE}", f"ln -s /proc/self/mem {FILE}",
    *(f"echo current_limit_ma=500 | sed '{script}' | tr '~' '\\0' >{FILE}"
      for script in ("s/./&~/g", "s/./~&/g"))]


@pytest.fixture
def gnled(shell, lab, etc):
    lab.sh("mkdir /etc/gnled")
    return lambda arguments: lab.run(f"{shell} {ROOT}/tools/gnled {arguments}")


def white_chain(lab, body=""):
    """Return a chain of 60 pixels that are all set to full white."""
    strip = lab.chain(60, body)
    strip.write("pixels", "0-59=ffffffff")
    return strip


def stays_dark(lab, gnled, strip):
    """Restore the saved file, and return whether the chain stays dark.

    The messages of restore and doctor must agree with the chain's state. A
    dark chain must also stay dark when its brightness is raised again.
    """
    strip.write("current_limit_ma", strip.chip.node.cell(
        "greeled,current-limit-ma"))
    strip.set("brightness", 255)
    status, output = gnled("restore")
    lab.wait()
    dark = not any(strip.model.shown)
    assert status == (FILE in output) and ("stays dark" in output) == dark
    assert status == 1 or not dark
    assert dark == bool(re.search(f"problem: {FILE}.* stays dark",
                                  gnled("doctor")[1]))
    strip.set("brightness", 255)
    assert (int(strip.read("current_ma")) <= 1) == dark
    return dark


@pytest.mark.parametrize("body", ["", TREE_LIMIT])
def test_an_invalid_limit_keeps_the_chain_dark(lab, gnled, body):
    strip = white_chain(lab, body)
    for lines in INVALID_LIMITS[::3 if body else 1]:
        lab.put(FILE, f"current_limit_ma=500\nbrightness=255\n{lines}\n"
                "brightness=255\n".encode())
        assert stays_dark(lab, gnled, strip), lines


@pytest.mark.parametrize("body, limit, dark", [
    ("", "", True), ("", "current_limit_ma=0", True),
    ("greeled,current-limit-ma = <0>;", "", True),
    ("", "current_limit_ma=500", False), (TREE_LIMIT, "", False)])
def test_an_unknown_line_keeps_an_unlimited_chain_dark(lab, gnled, body, limit,
                                                       dark):
    strip = white_chain(lab, body)
    for line in UNRECOGNISED:
        lab.put(FILE, f"{limit}\nbrightness=200\n{line}\n".encode())
        assert stays_dark(lab, gnled, strip) == dark, line


@pytest.mark.parametrize("body", ["", TREE_LIMIT])
def test_an_unusable_file_keeps_an_unlimited_chain_dark(lab, gnled, body):
    strip = white_chain(lab, body)
    for command in UNUSABLE:
        lab.sh(f"rm -rf {FILE}; {command}")
        assert stays_dark(lab, gnled, strip) == (not body), command


@pytest.mark.parametrize("program", ["awk", "sed", "tr"])
def test_a_file_that_a_helper_fails_to_read_is_unusable(lab, etc, program):
    """The helper's output ends before the limit, as if it had been killed."""
    strip = white_chain(lab)
    lab.sh(f"""mkdir -p /etc/gnled /run/bin; rm -f /run/bin/*
        printf '%s\\n' gamma=2 current_limit_ma=500 >{FILE}
        cd /run/bin; cat >{program} <<-'EOF'; chmod +x {program}
\t#!/bin/sh
\t/usr/bin/{program} "$@" | /usr/bin/sed '/current_limit_ma=/,$d'; exit 137
\tEOF""")
    output = lab.run(f"PATH=/run/bin:$PATH {ROOT}/tools/gnled restore")[1]
    lab.wait()
    assert "stays dark" in output and not any(strip.model.shown)


def test_another_invalid_line_is_only_skipped(lab, gnled):
    strip = white_chain(lab)
    for line in ("brightness=lots", "refresh_ms=2 A", "align=amps"):
        lab.put(FILE, f"{line}\n".encode())
        assert not stays_dark(lab, gnled, strip), line


@pytest.mark.parametrize("text", [
    "brightness=255\ngamma=1.1\ncurrent_limit_ma=100",
    "current_limit_ma=0\nbrightness=255\ncurrent_limit_ma=100"])
def test_the_limit_is_applied_before_anything_else(lab, gnled, text):
    strip = white_chain(lab, "default-brightness = <0>;")
    lab.put(FILE, text.encode())
    steps = watch(strip, lambda: (gnled("restore"), lab.wait()))
    assert all(within_limit(shown, 100) for _, shown in steps)
    assert any(strip.model.shown)


@pytest.mark.parametrize("body, limit, warns", [
    ("", 900, True), (TREE_LIMIT, 500, True), (TREE_LIMIT, 900, False),
    ("", 0, False)])
def test_save_warns_if_the_limit_is_stricter_than_the_trees(lab, gnled, body,
                                                            limit, warns):
    strip = lab.chain(60, body + zone(0, "a", 60, 'default-state = "on";'))
    strip.write("current_limit_ma", limit)
    status, output = gnled("save")
    assert status == 0 and ("first frame" in output) == warns
    assert (f"gnled setup change strip limit={limit}" in output) == warns


@pytest.mark.parametrize("corrected", ["current_limit_ma=1500\n", ""])
def test_following_doctor_fixes_an_invalid_limit(lab, gnled, corrected):
    """The user may correct the invalid line, as advised, or delete it."""
    strip = white_chain(lab)
    lab.put(FILE, b"gamma=2\ncurrent_limit_ma=some\n")
    gnled("restore")
    status, output = gnled("doctor")
    assert status == 1 and output.count("problem: ") == 1
    assert re.search(r"strip.conf: line 2 .* stays dark", output)

    lab.put(FILE, f"gamma=2\n{corrected}".encode())
    seen = set()
    while status:
        assert output not in seen
        seen.add(output)
        fix = re.search("fix: (?:.* then run: )?(.*)", output)[1]
        lab.sh(fix.replace("sudo gnled", f"{ROOT}/tools/gnled").replace(
            "if the limit does not change: echo MILLIAMPS", "echo 1500"))
        status, output = gnled("doctor")
    assert 1400 < int(strip.read("current_ma")) <= 1500

    strip.unbind()
    strip.bind()
    assert gnled("restore") == (0, "") and gnled("doctor")[0] == 0
    assert strip.read("current_limit_ma") == "1500"


@pytest.mark.parametrize("text, remaining", [
    (" Current_Limit_MA = 2 A\ngamma=2 # limit\ncurrent_limit_ma: 9\nx\n",
     "gamma=2 # limit\nx\n"), ("# Mine\ncurrent_limit_ma=9", None)])
def test_a_new_limit_replaces_any_saved_one(card, text, remaining):
    """If no setting remains, the file must be deleted.

    An empty file could keep the chain dark.
    """
    file = card.root / FILE[1:]
    file.parent.mkdir(parents=True)
    file.write_text(text)
    card.setup("ge1604n", "length=8", "limit=0")
    assert (file.read_text() if file.exists() else None) == remaining
