# SPDX-License-Identifier: GPL-2.0
"""Test setup with missing, read-only and full partitions, and kernel hooks."""

import re
import shutil
import subprocess
import tempfile

import pytest

from card import BLOCK, CONFIG, PANEL, UENV
from distro import SUDO
from gnsim.host import CACHE, ROOT


def run_in_mount_namespace(card, script):
    """Run a shell script as root, in a private mount namespace.

    In the script, $0 is the card's directory, and the function gnled runs the
    tool on that card.
    """
    return subprocess.run(
        [*SUDO, "unshare", "--mount", "sh", "-c",
         f'gnled() {{ {" ".join(card.gnled.keywords["shell"])} "$TOOL" '
         f'--root "$0" --board {card.board} "$@"; }}; TOOL=$1; {script}\n'
         'chown -R --reference="$0" "$0" 2>/dev/null', card.root,
         ROOT / "tools/gnled"], capture_output=True, text=True)


@pytest.mark.parametrize("directory", ["boot", "lib"])
def test_a_read_only_partition_is_reported_before_any_write(card, directory):
    card.file.unlink()
    card.put(UENV, "boot/uEnv.txt", "beaglebone")
    (card.root / "lib").mkdir()
    done = run_in_mount_namespace(card, f"""cd "$0"; cp -R {directory} copy
        mount -t tmpfs a {directory}; cp -R copy/. {directory}
        mount -o remount,ro "$0/{directory}"
        gnled setup ge1604n length=8 >/dev/null; find boot lib -type f
        mount -o remount,rw "$0/{directory}"
        gnled setup ge1604n length=8 >/dev/null; grep -c begin boot/uEnv.txt
        """)
    assert done.stderr.endswith(
        "read-only; first run: "
        f"sudo mount -o remount,rw {card.root}/{directory}\n")
    assert done.stdout == "boot/uEnv.txt\n1\n"


def test_a_full_partition_leaves_the_boot_file_unchanged(card):
    done = run_in_mount_namespace(
        card, f"""cd "$0"; mount -t tmpfs -o size=4k a boot
        echo a=1 >boot/config.txt; gnled setup {" ".join(PANEL)} >/dev/null
        cat boot/config.txt""")
    assert "its partition is full" in done.stderr and done.stdout == "a=1\n"


def test_a_full_temporary_directory_leaves_the_boot_file_unchanged(card):
    """Enlarge the directory page by page, so that different steps fail."""
    card.setup("gn1640", "clk=5", "data=6", "label=old")
    before = card.text
    (card.root / "tmp").mkdir()
    for pages in range(1, 40):
        done = run_in_mount_namespace(card, f"""export TMPDIR="$0/tmp"
            mount -t tmpfs -o size={4 * pages}k a "$TMPDIR"
            gnled setup {" ".join(PANEL)} >/dev/null; echo $?""")
        if done.stdout == "0\n":
            break
        assert card.text == before and "gnled end" not in done.stderr
        assert f"{card.root}/tmp is full" in done.stderr.splitlines()[-1]
    assert pages > 4 and card.text == before + BLOCK


@pytest.mark.parametrize("clue", ["fstab", "link", "words"])
def test_setup_says_where_to_mount_the_boot_partition(card, clue):
    """Only the root partition is mounted, so config.txt is a placeholder.

    Each `clue` is one way to tell that the real file is in /boot/firmware.
    """
    card.file.unlink()
    card.put("It has moved to /boot/firmware/config.txt\n" * (clue == "words"),
             "boot/config.txt")
    if clue == "link":
        (card.root / "boot/overlays").symlink_to("firmware/overlays")
    if clue == "fstab":
        (card.root / "etc").mkdir()
        (card.root / "etc/fstab").write_text("LABEL=a /boot/firmware vfat\n")
    mount_point, = re.findall("its boot partition at (.*)",
                              card.refused(*PANEL))
    card.put(CONFIG, f"{mount_point}/config.txt")
    card.setup(*PANEL)
    assert card.text == CONFIG + BLOCK


@pytest.mark.parametrize("in_ram, lost", [
    ("/boot", ["/boot/config.txt"]), ("/boot/overlays", ["/boot/overlays/"]),
    ("/boot/other", [])])
def test_setup_warns_if_a_reboot_will_discard_its_files(shell, in_ram, lost):
    """The tool is process 1, so that it judges the system as a running one."""
    # /tmp may be a tmpfs, so the cache provides the disk.
    with tempfile.TemporaryDirectory(dir=CACHE) as disk:
        done = subprocess.run(
            [*SUDO, "unshare", "--mount-proc", "--pid", "--fork", "sh", "-ec",
             f"""mount --bind "$0" /boot; mkdir -p {in_ram}
             mount -t tmpfs none {in_ram}; touch /boot/config.txt
             SUDO_USER= "$@"; chown -R --reference="$0" "$0"/""", disk,
             *shell.split(), ROOT / "tools/gnled", "--board", "pi4", "setup",
             *PANEL], capture_output=True, text=True, check=True)
    assert re.findall(r"warning: (.*) will be lost", done.stderr) == lost


def test_setup_works_on_the_boot_partition_alone(card):
    shutil.rmtree(card.root / "boot")
    card.put(CONFIG, "config.txt")
    assert "only the boot partition" in card.setup(*PANEL)
    assert card.text == CONFIG + BLOCK
    assert "overlays/gn1640.dtbo" in card.files()
    card.setup("remove", "--all")
    assert card.files() == {"config.txt": CONFIG.encode()}


def test_the_overlays_survive_the_removal_of_a_kernel_on_armbian(card):
    """An Armbian hook deletes all overlays. gnled's hooks restore its own."""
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
        assert run_in_mount_namespace(card, mounts + script).stderr == ""
        assert card.files() == files
    card.setup("remove", "--all")
    assert card.files() == before
