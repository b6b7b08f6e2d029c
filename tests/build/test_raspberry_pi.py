# SPDX-License-Identifier: GPL-2.0
"""Run the drivers in Debian's ARM kernels on QEMU's Raspberry Pi machines.

These tests use Linux's real GPIO and SPI controller drivers. QEMU traces their
register writes, and the chip models check the resulting signals.
"""

import itertools
import random
import re
import shutil
from pathlib import Path

import libfdt
import pytest

import registers
import stock
import trees
from emulated_pi import BUS, MACHINES, boot, replay_chain
from gnsim.display import GN1640, GN6932
from gnsim.host import ROOT, need, run
from lab import SPLAT, digit_nodes, zone

PINS = {24: ("panel", "clk"), 23: ("panel", "data"),
        5: ("scale", "clk"), 6: ("scale", "data"), 13: ("scale", "stb"),
        20: ("wide", "clk"), 21: ("wide", "data")}
FRAME = random.Random(0).randbytes(1200)


def with_labels(blob):
    """Add the "gpio" label if the device tree has no labels.

    Before Linux 6.12, many trees are built without labels. gnled setup reports
    an error for such a tree.
    """
    fdt = trees.edit(blob)
    if fdt.path_offset("/__symbols__", libfdt.QUIET_NOTFOUND) < 0:
        fdt.setprop_str(fdt.add_subnode(0, "__symbols__"), "gpio",
                        "/soc/gpio@7e200000")
    return bytes(fdt.as_bytearray())


def build_dtb(root, base, disabled_nodes, chain, retain):
    """Run gnled setup, and apply its overlays to the kernel's device tree."""
    (root / "boot").mkdir(parents=True)
    (root / "boot/config.txt").touch()
    (root / "zone").write_text(zone(16, "status", 4, "max-brightness = <32>;"))
    (root / "wide").write_text(digit_nodes([range(14), range(16, 30)]))
    trees.write_to_sysfs(base, root)
    for arguments in ("gn1640 clk=24 data=23 digits=4",
                      "gn6932 clk=5 data=6 stb=13 label=scale clock=1000000",
                      f"gn1640 clk=20 data=21 label=wide wiring={root}/wide",
                      *[f"ge1604n length=300 wiring={root}/zone"] * chain):
        assert trees.gnled(root, "", "setup", *arguments.split()).stderr == ""
    fdt = trees.edit(trees.merged(base,
                                  trees.pi_overlays(root / "boot/config.txt")))
    # QEMU's SPI controller has no DMA.
    fdt.delprop(fdt.path_offset(BUS), "dmas", libfdt.QUIET_NOTFOUND)
    for path in disabled_nodes:
        if (node := fdt.path_offset(path, libfdt.QUIET_NOTFOUND)) >= 0:
            fdt.setprop_str(node, "status", "disabled")
    if retain:
        supply = fdt.add_subnode(0, "supply")
        fdt.setprop_str(supply, "compatible", "regulator-fixed")
        fdt.setprop_str(supply, "regulator-name", "chain")
        fdt.setprop_u32(supply, "phandle", 5000)
        fdt.setprop_u32(fdt.path_offset(f"{BUS}/leds@0"), "vdd-supply", 5000)
        fdt.setprop(fdt.path_offset(f"{BUS}/leds@0"), "retain-state-shutdown",
                    b"")
    (root / "board.dtb").write_bytes(fdt.as_bytearray())
    return root / "board.dtb"


def build_initrd(root, image, release, built):
    modules = root / f"lib/modules/{release}"
    modules.mkdir(parents=True)
    run(["make", "install", f"DESTDIR={root}", "PREFIX="], cwd=ROOT)
    for name in ("led-class-multicolor", "ledtrig-timer", "spi-bcm2835",
                 "fixed"):
        for module in image.rglob(f"{name}.ko*"):
            shutil.copy(module, modules)
    for module in built.glob("drivers/*/*.ko"):
        shutil.copy(module, modules)
    run(["sh", "-c", "for f in *.xz; do [ ! -e $f ] || unxz $f; done"],
        cwd=modules)
    run(["/sbin/depmod", "-b", root, release])
    shutil.copy(next(image.rglob("bin/busybox")), root / "bin")
    (root / "bin/sh").symlink_to("busybox")
    (root / "frame").write_bytes(FRAME)
    shutil.copy(Path(__file__).with_name("pi-init.sh"), root / "init")
    run(["sh", "-c", "find . | cpio -o -H newc >../initrd"], cwd=root)
    return root.parent / "initrd"


def assert_displays(log):
    chips = {"panel": GN1640(), "scale": GN6932(), "wide": GN1640()}
    for chip in chips.values():
        chip.timed = False  # The trace has no timestamps.
    for pin, level in registers.levels(log):
        if pin in PINS:
            chips[PINS[pin][0]].set(0, PINS[pin][1], level)
    for chip in chips.values():
        chip.finish(0)
        assert chip.faults == [] and not chip.on
    assert chips["panel"].ram.hex() == "06db6d" + "00" * 13
    assert b"\x8a" in [frame.data for frame in chips["panel"].frames]
    assert chips["scale"].ram.hex() == "5b066339" + "00" * 12
    assert chips["wide"].ram.hex() == "c000ff00" + "00" * 12


def assert_chain(log, core_hz, retain):
    model = replay_chain(log, 300, core_hz)
    frames = iter(frame.data for frame in model.frames)
    start = b"\1\2\3\4" + b"\xff\x80\x40\x20" * 15
    lit, dark = start + b"\x20\x10\0\0" * 4, start + bytes(16)
    for step, frame in enumerate([
            bytes(1200), b"\xff\x80\x40\x20" * 300, b"\1\2\3\4", lit, dark,
            lit, FRAME, bytes(1200), bytes(1200), b"\0\0\0\1" * 300]):
        assert frame in frames, step
    assert model.shown == (b"\0\0\0\1" * 300 if retain else bytes(1200))


@pytest.mark.parametrize("series, name", stock.cases(
    lambda *case: case == ("6.12", "raspi3b"),
    *itertools.product(stock.SUITES, MACHINES)))
def test_drivers_work_on_a_debian_kernel(series, name, tmp_path):
    need("kmod", "cpio", "xz-utils")
    pi = MACHINES[name]
    # Debian's 5.10 has no multicolor class.
    chain = series != "5.10"
    retain = chain and pi.arch == "armhf"
    linux = stock.stock(series, pi.arch)
    image, built = linux.image(), stock.copy_sources(tmp_path / "gnled")
    linux.make(built)

    base = with_labels(next(image.rglob(f"{pi.tree}.dtb")).read_bytes())
    log = boot(tmp_path, name, next(image.rglob("vmlinuz*")),
               build_dtb(tmp_path / "card", base, pi.disabled_nodes, chain,
                         retain),
               build_initrd(tmp_path / "root", image, linux.release, built))
    assert "pi: the end" in log and "reboot: " in log, log[-3000:]
    log = log[log.index("pi: the start"):]
    assert not SPLAT.search(log) and "pi: sh:" not in log, log[:5000]
    assert re.search(r'pi: panel +gn1640 +3/8 +"12.5"', log), log[:5000]
    assert "pi: ok: scale (gn6932)" in log
    assert ("no 14-segment font" in log) == (series == "5.10")

    writes = registers.writes(tmp_path / "trace")
    (tmp_path / "trace").unlink()
    assert_displays(writes)
    if chain:
        assert_chain(writes, int(re.search(r"pi: core (\d+)", log)[1]), retain)
