# SPDX-License-Identifier: GPL-2.0
"""Run the shell snippets of the guides as a member of gnled.

Each snippet is taken from its page, so a test fails if the page is wrong.
"""

import re
import shlex

import pytest

from gnsim.host import ROOT, need
from lab import LEDS, chain_node, digits, display_node, icons
from manual_pages import DOCS, snippets
from member import UDEV_DELAY
from strips import watch

# The files that the kernel's common triggers add to an LED's directory.
TRIGGER_FILES = ("delay_on|delay_off|pattern|hr_pattern|repeat|invert|shot"
                 "|duration|activate")
PANEL = display_node(digits(4))
CLOCK = display_node(icons(colon="<5 7>"), label="clock")
MATRIX = "matrix { gnsemic,columns = <16>; gnsemic,rows = <8>; };"


def snippet(page, text):
    """Return the one snippet of a page that contains `text`."""
    found, = [code for code in snippets(DOCS / page) if text in code]
    return found


def test_a_snippet_waits_before_it_writes_a_triggers_file():
    writes = []
    for page in [ROOT / "README.md", *DOCS.glob("*.md")]:
        for code in snippets(page):
            for write in re.finditer(rf"> *(?:\S*/)?({TRIGGER_FILES})\b",
                                     code):
                writes.append(write[1])
                assert re.search(rf"timeout \d+ .*-w \S*{write[1]}\b",
                                 code[:write.start()]), page.name
    assert {"delay_on", "pattern"} <= set(writes)


def test_a_triggers_files_are_not_writable_at_once(member):
    """Without this fault, the tests of the waiting would prove nothing."""
    clock = member.plug_one(CLOCK)
    status, output = member.run(f"cd {clock.path}::colon; echo timer >trigger;"
                                "sleep 0.1; echo 100 >delay_on")
    assert status and "Permission denied" in output


@pytest.mark.parametrize("shell", ["bash", "dash", "busybox sh"])
def test_the_timer_snippet_waits_for_udev(member, shell):
    clock = member.plug_one(CLOCK)
    code = shlex.quote(snippet("displays.md", "delay_on"))
    # The second run selects the trigger again, which recreates its files.
    for _ in range(2):
        start = member.rig.now()
        assert member.sh(f"{shell} -ec {code}") == ""
        assert member.rig.now() - start < (UDEV_DELAY + 0.3) * 1e9
        lit = 0
        for _ in range(100):
            member.wait(0.02)
            lit += any(clock.chip.shown)
        # The default delays would light the colon in half of the samples.
        assert 5 <= lit <= 15


def test_the_wait_ends_if_udev_does_not_act(member):
    member.plug_one(CLOCK)
    member.root.sh("udevadm control --stop-exec-queue")
    try:
        status, output = member.run(snippet("displays.md", "delay_on"), 5.5)
    finally:
        member.root.sh("udevadm control --start-exec-queue")
    assert status and "Permission denied" in output


def test_the_pattern_snippet_waits_for_udev(member):
    strip = member.chain(1)
    assert member.sh(snippet("chain.md", "> pattern")) == ""
    whites = [shown[3] for _, shown in watch(strip, lambda: member.wait(2.6))]
    peak = whites.index(255)
    assert peak > 15 and 0 in whites[peak:]
    assert whites[:peak] == sorted(whites[:peak])


@pytest.mark.parametrize("text, attribute, value, shown", [
    ("23.5°C", "brightness", "4", "23.5°"),
    ("12345", "scroll_mode", "never", "----"),
    ("> blink", "blink", "none", "12.30")])
def test_the_snippets_for_digits(member, text, attribute, value, shown):
    panel = member.plug_one(PANEL)
    member.sh(f"cd {panel.path}; {snippet('displays.md', text)}")
    member.wait()
    assert (panel.read(attribute), panel.text()) == (value, shown)


def test_the_snippets_for_a_matrix(member):
    matrix = member.board("bicolor-8x8")
    member.sh(f"cd {matrix.path}\n" + snippet("displays.md", "> colors")
              + snippet("displays.md", "> bitmap"))
    assert matrix.colours() == {"red", "green"}
    assert [row[-8:] for row in matrix.dots()[::6]] \
        == [".##..##.", "...##..."]
    member.clear()

    matrix = member.display(MATRIX)
    member.sh(f"cd {matrix.path}; {snippet('displays.md', '> glyphs')}")
    assert sum(".#####." in row for row in matrix.dots()) == 2


def test_a_member_can_load_a_font(member):
    """The member may be unable to read the source tree, so use a copy."""
    need("console-setup-linux")
    matrix = member.display(MATRIX, label="matrix")
    member.root.sh(f"cp -R {ROOT}/tools /run; chmod -R a+rX /run/tools")
    member.sh(f"PATH=/run/tools:$PATH; {snippet('fonts.md', 'Привет')}")
    member.root.sh("rm -r /run/tools")
    assert matrix.read("message") == "Привет"
    assert "U+041F" in matrix.read("glyphs")


def test_the_snippets_for_a_chain(member):
    strip = member.plug_one(chain_node(12))
    member.sh(snippet("chain.md", "all=off"))
    member.wait()
    assert strip.pixels() == ["80000000"] + ["00000000"] * 11

    member.sh(snippet("chain.md", "heartbeat"))
    member.wait(0.2)
    assert {shown[:4].hex() for _, shown in
            watch(strip, lambda: member.wait(2))} == {"00008000", "00000000"}


def test_the_snippets_for_a_scale(member):
    scale = member.board("price-scale")
    member.sh(snippet("instruments.md", "timeout_ms"))
    assert [scale.text(n) for n in range(3)] == [" 1.250", " 12.99", "  16.24"]
    assert "stable=1" in member.sh(snippet("instruments.md", "stable=1"))
    member.wait(2.1)
    assert member.sh(f"cat {LEDS}/scale/timed_out") == "1\n"
    assert scale.text() == "-----"
