# SPDX-License-Identifier: GPL-2.0
"""Install, upgrade and uninstall gnled in a clean Debian root file system."""

import re
import shutil
import subprocess

import pytest

import distro
import releases
from distro import SUDO
from gnsim.host import ROOT, clean_env, need, run

# These paths may remain after an uninstall. They are temporary files, or the
# state of apt, DKMS, depmod and the user account tools.
IGNORED_PATHS = re.compile(
    r"/var/(cache|log|lib/(apt|dpkg))|/run|/tmp|/etc/\w+-$"
    r"|/modules\.[a-z.]+$|/var/lib/dkms/mok\.")


class Root:
    """A Debian root file system in which commands run under chroot."""

    def __init__(self, path):
        self.path = path

    def run(self, script):
        """Run a script in a mount namespace, so that no mounts remain."""
        return subprocess.run(
            [*SUDO, "unshare", "--mount", "sh", "-ec",
             'mount --rbind /dev "$0/dev"; mount -t proc none "$0/proc"; '
             'exec chroot "$0" env -i PATH=/usr/local/bin:/usr/sbin:/usr/bin '
             'DEBIAN_FRONTEND=noninteractive SUDO_USER=maker sh -ec "$1"',
             self.path, script], stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT, stdin=subprocess.DEVNULL, text=True)

    def sh(self, script):
        """Run a script that must succeed, and return its output."""
        result = self.run(script)
        assert result.returncode == 0, result.stdout[-3000:]
        return result.stdout

    def state(self):
        """Return the file names, and the text of the group and boot files."""
        files = self.sh("find / -xdev").splitlines()
        return ({name for name in files if not IGNORED_PATHS.search(name)},
                self.sh("cat /etc/group /boot/firmware/config.txt"))

    def modules(self):
        """Map each kernel to the drivers that modprobe finds by alias."""
        return {release: sorted(set(self.sh(
            f"for alias in of:NxTxCgnsemic,gn1640 of:NxTxCgnsemic,gn6932 "
            f"spi:ge1604n; do modprobe -S {release} -R $alias || :; done "
            "2>/dev/null").split()))
            for release in self.sh("ls /lib/modules").split()}


# These patterns select the headers of a second kernel for update_kernel(). The
# metapackage is not used, because it may depend on a package that the archive
# no longer has.
OTHER_KERNELS = {"bookworm": r"linux-headers-6\.12\.\d+\+deb12-amd64",
                 "trixie": r"linux-headers-6\.12\.\d+\+deb13-rt-amd64"}
CHIPS = ["ge1604n", "gn1640", "gn6932"]


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    """Return a new git repository with a copy of the current work tree."""
    need("git")
    directory = tmp_path_factory.mktemp("project") / "gnled"
    shutil.copytree(ROOT, directory, ignore=shutil.ignore_patterns(".git"))
    run(["sh", "-c", "git init -q && git add -A && git -c user.name=gnled "
         "-c user.email=gnled@localhost commit -qm all"], cwd=directory)
    return directory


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
    # Only the headers are installed, so no kernel package has run depmod.
    root.sh(f"depmod {root.release} 2>/dev/null")
    yield root
    run([*SUDO, "rm", "-rf", "--one-file-system", root.path])


def set_up_a_display(root):
    assert "Added maker to the group gnled" in root.sh(
        "gnled --board pi4 setup gn1640 clk=24 data=23")
    assert root.sh("id -Gn maker; ls /boot/firmware/overlays").split() \
        == ["maker", "gnled", "gn1640.dtbo"]
    assert root.sh("find / -xdev -path '*gnled*' ! -path '/tmp/*' ! -type l "
                   "-perm -o=w") == ""
    # Make the root look like a Raspberry Pi, so that the uninstall finds the
    # boot file without --board.
    root.sh("mkdir -p /sys/firmware/devicetree/base; printf 'raspberrypi,400"
            "\\0brcm,bcm2711\\0' >/sys/firmware/devicetree/base/compatible")


def save_settings(root, rules):
    """Check the tool's path in the udev rule, and create saved settings.

    The callers check that an upgrade keeps the settings and that an uninstall
    deletes them.
    """
    tool = root.sh("command -v gnled").strip()
    assert f'RUN+="{tool} restore' in root.sh(f"cat {rules}/*gnled.rules")
    root.sh("mkdir -p /etc/gnled; echo version=1 >/etc/gnled/panel.conf")


def assert_uninstalled(root, before):
    root.sh("rm -r /sys/firmware")
    files, settings = root.state()
    assert (files - before[0], settings) == (set(), before[1])


