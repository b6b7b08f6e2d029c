# SPDX-License-Identifier: GPL-2.0
"""Test the warning about files that would be lost at the next boot.

The guest kernels have no overlayfs, so these tests use the host's kernel. Each
test starts as process 1 of new namespaces, mounts a root file system as the
named system's initramfs does, and switches to that root.
"""

import shutil
import tempfile
from pathlib import Path

import pytest

from distro import SUDO
from gnsim.host import CACHE, ROOT, need, run

# The script starts in a tmpfs that stands for the initramfs. /disk is on the
# host's disk, and /disk/system is a root file system that has only BusyBox.
PROLOGUE = """set -e
overlay() {
    mkdir -p "$2" "$3"
    mount -t overlay -o "lowerdir=$1,upperdir=$2,workdir=$3" overlay /new
}
attach() {
    mkdir -p "$2"
    if [ "$1" = disk ]; then mount --bind /disk/data "$2"
    else mount -t "$1" "a name" "$2"; fi
}
move() { mkdir -p "/new$1"; mount --move "$1" "/new$1"; }
"""
OVERLAYROOT = """attach {} /media/root-rw
    overlay /disk/system /media/root-rw/overlay \\
        /media/root-rw/overlay-workdir/_
    move /media/root-rw"""
HIDDEN = "attach {0} {1}; overlay /disk/system {1}/{2} {1}/work"
RASPI_CONFIG = HIDDEN.format("tmpfs", "/upper", "data")
PLAIN = "mount --bind /disk/system /new"
IN_RAM = "attach {} /new; cp -a /disk/system/. /new"
OVERLAY, RAM = "an overlay keeps all changes in RAM", "file system is in RAM"

# Each entry has the mounts, the kernel's arguments and the expected reason.
SYSTEMS = {
    "overlayroot": (OVERLAYROOT.format("tmpfs"), "", OVERLAY),
    "overlayroot on a disk": (OVERLAYROOT.format("disk"), "", None),
    "old raspi-config": (RASPI_CONFIG, "boot=overlay quiet", OVERLAY),
    "unknown initramfs": (HIDDEN.format("disk", "/upper", "data"), "", None),
    "systemd": (
        HIDDEN.format("tmpfs", "/run/systemd/overlay-sysroot", "upper"),
        "ro systemd.volatile=overlay", OVERLAY),
    "OpenWrt": (HIDDEN.format("disk", "/overlay", "upper")
                + "; move /overlay", "", None),
    "container": (HIDDEN.format("disk", "/run/containers/1", "diff")
                  + "; attach tmpfs /new/run", "boot=overlay", None),
    "disk": (PLAIN, "boot=overlay", None),
    "tmpfs": (IN_RAM.format("tmpfs"), "", RAM),
    "ramfs": (IN_RAM.format("ramfs"), "", RAM),
    "disk at /etc": (OVERLAYROOT.format("tmpfs") + "; attach disk /new/etc",
                     "", None),
    "link to a tmpfs": (PLAIN + "; attach tmpfs '/new/a b'; "
                        "ln -s '/a b' /new/etc", "", RAM),
    "covered tmpfs": (PLAIN + "; attach tmpfs /new/etc/gnled; "
                      "attach disk /new/etc; mkdir /new/etc/gnled", "", None)}
WARN = "set -eu; . /volatile.sh; warn_if_volatile /etc/gnled/a.conf"


@pytest.fixture
def boot():
    """Return a function that builds a system and runs a command in it."""
    need("busybox-static")
    # /tmp may be a tmpfs, so the cache provides the disk.
    disk = Path(tempfile.mkdtemp(dir=CACHE))
    for name in ("system/bin", "system/proc", "system/old", "data", "ram"):
        (disk / name).mkdir(parents=True)
    shutil.copy("/bin/busybox", disk / "system/bin")
    (disk / "system/bin/sh").symlink_to("busybox")
    shutil.copy(ROOT / "tools/gnled.d/helpers/volatile.sh", disk / "system")

    def start(mounts, arguments, command):
        (disk / "system/cmdline").write_text(arguments + "\n")
        (disk / "system/command").write_text(command)
        (disk / "init").write_text(f"""{PROLOGUE}{mounts}
            cd /new; mount -t proc proc proc; mount --bind cmdline proc/cmdline
            mkdir -p dev; mount --bind /dev dev
            pivot_root . old; cd /; umount -l /old; exec /bin/sh /command""")
        return run([*SUDO, "unshare", "--mount", "--pid", "--fork", "busybox",
                    "sh", "-ec", """cd "$0"; mount -t tmpfs initramfs ram
            cp -a system/. ram; cd ram; mkdir disk new dev
            mount --bind .. disk; mount --bind /dev dev
            mount -t proc proc proc; pivot_root . old; cd /
            exec /bin/sh /disk/init 2>&1""", disk])

    yield start
    run([*SUDO, "rm", "-r", disk])


@pytest.mark.parametrize("system", SYSTEMS)
def test_only_a_volatile_system_gets_the_warning(boot, system):
    mounts, arguments, reason = SYSTEMS[system]
    output = boot(mounts, arguments, WARN)
    if reason:
        assert "/etc/gnled/a.conf will be lost at the next boot" in output
        assert reason in output and "run this command again" in output
    else:
        assert output == ""


@pytest.mark.parametrize("command", [
    f"root=/image; {WARN}", f"umount -l /proc; {WARN}",
    f"""set -e; mkdir /image; mount -t tmpfs none /image; cd /image
        cp -a /bin /volatile.sh .; mkdir proc dev; mount -t proc proc proc
        mount --bind /dev dev; chroot . /bin/sh -c '{WARN}'; exit"""],
    ids=["--root", "no /proc", "chroot"])
def test_only_the_running_system_is_judged(boot, command):
    assert boot(IN_RAM.format("tmpfs"), "", command) == ""
