# SPDX-License-Identifier: GPL-2.0
"""Debian's own ARM kernels on QEMU's Raspberry Pi machines."""

import re
import shutil
import subprocess
import threading
from pathlib import Path

import libfdt
import pytest

import distro
import trees
from gnsim.display import GN1640, GN6932
from gnsim.host import ROOT, need, run
from lab import SPLAT

MACHINES = {"arm64": ("raspi3b", "bcm2837-rpi-3-b.dtb", "pi3"),
            "armhf": ("raspi2b", "bcm2836-rpi-2-b.dtb", "pi2")}
PINS = {24: ("panel", "clk"), 23: ("panel", "data"),
        5: ("scale", "clk"), 6: ("scale", "data"), 13: ("scale", "stb")}


def board(root, image, name, model):
    """The kernel's own tree, with what gnled setup asks the firmware for."""
    (root / "boot").mkdir(parents=True)
    (root / "boot/config.txt").touch()
    (root / "sys/firmware/devicetree/base/soc").mkdir(parents=True)
    for words in ("gn1640 clk=24 data=23 digits=4",
                  "gn6932 clk=5 data=6 stb=13 label=scale clock=1000000",
                  "ge1604n length=8"):
        assert trees.gnled(root, model, "setup", *words.split()).stderr == ""
    fdt = trees.edit(next(image.rglob(name)).read_bytes())
    if fdt.path_offset("/__symbols__", libfdt.QUIET_NOTFOUND) < 0:
        # 6.1 builds its arm64 trees without labels; gnled setup says so.
        fdt.setprop_str(fdt.add_subnode(0, "__symbols__"), "gpio",
                        "/soc/gpio@7e200000")
    fdt = trees.edit(trees.merged(bytes(fdt.as_bytearray()),
                                  trees.pi_overlays(root / "boot/config.txt")))
    # QEMU itself never returns from this controller's cyclic DMA.
    fdt.delprop(fdt.path_offset("/soc/spi@7e204000"), "dmas")
    (root / "board.dtb").write_bytes(fdt.as_bytearray())
    return root / "board.dtb"


def initrd(root, image, stock, built):
    modules = root / f"lib/modules/{stock.release}"
    for folder in (modules, root / "bin"):
        folder.mkdir(parents=True)
    for module in [*built.glob("drivers/*/*.ko"),
                   *image.rglob("led-class-multicolor.ko*"),
                   *image.rglob("spi-bcm2835.ko*")]:
        shutil.copy(module, modules)
    run(["sh", "-c", "for f in *.xz; do [ ! -e $f ] || unxz $f; done"],
        cwd=modules)
    run(["depmod", "-b", root, stock.release])
    shutil.copy(next(image.rglob("bin/busybox")), root / "bin")
    (root / "bin/sh").symlink_to("busybox")
    shutil.copy(Path(__file__).with_name("pi-init.sh"), root / "init")
    run(["make", "install", f"DESTDIR={root}", "PREFIX="], cwd=ROOT)
    run(["sh", "-c", "find . | cpio -o -H newc >../initrd"], cwd=root)
    return root.parent / "initrd"


def boot(machine, kernel, dtb, files):
    """These machines cannot power off, so stop at the script's last line."""
    with subprocess.Popen(
            ["qemu-system-aarch64", "-M", machine, "-display", "none",
             "-serial", "stdio", "-monitor", "none", "-nic", "none",
             "-kernel", kernel, "-dtb", dtb, "-initrd", files, "-append",
             "earlycon=pl011,0x3f201000 keep_bootcon printk.devkmsg=on"],
            stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, text=True,
            errors="replace") as qemu:
        timer = threading.Timer(240, qemu.kill)
        timer.start()
        lines = []
        for line in qemu.stdout:
            lines.append(line.rstrip())
            if "pi: the end" in line or "Kernel panic" in line:
                break
        timer.cancel()
        qemu.kill()
    return "\n".join(lines)


@pytest.mark.parametrize("arch", MACHINES)
@pytest.mark.parametrize("series", distro.SERIES)
def test_stock_kernel(series, arch, tmp_path):
    need("qemu-system-arm", "kmod", "cpio")
    machine, dtb, model = MACHINES[arch]
    stock = distro.stock(series, arch)
    image, built = stock.image(), distro.copy_sources(tmp_path / "gnled")
    stock.make(built)
    log = boot(machine, image / f"boot/vmlinuz-{stock.release}",
               board(tmp_path / "card", image, dtb, model),
               initrd(tmp_path / "root", image, stock, built))
    assert "pi: the end" in log, log[-3000:]
    log = log[log.index("pi: the start"):]
    assert not SPLAT.search(log), log[:5000]
    assert re.search(r'pi: panel +gn1640 +3/8 +"12.5"', log), log[:5000]
    assert "pi: ok: scale (gn6932)" in log
    # QEMU has no model of this SPI controller, so the probe must time out.
    assert re.search(r"ge1604n spi0.0: .*cannot transfer", log)

    chips = {"panel": GN1640(), "scale": GN6932()}
    base = int(re.search(r"pi: base (\d+)", log)[1])
    for chip in chips.values():
        chip.timed = False  # the trace has microseconds
    for seconds, line, level in re.findall(
            r" ([\d.]+): gpio_value: (\d+) set (\d)", log):
        if int(line) - base in PINS:
            label, pin = PINS[int(line) - base]
            chips[label].set(float(seconds) * 1e9, pin, int(level))
    for chip in chips.values():
        chip.finish(0)
        assert chip.faults == []
    assert (chips["panel"].shown.hex(), chips["panel"].level) \
        == ("06db6d" + "00" * 13, 2)
    assert chips["scale"].ram.hex() == "5b066339" + "00" * 12
    assert not chips["scale"].on
