# SPDX-License-Identifier: GPL-2.0
"""Debian's own kernels for any architecture, and a clean Debian root."""

import functools
import os
import re
import time
from dataclasses import dataclass
from pathlib import Path

from gnsim.host import CACHE, JOBS, ROOT, cached, need, run
from gnsim.kernel import digest, mirror

SERIES = ("6.1", "6.12")
# Debian's architecture: kernel flavour, the kernel's name for it, compiler.
ARCHES = {"amd64": ("amd64", "x86", "x86_64-linux-gnu"),
          "arm64": ("arm64", "arm64", "aarch64-linux-gnu"),
          "armhf": ("armmp", "arm", "arm-linux-gnueabihf")}
SUDO = [] if os.geteuid() == 0 else ["sudo"]
DAY = 24 * 3600


@functools.cache
def sources():
    """This machine's Debian archives, as lines for apt."""
    query = ["apt-get", "indextargets", "--no-release-info", "--format",
             "$(REPO_URI) $(RELEASE)", "Component: main"]
    return sorted({f"deb {line} main" for line in run(query).splitlines()
                   if re.search(r" bookworm(-security|-updates)?$", line)})


@functools.cache
def apt_options(arch):
    """Package lists of our own, so that the machine's stay as they are."""
    state = CACHE / f"apt-{arch}"
    (state / "lists/partial").mkdir(parents=True, exist_ok=True)
    (state / "sources.list").write_text("\n".join(sources()) + "\n")
    options = [f"-o{option}" for option in (
        f"Dir::State={state}", "Dir::State::status=/dev/null",
        f"Dir::Cache={state}", f"Dir::Etc::sourcelist={state}/sources.list",
        "Dir::Etc::sourceparts=-", f"APT::Architecture={arch}",
        f"APT::Architectures={arch}", "APT::Sandbox::User=root")]
    run(["apt-get", *options, "update"])
    return options


def depends(arch, package, prefix):
    text = run(["apt-cache", *apt_options(arch), "depends", package])
    return re.search(rf"Depends: ({prefix}[^\s:]*)", text)[1]


def unpack(arch, packages, folder):
    run(["apt-get", *apt_options(arch), "download", *packages],
        f"fetching {' '.join(packages)}", folder)
    for deb in folder.glob("*.deb"):
        run(["dpkg", "-x", deb, folder])
        deb.unlink()


@dataclass
class Stock:
    arch: str
    release: str
    root: Path

    @property
    def headers(self):
        return self.root / f"usr/src/linux-headers-{self.release}"

    def make(self, folder, *args):
        """The project's own make, as a user would run it to cross-build."""
        _, arch, triplet = ARCHES[self.arch]
        return run(["make", "-s", JOBS, f"KDIR={self.headers}", f"ARCH={arch}",
                    f"CROSS_COMPILE={triplet}-",
                    "CONFIG_DEBUG_INFO_BTF_MODULES=", *args], cwd=folder)

    def image(self):
        """A root with the kernel, its modules, its trees and BusyBox."""
        folder = self.root.with_name(self.root.name + "-image")
        with cached(folder) as fill:
            if fill:
                unpack(self.arch, [f"linux-image-{self.release}",
                                   "busybox-static"], folder)
        return folder


def use_own_modpost(kbuild, root):
    """This machine's would read 32-bit device tables with 64-bit sizes."""
    (root / "armhf").mkdir()
    unpack("armhf", [kbuild], root / "armhf")
    ours, = root.glob("usr/lib/*/scripts/mod/modpost.real-lsb-32")
    ours.write_text("#!/bin/sh\nexec qemu-arm -L /usr/arm-linux-gnueabihf "
                    f'"{root / "armhf" / ours.relative_to(root)}" "$@"\n')


def meta_package(series, arch):
    """The release's own kernel has no series in its name."""
    prefix = "linux-headers" if series == "6.1" else f"linux-headers-{series}"
    return f"{prefix}-{ARCHES[arch][0]}"


@functools.cache
def stock(series, arch):
    need("gcc" if arch == "amd64" else f"gcc-{ARCHES[arch][2]}", "libelf1",
         "qemu-user")
    package = depends(arch, meta_package(series, arch), "linux-headers-")
    release = package.removeprefix("linux-headers-")
    kernel = Stock(arch, release, CACHE / f"debian-{release}")
    with cached(kernel.root) as fill:
        if fill:
            unpack(arch, [package, depends(arch, package, "linux-headers-")],
                   kernel.root)
            kbuild = depends(arch, package, "linux-kbuild-")
            unpack("amd64", [kbuild], kernel.root)
            if arch == "armhf":
                use_own_modpost(kbuild, kernel.root)
            makefile = kernel.headers / "Makefile"
            makefile.write_text(makefile.read_text().replace(
                " /usr/src/", f" {kernel.root}/usr/src/"))
    return kernel


def copy_sources(folder):
    mirror(ROOT, ("Kbuild", "Makefile", "drivers", "kunit"), folder)
    (folder / "scripts").mkdir()
    for name in ("dkms.conf", "scripts/check-kernel"):
        (folder / name).symlink_to(ROOT / name)
    return folder


def clean_root(*packages):
    """A tar file of Debian with nothing more than these."""
    need("mmdebstrap")
    key = digest(f"{packages} {time.time() // (30 * DAY)}")
    folder = CACHE / f"root-{key}"
    with cached(folder) as fill:
        if fill:
            run([*SUDO, "mmdebstrap", "--variant=apt", "--mode=root",
                 f"--include={','.join(packages)}", "bookworm",
                 folder / "root.tar", *sources()],
                "making a clean Debian root")
    return folder / "root.tar"
