# SPDX-License-Identifier: GPL-2.0
"""Run a real U-Boot, to test how it reads the boot files that gnled writes.

Debian's U-Boot runs on QEMU's Raspberry Pi 3, with the contents of a directory
as its SD card. The builds for QEMU's own machines (the u-boot-qemu package)
are not used, because they cannot apply overlays.
"""

import contextlib
import os
import re
import select
import struct
import subprocess
import tempfile
from pathlib import Path

import distro
from gnsim.host import CACHE, cached, need, run, supervised

# A minimal arm64 kernel image: a header whose first instruction is an endless
# loop.
IDLE_KERNEL = struct.pack("<IIQQQ24x4sI", 0x14000000, 0, 0, 4096, 8,
                          b"ARM\x64", 0)
PROMPT = "\nU-Boot> "
TIMEOUT = 120


class Console:
    """U-Boot's serial console."""

    def __init__(self, qemu):
        self.qemu, self.unread = qemu, ""

    def type(self, text):
        self.qemu.stdin.write(text.encode())

    def until(self, pattern):
        """Return the output up to and including the next match of `pattern`.
        """
        while not (match := re.search(pattern, self.unread)):
            ready, _, _ = select.select([self.qemu.stdout], [], [], TIMEOUT)
            more = ready and os.read(self.qemu.stdout.fileno(), 4096)
            assert more, self.unread
            self.unread += more.decode("latin-1")
        output, self.unread = (self.unread[:match.end()],
                               self.unread[match.end():])
        return output

    def run(self, command):
        self.type(command + "\n")
        return self.until(PROMPT)


def binary():
    """Return the path of the U-Boot image, downloading it if necessary."""
    directory = CACHE / f"u-boot-rpi-{distro.HOST_SUITE}"
    with cached(directory) as fill:
        if fill:
            distro.unpack(distro.HOST_SUITE, "arm64", ["u-boot-rpi"],
                          directory)
    return directory / "usr/lib/u-boot/rpi_3/u-boot.bin"


def write_card(image, directory):
    """Write a 16 MiB card image with one FAT partition at offset 1 MiB."""
    image.write(struct.pack("<446xB3xB3xII48xH", 0x80, 0x0E, 2048, 30720,
                            0xAA55))
    image.truncate(16 << 20)
    partition = f"{image.name}@@1M"
    run(["mformat", "-i", partition, "-T", "30720", "-h", "1", "-s", "32"])
    run(["mcopy", "-s", "-i", partition, *directory.iterdir(), "::"])


@contextlib.contextmanager
def prompt(directory):
    """Start U-Boot and yield its Console, waiting at the command prompt."""
    need("qemu-system-arm", "mtools")
    with tempfile.NamedTemporaryFile(buffering=0) as image:
        write_card(image, directory)
        with supervised(
                ["qemu-system-aarch64", "-M", "raspi3b", "-nic", "none",
                 "-display", "none", "-serial", "null", "-serial", "mon:stdio",
                 "-kernel", binary(), "-drive",
                 f"if=sd,format=raw,file={image.name}"], bufsize=0,
                stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT) as qemu:
            console = Console(qemu)
            console.until("stop autoboot")
            console.run("")
            yield console


def boot(partition, base):
    """Boot with extlinux.conf and return the tree that the kernel receives."""
    (partition / "Image").write_bytes(IDLE_KERNEL)
    (partition / "board.dtb").write_bytes(base)
    with prompt(partition) as console, tempfile.NamedTemporaryFile() as file:
        console.run("setenv fdtfile board.dtb")
        console.run("setenv fdtoverlay_addr_r 0x10000000")
        console.type("boot\n")
        output = console.until(f"Starting kernel|{PROMPT}")
        place = re.search(r"Device Tree (?:to|in place at) (\w+), end (\w+)",
                          output)
        assert place, output
        start, end = (int(address, 16) for address in place.groups())
        # Ctrl-A c switches to QEMU's monitor, which can save guest memory.
        console.type(f'\x01cpmemsave {start:#x} {end + 1 - start} '
                     f'"{file.name}"\n')
        console.until(r"(?s)\(qemu\).*\n\(qemu\) ")
        return Path(file.name).read_bytes()


def import_environment(file):
    """Import a uEnv.txt as a BeagleBone's U-Boot does; return the variables.
    """
    with prompt(file.parent) as console:
        console.run(f"load mmc 0:1 0x10000000 {file.name}")
        console.run("env import -t 0x10000000 ${filesize}")
        return dict(re.findall(r"^(\w+)=([^\n]*)\r$", console.run("printenv"),
                               re.M))
