# SPDX-License-Identifier: GPL-2.0
"""Installing, a kernel update and uninstalling, on a clean Debian root."""

import re
import shutil
import subprocess

import pytest

import distro
from distro import SUDO
from gnsim.host import ROOT, clean_env, need, run

# What apt, depmod and the account tools keep for themselves.
NOT_OURS = re.compile(r"/var/(cache|log|lib/(apt|dpkg))|/run|/tmp|/etc/\w+-$"
                      r"|/modules\.[a-z.]+$|/var/lib/dkms/mok\.")


class Root:
    def __init__(self, path):
        self.path = path

    def run(self, script):
        """With its own mounts, which go when the script ends."""
        return subprocess.run(
            [*SUDO, "unshare", "--mount", "sh", "-ec",
             'mount --rbind /dev "$0/dev"; mount -t proc none "$0/proc"; '
             'exec chroot "$0" env -i PATH=/usr/local/bin:/usr/sbin:/usr/bin '
             'DEBIAN_FRONTEND=noninteractive SUDO_USER=maker sh -ec "$1"',
             self.path, script], stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT, stdin=subprocess.DEVNULL, text=True)

    def sh(self, script):
        done = self.run(script)
        assert done.returncode == 0, done.stdout[-3000:]
        return done.stdout

    def state(self):
        files = self.sh("find / -xdev").splitlines()
        return ({name for name in files if not NOT_OURS.search(name)},
                self.sh("cat /etc/group /boot/firmware/config.txt"))

    def modules(self):
        """For each kernel, the chips that modprobe would find by alias."""
        return {release: sorted(set(self.sh(
            f"for alias in of:NxTxCgnsemic,gn1640 of:NxTxCgnsemic,gn6932 "
            f"spi:ge1604n; do modprobe -S {release} -R $alias || :; done "
            "2>/dev/null").split()))
            for release in self.sh("ls /lib/modules").split()}


OTHER_KERNEL = {"bookworm": "linux-headers-6.12-amd64",
                "trixie": "linux-headers-rt-amd64"}
CHIPS = ["ge1604n", "gn1640", "gn6932"]


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    """A repository of the work tree as it is now."""
    need("git")
    folder = tmp_path_factory.mktemp("project") / "gnled"
    shutil.copytree(ROOT, folder, ignore=shutil.ignore_patterns(".git"))
    run(["sh", "-c", "git init -q && git add -A && git -c user.name=gnled "
         "-c user.email=gnled@localhost commit -qm all"], cwd=folder)
    return folder


@pytest.fixture(scope="module")
def deb(project):
    need("build-essential", "debhelper", "dh-dkms")
    run(["make", "deb"], cwd=project)
    return next(project.glob("build/gnled_*_all.deb"))


@pytest.fixture
def root(tmp_path, project):
    tar = distro.clean_root(distro.HOST_SUITE, "dkms", "device-tree-compiler",
                            "cpp", "git", "adduser", "linux-headers-amd64")
    root = Root(tmp_path / "root")
    root.path.mkdir()
    run([*SUDO, "tar", "-xf", tar, "-C", root.path])
    run([*SUDO, "cp", "-R", project, root.path / "tmp/origin"])
    root.sh("useradd maker; mkdir /boot/firmware /boot/firmware/overlays; "
            "echo arm_64bit=1 >/boot/firmware/config.txt; "
            "mkdir -p /etc/udev/rules.d /lib/udev/rules.d")
    root.release = root.sh("ls /lib/modules").strip()
    # A kernel's package would have brought this.
    root.sh(f"depmod {root.release} 2>/dev/null")
    yield root
    run([*SUDO, "rm", "-rf", "--one-file-system", root.path])


def set_up(root):
    assert "Added maker to the group gnled" in root.sh(
        "gnled --board pi4 setup gn1640 clk=24 data=23")
    assert root.sh("id -Gn maker; ls /boot/firmware/overlays").split() \
        == ["maker", "gnled", "gn1640.dtbo"]
    assert root.sh("find / -xdev -path '*gnled*' ! -path '/tmp/*' ! -type l "
                   "-perm -o=w") == ""
    # From here on it is a Pi, for the uninstaller to find.
    root.sh("mkdir -p /sys/firmware/devicetree/base; printf 'raspberrypi,400"
            "\\0brcm,bcm2711\\0' >/sys/firmware/devicetree/base/compatible")


def save_settings(root, rules):
    """udev must find the tool where it is, and uninstalling must forget."""
    tool = root.sh("command -v gnled").strip()
    assert f'RUN+="{tool} restore' in root.sh(f"cat {rules}/*gnled.rules")
    root.sh("mkdir /etc/gnled; echo version=1 >/etc/gnled/panel.conf")


def assert_gone(root, before):
    root.sh("rm -r /sys/firmware")
    files, settings = root.state()
    assert (files - before[0], settings) == (set(), before[1])


