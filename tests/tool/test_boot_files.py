# SPDX-License-Identifier: GPL-2.0
"""Test that the tool reads a boot file in the same way as the boot loader.

For config.txt, this covers filters, included files, the core clock and the
location of overlays. For uEnv.txt, it covers the overlay variables.
"""

import os
import re
import shutil

import pytest

import trees
from card import CONFIG, PANEL, UENV

MANUAL_LINE = "dtoverlay=gn1640\n"
# This revision code has the board type 0x13, which is a Pi 400.
IDENTITY = """/ { serial-number = "10000000000abcde";
              system { linux,revision = <0xc03131>; }; };"""
CHAIN = """&spi0 { status = "okay"; leds@0 { compatible = "greeled,ge1604n";
           label = "strip"; }; };"""
# Ubuntu's config.txt selects another directory for a new kernel's trial boot.
UBUNTU = "[all]\nos_prefix=current/\n[tryboot]\nos_prefix=new/\n[all]\n"
# These are the model and the SoC in each Pi's compatible strings.
MODELS = {"pi1": ("model-b-plus", "bcm2835"),
          "pi2": ("2-model-b-rev2", "bcm2837"),
          "zero": ("model-zero", "bcm2835"),
          "zero2": ("model-zero-2-w", "bcm2837"),
          "cm0": ("0-compute-module", "bcm2837"),
          "pi3": ("3-model-b", "bcm2837"),
          "pi3+": ("3-model-b-plus", "bcm2837"),
          "pi4": ("4-model-b", "bcm2711"), "pi400": ("400", "bcm2711"),
          "cm4": ("4-compute-module", "bcm2711"),
          "pi5": ("5-model-b", "bcm2712")}


def is_effective(card, lines):
    """Return whether the tool thinks that a line after `lines` takes effect.

    The added line sets up a device with the same label as PANEL. Setup reports
    that conflict only if the firmware would apply the line.
    """
    card.file.write_text(lines + MANUAL_LINE)
    done = card.gnled(card.board, "setup", "--dry-run", *PANEL)
    assert not done.returncode or "already sets up panel" in done.stderr
    return bool(done.returncode)


@pytest.mark.parametrize("model, true_filters, false_filters", [
    ("zero", "pi0", "pi0w pi1"), ("zero2", "pi0w pi02", "pi3 cm0"),
    ("cm0", "pi0 pi02 cm0", "pi3"), ("pi3+", "pi3 pi3+", "cm3"),
    ("pi4", "pi4", "pi400 cm4"), ("cm4", "pi4 cm4", "cm4s"),
    ("pi400", "pi4 pi400 board-type=0x13 board-type=19 0x000abcde",
     "board-type=0x17 0x12345678 Pi5 gpio4=1 EDID=DEL-X HDMI:0 none tryboot "
     "boot_count>3 partition=1")])
def test_each_filter_is_evaluated_for_the_running_model(
        card, model, true_filters, false_filters):
    card.pi("", IDENTITY if model == "pi400" else "", *MODELS[model])
    assert [name for name in (true_filters + " " + false_filters).split()
            if is_effective(card, f"[{name}]\n")] == true_filters.split()


def test_filters_combine_and_apply_across_included_files(card):
    card.pi()
    (card.file.parent / "more").mkdir()
    (card.file.parent / "more/a.txt").write_text("include b.txt\n")
    (card.file.parent / "b.txt").write_text("include more/a.txt\n[pi5]\n")
    assert is_effective(card, "[pi5]\n[pi4] # a comment\r\n")
    assert is_effective(card, "[gpio4=1]\n[none]\n[all]\n")
    assert not is_effective(card, "[gpio4=1]\n[pi4]\n")
    assert not is_effective(card, "[none]\n[pi4]\n")
    assert not is_effective(card, "include more/a.txt\n")
    assert is_effective(card,
                        "[pi3]\ninclude b.txt\n[pi4]\ninclude absent.txt\n")


def test_a_duplicate_label_in_an_included_file_is_found(card):
    card.pi("include user.txt\n")
    card.setup(*PANEL, "label=two")
    card.file.with_name("user.txt").write_text(
        "dtoverlay=gn6932:clk=5\ndtparam=label=two\n")
    assert "two is set up twice" in card.doctor()
    assert "dtoverlay=gn6932:clk=5" in card.refused(*PANEL, "label=two")


