# SPDX-License-Identifier: GPL-2.0
"""A Debian root file system in which the tests install gnled.

By default, its commands run as in the chroot of an image. After boot(), they
run as on a board that was started from this file system.
"""

import re
import subprocess

import distro
from distro import SUDO
from gnsim.host import CACHE, run

PACKAGES = ("dkms", "device-tree-compiler", "cpp", "git", "adduser",
            "linux-headers-amd64", "ccache", "bash-completion")
CHIPS = ["ge1604n", "gn1640", "gn6932"]
# These paths may remain after an uninstall. They are temporary files, or the
# state of apt, DKMS, depmod and the user account tools.
IGNORED_PATHS = re.compile(
    r"/var/(cache|log|lib/(apt|dpkg))|/run|/tmp|/etc/\w+-$"
    r"|/modules\.[a-z.]+$|/var/lib/dkms/mok\.")

# DKMS compiles the same sources in many tests, so all roots share a ccache.
ENTER = """
    mount --rbind /dev "$root/dev"
    mount -t proc none "$root/proc"
    mount --bind "$ccache" "$root/var/cache/ccache"
    exec chroot "$root" env -i DEBIAN_FRONTEND=noninteractive SUDO_USER=maker \
        PATH=/tmp/bin:/usr/lib/ccache:/usr/local/bin:/usr/sbin:/usr/bin \
        CCACHE_DIR=/var/cache/ccache CCACHE_MAXSIZE=500M sh -ec "$script"
"""
# Like the package overlayroot, this keeps the tmpfs visible in the new root.
MOUNT_OVERLAY = """
    ram=$root-ram
    mkdir -p "$ram"
    mount -t tmpfs none "$ram"
    mkdir "$ram/upper" "$ram/work"
    mount -t overlay overlay "$root" \
        -o "lowerdir=$root,upperdir=$ram/upper,workdir=$ram/work"
    mkdir -p "$root$ram"
    mount --bind "$ram" "$root$ram"
"""


class Root:
    """A new Debian system with the headers of one kernel, `release`."""

    def __init__(self, path):
        self.path = path
        self.has_own_init = False
        tar = distro.clean_root(distro.HOST_SUITE, *PACKAGES)
        (CACHE / "ccache").mkdir(exist_ok=True)
        (path / "var/cache/ccache").mkdir(parents=True)
        run([*SUDO, "tar", "-xf", tar, "-C", path])
        self.sh("useradd maker; mkdir -p /boot/firmware/overlays /tmp/bin; "
                "echo arm_64bit=1 >/boot/firmware/config.txt; "
                "mkdir -p /etc/udev/rules.d /lib/udev/rules.d")
        self.release = self.sh("ls /lib/modules").strip()
        # Only the headers are installed, so no kernel package has run depmod.
        self.sh(f"depmod {self.release} 2>/dev/null")

    def delete(self):
        run([*SUDO, "rm", "-rf", "--one-file-system", self.path])

    def copy_in(self, source, target):
        run([*SUDO, "cp", "-R", source, self.path / target.lstrip("/")])

    def run(self, script, volatile=False):
        """Run a script in a mount namespace, so that no mounts remain.

        With `volatile`, the script's changes go to an overlay in RAM.
        """
        return subprocess.run(
            [*SUDO, "unshare", "--mount",
             *["--pid", "--fork"] * self.has_own_init, "sh", "-ec",
             "root=$0 ccache=$1 script=$2" + MOUNT_OVERLAY * volatile + ENTER,
             self.path, CACHE / "ccache", script], stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT, stdin=subprocess.DEVNULL, text=True)

    def sh(self, script, volatile=False):
        """Run a script that must succeed, and return its output."""
        result = self.run(script, volatile)
        assert result.returncode == 0, result.stdout[-3000:]
        return result.stdout

    def boot(self):
        """Make this look like a Raspberry Pi 4 that runs the root's kernel."""
        self.has_own_init = True
        self.sh(f"""
            echo '#!/bin/sh
            [ "$1" = -r ] || exec /bin/uname "$@"
            echo {self.release}' >/tmp/bin/uname
            chmod +x /tmp/bin/uname
            mkdir -p /sys/firmware/devicetree/base
            printf 'raspberrypi,400\\0brcm,bcm2711\\0' \
                >/sys/firmware/devicetree/base/compatible""")

    def state(self):
        """Return the file names, and the text of the group and boot files."""
        files = self.sh("find / -xdev").splitlines()
        return ({name for name in files if not IGNORED_PATHS.search(name)},
                self.sh("cat /etc/group; find /boot -name '*.txt' -o "
                        "-name '*.conf' | sort | xargs cat"))

    def assert_no_trace_since(self, state):
        files, text = self.state()
        assert (files - state[0], text) == (set(), state[1])

    def modules(self):
        """Map each kernel to the drivers that modprobe finds by alias."""
        return {release: sorted(set(self.sh(
            f"for alias in of:NxTxCgnsemic,gn1640 of:NxTxCgnsemic,gn6932 "
            f"spi:ge1604n; do modprobe -S {release} -R $alias || :; done "
            "2>/dev/null").split()))
            for release in self.sh("ls /lib/modules").split()}

    def set_up_a_display(self):
        assert "Added maker to the group gnled" in self.sh(
            "gnled --board pi4 setup gn1640 clk=24 data=23")
        assert self.sh("id -Gn maker; ls /boot/firmware/overlays").split() \
            == ["maker", "gnled", "gn1640.dtbo"]
        assert self.sh("find / -xdev -path '*gnled*' ! -path '/tmp/*' "
                       "! -type l -perm -o=w") == ""

    def offer(self, directory):
        """Make the .deb files in a directory the only packages that apt has.
        """
        self.copy_in(directory, "/tmp/archive")
        self.sh("cd /tmp/archive; dpkg-scanpackages . >Packages; cd /etc/apt; "
                "rm -rf sources.list.d; "
                "echo 'deb [trusted=yes] file:/tmp/archive ./' >sources.list")


def build_package(directory, depends="dkms"):
    """Pack a directory's files into a package that has the directory's name.
    """
    (directory / "DEBIAN").mkdir(parents=True)
    (directory / "DEBIAN/control").write_text(
        f"Package: {directory.name}\nVersion: 1\nArchitecture: all\n"
        f"Depends: {depends}\nMaintainer: gnled\nDescription: dummy\n")
    run(["dpkg-deb", "-Znone", "-b", directory])
