# SPDX-License-Identifier: GPL-2.0
"""Test the basic actions of "gnled setup" on typical boot files."""

import os
import re

import pytest

import trees
from card import BLOCK, CONFIG, PANEL, UENV
from gnsim.host import ROOT


@pytest.mark.parametrize("before, after", [
    (CONFIG, CONFIG + BLOCK),
    (CONFIG.rstrip(), CONFIG + BLOCK.replace(
        "[all]", "# gnled ended the line above this block\n[all]")),
    (CONFIG.replace("\n", "\r\n"), (CONFIG + BLOCK).replace("\n", "\r\n")),
    ("", BLOCK),
    ("# caf\xe9 \\n\t \n", "# caf\xe9 \\n\t \n" + BLOCK),
], ids=["plain", "no-newline", "crlf", "empty", "latin-1"])
def test_setup_adds_one_block_and_undo_reverts_it(card, before, after):
    card.put(before)
    card.file.chmod(0o600)
    inode = card.file.stat().st_ino
    with card.file.open("rb") as reader:
        output = card.gnled("pi4", "setup", *PANEL).stdout
        # Setup must replace the file atomically, and not write to the old one.
        assert reader.read().decode("latin-1") == before
        assert card.file.stat().st_ino != inode
    assert "\n+dtoverlay=gn1640,clk=24,data=23,label=panel\n" in output
    assert card.text == after and card.file.stat().st_mode & 0o777 == 0o600
    files = card.files()
    assert sorted(files) == ["boot/firmware/config.txt",
                             "boot/firmware/config.txt.gnled-backup",
                             "boot/firmware/overlays/gn1640.dtbo"]
    assert "already" in card.setup(*PANEL) and card.files() == files
    card.setup("undo")
    assert card.text == before
    card.setup("undo")
    assert card.files() == files


def test_a_block_is_updated_in_place_and_removed(card):
    card.setup(*PANEL)
    card.setup("gn6932", "clk=5", "data=6", "stb=GPIO13", "label=panel2")
    card.put(card.text + "dtparam=i2c_arm=on\n")
    before = card.text
    card.setup("tm1640", "clk=08", "data=23", "digits=4")
    assert card.text == before.replace("24", "8").replace(
        "label=panel\n", "label=panel,digits=4\n")
    card.setup("remove", "panel2")
    assert "gn6932" not in card.text and "gn1640" in card.text
    card.setup("remove", "--all")
    # An [all] remains, so that [cm4] does not apply to the user's later line.
    assert card.files() == {"boot/firmware/config.txt":
                            (CONFIG + "[all]\ndtparam=i2c_arm=on\n").encode()}


def test_a_manual_dtoverlay_line_conflicts_only_for_the_same_label(card):
    others = ("dtoverlay=gn1640,clk=2,data=3,label=other\n"
              "[pi5]\ndtoverlay=gn1640\n")
    card.put("dtoverlay=gn1640,clk=5\n" + others)
    assert "remove the line dtoverlay=gn1640,clk=5" in card.refused(*PANEL)
    card.put(others)
    card.setup(*PANEL)
    assert card.text == others + BLOCK


def test_remove_keeps_an_overlay_that_an_included_file_uses(card):
    card.setup("ge1604n", "length=8")
    card.file.with_name("user.txt").write_text("dtoverlay=ge1604n\n")
    card.setup("remove", "--all")
    assert "boot/firmware/overlays/ge1604n.dtbo" in card.files()


def test_undo_refuses_to_discard_a_later_edit(card):
    """A kernel update changes the version in uEnv.txt, as this test does."""
    card.put(UENV, "boot/uEnv.txt", "beaglebone")
    card.setup("ge1604n", "length=8")
    card.put(card.text.replace("6.1.83", "6.12.1"), "boot/uEnv.txt",
             "beaglebone")
    assert "use setup remove" in card.refused("undo")


