# SPDX-License-Identifier: GPL-2.0
"""Partitions that are missing, read-only or full, and kernel hooks."""

import re
import shutil
import subprocess

import pytest

from card import BLOCK, CONFIG, PANEL, UENV
from distro import SUDO
from gnsim.host import ROOT


def with_own_mounts(card, script):
    """$0 is the card, and gnled works on it."""
    return subprocess.run(
        [*SUDO, "unshare", "--mount", "sh", "-c",
         f'gnled() {{ {" ".join(card.gnled.keywords["shell"])} "$TOOL" '
         f'--root "$0" --board {card.board} "$@"; }}; TOOL=$1; {script}\n'
         'chown -R --reference="$0" "$0" 2>/dev/null', card.root,
         ROOT / "tools/gnled"], capture_output=True, text=True)


@pytest.mark.parametrize("folder", ["boot", "lib"])
def test_a_read_only_partition(card, folder):
    card.file.unlink()
    card.put(UENV, "boot/uEnv.txt", "beaglebone")
    (card.root / "lib").mkdir()
    done = with_own_mounts(card, f"""cd "$0"; cp -R {folder} copy
        mount -t tmpfs a {folder}; cp -R copy/. {folder}
        mount -o remount,ro "$0/{folder}"
        gnled setup ge1604n length=8 >/dev/null; find boot lib -type f
        mount -o remount,rw "$0/{folder}"
        gnled setup ge1604n length=8 >/dev/null; grep -c begin boot/uEnv.txt
        """)
    assert done.stderr.endswith(
        "read-only; first run: "
        f"sudo mount -o remount,rw {card.root}/{folder}\n")
    assert done.stdout == "boot/uEnv.txt\n1\n"


def test_a_full_partition(card):
    done = with_own_mounts(card, f"""cd "$0"; mount -t tmpfs -o size=4k a boot
        echo a=1 >boot/config.txt; gnled setup {" ".join(PANEL)} >/dev/null
        cat boot/config.txt""")
    assert "its partition is full" in done.stderr and done.stdout == "a=1\n"


def test_a_full_temporary_directory(card):
    """Each size runs out of space at another step, until one is enough."""
    card.setup("gn1640", "clk=5", "data=6", "label=old")
    before = card.text
    (card.root / "tmp").mkdir()
    for pages in range(1, 40):
        done = with_own_mounts(card, f"""export TMPDIR="$0/tmp"
            mount -t tmpfs -o size={4 * pages}k a "$TMPDIR"
            gnled setup {" ".join(PANEL)} >/dev/null; echo $?""")
        if done.stdout == "0\n":
            break
        assert card.text == before and "gnled end" not in done.stderr
        assert f"{card.root}/tmp is full" in done.stderr.splitlines()[-1]
    assert pages > 4 and card.text == before + BLOCK


@pytest.mark.parametrize("sign", ["fstab", "link", "words"])
def test_the_root_partition_alone(card, sign):
    card.file.unlink()
    card.put("It has moved to /boot/firmware/config.txt\n" * (sign == "words"),
             "boot/config.txt")
    if sign == "link":
        (card.root / "boot/overlays").symlink_to("firmware/overlays")
    if sign == "fstab":
        (card.root / "etc").mkdir()
        (card.root / "etc/fstab").write_text("LABEL=a /boot/firmware vfat\n")
    place, = re.findall("its boot partition at (.*)", card.refused(*PANEL))
    card.put(CONFIG, f"{place}/config.txt")
    card.setup(*PANEL)
    assert card.text == CONFIG + BLOCK


def test_the_boot_partition_alone(card):
    shutil.rmtree(card.root / "boot")
    card.put(CONFIG, "config.txt")
    assert "only the boot partition" in card.setup(*PANEL)
    assert card.text == CONFIG + BLOCK
    assert "overlays/gn1640.dtbo" in card.files()
    card.setup("remove", "--all")
    assert card.files() == {"config.txt": CONFIG.encode()}


def test_armbian_removes_a_kernel(card):
    hook = card.root / "etc/kernel/postrm.d/zzz-remove-old-files"
    hook.parent.mkdir(parents=True)
    hook.write_text("#!/bin/sh\nrm -r /boot/firmware/overlays\n")
    hook.chmod(0o755)
    before = card.files()
    card.setup(*PANEL)
    card.setup("gn6932", "clk=5", "data=6", "stb=12,13", "label=two")
    files = card.files()

    mounts = ('mount --bind "$0/boot" /boot; '
              'mount --bind "$0/var/lib" /var/lib; ')
    for script in ('run-parts "$0/etc/kernel/postrm.d"',
                   f'"{hook}"; run-parts "$0/etc/kernel/postinst.d"'):
        assert with_own_mounts(card, mounts + script).stderr == ""
        assert card.files() == files
    card.setup("remove", "--all")
    assert card.files() == before
