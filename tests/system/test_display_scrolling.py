# SPDX-License-Identifier: GPL-2.0
"""Test the scroll_mode and scroll_passes attributes."""

import errno

import pytest

from lab import digits

# This program prints the value of an attribute three times. After each value,
# it sleeps in poll(2) until the attribute changes.
WATCHER = b"""import select, sys
with open(sys.argv[1], "rb", 0) as file:
    poll = select.poll()
    poll.register(file, select.POLLPRI)
    for _ in range(3):
        file.seek(0)
        print(file.read().decode(), end="", flush=True)
        poll.poll()
"""


@pytest.mark.parametrize("mode, texts, passes", [
    ("wrap", "12|23|3 | 1|12|23|3 | 1|12", "000011112"),
    ("gap", "12|12|12|23|3 |  |  | 1|12|12|12|23", "000000001111"),
    ("once", "12|23|23|23", "0111")])
def test_steps_and_passes_of_each_mode(lab, mode, texts, passes):
    """`texts` and `passes` list the text and scroll_passes at each step."""
    panel = lab.display(digits(2))
    assert panel.read("scroll_mode") == "wrap"
    panel.write("scroll_mode", mode)
    panel.write("message", "123")
    assert lab.sample_steps(
        lambda: (panel.text(), panel.read("scroll_passes")),
        len(passes)) == list(zip(texts.split("|"), passes))
    panel.write("message", "456")
    assert (panel.read("scroll_mode"), panel.read("scroll_passes")) \
        == (mode, "0")


def test_once_mode_on_a_matrix_ends_at_the_last_column(lab):
    matrix = lab.board("wemos-8x8")
    matrix.write("scroll_mode", "once")
    matrix.write("message", "747")
    lab.wait(10)
    assert (matrix.dots()[0], matrix.read("scroll_passes")) \
        == (".#.#.###", "1")
    matrix.calls()
    lab.wait(100)
    assert matrix.calls() == []


def test_gap_mode_on_a_matrix(lab):
    matrix = lab.board("wemos-8x8")
    matrix.write("scroll_mode", "gap")
    matrix.write("message", "747")
    seen = lab.sample_steps(lambda: matrix.dots()[0], 31)
    # The text does not move for eight steps, the width of two numerals.
    assert seen[:10] == ["###.#.#."] * 9 + ["##.#.#.#"]
    assert "........" in seen and seen[-1] == seen[0]


def test_once_mode_counts_a_static_text_as_one_pass(lab):
    panel = lab.display(digits(4))
    panel.write("message", "12")
    assert panel.read("scroll_passes") == "0"
    panel.write("scroll_mode", "once")
    assert panel.read("scroll_passes") == "1"


def test_new_mode_restarts_the_text(lab):
    panel = lab.display(digits(2))
    panel.write("message", "123")
    lab.wait(0.7)
    panel.write("scroll_mode", "wrap")
    assert panel.text() == "23"
    panel.write("scroll_mode", "gap")
    assert panel.text() == "12"


@pytest.mark.parametrize("mode, texts", [
    ("wrap", "12|23|34|4 | 1"), ("once", "12|23|34|12|23")])
def test_rewriting_the_same_text_keeps_its_position(lab, mode, texts):
    """In "once" mode, the text starts again only after it has ended."""
    panel = lab.display(digits(2))
    panel.write("scroll_mode", mode)
    seen = []
    for _ in range(6):
        panel.write("message", "1234")
        for _ in range(8):
            if panel.text() not in seen[-1:]:
                seen.append(panel.text())
            lab.wait(0.05)
    assert seen[:5] == texts.split("|")


def test_each_pass_wakes_poll(lab):
    panel = lab.display(digits(2))
    lab.put("/run/watch.py", WATCHER)
    panel.write("scroll_step_ms", 0)
    panel.write("message", "123")
    pid = lab.start("exec /usr/bin/python3 -IS /run/watch.py "
                    + panel.file("scroll_passes"))
    lab.wait(5)
    assert lab.guest.read("/run/out") == b"0\n"
    panel.write("scroll_step_ms", 100)
    assert lab.guest.wait(pid, 1.5) == 0
    assert lab.guest.read("/run/out") == b"0\n1\n2\n"


@pytest.mark.parametrize("name, value", [
    ("message", "1234"), ("message", "456"), ("message", "1"),
    ("scroll_mode", "gap")])
def test_count_going_back_to_0_wakes_poll(lab, name, value):
    panel = lab.display(digits(2))
    lab.put("/run/watch.py", WATCHER)
    panel.write("message", "123")
    lab.wait(2.2)
    panel.write("scroll_step_ms", 0)
    pid = lab.start("exec /usr/bin/python3 -IS /run/watch.py "
                    + panel.file("scroll_passes"))
    lab.wait(5)
    panel.write(name, value)
    lab.wait(1)
    lab.guest.kill(pid)
    lab.guest.wait(pid, 1)
    assert lab.guest.read("/run/out") == b"1\n0\n"


@pytest.mark.parametrize("first, second", [("scroll_mode", "message"),
                                           ("message", "scroll_mode")])
def test_once_mode_counts_an_empty_text_as_one_pass(lab, first, second):
    panel = lab.display(digits(2))
    panel.write("message", "123")
    for name in (first, second):
        panel.write(name, "once" if name == "scroll_mode" else "")
    assert panel.read("scroll_passes") == "1"


@pytest.mark.parametrize("value", ["", "twice", "once gap", "Once"])
def test_invalid_mode_is_rejected(lab, value):
    panel = lab.display()
    assert panel.error("scroll_mode", value) == errno.EINVAL
    assert panel.read("scroll_mode") == "wrap"
