# SPDX-License-Identifier: GPL-2.0
"""Compile the drivers' hardware-independent code into a host program.

The fuzzers and the benchmarks use this. The headers of User-Mode Linux also
work outside a kernel, so the program contains the real driver sources and the
real kernel library functions that they call.
"""

import re
import shlex

from gnsim import kernel
from gnsim.host import ROOT, run

HELPERS = ("lib/ctype.c", "lib/find_bit.c", "lib/hexdump.c", "lib/hweight.c",
           "lib/math/int_sqrt.c")


def build(compiler, flags, sources, program, drivers=ROOT):
    """Compile `sources` into `program`, and return its path.

    The argument `drivers` is the root of a copy of the project. A relative
    source path starts at its subdirectory drivers/.
    """
    linux = kernel.build("quick")
    # Reuse the include options with which kbuild compiled a driver file.
    saved = (linux.modules() / "drivers/core/.gnled-tokens.o.cmd").read_text()
    command = saved.splitlines()[0]
    paths = re.findall(r" (-I ?\S+|-include \S+|-D__KERNEL__|-D__arch_um__)",
                       command)
    run([compiler, *shlex.split(" ".join(paths)), f"-I{drivers}/drivers",
         "-nostdinc", "-std=gnu11", "-funsigned-char", "-fno-strict-aliasing",
         "-D__DISABLE_EXPORTS", '-DKBUILD_MODNAME="native"', "-w",
         "-ffunction-sections", "-Wl,--gc-sections",
         "-Wl,--defsym=_printk=0", *flags, "-o", program,
         *[drivers / "drivers" / source for source in sources],
         *[linux.source / helper for helper in HELPERS]], cwd=linux.build)
    return program