def update_kernel(root):
    offered = root.sh("apt-get update; apt-cache pkgnames linux-h | sort -V")
    newest = re.findall(OTHER_KERNELS[distro.HOST_SUITE], offered)[-1]
    root.sh("mkdir -p /etc/initramfs-tools; export INITRD=No; echo "
            "update_initramfs=no >/etc/initramfs-tools/update-initramfs.conf; "
            "apt-get install -y --no-install-recommends "
            "-o Dpkg::Options::=--force-confold "
            f"-o Dpkg::Options::=--force-unsafe-io {newest}")


def test_make_install_and_uninstall_from_a_clone(root):
    before = root.state()
    root.sh("git clone -q file:///tmp/origin /tmp/gnled")
    missing = root.run("make -C /tmp/gnled install KVER=6.1.0-0-none")
    assert missing.returncode and root.state() == before
    assert "install linux-headers-6.1.0-0-none" in missing.stdout

    root.sh(f"make -C /tmp/gnled install KVER={root.release}")
    set_up_a_display(root)
    save_settings(root, "/etc/udev/rules.d")
    root.sh(f"make -C /tmp/gnled install KVER={root.release}")
    assert root.modules() == {root.release: CHIPS}
    assert root.sh("ls /etc/gnled") == "panel.conf\n"
    root.sh("make -C /tmp/gnled uninstall")
    assert root.modules() == {root.release: []}
    assert_uninstalled(root, before)


def test_dkms_installs_from_a_checkout(root):
    root.sh(f"dkms add /tmp/origin; dkms autoinstall -k {root.release}")
    assert root.modules() == {root.release: CHIPS}
    # make must not delete the copy of the source that DKMS has created.
    assert "was not created by 'make install'" in root.run(
        "make -C /tmp/origin install").stdout
    root.sh("make -C /tmp/origin uninstall; ls /usr/src/gnled-*/Makefile")


def test_the_package_is_lintian_clean(deb):
    need("lintian")
    result = subprocess.run(["lintian", "--fail-on", "error,warning", deb],
                            capture_output=True, text=True, env=clean_env())
    assert (result.stdout, result.returncode) == ("", 0)


def test_the_package_installs_and_purges_cleanly(root, deb):
    before = root.state()
    run([*SUDO, "cp", deb, root.path / "tmp/gnled.deb"])
    root.sh("dpkg -i /tmp/gnled.deb")
    assert root.modules() == {root.release: CHIPS}
    set_up_a_display(root)
    save_settings(root, "/usr/lib/udev/rules.d")
    assert "use apt" in root.run("make -C /tmp/origin install").stdout
    root.sh("dpkg --purge gnled")
    assert_uninstalled(root, before)


def stored_files(root):
    return root.sh("find /boot/firmware /etc/gnled -type f | sort | "
                   "xargs md5sum")


def use_earlier_release(root):
    """Set up two displays and saved settings, and return their checksums."""
    set_up_a_display(root)
    root.sh("gnled setup gn6932 clk=16 data=20 stb=21 label=scale "
            "wiring=/tmp/old/examples/boards/price-scale.dts")
    root.sh("mkdir /etc/gnled; echo brightness=3 >/etc/gnled/panel.conf")
    return stored_files(root)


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
        "gnled --board pi4 setup gn1640 clk=24 data=23")
    assert "dtoverlay=gnled-dots" in root.sh(
        "gnled --board pi4 setup gn1640 clk=5 data=6 label=dots "
        "wiring=wemos-8x8")


@pytest.mark.parametrize("earlier", releases.EARLIER)
def test_make_install_upgrades_earlier_release(root, earlier, deb, tmp_path):
    old = releases.unpack(earlier, tmp_path / "old")
    run([*SUDO, "cp", "-R", old, deb, root.path / "tmp"])
    root.sh(f"make -C /tmp/old install KVER={root.release}")
    before = use_earlier_release(root)
    assert "from a checkout" in root.run(f"dpkg -i /tmp/{deb.name}").stdout
    root.sh(f"make -C /tmp/origin install KVER={root.release}")
    root.sh("rm -r /sys/firmware")
    assert_upgraded(root, earlier, before)
    # A kernel update is slow and does not depend on the earlier release, so
    # one release is enough to test it.
    if earlier == "1.0.0":
        update_kernel(root)
        assert list(root.modules().values()) == [CHIPS, CHIPS]


