# SPDX-License-Identifier: GPL-2.0
"""Build guest kernels from Debian's source, and modules for them."""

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
    arch: str
    fragments: tuple[str, ...]
    minutes: int
    cflags: str = ""


FLAVOURS = {
    # -O1 shortens the build, and time is virtual anyway. x86 fails with it.
    "quick": Flavour("um", ("common", "uml"), 2, "-O1"),
    "debug": Flavour("um", ("common", "uml", "uml-debug", "debug"), 5, "-O1"),
    "smp": Flavour("x86_64", ("common", "smp", "debug"), 5),
}
# The kernel's own warnings are not ours to mend, and they take time to find.
NO_WARNINGS = "-w -ftrack-macro-expansion=0"

MODULE_SOURCES = ("Kbuild", "drivers", "kunit", "simulator/module")


def digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:10]


@functools.cache
def source() -> Path:
    """Unpack the kernel's source, once for each version of its package."""
    package = f"linux-source-{SERIES}"
    need(package, "xz-utils", "make", "gcc", "libc6-dev", "flex", "bison",
         "bc")
    version = run(["dpkg-query", "-W", "-f", "${Version}", package])
    folder = CACHE / f"linux-{version.replace('~', '-')}"
    with cached(folder) as fill:
        if fill:
            run(["tar", "-I", "xz -T0", "-xf", f"/usr/src/{package}.tar.xz",
                 "--strip-components=1", "-C", folder],
                f"unpacking Linux {version} in {CACHE}")
    return folder


def _forget(source: Path, top: Path) -> None:
    """Delete a copy whose original is gone, with what was built from it."""
    if source.suffix == ".c":
        built = [source.with_suffix(end) for end in (".o", ".ko", ".gcno")]
    else:
        # make would not notice that a header is missing.
        built = list(top.rglob("*.o"))
    for path in [*built, source]:
        path.unlink(missing_ok=True)


def mirror(tree: Path, names: tuple[str, ...], to: Path) -> None:
    """Copy the sources that changed, so that make rebuilds only those."""
    for name in names:
        top = tree / name
        for path in [top] if top.is_file() else top.rglob("*"):
            if (path.name not in ("Kbuild", "Makefile")
                    and path.suffix not in (".c", ".h")
                    or path.name.endswith(".mod.c")):
                continue
            copy = to / path.relative_to(tree)
            if not copy.exists() or copy.read_bytes() != path.read_bytes():
                copy.parent.mkdir(parents=True, exist_ok=True)
                shutil.copyfile(path, copy)
        for copy in (to / name).glob("**/*.[ch]"):
            if not (copy.name.endswith(".mod.c")
                    or (tree / copy.relative_to(to)).exists()):
                _forget(copy, to)


@dataclass(frozen=True)
class Kernel:
    arch: str
    source: Path
    build: Path

    @property
    def image(self) -> Path:
        return self.build / ("linux" if self.arch == "um"
                             else "arch/x86/boot/bzImage")

    def make(self, *args: str, doing: str = "") -> str:
        return run(["make", "-s", JOBS, "-C", self.source, f"O={self.build}",
                    f"ARCH={self.arch}", *args], doing)

    def symbol(self, name: str) -> int:
        for line in (self.build / "System.map").read_text().splitlines():
            if line.endswith(f" {name}"):
                return int(line.split()[0], 16)
        raise SimError(f"{self.image} has no symbol {name}")

    def modules(self, tree: Path = ROOT, *args: str) -> Path:
        """Build the drivers and the recorder outside the checkout."""
        folder = self.build / f"gnled-{digest(f'{tree} {args}')}"
        with locked(folder):
            mirror(tree, MODULE_SOURCES, folder)
            self.make(f"M={folder}", "GNLED_SIM=1", *args, "modules")
        return folder


@functools.cache
def build(name: str) -> Kernel:
    """Return a kernel, built unless the cache has this configuration."""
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
            if lost := [line for line in wanted if line not in got]:
                raise SimError(f"Linux {SERIES} refuses {' '.join(lost)}")
            kernel.make(f"KCFLAGS={NO_WARNINGS} {flavour.cflags}",
                        doing=f"building the {name} kernel, once: about "
                        f"{flavour.minutes} minutes on two cores")
    return kernel
