# SPDX-License-Identifier: GPL-2.0
"""Create a kernel tree that contains this project as drivers/gnled."""

import contextlib
import shutil

from gnsim import kernel
from gnsim.host import CACHE, ROOT, cached, locked

# These files are copied. The rest of the tree consists of symbolic links to
# the kernel's source.
COPIED = ("Makefile", "Kconfig", "drivers/Makefile", "drivers/Kconfig")


def link_kernel(tree):
    """Create a kernel tree whose Kconfig and Makefile use drivers/gnled."""
    linux = kernel.source()
    (tree / "drivers").mkdir(parents=True)
    for path in [*linux.iterdir(), *(linux / "drivers").iterdir()]:
        name = path.relative_to(linux)
        if str(name) in COPIED:
            shutil.copy(path, tree / name)
        elif not (tree / name).exists() and name.name != ".complete":
            (tree / name).symlink_to(path)
    with open(tree / "drivers/Kconfig", "a") as file:
        file.write('source "drivers/gnled/Kconfig"\n')
    with open(tree / "drivers/Makefile", "a") as file:
        file.write("obj-y += gnled/\n")


def add_project(tree):
    kernel.mirror(ROOT, ("Kbuild", "drivers", "kunit"), tree / "drivers/gnled")
    shutil.copy(ROOT / "Kconfig", tree / "drivers/gnled")


@contextlib.contextmanager
def kunit_tree():
    """Lock and yield a cached tree in which kunit.py can run."""
    tree = CACHE / f"{kernel.source().name}-kunit"
    with cached(tree) as fill:
        if fill:
            link_kernel(tree)
            # kunit.py resolves symbolic links to find its kernel tree, so
            # tools/ must be a real copy.
            (tree / "tools").unlink()
            shutil.copytree(kernel.source() / "tools", tree / "tools",
                            symlinks=True)
    with locked(tree):
        add_project(tree)
        yield tree