@pytest.mark.parametrize("model", MODELS)
def test_setup_locks_the_core_clock_at_the_configured_rate(card, model):
    card.pi("core_freq=450\n[board-type=0x17]\ncore_freq=1000\n", CHAIN,
            *MODELS[model])
    assert ("not locked" in card.doctor()) == (model != "pi5")
    card.setup("ge1604n", "length=30")
    family = {"zero": "pi0", "zero2": "pi0", "cm0": "pi0", "cm4": "pi4"}.get(
        model, model[:3])
    clock_lines = "" if model == "pi5" else (
        f"core_freq_fixed=1\n[{family}]\ncore_freq_min=450\n[all]\n")
    assert card.text.endswith("[all]\ndtoverlay=ge1604n,length=30,label=strip"
                              f"\n{clock_lines}# gnled end strip\n")
    assert "not locked" not in card.doctor()


@pytest.mark.parametrize("model, config, min_rates", [
    ("pi4", "", ["500"]), ("pi4", "hdmi_enable_4kp60=1", ["550"]),
    ("pi3", "", ["400"]), ("zero", "", ["400"]), ("pi2", "", []),
    ("pi3", "enable_uart=1", []), ("pi3", "core_freq=250", []),
    ("pi4", "force_turbo=1", [])])
def test_each_chain_locks_the_clock_for_old_firmware(card, model, config,
                                                     min_rates):
    """The second chain's block must suffice after the first is removed.

    Old firmware needs core_freq_min, unless the clock is already constant.
    """
    card.put(config + "\n", board={"zero": "pi0"}.get(model, model))
    card.setup("ge1604n", "length=8", "label=first")
    card.setup("ge1604n", "length=8", "bus=1")
    card.setup("remove", "first")
    assert re.findall(r"core_freq_min=(.*)", card.text) == min_rates


@pytest.mark.parametrize("model, config, locked", [
    ("pi1", "", True), ("pi2", "gpu_freq=300", False), ("cm0", "", False),
    ("cm0", "[pi3]\ncore_freq=250", False), ("pi3", "gpu_freq=250", True),
    ("zero2", "[pi02]\ncore_freq=250", True), ("pi3", "enable_uart=1", True),
    ("pi3", "enable_uart=1\ndtoverlay=disable-bt", False),
    ("pi4", "enable_uart=1", False), ("pi4", "force_turbo=1", True),
    ("pi4", "core_freq_min=500", True),
    ("pi4", "core_freq_min=500\nhdmi_enable_4kp60=1", False),
    ("pi4", "[gpio4=1]\ncore_freq_fixed=1", False)])
def test_doctor_reads_the_core_clock_from_config_txt(card, model, config,
                                                     locked):
    card.pi(config, CHAIN, *MODELS[model])
    assert ("not locked" not in card.doctor()) == locked


@pytest.mark.parametrize("label", ["desk/left", "led[1", "*"])
def test_doctor_does_not_read_a_label_as_a_pattern(card, label):
    card.pi("core_freq_fixed=1\n" + f"dtoverlay=gn1640,label={label}\n" * 2,
            CHAIN.replace("strip", label))
    done = card.gnled(card.board, "doctor")
    assert done.stderr == "" and f"{label}: it has no device" in done.stdout
    assert re.findall(r"problem: (.*) is set up twice", done.stdout) == [label]


@pytest.mark.parametrize("fixed, mhz, problem", [
    ("=1", 500, ""), (" is unknown", 500, "update the firmware"),
    ("=1", 200, "runs at 200 MHz")])
def test_doctor_reads_the_core_clock_from_vcgencmd(card, monkeypatch, fixed,
                                                   mhz, problem):
    card.pi("core_freq_fixed=1\n", CHAIN)
    command = card.root / "vcgencmd"
    command.write_text(f"""#!/bin/sh
        case $2 in
        core) echo 'frequency(1)={mhz}000992' ;;
        core_freq) echo core_freq=500 ;;
        core_freq_min) echo core_freq_min=200 ;;
        core_freq_fixed) echo 'core_freq_fixed{fixed}' ;;
        *) echo $2=0 ;;
        esac""")
    command.chmod(0o755)
    monkeypatch.setenv("PATH", f"{card.root}:{os.environ['PATH']}")
    report = card.doctor()
    assert problem in report and ("not locked" in report) == bool(problem)


def installed_overlays(card):
    return sorted(name.removeprefix("boot/firmware/") for name in card.files()
                  if name.endswith(".dtbo"))


