# SPDX-License-Identifier: GPL-2.0
"""Test "gnled setup change", and the warnings of a setup that replaces.

A change is correct if a plain setup with all the resulting settings then finds
nothing to do. test_upgrade.py covers the blocks of earlier releases.
"""

import re
import shlex
import shutil

import pytest

import trees
from card import CONFIG, PANEL

CHAIN = ("ge1604n", "length=8")
LIMIT = "current_limit_ma=300\n"
ZONES = ",".join(f"{'zone' * 7}{n}:{n}-{n + 1}" for n in range(9))


def assert_has(card, *arguments):
    """Check that the device has exactly these settings."""
    output = card.setup(*arguments, "--dry-run")
    # The checksum of a board file's copy also depends on the first label.
    output = re.sub(r"wiring=\w+", "wiring=", output)
    assert re.findall(r"^-(?!--)(.*)", output, re.M) \
        == re.findall(r"^\+(?!\+\+)(.*)", output, re.M)


def save(card, label, text=LIMIT + "gamma=2\n"):
    file = card.root / f"etc/gnled/{label}.conf"
    file.parent.mkdir(parents=True, exist_ok=True)
    file.write_text(text)
    return file


def edit(card, old, new):
    assert old in card.text
    card.file.write_text(card.text.replace(old, new))


@pytest.mark.parametrize("kind, device, change", [
    ("pi", "ge1604n length=144 order=GRBW limit=4000 bus=3 skip=1 reversed=1 "
     "serpentine=2", "length=150"),
    ("pi", f"ge1604n grid=4x3 runs=columns zigzag=1 corner=top-right skip=2 "
     f"invert=1 zones={ZONES}", "grid=8x8 label=lamp"),
    ("pi", "gn6932 clk=5,6 data=12 stb=13,19 digits=20 anode=1 clock=1000 "
     "rotation=180 lines=a:0-3,b:4-19", "data=16 anode="),
    ("pi", "gn1640 clk=24 data=23 invert=1", "invert= wiring= matrix= lines="),
    ("bone", f"ge1604n length=60 bus=1 limit=900 wiring=strip zones={ZONES}",
     "order=GRBW label=lamp"),
    ("bone", "gn1640 clk=P9_12 data=P9_15,P8_11 matrix=8x16 rotation=90 "
     "lines=a:0-3", "lines= clock=1000"),
    ("k3", "gn1640 clk=P2_02 data=P2_04,P2_06 wiring=wemos-8x8 lines=a:0-3",
     "label=sign rotation=180")])
def test_change_keeps_every_other_setting(card, kind, device, change):
    getattr(card, kind)()
    chip, *settings = device.split()
    card.setup(chip, *settings)
    label = "strip" if chip == "ge1604n" else "panel"
    before, text = card.files(), card.text
    assert max(map(len, text.splitlines())) < 98

    assert "\n+" in card.setup("change", label, *change.split(), "--dry-run")
    assert card.files() == before
    card.setup("change", label, *change.split())
    merged = dict(item.split("=") for item in settings + change.split())
    assert_has(card, chip, *(f"{name}={value}"
                             for name, value in merged.items() if value))
    assert card.text.count("# gnled begin") == 1

    card.setup("undo")
    assert card.text == text
    assert "already has" in card.setup("change", label)


def test_a_record_survives_crlf_line_endings(card):
    card.put(CONFIG.replace("\n", "\r\n"))
    card.setup("ge1604n", "length=20", f"zones={ZONES}")
    card.setup("change", "strip", "length=30")
    assert_has(card, "ge1604n", "length=30", f"zones={ZONES}")


@pytest.fixture
def board_file(tmp_path):
    """A board file with two devices, whose digits are in an included file."""
    file = tmp_path / "my boards/two.dts"
    file.parent.mkdir()
    file.with_name("digits.dtsi").write_text(
        "digits { gnsemic,num-digits = <COUNT>; };")
    file.write_text("".join(f"""#define COUNT {count}
        {label} {{ compatible = "gnsemic,gn1640"; label = "{label}";
        #include "digits.dtsi"
        }};
        #undef COUNT\n""" for label, count in (("panel", 3), ("other", 5))))
    return file


def digit_count(card, label):
    node, _ = trees.gnled_nodes(trees.merged(
        card.blob, trees.pi_overlays(card.file)))[label]
    return node.children[0].cell("gnsemic,num-digits")


