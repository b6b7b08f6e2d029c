# SPDX-License-Identifier: GPL-2.0
"""Check the choice of headers packages, and the errors on unusable systems."""

import os
import subprocess

import pytest

from distro import SUDO
from gnsim.host import ROOT, run


@pytest.mark.parametrize("release, package", [
    ("6.12.47+rpt-rpi-v8", "linux-headers-rpi-v8"),
    ("6.1.0-rpi7-rpi-2712", "linux-headers-rpi-2712"),
    ("6.1.21-v7l+", "raspberrypi-kernel-headers"), ("6.12.50-v8+", ""),
    ("6.17.0-1003-raspi", "linux-headers-raspi"),
    ("6.18.40-bone45", "bbb.io-headers-6.18-bone"),
    ("6.12.100-bone-rt-r68", "bbb.io-headers-6.12-bone-rt"),
    ("6.12.34-arm64-k3-r41", "bbb.io-headers-6.12-k3"),
    ("6.6.147-rt-arm64-k3-r61", "bbb.io-headers-6.6-rt-k3"),
    ("6.12.57-ti-arm64-r64", "bbb.io-headers-6.12-ti"),
    ("6.1.83-ti-arm64-r67", "bbb.io-headers-6.1-ti"),
    ("6.1.83-ti-rt-arm64-r74", "bbb.io-headers-6.1-rt-ti"),
    ("5.10.168-ti-r83", ""), ("6.6.58-ti-rt-arm32-r15", ""),
    ("6.18.9-current-bcm2711", "linux-headers-current-bcm2711"),
    ("7.1.0-rc3-edge-bcm2711", "linux-headers-edge-bcm2711"),
    ("6.12.49-vendor-rt-k3-beagle", "linux-headers-vendor-rt-k3-beagle"),
    ("6.1.0-40-armmp-lpae", "linux-headers-armmp-lpae"),
    ("6.12.43+deb13-rt-arm64", "linux-headers-rt-arm64")])
def test_headers_metapackage_is_found_for_a_release(release, package):
    assert run([ROOT / "scripts/check-kernel", "--updates", release]).strip() \
        == package


@pytest.mark.parametrize("release, arch, packages, message", [
    ("6.12.47+rpt-rpi-v8", "armhf", "", "arm_64bit=0"),
    ("6.1.21-v8+", "armhf", "", "64-bit kernel"),
    ("6.12.50-v8+", "arm64", "", "rpi-update"),
    ("4.19.94-ti-r74", "armhf", "", "need 5.10 or later"),
    ("5.4.106-ti-r42", "armhf", "", "need 5.10 or later"),
    ("5.10.168-ti-r83", "armhf", "linux-headers-5.10.168-ti-r83",
     "install linux-headers-5.10.168-ti-r83"),
    ("6.12.47+rpt-rpi-v8", "arm64",
     "linux-headers-rpi-v8 linux-headers-6.12.47+rpt-rpi-v8",
     "install linux-headers-rpi-v8")])
def test_install_without_headers_says_why_it_fails(
        tmp_path, release, arch, packages, message):
    """A fake apt-get logs each request and installs nothing."""
    for name, script in (("dpkg", f"echo {arch}"), ("apt-get", f"""
            for last; do :; done
            [ "$1" != --simulate ] || exit 100
            [ "$last" = update ] || echo "$last" >>{tmp_path}/asked""")):
        (tmp_path / name).write_text(f"#!/bin/sh\n{script}\n")
        (tmp_path / name).chmod(0o755)
    (tmp_path / "asked").touch()
    result = subprocess.run(
        [*SUDO, "env", f"PATH={tmp_path}:{os.environ['PATH']}",
         ROOT / "scripts/install", "prepare", release, "0"],
        capture_output=True, text=True)
    assert result.returncode == 1 and message in result.stderr
    assert (tmp_path / "asked").read_text().split() == packages.split()


def test_simulator_rejects_an_unsupported_host(tmp_path):
    (tmp_path / "uname").write_text("#!/bin/sh\necho aarch64\n")
    (tmp_path / "uname").chmod(0o755)
    result = subprocess.run(
        [ROOT / "tools/gnled-sim"], capture_output=True, text=True,
        env={"PATH": f"{tmp_path}:{os.environ['PATH']}"})
    assert result.returncode == 1
    assert "Debian 12 or 13 on x86-64" in result.stderr