@pytest.mark.parametrize("earlier", releases.EARLIER)
def test_package_upgrades_an_earlier_package(root, earlier, deb, tmp_path):
    old = releases.unpack(earlier, tmp_path / "old")
    run(["make", "deb"], cwd=old)
    run([*SUDO, "cp", "-R", old, deb, root.path / "tmp"])
    root.sh(f"dpkg -i /tmp/old/build/gnled_{earlier}_all.deb")
    before = use_earlier_release(root)
    root.sh(f"dpkg -i /tmp/{deb.name}; rm -r /sys/firmware")
    assert_upgraded(root, earlier, before)
    save_settings(root, "/usr/lib/udev/rules.d")
    # dpkg calls prerm like this during an upgrade to a later version. The
    # saved settings must survive that call.
    root.sh("/var/lib/dpkg/info/gnled.prerm upgrade 99; ls /etc/gnled/*.conf")


def test_need_packages_never_removes_a_package(root):
    """The packages openntpd and chrony conflict with each other."""
    root.sh("/tmp/origin/scripts/need-packages openntpd")
    before = root.sh("dpkg -l")
    result = root.run("/tmp/origin/scripts/need-packages chrony")
    assert result.returncode and "remove is disabled" in result.stdout
    assert root.sh("dpkg -l") == before


def offer_kernel(root, release, headers, image, headers_need_image):
    """Replace apt's sources with a local archive of four dummy packages.

    The packages are the image and the headers of the kernel `release`, and
    their metapackages, which are named `image` and `headers`.
    """
    archive = root.path.with_name("archive")
    image_package = f"linux-image-{release}"
    headers_package = f"linux-headers-{release}"
    modules = f"usr/lib/modules/{release}"
    (archive / image_package / modules / "kernel").mkdir(parents=True)
    config = (archive / headers_package / modules
              / "build/include/config/auto.conf")
    config.parent.mkdir(parents=True)
    config.write_text("CONFIG_LEDS_CLASS=y\n")

    dependencies = {
        image_package: "dkms", image: image_package, headers: headers_package,
        headers_package: image_package if headers_need_image else "dkms"}
    for name, depends in dependencies.items():
        (archive / name / "DEBIAN").mkdir(parents=True)
        (archive / name / "DEBIAN/control").write_text(
            f"Package: {name}\nVersion: 1\nArchitecture: all\n"
            f"Depends: {depends}\nMaintainer: gnled\nDescription: dummy\n")
        run(["dpkg-deb", "-b", archive / name])
    run([*SUDO, "cp", "-R", archive, root.path / "tmp"])
    root.sh("cd /tmp/archive; dpkg-scanpackages . >Packages; cd /etc/apt; "
            "rm -rf sources.list.d; "
            "echo 'deb [trusted=yes] file:/tmp/archive ./' >sources.list")


def prepare_command(release):
    return f"/tmp/origin/scripts/install prepare {release} 0"


def test_install_announces_a_kernel_that_the_headers_depend_on(root):
    """Imitate Debian 13, whose archive soon drops the older headers."""
    old, new = "6.12.9+deb13-arm64", "6.12.43+deb13-arm64"
    offer_kernel(root, new, "linux-headers-arm64", "linux-image-arm64", True)
    notice = f"a new kernel, which the next boot may start: linux-image-{new}"

    before = root.sh("dpkg -l")
    declined = root.run(
        f"echo n | script -qec '{prepare_command(old)}' /dev/null")
    assert declined.returncode and notice in declined.stdout
    assert root.sh("dpkg -l") == before

    result = root.run(prepare_command(old))
    assert result.stdout.index(notice) < result.stdout.index("Unpacking")
    assert result.returncode and "so reboot" in result.stdout.splitlines()[-1]
    assert "new kernel" not in root.sh(prepare_command(new))


def test_advice_on_missing_headers_never_repeats_a_step(root):
    """Imitate a BeagleBoard, whose headers do not depend on their kernel."""
    old, new = "6.12.9-ti-arm64-r9", "6.12.57-ti-arm64-r64"
    offer_kernel(root, new, "bbb.io-headers-6.12-ti", "bbb.io-kernel-6.12-ti",
                 False)

    def advice(release):
        result = root.run(prepare_command(release))
        assert result.returncode and "new kernel" not in result.stdout
        return result.stdout.splitlines()[-1]

    root.sh(re.search("'sudo (.*)', and reboot", advice(old))[1] + " -y")
    assert f"{new} is installed with its headers, so reboot" in advice(old)
    assert "from the supplier of" in advice("6.12.99-ti-arm64-r99")
    assert "apt did not install" in advice("6.1.83-ti-arm64-r74")
    root.sh(prepare_command(new))