def test_a_board_file_is_kept_as_it_was_at_setup(card, board_file):
    card.pi()
    card.setup(*PANEL, f"wiring={board_file}")
    board_file.with_name("digits.dtsi").write_text(
        "digits { gnsemic,num-digits = <7>; };")
    card.setup("change", "panel", "label=other")
    assert digit_count(card, "other") == 3
    card.setup("change", "other", f"wiring={board_file}")
    assert digit_count(card, "other") == 7

    shutil.rmtree(board_file.parent)
    card.setup("undo")
    shutil.rmtree(card.file.with_name("overlays"))
    card.setup("change", "other", "clock=1000")
    assert digit_count(card, "other") == 3
    assert len(list(card.root.rglob("*.gnled-board-*"))) == 1
    card.setup("remove", "--all")
    assert [path.name for path in card.file.parent.rglob("*.*")] \
        == ["config.txt"]


@pytest.mark.parametrize("is_deleted", [True, False])
def test_a_lost_copy_of_the_board_file_is_reported(card, is_deleted):
    card.setup(*PANEL, "wiring=wemos-8x8")
    files = card.files()
    copy, = card.root.rglob("*.gnled-board-*")
    copy.write_text(copy.read_text().replace("gnsemic,mirror-y;", ""))
    if is_deleted:
        copy.unlink()
    assert "add wiring=FILE" in card.refused("change", "panel")
    card.setup("change", "panel", "wiring=wemos-8x8")
    assert card.files() == files


@pytest.mark.parametrize("device, change, removals", [
    ("digits=4 anode=1", "wiring=wemos-8x8", "digits= anode="),
    ("digits=4", "matrix=8x8", "digits="),
    ("wiring=wemos-8x8", "digits=4", "wiring="),
    ("matrix=8x8", "wiring=wemos-8x8", "matrix="),
    ("matrix=8x8 rotation=90", "matrix=", "rotation="),
    ("lines=a:0-9", "digits=4", "lines="),
    ("length=8", "grid=4x3", "length="),
    ("length=8 reversed=1", "grid=4x2", "reversed="),
    ("grid=4x3 zigzag=1", "length=8", "grid= zigzag="),
    ("grid=4x3 zigzag=1", "grid= length=8", "zigzag="),
    ("length=8 zones=a:0-7", "length=4", "zones=")])
def test_a_conflict_is_refused_and_the_advice_resolves_it(card, device, change,
                                                          removals):
    is_chain = device.startswith(("length", "grid"))
    card.setup(*(["ge1604n"] if is_chain else PANEL), *device.split(),
               "label=a")
    assert card.refused("change", "a", *change.split()).endswith(
        f"add this to the command: {removals}\n")
    card.setup("change", "a", *change.split(), *removals.split())


@pytest.mark.parametrize("arguments, message", [
    ("", "needs the label"), ("length=9", "needs the label"),
    ("lamp", "no device called 'lamp'; its devices are: strip panel"),
    ("../x", "label must"), ("strip digits=", "no setting 'digits='"),
    ("panel stb=", "no setting"), ("strip length", "no setting"),
    ("strip a;b=1", "no setting"), ("strip length=", "needs length"),
    ("strip length=0", "from 1 to"), ("panel clk=10", "used by strip"),
    ("strip label=panel", "already has a device called panel")])
def test_an_invalid_change_is_rejected(card, arguments, message):
    card.setup(*CHAIN)
    card.setup(*PANEL)
    assert message in card.refused("change", *arguments.split())


def test_only_new_pins_are_checked(card):
    card.pi(more='&spi0 { status = "okay"; };')
    card.setup("gn1640", "clk=8", "data=23", "--force")
    card.setup("change", "panel", "digits=4")
    assert "pin 7 is already used" in card.refused("change", "panel", "data=7")


def test_a_chain_on_a_mainline_tree_can_be_changed_on_another_computer(card):
    card.boot(trees.board_tree("bcm2711-rpi-4-b"))
    card.setup(*CHAIN)
    text = card.text
    shutil.rmtree(card.root / "sys")
    card.board = "pi4"
    card.setup("change", "strip", "length=9")
    assert card.text == text.replace("length=8", "length=9")
    assert ",mainline" in text


