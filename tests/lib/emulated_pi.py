# SPDX-License-Identifier: GPL-2.0
"""Boot QEMU's Raspberry Pi machines, and record their register writes."""

import re
import subprocess
import threading
from dataclasses import dataclass

import distro
import registers
from gnsim import wire
from gnsim.chain import GE1604N
from gnsim.host import supervised


@dataclass
class Pi:
    arch: str
    tree: str
    uart: int = 0x3F201000
    # The drivers of these nodes crash or hang in QEMU.
    disabled_nodes: tuple = ()
    options: str = ""


MACHINES = {
    "raspi2b": Pi("armhf", "bcm2836-rpi-2-b"),
    "raspi3b": Pi("arm64", "bcm2837-rpi-3-b"),
    # QEMU's Pi 4 has no SPI interrupt, so the SPI driver has to poll.
    "raspi4b": Pi("arm64", "bcm2711-rpi-4-b", 0xFE201000,
                  ("/soc/clock@7ef00000", "/soc/interrupt-controller@7ef00100",
                   "/soc/i2c@7ef04500", "/soc/i2c@7ef09500",
                   "/soc/serial@7e215040"),
                  "spi_bcm2835.polling_limit_us=3000000")}
BUS = "/soc/spi@7e204000"


def boot(directory, name, kernel, dtb, initrd):
    """Boot QEMU and return the console log.

    QEMU records the register writes in the file "trace" in `directory`.
    """
    pi = MACHINES[name]
    command = distro.inside(
        distro.toolbox("trixie", "qemu-system-arm"), directory,
        "qemu-system-aarch64", "-M", name, "-display", "none",
        "-serial", "stdio", "-monitor", "none", "-nic", "none", "-no-reboot",
        # Derive the guest's clock from its instruction count, so that a busy
        # host does not cause timeouts in the guest.
        "-icount", "shift=2,sleep=off",
        "-trace", "memory_region_ops_write", "-D", "trace",
        "-kernel", kernel, "-dtb", dtb, "-initrd", initrd, "-append",
        f"earlycon=pl011,{pi.uart:#x} keep_bootcon printk.devkmsg=on "
        f"cryptomgr.notests {pi.options}")
    with supervised(command, stdin=subprocess.DEVNULL, text=True,
                    stdout=subprocess.PIPE, errors="replace") as qemu:
        timer = threading.Timer(400, qemu.kill)
        timer.start()
        lines = []
        for line in qemu.stdout:
            lines.append(line.rstrip())
            if re.search("reboot: |Kernel panic", line):
                break
        timer.cancel()
    return "\n".join(lines)


def replay_chain(writes, length, core_hz):
    """Return a chain model that has received the SPI transfers without fault.

    The replay has no pauses between transfers, so each transfer must contain
    its own latch time.
    """
    model, mosi = GE1604N(length), wire.Mosi(idles_high=True, glitch_ns=300)
    for transfer in registers.transfers(writes, core_hz):
        for ns, level in mosi.edges(transfer):
            model.set(ns, "din", level)
    model.finish(mosi.end_ns)
    assert model.faults == []
    return model
