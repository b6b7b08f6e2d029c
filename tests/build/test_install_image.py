# SPDX-License-Identifier: GPL-2.0
"""Install and remove gnled in the chroot of an image.

The build machine's kernel is the one that runs the tests.
"""

import os
import re
import shutil

import pytest

from card import Card
from debian_root import CHIPS, build_package
from shipping_guide import blocks

SECOND = "6.1.0-1-second"
HOST = os.uname().release


def add_second_kernel(root, archive):
    """Install a kernel without its headers, and let apt offer the headers.

    The headers are a renamed copy of those of the root's first kernel.
    """
    package = archive / f"linux-headers-{SECOND}"
    headers = package / f"usr/src/linux-headers-{SECOND}"
    shutil.copytree(root.path / f"usr/src/linux-headers-{root.release}",
                    headers, symlinks=True)
    for name in (".kernelvariables", "include/generated/utsrelease.h"):
        (headers / name).write_text(
            (headers / name).read_text().replace(root.release, SECOND))
    (package / f"usr/lib/modules/{SECOND}").mkdir(parents=True)
    (package / f"usr/lib/modules/{SECOND}/build").symlink_to(
        f"/usr/src/linux-headers-{SECOND}")
    build_package(package)
    root.offer(archive)
    root.sh(f"mkdir -p /lib/modules/{SECOND}/kernel; depmod {SECOND}")


def install_second_headers(root):
    root.sh(f"dpkg -i /tmp/archive/linux-headers-{SECOND}.deb")


def test_make_install_builds_for_the_kernels_of_the_image(root, tmp_path):
    add_second_kernel(root, tmp_path / "archive")
    # A kernel that is too old, and the remains of a kernel that was removed.
    root.sh("mkdir -p /lib/modules/4.19.94-ti-r74/kernel /lib/modules/6.1.0-0")
    commands, = blocks("A Debian or Raspberry Pi OS image")
    output = root.sh(f"cd /tmp/origin; {commands}")
    assert re.findall("gnled: installing: (.*)", output) \
        == [f"linux-headers-{SECOND}"]
    assert HOST not in output and "skipping Linux 4.19.94-ti-r74" in output
    assert "gnled --board MODEL setup" in output
    assert "dtoverlay=gn1640" in root.sh("cat /boot/firmware/config.txt")
    assert root.modules() == {root.release: CHIPS, SECOND: CHIPS,
                              "4.19.94-ti-r74": [], "6.1.0-0": []}


@pytest.mark.parametrize("in_container", [False, True])
def test_make_install_stops_if_a_kernel_would_lack_the_drivers(
        root, tmp_path, in_container):
    def refusal(change):
        root.sh(change)
        before = root.state()
        result = root.run("make -C /tmp/origin install")
        assert result.returncode and root.state() == before
        assert HOST not in result.stdout
        return result.stdout

    root.has_own_init = in_container
    (tmp_path / "empty").mkdir()
    root.offer(tmp_path / "empty")
    assert f"Linux {SECOND} is installed, but its headers are not" in refusal(
        f"mkdir -p /lib/modules/{SECOND}/kernel")
    assert "has no kernel in /lib/modules" in refusal("rm -r /lib/modules/*")
    assert "cannot be built for any kernel" in refusal(
        "mkdir -p /lib/modules/4.19.0/kernel")


def test_an_image_may_also_have_the_kernel_of_the_build_machine(root):
    root.sh(f"mkdir -p /lib/modules/{HOST}/kernel")
    kernels = root.sh(". /tmp/origin/scripts/target.sh; target_kernels")
    assert sorted(kernels.split()) == sorted([HOST, root.release])


def test_make_uninstall_cleans_each_kind_of_boot_file(root, tmp_path):
    """A 64-bit BeagleBoard's card can be set up only on that board."""
    card = Card(tmp_path / "card", ["dash"])
    card.k3()
    root.copy_in(card.root / "boot", "/")
    root.sh("mkdir -p /lib/firmware; echo uname_r=6.1.83 >/boot/uEnv.txt")
    before = root.state()

    card.setup("gn1640", "clk=P2.02", "data=P2.04")
    root.copy_in(card.root / "boot", "/")
    root.sh(f"""make -C /tmp/origin install KVER={root.release}
        gnled --board beaglebone setup gn1640 clk=P9_12 data=P9_15
        gnled --board pi4 setup gn1640 clk=24 data=23""")
    assert root.state()[1].count("# gnled begin") == 3
    root.sh("make -C /tmp/origin uninstall")
    root.assert_no_trace_since(before)


def test_the_package_serves_every_kernel_of_the_image(root, deb, tmp_path):
    add_second_kernel(root, tmp_path / "archive")
    root.copy_in(deb, "/tmp/gnled.deb")
    # DKMS finds the newest kernel by these files.
    root.sh(f"touch /boot/config-{SECOND} /boot/config-{root.release}")
    advice = re.findall("^gnled: .*", root.sh("dpkg -i /tmp/gnled.deb"), re.M)
    assert advice == [f"gnled: there are no kernel headers in /lib/modules/"
                      f"{SECOND}/build: install linux-headers-{SECOND}"]
    install_second_headers(root)
    root.sh("dpkg -i /tmp/gnled.deb")
    assert root.modules() == {root.release: CHIPS, SECOND: CHIPS}

    root.set_up_a_display()
    root.sh("dpkg --purge gnled")
    assert root.sh("find /boot/firmware -type f | xargs cat") \
        == "arm_64bit=1\n"

    root.sh("rm -r /lib/modules/*")
    assert "has no kernel yet" in root.sh("dpkg -i /tmp/gnled.deb")
