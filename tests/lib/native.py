# SPDX-License-Identifier: GPL-2.0
"""Builds the drivers' pure sources into a program for this machine.

User-Mode Linux's headers work outside a kernel, so the sources and the
kernel's helpers that they call are the real ones.
"""

import re
import shlex

from gnsim import kernel
from gnsim.host import ROOT, run

HELPERS = ("lib/ctype.c", "lib/find_bit.c", "lib/hexdump.c", "lib/hweight.c",
           "lib/math/int_sqrt.c")


def build(compiler, flags, sources, program, drivers=ROOT):
    linux = kernel.build("quick")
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