def test_config_txt_is_found_in_boot_firmware_or_in_boot(card):
    (card.root / "boot/config.txt").write_text("It has moved.\n")
    card.setup(*PANEL)
    assert card.text == CONFIG + BLOCK
    card.file.unlink()
    card.put(CONFIG, "boot/config.txt")
    card.setup(*PANEL)
    assert card.text == CONFIG + BLOCK
    assert "boot/overlays/gn1640.dtbo" in card.files()
    card.file.unlink()
    assert "there is no config.txt" in card.refused(*PANEL)


def test_setup_deletes_saved_settings_that_no_longer_apply(card):
    saved = card.root / "etc/gnled"
    saved.mkdir(parents=True)
    for label in ("panel", "strip"):
        (saved / f"{label}.conf").write_text("current_limit_ma=9\ngamma=2\n")
    card.setup(*PANEL)
    card.setup("ge1604n", "length=8")
    before = card.files()
    for arguments in ("remove --all", "remove panel",
                      "ge1604n length=8 limit=5"):
        card.setup(*arguments.split(), "--dry-run")
    assert card.files() == before and len(os.listdir(saved)) == 2

    card.setup("ge1604n", "length=8", "limit=500")
    assert (saved / "strip.conf").read_text() == "gamma=2\n"
    card.setup("remove", "panel")
    assert os.listdir(saved) == ["strip.conf"]
    card.setup("remove", "--all")
    assert not saved.exists()


def test_a_dry_run_shows_the_change_and_writes_nothing(card):
    before = card.files()
    assert "+dtoverlay=gn1640" in card.setup(*PANEL, "--dry-run")
    assert card.files() == before


def test_no_line_is_too_long_for_the_firmware(card):
    """The firmware reads only the first 98 characters of a line."""
    card.setup("gn6932", "clk=24", "data=23", "stb=25", "label=" + "x" * 32,
               "digits=16", "anode=1", "clock=1000000")
    assert max(map(len, card.text.splitlines())) <= 98
    assert "\ndtparam=" in card.text.partition("begin")[2]


@pytest.mark.parametrize("arguments, message", [
    ("ge1604n length=4080 skip=1", "plus skip must be at most 4080"),
    ("ge1604n length=60 serpentine=16", "whole rows"),
    ("ge1604n length=60 reversed=yes", "reversed must be"),
    ("gn1640 clk=28 data=23", "from 0 to 27"),
    ("gn1640 clk=-1 data=23", "from 0 to 27"),
    ("gn1640 clk= data=23", "from 0 to 27"),
    ("gn1640 clk=P9_12 data=23", "from 0 to 27"),
    ("gn1640 clk=99999999999999999999 data=23", "from 0 to 27"),
    ("gn1640 clk=23 data=23", "pin 23 is already used"),
    ("gn1640 clk=10 data=23", "pin 10 is already used by strip"),
    ("gn1640 clk=24", "needs clk=PIN and data=PIN"),
    ("gn6932 clk=24 data=23", "needs stb=PIN"),
    ("gn1640 clk=24 data=23 stb=25", "no setting 'stb=25'"),
    ("gn1640 clk=24 data=23 my:label=a", "no setting 'my:label=a'"),
    ("gn1640 clk=24 data=23 label=a/b", "label must"),
    ("gn1640 clk=24 data=23 label=a,b", "label must"),
    ("gn1640 clk=24 data=23 label=", "label must"),
    ("gn1640 clk=24 data=23 label=" + "x" * 33, "label must"),
    ("gn1640 clk=24 data=23 digits=17", "from 1 to 16"),
    ("gn1640 clk=24 data=23 clock=2000000", "from 100 to 1000000"),
    ("gn1640 clk=24 data=23 wiring=absent", "no file 'absent'"),
    ("gn1640 clk=24 data=23 wiring=/dev/null", "no file"),
    ("gn1640 clk=24 data=23 wiring=strip", "has no digits"),
    ("gn1640 clk=24 data=23,22 digits=33", "from 1 to 32"),
    ("gn1640 clk=24 data=23,", "from 0 to 27"),
    ("gn1640 clk=24 data=23,10", "pin 10 is already used by strip"),
    ("gn1640 clk=24 data=23,23", "pin 23 is already used"),
    ("gn1640 clk=24,25 data=1,2,3", "one for each of the 3 chips"),
    ("gn6932 clk=24 data=1,2 stb=3", "stb needs a pin for each"),
    ("gn1640 clk=24 data=0,1,2,3,4,5,6,12,13", "at most 8 chips"),
    ("ge1604n", "needs length"),
    ("ge1604n length=4081", "from 1 to 4080"),
    ("ge1604n length=1 order=RGB", "letters of RGBW"),
    ("ge1604n length=1 bus=2", "no SPI bus 2"),
    ("ge1604n length=1 label=second", "already used by strip"),
    ("max7219", "unknown chip"),
    ("remove absent", "no device called"),
    ("gn1640 --forced", "unknown option")])
