# SPDX-License-Identifier: GPL-2.0
"""Test that setup preserves the owner's text in every kind of boot file.

The owner is the person who maintains the boot file. The owner's text is
everything in that file that gnled has not written.
"""

import random
import re

import pytest

from card import PANEL, UENV

# This is the UTF-8 byte-order mark. A Card encodes its text as Latin-1.
BOM = "\xef\xbb\xbf"
UNUSUAL_LINES = [
    "", " \t", "# gnled", "# gnled begin here", "# gnled end x",
    "#\\n%s&", "# caf\xe9 \xff\xfe\x80", "# \x01\x0b\x0c\x1a\x1b\x7f",
    "# a\rb", "# \x81\x82\x83\x88\x81 \\ *",
    "#" + "x" * 300]
# For each kind of boot file, these are typical lines and setup commands.
KINDS = {
    "config.txt": (
        ["[pi4]", "[cm4]", "[all]", "[none]", "dtparam=audio=on",
         "dtoverlay=w1-gpio", "  arm_boost=1 ", "core_freq=450"],
        ["gn1640 clk=24 data=23", "gn1640 clk=17 data=27 label=panel2",
         "gn6932 clk=5 data=6 stb=12,13 label=0", "ge1604n length=8"]),
    "uEnv.txt": (
        ["uname_r=6.1.83-ti-r40", "uboot_overlay_addr7=BB-UART1-00A0.dtbo",
         "#dtb_overlay=<file8>.dtbo", "cmdline=a\\\n b", "[pi4]"],
        ["gn1640 clk=P9_12 data=P9_15", "ge1604n length=8",
         "gn1640 clk=P8_11 data=P8_12 label=panel2"]),
    "extlinux.conf": (
        ["label a\n fdtdir /", "label b (c)\n\tfdt /a.dtb", "default a",
         "default b (c)", " fdtoverlays /a.dtbo", "\tFDTOVERLAYS\t/a /b ",
         "  #fdtoverlays /c", " append quiet", "# gnled loads /d.dtbo"],
        ["gn1640 clk=P2_02 data=P2_04", "gn1640 clk=P2_06 data=P2_08 label=0",
         "gn1640 clk=P2_05 data=P1_13 label=panel-1"]),
}


def random_text(rng, lines):
    """Return random lines with mixed endings, and maybe a byte-order mark."""
    crlf = rng.choice([0, 0.3, 1])
    text = rng.choice(["", "", BOM]) + "".join(
        line + ("\r\n" if rng.random() < crlf and "\n" not in line else "\n")
        for line in rng.choices(lines + UNUSUAL_LINES,
                                k=rng.choice([0, 1, 3, 12])))
    return rng.choice([text, text.removesuffix("\n"), text.rstrip("\r\n")])


def write_random_boot_file(card, rng, kind):
    card.file.unlink()
    text = random_text(rng, KINDS[kind][0])
    if kind == "config.txt":
        card.put(text)
    elif kind == "uEnv.txt":
        card.put(text, "boot/uEnv.txt", "beaglebone")
    else:
        card.k3(text=random_text(rng, []) + "\nlabel a\n fdtdir /\n" + text)


def labels(text):
    return sorted(re.findall(r"^# gnled begin (\S+) \(", text, re.M))


def owner_text(text):
    """Return the text without gnled's blocks and its overlays' paths."""
    text = re.sub(r"^# gnled begin (\S+) \(.*?^# gnled end \1\r?\n", "", text,
                  flags=re.M | re.S)
    text = re.sub(r"^[ \t]*fdtoverlays( /overlays/gnled-\S+)+\n", "", text,
                  flags=re.M)
    text = re.sub(r"/overlays/gnled-\S+ (?=.*\r$)", "", text, flags=re.M)
    return re.sub(r" /overlays/gnled-\S+", "", text)


@pytest.mark.parametrize("kind", KINDS)
def test_random_commands_preserve_the_owner_text(card, kind, seed, rounds):
    rng = random.Random(f"{seed} {kind} {card.gnled.keywords}")
    for _ in rounds(6):
        write_random_boot_file(card, rng, kind)
        original, files, before = card.text, card.files(), None
        for _ in range(rng.randint(1, 6)):
            text, action = card.text, rng.random()
            if action < 0.2 and before is not None:
                card.setup("undo")
                assert card.text == before
            elif action < 0.45 and labels(text):
                label = rng.choice(labels(text))
                card.setup("remove", label)
                assert sorted([label, *labels(card.text)]) == labels(text)
            else:
                arguments = rng.choice(KINDS[kind][1]).split()
                arguments.append(
                    ("limit=" if arguments[0] == "ge1604n" else "clock=")
                    + rng.choice(["1000", "2000"]))
                card.setup(*arguments)
                assert labels(card.text)
            if card.text != text:
                before = text
            assert owner_text(card.text) in (
                [original, original + "\n", original + "\r\n"]
                if labels(card.text) and not original.endswith("\n")
                else [original])
        card.setup("remove", "--all")
        assert card.files() == files


def test_a_line_added_after_a_block_stays_a_separate_line(card):
    card.put("a=1")
    card.setup(*PANEL)
    card.put(card.text + "b=2")
    card.setup("remove", "--all")
    assert card.text == "a=1\nb=2"


@pytest.mark.parametrize("edit, remaining", [
    (lambda text: BOM + text, BOM), (str.rstrip, ""),
    (lambda text: text.replace("\n", "\r\n"), ""),
    (lambda text: text.replace("end panel", "end  panel "), "")],
    ids=["bom", "no-newline", "crlf", "spaces"])
def test_a_block_is_found_after_an_editor_changed_it(card, edit, remaining):
    card.put("")
    card.setup(*PANEL)
    card.put(edit(card.text))
    card.setup(*PANEL, "digits=4")
    assert card.text.count("dtoverlay") == 1
    card.setup("remove", "panel")
    assert card.text == remaining


@pytest.mark.parametrize("comment", ["# gnled end x", "# gnled loads /d.dtbo"])
def test_a_comment_that_resembles_a_marker_is_preserved(card, comment):
    text = f"label a\n fdtdir /\n{comment}"
    card.k3(text=text)
    card.setup("gn1640", "clk=P2_02", "data=P2_04")
    assert card.text.endswith(comment) and owner_text(card.text) == text


@pytest.mark.parametrize("line", ["", "[all]",
                                  "dtoverlay=spi1-1cs,cs0_spidev=off"])
def test_undo_refuses_to_discard_a_line_that_was_added_later(card, line):
    card.put("[pi5]\na=1\n")
    card.setup("ge1604n", "length=8", "bus=1")
    card.put(f"{card.text}{line}\n")
    assert "has been edited since" in card.refused("undo")


@pytest.mark.parametrize("text, message", [
    (UENV + "\0\0", "has NUL bytes"),
    (UENV.encode("utf-16").decode("latin-1"), "has NUL bytes"),
    (UENV + "cmdline=quiet \\", "ends in a backslash")],
    ids=["nul", "utf-16", "backslash"])
def test_a_file_that_would_hide_the_block_is_rejected(card, text, message):
    """U-Boot stops at a NUL byte, and a backslash continues a line."""
    card.put(text, "boot/uEnv.txt", "beaglebone")
    assert message in card.refused("ge1604n", "length=8")
    files = card.files()
    card.setup("remove", "--all")
    assert card.files() == files
