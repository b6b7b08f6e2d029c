# SPDX-License-Identifier: GPL-2.0
"""Test the tool's help pages and its bash completion.

The expected commands, options and settings are read from the tool's parsers,
so a new name fails these tests until the help and the completion know it.
"""

import os
import pty
import re
import select
import subprocess

import pytest

import trees
from card import PANEL
from gnsim.host import ROOT, need

TOOL = (ROOT / "tools/gnled").read_text()
COMMANDS = sorted(set(re.findall(
    r"^([a-z]+)\)", TOOL.partition("\ncommand=$1\n")[2], re.M)))
OPTIONS = set(re.findall(r"--[a-z-]+", " ".join(
    re.findall(r"^\t(-[^)]*)\)", TOOL, re.M))))


def settings_in(function):
    """Return the settings in the case statement of one of the parsers."""
    source = "".join(path.read_text()
                     for path in ROOT.glob("tools/gnled.d/node/*.sh"))
    body = source.partition(f"\n{function}() {{")[2].partition("\n}")[0]
    names = re.findall(r"^\t([a-z]+)(?:=\*)?\)", body, re.M)
    assert names
    return {f"{name}=" for name in names}


DISPLAY = settings_in("parse_setting") | settings_in("parse_display_setting")
CHAIN = settings_in("parse_setting") | settings_in("parse_chain_setting")


def gnled(shell, *arguments):
    """Run the tool without a directory for temporary files."""
    done = subprocess.run([*shell.split(), ROOT / "tools/gnled", *arguments],
                          env={**os.environ, "TMPDIR": "/nonexistent"},
                          capture_output=True, text=True)
    return done.returncode, done.stdout, done.stderr


def test_every_command_has_a_help_page(shell):
    assert {"setup", "help", "restore"} < set(COMMANDS)
    for command in COMMANDS:
        status, page, errors = result = gnled(shell, "help", command)
        assert (status, errors) == (0, "")
        assert page.startswith(f"Usage: gnled {command}")
        assert max(map(len, page.splitlines())) <= 80
        assert gnled(shell, command, "--help") == result
        assert gnled(shell, "-h", command, "anything") == result
    assert gnled(shell, "help", "setup", "change") \
        == gnled(shell, "help", "setup")


def test_the_overview_names_every_command_and_option(shell):
    status, page, errors = result = gnled(shell, "help")
    assert (status, errors) == (0, "")
    assert gnled(shell, "--help") == gnled(shell, "-h", "--wrong") == result
    assert gnled(shell) == (1, "", page)
    assert sorted(set(re.findall(r"^  ([a-z]+) ", page, re.M))) == COMMANDS
    assert set(re.findall(r"--[a-z-]+", page)) == OPTIONS


@pytest.mark.parametrize("page", [["help"], ["help", "setup"]])
def test_the_help_names_every_setting(page):
    assert set(re.findall(r"\b[a-z]+=", gnled("dash", *page)[1])) \
        == DISPLAY | CHAIN


@pytest.mark.parametrize("name", ["colour", "overview", "../help/list", ""])
def test_help_for_an_unknown_command_is_an_error(name):
    assert gnled("dash", "help", name) == (
        1, "", f"gnled: unknown command '{name}'; see gnled --help\n")


@pytest.fixture
def complete(tmp_path):
    """Yield a function that types a line into a real, interactive bash.

    The function presses a key at the end of the line, and returns the line
    that results. The default key inserts all possible completions.
    """
    need("bash-completion")
    (tmp_path / "bashrc").write_text(f"""PS1= PATH={ROOT}/tools:$PATH
        . /usr/share/bash-completion/bash_completion; . {ROOT}/tools/gnled.bash
        bind -x '"\\C-t": echo "line<$READLINE_LINE>"; READLINE_LINE='""")
    (tmp_path / "files").mkdir()
    (tmp_path / "files/wemos-mine.dts").touch()
    terminal, other_end = pty.openpty()
    bash = subprocess.Popen(
        ["bash", "--rcfile", tmp_path / "bashrc", "-i"], stdin=other_end,
        stdout=other_end, stderr=other_end, cwd=tmp_path / "files",
        env={"PATH": "/usr/bin:/bin", "TERM": "dumb", "HOME": str(tmp_path)},
        start_new_session=True)

    def type_line(line, key="\x1b*"):
        os.write(terminal, f"{line}{key}\x14".encode())
        output = ""
        while not (found := re.search("line<(.*)>", output)):
            assert select.select([terminal], [], [], 60)[0], output
            output += os.read(terminal, 4096).decode()
        return found[1]

    yield type_line
    bash.kill()
    bash.wait()
    os.close(terminal)
    os.close(other_end)


def offered(complete, line):
    """Return the words that bash offers after the last space of the line."""
    start = line.rpartition(" ")[0]
    return set(complete(line).removeprefix(start).split())


def test_bash_completes_commands_options_and_settings(complete):
    assert offered(complete, "gnled ") == set(COMMANDS)
    assert offered(complete, "gnled help ") == set(COMMANDS)
    assert set().union(*(offered(complete, f"gnled {command}--") for command
                         in ("", "save ", "setup remove "))) == OPTIONS
    assert offered(complete, "gnled setup gn6932 clk=5 ") == DISPLAY
    assert offered(complete, "gnled -n setup gn1640 ") == DISPLAY - {"stb="}
    assert offered(complete, "gnled --board pi4 setup ge1604n "
                   "zones=a:1-2 ") == CHAIN
    assert offered(complete, "gnled setup change x ") == DISPLAY | CHAIN
    assert offered(complete, "gnled doctor ") == set()


def test_the_tab_key_completes_names_and_values(complete):
    for typed, added in [
            ("gnled setup ch", "ange "),
            ("gnled setup ge1604n len", "gth="),
            ("gnled setup ge1604n corner=bottom-r", "ight "),
            ("gnled setup gn1640 wiring=wemos-8", "x8 "),
            ("gnled setup gn1640 wiring=wemos-m", "ine.dts "),
            ("gnled --board pock", "etbeagle "),
            ("gnled font leg", "ible ")]:
        assert complete(typed, "\t") == typed + added


def test_bash_completes_labels(complete, tmp_path):
    root = tmp_path / "root"
    (root / "boot/firmware").mkdir(parents=True)
    (root / "boot/firmware/config.txt").write_text("")
    assert trees.gnled(root, "pi4", "setup", *PANEL,
                       "label=waiting").returncode == 0
    for name in ("strip/refresh_ms", "strip::zone/brightness",
                 "ACT/brightness"):
        (root / "sys/class/leds" / name).parent.mkdir(parents=True)
        (root / "sys/class/leds" / name).touch()

    for command in ("test", "identify", "list", "save", "font kernel"):
        assert offered(complete, f"gnled --root {root} {command} ") \
            == {"strip"}
    for action in ("change", "remove"):
        assert offered(complete, f"gnled --root={root} setup {action} ") \
            == {"waiting"}