@pytest.mark.parametrize("old, new, result", [
    ("clock=1000", "clock=0x800,anode", "clock=2048 anode=1"),
    (",clock=1000", "\ndtparam=anode=off ", "anode=0"),
    ("data=23,label", "data=17,label", "clock=1000 data=17,22"),
    ("invert=1", "invert=0", "clock=1000 invert=0"),
    ("label=panel", "label=sign", "clock=1000 label=sign")])
def test_a_manual_edit_of_the_block_is_kept(card, old, new, result):
    device = ("gn1640", "clk=24", "data=23,22", "invert=1")
    card.setup(*device, "clock=1000")
    edit(card, old, new)
    card.setup("change", "panel", "digits=4")
    assert_has(card, *device, "digits=4", *result.split())


@pytest.mark.parametrize("kind, old, new, message", [
    ("pi", "label=strip", "label=strip\ndtparam=audio=on", "'audio=on'"),
    ("pi", "length=12", "length=10", "has 12 pixels, not length=10"),
    ("pi", "dtoverlay=", "#dtoverlay=", "lost the line"),
    ("pi", "settings ge1604n", "settings", "names no chip"),
    ("bone", "grid=", "$(false)=", "not a setting"),
    ("bone", "firmware/gnled-", "firmware/my-", "setup did not write")])
def test_an_edit_that_change_cannot_keep_is_refused(card, kind, old, new,
                                                    message):
    getattr(card, kind)()
    card.setup("ge1604n", "grid=4x3")
    edit(card, old, new)
    assert message in card.refused("change", "strip")


def test_a_saved_limit_is_forgotten_only_if_limit_is_typed(card):
    card.setup(*CHAIN, "limit=900")
    file = save(card, "strip")
    card.setup("change", "strip", "length=9")
    card.setup("change", "strip")
    card.setup("change", "strip", "limit=", "--dry-run")
    assert LIMIT in file.read_text()
    assert "replaces the one" in card.setup("change", "strip", "limit=0.9A")
    assert file.read_text() == "gamma=2\n"

    save(card, "strip")
    assert "without a current limit, and also removes its saved limit" \
        in card.setup("change", "strip", "limit=")
    assert file.read_text() == "gamma=2\n" and "limit" not in card.text


def test_saved_settings_follow_a_new_label_and_its_undo(card):
    card.setup(*CHAIN)
    old = save(card, "strip", LIMIT)
    new = old.with_name("lamp.conf")
    card.setup("change", "strip", "label=lamp")
    assert new.read_text() == LIMIT and not old.exists()
    card.setup("undo")
    assert old.read_text() == LIMIT and not new.exists()

    save(card, "strip")
    card.setup("change", "strip", "label=lamp", "limit=1A")
    assert new.read_text() == "gamma=2\n" and not old.exists()
    save(card, "strip", LIMIT)
    assert "another device called strip" in card.refused("undo")


def test_a_saved_file_that_is_a_link_stays_a_link(card):
    card.setup(*CHAIN)
    target = save(card, "data")
    target.with_name("strip.conf").symlink_to(target)
    card.setup("change", "strip", "label=lamp")
    assert target.with_name("lamp.conf").readlink() == target


def test_a_new_label_never_takes_over_other_saved_settings(card):
    card.setup(*CHAIN)
    assert "rename /etc/gnled/strip.conf" in card.setup("change", "strip",
                                                        "label=a")
    save(card, "lamp", "gamma=3\n")
    assert "move or delete" in card.refused("change", "a", "label=lamp")
    save(card, "a")
    assert "move or delete" in card.refused("change", "a", "label=lamp")


@pytest.mark.parametrize("kind", ["pi", "bone"])
def test_a_plain_setup_names_what_it_drops_and_how_to_get_it_back(card, kind):
    getattr(card, kind)()
    settings = ("order=GRBW", "limit=4000", "zones=a:0-3", "wiring=strip")
    assert "drops" not in card.setup("ge1604n", "length=144", *settings)
    assert "drops" not in card.setup("ge1604n", "grid=10x10", *settings)
    output = card.setup("ge1604n", "length=150")
    assert "drops these settings: grid=10x10 order=GRBW limit=4000 " \
        "zones=a:0-3 wiring=" in output
    assert "limit" not in card.text

    card.setup("ge1604n", "length=144", *settings)
    command, = re.findall(r"sudo gnled setup (change .*)",
                          card.setup("ge1604n", "length=150"))
    card.setup(*shlex.split(command))
    assert_has(card, "ge1604n", "length=150", *settings)
