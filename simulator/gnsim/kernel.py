# SPDX-License-Identifier: GPL-2.0
"""Build the guest kernels from Debian's source, and the modules for them.

Each kernel is built once and kept in the cache. The modules are built from a
copy of the project's sources, so the checkout stays clean.
"""

import functools
import hashlib
import shutil
from dataclasses import dataclass
from pathlib import Path

from .host import (CACHE, JOBS, ROOT, SIM, SimError, cached, locked, need,
                   run)

SERIES = "6.12"


@dataclass(frozen=True)
class Flavour:
    """A kernel configuration.

    `fragments` names files in simulator/config. `minutes` is the approximate
    build time, which is shown to the user.
    """

    arch: str
    fragments: tuple[str, ...]
    minutes: int
    cflags: str = ""


FLAVOURS = {
    # -O1 shortens the build, and slower code does not matter in virtual time.
    # The x86 kernel fails with -O1.
    "quick": Flavour("um", ("common", "uml"), 2, "-O1"),
    "debug": Flavour("um", ("common", "uml", "uml-debug", "debug"), 5, "-O1"),
    "smp": Flavour("x86_64", ("common", "smp", "debug"), 5),
}
# Compiler warnings in the kernel's own code are not this project's concern,
# and checking for them slows the build down.
NO_WARNINGS = "-w -ftrack-macro-expansion=0"

MODULE_SOURCES = ("Kbuild", "drivers", "kunit", "simulator/module")


def digest(text: str) -> str:
    """Return a short hash of `text`, for the name of a cache directory."""
    return hashlib.sha256(text.encode()).hexdigest()[:10]


@functools.cache
def source() -> Path:
    """Return the kernel's source directory, unpacking it if necessary.

    Each version of the Debian package gets its own directory.
    """
    package = f"linux-source-{SERIES}"
    need(package, "xz-utils", "make", "gcc", "libc6-dev", "flex", "bison",
         "bc")
    version = run(["dpkg-query", "-W", "-f", "${Version}", package])
    directory = CACHE / f"linux-{version.replace('~', '-')}"
    with cached(directory) as fill:
        if fill:
            run(["tar", "-I", "xz -T0", "-xf", f"/usr/src/{package}.tar.xz",
                 "--strip-components=1", "-C", directory],
                f"unpacking Linux {version} in {CACHE}")
    return directory


def is_source(path: Path) -> bool:
    """Return whether a file is source code that kbuild did not generate."""
    return (path.suffix in (".c", ".h", ".dtso")
            and not path.name.endswith(".mod.c"))


def _delete_stale(source: Path, top: Path) -> None:
    """Delete a copy whose original is gone, and the files built from it."""
    if source.suffix == ".c":
        built = [source.with_suffix(end) for end in (".o", ".ko", ".gcno")]
    else:
        # make would not notice that a header or an overlay is missing, so
        # delete all object files.
        built = list(top.rglob("*.o"))
    for path in [*built, source]:
        path.unlink(missing_ok=True)


def mirror(tree: Path, names: tuple[str, ...], to: Path) -> None:
    """Copy the sources under `names` from `tree` to the directory `to`.

    Only files that have changed are copied, so make rebuilds only those.
    """
    for name in names:
        top = tree / name
        for path in [top] if top.is_file() else top.rglob("*"):
            if path.name not in ("Kbuild", "Makefile") and not is_source(path):
                continue
            copy = to / path.relative_to(tree)
            if not copy.exists() or copy.read_bytes() != path.read_bytes():
                copy.parent.mkdir(parents=True, exist_ok=True)
                shutil.copyfile(path, copy)
        for copy in filter(is_source, list((to / name).glob("**/*"))):
            if not (tree / copy.relative_to(to)).exists():
                _delete_stale(copy, to)


@dataclass(frozen=True)
class Kernel:
    """A kernel's architecture, source directory and build directory."""

    arch: str
    source: Path
    build: Path

    @property
    def image(self) -> Path:
        return self.build / ("linux" if self.arch == "um"
                             else "arch/x86/boot/bzImage")

    def make(self, *args: str, progress: str = "") -> str:
        return run(["make", "-s", JOBS, "-C", self.source, f"O={self.build}",
                    f"ARCH={self.arch}", *args], progress)

    def symbol(self, name: str) -> int:
        """Return the address of a kernel symbol."""
        for line in (self.build / "System.map").read_text().splitlines():
            if line.endswith(f" {name}"):
                return int(line.split()[0], 16)
        raise SimError(f"{self.image} has no symbol {name}")

    def modules(self, tree: Path = ROOT, *args: str) -> Path:
        """Build the drivers and the recorder, and return their directory.

        `args` are extra arguments for make.
        """
        directory = self.build / f"gnled-{digest(f'{tree} {args}')}"
        with locked(directory):
            mirror(tree, MODULE_SOURCES, directory)
            self.make(f"M={directory}", "GNLED_SIM=1", *args, "modules")
        return directory


@functools.cache
def build(name: str) -> Kernel:
    """Return the kernel of a flavour, building it unless it is cached."""
    flavour = FLAVOURS[name]
    wanted = [line for part in flavour.fragments for line in
              (SIM / f"config/{part}.config").read_text().splitlines()
              if line.startswith("CONFIG_")]
    config = "\n".join(wanted) + "\n"
    tree = source()
    kernel = Kernel(flavour.arch, tree,
                    CACHE / f"{tree.name}-{name}-{digest(config)}")
    if kernel.arch != "um":
        need("libelf-dev")
    with cached(kernel.build) as fill:
        if fill:
            seed = kernel.build / "wanted.config"
            seed.write_text(config)
            kernel.make(f"KCONFIG_ALLCONFIG={seed}", "allnoconfig")
            got = (kernel.build / ".config").read_text().splitlines()
            if missing := [line for line in wanted if line not in got]:
                raise SimError(f"the configuration of Linux {SERIES} did not "
                               f"accept {' '.join(missing)}")
            kernel.make(f"KCFLAGS={NO_WARNINGS} {flavour.cflags}",
                        progress=f"building the {name} kernel; this is needed "
                        f"only once and takes about {flavour.minutes} minutes "
                        "on two cores")
    return kernel
