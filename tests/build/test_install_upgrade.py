# SPDX-License-Identifier: GPL-2.0
"""Upgrade each earlier release on a board, with make and with the package.

tests/tool/test_upgrade.py checks that the tool understands the kept files.
"""

import re

import pytest

import distro
import releases
from debian_root import CHIPS
from gnsim.host import run

# These patterns select the headers of a second kernel for update_kernel(). The
# metapackage is not used, because it may depend on a package that the archive
# no longer has.
OTHER_KERNELS = {"bookworm": r"linux-headers-6\.12\.\d+\+deb12-amd64",
                 "trixie": r"linux-headers-6\.12\.\d+\+deb13-rt-amd64"}


def update_kernel(root):
    offered = root.sh("apt-get update; apt-cache pkgnames linux-h | sort -V")
    newest = re.findall(OTHER_KERNELS[distro.HOST_SUITE], offered)[-1]
    root.sh("mkdir -p /etc/initramfs-tools; export INITRD=No; echo "
            "update_initramfs=no >/etc/initramfs-tools/update-initramfs.conf; "
            "apt-get install -y --no-install-recommends "
            "-o Dpkg::Options::=--force-confold "
            f"-o Dpkg::Options::=--force-unsafe-io {newest}")


def stored_files(root):
    return root.sh("find /boot/firmware /etc/gnled -type f | sort | "
                   "xargs md5sum")


def use_earlier_release(root):
    """Set up three devices and saved settings, and return their checksums.

    The drivers do not run here, so the test writes the saved files itself.
    """
    root.set_up_a_display()
    root.sh("""
        gnled setup gn6932 clk=16 data=20 stb=21 label=scale \
            wiring=/tmp/old/examples/boards/price-scale.dts
        gnled setup ge1604n length=8 order=GRBW
        mkdir /etc/gnled
        printf 'version=1\\nbrightness=3\\n' >/etc/gnled/panel.conf
        printf 'version=1\\ncurrent_limit_ma=900\\n' >/etc/gnled/strip.conf""")
    assert root.sh("grep -c '^# gnled begin' /boot/firmware/config.txt") \
        == "3\n"
    files = stored_files(root)
    assert files.count(".dtbo") == 3
    return files


def assert_upgraded(root, earlier, before):
    assert root.modules() == {root.release: CHIPS}
    assert stored_files(root) == before and "gnled" in root.sh("id -Gn maker")
    assert re.findall(r"gnled/([\d.]+).*: (\w+)", root.sh("dkms status")) \
        == [(releases.CURRENT, "installed")]
    assert root.sh("gnled --version") == f"gnled {releases.CURRENT}\n"
    assert root.sh(f"find /usr -path '*gnled-{earlier}*' -o -name bootfile.sh "
                   "-o -path '*/share/gnled/setup.sh'") == ""
    assert root.sh("find /etc /usr -name '*gnled.rules' -printf %f") \
        == "90-gnled.rules"
    assert "already has these settings" in root.sh(
        "gnled setup gn1640 clk=24 data=23")
    assert "dtoverlay=gnled-dots" in root.sh(
        "gnled setup gn1640 clk=5 data=6 label=dots wiring=wemos-8x8")
    # install.md recommends this command after an upgrade.
    root.sh("gnled setup change strip")
    assert re.search(r"^dtoverlay=ge1604n,.*\border=GRBW\b",
                     root.sh("cat /boot/firmware/config.txt"), re.M)


@pytest.mark.parametrize("earlier", releases.COMMITS)
def test_make_install_upgrades_earlier_release(root, earlier, deb, tmp_path):
    root.boot()
    root.copy_in(releases.unpack(earlier, tmp_path / "old"), "/tmp")
    root.copy_in(deb, "/tmp")
    root.sh("make -C /tmp/old install")
    before = use_earlier_release(root)
    assert "from a checkout" in root.run(f"dpkg -i /tmp/{deb.name}").stdout
    root.sh("make -C /tmp/origin install")
    assert_upgraded(root, earlier, before)
    # A kernel update is slow and does not depend on the earlier release, so
    # one release is enough to test it.
    if earlier == "1.0.0":
        update_kernel(root)
        assert list(root.modules().values()) == [CHIPS, CHIPS]


@pytest.mark.parametrize("earlier", releases.COMMITS)
def test_package_upgrades_an_earlier_package(root, earlier, deb, tmp_path):
    root.boot()
    old = releases.unpack(earlier, tmp_path / "old")
    run(["make", "deb"], cwd=old)
    root.copy_in(old, "/tmp")
    root.copy_in(deb, "/tmp")
    root.sh(f"dpkg -i /tmp/old/build/gnled_{earlier}_all.deb")
    before = use_earlier_release(root)
    root.sh(f"dpkg -i /tmp/{deb.name}")
    assert_upgraded(root, earlier, before)
    assert 'RUN+="/usr/bin/gnled restore' in root.sh(
        "cat /usr/lib/udev/rules.d/*gnled.rules")
    # dpkg calls prerm like this during an upgrade to a later version. The
    # stored files must survive that call.
    before = stored_files(root)
    root.sh("/var/lib/dpkg/info/gnled.prerm upgrade 99")
    assert stored_files(root) == before
