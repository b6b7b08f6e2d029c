# SPDX-License-Identifier: GPL-2.0
"""Install and uninstall gnled on a clean Debian system."""

import re
import subprocess

import pytest

from debian_root import CHIPS, build_package
from gnsim.host import clean_env, need

VOLATILE_WARNING = "will be lost at the next boot"


def save_settings(root, rules):
    """Check the tool's path in the udev rule, and create saved settings.

    The callers check that an upgrade keeps the settings and that an uninstall
    deletes them.
    """
    tool = root.sh("command -v gnled").strip()
    assert f'RUN+="{tool} restore' in root.sh(f"cat {rules}/*gnled.rules")
    root.sh("mkdir -p /etc/gnled; echo version=1 >/etc/gnled/panel.conf")


def assert_bash_completes(root):
    """Load the completion as the first Tab does, and complete a command."""
    assert root.sh("""bash -c '
        . /usr/share/bash-completion/bash_completion
        function_of() { complete -p "$1" | sed "s/.* -F //; s/ .*//"; }
        "$(function_of -D)" gnled
        COMP_WORDS=(gnled doc) COMP_CWORD=1 COMP_LINE="gnled doc" COMP_POINT=9
        "$(function_of gnled)" gnled doc gnled 2>/dev/null
        echo "${COMPREPLY[@]}"'""") == "doctor\n"


def assert_examples_are_installed(root, prefix):
    def listing(directories):
        return root.sh(f"find {directories} -type f ! -name '*.pyc' "
                       "-printf '%f\\n' | sort")

    share = f"{prefix}/share/gnled"
    assert listing(f"{share}/examples {share}/boards") \
        == listing("/tmp/origin/examples")


def test_make_install_and_uninstall_from_a_clone(root):
    root.boot()
    before = root.state()
    root.sh("git clone -q file:///tmp/origin /tmp/gnled")
    missing = root.run("make -C /tmp/gnled install KVER=6.1.0-0-none")
    assert missing.returncode and root.state() == before
    assert "install linux-headers-6.1.0-0-none" in missing.stdout

    assert "Next: sudo gnled setup" in root.sh("make -C /tmp/gnled install")
    root.set_up_a_display()
    assert_bash_completes(root)
    assert_examples_are_installed(root, "/usr/local")
    save_settings(root, "/etc/udev/rules.d")
    root.sh(f"make -C /tmp/gnled install KVER={root.release}")
    assert root.modules() == {root.release: CHIPS}
    assert root.sh("ls /etc/gnled") == "panel.conf\n"
    root.sh("make -C /tmp/gnled uninstall")
    assert root.modules() == {root.release: []}
    root.assert_no_trace_since(before)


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
    root.boot()
    before = root.state()
    root.copy_in(deb, "/tmp/gnled.deb")
    root.sh("dpkg -i /tmp/gnled.deb")
    assert root.modules() == {root.release: CHIPS}
    root.set_up_a_display()
    assert_bash_completes(root)
    assert_examples_are_installed(root, "/usr")
    save_settings(root, "/usr/lib/udev/rules.d")
    assert "use apt" in root.run("make -C /tmp/origin install").stdout
    root.sh("dpkg --purge gnled")
    root.assert_no_trace_since(before)


@pytest.mark.parametrize("command", ["make -C /tmp/origin install",
                                     "dpkg -i /tmp/gnled.deb"])
def test_an_install_on_an_overlay_in_ram_warns(root, deb, command):
    root.boot()
    root.copy_in(deb, "/tmp/gnled.deb")
    before = root.state()
    output = root.sh(command, volatile=True)
    assert output.count(VOLATILE_WARNING) == 1
    assert "Switch the overlay off" in output
    assert root.state() == before

    # Debian 13 keeps /tmp in RAM, so the test's own root may be volatile too.
    in_ram = root.sh("stat -f -c %T /") == "tmpfs\n"
    assert (VOLATILE_WARNING in root.sh(command)) == in_ram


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
        build_package(archive / name, depends)
    root.offer(archive)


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
