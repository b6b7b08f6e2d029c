# SPDX-License-Identifier: GPL-2.0
"""Download Debian's stock kernels and build the drivers against them.

This works for any supported architecture. Each build uses the compiler from
the same Debian suite as the kernel.
"""

import functools
import re
import shutil
from dataclasses import dataclass
from pathlib import Path

import pytest

import distro
from gnsim.host import CACHE, JOBS, ROOT, SimError, cached, run, say
from gnsim.kernel import mirror

SUITES = {"5.10": "bullseye", "6.1": "bookworm", "6.12": "trixie",
          "newest": "trixie-backports"}
# For each Debian architecture: the kernel flavour, the kernel's ARCH, and the
# compiler's target triplet.
ARCHES = {"amd64": ("amd64", "x86", "x86_64-linux-gnu"),
          "arm64": ("arm64", "arm64", "aarch64-linux-gnu"),
          "armhf": ("armmp", "arm", "arm-linux-gnueabihf")}


def cases(everyday, *rows):
    """Return `rows` as pytest parameters.

    A row for which `everyday` returns false runs only in make test-kernels.
    """
    return [pytest.param(*row, marks=[] if everyday(*row)
                         else [pytest.mark.kernels]) for row in rows]


@dataclass
class Stock:
    """One Debian kernel, with its headers unpacked under `root`."""

    suite: str
    arch: str
    release: str
    root: Path

    @property
    def headers(self):
        return self.root / f"usr/src/linux-headers-{self.release}"

    def run(self, directory, *command):
        """Run a command in `directory`, with this kernel's compiler."""
        box = distro.toolbox(self.suite.removesuffix("-backports"),
                             *distro.CROSS_TOOLS)
        # The chroot has no pahole and only part of Perl, so skip BTF and
        # kernel-doc. test_lint.py runs kernel-doc.
        return run(distro.inside(
            box, directory, "env",
            f"MAKEFLAGS=-s {JOBS} CONFIG_DEBUG_INFO_BTF_MODULES= "
            "CONFIG_PAHOLE_VERSION=0 cmd_checkdoc=", *command))

    def make(self, directory, *args):
        """Run the project's Makefile as a user would for a cross build."""
        _, arch, triplet = ARCHES[self.arch]
        return self.run(directory, "make", f"KDIR={self.headers}",
                        f"ARCH={arch}", f"CROSS_COMPILE={triplet}-", *args)

    def with_split_packages(self, package):
        """Return a package and its dependencies that belong to this kernel."""
        return [package, *(
            name for name in distro.depends(self.suite, self.arch, package)
            if name.endswith((self.release, "-common")))]

    def image(self):
        """Return a directory with the kernel, modules, DTBs and BusyBox."""
        directory = self.root.with_name(self.root.name + "-image")
        with cached(directory) as fill:
            if fill:
                distro.unpack(self.suite, self.arch, [
                    *self.with_split_packages(f"linux-image-{self.release}"),
                    "busybox-static"], directory)
        return directory

    def fetch_headers(self):
        package = f"linux-headers-{self.release}"
        distro.unpack(self.suite, self.arch, self.with_split_packages(package),
                      self.root)
        kbuild = next(name for name in
                      distro.depends(self.suite, self.arch, package)
                      if name.startswith("linux-kbuild-"))
        distro.unpack(self.suite, "amd64", [kbuild], self.root)
        if self.arch == "armhf":
            self.use_armhf_modpost(kbuild)
        makefile = self.headers / "Makefile"
        makefile.write_text(makefile.read_text().replace(
            "/usr/src/", f"{self.root}/usr/src/"))

    def use_armhf_modpost(self, kbuild):
        """Replace the host's modpost with the armhf one, run under QEMU.

        The host's modpost would read 32-bit device tables with 64-bit sizes.
        """
        armhf_root = self.root / "armhf"
        armhf_root.mkdir()
        distro.unpack(self.suite, "armhf", [kbuild], armhf_root)
        directory, = self.root.glob("usr/lib/*/scripts/mod")
        modpost = next(directory.glob("modpost.real-lsb-32"),
                       directory / "modpost")
        modpost.write_text(
            "#!/bin/sh\nexec qemu-arm -L /usr/arm-linux-gnueabihf "
            f'"{armhf_root / modpost.relative_to(self.root)}" "$@"\n')


def releases(suite, arch):
    """Return the kernel releases in a suite, newest first.

    Debian publishes a signed image some time after its headers, so a release
    counts only when both are listed.
    """
    listing = run(["apt-cache", *distro.apt_options(suite, arch), "pkgnames",
                   "linux-"])
    pattern = rf"(\d[\w.+]*(?:-\d+)?-{ARCHES[arch][0]})$"
    headers = re.findall(f"^linux-headers-{pattern}", listing, re.M)
    images = re.findall(f"^linux-image-{pattern}", listing, re.M)
    found = [release for release in headers if release in images]
    return sorted(found, reverse=True, key=lambda release: [
        int(number) for number in re.findall(r"\d+", release)])


def series_of(release):
    """Return the key of SUITES that a kernel release belongs to.

    The backports suite also lists the kernels of its base suite. Those must
    not count as "newest", or a test could pass without using a newer kernel.
    """
    series = ".".join(release.split(".")[:2])
    return series if series in SUITES else "newest"


@functools.cache
def stock(series, arch):
    """Return the newest available Debian kernel of a series.

    The archive sometimes lists a kernel whose files are missing. In that case,
    try the next older one.
    """
    suite = SUITES[series]
    candidates = [release for release in releases(suite, arch)
                  if series_of(release) == series]
    for release in candidates:
        kernel = Stock(suite, arch, release, CACHE / f"debian-{release}")
        try:
            with cached(kernel.root) as fill:
                if fill:
                    kernel.fetch_headers()
            return kernel
        except SimError as error:
            if "404" not in str(error):
                raise
            say(f"the archive lacks the files of {release}")
    raise SimError(f"Debian {suite} has no Linux {series} for {arch}")


def copy_sources(directory):
    """Copy the files that a module build needs into a directory."""
    mirror(ROOT, ("Kbuild", "Makefile", "drivers", "kunit"), directory)
    (directory / "scripts").mkdir(exist_ok=True)
    for name in ("dkms.conf", "scripts/check-kernel", "scripts/index-modules"):
        shutil.copy(ROOT / name, directory / name)
    return directory