def test_invalid_arguments_are_rejected_and_write_nothing(card, arguments,
                                                          message):
    card.setup("ge1604n", "length=1")
    assert message in card.refused(*arguments.split())


def test_a_block_without_an_end_line_is_an_error(card):
    card.put(BLOCK.replace("# gnled end panel\n", "") + "arm_64bit=1\n")
    assert "no '# gnled end'" in card.refused(*PANEL)


def test_undo_without_a_backup_is_an_error(card):
    assert "nothing to undo" in card.refused("undo")


def test_a_write_that_fails_changes_nothing(card):
    os.symlink("/dev/full", f"{card.file}.gnled-new")
    done = card.gnled("pi4", "setup", *PANEL)
    assert done.returncode == 1 and "cannot write" in done.stderr
    assert card.text == CONFIG


def test_devices_are_added_changed_and_removed_in_uenv_txt(card):
    card.put(UENV, "boot/uEnv.txt", "beaglebone")
    card.setup("gn1640", "clk=P9_12", "data=p8.7")
    card.setup("ge1604n", "length=8")
    assert re.findall(r"(\w+)=/lib/firmware/gnled-([a-z]+)", card.text) \
        == [("uboot_overlay_addr7", "panel"), ("uboot_overlay_addr6", "strip")]
    assert card.text.startswith(UENV)
    assert "\nenable_uboot_overlays=1\n" in card.text
    assert "already" in card.setup("gn1640", "clk=P9_12", "data=P8_07")

    overlays = trees.bone_overlays(card.root)
    card.setup("gn1640", "clk=P9_12", "data=P8_07", "digits=4")
    assert trees.bone_overlays(card.root) != overlays
    card.setup("undo")
    assert trees.bone_overlays(card.root) == overlays

    assert "P9_12 P9_13" in card.refused("gn1640", "clk=P8_03", "data=P9_12")
    assert "used by strip" in card.refused("gn1640", "clk=P9_18", "data=P9_12")
    card.setup("remove", "--all")
    assert card.text == UENV and len(card.files()) == 2


def test_a_uenv_txt_without_a_free_slot_is_an_error(card):
    card.put("".join(f"uboot_overlay_addr{n}=a\n" for n in range(4, 8))
             + "dtb_overlay=b\n", "boot/uEnv.txt", "beaglebone")
    assert "no free slot" in card.refused("ge1604n", "length=8")


def test_help_and_version_agree_with_the_manual_and_the_packages(card):
    version = card.gnled("pi4", "--version").stdout.split()[1]
    assert f'PACKAGE_VERSION="{version}"' in (ROOT / "dkms.conf").read_text()
    assert f"gnled ({version})" in (ROOT / "debian/changelog").read_text()
    manual = (ROOT / "Documentation/gnled.1").read_text().replace("\\-", "-")
    terms = re.findall(r"--[a-z-]+|[a-z]+=|(?<=\n  )[a-z]+",
                       card.gnled("pi4", "--help").stdout)
    assert len(terms) > 20
    assert [term for term in terms if term not in manual] == []