@pytest.mark.parametrize("config, chosen, readme, prefix", [
    (UBUNTU, "", "current/overlays/", "current/overlays/"),
    (UBUNTU, "", "overlays/", "overlays/"),
    ("overlay_prefix=ov/x-\n", "", "overlays/", "ov/x-"),
    ("upstream_kernel=1\n", "", "upstream/overlays/", "upstream/overlays/"),
    ("[gpio4=1]\nos_prefix=b/\n", 'os_prefix = "b/"; overlay_prefix = "o/";',
     "b/o/", "b/o/"),
    ("[gpio4=1]\nos_prefix=b/\n", 'os_prefix = "";', "b/overlays/",
     "overlays/")])
def test_the_overlay_is_installed_where_the_firmware_looks(
        card, config, chosen, readme, prefix):
    card.pi(config, f"/ {{ chosen {{ {chosen} }}; }};")
    (card.file.parent / readme).mkdir(parents=True)
    (card.file.parent / readme / "README").touch()
    card.setup(*PANEL)
    assert installed_overlays(card) == [f"{prefix}gn1640.dtbo"]
    card.setup("remove", "--all")
    assert installed_overlays(card) == []


def test_the_overlay_survives_an_ubuntu_kernel_update(card):
    """Ubuntu prepares a kernel in new/, and then renames that to current/.

    flash-kernel adds the overlays that it finds in /etc/flash-kernel/dtbs.
    """
    card.pi(UBUNTU, '/ { chosen { os_prefix = "current/"; }; };')
    boot, flash_kernel = card.file.parent, card.root / "etc/flash-kernel/dtbs"
    flash_kernel.mkdir(parents=True)
    for slot in ("current", "new"):
        (boot / slot / "overlays").mkdir(parents=True)
        (boot / slot / "overlays/README").touch()
    card.setup(*PANEL)
    assert installed_overlays(card) == [
        f"{directory}/overlays/gn1640.dtbo"
        for directory in ("current", "etc/flash-kernel/dtbs", "new")]

    (boot / "current").rename(boot / "old")
    (boot / "new").rename(boot / "current")
    (boot / "current/overlays/gn1640.dtbo").unlink()
    assert "missing from" in card.doctor()
    shutil.copy(flash_kernel / "overlays/gn1640.dtbo",
                boot / "current/overlays")
    assert "missing from" not in card.doctor()
    card.setup("remove", "--all")
    assert installed_overlays(card) == []


def test_setup_works_after_dietpi_has_moved_the_overlay_lines(card):
    """A DietPi update moves every dtoverlay line to the end of config.txt.

    The first device has such long settings that they continue on a dtparam
    line, which stays behind in the block.
    """
    long_arguments = ("gn6932", "clk=24", "data=23", "stb=25",
                      "label=" + "x" * 32, "wiring=price-scale")
    card.setup(*long_arguments)
    card.setup("ge1604n", "length=8", "bus=3")
    card.setup("gn1640", "clk=5", "data=6")
    lines = card.text.splitlines(True)
    moved = "".join(sorted(lines, key=lambda line: "dtoverlay=" in line))

    card.put(moved)
    assert "moved out of its block" in card.doctor()
    card.setup("remove", "strip")
    assert "ge1604n" not in card.text and "spi3" not in card.text
    blob = trees.merged(trees.stand_in("pi"), trees.pi_overlays(card.file))
    assert set(trees.gnled_nodes(blob)) == {"panel", "x" * 32}
    card.setup("undo")
    assert card.text == moved
    card.setup("gn1640", "clk=5", "data=12")
    assert card.text.count("dtoverlay=gn1640") == 1
    card.setup("remove", "--all")
    assert sorted(card.text.splitlines()) \
        == sorted(CONFIG.splitlines() + ["[all]"])


def test_a_duplicate_overlay_variable_is_reported_and_fixed(card):
    card.bone()
    card.setup("ge1604n", "length=8")
    assert "set twice" not in card.doctor()
    card.put("uboot_overlay_addr7=mine.dtbo\n" + card.text, "boot/uEnv.txt",
             "")
    assert "uboot_overlay_addr7 is set twice" in card.doctor()
    card.setup("ge1604n", "length=8")
    assert "set twice" not in card.doctor() and "addr6=/lib/" in card.text


def test_setup_does_not_enable_overlays_if_uenv_txt_sets_dtb(card):
    """With overlays enabled, U-Boot would ignore the user's dtb= line."""
    card.bone(text=UENV + "dtb=mine.dtb\n")
    assert "would load another tree" in card.refused("ge1604n", "length=8")
    card.bone(text=UENV + "dtb=mine.dtb\nenable_uboot_overlays=1\n")
    assert "switches U-Boot" not in card.setup("ge1604n", "length=8")
    card.bone()
    assert "switches U-Boot's overlays on" in card.setup("ge1604n", "length=8")