def update_kernel(root):
    root.sh("mkdir -p /etc/initramfs-tools; export INITRD=No; echo "
            "update_initramfs=no >/etc/initramfs-tools/update-initramfs.conf; "
            "apt-get update; apt-get install -y --no-install-recommends "
            "-o Dpkg::Options::=--force-confold "
            "-o Dpkg::Options::=--force-unsafe-io "
            + OTHER_KERNEL[distro.HOST_SUITE])


def test_make_install_from_a_clone(root):
    before = root.state()
    root.sh("git clone -q file:///tmp/origin /tmp/gnled")
    missing = root.run("make -C /tmp/gnled install KVER=6.1.0-0-none")
    assert missing.returncode and root.state() == before
    assert "install linux-headers-6.1.0-0-none" in missing.stdout

    root.sh(f"make -C /tmp/gnled install KVER={root.release}")
    set_up(root)
    save_settings(root, "/etc/udev/rules.d")
    root.sh(f"make -C /tmp/gnled install KVER={root.release}")
    assert root.modules() == {root.release: CHIPS}
    assert root.sh("ls /etc/gnled") == "panel.conf\n"
    root.sh("make -C /tmp/gnled uninstall")
    assert root.modules() == {root.release: []}
    assert_gone(root, before)


def test_dkms_from_a_checkout(root):
    root.sh(f"dkms add /tmp/origin; dkms autoinstall -k {root.release}")
    assert root.modules() == {root.release: CHIPS}
    # The copy that DKMS made is not make's to delete.
    assert "in the way" in root.run("make -C /tmp/origin install").stdout
    root.sh("make -C /tmp/origin uninstall; ls /usr/src/gnled-*/Makefile")


def test_the_package_is_lintian_clean(deb):
    need("lintian")
    done = subprocess.run(["lintian", "--fail-on", "error,warning", deb],
                          capture_output=True, text=True, env=clean_env())
    assert (done.stdout, done.returncode) == ("", 0)


def test_the_package(root, deb):
    before = root.state()
    run([*SUDO, "cp", deb, root.path / "tmp/gnled.deb"])
    root.sh("dpkg -i /tmp/gnled.deb")
    assert root.modules() == {root.release: CHIPS}
    set_up(root)
    save_settings(root, "/usr/lib/udev/rules.d")
    assert "use apt" in root.run("make -C /tmp/origin install").stdout
    root.sh("dpkg --purge gnled")
    assert_gone(root, before)


def boot_files(root):
    return root.sh("find /boot/firmware -type f | sort | xargs md5sum")


def assert_upgraded(root, before):
    assert root.modules() == {root.release: CHIPS}
    assert boot_files(root) == before and "gnled" in root.sh("id -Gn maker")
    assert re.findall(r"gnled/([\d.]+).*: (\w+)", root.sh("dkms status")) \
        == [(root.sh("gnled --version").split()[1], "installed")]
    assert root.sh("find /usr -path '*gnled-1.0.0*' -o -name bootfile.sh") \
        == ""
    assert "already says" in root.sh(
        "gnled --board pi4 setup gn1640 clk=24 data=23")
    assert "dtoverlay=gnled-dots" in root.sh(
        "gnled --board pi4 setup gn1640 clk=5 data=6 label=dots "
        "wiring=wemos-8x8")


def test_over_the_first_release_and_then_a_new_kernel(root, first_release,
                                                      deb):
    run([*SUDO, "cp", "-R", first_release, root.path / "tmp/old"])
    run([*SUDO, "cp", deb, root.path / "tmp/gnled.deb"])
    root.sh(f"make -C /tmp/old install KVER={root.release}")
    set_up(root)
    before = boot_files(root)
    assert "from a checkout" in root.run("dpkg -i /tmp/gnled.deb").stdout
    root.sh(f"make -C /tmp/origin install KVER={root.release}")
    root.sh("rm -r /sys/firmware")
    assert_upgraded(root, before)
    update_kernel(root)
    assert list(root.modules().values()) == [CHIPS, CHIPS]


def test_over_the_first_release_s_package(root, first_release, deb, tmp_path):
    shutil.copytree(first_release, tmp_path / "old")
    run(["make", "deb"], cwd=tmp_path / "old")
    run([*SUDO, "cp", deb, *tmp_path.glob("old/build/*.deb"),
         root.path / "tmp"])
    root.sh("dpkg -i /tmp/gnled_1.0.0_all.deb")
    set_up(root)
    before = boot_files(root)
    root.sh(f"dpkg -i /tmp/{deb.name}; rm -r /sys/firmware")
    assert_upgraded(root, before)
    save_settings(root, "/usr/lib/udev/rules.d")
    # dpkg calls this version's script so when a later one takes its place.
    root.sh("/var/lib/dpkg/info/gnled.prerm upgrade 99; ls /etc/gnled/*.conf")


def test_no_package_is_removed(root):
    """The two time daemons exclude each other."""
    root.sh("/tmp/origin/scripts/need-packages openntpd")
    before = root.sh("dpkg -l")
    done = root.run("/tmp/origin/scripts/need-packages chrony")
    assert done.returncode and "remove is disabled" in done.stdout
    assert root.sh("dpkg -l") == before
